"""A compiled XSD."""

from pathlib import Path
from typing import Literal

from lxml import etree

from crosswalk.findings import Finding, InputError
from crosswalk.readers.xml import parse
from crosswalk.schemas import codes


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

    def check(self, xml: bytes) -> list[Finding]:
        """Every way in which the document breaks the schema; empty if it is valid."""
        try:
            root = parse(xml)
        except InputError as error:
            return list(error.findings)
        if self._compiled.validate(root):
            return []
        own = etree.XMLSchema(etree.fromstring(self._source))
        own.validate(root)
        return [codes.SCHEMA_VIOLATION.finding("", e.message, line=e.line) for e in own.error_log]
