"""DataCite XML, written as text, which is much faster than building a tree."""

from collections.abc import Callable, Iterable
from typing import Any

from crosswalk.model.metadata import Item
from crosswalk.writers.escaping import attribute, text

NAMESPACE = "http://datacite.org/schema/kernel-4"

#: Writes one value as whole lines, at an indentation.
Writer = Callable[[Any, str], str]

_XML_NAMES = {"lang": "xml:lang"}


def _attributes(keys: Iterable[str]) -> list[tuple[str, str]]:
    return [(key, f' {_XML_NAMES.get(key, key.replace("Uri", "URI"))}="') for key in keys]


def _element(tag: str, *attribute_keys: str, content: str = "") -> Writer:
    """An element with text and attributes, from an entry's keys."""
    content = content or tag
    attributes = _attributes(attribute_keys)

    def write(item: Item, indent: str) -> str:
        start = tag
        for key, opening in attributes:
            if key in item:
                start = f'{start}{opening}{attribute(item[key])}"'
        return f"{indent}<{start}>{text(item.get(content, ''))}</{tag}>\n"

    return write


def _plain(tag: str) -> Writer:
    """An element that holds one text."""
    return lambda value, indent: f"{indent}<{tag}>{text(value)}</{tag}>\n"


def _repeated(entry: Writer) -> Writer:
    return lambda items, indent: "".join([entry(item, indent) for item in items])


def _list(tag: str, entry: Writer) -> Writer:
    def write(items: list[Any], indent: str) -> str:
        inner = indent + "  "
        entries = "".join([entry(item, inner) for item in items])
        return f"{indent}<{tag}>\n{entries}{indent}</{tag}>\n"

    return write


class _Own:
    """Marks a child that is made of several keys of its parent's entry, not of one value."""

    def __init__(self, writer: Writer, *also_for: str) -> None:
        self.writer = writer
        self.also_for = also_for


def _children(**children: Writer | _Own | None) -> Writer:
    """The children that an entry has, in this order. None stands for plain text."""
    steps = [
        (key, child.also_for, child.writer, True)
        if isinstance(child, _Own)
        else (key, (), child or _plain(key), False)
        for key, child in children.items()
    ]

    def write(item: Item, indent: str) -> str:
        lines = []
        for key, also_for, writer, whole in steps:
            if key in item or (also_for and not item.keys().isdisjoint(also_for)):
                lines.append(writer(item if whole else item[key], indent))
        return "".join(lines)

    return write


def _parent(tag: str, *attribute_keys: str, **children: Writer | _Own | None) -> Writer:
    attributes, content = _attributes(attribute_keys), _children(**children)

    def write(item: Item, indent: str) -> str:
        start = tag
        for key, opening in attributes:
            if key in item:
                start = f'{start}{opening}{attribute(item[key])}"'
        return f"{indent}<{start}>\n{content(item, indent + '  ')}{indent}</{tag}>\n"

    return write


def _agents(tag: str, *attribute_keys: str) -> Writer:
    name_identifier = _element("nameIdentifier", "nameIdentifierScheme", "schemeUri")
    affiliation = _element(
        "affiliation",
        "affiliationIdentifier",
        "affiliationIdentifierScheme",
        "schemeUri",
        content="name",
    )
    agent = _parent(
        tag,
        *attribute_keys,
        name=_Own(_element(f"{tag}Name", "nameType", "lang", content="name")),
        givenName=None,
        familyName=None,
        nameIdentifiers=_repeated(name_identifier),
        affiliation=_repeated(affiliation),
    )
    return _list(f"{tag}s", agent)


def _point(tag: str) -> Writer:
    return _parent(tag, pointLongitude=None, pointLatitude=None)


_CREATORS = _agents("creator")
_CONTRIBUTORS = _agents("contributor", "contributorType")
_TITLES = _list("titles", _element("title", "titleType", "lang"))
_METADATA_SCHEME = ("relatedMetadataScheme", "schemeUri", "schemeType")

_LOCATION = _parent(
    "geoLocation",
    geoLocationPlace=None,
    geoLocationPoint=_point("geoLocationPoint"),
    geoLocationBox=_parent(
        "geoLocationBox",
        westBoundLongitude=None,
        eastBoundLongitude=None,
        southBoundLatitude=None,
        northBoundLatitude=None,
    ),
    geoLocationPolygon=_parent(
        "geoLocationPolygon",
        polygonPoint=_repeated(_point("polygonPoint")),
        inPolygonPoint=_point("inPolygonPoint"),
    ),
)
_FUNDING = _parent(
    "fundingReference",
    funderName=None,
    funderIdentifier=_Own(_element("funderIdentifier", "funderIdentifierType", "schemeUri")),
    awardNumber=_Own(_element("awardNumber", "awardUri"), "awardUri"),
    awardTitle=None,
)
_RELATED_ITEM = _parent(
    "relatedItem",
    "relatedItemType",
    "relationType",
    "relationTypeInformation",
    relatedItemIdentifier=_element(
        "relatedItemIdentifier", "relatedItemIdentifierType", *_METADATA_SCHEME
    ),
    creators=_CREATORS,
    titles=_TITLES,
    publicationYear=None,
    volume=None,
    issue=None,
    number=_Own(_element("number", "numberType")),
    firstPage=None,
    lastPage=None,
    publisher=None,
    edition=None,
    contributors=_CONTRIBUTORS,
)
_PROPERTIES = _children(
    creators=_CREATORS,
    titles=_TITLES,
    publisher=_element(
        "publisher",
        "publisherIdentifier",
        "publisherIdentifierScheme",
        "schemeUri",
        "lang",
        content="name",
    ),
    publicationYear=None,
    types=_element("resourceType", "resourceTypeGeneral"),
    subjects=_list(
        "subjects",
        _element("subject", "subjectScheme", "schemeUri", "valueUri", "classificationCode", "lang"),
    ),
    contributors=_CONTRIBUTORS,
    dates=_list("dates", _element("date", "dateType", "dateInformation")),
    language=None,
    alternateIdentifiers=_list(
        "alternateIdentifiers", _element("alternateIdentifier", "alternateIdentifierType")
    ),
    relatedIdentifiers=_list(
        "relatedIdentifiers",
        _element(
            "relatedIdentifier",
            "relatedIdentifierType",
            "relationType",
            "relationTypeInformation",
            "resourceTypeGeneral",
            *_METADATA_SCHEME,
        ),
    ),
    sizes=_list("sizes", _plain("size")),
    formats=_list("formats", _plain("format")),
    version=None,
    rightsList=_list(
        "rightsList",
        _element(
            "rights", "rightsUri", "rightsIdentifier", "rightsIdentifierScheme", "schemeUri", "lang"
        ),
    ),
    descriptions=_list("descriptions", _element("description", "descriptionType", "lang")),
    geoLocations=_list("geoLocations", _LOCATION),
    fundingReferences=_list("fundingReferences", _FUNDING),
    relatedItems=_list("relatedItems", _RELATED_ITEM),
)


def document(properties: Item, schema_version: str) -> str:
    xsd = f"https://schema.datacite.org/meta/kernel-{schema_version}/metadata.xsd"
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        f'<resource xmlns="{NAMESPACE}" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'
        f' xsi:schemaLocation="{NAMESPACE} {xsd}">\n'
        f'  <identifier identifierType="DOI">{text(properties.get("doi", "(:tba)"))}</identifier>\n'
        f"{_PROPERTIES(properties, '  ')}</resource>\n"
    )
