"""Values that an archive's rules want to be unique across records."""

from collections.abc import Iterable, Iterator
from contextlib import suppress

from crosswalk.findings import InputError
from crosswalk.loading import parsing
from crosswalk.loading.raw_records import RawRecord
from crosswalk.loading.recognition import Recogniser
from crosswalk.mapping.folder import Mapping


def with_repeats(
    raw_records: Iterable[RawRecord], mapping: Mapping, recogniser: Recogniser
) -> Iterable[RawRecord]:
    """Records may be converted apart, so what they must not share is found while they pass by."""
    if not any("unique" in row.check for row in mapping.compiled.stated):
        return raw_records
    has_any = any(rules.across_records for rules in mapping.requirements.in_layout)
    return _marked(raw_records, recogniser) if has_any else raw_records


def _marked(raw_records: Iterable[RawRecord], recogniser: Recogniser) -> Iterator[RawRecord]:
    from crosswalk.mapping import breaches

    seen: breaches.Seen = {}
    for raw in raw_records:
        with suppress(InputError):  # whoever converts the raw record reports that
            if raw.content:
                choice, sources = parsing.sources(raw, recogniser, [])
                objects = (source if isinstance(source, dict) else {} for source in sources)
                found = (breaches.repeats(each, choice.rules, seen) for each in objects)
                raw = raw._replace(repeats=tuple(map(tuple, found)))
        yield raw
