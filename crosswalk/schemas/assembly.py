"""Joins the files of a schema into one document that compiles offline."""

from collections.abc import Sequence
from pathlib import Path

from lxml import etree

from crosswalk.schemas.catalog import XS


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
