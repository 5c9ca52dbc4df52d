"""XML, parsed without DTDs or entities, as an element tree or as plain dicts."""

import re
from collections.abc import Container
from typing import Any

from lxml import etree

from crosswalk.findings import InputError
from crosswalk.readers import codes, limits

#: The key for an element's own text, beside its attributes and children.
TEXT = "#text"

_XSI = "{http://www.w3.org/2001/XMLSchema-instance}"
_DOCTYPE = rb"(?s)(?:\xef\xbb\xbf)?(?:\s++|<\?.*?\?>|<!--.*?-->)*+<!DOCTYPE"
_BREAKS = {"br": "\n", "p": "\n\n"}


def parse(data: bytes, *, encoding: str | None = None) -> etree._Element:
    """The root element. `encoding` overrules the one that the document declares."""
    limits.check_size(data, b"<", b"=")
    refused = InputError(codes.DTD.finding("", "The file has a DOCTYPE."))
    if b"<!DOCTYPE" in data and re.match(_DOCTYPE, data):
        raise refused
    parser = etree.XMLParser(
        encoding=encoding, resolve_entities=False, load_dtd=False, no_network=True, huge_tree=True
    )
    try:
        root = etree.fromstring(data, parser)
    except etree.XMLSyntaxError as error:
        if "depth" in error.msg:
            raise limits.too_deep() from None
        reason = error.msg.partition(", line")[0].partition("\n")[0].rstrip(". ")
        what = f"This is not well-formed XML: {reason}."
        raise InputError(codes.MALFORMED.finding("", what, line=error.lineno)) from None
    if root.getroottree().docinfo.internalDTD is not None:  # in UTF-16, the search above is blind
        raise refused
    if root.xpath("boolean(" + "/*" * (limits.DEPTH + 1) + ")"):
        raise limits.too_deep()
    return root


def as_data(root: etree._Element, wrappers: Container[str] = ()) -> dict[str, Any]:
    """The tree as `{root name: content}`, without namespaces.

    Attributes and children become keys, and a name that repeats holds a list. An element that
    is named in `wrappers`, such as the `titles` around each `title`, becomes a list itself.
    """
    return {_local(root.tag): _content(root, wrappers)}


def _local(name: Any) -> str:
    return str(name).rpartition("}")[2]


def _content(element: etree._Element, wrappers: Container[str]) -> Any:
    text = element.text or ""
    children = []
    if len(element):
        children = list(element.iterchildren("*"))
        if text.strip() or any(node.tail and node.tail.strip() for node in element):
            text, children = _running_text(element), []
        elif _local(element.tag) in wrappers:
            return [_content(child, wrappers) for child in children]
    found: dict[str, list[Any]] = {}
    for name, value in element.items():
        if not str(name).startswith(_XSI):
            found.setdefault(_local(name), []).append(value)
    for child in children:
        found.setdefault(_local(child.tag), []).append(_content(child, wrappers))
    if not found:
        return text
    content = {name: values[0] if len(values) == 1 else values for name, values in found.items()}
    return {TEXT: text, **content} if text.strip() else content


def _running_text(element: etree._Element) -> str:
    pieces = [element.text or ""]
    for node in element:
        if isinstance(node.tag, str):
            gap = _BREAKS.get(_local(node.tag), "")
            pieces += [gap, inner, gap] if (inner := _running_text(node)) else [gap]
        pieces.append(node.tail or "")
    return "".join(pieces)
