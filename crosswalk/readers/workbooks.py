"""xlsx, xls and ods workbooks, with each cell as the text that its author meant."""

import io
import re
from datetime import date, datetime, time
from zipfile import BadZipFile, ZipFile

from python_calamine import CalamineWorkbook

from crosswalk.findings import InputError
from crosswalk.readers import codes, limits
from crosswalk.readers.documents import Document
from crosswalk.values import numbers

_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Z]+)(\d{1,9})["'][^<>]*+(?<!/)>""")


def read(document: Document) -> dict[str, list[list[str]]]:
    """The rows of each sheet, by the sheet's name."""
    data = document.read(raw=True)
    try:
        if data.startswith(b"PK"):
            _check_limits(ZipFile(io.BytesIO(data)))
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = map(workbook.get_sheet_by_name, workbook.sheet_names)
        return {
            sheet.name: [list(map(_text, row)) for row in sheet.to_python(skip_empty_area=False)]
            for sheet in sheets
        }
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # calamine reports some damage as a Rust panic
        reason = "is cut short" if isinstance(error, BadZipFile) else "is damaged or locked"
        what = f"This is not a workbook, or it {reason}."
        remedy = "Save it again as xlsx or CSV. A zip inside a zip must be unpacked first."
        raise InputError(codes.UNREADABLE.finding("", what, remedy=remedy)) from error


def _check_limits(archive: ZipFile) -> None:
    if sum(member.file_size for member in archive.infolist()) > limits.WORKBOOK_BYTES:
        raise limits.refusal(f"The workbook unpacks to over {limits.WORKBOOK_BYTES // 10**6} MB.")
    # A sheet is held as a full grid, so one stray cell in a far corner would fill the memory.
    cells = 0
    for name in archive.namelist():
        if "worksheets/" in name and name.endswith(".xml"):
            rows, last_column = 0, b""
            for cell in _FILLED_CELL.finditer(archive.read(name)):
                rows = max(rows, int(cell[2]))
                if (len(cell[1]), cell[1]) > (len(last_column), last_column):
                    last_column = cell[1]
            cells += rows * sum((c - 64) * 26**i for i, c in enumerate(reversed(last_column[:4])))
    if cells > limits.SHEET_CELLS:
        what = f"The workbook's filled cells span more than {limits.SHEET_CELLS:,} cells."
        remedy = "Delete any stray cell far from the table, or save the sheet as CSV."
        raise InputError(codes.OVER_LIMIT.finding("", what, remedy=remedy))


def _text(cell: object) -> str:
    match cell:
        case str():
            return cell.replace("_x000D_", "")  # how Excel stores the CR of a line break
        case bool():
            return str(cell).lower()
        case int() | float():
            return numbers.as_text(cell)
        case datetime() if cell.time() == time():
            return cell.date().isoformat()
        case date():
            return cell.isoformat()
    return str(cell)
