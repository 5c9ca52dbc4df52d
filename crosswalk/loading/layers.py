"""Options over the source, the source over a mapping's constants, and those over defaults."""

from contextlib import suppress

from crosswalk.loading.codes import NO_KEY
from crosswalk.loading.recognition import Choice
from crosswalk.mapping import codes, paths, supplied, transforms
from crosswalk.mapping.folder import Mapping
from crosswalk.mapping.run import Run
from crosswalk.model.metadata import Item
from crosswalk.values import dates, numbers
from crosswalk.values.errors import BadValue


def combined(run: Run, choice: Choice, overrides: Item, defaults: Item) -> Item:
    properties = run.record
    if overrides:
        properties = supplied.layered(properties, overrides)
        _report_overridden(run, properties, choice.mapping)
    if "publicationYear" not in properties:
        _take_year_of_issue(properties)
    for under in (choice.mapping.compiled.constants[choice.position], defaults):
        if under:
            properties = supplied.layered(under, properties)
    return properties


def set_key(run: Run, path: str, source: Item, mapping: Mapping) -> None:
    """Take the record's key from a source field. A key names files, so a private one is hidden."""
    values = [
        str(v).strip() for v in paths.values_at(source, paths.steps(path)) if not paths.is_empty(v)
    ]
    run.record.pop("key", None)
    if values:
        key = " ".join(map(numbers.whole, values))
        is_public = mapping.compiled.engine.book.is_public(path)
        run.record["key"] = key if is_public else transforms.fingerprint(key)
    else:
        run.findings.append(
            NO_KEY.finding(path, "--key-field names this field, but it has no value.")
        )


def _take_year_of_issue(properties: Item) -> None:
    for date in properties.get("dates", ()):
        if date["dateType"] == "Issued":
            with suppress(BadValue):
                properties.setdefault("publicationYear", dates.year(date["date"]))


def _report_overridden(run: Run, properties: Item, mapping: Mapping) -> None:
    for key, before in run.record.items():
        after = properties[key]
        if isinstance(before, list):
            lost = [entry for entry in before if entry not in after] if after is not before else []
        elif isinstance(before, dict):
            lost = [] if before.items() <= after.items() else [before]
        else:
            lost = [] if before == after else [before]
        if lost:
            fields = mapping.compiled.engine.book.fields_filling(key, lost, run.fates)
            run.fates.update(dict.fromkeys(fields, "ignored"))
            what = f"An option replaced the source's {key}."
            run.findings.append(codes.OVERRIDDEN.finding(fields[0] if fields else key, what))
