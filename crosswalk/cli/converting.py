"""What `to-datacite`, `to-dc` and `to-ome` share: one record after another, to its destination."""

import os
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack
from itertools import chain
from pathlib import Path
from typing import NamedTuple, get_args

from crosswalk.cli import terminal
from crosswalk.codes import usage_error
from crosswalk.findings import Fate, Finding, InputError, RecordError
from crosswalk.loading.loader import Loader
from crosswalk.loading.options import Options
from crosswalk.record import Record
from crosswalk.reporting import codes, files, lines
from crosswalk.result import Result


class Conversion(NamedTuple):
    convert: Callable[[Record], Result]
    suffix: str
    combine: Callable[[Iterable[str]], Iterable[str]] | None = None
    """Makes one document of several, if the format allows that."""


def convert(
    conversion: Conversion,
    *,
    inputs: Sequence[str],
    options: Options,
    output: str | None,
    report: str | None,
    verbose: bool,
) -> None:
    output = None if output == "-" else output
    records = Loader(options).load(inputs)
    first = _until_second_readable(records)
    several = sum(record.readable for record in first) > 1
    if several and not output and not conversion.combine:
        what = "The input holds several records, and an XML document holds one."
        raise usage_error("-o", what, "Use -o FOLDER/ to write a file for each.")
    _refuse_to_overwrite(inputs, output, report)
    in_folder = output and (several or output.endswith(("/", os.sep)) or os.path.isdir(output))
    with ExitStack() as stack:
        save = stack.enter_context(lines.saving(Path(report))) if report else None
        session = _Session(conversion, inputs, output, bool(in_folder), save, verbose)
        texts = session.texts(chain(first, records))
        for text in (
            conversion.combine(texts) if several and not output and conversion.combine else texts
        ):
            terminal.write(text)
    sys.exit(session.summarise())


def _until_second_readable(records: Iterator[Record]) -> list[Record]:
    first: list[Record] = []
    readable = 0
    while readable < 2 and (record := next(records, None)):
        first.append(record)
        readable += record.readable
    return first


def _refuse_to_overwrite(inputs: Sequence[str], *outputs: str | Path | None) -> None:
    for output in (path for path in outputs if path and os.path.isfile(path)):
        if any(os.path.isfile(source) and os.path.samefile(source, output) for source in inputs):
            raise usage_error(
                str(output), "This is an input, and would be lost.", "Write elsewhere."
            )


class _Session:
    """Converts, writes and reports each record, and keeps count."""

    def __init__(
        self,
        conversion: Conversion,
        inputs: Sequence[str],
        output: str | None,
        in_folder: bool,
        save: Callable[[bytes], object] | None,
        verbose: bool,
    ) -> None:
        self._conversion = conversion
        self._inputs = inputs
        self._output = output
        self._in_folder = in_folder
        self._save = save
        self._verbose = verbose
        self._outcomes: Counter[str] = Counter()
        self._fields: set[tuple[str, Fate]] = set()
        self._schemas: set[str] = set()
        self._names: dict[str, Record] = {}

    def texts(self, records: Iterable[Record]) -> Iterator[str]:
        """The documents that go to standard output."""
        for number, record in enumerate(records, 1):
            try:
                result = self._conversion.convert(record)
            except (InputError, RecordError) as error:
                self._outcomes["failed" if record.readable else "unreadable"] += 1
                findings = dict.fromkeys((*record.findings, *error.findings))
                self._account(record, list(findings), record.fields, [])
                continue
            self._outcomes["converted"] += 1
            self._schemas.update(filter(None, [result.schema]))
            notes = list(result.findings)
            if self._output:
                path = Path(self._output)
                path = path / self._name(record, number, notes) if self._in_folder else path
                _refuse_to_overwrite(self._inputs, path)
                with files.replacing(path) as file:
                    file.write(result.text.encode())
            else:
                yield result.text
            self._account(record, notes, result.fields, [path.name] if self._output else [])

    def _name(self, record: Record, number: int, findings: list[Finding]) -> str:
        stem = files.stem(record, number)
        if (first := self._names.get(stem.lower())) is not None:
            stem = f"{stem}~{number}"
            same = record.doi and record.doi.lower() == (first.doi or "").lower()
            code = codes.DUPLICATE_DOI if same else codes.NAME_TAKEN
            what = f"{first.source} has the same {'DOI' if same else 'name'}, so this is {stem}."
            findings.append(code.finding("doi" if record.doi else "key", what))
        self._names[stem.lower()] = record
        return stem + self._conversion.suffix

    def _account(
        self, record: Record, findings: list[Finding], fields: dict[str, Fate], outputs: list[str]
    ) -> None:
        terminal.show(record.location, findings, verbose=self._verbose)
        self._fields.update(fields.items())
        if self._save:
            self._save(lines.line(record, findings, fields, outputs))

    def summarise(self) -> int:
        """Print the closing lines, and return the exit status."""
        converted = self._outcomes["converted"]
        failed = self._outcomes.total() - converted
        if self._verbose:
            for field, fate in sorted(self._fields, key=lambda entry: entry[::-1]):
                terminal.say(f"  {fate:9}{terminal.printable(field)}")
        if converted:
            summary = f"{terminal.counted(converted, 'record')} converted"
            summary += f", {failed:,} failed." if failed else "."
            summary += "".join(f" Valid against {schema}." for schema in sorted(self._schemas))
            fates = Counter(fate for _, fate in self._fields)
            counts = (f"{fates[fate]} {fate}" for fate in get_args(Fate) if fates[fate])
            terminal.say(f"{summary} Fields: {', '.join(counts) or 'none'}.")
        return 0 if not failed else 1 if converted or self._outcomes["failed"] else 2
