"""Paths to source fields, such as `authors[].orcid`, and how their names are compared."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

from crosswalk.readers import xml
from crosswalk.values.text import fold

TEXT = xml.TEXT

_FOOTNOTE = re.compile(r"\(\d\)\s*$")


@lru_cache(maxsize=4096)
def spelling(name: str) -> str:
    """A name without its case, spacing, punctuation, footnote mark or second line."""
    if name == TEXT:
        return name
    return fold(_FOOTNOTE.sub("", name.strip().partition("\n")[0])) or name.strip()


def segments(path: str) -> list[str]:
    """The names in a path. A dot at the end, before a space or after a backslash is in a name."""
    return [name.replace("\\.", ".") for name in re.split(r"(?<!\\)\.(?=\S)", path)]


def steps(path: str) -> tuple[str, ...]:
    """A path in the form that `values_at` takes."""
    return tuple(spelling(name.removesuffix("[]")) for name in segments(path)) if path else ()


@lru_cache(maxsize=256)
def by_spelling(keys: tuple[str, ...]) -> dict[str, list[str]]:
    """An object's keys by their spelling, and all of them under `*`."""
    found = {"*": list(keys)}
    for key in keys:
        found.setdefault(spelling(key), []).append(key)
    return found


def values_at(data: Any, path: Iterable[str]) -> list[Any]:
    """Every value at a path, through any lists on the way. `*` stands for any name."""
    found = [data]
    for name in path:
        holders, found = found, []
        for holder in holders:
            if isinstance(holder, dict):
                for key in by_spelling(tuple(holder)).get(name, ()):
                    found += value if isinstance(value := holder[key], list) else [value]
    return found


def has(data: Any, path: Sequence[str]) -> bool:
    """Whether the path exists, even if its value is empty."""
    for holder in values_at(data, path[:-1]):
        if isinstance(holder, dict) and path[-1] in by_spelling(tuple(holder)):
            return True
    return False


def is_empty(value: Any) -> bool:
    if isinstance(value, str):
        return not value or value.isspace()
    if isinstance(value, (dict, list)):
        return all(map(is_empty, value.values() if isinstance(value, dict) else value))
    return value is None
