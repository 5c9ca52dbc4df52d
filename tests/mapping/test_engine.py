"""The table language's corners. Its main features are tested through the manual's examples."""

import pytest

import crosswalk
from tests.support import codes


@pytest.fixture
def load(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def load(rows, source, name="own", version=1):
        (tmp_path / name).mkdir(exist_ok=True)
        (tmp_path / name / "mapping.toml").write_text(f"format_version = {version}\n")
        (tmp_path / name / "fields.csv").write_text("\n".join(["field,when,via,datacite", *rows]))
        return crosswalk.load(source, source=f"./{name}")

    return load


def test_the_first_field_with_a_value_wins(load):
    record = load(["a,,,version", "b,,,version", "c,,,version"], {"c": "3", "b": "2", "a": "N/A"})
    assert record.properties == {"version": "2"}
    assert record.fields == {"a": "ignored", "b": "mapped", "c": "ignored"}
    assert codes(record.findings, "info") == ["placeholder", "superseded"]


def test_values_pair_by_position_across_a_gap(load):
    rows = ["f,,split(;),fundingReferences[]", "g,,split(;),fundingReferences[*].awardNumber"]
    assert load(rows, {"f": "F; G", "g": "; 2"}).properties["fundingReferences"] == [
        {"funderName": "F"},
        {"funderName": "G", "awardNumber": "2"},
    ]
    assert codes(load(rows, {"f": "F; G", "g": "1"}).findings) == ["unpaired"]


def test_a_condition_can_look_outwards(load):
    rows = ["open,,,none", "files[].name,open=yes,,formats[]"]
    files = [{"name": "a"}]
    assert load(rows, {"open": "Yes", "files": files}).properties == {"formats": ["a"]}
    assert load(rows, {"open": "no", "files": files}).properties == {}


def test_a_conditional_private_row_wins_over_one_that_publishes(load):
    rows = ["a,hide,,private", "a,,,version", "hide,,,none"]
    assert load(rows, {"a": "1", "hide": "x"}).properties == {}
    assert load(rows, {"a": "1"}).properties == {"version": "1"}


@pytest.mark.parametrize("via", ["", "digest", "span"])
def test_a_row_that_would_publish_a_private_field_is_refused(load, via):
    via = "date span" if via == "span" else via
    with pytest.raises(crosswalk.MappingError, match="row 3, column datacite: a is private"):
        load(["a,,,private", f"a,,{via},subjects[]"], {})


def test_a_users_folder_with_a_shipped_name_is_checked_too(load):
    with pytest.raises(crosswalk.MappingError, match="Did you mean 'titles'"):
        load(["a,,,titels[]"], {}, name="dryad")


def test_an_edited_table_is_read_again(load):
    assert load(["a,,,version"], {"a": "1"}).properties == {"version": "1"}
    assert load(["a,,,sizes[]"], {"a": "1"}).properties == {"sizes": ["1"]}


def test_a_newer_format_version_is_refused(tmp_path):
    (tmp_path / "mapping.toml").write_text("format_version = 3\n")
    with pytest.raises(crosswalk.MappingError, match="Upgrade crosswalk"):
        crosswalk.load({}, source=tmp_path)


def test_a_path_deeper_than_any_record_is_a_mistake(own):
    with pytest.raises(crosswalk.MappingError, match="over 100 parts"):
        own([".".join("a" * 2000) + ",,,none"], {"a": "1"})


@pytest.mark.parametrize(
    ("via", "sizes"),
    [
        ("", ["1 MB", "2 MB", "1 MB"]),
        ("distinct", ["1 MB", "2 MB"]),
        ("append(+)", ["1 MB+2 MB+1 MB"]),
    ],
)
def test_a_list_of_sound_texts_obeys_its_row(load, via, sizes):
    record = load([f"a[],,{via},sizes[]"], {"a": ["1 MB", " 2  MB", "1 MB"]})
    assert record.properties == {"sizes": sizes}


def test_a_condition_is_decided_anew_for_each_entry_with_the_same_keys(load):
    rows = ["f[],,,fundingReferences[]", "f[].name,,,.funderName"]
    rows += ["f[].id,kind=grant,,.awardNumber", "f[].id,kind=staff,,private", "f[].kind,,,none"]
    kinds = ["grant", "staff", "grant"]
    funders = [{"name": "F", "id": f"id{n}", "kind": kind} for n, kind in enumerate(kinds)]
    entries = load(rows, {"f": funders}).properties["fundingReferences"]
    assert [entry.get("awardNumber") for entry in entries] == ["id0", None, "id2"]


HIDING = ["hide{n},,,none", "name{n},!hide{n},,subjects[]", "name{n},hide{n},,private"]


@pytest.mark.parametrize(
    "hidden", [{"name01": "P17", "hide1": "x"}, {"name1": "P17", "hide001": "x"}]
)
def test_a_numbered_condition_finds_its_column_however_the_number_is_padded(load, hidden):
    record = load(HIDING, hidden | {"name10": "Tides", "hide10": ""}, version=2)
    assert record.properties == {"subjects": [{"subject": "Tides"}]}


@pytest.mark.parametrize(
    "rows", [HIDING, [HIDING[0], "name1,,,subjects[]", "name1,hide1=x,,private"]]
)
def test_a_value_is_withheld_if_the_cell_that_decides_it_holds_an_error(load, rows):
    record = load(rows, b"name1,hide1\nP17,#REF!\n", version=2)
    assert (record.properties, record.fields["name1"]) == ({}, "withheld")


GRANTS = ["f[],,,fundingReferences[]", "f[].name,,,.funderName", "f[].g[].no,,,.awardNumber"]
GRANTS += ["f[].g[].title,,,.awardTitle", "f[].g[].url,,,.awardUri"]


def test_one_grants_title_and_address_are_not_given_to_another(load):
    second = {"no": "2", "title": "Tides", "url": "https://example.org/2"}
    funders = [{"name": "F", "g": [{"no": "1"}, second]}, {"name": "G", "g": [second]}]
    record = load(GRANTS, {"f": funders})
    assert record.properties["fundingReferences"] == [
        {"funderName": "F", "awardNumber": "1"},
        {"funderName": "F", "awardNumber": "2"},
        {"funderName": "G", "awardNumber": "2", "awardTitle": "Tides", "awardUri": second["url"]},
    ]
    assert {(f.code, f.field) for f in record.findings} == {
        ("unpaired", "f[0].g[].title"),
        ("unpaired", "f[0].g[].url"),
    }
    assert record.fields["f[].g[].title"] == "rejected"


@pytest.mark.parametrize(
    ("check", "said"),
    [("advised", "is not a resourceTypeGeneral"), ("is(Text|Image)", "is not a kind")],
)
def test_a_wrong_choice_is_named_by_its_field_only_if_that_lists_values(tmp_path, check, said):
    (tmp_path / "mapping.toml").write_text("format_version = 2\n")
    rows = f"field,check,datacite\nkind,{check},types.resourceTypeGeneral\n"
    (tmp_path / "fields.csv").write_text(rows)
    [finding] = crosswalk.load({"kind": "Zzz"}, source=tmp_path).findings
    assert said in finding.message
