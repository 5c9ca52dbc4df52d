"""A marker is in a document exactly when its field's fate says so, or a finding names it."""

import csv
import io
import json
import random
import re
from base64 import b64decode
from functools import cache
from itertools import islice

import pytest
import yaml
from lxml import etree
from python_calamine import CalamineWorkbook

from crosswalk.mapping import fates
from crosswalk.writers.datacite import xml
from tests.audit import linked
from tests.audit.audit import audit
from tests.audit.markers import Marking, Table, names_of, squeezed
from tests.builders import workbook
from tests.sources.dataverse_files import flattened
from tests.support import FIXTURES, ROOT, SHARED, needs_shared

SHIPPED = sorted(path.parent.name for path in ROOT.glob("mappings/*/mapping.toml"))
#: The list that a table's rows are in, by the file's name.
SHEETS = {
    "contributors": "Contributors",
    "volume1_session_export": "export",
    "table": None,
    "dspace": None,
}
#: The root element of each source that is only read as XML.
ROOTS = {"ddi": "codeBook", "dublin-core": "dc"}
both_ways = pytest.mark.parametrize("well_formed", [True, False], ids=["well-formed", "words"])


@cache
def shipped(name):
    return Table(ROOT / "mappings" / name)


def in_data(data, table, source, well_formed):
    if source in ROOTS:
        return in_xml(etree.tostring(as_element(ROOTS[source], data)), well_formed, source)
    marking = Marking(table, well_formed=well_formed)
    marked = marking.data(data)
    forms = [marked, linked.as_graph(marked)] if source == "schema-org" else [marked]
    return [f for form in forms for f in audit(form, marking.markers, table, source=source)]


def in_xml(content, well_formed, name="datacite"):
    marking = Marking(shipped(name), well_formed=well_formed)
    marked = etree.tostring(marking.xml(etree.fromstring(content)))
    return audit(marked, marking.markers, shipped(name), source=name)


def _steps(column):
    return re.split(r"\.(?=\S)", re.sub(r"\[.*\]", "", column))


def as_element(name, value):
    element = etree.Element(name)
    for key, held in value.items() if isinstance(value, dict) else [("#text", value)]:
        for each in held if isinstance(held, list) else [held]:
            if key == "#text":
                element.text = each
            elif isinstance(held, str):
                element.set(key, each)
            else:
                element.append(as_element(key, each))
    return element


def in_csv(file, name, well_formed):
    marking = Marking(shipped(name), well_formed=well_formed)
    header, *rows = csv.reader(io.StringIO(file.read_text("utf-8-sig")))
    sheet = SHEETS.get(file.stem, file.stem)
    above = ((sheet, None),) if sheet else ()
    rows = [
        [
            marking.value(cell, (*above, *((name, None) for name in _steps(column))))
            for column, cell in zip(header, row, strict=False)
        ]
        for row in rows
    ]
    csv.writer(text := io.StringIO()).writerows([header, *rows])
    return audit(text.getvalue().encode(), marking.markers, shipped(name), source=name)


def records_in(data):
    """The records inside the envelopes of the archives' APIs."""
    if isinstance(data, list):
        return [record for entry in data for record in records_in(entry)]
    for key in ("retjson", "data", "attributes", "_embedded", "stash:datasets", "stash:versions"):
        if key in data:
            return records_in(data[key])
    if data.keys() & {"datasetVersion", "latestVersion"}:
        return [flattened(data)]
    by_id = all(isinstance(entry, dict) and "Dataset" in entry for entry in data.values())
    return list(data.values()) if by_id else [data]


def in_file(file, name, well_formed):
    if file.suffix == ".xml":
        root = etree.parse(file).getroot()
        payloads = root.iter("{*}codeBook", "{*}dc") if name != "datacite" else ()
        records = [etree.tostring(each) for each in islice(payloads, 3)] or [file.read_bytes()]
        return [fault for record in records for fault in in_xml(record, well_formed, name)]
    if file.suffix == ".csv":
        return in_csv(file, name, well_formed)
    if file.suffix == ".cff":
        data = yaml.load(file.read_bytes(), yaml.BaseLoader)
        marking = Marking(shipped(name), well_formed=well_formed)
        marked = yaml.safe_dump(marking.data(data), sort_keys=False).encode()
        return audit(marked, marking.markers, shipped(name), source=name)
    if name == "schema-org":
        return in_data(
            linked.nested(json.loads(file.read_bytes())), shipped(name), name, well_formed
        )
    faults = []
    for record in records_in(json.loads(file.read_bytes())):
        if original := record.pop("xml", None):
            faults += in_xml(b64decode(original), well_formed)
        faults += in_data(record, shipped(name), name, well_formed)
    return faults


@both_ways
@pytest.mark.parametrize("name", SHIPPED)
def test_the_fixtures(name, well_formed):
    files = sorted((FIXTURES / name).iterdir())
    assert files
    assert [fault for file in files for fault in in_file(file, name, well_formed)] == []


@needs_shared
@both_ways
@pytest.mark.parametrize(
    ("name", "pattern"),
    [
        ("datacite", "targets/samples/json/*"),
        ("datacite", "targets/samples/xml/*"),
        ("datacite", "targets/samples/official-4.7/*.xml"),
        ("datacite", "sources/*/samples/datacite/*.[xj]*"),
        ("dryad", "sources/dryad/samples/api/*"),
        ("bids", "sources/bids/samples/*.json"),
        ("cff", "sources/cff/samples/[d-z]*.cff"),
        ("cff", "sources/cff/samples/c[fo]*.cff"),
        ("bil", "sources/bil/samples/api_re*"),
        ("dataverse", "sources/dataverse/samples/*.json"),
        ("ddi", "sources/ddi/samples/*.xml"),
        ("ddi", "sources/icpsr/samples/exports/*ddi*"),
        ("dublin-core", "sources/dublin-core/samples/[dist]*.xml"),
        ("dublin-core", "sources/dublin-core/samples/*oai_dc.xml"),
        ("dublin-core", "sources/icpsr/samples/exports/*dcterms*"),
        ("databrary", "sources/databrary/samples/volume1_*"),
        ("schema-org", "sources/schema-org/samples/*.json*"),
    ],
)
def test_the_real_samples(name, pattern, well_formed):
    files = sorted(SHARED.glob(pattern))
    assert files
    faults = {fault: file.name for file in files for fault in in_file(file, name, well_formed)}
    assert faults == {}


@needs_shared
@both_ways
@pytest.mark.parametrize("pattern", ["Ed*", "Evan*", "TestDev*", "*Test17*"])
def test_the_real_workbooks(tmp_path, pattern, well_formed):
    [file] = (SHARED / "sources/bil/samples").glob(pattern)
    marking, book, sheets = (
        Marking(shipped("bil"), well_formed=well_formed),
        CalamineWorkbook.from_path(file),
        {},
    )
    for name in set(book.sheet_names) - {"README", "dropdown"}:
        grid = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        if len(grid) < 7:
            continue
        header = grid[2 if name == "Contributors" else 3]
        sheets[name] = (
            grid[:6]
            + [  # BIL's portal reads from the seventh row on
                [
                    marking.value(cell, ((name, None), (column, None)))
                    for column, cell in zip(header, row, strict=True)
                ]
                for row in grid[6:]
            ]
        )
    assert audit(workbook(tmp_path / "marked.xlsx", sheets), marking.markers, shipped("bil")) == []


def example(row, table, chance):
    """A value of the kind that a row seems to want."""
    name, wanted = squeezed(names_of(row)[0]), f"{row['field']} {row['via']} {row['datacite']}"
    if table.asked.get(name) and chance.random() < 0.7:
        return chance.choice(table.asked[name])
    if vocabulary := re.search(r"(?:lookup|prefer)\(([^)]+)", row["via"]):
        return chance.choice([t["value"] for t in table.terms if t["vocabulary"] == vocabulary[1]])
    last = re.split(r"\.(?![^\[]*\])", row["datacite"])[-1]
    lists = table.lists | {"relatedItemType": ["Book"], "relatedItemIdentifierType": ["ISBN"]}
    kinds = {
        "lang(uage)?$": "en",
        "Scheme$|Type$": "Local",
        "(?i)orcid": "0000-0000-1111-2228",
        "ROR|_ror|\\.ror": "https://ror.org/0abcdef23",
        "itude": "10.5",
        "(?i)\\bdoi$": "10.1234/x",
        "Uri$| url$|\\.relatedIdentifier$": "https://example.org",
        "(date|start|end|Year)$": "2020",
        "order|number ": "7",
    }
    like = (value for sign, value in kinds.items() if re.search(sign, wanted))
    return chance.choice(lists[last]) if last in lists else next(like, "text")


def source_for(table, chance, above="", skipped=("#text",)):
    """An object with most of the fields that a table has rows for, and two entries in each list."""
    children = {}
    for row in table.rows:
        if row["field"].startswith(above) and "\\" not in row["field"]:
            children.setdefault(re.split(r"\.(?=\S)", row["field"][len(above) :])[0], []).append(
                row
            )
    source = {}
    for segment, rows in children.items():
        own = [row for row in rows if row["field"] == above + segment]

        def one(segment=segment, rows=rows, own=own):
            if len(rows) > len(own):
                return source_for(table, chance, f"{above}{segment}.", skipped)
            return example(chance.choice(own), table, chance)

        name = chance.choice(names_of(own[0])) if own else segment.removesuffix("[]")
        if chance.random() < 0.8 and name not in ("xml", "message", "authority", *skipped):
            source[name.replace("*", "x")] = [one(), one()] if segment.endswith("[]") else one()
    return source


@both_ways
@pytest.mark.parametrize("name", SHIPPED)
def test_every_row_of_a_shipped_mapping(name, well_formed):
    table, faults = shipped(name), {}
    for seed in range(3 if name in ("ddi", "schema-org") else 20):  # their tables are large
        source = source_for(table, random.Random(seed), skipped=() if name in ROOTS else ["#text"])
        faults |= dict.fromkeys(in_data(source, table, name, well_formed), seed)
    assert faults == {}


OWN_TARGETS = [
    *("titles[].title", "titles[titleType=Subtitle].title", "publisher.name", "version", "key"),
    *("subjects[]", "subjects[s].subject", "subjects[s].subjectScheme", "subjects[s].valueUri"),
    *("sizes[]", "formats[]", "types.resourceType", "rightsList[].rights", "creators[].name"),
    *("creators[*].affiliation[]", "fundingReferences[f].funderName", "geoLocations[]"),
    *("fundingReferences[f].awardNumber", "fundingReferences[f].awardTitle", "publicationYear"),
    *("dates[d,dateType=Valid].start", "dates[d].end", "dates[d].dateInformation"),
    *("descriptions[descriptionType=Methods].description", "none", "private", ""),
    "url",
    "relatedIdentifiers[relationType=Cites].relatedIdentifier",
    "relatedItems[relatedItemType=Book,relationType=Cites].titles[].title",
]
ENTRIES = {
    "creators[]": (".name", ".givenName", ".familyName", ".affiliation[]", ".nameIdentifiers[]"),
    "contributors[contributorType=Editor]": (
        ".name",
        ".affiliation[a].name",
        ".affiliation[a].affiliationIdentifier",
    ),
    "fundingReferences[]": (".funderName", ".awardNumber", ".awardUri", ".funderIdentifier"),
    "subjects[]": (".subject", ".subjectScheme", ".classificationCode"),
    "publisher": (".name", ".publisherIdentifier"),
}


def generated_rows(chance):
    def others(place, annotation):
        return chance.choice(["", "", "", "none", place]), chance.choice(
            ["", "", "", "none", annotation]
        )

    yield "kind", "", "", "none", "", ""
    for number, target in enumerate(chance.sample(OWN_TARGETS, 9)):
        via = chance.choice(["", "", "html", "distinct", "join(; )"])
        via = "" if "date" in target.lower() or "*" in target else via
        cells = ("", "") if target == "private" else others("audience", "Dataset[Other]")
        when = chance.choice(["", "", "kind=a", "kind!=a"])
        yield f"field{number}" + chance.choice(["", "[]"]), when, via, target, *cells
    for number, target in enumerate(chance.sample(list(ENTRIES), 2)):
        when = chance.choice(["", "role=b"])
        yield f"list{number}[]", when, "", target, *others("", "")
        yield f"list{number}[].role", "", "", "none", "", ""
        for inner in ENTRIES[target]:
            yield f"list{number}[].{squeezed(inner)}", "", "", inner, *others("", "")


@both_ways
def test_generated_tables(tmp_path, well_formed):
    faults = {}
    for seed in range(150):
        chance, folder = random.Random(seed), tmp_path / str(seed)
        folder.mkdir()
        (folder / "mapping.toml").write_text("format_version = 1")
        with (folder / "fields.csv").open("w", newline="") as file:
            header = ("field", "when", "via", "datacite", "dublin_core", "ome")
            csv.writer(file).writerows([header, *generated_rows(chance)])
        table = Table(folder)
        faults |= dict.fromkeys(
            in_data(source_for(table, chance), table, folder, well_formed), seed
        )
    assert faults == {}


def dryad_faults():
    return in_file(FIXTURES / "dryad/dataset.json", "dryad", well_formed=True)


def test_a_writer_that_drops_a_value_is_caught(monkeypatch):
    monkeypatch.setitem(xml._PROPERTIES, "subjects", lambda entries, pieces: None)
    assert (
        "DataCite: keywords is mapped, but was not written, and no finding names it"
        in dryad_faults()
    )


def test_a_fate_that_is_not_corrected_for_its_target_is_caught(monkeypatch):
    monkeypatch.setattr(fates, "in_document", lambda *arguments: [])
    assert any(
        fault.startswith("OME: locations.point.latitude is mapped") for fault in dryad_faults()
    )


def test_a_written_value_that_is_called_ignored_is_caught(monkeypatch):
    monkeypatch.setattr(fates, "settle", lambda run, book: run.fates.update(abstract="ignored"))
    assert "Turtle: abstract is ignored, but was written" in dryad_faults()


@pytest.mark.parametrize(
    ("step", "fault"),
    [
        ("of_url", "DataCite JSON: url is ignored, but was written"),
        ("without_url", "Turtle: url is mapped, but was not written, and no finding names it"),
    ],
)
def test_a_wrong_fate_of_the_landing_page_is_caught(monkeypatch, step, fault):
    source = {"url": "https://example.org/17"}
    assert in_data(source, shipped("datacite"), "datacite", well_formed=True) == []
    monkeypatch.setattr(fates, step, lambda *arguments: {})
    assert fault in in_data(source, shipped("datacite"), "datacite", well_formed=True)
