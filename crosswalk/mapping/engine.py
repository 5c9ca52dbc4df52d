"""Running a table on a source record.

Records of one archive have the same keys again and again. So for each set of keys, the work of
matching them to the table is done once, and kept as a plan: a reader for each key, in the
table's order. That order also keeps the output the same however the source orders its keys.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from crosswalk.mapping import fields, paths, placing
from crosswalk.mapping.fields import Reader, Setting
from crosswalk.mapping.rulebook import Rulebook
from crosswalk.mapping.rules import Rule
from crosswalk.mapping.run import Run
from crosswalk.mapping.table import NONE, Field
from crosswalk.model import agents
from crosswalk.model.metadata import Diverted, Item
from crosswalk.model.problems import Problems
from crosswalk.model.shapes import Shape
from crosswalk.values.errors import BadValue

_MOST_PLANS = 512


class Engine:
    """A table, ready to run. It may be used from several threads at once."""

    def __init__(self, book: Rulebook, *, keep_suspect: bool = False) -> None:
        self.book = book
        self._keep_suspect = keep_suspect
        self._root = _Walker(book, book.root, "", Setting())

    def run(self, source: Item) -> Run:
        run = Run(Problems())
        run.problems.keep_suspect = self._keep_suspect
        record = run.record
        self._root.walk(source, record, run)
        placing.close(record, run)  # rows that pair values by position need finished entries
        for rule, (field, values) in run.deferred.items():
            field.deliver(rule, values, record, run)
        placing.close(record, run)
        for key in run.distinct:
            if isinstance(entries := record.get(key), list) and len(entries) > 1:
                of_agents = key in ("creators", "contributors")
                record[key] = (agents.distinct_agents if of_agents else agents.distinct)(entries)
        for path in run.rejected:
            if run.fates.get(path, "ignored") != "withheld" and path in run.fates:
                run.fates[path] = "rejected"
        return run


class _Step(NamedTuple):
    key: str
    path: str
    copy_to: str
    """The entry's property, if all that the field's row does is to fill it."""
    convert: Callable[[str], Any]
    read: Reader
    fills: str


class _Walker:
    """Reads the objects at one path of the source, into one kind of entry."""

    def __init__(self, book: Rulebook, field: Field, path: str, setting: Setting) -> None:
        self._book = book
        self._field = field
        self._path = path
        self._setting = setting
        self._steps: dict[str, _Step] = {}
        self._plans: dict[tuple[str, ...], list[tuple[Any, ...]]] = {}

    def walk(self, source: Item, item: Item, run: Run) -> None:
        fates, keys = run.fates, tuple(source)
        for key, path, copy_to, convert, read in self._plans.get(keys) or self._plan(keys):
            value = source[key]
            # Most values are sound text on their way to an empty property, and need no more.
            if copy_to and value.__class__ is str and copy_to not in item:
                try:
                    if text := convert(value):
                        item[copy_to] = text
                        fates[path] = "mapped"
                        continue
                except BadValue:
                    pass
            if value or value == 0:
                read(value, source, item, run)

    def origins(self, source: Item) -> dict[str, str]:
        """The field of `source` that each of the entry's properties came from."""
        steps = [self._step(key) for key in source if not paths.is_empty(source[key])]
        return {step.fills: step.path for step in steps if step.fills}

    def _plan(self, keys: tuple[str, ...]) -> list[tuple[Any, ...]]:
        def order(key: str) -> tuple[float, str]:
            field = self._field.child(key)
            return field.order if field else float("inf"), key.rjust(40)  # task2 before task10

        if len(self._plans) > _MOST_PLANS or len(self._steps) > _MOST_PLANS:
            self._plans, self._steps = {}, {}
        plan = self._plans[keys] = [self._step(key)[:5] for key in sorted(keys, key=order)]
        return plan

    def _step(self, key: str) -> _Step:
        if step := self._steps.get(key):
            return step
        field, setting = self._field.child(key), self._setting
        path = fields.path_of(self._path, key, field)
        rules = [r for r in self._book.rules[field] if setting.takes(r)] if field else []
        fills = next((r.target.hops[0].key for r in rules if r.target and r.relative), "")
        if field is None:
            step = _Step(key, path, "", str, fields.unlisted(self._field, key, path, setting), "")
        elif field.children:
            read = _Entries(self._book, field, path, setting, rules).read
            step = _Step(key, path, "", str, read, fills)
        else:
            values = fields.Values(self._book, field, path, setting, rules)
            step = _Step(key, path, *values.plain_copy(), values.read, fills)
        self._steps[key] = step
        return step


#: One pass over an entry of the source: it reads it, given the entry around it.
_Pass = Callable[[Item, Item, Run], None]


class _Entries:
    """Reads a field that has fields inside it."""

    def __init__(
        self, book: Rulebook, field: Field, path: str, setting: Setting, rules: list[Rule]
    ) -> None:
        self._book = book
        self._field = field
        self._path = path
        self._setting = setting
        self._rules = rules
        self._starts_entries = any(rule.target for rule in rules)
        self._arrange = next((rule.arrange for rule in rules if rule.arrange), [])
        self._is_list = path.endswith("[]")
        self._passes: dict[tuple[Rule, ...], list[_Pass]] = {}
        self._always = None if any(rule.when for rule in rules) else self._passes_for(tuple(rules))

    def read(self, value: Any, holder: Item, item: Item, run: Run) -> None:
        entries: Any = enumerate(value) if value.__class__ is list else ((0, value),)
        for step in self._arrange:
            entries = step.run(list(entries))
        trail, outer = run.trail if self._is_list else [], run.outer
        outer.append(holder)
        for entry in entries:
            trail.append(entry)
            source = entry[1] if isinstance(entry[1], dict) else {paths.TEXT: entry[1]}
            for read in self._always or self._passes_for(
                tuple([rule for rule in self._rules if rule.applies(source, outer)])
            ):
                read(source, item, run)
            trail.pop()
        outer.pop()

    def _starting_an_entry(self, rule: Rule, walker: _Walker) -> _Pass:
        """The pass that makes an entry of the record of an entry of the source."""
        assert rule.target
        path, walk, settled = self._path, walker.walk, placing.settled
        top, hop = self._book.fills[rule].key, rule.target.hops[-1]
        key, shape, presets, relative = hop.key, hop.form, hop.presets, rule.relative
        assert isinstance(shape, Shape)
        goes_straight_in = hop.label is None and len(rule.target.hops) == 1
        has_more_to_do = bool(presets or rule.naming or rule.distinct)

        def read(source: Item, item: Item, run: Run) -> None:
            entry: Item = {}
            walk(source, entry, run)
            if not entry:
                return
            if has_more_to_do:
                entry.update(presets)
                if rule.naming:
                    placing.close(entry, run)
                    agents.split_name(entry, run.problems, likely_person=rule.naming == "person")
                if rule.distinct and not relative:
                    run.distinct.add(top)
            owner = item if relative else run.record
            if not goes_straight_in:
                rule.put(owner, entry, run, path)
            elif entries := settled(entry, shape, run):
                if key in owner:
                    owner[key] += entries
                else:
                    owner[key] = [*entries]
            for target in rule.followers:
                main = entry.get(shape.main, "")
                run.diverted.append((target, Diverted(path, top, shape.main, main)))
            if run.problems:
                placing.report_problems(run, path, walker.origins(source))

        return read

    def _passes_for(self, rules: tuple[Rule, ...]) -> list[_Pass]:
        if rules not in self._passes:
            setting = self._setting
            if any(rule.private for rule in rules):
                setting = setting._replace(covered="withheld")
            elif any(rule.row.datacite == NONE for rule in rules):
                setting = setting._replace(covered=setting.covered or "ignored")
            starting = [rule for rule in rules if rule.target and setting.covered != "withheld"]
            shapes = tuple(rule.target.form for rule in starting if rule.target)
            walker = partial(_Walker, self._book, self._field, self._path)
            passes = [
                self._starting_an_entry(
                    rule, walker(Setting(shape, shapes, setting.first and not n, setting.covered))
                )
                for n, (shape, rule) in enumerate(zip(shapes, starting, strict=True))
            ]
            # If no row starts an entry here, the fields inside fill the entry around them.
            if self._starts_entries:
                setting = setting._replace(shape=None, shapes=())
            self._passes[rules] = passes or [walker(setting).walk]
        return self._passes[rules]
