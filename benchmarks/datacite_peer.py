"""The `datacite` package doing our job: JSON to XML, checked against the XSD that we use.

`python -m benchmarks.datacite_peer XSD INPUT.jsonl OUTPUT.zip zlib|isal` is the whole process.
"""

import sys
import zipfile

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


def main(xsd: str, source: str, output: str, compressor: str) -> None:
    if compressor == "isal":
        from isal import isal_zlib

        vars(zipfile).update(zlib=isal_zlib, crc32=isal_zlib.crc32)
    with open(xsd, "rb") as file:
        parser = validating_parser(file.read())
    with (
        open(source, "rb") as lines,
        zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive,
    ):
        for line in lines:
            doi, xml = convert(line, parser)
            archive.writestr(f"datacite/{doi.replace('/', '_')}.xml", xml)


if __name__ == "__main__":
    main(*sys.argv[1:])
