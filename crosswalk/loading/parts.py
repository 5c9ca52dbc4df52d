"""The unit of work between reading an input and converting its records."""

from typing import Any, Literal, NamedTuple

from crosswalk.findings import Finding, InputError


class Part(NamedTuple):
    """A piece of an input that holds one record, or a page of them. It can be sent to a worker."""

    location: str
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

    @classmethod
    def unreadable(cls, location: str, error: InputError) -> "Part":
        return cls(location, findings=error.findings)
