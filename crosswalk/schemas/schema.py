"""A compiled XSD."""

import threading
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from lxml import etree

from crosswalk.findings import Finding

if TYPE_CHECKING:
    from crosswalk.schemas.explaining import Explainer

#: A longer document could hold so many faults that they have to be counted first.
_QUICK_BYTES = 250_000


class _PerThread(threading.local):
    def __init__(self) -> None:
        # Indentation is half of the nodes, and the schema has nothing to say about it.
        self.parser = etree.XMLParser(
            resolve_entities=False, load_dtd=False, no_network=True, remove_blank_text=True
        )


_thread = _PerThread()


class Schema:
    """A compiled XSD, which any number of threads may use at once."""

    def __init__(self, name: str, source: bytes, path: Path | None = None) -> None:
        self.name = name
        #: The official main file; a built-in schema has none.
        self.path = path
        self.origin: Literal["official", "built-in"] = "official" if path else "built-in"
        self.label = f"{name} ({self.origin})"
        self._source = source
        self._compiled = etree.XMLSchema(etree.fromstring(source))
        self._explainer: Explainer | None = None

    def __repr__(self) -> str:
        return f"<Schema {self.label}>"

    def check(self, xml: bytes) -> list[Finding]:
        """Every way in which the document breaks the schema; empty if it is valid."""
        if len(xml) <= _QUICK_BYTES and self._is_valid(xml):
            return []
        if self._explainer is None:
            from crosswalk.schemas.explaining import Explainer

            self._explainer = Explainer(self._source)
        return self._explainer.findings(xml)

    def _is_valid(self, xml: bytes) -> bool:
        # Validating while parsing, with no tree, is a sixth faster. But it passes a document
        # with an undeclared prefix or a repeated xml:id.
        try:
            tree = etree.fromstring(xml, _thread.parser).getroottree()
            return tree.docinfo.internalDTD is None and self._compiled(tree)
        except etree.LxmlError:
            return False
