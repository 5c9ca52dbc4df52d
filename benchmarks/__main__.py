"""The benchmark's command."""

import os
import platform

import click

from benchmarks import in_memory, processes
from crosswalk import schemas
from crosswalk.model.vocabularies import LATEST

#: Each section, and how many records it takes. For `xml` and `image` it is megabytes.
SECTIONS = {
    "datacite": (in_memory.datacite, 8_200),
    "real": (in_memory.real, 20),
    "steps": (in_memory.steps, 4_100),
    "commonmeta": (in_memory.commonmeta, 1_500),
    "turtle": (in_memory.turtle, 3_300),
    "ome": (in_memory.ome, 3_300),
    "zip": (processes.to_zip, 20_000),
    "jobs": (processes.jobs, 50_000),
    "start-up": (processes.start_up, 1),
    "scale": (processes.scale, 1_000_000),
    "xml": (processes.xml, 1_000),
    "image": (processes.image, 2_000),
}


@click.command()
@click.argument("sections", nargs=-1, type=click.Choice(list(SECTIONS)))
@click.option("--size", default=1.0, help="Multiply every number of records by this.")
def main(sections: tuple[str, ...], size: float) -> None:
    """Measure crosswalk beside its peers. By default every section runs.

    `scale` takes longest by far, and needs about 9 GB in the temporary folder.
    """
    ours, theirs = (schemas.load(f"datacite-{v}").label for v in (LATEST, in_memory.VERSION))
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    print(f"crosswalk validates against {ours}, and the peer against {theirs}")
    for name in sections or SECTIONS:
        section, count = SECTIONS[name]
        print(f"\n{name}: {section.__doc__}", flush=True)
        section(max(1, round(count * size)))


main()
