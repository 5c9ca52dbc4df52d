"""Rules for people and organisations: their names, identifiers and duplicates."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

from orjson import OPT_SORT_KEYS, dumps

from crosswalk.model import codes
from crosswalk.model.metadata import Item
from crosswalk.model.problems import Problems, keep
from crosswalk.model.vocabularies import VOCABULARIES
from crosswalk.values import identifiers, names
from crosswalk.values.codes import BAD_IDENTIFIER
from crosswalk.values.errors import BadValue, quoted


def agent(item: Item, problems: Problems) -> Sequence[Item]:
    if "name" not in item:
        if "familyName" in item and "givenName" in item:
            item["name"] = f"{item['familyName']}, {item['givenName']}"
            item.setdefault("nameType", "Personal")
        elif name := item.get("familyName") or item.get("givenName"):
            item["name"] = name
    if "affiliation" in item and len(item["affiliation"]) > 1:
        item["affiliation"] = _distinct_affiliations(item["affiliation"])
    return (item,)


def split_name(item: Item, problems: Problems, *, likely_person: bool) -> None:
    """Give a person's name its parts, using all that the entry says about whose name it is."""
    if "name" not in item or "familyName" in item or item.get("nameType") == "Organizational":
        return
    has_orcid = any(i["nameIdentifierScheme"] == "ORCID" for i in item.get("nameIdentifiers", ()))
    if (has_orcid and "nameType" not in item) or item.get("nameType") == "Personal":
        item |= names.person(item["name"])
        return
    try:
        item |= names.agent(item["name"], likely_person=likely_person)
    except BadValue as doubt:
        problems.append(("name", doubt))


def contributor(item: Item, problems: Problems) -> Sequence[Item]:
    agent(item, problems)
    if "contributorType" not in item and "name" in item:
        item["contributorType"] = "Other"
        keep("", problems, codes.REPAIRED, "The contributor has no role, so it is given as Other.")
    return (item,)


def name_identifier(item: Item, problems: Problems) -> Sequence[Item]:
    _identify(item, "nameIdentifier", "nameIdentifierScheme", problems)
    return (item,) if item else ()


def affiliation(item: Item, problems: Problems) -> Sequence[Item]:
    _identify(item, "affiliationIdentifier", "affiliationIdentifierScheme", problems)
    if "name" not in item and "affiliationIdentifier" in item:
        item["name"] = item["affiliationIdentifier"]
        what = f"The affiliation {item['name']} has no name."
        keep("affiliationIdentifier", problems, codes.UNNAMED_AFFILIATION, what)
    return (item,) if item else ()


def publisher(item: Item, problems: Problems) -> Sequence[Item]:
    _identify(item, "publisherIdentifier", "publisherIdentifierScheme", problems)
    return (item,) if item else ()


def funding(item: Item, problems: Problems) -> Sequence[Item]:
    """One funding reference for each award number."""
    _identify(item, "funderIdentifier", "funderIdentifierType", problems, fallback="Other")
    kind = item.get("funderIdentifierType")
    if kind and kind not in VOCABULARIES["funderIdentifierType"]:
        item["funderIdentifierType"] = "Other"
        what = f"DataCite has no funder identifier type {quoted(kind)}, so it is given as Other."
        keep("funderIdentifierType", problems, codes.REPAIRED, what)
    if "awardNumber" not in item:
        return (item,) if item else ()
    return [item | {"awardNumber": number} for number in dict.fromkeys(item["awardNumber"])]


def _identify(
    item: Item, key: str, scheme_key: str, problems: Problems, fallback: str | None = None
) -> None:
    """Bring an identifier to its scheme's form. A scheme without an identifier says nothing."""
    if key in item:
        try:
            item[key], item[scheme_key], uri = _normal(item[key], item.get(scheme_key, fallback))
        except BadValue as bad:
            is_address = bad.code is BAD_IDENTIFIER and item[key].startswith(("http:", "https:"))
            if problems.keep_suspect and is_address and scheme_key in item:
                what = f"{quoted(item[key])} does not have the form of its scheme."
                keep(key, problems, codes.SUSPECT_VALUE, what)
                return
            problems.append((key, bad))
            del item[key]
        else:
            if uri and not fallback and "schemeUri" not in item:
                item["schemeUri"] = uri
            return
    item.pop(scheme_key, None)
    item.pop("schemeUri", None)


@lru_cache(maxsize=16_384)  # an archive's people and institutions recur
def _normal(value: str, stated: str | None) -> tuple[str, str, str | None]:
    named = identifiers.scheme_named(stated) if stated else None
    if named:
        try:
            return named.normalise(value), named.name, named.uri
        except BadValue:
            # Drop-downs are often left at their default; an address such as ror.org/… is surer.
            if identifiers.scheme_of(value) in (None, named):
                raise
    if shown := identifiers.scheme_of(value):
        try:
            return shown.normalise(value), shown.name, shown.uri
        except BadValue:
            if named or stated is None:
                raise
    if stated is None:
        raise BadValue(codes.UNKNOWN_SCHEME, f"{quoted(value)} has no scheme and was left out.")
    return value, stated, None


def _distinct_affiliations(affiliations: list[Item]) -> list[Item]:
    identified = {entry["name"] for entry in affiliations if "affiliationIdentifier" in entry}
    return distinct(
        entry
        for entry in affiliations
        if "affiliationIdentifier" in entry or entry["name"] not in identified
    )


def distinct(entries: Iterable[Item]) -> list[Item]:
    """The entries of any list without exact repeats."""
    return list({dumps(entry, option=OPT_SORT_KEYS): entry for entry in entries}.values())


def distinct_agents(agents: list[Item]) -> list[Item]:
    """One entry for each agent in each role. Namesakes with different identifiers stay apart."""
    merged: list[Item] = []
    seen: dict[tuple[str | None, str], Item] = {}
    for entry in agents:
        role, name = entry.get("contributorType"), entry["name"].casefold()
        ids = [identifier["nameIdentifier"] for identifier in entry.get("nameIdentifiers", ())]
        # Several labs may give their university's ROR ID, so only an ORCID names one agent.
        orcids = [value for value in ids if "orcid.org/" in value]
        first = next((seen[role, value] for value in orcids if (role, value) in seen), None)
        if first is None and (namesake := seen.get((role, name))):
            theirs = {i["nameIdentifier"] for i in namesake.get("nameIdentifiers", ())}
            first = namesake if not ids or not theirs or theirs.intersection(ids) else None
        if first is None or not _share_a_word(first["name"], entry["name"]):
            merged.append(first := entry)
        else:
            _absorb(first, entry)
        for key in (name, *orcids):
            seen.setdefault((role, key), first)
    return merged


def _share_a_word(one: str, other: str) -> bool:
    """One ORCID beside two unrelated names was pasted twice, and is no reason to lose a name."""
    words, others = (set(name.casefold().replace(",", " ").split()) for name in (one, other))
    return one.casefold() == other.casefold() or not words.isdisjoint(others)


def _absorb(first: Item, later: Item) -> None:
    for key, value in later.items():
        if key == "affiliation":
            first[key] = _distinct_affiliations([*first.get(key, ()), *value])
        elif key == "nameIdentifiers":
            first[key] = distinct([*first.get(key, ()), *value])
        else:
            first.setdefault(key, value)
