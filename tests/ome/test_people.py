import pytest

from crosswalk.writers.ome import write
from tests.ome.records import ORCID, OTHER_ORCID, ROR, entries, identified, person, read, record
from tests.support import codes

EMAIL = "Experimenter.Email"


def test_a_person_in_several_roles_is_one_experimenter():
    ada = person("Ada B. C.", orcid=ORCID)
    ada["affiliation"] = [
        {"name": "Exampleton", "affiliationIdentifier": ROR, "affiliationIdentifierScheme": "ROR"}
    ]
    contributors = [
        person("Cy", role="Editor"),
        person(orcid=ORCID, at="Elsewhere", role="ProjectLeader"),
    ]
    ome = read(record(creators=[person("Bo"), ada], contributors=contributors))
    assert [
        (e.first_name, e.middle_name, e.last_name, e.institution) for e in ome.experimenters
    ] == [
        ("Bo", None, "Testperson", None),
        ("Ada", "B. C.", "Testperson", "Exampleton"),
        ("Cy", None, "Testperson", None),
    ]
    assert entries(ome.experimenters[1]) == [
        ("Name", "Testperson, Ada B. C."),
        ("Role", "Creator"),
        ("Role", "ProjectLeader"),
        ("ORCID", ORCID),
        ("Affiliation", "Exampleton"),
        ("Affiliation ROR", ROR),
        ("Affiliation", "Elsewhere"),
    ]
    (group,) = ome.experimenter_groups
    assert [link.ref for link in group.experimenter_refs] == ome.experimenters
    assert [link.ref.first_name for link in group.leaders] == ["Ada"]


@pytest.mark.parametrize(
    ("creators", "contributor", "count"),
    [
        ([person()], person(orcid=ORCID), 1),
        ([person(at="A")], person(at="A, Dept. 2"), 1),
        ([{"name": "Ada Testperson"}], person(), 1),
        ([person(orcid=ORCID)], person(orcid=OTHER_ORCID), 2),
        ([person(orcid=ORCID, at="A")], person(orcid=OTHER_ORCID, at="A"), 2),
        ([person(orcid=ORCID)], person("Bo", "Sample", orcid=ORCID), 2),
        ([person(orcid=ORCID)], person("Bo", orcid=ORCID), 2),
        ([person(orcid=ORCID)], person("A. B.", orcid=ORCID), 1),
        ([person(at="A"), person(at="B")], person(at="B"), 2),
        ([person(orcid=ORCID), person(orcid=OTHER_ORCID)], person(orcid=OTHER_ORCID), 2),
        ([person(orcid=ORCID), person(orcid=OTHER_ORCID)], person(), 3),
    ],
)
def test_who_is_the_same_person(creators, contributor, count):
    contributors = [contributor | {"contributorType": "Editor"}]
    assert len(read(record(creators=creators, contributors=contributors)).experimenters) == count


@pytest.mark.parametrize(
    ("entry", "first", "last", "warnings"),
    [
        ({"name": "Testperson, Ada", "nameType": "Personal"}, "Ada", "Testperson", []),
        ({"name": "Ada Testperson", "nameIdentifiers": identified(ORCID)}, "Ada", "Testperson", []),
        ({"name": "van Test", "familyName": "van Test"}, None, "van Test", []),
        ({"name": "Ada", "givenName": "Ada"}, "Ada", None, []),
        ({"name": "Ada", "nameType": "Personal"}, None, "Ada", []),
        ({"name": "A & B", "nameType": "Personal"}, None, "A & B", ["ome-unsplit-name"]),
    ],
)
def test_names_without_both_parts(entry, first, last, warnings):
    (experimenter,) = read(record(creators=[entry])).experimenters
    assert (experimenter.first_name, experimenter.last_name) == (first, last)
    assert codes(write(record(creators=[entry])).findings) == warnings


def test_an_untyped_name_in_the_form_family_given_is_a_person():
    (experimenter,) = read(record(creators=[{"name": "Testperson, Ada"}])).experimenters
    assert (experimenter.first_name, experimenter.last_name) == ("Ada", "Testperson")


@pytest.mark.parametrize(
    ("entry", "key"),
    [
        ({"name": "The Exampleton Marsh Project"}, "Name"),
        ({"name": "Ada Testperson"}, "Name"),
        ({"name": "Department of Tides, Exampleton"}, "Name"),
        ({"name": "Testperson Lab", "nameIdentifiers": identified(ORCID)}, "Name"),
        ({"name": "Exampleton University", "nameType": "Personal"}, "Name"),
        ({"name": "Exampleton University", "familyName": "Exampleton University"}, "Name"),
        (person(orcid=ORCID) | {"nameType": "Organizational"}, "Name (Organizational)"),
    ],
)
def test_without_evidence_nobody_is_made_a_person(entry, key):
    ome = read(record(creators=[entry]))
    assert ome.experimenters == []
    assert entries(ome.experimenter_groups[0])[:2] == [(key, entry["name"]), ("Role", "Creator")]
    said = codes(write(record(creators=[entry])).findings, "info")
    assert ("ome-untyped-name" in said) == (key == "Name")


def test_a_lab_with_its_heads_orcid_is_not_its_head():
    lab = {"name": "Testperson Lab", "nameType": "Organizational"}
    creators = [lab | {"nameIdentifiers": identified(ORCID)}, person(orcid=ORCID)]
    ome = read(record(creators=creators))
    assert [e.first_name for e in ome.experimenters] == ["Ada"]


def test_email_is_written_only_on_request_and_to_its_owner():
    creators = [person(orcid=ORCID), person(orcid=OTHER_ORCID), person("Bo")]
    metadata = record(
        (EMAIL, "ada@example.org", 0, person(orcid=OTHER_ORCID)),
        (EMAIL, "bo@example.org", 1, {"givenName": "Bo", "familyName": "Testperson"}),
        (EMAIL, "which@example.org", 2, person()),
        (EMAIL, "nobody@example.org"),
        creators=creators,
    )
    assert "@" not in repr(write(metadata))
    emails = [e.email for e in read(metadata, include_email=True).experimenters]
    assert emails == [None, "ada@example.org", "bo@example.org"]
    (finding,) = write(metadata, include_email=True).findings
    assert "e-mail" in finding.message
    assert "@" not in finding.message


def test_thousands_of_namesakes():
    creators = [person(at=f"Place {number}") for number in range(3000)]
    assert write(record(creators=creators)).text.count("<Experimenter ") == 3000
