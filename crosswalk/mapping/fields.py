"""Reading one field that holds text: its fate, its transforms and where its values go."""

import math
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache, partial
from itertools import repeat
from typing import Any, NamedTuple

from crosswalk.findings import Fate
from crosswalk.mapping import codes, paths, pipelines
from crosswalk.mapping.rulebook import Rulebook
from crosswalk.mapping.rules import Rule
from crosswalk.mapping.run import Run
from crosswalk.mapping.table import NONE, Field
from crosswalk.model.metadata import Extra, Item
from crosswalk.model.shapes import RECORD, Shape, Text
from crosswalk.values import numbers, text
from crosswalk.values.errors import BadValue

#: Reads a field's value, given the object that holds it and the entry being filled.
Reader = Callable[[Any, Item, Item, Run], None]

_LONGEST_NAME = 120


class Setting(NamedTuple):
    """What the rows of a field's parents have decided."""

    shape: Text | Shape | None = RECORD
    """The kind of entry being filled, if any."""
    shapes: tuple[Text | Shape, ...] = ()
    """Every kind of entry that the parent becomes, as a creator may be a contributor too."""
    first: bool = True
    """Whether this is the first of those, which also does all that concerns none of them."""
    covered: Fate | None = None
    """The fate that a parent's `private` or `none` gives to the fields inside it."""

    def takes(self, rule: Rule) -> bool:
        return rule.inside is self.shape if rule.relative else self.first or rule.private


def path_of(parent: str, key: str, field: Field | None) -> str:
    """A field's path as this source spells it."""
    if key == paths.TEXT and parent:
        return parent
    name = key.strip().partition("\n")[0][:_LONGEST_NAME].replace("[]", "[ ]")
    if not name.isprintable():
        name = "".join(c if c.isprintable() else " " for c in name)
    brackets = "[]" if field and field.path.endswith("[]") else ""
    return f"{parent}.{name}{brackets}" if parent else name + brackets


def unlisted(parent: Field, key: str, path: str, setting: Setting) -> Reader:
    """The reader for a key that has no row. Its value is never shown, as it may be private."""
    names = [child.name for child in parent.children]

    def read(value: Any, holder: Item, item: Item, run: Run) -> None:
        if paths.is_empty(value) or not setting.first:
            return
        if setting.covered:
            run.fates.setdefault(path, setting.covered)
            if setting.covered == "withheld":
                run.private.append((path, value))
        elif key == paths.TEXT:
            run.fates[path] = "rejected"
            what = f"This should be an object with fields such as {names[0]}, and was left out."
            run.report(path, BadValue(codes.WRONG_SHAPE, what))
        elif path not in run.fates:
            run.fates[path] = "unknown"
            # Suggestions are slow, and past the first few they would go unread.
            match = len(run.findings) < 50 and _nearest(key, tuple(names))
            what = "The mapping has no row for this field, so it was left out."
            remedy = f"Did you mean {match!r}?" if match else None
            run.findings.append(codes.UNKNOWN_FIELD.finding(path, what, remedy=remedy))

    return read


_nearest = lru_cache(maxsize=256)(text.nearest)


class Values:
    """Reads a field that holds text, or a list of texts."""

    def __init__(
        self, book: Rulebook, field: Field, path: str, setting: Setting, rules: list[Rule]
    ) -> None:
        self._book = book
        self._field = field
        self.path = path
        self._setting = setting
        self._rules = rules
        self._conditional = any(rule.when for rule in rules)
        self._is_list = field.path.endswith("[]")
        self._unplaced: Fate = "mapped" if field in book.steering else "ignored"
        everywhere = book.rules[field]
        self._homeless = (
            setting.first
            and bool(setting.shapes and everywhere)
            and all(rule.relative and rule.inside not in setting.shapes for rule in everywhere)
        )

    def plain_copy(self) -> tuple[str, Callable[[str], Any]]:
        """The entry's property and the conversion, if the field only fills that one property."""
        match self._rules:
            case [rule] if rule.target and not (rule.when or rule.followers or rule.together):
                hop, *deeper = rule.target.hops
                here = rule.relative or self._setting.shape is RECORD
                one_for_one = all(call.name != "split" for call in rule.calls)
                private = self._setting.covered == "withheld"
                direct = here and one_for_one and not (deeper or hop.many or private)
                if direct and isinstance(hop.form, Text):
                    return hop.key, pipelines.composed(rule.each, remember=not hop.form.multiline)
        return "", str

    def read(self, value: Any, holder: Item, item: Item, run: Run) -> None:
        if paths.is_empty(value):
            return
        path, rules = self.path, self._rules
        if self._conditional:
            rules = [rule for rule in rules if rule.applies(holder, run.outer)]
        covered = self._setting.covered == "withheld"
        private = covered or any(rule.private for rule in rules)
        if private:
            run.fates[path] = "withheld"
            run.private.append((path, value))
        else:
            run.fates.setdefault(path, self._unplaced)
        rules = [
            rule
            for rule in rules
            if (rule.target or rule.followers)
            and (not private or rule.summarises or (rule.private and not covered))
        ]
        if not rules:
            if self._homeless and self._unplaced == "ignored" and not private:
                what = "This has no place in the kind of entry that its parent became."
                run.findings.append(codes.NO_PLACE.finding(run.place(path), what))
            return
        texts = [value] if value.__class__ is str else list(self._texts(value, run))
        for rule in rules:
            self._apply(rule, texts, item, run, private=private)

    def _texts(self, value: Any, run: Run) -> Iterator[str]:
        if isinstance(value, list):
            for entry in value:
                yield from self._texts(entry, run)
        elif isinstance(value, dict):
            if paths.TEXT in value:  # an XML element with attributes
                for key in sorted(value.keys() - {paths.TEXT}):
                    inner = path_of(self.path, key, None)
                    unlisted(self._field, key, inner, self._setting)(value[key], value, {}, run)
                yield from self._texts(value[paths.TEXT], run)
            elif not paths.is_empty(value):
                what = "This should be text but is an object, and was left out."
                run.report(self.path, BadValue(codes.WRONG_SHAPE, what))
        elif isinstance(value, bool):
            yield str(value).lower()
        elif isinstance(value, (int, float)):
            yield numbers.as_text(value) if math.isfinite(value) else ""
        else:
            yield "" if value is None else str(value)

    def _apply(self, rule: Rule, texts: list[str], item: Item, run: Run, *, private: bool) -> None:
        path = self.path
        report = partial(_report_privately if private else Run.report, run, path)
        waits = not rule.relative and bool(rule.together or _is_paired(rule))
        values: list[Any] = []
        trail = run.trail if self._is_list else []
        for position, entry in enumerate(texts):
            trail.append((position, None))
            values += pipelines.apply(rule.each, [entry], report)
            trail.pop()
        if waits:
            run.deferred.setdefault(rule, (self, []))[1].extend(values)
            if any(values) and rule.target and not private:
                run.fates[path] = "mapped"
        else:
            self.deliver(rule, pipelines.apply(rule.together, values, report), item, run)

    def deliver(self, rule: Rule, values: list[Any], item: Item, run: Run) -> None:
        """Put a rule's finished values in the record, and in the targets that its row names."""
        path = self.path
        owners: Iterable[Item] = repeat(item if rule.relative else run.record)
        if rule.target and _is_paired(rule):
            key = rule.target.hops[0].key
            owners = entries = run.record.get(key, [])
            if len(values) != len(entries):
                if any(values):
                    what = f"There are {len(values)} values for {len(entries)} {key}."
                    run.report(path, BadValue(codes.UNPAIRED, what))
                return
        placed = 0
        for value, owner in zip(values, owners, strict=False):
            if not value:
                continue
            if rule.target:
                if rule.put(owner, value, run, path):
                    placed += 1
                elif placed:
                    what = "There are several values where one belongs; the first was kept."
                    run.findings[-1] = codes.TOO_MANY_VALUES.finding(run.place(path), what)
            if rule.followers:
                self._send_on(rule, value, item, run)
        if placed and run.fates[path] != "withheld":
            run.fates[path] = "mapped"
        if rule.distinct and rule.target and not rule.relative:
            run.distinct.add(rule.target.hops[0].key)

    def _send_on(self, rule: Rule, value: Any, item: Item, run: Run) -> None:
        key = rule.target.hops[-1].key if rule.target else ""
        if isinstance(value, dict):
            key, value = next(iter(value.items()))
        for target, cell in rule.followers.items():
            if cell != NONE:
                position = run.trail[-1][0] if run.trail else 0
                run.extras.append((target, Extra(cell, value, self.path, position, item)))
            if rule.target:
                run.diverted.append((target, self.path, self._book.fills[rule].key, key, value))


def _is_paired(rule: Rule) -> bool:
    return bool(rule.target and rule.target.hops[0].paired)


def _report_privately(run: Run, path: str, bad: BadValue) -> None:
    if bad.code is not codes.PLACEHOLDER:
        what = "A value could not be used as it is. It is private, so it is not shown."
        run.findings.append(bad.code.finding(run.place(path), what))


def finish_deferred(run: Run) -> None:
    """Run the rules that needed all of a field's values, or the entries that other rows make."""
    for rule, (field, values) in run.deferred.items():
        values = pipelines.apply(rule.together, values, partial(run.report, field.path))
        field.deliver(rule, values, run.record, run)
