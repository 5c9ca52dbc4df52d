"""Telling which mapping, and which of its layouts, a piece of JSON or XML belongs to."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple

from crosswalk import codes
from crosswalk.findings import InputError
from crosswalk.mapping import folder, layouts, paths
from crosswalk.mapping.csv_tables import Field
from crosswalk.mapping.field_table import FieldTable
from crosswalk.mapping.folder import Mapping
from crosswalk.mapping.layouts import READERS, Layout, SheetLayout, Signs
from crosswalk.model.metadata import Item

if TYPE_CHECKING:
    from crosswalk.mapping.archive_rules import LayoutRules

_SAMPLED = 20
_OF_JSON_LD = {"@context", "@graph", "@type"}


class ChosenLayout(NamedTuple):
    """A layout of a mapping."""

    mapping: Mapping
    position: int
    layout: Layout
    supplied: tuple[Item, ...] = ()
    """The constants of the layout that handed the record over to this one."""

    @property
    def reference(self) -> tuple[str, int]:
        return self.mapping.name, self.position

    @property
    def group_by(self) -> tuple[str, ...]:
        """A source's records are grouped alike in all of its file forms."""
        # Where each row is one entry of a list, that is what groups them, and not the source.
        others = (layout for layout in self.mapping.layouts if not layout.entries)
        stated = (each.group_by for each in (self.layout, *others) if each.group_by)
        if not any(sheet.field for sheet in self.layout.sheet):
            return next(stated, ())
        has_own_rows = any(s.rows == "record" and not s.field for s in self.layout.sheet)
        return self.layout.group_by if has_own_rows else ()

    @property
    def field_table(self) -> FieldTable:
        return self.mapping.field_table

    @property
    def rules(self) -> "LayoutRules":
        """The archive's own rules that hold here."""
        return self.mapping.requirements.in_layout[self.position]


class Recogniser:
    """Chooses among the shipped mappings, or among the layouts of the one that was named."""

    def __init__(self, named: Mapping | None, *, by_signs_only: bool = False) -> None:
        #: The mapping that is taken at its user's word when a file shows none of its signs.
        self.named = None if by_signs_only else named
        self._mappings = {named.name: named} if named else folder.shipped()
        self._plausible = lru_cache(maxsize=256)(self._find_plausible)
        self.may_have_participants = lru_cache(maxsize=256)(self._may_have_participants)
        self.may_gather = lru_cache(maxsize=256)(self._may_gather)
        #: The wrappers of the mappings that may read XML with a certain root.
        self.wrappers = lru_cache(maxsize=256)(self._find_wrappers)

    def choices(self, *readers: str) -> Iterator[ChosenLayout]:
        for mapping in self._mappings.values():
            for position, layout in enumerate(mapping.layouts):
                if layout.reader in readers:
                    yield ChosenLayout(mapping, position, layout)

    def choice(self, name: str, position: int) -> ChosenLayout:
        mapping = self._mappings.get(name) or folder.find(name)  # a layout may `use` another
        return ChosenLayout(mapping, position, mapping.layouts[position])

    def records(
        self, data: Any, syntax: str, *, in_folder: bool = False
    ) -> tuple[ChosenLayout, list[Any]]:
        """The layout of parsed data, and the records in it."""
        if not isinstance(data, dict):
            raise self.unrecognised("a record is an object, and this is a list or a single value")
        found: dict[Mapping, tuple[ChosenLayout, list[Any]]] = {}
        for choice, path, signs in self._plausible(tuple(data), syntax):
            if choice.mapping not in found and not (found and "*" in path):
                entries = paths.values_at(data, path)
                if not signs or any(shows(entry, signs) for entry in entries[:_SAMPLED]):
                    found[choice.mapping] = choice, entries
        if not found:
            if sheets := self._sheets(tuple(data)):
                self.settle(list({choice.mapping: choice for choice, _ in sheets}.values()))
                return _as_rows(*sheets[0], [data])
            linked = syntax == "json" and self._linked(data, in_folder=in_folder)
            return linked or self._unmarked(data, syntax)
        if len(found) > 1 and syntax == "xml":  # a layout is no rival of the mapping that it uses
            names = {mapping.name for mapping in found}
            found = {m: each for m, each in found.items() if each[0].layout.use not in names}
        self.settle([choice for choice, _ in found.values()])
        [(choice, entries)] = found.values()
        return choice, entries

    def _linked(self, data: Item, *, in_folder: bool) -> tuple[ChosenLayout, list[Any]] | None:
        """JSON-LD comes last, as an archive's own JSON may have a context too."""
        choices = list(self.choices("jsonld"))
        if not (choices and (self.named or data.keys() & _OF_JSON_LD)):
            return None
        from crosswalk.loading import linked_data

        graphs = [(choice, linked_data.graph_of(data, choice.layout)) for choice in choices]
        if not (graphs := [each for each in graphs if self.named or each[1].is_ours]):
            return None
        for choice, graph in graphs:
            if nodes := linked_data.roots(graph, choice.layout):
                break
        else:
            choice, graph = graphs[0]
            if not (self.named and not in_folder and (nodes := graph.nodes_at(()))):
                raise linked_data.without_a_record(graph, choice.layout, choice.mapping.name)
        if in_folder and not self.named:  # a codemeta.json beside records is not one of them
            raise linked_data.only_when_named(choice.mapping.name)
        return choice, linked_data.records(graph, nodes, choice.layout, choice.field_table.root)

    def _find_plausible(
        self, keys: tuple[str, ...], syntax: str
    ) -> list[tuple[ChosenLayout, tuple[str, ...], Signs]]:
        """The layouts that an object's own keys do not rule out, with the signs to look for."""
        plausible: list[tuple[ChosenLayout, tuple[str, ...], Signs]] = []
        for choice in self._reading(syntax):
            signs = choice.layout.recognise or (((),) if self.named else ())
            for path in choice.layout.records:
                possible = tuple(
                    sign
                    for sign in signs
                    if all(paths.keys_named((path or p)[0], keys) for p in sign)
                )
                if not path and any(all(len(p) == 1 for p in sign) for sign in possible):
                    plausible.append((choice, path, ()))  # the keys leave nothing to check
                elif possible:
                    plausible.append((choice, path, possible))
        named = [entry for entry in plausible if "*" not in entry[1]]
        if any(not signs for _, _, signs in named):
            return named
        # A wildcard fits nearly anything, so it is a last resort.
        return named + [entry for entry in plausible if "*" in entry[1]]

    def _find_wrappers(self, root: str) -> frozenset[str]:
        fitting = [
            choice
            for choice in self.choices("xml")
            if any(not path or paths.keys_named(path[0], (root,)) for path in choice.layout.records)
        ]
        mappings = {choice.mapping for choice in fitting}
        mappings |= {folder.find(choice.layout.use) for choice in fitting if choice.layout.use}
        layouts = (each for m in mappings for each in m.layouts if each.reader == "xml")
        return frozenset(name for layout in layouts for name in layout.wrappers)

    def _sheets(self, keys: tuple[str, ...]) -> list[tuple[ChosenLayout, SheetLayout]]:
        """The sheets whose header an object's keys would be."""
        header = dict.fromkeys(keys)
        return [
            (choice, sheet)
            for choice in self.choices("table")
            for sheet in choice.layout.sheet
            if not sheet.id and shows(header, sheet.recognise)
        ]

    def _likely(self, keys: tuple[str, ...]) -> list[ChosenLayout]:
        """The layouts that an object's own keys speak for."""
        plausible = [choice for choice, path, _ in self._plausible(keys, "json") if "*" not in path]
        return plausible + [choice for choice, _ in self._sheets(keys)]

    def _may_have_participants(self, keys: tuple[str, ...]) -> bool:
        return any(choice.mapping.has_participants for choice in self._likely(keys))

    def _may_gather(self, keys: tuple[str, ...]) -> bool:
        """Whether an object with these keys may be only a part of its record."""
        unmarked = (c for c in self.choices(*READERS) if self.named and not c.layout.entries)
        choices = (*unmarked, *self._likely(keys))
        return any(c.group_by or any(sheet.field for sheet in c.layout.sheet) for c in choices)

    def _reading(self, syntax: str) -> Iterator[ChosenLayout]:
        return self.choices("json", "tree") if syntax == "json" else self.choices(syntax)

    def _unmarked(self, data: dict[str, Any], syntax: str) -> tuple[ChosenLayout, list[Any]]:
        """With no sign to go by, a mapping that was named is taken at its user's word."""
        # What an archive hands out shows its signs. What lacks them was written by hand.
        for choice in sorted(self._reading(syntax), key=lambda choice: not choice.layout.rules):
            for path in choice.layout.records:
                entries = paths.values_at(data, path)
                if path and "*" not in path and not entries and paths.has(data, path):
                    raise InputError(codes.NO_DATA.finding("", "Its list of records is empty."))
                usable = self.named and not (choice.layout.refuse or choice.layout.use)
                if usable and entries and "*" not in path:
                    return self._by_known_fields(choice, entries)
        raise self.unrecognised(f"this {syntax.upper()} has none of the expected fields")

    def _by_known_fields(
        self, choice: ChosenLayout, entries: list[Any]
    ) -> tuple[ChosenLayout, list[Any]]:
        """A session's `name` is private and a volume's is its title, so see which this is."""
        root = choice.mapping.field_table.root
        keys = {key for entry in entries[:_SAMPLED] if isinstance(entry, dict) for key in entry}

        def known(field: Field | None) -> int:
            return sum(map(field.has_row_for, keys)) if field else 0

        sheets = [(c, s) for c in self.choices("table") for s in c.layout.sheet if s.field]
        sheets = [(c, s) for c, s in sheets if not s.id]
        best = max(sheets, key=lambda each: known(root.find(each[1].field)), default=None)
        if best and known(root.find(best[1].field)) > known(root):
            return _as_rows(*best, entries)
        return choice, entries

    def settle(self, choices: Sequence[ChosenLayout]) -> None:
        """Refuse a tie between mappings, and a layout that is only there to be refused."""
        if len(choices) > 1:
            what = f"This could be from {' or '.join(choice.mapping.name for choice in choices)}."
            raise InputError(codes.AMBIGUOUS_SOURCE.finding("", what))
        if choices[0].layout.refuse:
            raise InputError(
                codes.UNSUPPORTED_FILE.finding("", choices[0].layout.refuse, remedy="")
            )

    def unrecognised(self, reason: str) -> InputError:
        if self.named:
            what = f"The mapping {self.named.name} cannot read it: {reason}."
            remedy = "Check the file, and the source that --from names."
            return InputError(codes.UNRECOGNISED.finding("", what, remedy=remedy))
        what = f"It is not recognised as a file of {', '.join(self._mappings)}: {reason}."
        return InputError(codes.UNRECOGNISED.finding("", what))


@lru_cache(maxsize=32)
def recogniser_for(named: Mapping | None, *, by_signs_only: bool = False) -> Recogniser:
    """What one has learnt about sets of keys serves every later call with the same mapping."""
    return Recogniser(named, by_signs_only=by_signs_only)


def _as_rows(
    choice: ChosenLayout, sheet: SheetLayout, rows: list[Any]
) -> tuple[ChosenLayout, list[Any]]:
    """Objects as the records that they would give if they were a sheet's rows."""
    if sheet.rows != "record":
        return choice, [{sheet.field: rows}]
    if sheet.field:
        return choice, [{sheet.field: [row]} for row in rows]
    return choice, [layouts.nested(row, choice.layout, choice.field_table.root) for row in rows]


def shows(entry: Any, signs: Signs) -> bool:
    """Whether an object has all the paths of any one sign."""
    for sign in signs:
        for path in sign:
            if not paths.has(entry, path):
                break
        else:
            return isinstance(entry, dict)
    return False
