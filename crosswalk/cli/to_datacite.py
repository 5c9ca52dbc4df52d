"""`crosswalk to-datacite`."""

from collections.abc import Iterable, Iterator
from typing import Any

import click

from crosswalk.cli.converting import Conversion, convert
from crosswalk.cli.options import output_options, source_options
from crosswalk.model.vocabularies import LATEST, VERSIONS
from crosswalk.writers.datacite import FORMATS


@click.command("to-datacite")
@click.option("--format", type=click.Choice(FORMATS), default="xml", show_default=True)
@click.option("--schema-version", type=click.Choice(VERSIONS), default=LATEST, show_default=True)
@output_options
@source_options
def command(format: str, schema_version: str, **common: Any) -> None:
    """Convert records to DataCite XML or JSON.

    INPUT is a file, a folder, a .zip, a .gz, or - for standard input.

    \b
    Example:
      crosswalk to-datacite study.json --doi 10.1234/abcd -o study.xml
    """
    conversion = Conversion(
        lambda record: record.to_datacite(format=format, schema_version=schema_version),
        f".{format}",
        _json_array if format == "json" else None,
        [f".{other}" for other in FORMATS if other != format],
    )
    convert(conversion, **common)


def _json_array(documents: Iterable[str]) -> Iterator[str]:
    yield "["
    for position, document in enumerate(documents):
        yield f"{',' if position else ''}\n{document.rstrip()}"
    yield "\n]\n"
