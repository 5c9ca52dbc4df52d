"""Reading one field that holds text: its fate, its transforms and where its values go."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from typing import Any, NamedTuple

from crosswalk import codes
from crosswalk.findings import BadValue, Fate, Finding, quoted, unusable
from crosswalk.mapping import entry_building, paths, pipelines
from crosswalk.mapping.csv_tables import NONE, Field, Match
from crosswalk.mapping.field_table import FieldTable
from crosswalk.mapping.mapping_rule import MappingRule
from crosswalk.mapping.run import Cell, Run
from crosswalk.model.metadata import Extra, Item
from crosswalk.model.shapes import RECORD, Shape, Text
from crosswalk.readers.cells import UNSAVED_FORMULA, BrokenCell, Digits
from crosswalk.values import numbers, text

#: Reads a field's value, given the object that holds it and the entry being filled.
Reader = Callable[[Any, Item, Item, Run], None]

_LONGEST_NAME = 120


class ParentContext(NamedTuple):
    """What the rows of a field's parents have decided."""

    shape: Text | Shape | None = RECORD
    """The kind of entry being filled, if any."""
    shapes: tuple[Text | Shape, ...] = ()
    """Every kind of entry that the parent becomes, as a creator may be a contributor too."""
    first: bool = True
    """Whether this is the first of those, which also does all that concerns none of them."""
    covered: Fate | None = None
    """The fate that a parent's `private` or `none` gives to the fields inside it."""

    def takes(self, rule: MappingRule) -> bool:
        return rule.inside is self.shape if rule.relative else self.first or rule.private


def path_of(parent: str, key: str, field: Field | None) -> str:
    """A field's path as this source spells it."""
    if key == paths.TEXT and parent:
        return parent
    name = key.strip().partition("\n")[0][:_LONGEST_NAME].replace("[]", "[ ]")
    if not name.isprintable():
        name = "".join(c if c.isprintable() else " " for c in name)
    brackets = "[]" if field and field.path.endswith("[]") else ""
    return f"{parent}.{name}{brackets}" if parent else name + brackets


def unlisted(parent: Field, key: str, path: str, context: ParentContext, match: Match) -> Reader:
    """The reader for a key that has no row. Its value is never shown, as it may be private."""
    names = [child.name for child in parent.children]

    def read(value: Any, holder: Item, item: Item, run: Run) -> None:
        if paths.is_empty(value) or not context.first:
            return
        if context.covered:
            run.fates.setdefault(path, context.covered)
            if context.covered == "withheld":
                run.private.append((path, value))
        elif key == paths.TEXT:
            run.fates[path] = "rejected"
            such_as = f" with fields such as {names[0]}" if names else ""
            fault = f"This should be an object{such_as},"
            run.report(path, unusable(codes.WRONG_SHAPE, fault))
        elif key in match.outranked and holder[match.outranked[key]] == value:
            run.fates.setdefault(path, "ignored")  # the same again, under another spelling
        elif run.fates.get(path) != "unknown":
            run.fates.setdefault(path, "unknown")
            run.findings.append(unmatched(run))

    def unmatched(run: Run) -> Finding:
        if key in match.tied:
            rivals = " and ".join(map(quoted, match.tied[key]))
            what = f"{rivals} fit equally well, so this field was left out."
            return codes.AMBIGUOUS_FIELD.finding(path, what)
        what = "The mapping has no row for this field, so it was left out."
        if (twin := match.outranked.get(key)) and paths.untagged(key) == paths.untagged(twin):
            how = f"To read it with {quoted(twin)}, end the name in that field's row with {{lang}}."
            return codes.UNKNOWN_FIELD.finding(path, what, remedy=how)
        # Suggestions are slow, and past the first few they would go unread.
        meant = len(run.findings) < 50 and _nearest(key, tuple(names))
        # `Sample #` is no misspelling of `Sample`, and renaming it would publish it.
        is_misspelt = meant and text.fold(meant) != text.fold(key) and key not in match.outranked
        remedy = f"Did you mean {meant!r}?" if is_misspelt else None
        return codes.UNKNOWN_FIELD.finding(path, what, remedy=remedy)

    return read


_nearest = lru_cache(maxsize=256)(text.nearest)


class Copy(NamedTuple):
    """All that a field does, if that is to fill one property of its entry."""

    kind: type | None = None
    """The type of the values that this holds for."""
    to: str = ""
    convert: Callable[[Any], Any] = str
    """Gives nothing, or raises, if there is more to say about a value."""


class Values:
    """Reads a field that holds text, or a list of texts, by those of its rows that apply."""

    def __init__(
        self,
        field_table: FieldTable,
        field: Field,
        path: str,
        context: ParentContext,
        applying: Sequence[MappingRule],
    ) -> None:
        self._field_table = field_table
        self._field = field
        self.path = path
        self._context = context
        self._is_list = field.path.endswith("[]")
        everywhere, covered = field_table.rules[field], context.covered == "withheld"
        private = covered or any(rule.private for rule in applying)
        self._rules = rules = [
            rule
            for rule in applying
            if (rule.target or rule.other_cells or rule.calls)  # a transform may only check
            and (not private or rule.summarises or (rule.private and not covered))
        ]
        self._filters = any(rule.filters and context.takes(rule) for rule in everywhere)
        steers = field in field_table.steering
        #: Its fate unless a rule places it.
        self._fate: Fate = "withheld" if private else "mapped" if steers else "ignored"
        fits = any(not rule.relative or rule.inside in context.shapes for rule in everywhere)
        is_lost = self._fate == "ignored" and not fits
        self._has_no_place = is_lost and bool(context.first and context.shapes and everywhere)
        later = (r for r in everywhere if r.relative and r.inside in context.shapes[1:])
        chooses = self._fate == "mapped" and field_table.is_a_switch(field)
        is_taken = any(rule.publishes for rule in (*rules, *later))
        #: Whether its value goes nowhere, although another entry's might.
        self._is_passed_over = (
            context.first
            and not (is_taken or self._has_no_place or chooses)
            and any(rule.publishes and not rule.summarises for rule in everywhere)
        )

    def plain_copy(self) -> Copy:
        if len(self._rules) != 1 or self._fate == "withheld":
            return Copy()
        [rule] = self._rules
        if not rule.target or rule.other_cells or rule.summarises or rule.distinct:
            return Copy()
        (segment, *deeper), pipeline = rule.target.segments, rule.pipeline
        here = rule.relative or self._context.shape is RECORD
        regroups = pipeline.together or any(step.splits or step.appends for step in pipeline.each)
        if deeper or regroups or not (here and isinstance(segment.form, Text)):
            return Copy()
        if not segment.many:
            return Copy(str, segment.key, pipeline.convert)
        if self._is_list:
            return Copy(list, segment.key, partial(_all_converted, pipeline.convert))
        return Copy(str, segment.key, lambda value: _all_converted(pipeline.convert, [value]))

    def read(self, value: Any, holder: Item, item: Item, run: Run) -> None:
        is_text = value.__class__ is str
        if value.isspace() if is_text else paths.is_empty(value):
            return
        rules, fate = self._rules, self._fate
        if fate == "withheld":
            if run.fates.get(self.path) != "mapped":  # as it is if another entry's was public
                run.fates[self.path] = fate
            run.private.append((self.path, value))
        else:
            run.fates.setdefault(self.path, fate)
        if self._has_no_place:
            what = "This has no place in the kind of entry that its parent became."
            run.findings.append(codes.NO_PLACE.finding(run.place(self.path), what))
        elif self._is_passed_over and self.path not in run.passed_over:
            run.passed_over[self.path] = run.place(self.path)
        if not rules:
            return
        texts = [value] if is_text else list(self._texts(value, run))
        results = []
        for rule in rules:
            values: list[Any] = []
            for entry in texts:
                try:
                    result = rule.pipeline.convert(entry)
                except BadValue:
                    values = self._salvage(rule, texts, run, private=fate == "withheld")
                    break
                values += result if result.__class__ is list else [result]
            if rule.waits:
                run.deferred.setdefault(rule, (self, []))[1].extend(values)
            else:
                self.deliver(rule, values, item, run)
            results.append(values)
        # A value that one row's filter turns away may be taken by another row, or by none.
        if self._filters and any(
            all(v == "" for v in each) for each in zip(*results, strict=False)
        ):
            run.passed_over.setdefault(self.path, run.place(self.path))

    def _salvage(
        self, rule: MappingRule, texts: list[str], run: Run, *, private: bool
    ) -> list[Any]:
        """The values that can be kept when some are bad, with a finding for each fault."""
        report = partial(_report_privately if private else Run.report, run, self.path)
        trail = run.trail if self._is_list else []
        values = []
        for position, entry in enumerate(texts):
            reported = len(run.findings)
            trail.append((position, None))
            values += pipelines.apply(rule.pipeline.each, [entry], report)
            trail.pop()
            if isinstance(entry, Cell):
                place = f"row {entry.row}, {self.path}"
                run.findings[reported:] = [f._replace(field=place) for f in run.findings[reported:]]
        return values

    def _texts(self, value: Any, run: Run) -> Iterator[str]:
        if isinstance(value, list):
            for entry in value:
                yield from [entry] if type(entry) in (str, Cell) else self._texts(entry, run)
        elif isinstance(value, BrokenCell):
            held = "a formula without a saved value" if value == UNSAVED_FORMULA else value
            fault = f"The cell holds {held},"
            run.report(self.path, unusable(codes.BROKEN_CELL, fault))
            yield ""
        elif isinstance(value, Digits) and self._field_table.holds_identifiers(self._field):
            yield numbers.whole(value)
        elif isinstance(value, dict):
            if paths.TEXT in value:  # an XML element with attributes
                for key in sorted(value.keys() - {paths.TEXT}):
                    inner = path_of(self.path, key, None)
                    read = unlisted(self._field, key, inner, self._context, Match({}, {}, {}))
                    read(value[key], value, {}, run)
                yield from self._texts(value[paths.TEXT], run)
            elif not paths.is_empty(value):
                fault = "This should be text but is an object,"
                run.report(self.path, unusable(codes.WRONG_SHAPE, fault))
        elif isinstance(value, bool):
            yield str(value).lower()
        elif isinstance(value, (int, float)):
            yield numbers.as_text(value) if math.isfinite(value) else ""
        else:
            yield value if isinstance(value, Cell) else "" if value is None else str(value)

    def deliver(self, rule: MappingRule, values: list[Any], item: Item, run: Run) -> None:
        """Put a rule's values in the record, and in the other targets that its row names."""
        path, target = self.path, rule.target
        if rule.pipeline.together:
            values = pipelines.apply(rule.pipeline.together, values, partial(run.report, path))
        if not any(values):
            return
        if rule.other_cells:
            self._send_on(rule, values, item, run)
        if not target or run.target in rule.other_cells:
            if run.target and rule.other_cells.get(run.target) == NONE:
                run.passed_over.setdefault(path, run.place(path))
            return
        owner, key = item if rule.relative else run.record, target.segments[0].key
        if rule.naming:
            entry_building.finish_with(rule.split_name, target.segments[0], owner)
        if rule.together:
            put = partial(self._put, rule, run)
            read_in = self._field.parent, run.trail[-1][0] if run.trail else 0
            entry_building.hold(
                entry_building.Column(path, target.segments, values, put, read_in), owner
            )
        elif not rule.paired:
            self._put(rule, run, values, owner)
        elif len(values) == len(entries := owner.get(key, [])):
            for value, entry in zip(values, entries, strict=True):
                self._put(rule, run, [value], entry)
        else:
            run.report(path, entry_building.unpaired(len(values), len(entries), key))
        if rule.distinct and not rule.relative:
            run.distinct.add(key)

    def _put(self, rule: MappingRule, run: Run, values: list[Any], owner: Item) -> None:
        path, placed = self.path, False
        for value in values:
            if not value:
                continue
            if rule.put(owner, value, run, path):
                placed = True
            elif placed:
                what = "There are several values where one belongs; the first was kept."
                run.findings[-1] = codes.TOO_MANY_VALUES.finding(run.place(path), what)
            elif rule.must_agree and (held := _rival(rule, owner, value)):
                what = f"{quoted(held)} of another field was used, and {quoted(value)} was not."
                run.findings[-1] = codes.TOO_MANY_VALUES.finding(run.place(path), what)
        if placed and not (rule.summarises and run.fates[path] == "withheld"):
            run.fates[path] = "mapped"

    def _send_on(self, rule: MappingRule, values: list[Any], item: Item, run: Run) -> None:
        if rule.target:
            run.targets_with_own_view.update(rule.other_cells)
        position = run.trail[-1][0] if run.trail else 0
        for value in filter(None, values):
            shown = next(iter(value.values())) if isinstance(value, dict) else value
            run.extras += [
                (target, Extra(cell, shown, self.path, position, item))
                for target, cell in rule.other_cells.items()
                if cell != NONE
            ]


def _all_converted(convert: Callable[[str], str], values: list[Any]) -> list[str] | None:
    texts = []
    for value in values:
        if value.__class__ is not str or not (converted := convert(value)):
            return None
        texts.append(converted)
    return texts


def _rival(rule: MappingRule, owner: Item, value: str) -> str:
    """The text that a rule's target holds, if it differs from the value by more than case."""
    held = owner.get(rule.target.segments[0].key) if rule.target else None
    return held if isinstance(held, str) and held.casefold() != value.casefold() else ""


def _report_privately(run: Run, path: str, bad: BadValue) -> None:
    if bad.code is not codes.PLACEHOLDER:
        what = "A value could not be used as it is. It is private, so it is not shown."
        run.findings.append(bad.code.finding(run.place(path), what))
