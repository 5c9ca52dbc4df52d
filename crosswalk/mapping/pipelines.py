"""The `via` column: transforms in a row, with the clean-up that every value gets around them."""

from collections.abc import Callable, Collection, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from crosswalk import codes, lazy
from crosswalk.findings import BadValue, Mistake, quoted
from crosswalk.mapping.reshaping import flat
from crosswalk.mapping.transforms import TRANSFORMS, Step, Vocabularies, terms_of
from crosswalk.model.shapes import Shape, Text
from crosswalk.values import text

_CALL = lazy.regex(r"(\w+)(?:\(((?:[^()]|\([^()]*\))*)\))?(?:\s+|$)")
_REMEMBERED = 8192


class Call(NamedTuple):
    """A transform as a cell spells it."""

    name: str
    argument: str


def calls(cell: str) -> list[Call]:
    found: list[Call] = []
    position = 0
    while position < len(cell):
        call = _CALL.match(cell, position)
        if not call:
            raise Mistake(f"Cannot read {cell[position:]!r}. Write transforms like split(;) name.")
        found.append(Call(call[1].lower(), (call[2] or "").replace("\\n", "\n")))
        position = call.end()
    return found


def build(call: Call, vocabularies: Vocabularies) -> Step:
    transform = TRANSFORMS.get(call.name)
    if not transform:
        raise Mistake(f"There is no transform {call.name!r}. {text.advice(call.name, TRANSFORMS)}")
    code = transform.__code__
    if call.argument and not code.co_argcount:
        raise Mistake(f"{call.name} takes no argument. Remove the brackets.")
    if code.co_argcount and not call.argument and not transform.__defaults__:
        raise Mistake(f"{call.name} needs an argument: {call.name}({code.co_varnames[0]}).")
    if not code.co_kwonlyargcount:
        return transform(call.argument) if call.argument else transform()
    if "vocabularies" in code.co_varnames[: code.co_argcount + code.co_kwonlyargcount]:
        return transform(call.argument, vocabularies=vocabularies)
    return transform(call.argument, terms=terms_of(call.argument, vocabularies))


class Pipeline:
    """A row's transforms, with the clean-up before them and the target's check after them."""

    def __init__(
        self, steps: Sequence[Step], form: Text | Shape, placeholders: Collection[str]
    ) -> None:
        multiline = isinstance(form, Text) and form.multiline
        tidy = text.paragraphs if multiline else text.line

        is_name = isinstance(form, Text) and form.is_name
        placeholder = codes.PLACEHOLDER_NAME if is_name else codes.PLACEHOLDER

        def clean(value: str) -> str:
            if (value := tidy(value)) in placeholders:
                raise BadValue(placeholder, f"{quoted(value)} was treated as empty.")
            return value

        raw = next((i for i, step in enumerate(steps) if step.takes != "raw"), len(steps))
        full = [*steps[:raw], Step(clean if placeholders else tidy), *steps[raw:]]
        if isinstance(form, Text):
            full += [Step(tidy)] if steps[raw:] else []
            full += [Step(form.check)] if form.check else []
        cut = next((i for i, step in enumerate(full) if step.takes == "values"), len(full))
        #: The steps for each value, and then those that need all of a field's values.
        self.each, self.together = full[:cut], full[cut:]
        #: The steps for each value as one function, which raises at the first fault.
        self.convert = _composed(self.each)
        recurs = isinstance(form, Text) and (form.check or form.recurs) and not form.is_unique
        if recurs or any(step.recurs for step in steps):
            # Types, schemes, licences and institutions repeat from record to record.
            self.convert = lru_cache(maxsize=_REMEMBERED)(self.convert)


#: Most rows have no transforms, and those with the same kind of target can share theirs.
pipeline = lru_cache(maxsize=128)(Pipeline)


def _composed(steps: Sequence[Step]) -> Callable[[str], Any]:
    first = steps[0].run
    if len(steps) == 1:
        return first
    rest = _composed(steps[1:])
    if steps[0].splits:
        return lambda value: flat([rest(piece) for piece in first(value)])
    return lambda value: (result := first(value)) and rest(result)


def apply(
    steps: Sequence[Step], values: list[Any], report: Callable[[BadValue], None]
) -> list[Any]:
    """Run the steps one by one, reporting each fault and going on with what can be kept.

    A value that is lost leaves a gap, so that the positions of the others still match.
    """
    for step in steps:
        if step.takes == "values":
            values = [present] if (present := [value for value in values if value]) else []
        results = []
        for value in values:
            try:
                results.append(value and step.run(value))
            except BadValue as bad:
                report(bad)
                results.append(bad.instead)
        values = flat(results)
    return values
