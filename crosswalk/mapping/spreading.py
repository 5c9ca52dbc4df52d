"""Keeps one award's title from being given to the others.

Several award numbers in one funding reference give an entry each, with copies of all else. That
is right for the funder's name, but not for a title that came from one object of an inner list.
"""

from typing import Any

from crosswalk import codes
from crosswalk.findings import BadValue
from crosswalk.mapping import fates
from crosswalk.mapping.csv_tables import Field
from crosswalk.mapping.field_table import FieldTable
from crosswalk.mapping.field_values import ParentContext, Reader
from crosswalk.mapping.run import Run
from crosswalk.model.metadata import Item
from crosswalk.model.shapes import Shape, Spread

_REMEDY = (
    "Let this list's own row start the entries, and hand the outer fields down with `inherit`."
)


def guarded(
    read: Reader, field_table: FieldTable, field: Field, path: str, context: ParentContext
) -> Reader:
    """The reader of objects that fill the entry around them, with a guard if it needs one."""
    if not isinstance(shape := context.shape, Shape):
        return read
    described = [
        (key, detail)
        for key, form in shape.properties.items()
        if isinstance(form, Spread)
        for detail in form.described_by
    ]
    if not described:
        return read
    rules = (rule for inner in field.walk() for rule in field_table.rules[inner])
    filled = {r.target.segments[0].key for r in rules if r.target and r.inside is shape}
    at_risk = list(filter(filled.issuperset, described))

    def read_guarded(value: Any, holder: Item, item: Item, run: Run) -> None:
        before = set(item)
        read(value, holder, item, run)
        for key, detail in at_risk if isinstance(value, list) and value[1:] else ():
            if detail in item.keys() - before and len(set(item.get(key, ()))) > 1:
                del item[detail]
                what = f"It cannot stay with its own {key}, as several share an entry."
                bad = BadValue(codes.UNPAIRED, f"{what} It was left out.", remedy=_REMEDY)
                for source in _fields_giving(detail, path, field_table, run):
                    run.report(source, bad)

    return read_guarded if at_risk else read


def _fields_giving(key: str, path: str, field_table: FieldTable, run: Run) -> list[str]:
    inside = (each for each in run.fates if each.startswith(f"{path}."))
    return [p for p in inside if any(way[-1].key == key for way in fates.routes(field_table, p))]
