"""A record's properties without the values that a table keeps from one target."""

from collections.abc import Collection
from typing import Any

from crosswalk.model.metadata import Diverted, Item
from crosswalk.model.shapes import RECORD, Many, Property, Spread, Text


def without(properties: Item, diverted: Collection[Diverted]) -> Item:
    view = dict(properties)
    for top in {each.top for each in diverted} & view.keys():
        unwanted = {(each.key, each.value) for each in diverted if each.top == top}
        view[top] = _pruned(view[top], top, RECORD.properties[top], unwanted)
    return {key: value for key, value in view.items() if value}


def _pruned(value: Any, key: str, form: Property, unwanted: set[tuple[str, str]]) -> Any:
    if isinstance(form, Text):
        return None if (key, value) in unwanted else value
    if isinstance(form, Spread):
        return _pruned(value, key, form.of, unwanted)
    if isinstance(form, Many):
        return [kept for entry in value if (kept := _pruned(entry, key, form.of, unwanted))]
    parts = {
        name: _pruned(part, name, form.properties[name], unwanted) for name, part in value.items()
    }
    entry = {name: part for name, part in parts.items() if part}
    return entry if entry.keys() >= set(form.required) else None
