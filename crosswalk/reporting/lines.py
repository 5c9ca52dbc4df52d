"""The report that `--report` asks for: JSON Lines, or a web page if its name says so."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from crosswalk.findings import Fate, Finding
from crosswalk.record import Record
from crosswalk.reporting import entries, files
from crosswalk.reporting.tally import Tally


class Line(NamedTuple):
    entry: entries.Entry
    outputs: Sequence[str]


def line(
    record: Record, findings: Iterable[Finding], fields: dict[str, Fate], outputs: Sequence[str]
) -> Line:
    return Line(entries.describe(record, findings, fields), outputs)


@contextmanager
def saving(path: Path) -> Iterator[Callable[[Line], object]]:
    """A function that takes each line. The report appears when the last one is in."""
    with files.replacing(path) as file:
        if path.suffix.lower() not in (".html", ".htm"):
            yield lambda line: file.write(line.entry.line(line.outputs))
            return
        from crosswalk.reporting import page

        tally = Tally()
        yield lambda line: tally.add(line.entry, "", len(line.outputs))
        file.write(page.render(tally))
