import html
import json
import re
import unicodedata

import pytest
from lxml import etree

import crosswalk
from tests.builders import ORCID, OTHER_ROR, ROR, convert, dryad, texts
from tests.support import SHARED, codes, needs_shared, official_datacite

SAMPLES = SHARED / "sources/dryad/samples"
ISNI = "0000 0001 2146 438X"


def author(**more):
    return [{"firstName": "Ada", "lastName": "Testperson", **more}]


def test_a_clean_record_has_no_finding_and_every_field_a_fate():
    result = convert(dryad())
    assert result.findings == ()
    assert {field for field, fate in result.fields.items() if fate != "mapped"} == {
        *("authors[].email", "sharingLink", "id", "curationStatus")
    }
    assert texts(result.root, "//nameIdentifier") == [f"https://orcid.org/{ORCID}"]
    assert texts(result.root, "//subject") == [
        *("salinity", "sediment", "FOS: Earth and related environmental sciences")
    ]


def test_a_submission_body_gets_the_two_defaults_with_warnings():
    result = convert({"title": "T", "authors": author(), "abstract": "A", "skipEmails": True})
    assert texts(result.root, "identifier|publicationYear") == ["(:tba)", "2025"]
    assert codes(result.findings) == ["no-doi", "default-year"]


@pytest.mark.parametrize(
    ("fields", "name", "identifier"),
    [
        ({"affiliation": "U", "affiliationROR": ROR, "affiliationISNI": ISNI}, "U", ROR),
        (
            {"affiliation": "U", "affiliationISNI": ISNI},
            "U",
            "https://isni.org/isni/000000012146438X",
        ),
        ({"affiliationROR": ROR}, ROR, ROR),
        ({"affiliation": "U", "affiliations": [{"name": "U", "ror_id": ROR}]}, "U", ROR),
        ({"affiliations": [{"organization": "U", "identifier": OTHER_ROR}]}, "U", OTHER_ROR),
    ],
)
def test_an_affiliation_is_identified_by_ror_before_isni(fields, name, identifier):
    root = convert(dryad(authors=author(**fields))).root
    assert texts(root, "//affiliation|//@affiliationIdentifier") == [name, identifier]


@pytest.mark.parametrize(
    ("relationship", "relation"),
    [
        ("primary_article", ["IsCitedBy"]),
        ("article", ["IsCitedBy"]),
        ("preprint", ["IsCitedBy"]),
        ("dataset", ["IsSupplementedBy"]),
        ("software", ["IsDerivedFrom"]),
        ("supplemental_information", ["IsSourceOf"]),
        ("data_management_plan", ["IsDocumentedBy"]),
        ("IsSupplementTo", ["IsSupplementTo"]),
        ("undefined", []),
    ],
)
def test_relations(relationship, relation):
    work = {"relationship": relationship, "identifierType": "DOI", "identifier": "doi:10.1234/a"}
    result = convert(dryad(relatedWorks=[work]))
    assert texts(result.root, "//@relationType") == relation
    assert bool(codes(result.findings)) == (not relation)


def test_a_bad_orcid_is_named_by_its_place_in_the_source():
    authors = [*author(order=2, orcid="0000-0002-1825-0098"), *author(order=1)]
    result = convert(dryad(authors=authors))
    assert [(f.code, f.field) for f in result.findings] == [("bad-checksum", "authors[0].orcid")]
    assert result.fields["authors[].orcid"] == "rejected"
    assert len(result.root.xpath("//creator")) == 2, "namesakes stay two people"


def test_an_unknown_field_is_named_with_the_nearest_but_its_value_is_not_shown():
    result = convert(dryad(keywrods=["secret"]))
    (finding,) = result.findings
    assert result.fields["keywrods"] == "unknown"
    assert "'keywords'" in finding.message
    assert "secret" not in finding.message + result.text


@needs_shared
def test_every_real_dataset_converts_with_nothing_unknown_and_nothing_private():
    records = list(crosswalk.load_all(SAMPLES / "api"))
    assert len(records) == 32
    for record in records:
        result = record.to_datacite()
        official_datacite().assertValid(etree.fromstring(result.text.encode()))
        assert codes(result.findings) == []
        assert "unknown" not in result.fields.values()
        assert not re.search(r"\w@\w+\.\w|/share/|MADE-UP-TOKEN", result.text)


def _pairs():
    registered = json.loads(
        (SAMPLES / "datacite/2025-04_registered_for_search_page2.json").read_bytes()
    )
    theirs = {entry["id"]: entry["attributes"] for entry in registered["data"]}
    for record in crosswalk.load_all(SAMPLES / "api/2025-04_search_page2.json"):
        yield json.loads(record.to_datacite(format="json").text), theirs[record.doi.lower()]


def _letters(text):
    # Dryad wraps lines and deletes tags. We keep paragraphs apart, mark list items, keep a link's
    # address, and write <sup>2</sup> as ², whose NFKC form is 2.
    text = re.sub(r" \((?:https?|ftp)://\S+\)|^- ", "", text, flags=re.MULTILINE)
    return "".join(unicodedata.normalize("NFKC", html.unescape(text)).split()).replace(
        "\u2212", "-"
    )


@needs_shared
def test_our_records_agree_with_those_that_dryad_registered():
    def view(record):
        def each(name, *keys):
            return [tuple(entry.get(key) or None for key in keys) for entry in record.get(name, [])]

        return {
            "title": each("titles", "title"),
            # Dryad's API and its DataCite record capitalise particles differently: de la, De La.
            "creators": [name.lower() for (name,) in each("creators", "name")],
            "orcids": [
                [identifier["nameIdentifier"] for identifier in identifiers or []]
                for (identifiers,) in each("creators", "nameIdentifiers")
            ],
            # We write Crossref Funder IDs with today's resolver, and trim the award numbers.
            "funders": sorted(
                (name, (identifier or "").replace("http://dx.", "https://"), (award or "").strip())
                for name, identifier, award in each(
                    "fundingReferences", "funderName", "funderIdentifier", "awardNumber"
                )
            ),
            # DataCite lower-cases DOIs.
            "relations": sorted(
                (relation, identifier.lower())
                for relation, identifier in each(
                    "relatedIdentifiers", "relationType", "relatedIdentifier"
                )
            ),
            # DataCite adds fields of science of its own, under the OECD's scheme.
            "keywords": {
                subject.strip()
                for subject, scheme in each("subjects", "subject", "subjectScheme")
                if scheme != "Fields of Science and Technology (FOS)"
            },
            "abstract": [
                _letters(text)
                for text, kind in each("descriptions", "description", "descriptionType")
                if kind == "Abstract"
            ],
        }

    pairs = list(_pairs())
    assert len(pairs) == 13
    for ours, theirs in pairs:
        assert view(ours) == view(theirs), ours["doi"]


def test_a_name_that_looks_like_a_placeholder_is_not_lost_quietly():
    assert codes(convert(dryad(authors=author(lastName="NA"))).findings) == ["placeholder-name"]
    assert convert(dryad(authors=author(lastName="Na"))).findings == ()
