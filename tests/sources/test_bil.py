from collections import Counter

import pytest
from lxml import etree

import crosswalk
from tests.builders import ORCID, ROR, bare, bil_sheets, convert, fixture, texts, workbook
from tests.support import FIXTURES, SHARED, codes, needs_shared, official_datacite

SAMPLES = SHARED / "sources/bil/samples"
CONTRIBUTORS = FIXTURES / "bil/contributors.csv"


def records(tmp_path, sheets):
    return list(crosswalk.load_all(workbook(tmp_path / "submission.xlsx", sheets)))


def values(record, name, key):
    return [entry[key] for entry in record.properties.get(name, [])]


def test_the_standards_contributor_table_holds_in_datacite():
    root = convert(CONTRIBUTORS, title="T").root
    assert texts(root, "//creatorName") == ["Testperson, Ada Mae", "Imaging Core, Exampleton"]
    assert texts(root, "//@contributorType") == [
        *("ProjectLeader", "ContactPerson", "DataCurator", "ResearchGroup")
    ]
    cells = {
        "contributorName": "Testperson, Ada Mae",
        "contributorName/@nameType": "Personal",
        "nameIdentifier": f"https://orcid.org/{ORCID}",
        "nameIdentifier/@nameIdentifierScheme": "ORCID",
        "affiliation": "University of Exampleton",
        "affiliation/@affiliationIdentifier": ROR,
        "affiliation/@affiliationIdentifierScheme": "ROR",
    }
    assert {path: texts(root, f"//contributor[1]/{path}")[0] for path in cells} == cells
    assert not root.xpath("//creator[2]/givenName"), "an organisation with a comma is not split"


def test_the_standards_contributor_table_holds_in_ome():
    root = bare(crosswalk.load(CONTRIBUTORS, title="T").to_ome().text.encode())
    assert [
        (person.get("FirstName"), person.get("LastName"), person.get("Institution"))
        for person in root.xpath("Experimenter")
    ] == [
        ("Ada", "Testperson", "University of Exampleton"),
        ("Björn", "Exämple", "Sample Institute"),
    ]
    assert texts(root, "//Leader/@ID") == texts(root, "Experimenter[1]/@ID")


def test_the_standards_instrument_and_experiment_hold_in_ome():
    result = crosswalk.load(FIXTURES / "bil/retrieve.json").to_ome()
    root = bare(result.text.encode())
    cells = {
        "Microscope/@Type": "Other",
        "Microscope/@Model": "Examplescope 1000",
        "Objective/@Immersion": "Water",
        "Detector/@Type": "PMT",
        "Experiment/@Type": "Other",
    }
    assert {path: texts(root, f"//{path}")[0] for path in cells} == cells
    numbers = "//@LensNA|//@NominalMagnification|//Laser/@Wavelength"
    assert sorted(map(float, texts(root, numbers))) == [1, 20, 925]
    assert {"Two Photon", "STPT"} <= set(texts(root, "//M"))
    assert not root.xpath("Image")
    assert result.fields["Instrument[].microscopetype"] == "mapped"


def test_the_scanning_error_nameldentifier_is_an_alias():
    content = CONTRIBUTORS.read_bytes().replace(b"nameIdentifier,", b"nameldentifier,")
    assert convert(content, title="T").text == convert(CONTRIBUTORS, title="T").text


def test_each_dataset_row_is_a_record_without_help_or_examples(tmp_path):
    found = records(tmp_path, bil_sheets())
    assert [values(record, "titles", "title") for record in found] == [["Brain 0"], ["Brain 1"]]
    assert found[0].source.endswith("submission.xlsx:Dataset:7")
    assert found[0].key != found[1].key
    for number, record in enumerate(found):
        assert codes(record.findings) == []
        assert f"Species {number}" in values(record, "subjects", "subject")
        assert f"Species {1 - number}" not in values(record, "subjects", "subject")
        assert values(record, "fundingReferences", "awardNumber") == ["702265"]
        assert values(record, "relatedIdentifiers", "relatedIdentifierType") == ["arXiv"]
        assert values(record, "rightsList", "rightsIdentifier") == ["CC-BY-4.0"]
        assert "(example)" not in record.to_datacite().text + record.to_ome().text
        assert "Examplescope 0" in record.to_ome().text


@pytest.mark.parametrize("edit", [lambda grid: grid.pop(3), lambda grid: grid.insert(4, [])])
def test_a_row_added_to_or_taken_from_the_template_changes_nothing(tmp_path, edit):
    sheets = bil_sheets()
    expected = records(tmp_path, sheets)[0].properties
    edit(sheets["Contributors"])
    assert records(tmp_path, sheets)[0].properties == expected


def test_data_typed_over_an_example_is_not_lost_silently(tmp_path):
    sheets = bil_sheets()
    sheets["Contributors"][4] = ["Sample, Cy", "Yes"]
    (finding,) = [f for f in records(tmp_path, sheets)[0].findings if f.severity == "warning"]
    assert (finding.code, finding.field) == ("example-changed", "Contributors[row 5]")


def test_sheets_that_cannot_be_joined_give_a_finding(tmp_path):
    for record in records(tmp_path, bil_sheets(specimens=3)):
        assert codes(record.findings) == ["unjoined-sheet"]
        assert "Species" not in record.to_datacite().text


def test_one_dataset_takes_all_specimens(tmp_path):
    (record,) = records(tmp_path, bil_sheets(datasets=1, specimens=3))
    assert {"Species 0", "Species 2"} <= set(values(record, "subjects", "subject"))


def test_a_group_workbook_is_a_collection(tmp_path):
    sheets = {name: bil_sheets()[name] for name in ("Contributors", "Funders")}
    header = ["title", " Abstract", "Methods", "TechnicalInfo"]
    sheets["Description"] = [
        [],
        header,
        ["The name by which"],
        ["B6 mouse"],
        ["Brains", "Made up."],
    ]
    (record,) = records(tmp_path, sheets)
    assert record.properties["types"]["resourceTypeGeneral"] == "Collection"
    assert values(record, "descriptions", "description") == ["Made up."]


def test_a_licence_code_that_its_name_and_address_contradict_is_left_out():
    source = fixture("bil/retrieve.json")
    source["retjson"][0]["Dataset"][0]["rightsidentifier"] = "CC-BY-NC-SA-4.0"
    result = convert(source, publication_year=2022)
    assert not result.root.xpath("//@rightsIdentifier")
    assert codes(result.findings) == ["conflicting-licence"]


@needs_shared
def test_the_real_files():
    outcomes = Counter()
    for file in sorted(set(SAMPLES.iterdir()) - {SAMPLES / "SOURCES.tsv"}):
        for record in crosswalk.load_all(file):
            if record.readable:
                text = record.to_datacite().text
                official_datacite().assertValid(etree.fromstring(text.encode()))
                assert "unknown" not in record.fields.values()
                assert "Ropelewski" not in text
                assert "MH114793" not in text
            outcomes[file.name, "converted" if record.readable else record.findings[0].code] += 1
    assert outcomes == {
        ("EdLein_49e6114ba67eda01_9.xlsx", "converted"): 22,
        ("EvanMacosko_18a7be960ea940f8_5.xlsx", "converted"): 6,
        ("TestDevSpreadsheet12.xlsx", "converted"): 1,
        ("BIL_Metadata_TemplateV3_Model_Test17.xlsx", "converted"): 2,
        ("api_records.json", "converted"): 6,
        ("api_retrieve_rut_docs.json", "converted"): 1,
        ("api_groupdoi_g.8.json", "converted"): 1,
        ("BIL_Metadata_TemplateV3.xlsx", "no-data"): 1,
        ("BIL_DOI_datasets_MM.xlsx", "no-data"): 1,
        ("NewMetadata.xlsx", "no-data"): 1,
        ("GroupDOI.xlsx", "no-data"): 1,
        ("3dmms_record_example.json", "unsupported-file"): 1,
        ("legacy_2018_all_metadata.xls", "unsupported-file"): 1,
    }


def test_a_creator_cell_that_is_neither_yes_nor_no_is_reported():
    content = CONTRIBUTORS.read_bytes().replace(b"Yes,ResearchGroup", b"Yse,ResearchGroup")
    (finding,) = crosswalk.load(content).findings
    assert (finding.code, finding.field) == ("not-in-vocabulary", "Contributors[row 5].Creator")


@pytest.mark.parametrize("name_type", [b"", b"Organisation"])
def test_a_research_group_is_not_split_however_its_type_is_written(name_type):
    content = CONTRIBUTORS.read_bytes().replace(b"Organizational", name_type)
    assert convert(content, title="T").text == convert(CONTRIBUTORS, title="T").text
