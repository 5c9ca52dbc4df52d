"""Many rows or files that describe one record, as one object."""

from collections.abc import Collection, Iterable, Sequence
from typing import Any
from unicodedata import normalize

from crosswalk.mapping import paths
from crosswalk.mapping.rulebook import Rulebook
from crosswalk.mapping.run import Cell, Located
from crosswalk.mapping.table import Field
from crosswalk.model.metadata import Item

#: The values that say which record an object belongs to. A missing one is empty.
Group = tuple[str, ...]


def given(source: Item, book: Rulebook) -> dict[Field | str, tuple[str, Any]]:
    """An object's keys and values by their field, without those that say nothing."""
    return {
        book.root.child(key) or key: (key, value)
        for key, value in source.items()
        if not paths.is_empty(value) and str(value).strip() not in book.placeholders
    }


def inherited(chain: Iterable[Item], book: Rulebook) -> Item:
    """The last object with what it inherits: of each field, the last value that is given."""
    fields = {field: pair for source in chain for field, pair in given(source, book).items()}
    return dict(fields.values())


def merged(sources: Iterable[Item], book: Rulebook) -> Item:
    """Each field's different values, in the order that they were first seen."""
    fields: dict[Field | str, tuple[str, dict[str, Any]]] = {}
    for source in sources:
        for key, value in source.items():
            _, values = fields.setdefault(book.root.child(key) or key, (key, {}))
            for entry in value if isinstance(value, list) else [value]:
                if isinstance(source, Located):
                    entry = Cell(entry)
                    entry.row = source.number
                values.setdefault(str(entry), entry)
    return {name: list(values.values()) for name, values in fields.values()}


def group_of(source: Item, names: Sequence[str], book: Rulebook) -> Group:
    fields = given(source, book)
    texts = (str(fields.get(book.root.child(name) or name, ("", ""))[1]) for name in names)
    return tuple(" ".join(normalize("NFC", text).casefold().split()) for text in texts)


def completed(groups: Collection[Group]) -> dict[Group, Group]:
    """Where each group belongs: one with gaps joins the only whole one that has its last value."""
    whole: dict[str, list[Group]] = {}
    for group in filter(all, groups):
        whole.setdefault(group[-1], []).append(group)
    return {
        group: found[0] if not all(group) and len(found := whole.get(group[-1], [])) == 1 else group
        for group in groups
    }
