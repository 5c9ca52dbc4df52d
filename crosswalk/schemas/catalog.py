"""The files of each official schema: which they are, how a true copy is known, and joining them."""

from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

import tomli
from lxml import etree

from crosswalk import codes
from crosswalk.findings import SchemaError
from crosswalk.resources import XSD

XS = "{http://www.w3.org/2001/XMLSchema}"
#: The largest official file has 260 kB.
FILE_BYTES = 2_000_000


class File(NamedTuple):
    """One official file. Its `path` is relative to a folder of schemas."""

    path: str
    url: str
    digest: str

    def verified(self, data: bytes, place: object) -> etree._Element:
        """The declarations in `data`, read from `place`, if they are the official ones."""
        try:
            root = declarations(data) if len(data) <= FILE_BYTES else None
            if root is not None and digest(root) == self.digest:
                return root
        except etree.LxmlError:
            pass
        what = f"{place} is not the official {self.path}: its digest differs."
        raise SchemaError(codes.SCHEMA_ALTERED.finding("", what))


class OfficialSchema(NamedTuple):
    """An official schema. The main file is first, and no file needs one that is before it."""

    name: str
    files: tuple[File, ...]
    #: The dependency that carries the schema, and its file there, as `package/file`.
    packaged: str | None


def entry(name: str) -> OfficialSchema:
    if name not in (known := entries()):
        what = f"There is no schema called {name!r}."
        remedy = f"Choose from {', '.join(known)}."
        raise SchemaError(codes.UNKNOWN_SCHEMA.finding("", what, remedy=remedy))
    return known[name]


@cache
def entries() -> dict[str, OfficialSchema]:
    catalog = tomli.loads((XSD / "catalog.toml").read_text("utf-8"))

    def files(folder: str, url: str, lines: str) -> Iterator[File]:
        for name, digest, *own_url in map(str.split, lines.splitlines()):
            yield File(f"{folder}/{name}", own_url[0] if own_url else url + name, digest)

    return {
        name: OfficialSchema(
            name, tuple(files(it["folder"], it["url"], it["files"])), it.get("packaged")
        )
        for name, it in catalog.items()
    }


def declarations(data: bytes) -> etree._Element:
    """An XSD without what copies differ in: comments, annotations, layout and import locations."""
    parser = etree.XMLParser(
        remove_comments=True, remove_pis=True, remove_blank_text=True, resolve_entities=False
    )
    root = etree.fromstring(data, parser)
    etree.strip_elements(root, f"{XS}annotation")
    for blank in root.xpath("//text()[not(normalize-space())]"):  # type: ignore[union-attr]
        setattr(blank.getparent(), "tail" if blank.is_tail else "text", None)  # type: ignore[union-attr]
    for element in root.iterchildren(f"{XS}import"):
        element.attrib.pop("schemaLocation", "")
    return root


def digest(root: etree._Element) -> str:
    from hashlib import sha256

    return sha256(etree.tostring(root, method="c14n")).hexdigest()


def assemble(main: etree._Element, parts: Sequence[tuple[Path, etree._Element]]) -> bytes:
    """`main` with the parts of its own namespace written into it, and the others imported.

    A namespace is imported only once, so importing them all here, the last part first, means
    that no address inside a part is ever followed. An lxml resolver would do the same, but is
    switched off for every thread whenever one thread finishes parsing.
    """
    etree.strip_elements(main, f"{XS}include", f"{XS}import")
    for path, part in parts:
        namespace = part.get("targetNamespace", "")
        if namespace == main.get("targetNamespace"):
            main.extend(part)
        else:
            location = {"namespace": namespace, "schemaLocation": path.absolute().as_uri()}
            main.insert(0, main.makeelement(f"{XS}import", location))
    return etree.tostring(main)
