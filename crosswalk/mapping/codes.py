"""Findings about mapping folders, and about running one on a record."""

from crosswalk.findings import Code

BAD_MAPPING = Code(
    "bad-mapping",
    "error",
    "A mapping folder has a mistake. The finding names its file, row and column.",
    "Correct it there.",
)
UNKNOWN_FIELD = Code(
    "unknown-field",
    "warning",
    "The source has a field that the mapping's table has no row for. It is left out.",
    "Add a row for it in a mapping of your own.",
)
WRONG_SHAPE = Code(
    "wrong-shape",
    "warning",
    "A field holds an object where text belongs, or the reverse. It is left out.",
    "Correct it in the source.",
)
PLACEHOLDER = Code(
    "placeholder",
    "info",
    "A field holds a placeholder such as N/A, which is treated as empty.",
    "If the value is known, fill it in.",
)
PLACEHOLDER_NAME = Code(
    "placeholder-name",
    "warning",
    "A given or family name looks like a placeholder, such as NA. It is left out.",
    "If it is a real name, write it with only its first letter in upper case.",
)
SUPERSEDED = Code(
    "superseded",
    "info",
    "A property holds one value, and an earlier field or entry gave it another.",
    "If this is the right one, change the source or the mapping.",
)
TOO_MANY_VALUES = Code(
    "too-many-values",
    "warning",
    "A field has several values where one belongs. The first is kept.",
    "Keep one in the source, or join them in the mapping.",
)
NO_PLACE = Code(
    "no-place",
    "info",
    "A value has no place in the kind of entry that its parent became.",
    "Nothing needs doing unless the mapping should send it elsewhere.",
)
UNPAIRED = Code(
    "unpaired",
    "warning",
    "Values that are matched by position differ in number, so they are left out.",
    "Give one for each, leaving a blank where there is none.",
)
PRIVATE_REPEATED = Code(
    "private-repeated",
    "warning",
    "The value of a private field also stands in a title, description or subject.",
    "Check that it may be public; if not, change that text before publishing.",
)
OVERRIDDEN = Code(
    "overridden",
    "info",
    "An option replaced a value of the source.",
    "Use --defaults instead to fill only what is missing.",
)


class Mistake(Exception):
    """A cell of a mapping cannot be understood. Whoever reads the cell knows where it is."""
