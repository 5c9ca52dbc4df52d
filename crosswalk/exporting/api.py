"""`export`: its inputs in chunks, the loop that hands them out and saves them, and its summary."""

import os
import sqlite3
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping
from concurrent.futures import Future
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path
from typing import Unpack

from crosswalk import codes
from crosswalk.codes import UNREADABLE, require_switches, usage_error
from crosswalk.exporting import workers
from crosswalk.exporting.destination import Archive, Destination, Work, explained
from crosswalk.exporting.incremental_folder import Folder
from crosswalk.exporting.record_conversion import TARGETS, Converter, ExportJob, Outcome
from crosswalk.exporting.workers import Workers
from crosswalk.findings import ExportError, InputError
from crosswalk.loading.loader import Loader
from crosswalk.loading.options import Options, PathName
from crosswalk.loading.raw_records import RawRecord
from crosswalk.loading.splitting import Input, several
from crosswalk.mapping import folder as mapping_folder
from crosswalk.model.vocabularies import LATEST
from crosswalk.reporting.overwrite_guard import REPORTS, Inputs
from crosswalk.reporting.record_names import Names
from crosswalk.reporting.reports import Tally
from crosswalk.reporting.summaries import FindingGroup, summaries
from crosswalk.reporting.table_terms import TableTerms


@dataclass(frozen=True, kw_only=True)
class Progress:
    records: int
    failed: int
    bytes_read: int
    """Of JSON and XML, after unpacking. Tables are not counted."""


@dataclass(frozen=True, kw_only=True)
class Summary:
    """What came of an export."""

    records: int
    failed: int
    """Records that lack at least one of their documents."""
    unreadable: int
    """Those of the failed records that could not even be read."""
    skipped: int
    """Records whose work an earlier export had done."""
    removed: int
    """Files of an earlier export that no record needs any more."""
    set_aside: tuple[Path, ...]
    """Where files that had been edited since an earlier export are kept."""
    findings: dict[str, FindingGroup]
    """By code, the gravest and commonest first."""
    schemas: tuple[str, ...]
    report: Path
    """The web page. `report.jsonl` is beside it."""
    left_out: int = 0
    """Records that are deleted, or that their mapping skips. They are not among `records`."""
    next_steps: tuple[FindingGroup, ...] = ()
    """The errors and then the warnings, the commonest first, as the report opens with them."""

    @property
    def converted(self) -> int:
        return self.records - self.failed


def export(
    inputs: Input | Iterable[Input],
    output: PathName,
    *,
    to: str | Iterable[str] = "datacite",
    datacite_format: str = "xml",
    schema_version: str = LATEST,
    dc_format: str = "turtle",
    include_email: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[Progress], object] | None = None,
    **options: Unpack[Options],
) -> Summary:
    """Convert every record of an archive, into a folder or a zip with two reports.

    A bad record is counted and reported, not raised. `ExportError` means that the export could
    not go on; the same call again completes it.

    Args:
        inputs: Whatever `load_all` takes.
        output: A folder, or a file whose name ends in `.zip`.
        to: One or more of `datacite`, `dc` and `ome`.
        datacite_format: `xml` or `json`.
        schema_version: DataCite's, from `4.4` to `4.7`.
        dc_format: A format of `Record.to_dublin_core`.
        include_email: Whether OME gets authors' e-mail addresses.
        jobs: How many processes convert. By default, one for each core.
        scheduler: The address of a Dask scheduler whose workers convert instead.
        progress: Called in the caller's thread with a `Progress`, as the export goes on.
        options: Those of `load`, which hold for every record.
    """
    require_switches(include_email=include_email)
    if jobs is not None and jobs < 1:
        raise usage_error("--jobs", f"It cannot be {jobs}.", "Give 1 or more.")
    if output is None or not os.fspath(output) or os.fspath(output) == "-":
        raise usage_error("-o", "An export needs a place to write.", "Name a folder or a zip.")
    path = Path(output)
    zipped = os.fspath(output).lower().endswith(".zip") and not path.is_dir()
    formats = (datacite_format, schema_version, dc_format, include_email)
    converter = Converter(
        ExportJob(os.urandom(16), _targets(to), *formats, zipped, _portable(options))
    )
    chunks = _chunks(_raw_records(converter.loader, several(inputs), path, zipped=zipped))
    with _explaining(path), ExitStack() as stack:
        stack.enter_context(closing(chunks))
        first = list(islice(chunks, 2))
        if scheduler:
            pool = workers.cluster(converter, scheduler, jobs)
        else:  # for a single chunk, starting workers would take longer than the work
            pool = workers.local(converter, (jobs or workers.cores()) if len(first) > 1 else 1)
        crew = stack.enter_context(pool)
        destination = Archive(path, stack) if zipped else Folder(path, converter, stack)
        names = stack.enter_context(closing(Names(strict=options.get("strict", False))))
        tally, read = Tally(TableTerms()), 0
        for chunk in _converted(chain(first, chunks), destination, crew):
            _save(chunk, destination, names, tally)
            if progress:
                read += sum(_size(work.raw) for work in chunk)
                progress(Progress(records=tally.records, failed=tally.failed, bytes_read=read))
        from crosswalk.reporting import page

        only_left_out = bool(tally.left_out) and not tally.records
        was_read = tally.records > tally.failed or only_left_out
        destination.finish(page.render(tally), anything_converted=was_read)
    return _summary(tally, destination)


def _targets(to: str | Iterable[str]) -> tuple[str, ...]:
    names = [
        name.strip() for text in ([to] if isinstance(to, str) else to) for name in text.split(",")
    ]
    return tuple(names or [""])


def _portable(options: Options) -> Options:
    """The options as a worker can use them, with no need of our working folder or defaults file."""
    mapping = Loader(options).mapping  # checks them while their files can still be named
    portable = options.copy()
    if mapping:
        portable["source"] = mapping.name if mapping.is_shipped else os.path.abspath(mapping.folder)
    defaults = options.get("defaults") or {}
    portable["defaults"] = (
        dict(defaults)
        if isinstance(defaults, Mapping)
        else mapping_folder.read_toml(os.fspath(defaults))
    )
    portable["set"] = dict(options.get("set") or {})
    portable["fill"] = dict(options.get("fill") or {})
    return portable


@contextmanager
def _explaining(output: Path) -> Iterator[None]:
    try:
        yield
    except sqlite3.Error as error:
        raise explained(error, output) from error
    except OSError as error:
        what = f"The export stopped: {error.strerror or error}."
        place = str(error.filename2 or error.filename or output)
        raise ExportError(codes.CANNOT_WRITE.finding("", what), place) from error


def _summary(tally: Tally, destination: Destination) -> Summary:
    return Summary(
        records=tally.records,
        failed=tally.failed,
        unreadable=tally.records - tally.mappings().total(),
        skipped=destination.skipped,
        removed=destination.removed,
        set_aside=tuple(destination.set_aside),
        findings={
            code: FindingGroup(records=count, example=first.finding, location=first.location)
            for code, _, count, (first, *_) in tally.kinds()
        },
        schemas=tuple(tally.schemas()),
        report=destination.page,
        left_out=tally.left_out,
        next_steps=tuple(summaries(tally.groups)),
    )


#: Large enough to make handing a chunk over cheap, and small enough to keep all workers busy.
CHUNK_PARTS = 200
CHUNK_BYTES = 1 << 20


def _raw_records(
    loader: Loader, inputs: Iterable[Input], output: Path, *, zipped: bool
) -> Iterator[RawRecord]:
    inputs = list(inputs)
    if not inputs:
        raise usage_error("INPUT", "There is no input.", "Name a file or a folder.")
    paths = [os.fspath(source) for source in inputs if isinstance(source, (str, os.PathLike))]
    for path in paths:
        if path != "-" and not os.path.exists(path):
            # Going on would remove the files that an earlier export made of this input.
            what = "Cannot read it: No such file or directory."
            raise InputError(UNREADABLE.finding("", what), path)
    if output.is_dir() and any(path != "-" and output.samefile(path) for path in paths):
        what = "It is an input too, so records could not be told from documents."
        raise usage_error("-o", what, "Name a folder of its own, which may be inside this one.")
    reports = [(output.parent if zipped else output) / name for name in REPORTS]
    files = [output, *reports] if zipped else reports
    folders = [] if zipped else [output / name for name in TARGETS]
    read = Inputs(paths, loader)
    for file in files:
        read.protect(file, unless=Path.is_file)  # the destination refuses all but an export's own
    for folder in folders:
        read.protect_all_in(folder)
        read.require_none_skipped(folder)
    return loader.raw_records(inputs, skip=[*files, *folders])


def _size(raw: RawRecord) -> int:
    return len(raw.content) if isinstance(raw.content, bytes) else 0


def _chunks(found: Iterator[RawRecord]) -> Generator[list[RawRecord], None, None]:
    for first in found:
        chunk, held = [], 0
        for raw in chain([first], found):
            chunk.append(raw)
            held += _size(raw)
            if len(chunk) == CHUNK_PARTS or held >= CHUNK_BYTES:
                break
        yield chunk


_Pending = tuple[list[Work], list[RawRecord], Future[list[Outcome]]]


def _converted(
    chunks: Iterable[list[RawRecord]], destination: Destination, workers: Workers
) -> Iterator[list[Work]]:
    """Each chunk with its outcomes. Only a few are under way at a time, so memory stays flat."""
    pending: deque[_Pending] = deque()

    def oldest() -> list[Work]:
        chunk, raw_records, future = pending.popleft()
        outcomes = iter(workers.result(future, raw_records))
        for work in chunk:
            work.outcome = work.outcome or next(outcomes)
        return chunk

    for raw_records in chunks:
        chunk = [destination.recall(raw) for raw in raw_records]
        unfinished = [work.raw for work in chunk if not work.outcome]
        pending.append((chunk, unfinished, workers.submit(unfinished)))
        if len(pending) > workers.window:
            yield oldest()
    while pending:
        yield oldest()


def _save(chunk: list[Work], destination: Destination, names: Names, tally: Tally) -> None:
    """Name, write and report a chunk's records. All that depends on their order happens here."""
    for work in chunk:
        assert work.outcome
        records, locations = work.outcome.records, work.outcome.locations(work.raw)
        tally.left_out += len(work.outcome.left_out)
        for finding in () if records else work.raw.notices:
            tally.note(finding, str(work.raw.location))
        claims = [
            names.claim(entry, number) if documents else (entry, None)
            for number, (entry, documents) in enumerate(records, tally.records + 1)
        ]
        placed = destination.store(work, records, [stem for _, stem in claims])
        for position, (entry, _) in enumerate(claims):
            paths, findings = placed[position]
            if findings:
                entry = entry.adding(findings)
            destination.report.write(entry.line(paths))
            tally.add(entry, str(locations[position]), len(paths))
    destination.flush()
