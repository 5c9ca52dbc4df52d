"""A record's way out: what may be saved of its file's name, its fields' names and its findings."""

import re
from collections.abc import Iterable, Iterator
from functools import cache, cached_property, lru_cache
from typing import Any

import orjson
import tomli

from crosswalk import codes, lazy
from crosswalk.codes import MALFORMED
from crosswalk.findings import Fate, Finding
from crosswalk.mapping import paths
from crosswalk.mapping.csv_tables import PRIVATE, Field
from crosswalk.mapping.folder import Mapping
from crosswalk.model.metadata import Item
from crosswalk.privacy import MASK, Mask, is_code, without_quotes, words
from crosswalk.readers.documents import SUFFIXES
from crosswalk.readers.locations import Location
from crosswalk.resources import MAPPINGS
from crosswalk.values import numbers
from crosswalk.values.text import encodable

#: A record's private fields, each with its value as the source has it.
Private = Iterable[tuple[str, Any]]

_FILE_NAME = lazy.regex(r"[^/\\]+")
_SUFFIX = lazy.regex(rf"(?i)(?:{'|'.join(map(re.escape, SUFFIXES))})++(?=:|$)")
_HUMP = lazy.regex(r"(?<=[a-z])(?=[A-Z])")
_POSITION = lazy.regex(r"(\[(?:row )?\d*\])$")
_ADDRESS = lazy.regex(r"(?<=\w)@[\w-]+\.\w")
_CODE = lazy.regex(r"\b[^\W\d][\w-]{0,40}?\d{2}[\w-]*")
#: A participant's day or number may equal one of these by chance.
_NO_TEXT = ("date", "publicationYear", "key")


class Screen:
    """Knows one record's private values. For a record that could not be read, it knows none."""

    def __init__(
        self, mapping: Mapping | None, private: Private, public: Item, *, has_participants: bool
    ) -> None:
        self._mapping = mapping
        self._public = public
        self._has_participants = has_participants
        self._fields = {text: field for field, value in private for text in _texts(value)}
        self._codes = Mask(filter(is_code, self._fields))

    @cached_property
    def _anything(self) -> Mask:
        return Mask(value for value in self._fields if len(value) > 2)

    @cached_property
    def _short_codes(self) -> Mask:
        return Mask(value for value in self._fields if is_code(value, 3))

    @cached_property
    def _published(self) -> str:
        return orjson.dumps(self._public | {"key": None}).decode()

    def holds_code(self, text: str) -> bool:
        return self._codes.hides(text)

    def repeated(self, more: Iterable[str]) -> list[Finding]:
        """The text is the author's own and stays, but whoever publishes it should know."""
        more = list(more)
        if not self._codes.hides("\n".join([self._published, *more])):
            return []
        found = self._codes.found(" ... ".join([*_public_texts(self._public), *more]))
        what = "This is private, but its value also stands in the record's public text."
        fields = dict.fromkeys(self._fields[value] for value in found)
        return [codes.PRIVATE_REPEATED.finding(field, what) for field in fields]

    def source(self, location: Location, *, cautious: bool) -> str:
        """A path without the names that hold a private value or, with caution, that may do so."""
        if cautious or self._has_participants:
            title = " ".join(title["title"] for title in self._public.get("titles", ()))
            known = _own_words(self._mapping).union(filter(str.isalpha, words(title)))
            return cautiously(location, known, self._anything)
        return self.without_codes(location)

    def without_codes(self, location: Location) -> str:
        path, place, codes = location.holder, location.position, self._short_codes
        if not codes.hides(path):
            return path + place
        return _FILE_NAME.sub(lambda name: MASK if codes.hides(name[0]) else name[0], path) + place

    def fates(self, fates: dict[str, Fate]) -> dict[str, Fate]:
        if not (self._mapping and _has_unlisted_names(self._mapping, tuple(fates))):
            return fates
        return {self.field(path): fate for path, fate in fates.items()}

    def finding(self, finding: Finding) -> Finding:
        names = _names(self._mapping, finding.field)
        # A slip in a table moves a participant's value into the column beside it.
        is_near = self._has_participants and (not names or _is_beside_private(names[-1][1]))

        def is_secret(value: str) -> bool:
            could_be = self._anything.hides(value) or (is_near and self._codes.resembles(value))
            return bool(could_be or _ADDRESS.search(value)) and value not in self._published

        message = without_quotes(finding.message, is_secret)
        if self._has_participants and finding.code == MALFORMED.name:
            message = _CODE.sub(MASK, message)  # a parser names tags and entities without quotes
        return finding._replace(field=self.field(finding.field), message=self._codes.text(message))

    def field(self, path: str) -> str:
        """A path without the names that are the source's data, and not the table's words."""
        masked = ".".join(
            _masked_name(text) if self._is_data(text, holder) else text
            for text, holder in _names(self._mapping, path)
        )
        row = paths.ROW.match(path)
        return (row[0] if row else "") + masked

    def _is_data(self, text: str, holder: Field | None) -> bool:
        name = _POSITION.sub("", text)
        if holder and holder.has_row_for(name):
            return False
        if self._anything.hides(name) and not set(words(name)) <= _own_words(self._mapping):
            return True
        if not self._has_participants:
            return False
        # The keys of a private object may be people's names. Those of a list's entries are not.
        is_index = holder and _is_private(holder) and not holder.path.endswith("[]")
        return bool(is_index) or name in self._fields or self._codes.resembles(name)


def _masked_name(text: str) -> str:
    position = _POSITION.search(text)
    return MASK + (position[0] if position else "")


def _texts(value: Any) -> Iterator[str]:
    if isinstance(value, (dict, list)):
        for entry in value.values() if isinstance(value, dict) else value:
            yield from _texts(entry)
        if isinstance(value, dict):
            yield from filter(is_code, value)
    elif value is not None:
        yield numbers.whole(str(value).strip())


def _public_texts(value: Any) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, list):
        for entry in value:
            yield from _public_texts(entry)
    elif value.get("nameIdentifierScheme") != "ORCID":  # an account may go by its owner's iD
        for key, inner in value.items():
            if key not in _NO_TEXT:
                yield from _public_texts(inner)


def _names(mapping: Mapping | None, path: str) -> list[tuple[str, Field | None]]:
    """The names in a finding's field, each with the table's field that it lies in."""
    row = paths.ROW.match(path)
    path = path[row.end() :] if row else path
    holder = mapping.field_table.root if mapping else None
    names = []
    for text in re.split(r"\.(?=\S)", path) if path else ():
        names.append((text, holder))
        holder = holder and holder.child(_POSITION.sub("", text))
    return names


@lru_cache(maxsize=256)
def _has_unlisted_names(mapping: Mapping, fields: tuple[str, ...]) -> bool:
    names = (name for path in fields for name in _names(mapping, path))
    return not all(holder and holder.has_row_for(_POSITION.sub("", text)) for text, holder in names)


def _is_private(field: Field) -> bool:
    return any(row.datacite == PRIVATE for row in field.rows)


def _is_beside_private(holder: Field | None) -> bool:
    return holder is None or any(map(_is_private, holder.children))


@cache
def _safe_words() -> frozenset[str]:
    return frozenset(tomli.loads((MAPPINGS / "file_words.toml").read_text("utf-8"))["safe"])


@lru_cache(maxsize=32)
def _own_words(mapping: Mapping | None) -> frozenset[str]:
    """The words of a mapping's name and of its fields' names, which are no participant's."""
    if not mapping:
        return frozenset()
    rows = mapping.compiled.rows
    names = [mapping.folder.name, mapping.title, *(f"{row.field} {row.aliases}" for row in rows)]
    found = {word for name in names for word in (*words(name), *_words_of(name))}
    return frozenset(word for word in found if len(word) > 2 and not word.isdigit())


def _words_of(name: str) -> list[str]:
    return words(_HUMP.sub(" ", name))


def cautiously(
    location: Location, known: frozenset[str] = frozenset(), mask: Mask | None = None
) -> str:
    """A path with only those names that are known to be no participant's."""

    def shown(found: re.Match[str]) -> str:
        name = _SUFFIX.sub("", found[0])
        is_safe = all(word in known or word in _safe_words() for word in _words_of(name))
        if is_safe and not (mask and mask.hides(name)):
            return found[0]
        suffix = _SUFFIX.search(found[0])
        return MASK + (suffix[0] if suffix else "")

    return _FILE_NAME.sub(shown, encodable(location.holder)) + location.position
