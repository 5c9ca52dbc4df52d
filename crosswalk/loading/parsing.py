"""From a part's bytes to its source records, and through their table."""

from typing import Any

from crosswalk.findings import Finding, InputError
from crosswalk.loading import codes
from crosswalk.loading.parts import Part
from crosswalk.loading.recognition import Choice, Recogniser
from crosswalk.mapping import folder
from crosswalk.mapping.rulebook import Rulebook
from crosswalk.mapping.run import Run
from crosswalk.model.mandatory import MANDATORY
from crosswalk.model.metadata import Item
from crosswalk.readers import decoding, documents, json, xml


def sources(
    part: Part, recogniser: Recogniser, findings: list[Finding]
) -> tuple[Choice, list[Any]]:
    """The layout of a part, and the source records in it."""
    if part.layout:
        return recogniser.choice(*part.layout), [part.content]
    if part.syntax == "xml":
        return _from_xml(part.content, recogniser, findings)
    choice, entries = recogniser.records(json.parse(part.content, findings), "json")
    if choice.layout.use:
        choice, _ = Recogniser(folder.find(choice.layout.use)).records(entries[0], "json")
    return choice, entries


def _from_xml(
    data: bytes, recogniser: Recogniser, findings: list[Finding]
) -> tuple[Choice, list[Any]]:
    root = xml.parse(decoding.decode(data, findings).lstrip().encode(), encoding="utf-8")
    wrappers = {name for choice in recogniser.choices("xml") for name in choice.layout.wrappers}
    return recogniser.records(xml.as_data(root, wrappers), "xml")


def run(choice: Choice, source: Item) -> Run:
    """Run the table on a source record, or on the original that it carries."""
    layout, engine = choice.layout, choice.mapping.compiled.engine
    if isinstance(inner := source.get(layout.lift), dict) and layout.lift:
        source = source | inner
        del source[layout.lift]
    if not (layout.embedded and source.get(layout.embedded)):
        return engine.run(source)
    findings: list[Finding] = []
    try:
        original = _embedded(str(source[layout.embedded]), choice, findings)
    except InputError as error:
        result = engine.run(source)
        what = f"The XML was not used. {error.findings[0].message}"
        result.findings.append(codes.EMBEDDED_UNUSABLE.finding(layout.embedded, what, remedy=""))
        return result
    result = engine.run(original)
    what = "The record's own XML was read, and the JSON derived from it was not."
    result.findings += [*findings, codes.EMBEDDED_USED.finding(layout.embedded, what)]
    _fill_gaps(result, engine.run(source), engine.book)
    result.fates[layout.embedded] = "mapped"
    return result


def _embedded(encoded: str, choice: Choice, findings: list[Finding]) -> Item:
    from base64 import b64decode

    try:
        data = encoded.encode() if encoded.lstrip().startswith("<") else b64decode(encoded)
    except ValueError:
        raise InputError(codes.EMBEDDED_UNUSABLE.finding("", "It is not base64.")) from None
    text = documents.from_bytes(data, "").read()
    original: Item = _from_xml(text, Recogniser(choice.mapping), findings)[1][0]
    return original if isinstance(original, dict) else {}


def _fill_gaps(original: Run, derived: Run, book: Rulebook) -> None:
    """An old or draft original may lack what is mandatory now, where the JSON has it."""
    for path, fate in derived.fates.items():
        original.fates.setdefault(path, fate if fate in ("withheld", "unknown") else "ignored")
    for key in ("doi", *MANDATORY):
        if key not in original.record and key in derived.record:
            original.record[key] = derived.record[key]
            fields = book.fields_filling(key, [], derived.fates)
            original.fates.update({path: derived.fates[path] for path in fields})
