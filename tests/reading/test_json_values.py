"""JSON loses neither a digit nor a repeated key."""

import json
from collections import deque
from decimal import Decimal

import numpy
import pytest

import crosswalk
from crosswalk.readers import json as reader
from crosswalk.readers.cells import Digits
from tests.authoring.support import mapping
from tests.builders import convert, datacite, dryad, texts
from tests.support import codes


def parsed(text):
    findings = []
    return reader.parse(text.encode(), findings), [(f.code, f.field) for f in findings]


@pytest.mark.parametrize("around", ['{"a":%s}', '{"a": %s\n}', '{"a": %s, "b": NaN}'])
@pytest.mark.parametrize(
    "number",
    [
        "2.50",
        "3.0",
        "-0.100",
        "9" * 20,
        "-" + "8" * 19,
        "7" * 5000,
        "0.12345678901234567891",
        "1e999",
    ],
    ids=lambda number: number[:24],
)
def test_a_number_keeps_its_digits(around, number):
    value = parsed(around % number)[0]["a"]
    assert (type(value), value) == (Digits, number)


@pytest.mark.parametrize("neighbour", ["1", "1.0"])
def test_other_numbers_are_numbers_whatever_stands_beside_them(neighbour):
    numbers = parsed(f"[{neighbour}, 0, -12, 2.5, 1e3, 2.50E-2]")[0][1:]
    assert numbers == [0, -12, 2.5, 1000, 0.025]


def test_a_version_is_published_as_written():
    source = json.dumps(datacite(version="?")).replace('"?"', "2.30").encode()
    assert texts(convert(source).root, "version") == ["2.30"]


@pytest.mark.parametrize(
    ("number", "digits"),
    [(10**30 + 1, f"1{'0' * 29}1"), (10**5000, "1" + "0" * 5000), (Decimal("4.10"), "4.10")],
    ids=["long", "huge", "decimal"],
)
def test_a_callers_number_keeps_its_digits(number, digits):
    assert texts(convert(datacite(version=number)).root, "version") == [digits]


def test_a_callers_key_of_any_type_is_kept():
    assert list(json.loads(reader.dump({(1, 2): "x"})).values()) == ["x"]


@pytest.mark.parametrize(
    ("text", "value", "field"),
    [
        ('{"a":"x","a":"y"}', {"a": ["x", "y"]}, "a"),
        ('{"a": "x", "b": 1, "a": "y", "a": "x"}', {"a": ["x", "y"], "b": 1}, "a"),
        ('{"a": [1], "a": [2, 3]}', {"a": [1, 2, 3]}, "a"),
        ('{"a": "x", "a": null}', {"a": ["x"]}, "a"),
        ('{"a": 1, "\\u0061": true}', {"a": [1, True]}, "a"),
        ('{"a": "x", "a": "\\u003a"}', {"a": ["x", ":"]}, "a"),
        ('{"p": [0, {"q": {"a": 1, "a": 2}}]}', {"p": [0, {"q": {"a": [1, 2]}}]}, "p[1].q.a"),
    ],
)
def test_a_repeated_key_keeps_all_its_values(text, value, field):
    assert parsed(text) == (value, [("repeated-key", field)])


def test_an_identical_repeat_is_no_loss():
    assert parsed('{"a": {"x": 1, "y": 2}, "a": {"y": 2, "x": 1}}') == ({"a": {"x": 1, "y": 2}}, [])


def test_both_lists_of_a_repeated_key_are_published():
    source = json.dumps(dryad(keywords=["kelp"]))[:-1] + ', "keywords": ["urchins"]}'
    result = convert(source.encode())
    assert {"kelp", "urchins"} <= {*texts(result.root, "subjects/subject")}
    assert codes(result.findings) == ["repeated-key"]


@pytest.mark.parametrize("via", ["", "date", "year"])
def test_a_whole_number_with_a_point_is_a_year_a_key_and_a_rank(tmp_path, via):
    fields = (
        "field,via,datacite\nid,,key\ntitle,,titles[].title\nyear,,publicationYear\n"
        f'on,{via},"dates[dateType=Created].date"\n'
        "by[],sort(rank),creators[]\nby[].name,,.name\nby[].rank,,none\n"
    )
    source = b"""{"id": 17.0, "title": "T", "year": 2024.0, "on": 2023.0,
        "by": [{"name": "B", "rank": 10.0}, {"name": "A", "rank": 9.0}]}"""
    record = crosswalk.load(source, source=mapping(tmp_path, fields))
    found = record.properties
    assert (record.key, str(found["publicationYear"])) == ("17", "2024")
    assert found["dates"] == [{"dateType": "Created", "date": "2023"}]
    assert [creator["name"] for creator in found["creators"]] == ["A", "B"]


def sizes_given(value):
    """As a record's own, and as an option's."""
    return [
        crosswalk.load(datacite(sizes=value)).properties.get("sizes"),
        crosswalk.load(datacite(sizes=[]), set={"sizes[]": value}).properties.get("sizes"),
    ]


@pytest.mark.parametrize(
    ("value", "sizes"),
    [
        ("5 µm".encode(), ["5 µm"]),
        ({"2 MB", "1 MB"}, ["1 MB", "2 MB"]),
        (("2 MB", "1 MB"), ["2 MB", "1 MB"]),
        (deque(["2 MB", b"1 MB"]), ["2 MB", "1 MB"]),
        (numpy.array(["2 MB", "1 MB"]), ["2 MB", "1 MB"]),
        (numpy.float64(1.5), ["1.5"]),
        (Decimal("1.10"), ["1.10"]),
    ],
)
def test_a_callers_object_is_never_published_as_its_repr(value, sizes):
    assert sizes_given(value) == [sizes, sizes]


@pytest.mark.parametrize(
    "value", [object(), b"\xff", iter("ab")], ids=["object", "bytes", "iterator"]
)
def test_an_object_without_a_text_is_refused(value):
    record = crosswalk.load(datacite(version=value))
    assert "version" not in record.properties
    assert "wrong-shape" in codes(record.findings)
    with pytest.raises(crosswalk.UsageError, match="should be text"):
        crosswalk.load(datacite(), title=value)
