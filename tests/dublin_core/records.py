"""Made-up records, and short ways to read what is written for them."""

from lxml import etree
from rdflib import Graph, Namespace, URIRef

from crosswalk.model.metadata import Metadata
from crosswalk.writers import dublin_core

PARSERS = {"turtle": "turtle", "rdfxml": "xml", "jsonld": "json-ld", "ntriples": "nt"}
SCHEMA = Namespace("https://schema.org/")
RECORD = URIRef("https://doi.org/10.1234/abc")
ORCID = "https://orcid.org/0000-0002-1825-0097"
ROR = "https://ror.org/0abcdef12"
UNIVERSITY = {
    "name": "Exampleton University",
    "affiliationIdentifier": ROR,
    "affiliationIdentifierScheme": "ROR",
}


def agent(name, *identifiers, **more):
    """A creator or contributor; each identifier is a value and its scheme."""
    given = [{"nameIdentifier": value, "nameIdentifierScheme": s} for value, s in identifiers]
    return {"name": name, **more} | ({"nameIdentifiers": given} if given else {})


def record(extras=(), **properties):
    """A small record with these properties; None takes one away."""
    least = {
        "doi": "10.1234/abc",
        "titles": [{"title": "Tides"}],
        "creators": [agent("Testperson, Ada")],
    }
    return Metadata({key: value for key, value in (least | properties).items() if value}, extras)


def parse(text, format="turtle"):
    return Graph().parse(data=text, format=PARSERS[format])


def read(extras=(), **properties):
    """The record's Turtle as rdflib reads it, seen from the record's IRI."""
    return parse(dublin_core.write(record(extras, **properties)).text).resource(RECORD)


def objects(resource, term):
    return set(resource.graph.objects(resource.identifier, term))


def harvest(extras=(), **properties):
    """The record's oai_dc, as the values of each element."""
    text = dublin_core.write(record(extras, **properties), format="oai_dc").text
    found = {}
    for element in etree.fromstring(text.encode()):
        found.setdefault(etree.QName(element).localname, []).append(element.text)
    return found
