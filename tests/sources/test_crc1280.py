import shutil

import pytest
from rdflib import DCTERMS, FOAF

import crosswalk
from tests.builders import convert, fixture, texts, tree
from tests.support import FIXTURES, codes

META = FIXTURES / "crc1280/meta.json"
EXPERIMENT = {
    "Experiment title": "Extinction",
    "Creator": "Testperson, Ada",
    "Experiment Description": "Made up.",
}


def experiment(folder, title="Extinction"):
    files = {folder: EXPERIMENT | {"Experiment title": title}}
    for subject, date, modality in (("ZZ1", "2021-05-26", "EEG"), ("ZZ2", "2020-11-02", "MRI")):
        below = f"{folder}/sub-{subject}"
        files[below] = {"Subject ID": subject, "Subject Species": "Humans", "Subject age": 47}
        files[f"{below}/ses-1"] = {"Record date": date}
        files[f"{below}/ses-1/{modality}"] = {"Modality": modality}
    return files


def test_the_published_mapping_holds_in_datacite():
    result = convert(META)
    cells = {
        "//title": ["Extinction of made-up fears"],
        "//creator[1]/*": ["Testperson, Ada", "Ada", "Testperson"],
        "//creator[2]/creatorName": ["Exämple, Björn"],
        "//contributor/*": ["Sample, Cy", "Cy", "Sample"],
        "//date[@dateType='Collected']": ["2021-03-04"],
        "resourceType": ["ECG|Pulse"],
        "//description": ["A made-up experiment."],
        "//subject": ["Humans"],
        "publisher|//awardNumber": ["Ruhr University Bochum", "316803389"],
    }
    assert {path: texts(result.root, path) for path in cells} == cells
    assert not any(value in result.text for value in ("A01", "A02", "Measured", "00-0000"))


def test_the_published_mapping_holds_in_dublin_core():
    graph = crosswalk.load(META).to_dublin_core().graph

    def values(term):
        return {str(graph.value(node, FOAF.name) or node) for node in graph.objects(None, term)}

    assert values(DCTERMS.title) == {"Extinction of made-up fears"}
    assert values(DCTERMS.creator) == {"Testperson, Ada", "Exämple, Björn"}
    assert "Sample, Cy" in values(DCTERMS.contributor)
    assert values(DCTERMS.date) == {"2021-03-04"}
    assert "A made-up experiment." in values(DCTERMS.description)


def test_the_constants_can_be_overridden():
    funder = {"fundingReferences[].funderName": "Sample Trust"}
    root = convert(META, publisher="RUB", set=funder).root
    assert texts(root, "publisher|//fundingReference/*") == ["RUB", "Sample Trust"]


@pytest.mark.parametrize("packed", [False, True])
def test_a_tree_gives_a_record_for_each_experiment(tmp_path, packed):
    files = {"A01": {"Group ID": "A01"}, **experiment("A01/one"), **experiment("A01/two")}
    root = tree(tmp_path / "data", files)
    (root / "A01/one/sub-ZZ1/ses-1/EEG/channels.tsv").write_text("name\tunit\n")
    source = shutil.make_archive(tmp_path / "data", "zip", root) if packed else root
    records = list(crosswalk.load_all(source))
    assert len(records) == 2, "folders tell experiments with one title apart"
    for record in records:
        assert codes(record.findings) == []
        assert record.properties["dates"] == [
            {"dateType": "Collected", "date": "2020-11-02/2021-05-26"}
        ]
        assert record.properties["types"]["resourceType"] == "EEG, MRI"


def test_a_tree_with_files_only_in_its_lowest_folders(tmp_path):
    whole = fixture("crc1280/meta.json")
    files = {
        "x/sub-1/s/EEG": whole | {"Record date": "2020-01-02"},
        "x/sub-2/s/EEG": whole,
        "y/sub-1/s/EEG": whole | {"Experiment title": "Another"},
    }
    dates = [r.properties["dates"][0]["date"] for r in crosswalk.load_all(tree(tmp_path, files))]
    assert dates == ["2020-01-02/2021-03-04", "2021-03-04"]


def test_a_title_that_differs_further_down_is_reported(tmp_path):
    files = experiment("one")
    files["one/sub-ZZ2"]["Experiment title"] = "Extinktion"
    record = crosswalk.load(tree(tmp_path, files))
    assert record.properties["titles"] == [{"title": "Extinction"}]
    assert codes(record.findings) == ["too-many-values"]


def test_a_broken_file_fails_its_own_experiment_only(tmp_path):
    root = tree(tmp_path, experiment("one") | experiment("two", "Other"))
    (root / "one/sub-ZZ1/ses-1/meta.json").write_text('{"Record date": "20')
    broken, sound = crosswalk.load_all(root)
    assert (broken.readable, sound.readable) == (False, True)
    assert broken.location.endswith("sub-ZZ1/ses-1/meta.json")
    assert "ZZ1" not in broken.source


@pytest.mark.parametrize("source", [None, "crc1280"])
def test_a_table_beside_a_meta_json_is_read_too_but_research_data_is_not(tmp_path, source):
    root = shutil.copytree(FIXTURES / "crc1280", tmp_path / "data")
    (root / "eeg.json").write_text('{"SamplingFrequency": 500}')
    (root / "events.tsv").write_text("Modality\tonset\nEEG\t1\n")
    assert len(list(crosswalk.load_all(root, source=source))) == 3


def test_a_table_gives_a_record_for_each_experiment():
    first, second = crosswalk.load_all(FIXTURES / "crc1280/table.csv")
    assert first.properties["dates"][0]["date"] == "2021-03-04/2021-05-26"
    assert first.properties["types"]["resourceType"] == "ECG|Pulse, EEG"
    assert len(first.properties["creators"]) == 2
    assert second.properties["subjects"] == [{"subject": "Pigeons"}]


def test_a_lower_folders_value_replaces_the_one_that_it_would_inherit(tmp_path):
    group = {"Creator": "Sample, Cy", "Experiment title": "N/A", "Record date": "2018-01-01"}
    root = tree(tmp_path, {"A01": group} | experiment("A01/one") | experiment("A01/two", "Other"))
    one, two = crosswalk.load_all(root)
    assert [creator["name"] for creator in one.properties["creators"]] == ["Testperson, Ada"]
    assert one.properties["dates"][0]["date"] == "2020-11-02/2021-05-26"
    assert two.properties["titles"] == [{"title": "Other"}]
    assert one.location == str(root / "A01/one")


def test_a_gap_in_one_file_does_not_make_its_participant_a_record(tmp_path):
    whole = fixture("crc1280/meta.json")
    blank = whole | dict.fromkeys(("Subject ID", "Subject sex", "Subject age", "Group ID"), "")
    assert crosswalk.load(tree(tmp_path, {"x/1/EEG": whole, "x/2/EEG": blank, "x/2/MRI": blank}))


def test_a_row_without_its_group_joins_its_experiment_and_is_named_in_findings():
    table = (FIXTURES / "crc1280/table.csv").read_bytes()
    lines = table.splitlines()[:3]
    lines[2] = lines[2].removeprefix(b"A01").replace(b"2021-05-26", b"soon")
    (finding,) = crosswalk.load(b"\n".join(lines)).findings
    assert (finding.code, finding.field) == ("bad-date", "row 3, Record Date")


def test_another_archives_record_in_a_tree_is_not_taken_for_research_data(tmp_path):
    root = tree(tmp_path, experiment("."))
    shutil.copy(FIXTURES / "dryad/dataset.json", root / "sub-ZZ1")
    (root / "sub-ZZ1/eeg.json").write_text('{"SamplingFrequency": 500}')
    assert [(r.mapping, "ZZ1" in r.source) for r in crosswalk.load_all(root)] == [
        *(("crc1280", False), ("dryad", False))
    ]
