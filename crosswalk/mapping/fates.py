"""A field's fate, held against what the record and each target really have of it."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import Any

from crosswalk import codes
from crosswalk.findings import Fate, Finding
from crosswalk.mapping import paths
from crosswalk.mapping.csv_tables import NONE, PRIVATE, Field
from crosswalk.mapping.field_table import FieldTable, destinations
from crosswalk.mapping.mapping_rule import EMAIL
from crosswalk.mapping.run import Run
from crosswalk.mapping.targets import TargetSegment
from crosswalk.model.metadata import Item, Losses, Metadata
from crosswalk.model.shapes import BESIDE_THE_METADATA, JOINED_INTO, Shape

#: The names on the way to a property, such as `("subjects", "lang")`.
Names = tuple[str, ...]

_UNWRITTEN = {(name,) for name in BESIDE_THE_METADATA}
#: A key is in no document. A landing page is in some, so each target settles that for itself.
_KEY, _URL = ("key",), ("url",)
#: The fates of a field that may have values in the record.
_WRITTEN = ("mapped", "rejected")


@lru_cache(maxsize=4096)
def routes(field_table: FieldTable, path: str) -> Sequence[Sequence[TargetSegment]]:
    """Each way that the table has for a source field's values into the record."""
    if not (field := field_table.root.find(path)):
        return []
    fields = [field, *filter(None, [field.child("#text")])]
    return [
        d.segments
        for f in fields
        for rule in field_table.rules[f]
        for d in destinations(rule, f, field_table)
    ]


@lru_cache(maxsize=4096)
def _ends(field_table: FieldTable, path: str) -> Sequence[Names]:
    ways = (
        tuple(JOINED_INTO.get(segment.key, segment.key) for segment in way)
        for way in routes(field_table, path)
    )
    ends = list(dict.fromkeys(ways))
    # Of a field that may be an object or plain text, only the text has a fate.
    return [end for end in ends if not any(end == other[: len(end)] != other for other in ends)]


def would_fill(
    field_table: FieldTable, path: str, key: str, inner: str = "", kind: str = ""
) -> bool:
    """Whether a field's values are meant for one of the record's properties.

    Of an entry, `inner` names the part. Of a list, `kind` names the entries, such as Issued.
    """
    for first, *rest in routes(field_table, path):
        stated = (
            dict(first.presets).get(first.form.kind, "") if isinstance(first.form, Shape) else ""
        )
        if first.key == key and stated == kind and (not inner or not rest or rest[0].key == inner):
            return True
    return False


def traced(field_table: FieldTable, path: str) -> list[tuple[str, Field | None]]:
    """The names in a source's path, each with the table's field for it, as far as there is one.

    A source's path does not mark the dots inside a name, such as the column `dc.title`.
    """
    names, holder = paths.segments(path), field_table.root
    found: list[tuple[str, Field | None]] = []
    while names:
        starts = {n: ".".join(names[:n]) for n in range(len(names), 0, -1)}
        fits = [
            (holder.has_row_for(key), length, name, field)
            for length, name in starts.items()
            if "[]." not in (key := name.removesuffix("[]"))
            and (field := holder.child(key))
            and (length == len(names) or field.children)
        ]
        if not fits:
            return [*found, (".".join(names), None)]
        # A row of its own comes before a pattern, and then the longer name before the shorter.
        _, length, name, field = max(fits, key=lambda fit: fit[:2])
        found.append((name, field))
        names, holder = names[length:], field
    return found


def is_open(field_table: FieldTable, field: Field) -> bool:
    """Whether a field is left out only because nobody has yet said what becomes of it."""
    if field.children:
        own_text = field.child(paths.TEXT)
        return bool(own_text and is_open(field_table, own_text))
    rows = field.rows
    return (
        not any(row.datacite or row.dublin_core or row.ome for row in rows)
        and not any(row.datacite in (NONE, PRIVATE) for p in field.parents() for row in p.rows)
        and field not in field_table.steering
    )


def _count(value: Any, names: Names) -> int:
    """How many values a record has at a property."""
    if isinstance(value, list):
        return sum(_count(entry, names) for entry in value)
    return 1 if not names else _count(value[names[0]], names[1:]) if names[0] in value else 0


def settle(run: Run, field_table: FieldTable) -> None:
    """A value counts as mapped when it is placed. Take that back where it was lost afterwards."""
    fates = run.fates
    for path, place in run.passed_over.items():
        if (
            fates[path] == "mapped"
            or path in run.rejected
            or any(extra.field == path for _, extra in run.extras)
        ):
            what = "No row of the mapping publishes this value, although it does others here."
            run.findings.append(codes.PASSED_OVER.finding(place, what))
    in_doubt: Iterable[str] = fates
    if not (run.dropped or run.rejected):
        in_doubt = _leading_to(_KEY, fates, field_table) if "key" in run.record else ()
    for path in in_doubt:
        ends = _ends(field_table, path) if fates[path] == "mapped" else ()
        if ends and not any(_count(run.record, names) for names in ends if names != _KEY):
            fates[path] = "ignored"
    # What is lost only because a target's column hides another value was not at fault.
    for path in () if run.target else run.rejected:
        if fates.get(path) not in (None, "withheld"):
            fates[path] = "rejected"


def _leading_to(end: Names, fates: dict[str, Fate], field_table: FieldTable) -> list[str]:
    """The mapped fields that have a way to a property."""
    return [path for path in filter(_leads_to(end, field_table), fates) if fates[path] == "mapped"]


@lru_cache(maxsize=64)
def _leads_to(end: Names, field_table: FieldTable) -> Callable[[str], bool]:
    return lru_cache(maxsize=4096)(lambda path: end in _ends(field_table, path))


def of_url(fates: dict[str, Fate], field_table: FieldTable) -> dict[str, Fate]:
    """The part of a record's fates that is about where its landing page came from."""
    return dict.fromkeys(_leading_to(_URL, fates, field_table), "mapped")


def without_url(fates: dict[str, Fate], properties: Item, field_table: FieldTable) -> None:
    """Correct the fates for a document that has no place for the landing page."""
    for path in _leading_to(_URL, fates, field_table):
        others = (end for end in _ends(field_table, path) if end not in _UNWRITTEN)
        if not any(_count(properties, end) for end in others):
            fates[path] = "ignored"


def in_document(
    fates: dict[str, Fate], metadata: Metadata, losses: Losses, field_table: FieldTable
) -> list[Finding]:
    """Correct the fates by what a writer left out. Returns a note on each field partly lost."""
    properties = metadata.properties
    lost = {_names(path): number for path, number in losses.counts.items()}
    is_whole: dict[str, bool] = {}
    for path, hits in _affected(field_table, tuple(fates), frozenset(lost)):
        if fates[path] in _WRITTEN:
            ends = [
                end
                for end in _ends(field_table, path)
                if end not in _UNWRITTEN and _count(properties, end)
            ]
            if not hits.keys().isdisjoint(ends):
                is_whole[path] = all(
                    any(lost[names] >= _count(properties, names) for names in hits.get(end, ()))
                    for end in ends
                )
    fates.update({p: "ignored" for p, whole in is_whole.items() if whole and fates[p] == "mapped"})
    partly = list(is_whole)
    unwritten = set(map(id, losses.extras))
    for extra in metadata.extras:
        if id(extra) in unwritten:
            partly.append(extra.field)
        elif fates[extra.field] == "ignored" or extra.place == EMAIL:
            fates[extra.field] = "mapped"
    what = "The standard has no place for some of this field's values."
    return [
        codes.PARTLY_WRITTEN.finding(path, what)
        for path in dict.fromkeys(partly)
        if fates[path] in _WRITTEN
    ]


@lru_cache(maxsize=256)
def _names(path: str) -> Names:
    return tuple(path.replace("[]", "").split("."))


@lru_cache(maxsize=256)
def _affected(
    field_table: FieldTable, fields: tuple[str, ...], lost: frozenset[Names]
) -> list[tuple[str, dict[Names, list[Names]]]]:
    """For the fields that lead to or into a lost property, which of their ends lead into which."""
    found = []
    for path in fields:
        hits = {end: [n for n in lost if end[: len(n)] == n] for end in _ends(field_table, path)}
        if hits := {end: names for end, names in hits.items() if names}:
            found.append((path, hits))
    return found
