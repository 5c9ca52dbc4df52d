"""Parts to records: recognise, map, and lay the user's values over and under the result."""

import os
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import Any

from crosswalk.codes import usage_error
from crosswalk.findings import Finding, InputError, MappingError
from crosswalk.loading import layers, parsing, privacy, splitting
from crosswalk.loading import options as given
from crosswalk.loading.options import Options
from crosswalk.loading.parts import Part
from crosswalk.loading.recognition import Choice, Recogniser
from crosswalk.mapping import folder
from crosswalk.mapping.folder import Mapping
from crosswalk.mapping.table import NONE
from crosswalk.record import Record
from crosswalk.writers import followers


class Loader:
    """Reads inputs under one set of options. A bad input raises nothing."""

    def __init__(self, options: Options) -> None:
        given.check(options)
        self.options = options
        source = options.get("source")
        self.mapping = checked_mapping(os.fspath(source)) if source else None
        self.overrides = given.overrides(options)
        self.defaults = given.defaults(options)
        self._recogniser = Recogniser(self.mapping)
        self._strict = options.get("strict", False)
        self._require_official = options.get("require_official", False)

    def parts(
        self, inputs: Iterable[splitting.Input], *, skip: Iterable[Path] = ()
    ) -> Iterator[Part]:
        """The inputs' parts. `skip` is what the caller writes, which an input folder may hold."""
        found = splitting.parts(inputs, self._recogniser, self.options.get("encoding"), list(skip))
        if "doi" not in self.overrides.properties:
            return found
        first = list(islice(found, 2))
        if sum(len(self.records(part)) for part in first) > 1:
            what = "One DOI was given for several records."
            raise usage_error("--doi", what, "Convert them one at a time.")
        return iter(first)

    def records(self, part: Part) -> list[Record]:
        """The part's records. One that could not be read is a record that says why."""
        findings = list(part.findings)
        try:
            if findings and any(finding.severity == "error" for finding in findings):
                return [self._unreadable(part, findings)]
            choice, sources = parsing.sources(part, self._recogniser, findings)
        except InputError as error:
            return [self._unreadable(part, [*findings, *error.findings])]
        if len(sources) == 1:
            return [self._record(part, choice, sources[0], findings)]
        return [
            self._record(part._replace(location=f"{part.location}#{n}"), choice, source, findings)
            for n, source in enumerate(sources, 1)
        ]

    def load(
        self, inputs: Iterable[splitting.Input], *, skip: Iterable[Path] = ()
    ) -> Iterator[Record]:
        records = chain.from_iterable(map(self.records, self.parts(inputs, skip=skip)))
        for position, record in enumerate(records):
            record.position = position
            yield record

    def _unreadable(self, part: Part, findings: Sequence[Finding]) -> Record:
        return Record(_label(part, []), part.location, tuple(findings))

    def _record(self, part: Part, choice: Choice, source: Any, read: list[Finding]) -> Record:
        if not isinstance(source, dict):
            error = self._recogniser.unrecognised("this entry is not an object")
            return self._unreadable(part, error.findings)
        run = parsing.run(choice, source)
        if key_field := self.options.get("key_field"):
            layers.set_key(run, key_field, source, choice.mapping)
        properties = layers.combined(
            run, choice, self.overrides.properties, self.defaults.properties
        )
        findings = [*read, *run.findings, *self.overrides.notes, *self.defaults.notes]
        if run.private:
            findings += privacy.repeated(run.private, properties)
        return Record(
            _label(part, run.private),
            part.location,
            tuple(dict.fromkeys(findings)),
            mapping=choice.mapping,
            properties=properties,
            fields=run.fates,
            extras=run.extras,
            diverted=run.diverted,
            strict=self._strict,
            require_official=self._require_official,
        )


def _label(part: Part, private: privacy.Private) -> str:
    """What saved reports call a part."""
    if part.masked or part.near_private:
        return part.masked or privacy.wholly_masked(part.location)
    return privacy.masked(part.location, private) if private else part.location


def checked_mapping(source: str) -> Mapping:
    """A mapping that has no mistakes."""
    mapping = folder.find(source)
    if not mapping.is_shipped and (found := mistakes(mapping)):
        raise MappingError(found)
    return mapping


def mistakes(mapping: Mapping) -> list[Finding]:
    """The mistakes of a mapping, with those in the cells that only the writers understand."""
    return mapping.compiled.mistakes + [
        row.place.mistake(column, problem)
        for row in mapping.compiled.rows
        for column, cell in (("dublin_core", row.dublin_core), ("ome", row.ome))
        if cell not in ("", NONE) and (problem := followers.writer(column).check_place(cell))
    ]
