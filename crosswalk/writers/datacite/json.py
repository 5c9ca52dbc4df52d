"""The record as the `attributes` of DataCite's REST API."""

from typing import Any

import orjson

from crosswalk.model import shapes
from crosswalk.model.metadata import Item
from crosswalk.model.shapes import Many, Property, Shape, Spread
from crosswalk.writers.datacite.xml import NAMESPACE


def document(properties: Item) -> str:
    attributes = _arranged(properties, shapes.RECORD)
    attributes.pop("key", None)
    for item in attributes.get("relatedItems", ()):
        identifier = item.get("relatedItemIdentifier", {})
        if "schemeUri" in identifier:  # the one place where the API keeps the XML's spelling
            identifier["schemeURI"] = identifier.pop("schemeUri")
    # The namespace has no minor version. With one, the API would skip its validation.
    attributes["schemaVersion"] = NAMESPACE
    return orjson.dumps(attributes, option=orjson.OPT_INDENT_2).decode() + "\n"


def _arranged(value: Any, form: Property) -> Any:
    """A copy with its keys in the schema's order, whatever order the source had."""
    match form:
        case Many(entry):
            return [_arranged(item, entry) for item in value]
        case Spread(entry):
            return _arranged(value, entry)
        case shapes.POLYGON:
            points = [("polygonPoint", point) for point in value["polygonPoint"]]
            inside = [(key, value[key]) for key in ("inPolygonPoint",) if key in value]
            return [{key: _arranged(point, shapes.POINT)} for key, point in points + inside]
        case Shape(properties=keys):
            return {key: _arranged(value[key], keys[key]) for key in keys if key in value}
        case shapes.LATITUDE | shapes.LONGITUDE:
            return float(value)
    return value
