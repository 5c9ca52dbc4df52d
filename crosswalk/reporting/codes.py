"""Findings about output files."""

from crosswalk.findings import Code

DUPLICATE_DOI = Code(
    "duplicate-doi",
    "warning",
    "Two records have one DOI. Both are written, the later under a numbered name.",
    "Keep only the one that should be registered.",
)
NAME_TAKEN = Code(
    "name-taken",
    "warning",
    "Two records would get one file name. The later is written under a numbered name.",
    "The report says which file holds which record.",
)
