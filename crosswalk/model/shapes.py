"""The record's properties: DataCite 4.7's, under their JSON names.

Mapping tables name these as targets. Each text property has the check that its values must
pass, and each kind of entry has the rule that settles it once all of its values are in.
"""

from collections.abc import Callable
from typing import NamedTuple

from crosswalk.model import entry_rules
from crosswalk.model.entry_rules import EntryRule
from crosswalk.model.metadata import Item
from crosswalk.model.vocabularies import VOCABULARIES
from crosswalk.values import dates, identifiers, languages, numbers, text
from crosswalk.values.choices import one_of


class Text(NamedTuple):
    """A property that holds text."""

    check: Callable[[str], str] | None = None
    multiline: bool = False
    choices: tuple[str, ...] = ()
    recurs: bool = False
    """Whether a few values make up most of it, so that their clean forms are worth keeping."""
    is_unique: bool = False
    """Whether each record has another, so that keeping its checked form would be in vain."""
    is_name: bool = False
    """Whether it is part of a person's name, where NA or nan may be meant."""
    is_identifier: bool = False
    """Whether digits in it name something, so that a spreadsheet's `.0` is no part of it."""


class Shape:
    """A kind of entry. Text that is sent to the entry itself goes to its first property."""

    def __init__(
        self,
        required: str = "",
        rule: EntryRule | None = None,
        kind: str = "",
        /,
        **properties: "Property",
    ) -> None:
        self.required = tuple(required.split())
        self.rule = rule
        #: The property that sorts a list's entries into kinds, which are overridden separately.
        self.kind = kind
        self.properties = properties
        self.main = next(iter(properties))

    def form_of(self, key: str) -> "Text | Shape":
        """What a property holds, or each of its entries if it holds several."""
        declared = self.properties[key]
        return declared.of if isinstance(declared, Many | Spread) else declared


class Many(NamedTuple):
    """A list."""

    of: Text | Shape


class Spread(NamedTuple):
    """A property that an entry holds once: several values give several entries."""

    of: Text | Shape
    described_by: tuple[str, ...] = ()
    """The entry's properties that say more about this one, as an award's title does."""


Property = Text | Shape | Many | Spread


def _choice(vocabulary: str) -> Text:
    choices = tuple(VOCABULARIES[vocabulary])
    return Text(one_of(vocabulary, choices), choices=choices)


def _doi(value: str) -> str:
    return "" if text.is_unknown(value) else identifiers.doi(value)  # (:tba) says there is none yet


TEXT = Text()
IDENTIFIER = Text(is_identifier=True)
LABEL = Text(recurs=True)
URI = Text(identifiers.uri)
LANGUAGE = Text(languages.language)
DATE = Text(dates.estimate)
YEAR = Text(dates.year)
LATITUDE = Text(numbers.latitude)
LONGITUDE = Text(numbers.longitude)
RESOURCE_TYPE = _choice("resourceTypeGeneral")
IDENTIFIER_TYPE = _choice("relatedIdentifierType")
RELATION = _choice("relationType")

_NAME: dict[str, Property] = {
    "name": TEXT,
    "nameType": _choice("nameType"),
    "givenName": Text(is_name=True),
    "familyName": Text(is_name=True),
    "lang": LANGUAGE,
    "middleName": Text(is_name=True),
    "nameParticle": Text(is_name=True),
    "nameSuffix": Text(is_name=True),
}
_IDENTITY: dict[str, Property] = {
    "nameIdentifiers": Many(
        Shape(
            "nameIdentifier nameIdentifierScheme",
            entry_rules.settle_name_identifier,
            nameIdentifier=IDENTIFIER,
            nameIdentifierScheme=LABEL,
            schemeUri=URI,
        )
    ),
    "affiliation": Many(
        Shape(
            "name",
            entry_rules.settle_affiliation,
            name=TEXT,
            affiliationIdentifier=IDENTIFIER,
            affiliationIdentifierScheme=LABEL,
            schemeUri=URI,
        )
    ),
}
_ROLE: dict[str, Property] = {"contributorType": _choice("contributorType")}

TITLE = Shape("title", None, "titleType", title=TEXT, titleType=_choice("titleType"), lang=LANGUAGE)
POINT = Shape("pointLongitude pointLatitude", pointLongitude=LONGITUDE, pointLatitude=LATITUDE)
BOX = Shape(
    "westBoundLongitude eastBoundLongitude southBoundLatitude northBoundLatitude",
    entry_rules.settle_box,
    westBoundLongitude=LONGITUDE,
    eastBoundLongitude=LONGITUDE,
    southBoundLatitude=LATITUDE,
    northBoundLatitude=LATITUDE,
)
POLYGON = Shape(
    "polygonPoint", entry_rules.settle_polygon, polygonPoint=Many(POINT), inPolygonPoint=POINT
)

RELATED_ITEM = Shape(
    "relatedItemType relationType",
    entry_rules.settle_related_item,
    "relationType",
    titles=Many(TITLE),
    relatedItemType=RESOURCE_TYPE,
    relationType=RELATION,
    relationTypeInformation=TEXT,
    relatedItemIdentifier=Shape(
        "relatedItemIdentifier",
        relatedItemIdentifier=IDENTIFIER,
        relatedItemIdentifierType=IDENTIFIER_TYPE,
        relatedMetadataScheme=LABEL,
        schemeUri=URI,
        schemeType=TEXT,
    ),
    creators=Many(Shape("name", entry_rules.settle_agent, **_NAME)),
    publicationYear=YEAR,
    volume=TEXT,
    issue=TEXT,
    number=TEXT,
    numberType=_choice("numberType"),
    firstPage=TEXT,
    lastPage=TEXT,
    publisher=TEXT,
    edition=TEXT,
    contributors=Many(
        Shape("name contributorType", entry_rules.settle_contributor, **_NAME, **_ROLE)
    ),
)

RECORD = Shape(
    doi=Text(_doi, is_unique=True),
    creators=Many(Shape("name", entry_rules.settle_agent, **_NAME, **_IDENTITY)),
    titles=Many(TITLE),
    publisher=Shape(
        "",
        entry_rules.settle_publisher,
        name=TEXT,
        publisherIdentifier=IDENTIFIER,
        publisherIdentifierScheme=LABEL,
        schemeUri=URI,
        lang=LANGUAGE,
    ),
    publicationYear=YEAR,
    types=Shape(resourceType=LABEL, resourceTypeGeneral=RESOURCE_TYPE),
    subjects=Many(
        Shape(
            "subject",
            subject=TEXT,
            subjectScheme=LABEL,
            schemeUri=URI,
            valueUri=URI,
            classificationCode=Text(identifiers.uri_reference),
            lang=LANGUAGE,
        )
    ),
    contributors=Many(
        Shape(
            "name contributorType",
            entry_rules.settle_contributor,
            "contributorType",
            **_NAME,
            **_ROLE,
            **_IDENTITY,
        )
    ),
    dates=Many(
        Shape(
            "date dateType",
            entry_rules.settle_date,
            "dateType",
            date=DATE,
            dateType=_choice("dateType"),
            dateInformation=TEXT,
            start=DATE,
            end=DATE,
        )
    ),
    language=LANGUAGE,
    alternateIdentifiers=Many(
        Shape(
            "alternateIdentifier alternateIdentifierType",
            None,
            "alternateIdentifierType",
            alternateIdentifier=IDENTIFIER,
            alternateIdentifierType=LABEL,
        )
    ),
    relatedIdentifiers=Many(
        Shape(
            "relatedIdentifier relatedIdentifierType relationType",
            entry_rules.settle_related_identifier,
            "relationType",
            relatedIdentifier=IDENTIFIER,
            relatedIdentifierType=IDENTIFIER_TYPE,
            relationType=RELATION,
            relationTypeInformation=TEXT,
            resourceTypeGeneral=RESOURCE_TYPE,
            relatedMetadataScheme=LABEL,
            schemeUri=URI,
            schemeType=TEXT,
        )
    ),
    sizes=Many(TEXT),
    formats=Many(TEXT),
    version=TEXT,
    rightsList=Many(
        Shape(
            "",
            entry_rules.settle_rights,
            rights=LABEL,
            rightsUri=URI,
            rightsIdentifier=TEXT,
            rightsIdentifierScheme=LABEL,
            schemeUri=URI,
            lang=LANGUAGE,
        )
    ),
    descriptions=Many(
        Shape(
            "description descriptionType",
            entry_rules.settle_description,
            "descriptionType",
            description=Text(multiline=True),
            descriptionType=_choice("descriptionType"),
            lang=LANGUAGE,
        )
    ),
    geoLocations=Many(
        Shape(
            "",
            entry_rules.settle_location,
            geoLocationPlace=Spread(TEXT),
            geoLocationPoint=Spread(POINT),
            geoLocationBox=Spread(BOX),
            geoLocationPolygon=Spread(POLYGON),
        )
    ),
    fundingReferences=Many(
        Shape(
            "funderName",
            entry_rules.settle_funding,
            funderName=TEXT,
            funderIdentifier=IDENTIFIER,
            funderIdentifierType=LABEL,
            schemeUri=URI,
            awardNumber=Spread(IDENTIFIER, described_by=("awardUri", "awardTitle")),
            awardUri=URI,
            awardTitle=TEXT,
        )
    ),
    relatedItems=Many(RELATED_ITEM),
    key=IDENTIFIER,
    url=Text(identifiers.landing_page, is_unique=True),
)

#: What the archive calls the record, and its landing page. Neither stands in XML or RDF.
BESIDE_THE_METADATA = ("key", "url")

#: Properties that DataCite lacks, each with the one that its entry's rule makes it a part of.
JOINED_INTO = {
    "start": "date",
    "end": "date",
    "middleName": "givenName",
    "nameParticle": "familyName",
    "nameSuffix": "name",
}


class Need(NamedTuple):
    name: str
    target: str
    """What a mapping's row fills it by."""
    inner: str
    """The property that its entry must have."""
    option: str
    """What supplies it to a single record."""
    for_several: str
    """What supplies it to the records that lack it, and leaves the others as they are."""


_ANY_TYPE = "--fill types.resourceTypeGeneral=TYPE, such as Dataset or Text"

#: DataCite needs a DOI and a year too, but those have defaults.
MANDATORY = {
    "titles": Need("title", "titles[].title", "title", "--title", "--fill title=TEXT"),
    "creators": Need(
        "creator", "creators[]", "name", "--creator", "--fill 'creator=FAMILY, GIVEN'"
    ),
    "publisher": Need(
        "publisher", "publisher.name", "name", "--publisher", "--fill publisher=NAME"
    ),
    "types": Need(
        "resource type", "types.resourceTypeGeneral", "resourceTypeGeneral", _ANY_TYPE, _ANY_TYPE
    ),
}


def missing_properties(properties: Item, target: str) -> list[str]:
    """The mandatory properties that a record lacks. Only DataCite needs a publisher and a type."""
    lacking = [] if "creators" in properties else ["creators"]
    for title in properties.get("titles", ()):
        if "titleType" not in title:
            break
    else:
        lacking.insert(0, "titles")  # a subtitle alone is no title
    if target == "datacite":
        if "name" not in properties.get("publisher", ()):
            lacking.append("publisher")
        if "resourceTypeGeneral" not in properties.get("types", ()):
            lacking.append("types")
    return lacking
