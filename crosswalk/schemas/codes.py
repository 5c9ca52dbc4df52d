"""Findings about XSDs, and about documents that break them."""

from crosswalk.findings import Code

SCHEMA_VIOLATION = Code(
    "schema-violation",
    "error",
    "An XML document breaks its XSD.",
    "Correct it there.",
)
UNKNOWN_SCHEMA = Code(
    "unknown-schema",
    "error",
    "A schema or schema version is not one that crosswalk knows.",
    "`crosswalk schemas list` names them.",
)
SCHEMA_MISSING = Code(
    "schema-missing",
    "error",
    "An official XSD, or one of its files, is needed and is not there.",
    "Run `crosswalk schemas install`, or set CROSSWALK_XSD_DIR to a folder that holds it.",
)
SCHEMA_ALTERED = Code(
    "schema-altered",
    "error",
    "A file does not have the digest of the official XSD that it is named after. It is refused.",
    "Replace it with the publisher's file; `crosswalk schemas install` fetches that.",
)
SCHEMA_NOT_INSTALLED = Code(
    "schema-not-installed",
    "error",
    "Official XSDs could not be fetched, unpacked or saved.",
    "Try again, or give a folder, an archive or a mirror with --from.",
)
