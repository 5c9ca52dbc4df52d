"""The `when` column: `Creator=Yes`, `role!=A|B`, `person` or `!person`, joined by `and`."""

import re
from collections.abc import Collection
from functools import lru_cache
from typing import Any, NamedTuple

from crosswalk.mapping import paths
from crosswalk.mapping.codes import Mistake
from crosswalk.values.numbers import whole
from crosswalk.values.text import fold

_TEST = re.compile(r"(!?)([^!=]+?)\s*(?:(!?)=\s*([^=]+))?")


class Test(NamedTuple):
    """Whether a field has any value, or one of some values."""

    field: str
    path: tuple[str, ...]
    values: frozenset[str]
    negated: bool
    placeholders: Collection[str]
    outwards: int = 0
    """How many levels above the row's own object the field is."""

    def holds(self, holder: Any, outer: list[Any]) -> bool:
        for value in paths.values_at(outer[-self.outwards] if self.outwards else holder, self.path):
            if _comparable(value) in self.values if self.values else self._is_given(value):
                return not self.negated
        return self.negated

    def _is_given(self, value: Any) -> bool:
        if isinstance(value, str):
            return bool(value := value.strip()) and value not in self.placeholders
        # An entry of a list is there even if it is a list of nulls, such as an open-ended range.
        return isinstance(value, list) or not (value is False or paths.is_empty(value))


def _comparable(value: Any) -> str:
    if isinstance(value, dict):
        value = value.get(paths.TEXT)
    return "" if value is None else _folded(str(value))


@lru_cache(maxsize=1024)
def _folded(text: str) -> str:
    return fold(whole(text.strip()))


def parse(cell: str, placeholders: Collection[str]) -> tuple[Test, ...]:
    tests = []
    for text in re.split(r"\s+and\s+", cell) if cell else ():
        found = _TEST.fullmatch(text)
        if not found or (found[1] and found[4]):
            raise Mistake(f"{text!r} is no condition. Write field=value, field!=value or !field.")
        absent, field, unequal, values = found.groups("")
        choices = frozenset(map(_comparable, values.split("|"))) if values else frozenset()
        tests.append(
            Test(field, paths.steps(field), choices, bool(absent or unequal), placeholders)
        )
    return tuple(tests)
