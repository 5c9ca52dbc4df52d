"""What `to-datacite`, `to-dc` and `to-ome` share: one record after another, to its destination."""

import os
import sys
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import ExitStack, closing
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, get_args

from crosswalk.cli import terminal
from crosswalk.codes import usage_error
from crosswalk.findings import Fate, UsageError
from crosswalk.loading.loader import Loader
from crosswalk.loading.options import Options
from crosswalk.record import Record
from crosswalk.reporting import entries, files, lines
from crosswalk.reporting.tally import Tally
from crosswalk.result import Result

if TYPE_CHECKING:
    from crosswalk.reporting.names import Names


class Conversion(NamedTuple):
    convert: Callable[[Record], Result]
    suffix: str
    combine: Callable[[Iterable[str]], Iterable[str]] | None = None
    """Makes one document of several, if the format allows that."""
    other_suffixes: Collection[str] = ()
    """Those of the formats that were not chosen."""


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
    if output:
        _check_output(inputs, Path(output))
        if report and files.is_same_file(output, report):
            raise usage_error("--report", "It is the same file as -o.", "Give each its own.")
        if Path(output).suffix in conversion.other_suffixes:
            terminal.say(f"{output}: this is not the format that its name suggests. See --format.")
    records = Loader(options).load(inputs, skip=[Path(path) for path in (output, report) if path])
    first = _until_second_readable(records)
    several = sum(record.readable for record in first) > 1
    if several and not output and not conversion.combine:
        what = "The input holds several records, and an XML document holds one."
        raise usage_error("-o", what, "Use -o FOLDER/ to write a file for each.")
    in_folder = output and (several or output.endswith(("/", os.sep)) or os.path.isdir(output))
    with ExitStack() as stack:
        names = None
        if in_folder:
            from crosswalk.reporting.names import Names

            names = stack.enter_context(closing(Names(strict=options.get("strict", False))))
        save = stack.enter_context(lines.saving(Path(report))) if report else None
        batch = _Batch(conversion, inputs, output, names, save, verbose)
        texts = batch.texts(chain(first, records))
        for text in (
            conversion.combine(texts) if several and not output and conversion.combine else texts
        ):
            terminal.write(text)
    sys.exit(batch.summarise())


def _until_second_readable(records: Iterator[Record]) -> list[Record]:
    first: list[Record] = []
    readable = 0
    while readable < 2 and (record := next(records, None)):
        first.append(record)
        readable += record.readable
    return first


def _check_output(inputs: Sequence[str], output: Path) -> None:
    """No input is written over, nor a file that is read as part of an input folder."""
    real = output.resolve()
    for source in (Path(source).resolve() for source in inputs if source != "-"):
        if files.is_same_file(real, source) or (real.is_file() and real.is_relative_to(source)):
            raise _would_be_lost(output)


def _would_be_lost(output: Path) -> UsageError:
    return usage_error(str(output), "This is an input, and would be lost.", "Write elsewhere.")


class _Batch:
    """Converts, writes and reports each record, and keeps count."""

    def __init__(
        self,
        conversion: Conversion,
        inputs: Sequence[str],
        output: str | None,
        names: "Names | None",
        save: lines.Save | None,
        verbose: bool,
    ) -> None:
        self._conversion = conversion
        self._files = set(map(os.path.realpath, inputs))
        self._output = output
        self._names = names
        self._save = save
        self._verbose = verbose
        self._tally = Tally()

    def texts(self, records: Iterable[Record]) -> Iterator[str]:
        """The documents that go to standard output."""
        for number, record in enumerate(records, 1):
            attempt = entries.attempt(record, [self._conversion.convert])
            entry, [result] = entries.describe(record, attempt), attempt.results
            text = result.text if result else None
            path = Path(self._output) if self._output and text else None
            if path and self._names:
                entry, stem = self._names.claim(entry, number)
                path = path / (stem + self._conversion.suffix) if stem else None
            if path and text:
                if str(path.resolve()) in self._files:
                    raise _would_be_lost(path)
                with files.replacing(path) as file:
                    file.write(text.encode())
            elif text and not self._output:
                yield text
            terminal.show(record.location, entry.verdict.findings(), verbose=self._verbose)
            outputs = [path.name] if path else []
            self._tally.add(entry, record.location, len(outputs))
            if self._save:
                self._save(entry, outputs)

    def summarise(self) -> int:
        """Print the closing lines, and return the exit status."""
        tally = self._tally
        fields = {(fate, field) for (_, field), fates in tally.fates().items() for fate in fates}
        if self._verbose:
            for fate, field in sorted(fields):
                terminal.say(f"  {fate:9}{terminal.printable(field)}")
        if converted := tally.records - tally.failed:
            fates = Counter(fate for fate, _ in fields)
            counts = (f"{fates[fate]} {fate}" for fate in get_args(Fate) if fates[fate])
            totals = closing_line(converted, tally.failed, tally.schemas())
            terminal.say(f"{totals} Fields: {', '.join(counts) or 'none'}.")
        return 0 if not tally.failed else 1 if tally.mappings() else 2


def closing_line(converted: int, failed: int, schemas: Sequence[str]) -> str:
    line = f"{terminal.counted(converted, 'record')} converted"
    line += f", {failed:,} failed." if failed else "."
    return f"{line} Valid against {', '.join(schemas)}." if schemas else line
