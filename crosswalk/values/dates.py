"""Dates and ranges in their usual spellings, as W3CDTF and `start/end`."""

import re
from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import Literal

from crosswalk import codes, lazy
from crosswalk.findings import BadValue, Code, quoted, unusable

#: Which number comes first in a date such as 03/04/2020.
Order = Literal["dmy", "mdy"]

_MONTH_NAMES = (
    "january jan januar",
    "february feb februar",
    "march mar märz mrz",
    "april apr",
    "may mai",
    "june jun juni",
    "july jul juli",
    "august aug",
    "september sep sept",
    "october oct oktober okt",
    "november nov",
    "december dec dezember dez",
)
_MONTHS = {name: month for month, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
_LENGTHS = (31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)

_ISO = lazy.regex(r"(-?\d{4})(?:-(\d\d?)(?:-(\d\d?))?)?", re.ASCII)
# The rest are rarely needed, so they stay as text until `re` is first asked for them.
_TIME = (
    r"(?ai)(.+?)(?:T|,? )([01]?\d|2[0-3])((?::[0-5]\d){1,2}(?:\.\d+)?)(?: ?([AP]M))?"
    r" ?(Z|UTC|GMT|[+-](?:0\d|1[0-4])(?::?[0-5]\d)?)?"
)
_YEAR_LAST = r"(?a)(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4})"
_DAY = r"(?P<d>[0-9]{1,2})(?:st|nd|rd|th|\.)?"
_NAME = r"(?P<m>[^\W\d]+)\.?"
_YEAR = r"(?P<y>[0-9]{4})"
_SPELLINGS = (
    rf"{_YEAR}(?:\.0|-XX(?:-XX)?)",
    rf"{_YEAR}[/.](?P<m>[0-9]{{1,2}})(?:[/.]{_DAY})?",
    r"(?P<y>(?:19|20)[0-9]{2})(?P<m>[0-9]{2})(?P<d>[0-9]{2})",
    rf"(?P<m>[0-9]{{1,2}})[/.]{_YEAR}",
    rf"(?:{_DAY}[ -](?:of )?)?{_NAME},?[ -]{_YEAR}",
    rf"{_NAME} {_DAY},? {_YEAR}",
    rf"{_YEAR}[ -]{_NAME}(?:[ -]{_DAY})?",
)
#: EDTF's mark, which a date carries until its entry says so in words.
APPROXIMATE = "~"
# A bare c before a year is left alone: in a catalogue, c1900 is the year of a copyright.
_DOUBTS = (
    r"(?i)\b(?:c\.|ca(?:\.|(?=[ \d]))|circa|approx(?:imately|\.)?|about|around|um(?= ))\s*"
    r"|^~|(?<=\d\d)[~?]|^\[(?=.*\]$)|(?<=[\d?])\]$"
)
_RANGE_MARKS = ("--", "/", " to ", "\u2013", " - ", "-")
_OPEN_ENDS = ("", "..", "open", "unknown", "(:tba)", "(:unav)", "(:unkn)")
_LONGEST = 100
_SHORTENINGS = {
    codes.AMBIGUOUS_DATE: "could have the day or the month first, so only its year was kept.",
    codes.TIME_DROPPED: "has no usable time zone, so only its date was kept.",
}


def date(value: str, order: Order | None = None) -> str:
    """A date, or a range. A range with equal ends is one date."""
    if len(value) <= _LONGEST:
        if point := _point(value, order):
            return point
        for mark in _RANGE_MARKS:
            if value.count(mark) == 1 and (joined := _range(value, mark, order)):
                return joined
        if re.fullmatch(r"[2-5][0-9]{4}(?:\.[0-9]+)?", value):  # 1954 to 2064
            day = (datetime(1899, 12, 30) + timedelta(float(value))).date().isoformat()
            what = f"{quoted(value)} was read as a spreadsheet's number for {day}."
            raise BadValue(codes.DAY_NUMBER, what, instead=day)
    raise unusable(codes.BAD_DATE, f"{quoted(value)} is not a date")


def estimate(value: str, order: Order | None = None) -> str:
    """Like `date`, but one that its writer was not sure of, such as `c.1900`, ends in `~`."""
    if len(value) > _LONGEST or _ISO.fullmatch(value):
        return date(value, order)
    sure = re.sub(_DOUBTS, "", value).strip()
    mark = APPROXIMATE * (sure != value)
    if decade := re.fullmatch(r"([12][0-9]{2})(?:(?<!0)0'?s|[Xx])", sure):  # 1900s may be 100 years
        return f"{decade[1]}0/{decade[1]}9{mark}"
    try:
        return date(sure, order) + mark
    except BadValue as bad:
        if mark and (bad.instead is None or bad.code is codes.DAY_NUMBER):
            return date(value, order)  # which refuses it in its own words
        bad.instead = bad.instead and f"{bad.instead}{mark}"
        raise


def year(value: str) -> str:
    """The four-digit year of a date, or of the start of a range."""
    if len(value) <= _LONGEST and not _ISO.fullmatch(value):
        if (sure := re.sub(_DOUBTS, "", value).strip()) not in (value, ""):
            what = f"{quoted(value)} is approximate, which a year cannot say."
            remedy = "Give the year alone, and map the approximate date to dates[] as well."
            raise BadValue(codes.DOUBTFUL_DATE, what, remedy=remedy, instead=year(sure))
        if found := re.fullmatch(_YEAR_LAST, value):
            value = found[4]  # whichever of the other two is the day
    try:
        first = date(value).lstrip("/")
    except BadValue as bad:
        # A year with a digit too many would pass for a day number.
        kept = bad.instead if bad.code is not codes.DAY_NUMBER else None
        first = str(kept or "").lstrip("/")
    if not first[:4].isdigit() or first.startswith("0000"):
        fault = f"{quoted(value)} is not a year"
        raise unusable(codes.BAD_DATE, fault, remedy="Write it with four digits.")
    return first[:4]


def between(start: str, end: str) -> str:
    """The range of two W3CDTF dates, of which one may be empty."""
    if start == end:
        return start
    joined = f"{start}/{end}"
    if not start or not end:
        what = f"The range {quoted(joined)} is open, and DataCite's JSON may not show it."
        raise BadValue(codes.OPEN_RANGE, what, instead=joined)
    if _earliest(start) > _latest(end):
        fault = f"The range {quoted(joined)} ends before it starts"
        raise unusable(codes.BAD_DATE, fault, remedy="Put the earlier date first.")
    return joined


def span(values: Iterable[str]) -> str:
    """From the first to the last of many W3CDTF dates and ranges."""
    points = [point for value in values for point in value.split("/") if point]
    return between(min(points, key=_earliest), max(points, key=_latest))


def is_ambiguous(value: str) -> bool:
    """Whether a date's day and month could be swapped, as in 03/04/2020."""
    found = re.match(_YEAR_LAST, value.strip())
    return bool(found and found[2] != "." and max(int(found[1]), int(found[3])) <= 12)


def order_shown(value: str) -> Order | None:
    """The order that a date such as 25/04/2020 proves."""
    if (found := re.match(_YEAR_LAST, value)) and found[2] != ".":
        first, second = int(found[1]), int(found[3])
        if (first > 12) != (second > 12):
            return "dmy" if first > 12 else "mdy"
    return None


def _earliest(point: str) -> tuple[int, str]:
    cut = 5 if point[0] == "-" else 4
    # Times are not compared, as they may be in different zones.
    return int(point[:cut]), point[cut : cut + 6]


def _latest(point: str) -> tuple[int, str]:
    number, rest = _earliest(point)
    return number, rest + "~"  # sorts after any month or day


def _range(value: str, mark: str, order: Order | None) -> str | None:
    ends, faults = [], set()
    for text in map(str.strip, value.split(mark)):
        is_open = mark in ("/", "--") and text.lower() in _OPEN_ENDS
        try:
            point = "" if is_open else _point(text, order)
        except BadValue as bad:
            point = str(bad.instead)
            faults.add(bad.code)
        if point is None:
            return None
        ends.append(point)
    if codes.AMBIGUOUS_DATE in faults:  # the graver fault, even if the range is open
        kept = between(*ends) if all(ends) else "/".join(ends)
        raise _shortened(codes.AMBIGUOUS_DATE, value, kept)
    joined = between(*ends) if any(ends) else None
    if faults:
        raise _shortened(codes.TIME_DROPPED, value, joined)
    return joined


def _shortened(code: Code, value: str, kept: str | None) -> BadValue:
    return BadValue(code, f"{quoted(value)} {_SHORTENINGS[code]}", instead=kept)


def _point(value: str, order: Order | None) -> str | None:
    if found := _ISO.fullmatch(value):
        return _calendar(*found.groups())
    if ":" in value:
        return _with_time(value, order)
    if found := re.fullmatch(_YEAR_LAST, value):
        first, mark, second, number = found.groups()
        order = order or ("dmy" if mark == "." else order_shown(value))
        if order is None and 0 < min(int(first), int(second)) < max(int(first), int(second)) <= 12:
            raise _shortened(codes.AMBIGUOUS_DATE, value, number)
        return _calendar(number, *((first, second) if order == "mdy" else (second, first)))
    for spelling in _SPELLINGS:
        if found := re.fullmatch(spelling, value):
            month = found.groupdict().get("m")
            if month and not (month.isascii() and month.isdigit()):
                month = str(_MONTHS.get(month.lower(), 0))
            return _calendar(found["y"], month, found.groupdict().get("d"))
    return None


def _with_time(value: str, order: Order | None) -> str | None:
    found = re.fullmatch(_TIME, value)
    if not found or ":" in found[1]:
        return None
    text, hour, rest, half_day, zone = found.groups()
    day = _point(text, order)
    if not day or len(day) < 10:
        return None
    if zone and not half_day and (rest.count(":") == 2 or "." not in rest):
        digits = zone[1:].replace(":", "").ljust(4, "0")
        zone = f"{zone[0]}{digits[:2]}:{digits[2:]}" if zone[0] in "+-" else "Z"
        return f"{day}T{hour:0>2}{rest}{zone}"
    if not (hour + rest).strip("0:."):
        return day  # how spreadsheets write a plain date
    raise _shortened(codes.TIME_DROPPED, value, day)


def _calendar(year: str, month: str | None, day: str | None) -> str | None:
    if month is None:
        return year
    if not 1 <= int(month) <= 12:
        return None
    if day is None:
        return f"{year}-{month:0>2}"
    number = int(year)
    leap = number % 4 == 0 and (number % 100 != 0 or number % 400 == 0)
    last = 28 if int(month) == 2 and not leap else _LENGTHS[int(month) - 1]
    return f"{year}-{month:0>2}-{day:0>2}" if 1 <= int(day) <= last else None
