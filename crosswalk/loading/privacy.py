"""Private values where no table row put them: in a file's path, or repeated in public text."""

import re
from collections.abc import Iterator
from typing import Any

from crosswalk.findings import Finding
from crosswalk.mapping import codes
from crosswalk.model.metadata import Item

MASK = "***"

#: A record's private fields, each with its value as the source has it.
Private = list[tuple[str, Any]]

_PROSE = (("titles", "title"), ("descriptions", "description"), ("subjects", "subject"))
_SEPARATOR = re.compile(r"([/\\])")
_DIGIT = re.compile(r"[0-9]")
_FEW = 50


def _texts(value: Any) -> Iterator[str]:
    if isinstance(value, (dict, list)):
        for entry in value.values() if isinstance(value, dict) else value:
            yield from _texts(entry)
    elif value is not None:
        yield str(value).strip()


def _codes(private: Private, shortest: int) -> dict[str, str]:
    """The values that could identify someone, with their fields. A word such as `female` cannot."""
    return {
        text: field
        for field, value in private
        for text in ([value] if isinstance(value, str) else _texts(value))
        if len(text) >= shortest and ("@" in text or _DIGIT.search(text))
    }


def _occurring(values: dict[str, str], text: str) -> list[str]:
    if len(values) > _FEW:  # one pass over the text, not one for each value
        words = {*re.findall(r"\w[\w.@+-]*\w", text), *re.findall(r"[^\W_]+", text)}
        return [value for value in values if value in words]
    return [
        value
        for value in values
        if value in text and re.search(rf"(?<![^\W_]){re.escape(value)}(?![^\W_])", text)
    ]


def repeated(private: Private, properties: Item) -> list[Finding]:
    """The text is the author's own and stays, but whoever publishes it should know."""
    values = _codes(private, shortest=5)
    if not values:
        return []
    prose = "\n".join([entry[key] for name, key in _PROSE for entry in properties.get(name, ())])
    what = "This is private, but its value also stands in a title, description or subject."
    fields = dict.fromkeys(values[value] for value in _occurring(values, prose))
    return [codes.PRIVATE_REPEATED.finding(field, what) for field in fields]


def masked(location: str, private: Private) -> str:
    """A path without the folder and file names that hold one of the record's private values."""
    path, place = _split(location)
    found = _occurring(_codes(private, shortest=3), path)
    if not found:
        return location
    names = _SEPARATOR.split(path)
    return "".join(MASK if any(v in name for v in found) else name for name in names) + place


def wholly_masked(location: str) -> str:
    """For a file among participants' folders, whose own name may be a code too."""
    path, place = _split(location)
    suffix = re.search(r"\.[A-Za-z]{2,6}$", path)
    return f"{MASK}/{MASK}{suffix[0] if suffix else ''}{place}"


def _split(location: str) -> tuple[str, str]:
    path = re.sub(r"(?:[:#][0-9]+)+$", "", location)
    return path, location[len(path) :]
