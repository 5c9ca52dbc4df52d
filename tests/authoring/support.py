"""Drafting and writing mapping folders in tests."""

import csv
import json

from click.testing import CliRunner

import crosswalk
from crosswalk.cli import main

ADA, BO = "Testperson, Ada", "Sample, Bo"
ORCID = "0000-0002-1825-0097"
CONSTANTS = '[constants]\npublisher = "P"\ntypes.resourceTypeGeneral = "Dataset"\n'


def cli(*arguments, **options):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False, **options)


def sheet(folder, *rows):
    path = folder / "sample.csv"
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)
    return path


def document(folder, content, name="sample.json"):
    (folder / name).write_text(
        content if isinstance(content, str) else json.dumps(content), "utf-8"
    )
    return folder / name


def mapping(folder, fields, settings=CONSTANTS, vocabularies=None):
    folder = folder / "own"
    folder.mkdir()
    (folder / "mapping.toml").write_text(f"format_version = 1\n{settings}", "utf-8")
    for name, text in (("fields.csv", fields), ("vocabularies.csv", vocabularies)):
        if text:
            (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return folder


class Draft:
    """What `mappings init` makes of a sample."""

    def __init__(self, sample, folder=None):
        self.sample, self.folder = sample, folder or sample.parent / "draft"
        result = cli("mappings", "init", sample, "-o", self.folder)
        assert result.exit_code == 0, result.output
        self.printed = result.output
        with (self.folder / "fields.csv").open(encoding="utf-8-sig", newline="") as file:
            self.rows = {row["field"]: row for row in csv.DictReader(file)}

    def everything(self):
        return self.printed + "".join(file.read_text("utf-8") for file in self.folder.iterdir())

    def records(self):
        return list(crosswalk.load_all(self.sample, source=self.folder, publisher="P"))

    def properties(self):
        record = self.records()[0]
        assert "unknown" not in record.fields.values()
        record.to_datacite()
        return record.properties


def names(properties):
    return [creator["name"] for creator in properties["creators"]]
