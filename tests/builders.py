"""Made-up inputs that are built rather than stored: workbooks, trees and variants of fixtures."""

import csv
import json

from lxml import etree
from openpyxl import Workbook

import crosswalk
from tests.support import FIXTURES

ORCID = "0000-0000-1111-2228"
ROR = "https://ror.org/0abcdef23"
OTHER_ROR = "https://ror.org/0zzzzzz02"


def fixture(name):
    return json.loads((FIXTURES / name).read_text("utf-8"))


def rows(name):
    with (FIXTURES / name).open(encoding="utf-8", newline="") as file:
        return list(csv.reader(file))


def dryad(**changes):
    return fixture("dryad/dataset.json") | changes


def datacite(**changes):
    return fixture("datacite/record.json")["data"]["attributes"] | changes


def convert(source, /, *, schema_version="4.7", **options):
    """A result, with its XML parsed and without namespaces as `root`."""
    result = crosswalk.load(source, **options).to_datacite(schema_version=schema_version)
    result.root = bare(result.text.encode())
    return result


def bare(xml):
    root = etree.fromstring(xml)
    for element in root.iter("*"):
        element.tag = etree.QName(element).localname
    return root


def texts(root, path):
    return [node if isinstance(node, str) else node.text for node in root.xpath(path)]


def workbook(path, sheets):
    book = Workbook()
    book.remove(book.active)
    for name, grid in sheets.items():
        sheet = book.create_sheet(name)
        for row in grid:
            sheet.append(row)
    book.save(path)
    return path


def tree(root, files):
    for folder, content in files.items():
        (root / folder).mkdir(parents=True, exist_ok=True)
        (root / folder / "meta.json").write_text(json.dumps(content), "utf-8")
    return root


def _template(header, help_text, examples, data, above=3):
    """A sheet as BIL's template lays it out: introduction, header, help, examples, then data."""
    padding = [["Made-up introduction"], *[[]] * (above - 1)]
    return [*padding, header.split(), [help_text], *examples, *data]


def bil_sheets(*, datasets=2, specimens=2, instruments=1):
    header, *contributors = rows("bil/contributors.csv")
    examples = [["Ropelewski (example)", "Yes"], ["Biomedical Applications (example)", "No"]]
    licence = [
        "Creative Commons Attribution 4.0 International",
        "https://creativecommons.org/licenses/by/4.0/",
        "CC BY 4.0",
    ]
    return {
        "README": [["Made up."]],
        "Contributors": _template(
            " ".join(header), "A name (Last name, First name)", examples, contributors, above=2
        ),
        "Funders": _template(
            "funderName fundingReferenceIdentifier fundingReferenceIdentifierType awardNumber "
            "awardTitle",
            "Give the name of the funder",
            [["Example funder", "", "", "MH114793 (example)"]],
            [["Example Science Fund", f"\xa0{OTHER_ROR}", "ROR", 702265.0, "A made-up atlas"]],
        ),
        "Publication": _template(
            "relatedIdentifier relatedIdentifierType PMCID relationType citation",
            "Give a globally unique identifier",
            [["10.1145/3219104.3229266", "DOI", "", "IsCitedBy"]],
            [["2101.00001", "arcXiv", "PMC1", "IsDocumentedBy", "A made-up protocol."]],
        ),
        "Instrument": _template(
            "MicroscopeType MicroscopeManufacturerAndModel ObjectiveName ObjectiveNA DetectorType",
            "Key word describing it",
            [["Confocal", "RS-G4 (example)"]],
            [
                ["Inverted", f"Examplescope {n}", "Sample 20X", 0.8, "PMT"]
                for n in range(instruments)
            ],
        ),
        "Dataset": _template(
            "BILDirectory title rights rightsURI rightsIdentifier GeneralModality Technique "
            "Abstract",
            "Name the directory in which it is",
            [["/example", "B6 mouse (example)"]],
            [
                [f"/data/s{n}0000", f"Brain {n}", *licence, "connectivity", "fMOST", "Made up."]
                for n in range(datasets)
            ],
        ),
        "Specimen": _template(
            "LocalID Species NCBITaxonomy Age Ageunit Sex SampleLocalID",
            "Give its reference ID",
            [["M180517", "Example mouse"]],
            [
                [f"donor{n}77", f"Species {n}", "NCBI:txid9606", 61, "Years", "Female", f"s{n}0000"]
                for n in range(specimens)
            ],
        ),
    }
