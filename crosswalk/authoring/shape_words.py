"""What a column's name says of a table's shape, by the words in `mappings/table_shapes.toml`."""

from functools import cache

import tomli

from crosswalk.mapping import words
from crosswalk.resources import MAPPINGS


@cache
def _lists() -> dict[str, list[str]]:
    return tomli.loads((MAPPINGS / "table_shapes.toml").read_text("utf-8"))


@cache
def listed(*kinds: str) -> frozenset[str]:
    return frozenset(words.key(word) for kind in kinds for word in _lists()[kind])


def has(name: str, *kinds: str) -> bool:
    return not listed(*kinds).isdisjoint(words.split(name))


def has_only(name: str, *kinds: str) -> bool:
    return bool(found := words.split(name)) and listed(*kinds).issuperset(found)


def is_id(name: str) -> bool:
    return not listed("id").isdisjoint(words.split(name)[-1:])


def is_records_id(name: str) -> bool:
    """`ID`, `Dataset no.` and `Study` may be. `parent_id` is not."""
    return has_only(name, "id", "record") and (is_id(name) or has_only(name, "record"))
