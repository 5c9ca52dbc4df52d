"""The `datacite` package doing our job: JSON to XML, checked against the XSD that we use.

`python -m benchmarks.datacite_peer XSD INPUT.jsonl OUTPUT.zip LEVEL` is the whole process.
"""

import sys
from zipfile import ZIP_DEFLATED, ZipFile

import orjson
from datacite import schema45
from lxml import etree


def validating_parser(xsd: bytes) -> etree.XMLParser:
    return etree.XMLParser(schema=etree.XMLSchema(etree.fromstring(xsd)))


def convert(line: bytes, parser: etree.XMLParser) -> tuple[str, bytes]:
    record = orjson.loads(line)
    xml = schema45.tostring(record).encode()
    etree.fromstring(xml, parser)
    return record["doi"], xml


def main(xsd: str, source: str, output: str, level: str) -> None:
    with open(xsd, "rb") as file:
        parser = validating_parser(file.read())
    with (
        open(source, "rb") as lines,
        ZipFile(output, "w", ZIP_DEFLATED, compresslevel=int(level)) as archive,
    ):
        for line in lines:
            doi, xml = convert(line, parser)
            archive.writestr(f"datacite/{doi.replace('/', '_')}.xml", xml)


if __name__ == "__main__":
    main(*sys.argv[1:])
