"""The options of every converting command and function."""

import os
from collections.abc import Mapping, Sequence
from typing import Any, TypedDict

from crosswalk.codes import BAD_OPTION, usage_error
from crosswalk.findings import InputError, UsageError
from crosswalk.mapping import folder, stated_values
from crosswalk.mapping.stated_values import Assignment, StatedValues
from crosswalk.readers import decoding

PathName = str | os.PathLike[str]

_NOTHING = StatedValues({}, [], [])
#: The options that stand for one property, each with its flag and its target.
_SHORT_FORMS = {
    "doi": ("--doi", "doi"),
    "title": ("--title", "title"),
    "publisher": ("--publisher", "publisher"),
    "publication_year": ("--publication-year", "publicationYear"),
}


class Options(TypedDict, total=False):
    """`docs/library.md` describes each. None means that an option is not given."""

    source: PathName | None
    doi: str | None
    title: str | None
    creators: str | Sequence[str] | None
    publisher: str | None
    publication_year: int | str | None
    set: Mapping[str, Any] | None
    fill: Mapping[str, Any] | None
    defaults: PathName | Mapping[str, Any] | None
    key_field: str | None
    encoding: str | None
    strict: bool
    check: bool
    require_official: bool


def check(options: Options) -> None:
    if unknown := options.keys() - Options.__optional_keys__:
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    if (encoding := options.get("encoding")) and not decoding.is_encoding(encoding):
        what = f"No encoding is called {encoding!r}."
        raise usage_error("--encoding", what, "Use a name such as cp1250 or mac-roman.")


def overrides(options: Options) -> StatedValues:
    given = [
        Assignment(flag, target, value)
        for name, (flag, target) in _SHORT_FORMS.items()
        if (value := options.get(name)) is not None
    ]
    if creators := options.get("creators"):
        names = [creators] if isinstance(creators, str) else creators
        given += (Assignment("--creator", "creator", name) for name in names)
    if stated := options.get("set"):
        given += stated_values.assignments(dict(stated), "--set")
    return _checked([each for each in given if each.value is not None])


def fill(options: Options) -> StatedValues:
    given = options.get("fill")
    return _checked(list(stated_values.assignments(dict(given), "--fill"))) if given else _NOTHING


def defaults(options: Options) -> StatedValues:
    if not (given := options.get("defaults")):
        return _NOTHING
    if isinstance(given, Mapping):
        return _checked(list(stated_values.assignments(dict(given), "defaults")))
    path = os.fspath(given)
    try:
        table = folder.read_toml(path)
    except InputError as error:
        raise UsageError(error.findings, path) from None
    return _checked(list(stated_values.assignments(table, path)))


def _checked(assignments: list[Assignment]) -> StatedValues:
    if not assignments:
        return _NOTHING
    result = stated_values.checked_values(assignments)
    if result.faults:
        raise UsageError(fault._replace(code=BAD_OPTION.name) for fault in result.faults)
    return result
