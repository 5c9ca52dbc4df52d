"""From a raw record's bytes to its source records, and through their table."""

from typing import Any

from crosswalk import codes
from crosswalk.findings import Finding, InputError
from crosswalk.loading.raw_records import Harvested, RawRecord
from crosswalk.loading.recognition import ChosenLayout, Recogniser, recogniser_for
from crosswalk.mapping import folder, reshaping
from crosswalk.mapping.field_table import FieldTable
from crosswalk.mapping.run import Run
from crosswalk.model.metadata import Item, OtherTarget
from crosswalk.model.shapes import MANDATORY
from crosswalk.readers import documents, json


def sources(
    raw: RawRecord, recogniser: Recogniser, findings: list[Finding]
) -> tuple[ChosenLayout, list[Any]]:
    """The layout of a raw record, and the source records in it."""
    if raw.layout:
        return recogniser.choice(*raw.layout), [raw.content]
    if raw.syntax == "xml":
        from crosswalk.loading import xml_sources

        return xml_sources.of_raw_record(raw, recogniser, findings)
    data = json.parse(raw.content, findings)
    choice, entries = recogniser.records(data, "json", in_folder=raw.in_folder)
    if choice.layout.use and entries:
        choice, _ = recogniser_for(folder.find(choice.layout.use)).records(entries[0], "json")
    if pairs := choice.layout.pairs:
        entries = [lifted(choice, pairs.as_fields(e)) if type(e) is dict else e for e in entries]
    return choice, entries


def lifted(choice: ChosenLayout, source: Item) -> Item:
    """A source record with the fields of its layout's `lift` object as its own."""
    return reshaping.lifted(source, choice.layout.lift)


def run(choice: ChosenLayout, source: Item, target: OtherTarget | None = None) -> Run:
    """Run the table on a source record, or on the original that it carries."""
    layout, engine = choice.layout, choice.mapping.compiled.engine
    source = lifted(choice, dict(source) if isinstance(source, Harvested) else source)
    if not (layout.embedded and source.get(layout.embedded)):
        return engine.run(source, target)
    findings: list[Finding] = []
    try:
        original = _embedded(str(source[layout.embedded]), choice, findings)
    except InputError as error:
        result = engine.run(source, target)
        what = f"The XML was not used. {error.findings[0].message}"
        result.findings.append(codes.EMBEDDED_UNUSABLE.finding(layout.embedded, what, remedy=""))
        return result
    result = engine.run(original, target)
    what = "The record's own XML was read, and the JSON derived from it was not."
    result.findings += [*findings, codes.EMBEDDED_USED.finding(layout.embedded, what)]
    _fill_gaps(result, engine.run(source, target), engine.field_table)
    result.fates[layout.embedded] = "mapped"
    return result


def _embedded(encoded: str, choice: ChosenLayout, findings: list[Finding]) -> Item:
    from base64 import b64decode

    from crosswalk.loading import xml_sources

    try:
        data = encoded.encode() if encoded.lstrip().startswith("<") else b64decode(encoded)
    except ValueError:
        raise InputError(codes.EMBEDDED_UNUSABLE.finding("", "It is not base64.")) from None
    text = documents.from_bytes(data, "").read()
    original: Item = xml_sources.of_document(text, recogniser_for(choice.mapping), findings)[1][0]
    return original if isinstance(original, dict) else {}


def _fill_gaps(original: Run, derived: Run, field_table: FieldTable) -> None:
    """An old or draft original may lack what is mandatory now, where the JSON has it."""
    for path, fate in derived.fates.items():
        original.fates.setdefault(path, fate if fate in ("withheld", "unknown") else "ignored")
    for key in ("doi", "url", *MANDATORY):
        if key not in original.record and key in derived.record:
            original.record[key] = derived.record[key]
            fields = field_table.fields_filling(key, [], derived.fates)
            original.fates.update({path: derived.fates[path] for path in fields})
