"""Running a table on a source record.

Take this table, and the record `{"name": "Tides", "people": [{"who": "Ada", "mail": "a@b.org"}]}`:

    field          datacite
    name           titles[].title
    people[]       creators[]
    people[].who   .name
    people[].mail  private

`FieldTable` has compiled each row into a `MappingRule`. A `_Walker` goes through the record's keys.
`name` holds text, so `field_values.Values` cleans it and puts it in a new entry of `titles`.
`people` has fields inside it, so `_Entries` starts an empty entry for each of its objects, and
another walker fills that: `who` goes to the entry's `name`, and `mail` is only noted as withheld.
`entry_building` then checks the whole entry and appends it to `creators`. The `Run` ends up with
`{"titles": [{"title": "Tides"}], "creators": [{"name": "Ada"}]}`, any findings, and each fate.
Last, `Engine.run` delivers what needed the whole record, such as a count, and merges repeats.

Which reader takes which key is worked out in `plans`.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, partial
from typing import Any

from crosswalk import codes
from crosswalk.findings import BadValue
from crosswalk.mapping import arranging, entry_building, fates, inheritance, paths, spreading
from crosswalk.mapping.csv_tables import NONE, Field
from crosswalk.mapping.field_table import FieldTable, destinations
from crosswalk.mapping.field_values import ParentContext, Reader
from crosswalk.mapping.mapping_rule import MappingRule
from crosswalk.mapping.plans import Planner, Step
from crosswalk.mapping.run import Cell, Grouped, Run
from crosswalk.model import people, repeats
from crosswalk.model.entry_rules import Problems
from crosswalk.model.metadata import Item, OtherTarget
from crosswalk.model.shapes import Shape

_NOT_YET = (0, None)


class Engine:
    """A table, ready to run. It may be used from several threads at once."""

    def __init__(
        self,
        field_table: FieldTable,
        *,
        keep_suspect: bool = False,
        of_options: bool = False,
        inherited: Sequence[str] = (),
    ) -> None:
        self.field_table = field_table
        self._keep_suspect = keep_suspect
        self._of_options = of_options
        self._inherited = [names.split("|") for names in inherited]
        self._read = _Walker(field_table, field_table.root, "", ParentContext()).reader()

    def run(self, source: Item, target: OtherTarget | None = None) -> Run:
        """For a `target` other than DataCite, the rows that fill its column place nothing."""
        run = Run(Problems(), target)
        run.problems.keep_suspect = self._keep_suspect
        run.of_options = self._of_options
        for names in self._inherited if source.__class__ is dict else ():
            source = inheritance.handed_down(source, self.field_table.root, names)
        record = run.record
        self._read(source, source, record, run)
        if source.__class__ is Grouped:
            self._read_rows(source.rows, run)
        if run.deferred:
            _deliver(run, paired=False)
            entry_building.close(
                record, run, lists_only=True
            )  # values are paired with finished entries
            _deliver(run, paired=True)
        entry_building.close(record, run)
        if run.distinct:
            repeats.drop(record, run.distinct.difference(people.LISTS))
        if source.__class__ is Grouped:
            self._report_titles(source, run)
            if source.rows:
                people.join_rows(record, run.problems)
        people.settle(record, run.distinct, run.problems)
        for key, bad in run.problems:
            filling = self.field_table.fields_filling(key, [], run.fates)
            run.report(filling[0] if filling else key, bad, filling)
        fates.settle(run, self.field_table)
        return run

    def _report_titles(self, source: Grouped, run: Run) -> None:
        titles = run.record.get("titles", ())
        if len(main := [title for title in titles if title.keys() == {"title"}]) > 1:
            for path in self.field_table.fields_filling("titles", main, run.fates):
                cells = paths.values_at(source, paths.steps(path))
                if len({cell.row for cell in cells if isinstance(cell, Cell) and cell.strip()}) > 1:
                    what = "The rows of this record have different titles, and all were kept."
                    run.findings.append(codes.ROWS_DIFFER.finding(path, what))

    def _read_rows(self, rows: Iterable[Item], run: Run) -> None:
        """Each row starts with empty lists, so that its values are paired with its own entries."""
        record = run.record
        lists: Item = {}

        def put_aside() -> None:
            entry_building.close(record, run, lists_only=True)
            _deliver(run, paired=True)
            for key in [key for key, held in record.items() if isinstance(held, list)]:
                lists.setdefault(key, []).extend(record.pop(key))

        put_aside()
        for row in rows:
            self._read(row, row, record, run)
            run.distinct.update(record)
            put_aside()
        record |= lists
        for _, values in run.deferred.values():
            values[:] = {str(value): value for value in values}.values()


def _deliver(run: Run, *, paired: bool) -> None:
    for rule in [rule for rule in run.deferred if rule.paired == paired]:
        field, values = run.deferred.pop(rule)
        field.deliver(rule, values, run.record, run)


#: A `Reader` that also takes a single entry's position in its list.
_Pass = Callable[..., None]


class _Walker:
    """Reads the objects at one path of the source, each into an entry that `rule` starts.

    Without a rule, their fields fill the entry around them.
    """

    def __init__(
        self,
        field_table: FieldTable,
        field: Field,
        path: str,
        context: ParentContext,
        rule: MappingRule | None = None,
    ) -> None:
        self._field_table = field_table
        self._field = field
        self._path = path
        self._rule = rule
        self._planner = Planner(field_table, field, path, context, partial(_nested, field_table))

    def reader(self) -> _Pass:
        """This is the innermost loop of all, so it is a closure with everything at hand."""
        ready, new_plan = self._planner.ready, self._planner.plan
        is_list = self._path.endswith("[]")
        top = self._field_table.fills[self._rule].key if self._rule else ""
        add = self._rule and _adder(self._rule, top, self._path)
        is_relative = self._rule and self._rule.relative
        needs_name = top == "creators" and not is_relative

        def walk(objects: Any, holder: Item, item: Item, run: Run, position: int = 0) -> None:
            fate_of, trail = run.fates, run.trail if is_list else []
            trail.append(_NOT_YET)
            for source in objects if objects.__class__ is list else (objects,):
                trail[-1] = position, source
                position += 1
                if not isinstance(source, dict):
                    source = {paths.TEXT: source}
                entry: Item = {} if add else item
                plan = ready.get(tuple(source)) or new_plan(source, run.outer)
                for key, path, read, _, kind, copy_to, convert in plan:
                    value = source[key]
                    # Most values are sound text on their way to an empty property.
                    if value.__class__ is kind and copy_to not in entry:
                        try:
                            if text := convert(value):
                                entry[copy_to] = text
                                fate_of[path] = "mapped"
                                continue
                        except BadValue:
                            pass
                    if value or value == 0:
                        read(value, source, entry, run)
                if add and entry:
                    add(item if is_relative else run.record, entry, run)
                    if run.problems:
                        self._report_problems(source, run)
                elif needs_name:
                    what = "This creator has no name, and was left out."
                    run.findings.append(codes.NAMELESS_CREATOR.finding(run.place(self._path), what))
            trail.pop()

        def walk_inside(
            objects: Any, holder: Item, item: Item, run: Run, position: int = 0
        ) -> None:
            run.outer.append(holder)
            walk(objects, holder, item, run, position)
            run.outer.pop()

        return walk_inside if self._field_table.looks_out_of(self._field) else walk

    @cached_property
    def _depth(self) -> int:
        """How many properties lead from the record to the entries that this walker fills."""
        assert self._rule
        return len(destinations(self._rule, self._field, self._field_table)[0].segments)

    def _report_problems(self, source: Item, run: Run) -> None:
        inside = len(paths.steps(self._path))
        origins: dict[str, str] = {}
        deeper = []
        plan = map(Step._make, self._planner.plan(source, run.outer))
        steps = [step for step in plan if not paths.is_empty(source[step.key])]
        for step in steps:
            if step.fills:
                origins.setdefault(step.fills, step.path)
            for path in [path for path in run.fates if path.startswith(f"{step.path}.")]:
                ways = [
                    way for way in fates.routes(self._field_table, path) if len(way) > self._depth
                ]
                if ways and not paths.is_empty(paths.values_at(source, paths.steps(path)[inside:])):
                    deeper.append(path)
                    origins.setdefault(ways[0][self._depth].key, path)
        deeper += [step.path for step in steps if step.fills]
        entry_building.report_problems(run, self._path, origins, deeper)


def _nested(
    field_table: FieldTable,
    field: Field,
    path: str,
    context: ParentContext,
    rules: list[MappingRule],
) -> Reader:
    return _Entries(field_table, field, path, context, rules).reader()


class _Entries:
    """Reads a field that has fields inside it, with a pass for each row that starts an entry."""

    def __init__(
        self,
        field_table: FieldTable,
        field: Field,
        path: str,
        context: ParentContext,
        rules: list[MappingRule],
    ) -> None:
        self._field_table = field_table
        self._field = field
        self._path = path
        self._context = context
        self._rules = rules
        self._starts_entries = any(rule.target for rule in rules)
        self._arrange = next((rule.arrange for rule in rules if rule.arrange), [])
        self._passes: dict[tuple[MappingRule, ...], list[_Pass]] = {}
        varies = any(rule.when or rule.other_cells for rule in rules)
        self._always = None if varies else self._passes_for(tuple(rules))

    def reader(self) -> Reader:
        read: Reader = self._choose
        if self._always and len(self._always) == 1 and not self._arrange:
            read = self._always[0]  # there is nothing to choose or to order
        if self._starts_entries:
            return read
        return spreading.guarded(read, self._field_table, self._field, self._path, self._context)

    def _choose(self, value: Any, holder: Item, item: Item, run: Run) -> None:
        entries = list(enumerate(value)) if isinstance(value, list) else [(0, value)]
        for step in self._arrange:
            given, entries = entries, step.run(entries)
            if step.filters:
                self._report_languages(given, entries, run)
        outer = [*run.outer, holder]
        for position, entry in entries:
            source = entry if isinstance(entry, dict) else {paths.TEXT: entry}
            for read in self._always or self._passes_for(self._applying(source, outer, run)):
                read(source, holder, item, run, position)

    def _report_languages(
        self, given: arranging.Entries, kept: arranging.Entries, run: Run
    ) -> None:
        path = run.place(self._path)
        if len(kept) < len(given):
            what = "It is repeated in several languages, and only one of them was read."
            run.findings.append(codes.TRANSLATION_LEFT_OUT.finding(path, what))
        if any(rule.naming for rule in self._rules) and len(arranging.languages_of(kept)) > 1:
            what = "Its languages list different numbers of names, so all different ones were kept."
            run.findings.append(codes.UNEVEN_TRANSLATION.finding(path, what))

    def _applying(self, source: Item, outer: list[Item], run: Run) -> tuple[MappingRule, ...]:
        applying = []
        for rule in self._rules:
            if rule.applies(source, outer):
                if rule.target and rule.other_cells:
                    run.targets_with_own_view.update(rule.other_cells)
                    if run.target in rule.other_cells:
                        continue
                applying.append(rule)
        return tuple(applying)

    def _passes_for(self, rules: tuple[MappingRule, ...]) -> list[_Pass]:
        if rules not in self._passes:
            context = self._context
            if any(rule.private for rule in rules):
                context = context._replace(covered="withheld")
            elif any(rule.row.datacite == NONE for rule in rules):
                context = context._replace(covered=context.covered or "ignored")
            starting = [rule for rule in rules if rule.target and context.covered != "withheld"]
            shapes = tuple(rule.target.form for rule in starting if rule.target)
            walker = partial(_Walker, self._field_table, self._field, self._path)
            walkers = [
                walker(ParentContext(shape, shapes, context.first and not n, context.covered), rule)
                for n, (shape, rule) in enumerate(zip(shapes, starting, strict=True))
            ]
            if self._starts_entries:
                context = context._replace(shape=None, shapes=())
            self._passes[rules] = [each.reader() for each in walkers or [walker(context)]]
        return self._passes[rules]


def _adder(rule: MappingRule, top: str, path: str) -> entry_building.Adder:
    """The function that settles an entry which a rule has started, and gives it its place."""
    assert rule.target
    segment = rule.target.segments[-1]
    assert isinstance(segment.form, Shape)

    def put(owner: Item, entry: Item, run: Run) -> None:
        rule.put(owner, entry, run, path)

    is_appended = segment.label is None and len(rule.target.segments) == 1
    place = entry_building.adder(segment.key, segment.form) if is_appended else put

    def complete_and_place(owner: Item, entry: Item, run: Run) -> None:
        entry.update(segment.presets)
        if rule.naming:
            rule.split_name(entry, run)
        if rule.distinct and not rule.relative:
            run.distinct.add(top)
        place(owner, entry, run)

    has_more_to_do = segment.presets or rule.naming or rule.distinct
    return complete_and_place if has_more_to_do else place
