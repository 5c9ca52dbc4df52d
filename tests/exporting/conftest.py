from typing import NamedTuple

import pytest

from crosswalk.exporting import export
from tests.exporting.support import contents, record, write_lines


class Archive(NamedTuple):
    path: object
    expected: dict
    """What an undisturbed export with one job makes of it."""


@pytest.fixture(scope="package")
def archive(tmp_path_factory):
    """Enough chunks that an export is still handing them out when its first files appear."""
    folder = tmp_path_factory.mktemp("archive")
    records = [record(number) for number in range(2_400)]
    records[300] = '{"doi": "10.1234/cut'
    records[900] = record(5, version="2")
    records[1_500] = record(1_500, doi=None)
    path = write_lines(folder / "archive.jsonl", records)
    export(path, folder / "out.zip", jobs=1)
    return Archive(path, contents(folder / "out.zip"))


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def source(tmp_path):
    """Writes the records that it is given, always to the same file."""
    return lambda *records: write_lines(tmp_path / "in.jsonl", records)
