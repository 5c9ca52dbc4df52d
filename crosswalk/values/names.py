"""Names: telling people from organisations, and a person's given name from their family name."""

import re
import tomllib
from functools import cache

from crosswalk.resources import MAPPINGS
from crosswalk.values import codes
from crosswalk.values.errors import BadValue, quoted

_INITIAL = re.compile(r"(?:[^\W\d_]\.-?)+")
# The one shape that needs no parser, which takes 0.1 s to import.
_GIVEN_INITIALS_FAMILY = r"([A-Z][a-z]+ (?:[A-Z]\. ?)+) ([A-Z][A-Za-z]{3,})"
_SUFFIXES = {"jr", "sr", "ii", "iii", "iv", "esq", "phd", "md", "mph", "drph", "msc", "msw", "mba"}
_TITLES = r"\b(?:Dr|Prof)\. "
_MOST_WORDS = 6


@cache
def _words(kind: str) -> frozenset[str]:
    return frozenset(tomllib.loads((MAPPINGS / "names.toml").read_text("utf-8"))[kind])


def agent(name: str, *, likely_person: bool = False) -> dict[str, str]:
    """A creator or contributor. The name is split only where the evidence says person."""
    words = name.casefold().replace(",", " ").split()
    bare = {word.strip(".()") for word in words}
    if not bare.isdisjoint(_words("organisation")):
        return {"name": name, "nameType": "Organizational"}
    plausible = (
        1 < len(words) <= _MOST_WORDS
        and bare.isdisjoint(_words("doubt"))
        and not re.search(r"[\d&/@:;]", name)
    )
    if plausible and _reads_as_person(name, likely_person):
        return person(name)
    what = f"{quoted(name)} could be a person or an organisation, and was kept whole."
    remedy = "If it is several people, give each separately." if "," in name else None
    raise BadValue(codes.DOUBTFUL_NAME, what, remedy=remedy, instead={"name": name})


def person(name: str) -> dict[str, str]:
    """A name that is known to be a person's, as `Family, Given` and in its parts."""
    name = re.sub(_TITLES, "", name)
    pieces = _pieces(name)
    if len(pieces) == 2:
        family, given = pieces
        written = ", ".join(filter(None, map(str.strip, name.split(","))))
    elif plain := re.fullmatch(_GIVEN_INITIALS_FAMILY, name):
        given, family = plain.groups()
        written = f"{family}, {given}"
    elif len(pieces) == 1 and 1 < len(name.split()) <= _MOST_WORDS:
        from nameparser import parse

        parts = parse(name).as_dict()
        family, given = parts["family"], f"{parts['given']} {parts['middle']}".strip()
        written = ", ".join(filter(None, (family, given, parts["suffix"])))
        if parts["nickname"] or parts["maiden"]:
            written = name
        elif len(written.split()) + len(parts["title"].split()) < len(name.split()):
            family = ""  # the parser dropped something that it took for noise
    else:
        family = given = written = ""
    if not (family and given):
        return {"name": name, "nameType": "Personal"}
    return {"name": written, "nameType": "Personal", "givenName": given, "familyName": family}


def _reads_as_person(name: str, likely: bool) -> bool:
    match [piece.split() for piece in _pieces(name)]:
        case [words]:
            return likely or (len(words) > 1 and bool(_INITIAL.fullmatch(words[-2])))
        case [family, given]:
            # "Ada Lovelace, Alan Turing" is more often two people than one with four names.
            return likely or 1 in (len(family), len(given)) or bool(_INITIAL.fullmatch(given[-1]))
    return False


def _pieces(name: str) -> list[str]:
    """The parts between commas, other than Jr. and the like."""
    pieces = filter(None, map(str.strip, name.split(",")))
    return [piece for piece in pieces if piece.replace(".", "").lower() not in _SUFFIXES]
