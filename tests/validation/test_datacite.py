"""The rules of DataCite's documentation that its XSD lets through."""

import pytest

from crosswalk import schemas
from crosswalk.validation import validate
from tests.schemas.documents import datacite
from tests.support import SHARED, codes, needs_shared

ROR = "https://ror.org/04wxnsj81"


def creator(inside, name="Testperson, Ada"):
    return f"<creators><creator><creatorName>{name}</creatorName>{inside}</creator></creators>"


def date(value):
    return f'<dates><date dateType="Collected">{value}</date></dates>'


def related(value, more="", relation="Cites"):
    attributes = f'relatedIdentifierType="DOI" relationType="{relation}" {more}'
    inside = f"<relatedIdentifier {attributes}>{value}</relatedIdentifier>"
    return f"<relatedIdentifiers>{inside}</relatedIdentifiers>"


def item(inside):
    start = '<relatedItem relatedItemType="Book" relationType="Cites">'
    return f"<relatedItems>{start}{inside}</relatedItem></relatedItems>"


def place(*parts):
    return f"<geoLocations><geoLocation>{''.join(parts)}</geoLocation></geoLocations>"


def point(x, y, tag="geoLocationPoint"):
    return f"<{tag}><pointLongitude>{x}</pointLongitude><pointLatitude>{y}</pointLatitude></{tag}>"


def polygon(*points):
    ring = "".join(point(*pair, "polygonPoint") for pair in points)
    return place(f"<geoLocationPolygon>{ring}</geoLocationPolygon>")


def box(west, east, south, north):
    edges = {"westBoundLongitude": west, "eastBoundLongitude": east}
    edges |= {"southBoundLatitude": south, "northBoundLatitude": north}
    return (
        f"<geoLocationBox>{''.join(f'<{k}>{v}</{k}>' for k, v in edges.items())}</geoLocationBox>"
    )


def identifier(value, kind="DOI"):
    return f'<identifier identifierType="{kind}">{value}</identifier>'


def orcid(value):
    return creator(f'<nameIdentifier nameIdentifierScheme="ORCID">{value}</nameIdentifier>')


TITLE = "<titles><title>T</title></titles>"
ERRORS = [
    (identifier("hello"), "invalid-identifier"),
    (identifier("10.1234/abcd", "ARK"), "invalid-identifier"),
    (identifier("https://doi.org/10.1234/abcd"), "invalid-identifier"),
    (creator("", name=""), "empty-required"),
    ("<titles><title/></titles>", "empty-required"),
    ("<publisher> </publisher>", "empty-required"),
    (creator("<nameIdentifier>0000-0002-1825-0097</nameIdentifier>"), "missing-scheme"),
    (orcid(""), "empty-required"),
    (orcid("0000-0002-1825-0098"), "invalid-identifier"),
    (creator(f'<affiliation affiliationIdentifier="{ROR}">U</affiliation>'), "missing-scheme"),
    (creator('<affiliation affilationIdentifier="x">U</affiliation>'), "stray-markup"),
    (creator("<affiliation><name>U</name></affiliation>"), "stray-markup"),
    (creator('<givenName initials="A">Ada</givenName>'), "stray-markup"),
    (f'<publisher publisherIdentifier="{ROR}">P</publisher>', "missing-scheme"),
    (date("last spring"), "invalid-date"),
    (date(""), "empty-required"),
    (date("2020/2010"), "invalid-date"),
    (date("2021-02-29"), "invalid-date"),
    (date("2020/12"), "invalid-date"),
    (date("2019/2020/2021"), "invalid-date"),
    (date("May 2020/"), "invalid-date"),
    (date("/"), "invalid-date"),
    (date("3 May 2020"), "invalid-date"),
    ("<publicationYear>0000</publicationYear>", "invalid-date"),
    ("<publicationYear>\u0662\u0660\u0662\u0660</publicationYear>", "invalid-date"),
    ("<language>English</language>", "invalid-language"),
    ('<titles><title xml:lang="English">T</title></titles>', "invalid-language"),
    (related("10.1234/x", 'schemeType="XSD"'), "stray-markup"),
    (
        item(f'<relatedItemIdentifier schemeType="XSD">x</relatedItemIdentifier>{TITLE}'),
        "stray-markup",
    ),
    (related(""), "empty-required"),
    (place(point(1, 2), point(3, 4)), "invalid-geometry"),
    (place(box(1, 2, 3, 4) * 2), "invalid-geometry"),
    (place("<geoLocationPlace>Here</geoLocationPlace>" * 2), "invalid-geometry"),
    (polygon((0, 0), (1, 0), (1, 1), (0, 1)), "invalid-geometry"),
    (polygon((0, 0), (1, 1), (2, 2), (0, 0)), "invalid-geometry"),
    (place(box(1, 2, 50, 40)), "invalid-geometry"),
    ('<rightsList><rights rightsURI="not a uri">R</rights></rightsList>', "invalid-uri"),
    ('<subjects><subject valueURI="https://example.org/a b">S</subject></subjects>', "invalid-uri"),
]
WARNINGS = [
    ('<titles><title titleType="Subtitle">T</title></titles>', "incomplete-description"),
    ('<resourceType resourceTypeGeneral="Other"/>', "incomplete-description"),
    (item(""), "incomplete-description"),
    (place(), "empty-element"),
    (place(point("1e-05", 2)), "exponent"),
    (identifier("(:tba)"), "unknown-value"),
    (creator("", name="(:unav)"), "unknown-value"),
    ("<publisher>:unkn</publisher>", "unknown-value"),
    (date("2020/"), "doubtful-date"),
    (date("2020-05-01 / (:tba)"), "doubtful-date"),
    (date("/2020-05"), "doubtful-date"),
    (date("2020-05-01T10:30:00"), "doubtful-date"),
    ("<language>zz</language>", "doubtful-language"),
    (related("hello"), "doubtful-identifier"),
    (orcid("https://orcid.org/ada"), "doubtful-identifier"),
]
CLEAN = [
    *map(date, ("-0054", "2020/2020", "2020-02-29/2021", "2020-05-01T10:30:00+02:00")),
    place(box(170, -170, 40, 50)),
    polygon((0, 0), (1, 0), (1, 1), ("0.0", 0)),
    related("10.1234/x", 'schemeType="XSD"', "HasMetadata"),
    orcid("https://orcid.org/0000-0002-1825-0097"),
    item(TITLE),
    "<language>ger</language>",
    '<titles><title xml:lang="">T</title></titles>',
    '<subjects><subject classificationCode="461001">S</subject></subjects>',
]


@pytest.mark.parametrize(
    ("line", "code", "severity"),
    [*((*row, "error") for row in ERRORS), *((*row, "warning") for row in WARNINGS)],
)
def test_what_the_xsd_lets_through(line, code, severity):
    xml = datacite(line)
    assert schemas.load("datacite-4.7").check(xml) == []
    result = validate(xml)
    assert [(f.code, f.severity, f.line) for f in result.findings] == [(code, severity, 2)]
    assert result.ok == (severity == "warning")
    assert not validate(xml, strict=True)


@pytest.mark.parametrize("line", CLEAN)
def test_what_only_looks_wrong(line):
    assert validate(datacite(line)).findings == ()


@pytest.mark.parametrize(
    "line",
    [
        identifier(""),
        "<publisher/>",
        "<language/>",
        "<language>en_US</language>",
        '<titles><title xml:lang="en_US">T</title></titles>',
        "<publicationYear>:unav</publicationYear>",
        place(point(1, 91)),
        place(point(1, "NaN")),
        '<rightsList><rights rightsURI="a%b">R</rights></rightsList>',
    ],
)
def test_what_the_xsd_rejects_is_said_once(line):
    assert codes(validate(datacite(line)).findings) == ["schema-violation"]


def test_the_remedy_gives_the_right_value():
    xml = datacite(date("3 May 2020"), "<language>English</language>", identifier("doi:10.1234/a"))
    assert [f.message.split(". ")[1] for f in validate(xml).findings] == [
        "Write it as '2020-05-03'.",
        "Write it as 'en'.",
        "Write it as '10.1234/a'.",
    ]


def test_the_version_is_the_one_asked_for_or_else_the_one_named():
    poster = '<resourceType resourceTypeGeneral="Poster"/>'
    old = validate(datacite(poster, version="4.5"))
    assert (old.ok, old.schema) == (False, "datacite-4.5 (built-in)")
    assert [f.code for f in old.findings] == ["other-version", "schema-violation"]
    assert validate(datacite(poster, version="4.5"), schema_version="4.7").findings == ()
    older = validate(datacite(poster, version="4.1"))
    assert (older.ok, older.schema) == (True, "datacite-4.7 (built-in)")
    assert codes(older.findings, "info") == ["other-version"]


@needs_shared
def test_real_records():
    failed = {}
    for path in (SHARED / "targets/samples/xml").glob("*.xml"):
        errors = set(codes(validate(path).findings, "error"))
        if "kernel-4" not in path.name:
            assert errors == {"old-datacite"}
        elif errors:
            failed[path.name.partition(".kernel")[0]] = errors
    assert failed == {
        "10.15770_eum_saf_osi_9999": {"stray-markup"},  # schemeType with IsDocumentedBy
        "10.17173_pretest8": {"empty-required"},  # a date
        "10.60843_5egy-vc42": {"empty-required"},  # a nameIdentifier
        "10.7907_g31j-ch52": {"schema-violation"},  # funding without a funder
    }
