"""How many of a registered DataCite record's values come out of the same dataset's other file.

`python -m benchmarks.recovery` reads the real pairs in `../shared`, or in
`CROSSWALK_SAMPLES`. Every record is read here by one function that is neither converter's.
"""

import json
import re
import subprocess
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click
from lxml import etree

import crosswalk
from benchmarks import samples
from benchmarks.in_memory import COMMONMETA

PEER = Path(__file__).with_name("commonmeta_peer.py")

#: Each file, the registered record beside it, and the peer's name for the format if it reads it.
PAIRS = [
    ("schema-org", "dataverse_nj7xso.jsonld", "dataverse_nj7xso.json", "schema_org"),
    ("schema-org", "pangaea_902845.jsonld", "pangaea_902845.xml", "schema_org"),
    ("schema-org", "zenodo_1196821.jsonld", "zenodo_1196821.json", "schema_org"),
    ("schema-org", "zenodo_8347772_software.jsonld", "zenodo_8347772_software.json", "schema_org"),
    ("cff", "fuji.cff", "fuji_zenodo_8347772.json", "cff"),
    *(("dataverse", f"{name}.json", f"{name}.xml", "") for name in ("cars", "draft", "max")),
]

#: The kind of value that each of DataCite's names holds, in XML or JSON. Types and schemes say
#: nothing by themselves, and are not counted.
_KINDS = {
    "doi": ("doi", "identifier"),
    "title": ("title",),
    "name": ("creatorName", "contributorName", "creators.name", "contributors.name"),
    "name identifier": ("nameIdentifier",),
    "affiliation": ("affiliation", "affiliation.name"),
    "publisher": ("publisher", "publisher.name"),
    "year": ("publicationYear",),
    "subject": ("subject",),
    "date": ("date",),
    "language": ("language",),
    "version": ("version",),
    "licence": ("rightsUri", "rightsURI"),
    "description": ("description",),
    "related": ("relatedIdentifier",),
    "funder": ("funderName",),
    "award": ("awardNumber",),
    "place": ("geoLocationPlace",),
    "format": ("format", "formats"),
}
_KIND_OF = {name: kind for kind, names in _KINDS.items() for name in names}
_NO_VALUE = "Stand-in"
_COMPARED = 60

Values = set[tuple[str, str]]


def values(document: bytes) -> Values:
    if document.lstrip().startswith(b"<"):
        leaves = _xml_leaves(etree.fromstring(document))
    else:
        record = json.loads(document)
        leaves = _json_leaves(record["data"]["attributes"] if "data" in record else record, "", "")
    found = ((_KIND_OF.get(name), _plain(text)) for name, text in leaves)
    return {(kind, text) for kind, text in found if kind and text}


def _xml_leaves(root: etree._Element) -> Iterator[tuple[str, str]]:
    for element in root.iter("{*}*"):
        if (element.text or "").strip():
            yield etree.QName(element).localname, "".join(map(str, element.itertext()))
        yield from ((str(name), str(text)) for name, text in element.attrib.items())


def _json_leaves(value: Any, above: str, key: str) -> Iterator[tuple[str, str]]:
    if isinstance(value, list):
        for entry in value:
            yield from _json_leaves(entry, above, key)
    elif isinstance(value, dict):
        for name, inner in value.items() if key not in ("container", "identifiers") else ():
            yield from _json_leaves(inner, key, name)
    elif value is not None:
        yield f"{above}.{key}" if key == "name" else key, str(value)


def _plain(text: str) -> str:
    """Without markup, case, punctuation, a resolver's address or a licence's `legalcode`."""
    text = re.sub(r"<[^>]*>|https?://((dx\.)?doi\.org/|orcid\.org/)?|legalcode", "", text.lower())
    return re.sub(r"[\W_]", "", text)[:_COMPARED]


def _ours(file: Path) -> Values:
    # What a file lacks is filled with a value that cannot match, so that there is a record.
    lacking = {"publisher": _NO_VALUE, "publicationYear": "1000"}
    return values(bytes(crosswalk.load(file, fill=lacking).to_datacite(format="json")))


def _theirs(python: str, form: str, file: Path) -> Values | None:
    done = subprocess.run([python, "-I", PEER, "read", form, file], capture_output=True)
    return None if done.returncode else values(done.stdout)


@click.command()
@click.option(
    "--commonmeta",
    envvar=COMMONMETA,
    required=True,
    help="A Python that has commonmeta-py installed.",
)
def main(commonmeta: str) -> None:
    sources = samples.FOLDER / "sources"
    print(f"{'':44}{'registered':>11}{'crosswalk':>11}{'commonmeta':>12}")
    totals: dict[str, Counter[str]] = {}
    for source, name, registered, form in PAIRS:
        file = sources / source / "samples" / name
        wanted = values((file.parent / "datacite" / registered).read_bytes())
        ours, theirs = _ours(file), _theirs(commonmeta, form, file) if form else None
        counts = Counter(all=len(wanted), ours=len(wanted & ours))
        counts["theirs"] = len(wanted & (theirs or set()))
        shown = str(counts["theirs"]) if theirs else "fails" if form else "no reader"
        print(f"{source + '/' + name:44}{counts['all']:>11}{counts['ours']:>11}{shown:>12}")
        for group in ("All pairs", "Those that both convert")[: 1 + bool(theirs)]:
            totals.setdefault(group, Counter()).update(counts)
    for group, counts in totals.items():
        print(f"{group:44}{counts['all']:>11}{counts['ours']:>11}{counts['theirs']:>12}")


if __name__ == "__main__":
    main()
