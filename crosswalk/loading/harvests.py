"""Whether the OAI-PMH pages of one call come to an end."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from crosswalk import codes
from crosswalk.loading.raw_records import RawRecord
from crosswalk.readers.locations import Location

if TYPE_CHECKING:
    from crosswalk.readers.oai_pmh import Page


def with_warning(found: "Iterable[RawRecord | Page]") -> Iterator[RawRecord]:
    """The raw records, with a warning on the last of a harvest that goes on beyond its pages."""
    held: RawRecord | None = None
    file, last_file, goes_on = "", "", False
    offered: set[int | None] = set()
    followed: set[int | None] = {None}
    for each in found:
        if not isinstance(each, RawRecord):
            last_file, goes_on = file, each.goes_on_with is not None
            offered.add(each.goes_on_with)
            followed.add(each.asked_with)
            continue
        file = each.location.file
        if held and each.envelope != "deleted":
            yield held
            held = None
        if each.envelope == "record":
            held = each
        else:
            yield each
    # Pages may be out of order, as page10 is before page9. Their requests then show that.
    if goes_on and offered - followed:
        what = "The last page has a resumption token, so the harvest is incomplete."
        held = held or RawRecord(Location(last_file), envelope="end")
        held = held._replace(findings=(*held.findings, codes.INCOMPLETE_HARVEST.finding("", what)))
    if held:
        yield held
