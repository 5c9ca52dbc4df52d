"""`crosswalk schemas`: which XSDs are in use, and installing the official ones."""

from pathlib import Path

import click

from crosswalk import schemas
from crosswalk.cli import terminal
from crosswalk.findings import Finding, SchemaError
from crosswalk.schemas import catalog


@click.group()
def command() -> None:
    """List the XSDs in use, or install the official ones.

    \b
    Example:
      crosswalk schemas install && crosswalk schemas list
    """


@command.command("list")
def list_schemas() -> None:
    """Show whether each schema is the official one or a built-in stand-in.

    \b
    Example:
      crosswalk schemas list
    """
    origins = set()
    refusals: dict[tuple[Finding, ...], None] = {}
    for name in catalog.entries():
        try:
            schema = schemas.load(name)
        except SchemaError as error:
            refusals[error.findings] = None
            terminal.write(f"{name:14}unusable\n")
        else:
            origins.add(schema.origin)
            row = f"{name:14}{schema.origin:10}{schema.path or ''}".rstrip()
            terminal.write(terminal.printable(row) + "\n")
    for findings in refusals:
        terminal.show("", findings)
    if "built-in" in origins:
        terminal.say("`crosswalk schemas install` replaces the built-in ones with the official.")
    if refusals:
        raise SystemExit(2)


@command.command()
@click.option(
    "--from",
    "source",
    metavar="DIR|ARCHIVE|URL",
    help="A folder, a zip or tar archive, or a mirror, in place of the publishers' sites.",
)
@click.option(
    "--to",
    "folder",
    type=click.Path(file_okay=False, path_type=Path),
    help="A folder to fill, in place of your data folder: for a mirror or CROSSWALK_XSD_DIR.",
)
def install(source: str | None, folder: Path | None) -> None:
    """Fetch, verify and install DataCite's and Dublin Core's official XSDs.

    \b
    Example:
      crosswalk schemas install --from schemas.zip
    """
    from crosswalk.schemas import installing

    installed = failed = 0
    for name, outcome in installing.install(source, folder=folder):
        if isinstance(outcome, SchemaError):
            failed += 1
            terminal.show(name, outcome.findings)
        elif outcome:
            installed += 1
            terminal.say(f"{name}: verified, and installed in {terminal.printable(str(outcome))}")
        else:
            terminal.say(f"{name}: not in the source")
    if not installed:
        terminal.say("Nothing was installed.")
    raise SystemExit(2 if not installed else 1 if failed else 0)
