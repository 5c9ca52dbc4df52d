"""Many rows or files that describe one record, as one object."""

from collections.abc import Sequence
from typing import Any
from unicodedata import normalize

from crosswalk.mapping import paths
from crosswalk.mapping.table import Field
from crosswalk.model.metadata import Item


class Merged:
    """Each field's different values, in the order that they were first seen."""

    def __init__(self, fields: Field) -> None:
        self._fields = fields
        self._names: dict[Field | str, str] = {}
        self._values: dict[str, dict[str, Any]] = {}

    def add(self, source: Item) -> None:
        for key, value in source.items():
            if not paths.is_empty(value):
                name = self._names.setdefault(self._fields.child(key) or key, key)
                for entry in value if isinstance(value, list) else [value]:
                    self._values.setdefault(name, {}).setdefault(str(entry), entry)

    def result(self) -> Item:
        return {name: list(values.values()) for name, values in self._values.items()}


def group_of(source: Item, names: Sequence[str], fields: Field) -> tuple[str, ...]:
    """The values that say which record an object belongs to. A missing one is empty."""
    found = {fields.child(key): value for key, value in source.items() if not paths.is_empty(value)}
    texts = (normalize("NFC", str(found.get(fields.child(name), ""))) for name in names)
    return tuple(" ".join(text.casefold().split()) for text in texts)
