"""The names and words in `mappings/suggestions.*`, and how a field's name is compared with them."""

import re
from collections.abc import Iterator, Sequence
from fnmatch import fnmatchcase
from functools import cache, lru_cache
from itertools import chain
from typing import NamedTuple
from unicodedata import combining, normalize

import tomli

from crosswalk.mapping import paths
from crosswalk.mapping.csv_tables import shipped_table
from crosswalk.resources import MAPPINGS

RECORD = "record"

_CAMEL_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_ASIDE = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|\n.*", re.DOTALL)


_WORD = r"[^\W\d_]+|[0-9]+"
_PREFIX = re.compile(r"[^:]{1,30}:(?=.)|[a-z]{2,4}\.(?=\w+\.\w)")
_ANOTHER_ROW = "+"


class Suggestion(NamedTuple):
    """A row of `suggestions.csv`, whose columns `suggestions.toml` explains."""

    inside: str
    names: tuple[str, ...]
    bare: tuple[str, ...]
    holds: str
    values: str
    once: str
    needs: tuple[str, ...]
    via: str
    datacite: str
    note: str
    more: tuple["Suggestion", ...] = ()
    """Further rows for the same field."""

    @property
    def is_entry(self) -> bool:
        return bool(self.holds and suggestions(self.holds))

    @property
    def fills(self) -> str:
        return re.split(r"[.\[]", self.datacite.lstrip("."))[0]


@lru_cache(maxsize=4096)
def split(name: str) -> tuple[str, ...]:
    """A name's words and numbers, in lower case and without accents or a plural s."""
    plain = "".join(c for c in normalize("NFKD", name) if not combining(c))
    spaced = _CAMEL_HUMP.sub(" ", plain.replace("iD", "ID")).casefold()
    found = (re.sub("ie$", "y", w.removesuffix("s")) for w in re.findall(_WORD, spaced))
    return tuple(filter(None, found))


def key(name: str) -> str:
    return "".join(split(name))


@cache
def _lists() -> dict[str, list[str]]:
    return tomli.loads((MAPPINGS / "suggestions.toml").read_text("utf-8"))


@cache
def _rows() -> list[dict[str, str]]:
    columns = Suggestion._fields[:-1]
    return [row for _, row in shipped_table(MAPPINGS / "suggestions.csv", *columns)]


@cache
def listed(kind: str) -> frozenset[str]:
    return frozenset(map(key, _lists()[kind]))


def as_written(kind: str) -> list[str]:
    return list(_lists()[kind])


@cache
def _known() -> frozenset[str]:
    names = [name for row in _rows() for name in row["names"].split(";")]
    names += chain.from_iterable(_lists().values())
    return frozenset(word for name in names for word in (key(name), *split(name)))


def is_known(text: str, *, digits: int = 0) -> bool:
    """Whether a text has only words that fields' names are made of, and at most so many digits."""
    found = [word for word in split(text) if not word.isdigit()]
    return bool(found) and _known().issuperset(found) and sum(map(str.isdigit, text)) <= digits


def mentions(name: str, kind: str) -> bool:
    """Whether a word of the name, or a few in a row, are on one of the lists."""
    words = split(name)
    runs = ("".join(words[at : at + n]) for at in range(len(words)) for n in (1, 2, 3))
    return not listed(kind).isdisjoint(runs)


@cache
def suggestions(inside: str) -> list[Suggestion]:
    found: list[Suggestion] = []
    for row in _rows():
        if row["inside"] == inside:
            _, names, bare, holds, values, once, needs, via, datacite, note = row.values()
            needed = tuple(filter(None, map(str.strip, needs.split(";"))))
            each = Suggestion(
                inside, _keys(names), _keys(bare), holds, values, once, needed, via, datacite, note
            )
            if names == _ANOTHER_ROW:
                each = found[-1]._replace(more=(*found.pop().more, each))
            found.append(each)
    return found


@cache
def holding(kind: str) -> list[Suggestion]:
    """The rows that find entries of a kind."""
    everywhere = dict.fromkeys(row["inside"] for row in _rows())
    return [each for inside in everywhere for each in suggestions(inside) if each.holds == kind]


@cache
def part_names(kind: str) -> frozenset[str]:
    """The names of a kind's parts, and of theirs."""
    names = {name for each in suggestions(kind) for name in each.names}
    return frozenset(names.union(*(_nested(each) for each in suggestions(kind) if each.is_entry)))


@cache
def bare_names(kind: str) -> frozenset[str]:
    names = {name for each in suggestions(kind) for name in each.bare}
    inner = (_nested(each._replace(names=each.bare)) for each in suggestions(kind) if each.is_entry)
    return frozenset(names.union(*inner))


def _nested(entry: Suggestion) -> set[str]:
    """Such as `affiliation ror`."""
    return {name + part for name in entry.names for part in part_names(entry.holds)}


def _keys(names: str) -> tuple[str, ...]:
    """An entry's own text has the empty key, which is what is left of `Author` in an author."""
    spelt = (name.strip().replace(paths.TEXT, "") for name in names.split(";") if name)
    return tuple(re.sub(r"[^*.]+", lambda words: key(words[0]), name) for name in spelt)


class Meaning(NamedTuple):
    """What a field may be called in `suggestions.csv`."""

    keys: dict[str, int]
    """Each name that it may go by, with the number of words that were dropped for it."""
    is_elsewhere: bool
    """Whether a word says that it may be about another thing, such as a file."""

    def rank(self, names: Sequence[str]) -> tuple[bool, bool, int] | None:
        """How loosely the field goes by any of these names, if at all."""
        ranks = [(False, self.keys[n] > 0, at) for at, n in enumerate(names) if n in self.keys]
        if ranks:
            return min(ranks)
        for at, name in enumerate(() if self.is_elsewhere else names):
            if "*" in name and any(fnmatchcase(each, name) for each in self.keys):
                return True, True, at
        return None

    def after(self, names: Sequence[str]) -> "Meaning":
        """What follows any of these names in it: `orcid` in `author orcid`."""
        rests = {
            each.removeprefix(name): dropped
            for each, dropped in self.keys.items()
            for name in names
            if each.startswith(name)
        }
        if (rank := self.rank(names)) and rank[0]:
            rests[""] = 1
        return self._replace(keys=rests)

    def before(self, names: Sequence[str]) -> "Meaning":
        """What stands in front of one: `orcid` in `ORCID of author`."""
        rests = {
            each.removesuffix(name).removesuffix("of"): dropped
            for each, dropped in self.keys.items()
            for name in names
            if each.endswith(name)
        }
        return self._replace(keys=rests)


def meaning(names: Sequence[str]) -> Meaning:
    """`names` lead from a record or an entry down to the field."""
    if list(names) == [paths.TEXT]:
        return Meaning({"": 0}, is_elsewhere=False)
    whole = " ".join(map(_without_series, names))
    plain = " ".join(_ASIDE.sub(" ", _without_series(name)) for name in names)
    is_elsewhere = mentions(whole, "elsewhere")
    readings = [whole]
    # What stands in brackets, or before a colon, is mostly a hint or a namespace.
    if not mentions(" ".join(_ASIDE.findall(whole)), "elsewhere"):
        readings.append(plain)
        if (prefix := _PREFIX.match(plain)) and _is_namespace(prefix[0]):
            readings.append(plain[prefix.end() :])
    keys: dict[str, int] = {}
    for reading in readings:
        found = [word for word in split(reading) if not word.isdigit()]
        # `authors.author` says no more than `author`.
        words = [word for word, last in zip(found, ["", *found], strict=False) if word != last]
        for shorter in _shortened(words):
            keys.setdefault("".join(shorter), len(words) - len(shorter))
    return Meaning(keys, is_elsewhere or len(names) > 1)


def _without_series(name: str) -> str:
    return paths.untagged(name.replace(paths.NUMBER, " ").replace(paths.LANGUAGE, "")) or name


def _is_namespace(prefix: str) -> bool:
    return not mentions(re.sub(r"(?i)schema|metadata", "", prefix), "elsewhere")


def _shortened(words: list[str]) -> Iterator[list[str]]:
    for start in range(len(words)):
        for end in range(len(words), start, -1):
            yield words[start:end]
            if words[end - 1] not in listed("endings"):
                break
        if words[start] not in listed("qualifiers"):
            break


@lru_cache(maxsize=4096)
def recognised(name: str) -> frozenset[str]:
    """The properties of a record that a field of this name might fill by itself."""
    keys = meaning([name]).keys.keys()
    named = (each for each in suggestions(RECORD) if not keys.isdisjoint(each.names))
    sure = (each for each in named if not each.needs and each.once != "alone")
    return frozenset(each.fills for each in sure if each.fills)
