"""Where the table sends a DataCite property, for `crosswalk explain`."""

from crosswalk.model.shapes import Shape
from crosswalk.writers.dublin_core.matching import UNWRITTEN
from crosswalk.writers.dublin_core.table import Group, Step, groups, steps

#: The ends of a range are one date by the time that a writer sees them.
_JOINED_INTO = {"start": "date", "end": "date"}


def places(datacite_path: str) -> list[str]:
    """The terms that a DataCite property ends up in. `a/b` is property b of the node at a."""
    try:
        parts = steps(datacite_path)
    except ValueError:
        return []
    names = tuple(part.name for part in parts)
    if ".".join(names).startswith(UNWRITTEN):
        return []
    found = [
        place
        for group in groups()
        if names[: len(group.names)] == group.names
        for place in _places_in(group, parts[len(group.names) - 1], names[len(group.names) :])
    ]
    return list(dict.fromkeys(found))


def _places_in(group: Group, entry: Step, rest: tuple[str, ...]) -> list[str]:
    case = entry.conditions.get(group.selector)
    plan = group.plan(case) if case else group.default
    if not rest:
        shape = entry.holds
        keys = set(shape.required or shape.properties) if isinstance(shape, Shape) else {""}
        return [row.term for row in plan.rows if not keys.isdisjoint((row.key, *row.kind.holds))]
    key, rows = _JOINED_INTO.get(rest[0], rest[0]), plan.rows
    if key == group.selector and not case:
        chosen = [row for other in group.cases.values() for row in other.rows if row not in rows]
        keys = {row.key for row in chosen}
        return [row.term for row in (*rows, *chosen) if row.key in keys]
    return [
        _within(row.term, row.kind.holds.get(key, ""))
        for row in rows
        if key == row.key or key in row.kind.holds
    ]


def _within(term: str, detail: str) -> str:
    if detail.startswith("prov:"):  # stated of the record, not of the node
        return detail
    return f"{term}/{detail}" if detail else term
