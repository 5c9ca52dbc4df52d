"""Cutting inputs into raw records, cheaply: the real work is left to whoever gets them."""

import io
import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any, cast

from crosswalk import codes
from crosswalk.codes import usage_error
from crosswalk.findings import Finding, InputError
from crosswalk.loading import datasets, grouping, harvests, parsing
from crosswalk.loading.options import PathName
from crosswalk.loading.raw_records import RawRecord
from crosswalk.loading.recognition import Recogniser, recogniser_for
from crosswalk.loading.trees import Tree
from crosswalk.readers import json
from crosswalk.readers.documents import Document
from crosswalk.readers.inputs import Selection, name_of, opened
from crosswalk.readers.locations import Location

if TYPE_CHECKING:
    from crosswalk.readers.oai_pmh import Page

    _Found = Iterator[RawRecord | Page]

#: A file, a folder, a zip, a gzip or `-`; a file's content, or an open file; or one parsed record.
Input = PathName | bytes | IO[bytes] | dict[str, Any]

_ONE_INPUT = (bytes, dict, str, os.PathLike)
_BYTES, _DICT = Location(name_of(b"")), Location("<dict>")
_ANY_INPUT = "Give a path, bytes, a file opened with 'rb', or a dict."


def several(inputs: Input | Iterable[Input]) -> Iterable[Input]:
    if isinstance(inputs, _ONE_INPUT):
        return [inputs]
    if hasattr(inputs, "read") or not isinstance(inputs, Iterable):
        return [_checked(inputs)]
    return [*map(_checked, inputs)] if isinstance(inputs, Sequence) else map(_checked, inputs)


def _checked(source: Any) -> Input:
    if isinstance(source, _ONE_INPUT):
        return source
    if not hasattr(source, "read"):
        raise usage_error("input", f"It cannot be of the type {type(source).__name__}.", _ANY_INPUT)
    is_closed = getattr(source, "closed", False)
    if is_closed or isinstance(source, (io.TextIOBase, io.BufferedWriter)):
        what = "The file is closed" if is_closed else "The file is open as text, or for writing"
        raise usage_error("input", f"{what}.", _ANY_INPUT)
    return cast(IO[bytes], source)


def raw_records(
    inputs: Iterable[Input], recogniser: Recogniser, encoding: str | None, skip: Sequence[Path] = ()
) -> Iterator[RawRecord]:
    if isinstance(inputs, list) and len(inputs) == 1 and not (encoding or recogniser.named):
        # One object has no pages, fellow rows or companions to wait for.
        if isinstance(source := inputs[0], dict):
            return iter([_from_dict(source)])
        if isinstance(source, bytes) and json.is_one_object(source):
            return iter([RawRecord(_BYTES, source)])
    found = harvests.with_warning(
        raw for source in inputs for raw in _from_input(source, recogniser, encoding, skip)
    )
    # A caller's generator is not drained any further than it has to be.
    found = grouping.gathered(found, recogniser, look_ahead=isinstance(inputs, Sequence))
    return _with_companions(found, recogniser)


def _from_input(
    source: Input, recogniser: Recogniser, encoding: str | None, skip: Sequence[Path]
) -> "_Found":
    source = _checked(source)  # a file may have been closed since it was given
    if isinstance(source, dict):
        yield _from_dict(source)
        return
    source = os.fspath(source) if isinstance(source, os.PathLike) else source
    name = name_of(source)
    try:
        selection = datasets.selection(recogniser)
        with opened(source, encoding, skip, selection) as listing:
            yield from _from_listing(name, listing, recogniser, selection)
    except InputError as error:
        yield RawRecord.unreadable(Location(name), error)


def _from_dict(source: dict[str, Any]) -> RawRecord:
    """A caller's dict takes the way of a file, so that it meets the same limits."""
    try:
        return RawRecord(_DICT, json.dump(source))
    except InputError as error:
        return RawRecord.unreadable(_DICT, error)


def _from_listing(
    name: str,
    listing: Callable[[], Iterator[Document]],
    recogniser: Recogniser,
    selection: Selection,
) -> "_Found":
    tree = Tree.among(listing(), name, recogniser)
    if tree:
        yield from tree.raw_records()
    is_empty = True
    sheet_files = None
    if not tree and recogniser.named and any(each.joins for each in recogniser.named.layouts):
        from crosswalk.loading.sheet_files import SheetFiles

        sheet_files = SheetFiles(recogniser)
    for document in listing():
        is_empty = False
        if sheet_files and document.name != name and sheet_files.takes(document):
            continue
        if tree and tree.covers(document) and not _is_metadata(document, tree, recogniser):
            continue
        found = _from_document(document, recogniser)
        if document.name not in (name, "<stdin>"):
            found = (r._replace(in_folder=True) if isinstance(r, RawRecord) else r for r in found)
        # A tree's file that is too broken to be recognised still lies in a participant's folder.
        if tree or os.path.basename(document.name).lower() in selection.rivals:
            found = (
                r._replace(near_private=True) if isinstance(r, RawRecord) else r for r in found
            )
        yield from found
    if sheet_files:
        yield from sheet_files.raw_records()
    if is_empty:
        endings = ", ".join(pattern.removeprefix("*") for pattern in selection.patterns)
        remedy = "Name the files themselves."
        if not recogniser.named:
            remedy += " In a folder, YAML and .jsonld are read only with --from."
        what = f"It holds no file that ends in {endings}."
        raise InputError(codes.NO_DATA.finding("", what, remedy=remedy))


def _is_metadata(document: Document, tree: Tree, recogniser: Recogniser) -> bool:
    """Most of a tree's other files are research data, but one that a mapping knows is not."""
    if tree.has(document):
        return False
    recogniser = recogniser_for(recogniser.named, by_signs_only=True)
    found = (raw for raw in _from_document(document, recogniser) if isinstance(raw, RawRecord))
    raw = next((raw for raw in found if not raw.is_blank), RawRecord(Location(document.name)))
    raw = raw._replace(in_folder=True)
    try:
        choice = parsing.sources(raw, recogniser, [])[0] if raw.content else None
    except InputError:
        return False
    return choice is not None and choice.layout.reader != "tree" and not choice.layout.marker


def _from_document(document: Document, recogniser: Recogniser) -> "_Found":
    try:
        document = document.held()
        if joined := datasets.with_neighbours(document, recogniser):
            yield joined
            return
        match document.syntax():
            case "yaml":
                yield from _from_yaml(document, recogniser)
            case "json":
                yield from _from_json(document)
            case "xml":
                from crosswalk.loading import xml_records

                yield from xml_records.raw_records(document, recogniser)
            case _:
                from crosswalk.loading import tables
                from crosswalk.readers import sheets

                yield from tables.raw_records(document.name, sheets.readings(document), recogniser)
    except InputError as error:
        yield RawRecord.unreadable(Location(document.name), error)


def _from_json(document: Document) -> Iterator[RawRecord]:
    place = None
    for place, content in json.pieces(document):
        if isinstance(content, InputError):
            yield RawRecord.unreadable(place, content)
        else:
            yield RawRecord(place, content)
    if place is None:
        raise InputError(codes.NO_DATA.finding("", "Its list of records is empty."))


def _from_yaml(document: Document, recogniser: Recogniser) -> Iterator[RawRecord]:
    from crosswalk.readers import yaml

    findings: list[Finding] = []
    for place, content in yaml.pieces(document, findings):
        raw = RawRecord(place, content, findings=tuple(findings))
        if not (recogniser.named or _is_a_yaml_source(raw, recogniser)):
            error = recogniser.unrecognised("this YAML has none of the expected fields")
            raw = RawRecord.unreadable(place, error)
        yield raw


def _is_a_yaml_source(raw: RawRecord, recogniser: Recogniser) -> bool:
    """An archive that has no YAML is not its source, however alike the keys are."""
    try:
        return parsing.sources(raw, recogniser, [])[0].layout.asks_for_yaml
    except InputError:
        return False


def _with_companions(found: Iterator[RawRecord], recogniser: Recogniser) -> Iterator[RawRecord]:
    """Join a file that is half of a pair, such as a list of participants, to its other half."""
    held: RawRecord | None = None
    for raw in found:
        if held and held.layout == raw.layout and _is_companion(recogniser, held, raw):
            joined = held.content | raw.content
            main = raw if _is_companion(recogniser, held) else held
            held = main._replace(content=joined, findings=held.findings + raw.findings)
            continue
        if held:
            yield held
        held = raw
    if held:
        yield held


def _is_companion(recogniser: Recogniser, *candidates: RawRecord) -> bool:
    """Whether any of the raw records holds nothing but sheets that are marked as companions."""
    if not candidates[0].layout:
        return False
    sheets = recogniser.choice(*candidates[0].layout).layout.sheet
    companions = {sheet.field for sheet in sheets if sheet.companion}
    return any(raw.content and companions.issuperset(raw.content) for raw in candidates)
