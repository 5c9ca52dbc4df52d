"""Finding the headers and records of a sample that is a workbook or a delimited file."""

from itertools import islice
from typing import Any, NamedTuple

from crosswalk.authoring import codes, words
from crosswalk.authoring.survey import MOST_RECORDS, Sample, Seen
from crosswalk.findings import InputError
from crosswalk.mapping import paths
from crosswalk.readers import sheets
from crosswalk.readers.documents import Document
from crosswalk.readers.sheets import Line, Sheet
from crosswalk.values.text import fold

_LONGEST_NAME = 200


class _Table(NamedTuple):
    sheet: Sheet
    header: Line

    @property
    def known(self) -> set[str]:
        return _known(self.header.cells)

    @property
    def columns(self) -> set[str]:
        return {paths.spelling(cell) for cell in self.header.cells if cell.strip()}

    def rows(self) -> list[dict[str, str]]:
        """Without data there is one empty row, so that a template's columns are still seen."""
        header = self.header
        below = (line for line in self.sheet.lines() if line.number > header.number)
        data = [line.cells for line in islice(below, MOST_RECORDS) if line.cells != header.cells]
        return [
            {
                name.strip() or f"column {number}": cell
                for number, (name, cell) in enumerate(zip(header.cells, cells, strict=False), 1)
                if name.strip() or cell.strip()
            }
            for cells in ([*cells, *[""] * len(header.cells)] for cells in data or [[]])
        ]


def read(document: Document) -> Sample:
    readings = [
        [table for sheet in reading if (table := _table(sheet))]
        for reading in sheets.readings(document)
    ]
    tables = max(readings, key=lambda found: sum(len(table.known) for table in found))
    if not tables:
        raise InputError(codes.UNUSABLE_SAMPLE.finding("", "It has no filled cell."))
    main = max(tables, key=_likeness_to_records)
    _refuse_if_sideways(main)
    # A workbook may have a sheet of records for each year or department.
    alike = [t for t in tables if 2 * len(t.columns & main.columns) > len(t.columns | main.columns)]
    prose = [t for t in tables if t not in alike and len(t.columns) < 2 and not t.known]
    # A sheet goes to the first layout that knows most of its columns, so the narrow ones lead.
    others = sorted((t for t in tables if t not in alike + prose), key=lambda t: len(t.columns))
    records: list[dict[str, Any]] = [row for table in alike for row in table.rows()]
    layout: dict[str, Any] = {"reader": "table"}
    if prose:
        layout["other_sheets"] = [table.sheet.name for table in prose]
    held = {_field_for(table, main): table.rows() for table in others}
    if held:
        shared = [{"field": name, "rows": "shared"} for name in held]
        layout["sheet"] = [*shared, {"rows": "record"}]
        records[0] |= held
    return Sample(layout, Seen.among(records), tuple(held) if len(records) > 1 else ())


def _table(sheet: Sheet) -> _Table | None:
    """The header has the most known names, or else is the first row that spans the table."""
    try:
        lines = sheets.first_lines(sheet)
    except InputError:  # under another delimiter, its quotes may make sense
        return None
    filled = {line.number: sum(bool(cell.strip()) for cell in line.cells) for line in lines}
    widest = max(filled.values(), default=0)

    def likeness(line: Line) -> tuple[int, bool]:
        known = len(_known(line.cells))
        return known if known > 1 else 0, 2 * filled[line.number] > widest

    return _Table(sheet, max(lines, key=likeness)) if lines else None


def _likeness_to_records(table: _Table) -> tuple[bool, int, int]:
    """The `Title` on a sheet called Authors is more likely Dr than a dataset's."""
    has_titles = "titles" in table.known and not words.recognised(table.sheet.name)
    return has_titles, len(table.known), len(table.columns)


def _known(cells: list[str]) -> set[str]:
    """For each cell that names a known field, one property that it might fill."""
    found = (words.recognised(cell) for cell in cells if len(cell) <= _LONGEST_NAME)
    return {"titles" if "titles" in fills else min(fills) for fills in found if fills}


def _field_for(table: _Table, main: _Table) -> str:
    name = " ".join(table.sheet.name.replace(".", " ").split())
    return name if fold(name) and fold(name) not in main.columns else f"{name} sheet"


def _refuse_if_sideways(table: _Table) -> None:
    first_column = _known([line.cells[0] for line in sheets.first_lines(table.sheet)])
    if len(table.known) < 2 and len(first_column) > 2:
        what = "The fields' names run down the first column."
        remedy = "Transpose the sheet, so that each field is a column and each record a row."
        raise InputError(codes.UNUSABLE_SAMPLE.finding(table.sheet.name, what, remedy=remedy))
