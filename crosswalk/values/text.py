"""Plain text: white space, Unicode normalisation, placeholders and near misses."""

import re
from collections.abc import Callable, Iterable
from unicodedata import normalize

from crosswalk import codes, lazy
from crosswalk.findings import BadValue

#: Ways of saying "no value". Case matters: Na and Null are family names.
PLACEHOLDERS = frozenset(
    {
        *("N/A", "n/a", "N/a", "#N/A", "N.A.", "n.a.", "NA", "na", "NaN", "nan", "-", "--"),
        *("?", "#", "inap.", "Inap.", "INAP."),
        *("None", "none", "NONE", "null", "NULL", "unknown", "Unknown", "UNKNOWN", "TBD", "tbd"),
        *("Not applicable", "Not applicable.", "Not Applicable", "not applicable"),
        *("Not available", "Not available.", "Not Available", "not available"),
    }
)

_UNKNOWN_VALUE_CODES = frozenset(
    {":unac", ":unal", ":unap", ":unas", ":unav", ":unkn", ":none", ":null", ":tba", ":etal"}
)

_PLAIN = bytes(range(0x20, 0x7F)) + b"\n"
_FORBIDDEN = lazy.regex("[\x00-\x08\x0e-\x1f\x7f-\x84\x86-\x9f\ud800-\udfff\ufffe\uffff]")
_COLOUR = "\x1b\\[[0-9;]*m"  # left in text that was copied from a terminal
_INVISIBLE = lazy.regex("[\ufeff\u200b]")
_BREAK = lazy.regex("\r\n?|[\x0b\x0c\x85\u2028\u2029]")
_SPACES = lazy.regex("  +")
_BLANK_LINES = lazy.regex("\n\n\n+")
_ADDRESS = r" ?[(<\[]?(?:mailto:)?(?<![\w.+-])[\w.+-]++@[\w-]++(?:\.[\w-]++)++[)>\]]?"
_NOT_A_LETTER = lazy.regex(r"[\W_]+")


def line(value: str) -> str:
    """Text on one line, with single ordinary spaces."""
    if value.isprintable() and "  " not in value:
        return value.strip() if value.isascii() else normalize("NFC", value).strip()
    return _cleaned(value, _on_one_line)


def paragraphs(value: str) -> str:
    """Text that keeps its line breaks, its paragraphs and any no-break space inside a line."""
    return _cleaned(value, _in_lines)


def _cleaned(value: str, tidy: Callable[[str, str], str]) -> str:
    # What is left without the plain characters is short, so it is quick to search for trouble.
    unusual = value.encode(errors="surrogatepass").translate(None, _PLAIN)
    rest = unusual.decode(errors="surrogatepass")
    forbidden = None
    if not rest.isprintable() and (
        (forbidden := _FORBIDDEN.search(rest)) or _INVISIBLE.search(rest)
    ):
        value = _INVISIBLE.sub("", _FORBIDDEN.sub("", re.sub(_COLOUR, "", value)))
    value = tidy(normalize("NFC", value), rest)
    if forbidden:
        what = f"The character U+{ord(forbidden[0]):04X} is not text, and was removed."
        raise BadValue(codes.CHARACTERS_REMOVED, what, instead=value)
    return value


def _on_one_line(value: str, unusual: str) -> str:
    return " ".join(value.split())


def _in_lines(value: str, unusual: str) -> str:
    if not unusual.isprintable():
        value = _BREAK.sub("\n", value).replace("\t", " ")
    if "  " in value:
        value = _SPACES.sub(" ", value)
    if "\n" not in value:
        return value.strip()
    value = "\n".join([row.strip() for row in value.split("\n")]).strip()
    return _BLANK_LINES.sub("\n\n", value)


def without_address(value: str) -> str:
    if "@" not in value or (rest := re.sub(_ADDRESS, "", value).strip(" ,;")) == value.strip(" ,;"):
        return value
    raise BadValue(codes.ADDRESS_REMOVED, "An e-mail address was removed from it.", instead=rest)


def encodable(text: str) -> str:
    """Text without the lone surrogates that a file's name or lenient JSON can bring in."""
    return text.encode(errors="replace").decode()


def is_unknown(value: str) -> bool:
    """Whether the text is one of DataCite's codes for no value, as in `(:unkn) unknown`."""
    if value[0] not in "(:":
        return False
    return value.removeprefix("(").partition(")")[0].lower() in _UNKNOWN_VALUE_CODES


def fold(name: str) -> str:
    """A name without case, spaces or punctuation, for a rough comparison."""
    if name.isalnum() and name.isascii():
        return name.lower()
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
