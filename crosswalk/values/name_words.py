"""What one word of a name is, by its form and by the lists in `mappings/names.toml`."""

import re
from functools import cache, lru_cache
from unicodedata import combining, normalize

import tomli

from crosswalk import lazy
from crosswalk.resources import MAPPINGS

MOST_INITIALS = 3
_CONNECTIVES = ("y", "e", "i")
_INITIALS = lazy.regex(r"[^\W\d_](?:(?:\.-?|-)[^\W\d_])*\.?")


def plain(text: str) -> str:
    """The text in lower case and without accents."""
    if text.isascii():
        return text.lower()
    return "".join(c for c in normalize("NFKD", text.casefold()) if not combining(c))


def joins(word: str) -> bool:
    return word in _CONNECTIVES or is_among(word, "particles")


def leads_family(word: str) -> bool:
    """`van` and `O'` do, but `Van` may be a middle name."""
    return joins(word) and (word.islower() or key_of(word).endswith("'"))


def is_remark(word: str) -> bool:
    """`ed.` and `see` are, but not `Ed` or `See`."""
    return (
        (word.islower() or word.endswith("."))
        and not is_initials(word)
        and is_among(word, "remarks")
    )


def is_coined(word: str) -> bool:
    """A long compound, or words run together as in `ExampleNet` but not as in `McSample`."""
    return bool(re.search(r"[^-]{17}|[a-z]{3}(?<!itz)[A-Z]", word))


def is_abbreviated(word: str) -> bool:
    """`Univ.`, `e.V.` or `CNRS`, none of which is a family name."""
    return bool(re.search(r"\w{4}\.|\.\w+\.|[A-Z]\.[A-Z]|\b[B-DF-HJ-NP-TV-XZ]{4,}\b", word))


def is_all_capitals(words: list[str]) -> bool:
    return "".join(words).isupper()


def without_particles(words: list[str]) -> list[str]:
    """`van der Sample` is one name. The last word always counts: Le and Du are family names."""
    start = 0
    while start < len(words) - 1 and is_among(words[start], "particles"):
        start += 1
    return words[start:]


def is_initials(word: str) -> bool:
    return word[0].isupper() and bool(_INITIALS.fullmatch(word))


def may_be_initials(word: str) -> bool:
    letters = word.replace("-", "").replace(".", "")
    return is_initials(word) or (letters.isupper() and len(letters) <= MOST_INITIALS)


def is_generation(word: str) -> bool:
    return key_of(word) in ("jr", "sr", "ii", "iii") and word not in ("JR", "SR")


def has_vowel(key: str) -> bool:
    return not key.isascii() or not set("aeiouy").isdisjoint(key)


@lru_cache(maxsize=4096)
def key_of(word: str) -> str:
    return plain(word).replace(".", "").replace("\u2019", "'").removesuffix("'s")


def is_among(word: str, kind: str) -> bool:
    return key_of(word) in listed(kind)


def has_any(text: str, kind: str) -> bool:
    return not listed(kind).isdisjoint(re.findall(r"\w+", plain(text)))


@cache
def strong_signs() -> frozenset[str]:
    return listed("organisation") | listed("legal_forms") | listed("doubt")


@cache
def listed(kind: str) -> frozenset[str]:
    return frozenset(_lists()[kind].split())


@cache
def _lists() -> dict[str, str]:
    return tomli.loads((MAPPINGS / "names.toml").read_text("utf-8"))
