"""Where a DataCite property ends up, read from the same rows that the writer runs."""

from typing import Any

from crosswalk.model.shapes import RECORD, Shape
from crosswalk.writers.ome.table import LEADER, NOWHERE, PLACEHOLDER, Row, Segment, load, segments


def places(datacite_path: str) -> list[str]:
    """Where the values that a source's table sends to this DataCite property end up."""
    asked = segments(datacite_path)
    kinds = {segment.kind_key: segment.kind for segment in asked if segment.kind_key}
    spellings = [asked]
    if asked and asked[0].name in ("creators", "contributors"):
        first = asked[0]
        if first.name == "creators":
            first = first._replace(kind_key="contributorType", kind="Creator")
        spellings += [(first._replace(name=name), *asked[1:]) for name in ("people", "others")]
    found = [
        PLACEHOLDER.sub(lambda match: kinds.get(match[1], match[0]), row.ome)
        for path in spellings
        for row in load().rows
        if row.ome not in NOWHERE and _concerns(row, path)
    ]
    return list(dict.fromkeys(found))


def _concerns(row: Row, asked: tuple[Segment, ...]) -> bool:
    if not asked:
        return False
    # Text that is sent to an entry goes to its first property, and a name is divided.
    names = [segment.name for segment in asked]
    shape: Any = RECORD
    for name in ["contributors", *names[1:]] if names[0] in ("people", "others") else names:
        shape = shape.properties.get(name) if isinstance(shape, Shape) else None
        shape = getattr(shape, "of", shape)
    if isinstance(shape, Shape):
        names.append(shape.main)
    *parents, leaf = names
    *row_parents, row_leaf = [segment.name for segment in row.path]
    first, wanted = row.path[0], asked[0]
    if row.ome == LEADER:
        chosen = wanted.kind == first.kind or (leaf == first.kind_key and not wanted.kind_key)
        return parents == [first.name] and chosen and leaf in ("name", first.kind_key)
    if row_parents != parents or (first.kind_key and wanted.kind_key and first != wanted):
        return False
    if first.name == "contributors" and first != wanted:
        return False  # A row about one role says nothing about contributors at large.
    divided = leaf == "name" and row_leaf in ("givenName", "familyName")
    return leaf in (row_leaf, first.kind_key) or divided or f"{{{leaf}}}" in row.ome
