"""What makes a record findable and reusable, beyond what DataCite requires."""

from crosswalk.model.metadata import Item

#: Each feature, and what counts as having it.
FEATURES = {
    "ORCID iD": "for any creator or contributor",
    "ROR ID": "for any of them, or their affiliation",
    "Licence": "with an identifier or a web address",
    "Funding": "at least one funder",
    "Abstract": "a description of that type",
}


def features(properties: Item) -> tuple[bool, ...]:
    """Whether a record has each of FEATURES."""
    schemes = set()
    for agent in (*properties.get("creators", ()), *properties.get("contributors", ())):
        for identifier in agent.get("nameIdentifiers", ()):
            schemes.add(identifier["nameIdentifierScheme"])
        for affiliation in agent.get("affiliation", ()):
            schemes.add(affiliation.get("affiliationIdentifierScheme"))
    return (
        "ORCID" in schemes,
        "ROR" in schemes,
        any(map(_is_licence, properties.get("rightsList", ()))),
        "fundingReferences" in properties,
        "Abstract" in [entry["descriptionType"] for entry in properties.get("descriptions", ())],
    )


def _is_licence(rights: Item) -> bool:
    # The list also holds statements of access, as bare text or as info:eu-repo terms.
    return "rightsIdentifier" in rights or rights.get("rightsUri", "").startswith("http")
