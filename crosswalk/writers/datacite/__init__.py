"""The DataCite target: XML, and the JSON attributes of the REST API."""

import os
import time

from crosswalk import codes, schemas
from crosswalk.findings import Finding, RecordError
from crosswalk.model.metadata import Item, Metadata, Written
from crosswalk.model.vocabularies import LATEST
from crosswalk.readers import limits
from crosswalk.writers.datacite import xml

FORMATS = ("xml", "json")


def write(
    metadata: Metadata,
    *,
    format: str = "xml",
    schema_version: str = LATEST,
    require_official: bool = False,
) -> Written:
    """The record in either format. JSON has no schema of its own, so its XML is validated."""
    limits.check_people(metadata.properties)
    findings: list[Finding] = []
    properties = _completed(metadata.properties, findings)
    losses = None
    if schema_version != LATEST:
        from crosswalk.writers.datacite import fallbacks

        latest, properties = properties, fallbacks.downgraded(properties, schema_version, findings)
        losses = fallbacks.losses(latest, properties) if findings else None
    text = xml.document(properties, schema_version)
    schema = schemas.load(f"datacite-{schema_version}", require_official=require_official)
    if errors := schema.check_own(data := text.encode()):
        raise RecordError(errors)
    if format == "json":
        from crosswalk.writers.datacite import rest_api

        return Written(
            rest_api.attributes_document(properties), findings, schema.label, losses=losses
        )
    return Written(text, findings, schema.label, data, losses)


def default_year() -> str:
    epoch = os.environ.get("SOURCE_DATE_EPOCH", "")
    return str(time.gmtime(int(epoch) if epoch.isdecimal() else None).tm_year)


def _completed(properties: Item, findings: list[Finding]) -> Item:
    if "doi" not in properties:
        findings.append(codes.NO_DOI.finding("doi", "The record has no DOI."))
    if properties["types"] == {"resourceTypeGeneral": "Other"}:
        findings.append(codes.UNEXPLAINED_OTHER.finding("types", "The resource type is Other."))
    if "publicationYear" in properties:
        return properties
    year = default_year()
    what = f"The record has no publication year, so {year} was used."
    findings.append(codes.DEFAULT_YEAR.finding("publicationYear", what))
    return properties | {"publicationYear": year}
