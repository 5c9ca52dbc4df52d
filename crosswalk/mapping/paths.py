"""Paths to source fields, such as `authors[].orcid`, and how their names are compared."""

import re
from collections.abc import Iterable, Sequence
from fnmatch import fnmatchcase
from functools import lru_cache
from typing import Any, NamedTuple
from unicodedata import normalize

from crosswalk import lazy
from crosswalk.readers import xml
from crosswalk.values.text import fold

TEXT = xml.TEXT
#: What a finding's field starts with, in a record that is made of several rows or files.
ROW = lazy.regex(r"^(?:row|file) \d+(?:, |$)")

#: How closely a key fits a name. Less is closer.
EXACT, RESPELT, UNMARKED = range(3)

_MARKED = lazy.regex(r"(?s)([@#$]*)(.*?)(\(\d\d?\))?")
# `Sample #` is not `Sample`, nor `CD4+` `CD4-`, nor `Q1.1` `Q11`.
_MEANINGFUL = lazy.regex(r"[#%+<>=$£€]|(?<=\w)-$|(?<=\d)[\W_]+(?=\d)")
_LONGEST = 500
#: A longer text is a cell of data that was only tried as a header.
_NO_NAME = 100_000

#: In a pattern, these stand for a column's number and its language tag. Either may be missing.
NUMBER, LANGUAGE = "{n}", "{lang}"
# Without brackets, only codes that are no common words count: `grant_no` is not Norwegian.
_LANGUAGE_TAG = lazy.regex(
    r"(?i) ?\[(?:[a-z]{2,3}(?:[-_]\w{2,4})?|[*-]?)\]$"
    r"|(?:[-_@: ]| ?\()(?:cs|cy|da|de|en|es|fi|fr|it|ja|nl|pl|pt|ru|sv|zh)(?:[-_][a-z]{2})?\)?$"
)


class FieldName(NamedTuple):
    """A field's name, taken apart for comparing."""

    written: str
    spelling: str
    """Without case, spacing and punctuation, and without the two marks."""
    sigil: str
    """The @ of `@id`."""
    footnote: str
    """The (2) of `Contact (2)`."""

    def fit(self, other: "FieldName") -> int | None:
        """How closely the two fit, if at all. A mark may be missing on one side, but not differ."""
        if self.written == other.written:
            return EXACT
        if self.spelling != other.spelling:
            return None
        marks = (self.sigil, other.sigil), (self.footnote, other.footnote)
        if all(ours == theirs for ours, theirs in marks):
            return RESPELT
        return None if any(a and b and a != b for a, b in marks) else UNMARKED


@lru_cache(maxsize=4096)
def name(text: str) -> FieldName:
    """A header's second line is its help, and no part of its name."""
    if text.isalnum() and text.isascii() and len(text) <= _LONGEST:
        return FieldName(text, text.lower(), "", "")
    written = normalize("NFC", text.strip().partition("\n")[0].strip())
    marked = len(written) <= _LONGEST and written != TEXT and _MARKED.fullmatch(written)
    if not marked or not fold(marked[2]):
        return FieldName(written, written, "", "")
    sigil, rest, footnote = marked.groups("")
    signs = (sign if sign in "#%+<>=$£€" else "-" for sign in _MEANINGFUL.findall(rest.strip()))
    pieces = map(fold, _MEANINGFUL.split(rest.strip()))
    letters = next(pieces) + "".join(map("".join, zip(signs, pieces, strict=True)))
    return FieldName(written, letters, sigil, footnote)


def spelling(text: str) -> str:
    """A name without its case, spacing, punctuation, marks or second line. Signs still count."""
    return name(text).spelling


def segments(path: str) -> list[str]:
    """The names in a path. A dot at the end, before a space or after a backslash is in a name."""
    return [name.replace("\\.", ".") for name in re.split(r"(?<!\\)\.(?=\S)", path)]


def joined(*names: str) -> str:
    """The path whose `segments` are these names."""
    return ".".join(name.replace(".", "\\.") for name in names)


def without_positions(path: str) -> str:
    """`authors[].orcid` for `authors[2].orcid` and for `authors[row 7].orcid`."""
    return re.sub(r"\[(?:row )?\d+\]", "[]", path)


@lru_cache(maxsize=4096)
def steps(path: str) -> tuple[str, ...]:
    """A path in the form that `values_at` takes."""
    return tuple(name.removesuffix("[]") for name in segments(path)) if path else ()


def identity(path: str) -> tuple[tuple[str, ...], ...]:
    """What is the same for any two spellings of a path."""
    return tuple(name(step)[1:] for step in steps(path))


def is_pattern(step: str) -> bool:
    return "*" in step or NUMBER in step or LANGUAGE in step


def pattern_identity(pattern: str) -> str:
    """What is the same for any two spellings of a pattern."""
    pieces = re.split(r"(\*|\{n\}|\{lang\})", pattern)
    return "".join(piece if is_pattern(piece) else fold(piece) for piece in pieces)


def fits_pattern(pattern: str, key: str) -> bool:
    if pattern == "*" or len(key) > _NO_NAME:
        return pattern == "*"
    if "*" in pattern:
        return fnmatchcase(fold(spelling(key)), pattern_identity(pattern))
    return key == pattern or number_in(pattern, key) is not None


def untagged(key: str) -> str:
    """`dc.title[en]` and `title_de` without their language tags."""
    written = name(key).written
    return _LANGUAGE_TAG.sub("", written) if len(written) <= _LONGEST else written


def number_in(pattern: str, key: str) -> str | None:
    """The digits, if any, that `{n}` stands for in a key. None if the key does not fit."""
    written = untagged(key) if LANGUAGE in pattern else name(key).written
    stem = spelling(pattern.replace(NUMBER, "").replace(LANGUAGE, ""))
    if NUMBER in pattern and len(written) <= _LONGEST:
        for digits in re.finditer(r"[0-9]+", written):
            if spelling(written[: digits.start()] + written[digits.end() :]) == stem:
                return digits[0]
    return "" if spelling(written) == stem else None


@lru_cache(maxsize=4096)
def keys_named(step: str, keys: tuple[str, ...]) -> Sequence[str]:
    """The keys that fit a name most closely, or all that fit a pattern."""
    if step == "*":
        return keys
    if is_pattern(step) and step not in keys:
        return [key for key in keys if fits_pattern(step, key)]
    wanted = name(step)
    fits = {key: fit for key in keys if (fit := wanted.fit(name(key))) is not None}
    closest = min(fits.values(), default=None)
    return [key for key, fit in fits.items() if fit == closest]


def values_at(data: Any, path: Iterable[str]) -> list[Any]:
    """Every value at a path, through any lists on the way."""
    found = [data]
    for step in path:
        holders, found = found, []
        for holder in holders:
            if isinstance(holder, dict):
                for key in (step,) if step in holder else keys_named(step, tuple(holder)):
                    found += value if isinstance(value := holder[key], list) else [value]
    return found


def has(data: Any, path: Sequence[str]) -> bool:
    """Whether the path exists, even if its value is empty."""
    for holder in values_at(data, path[:-1]):
        if isinstance(holder, dict) and (path[-1] in holder or keys_named(path[-1], tuple(holder))):
            return True
    return False


def is_empty(value: Any) -> bool:
    if isinstance(value, str):
        return not value or value.isspace()
    if isinstance(value, (dict, list)):
        return all(map(is_empty, value.values() if isinstance(value, dict) else value))
    return value is None
