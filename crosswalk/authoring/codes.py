"""Findings of `crosswalk mappings init` and `crosswalk mappings check`."""

from crosswalk.findings import Code

UNFILLED_PROPERTY = Code(
    "unfilled-property",
    "error",
    "No row or constant of a mapping fills a property that DataCite requires.",
    "Add a row or a constant for it.",
)
OPEN_ROW = Code(
    "open-row",
    "warning",
    "A row of a mapping does not say what becomes of its field, which is left out.",
    "Write a target, none or private.",
)
UNUSED_ROW = Code(
    "unused-row",
    "warning",
    "A row of a mapping matches no value in the samples.",
    "Check its spelling, or try a sample that has the field.",
)
UNUSABLE_SAMPLE = Code(
    "unusable-sample",
    "error",
    "No mapping can be drafted from a sample, as no records were found in it.",
    "Give a file with at least one record.",
)
MADE_PUBLIC = Code(
    "made-public",
    "warning",
    "A mapping publishes a field that the mapping it extends keeps private.",
    "Remove the row, unless this field never says anything about a person in your archive.",
)
