"""The unit of work between reading an input and converting its records."""

from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from crosswalk.codes import INCOMPLETE_HARVEST
from crosswalk.findings import Finding, InputError
from crosswalk.readers.locations import Location

if TYPE_CHECKING:
    from crosswalk.mapping.breaches import Breach
    from crosswalk.readers.xml_pruning import Shifts


class RawRecord(NamedTuple):
    """A piece of an input that holds one record, or a page of them. It can be sent to a worker."""

    location: Location
    """Where it is, such as `studies.csv:14`. This is for the terminal: a path can be private."""
    content: Any = None
    """Unparsed bytes, parsed data, or None if it could not be read."""
    syntax: Literal["json", "xml"] = "json"
    layout: tuple[str, int] | None = None
    """The mapping's name and the layout's position, if they were needed to find the record."""
    findings: tuple[Finding, ...] = ()
    masked: str | None = None
    """What saved reports call it, if its path is known to hold participants' codes."""
    near_private: bool = False
    """Whether it was found among participants' folders."""
    beside_private: bool = False
    """Whether a source that has participants was read with it. If unreadable, it may be theirs."""
    among_others: bool = False
    """Whether it is one of several, so that an option meant for it would change others too."""
    group: tuple[str, ...] = ()
    """The values that name its record, if other inputs may hold more of that record."""
    repeats: tuple[tuple["Breach", ...], ...] = ()
    """For each of its records, the values that are to be unique and that an earlier one has."""
    envelope: Literal["", "record", "deleted", "end"] = ""
    """What it is in a harvest. A deleted record has no content, and an end has only findings."""
    shifts: "Shifts" = ()
    """Where its lines are in the file, if it was cut out of XML."""
    in_folder: bool = False
    """Whether its file was not named, but found in a folder or a zip."""

    @property
    def is_blank(self) -> bool:
        return self.envelope in ("deleted", "end")

    @property
    def notices(self) -> list[Finding]:
        """The findings that are to be told even if none of its records is converted."""
        return [finding for finding in self.findings if finding.code == INCOMPLETE_HARVEST.name]

    def entry(self, number: int) -> "RawRecord":
        """The raw record as the place of one of several records in it."""
        location, repeats = self.location.entry(number), self.repeats[number - 1 : number]
        return self._replace(location=location, among_others=True, repeats=repeats)

    @classmethod
    def unreadable(cls, location: Location, error: InputError) -> "RawRecord":
        return cls(location, findings=error.findings)


class Harvested(dict[str, Any]):
    """A source record that came with an OAI-PMH header."""

    key = ""
    own_key: str | None = None
    """What its mapping gave as the key, once the header's has replaced that."""
