"""An archive's own rules, compiled from the `occurs`, `check` and `layouts` columns."""

import math
from collections.abc import Sequence
from functools import cached_property

from crosswalk import lazy
from crosswalk.findings import Finding, Mistake, quoted
from crosswalk.mapping import checks, conditions, pipelines
from crosswalk.mapping.csv_tables import CHECK, Field, FieldRow
from crosswalk.mapping.field_table import FieldTable
from crosswalk.mapping.layouts import Layout
from crosswalk.mapping.mapping_rule import CellMistake, in_column
from crosswalk.values import markup, numbers
from crosswalk.values.text import advice

_OCCURS = lazy.regex(r"([0-9]{1,9})(?:-([0-9]{1,9}|n))?")


class Requirement:
    """What one row demands of its field."""

    def __init__(
        self, row: FieldRow, field: Field, field_table: FieldTable, layouts: Sequence[str]
    ) -> None:
        assert field.parent
        self.row = row
        # The fields that it names are those that convert: a rule for `*` must not stand for them.
        holder = field if field.children else field.parent
        holder = field_table.by_path.get(holder.path, holder)
        with in_column("occurs"):
            self.least, self.most = _occurrence(row.occurs)
        with in_column("layouts"):
            self.layouts = _layouts(row.layouts, layouts)
        with in_column("check"):
            self.checks = checks.parse(row.check, field_table.vocabularies)
            if field.children and self.checks._replace(advised=False) != checks.Checks():
                raise Mistake(
                    "This field has fields inside it. Move the check to one of their rows."
                )
            if self.checks.among and not holder.find(self.checks.among):
                raise Mistake(f"There is no row for a field {self.checks.among!r} beside it.")
        with in_column("when"):
            tests = conditions.parse(row.when, field_table.placeholders)
            for test in tests:
                test.compare_with([], Reading(test.bind(holder)).clean)
        inner = [test for test in tests if field.children and not test.outwards]
        #: What an entry of the field must be to count.
        self.counting = inner
        #: When the row holds at all.
        self.when = [test for test in tests if test not in inner]
        self.strength = "expected" if self.checks.advised else "required"

    @property
    def condition(self) -> str:
        """The words that a sentence about it ends in, such as ` where role is PI`."""
        return f" where {' and '.join(map(str, self.when))}" if self.when else ""


class Reading:
    """How a field's text is taken apart into values, as the rows that convert it do."""

    def __init__(self, field: Field) -> None:
        calls = [call for row in field.rows for call in _calls(row)]
        self._separators = [mark for name, mark in dict.fromkeys(calls) if name == "split" and mark]
        self._is_whole = ("whole", "") in calls
        self.is_markup = ("html", "") in calls

    def clean(self, value: str) -> str:
        value = " ".join(value.split())
        return numbers.whole(value) if self._is_whole else value

    def values(self, text: str) -> list[str]:
        pieces = [markup.plain_text(text) if self.is_markup else text]
        for separator in self._separators:
            pieces = [part for piece in pieces for part in piece.split(separator)]
        return list(filter(None, map(self.clean, pieces)))


class Requirements:
    """The rules of a mapping. They have a tree of their own, as some are for unlisted fields."""

    def __init__(
        self,
        rows: Sequence[FieldRow],
        stated: Sequence[FieldRow],
        field_table: FieldTable,
        layouts: Sequence[Layout],
    ) -> None:
        self.field_table = field_table
        self.mistakes: list[Finding] = []
        names = [row._replace(occurs="", check="") for row in rows]
        stated = [row._replace(datacite=CHECK) for row in stated]
        self.root = Field.tree([*names, *stated], self.mistakes)
        self.of: dict[Field, list[Requirement]] = {field: [] for field in self.root.walk()}
        self.by_path = {field.path: field for field in self.of}
        ids = [layout.id for layout in layouts if layout.id]
        for field, found in self.of.items():
            for row in (row for row in field.rows if row.occurs or row.check):
                try:
                    found.append(Requirement(row, field, field_table, ids))
                except CellMistake as mistake:
                    self.mistakes.append(row.place.mistake(*mistake.args))
        self.in_layout = [LayoutRules(self, layout) for layout in layouts]

    @cached_property
    def readings(self) -> dict[Field, Reading]:
        return {field: Reading(field) for field in self.of}


class LayoutRules:
    """The rules that hold in one layout."""

    def __init__(self, every: Requirements, layout: Layout) -> None:
        self.every = every
        self._layout = layout

    @cached_property
    def of(self) -> dict[Field, list[Requirement]]:
        """Each field that has rules, or has fields with rules inside it."""
        found: dict[Field, list[Requirement]] = {}
        for field, stated in self.every.of.items() if self._layout.rules else ():
            if own := [r for r in stated if not r.layouts or self._layout.id in r.layouts]:
                found[field] = own
                for parent in field.parents():
                    found.setdefault(parent, [])
        return found

    @cached_property
    def across_records(self) -> set[Field]:
        """The unique fields that a record has once, so that its rivals are other records."""
        root = self.every.root
        rows = {root, *(root.find(s.field) for s in self._layout.sheet if s.rows == "record")}
        return {
            field
            for field, stated in self.of.items()
            if any(requirement.checks.unique for requirement in stated)
            and all(p in rows or not p.path.endswith("[]") for p in field.parents())
        }


def _occurrence(cell: str) -> tuple[int, float]:
    if found := _OCCURS.fullmatch(cell or "0-n"):
        least, most = int(found[1]), math.inf if found[2] == "n" else int(found[2] or found[1])
        if least <= most:
            return least, most
    raise Mistake(f"{quoted(cell)} is no occurrence. Write 1, 0-1, 1-n or 0-n.")


def _layouts(cell: str, known: Sequence[str]) -> list[str]:
    named = list(filter(None, map(str.strip, cell.split(";"))))
    for name in named:
        if name not in known:
            remedy = advice(name, known) if known else "Give one that id in mapping.toml."
            raise Mistake(f"No layout has the id {name!r}. {remedy}")
    return named


def _calls(row: FieldRow) -> list[pipelines.Call]:
    try:
        return pipelines.calls(row.via)
    except Mistake:  # which the table's own compilation reports
        return []
