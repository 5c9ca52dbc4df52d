"""Rows, objects and files that describe one record, brought together as one."""

import os
from collections import deque
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import chain, islice
from typing import Any, NamedTuple, TypeVar

import orjson

from crosswalk import lazy
from crosswalk.findings import BadValue, Finding, InputError
from crosswalk.loading import parsing
from crosswalk.loading.raw_records import RawRecord
from crosswalk.loading.recognition import ChosenLayout, Recogniser
from crosswalk.mapping import paths
from crosswalk.mapping.csv_tables import Field
from crosswalk.mapping.field_table import FieldTable
from crosswalk.mapping.layouts import Layout
from crosswalk.mapping.run import Cell, Grouped, Located
from crosswalk.model.metadata import Item
from crosswalk.values import numbers, text

T = TypeVar("T")

#: The values that say which record an object belongs to. A missing one is empty.
Group = tuple[str, ...]


def _fields(source: Item, field_table: FieldTable) -> Iterator[tuple[Field | str, str, Any]]:
    """Each key with its value, after the field that it stands for or else the key itself."""
    fields = field_table.root.match(tuple(source)).fields
    for key, value in source.items():
        is_listed = key in fields and field_table.root.has_row_for(key)
        yield fields[key] if is_listed else key, key, value


def given(source: Item, field_table: FieldTable) -> dict[Field | str, tuple[str, Any]]:
    """An object's keys and values by their field, without those that say nothing."""
    return {
        field: (key, value)
        for field, key, value in _fields(source, field_table)
        if is_given(value, field_table)
    }


def is_given(value: Any, field_table: FieldTable) -> bool:
    return not paths.is_empty(value) and str(value).strip() not in field_table.placeholders


def inherited(chain: Iterable[Item], field_table: FieldTable) -> Item:
    """The last object with what it inherits: of each field, the last value that is given."""
    fields = {field: pair for source in chain for field, pair in given(source, field_table).items()}
    return dict(fields.values())


def continued(row: Located, above: Located, layout: Layout, field_table: FieldTable) -> Located:
    """A row that does not name its record, with its blank cells filled from the row above.

    A row that differs in a field which all of a record's rows repeat may start a new record.
    """
    names = (*layout.repeats, layout.group_by[-1])
    own, others = group_of(row, names, field_table), group_of(above, names, field_table)
    if own[-1] or not row or any(a and a != b for a, b in zip(own, others, strict=True)):
        return row
    is_new_member = any(group_of(row, layout.member_fields, field_table))
    kept = set(map(field_table.root.child, layout.member_fields if is_new_member else ()))
    blank = [
        k for k in above if paths.is_empty(row.get(k)) and field_table.root.child(k) not in kept
    ]
    whole = row.holding(row | {key: above[key] for key in blank})
    whole.origins = {key: above.place_of(key) for key in blank}
    whole.typed = {**{k: v for k, v in above.typed.items() if k in blank}, **row.typed}
    return whole


def merged(sources: Iterable[Item], field_table: FieldTable) -> Grouped:
    """Each field's different values, in the order that they were first seen.

    Cells that mean something only beside each other, such as a name and its affiliation, stay in
    their rows.
    """
    columns: dict[Field | str, tuple[str, dict[str, Any]]] = {}
    rows: dict[str, Item] = {}
    members: list[Item] = []
    for source in sources:
        members += source.members if isinstance(source, Grouped) else [source]
        row: Item = {}
        for field, key, value in _fields(source, field_table):
            entries = [_cell(e, source) for e in (value if isinstance(value, list) else [value])]
            if (
                field if isinstance(field, Field) else field_table.root.child(key)
            ) in field_table.linked:
                row[key] = entries
            else:
                _, values = columns.setdefault(field, (key, {}))
                for entry in entries:
                    values.setdefault(tidied(entry), entry)
        for each in (row, *source.rows) if isinstance(source, Grouped) else (row,):
            if each:
                rows.setdefault(str(each), each)
    record = Grouped((name, list(values.values())) for name, values in columns.values())
    record.rows, record.members = list(rows.values()), members
    return record


def tidied(value: Any) -> str:
    """What two cells have in common if they differ only in what the clean-up of text removes."""
    if isinstance(value, dict):
        return str({key: tidied(inner) for key, inner in value.items()})
    try:
        return text.line(str(value))
    except BadValue as bad:
        return str(bad.instead)


def _cell(value: Any, source: Item) -> Any:
    if type(value) is not str or not (isinstance(source, Located) and source.number):
        return value
    cell = Cell(value)
    cell.row = source.number
    return cell


def grouped(members: Sequence[T], groups: Sequence[Group]) -> Iterable[list[T]]:
    """The members of each record. One that does not say where it belongs stands alone."""
    homes = completed(set(groups))
    records: dict[object, list[T]] = {}
    for number, (member, group) in enumerate(zip(members, groups, strict=True)):
        records.setdefault(homes[group] if group[-1] else number, []).append(member)
    return records.values()


def as_group(value: Any) -> str:
    """A value as `group_by` compares it."""
    return numbers.whole(tidied(value)).casefold()


def group_of(source: Item, names: Sequence[str], field_table: FieldTable) -> Group:
    group = []
    for keys in _keys_for(tuple(names), tuple(source), field_table):
        values = [source[key] for key in keys if is_given(source[key], field_table)]
        group.append(as_group(values[-1]) if values else "")
    return tuple(group)


@lru_cache(maxsize=256)
def _keys_for(
    names: tuple[str, ...], keys: tuple[str, ...], field_table: FieldTable
) -> list[list[str]]:
    fields = list(_fields(dict.fromkeys(keys), field_table))
    wanted = (field_table.root.child(name) or name for name in names)
    return [[key for field, key, _ in fields if field == each] for each in wanted]


def completed(groups: Collection[Group]) -> dict[Group, Group]:
    """Where each group belongs: one with gaps joins the only whole one that has its last value."""
    whole: dict[str, list[Group]] = {}
    for group in filter(all, groups):
        whole.setdefault(group[-1], []).append(group)
    return {
        group: found[0] if not all(group) and len(found := whole.get(group[-1], [])) == 1 else group
        for group in groups
    }


_KEY = lazy.regex(rb'"([^"\\]{1,100})"\s*:')
#: A row is small. A larger piece is a page of records, and is not parsed twice to find that out.
_LARGEST_ROW = 1 << 18
#: How many raw records are held back, in case one after them shows that the input has participants.
_AHEAD = 20


class _Member(NamedTuple):
    raw: RawRecord
    choice: ChosenLayout
    source: Item
    findings: tuple[Finding, ...]


def gathered(
    found: Iterator[RawRecord], recogniser: Recogniser, *, look_ahead: bool
) -> Iterator[RawRecord]:
    """The raw records, with those that belong together last, as one each."""
    first = list(islice(found, 2))
    if len(first) < 2 and not recogniser.named:
        yield from first
        return
    members: list[_Member] = []
    waiting: deque[RawRecord] = deque()
    has_participants, count = False, 0
    for raw in chain(first, found):
        keys = keys_of(raw)
        if not has_participants and shows_participants(raw, keys, recogniser):
            has_participants = True
        if own := _members(raw, keys, recogniser):
            members += own
            continue
        waiting.append(raw)
        count += 1
        is_large = isinstance(raw.content, bytes) and len(raw.content) > _LARGEST_ROW
        while len(waiting) > (_AHEAD if look_ahead and not is_large else 1):
            yield waiting.popleft()._replace(beside_private=has_participants, among_others=True)
    joined = list(_joined(members))
    for raw in chain(waiting, joined):
        yield raw._replace(beside_private=has_participants, among_others=count + len(joined) > 1)


def keys_of(raw: RawRecord) -> tuple[str, ...]:
    """The keys of a JSON object. Of one that is broken or large, those near its start."""
    if raw.syntax != "json" or not isinstance(raw.content, bytes):
        return ()
    try:
        data = orjson.loads(raw.content[:_LARGEST_ROW])
    except orjson.JSONDecodeError:
        keys = _KEY.findall(raw.content, 0, 4096)
        return tuple(dict.fromkeys(key.decode(errors="replace") for key in keys))
    return tuple(data) if isinstance(data, dict) else ()


def shows_participants(raw: RawRecord, keys: tuple[str, ...], recogniser: Recogniser) -> bool:
    if raw.layout:
        return recogniser.choice(*raw.layout).mapping.has_participants
    return recogniser.may_have_participants(keys)


def _members(raw: RawRecord, keys: tuple[str, ...], recogniser: Recogniser) -> list[_Member]:
    """The raw record's source records, if they may each be only some of a record."""
    if raw.layout:
        choice = recogniser.choice(*raw.layout)
        return [_Member(raw, choice, raw.content, raw.findings)] if raw.group else []
    if not (raw.content and recogniser.may_gather(keys)):
        return []
    findings = list(raw.findings)
    try:
        choice, sources = parsing.sources(raw, recogniser, findings)
    except InputError:
        return []
    if not (choice.group_by or choice.layout.reader == "table"):
        return []
    if not all(isinstance(source, dict) for source in sources):
        return []
    raw_records = (raw.entry(n) if len(sources) > 1 else raw for n in range(1, len(sources) + 1))
    return [
        _Member(p, choice, s, tuple(findings)) for p, s in zip(raw_records, sources, strict=True)
    ]


def _joined(members: list[_Member]) -> Iterator[RawRecord]:
    by_layout: dict[tuple[str, int], list[_Member]] = {}
    for member in members:
        by_layout.setdefault(member.choice.reference, []).append(member)
    for alike in by_layout.values():
        yield from _by_values(alike) if alike[0].choice.group_by else _by_file(alike)


def _by_values(members: list[_Member]) -> Iterator[RawRecord]:
    choice = members[0].choice
    field_table = choice.mapping.field_table
    names = [m.raw.group or group_of(m.source, choice.group_by, field_table) for m in members]
    for group in grouped(members, names):
        sources = [_numbered(member.source, member.raw) for member in group]
        yield _as_one(group, merged(sources, field_table) if group[1:] else group[0].source)


def _by_file(members: list[_Member]) -> Iterator[RawRecord]:
    """Objects that are a sheet's rows: those of one array, or the lone ones of one folder."""
    sheets = members[0].choice.layout.sheet
    alone = {sheet.field for sheet in sheets if sheet.rows == "record"}
    files: dict[int | str, list[_Member]] = {}
    for number, member in enumerate(members):
        file, in_array = str(member.raw.location.outer), member.raw.location.number
        is_record = "" in alone or not alone.isdisjoint(member.source)
        key = number if is_record else file if in_array else os.path.dirname(file)
        files.setdefault(key, []).append(member)
    for key, group in files.items():
        if isinstance(key, int):
            yield _as_one(group, group[0].source)
            continue
        content: dict[str, list[Any]] = {}
        for member in group:
            for field, rows in member.source.items():
                content.setdefault(field, []).extend(_numbered(row, member.raw) for row in rows)
        raw = _as_one(group, content)
        yield raw._replace(location=raw.location.outer)


def _numbered(source: Item, raw: RawRecord) -> Item:
    if isinstance(source, Grouped):
        return source
    row = Located(source)
    row.location = raw.location
    return row


def _as_one(group: Iterable[_Member], content: Item) -> RawRecord:
    first, *others = group
    findings = dict.fromkeys(chain(first.findings, *(member.findings for member in others)))
    return first.raw._replace(
        content=content, layout=first.choice.reference, findings=tuple(findings), group=()
    )
