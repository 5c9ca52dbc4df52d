"""DataCite XML, written as text, which is several times as fast as building a tree.

Each function makes the writer of an element, for its depth in the document. Writers add whole
lines to one list of pieces, which are joined only at the end.
"""

from collections.abc import Callable
from typing import Any

from crosswalk.model.metadata import Item
from crosswalk.writers.escaping import attribute, text

NAMESPACE = "http://datacite.org/schema/kernel-4"

Writer = Callable[[Any, list[str]], None]

_INDENT = "  "


def _text(depth: int, tag: str) -> Writer:
    """An element for one value."""
    opening, closing = f"{_INDENT * depth}<{tag}>", f"</{tag}>\n"

    def write(value: str, pieces: list[str]) -> None:
        pieces += opening, text(value), closing

    return write


def _texts(depth: int, keys: str) -> dict[str, Writer]:
    return {key: _text(depth, key) for key in keys.split()}


def _element(depth: int, tag: str, attributes: str = "", content: str = "") -> Writer:
    """An element that takes its attributes and its text from an entry's keys."""
    names = {"lang": "xml:lang"}
    starts = [(k, f' {names.get(k, k.replace("Uri", "URI"))}="') for k in attributes.split()]
    opening, content, closing = f"{_INDENT * depth}<{tag}", content or tag, f"</{tag}>\n"

    def write(item: Item, pieces: list[str]) -> None:
        pieces.append(opening)
        for key, start in starts:
            if key in item:
                value = item[key]
                if "&" in value or "<" in value or '"' in value or "\n" in value:
                    value = attribute(value)
                pieces += start, value, '"'
        value = item.get(content, "")
        if "&" in value or "<" in value or ">" in value:
            value = text(value)
        pieces += ">", value, closing

    return write


def _parent(depth: int, tag: str, write_inside: Writer, attributes: str = "") -> Writer:
    """An element with others inside it."""
    keys = attributes.split()
    opening, closing = f"{_INDENT * depth}<{tag}", f"{_INDENT * depth}</{tag}>\n"

    def write(item: Item, pieces: list[str]) -> None:
        pieces.append(opening)
        for key in keys:
            if key in item:
                pieces += f' {key}="', attribute(item[key]), '"'
        pieces.append(">\n")
        write_inside(item, pieces)
        pieces.append(closing)

    return write


def _list(depth: int, tag: str, write_one: Writer) -> Writer:
    """An element that wraps those for a list's entries."""
    opening, closing = f"{_INDENT * depth}<{tag}>\n", f"{_INDENT * depth}</{tag}>\n"

    def write(entries: list[Any], pieces: list[str]) -> None:
        pieces.append(opening)
        for entry in entries:
            write_one(entry, pieces)
        pieces.append(closing)

    return write


def _in_order(writers: dict[str, Writer]) -> Writer:
    """The elements for those of these keys that an entry has."""

    def write(item: Item, pieces: list[str]) -> None:
        for key in writers:
            if key in item:
                writers[key](item[key], pieces)

    return write


def _agents(depth: int, tag: str, attributes: str = "") -> Writer:
    inside = depth + 2
    name = _element(inside, f"{tag}Name", "nameType lang", "name")
    given, family = _text(inside, "givenName"), _text(inside, "familyName")
    identifier = _element(inside, "nameIdentifier", "nameIdentifierScheme schemeUri")
    affiliation = _element(
        inside, "affiliation", "affiliationIdentifier affiliationIdentifierScheme schemeUri", "name"
    )

    def write(agent: Item, pieces: list[str]) -> None:
        name(agent, pieces)
        if "givenName" in agent:
            given(agent["givenName"], pieces)
        if "familyName" in agent:
            family(agent["familyName"], pieces)
        for entry in agent.get("nameIdentifiers", ()):
            identifier(entry, pieces)
        for entry in agent.get("affiliation", ()):
            affiliation(entry, pieces)

    return _list(depth, f"{tag}s", _parent(depth + 1, tag, write, attributes))


def _titles(depth: int) -> Writer:
    return _list(depth, "titles", _element(depth + 1, "title", "titleType lang"))


def _point(depth: int, tag: str) -> Writer:
    return _parent(depth, tag, _in_order(_texts(depth + 1, "pointLongitude pointLatitude")))


def _polygon(depth: int) -> Writer:
    corner, inner = _point(depth + 1, "polygonPoint"), _point(depth + 1, "inPolygonPoint")

    def write(polygon: Item, pieces: list[str]) -> None:
        for point in polygon["polygonPoint"]:
            corner(point, pieces)
        if "inPolygonPoint" in polygon:
            inner(polygon["inPolygonPoint"], pieces)

    return _parent(depth, "geoLocationPolygon", write)


def _location(depth: int) -> Writer:
    inside = depth + 1
    edges = "westBoundLongitude eastBoundLongitude southBoundLatitude northBoundLatitude"
    parts = {
        "geoLocationPlace": _text(inside, "geoLocationPlace"),
        "geoLocationPoint": _point(inside, "geoLocationPoint"),
        "geoLocationBox": _parent(inside, "geoLocationBox", _in_order(_texts(inside + 1, edges))),
        "geoLocationPolygon": _polygon(inside),
    }
    return _parent(depth, "geoLocation", _in_order(parts))


def _funding(depth: int) -> Writer:
    inside = depth + 1
    name, title = _text(inside, "funderName"), _text(inside, "awardTitle")
    identifier = _element(inside, "funderIdentifier", "funderIdentifierType schemeUri")
    number = _element(inside, "awardNumber", "awardUri")

    def write(funding: Item, pieces: list[str]) -> None:
        name(funding["funderName"], pieces)
        if "funderIdentifier" in funding:
            identifier(funding, pieces)
        if "awardNumber" in funding or "awardUri" in funding:
            number(funding, pieces)
        if "awardTitle" in funding:
            title(funding["awardTitle"], pieces)

    return _parent(depth, "fundingReference", write)


_METADATA_SCHEME = "relatedMetadataScheme schemeUri schemeType"


def _related_item(depth: int) -> Writer:
    inside, identifier = depth + 1, "relatedItemIdentifier"
    before = _in_order(
        {
            identifier: _element(inside, identifier, f"{identifier}Type {_METADATA_SCHEME}"),
            "creators": _agents(inside, "creator"),
            "titles": _titles(inside),
            **_texts(inside, "publicationYear volume issue"),
        }
    )
    number = _element(inside, "number", "numberType")
    after = _in_order(
        _texts(inside, "firstPage lastPage publisher edition")
        | {"contributors": _agents(inside, "contributor", "contributorType")}
    )

    def write(item: Item, pieces: list[str]) -> None:
        before(item, pieces)
        if "number" in item:
            number(item, pieces)
        after(item, pieces)

    attributes = "relatedItemType relationType relationTypeInformation"
    return _parent(depth, "relatedItem", write, attributes)


_PUBLISHER = "publisherIdentifier publisherIdentifierScheme schemeUri lang"
_SUBJECT = "subjectScheme schemeUri valueUri classificationCode lang"
_RELATION = "relatedIdentifierType relationType relationTypeInformation resourceTypeGeneral"
_RIGHTS = "rightsUri rightsIdentifier rightsIdentifierScheme schemeUri lang"

_PROPERTIES: dict[str, Writer] = {
    "creators": _agents(1, "creator"),
    "titles": _titles(1),
    "publisher": _element(1, "publisher", _PUBLISHER, "name"),
    "publicationYear": _text(1, "publicationYear"),
    "types": _element(1, "resourceType", "resourceTypeGeneral"),
    "subjects": _list(1, "subjects", _element(2, "subject", _SUBJECT)),
    "contributors": _agents(1, "contributor", "contributorType"),
    "dates": _list(1, "dates", _element(2, "date", "dateType dateInformation")),
    "language": _text(1, "language"),
    "alternateIdentifiers": _list(
        1, "alternateIdentifiers", _element(2, "alternateIdentifier", "alternateIdentifierType")
    ),
    "relatedIdentifiers": _list(
        1, "relatedIdentifiers", _element(2, "relatedIdentifier", f"{_RELATION} {_METADATA_SCHEME}")
    ),
    "sizes": _list(1, "sizes", _text(2, "size")),
    "formats": _list(1, "formats", _text(2, "format")),
    "version": _text(1, "version"),
    "rightsList": _list(1, "rightsList", _element(2, "rights", _RIGHTS)),
    "descriptions": _list(1, "descriptions", _element(2, "description", "descriptionType lang")),
    "geoLocations": _list(1, "geoLocations", _location(2)),
    "fundingReferences": _list(1, "fundingReferences", _funding(2)),
    "relatedItems": _list(1, "relatedItems", _related_item(2)),
}
_write_properties = _in_order(_PROPERTIES)


def document(properties: Item, schema_version: str) -> str:
    xsd = f"https://schema.datacite.org/meta/kernel-{schema_version}/metadata.xsd"
    identifier = text(properties.get("doi", "(:tba)"))
    pieces = [
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        f'<resource xmlns="{NAMESPACE}" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'
        f' xsi:schemaLocation="{NAMESPACE} {xsd}">\n'
        f'  <identifier identifierType="DOI">{identifier}</identifier>\n'
    ]
    _write_properties(properties, pieces)
    pieces.append("</resource>\n")
    return "".join(pieces)
