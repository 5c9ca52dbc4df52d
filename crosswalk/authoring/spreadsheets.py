"""CSV that is safe to open in a spreadsheet."""

import csv
import io
import re
from collections.abc import Iterable

# Where the list separator is a semicolon, a spreadsheet starts a new cell after each one.
_FORMULA = re.compile(r"""(?:^|(?<=[;\t\r\n]))(?=[ "]*[=+\-@])""")


def as_csv(rows: Iterable[Iterable[str]]) -> str:
    """An apostrophe stands before whatever would be run as a formula."""
    text = io.StringIO()
    cells = ([_FORMULA.sub("'", cell) for cell in row] for row in rows)
    csv.writer(text, lineterminator="\n").writerows(cells)
    return text.getvalue()


def one_line(text: str) -> str:
    """Text for a cell, without line breaks or control characters."""
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())
