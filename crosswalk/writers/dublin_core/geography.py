"""Places, with their geometry as WKT in RDF, and in DCMI's Point and Box schemes in oai_dc."""

from collections.abc import Iterable

from crosswalk.model.metadata import Item
from crosswalk.writers.dublin_core.rdf import (
    TYPE,
    Graph,
    Kind,
    Name,
    Nested,
    Object,
    Statement,
    Text,
)

_EDGES = ("westBoundLongitude", "eastBoundLongitude", "southBoundLatitude", "northBoundLatitude")
_DCMI_POINT = "east={pointLongitude}; north={pointLatitude}"
_DCMI_BOX = (
    "northlimit={northBoundLatitude}; eastlimit={eastBoundLongitude}; "
    "southlimit={southBoundLatitude}; westlimit={westBoundLongitude}"
)


def _coordinates(points: Iterable[Item]) -> str:
    return ", ".join(f"{point['pointLongitude']} {point['pointLatitude']}" for point in points)


def _point(point: Item) -> str:
    return f"POINT({_coordinates([point])})"


def _polygon(polygon: Item) -> str:
    return f"POLYGON(({_coordinates(polygon['polygonPoint'])}))"


def _box(box: Item) -> str:
    west, east, south, north = (box[edge] for edge in _EDGES)

    def ring(left: str, right: str) -> str:
        corners = (left, south), (right, south), (right, north), (left, north), (left, south)
        return f"(({', '.join(map(' '.join, corners))}))"

    if float(west) > float(east):
        # One ring across the antimeridian would enclose the rest of the globe instead.
        return f"MULTIPOLYGON({ring(west, '180')}, {ring('-180', east)})"
    return f"POLYGON{ring(west, east)}"


#: Each geometry's property, and its text in RDF and in oai_dc.
_GEOMETRIES = {
    "geoLocationPoint": ("locn:geometry", _point, _DCMI_POINT.format_map),
    "geoLocationBox": ("dcat:bbox", _box, _DCMI_BOX.format_map),
    "geoLocationPolygon": ("locn:geometry", _polygon, _polygon),
}


def _place(entry: Item) -> list[Text]:
    return [Text(entry["geoLocationPlace"])] if "geoLocationPlace" in entry else []


def _location(_: object, entry: Item, graph: Graph) -> Object | None:
    geometry: list[Statement] = [
        (term, Text(wkt(entry[key]), None, "gsp:wktLiteral"))
        for key, (term, wkt, _) in _GEOMETRIES.items()
        if key in entry
    ]
    names = _place(entry)
    if not geometry:
        return names[0] if names else None
    labels = [("rdfs:label", name) for name in names]
    return Nested(((TYPE, Name("dcterms:Location")), *labels, *geometry))


def _plain(_: object, entry: Item) -> list[Text]:
    shapes = [Text(plain(entry[key])) for key, (_, _, plain) in _GEOMETRIES.items() if key in entry]
    return _place(entry) + shapes


_HOLDS = {"geoLocationPlace": ""} | {key: term for key, (term, _, _) in _GEOMETRIES.items()}
LOCATION = Kind(_location, _plain, _HOLDS, tuple(_HOLDS))
