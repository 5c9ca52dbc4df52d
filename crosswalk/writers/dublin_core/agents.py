"""People and organisations as nodes, with their affiliations and their roles in this record."""

from collections.abc import Sequence

from crosswalk.model.metadata import Item
from crosswalk.values.text import is_unknown
from crosswalk.writers.dublin_core.rdf import (
    TYPE,
    Graph,
    Kind,
    Name,
    Nested,
    Statement,
    Text,
    identifier,
)

_PERSON, _ORGANISATION, _AGENT = Name("foaf:Person"), Name("foaf:Organization"), Name("foaf:Agent")
_CLASSES = {"Personal": _PERSON, "Organizational": _ORGANISATION}
#: The addresses that name an agent, best first, and the class of agent that each names.
_REGISTRIES = (
    ("https://orcid.org/", _PERSON),
    ("https://ror.org/", _ORGANISATION),
    ("https://doi.org/10.13039/", _ORGANISATION),
    ("https://isni.org/isni/", _AGENT),
)

#: An identifier and its scheme.
Identifier = tuple[str, str | None]


def node(
    graph: Graph,
    name: Text | None,
    identifiers: Sequence[Identifier] = (),
    stated: Name = _AGENT,
    more: Sequence[Statement] = (),
) -> str | None:
    """An agent's IRI or blank node. There is none if nothing is known of the agent."""
    if not (name or identifiers or more):
        return None
    address, class_ = _registered(identifiers, stated) if identifiers else (None, stated)
    if address and class_ is _PERSON and name and _is_taken(graph, address, name.value):
        address = None
    statements: list[Statement] = [(TYPE, class_)]
    if name and name.value != address:  # DataCite needs a name, so the identifier may stand in
        statements.append(("foaf:name", name))
    statements += more
    for value, scheme in identifiers:
        if value != address:
            statements.append(("dcterms:identifier", identifier(value, scheme)))
    # Namesakes are one blank node only if all that is said of them is the same.
    agent = address or graph.blank((class_ is _PERSON, *statements[1:]))
    graph.describe(agent, statements)
    return agent


def _registered(identifiers: Sequence[Identifier], stated: Name) -> tuple[str | None, Name]:
    """A person who gives their university's ROR ID does not become the university."""
    for start, class_ in _REGISTRIES:
        if stated is class_ or _AGENT in (stated, class_):
            for value, _ in identifiers:
                if value.startswith(start) and value.replace("-", "")[len(start) :].isalnum():
                    return value, class_ if stated is _AGENT else stated
    return None, stated


def _is_taken(graph: Graph, address: str, name: str) -> bool:
    """One ORCID beside two unrelated names was pasted twice, and must not merge two people."""
    first = graph.names.setdefault(address, name)
    return first != name and _words(first).isdisjoint(_words(name))


def _words(name: str) -> set[str]:
    return set(name.casefold().replace(",", " ").split())


def _attribute(graph: Graph, agent: str, role: str) -> None:
    """A role belongs to the record: on the person's IRI it would hold for all their works."""
    named_role = Nested((("rdfs:label", Text(role)),))
    attribution = Nested((("prov:agent", agent), ("dcat:hadRole", named_role)))
    graph.record["prov:qualifiedAttribution", attribution] = None


def _name(entry: Item, key: str) -> Text | None:
    name = entry.get(key)
    return Text(name, entry.get("lang")) if name and not is_unknown(name) else None


def _agent(_: object, entry: Item, graph: Graph) -> str | None:
    more: list[Statement] = []
    for key, term in (("givenName", "foaf:givenName"), ("familyName", "foaf:familyName")):
        if key in entry:
            more.append((term, Text(entry[key])))
    stated = _CLASSES.get(entry.get("nameType", ""), _PERSON if "givenName" in entry else _AGENT)
    for affiliation in entry.get("affiliation", ()):
        if organisation := AFFILIATION.node(None, affiliation, graph):
            more.append(("schema:affiliation", organisation))
    identifiers = [
        (given["nameIdentifier"], given["nameIdentifierScheme"])
        for given in entry.get("nameIdentifiers", ())
    ]
    agent = node(graph, _name(entry, "name"), identifiers, stated, more)
    if agent and entry.get("contributorType", "Other") != "Other":
        _attribute(graph, agent, entry["contributorType"])
    return agent


def _organisation(name_key: str, id_key: str, scheme_key: str, stated: Name) -> Kind:
    """The kind of an entry that has one name and one identifier under these keys."""

    def build(_: object, entry: Item, graph: Graph) -> str | None:
        identifiers = ((entry[id_key], entry.get(scheme_key)),) if id_key in entry else ()
        return node(graph, _name(entry, name_key), identifiers, stated)

    def plain(_: object, entry: Item) -> list[Text]:
        return [name] if (name := _name(entry, name_key)) else []

    holds = {
        name_key: "",
        "lang": "",
        id_key: "",
        scheme_key: "",
        "schemeUri": "",
    }
    return Kind(build, plain, holds, (name_key, "lang"))


AFFILIATION = _organisation(
    "name", "affiliationIdentifier", "affiliationIdentifierScheme", _ORGANISATION
)
PUBLISHER = _organisation("name", "publisherIdentifier", "publisherIdentifierScheme", _AGENT)
FUNDING_BODY = _organisation("funderName", "funderIdentifier", "funderIdentifierType", _AGENT)


def _funder(_: object, entry: Item, graph: Graph) -> str | None:
    funder = FUNDING_BODY.node(None, entry, graph)
    if not isinstance(funder, str):
        return None
    _attribute(graph, funder, "Funder")
    return funder


FUNDER = FUNDING_BODY._replace(node=_funder)
AGENT = Kind(
    _agent,
    PUBLISHER.plain,
    {
        "name": "",
        "lang": "",
        "nameType": TYPE,
        "givenName": "foaf:givenName",
        "familyName": "foaf:familyName",
        "nameIdentifiers": "",
        "affiliation": "schema:affiliation",
        "contributorType": "prov:qualifiedAttribution",
    },
    ("name", "lang"),
)
