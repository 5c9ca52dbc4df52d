"""What crosswalk has to say about a record, and the exceptions that carry it."""

from collections.abc import Iterable
from operator import attrgetter
from typing import Literal, NamedTuple

Severity = Literal["error", "warning", "info"]
Fate = Literal["mapped", "withheld", "ignored", "unknown", "rejected"]


class Finding(NamedTuple):
    """One problem or loss. The message says what happened and what to do."""

    code: str
    severity: Severity
    field: str
    message: str
    line: int | None = None

    def __str__(self) -> str:
        line = f"line {self.line}" if self.line else ""
        place = ", ".join(filter(None, (line, self.field)))
        return f"{place}: {self.message}" if place else self.message

    def as_dict(self) -> dict[str, str | int]:
        """The finding as it stands in a report."""
        return {key: value for key, value in self._asdict().items() if value is not None}


def has_error(findings: Iterable[Finding]) -> bool:
    return "error" in map(_severity, findings)


_severity = attrgetter("severity")


class Code(NamedTuple):
    """A kind of finding. Its name is stable, so programs may rely on it."""

    name: str
    severity: Severity
    meaning: str
    remedy: str
    remedy_for_option: str = ""
    """The remedy where the value was an option's, if the usual one speaks of a source."""
    headline: str = ""
    """What follows "45 records have" where findings of this kind are summed up."""
    counts: str = "record"
    """What the headline counts, if such a finding means that there was no record to speak of."""

    def finding(
        self, field: str, what: str, *, remedy: str | None = None, line: int | None = None
    ) -> Finding:
        """A finding of this kind; `remedy` replaces the general advice with a specific one."""
        message = f"{what} {self.remedy if remedy is None else remedy}".strip()
        return Finding(self.name, self.severity, field, message, line)


def all_codes() -> dict[str, Code]:
    """Every kind of finding, by name."""
    from crosswalk import codes

    return {code.name: code for code in vars(codes).values() if isinstance(code, Code)}


class CrosswalkError(Exception):
    """The base of every failure. `findings` holds the errors, and any warnings beside them."""

    def __init__(self, findings: Finding | Iterable[Finding], source: str = "") -> None:
        self.findings = (findings,) if isinstance(findings, Finding) else tuple(findings)
        self.source = source
        super().__init__(self.findings, source)

    def __str__(self) -> str:
        errors = [finding for finding in self.findings if finding.severity == "error"]
        prefix = f"{self.source}: " if self.source else ""
        return "\n".join(f"{prefix}{finding}" for finding in errors or self.findings)


class UsageError(CrosswalkError):
    """An option or argument cannot be used as given."""


class InputError(CrosswalkError):
    """An input cannot be read or recognised."""


class MappingError(CrosswalkError):
    """A mapping folder has mistakes."""


class RecordError(CrosswalkError):
    """A record was read, but no valid document can be made from it."""


class SchemaError(CrosswalkError):
    """An XSD is missing or is not the file that it should be."""


class ExportError(CrosswalkError):
    """An export cannot go on. What it has written is whole."""


class Mistake(Exception):
    """A cell of a mapping cannot be understood. Whoever reads the cell knows where it is."""


class MintError(CrosswalkError):
    """A DOI could not be registered, or not safely. Trying again never yields a second one."""


class Halt(MintError):
    """A failure that the remaining records would meet too."""


class BadValue(Exception):
    """A value cannot be used as it is. `instead` is what can be kept of it, if anything."""

    def __init__(
        self, code: Code, what: str, *, remedy: str | None = None, instead: object = None
    ) -> None:
        super().__init__(what)
        self.code = code
        self.what = what
        #: What is wrong, without what became of the value.
        self.fault = what
        self.remedy = remedy
        self.instead = instead


def unusable(code: Code, fault: str, *, remedy: str | None = None) -> BadValue:
    """A value that is left out, for a fault such as `'x' is not a DOI`."""
    bad = BadValue(code, f"{fault} and was left out.", remedy=remedy)
    bad.fault = f"{fault.rstrip(',')}."
    return bad


def quoted(value: object, limit: int = 80) -> str:
    """A value as a message shows it: short, on one line, and with nothing a terminal obeys."""
    text = str(value)
    return repr(text if len(text) <= limit else text[: limit - 1] + "…")
