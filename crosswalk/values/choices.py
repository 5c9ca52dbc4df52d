"""Controlled lists, which forgive a value's spelling but never take it for another value."""

from collections.abc import Callable, Iterable
from functools import cached_property
from unicodedata import normalize

from crosswalk import codes, lazy
from crosswalk.findings import BadValue, quoted, unusable
from crosswalk.values.text import advice

_SAME_MARKS = str.maketrans(
    dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212", "-") | dict.fromkeys('()[]"_', " ")
)
_SPELLING = lazy.regex(
    r"""(?x)
      (?<=[^\W\d])[.'\u2019](?=\w)                    # U.S, Alzheimer's
    | (?<=[^\W\d]{2})\ ?[/|,:;]\ ?(?=[^\W\d]{2})      # ECG|Pulse, but not A/B
    | (?<=[^\W\d])-(?=\w) | (?<=\d)-(?=[^\W\d])       # X-ray, but not 1-5, -1 or HER2-
    | (?<=[^\W\d])\ -\ (?=[^\W\d])
    | (?<=\w)[.:](?=\ \D|$)
    | (?<!\d)\  | \ (?!\d)
    """
)


def loosely(value: str) -> str:
    """A value without its case, spacing and the marks between its words. Signs still count."""
    if value.isalnum() and value.isascii():
        return value.lower()
    spaced = " ".join(normalize("NFC", value).casefold().translate(_SAME_MARKS).split())
    return _SPELLING.sub("", spaced)


class Choices:
    """The values of a list."""

    def __init__(self, values: Iterable[str]) -> None:
        self.values = list(dict.fromkeys(values))
        self._exact = {" ".join(normalize("NFC", value).split()): [value] for value in self.values}

    @cached_property
    def _loose(self) -> dict[str, list[str]]:
        alike: dict[str, list[str]] = {}
        for value in self.values:
            alike.setdefault(loosely(value), []).append(value)
        return alike

    def fitting(self, value: str) -> list[str]:
        """The listed value that is spelt just so, or else all that differ only in spelling."""
        return self._exact.get(value) or self._loose.get(loosely(value), [])


def tie(value: str, fitting: Iterable[str], *, kept: bool = False) -> BadValue:
    """The fault of a value that fits several of a list's values equally well."""
    outcome = "kept as written" if kept else "left out"
    what = f"{quoted(value)} could be {' or '.join(map(quoted, fitting))}, and was {outcome}."
    return BadValue(codes.AMBIGUOUS_TERM, what, instead=value if kept else None)


def unlisted(value: str, name: str, values: Iterable[str]) -> BadValue:
    fault = f"{quoted(value)} is not a {name}"
    return unusable(codes.NOT_IN_VOCABULARY, fault, remedy=advice(value, values))


def one_of(name: str, values: Iterable[str]) -> Callable[[str], str]:
    """A check that returns the listed spelling, for a list in which no two values are alike."""
    choices = Choices(values)

    def check(value: str) -> str:
        for choice in choices.fitting(value):
            return choice
        raise unlisted(value, name, choices.values)

    return check
