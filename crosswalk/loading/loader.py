"""`load` and `load_all`: each raw record is recognised, mapped and screened for private values."""

import os
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, partial
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

from crosswalk import codes
from crosswalk.codes import PASSED_OVER, usage_error
from crosswalk.findings import Finding, InputError, MappingError, has_error
from crosswalk.loading import grouping, parsing, precedence, private_url, splitting
from crosswalk.loading import options as given
from crosswalk.loading.masking import Private, Screen
from crosswalk.loading.options import Options
from crosswalk.loading.raw_records import Harvested, RawRecord
from crosswalk.loading.recognition import ChosenLayout, recogniser_for
from crosswalk.loading.repeats import with_repeats
from crosswalk.loading.splitting import Input, several
from crosswalk.mapping import folder, transforms
from crosswalk.mapping.csv_tables import NONE
from crosswalk.mapping.folder import Mapping
from crosswalk.mapping.mapping_rule import EMAIL
from crosswalk.mapping.run import Run
from crosswalk.model.metadata import Item, Metadata, OtherTarget
from crosswalk.record import Record, View
from crosswalk.writers import other_targets

if TYPE_CHECKING:
    from crosswalk.mapping.breaches import Breach

_ABOUT_THE_FILE = (codes.UNKNOWN_FIELD.name, codes.AMBIGUOUS_FIELD.name, codes.BROKEN_CELL.name)


def load(input: Input, /, **options: Unpack[Options]) -> Record:
    """The one record in an input.

    Raises `InputError` if it cannot be read or recognised, or if there are several. An option
    that is None counts as not given.

    Args:
        input: A path (of a file, folder, zip or gzip, or `-` for standard input), a file's bytes,
            a file opened with `rb` (read from where it stands), or a dict.
        source: A shipped mapping's name, or a mapping folder. By default it is recognised.
        doi: Supplies or overrides the DOI of a single record.
        title: Supplies or overrides the main title.
        creators: Supplies or overrides the creators: a name as `Family, Given`, or a list of them.
        publisher: Supplies or overrides the publisher.
        publication_year: Supplies or overrides the year.
        set: Supplies or overrides any properties, such as `{"language": "en"}`.
        fill: Supplies properties only to a record that lacks them.
        defaults: The same, under `fill`, as a dict or as the path of a TOML file.
        key_field: The source field that names a record without a DOI.
        encoding: The encoding of text that is not Unicode, such as `cp1250`.
        strict: Whether a warning fails a conversion.
        check: Whether a breach of the archive's own rules fails a conversion.
        require_official: Whether a conversion fails without the official XSD.
    """
    loader = Loader(options) if options else _without_options()
    found: list[Record] = []
    any_left_out = False
    for raw in loader.raw_records(several(input)):
        for record in loader.entries(raw):
            if record is None:
                any_left_out = True
            elif not record.readable:
                raise InputError(record.findings, record.location)
            elif found:
                what = "The input holds more than this one record."
                raise InputError(codes.SEVERAL_RECORDS.finding("", what), found[0].location)
            else:
                found.append(record)
    if found:
        return found[0]
    if any_left_out:
        what = "The input holds only deleted records, or ones that its mapping skips."
        raise InputError(codes.ALL_LEFT_OUT.finding("", what))
    raise codes.usage_error("input", "There is no input.", "Give a path, bytes or a dict.")


@cache
def _without_options() -> "Loader":
    return Loader({})


def load_all(input: Input | Iterable[Input], /, **options: Unpack[Options]) -> Iterator[Record]:
    """Every record of one input or of several, read as it is asked for.

    A bad record does not end the iteration: it is yielded, and raises when it is converted.
    A deleted record, or one that its mapping skips, is not yielded.

    Args:
        input: Whatever `load` takes, or any iterable of such.
        options: Those of `load`, which hold for every record.
    """
    return Loader(options).load(several(input))


class Loader:
    """Reads inputs under one set of options. A bad input raises nothing."""

    def __init__(self, options: Options) -> None:
        given.check(options)
        self.options = options
        source = options.get("source")
        self.mapping = checked_mapping(os.fspath(source)) if source else None
        self.overrides = given.overrides(options)
        fill, defaults = given.fill(options), given.defaults(options)
        #: For what a record lacks, the first of these that has it.
        self.fallbacks = fill, defaults
        self._fallbacks = fill.properties, defaults.properties
        self._with_notes = [fallback for fallback in self.fallbacks if fallback.notes]
        self._recogniser = recogniser_for(self.mapping)
        self._gives_doi = "doi" in self.overrides.properties or "doi" in fill.properties
        self._encoding = options.get("encoding")
        self._key_field = options.get("key_field")
        self._check = options.get("check", False)
        self._strict = options.get("strict", False)
        self._require_official = options.get("require_official", False)
        #: How many records `load` has passed over, as deleted or as their mapping skips them.
        self.left_out = 0
        #: The findings that `load` had no record to put on, each with its location.
        self.notices: list[tuple[str, Finding]] = []

    def raw_records(
        self, inputs: Iterable[splitting.Input], *, skip: Sequence[Path] = ()
    ) -> Iterator[RawRecord]:
        """`skip` is what the caller writes, which an input folder may hold."""
        found = splitting.raw_records(inputs, self._recogniser, self._encoding, skip)
        if self.mapping:
            found = iter(with_repeats(found, self.mapping, self._recogniser))
        return self._for_one_doi(found) if self._gives_doi else found

    def _for_one_doi(self, found: Iterator[RawRecord]) -> Iterator[RawRecord]:
        first, count = [], 0
        for raw in found:
            first.append(raw)
            if (count := count + len(self.records(raw))) > 1:
                what = "One DOI was given for several records."
                option = "--doi" if "doi" in self.overrides.properties else "--fill"
                raise usage_error(option, what, "Convert them one at a time.")
        return iter(first)

    def records(self, raw: RawRecord) -> list[Record]:
        """The raw record's records. One that could not be read is a record that says why."""
        return list(filter(None, self.entries(raw)))

    def entries(self, raw: RawRecord) -> list[Record | None]:
        """The same, with None in the place of each record that is left out."""
        if raw.is_blank:
            return [None] if raw.envelope == "deleted" else []
        findings = list(raw.findings)
        try:
            if findings and has_error(findings):
                return [self._unreadable(raw, findings)]
            choice, sources = parsing.sources(raw, self._recogniser, findings)
        except InputError as error:
            return [self._unreadable(raw, [*findings, *error.findings])]
        if len(sources) == 1:
            return [self._record(raw, choice, sources[0], findings)]
        return [
            self._record(raw.entry(n), choice, source, findings)
            for n, source in enumerate(sources, 1)
        ]

    def load(
        self, inputs: Iterable[splitting.Input], *, skip: Sequence[Path] = ()
    ) -> Iterator[Record]:
        position = 0
        for raw in self.raw_records(inputs, skip=skip):
            before = position
            for record in self.entries(raw):
                if record is None:
                    self.left_out += 1
                else:
                    record.position, position = position, position + 1
                    yield record
            if position == before:
                self.notices += ((str(raw.location), finding) for finding in raw.notices)

    def _unreadable(self, raw: RawRecord, findings: Sequence[Finding]) -> Record:
        mapping = self._recogniser.choice(*raw.layout).mapping if raw.layout else self.mapping
        may_be_theirs = (
            mapping.has_participants
            if mapping
            else raw.beside_private
            or grouping.shows_participants(raw, grouping.keys_of(raw), self._recogniser)
        )
        screen = Screen(mapping, (), {}, has_participants=may_be_theirs or raw.near_private)
        return Record(
            _source(raw, screen),
            str(raw.location),
            tuple(map(screen.finding, findings)),
            place=raw.location,
        )

    def _record(
        self, raw: RawRecord, choice: ChosenLayout, source: Any, read: list[Finding]
    ) -> Record | None:
        if not isinstance(source, dict):
            error = self._recogniser.unrecognised("this entry is not an object")
            return self._unreadable(raw, error.findings)
        mapping = choice.mapping
        if mapping.compiled.skip and mapping.skips(parsing.lifted(choice, source)):
            return None
        run, properties = self._mapped(choice, source)
        findings = [*read, *run.findings, *self.overrides.notes]
        for fallback in self._with_notes:
            findings += fallback.notes_on(properties)
        location, screen = str(raw.location), None
        label = origin = raw.masked or location
        quotes_address = run.findings and any("@" in each.message for each in run.findings)
        if run.private or raw.near_private or mapping.has_participants or quotes_address:
            screen = _screen(mapping, run.private, properties)
            findings += private_url.withhold(properties, run, screen, mapping.field_table)
            if not _may_repeat(mapping, source):
                findings += screen.repeated(e.value for _, e in run.extras if e.place != EMAIL)
            if "key" in run.record and screen.holds_code(properties["key"]):
                properties = properties | {"key": transforms.fingerprint(properties["key"])}
            label, origin = _source(raw, screen), raw.masked or screen.without_codes(raw.location)
            findings = list(map(screen.finding, findings))
            _screened(run, screen)
        # The source is kept for a later check only where there are rules to hold it against.
        check = (
            partial(_breaches, choice, source, raw.repeats, run.private, properties)
            if choice.layout.rules
            else partial(_without_rules, choice)
        )
        views = []
        for target in run.targets_with_own_view:
            views.append((target, partial(self._view, target, choice, source, run, screen)))
        on_file = _on_file(findings, len(read)) if findings else ()
        if self._check:
            findings += (breach.finding for breach in check())
        return Record(
            label,
            location,
            tuple(dict.fromkeys(findings)),
            mapping=mapping,
            properties=properties,
            fields=run.fates,
            extras=run.extras,
            diverted=views,
            strict=self._strict,
            require_official=self._require_official,
            among_others=raw.among_others,
            origin=origin,
            place=raw.location,
            on_file=on_file,
            breaches=check,
            own_key=_own_key(source, screen) if isinstance(source, Harvested) else None,
        )

    def _mapped(
        self, choice: ChosenLayout, source: Item, target: OtherTarget | None = None
    ) -> tuple[Run, Item]:
        run = parsing.run(choice, source, target)
        if self._key_field:
            precedence.set_key(run, self._key_field, source, choice.mapping)
        elif isinstance(source, Harvested):
            source.own_key, run.record["key"] = run.record.get("key", ""), source.key
        return run, precedence.combined(run, choice, self.overrides.properties, self._fallbacks)

    def _view(
        self,
        target: OtherTarget,
        choice: ChosenLayout,
        source: Item,
        whole: Run,
        screen: Screen | None,
    ) -> View:
        """The record without what the table keeps from a target, made by running it again."""
        run, properties = self._mapped(choice, source, target)
        if screen:
            run.findings = list(map(screen.finding, run.findings))
            _screened(run, screen)
        # An address finds its owner among the entries of the run that it was read in.
        extras = [e for t, e in whole.extras if t == target and e.place != EMAIL]
        extras += [e for t, e in run.extras if t == target and e.place == EMAIL]
        fates = {
            path: run.fates.get(path, "ignored") if fate in ("mapped", "ignored") else fate
            for path, fate in whole.fates.items()
        }
        places = [finding.field for finding in run.findings if finding.code == PASSED_OVER.name]
        lost = run.rejected | run.dropped
        places += [
            path
            for path, fate in fates.items()
            if (fate == "mapped" and path in lost - whole.dropped)
            or (fate == "rejected" and (path in lost or run.fates.get(path) != "mapped"))
        ]
        told = {finding.field for finding in whole.findings if finding.code == PASSED_OVER.name}
        what = (
            "This is left out, as the mapping keeps it or a part of its entry from this standard."
        )
        notes = [PASSED_OVER.finding(place, what) for place in places if place not in told]
        return View(Metadata(properties, extras), fates, list(dict.fromkeys(notes)))


def _screen(mapping: Mapping, private: Private, properties: Item) -> Screen:
    return Screen(mapping, private, properties, has_participants=mapping.has_participants)


def _breaches(
    choice: ChosenLayout,
    source: Item,
    repeats: Sequence[Sequence["Breach"]],
    private: Private,
    properties: Item,
) -> list["Breach"]:
    from crosswalk.mapping import breaches

    if mistakes := choice.mapping.requirements.mistakes:
        raise MappingError(mistakes)
    if not choice.rules.of:
        return _without_rules(choice)
    screen = _screen(choice.mapping, private, properties)
    found = chain(breaches.find(parsing.lifted(choice, source), choice.rules), *repeats)
    return [breach._replace(finding=screen.finding(breach.finding)) for breach in found]


def _own_key(source: Harvested, screen: Screen | None) -> str | None:
    """The key that its mapping gives a record, where an OAI-PMH header has taken its place."""
    key = source.own_key
    return transforms.fingerprint(key) if key and screen and screen.holds_code(key) else key


def _may_repeat(mapping: Mapping, source: Item) -> bool:
    tests = mapping.compiled.may_repeat
    return bool(tests) and all(test.holds(source, ()) for test in tests)


def _source(raw: RawRecord, screen: Screen) -> str:
    """What saved reports call a raw record."""
    return raw.masked or screen.source(raw.location, cautious=raw.near_private)


def _screened(run: Run, screen: Screen) -> None:
    if (fates := screen.fates(run.fates)) is not run.fates:
        run.fates = fates
        run.extras = [
            (t, extra._replace(field=screen.field(extra.field))) for t, extra in run.extras
        ]


def checked_mapping(source: str) -> Mapping:
    """A mapping that has no mistakes."""
    mapping = folder.find(source)
    if not mapping.is_shipped and (found := mistakes(mapping)):
        raise MappingError(found)
    return mapping


def mistakes(mapping: Mapping) -> list[Finding]:
    """The mistakes of a mapping, with those in the cells that only the writers understand."""
    # In format 1 `occurs` was only shown, so a slip in it must not stop a conversion.
    in_rules = mapping.requirements.mistakes if mapping.version > 1 else []
    return list(dict.fromkeys(mapping.compiled.mistakes + in_rules)) + [
        row.place.mistake(column, problem)
        for row in mapping.compiled.rows
        for column, cell in (("dublin_core", row.dublin_core), ("ome", row.ome))
        if cell not in ("", NONE) and (problem := other_targets.writer(column).check_place(cell))
    ]


def _without_rules(choice: ChosenLayout) -> list["Breach"]:
    from crosswalk.mapping.breaches import Breach

    kind = f"this kind of file ({choice.layout.name})" if choice.layout.name else "its fields"
    what = f"The mapping {choice.mapping.folder.name} states no rules for {kind}."
    return [Breach(codes.NO_RULES.finding("", what))]


def _on_file(findings: list[Finding], from_reading: int) -> list[Finding]:
    """Those from reading, and those from converting that concern the file and not a target."""
    later = (finding for finding in findings[from_reading:] if finding.code in _ABOUT_THE_FILE)
    return [*findings[:from_reading], *later]
