"""The benchmark's command."""

import os
import platform

import click

from benchmarks import in_memory
from crosswalk import schemas

#: Each section, and how many records it takes.
SECTIONS = {
    "datacite": (in_memory.datacite, 5_500),
    "turtle": (in_memory.turtle, 3_300),
    "ome": (in_memory.ome, 3_300),
}


@click.command()
@click.argument("sections", nargs=-1, type=click.Choice(list(SECTIONS)))
@click.option("--size", default=1.0, help="Multiply every number of records by this.")
def main(sections: tuple[str, ...], size: float) -> None:
    """Measure crosswalk beside its peers. By default every section runs."""
    schema = schemas.load(f"datacite-{in_memory.VERSION}").label
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    print(f"Both sides validate against {schema}")
    for name in sections or SECTIONS:
        section, count = SECTIONS[name]
        print(f"\n{name}: {section.__doc__}", flush=True)
        section(round(count * size))


main()
