"""What the journal remembers of a record, in order to know it again."""

import os
import re
from contextlib import suppress
from difflib import SequenceMatcher
from hashlib import sha256
from pathlib import Path
from typing import Any, NamedTuple

import orjson

from crosswalk.record import Record
from crosswalk.values.text import fold

_POSITION = re.compile(r"(?:[:#][0-9]+)+$")
_NO_FILE = re.compile(r"-|<\w+>|/dev/.*")
#: What numbers the parts of a series: Wave 2, Site B, Phase III.
_NUMBERING = re.compile(r"\d+|(?<=[\s_-])(?:[A-Z]|[IVX]+)\b")
_LONGEST_TITLE = 300


class Traits(NamedTuple):
    """All but the first four are digests. What a record lacks is empty."""

    source: str
    mapping: str
    key: str
    title: str
    file: str
    content: str
    heading: str
    """The title without its case, spaces and punctuation."""
    rest: str
    """Everything but the titles."""
    creators: str
    descriptions: str
    edition: str
    """What sets apart datasets that are otherwise alike: numbering, version, other identifiers."""
    alone: bool = False
    """Whether it is known to be the only record of its file."""

    def shares(self, other: "Traits", *names: str) -> bool:
        """Whether any of these traits is present in both, and the same."""
        return any(getattr(self, name) == getattr(other, name) != "" for name in names)

    def resembles(self, other: "Traits") -> bool:
        """Whether the two could be one dataset."""
        return self.shares(other, "heading", "rest", "descriptions") or (
            self.shares(other, "creators") and self._has_title_like(other)
        )

    def is_unrelated_to(self, other: "Traits") -> bool:
        return not self.shares(other, "heading", "rest", "descriptions", "creators")

    def corrects(self, other: "Traits") -> bool:
        """Whether the two differ as a dataset does before and after one correction."""
        if self.edition != other.edition:
            return False
        if self.shares(other, "heading"):
            return self.shares(other, "creators", "descriptions")
        return self.shares(other, "rest") and (
            self.shares(other, "descriptions") or self._has_title_like(other)
        )

    def _has_title_like(self, other: "Traits") -> bool:
        one, two = fold(self.title), fold(other.title)
        return one in two or two in one or SequenceMatcher(None, one, two, False).ratio() >= 0.75


def of(record: Record, folder: Path) -> Traits:
    """`folder` is the journal's, so that a file is the same from any working folder."""
    content = {name: v for name, v in record.properties.items() if name not in ("doi", "key")}
    titles = sorted(content.get("titles", ()), key=lambda title: "titleType" in title)
    title = titles[0]["title"] if titles else ""
    numbering = [_NUMBERING.findall(each["title"]) for each in titles]
    return Traits(
        source=record.source,
        # A user's mapping is named by its path as typed, which varies with the working folder.
        mapping=os.path.basename(os.path.abspath(record.mapping or "")),
        key=record.key or "",
        title=title[:_LONGEST_TITLE],
        file=digest(_file(record.source, folder)),
        content=digest(content),
        heading=digest(fold(title)),
        rest=digest(content | {"titles": None}),
        creators=digest(sorted(fold(each["name"]) for each in content.get("creators", ()))),
        descriptions=digest([each["description"] for each in content.get("descriptions", ())]),
        edition=digest([numbering, content.get("version"), content.get("alternateIdentifiers")]),
    )


def has_position(source: str) -> bool:
    """Whether a record is a row or an entry of its file, which may then hold others."""
    return bool(_POSITION.search(source))


def digest(value: Any) -> str:
    if not value:
        return ""
    return sha256(orjson.dumps(value, option=orjson.OPT_SORT_KEYS)).hexdigest()[:24]


def _file(source: str, folder: Path) -> str:
    path = _POSITION.sub("", source)
    if _NO_FILE.fullmatch(path):
        return ""
    path = os.path.realpath(path)
    with suppress(ValueError):  # on another drive
        path = os.path.relpath(path, folder)
    return ascii(path)
