"""Findings about an export as a whole, and about its files and workers."""

from crosswalk.findings import Code, CrosswalkError

CANNOT_WRITE = Code(
    "cannot-write",
    "error",
    "The export cannot write its files, for instance because the disk is full.",
    "Check the path and the disk, then run the same command again.",
)
OUTPUT_BUSY = Code(
    "output-busy",
    "error",
    "Another export is writing to the same place.",
    "Wait until it has ended, or export elsewhere.",
)
UNUSABLE_STATE = Code(
    "unusable-state",
    "error",
    "A folder's record of earlier exports is damaged, or was written by a newer crosswalk.",
    "Export into a new folder.",
)
FILE_IN_THE_WAY = Code(
    "file-in-the-way",
    "error",
    "A file that the export did not write has the name that it needs. That file is kept.",
    "Move the file away, or export elsewhere.",
)
NO_WORKERS = Code(
    "no-workers",
    "error",
    "The workers cannot be started or reached, or would not give the same result as this machine.",
    "Export with --jobs 1 and without --scheduler.",
)
CONVERSION_CRASHED = Code(
    "conversion-crashed",
    "error",
    "Converting a record killed its worker each time, or met a fault in crosswalk.",
    "Convert this record alone to see the cause.",
)


class ExportError(CrosswalkError):
    """An export cannot go on. What it has written is whole."""
