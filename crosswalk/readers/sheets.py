"""Delimited text and workbooks, as numbered rows of text."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import islice, starmap
from typing import NamedTuple

from crosswalk.findings import Finding, InputError, has_error
from crosswalk.readers import delimited
from crosswalk.readers.cells import Merged, NumberedCells
from crosswalk.readers.documents import Document

#: A header is looked for among this many rows that are not empty.
HEADER_ROWS = 30


class Line(NamedTuple):
    """A row that is not empty, numbered as a spreadsheet shows it."""

    number: int
    cells: list[str]
    findings: tuple[Finding, ...] = ()


class Sheet(NamedTuple):
    """A sheet of a workbook, or a delimited file, which has no name."""

    name: str
    lines: Callable[[], Iterator[Line]]
    hidden: bool = False
    merged: Sequence[Merged] = ()


def readings(document: Document) -> list[list[Sheet]]:
    """The document's sheets. Delimited text has a reading for each delimiter, likeliest first."""
    if document.syntax() == "workbook":
        from crosswalk.readers import workbooks

        grids = workbooks.read(document)
        return [
            [
                Sheet(grid.name, partial(_lines, grid.rows), grid.hidden, grid.merged)
                for grid in grids
            ]
        ]
    return [[sheet] for sheet in sorted(candidates(document), key=_regularity, reverse=True)]


def candidates(document: Document) -> list[Sheet]:
    """Delimited text as each delimiter would split it."""
    return [
        Sheet("", partial(_lines, partial(delimited.rows, document, delimiter)))
        for delimiter in delimited.DELIMITERS
    ]


def first_lines(sheet: Sheet) -> list[Line]:
    """The rows that may be the header. A fault among them is reported when the sheet is read."""
    lines: list[Line] = []
    try:
        lines.extend(islice(sheet.lines(), HEADER_ROWS))
    except InputError:
        if not lines:
            raise
    return lines


def unmerged(sheet: Sheet) -> Iterator[Line]:
    """The rows, with a cell that is merged downwards repeated in each row that it covers."""
    starts: dict[int, list[tuple[int, int]]] = {}
    for (top, column), (bottom, _) in sheet.merged:
        starts.setdefault(top + 1, []).append((column, bottom + 1))
    covering: dict[int, tuple[int, str]] = {}
    for line in sheet.lines():
        if shown := {n: cell for n, (end, cell) in covering.items() if end >= line.number}:
            line = line._replace(cells=[shown.get(n, own) for n, own in enumerate(line.cells)])
        for column, end in starts.get(line.number, ()):
            if column < len(line.cells):
                covering[column] = end, line.cells[column]
        yield line


def _lines(rows: Callable[[], Iterable[NumberedCells]]) -> Iterator[Line]:
    return starmap(Line, rows())


def _regularity(sheet: Sheet) -> tuple[int, int]:
    try:
        lines = first_lines(sheet)
    except InputError:
        return 0, 0
    sound = (line for line in lines if not has_error(line.findings))
    widths = Counter(len(line.cells) for line in sound)
    return max(((count, width) for width, count in widths.items() if width > 1), default=(0, 0))
