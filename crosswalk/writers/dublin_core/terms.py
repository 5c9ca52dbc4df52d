"""The DCMI Metadata Terms, stated here because importing rdflib takes longer than a conversion."""

DCTERMS = "http://purl.org/dc/terms/"
DCMITYPE = "http://purl.org/dc/dcmitype/"
DC = "http://purl.org/dc/elements/1.1/"

#: The fifteen elements of simple Dublin Core, each with the terms that refine it.
_REFINEMENTS = {
    "title": "alternative",
    "creator": "",
    "subject": "",
    "description": "abstract tableOfContents",
    "publisher": "",
    "contributor": "",
    "date": "available created dateAccepted dateCopyrighted dateSubmitted issued modified valid",
    "type": "",
    "format": "extent medium",
    "identifier": "bibliographicCitation",
    "source": "",
    "language": "",
    "relation": "conformsTo hasFormat hasPart hasVersion isFormatOf isPartOf isReferencedBy "
    "isReplacedBy isRequiredBy isVersionOf references replaces requires",
    "coverage": "spatial temporal",
    "rights": "accessRights license",
}
_WITHOUT_ELEMENT = (
    "accrualMethod accrualPeriodicity accrualPolicy audience educationLevel instructionalMethod "
    "mediator provenance rightsHolder"
)
_CLASSES = (
    "Agent AgentClass BibliographicResource FileFormat Frequency Jurisdiction LicenseDocument "
    "LinguisticSystem Location LocationPeriodOrJurisdiction MediaType MediaTypeOrExtent "
    "MethodOfAccrual MethodOfInstruction PeriodOfTime PhysicalMedium PhysicalResource Policy "
    "ProvenanceStatement RightsStatement SizeOrDuration Standard"
)
_SCHEMES = (
    "Box DCMIType DDC IMT ISO3166 LCC LCSH MESH NLM Period Point RFC1766 RFC3066 RFC4646 RFC5646 "
    "TGN UDC URI W3CDTF"
)
_TYPES = (
    "Collection Dataset Event Image InteractiveResource MovingImage PhysicalObject Service "
    "Software Sound StillImage Text"
)

ELEMENTS = tuple(_REFINEMENTS)
#: The element that stands for a property in simple Dublin Core, where there is one.
ELEMENT_OF = {
    term: element for element, terms in _REFINEMENTS.items() for term in (element, *terms.split())
}
PROPERTIES = frozenset((*ELEMENT_OF, *_WITHOUT_ELEMENT.split()))
#: Every name in the DCTERMS namespace: properties, classes and encoding schemes.
TERMS = PROPERTIES.union(_CLASSES.split(), _SCHEMES.split())
DCMI_TYPES = frozenset(_TYPES.split())

DATES = frozenset(term for term, element in ELEMENT_OF.items() if element == "date")
AGENTS = frozenset({"creator", "contributor", "publisher", "rightsHolder"})
#: The properties whose range is rdfs:Literal.
LITERAL_ONLY = DATES | {"title", "alternative", "identifier", "bibliographicCitation"}
