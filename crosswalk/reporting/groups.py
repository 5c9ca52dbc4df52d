"""Many records' errors and warnings, summed up as the things that there are to do."""

from collections import Counter
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple

from crosswalk import lazy
from crosswalk.codes import MAPPING_WARNING
from crosswalk.findings import Finding, all_codes
from crosswalk.mapping import gaps, paths
from crosswalk.reporting.table_terms import TableTerms

EXAMPLES = 20
FIELDS = 100
#: Past so many groups, a table's further warnings share one.
WORDINGS = 100

_VALUE = lazy.regex(r"""(?<!\w)(['"]).*\1(?!\w)""")
_END_OF_OPENING = lazy.regex(r"[.:](?: |$)")


class Example(NamedTuple):
    source: str
    location: str
    """For the terminal alone: a path can be private."""
    finding: Finding


class _Kind(NamedTuple):
    code: str
    lacks: str
    wording: str = ""


class Group:
    """The findings that share a code and, if they are about a missing value, that value.

    A table's own warnings are grouped by their `wording`.
    """

    def __init__(self, first: Finding, wording: str = "") -> None:
        self._wording = wording
        self.code, self.severity, self.lacks = first.code, first.severity, gaps.lacked(first)
        self.kind = all_codes()[self.code]
        self.records = 0
        #: A finding from each of the first records.
        self.examples: list[Example] = []
        #: How many records have it in each of the first fields, and a finding about each.
        self.fields: Counter[str] = Counter()
        self.by_field: dict[str, Finding] = {}

    def add(self, by_field: dict[str, Finding], example: Example) -> None:
        self.records += 1
        if self.records <= EXAMPLES:
            self.examples.append(example)
        for field, finding in by_field.items():
            if field in self.fields or len(self.fields) < FIELDS:
                self.fields[field] += 1
                self.by_field.setdefault(field, finding)

    @property
    def headline(self) -> str:
        what = self.lacks or self.kind.headline or f"the {self.severity} {self.code}"
        what = f'the warning "{self._wording}"' if self._wording else what
        return (
            f"{self.records:,} {self.kind.counts}{' has' if self.records == 1 else 's have'} {what}"
        )

    @property
    def named_fields(self) -> tuple[tuple[str, int], ...]:
        """The commonest first. A finding about a whole file names none."""
        return tuple(each for each in self.fields.most_common() if each[0])


class Groups:
    """Takes a space that does not grow with the number of records."""

    def __init__(self, terms: TableTerms | None = None) -> None:
        self._terms = terms
        self._groups: dict[_Kind, Group] = {}

    def add(
        self,
        findings: Iterable[Finding],
        location: str,
        source: str = "",
        mapping: str | None = None,
        places: Mapping[Finding, str] | None = None,
    ) -> None:
        """Count one record's findings. `places` has those that stand elsewhere than it does."""
        own: dict[_Kind, dict[str, Finding]] = {}
        for finding in findings:
            if finding.severity != "info":
                field = _in_any_entry(finding.field)
                if self._terms:
                    field = self._terms.spelt(mapping, field)
                own.setdefault(self._kind_of(finding), {}).setdefault(field, finding)
        for kind, by_field in own.items():
            first = next(iter(by_field.values()))
            if kind not in self._groups:
                self._groups[kind] = Group(first, kind.wording)
            place = places.get(first, location) if places else location
            self._groups[kind].add(by_field, Example(source, place, first))

    def _kind_of(self, finding: Finding) -> _Kind:
        kind = _Kind(finding.code, gaps.lacked(finding))
        if finding.code != MAPPING_WARNING.name:
            return kind
        opening = _END_OF_OPENING.split(_VALUE.sub("…", finding.message))[0]
        worded = kind._replace(wording=opening)
        return worded if worded in self._groups or len(self._groups) < WORDINGS else kind

    def in_order(self) -> list[Group]:
        """Errors before warnings, and of each the one with most records first."""
        return sorted(
            self._groups.values(), key=lambda g: (g.severity != "error", -g.records, g.code)
        )


@lru_cache(maxsize=1024)
def _in_any_entry(field: str) -> str:
    """`authors[].orcid` for `authors[2].orcid`."""
    return paths.without_positions(paths.ROW.sub("", field))
