"""From a raw record's bytes to its source records, and through their table."""

from typing import Any

from crosswalk import codes
from crosswalk.findings import Finding, InputError
from crosswalk.loading.raw_records import RawRecord
from crosswalk.loading.recognition import ChosenLayout, Recogniser, recogniser_for
from crosswalk.mapping import folder, paths, reshaping
from crosswalk.mapping.csv_tables import Field
from crosswalk.mapping.field_table import FieldTable
from crosswalk.mapping.run import Run
from crosswalk.model.metadata import Item, OtherTarget
from crosswalk.model.shapes import MANDATORY
from crosswalk.readers import decoding, documents, json, oai_pmh, xml
from crosswalk.readers.xml_pruning import in_file


class Harvested(dict[str, Any]):
    """A source record that came with an OAI-PMH header."""

    key = ""
    own_key: str | None = None
    """What its mapping gave as the key, once the header's has replaced that."""


def sources(
    raw: RawRecord, recogniser: Recogniser, findings: list[Finding]
) -> tuple[ChosenLayout, list[Any]]:
    """The layout of a raw record, and the source records in it."""
    if raw.layout:
        return recogniser.choice(*raw.layout), [raw.content]
    if raw.syntax == "xml":
        return _from_cut_xml(raw, recogniser, findings)
    data = json.parse(raw.content, findings)
    choice, entries = recogniser.records(data, "json", in_folder=raw.in_folder)
    if choice.layout.use and entries:
        choice, _ = recogniser_for(folder.find(choice.layout.use)).records(entries[0], "json")
    if pairs := choice.layout.pairs:
        entries = [lifted(choice, pairs.as_fields(e)) if type(e) is dict else e for e in entries]
    return choice, entries


def _from_cut_xml(
    raw: RawRecord, recogniser: Recogniser, findings: list[Finding]
) -> tuple[ChosenLayout, list[Any]]:
    """Findings name the lines of the file, and not those of the raw record."""
    own: list[Finding] = []
    try:
        return _from_xml(raw.content, recogniser, own, in_envelope=bool(raw.envelope))
    except InputError as error:
        raise InputError(in_file(finding, raw.shifts) for finding in error.findings) from None
    finally:
        findings += (in_file(finding, raw.shifts) for finding in own)


def _from_xml(
    data: bytes, recogniser: Recogniser, findings: list[Finding], *, in_envelope: bool = False
) -> tuple[ChosenLayout, list[Any]]:
    root = xml.parse(decoding.decode(data, findings).lstrip().encode(), encoding="utf-8")
    root, key, language = oai_pmh.payload(root) if in_envelope else (root, "", "")
    tree = xml.as_data(root, recogniser.wrappers(str(root.tag).rpartition("}")[2]))
    choice, entries = recogniser.records(tree, "xml")
    if choice.layout.use and entries:
        choice, entries = _handed_over(choice, tree)
    fields = choice.mapping.field_table.root
    entries = [_text_apart(entry, fields) for entry in entries]
    if language and fields.has_row_for("lang"):
        entries = [{"lang": language} | e if isinstance(e, dict) else e for e in entries]
    if key and len(entries) == 1 and isinstance(entries[0], dict):
        entries = [Harvested(entries[0])]
        entries[0].key = key
    return choice, entries


def _handed_over(choice: ChosenLayout, tree: Item) -> tuple[ChosenLayout, list[Any]]:
    """The records of a layout that uses another mapping, each of which is a root to that one."""
    path = next(path for path in choice.layout.records if paths.values_at(tree, path))
    if len(path) > 1:
        tree = {path[-1]: paths.values_at(tree, path)}
    used, entries = recogniser_for(folder.find(choice.layout.use)).records(tree, "xml")
    return used._replace(supplied=(choice.mapping.compiled.constants[choice.position],)), entries


def _text_apart(value: Any, field: Field) -> Any:
    """The value with each child element that has a row taken out of its parent's text."""
    if isinstance(value, list):
        return [_text_apart(entry, field) for entry in value]
    if not isinstance(value, dict):
        value = (
            {xml.TEXT: value} if isinstance(value, xml.RunningText) and field.children else value
        )
    if not isinstance(value, dict) or not field.children:
        return value
    if isinstance(text := value.get(xml.TEXT), xml.RunningText):
        # A pattern for an element's attributes is not meant for its emphasis.
        value = {key: held for key, held in value.items() if key != xml.TEXT} | text.apart(
            lambda name: field.has_row_for(name) or (not xml.is_markup(name) and field.child(name))
        )
    inner = field.match(tuple(value)).fields
    return {
        k: _text_apart(v, inner[k]) if k in inner and type(v) is not str else v
        for k, v in value.items()
    }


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

    try:
        data = encoded.encode() if encoded.lstrip().startswith("<") else b64decode(encoded)
    except ValueError:
        raise InputError(codes.EMBEDDED_UNUSABLE.finding("", "It is not base64.")) from None
    text = documents.from_bytes(data, "").read()
    original: Item = _from_xml(text, recogniser_for(choice.mapping), findings)[1][0]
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
