import csv
import json
import re

import pytest
from lxml import etree
from rdflib import DCTERMS

import crosswalk
from tests.builders import ORCID, ROR, convert, fixture, texts
from tests.support import SHARED, codes, needs_shared, official_datacite

SAMPLES = SHARED / "sources/icpsr/samples"


def study(**changes):
    return fixture("icpsr/study-2023-08.json") | changes


def test_a_study():
    result = convert(study())
    cells = {
        "//creatorName": [
            "Testperson, Ada B.",
            "Exampleton Department of Tides. Bureau of Statistics",
        ],
        "//creatorName/@nameType": ["Personal", "Organizational"],
        "publisher|publicationYear": ["Example Data Consortium", "2021"],
        "//date[@dateType='Coverage'][@dateInformation='Wave 1']": ["2018-01/2019-06"],
        "//date[@dateType='Collected']": ["2019-03-01"],
        "//fundingReference/*": [
            *("Example Science Fund", "EX-17", "Example Science Fund", "EX-18", "Sample Trust")
        ],
        "//description[@descriptionType='Abstract']": [
            "A made-up survey. It asks about:\n\n- tides\n- silt"
        ],
        "//description[@descriptionType='Methods'][2]": ["Universe: Adults of Exampleton."],
    }
    assert {path: texts(result.root, path) for path in cells} == cells
    assert codes(result.findings) == []


def test_both_generations_of_keys_give_the_same_record():
    assert convert(fixture("icpsr/study-v1.3.json")).text == convert(study()).text


def test_the_first_version_has_the_year_of_its_release():
    assert texts(convert(study(version=1)).root, "publicationYear") == ["2019"]


def test_a_doubtful_name_is_left_whole_unless_an_affiliation_shows_a_person():
    people = [
        {"name": "Jane Doe", "affiliation": "None"},
        {"name": "John Roe", "affiliation": "Unknown"},
    ]
    result = convert(study(principal_investigators=people))
    assert texts(result.root, "//creatorName") == ["Jane Doe", "Roe, John"]
    assert [f.field for f in result.findings if f.code == "doubtful-name"] == [
        "principal_investigators[0].name"
    ]


def test_the_objects_of_2026():
    person = {
        "name": {"given": "Ada", "family": "Testperson"},
        "orcid": f"https://orcid.org/{ORCID}",
        "affiliations": [{"name": "U", "ror": ROR}],
    }
    result = convert(
        study(
            principal_investigators=[
                {"person": person},
                {"organization": {"name": "O", "ror": ROR}},
            ],
            time_method=[{"label": "Panel", "code": "1", "uri": "https://example.org/1"}],
        )
    )
    assert texts(result.root, "//nameIdentifier") == [person["orcid"], ROR]
    assert "Time method: Panel" in texts(result.root, "//description")
    assert codes(result.findings) == []


def test_the_table_adds_to_and_overrides_dublin_core():
    result = crosswalk.load(study()).to_dublin_core()
    assert "Marsh Survey" in next(result.graph.objects(None, DCTERMS.bibliographicCitation))
    assert [str(o) for o in result.graph.objects(None, DCTERMS.accessRights)] == [
        "For statistical use only."
    ]
    assert not list(result.graph.objects(None, DCTERMS.rights))
    assert (result.fields["citation"], convert(study()).fields["citation"]) == ("mapped", "ignored")


@needs_shared
def test_real_summaries_lose_their_markup_and_no_word():
    with (SAMPLES / "summaries/summaries_400.csv").open(encoding="utf-8", newline="") as file:
        summaries = [max(row, key=len) for row in list(csv.reader(file))[1:]]
    assert len(summaries) == 400
    for summary in summaries:
        abstract = crosswalk.load(study(summary=summary)).properties["descriptions"][0][
            "description"
        ]
        assert not re.search(r"</?[a-z]+( [a-z]+=[^>]*)?>", abstract)
        words = set(re.findall(r"[A-Za-z]{4,}", re.sub(r"</?[A-Za-z][^>]*>|&\w+;", " ", summary)))
        assert all(word in abstract for word in words)


@needs_shared
@pytest.mark.parametrize("version", ["2023-08", "2023-09", "2026-04_v1.3"])
def test_a_study_made_of_the_schemas_own_examples(version):
    schema = json.loads((SAMPLES / f"schemas/study_schema_{version}.json").read_bytes())
    source = {key: p["examples"][0] for key, p in schema["properties"].items() if "examples" in p}
    result = crosswalk.load(source, title="T", creators="Sample, Cy").to_datacite()
    official_datacite().assertValid(etree.fromstring(result.text.encode()))
    assert len(result.fields) > 30
    lost = {field for field, fate in result.fields.items() if fate in ("unknown", "rejected")}
    assert lost <= {"principal_investigator[].affliliation"}  # so spelt in the example of 2023-09
