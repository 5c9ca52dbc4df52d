"""The two tables of a mapping folder, as they are written in CSV files or workbooks."""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property, lru_cache
from pathlib import Path
from typing import NamedTuple

from crosswalk import codes, lazy
from crosswalk.findings import Finding, InputError, MappingError, has_error
from crosswalk.mapping import paths
from crosswalk.readers import documents, limits, sheets
from crosswalk.readers.cells import BrokenCell
from crosswalk.resources import MAPPINGS
from crosswalk.values.text import fold, nearest

PRIVATE, NONE = "private", "none"
#: In place of a target, this marks a row that only states a rule.
CHECK = "check"
#: In a folder of format 1, columns of these names are its user's own.
_SINCE_FORMAT_2 = ("check", "layouts")
#: What a spreadsheet would take for a number, a date or a time, and write back in another way.
_NUMBER_LIKE = r"(?![1-9]\d{0,14}$|0$)[(.$]?\d[\d.,:/ -]*(?:[eE][+-]?\d+)?[%)]?$"
NUMBER_LIKE = lazy.regex(_NUMBER_LIKE)
# An apostrophe is how a spreadsheet is told that a cell is text. Format 1 has it for formulas only.
_TEXT_MARK_1 = lazy.regex(r"^'(?=[=+\-@])")
_TEXT_MARK = lazy.regex(rf"""(?:^|(?<=[;\t\r\n]))'(?=[ "]*[=+\-@])|^'(?={_NUMBER_LIKE})""")


class TableRowPlace(NamedTuple):
    """A row of a table."""

    file: str
    row: int = 0

    def mistake(self, column: str, what: str) -> Finding:
        place = f"{self.file}, row {self.row}, column {column}" if self.row else self.file
        return codes.BAD_MAPPING.finding(place, what, remedy="")


class FieldRow(NamedTuple):
    """A row of `fields.csv`."""

    place: TableRowPlace
    field: str = ""
    aliases: str = ""
    occurs: str = ""
    when: str = ""
    via: str = ""
    datacite: str = ""
    dublin_core: str = ""
    ome: str = ""
    note: str = ""
    check: str = ""
    layouts: str = ""

    @property
    def name(self) -> str:
        """The last part of its field's path, as it is written."""
        return paths.name(paths.steps(self.field)[-1]).written

    @property
    def other_names(self) -> list[str]:
        return list(filter(None, map(str.strip, self.aliases.split(";"))))


class Term(NamedTuple):
    """A row of `vocabularies.csv`."""

    place: TableRowPlace
    vocabulary: str = ""
    value: str = ""
    becomes: str = ""
    note: str = ""


def read_rows(file: Path, version: int, mistakes: list[Finding]) -> list[FieldRow]:
    columns = tuple(
        name for name in FieldRow._fields[1:] if version > 1 or name not in _SINCE_FORMAT_2
    )
    words = (PRIVATE, NONE, CHECK) if version > 1 else (PRIVATE, NONE)
    cells = _read(file, columns, ("field", "datacite"), mistakes, version)
    return [
        row._replace(datacite=fold(row.datacite)) if fold(row.datacite) in words else row
        for row in (FieldRow(place, **row) for place, row in cells)
    ]


def read_terms(file: Path, version: int, mistakes: list[Finding]) -> list[Term]:
    cells = _read(file, Term._fields[1:], ("vocabulary", "value"), mistakes, version)
    return [Term(place, **row) for place, row in cells]


def shipped_table(file: Path, *columns: str) -> list[tuple[TableRowPlace, dict[str, str]]]:
    """The rows of one of crosswalk's own tables. Each must have the first of these columns."""
    mistakes: list[Finding] = []
    rows = list(_read(file, (*columns, "note"), columns[:2], mistakes))
    if mistakes:
        raise MappingError(mistakes)
    return [(place, dict.fromkeys(columns, "") | row) for place, row in rows]


def _read(
    file: Path,
    columns: tuple[str, ...],
    required: tuple[str, ...],
    mistakes: list[Finding],
    version: int = 1,
) -> Iterator[tuple[TableRowPlace, dict[str, str]]]:
    try:
        header, *lines = _from_header(file, required)
    except InputError as error:
        mistakes.append(TableRowPlace(str(file)).mistake("", str(error)))
        return
    by_fold = {fold(column): column for column in columns}
    names = [by_fold.get(fold(cell)) for cell in header.cells]
    for cell, name in zip(header.cells, names, strict=True):
        # A steward may add columns of their own, but a misspelt `when` must not pass for one.
        if not name and (meant := nearest(cell, set(columns).difference(names))):
            what = f"There is no such column. Did you mean {meant!r}?"
            mistakes.append(TableRowPlace(str(file), header.number).mistake(cell, what))
    if not file.is_relative_to(MAPPINGS):
        _refuse_split_rows(file, header, names, lines)
    mark = _TEXT_MARK if version > 1 else _TEXT_MARK_1
    for line in lines:
        place = TableRowPlace(str(file), line.number)
        typed = {name: cell for name, cell in zip(names, line.cells, strict=False) if name}
        row = {name: cell.replace("\xa0", " ").strip() for name, cell in typed.items()}
        row |= {name: mark.sub("", cell) for name, cell in row.items() if "'" in cell}
        broken = [name for name, cell in typed.items() if isinstance(cell, BrokenCell)]
        if errors := [f.message for f in line.findings if f.severity == "error"]:
            mistakes.append(place.mistake(required[0], errors[0]))
        elif file.suffix != ".csv" and broken and broken[0] != "note":
            what = "The cell holds a formula without a value. Type its text after an apostrophe."
            mistakes.append(place.mistake(broken[0], what))
        elif any(f.code == codes.STRUCK_OUT.name for f in line.findings):
            what = "The row has text that is struck out. Delete that text, or make it plain."
            mistakes.append(place.mistake(required[0], what))
        elif "".join(line.cells[len(names) :]).strip():
            what = "The row has more cells than the header. Put a cell with a comma in quotes."
            mistakes.append(place.mistake(str(len(names) + 1), what))
        elif row.get(required[0]):
            yield place, row
        elif any(cell for name, cell in row.items() if name != "note"):
            mistakes.append(place.mistake(required[0], "The cell is empty. Fill it in."))


def _refuse_split_rows(
    file: Path, header: sheets.Line, names: list[str | None], lines: list[sheets.Line]
) -> None:
    """Nothing may run on such a table, and its other mistakes would only hide their cause."""
    from crosswalk.mapping import split_rows

    headings = [cell.strip() for cell in header.cells]
    while not headings[-1]:
        headings.pop()
    found: list[tuple[int, str, str]] = []
    columns = [
        split_rows.STATUS if fold(heading) == split_rows.STATUS else name
        for heading, name in zip(headings, names, strict=False)
    ]
    # One that splits at semicolons alone pads each row with them, and garbles those with quotes.
    is_garbled = any(has_error(line.findings) for line in lines)
    if headings[-1].endswith(";") and (is_garbled or columns[-1] not in (None, "note")):
        found.append((header.number, headings[-1], "The row ends with semicolons."))
    for line in lines:
        # A spreadsheet saves rows of one length. A longer one has a comma that lacks its quotes.
        is_saved = len(line.cells) <= len(names)
        if is_saved and (shown := split_rows.evidence(columns, line.cells)):
            position, what = shown
            column = "".join(headings[position : position + 1]) or str(position + 1)
            found.append((line.number, column, what))
    if found:
        rows = (TableRowPlace(str(file), row).mistake(column, what) for row, column, what in found)
        raise MappingError([TableRowPlace(str(file)).mistake("", split_rows.CAUSE), *rows])


def _from_header(file: Path, required: tuple[str, ...]) -> list[sheets.Line]:
    document = documents.from_path(str(file))
    if document.syntax() != "workbook":
        tables = (_under_header(sheet, required) for sheet in sheets.candidates(document))
        lines = next(filter(None, tables), None)
    else:
        shown = (sheet for sheet in sheets.readings(document)[0] if not sheet.hidden)
        by_sheet = {s.name: table for s in shown if (table := _under_header(s, required))}
        if len(by_sheet) > 1:
            what = f"The sheets {' and '.join(map(repr, by_sheet))} each hold a table."
            raise InputError(codes.BAD_MAPPING.finding("", what, remedy="Keep one of them."))
        lines = next(iter(by_sheet.values()), None)
    if not lines:
        what = f"No row has the column names {' and '.join(required)}."
        remedy = "Add that header. If all of it is in one cell, open the table with Comma as the "
        raise InputError(codes.BAD_MAPPING.finding("", what, remedy=remedy + "only separator."))
    return lines


def _under_header(sheet: sheets.Sheet, required: tuple[str, ...]) -> list[sheets.Line]:
    """The header and the rows after it, if the sheet has such a header."""
    for header in sheets.first_lines(sheet):
        if set(map(fold, header.cells)).issuperset(map(fold, required)):
            return [line for line in sheets.unmerged(sheet) if line.number >= header.number]
    return []


class Match(NamedTuple):
    """What the keys of one source object stand for."""

    fields: dict[str, "Field"]
    outranked: dict[str, str]
    """Each key that is read as no field, because the key beside it fits that field better."""
    tied: dict[str, list[str]]
    """Each key that is read as no field, with the keys or the fields that it is tied with."""


class Field:
    """A source field: its rows, and the fields inside it."""

    def __init__(self, path: str = "", order: int = 0, parent: "Field | None" = None) -> None:
        self.path = path
        self.order = order
        self.parent = parent
        self.rows: list[FieldRow] = []
        self.children: list[Field] = []
        self._by_spelling: dict[str, dict[paths.FieldName, Field]] = {}
        self._by_pattern: dict[str, tuple[str, Field]] = {}

    @cached_property
    def match(self) -> Callable[[tuple[str, ...]], Match]:
        return lru_cache(maxsize=256)(self._match)

    @cached_property
    def has_row_for(self) -> Callable[[str], bool]:
        """Tells whether a row gives a key's own name, and not a pattern."""
        return lru_cache(maxsize=256)(lambda key: bool(self._closest(key)))

    @classmethod
    def tree(cls, rows: Iterable[FieldRow], mistakes: list[Finding]) -> "Field":
        root = cls()
        for order, row in enumerate(rows):
            parent = field = root
            if len(names := paths.segments(row.field)) > limits.DEPTH:
                what = f"The path has over {limits.DEPTH} parts, and no record is nested so deep."
                mistakes.append(row.place.mistake("field", what))
                continue
            for name in names:
                parent, field = field, field._declare(name, order)
            field.rows.append(row)
            for alias in row.other_names:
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

    def _register(self, text: str, field: "Field") -> "Field":
        """Returns the field that has the name: this one, or one whose name differs in spelling."""
        if paths.is_pattern(text):
            return self._by_pattern.setdefault(paths.pattern_identity(text), (text, field))[1]
        name = paths.name(text)
        alike = self._by_spelling.setdefault(name.spelling, {})
        same = (other for known, other in alike.items() if known[1:] == name[1:])
        return alike.setdefault(name, next(same, field))

    @property
    def name(self) -> str:
        return paths.segments(self.path)[-1].removesuffix("[]")

    @cached_property
    def spellings(self) -> set[str]:
        return {row.name for row in self.rows}

    @cached_property
    def is_unpublished(self) -> bool:
        """Whether its rows leave all of it out of every target."""
        cells = {cell for row in self.rows for cell in (row.datacite, row.dublin_core, row.ome)}
        return cells <= {"", NONE, PRIVATE, CHECK} and all(c.is_unpublished for c in self.children)

    def child(self, key: str) -> "Field | None":
        """The field that a key of the source stands for, if no other key competes with it."""
        return self.match((key,)).fields.get(key)

    def _closest(self, key: str) -> list[tuple[int, paths.FieldName, "Field"]]:
        name = paths.name(key)
        alike = self._by_spelling.get(name.spelling, {}).items()
        fits = [(fit, known, f) for known, f in alike if (fit := name.fit(known)) is not None]
        closest = min((fit for fit, _, _ in fits), default=None)
        return [each for each in fits if each[0] == closest]

    def _match(self, keys: tuple[str, ...]) -> Match:
        match = Match({}, {}, {})
        claims: dict[tuple[Field, tuple[str, ...]], dict[str, int]] = {}
        for key in keys:
            closest = self._closest(key)
            if len(fields := dict.fromkeys(field for _, _, field in closest)) > 1:
                match.tied[key] = [field.name for field in fields]
            elif closest:
                fit, name, field = closest[0]
                claims.setdefault((field, name[1:]), {})[key] = fit
        for (field, _), fits in claims.items():
            best = [key for key, fit in fits.items() if fit == min(fits.values())]
            if len(fits) == 1 or field.is_unpublished:  # a twin of a private field is private too
                match.fields.update(dict.fromkeys(fits, field))
            elif len(best) == 1 or fits[best[0]] == paths.EXACT:
                match.fields.update(dict.fromkeys(best, field))
                match.outranked.update({key: best[0] for key in fits if key not in best})
            else:
                match.tied.update(dict.fromkeys(fits, best))
        for key in keys:
            if key not in match.fields and key not in match.tied:
                # A key that a row has turned down must not get in by a pattern.
                found = self._by_pattern_for(key)
                if found and (key not in match.outranked or found.is_unpublished):
                    match.fields[key] = found
        return match

    def _by_pattern_for(self, key: str) -> "Field | None":
        patterns = self._by_pattern.values()
        return next((field for text, field in patterns if paths.fits_pattern(text, key)), None)

    def number_in(self, key: str) -> str:
        """The digits that `{n}` stands for in a key of this field."""
        names = (name for row in self.rows for name in (row.name, *row.other_names))
        numbers = (paths.number_in(name, key) for name in names if paths.NUMBER in name)
        return next(filter(None, numbers), "")

    def find(self, path: str) -> "Field | None":
        field: Field | None = self
        for name in paths.steps(path):
            field = field and field.child(name)
        return field if path else None

    def walk(self) -> Iterator["Field"]:
        """All the fields inside this one, parents first."""
        for child in self.children:
            yield child
            yield from child.walk()

    def parents(self) -> Iterator["Field"]:
        """The fields around this one, the nearest first."""
        field = self
        while field.parent and field.parent.parent:
            yield (field := field.parent)
