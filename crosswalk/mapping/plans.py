"""Plans: the work of matching an object's keys to the table, done once for each set of keys.

Records of one archive have the same keys again and again. A plan has a step for each key, in the
table's order. That order also keeps the output the same however the source orders its keys. Where
a row has a condition, the plan leaves a choice, which is made anew for each object.
"""

from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import Any, NamedTuple

from crosswalk.mapping import field_values, paths
from crosswalk.mapping.csv_tables import Field, Match
from crosswalk.mapping.field_table import FieldTable
from crosswalk.mapping.field_values import ParentContext, Reader
from crosswalk.mapping.mapping_rule import MappingRule
from crosswalk.model.metadata import Item

_MOST_KEPT = 512


class Step(NamedTuple):
    """How to read one key. Its last three parts are a `field_values.Copy`."""

    key: str
    path: str
    read: Reader
    fills: str = ""
    """The property of the entry that its value goes to or into."""
    kind: type | None = None
    copy_to: str = ""
    convert: Callable[[Any], Any] = str


#: A `Step` as a plain tuple, which is unpacked several times as fast.
PlainStep = tuple[Any, ...]
#: Gives the step for a key whose rows have conditions, for an object and those around it.
_Choice = Callable[[Item, list[Item]], PlainStep]
#: Makes the reader of a field that has fields inside it, given its path and its rules.
Nested = Callable[[Field, str, ParentContext, list[MappingRule]], Reader]


class Planner:
    """Plans for the objects at one path of the source."""

    def __init__(
        self,
        field_table: FieldTable,
        field: Field,
        path: str,
        context: ParentContext,
        nested: Nested,
    ) -> None:
        self._field_table = field_table
        self._field = field
        self._path = path
        self._context = context
        self._nested = nested
        #: By their keys, the plans that leave no choice. Looking here first saves a call.
        self.ready: dict[tuple[str, ...], list[PlainStep]] = {}
        self._open: dict[tuple[str, ...], list[PlainStep | _Choice]] = {}
        self._steps: dict[tuple[str, Field, bool], PlainStep | _Choice] = {}

    def plan(self, source: Item, outer: list[Item]) -> list[PlainStep]:
        keys = tuple(source)
        steps = self._open.get(keys) or self.ready.get(keys) or self._new(keys)
        return [step if isinstance(step, tuple) else step(source, outer) for step in steps]

    def _new(self, keys: tuple[str, ...]) -> Sequence[PlainStep | _Choice]:
        if max(len(self.ready), len(self._open), len(self._steps)) > _MOST_KEPT:
            self.ready.clear()
            self._open.clear()
            self._steps.clear()
        match = self._field.match(keys)
        written = {paths.name(key).written for key in keys}
        steps = [self._step(key, match, written) for key in self._in_order(keys, match)]
        if len(plain := [step for step in steps if isinstance(step, tuple)]) == len(steps):
            self.ready[keys] = plain
        else:
            self._open[keys] = steps
        return steps

    def _in_order(self, keys: tuple[str, ...], match: Match) -> list[str]:
        numbered = [
            field
            for field in match.fields.values()
            if any(rule.has_numbered_entry for rule in self._field_table.rules[field])
        ]
        series_start = dict.fromkeys(numbered, min((f.order for f in numbered), default=0))

        def order(key: str) -> tuple[float, int, int, str]:
            if not (field := match.fields.get(key)):
                return float("inf"), 0, 0, key.rjust(40)
            # All of the first author's columns come before any of the second's.
            number = int(field.number_in(key) or -1) if field in series_start else 0
            if any(paths.LANGUAGE in row.name for row in field.rows) and not field.number_in(key):
                return field.order, number, field.order, f"{keys.index(key):9}"  # the first leads
            start = series_start.get(field, field.order)
            return start, number, field.order, key.rjust(40)  # task2 before task10

        return sorted(keys, key=order)

    def _step(self, key: str, match: Match, written: set[str]) -> PlainStep | _Choice:
        if not (field := match.fields.get(key)):
            path = field_values.path_of(self._path, key, None)
            read = field_values.unlisted(self._field, key, path, self._context, match)
            return tuple(Step(key, path, read))
        # Rows for `Type` and `type` are for one field, unless the source has both.
        apart = len(field.spellings & written) > 1 and paths.name(key).written in field.spellings
        if not (known := self._steps.get((key, field, apart))):
            known = self._steps[key, field, apart] = self._listed(key, field, apart)
        return known

    def _listed(self, key: str, field: Field, apart: bool) -> PlainStep | _Choice:
        context, path = self._context, field_values.path_of(self._path, key, field)
        rules = [
            rule if field.children else rule.numbered(field.number_in(key))
            for rule in self._field_table.rules[field]
            if context.takes(rule) and (not apart or rule.row.name == paths.name(key).written)
        ]
        fills = next((r.target.segments[0].key for r in rules if r.target and r.relative), "")
        if field.children:
            return tuple(Step(key, path, self._nested(field, path, context, rules), fills))

        def step_for(*applying: MappingRule) -> PlainStep:
            values = field_values.Values(self._field_table, field, path, context, applying)
            return tuple(Step(key, path, values.read, fills, *values.plain_copy()))

        if any(rule.when for rule in rules):
            return partial(_chosen, key, rules, cache(step_for))
        return step_for(*rules)


def _chosen(
    key: str,
    rules: list[MappingRule],
    step_for: Callable[..., PlainStep],
    source: Item,
    outer: list[Item],
) -> PlainStep:
    if source[key] == "":  # as many of a sheet's cells are
        return step_for()
    return step_for(*[rule for rule in rules if rule.applies(source, outer)])
