"""Putting values into the record, and settling each entry once it is whole."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from crosswalk.mapping import codes
from crosswalk.mapping.run import Run
from crosswalk.mapping.targets import Hop
from crosswalk.model import codes as entry_codes
from crosswalk.model.metadata import Item
from crosswalk.model.shapes import Shape, Text
from crosswalk.values.errors import BadValue, quoted

#: Puts a value, which came from a source field, into an entry. Returns whether there was room.
Placer = Callable[[Item, Any, Run, str], bool]

#: Where an entry keeps the entries inside it that several rows are still filling.
OPEN = "_open"


class _Open(NamedTuple):
    hop: Hop
    item: Item
    origins: dict[str, str]


def placer(hops: Sequence[Hop]) -> Placer:
    """The function that puts a value at the end of these hops."""
    hop, key = hops[0], hops[0].key
    if isinstance(hop.form, Text):
        return _appender(key) if hop.many else _setter(key)
    shape, presets = hop.form, dict(hop.presets)
    fill = placer(hops[1:]) if hops[1:] else _merge

    def into_new_entry(owner: Item, value: Any, run: Run, path: str) -> bool:
        item = presets.copy()
        fill(item, value, run, path)
        if entries := settled(item, shape, run):
            owner.setdefault(key, []).extend(entries)
        if run.problems:
            report_problems(run, path, {})
        return True

    def into_shared_entry(owner: Item, value: Any, run: Run, path: str) -> bool:
        shared = owner.setdefault(OPEN, {})
        if (key, hop.label) not in shared:
            item: Item = {}
            shared[key, hop.label] = _Open(hop, item, {})
            if hop.many:  # hold its position in the list
                owner.setdefault(key, []).append(item)
        entry = shared[key, hop.label]
        if not fill(entry.item, value, run, path):
            return False
        entry.item.update(presets)
        entry.origins.setdefault(hops[1].key if hops[1:] else shape.main, path)
        return True

    return into_new_entry if hop.label is None else into_shared_entry


def _appender(key: str) -> Placer:
    def append(owner: Item, value: Any, run: Run, path: str) -> bool:
        owner.setdefault(key, []).append(value)
        return True

    return append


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


def settled(item: Item, shape: Shape, run: Run) -> Sequence[Item]:
    """The entries that an entry becomes under its rule. Faults are left in `run.problems`."""
    if OPEN in item:
        close(item, run)
    entries = shape.rule(item, run.problems) if shape.rule else (item,)
    for key in shape.required if entries else ():
        if key not in entries[0]:
            run.problems.append(("", _incomplete(entries[0], shape)))
            return ()
    return entries


def close(owner: Item, run: Run) -> None:
    """Settle the entries inside `owner` that several rows have filled."""
    for hop, item, origins in owner.pop(OPEN).values() if OPEN in owner else ():
        assert isinstance(hop.form, Shape)
        entries = settled(item, hop.form, run)
        if run.problems:
            report_problems(run, next(iter(origins.values())), origins)
        if hop.many:
            if len(entries) == 1 and entries[0] is item:
                continue
            held = owner.pop(hop.key)
            if kept := [new for old in held for new in (entries if old is item else [old])]:
                owner[hop.key] = kept
        elif entries:
            owner[hop.key] = entries[0]


def _incomplete(item: Item, shape: Shape) -> BadValue:
    missing = " or ".join(key for key in shape.required if key not in item)
    qualifiers = ("Type", "Scheme", "schemeUri", "lang", "General")
    has_content = any(not key.endswith(qualifiers) for key in item)
    code = entry_codes.INCOMPLETE_ENTRY if has_content else entry_codes.EMPTY_ENTRY
    return BadValue(code, f"The entry has no usable {missing}, so it was left out.")


def report_problems(run: Run, path: str, origins: dict[str, str]) -> None:
    """Report what a rule found in the source's terms. `origins` has each property's field."""
    for key, bad in run.problems:
        run.report(origins.get(key, path), bad, () if key else origins.values())
    run.problems.clear()
