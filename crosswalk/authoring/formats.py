"""An explained mapping as text: for a terminal, as Markdown, or as CSV."""

import io
import re
import textwrap
from collections.abc import Iterable, Sequence

from crosswalk.authoring.explaining import HEADINGS, Line
from crosswalk.authoring.spreadsheets import as_csv, one_line

_LABEL_WIDTH = 18
_MARKUP = re.compile(r"[\\`*<&|]|(?<!\w)_|_(?!\w)|\](?=\()")


def csv(lines: Iterable[Line]) -> str:
    return as_csv([HEADINGS, *(["; ".join(cell) for cell in line] for line in lines)])


def markdown(lines: Iterable[Line]) -> str:
    rows = (["<br>".join(map(escaped, cell)) for cell in line] for line in lines)
    return markdown_table(HEADINGS, rows)


def markdown_table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    header = f"| {' | '.join(headings)} |\n{'|---' * len(headings)}|\n"
    return header + "".join(f"| {' | '.join(row)} |\n" for row in rows)


def escaped(text: str) -> str:
    """Text that stays text in a cell of a Markdown table."""
    return _MARKUP.sub(r"\\\g<0>", one_line(text))


def terminal(lines: Sequence[Line], width: int | None) -> str:
    """A table, or a block for each field if paths would have to be cut. None is any width."""
    table = _table(lines)
    if width and max(map(len, table.splitlines())) > width:
        return "\n".join(_block(line, width) for line in lines)
    return table


def _table(lines: Sequence[Line]) -> str:
    from rich import box
    from rich.console import Console
    from rich.table import Column, Table
    from rich.text import Text

    columns = [Column(heading, overflow="fold") for heading in HEADINGS[:-1]]
    columns[2].max_width = 30  # only the allowed values read well when wrapped
    table = Table(*columns, box=box.HORIZONTALS, show_edge=False, show_lines=False, pad_edge=False)
    for line in lines:
        table.add_row(*(Text("\n".join(map(one_line, cell))) for cell in line[:-1]))
    text = io.StringIO()
    Console(file=text, width=1000, color_system=None).print(table)
    return "".join(row.rstrip() + "\n" for row in text.getvalue().splitlines())


def _block(line: Line, width: int) -> str:
    occurs = f"  [{', '.join(line.occurs)}]" if line.occurs else ""
    rows = textwrap.wrap(one_line(" ".join(line.field)) + occurs, width)
    for heading, cell in zip(HEADINGS[2:], line[2:], strict=True):
        for position, text in enumerate(cell):
            rows += textwrap.wrap(
                one_line(text),
                max(width, 2 * _LABEL_WIDTH),
                initial_indent=f"  {'' if position else heading}".ljust(_LABEL_WIDTH),
                subsequent_indent=" " * (_LABEL_WIDTH + 2),
                break_on_hyphens=False,
            )
    return "".join(f"{row}\n" for row in rows)
