"""A JSON Lines report for a command that has findings of its own, and no documents to count."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from crosswalk.findings import Fate, Finding
from crosswalk.record import Record
from crosswalk.reporting import entries, files


def line(
    record: Record, findings: Iterable[Finding], fields: dict[str, Fate], outputs: Sequence[str]
) -> bytes:
    return entries.describe(record, findings, fields).line(outputs)


@contextmanager
def saving(path: Path) -> Iterator[Callable[[bytes], object]]:
    """A function that takes each line. The report appears when the last one is in."""
    with files.replacing(path) as file:
        yield file.write
