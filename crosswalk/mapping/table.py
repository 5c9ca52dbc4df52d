"""The two tables of a mapping folder, `fields.csv` and `vocabularies.csv`, as they are written."""

from collections.abc import Iterable, Iterator
from fnmatch import fnmatchcase
from pathlib import Path
from typing import NamedTuple

from crosswalk.findings import Finding, InputError
from crosswalk.mapping import codes, paths
from crosswalk.readers import documents, sheets
from crosswalk.values.text import fold, nearest

PRIVATE, NONE = "private", "none"


class Place(NamedTuple):
    """A row of a table."""

    file: str
    row: int = 0

    def mistake(self, column: str, what: str) -> Finding:
        place = f"{self.file}, row {self.row}, column {column}" if self.row else self.file
        return codes.BAD_MAPPING.finding(place, what, remedy="")


class Row(NamedTuple):
    """A row of `fields.csv`."""

    place: Place
    field: str = ""
    aliases: str = ""
    occurs: str = ""
    when: str = ""
    via: str = ""
    datacite: str = ""
    dublin_core: str = ""
    ome: str = ""
    note: str = ""


class Term(NamedTuple):
    """A row of `vocabularies.csv`."""

    place: Place
    vocabulary: str = ""
    value: str = ""
    becomes: str = ""
    note: str = ""


def read_rows(file: Path, mistakes: list[Finding]) -> list[Row]:
    cells = _read(file, Row._fields[1:], ("field", "datacite"), mistakes)
    return [
        row._replace(datacite=fold(row.datacite)) if fold(row.datacite) in (PRIVATE, NONE) else row
        for row in (Row(place, **row) for place, row in cells)
    ]


def read_terms(file: Path, mistakes: list[Finding]) -> list[Term]:
    cells = _read(file, Term._fields[1:], ("vocabulary", "value"), mistakes)
    return [Term(place, **row) for place, row in cells]


def _read(
    file: Path, columns: tuple[str, ...], required: tuple[str, ...], mistakes: list[Finding]
) -> Iterator[tuple[Place, dict[str, str]]]:
    try:
        header, *lines = _from_header(file, required)
    except InputError as error:
        mistakes.append(Place(str(file)).mistake("", str(error)))
        return
    by_fold = {fold(column): column for column in columns}
    names = [by_fold.get(fold(cell)) for cell in header.cells]
    for cell, name in zip(header.cells, names, strict=True):
        # A steward may add columns of their own, but a misspelt `when` must not pass for one.
        if not name and (meant := nearest(cell, set(columns).difference(names))):
            what = f"There is no such column. Did you mean {meant!r}?"
            mistakes.append(Place(str(file), header.number).mistake(cell, what))
    for line in lines:
        place = Place(str(file), line.number)
        row = {name: _cell(cell) for name, cell in zip(names, line.cells, strict=False) if name}
        if "".join(line.cells[len(names) :]).strip():
            what = "The row has more cells than the header. Put a cell with a comma in quotes."
            mistakes.append(place.mistake(str(len(names) + 1), what))
        elif row.get(required[0]):
            yield place, row
        elif any(cell for name, cell in row.items() if name != "note"):
            mistakes.append(place.mistake(required[0], "The cell is empty. Fill it in."))


def _from_header(file: Path, required: tuple[str, ...]) -> list[sheets.Line]:
    for sheet in sheets.candidates(documents.from_path(str(file))):
        for header in sheets.first_lines(sheet):
            if set(map(fold, header.cells)).issuperset(required):
                return [line for line in sheet.lines() if line.number >= header.number]
    what = f"No row has the column names {' and '.join(required)}."
    raise InputError(codes.BAD_MAPPING.finding("", what, remedy="Add that header."))


def _cell(text: str) -> str:
    text = text.replace("\xa0", " ").strip()
    # An apostrophe is how a spreadsheet is told that a cell is not a formula.
    return text[1:] if text[:2] in ("'=", "'+", "'-", "'@") else text


class Field:
    """A source field: its rows, and the fields inside it."""

    def __init__(self, path: str = "", order: int = 0, parent: "Field | None" = None) -> None:
        self.path = path
        self.order = order
        self.parent = parent
        self.rows: list[Row] = []
        self.children: list[Field] = []
        self._by_spelling: dict[str, Field] = {}
        self._by_pattern: dict[str, Field] = {}

    @classmethod
    def tree(cls, rows: Iterable[Row], mistakes: list[Finding]) -> "Field":
        root = cls()
        for order, row in enumerate(rows):
            parent = field = root
            for name in paths.segments(row.field):
                parent, field = field, field._declare(name, order)
            field.rows.append(row)
            for alias in filter(None, map(str.strip, row.aliases.split(";"))):
                other = parent._register(alias, field)
                if other is not field:
                    what = f"{alias!r} already names the field {other.path}. Remove one of them."
                    mistakes.append(row.place.mistake("aliases", what))
        return root

    def _declare(self, name: str, order: int) -> "Field":
        path = f"{self.path}.{name}" if self.path else name
        new = Field(path, order, self)
        field = self._register(name.removesuffix("[]"), new)
        if field is new:
            self.children.append(new)
        return field

    def _register(self, name: str, field: "Field") -> "Field":
        if "*" in name:
            return self._by_pattern.setdefault("*".join(map(fold, name.split("*"))), field)
        return self._by_spelling.setdefault(paths.spelling(name), field)

    @property
    def name(self) -> str:
        return paths.segments(self.path)[-1].removesuffix("[]")

    def child(self, key: str) -> "Field | None":
        """The field that a key of the source stands for."""
        name = paths.spelling(key)
        matches = (field for glob, field in self._by_pattern.items() if fnmatchcase(name, glob))
        return self._by_spelling.get(name) or next(matches, None)

    def find(self, path: str) -> "Field | None":
        field: Field | None = self
        for name in paths.segments(path):
            field = field and field.child(name.removesuffix("[]"))
        return field

    def walk(self) -> Iterator["Field"]:
        """All the fields inside this one, parents first."""
        for child in self.children:
            yield child
            yield from child.walk()
