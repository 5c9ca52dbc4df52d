"""Real files, which are other people's and lie outside the repository."""

import os
from collections.abc import Iterator
from pathlib import Path

import orjson

FOLDER = Path(os.environ.get("CROSSWALK_SAMPLES", Path(__file__).parents[2] / "shared"))


def attributes(file: Path) -> Iterator[bytes]:
    """Each record in a response of DataCite's API, in the form that the `datacite` package takes.

    That needs the publisher as an object and the year as text. The record's own XML is taken out,
    or crosswalk would read it in place of the JSON.
    """
    response = orjson.loads(file.read_bytes())
    data = response.get("data", response)
    for entry in data if isinstance(data, list) else [data]:
        record = entry.get("attributes", entry)
        record.pop("xml", None)
        if isinstance(name := record.get("publisher"), str):
            record["publisher"] = {"name": name}
        if isinstance(year := record.get("publicationYear"), int):
            record["publicationYear"] = str(year)
        yield orjson.dumps(record)
