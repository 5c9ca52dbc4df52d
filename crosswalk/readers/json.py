"""JSON: one value, JSON Lines, or an array too large to hold.

Splitting finds each record's bytes without parsing them. That is cheap enough for one process
to feed many workers, and a broken record costs only itself.
"""

import json
import re
from collections.abc import Iterator
from itertools import islice
from typing import Any, NamedTuple

import orjson

from crosswalk import codes, lazy
from crosswalk.findings import Finding, InputError
from crosswalk.readers import decoding, limits
from crosswalk.readers.cells import Digits
from crosswalk.readers.documents import Document
from crosswalk.readers.limits import check_depth
from crosswalk.readers.locations import Location
from crosswalk.readers.objects import as_plain

_AS_NINES = bytes.maketrans(b".012345678", b"9999999999")
_LONG_NUMBER = b"9" * 17
_TRAILING_ZERO = lazy.regex(rb"\.[0-9]*0\s*[,\]}]")
_ESCAPED_COLON = lazy.regex(rb"\\u003[aA]")
_STRING = rb'"(?:[^"\\]++|\\.)*+"'
_TO_BRACKET = rb'(?s)(?:[^"\[\]{}]++|' + _STRING + rb")*+([\[\]{}])"


class Piece(NamedTuple):
    """One record's bytes, and where they are."""

    location: Location
    content: bytes | InputError


def parse(data: bytes, findings: list[Finding]) -> Any:
    limits.check_size(data, b",", b"[", b"{", most=limits.JSON_VALUES)
    try:
        value = orjson.loads(data)
    except orjson.JSONDecodeError:
        pass
    else:
        # `replace` leaps from match to match, where `count` would look at each byte.
        if len(data) - len(data.replace(b"[", b"").replace(b"{", b"")) > limits.DEPTH:
            check_depth(value)
        if _is_all_there(value, data):
            return value
        del value

    return _parse_exactly(decoding.decode(data, findings), findings)


def _is_all_there(value: Any, data: bytes) -> bool:
    """Whether orjson has dropped no repeated key, and no digit of a long number or a `1.10`."""
    if _TRAILING_ZERO.search(data):
        return False
    try:
        again = orjson.dumps(value, option=orjson.OPT_STRICT_INTEGER)
    except TypeError:  # an integer of more than 53 bits
        return False
    if data.startswith(again):
        return True
    if _LONG_NUMBER in data.translate(_AS_NINES):
        return False
    # A key that is dropped takes its colon with it.
    return again.count(b":") == data.count(b":") and not _ESCAPED_COLON.search(data)


def dump(value: Any) -> bytes:
    """Python data as JSON."""
    for option in (0, orjson.OPT_NON_STR_KEYS):  # which would slow every dict down
        try:
            return orjson.dumps(value, default=as_plain, option=option)
        except TypeError:  # half a surrogate pair, an integer beyond 64 bits, or a tuple as a key
            check_depth(value)  # or a dict that holds itself
    return _dump_exactly(value)


def pieces(document: Document) -> Iterator[Piece]:
    file, start = Location(document.name), document.start()
    if _is_json_lines(document, start):
        for number, line in enumerate(document.lines(), 1):
            if line is None or not line.isspace():
                yield Piece(Location(file.file, line=number), line or limits.too_large())
    elif start.startswith(b"["):
        yield from _array_entries(document.chunks(), file)
    else:
        yield Piece(file, document.read())


def is_one_object(data: bytes) -> bool:
    """Whether bytes are plainly UTF-8 with an object, and no further one on a line of its own."""
    if not data.startswith((b'{"', b"{\n")) or data[2:3] == b"\0" or b"\r" in data:
        return False
    return data.find(b"\n{", data.find(b"\n")) < 0


def _is_json_lines(document: Document, start: bytes) -> bool:
    if document.name.lower().endswith((".jsonl", ".ndjson", ".jsonl.gz", ".ndjson.gz")):
        return True
    if start.startswith(b"["):
        return False
    if document.text and is_one_object(document.text):
        return False
    lines = list(islice((line for line in document.lines() if not line or line.strip()), 2))
    first, second = (line or b"{}" for line in lines) if len(lines) == 2 else (b"", b"")
    return first.rstrip().endswith(b"}") and second.startswith(b"{")


def _array_entries(chunks: Iterator[bytes], file: Location) -> Iterator[Piece]:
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
            yield Piece(file.entry(number + 1), InputError(codes.MALFORMED.finding("", what)))
        position = found.end()
        depth += 1 if found[1] in b"[{" else -1
        if depth > limits.DEPTH + 1:
            raise limits.too_deep()
        if depth == 2 and found[1] in b"[{":
            start = position - 1
        elif depth == 1 and found[1] in b"]}":
            number += 1
            yield Piece(file.entry(number), buffer[start:position])
        if depth < 2:
            start = position
    if depth or buffer.strip():
        what = f"The JSON array is cut short or broken after entry {number}."
        raise InputError(codes.MALFORMED.finding("", what))


_MOST_WARNINGS = 100
_Path = tuple[str | int, ...]


class _Repeats(list[Any]):
    """The values of a key that one object has several times."""


def _parse_exactly(text: str, findings: list[Finding]) -> Any:
    """Also read what Python and R write: NaN, half a surrogate pair, a raw tab in a string."""
    has_repeats = False

    def as_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        nonlocal has_repeats
        if len(members := dict(pairs)) == len(pairs):
            return members
        has_repeats = True
        gathered = {key: _Repeats() for key in members}
        for key, value in pairs:
            gathered[key].append(value)
        return {key: values if len(values) > 1 else values[0] for key, values in gathered.items()}

    try:
        value = json.loads(
            text,
            strict=False,
            object_pairs_hook=as_object,
            parse_constant=lambda _: None,
            parse_float=_fraction,
            parse_int=_integer,
        )
    except RecursionError:
        raise limits.too_deep() from None
    except json.JSONDecodeError as error:
        raise _malformed(text, error) from None
    if text.count("[") + text.count("{") > limits.DEPTH:
        limits.check_depth(value)
    if has_repeats:
        what = "This key is given more than once, with different values. They were read as a list."
        for path in islice(list(_join_repeats(value, ())), _MOST_WARNINGS):
            field = "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in path)
            findings.append(codes.REPEATED_KEY.finding(field.removeprefix("."), what))
    return value


def _integer(text: str) -> int | Digits:
    return int(text) if len(text) < 19 else Digits(text)


def _fraction(text: str) -> float | Digits:
    """A float, if it is the same number and no zero at the end is lost. `1e3` is 1000."""
    from decimal import Decimal

    number = float(text)
    is_padded = text.endswith("0") and "e" not in text.lower()
    # Decimal refuses an exponent of 19 digits, which no float comes near.
    is_exact = len(text.lower().partition("e")[2]) < 9 and Decimal(repr(number)) == Decimal(text)
    return number if is_exact and not is_padded else Digits(text)


def _malformed(text: str, error: json.JSONDecodeError) -> InputError:
    cut = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
    what = (
        "The JSON is cut short."
        if cut
        else f"This is not valid JSON: {error.msg.removesuffix(' at')} at column {error.colno}."
    )
    line = error.lineno if "\n" in text.rstrip() else None
    return InputError(codes.MALFORMED.finding("", what, line=line))


def _join_repeats(holder: Any, path: _Path) -> Iterator[_Path]:
    """Give each repeated key one value or one list, and yield the paths of the lists."""
    for key, value in holder.items() if isinstance(holder, dict) else enumerate(holder):
        if isinstance(value, _Repeats):
            different = {json.dumps(each, sort_keys=True): each for each in value}
            if len(different) == 1:
                value = holder[key] = value[0]
            else:
                lists = (each if isinstance(each, list) else [each] for each in different.values())
                value = holder[key] = [one for each in lists for one in each if one is not None]
                yield (*path, key)
        if isinstance(value, (dict, list)):
            yield from _join_repeats(value, (*path, key))


def _dump_exactly(value: Any) -> bytes:
    return json.dumps(_plain(value), default=as_plain).encode()


def _plain(value: Any) -> Any:
    match value:
        case dict():
            return {str(_plain(key)): _plain(inner) for key, inner in value.items()}
        case list() | tuple():
            return [_plain(inner) for inner in value]
        case int() if value.bit_length() > 63:
            from decimal import Decimal

            return str(Decimal(value))  # `str` itself refuses an int of 4,300 digits
    return value
