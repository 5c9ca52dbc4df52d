"""What a writer is given, and what it gives back."""

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

from crosswalk.findings import Finding

#: A record, or one entry of it, under DataCite's JSON names. `shapes.py` lists the keys.
Item = dict[str, Any]

#: The targets that follow from the DataCite properties, named as a mapping table's columns.
Follower = Literal["dublin_core", "ome"]


class Extra(NamedTuple):
    """A value that a source's table sends straight to Dublin Core or OME."""

    place: str
    """The table's cell, such as `bibliographicCitation` or `Objective.LensNA`."""
    value: str
    field: str
    """The source field, for findings."""
    position: int = 0
    """The entry of the source's list that it came from, which keeps two instruments apart."""
    owner: Item | None = None
    """The entry being built when it was read, such as the person that an e-mail belongs to."""


class Diverted(NamedTuple):
    """A DataCite value that a source's table keeps from following into Dublin Core or OME."""

    field: str
    top: str
    """The record's property that holds it, such as `rightsList`."""
    key: str
    value: str


class Metadata(NamedTuple):
    """One target's view of a record. Values are clean, checked and never empty."""

    properties: Item
    extras: Sequence[Extra] = ()


class Written(NamedTuple):
    """A validated document, and what the target could not hold."""

    text: str
    findings: Sequence[Finding] = ()
    schema: str | None = None
    """The XSD that it passed, such as `datacite-4.7 (official)`. RDF has none."""
    data: bytes | None = None
    """The text in UTF-8, if the writer has had to encode it."""
