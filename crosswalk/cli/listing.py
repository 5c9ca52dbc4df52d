"""Findings on the terminal: one by one while they are few, and summed up when they are many."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Self

from crosswalk.cli import terminal
from crosswalk.findings import Finding
from crosswalk.reporting.groups import Groups

if TYPE_CHECKING:
    from crosswalk.reporting.summaries import FindingGroup

#: Up to this many lines fit a screen.
FEW = 20
_FIELDS = 6


class Listing:
    """Prints when it is left, as only then is it known whether the findings are few.

    Those of a single record always count as few. With `verbose`, each is printed as it comes.
    """

    def __init__(self, *, verbose: bool, echo: Callable[[str], object] = terminal.say) -> None:
        self.verbose = verbose
        self._echo = echo
        self._groups = Groups()
        self._held: list[str] = []
        self._records = 0
        self.are_many = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if not self.are_many:
            for line in self._held:
                self._echo(line)
            return
        from crosswalk.reporting.summaries import summaries

        for line in grouped(summaries(self._groups)):
            self._echo(line)
        terminal.say("To list every finding, add -v.")

    def add(
        self,
        location: str,
        findings: Sequence[Finding],
        lines: Iterable[str] | None = None,
        places: Mapping[Finding, str] | None = None,
    ) -> None:
        """Take one record's findings.

        `lines` is how to list them, if not in the usual way, and `places` is where each stands.
        """
        if lines is None:
            shown = (f for f in findings if self.verbose or f.severity != "info")
            lines = (terminal.line(location, finding) for finding in shown)
        if self.verbose:
            for line in lines:
                self._echo(line)
            return
        self._groups.add(findings, location, places=places)
        if not self.are_many and (lines := list(lines)):
            self._records += 1
            self._held += lines
            self.are_many = self._records > 1 and len(self._held) > FEW


def grouped(groups: Iterable["FindingGroup"]) -> Iterator[str]:
    for group in groups:
        yield f"{group.headline}{'. The first' if group.records > 1 else ''}:"
        yield terminal.line(f"  {group.location}", group.example)
        if len(group.fields) > 1:
            named = ", ".join(f"{field} ({count:,})" for field, count in group.fields[:_FIELDS])
            more = " and others" if len(group.fields) > _FIELDS else ""
            yield f"  Fields: {terminal.printable(named)}{more}"
