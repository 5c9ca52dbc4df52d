"""A graph in the four RDF syntaxes.

Every document of a syntax has the same head and tail, so many can be joined without parsing.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import count
from typing import Any, NamedTuple

import orjson

from crosswalk.writers import escaping
from crosswalk.writers.dublin_core.rdf import (
    PREFIXES,
    TYPE,
    Graph,
    Name,
    Nested,
    Object,
    Statement,
    Text,
    expanded,
)


class Syntax(NamedTuple):
    body: Callable[[Graph], str]
    head: str = ""
    between: str = ""
    tail: str = ""


def triples(graph: Graph) -> Iterator[tuple[str, str, str | Text]]:
    """The graph flat: every IRI in full but a datatype's, and every blank node with a label."""
    numbers = count()

    def about(node: str, statements: Iterable[Statement]) -> Iterator[tuple[str, str, str | Text]]:
        for term, value in statements:
            if isinstance(value, Nested):
                label = f"{graph.label}x{next(numbers)}"
                yield node, expanded(term), label
                yield from about(label, value.statements)
            elif isinstance(value, Name):
                yield node, expanded(term), expanded(value.prefixed)
            else:
                yield node, expanded(term), value

    for node, statements in graph.nodes.items():
        yield from about(node, statements)


def _turtle_object(value: Object) -> str:
    if isinstance(value, Text):
        text, lang, datatype = value
        quoted = orjson.dumps(text).decode()  # each of JSON's escapes is one of Turtle's
        return f"{quoted}@{lang}" if lang else f"{quoted}^^{datatype}" if datatype else quoted
    if isinstance(value, str):
        return value if value[0] == "_" else f"<{value}>"
    if isinstance(value, Name):
        return value.prefixed
    return f"[ {' ; '.join(_turtle_statements(value.statements))} ]"


def _turtle_statements(statements: Iterable[Statement]) -> list[str]:
    return [
        f"{'a' if term == TYPE else term} {_turtle_object(value)}" for term, value in statements
    ]


def _turtle(graph: Graph) -> str:
    separator = " ;\n    "
    return "".join(
        f"\n{_turtle_object(node)}\n    {separator.join(_turtle_statements(statements))} .\n"
        for node, statements in graph.nodes.items()
    )


def _ntriples(graph: Graph) -> str:
    lines = []
    for node, term, value in triples(graph):
        if isinstance(value, Text) and value.datatype:
            value = Text(value.value, None, f"<{expanded(value.datatype)}>")
        lines.append(f"{_turtle_object(node)} <{term}> {_turtle_object(value)} .\n")
    return "".join(lines)


def _xml_reference(node: str, attribute: str) -> str:
    if node[0] == "_":
        return f'rdf:nodeID="{node[2:]}"'
    return f'{attribute}="{escaping.attribute(node)}"'


def _xml_statements(statements: Iterable[Statement], indent: str) -> Iterator[str]:
    for term, value in statements:
        if isinstance(value, Text):
            lang = f' xml:lang="{value.lang}"' if value.lang else ""
            datatype = f' rdf:datatype="{expanded(value.datatype)}"' if value.datatype else ""
            yield f"{indent}<{term}{lang}{datatype}>{escaping.text(value.value)}</{term}>\n"
        elif isinstance(value, Nested):
            yield f'{indent}<{term} rdf:parseType="Resource">\n'
            yield from _xml_statements(value.statements, indent + "  ")
            yield f"{indent}</{term}>\n"
        else:
            node = expanded(value.prefixed) if isinstance(value, Name) else value
            yield f"{indent}<{term} {_xml_reference(node, 'rdf:resource')}/>\n"


def _rdfxml(graph: Graph) -> str:
    return "".join(
        f"  <rdf:Description {_xml_reference(node, 'rdf:about')}>\n"
        f"{''.join(_xml_statements(statements, '    '))}  </rdf:Description>\n"
        for node, statements in graph.nodes.items()
    )


def _json_object(value: Object) -> Any:
    if isinstance(value, Text):
        if value.lang:
            return {"@value": value.value, "@language": value.lang}
        return {"@value": value.value, "@type": value.datatype} if value.datatype else value.value
    if isinstance(value, Nested):
        return _json_statements(value.statements)
    return {"@id": value.prefixed if isinstance(value, Name) else value}


def _json_statements(statements: Iterable[Statement]) -> dict[str, Any]:
    grouped: dict[str, list[Any]] = {}
    for term, value in statements:
        if term == TYPE and isinstance(value, Name):
            grouped.setdefault("@type", []).append(value.prefixed)
        else:
            grouped.setdefault(term, []).append(_json_object(value))
    return {term: values if len(values) > 1 else values[0] for term, values in grouped.items()}


def _indented_json(value: object, indent: str) -> str:
    return orjson.dumps(value, option=orjson.OPT_INDENT_2).decode().replace("\n", "\n" + indent)


def _jsonld(graph: Graph) -> str:
    return ",\n".join(
        "    " + _indented_json({"@id": node} | _json_statements(statements), "    ")
        for node, statements in graph.nodes.items()
    )


_TURTLE_HEAD = "".join(f"@prefix {prefix}: <{iri}> .\n" for prefix, iri in PREFIXES.items())
_XMLNS = "".join(f'\n    xmlns:{prefix}="{iri}"' for prefix, iri in PREFIXES.items())
_XML_HEAD = f'<?xml version="1.0" encoding="UTF-8"?>\n<rdf:RDF{_XMLNS}>\n'
_JSON_HEAD = f'{{\n  "@context": {_indented_json(PREFIXES, "  ")},\n  "@graph": [\n'

SYNTAXES = {
    "turtle": Syntax(_turtle, _TURTLE_HEAD),
    "rdfxml": Syntax(_rdfxml, _XML_HEAD, tail="</rdf:RDF>\n"),
    "jsonld": Syntax(_jsonld, _JSON_HEAD, ",\n", "\n  ]\n}\n"),
    "ntriples": Syntax(_ntriples),
}
