"""The `datacite` column: a path into the record, such as `dates[dateType=Collected].date`."""

from functools import lru_cache
from typing import NamedTuple

from crosswalk.findings import BadValue, Mistake
from crosswalk.mapping.paths import NUMBER
from crosswalk.model import property_paths
from crosswalk.model.property_paths import PathPart
from crosswalk.model.shapes import RECORD, Many, Shape, Spread, Text
from crosswalk.values.text import advice, line


class TargetSegment(NamedTuple):
    """One property on the way to a target."""

    key: str
    form: Text | Shape
    many: bool = False
    presets: tuple[tuple[str, str], ...] = ()
    label: str | None = None
    """Rows that give the same label fill one entry together. Without one, each value starts one."""
    spread: bool = False
    paired: bool = False
    """The values go, by position, to the entries that other rows made."""


class Target(NamedTuple):
    segments: tuple[TargetSegment, ...]
    relative: bool

    @property
    def form(self) -> Text | Shape:
        return self.segments[-1].form

    def for_text(self) -> "Target":
        """The target continued to the text property that stands for its entry."""
        target = self
        while isinstance(shape := target.form, Shape):
            *before, last = target.segments
            segments = (*before, last, _segment(shape, PathPart(shape.main), is_last=True))
            target = Target(segments, self.relative)
        return target


@lru_cache(maxsize=1024)
def parse(cell: str, inside: Shape = RECORD) -> Target:
    """A path that starts with a dot is read from `inside`, the entry that a parent row starts."""
    relative = cell.startswith(".")
    start, parts = inside if relative else RECORD, property_paths.parse(cell, int(relative))
    holders = (
        form for form in (start, *property_paths.forms(parts, start)) if isinstance(form, Shape)
    )
    segments = [
        _segment(holder, part, is_last=number == len(parts))
        for number, (part, holder) in enumerate(zip(parts, holders, strict=False), 1)
    ]
    if any(segment.paired for segment in segments[1:]) or (
        segments[0].paired and (relative or len(segments) == 1)
    ):
        raise Mistake("[*] goes on the first of several parts, as in creators[*].affiliation[].")
    if any(NUMBER in (segment.label or "") for segment in segments[1:]):
        raise Mistake("[{n}] goes on the first part, as in creators[{n}].affiliation[].")
    if segments[0].paired and segments[1].spread:
        # The entries are settled by then, and hold one such value each.
        if isinstance(segments[1].form, Shape):
            raise Mistake(f"{segments[1].key} cannot be paired. Fill it through a labelled entry.")
        segments[1] = segments[1]._replace(many=False)
    return Target(tuple(segments), relative)


def _segment(shape: Shape, part: PathPart, *, is_last: bool) -> TargetSegment:
    key, form, entry = part.key, shape.properties[part.key], shape.form_of(part.key)
    many = isinstance(form, Many | Spread)
    shared = not many or (isinstance(form, Spread) and not is_last)
    label = "" if shared and isinstance(entry, Shape) else None
    segment = TargetSegment(key, entry, many, label=label, spread=isinstance(form, Spread))
    if isinstance(entry, Text):
        for surplus in (*part.marks, *map("=".join, part.values)):
            raise Mistake(f"{key} holds text, so its brackets take nothing. Remove {surplus!r}.")
        return segment
    for mark in part.marks:
        if not many or not (mark == "*" or mark.replace(NUMBER, "n").isidentifier()):
            raise Mistake(
                f"{key}[{mark}] has no meaning; entries are not picked by number. "
                f"Write {key}[] for a new entry, or {key}[any_word] for one that several rows fill."
            )
        segment = segment._replace(paired=True) if mark == "*" else segment._replace(label=mark)
    return segment._replace(
        presets=tuple((k, _preset(entry, k, value)) for k, value in part.values)
    )


def _preset(shape: Shape, key: str, value: str) -> str:
    texts = {name: form for name, form in shape.properties.items() if isinstance(form, Text)}
    if key not in texts:
        raise Mistake(f"There is no property {key!r} here. {advice(key, texts)}")
    if not (checked := constant(texts[key], value)):
        raise Mistake(f"{key}= has no value. Give it one.")
    return checked


def constant(form: Text, value: str) -> str:
    """A value that a mapping states, in the form that the property needs."""
    try:
        return form.check(line(value)) if form.check else line(value)
    except BadValue as bad:
        raise Mistake(f"{bad.fault} {bad.remedy or bad.code.remedy}") from None
