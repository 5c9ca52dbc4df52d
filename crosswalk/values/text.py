"""Plain text: white space, Unicode normalisation, placeholders and controlled lists."""

import re
from collections.abc import Callable, Iterable
from unicodedata import normalize

from crosswalk.values import codes
from crosswalk.values.errors import BadValue, quoted

#: Ways of saying "no value". Case matters: Na and Null are family names.
PLACEHOLDERS = frozenset(
    {
        *("N/A", "n/a", "N/a", "#N/A", "N.A.", "n.a.", "NA", "na", "NaN", "nan", "-", "--", "?"),
        *("None", "none", "NONE", "null", "NULL", "unknown", "Unknown", "UNKNOWN", "TBD", "tbd"),
        *("Not applicable", "Not applicable.", "Not Applicable", "not applicable"),
        *("Not available", "Not available.", "Not Available", "not available"),
    }
)

_FORBIDDEN = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x84\x86-\x9f\ud800-\udfff\ufffe\uffff]")
_INVISIBLE = re.compile("[\ufeff\u200b]")
_BREAK = re.compile("\r\n?|[\x0b\x0c\x85\u2028\u2029]")
_SPACES = re.compile("[ \t]{2,}|\t")
_BLANK_LINES = re.compile("\n{3,}")
_NOT_A_LETTER = re.compile(r"[\W_]+")


def line(value: str) -> str:
    """Text on one line, with single ordinary spaces."""
    if value.isascii() and value.isprintable() and "  " not in value:
        return value.strip()
    return _clean(value, lambda text: " ".join(text.split()))


def paragraphs(value: str) -> str:
    """Text that keeps its line breaks, its paragraphs and any no-break space inside a line."""
    if value.isascii() and value.isprintable() and "  " not in value:
        return value.strip()
    return _clean(value, _tidy_lines)


def _tidy_lines(value: str) -> str:
    if not value.replace("\n", "").isprintable() or "  " in value:
        value = _SPACES.sub(" ", _BREAK.sub("\n", value))
    value = "\n".join([row.strip() for row in value.split("\n")]).strip()
    return _BLANK_LINES.sub("\n\n", value) if "\n\n\n" in value else value


def _clean(value: str, tidy: Callable[[str], str]) -> str:
    forbidden = None
    if not value.replace("\n", "").isprintable():
        forbidden = _FORBIDDEN.search(value)
        value = _INVISIBLE.sub("", _FORBIDDEN.sub("", value))
    value = tidy(normalize("NFC", value))
    if forbidden:
        what = f"The character U+{ord(forbidden[0]):04X} is not text, and was removed."
        raise BadValue(codes.CHARACTERS_REMOVED, what, instead=value)
    return value


def fold(name: str) -> str:
    """A name without case, spaces or punctuation, for comparing spellings."""
    return _NOT_A_LETTER.sub("", normalize("NFKC", name).casefold())


def nearest(name: str, choices: Iterable[str]) -> str | None:
    """The choice that `name` is most likely a misspelling of."""
    from difflib import get_close_matches

    by_fold = {fold(choice): choice for choice in choices}
    matches = get_close_matches(fold(name[:200]), by_fold, n=1, cutoff=0.7)
    return by_fold[matches[0]] if matches else None


def advice(value: str, choices: Iterable[str]) -> str:
    """What to write in place of a value that is not among the choices."""
    choices = list(choices)
    match = nearest(value, choices)
    return f"Did you mean {match!r}?" if match else f"Use one of: {', '.join(choices)}."


def one_of(name: str, choices: Iterable[str]) -> Callable[[str], str]:
    """A check that accepts the choices in any case and spacing, and returns the listed spelling."""
    by_fold = {fold(choice): choice for choice in choices}

    def check(value: str) -> str:
        if choice := by_fold.get(fold(value)):
            return choice
        what = f"{quoted(value)} is not a {name} and was left out."
        raise BadValue(codes.NOT_IN_VOCABULARY, what, remedy=advice(value, by_fold.values()))

    return check
