"""Values that no source field gives: a mapping's constants, defaults, and overriding options."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from crosswalk.findings import Finding
from crosswalk.mapping.csv_tables import Field, FieldRow, TableRowPlace
from crosswalk.mapping.engine import Engine
from crosswalk.mapping.field_table import FieldTable
from crosswalk.model.metadata import Item
from crosswalk.model.shapes import RECORD, Many, Shape
from crosswalk.readers.objects import as_plain

#: Everyday names, and the transform and target that each stands for.
_SHORT_NAMES = {
    "title": ("", "titles[].title"),
    "creator": ("name(inverted)", "creators[]"),
    "creators": ("name(inverted)", "creators[]"),
    "publication_year": ("", "publicationYear"),
    "licence": ("licence", "rightsList[]"),
    "license": ("licence", "rightsList[]"),
}


class Assignment(NamedTuple):
    origin: str
    """What a finding calls it, such as `--title`."""
    path: str
    value: Any


class StatedValues(NamedTuple):
    properties: Item
    notes: list[Finding]
    """Findings on values that were kept."""
    faults: list[Finding]
    noted: Sequence[str] = ()
    """The property that each of the notes is about."""

    def notes_on(self, properties: Item) -> list[Finding]:
        """The notes on those of the values that a record has been given."""
        return [
            note
            for note, key in zip(self.notes, self.noted, strict=True)
            if key not in self.properties or _has(properties.get(key), self.properties[key])
        ]


def _has(held: Any, value: Any) -> bool:
    if isinstance(value, list):
        return any(entry in (held or ()) for entry in value)
    return bool(held.items() & value.items() if held and isinstance(value, dict) else held == value)


def assignments(table: dict[str, Any], origin: str, prefix: str = "") -> Iterator[Assignment]:
    """The values of a TOML table, whose keys are paths or nest as DataCite's JSON does."""
    for key, value in table.items():
        path = prefix + key
        for number, entry in enumerate(value if isinstance(value, list) else [value]):
            if not isinstance(entry, dict):
                yield Assignment(f"{origin}, {re.sub(r'.entry_[0-9]+.', '', path)}", path, entry)
            else:
                label = f"[entry_{number}]" if isinstance(value, list) else ""
                yield from assignments(entry, origin, f"{path}{label}.")


def checked_values(values: Iterable[Assignment]) -> StatedValues:
    """Each value goes through a one-row table, and so gets the same checks as a source's."""
    given = {f"v{number}": assignment for number, assignment in enumerate(values)}
    rows = []
    for name, (origin, path, _) in given.items():
        via, target = _SHORT_NAMES.get(path, ("", path))
        # `private` and `none` are no targets here: the dot makes them fail as paths.
        target = target + "." if target in ("", "private", "none") else target
        rows.append(FieldRow(TableRowPlace(origin), name, via=via, datacite=target))
    faults: list[Finding] = []
    field_table = FieldTable(Field.tree(rows, faults), {}, (), faults)
    run = Engine(field_table, of_options=True).run(
        {name: as_plain(assignment.value) for name, assignment in given.items()}
    )
    notes: list[Finding] = []
    noted: list[str] = []
    filled = {rule.row.field: segment.key for rule, segment in field_table.fills.items()}
    for finding in run.findings:
        lost = run.fates.get(finding.field) != "mapped"
        noted += [] if lost else [filled[finding.field]]
        finding = finding._replace(field=given[finding.field].origin)
        (faults if lost else notes).append(finding._replace(severity="error") if lost else finding)
    faults += [
        TableRowPlace(origin).mistake("", "The value is empty. Give one, or leave it out.")
        for name, (origin, _, _) in given.items()
        if name not in run.fates
    ]
    return StatedValues(run.record, notes, faults, noted)


def layered(under: Item, over: Item) -> Item:
    """`over` replaces what is of its kind in `under`: a main title, but no alternative title."""
    merged = under | over
    for key in over.keys() & under.keys():
        form, upper, lower = RECORD.properties[key], over[key], under[key]
        if isinstance(form, Many) and isinstance(form.of, Shape) and (kind := form.of.kind):
            kinds = {entry.get(kind) for entry in upper}
            merged[key] = upper + [entry for entry in lower if entry.get(kind) not in kinds]
        # Another publisher's name must not inherit this one's identifier.
        elif isinstance(form, Shape) and upper.get("name") in (None, lower.get("name")):
            merged[key] = lower | upper
    return merged
