"""From a raw record's XML to its source records."""

from typing import Any

from crosswalk.findings import Finding, InputError
from crosswalk.loading.raw_records import Harvested, RawRecord
from crosswalk.loading.recognition import ChosenLayout, Recogniser, recogniser_for
from crosswalk.mapping import folder, paths
from crosswalk.mapping.csv_tables import Field
from crosswalk.model.metadata import Item
from crosswalk.readers import decoding, oai_pmh, xml
from crosswalk.readers.xml_pruning import in_file


def of_raw_record(
    raw: RawRecord, recogniser: Recogniser, findings: list[Finding]
) -> tuple[ChosenLayout, list[Any]]:
    """Findings name the lines of the file, and not those of the raw record."""
    own: list[Finding] = []
    try:
        return of_document(raw.content, recogniser, own, in_envelope=bool(raw.envelope))
    except InputError as error:
        raise InputError(in_file(finding, raw.shifts) for finding in error.findings) from None
    finally:
        findings += (in_file(finding, raw.shifts) for finding in own)


def of_document(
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
