"""A record that has been read and mapped, and the documents that can be made of it."""

import os
from collections.abc import Sequence
from copy import copy
from typing import Self

from crosswalk.codes import require_choice, usage_error
from crosswalk.findings import Fate, Finding, InputError, RecordError, UsageError
from crosswalk.mapping import paths
from crosswalk.mapping.folder import Mapping
from crosswalk.mapping.rules import EMAIL
from crosswalk.model import codes, mandatory, views
from crosswalk.model.metadata import Diverted, Extra, Follower, Item, Metadata, Written
from crosswalk.model.vocabularies import LATEST, VERSIONS
from crosswalk.readers import documents
from crosswalk.result import Result
from crosswalk.values import identifiers, text
from crosswalk.values.errors import BadValue, quoted
from crosswalk.writers import datacite


class Record:
    """One dataset's metadata. Get one from `crosswalk.load` or `crosswalk.load_all`."""

    def __init__(
        self,
        source: str,
        location: str,
        findings: tuple[Finding, ...],
        *,
        mapping: Mapping | None = None,
        properties: Item | None = None,
        fields: dict[str, Fate] | None = None,
        extras: Sequence[tuple[Follower, Extra]] = (),
        diverted: Sequence[tuple[Follower, Diverted]] = (),
        strict: bool = False,
        require_official: bool = False,
    ) -> None:
        #: Where it came from, as a saved report may say it: names that could be private are masked.
        self.source = text.encodable(source)
        #: Where it came from, in full.
        self.location = location
        #: How many records came before it in the same call.
        self.position = 0
        self.findings = findings
        #: Its values under DataCite's JSON names. They may be shared, so do not change them.
        self.properties = properties or {}
        #: The fate of each source field that had a value, on the way to DataCite.
        self.fields = fields or {}
        self._mapping = mapping
        self._extras = extras
        self._diverted = diverted
        self._strict = strict
        self._require_official = require_official

    def __repr__(self) -> str:
        return f"<Record {self.doi or 'without a DOI'} from {self.source}>"

    @property
    def readable(self) -> bool:
        """Whether its input could be read. If not, `findings` says why, and converting raises."""
        return self._mapping is not None

    @property
    def mapping(self) -> str | None:
        """The name of the mapping that read it."""
        return self._mapping.name if self._mapping else None

    @property
    def doi(self) -> str | None:
        return self.properties.get("doi")

    @property
    def key(self) -> str | None:
        """What its archive calls it, if the mapping or `key_field` says where to find that."""
        return self.properties.get("key")

    def with_doi(self, doi: str) -> Self:
        """A copy that has this DOI."""
        record = copy(self)
        try:
            record.properties = self.properties | {"doi": identifiers.doi(text.line(doi))}
        except BadValue:
            what = f"{quoted(doi)} is not a DOI."
            raise usage_error("doi", what, "Write it like 10.1234/abcd.") from None
        return record

    def to_datacite(self, *, format: str = "xml", schema_version: str = LATEST) -> Result:
        """DataCite XML, or the JSON `attributes` of DataCite's REST API."""
        require_choice("format", format, datacite.FORMATS)
        require_choice("schema_version", schema_version, VERSIONS)
        self._require("datacite")

        def write(format: str) -> Written:
            return datacite.write(
                Metadata(self.properties),
                format=format,
                schema_version=schema_version,
                require_official=self._require_official,
            )

        written = write(format)
        return Result(
            written,
            self._judged(written),
            dict(self.fields),
            xml=lambda: (self.doi, (written if format == "xml" else write("xml")).text),
        )

    def to_dublin_core(self, *, format: str = "turtle") -> Result:
        """DCMI Terms as `turtle`, `rdfxml`, `jsonld` or `ntriples`, or simple `oai_dc` XML."""
        from crosswalk.writers import dublin_core

        require_choice("format", format, dublin_core.FORMATS)
        metadata, fields = self._view("dublin_core")
        seed = f"{self.source} {self.position}"  # masked sources can be alike
        written = dublin_core.write(
            metadata, format=format, seed=seed, require_official=self._require_official
        )
        return Result(
            written,
            self._judged(written),
            fields,
            graph=lambda: dublin_core.graph(metadata, seed=seed),
        )

    def to_ome(
        self, *, into: str | os.PathLike[str] | bytes | None = None, include_email: bool = False
    ) -> Result:
        """OME-XML 2016-06, on its own or added to the file or content that `into` gives."""
        from crosswalk.writers import ome

        metadata, fields = self._view("ome", include_email=include_email)
        name = "" if into is None or isinstance(into, bytes) else os.fspath(into)
        try:
            existing = documents.from_path(name).read(raw=True) if name else into
            assert existing is None or isinstance(existing, bytes)
            written = ome.write(metadata, into=existing, include_email=include_email)
        except InputError as error:
            raise UsageError(error.findings, name or "into") from None
        return Result(written, self._judged(written), fields)

    def _view(
        self, target: Follower, *, include_email: bool = False
    ) -> tuple[Metadata, dict[str, Fate]]:
        """What a target that follows from DataCite is given, and the fields' fates there."""
        self._require(target)
        properties, fields = self.properties, dict(self.fields)
        if diverted := [each for follower, each in self._diverted if follower == target]:
            properties = views.without(properties, diverted)
            fields |= {d.field: "ignored" for d in diverted if fields.get(d.field) == "mapped"}
        extras = [
            extra
            for follower, extra in self._extras
            if follower == target and (include_email or extra.place != EMAIL)
        ]
        for extra in extras:
            if fields[extra.field] == "ignored" or extra.place == EMAIL:
                fields[extra.field] = "mapped"
        return Metadata(properties, extras), fields

    def _require(self, target: str) -> None:
        if self._mapping is None:
            raise InputError(self.findings, self.location)
        if lacking := mandatory.missing(self.properties, target):
            errors = [self._missing(key, self._mapping) for key in lacking]
            raise RecordError((*self.findings, *errors), self.location)

    def _missing(self, key: str, mapping: Mapping) -> Finding:
        name, option = mandatory.MANDATORY[key]
        what = f"The record has no {name}."
        # Of a mapping's several layouts, only the fields of this record's one are worth naming.
        holders = {steps[:n] for steps in map(paths.steps, self.fields) for n in (-1, 1)}
        for row in mapping.compiled.engine.book.sources_of(key):
            if {(steps := paths.steps(row.field)), steps[:-1]} & holders:
                needed = f" where {row.when}" if "=" in row.when else ""
                remedy = f"Fill in this field{needed}, or give {option}."
                return codes.MISSING_VALUE.finding(row.field, what, remedy=remedy)
        return codes.MISSING_VALUE.finding(key, what, remedy=f"Give {option}.")

    def _judged(self, written: Written) -> tuple[Finding, ...]:
        findings = (*self.findings, *written.findings)
        if self._strict and any(finding.severity == "warning" for finding in findings):
            raise RecordError((*findings, codes.STRICT_FAILURE), self.location)
        return findings
