"""Whatever a field holds, the result is valid XML with the cleaned text, or a finding."""

import re
import unicodedata
from copy import deepcopy

from hypothesis import given, settings
from hypothesis import strategies as st

import crosswalk
from crosswalk.values.text import PLACEHOLDERS
from tests.builders import bare, datacite, dryad, fixture

TRICKY = [
    "<",
    ">",
    "&",
    '"',
    "]]>",
    "&amp;",
    "\\",
    "\r\n",
    "\t",
    "\x00",
    "\ud800",
    "\uffff",
    "e\u0301",
]
TEXT = st.lists(st.sampled_from(TRICKY) | st.text(max_size=8), max_size=6).map("".join)
JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | TEXT,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(TEXT, inner, max_size=3),
    max_leaves=5,
)
PERSON = {
    "name": "A",
    "givenName": "B",
    "familyName": "C",
    "nameIdentifiers": [{"nameIdentifier": "1", "nameIdentifierScheme": "Own"}],
    "affiliation": [
        {"name": "D", "affiliationIdentifier": "2", "affiliationIdentifierScheme": "Own"}
    ],
}
FULL = datacite(
    creators=[PERSON],
    contributors=[PERSON | {"contributorType": "Editor"}],
    types={"resourceTypeGeneral": "Dataset", "resourceType": "E"},
    subjects=[{"subject": "F", "subjectScheme": "G", "classificationCode": "3", "lang": "en"}],
    dates=[{"date": "2020", "dateType": "Other", "dateInformation": "H"}],
    alternateIdentifiers=[{"alternateIdentifier": "I", "alternateIdentifierType": "J"}],
    relatedIdentifiers=[
        {"relatedIdentifier": "K", "relatedIdentifierType": "ISBN", "relationType": "Cites"}
    ],
    sizes=["L"],
    formats=["M"],
    version="N",
    descriptions=[{"description": "O", "descriptionType": "Abstract"}],
    geoLocations=[
        {"geoLocationPlace": "P", "geoLocationPoint": {"pointLongitude": 1, "pointLatitude": 2}}
    ],
    fundingReferences=[
        {
            "funderName": "Q",
            "awardNumber": "R",
            "awardTitle": "S",
            "awardUri": "https://example.org",
        }
    ],
    relatedItems=[
        {
            "relatedItemType": "Book",
            "relationType": "Cites",
            "titles": [{"title": "T"}],
            "volume": "U",
        }
    ],
)
del FULL["state"]


def places(value, path=()):
    yield path, value
    if isinstance(value, (dict, list)):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from places(value[key], (*path, key))


def changed(source, path, value):
    source = holder = deepcopy(source)
    for key in path[:-1]:
        holder = holder[key]
    holder[path[-1]] = value
    return source


def values_in(xml):
    root = bare(xml.encode())
    return {" ".join(value.split()) for value in root.xpath("//text()|//@*")}


def cleaned(text):
    return " ".join(unicodedata.normalize("NFC", re.sub("[\ufeff\u200b]", "", text)).split())


# These have a form of their own, such as a DOI's or a language tag's, which is tested apart.
_NORMALISED = ("doi", "Year", "date", "lang", "Uri", "Code", "itude", "Type", "General")
LEAVES = [path for path, value in places(FULL) if not isinstance(value, (dict, list))]


@settings(max_examples=600)
@given(st.sampled_from(LEAVES), TEXT)
def test_any_text_in_any_field_reads_back_or_is_reported(path, text):
    try:
        result = crosswalk.load(changed(FULL, path, text), source="datacite").to_datacite()
    except crosswalk.RecordError as error:
        assert [f.code for f in error.findings if f.severity == "error"] == ["missing-value"]  # noqa: PT017
        return
    assert crosswalk.validate(result.text.encode()).ok
    if cleaned(text) and not result.findings and not str(path[-1]).endswith(_NORMALISED):
        assert cleaned(text) in values_in(result.text)


@given(TEXT.filter(lambda text: "<" not in text and "&" not in text))
def test_a_dryad_title_reads_back_or_is_reported(text):
    record = crosswalk.load(dryad(title=text))
    if not cleaned(text) or cleaned(text) in PLACEHOLDERS:
        assert "titles" not in record.properties
    else:
        assert record.findings or cleaned(text) in values_in(record.to_datacite().text)


SOURCES = [
    ("datacite", FULL),
    ("dryad", dryad()),
    ("icpsr", fixture("icpsr/study-v1.3.json")),
    ("icpsr", fixture("icpsr/study-2023-08.json")),
    ("bil", fixture("bil/retrieve.json")["retjson"][0]),
    ("crc1280", fixture("crc1280/meta.json")),
    ("databrary", fixture("databrary/volume.json")),
]
ANYWHERE = [(name, source, path) for name, source in SOURCES for path, _ in places(source) if path]


@settings(max_examples=800)
@given(st.sampled_from(range(len(ANYWHERE))), JSON)
def test_any_value_anywhere_gives_valid_documents_or_names_what_is_missing(index, value):
    name, source, path = ANYWHERE[index]
    record = crosswalk.load(changed(source, path, value), source=name)
    for convert in (record.to_datacite, record.to_dublin_core, record.to_ome):
        try:
            text = convert().text
        except crosswalk.RecordError as error:
            assert {f.code for f in error.findings if f.severity == "error"} == {"missing-value"}  # noqa: PT017
        else:
            assert text == unicodedata.normalize("NFC", text)
