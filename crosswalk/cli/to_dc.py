"""`crosswalk to-dc`."""

from functools import partial
from typing import Any

import click

from crosswalk.cli.converting import Conversion, convert
from crosswalk.cli.options import output_options, source_options
from crosswalk.writers.dublin_core import FORMATS, SUFFIXES, combine


@click.command("to-dc")
@click.option("--format", type=click.Choice(FORMATS), default="turtle", show_default=True)
@output_options
@source_options
def command(format: str, **common: Any) -> None:
    """Convert records to Dublin Core RDF or oai_dc.

    INPUT is a file, a folder, a .zip, a .gz, or - for standard input. Several records on standard
    output form one RDF document.

    \b
    Example:
      crosswalk to-dc archive/ --format jsonld > archive.jsonld
    """
    conversion = Conversion(
        lambda record: record.to_dublin_core(format=format),
        SUFFIXES[format],
        None if format == "oai_dc" else partial(combine, format=format),
        set(SUFFIXES.values()) - {SUFFIXES[format]},
    )
    convert(conversion, **common)
