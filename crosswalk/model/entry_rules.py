"""The rules of DataCite's documentation that its XSD does not check, each for one kind of entry."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from itertools import zip_longest

from orjson import OPT_SORT_KEYS, dumps

from crosswalk import codes
from crosswalk.codes import BAD_IDENTIFIER, DOUBTFUL_DOI
from crosswalk.findings import BadValue, Code, quoted, unusable
from crosswalk.model.metadata import Item
from crosswalk.model.vocabularies import VOCABULARIES
from crosswalk.values import dates, identifiers, licences


class Problems(list[tuple[str, BadValue]]):
    """Each fault with the property that it concerns; an empty name means the whole entry."""

    #: Whether a value that is well-formed but looks wrong is kept, as it is public already.
    keep_suspect = False


#: A rule settles an entry in place, and returns the entries that it becomes: mostly itself.
EntryRule = Callable[[Item, Problems], Sequence[Item]]


def leave_out(item: Item, key: str, problems: Problems, code: Code, what: str) -> None:
    del item[key]
    problems.append((key, BadValue(code, what)))


def drop_idle(item: Item, keys: Iterable[str], problems: Problems) -> None:
    """Leave out what only says something about a value that is not there, such as its scheme."""
    for key in keys:
        if key in item:
            what = "The value that this belongs to is missing, so it was left out."
            leave_out(item, key, problems, codes.EMPTY_ENTRY, what)


def keep(key: str, problems: Problems, code: Code, what: str) -> None:
    problems.append((key, BadValue(code, what, instead=True)))


def convert(item: Item, key: str, problems: Problems, check: Callable[[str], str]) -> None:
    """Replace a property by its checked form, or leave it out."""
    try:
        item[key] = check(item[key])
    except BadValue as bad:
        problems.append((key, bad))
        if bad.instead is None:
            del item[key]
        else:
            item[key] = bad.instead


def settle_agent(item: Item, problems: Problems) -> Sequence[Item]:
    if "middleName" in item:
        given, middle = item.get("givenName", ""), item.pop("middleName")
        item["givenName"] = given if given.endswith(f" {middle}") else f"{given} {middle}".strip()
    if "nameParticle" in item:
        particle, family = item.pop("nameParticle"), item.get("familyName", "")
        gap = "" if particle.endswith(("'", "\u2019", "-")) else " "
        if not family.startswith(particle + gap):
            item["familyName"] = f"{particle}{gap}{family}".strip()
    if "name" not in item:
        if "familyName" in item and "givenName" in item:
            item["name"] = f"{item['familyName']}, {item['givenName']}"
            item.setdefault("nameType", "Personal")
        elif name := item.get("familyName") or item.get("givenName"):
            item["name"] = name
    if "nameSuffix" in item and "name" in item:
        suffix = item.pop("nameSuffix")
        item["name"] += "" if item["name"].endswith(f" {suffix}") else f", {suffix}"
    if len(item.get("nameIdentifiers", ())) > 1:
        item["nameIdentifiers"] = distinct(item["nameIdentifiers"])
    if "affiliation" in item and len(item["affiliation"]) > 1:
        item["affiliation"] = distinct_affiliations(item["affiliation"])
    return (item,)


def settle_contributor(item: Item, problems: Problems) -> Sequence[Item]:
    settle_agent(item, problems)
    if "contributorType" not in item and "name" in item:
        item["contributorType"] = "Other"
        keep("", problems, codes.REPAIRED, "The contributor has no role, so it is given as Other.")
    return (item,)


def settle_name_identifier(item: Item, problems: Problems) -> Sequence[Item]:
    _identify(item, "nameIdentifier", "nameIdentifierScheme", problems)
    return (item,) if item else ()


def settle_affiliation(item: Item, problems: Problems) -> Sequence[Item]:
    _identify(item, "affiliationIdentifier", "affiliationIdentifierScheme", problems)
    if "name" not in item and "affiliationIdentifier" in item:
        item["name"] = item["affiliationIdentifier"]
        what = f"The affiliation {item['name']} has no name."
        keep("affiliationIdentifier", problems, codes.UNNAMED_AFFILIATION, what)
    return (item,) if item else ()


def settle_publisher(item: Item, problems: Problems) -> Sequence[Item]:
    _identify(item, "publisherIdentifier", "publisherIdentifierScheme", problems)
    return (item,) if item else ()


def settle_funding(item: Item, problems: Problems) -> Sequence[Item]:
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
    stated = item.get(scheme_key)
    if key in item:
        try:
            item[key], item[scheme_key], uri = _normal(item[key], stated or fallback)
        except BadValue as bad:
            is_address = bad.code is BAD_IDENTIFIER and item[key].startswith(("http:", "https:"))
            if problems.keep_suspect and is_address and scheme_key in item:
                what = f"{quoted(item[key])} does not have the form of its scheme."
                keep(key, problems, codes.SUSPECT_VALUE, what)
                return
            problems.append((key, bad))
            del item[key]
        else:
            if stated and stated != (shown := item[scheme_key]):
                named = identifiers.scheme_named(stated)
                if not named or named.name != shown:
                    what = f"The identifier has the form of {shown}, and not of {quoted(stated)}."
                    problems.append((scheme_key, BadValue(codes.REPAIRED, what, instead=shown)))
            if uri and not fallback and "schemeUri" not in item:
                item["schemeUri"] = uri
            return
    drop_idle(item, (scheme_key, "schemeUri"), problems)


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
        raise unusable(codes.UNKNOWN_SCHEME, f"{quoted(value)} has no scheme")
    if identifiers.is_list(value) or identifiers.is_list_of_schemes(stated):
        fault = f"{quoted(value)} of the scheme {quoted(stated)} is a list,"
        raise unusable(BAD_IDENTIFIER, fault, remedy="Give each identifier an entry of its own.")
    return value, stated, None


def distinct_affiliations(affiliations: list[Item]) -> list[Item]:
    identified = {entry["name"] for entry in affiliations if "affiliationIdentifier" in entry}
    return distinct(
        entry
        for entry in affiliations
        if "affiliationIdentifier" in entry or entry["name"] not in identified
    )


def distinct(entries: Iterable[Item]) -> list[Item]:
    """The entries of any list without exact repeats."""
    # As bytes, each key would hold on to the whole buffer that orjson wrote it in.
    return list({dumps(each, option=OPT_SORT_KEYS).decode(): each for each in entries}.values())


Point = tuple[float, float]


def settle_location(item: Item, problems: Problems) -> Sequence[Item]:
    """A location holds one of each kind. DataCite's API loses a second polygon, or fails."""
    return [
        {key: value for key, value in zip(item, values, strict=True) if value}
        for values in zip_longest(*item.values())
    ]


def settle_box(item: Item, problems: Problems) -> Sequence[Item]:
    # West may lie east of east: that is a box across the antimeridian.
    if float(item.get("southBoundLatitude", -90)) > float(item.get("northBoundLatitude", 90)):
        what = "The box's south edge is north of its north edge, so it was left out."
        problems.append(("", BadValue(codes.BAD_GEOMETRY, what)))
        return ()
    return (item,)


def settle_polygon(item: Item, problems: Problems) -> Sequence[Item]:
    ring = item.get("polygonPoint", [])
    points = [coordinates(point) for point in ring]
    if is_collinear(points):
        what = "The polygon's points lie on one line, so it was left out."
        problems.append(("", BadValue(codes.BAD_GEOMETRY, what)))
        return ()
    if points[0] != points[-1]:
        ring.append(ring[0])
        keep("", problems, codes.REPAIRED, "The polygon was open; its first point now closes it.")
    return (item,)


def coordinates(point: Item) -> Point:
    return float(point["pointLongitude"]), float(point["pointLatitude"])


def is_collinear(points: Sequence[Point]) -> bool:
    """Whether the points enclose no area, allowing for the rounding of floats."""
    offsets = [(x - points[0][0], y - points[0][1]) for x, y in points]
    far_x, far_y = max(offsets, key=lambda offset: abs(offset[0]) + abs(offset[1]), default=(0, 0))
    tolerance = 1e-11 * (abs(far_x) + abs(far_y))
    return all(abs(far_x * y - far_y * x) <= tolerance for x, y in offsets)


_METADATA_RELATIONS = ("HasMetadata", "IsMetadataFor")
_METADATA_KEYS = ("relatedMetadataScheme", "schemeUri", "schemeType")
_BARE_ADDRESS = r"(?i)www\.|(?:[a-z0-9-]+\.)+[a-z]{2,6}/"
_DATE_KEYS = ("date", "start", "end")
_LICENCE_KEYS = ("rightsUri", "rights", "rightsIdentifier")


def settle_date(item: Item, problems: Problems) -> Sequence[Item]:
    if unsure := [key for key in _DATE_KEYS if item.get(key, "").endswith(dates.APPROXIMATE)]:
        item |= {key: item[key].removesuffix(dates.APPROXIMATE) for key in unsure}
        said = item.get("dateInformation")
        item["dateInformation"] = f"approximate; {said}" if said else "approximate"
    if "start" in item or "end" in item:
        for key in ("start", "end") if "date" in item else ():
            if key in item:
                what = f"The entry has a date already, so its {key} was left out."
                leave_out(item, key, problems, codes.MISPLACED_VALUE, what)
        start, end = item.pop("start", "").split("/")[0], item.pop("end", "").split("/")[-1]
        if "date" not in item:
            item["date"] = start
            convert(item, "date", problems, lambda start: dates.between(start, end))
    return _typed(item, "date", "dateType", problems)


def settle_description(item: Item, problems: Problems) -> Sequence[Item]:
    return _typed(item, "description", "descriptionType", problems)


def _typed(item: Item, key: str, type_key: str, problems: Problems) -> Sequence[Item]:
    if type_key not in item and key in item:
        item[type_key] = "Other"
        keep("", problems, codes.REPAIRED, f"The {key} has no type, so it is given as Other.")
    return (item,)


def settle_related_identifier(item: Item, problems: Problems) -> Sequence[Item]:
    if value := item.get("relatedIdentifier"):
        stated = item.get("relatedIdentifierType")
        if stated in (None, "DOI", "URL"):
            _settle_type(item, value, stated, problems)
    if not item.keys().isdisjoint(_METADATA_KEYS):
        _metadata_scheme_only_for_metadata(item, item.get("relationType"), problems)
    return (item,)


def _settle_type(item: Item, value: str, stated: str | None, problems: Problems) -> None:
    shown = stated if stated == "DOI" and value[:3] == "10." else identifiers.type_of_work(value)
    kind = "URL" if stated == "URL" and "://" in value else shown or stated
    if kind and kind != stated:
        item["relatedIdentifierType"] = kind
        if stated:
            what = f"{quoted(value)} is given as a {stated}, but has the form of a {kind}."
            keep("relatedIdentifierType", problems, codes.REPAIRED, what)
    if kind == "DOI":
        convert(item, "relatedIdentifier", problems, identifiers.doi)
        if item.get("relatedIdentifier", "").endswith((".", ",", ";")):
            what = f"{quoted(value)} ends in a mark that may not be part of the DOI."
            keep("relatedIdentifier", problems, DOUBTFUL_DOI, what)
    elif kind == "URL":
        if re.match(_BARE_ADDRESS, value):
            item["relatedIdentifier"] = "https://" + value
            keep("relatedIdentifier", problems, codes.REPAIRED, f"{quoted(value)} lacked https://.")
        convert(item, "relatedIdentifier", problems, identifiers.uri)


def settle_related_item(item: Item, problems: Problems) -> Sequence[Item]:
    identifier = item.get("relatedItemIdentifier", {})
    _metadata_scheme_only_for_metadata(identifier, item.get("relationType"), problems)
    if "numberType" in item and "number" not in item:
        leave_out(item, "numberType", problems, codes.EMPTY_ENTRY, "There is no number to type.")
    if "titles" not in item:
        keep("", problems, codes.UNTITLED_ITEM, "The related item has no title.")
    return (item,)


def _metadata_scheme_only_for_metadata(
    item: Item, relation: str | None, problems: Problems
) -> None:
    for key in _METADATA_KEYS:
        if key in item and relation not in _METADATA_RELATIONS:
            what = f"{key} goes only with HasMetadata or IsMetadataFor, and was left out."
            leave_out(item, key, problems, codes.MISPLACED_VALUE, what)


def settle_rights(item: Item, problems: Problems) -> Sequence[Item]:
    if "rightsIdentifier" in item:
        if "rightsIdentifierScheme" not in item and (
            match := licences.spdx(item["rightsIdentifier"])
        ):
            item |= {"rightsIdentifier": match[0], "rightsIdentifierScheme": "SPDX"}
            item.setdefault("schemeUri", licences.SPDX_URI)
        for key, what in _odd_licence_parts(*map(item.get, _LICENCE_KEYS)):
            if problems.keep_suspect:
                keep(key, problems, codes.SUSPECT_VALUE, what)
            else:
                leave_out(
                    item, key, problems, codes.CONFLICTING_LICENCE, f"{what} It was left out."
                )
        if "rightsIdentifier" not in item:
            drop_idle(item, ("rightsIdentifierScheme", "schemeUri"), problems)
    if item.keys().isdisjoint(_LICENCE_KEYS):
        drop_idle(item, list(item), problems)
    return (item,) if item else ()


@lru_cache(maxsize=256)
def _odd_licence_parts(*parts: str | None) -> list[tuple[str, str]]:
    """The parts that the others outvote. In a tie the address wins: it is the legal text."""
    matches = {
        key: licences.current(match)
        for key, part in zip(_LICENCE_KEYS, parts, strict=True)
        if part and (match := licences.spdx(part))
    }
    named = list(matches.values())
    meant = max(named, key=named.count, default=None)
    return [
        (key, f"This names {code}, but the rest of the entry names {meant}.")
        for key, code in matches.items()
        if code != meant
    ]
