"""Finding the header and the records in a table that no mapping describes yet."""

import os
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import chain, islice, repeat
from typing import Any, NamedTuple

from crosswalk import codes
from crosswalk.authoring import row_shapes, sample_fields, sheet_links
from crosswalk.authoring.row_shapes import ShortRow, whole_first
from crosswalk.authoring.sample_fields import MOST_RECORDS, Sample, Secrets, Seen
from crosswalk.findings import InputError, has_error
from crosswalk.loading import sheet_files
from crosswalk.mapping import paths, words
from crosswalk.readers import sheets
from crosswalk.readers.documents import Document
from crosswalk.readers.sheets import Line, Sheet
from crosswalk.values.text import fold

_LONGEST_NAME = 200
_MOST_FILES = 50
_DATE_OR_LINK = re.compile(r"\d{1,4}([-./])\d\d?\1\d{2,4}|10\.\d{4,}/")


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
        data = [
            line.cells
            for line in islice(below, MOST_RECORDS)
            if line.cells != header.cells and not has_error(line.findings)
        ]
        # A stray or missing separator can move a private value into any column of its row.
        width = len(header.cells)
        data = [cells for cells in data if not "".join(cells[width:]).strip()]
        return list(map(self._row, data or [[]]))

    def _row(self, cells: list[str]) -> dict[str, str]:
        names = self.header.cells
        row = {
            name.strip() or f"column {number}": cell
            for number, (name, cell) in enumerate(
                zip(names, chain(cells, repeat("")), strict=False), 1
            )
            if name.strip() or cell.strip()
        }
        return ShortRow(row) if len(cells) < len(names) else row


def read(document: Document, beside: Iterable[Document] = ()) -> Sample:
    """The files `beside` it in its folder are read too, if they are sheets that IDs join."""
    folder = os.path.dirname(document.name)
    near = (each for each in beside if os.path.dirname(each.name) == folder)
    files = (each for each in islice(near, _MOST_FILES) if each.syntax() == "delimited")
    with suppress(InputError):  # a fault of the first file is told below
        tables = [] if document.syntax() != "delimited" else _tables_of(document, files)
        whole = _sample(tables)
        if any("id" in sheet for sheet in whole.layout.get("sheet", ())):
            return whole
    readings = sheets.readings(document)
    return _sample(_tables(readings), readings[0])


def _tables_of(first: Document, files: Iterable[Document]) -> list[_Table]:
    others = [sheet_files.readings(file) for file in files if file.name != first.name]
    every = [sheet_files.readings(first), *others] if others else []
    return [table for readings in every for table in _tables(readings)]


def _tables(readings: list[list[Sheet]]) -> list[_Table]:
    found = [
        [table for sheet in reading if not sheet.hidden and (table := _table(sheet))]
        for reading in readings
    ]
    return max(found, key=lambda each: sum(len(table.known) for table in each))


def _sample(tables: list[_Table], every: Sequence[Sheet] = ()) -> Sample:
    every = every or [table.sheet for table in tables]
    if not tables:
        raise InputError(codes.UNUSABLE_SAMPLE.finding("", "It shows no filled cell."))
    main = max(tables, key=_likeness_to_records)
    _refuse_if_sideways(main)
    if _lacks_header(main):
        what = f"The table has no header: row {main.header.number} holds data, not fields' names."
        remedy = "Add a row above the data that names each column."
        raise InputError(codes.UNUSABLE_SAMPLE.finding(main.sheet.name, what, remedy=remedy))
    # A workbook may have a sheet of records for each year or department.
    alike = [t for t in tables if 2 * len(t.columns & main.columns) > len(t.columns | main.columns)]
    rest = [table for table in tables if table not in alike]
    unread = {table.sheet: why for table in rest if (why := _why_unread(table))}
    # A sheet goes to the first layout that knows most of its columns, so the narrow ones lead.
    others = sorted((t for t in rest if t.sheet not in unread), key=lambda t: len(t.columns))
    rows = [row for table in alike for row in table.rows()]
    by_sheet = {table.sheet.name: whole_first(table.rows()) for table in others}
    secrets = Secrets(Seen.among([*whole_first(rows), by_sheet]))

    def label(sheet: Sheet) -> str:
        """A sheet may be named after a participant."""
        is_data = secrets.is_data(sheet.name) and not sheet.name.isdigit()
        return f"sheet no {every.index(sheet) + 1}" if is_data else sheet.name

    layout: dict[str, Any] = {"reader": "table"}
    if named := [sheet.name for sheet in unread if label(sheet) == sheet.name]:
        layout["other_sheets"] = named
    by_field = {_field_for(label(table.sheet), main): table for table in others}
    held = {field: by_sheet[table.sheet.name] for field, table in by_field.items()}
    grouping = row_shapes.grouping(rows)
    layout, records = layout | grouping.layout, grouping.records
    # The sheets of a layout with joins go by their names, so each name must be fit to write down.
    can_join = all(label(table.sheet) == table.sheet.name for table in others)
    links = sheet_links.links(main.sheet.name, records, held) if can_join else []
    sheet_links.nest(records, held, links)
    joined = {link.sheets[-1] for link in links}
    shared = {field: its for field, its in held.items() if field not in joined}
    records[0] |= shared
    if links:
        layout["sheet"] = _joined_sheets(main, by_field, links, secrets)
    elif held:
        layout["sheet"] = [
            *({"field": name, "rows": "shared"} for name in held),
            {"rows": "record"},
        ]
    unread |= {sheet: "is hidden" for sheet in every if sheet.hidden}
    return Sample(
        layout,
        Seen.among(records, lambda key: key not in held and secrets.is_data(key)),
        secrets.mask,
        tuple(shared) if len(records) > 1 else (),
        (
            *grouping.assumptions,
            *(link.assumption for link in links),
            *(f"{label(sheet)} holds no records, as it {why}" for sheet, why in unread.items()),
        ),
    )


def _joined_sheets(
    main: _Table, others: dict[str, _Table], links: list[sheet_links.Link], secrets: Secrets
) -> list[dict[str, Any]]:
    def signs(table: _Table, ids: list[str]) -> dict[str, Any]:
        """Its IDs and one more column, which a title above the header will not have too."""
        names = [c for c in map(str.strip, table.header.cells) if c and not secrets.is_data(c)]
        rest = sorted(names, key=lambda name: "titles" not in words.recognised(name))
        columns = list(dict.fromkeys([*ids, *rest]))[: len(set(ids)) + 1]
        return {"recognise": [list(map(row_shapes.path, columns))] if columns else []}

    found = [signs(main, [link.parent_id for link in links if len(link.sheets) == 1])]
    for link in links:
        table = others[link.sheets[-1]]
        found.append({"name": table.sheet.name} | link.layout | signs(table, [link.id]))
    joined = {link.sheets[-1] for link in links}
    return found + [
        {"name": table.sheet.name, "field": field, "rows": "shared"} | signs(table, [])
        for field, table in others.items()
        if field not in joined
    ]


def _why_unread(table: _Table) -> str:
    if len(table.columns) < 2 and not table.known:
        return "has a single column"
    return "has no header" if _lacks_header(table) else ""


def _lacks_header(table: _Table) -> bool:
    """Whether more of the first row's cells are like the values below them than like names."""
    below = [
        line.cells
        for line in sheets.first_lines(table.sheet)
        if line.number > table.header.number and line.cells != table.header.cells
    ]
    names, values = [], 0
    for at, cell in enumerate(map(str.strip, table.header.cells)):
        column = [cells[at].strip() for cells in below if at < len(cells)]
        if cell and _is_like_values(cell, column):
            values += 1
        else:
            names.append(cell)
    known = len(_known(names))
    return known < 2 and values > known


def _is_like_values(cell: str, column: list[str]) -> bool:
    if cell in column or sample_fields.has_contact_details(cell) or _DATE_OR_LINK.match(cell):
        return True
    if words.key(cell) in words.listed("private_values"):
        return any(words.key(value) in words.listed("private_values") for value in column)
    if not column:
        return cell.isdigit() or sum(map(str.isdigit, cell)) > 2
    return any(map(str.isdigit, cell)) and _form(cell) in map(_form, column)


def _form(cell: str) -> str:
    return re.sub(r"[^\W\d_]+", "a", re.sub(r"\d", "9", cell))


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


def _field_for(sheet: str, main: _Table) -> str:
    name = " ".join(sheet.replace(".", " ").split())
    return name if fold(name) and fold(name) not in main.columns else f"{name} sheet"


def _refuse_if_sideways(table: _Table) -> None:
    first_column = _known([line.cells[0] for line in sheets.first_lines(table.sheet)])
    if len(table.known) < 2 and len(first_column) > 2:
        what = "The fields' names run down the first column."
        remedy = "Transpose the sheet, so that each field is a column and each record a row."
        raise InputError(codes.UNUSABLE_SAMPLE.finding(table.sheet.name, what, remedy=remedy))
