"""JSON: one value, JSON Lines, or an array too large to hold.

Splitting finds each record's bytes without parsing them. That is cheap enough for one process
to feed many workers, and a broken record costs only itself.
"""

import re
from collections.abc import Iterator
from itertools import islice
from typing import Any, NamedTuple

import orjson

from crosswalk.findings import Finding, InputError
from crosswalk.readers import codes, decoding, limits
from crosswalk.readers.documents import Document

_ALL_BUT_OPENERS = bytes(set(range(256)) - set(b"[{"))
_STRING = rb'"(?:[^"\\]++|\\.)*+"'
_TO_BRACKET = rb'(?s)(?:[^"\[\]{}]++|' + _STRING + rb")*+([\[\]{}])"


class Piece(NamedTuple):
    """One record's bytes, and where they are: `:14` for a line, `#14` for an array's entry."""

    place: str
    content: bytes | InputError


def parse(data: bytes, findings: list[Finding]) -> Any:
    limits.check_size(data, b",", b"[", b"{")
    try:
        value = orjson.loads(data)
    except orjson.JSONDecodeError:
        value = _parse_leniently(decoding.decode(data, findings))
    if len(data.translate(None, _ALL_BUT_OPENERS)) > limits.DEPTH:
        check_depth(value)
    return value


def _parse_leniently(text: str) -> Any:
    """Also read what Python and R write: NaN, half a surrogate pair, a raw tab in a string."""
    import json

    try:
        return json.loads(text, strict=False, parse_constant=lambda _: None, parse_int=str)
    except RecursionError:
        raise limits.too_deep() from None
    except json.JSONDecodeError as error:
        cut = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        what = (
            "The JSON is cut short."
            if cut
            else f"This is not valid JSON: {error.msg.removesuffix(' at')} at column {error.colno}."
        )
        line = error.lineno if "\n" in text.rstrip() else None
        raise InputError(codes.MALFORMED.finding("", what, line=line)) from None


def dump(value: Any) -> bytes:
    """Python data as JSON, with dates and other objects as their text."""
    try:
        return orjson.dumps(value, default=str, option=orjson.OPT_NON_STR_KEYS)
    except TypeError:  # half a surrogate pair, or an integer beyond 64 bits
        import json

        return json.dumps(value, default=str, skipkeys=True).encode()


def check_depth(value: Any) -> None:
    level = [value] if isinstance(value, dict | list) else []
    for _ in range(limits.DEPTH):
        # By identity, so that a caller's dict that holds itself cannot multiply.
        level = [
            *{
                id(child): child
                for parent in level
                for child in (parent.values() if isinstance(parent, dict) else parent)
                if isinstance(child, (dict, list))
            }.values()
        ]
        if not level:
            return
    raise limits.too_deep()


def pieces(document: Document) -> Iterator[Piece]:
    if _is_json_lines(document):
        for number, line in enumerate(document.lines(), 1):
            if line is None or not line.isspace():
                yield Piece(f":{number}", line or limits.too_large())
    elif next(filter(None, (chunk.lstrip() for chunk in document.chunks()))).startswith(b"["):
        yield from _array_entries(document.chunks())
    else:
        yield Piece("", document.read())


def _is_json_lines(document: Document) -> bool:
    if document.name.lower().removesuffix(".gz").endswith((".jsonl", ".ndjson")):
        return True
    if next(document.chunks()).lstrip().startswith(b"["):
        return False
    lines = list(islice((line for line in document.lines() if not line or line.strip()), 2))
    first, second = (line or b"{}" for line in lines) if len(lines) == 2 else (b"", b"")
    return first.rstrip().endswith(b"}") and second.startswith(b"{")


def _array_entries(chunks: Iterator[bytes]) -> Iterator[Piece]:
    to_bracket = re.compile(_TO_BRACKET).match
    buffer, start, position, depth, number = b"", 0, 0, 0, 0
    while True:
        found = to_bracket(buffer, position)
        if not found:
            buffer, position, start = buffer[start:], position - start, 0
            if len(buffer) > limits.RECORD_BYTES:
                raise limits.too_large()
            # Read as much again as is held, so that a long entry is scanned only a few times.
            more = b"".join(islice(chunks, 1 + len(buffer) // 2**18))
            if not more:
                break
            buffer += more
            continue
        between = buffer[position : found.start(1)] if depth < 2 else b""
        if between.strip(b", \t\r\n"):
            what = f"After entry {number} there is something that is not a record."
            yield Piece(f"#{number + 1}", InputError(codes.MALFORMED.finding("", what)))
        position = found.end()
        depth += 1 if found[1] in b"[{" else -1
        if depth > limits.DEPTH + 1:
            raise limits.too_deep()
        if depth == 2 and found[1] in b"[{":
            start = position - 1
        elif depth == 1 and found[1] in b"]}":
            number += 1
            yield Piece(f"#{number}", buffer[start:position])
        if depth < 2:
            start = position
    if depth or buffer.strip():
        what = f"The JSON array is cut short or broken after entry {number}."
        raise InputError(codes.MALFORMED.finding("", what))
