"""A group of findings as a caller of `export` gets it."""

from dataclasses import dataclass

from crosswalk.findings import Finding
from crosswalk.reporting.groups import Groups


@dataclass(frozen=True, kw_only=True)
class FindingGroup:
    """Findings of one kind."""

    records: int
    example: Finding
    location: str
    """Where the example is, in full. A path can be private, so this is not for publishing."""
    headline: str = ""
    """Of one of the `next_steps`, such as "45 records have no resource type"."""
    fields: tuple[tuple[str, int], ...] = ()
    """Of one of the `next_steps`: the fields that it concerns, each with its number of records."""


def summaries(groups: Groups) -> list[FindingGroup]:
    return [
        FindingGroup(
            records=group.records,
            example=group.examples[0].finding,
            location=group.examples[0].location,
            headline=group.headline,
            fields=group.named_fields,
        )
        for group in groups.in_order()
    ]
