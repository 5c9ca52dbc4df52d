"""`mappings check` and `mappings list`."""

import pytest

from crosswalk.mapping.folder import shipped_names
from tests.authoring.support import ADA, BO, CONSTANTS, cli, document, mapping, sheet
from tests.support import FIXTURES

SOUND = "field,occurs,when,via,datacite\ntitle,,,,titles[].title\nby,,,name,creators[]\n"


def assert_lines(result, *expected):
    *lines, _ = result.stderr.splitlines()
    assert len(lines) == len(expected), result.stderr
    for line, parts in zip(lines, expected, strict=True):
        assert all(part in line for part in parts), line


@pytest.mark.parametrize("name", shipped_names())
def test_the_shipped_mappings_are_listed_and_faultless(name):
    assert any(line.startswith(name) for line in cli("mappings", "list").stdout.splitlines())
    result = cli("mappings", "check", name)
    if name in ("bids", "cff"):  # these formats have no publisher, and none is invented
        assert "every run will need --publisher" in result.stderr
        assert result.stderr.endswith(f"{name}: 0 errors, 1 warning.\n")
        assert result.exit_code == 0
        return
    assert (result.exit_code, result.stderr) == (0, f"{name}: 0 errors, 0 warnings.\n")


def test_everything_is_listed_in_one_go(tmp_path):
    own = mapping(
        tmp_path,
        "field,occurs,via,datacite,dublin_core\n"
        "title,,,titels[].title,\n"
        "by,many,name,creators[],\n"
        "tags,,splitt(;),subjects[],\n"
        "mail,,,private,\n"
        "mail,,,subjects[],\n"
        "kind,,lookup(kind),types.resourceTypeGeneral,\n"
        "cite,2-1,,none,bibliographicCitaton\n"
        "flag,,format(Sofware),types.resourceTypeGeneral,\n"
        "shelf,,,,\n",
        "",
        "vocabulary,value,becomes\nkind,data,Datset\nkind,code,software\nkind,misc,none\n",
    )
    result = cli("mappings", "check", own)
    assert result.exit_code == 1
    assert_lines(
        result,
        ("fields.csv, row 2, column datacite", "'titles'?"),
        ("fields.csv, row 3, column occurs", "'many'"),
        ("fields.csv, row 4, column via", "'split'?"),
        ("fields.csv, row 6, column datacite", "mail is private"),
        ("fields.csv, row 8, column dublin_core", "'bibliographicCitation'?"),
        ("fields.csv, row 8, column occurs", "'2-1'"),
        ("fields.csv, row 9, column via", "'Software'?"),
        ("vocabularies.csv, row 2, column becomes", "'Dataset'?"),
        ("error", "Nothing fills the title"),
        ("error", "Nothing fills the publisher"),
        ("warning", "row 10, column datacite", "[open-row]"),
    )


def test_part_of_a_mandatory_property_does_not_fill_it(tmp_path):
    rows = "field,datacite\nt,titles[]\na,creators[*].affiliation[]\nk,types\np,publisher.lang\n"
    result = cli("mappings", "check", mapping(tmp_path, rows, ""))
    assert_lines(result, ["the creator"], ["the publisher"], ["the resource type"])


def test_samples_show_uncovered_fields_and_unused_rows(tmp_path):
    rows = "keywords,,,,subjects[]\nparts[].kind,,,,none\nparts[].size,,kind=disk,,sizes[]\n"
    own = mapping(tmp_path, f"{SOUND}{rows}parts[].size,,kind=tape,,formats[]\n")
    record = {"title": "T", "by": ADA, "keyword": "secret", "parts": [{"kind": "disk", "size": 1}]}
    result = cli("mappings", "check", own, document(tmp_path, [record, record]))
    assert result.exit_code == 0
    assert_lines(
        result,
        ("sample.json#1", "keyword:", "Did you mean 'keywords'?"),
        ("row 4, column field", "No sample has a value for keywords"),
        ("row 7, column when", "'kind=tape' never holds"),
    )
    assert "secret" not in result.output


def test_a_numbered_condition_is_tried_with_each_columns_own_number(tmp_path):
    rows = "hide{n},,,,none\nnote{n},,!hide{n},,subjects[]\nnote{n},,hide{n},,private\n"
    record = {"title": "T", "by": ADA, "note1": "Tides", "hide1": "", "note2": "P17", "hide2": "x"}
    result = cli("mappings", "check", mapping(tmp_path, SOUND + rows), document(tmp_path, record))
    assert_lines(result)


def test_samples_are_tried_even_if_the_mapping_has_mistakes(tmp_path):
    own = mapping(tmp_path, SOUND + "year,,,,yaer\n")
    sample = document(tmp_path, {"title": "T", "by": ADA, "year": 2020, "shelf": "B"})
    assert_lines(cli("mappings", "check", own, sample), ["row 4"], ["shelf", "[unknown-field]"])


def test_an_unreadable_sample_is_an_error_and_proves_no_row_unused(tmp_path):
    result = cli("mappings", "check", mapping(tmp_path, SOUND), document(tmp_path, '{"title": '))
    assert result.exit_code == 1
    assert_lines(result, ["cut short"])


def test_inherited_rows_are_not_called_unused(tmp_path):
    own = mapping(tmp_path, "field,datacite\nshelf,none\n", 'extends = "dryad"')
    assert_lines(cli("mappings", "check", own, FIXTURES / "dryad" / "dataset.json"), ["shelf"])


def test_an_unknown_mapping_is_wrong_usage():
    result = cli("mappings", "check", "dryd")
    assert (result.exit_code, "Did you mean 'dryad'?" in result.stderr) == (2, True)


def test_publishing_an_inherited_private_field_is_pointed_out(tmp_path):
    own = mapping(tmp_path, "field,datacite\nauthors[].email,.affiliation[]\n", 'extends = "dryad"')
    assert "[made-public]" in cli("mappings", "check", own).output


def test_cells_that_stay_in_the_rows_of_a_group_count_as_used(tmp_path):
    fields = "field,datacite\nid,key\ntitle,titles[].title\n"
    fields += "by,creators[a].name\nat,creators[a].affiliation[].name\n"
    own = mapping(tmp_path, fields, f'{CONSTANTS}[[layout]]\nreader = "table"\ngroup_by = ["id"]')
    rows = ["id", "title", "by", "at"], [1, "T", ADA, "North"], [1, "T", BO, "South"]
    assert_lines(cli("mappings", "check", own, sheet(tmp_path, *rows)))
