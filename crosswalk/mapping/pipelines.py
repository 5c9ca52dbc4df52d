"""The `via` column: transforms in a row, with the clean-up that every value gets around them."""

import re
from collections.abc import Callable, Collection, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from crosswalk.mapping import codes
from crosswalk.mapping.codes import Mistake
from crosswalk.mapping.transforms import TRANSFORMS, Step, Vocabularies
from crosswalk.model.shapes import Shape, Text
from crosswalk.values import text
from crosswalk.values.errors import BadValue, quoted

_CALL = re.compile(r"(\w+)(?:\(((?:[^()]|\([^()]*\))*)\))?(?:\s+|$)")
_REMEMBERED = 1024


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
    if call.argument not in vocabularies:
        advice = text.advice(call.argument, vocabularies) if vocabularies else "Add its rows there."
        raise Mistake(f"vocabularies.csv has no vocabulary {call.argument!r}. {advice}")
    return transform(call.argument, terms=vocabularies[call.argument])


def around(
    steps: Sequence[Step], form: Text | Shape, placeholders: Collection[str]
) -> tuple[list[Step], list[Step]]:
    """The steps with clean-up and the target's check: those for each value, and those for all."""
    tidy = text.paragraphs if isinstance(form, Text) and form.multiline else text.line

    def clean(value: str) -> str:
        if (value := tidy(value)) in placeholders:
            raise BadValue(codes.PLACEHOLDER, f"{quoted(value)} was treated as empty.")
        return value

    raw = next((i for i, step in enumerate(steps) if step.takes != "raw"), len(steps))
    full = [*steps[:raw], Step(clean), *steps[raw:]]
    if isinstance(form, Text):
        full += [Step(tidy)] if steps[raw:] else []
        full += [Step(form.check)] if form.check else []
    cut = next((i for i, step in enumerate(full) if step.takes == "values"), len(full))
    return full[:cut], full[cut:]


def apply(
    steps: Sequence[Step], values: list[Any], report: Callable[[BadValue], None]
) -> list[Any]:
    """Run the steps. A value that is lost leaves None behind, so that positions still match."""
    for step in steps:
        if step.takes == "values":
            values = [present] if (present := [value for value in values if value]) else []
        results: list[Any] = []
        for value in values:
            try:
                result = value and step.run(value)
            except BadValue as bad:
                report(bad)
                result = bad.instead
            results += result if isinstance(result, list) else [result or None]
        values = results
    return values


def composed(steps: Sequence[Step], *, remember: bool) -> Callable[[str], Any]:
    """Steps that each give one value, as one function. It raises at the first fault."""
    functions = [step.run for step in steps]

    def run(value: Any) -> Any:
        for function in functions:
            value = value and function(value)
        return value

    if len(functions) == 1:
        return functions[0]
    # Types, schemes, languages and licences repeat from record to record.
    return lru_cache(maxsize=_REMEMBERED)(run) if remember else run
