"""The properties that a record cannot do without."""

from typing import NamedTuple

from crosswalk.model.metadata import Item


class Need(NamedTuple):
    name: str
    option: str


#: DataCite needs a DOI and a year too, but those have defaults.
MANDATORY = {
    "titles": Need("title", "--title"),
    "creators": Need("creator", "--creator"),
    "publisher": Need("publisher", "--publisher"),
    "types": Need("resource type", "--set types.resourceTypeGeneral=Dataset (or another type)"),
}


def missing(properties: Item, target: str) -> list[str]:
    """The mandatory properties that a record lacks. Only DataCite needs a publisher and a type."""
    lacking = [key for key in ("titles", "creators") if key not in properties]
    if target == "datacite":
        if "name" not in properties.get("publisher", ()):
            lacking.append("publisher")
        if "resourceTypeGeneral" not in properties.get("types", ()):
            lacking.append("types")
    return lacking
