"""Archives of three shapes reach all three targets by tables alone, starting from `init`."""

import pytest
from lxml import etree
from rdflib import DCTERMS, URIRef

import crosswalk
from tests.authoring.support import ADA, BO, ORCID, Draft, cli, mapping, names
from tests.support import FIXTURES, codes

ARCHIVES = {
    "studies.csv": ("tides", "Tides at Example Bay", [ADA, BO], "2024", "CC-BY-4.0"),
    "catalogue.json": (
        "owls",
        "Owl calls at night",
        [ADA, "Example Bird Society"],
        "2022",
        "CC-BY-4.0",
    ),
    "holdings.xml": ("letters", "Letters from the lighthouse", [ADA, BO], "2019", "CC0-1.0"),
}


@pytest.mark.parametrize("file", ARCHIVES)
def test_a_draft_reaches_all_three_targets(tmp_path, file):
    suffix, title, creators, year, licence = ARCHIVES[file]
    draft = Draft(FIXTURES / "own" / file, tmp_path / "draft")
    first, second = draft.records()
    written = draft.everything()
    for record in (first, second):
        for result in (record.to_datacite(), record.to_dublin_core(), record.to_ome()):
            assert codes(result.findings) == []
            written += result.text
    for private in ("ada@example.org", "V-4711", "Little Example", "960123", "Madeup"):
        assert private not in written

    datacite = etree.fromstring(first.to_datacite().text.encode())
    assert [name.text for name in datacite.iter("{*}creatorName")] == creators
    assert datacite.findtext("{*}publicationYear") == year
    assert datacite.find(".//{*}rights").get("rightsIdentifier") == licence
    work, graph = URIRef(f"https://doi.org/10.1234/{suffix}"), first.to_dublin_core().graph
    assert str(graph.value(work, DCTERMS.title)) == title
    assert (work, DCTERMS.creator, URIRef(f"https://orcid.org/{ORCID}")) in graph
    ome = etree.fromstring(first.to_ome().text.encode())
    assert ome.find("{*}Dataset").get("Name") == title
    assert ome.find("{*}Experimenter").get("LastName") == "Testperson"


def test_the_parts_of_nested_entries_stay_together(tmp_path):
    record = Draft(FIXTURES / "own" / "catalogue.json", tmp_path / "draft").records()[0]
    assert record.properties["creators"][0]["affiliation"] == [{"name": "Example University"}]
    assert record.properties["fundingReferences"] == [
        {"funderName": "Example Research Council", "awardNumber": number}
        for number in ("B-1", "B-2")
    ]
    assert 'Email="ada@example.org"' in record.to_ome(include_email=True).text


def test_a_mapping_extends_a_shipped_one(tmp_path):
    own = mapping(
        tmp_path,
        "field,datacite\nshelf,sizes[]\nkeywords[],none\n",
        'extends = "dryad"\n[constants]\npublisher.name = "Our Mirror"\n',
        "vocabulary,value,becomes\nrelationship,article,IsSupplementTo\n",
    )
    work = {"relationship": "article", "identifierType": "DOI", "identifier": "10.1234/p"}
    source = {"title": "T", "authors": [{"firstName": "Ada", "lastName": "Testperson"}]}
    source |= {"keywords": ["k"], "shelf": "2 m", "relatedWorks": [work]}
    properties = crosswalk.load(source, source=own).properties
    assert properties["publisher"] == {"name": "Our Mirror"}  # without Dryad's ROR ID
    assert (names(properties), properties["sizes"], properties["language"]) == (
        [ADA],
        ["2 m"],
        "en",
    )
    assert properties["relatedIdentifiers"][0]["relationType"] == "IsSupplementTo"
    assert "subjects" not in properties
    assert cli("mappings", "check", own).exit_code == 0
    assert crosswalk.load(source, source="dryad").properties["subjects"] == [{"subject": "k"}]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("separator", [",", ";", "\t"])
@pytest.mark.parametrize("ending", ["\r\n", "\n", "\r"])
def test_tables_saved_by_a_spreadsheet_load(tmp_path, encoding, separator, ending):
    def saved(*rows):
        return "".join(separator.join(row) + ending for row in rows).encode(encoding)

    fields = saved(
        ["Field", "Via", "DataCite", "Note", "", ""],
        ["Überschrift", "", "titles[].title", '"says ""what"", and; more"', "", ""],
        ["", "", "", "", "", ""],
        ["Autoren", '"split(;) person"', "creators[]", "", "", ""],
        ["'@art", "lookup(art)", "types.resourceType", "", "", ""],
    )
    terms = saved(["vocabulary", "value", "becomes"], ["art", "Zählung", "€ count"])
    own = mapping(tmp_path, fields, vocabularies=terms)
    source = {"Überschrift": "T", "Autoren": f"{ADA}; {BO}", "@art": "Zählung"}
    properties = crosswalk.load(source, source=own).properties
    assert (properties["titles"], names(properties)) == ([{"title": "T"}], [ADA, BO])
    assert properties["types"]["resourceType"] == "€ count"
