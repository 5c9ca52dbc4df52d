"""A compiled XSD."""

import threading
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from lxml import etree

from crosswalk.findings import Finding

if TYPE_CHECKING:
    from crosswalk.schemas.explaining import Explainer


class _NoTree:
    """A parser target that takes no events, so that libxml2 validates without calling Python."""

    def doctype(self, *_: object) -> None:
        raise etree.ParserError("DTDs are never read")

    def close(self) -> None:
        pass


def streaming_parser(compiled: etree.XMLSchema, *, huge_tree: bool = False) -> Any:
    """A parser that builds nothing. It does not raise for an invalid document: it only logs."""
    target: Any = _NoTree()
    return etree.XMLParser(
        schema=compiled, target=target, resolve_entities=False, huge_tree=huge_tree
    )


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
        self._thread = threading.local()
        self._explainer: Explainer | None = None

    def __repr__(self) -> str:
        return f"<Schema {self.label}>"

    def check(self, xml: bytes) -> list[Finding]:
        """Every way in which the document breaks the schema; empty if it is valid."""
        if self._is_plainly_valid(xml):
            return []
        if self._explainer is None:
            from crosswalk.schemas.explaining import Explainer

            self._explainer = Explainer(self._source, self._compiled)
        return self._explainer.findings(xml)

    def _is_plainly_valid(self, xml: bytes) -> bool:
        # Only a tree shows a repeated xml:id, or CDATA between elements. A zero byte means
        # UTF-16, in which the search is blind.
        if b"xml:id" in xml or b"<![" in xml or b"\0" in xml[:4]:
            return False
        try:
            parser = self._thread.parser
        except AttributeError:
            parser = self._thread.parser = streaming_parser(self._compiled)
        try:
            etree.fromstring(xml, parser)
        except etree.LxmlError:
            return False
        return not parser.error_log
