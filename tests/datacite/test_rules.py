"""The rules that the XSD misses, and the fall-backs for older versions."""

import pytest
from lxml import etree

import crosswalk
from tests.builders import ORCID, ROR, convert, datacite, texts
from tests.support import codes, needs_shared, official_datacite


def box(south, north, west=1, east=2):
    edges = ("southBoundLatitude", "northBoundLatitude", "westBoundLongitude", "eastBoundLongitude")
    return [{"geoLocationBox": dict(zip(edges, (south, north, west, east), strict=True))}]


def polygon(*corners):
    points = [{"polygonPoint": {"pointLongitude": x, "pointLatitude": y}} for x, y in corners]
    return [{"geoLocationPolygon": points}]


def related(value, kind, relation="Cites", **more):
    entry = {"relatedIdentifier": value, "relatedIdentifierType": kind, "relationType": relation}
    return [entry | more]


def identified(value, **more):
    return [{"name": "A", "nameIdentifiers": [{"nameIdentifier": value, **more}]}]


@pytest.mark.parametrize(
    ("change", "path", "expected", "warnings"),
    [
        ({"doi": "hello"}, "identifier", ["(:tba)"], ["bad-identifier", "no-doi"]),
        ({"publicationYear": "0000"}, "publicationYear", ["2025"], ["bad-date", "default-year"]),
        ({"language": "English"}, "language", ["en"], []),
        ({"creators": identified("12345")}, "//nameIdentifier", [], ["unknown-scheme"]),
        ({"creators": identified(ORCID)}, "//@nameIdentifierScheme", ["ORCID"], []),
        ({"creators": identified(ORCID[:-1] + "0")}, "//nameIdentifier", [], ["bad-checksum"]),
        (
            {"creators": identified(ROR, nameIdentifierScheme="ORCID")},
            "//@nameIdentifierScheme",
            ["ROR"],
            [],
        ),
        (
            {"types": {"resourceTypeGeneral": "other"}},
            "//@resourceTypeGeneral",
            ["Other"],
            ["unexplained-other"],
        ),
        ({"geoLocations": box(50, 40)}, "//geoLocation", [], ["bad-geometry"]),
        (
            {"geoLocations": box(1e-5, 2, 170, -170)},
            "//geoLocationBox/*",
            ["170", "-170", "0.00001", "2"],
            [],
        ),
        ({"geoLocations": box(0, 91)}, "//geoLocation", [], ["bad-number", "incomplete-entry"]),
        (
            {"geoLocations": polygon((0, 0), (1, 1), (2, 2), (0, 0))},
            "//polygonPoint",
            [],
            ["bad-geometry"],
        ),
        (
            {"geoLocations": polygon((0, 0), (1, 0), (1, 1))},
            "//pointLongitude",
            ["0", "1", "1", "0"],
            [],
        ),
        (
            {"relatedIdentifiers": related("10.1234/a", "DOI", schemeType="XSD")},
            "//@schemeType",
            [],
            ["misplaced-value"],
        ),
        (
            {"relatedIdentifiers": related("https://example.org/a", "DOI")},
            "//@relatedIdentifierType",
            ["URL"],
            [],
        ),
        (
            {"relatedIdentifiers": related("JEcol-2022-1", "URL")},
            "//relatedIdentifier",
            [],
            ["bad-uri"],
        ),
        (
            {"rightsList": [{"rights": "Own", "rightsUri": "not a uri"}]},
            "//@rightsURI",
            [],
            ["bad-uri"],
        ),
    ],
)
def test_a_bad_value_costs_only_itself(change, path, expected, warnings):
    result = convert(datacite(**change))
    assert texts(result.root, path) == expected
    assert codes(result.findings) == warnings
    assert crosswalk.validate(result.text.encode()).ok


@pytest.mark.parametrize(
    "change",
    [
        {"titles": [{"title": "Only", "titleType": "Subtitle"}]},
        {"titles": [{"title": " "}]},
        {"creators": [{"name": ""}]},
        {"publisher": " "},
        {"types": {"resourceType": "Tables"}},
    ],
)
def test_a_mandatory_value_is_never_made_up(change):
    with pytest.raises(crosswalk.RecordError) as caught:
        convert(datacite(**change))
    assert codes(caught.value.findings, "error") == ["missing-value"]


NEWEST = datacite(
    publisher={"name": "Sample Archive", "publisherIdentifier": ROR},
    types={"resourceTypeGeneral": "Poster"},
    contributors=[{"name": "Sample, Cy", "contributorType": "Translator"}],
    relatedIdentifiers=[
        *related("RRID:SCR_000001", "RRID"),
        *related("10.1234/a", "DOI", "Other"),
        *related(
            "10.1234/b", "DOI", relationTypeInformation="In part", resourceTypeGeneral="Award"
        ),
    ],
    relatedItems=[
        {"relatedItemType": "Instrument", "relationType": "Cites", "titles": [{"title": "Gauge"}]}
    ],
)


@pytest.mark.parametrize(("version", "count"), [("4.7", 0), ("4.6", 3), ("4.5", 7), ("4.4", 9)])
def test_each_fall_back_is_reported(version, count):
    assert codes(convert(NEWEST, schema_version=version).findings) == ["version-fallback"] * count


def test_a_fall_back_keeps_what_it_can_and_leaves_the_record_alone():
    record = crosswalk.load(NEWEST)
    before = record.to_datacite().text
    old = record.to_datacite(schema_version="4.4").text
    assert '<resourceType resourceTypeGeneral="Other">Poster</resourceType>' in old
    assert '"URL" relationType="Cites">https://scicrunch.org/resolver/RRID:SCR_000001<' in old
    assert record.to_datacite().text == before


@needs_shared
@pytest.mark.parametrize("version", ["4.4", "4.5", "4.6", "4.7"])
def test_each_version_passes_its_official_xsd(version):
    text = convert(NEWEST, schema_version=version).text
    official_datacite(version).assertValid(etree.fromstring(text.encode()))
