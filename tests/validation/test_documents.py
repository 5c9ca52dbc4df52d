"""Telling documents apart, OME, and the command."""

import gzip
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from crosswalk.findings import InputError, SchemaError, UsageError
from crosswalk.validation import validate
from tests.schemas.documents import datacite, ome
from tests.support import SHARED, codes, needs_shared, run

OPEN_RANGE = datacite('<dates><date dateType="Valid">2020/</date></dates>')


@pytest.mark.parametrize(
    ("data", "kind", "code", "words"),
    [
        (b" \n", None, "no-data", "empty"),
        (b"title,creator\nA,B", None, "unknown-document", "neither XML nor RDF"),
        (b'{"doi": "10.1234/a"}', None, "unknown-document", "to-datacite"),
        (b"<resource/>", None, "unknown-document", "must be exactly http://datacite.org/"),
        (b"<a>\n" + datacite() + b"</a>", None, "unknown-document", "<resource> at line 2"),
        (datacite()[:-4], None, "malformed", "not well-formed"),
        (datacite().replace(b"l-4", b"l-3"), "datacite", "old-datacite", "crosswalk to-datacite"),
        (datacite().replace(b"l-4", b"l-2.2"), "datacite", "old-datacite", "kernel 2.2"),
        (ome().replace(b"2016-06", b"2013-06"), "ome", "old-ome", "OME-XML 2013-06"),
    ],
)
def test_documents_that_cannot_be_checked(data, kind, code, words):
    result = validate(data)
    assert (result.ok, result.kind, codes(result.findings)) == (False, kind, [code])
    assert words in result.findings[0].message


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_encodings_and_gzip(encoding):
    data = datacite().decode().encode(encoding)
    assert validate(data) == (True, "datacite", "datacite-4.7 (built-in)", ())
    assert validate(gzip.compress(data)) == validate(data)


def test_ome_references_that_the_xsd_misses():
    group = '<ExperimenterGroup ID="ExperimenterGroup:0">'
    result = validate(ome(group, '<ExperimenterRef ID="Experimenter:0"/></ExperimenterGroup>'))
    assert result.schema == "ome-2016-06 (official)"
    assert [(f.line, f.code) for f in result.findings] == [(3, "ome-dangling-reference")]


@needs_shared
def test_real_ome():
    paths = list((SHARED / "targets/samples/ome").glob("*.xml"))
    assert len(paths) == 10
    for path in paths:
        expected = [] if path.name.startswith("2016-06") else ["old-ome"]
        assert codes(validate(path).findings) == expected


@given(st.sampled_from([b"", b"<", b'{"@id":', b"@prefix ", b"<urn:a> <urn:b> "]), st.binary())
def test_any_bytes_give_a_result(start, rest):
    assert codes(validate(start + rest).findings, "error")


def test_failures_that_are_not_the_documents(tmp_path):
    with pytest.raises(InputError, match="absent"):
        validate(tmp_path / "absent")
    with pytest.raises(UsageError, match=r"4\.7"):
        validate(datacite(), schema_version="4.3")
    with pytest.raises(SchemaError):
        validate(datacite(), require_official=True)


def test_the_command_names_the_line_and_the_schema():
    result = run("validate", "-", input=OPEN_RANGE.decode())
    assert result.returncode == 0
    assert result.stdout == "-: passed, 1 warning, checked against datacite-4.7 (built-in)\n"
    assert "warning: line 2, dates/date: The range '2020/' is open" in result.stderr
    assert run("validate", "--strict", "-", input=OPEN_RANGE.decode()).returncode == 1


def test_the_command_goes_on_after_a_failure(tmp_path):
    (tmp_path / "a.xml").write_bytes(datacite("<language>English</language>"))
    (tmp_path / "b.ttl").write_text('[] <http://purl.org/dc/terms/title> "x" .')
    (tmp_path / "notes.txt").write_text("not looked at")
    result = run("validate", "--json", "absent.xml", ".", cwd=tmp_path)
    lines = [json.loads(line) for line in result.stdout.splitlines()]
    assert [(it["source"], it["ok"], it["kind"], len(it["findings"])) for it in lines] == [
        ("absent.xml", False, None, 1),
        ("a.xml", False, "datacite", 1),
        ("b.ttl", True, "turtle", 0),
    ]
    assert (result.returncode, result.stderr) == (1, "1 of 3 files passed.\n")
    assert run("validate", "absent.xml", cwd=tmp_path).returncode == 2
    assert run("validate", "--require-official", "a.xml", cwd=tmp_path).returncode == 2


def test_rdflib_prints_nothing():
    text = '[] <http://purl.org/dc/terms/date> "x"^^<http://www.w3.org/2001/XMLSchema#date> .'
    assert len(run("validate", "-", input=text).stderr.splitlines()) == 1
