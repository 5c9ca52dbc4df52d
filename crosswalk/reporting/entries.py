"""What a report says about one record, in a form that is cheap to send, store and count."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from typing import NamedTuple

import orjson

from crosswalk.findings import Fate, Finding, InputError, RecordError, has_error
from crosswalk.model.metadata import Item
from crosswalk.record import Record, Result
from crosswalk.reporting import files
from crosswalk.values.text import encodable

#: Each feature, and what counts as having it.
FEATURES = {
    "ORCID iD": "for any creator or contributor",
    "ROR ID": "for any of them, or their affiliation",
    "Licence": "with an identifier or a web address",
    "Funding": "at least one funder",
    "Abstract": "a description of that type",
}


def features(properties: Item) -> tuple[bool, ...]:
    """Whether a record has each of FEATURES."""
    schemes = set()
    for agent in (*properties.get("creators", ()), *properties.get("contributors", ())):
        for identifier in agent.get("nameIdentifiers", ()):
            schemes.add(identifier["nameIdentifierScheme"])
        for affiliation in agent.get("affiliation", ()):
            schemes.add(affiliation.get("affiliationIdentifierScheme"))
    return (
        "ORCID" in schemes,
        "ROR" in schemes,
        any(map(_is_licence, properties.get("rightsList", ()))),
        "fundingReferences" in properties,
        "Abstract" in [entry["descriptionType"] for entry in properties.get("descriptions", ())],
    )


@cache
def _lacked(has: tuple[bool, ...]) -> list[str]:
    return [name for name, is_there in zip(FEATURES, has, strict=False) if not is_there]


def _is_licence(rights: Item) -> bool:
    # The list also holds statements of access, as bare text or as info:eu-repo terms.
    return "rightsIdentifier" in rights or rights.get("rightsUri", "").startswith("http")


class Verdict(NamedTuple):
    """A record's findings."""

    ok: bool
    codes: tuple[str, ...]
    json: str

    @classmethod
    def of(cls, findings: Iterable[Finding]) -> "Verdict":
        distinct = dict.fromkeys(findings)
        if not distinct:
            return _CLEAN
        return cls(
            not has_error(distinct),
            tuple({finding.code: None for finding in distinct}),
            _json([finding.as_dict() for finding in distinct]),
        )

    def findings(self) -> list[Finding]:
        return [Finding(**finding) for finding in orjson.loads(self.json)]


_CLEAN = Verdict(True, (), "[]")


class ReportEntry(NamedTuple):
    """Whoever converts a record serialises its findings and fates, so the report need not."""

    source: str
    verdict: Verdict
    doi: str | None = None
    key: str | None = None
    stem: str = ""
    """The file name that it asks for, if it has a DOI or a key."""
    mapping: str | None = None
    """None if the record could not be read."""
    fields_json: str = "{}"
    features: tuple[bool, ...] = ()
    """Which of `FEATURES` it has."""
    schemas: tuple[str, ...] = ()

    def adding(self, findings: Iterable[Finding]) -> "ReportEntry":
        return self._replace(verdict=Verdict.of([*self.verdict.findings(), *findings]))

    def line(self, outputs: Sequence[str]) -> bytes:
        """Its line of `report.jsonl`."""
        line = {
            "source": self.source,
            "id": self.doi or self.key,
            "ok": self.verdict.ok,
            "outputs": outputs,
            "findings": orjson.Fragment(self.verdict.json),
            "fields": orjson.Fragment(self.fields_json),
            "lacks": _lacked(self.features) if self.mapping else (),
        }
        return orjson.dumps(line, option=orjson.OPT_APPEND_NEWLINE)


class Attempt(NamedTuple):
    """What came of converting a record: a result or None for each target, and all findings."""

    results: list[Result | None]
    findings: list[Finding]


def attempt(record: Record, conversions: Iterable[Callable[[Record], Result]]) -> Attempt:
    """A conversion that fails does not stop the others."""
    results: list[Result | None] = []
    findings: list[Finding] = []
    for conversion in conversions:
        try:
            result = conversion(record)
        except (InputError, RecordError) as error:
            findings += (*record.findings, *error.findings)
            results.append(None)
        else:
            findings += result.findings
            results.append(result)
    return Attempt(results, findings)


def describe(record: Record, attempt: Attempt) -> ReportEntry:
    results = [result for result in attempt.results if result]
    doi, key = record.doi, record.key
    return ReportEntry(
        record.source,
        Verdict.of(attempt.findings),
        doi,
        key and encodable(key),
        files.stem(doi or key or ""),
        record.mapping,
        _json(_fates(results) if results else record.fields),
        features(record.properties),
        tuple([result.schema for result in results if result.schema]),
    )


def _fates(results: Sequence[Result]) -> dict[str, Fate]:
    """A field is mapped if any target took it."""
    fates = results[0].fields
    for result in results[1:]:
        fates = fates | {field: fate for field, fate in result.fields.items() if fate == "mapped"}
    return fates


def _json(value: object) -> str:
    try:
        return orjson.dumps(value).decode()
    except TypeError:
        import json

        return encodable(json.dumps(value, ensure_ascii=False, separators=(",", ":")))
