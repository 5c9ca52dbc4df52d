"""The `when` column: `Creator=Yes`, `role!=A|B`, `person` or `!person`, joined by `and`."""

import re
from collections.abc import Callable, Collection, Iterable, Sequence
from copy import copy
from functools import lru_cache
from typing import Any

from crosswalk import lazy
from crosswalk.findings import Mistake
from crosswalk.mapping import forms, paths
from crosswalk.mapping.csv_tables import Field
from crosswalk.readers.cells import BrokenCell, Digits
from crosswalk.values.choices import Choices
from crosswalk.values.numbers import whole
from crosswalk.values.text import advice

_TEST = lazy.regex(r"(!?)([^!=]+?)\s*(?:(!?)(~?)=\s*([^=]+))?")


class Test:
    """Whether a field has any value, one of some values, or a value that contains one of them."""

    def __init__(self, text: str, placeholders: Collection[str]) -> None:
        found = _TEST.fullmatch(" ".join(text.split()))
        if not found or (found[1] and found[5]):
            raise Mistake(f"{text!r} is no condition. Write field=value, field!=value or !field.")
        absent, self.field, unequal, contains, values = found.groups("")
        self.values = [value.strip() for value in values.split("|")] if values else []
        self.negated = bool(absent or unequal)
        self.contains = bool(contains)
        #: How many levels above the row's own object the field is.
        self.outwards = 0
        #: The field's path, and then the same under each of its aliases.
        self.paths = [paths.steps(self.field)]
        kinds = [value[1:-1] for value in self.values if value[:1] + value[-1:] == "<>"]
        self._forms = [forms.FORMS[kind] for kind in kinds if kind in forms.FORMS]
        self.asks_for_terms = len(self.values) > len(self._forms) and not self.contains
        self._counts = False
        #: The field's name, if it is in the holder itself and is asked for a value, as most are.
        self._key = ""
        self._placeholders = placeholders
        self.compare_with([], str.strip)

    def __str__(self) -> str:
        """The test in words."""
        if not self.values:
            return f"{self.field} is {'not ' * self.negated}given"
        verbs = ("contains", "does not contain") if self.contains else ("is", "is not")
        subject = f"the number of {self.field}" if self._counts else self.field
        return f"{subject} {verbs[self.negated]} {' or '.join(self.values)}"

    def bind(self, holder: Field) -> Field:
        """Find the field that it names, in the holder or further out."""
        levels = [holder]
        while levels[-1].parent:
            levels.append(levels[-1].parent)
        counted = re.fullmatch(r"count\((.+)\)", self.field)
        if counted and not any(level.has_row_for(self.field) for level in levels):
            self.field, self.paths, self._counts = counted[1], [paths.steps(counted[1])], True
        for outwards, level in enumerate(levels):
            if field := level.find(self.field):
                self.outwards = outwards
                *parents, last = self.paths[0]
                if paths.name(last)[1:] == paths.name(field.name)[1:]:
                    aliases = (name for row in field.rows for name in row.other_names)
                    self.paths += [(*parents, name) for name in aliases if "*" not in name]
                self._key = last if self.values and not (parents or self._counts) else ""
                return field
        raise no_row_for(self.field, holder)

    def numbered(self, number: str) -> "Test":
        """The same test, of the column whose `{n}` is this number."""
        test = copy(self)
        # `name01` goes with `hide1`, as it does in a target.
        bare = number and str(int(number))
        spellings = dict.fromkeys([number, bare, *(bare and bare.zfill(n) for n in (2, 3, 4))])
        test.paths = [
            tuple(step.replace(paths.NUMBER, digits) for step in path)
            for digits in spellings
            for path in self.paths
        ]
        test.paths = list(dict.fromkeys(test.paths))
        test._key = self._key.replace(paths.NUMBER, number)
        return test

    def compare_with(self, rivals: Iterable[str], clean: Callable[[str], str]) -> None:
        """`rivals` are values that other rows ask of this field: `A` must not pass for `a`."""
        theirs = Choices(rivals)
        own = {fit for value in self.values for fit in theirs.fitting(value) or [value]}
        choices, parts = Choices([*theirs.values, *own]), list(map(str.casefold, self.values))

        @lru_cache(maxsize=256)
        def accepts(text: str) -> bool:
            if any(form(text.strip()) for form in self._forms):
                return True
            if self.contains:
                return any(part in text.casefold() for part in parts)
            fitting = choices.fitting(clean(text))
            return bool(fitting) and own.issuperset(fitting)

        self._accepts = accepts

    def holds(self, holder: Any, outer: Sequence[Any]) -> bool:
        holder = outer[-self.outwards] if self.outwards else holder
        if self._key and isinstance(holder, dict) and type(text := holder.get(self._key)) is str:
            return self._accepts(text) != self.negated
        if self._counts:
            found = next(filter(None, (paths.values_at(holder, path) for path in self.paths)), [])
            count = sum(map(self._is_given, found))
            return (self._accepts(str(count)) if self.values else count > 0) != self.negated
        for path in self.paths:
            if values := paths.values_at(holder, path):
                for value in values:
                    if self._is_wanted(value) if self.values else self._is_given(value):
                        return not self.negated
                break
        return self.negated

    def is_undecided(self, holder: Any, outer: Sequence[Any]) -> bool:
        """Whether the cell that it asks about holds an error, such as `#REF!`."""
        holder = outer[-self.outwards] if self.outwards else holder
        found = (value for path in self.paths for value in paths.values_at(holder, path))
        return any(isinstance(value, BrokenCell) for value in found)

    def _is_wanted(self, value: Any) -> bool:
        if isinstance(value, dict):
            value = value.get(paths.TEXT)
        if isinstance(value, (Digits, float)) and self._accepts(whole(str(value))):
            return True  # a number is no code: 1.0 is 1
        return self._accepts("" if value is None else str(value))

    def _is_given(self, value: Any) -> bool:
        if isinstance(value, str):
            text = value.strip()
            return bool(text) and text not in self._placeholders and type(value) is not BrokenCell
        # An entry of a list is there even if it is a list of nulls, such as an open-ended range.
        return isinstance(value, list) or not (value is False or paths.is_empty(value))


def no_row_for(name: str, holder: Field) -> Mistake:
    names = [child.name for child in holder.children]
    return Mistake(f"There is no row for a field {name!r} beside it. {advice(name, names)}")


def parse(cell: str, placeholders: Collection[str]) -> tuple[Test, ...]:
    return tuple(Test(text, placeholders) for text in re.split(r"\sand\s", cell)) if cell else ()
