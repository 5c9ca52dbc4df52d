"""The work that is done for each raw record, wherever it runs, and what comes of it."""

import zlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache, partial
from hashlib import sha256
from itertools import islice
from typing import NamedTuple

import orjson

from crosswalk import codes, schemas
from crosswalk.codes import require_choice
from crosswalk.exporting import zipping
from crosswalk.findings import CrosswalkError, ExportError
from crosswalk.loading import masking
from crosswalk.loading.loader import Loader
from crosswalk.loading.options import Options
from crosswalk.loading.raw_records import RawRecord
from crosswalk.mapping import folder, table_files
from crosswalk.model.vocabularies import VERSIONS
from crosswalk.readers.locations import Location
from crosswalk.record import Record, Result
from crosswalk.reporting import entries
from crosswalk.reporting.entries import ReportEntry, Verdict
from crosswalk.resources import MAPPINGS
from crosswalk.values.text import encodable
from crosswalk.version import __version__
from crosswalk.writers import datacite


class OutputFile(NamedTuple):
    pattern: str
    size: int
    checksum: int
    """The CRC-32 for a zip, and `digest` for a folder."""
    content: bytes | None = None
    """Compressed for a zip. None if an earlier export has written it."""


class Converted(NamedTuple):
    entry: ReportEntry
    documents: list[OutputFile]


class Outcome(NamedTuple):
    records: list[Converted]
    memo: bytes = b""
    """Empty if the outcome is not worth remembering."""
    left_out: tuple[int, ...] = ()
    """The numbers of the raw record's entries that are deleted, or that their mapping skips."""

    def locations(self, raw: RawRecord) -> list[Location]:
        """Where each of its records is."""
        if (count := len(self.records) + len(self.left_out)) == 1:
            return [raw.location]
        numbers = sorted(set(range(1, count + 1)).difference(self.left_out))
        return list(map(raw.location.entry, numbers))


def digest(data: bytes) -> int:
    """Enough of a hash to tell a file from an edited one, as an integer that SQLite can hold."""
    return int.from_bytes(sha256(data).digest()[:8], signed=True)


def crashed(raw: RawRecord, what: str) -> Outcome:
    # The record was not read, so it is not known which names in its path are private.
    source = raw.masked or encodable(masking.cautiously(raw.location))
    entry = ReportEntry(source, Verdict.of([codes.CONVERSION_CRASHED.finding("", what)]))
    return Outcome([Converted(entry, [])])


def memo(raw: RawRecord, records: list[Converted]) -> bytes:
    """Everything but the documents' content. It is JSON, since unpickling a file runs its code."""
    notes = [(entry, [document[:3] for document in documents]) for entry, documents in records]
    return zlib.compress(orjson.dumps((raw.location.position, notes), default=list), 1)


def recalled(raw: RawRecord, memo: bytes) -> Outcome | None:
    """The outcome in a memo, at the line where the raw record is now."""
    old_place, notes = orjson.loads(zlib.decompress(memo))
    new_place = raw.location.position
    records: list[Converted] = []
    for (source, (ok, kinds, findings), *rest, features, xsds), documents in notes:
        verdict = Verdict(ok, tuple(kinds), findings)
        entry = ReportEntry._make((source, verdict, *rest, tuple(features), tuple(xsds)))
        if new_place != old_place:
            if documents and not entry.doi:
                return None  # without a DOI, its RDF nodes are named after its place
            head, found, tail = source.rpartition(old_place + _within(len(notes), len(records)))
            if not (old_place and found) or tail:
                return None
            entry = entry._replace(source=head + new_place + found.removeprefix(old_place))
        records.append(Converted(entry, [OutputFile(*document) for document in documents]))
    return Outcome(records, memo)


def _within(count: int, position: int) -> str:
    """What a record's source has after its raw record's place."""
    return f"#{position + 1}" if count > 1 else ""


TARGETS = ("datacite", "dc", "ome")

#: So many records go through each step before the next starts. That keeps both the step's code and
#: their data in the processor's caches, and is a fifth faster than one record at a time.
_BATCH = 32


class OutputFormat(NamedTuple):
    pattern: str
    """The path of its documents, with `{}` for the stem."""
    convert: Callable[[Record], Result]
    schema: str | None


@dataclass(frozen=True)
class ExportJob:
    """All that a worker needs besides its records. Two are equal only if they are one run's."""

    run: bytes
    to: tuple[str, ...]
    datacite_format: str
    schema_version: str
    dc_format: str
    include_email: bool
    zipped: bool
    options: Options = field(compare=False)

    def targets(self) -> Iterator[OutputFormat]:
        for name in self.to:
            require_choice("--to", name, TARGETS)
        if "datacite" in self.to:
            format, version = self.datacite_format, self.schema_version
            require_choice("--datacite-format", format, datacite.FORMATS)
            require_choice("--schema-version", version, VERSIONS)
            convert = partial(Record.to_datacite, format=format, schema_version=version)
            yield OutputFormat(f"datacite/{{}}.{format}", convert, f"datacite-{version}")
        if "dc" in self.to:
            from crosswalk.writers.dublin_core import FORMATS, SUFFIXES

            format = self.dc_format
            require_choice("--dc-format", format, FORMATS)
            convert = partial(Record.to_dublin_core, format=format)
            yield OutputFormat(
                "dc/{}" + SUFFIXES[format], convert, format if format == "oai_dc" else None
            )
        if "ome" in self.to:
            convert = partial(Record.to_ome, include_email=self.include_email)
            yield OutputFormat("ome/{}.ome.xml", convert, "ome-2016-06")


class Converter:
    """A job, made ready to run in this process."""

    def __init__(self, job: ExportJob) -> None:
        self.job = job
        self.loader = Loader(job.options)
        self.year = datacite.default_year()
        self._targets = list(job.targets())
        self._conversions = [target.convert for target in self._targets]
        official = job.options.get("require_official", False)
        self._schemas = [
            schemas.load(target.schema, require_official=official).label
            for target in self._targets
            if target.schema
        ]

    @cached_property
    def conditions(self) -> dict[str, str]:
        """What decides a record's outcome, besides the record itself and the default year."""
        job, loader = self.job, self.loader
        options = (
            [target.pattern for target in self._targets],
            job.include_email and "ome" in job.to,
            loader.overrides,
            loader.fallbacks,
            [job.options.get(name) or None for name in ("source", "key_field", "strict", "check")],
        )
        shipped = folder.shipped().values()
        tables = sha256()
        for place in (MAPPINGS, *(m.folder for m in (*shipped, loader.mapping) if m)):
            for path in table_files.all_in(place):
                tables.update(sha256(path.read_bytes()).digest())
        return {
            "version of crosswalk": __version__,
            "schemas": ", ".join(self._schemas),
            "mapping tables": tables.hexdigest(),
            "options": orjson.dumps(options, default=list).decode(),
        }

    def outcomes(self, raw_records: Sequence[RawRecord]) -> list[Outcome]:
        starts = range(0, len(raw_records), _BATCH)
        return [each for n in starts for each in self._guarded(raw_records[n : n + _BATCH])]

    def _guarded(self, raw_records: Sequence[RawRecord]) -> list[Outcome]:
        """A fault of ours costs only the raw record that brings it out."""
        try:
            return self._outcomes(raw_records)
        except CrosswalkError:
            raise
        except Exception as error:
            if len(raw_records) > 1:
                return [outcome for raw in raw_records for outcome in self._guarded([raw])]
            # The exception's own text could quote a private value.
            return [crashed(raw_records[0], f"Converting it raised {type(error).__name__}.")]

    def _outcomes(self, raw_records: Sequence[RawRecord]) -> list[Outcome]:
        found = [self.loader.entries(raw) for raw in raw_records]
        loaded = [list(filter(None, group)) for group in found]
        records = [record for group in loaded for record in group]
        attempts = [entries.attempt(record, self._conversions) for record in records]
        described = list(map(entries.describe, records, attempts))
        converted = map(Converted, described, list(map(self._documents, attempts)))
        groups = [list(islice(converted, len(group))) for group in loaded]
        return list(map(self._outcome, raw_records, found, groups))

    def _outcome(
        self, raw: RawRecord, found: list[Record | None], group: list[Converted]
    ) -> Outcome:
        if len(found) != len(group) or not found:
            return Outcome(group, b"", tuple(n for n, r in enumerate(found, 1) if r is None))
        # A line that a finding names may have moved by the next export.
        names_line = raw.shifts and any(f.line for r in found if r for f in r.findings)
        return Outcome(group, b"" if self.job.zipped or names_line else memo(raw, group))

    def _documents(self, attempt: entries.Attempt) -> list[OutputFile]:
        documents = []
        for target, result in zip(self._targets, attempt.results, strict=True):
            if result is None:
                continue
            data = bytes(result)
            if self.job.zipped:
                checksum, content = zipping.crc32(data), zipping.deflated(data)
            else:
                checksum, content = digest(data), data
            documents.append(OutputFile(target.pattern, len(data), checksum, content))
        return documents


def convert_chunk(
    job: ExportJob, conditions: dict[str, str], raw_records: list[RawRecord]
) -> list[Outcome]:
    """A worker's task. It refuses to work if it would not give what the caller would."""
    converter = _converter(job)
    own = converter.conditions | {"current year": converter.year}
    if differing := [name for name in conditions if own.get(name) != conditions[name]]:
        what = f"A worker differs from this process in its {' and '.join(differing)}."
        remedy = "Give all machines the same installation and settings, and export again."
        raise ExportError(codes.NO_WORKERS.finding("", what, remedy=remedy))
    return converter.outcomes(raw_records)


_converter = lru_cache(maxsize=4)(Converter)
