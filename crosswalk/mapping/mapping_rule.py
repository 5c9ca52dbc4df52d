"""One row of `fields.csv`, compiled: when it applies, its transforms and its target."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from copy import copy
from typing import Any, Protocol

from crosswalk.findings import BadValue, Mistake
from crosswalk.mapping import conditions, entry_building, paths, pipelines, targets
from crosswalk.mapping.csv_tables import NONE, PRIVATE, FieldRow
from crosswalk.mapping.run import Run
from crosswalk.mapping.transforms import Step, Vocabularies
from crosswalk.model import name_parts, people
from crosswalk.model.metadata import Item, OtherTarget
from crosswalk.model.shapes import Shape, Text
from crosswalk.values.choices import unlisted

#: The one place that a private value may reach, and only when its user asks for it.
EMAIL = "Experimenter.Email"

_ANY_TEXT = Text(multiline=True)
_NAMING = ("name", "person")


class Words(Protocol):
    """What a mapping says about values, beside its rows."""

    vocabularies: Vocabularies
    placeholders: Collection[str]


class CellMistake(Exception):
    """A mistake, and the column that it is in."""


@contextmanager
def in_column(column: str) -> Iterator[None]:
    try:
        yield
    except Mistake as mistake:
        raise CellMistake(column, str(mistake)) from None


class MappingRule:
    """A row, compiled for the kind of entry that its field's parent fills."""

    def __init__(self, row: FieldRow, inside: Shape, words: Words, *, for_entries: bool) -> None:
        self.row = row
        self.inside = inside
        self.private = row.datacite == PRIVATE
        cells: dict[OtherTarget, str] = {"dublin_core": row.dublin_core, "ome": row.ome}
        #: The other targets' cells that are filled in, which replace what follows from DataCite.
        self.other_cells = {target: cell for target, cell in cells.items() if cell}
        with in_column("when"):
            self.when = conditions.parse(row.when, words.placeholders)
        with in_column("datacite"):
            placed = row.datacite not in ("", NONE, PRIVATE)
            self.target = targets.parse(row.datacite, inside) if placed else None
            if self.has_numbered_entry and (for_entries or paths.NUMBER not in row.name):
                raise Mistake("[{n}] is for a column with {n} in its name, as in author{n}_name.")
        #: Whether it fills a labelled entry together with rows for that entry's other properties.
        self.together = False
        self.relative = bool(self.target and self.target.relative)
        with in_column("via"):
            self.calls = pipelines.calls(row.via)
            names = [call.name for call in self.calls]
            steps = [pipelines.build(call, words.vocabularies) for call in self.calls]
            self.distinct = "distinct" in (names if for_entries else names[-1:])
            self.summarises = (
                any(step.summarises for step in steps)
                or names[:2] == ["year", "span"]
                # A short value can be guessed from its digest, so that is never published.
                or ("digest" in names and row.datacite == "key" and not self.other_cells)
            )
            #: Whether its value ought to agree with one that another row gave the same target.
            self.must_agree = "single" in names
            self.filters = any(step.filters for step in steps)
            #: The steps that arrange a field's entries before they are read.
            self.arrange = [step for step in steps if step.takes == "entries"]
            kept = len(steps) - self.distinct
            self.naming = self._naming(names, kept, for_entries=for_entries)
            self._name_form = next((c.argument for c in self.calls if c.name == self.naming), "")
            if for_entries:
                self._compile_for_entries(names, steps)
            else:
                kept -= bool(self.naming)
                self._compile_for_values(names[:kept], steps[:kept], words)

    def _naming(self, names: Sequence[str], kept: int, *, for_entries: bool) -> str:
        """`name` or `person`, if it must wait for the rest of the entry, such as an ORCID iD."""
        if for_entries:
            return next((name for name in names if name in _NAMING), "")
        match self.target:
            case targets.Target([segment]) if segment.label and isinstance(segment.form, Shape):
                is_person = "familyName" in segment.form.properties
                return names[kept - 1] if kept and is_person and names[kept - 1] in _NAMING else ""
        return ""

    def applies(self, holder: Any, outer: list[Any]) -> bool:
        """A row that keeps a value private applies also where nobody can tell."""
        for test in self.when:
            if test.holds(holder, outer):
                continue
            if not (self.private and test.is_undecided(holder, outer)):
                return False
        return True

    @property
    def has_numbered_entry(self) -> bool:
        return bool(self.target and paths.NUMBER in (self.target.segments[0].label or ""))

    def numbered(self, number: str) -> "MappingRule":
        """The rule for one column of a series. In its target and condition, `{n}` is this."""
        if not self.has_numbered_entry and paths.NUMBER not in self.row.when:
            return self
        rule = copy(self)
        rule.when = tuple(test.numbered(number) for test in self.when)
        if self.target and self.has_numbered_entry:
            first, *inner = self.target.segments
            segments = (first._replace(label=f"{first.label}{number and int(number)}"), *inner)
            rule.target = self.target._replace(segments=segments)
            rule.put = entry_building.placer(inner if self.together else segments)
        return rule

    def split_name(self, entry: Item, run: Run) -> None:
        """Do what `name` or `person` asks, now that all is known that the entry says."""
        entry_building.close(entry, run)
        if self._name_form == "parts":
            name_parts.reconcile(entry)
        likely_person, inverted = self.naming == "person", self._name_form == "inverted"
        people.split_name(entry, run.problems, likely_person=likely_person, inverted=inverted)

    @property
    def publishes(self) -> bool:
        return bool(self.target) or any(c not in (NONE, EMAIL) for c in self.other_cells.values())

    def _compile_for_entries(self, names: Sequence[str], steps: Sequence[Step]) -> None:
        for name, step in zip(names, steps, strict=True):
            if step.takes != "entries" and name not in (*_NAMING, "distinct"):
                raise Mistake(
                    f"{name} works on text. Move it to a row for a field inside this one."
                )
        for column, cell in self.other_cells.items():
            if cell != NONE:
                raise CellMistake(column, "A field with fields inside it takes only none here.")
        if self.target:
            if isinstance(self.target.form, Text) or self.target.segments[0].paired:
                raise CellMistake(
                    "datacite",
                    "This field has fields inside it, so it needs an entry as its target, such as "
                    f"creators[]. An XML element's own text is {self.row.field}.#text.",
                )
            if self.naming and "familyName" not in self.target.form.properties:
                raise Mistake(f"{self.naming} is for creators[] and contributors[].")
            self.put = entry_building.placer(self.target.segments)

    def _compile_for_values(
        self, names: Sequence[str], steps: Sequence[Step], words: Words
    ) -> None:
        for position, (name, step) in enumerate(zip(names, steps, strict=True)):
            if step.takes == "entries":
                raise Mistake(f"{name} is for a list with fields inside it. Add rows for those.")
            if step.gives and position < len(steps) - 1:
                raise Mistake(f"{name} makes a whole entry, so only distinct may follow it.")
            if name == "span" and names[position - 1 : position] not in (["date"], ["year"]):
                raise Mistake("span must directly follow date or year.")
        form: Text | Shape = _ANY_TEXT
        if steps and (keys := steps[-1].gives):
            shape = self.target and self.target.form
            if not isinstance(shape, Shape) or not shape.properties.keys() >= set(keys):
                raise Mistake(
                    f"{names[-1]} fills {', '.join(keys)}. Its target must be an entry that has "
                    "them, such as creators[] or rightsList[]."
                )
            form = shape
        elif self.target:
            self.target = self.target.for_text()
            form = _advising(self.target.form, self.row, words)
        self.pipeline = pipelines.pipeline(tuple(steps), form, frozenset(words.placeholders))
        self.paired = bool(self.target and self.target.segments[0].paired)
        #: Whether the row can finish only when the whole record has been read.
        self.waits = not self.relative and bool(self.pipeline.together or self.paired)
        if self.target:
            segments = self.target.segments
            self.put = entry_building.placer(segments[1:] if self.paired else segments)
        if separator := next((step.appends for step in steps if step.appends), ""):
            self.put = entry_building.extender(self._free_text(), separator)

    def _free_text(self) -> targets.TargetSegment:
        match self.target:
            case targets.Target([segment]) if isinstance(segment.form, Text):
                if not segment.form.check:
                    return segment
        raise Mistake("append needs one free text as its target, such as version or .description.")

    @property
    def stated_kind(self) -> tuple[tuple[str, str], ...]:
        """The preset that says what kind of entry the row fills, such as a date's type."""
        assert self.target
        segment = self.target.segments[0]
        kind = segment.form.kind if isinstance(segment.form, Shape) else ""
        return tuple(preset for preset in segment.presets if preset[0] == kind)

    def fill_together(self, kind: tuple[tuple[str, str], ...] = ()) -> None:
        """The entry is of the `kind` that one of its rows states, even if that cell is empty."""
        assert self.target
        first, *inner = self.target.segments
        first = first._replace(presets=tuple(dict(kind + first.presets).items()))
        self.target = self.target._replace(segments=(first, *inner))
        self.together, self.put = True, entry_building.placer(inner)


def _advising(form: Text | Shape, row: FieldRow, words: Words) -> Text | Shape:
    """The form, advising the archive's own values in place of all that DataCite would take."""
    if not (isinstance(form, Text) and form.check and form.choices and row.check):
        return form
    listed = form.check

    def check(value: str) -> str:
        try:
            return listed(value)
        except BadValue:
            if own := _allowed(row, words):
                raise unlisted(value, paths.steps(row.field)[-1], own) from None
            raise

    return form._replace(check=check)


def _allowed(row: FieldRow, words: Words) -> Iterable[str]:
    """The values that a row's `check` lists, if it does."""
    from crosswalk.mapping import checks

    with suppress(Mistake):  # it is reported with the archive's other rules
        for check in checks.parse(row.check, words.vocabularies).of_values:
            if check.allowed:
                return check.allowed
    return ()
