"""The report's line for one record."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import orjson

from crosswalk.findings import Fate, Finding
from crosswalk.record import Record
from crosswalk.reporting import files


def line(
    record: Record, findings: Iterable[Finding], fields: dict[str, Fate], outputs: Sequence[str]
) -> bytes:
    findings = list(findings)
    entry = {
        "source": record.source,
        "id": record.doi or record.key,
        "ok": all(finding.severity != "error" for finding in findings),
        "outputs": outputs,
        "findings": [finding.as_dict() for finding in findings],
        "fields": fields,
    }
    return orjson.dumps(entry, option=orjson.OPT_APPEND_NEWLINE)


@contextmanager
def saving(path: Path) -> Iterator[Callable[[bytes], object]]:
    """A function that takes each line. The report appears when the last one is in."""
    with files.replacing(path) as file:
        yield file.write
