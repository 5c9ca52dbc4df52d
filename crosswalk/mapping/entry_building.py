"""Putting values into the record, and settling each entry once it is whole."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple

from crosswalk import codes
from crosswalk.findings import BadValue, quoted
from crosswalk.mapping.run import Run
from crosswalk.mapping.targets import TargetSegment
from crosswalk.model import entry_rules
from crosswalk.model.metadata import Item
from crosswalk.model.shapes import Shape, Text

#: Puts a value, which came from a source field, into an entry. Returns whether there was room.
Placer = Callable[[Item, Any, Run, str], bool]
#: Gives a whole entry to the one that is to hold it.
Adder = Callable[[Item, Item, Run], None]

#: Where an entry keeps the entries inside it that several rows are still filling.
OPEN = "_open"


class Column(NamedTuple):
    """A field's values for one property of a labelled entry."""

    path: str
    segments: Sequence[TargetSegment]
    values: list[Any]
    put: Callable[[list[Any], Item], None]
    read_in: tuple[object, int]
    """The list of the source that it was read in, and the position there."""

    def repeats(self, earlier: "Column") -> bool:
        """Whether it fills the same property again, from its own field or from the next entry."""
        (where, position), (there, before) = self.read_in, earlier.read_in
        is_next = where is there and position != before
        return self.segments == earlier.segments and (self.path == earlier.path or is_next)

    @property
    def holds_one(self) -> bool:
        return not any(segment.many and segment.label is None for segment in self.segments[1:])

    @property
    def length(self) -> int:
        """How many values it has, without blanks at its end."""
        return max((n for n, value in enumerate(self.values, 1) if value), default=0)


class _Open(NamedTuple):
    segment: TargetSegment
    item: Item
    origins: dict[str, str]
    rounds: list[list[Column]]
    """The columns that wait to fill it. A field that comes again starts another round."""
    last_steps: list[Callable[[Item, Run], None]]


def _opened(owner: Item, segment: TargetSegment) -> _Open:
    shared: dict[tuple[str, str | None], _Open] = owner.setdefault(OPEN, {})
    if (segment.key, segment.label) not in shared:
        item: Item = {}
        shared[segment.key, segment.label] = _Open(segment, item, {}, [], [])
        if segment.many:  # hold its position in the list
            owner.setdefault(segment.key, []).append(item)
    return shared[segment.key, segment.label]


def hold(column: Column, owner: Item) -> None:
    """Keep values until the other columns of their entry are known."""
    entry = _opened(owner, column.segments[0])
    entry.origins.setdefault(column.segments[1].key, column.path)
    if not entry.rounds or (column.holds_one and any(map(column.repeats, entry.rounds[-1]))):
        entry.rounds.append([])
    entry.rounds[-1].append(column)


def finish_with(step: Callable[[Item, Run], None], segment: TargetSegment, owner: Item) -> None:
    """Leave something to be done to a labelled entry once all of its rows have been read."""
    _opened(owner, segment).last_steps[:] = [step]


def _paired_off(entry: _Open, run: Run) -> Iterator[Item]:
    """An entry for each position in the columns: two names and two identifiers are two pairs."""
    shape = entry.segment.form
    assert isinstance(shape, Shape)
    presets: Item = {}
    for columns in entry.rounds:
        single = [column for column in columns if column.holds_one]
        leading = [column for column in single if column.segments[1].key == shape.main]
        size = max((column.length for column in leading or single), default=1)
        items: list[Item] = [{} for _ in range(size)]
        for column in columns:
            presets.update(column.segments[0].presets)
            values, form = column.values, column.segments[-1].form
            if size == 1:
                column.put(values, items[0])
                continue
            if len(values) == 1 and isinstance(form, Text) and (form.choices or form.recurs):
                values = values * size  # one type or scheme is that of them all
            if column.length <= size <= len(values):
                for value, item in zip(values, items, strict=False):
                    column.put([value], item)
            else:
                run.report(column.path, unpaired(len(values), size, entry.segment.key))
        yield from (item | presets for item in items if item)


def unpaired(values: int, entries: int, key: str) -> BadValue:
    counted = "There is 1 value" if values == 1 else f"There are {values} values"
    return BadValue(codes.UNPAIRED, f"{counted} for {entries} {key}.")


def placer(segments: Sequence[TargetSegment]) -> Placer:
    """The function that puts a value at the end of these hops."""
    segment, key = segments[0], segments[0].key
    if isinstance(segment.form, Text):
        return _appender(key) if segment.many else _setter(key)
    shape, presets = segment.form, dict(segment.presets)
    fill, add = placer(segments[1:]) if segments[1:] else _merge, adder(key, shape)

    def into_new_entry(owner: Item, value: Any, run: Run, path: str) -> bool:
        item = presets.copy()
        fill(item, value, run, path)
        add(owner, item, run)
        if run.problems:
            report_problems(run, path, {})
        return True

    def into_shared_entry(owner: Item, value: Any, run: Run, path: str) -> bool:
        entry = _opened(owner, segment)
        if not fill(entry.item, value, run, path):
            return False
        entry.item.update(presets)
        entry.origins.setdefault(segments[1].key if segments[1:] else shape.main, path)
        return True

    return into_new_entry if segment.label is None else into_shared_entry


def _appender(key: str) -> Placer:
    def append(owner: Item, value: Any, run: Run, path: str) -> bool:
        owner.setdefault(key, []).append(value)
        return True

    return append


def extender(segment: TargetSegment, separator: str) -> Placer:
    """The function that adds to a property's text, or to the last of its texts."""
    key, start = segment.key, placer([segment])

    def extend(owner: Item, value: Any, run: Run, path: str) -> bool:
        if key not in owner:
            return start(owner, value, run, path)
        if segment.many:
            owner[key][-1] += separator + value
        else:
            owner[key] += separator + value
        return True

    return extend


def _setter(key: str) -> Placer:
    def put(owner: Item, value: Any, run: Run, path: str) -> bool:
        if (held := owner.setdefault(key, value)) == value:
            return True
        what = f"{quoted(value)} was not used, as {key} is already {quoted(held)}."
        run.findings.append(codes.SUPERSEDED.finding(run.place(path), what))
        return False

    return put


def _merge(item: Item, values: Item, run: Run, path: str) -> bool:
    if item and any(item.get(key, value) != value for key, value in values.items()):
        what = "This entry was not used, as an earlier one took its place."
        run.findings.append(codes.SUPERSEDED.finding(run.place(path), what))
        return False
    item.update(values)
    return True


@cache
def adder(key: str, shape: Shape) -> Adder:
    """The function that settles an entry by its rule, and adds what it becomes to a list.

    Faults are left in `run.problems`.
    """
    rule, required = shape.rule, shape.required

    def add(owner: Item, item: Item, run: Run) -> None:
        if OPEN in item:
            close(item, run)
        for entry in rule(item, run.problems) if rule else (item,):
            for name in required:
                if name not in entry:
                    run.problems.append(("", _incomplete(entry, shape)))
                    return
            if key in owner:
                owner[key].append(entry)
            else:
                owner[key] = [entry]

    return add


def close(owner: Item, run: Run, *, lists_only: bool = False) -> None:
    """Settle the entries inside `owner` that several rows have filled."""
    for name, entry in owner.pop(OPEN).items() if OPEN in owner else ():
        segment, item, origins, rounds, last_steps = entry
        if lists_only and not segment.many:
            owner.setdefault(OPEN, {})[name] = entry
            continue
        assert isinstance(segment.form, Shape)
        entries: list[Item] = []
        add, settled = adder(segment.key, segment.form), {segment.key: entries}
        for each in _paired_off(entry, run) if rounds else [item]:
            for step in last_steps:
                step(each, run)
            add(settled, each, run)
            if run.problems:
                _report_in_fields(run, origins)
        if segment.many:
            if len(entries) == 1 and entries[0] is item:
                continue
            entries = entry_rules.distinct(entries) if len(rounds) > 1 else entries
            held = owner.pop(segment.key)
            if kept := [new for old in held for new in (entries if old is item else [old])]:
                owner[segment.key] = kept
        elif entries:
            owner[segment.key] = entries[0]


def _report_in_fields(run: Run, origins: dict[str, str]) -> None:
    """A labelled entry has no field of its own, so each field that filled it tells its loss."""
    first, *others = dict.fromkeys(origins.values())
    losses = [bad for key, bad in run.problems if not key and bad.instead is None]
    report_problems(run, first, origins)
    for path in others:
        for bad in losses:
            run.report(path, bad)


def _incomplete(item: Item, shape: Shape) -> BadValue:
    missing = " or ".join(key for key in shape.required if key not in item)
    qualifiers = ("Type", "Scheme", "schemeUri", "lang", "General")
    has_content = any(not key.endswith(qualifiers) for key in item)
    code = codes.INCOMPLETE_ENTRY if has_content else codes.EMPTY_ENTRY
    return BadValue(code, f"The entry has no usable {missing}, so it was left out.")


def report_problems(
    run: Run, path: str, origins: dict[str, str], deeper: Iterable[str] = ()
) -> None:
    """Report what a rule found in the source's terms.

    `origins` has each property's field, and `deeper` the fields inside those.
    """
    for key, bad in run.problems:
        is_idle = bad.code is codes.EMPTY_ENTRY and key and key not in origins
        if is_idle and run.problems[0][1].code is not codes.EMPTY_ENTRY:
            continue  # a preset scheme, whose identifier has a finding already
        run.report(origins.get(key, path), bad, () if key else [*origins.values(), *deeper])
    run.problems.clear()
