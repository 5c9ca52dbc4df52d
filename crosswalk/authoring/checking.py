"""`mappings check`: all that is wrong with a mapping, by itself and beside some samples."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from crosswalk import codes
from crosswalk.codes import UNKNOWN_FIELD
from crosswalk.findings import BadValue, Code, Finding, InputError, Mistake, has_error
from crosswalk.loading import loader, parsing, splitting
from crosswalk.loading.recognition import Recogniser
from crosswalk.mapping import paths, pipelines, targets
from crosswalk.mapping.csv_tables import NONE, Field, FieldRow, TableRowPlace
from crosswalk.mapping.field_table import destinations
from crosswalk.mapping.folder import Mapping
from crosswalk.mapping.mapping_rule import MappingRule
from crosswalk.mapping.run import Grouped
from crosswalk.model import shapes
from crosswalk.model.metadata import Item
from crosswalk.model.shapes import Text


def check(mapping: Mapping) -> list[Finding]:
    """The mistakes in the order of their files and rows, and then the warnings."""
    rules = [rule for rules in mapping.field_table.rules.values() for rule in rules]
    mistakes = [
        *loader.mistakes(mapping),
        *mapping.requirements.mistakes,
        *(found for rule in rules for found in _check_stated_values(rule, mapping)),
    ]
    mistakes.sort(
        key=lambda mistake: re.sub(r"(?<=row )\d+", lambda n: n[0].zfill(9), mistake.field)
    )
    warnings = [*_made_public(mapping), *_open_rows(mapping)]
    return list(dict.fromkeys([*mistakes, *_check_mandatory(mapping), *warnings]))


def _made_public(mapping: Mapping) -> Iterator[Finding]:
    if not mapping.base:
        return
    base = mapping.base.field_table
    for field, rules in mapping.field_table.rules.items():
        was_private = base.root.find(field.path) and not base.is_public(field.path)
        for rule in rules:
            if was_private and mapping.owns(rule.row) and rule.publishes and not rule.summarises:
                what = f"{mapping.base.name} keeps {field.path} private, and this row publishes it."
                yield at(rule.row.place, "datacite", codes.MADE_PUBLIC, what)


def at(place: TableRowPlace, column: str, code: Code, what: str) -> Finding:
    return code.finding(place.mistake(column, "").field, what)


def _check_stated_values(rule: MappingRule, mapping: Mapping) -> Iterator[Finding]:
    """What a vocabulary or a fixed `format` gives must be allowed at the row's target."""
    if not (rule.target and isinstance(form := rule.target.form, Text) and form.check):
        return
    for position, (name, argument) in enumerate(rule.calls):
        stated: list[tuple[TableRowPlace, str, str]] = []
        if name == "format" and "{}" not in argument:
            stated = [(rule.row.place, "via", argument)]
        elif name in ("lookup", "prefer"):
            # A later row for the same value, as in a mapping that extends another, is what counts.
            terms = {t.value: t for t in mapping.compiled.terms if t.vocabulary == argument}
            stated = [(t.place, "becomes", t.becomes or t.value) for t in terms.values()]
        vocabularies = mapping.field_table.vocabularies
        later = [pipelines.build(call, vocabularies) for call in rule.calls[position + 1 :]]
        for place, column, value in stated:
            lost: list[BadValue] = []
            results = pipelines.apply(later, [value], lost.append) if value != NONE else []
            try:
                for result in filter(None, results):
                    targets.constant(form, result)
            except Mistake as mistake:
                what = f"{rule.row.field} goes to {rule.row.datacite}, but {mistake}"
                yield place.mistake(column, what)


def unfilled(mapping: Mapping) -> list[str]:
    """The mandatory properties that no row and no constant fills."""
    field_table = mapping.field_table
    filled: Item = {}
    for field, rules in field_table.rules.items():
        for first, *inner in (
            d.segments for rule in rules for d in destinations(rule, field, field_table)
        ):
            if not first.paired:
                keys = filled.setdefault(first.key, set())
                keys.update(dict(first.presets), (segment.key for segment in inner))
    lacking = [
        shapes.missing_properties(each, "datacite")
        for each in (filled, *mapping.compiled.constants)
    ]
    return [key for key in lacking[0] if all(key in others for others in lacking)]


def _check_mandatory(mapping: Mapping) -> Iterator[Finding]:
    for key in unfilled(mapping):
        need = shapes.MANDATORY[key]
        what = f"Nothing fills the {need.name}, so every run will need {need.option}."
        remedy = f"Give a row the target {need.target}, or state it under [constants]."
        place = str(mapping.folder / "mapping.toml")
        if key in mapping.left_to_options:
            yield codes.OPTION_NEEDED.finding(place, what)
        else:
            yield codes.UNFILLED_PROPERTY.finding(place, what, remedy=remedy)


def _open_rows(mapping: Mapping) -> Iterator[Finding]:
    field_table = mapping.field_table
    for field in field_table.root.walk():
        is_private = any(
            rule.private for parent in field.parents() for rule in field_table.rules[parent]
        )
        if not (field.children or field in field_table.steering or is_private):
            for row in field.rows:
                if not (row.datacite or row.dublin_core or row.ome):
                    what = f"{row.field} has no target, so it is left out."
                    yield at(row.place, "datacite", codes.OPEN_ROW, what)


class Coverage:
    """It works on a mapping that has mistakes too, so that everything is listed in one go."""

    def __init__(self, mapping: Mapping) -> None:
        self._mapping = mapping
        self._field_table = mapping.field_table
        self._filled: set[Field] = set()
        self._matched: set[FieldRow] = set()
        self.records = 0

    def read(self, samples: Sequence[str], encoding: str | None) -> Iterator[tuple[str, Finding]]:
        """Each uncovered field and each fault in reading, with the first place that shows it."""
        recogniser = Recogniser(self._mapping)
        told: set[Finding] = set()
        for raw in splitting.raw_records(samples, recogniser, encoding):
            findings = list(raw.findings)
            try:
                if not (raw.is_blank or has_error(findings)):
                    choice, sources = parsing.sources(raw, recogniser, findings)
                    for source in (entry for entry in sources if isinstance(entry, dict)):
                        self.records += 1
                        run = parsing.run(choice, source)
                        findings += (f for f in run.findings if f.code == UNKNOWN_FIELD.name)
                        rows = source.rows if isinstance(source, Grouped) else ()
                        for lifted in (parsing.lifted(choice, source), *rows):
                            self._note(lifted, self._field_table.root, [])
            except InputError as error:
                findings += error.findings
            for finding in findings:
                if finding not in told or finding.severity == "error":
                    told.add(finding)
                    yield str(raw.location), finding

    def _note(self, holder: Item, parent: Field, outer: list[Any]) -> None:
        for key, value in holder.items():
            if not (field := parent.child(key)) or paths.is_empty(value):
                continue
            self._filled.add(field)
            rules = self._field_table.rules[field]
            if not field.children:
                rules = [rule.numbered(field.number_in(key)) for rule in rules]
                self._matched.update(rule.row for rule in rules if rule.applies(holder, outer))
                continue
            around = [*outer, holder]
            for entry in _entries(value):
                self._matched.update(rule.row for rule in rules if rule.applies(entry, around))
                self._note(entry, field, around)

    def unused_rows(self) -> Iterator[Finding]:
        for field in self._field_table.root.walk() if self.records else ():
            for row in dict.fromkeys(rule.row for rule in self._field_table.rules[field]):
                if row in self._matched or not self._mapping.owns(row):
                    continue
                if field in self._filled:
                    what = f"{row.when!r} never holds for {row.field} in the samples."
                    yield at(row.place, "when", codes.UNUSED_ROW, what)
                else:
                    what = f"No sample has a value for {row.field}."
                    yield at(row.place, "field", codes.UNUSED_ROW, what)


def _entries(value: Any) -> Iterator[Item]:
    if isinstance(value, list):
        for entry in value:
            yield from _entries(entry)
    else:
        yield value if isinstance(value, dict) else {paths.TEXT: value}
