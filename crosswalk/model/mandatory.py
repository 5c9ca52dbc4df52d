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
    lacking = [] if "creators" in properties else ["creators"]
    if all("titleType" in title for title in properties.get("titles", ())):
        lacking.insert(0, "titles")  # a subtitle alone is no title
    if target == "datacite":
        if "name" not in properties.get("publisher", ()):
            lacking.append("publisher")
        if "resourceTypeGeneral" not in properties.get("types", ()):
            lacking.append("types")
    return lacking
