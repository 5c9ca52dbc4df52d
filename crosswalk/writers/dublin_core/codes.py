"""Findings about writing Dublin Core."""

from crosswalk.findings import Code

NOT_IN_DUBLIN_CORE = Code(
    "not-in-dublin-core",
    "info",
    "Dublin Core has no place for some of the record's values, or they are unknown-value codes.",
    "The DataCite output keeps DataCite's properties.",
)
EMPTY_DUBLIN_CORE = Code(
    "empty-dublin-core",
    "error",
    "Every value of the record is an unknown-value code, so Dublin Core has nothing to state.",
    "Give a title with --title.",
)
BAD_DUBLIN_CORE_TABLE = Code(
    "bad-dublin-core-table",
    "error",
    "A table names a term, a DataCite property or a kind of node that cannot be used there.",
    "Correct the cell.",
)
