"""Findings about writing and checking OME-XML."""

from crosswalk.findings import Code

DANGLING_REFERENCE = Code(
    "ome-dangling-reference",
    "error",
    "An OME element refers to an ID that the document does not define.",
    "Correct the ID, or remove the reference.",
)
UNUSABLE_DOCUMENT = Code(
    "ome-unusable-document",
    "error",
    "The file given with --into is not a whole, valid OME 2016-06 document.",
    "Correct the file, or leave out --into to write a separate one.",
)
NO_PLACE = Code(
    "ome-no-place",
    "info",
    "OME has no place for some of the record's values. They are left out.",
    "Keep the DataCite record beside the OME-XML.",
)
ANNOTATED = Code(
    "ome-annotated",
    "info",
    "A value does not fit OME's list or number, so its wording is kept in an annotation.",
    "Use one of OME's values, or a single number, if one applies.",
)
UNSPLIT_NAME = Code(
    "ome-unsplit-name",
    "warning",
    "A person's name could not be divided, so all of it stands as the LastName.",
    "Give the name as 'Family, Given' in the source.",
)
UNTYPED_NAME = Code(
    "ome-untyped-name",
    "info",
    "Nothing shows that a name is a person's, so it is an annotation and not an Experimenter.",
    "For a person, give the name type, an ORCID, or the given and family name.",
)
ALREADY_THERE = Code(
    "ome-already-there",
    "info",
    "The file given with --into already lists a person. That Experimenter is used as it is.",
    "If they are two people, give them different institutions.",
)
CONFLICT = Code(
    "ome-conflict",
    "warning",
    "The file given with --into has other rights, or another Dataset of the same name.",
    "Check which is right, and remove the other from the result.",
)
BAD_TABLE = Code(
    "ome-bad-table",
    "error",
    "A row of mappings/ome.csv names a place that the OME writer does not have.",
    "Correct the row.",
)
