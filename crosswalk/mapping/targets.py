"""The `datacite` column: a path into the record, such as `dates[dateType=Collected].date`."""

import re
from typing import NamedTuple

from crosswalk.mapping.codes import Mistake
from crosswalk.model.shapes import RECORD, Many, Shape, Spread, Text
from crosswalk.values.errors import BadValue
from crosswalk.values.text import advice, line

_HOP = re.compile(r"(\w+)(?:\[([^\[\]]*)\])?(?:\.(?=.)|$)")


class Hop(NamedTuple):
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
    hops: tuple[Hop, ...]
    relative: bool

    @property
    def form(self) -> Text | Shape:
        return self.hops[-1].form

    def for_text(self) -> "Target":
        """The target continued to the text property that stands for its entry."""
        target = self
        while isinstance(shape := target.form, Shape):
            *before, last = target.hops
            hops = (*before, last, _hop(shape, shape.main, None, is_last=True))
            target = Target(hops, self.relative)
        return target


def parse(cell: str, inside: Shape = RECORD) -> Target:
    """A path that starts with a dot is read from `inside`, the entry that a parent row starts."""
    relative = cell.startswith(".")
    form: Text | Shape = inside if relative else RECORD
    hops: list[Hop] = []
    position = int(relative)
    while position < len(cell) or not hops:
        found = _HOP.match(cell, position)
        if not found:
            raise Mistake(f"{cell!r} is not a path. Write one like titles[].title.")
        if isinstance(form, Text):
            raise Mistake(f"{hops[-1].key} is text, and has no {found[1]!r}. Remove that part.")
        position = found.end()
        hops.append(_hop(form, found[1], found[2], is_last=position == len(cell)))
        form = hops[-1].form
    if any(hop.paired for hop in hops[1:]) or (hops[0].paired and (relative or len(hops) == 1)):
        raise Mistake("[*] goes on the first of several parts, as in creators[*].affiliation[].")
    if hops[0].paired and hops[1].spread:
        # The entries are settled by then, and hold one such value each.
        if isinstance(hops[1].form, Shape):
            raise Mistake(f"{hops[1].key} cannot be paired. Fill it through a labelled entry.")
        hops[1] = hops[1]._replace(many=False)
    return Target(tuple(hops), relative)


def _hop(shape: Shape, key: str, brackets: str | None, *, is_last: bool) -> Hop:
    form = shape.properties.get(key)
    if form is None:
        raise Mistake(f"There is no property {key!r} here. {advice(key, shape.properties)}")
    many = isinstance(form, Many | Spread)
    entry = form.of if isinstance(form, Many | Spread) else form
    shared = not many or (isinstance(form, Spread) and not is_last)
    hop = Hop(key, entry, many, label="" if shared and isinstance(entry, Shape) else None)
    hop = hop._replace(spread=isinstance(form, Spread))
    for part in filter(None, map(str.strip, (brackets or "").split(","))):
        name, is_preset, value = map(str.strip, part.partition("="))
        if isinstance(entry, Text):
            raise Mistake(f"{key} holds text, so its brackets take nothing. Remove {part!r}.")
        if is_preset:
            hop = hop._replace(presets=(*hop.presets, (name, _preset(entry, name, value))))
        elif part == "*" and many:
            hop = hop._replace(paired=True)
        elif part.isidentifier() and many:
            hop = hop._replace(label=part)
        else:
            raise Mistake(
                f"{key}[{part}] has no meaning; entries are not picked by number. "
                f"Write {key}[] for a new entry, or {key}[any_word] for one that several rows fill."
            )
    return hop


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
        what = bad.what.replace(" and was left out", "")
        raise Mistake(f"{what} {bad.remedy or bad.code.remedy}") from None
