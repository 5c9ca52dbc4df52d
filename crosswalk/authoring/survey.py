"""The fields that a sample's records have, and the values in each."""

import re
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from crosswalk.mapping import paths

#: Stands for keys that are data, such as IDs, and not the names of fields.
ANY = "*"

#: No more of a sample's records than this are read.
MOST_RECORDS = 2000

EMAIL = re.compile(r"[\w.+-]@[\w-]{1,63}\.[^\W\d]")


class Seen:
    """A field of the sample. Spellings that a table would take for one field are one here."""

    def __init__(self, name: str = "") -> None:
        self.name = name
        self.values: list[str] = []
        self.children: dict[str, Seen] = {}
        self.is_list = False
        #: How many objects this field held, and in how many of its parent's it had a value.
        self.objects = 0
        self.filled = 0

    @classmethod
    def among(cls, records: Iterable[Any]) -> "Seen":
        root = cls()
        for record in records:
            root._add(record)
        for field in list(root.walk()):
            # A field may be text in one record and an object in the next, as XML elements are.
            if field.children and field.values:
                field._child(paths.TEXT).values += field.values
                field.values = []
        return root

    def _add(self, value: Any) -> None:
        if isinstance(value, list):
            self.is_list = True
            for entry in value:
                self._add(entry)
        elif isinstance(value, dict):
            self.objects += 1
            by_id = len(value) > 1 and all(map(_is_entry_under_id, value.items()))
            for key, inner in value.items():
                if key.strip():
                    child = self._child(ANY if by_id or EMAIL.search(key) else key)
                    child.filled += not paths.is_empty(inner)
                    child._add(inner)
        elif not paths.is_empty(value):
            self.values.append(str(value).strip())

    def _child(self, name: str) -> "Seen":
        key = paths.spelling(name)
        return self.children.get(key) or self.children.setdefault(key, Seen(name))

    @property
    def segment(self) -> str:
        """The name as a part of a path in `fields.csv`."""
        if self.name == ANY:
            return ANY
        first_line = self.name.strip().partition("\n")[0]
        # A header such as `Title*` is no pattern. Spellings are compared without these anyway.
        name = " ".join(re.sub(r"[*\\\x00-\x1f\x7f-\x9f]|\[\]", " ", first_line).split())
        return (name or ANY).replace(".", "\\.") + ("[]" if self.is_list else "")

    def walk(self) -> Iterator["Seen"]:
        """All the fields inside this one, parents first."""
        for child in self.children.values():
            yield child
            yield from child.walk()


class Sample(NamedTuple):
    layout: dict[str, Any]
    """The keys of the `[[layout]]` that reads it."""
    fields: Seen
    unjoined: tuple[str, ...] = ()
    """The sheets whose rows cannot be told to belong to one record or another."""


def _is_entry_under_id(item: tuple[str, Any]) -> bool:
    key, value = item
    return isinstance(value, dict) and any(map(str.isdigit, key))
