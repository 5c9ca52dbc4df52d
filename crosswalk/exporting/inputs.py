"""An export's inputs as chunks of parts, without what the export itself has written."""

import os
from collections.abc import Generator, Iterable, Iterator, Sequence
from itertools import chain, islice
from pathlib import Path

from crosswalk.codes import usage_error
from crosswalk.exporting.destination import REPORTS
from crosswalk.exporting.job import TARGETS
from crosswalk.findings import InputError
from crosswalk.loading.loader import Loader
from crosswalk.loading.parts import Part
from crosswalk.loading.splitting import Input
from crosswalk.readers.codes import UNREADABLE

#: Large enough to make handing a chunk over cheap, and small enough to keep all workers busy.
CHUNK_PARTS = 200
CHUNK_BYTES = 1 << 20


def parts(loader: Loader, inputs: Iterable[Input], output: Path, *, zipped: bool) -> Iterator[Part]:
    inputs = list(inputs)
    if not inputs:
        raise usage_error("INPUT", "There is no input.", "Name a file or a folder.")
    paths = [os.fspath(source) for source in inputs if isinstance(source, (str, os.PathLike))]
    if zipped:
        written = [output, *(output.parent / name for name in REPORTS)]
    else:
        written = [output / name for name in (*TARGETS, *REPORTS)]
        if output.exists() and any(os.path.isdir(path) and output.samefile(path) for path in paths):
            what = "It is an input too, so records could not be told from documents."
            raise usage_error("-o", what, "Name a folder of its own, which may be inside this one.")
    real = [Path(os.path.realpath(path)) for path in written]
    own = tuple(name for path in paths if path != "-" for name in _written_within(path, real))
    found = loader.parts(inputs)
    if own:
        found = (part for part in found if not _is_within(part.location, own))
    if "doi" not in loader.overrides.properties:
        return found
    first = list(islice(found, 2))
    if sum(len(loader.records(part)) for part in first) > 1:
        what = "One DOI was given for several records."
        raise usage_error("--doi", what, "Convert them one at a time.")
    return iter(first)


def _written_within(source: str, written: Sequence[Path]) -> Iterator[str]:
    """The locations by which reading this input would come upon the output."""
    if not os.path.exists(source):
        # Going on would remove the files that an earlier export made of this input.
        what = "Cannot read it: No such file or directory."
        raise InputError(UNREADABLE.finding("", what), source)
    real = Path(os.path.realpath(source))
    for path in written:
        if real.is_relative_to(path):
            what = "This input is where the export would write."
            raise usage_error(source, what, "Export into another folder.")
        if path.is_relative_to(real):
            yield os.path.join(source, path.relative_to(real))


def _is_within(location: str, own: tuple[str, ...]) -> bool:
    return location.startswith(own) and any(
        location.startswith(name) and location[len(name) : len(name) + 1] in ("", "/", os.sep, ":")
        for name in own
    )


def size(part: Part) -> int:
    return len(part.content) if isinstance(part.content, bytes) else 0


def chunks(found: Iterator[Part]) -> Generator[list[Part], None, None]:
    for first in found:
        chunk, held = [], 0
        for part in chain([first], found):
            chunk.append(part)
            held += size(part)
            if len(chunk) == CHUNK_PARTS or held >= CHUNK_BYTES:
                break
        yield chunk
