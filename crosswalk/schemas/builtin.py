"""The stand-in XSDs, which are used until the official ones are installed."""

import re
from collections.abc import Iterator
from typing import Any

import tomli
from lxml import etree

from crosswalk.model.vocabularies import VERSIONS, VOCABULARIES
from crosswalk.resources import XSD
from crosswalk.schemas.catalog import assemble

_FOLDER = XSD / "built-in"
_DATACITE = "http://datacite.org/schema/kernel-4"
_MEMBER = r"((?:xml:)?[A-Za-z]+)(?::([A-Za-z:]+))?(\d?)([?*+]?)(?:@(\S+))?"
_GROUPS = {"sequence": "sequence", "all": "all", "repeated": "choice"}
_ANY_NUMBER = ' minOccurs="0" maxOccurs="unbounded"'


def source(name: str) -> bytes:
    """The built-in XSD for `oai_dc` or a version of DataCite."""
    if name == "oai_dc":
        main, parts = (_FOLDER / "oai_dc.xsd").read_bytes(), ["dc-elements.xsd", "dc-xml.xsd"]
    else:
        main, parts = _datacite(name.removeprefix("datacite-")).encode(), ["datacite-xml.xsd"]
    paths = [_FOLDER / part for part in parts]
    return assemble(etree.fromstring(main), [(p, etree.fromstring(p.read_bytes())) for p in paths])


def version_that_added(attribute: str) -> str:
    """The first version of DataCite's schema in which any element has this attribute."""
    members = " ".join(shape.get("attributes", "") for shape in _facts()["complex"].values())
    found = re.findall(_MEMBER, members)
    return min(since or VERSIONS[0] for name, *_, since in found if name == attribute)


def _facts() -> dict[str, Any]:
    return tomli.loads((_FOLDER / "datacite.toml").read_text("utf-8"))


def _datacite(version: str) -> str:
    facts = _facts()
    pieces = [
        f'<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns="{_DATACITE}"',
        f' targetNamespace="{_DATACITE}" elementFormDefault="qualified">',
        '<xs:element name="resource" type="resource"/>',
    ]
    for name, values in VOCABULARIES.items():
        facets = [("enumeration", value) for value, since in values.items() if since <= version]
        pieces.append(_simple_type(name, "xs:string", facets))
    for name, limits in facts["simple"].items():
        pieces.append(_simple_type(name, limits.pop("base"), list(limits.items())))
    pieces += [_complex_type(name, shape, version) for name, shape in facts["complex"].items()]
    return "".join(pieces) + "</xs:schema>"


def _simple_type(name: str, base: str, facets: list[tuple[str, str]]) -> str:
    inner = "".join(f'<xs:{facet} value="{value}"/>' for facet, value in facets)
    restriction = f'<xs:restriction base="{base}">{inner}</xs:restriction>'
    return f'<xs:simpleType name="{name}">{restriction}</xs:simpleType>'


def _complex_type(name: str, shape: dict[str, Any], version: str) -> str:
    inner = "".join(_attributes(shape.get("attributes", ""), version))
    if "text" in shape:
        extension = f'<xs:extension base="{shape["text"]}">{inner}</xs:extension>'
        inner = f"<xs:simpleContent>{extension}</xs:simpleContent>"
    for key in _GROUPS.keys() & shape.keys():
        group, occurs = _GROUPS[key], _ANY_NUMBER if key == "repeated" else ""
        children = "".join(_children(shape[key], version))
        inner = f"<xs:{group}{occurs}>{children}</xs:{group}>{inner}"
    mixed = ' mixed="true"' if shape.get("mixed") else ""
    return f'<xs:complexType name="{name}"{mixed}>{inner}</xs:complexType>'


def _children(members: str, version: str) -> Iterator[str]:
    for name, kind, least, mark, since in re.findall(_MEMBER, members):
        if since <= version:
            least = least or (0 if mark in ("?", "*") else 1)
            most = "unbounded" if mark in ("*", "+") else 1
            occurs = f'minOccurs="{least}" maxOccurs="{most}"'
            yield f'<xs:element name="{name}" type="{kind or name}" {occurs}/>'


def _attributes(members: str, version: str) -> Iterator[str]:
    for name, kind, _, mark, since in re.findall(_MEMBER, members):
        if since <= version:
            kind = kind or (name if name in VOCABULARIES else "xs:string")
            what = f'ref="{name}"' if name.startswith("xml:") else f'name="{name}" type="{kind}"'
            yield f'<xs:attribute {what} use="{"optional" if mark else "required"}"/>'
