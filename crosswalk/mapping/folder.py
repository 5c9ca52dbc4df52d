"""A mapping folder: `mapping.toml`, and the tables of fields and of vocabularies."""

import os
from collections.abc import Sequence
from functools import cache, cached_property, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import tomli

from crosswalk import codes
from crosswalk.findings import Finding, InputError, MappingError, Mistake
from crosswalk.mapping import csv_tables, layouts, open_rows, paths, stated_values, table_files
from crosswalk.mapping.conditions import Test
from crosswalk.mapping.csv_tables import CHECK, PRIVATE, Field, FieldRow, TableRowPlace, Term
from crosswalk.mapping.engine import Engine
from crosswalk.mapping.field_table import FieldTable
from crosswalk.mapping.mapping_rule import EMAIL
from crosswalk.mapping.transforms import Vocabularies
from crosswalk.model.metadata import Item
from crosswalk.readers import decoding, documents
from crosswalk.resources import MAPPINGS
from crosswalk.values import text
from crosswalk.values.choices import loosely

if TYPE_CHECKING:
    from crosswalk.mapping.archive_rules import Requirements

FORMAT_VERSION = 2
_SETTINGS = {
    "format_version": int,
    "title": str,
    "extends": str,
    "placeholders": list,
    "keep_suspect": bool,
    "participants": bool,
    "may_repeat": str,
    "skip": str,
    "inherit": list,
    "left_to_options": list,
    "constants": dict,
    "layout": list,
}


class Compiled(NamedTuple):
    rows: list[FieldRow]
    terms: list[Term]
    engine: Engine
    constants: list[Item]
    """The constants for each layout."""
    mistakes: list[Finding]
    may_repeat: tuple[Test, ...]
    """When these hold for a record, its author may repeat a private value without a warning."""
    skip: tuple[Test, ...]
    """When these hold for a record, it is not converted."""
    stated: list[FieldRow]
    """The rows that state the archive's own rules."""


class Mapping:
    """A mapping folder. Its tables are read when first needed, as recognition does not use them."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.is_shipped = folder.parent == MAPPINGS
        self.name = folder.name if self.is_shipped else name_of(folder)
        self._absolute = os.path.abspath(folder)
        self._place = TableRowPlace(str(folder / "mapping.toml"))
        self._mistakes: list[Finding] = []
        self._settings = settings = self._read_settings()
        self.version: int = settings.get("format_version", 1)
        self.base = self._base(settings["extends"]) if "extends" in settings else None
        self.title: str = self._setting("title", folder.name)
        self.left_to_options: list[str] = self._setting("left_to_options", [])
        self.layouts: list[layouts.Layout] = []
        for number, layout in enumerate(settings.get("layout", ()), 1):
            try:
                self.layouts.append(_with_known_use(layouts.parse(layout)))
            except Mistake as mistake:
                self._mistakes.append(self._place.mistake("", f"Layout {number}: {mistake}"))
        self.layouts += self.base.layouts if self.base else () if self.layouts else layouts.DEFAULTS

    @property
    def pointer(self) -> "MappingPointer":
        return MappingPointer(self.name, self.name if self.is_shipped else self._absolute)

    def _read_settings(self) -> dict[str, Any]:
        try:
            settings = read_toml(self._place.file)
        except InputError as error:
            raise MappingError(self._place.mistake("", str(error))) from None
        version = settings.get("format_version")
        if version not in range(1, FORMAT_VERSION + 1):
            what = (
                f"Format version {version} is newer than this crosswalk reads. Upgrade crosswalk."
                if isinstance(version, int) and version > FORMAT_VERSION
                else f"It has no format version. Write format_version = {FORMAT_VERSION}."
            )
            raise MappingError(self._place.mistake("", what))
        for key, value in list(settings.items()):
            if not isinstance(value, _SETTINGS.get(key, ())):
                what = (
                    f"{key} has the wrong form. See the mapping language's reference."
                    if key in _SETTINGS
                    else f"There is no key {key!r}. {text.advice(key, _SETTINGS)}"
                )
                self._mistakes.append(self._place.mistake("", what))
                del settings[key]
        return settings

    def _base(self, name: str) -> "Mapping":
        if name not in shipped():
            what = f"There is no shipped mapping {name!r} to extend. {text.advice(name, shipped())}"
            raise MappingError(self._place.mistake("", what))
        return shipped()[name]

    def _setting(self, key: str, default: Any) -> Any:
        return self._settings.get(key, self.base._setting(key, default) if self.base else default)

    @cached_property
    def compiled(self) -> Compiled:
        """The tables, ready to run, with every mistake that they have."""
        mistakes = list(self._mistakes)
        rows, stated, terms = self._tables(mistakes)
        vocabularies: Vocabularies = {}
        for term in terms:
            vocabularies.setdefault(term.vocabulary, {})[term.value] = term.becomes or term.value
        placeholders = frozenset(map(str, self._setting("placeholders", text.PLACEHOLDERS)))
        field_table = FieldTable(Field.tree(rows, mistakes), vocabularies, placeholders, mistakes)
        engine = Engine(
            field_table,
            keep_suspect=self._setting("keep_suspect", False),
            inherited=tuple(map(str, self._setting("inherit", ()))),
        )
        unknown = layouts.unknown_fields(self.layouts, field_table.root)
        mistakes += (self._place.mistake("", what) for what in unknown)
        common = self._constants(mistakes)
        constants = [
            stated_values.layered(common, self._supplied(layout.constants, mistakes))
            for layout in self.layouts
        ]
        may_repeat = field_table.conditions(self._setting("may_repeat", ""), self._place)
        skip = field_table.conditions(self._setting("skip", ""), self._place)
        mistakes = list(dict.fromkeys(mistakes))
        return Compiled(rows, terms, engine, constants, mistakes, may_repeat, skip, stated)

    @property
    def field_table(self) -> FieldTable:
        return self.compiled.engine.field_table

    def owns(self, row: FieldRow) -> bool:
        """Whether a row is not inherited from the mapping that this one extends."""
        return Path(row.place.file).parent == self.folder

    def skips(self, source: Item) -> bool:
        """Whether a source record meets the mapping's condition for leaving it out."""
        tests = self.compiled.skip
        return bool(tests) and all(test.holds(source, ()) for test in tests)

    @cached_property
    def requirements(self) -> "Requirements":
        """The archive's own rules, which most conversions have no need of."""
        from crosswalk.mapping.archive_rules import Requirements

        compiled = self.compiled
        return Requirements(compiled.rows, compiled.stated, self.field_table, self.layouts)

    @cached_property
    def has_participants(self) -> bool:
        """Unless it says so itself: whether it keeps more private than authors' addresses."""
        if (stated := self._setting("participants", None)) is not None:
            return bool(stated)
        return any(row.datacite == PRIVATE and row.ome != EMAIL for row in self.compiled.rows)

    def _tables(self, mistakes: list[Finding]) -> tuple[list[FieldRow], list[FieldRow], list[Term]]:
        """The rows that convert, the rows that state rules, and the terms."""
        fields = table_files.find(self.folder, table_files.FIELDS)
        vocabularies = table_files.find(self.folder, table_files.VOCABULARIES)
        if not (fields or self.base):
            fields = self.folder / "fields.csv"  # to be reported as missing
        own = csv_tables.read_rows(fields, self.version, mistakes) if fields else []
        terms = csv_tables.read_terms(vocabularies, self.version, mistakes) if vocabularies else []
        rows = [row for row in own if row.datacite != CHECK or self.version == 1]
        if self.version > 1:  # in format 1 it might publish what was left open on purpose
            covered = open_rows.covered(rows)
            rows, own = ([row for row in each if row not in covered] for each in (rows, own))
        if not self.base:
            return rows, _stating([], own), terms
        base = self.base.compiled
        terms = _without(base.terms, terms) + terms
        return _replaced(base.rows, rows), _stating(base.stated, own), terms

    def _constants(self, mistakes: list[Finding]) -> Item:
        own = self._supplied(self._settings.get("constants"), mistakes)
        return stated_values.layered(self.base._constants(mistakes), own) if self.base else own

    def _supplied(self, constants: dict[str, Any] | None, mistakes: list[Finding]) -> Item:
        if not constants:
            return {}
        result = stated_values.checked_values(
            stated_values.assignments(constants, self._place.file)
        )
        mistakes += result.faults
        return result.properties


class MappingPointer(NamedTuple):
    """What a pickle keeps of a mapping. The folder is read again when a table is first needed."""

    name: str
    source: str

    @property
    def pointer(self) -> "MappingPointer":
        return self

    @property
    def field_table(self) -> FieldTable:
        return find(self.source).field_table


def _with_known_use(layout: layouts.Layout) -> layouts.Layout:
    if layout.use and not _folder_of(layout.use):
        advice = text.advice(layout.use, shipped_names())
        raise Mistake(f"There is no mapping {layout.use!r} to use. {advice}")
    return layout


def _replaced(inherited: list[FieldRow], own: list[FieldRow]) -> list[FieldRow]:
    """The rows for a field replace the inherited ones in their position; new fields follow."""
    by_field: dict[object, list[FieldRow]] = {}
    for row in own:
        by_field.setdefault(paths.identity(row.field), []).append(row)
    restated = set(by_field)
    rows = []
    for row in inherited:
        if (field := paths.identity(row.field)) not in restated:
            rows.append(row)
        else:
            rows += [r._replace(aliases=r.aliases or row.aliases) for r in by_field.pop(field, [])]
    return rows + [row for new in by_field.values() for row in new]


def _stating(base: Sequence[FieldRow], own: Sequence[FieldRow]) -> list[FieldRow]:
    """The rows that state rules. Those of a base keep each cell that no own row restates."""
    occurs = {paths.identity(row.field) for row in own if base and row.occurs}
    checked = {paths.identity(row.field) for row in own if base and row.check}
    kept = (
        row._replace(
            occurs="" if paths.identity(row.field) in occurs else row.occurs,
            check="" if paths.identity(row.field) in checked else row.check,
        )
        for row in base
    )
    return [row for row in (*kept, *own) if row.occurs or row.check]


def _without(inherited: list[Term], own: list[Term]) -> list[Term]:
    restated = {(term.vocabulary, loosely(term.value)) for term in own}
    return [term for term in inherited if (term.vocabulary, loosely(term.value)) not in restated]


def read_toml(path: str) -> dict[str, Any]:
    try:
        return tomli.loads(decoding.decode(documents.from_path(path).read(), []))
    except tomli.TOMLDecodeError as error:
        what = f"This is not valid TOML: {error}."
        raise InputError(codes.MALFORMED.finding("", what, remedy="Correct it there.")) from None


@cache
def shipped() -> dict[str, Mapping]:
    """The mappings that come with crosswalk, by name."""
    return {name: _shipped(name) for name in shipped_names()}


@cache
def shipped_names() -> Sequence[str]:
    return sorted(n for n in os.listdir(MAPPINGS) if os.path.exists(f"{MAPPINGS}/{n}/mapping.toml"))


def name_of(folder: Path) -> str:
    """A user's folder that is called `dryad` must not pass for the shipped one."""
    return f"./{folder}" if str(folder).lower() in shipped_names() else str(folder)


@cache
def _shipped(name: str) -> Mapping:
    return Mapping(MAPPINGS / name)


def _folder_of(source: str) -> Path | None:
    if source.lower() in shipped_names():
        return MAPPINGS / source.lower()
    folder = Path(source).parent if Path(source).name in table_files.NAMES else Path(source)
    return folder if os.path.isfile(folder / "mapping.toml") else None


def find(source: str) -> Mapping:
    """A shipped mapping by its name, or else a user's by its folder."""
    if source.lower() in shipped_names():
        return _shipped(source.lower())
    if not (folder := _folder_of(source)):
        advice = text.advice(source, shipped_names())
        what = f"{source!r} is neither a shipped mapping nor a folder with a mapping.toml. {advice}"
        raise MappingError(TableRowPlace("").mistake("", what))
    files = filter(Path.is_file, (folder / name for name in table_files.NAMES))
    # Keyed by content, so that a long-running program compiles once and still sees each edit.
    return _users(folder, os.getcwd(), tuple((f.name, f.read_bytes()) for f in files))


@lru_cache(maxsize=32)
def _users(folder: Path, working_folder: str, contents: tuple[tuple[str, bytes], ...]) -> Mapping:
    mapping = Mapping(folder)
    mapping.compiled  # noqa: B018 (read the tables now, while they are the ones in the key)
    return mapping
