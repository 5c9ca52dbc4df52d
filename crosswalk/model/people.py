"""Whose name an entry holds, and which entries are the same person or organisation."""

import re
from collections.abc import Container, Iterable, Sequence
from typing import NamedTuple

from crosswalk import codes
from crosswalk.codes import DOUBTFUL_NAME
from crosswalk.findings import BadValue, quoted
from crosswalk.model.entry_rules import Problems, distinct, distinct_affiliations, keep
from crosswalk.model.metadata import Item
from crosswalk.values import names
from crosswalk.values.name_words import plain
from crosswalk.values.text import is_unknown

LISTS = ("creators", "contributors")

_PERSON, _ORGANISATION = "Personal", "Organizational"
_OF_ORGANISATIONS = frozenset({"ROR", "GRID", "Crossref Funder ID"})
_NAME_PARTS = ("name", "givenName", "familyName")
#: An entry is compared with so many agents under each key, which keeps a long list linear.
_MOST_COMPARED = 8
_MOST_QUOTED = 4


def split_name(
    item: Item, problems: Problems, *, likely_person: bool, inverted: bool = False
) -> None:
    """Give a person's name its parts, using all that the entry says about whose name it is."""
    if "name" not in item or "familyName" in item or item.get("nameType") == _ORGANISATION:
        return
    schemes = {each["nameIdentifierScheme"] for each in item.get("nameIdentifiers", ())}
    try:
        if "ORCID" in schemes or item.get("nameType") == _PERSON:
            item |= names.person(item["name"])
        elif schemes & _OF_ORGANISATIONS:
            item["nameType"] = _type_of_registered(item["name"])
        else:
            item |= names.agent(item["name"], likely_person=likely_person, inverted=inverted)
    except BadValue as doubt:
        problems.append(("name", doubt))


def _type_of_registered(name: str) -> str:
    """An organisation's identifier decides, unless a person seems to give their employer's."""
    try:
        if names.agent(name)["nameType"] == _ORGANISATION:
            return _ORGANISATION
    except BadValue:
        return _ORGANISATION
    what = f"{quoted(name)} reads as a person but has an organisation's identifier."
    remedy = "State the name type, or give the identifier as the affiliation's."
    raise BadValue(DOUBTFUL_NAME, what, remedy=remedy, instead={"name": name})


class _Facts(NamedTuple):
    """What an entry says about who it is."""

    name: str
    kind: str
    identifiers: frozenset[tuple[str, str]]
    """Each with its scheme first."""
    places: frozenset[str]
    """The names and identifiers of the affiliations."""
    within: frozenset[str]
    """These, and the wider places that they name: `Example University` in `…, Tides Unit`."""

    @classmethod
    def of(cls, entry: Item, vague: Container[tuple[str, str]] = ()) -> "_Facts":
        identifiers = [
            (each.get("nameIdentifierScheme", ""), each.get("nameIdentifier", ""))
            for each in entry.get("nameIdentifiers", ())
        ]
        places = [
            each[key].casefold()
            for each in entry.get("affiliation", ())
            for key in ("name", "affiliationIdentifier")
            if key in each
        ]
        name = _name(entry)
        wider = [part for place in places for part in _parts(place) if (name, part) not in vague]
        within = frozenset(places + wider)
        return cls(name, _kind(entry), frozenset(identifiers), frozenset(places), within)


class Agent:
    """One person or organisation, and the entries that name them."""

    def __init__(self, first: Item, name: str) -> None:
        self.entries: list[Item] = []
        #: The fullest spelling so far, in the form that is compared.
        self.name = name
        self.kind = _kind(first)
        self.roles: dict[str, None] = {}
        #: Whether its entries were joined although their affiliations have nothing in common.
        self.moved = False
        self._identifiers: dict[str, set[str]] = {}
        self._places: set[str] = set()
        self._within: set[str] = set()

    def learn(self, facts: _Facts) -> None:
        if facts.name != self.name:
            self.name = max(self.name, facts.name, key=_fullness)
        self.kind = self.kind or facts.kind
        for scheme, value in facts.identifiers:
            self._identifiers.setdefault(scheme, set()).add(value)
        if facts.places:
            self.moved |= bool(self._places) and not self._is_at(facts)
            self._places |= facts.places
            self._within |= facts.within

    def orcids(self) -> list[str]:
        given = (each for entry in self.entries for each in entry.get("nameIdentifiers", ()))
        return sorted({i["nameIdentifier"] for i in given if i["nameIdentifierScheme"] == "ORCID"})

    def likeness(self, facts: _Facts, role: str) -> int:
        """The test of the same person. 0 is no; 1 has only the name for it, and 2 and 3 more."""
        shared = {s for s, value in facts.identifiers if value in self._identifiers.get(s, ())}
        other_kind = self.kind and facts.kind and self.kind != facts.kind
        if "ORCID" in shared:
            # An iD beside unlike names was pasted twice, or is a lab head's beside the lab.
            fits = self.name == facts.name or (not other_kind and _alike(self.name, facts.name))
            return 3 if fits else 0
        stated = {scheme for scheme, _ in facts.identifiers}
        if other_kind or self.name != facts.name or (stated & self._identifiers.keys()) - shared:
            return 0
        if shared or self._is_at(facts):
            return 2
        if not self.name:
            return 0
        # An author is often the contact too, with the affiliation worded differently. But one
        # name twice in one role, at different places, is two people.
        return 0 if self._places and facts.places and role in self.roles else 1

    def _is_at(self, facts: _Facts) -> bool:
        """`Example University` is the same place as `Example University, Department of Tides`."""
        return bool(facts.places & self._within or facts.within & self._places)


class Roster:
    """The distinct agents among some entries, in order of first mention. Every target uses it."""

    def __init__(self, entries: Iterable[Item] = ()) -> None:
        self.agents: list[Agent] = []
        self._by_entry: dict[int, Agent] = {}
        self._by_facts: dict[_Facts, Agent] = {}
        self._by_key: dict[tuple[str, str], list[Agent]] = {}
        self._marks: set[str] = set()
        #: Most agents are named once, so they are indexed only when a comparison is needed.
        self._unindexed: list[Agent] = []
        #: By name and wider place, the places within it that all such entries have in common.
        self._common: dict[tuple[str, str], set[str]] = {}
        #: Where they have none, as with two campuses, the wider place shows nothing.
        self._vague: set[tuple[str, str]] = set()
        self._unsurveyed = list(entries)
        for entry in tuple(self._unsurveyed):
            self.add(entry)

    def add(self, entry: Item) -> Agent:
        if agent := self._by_entry.get(id(entry)):
            return agent
        marks = _marks(entry)
        if self._marks.isdisjoint(marks) or not (agent := self.find(entry)):
            self.agents.append(agent := Agent(entry, name=marks[0]))
            self._unindexed.append(agent)
        else:
            self._index(agent, entry)
        self._marks.update(marks)
        agent.entries.append(entry)
        agent.roles[_role(entry)] = None
        self._by_entry[id(entry)] = agent
        return agent

    def find(self, entry: Item) -> Agent | None:
        """The agent that an entry stands for, unless that is in doubt."""
        if agent := self._by_entry.get(id(entry)):
            return agent
        for agent in self._unindexed:
            self._index(agent, agent.entries[0])
        self._unindexed.clear()
        facts = self._facts(entry)
        return self._by_facts.get(facts) or self._match(facts, _role(entry))

    def _facts(self, entry: Item) -> _Facts:
        own = _Facts.of(entry)
        for facts in (*map(_Facts.of, self._unsurveyed), own):
            inside: dict[tuple[str, str], set[str]] = {}
            for place in facts.places:
                for part in _parts(place):
                    inside.setdefault((facts.name, part), set()).add(place)
            for key, places in inside.items():
                self._common[key] = self._common.get(key, places) & places
                if not self._common[key]:
                    self._vague.add(key)
        self._unsurveyed.clear()
        return _Facts.of(entry, self._vague) if self._vague else own

    def _index(self, agent: Agent, entry: Item) -> None:
        facts = self._facts(entry)
        agent.learn(facts)
        self._by_facts[facts] = agent
        for key in _keys(facts):
            listed = self._by_key.setdefault(key, [])
            if len(listed) < _MOST_COMPARED and agent not in listed:
                listed.append(agent)

    def _match(self, facts: _Facts, role: str) -> Agent | None:
        """An entry that fits two agents equally well is neither."""
        candidates = {agent for key in _keys(facts) for agent in self._by_key.get(key, ())}
        if not candidates:
            return None
        likeness = {agent: agent.likeness(facts, role) for agent in candidates}
        best = max(likeness.values())
        fitting = [agent for agent in candidates if likeness[agent] == best]
        return fitting[0] if best and len(fitting) == 1 else None


def entries_of(record: Item) -> list[Item]:
    return [*record.get("creators", ()), *record.get("contributors", ())]


def same(one: Item, other: Item) -> bool:
    """Whether a record with just these two entries would name one agent."""
    return len(Roster((one, other)).agents) == 1


def merged(entries: Sequence[Item]) -> Item:
    """One agent's entries as a new one, under the fullest name. Else the first value wins."""
    if len(entries) == 1:
        return dict(entries[0])
    fullest = max(entries, key=lambda entry: _fullness(_spoken(entry["name"])))
    spelling = _spoken(fullest["name"])
    result: Item = {}
    for entry in entries:
        is_spelt_so = _spoken(entry["name"]) == spelling
        for key, value in entry.items():
            if is_spelt_so or key not in _NAME_PARTS:
                result.setdefault(key, value)
    for key, unique in (("nameIdentifiers", distinct), ("affiliation", distinct_affiliations)):
        if key in result:
            result[key] = unique([value for entry in entries for value in entry.get(key, ())])
    return result


def settle(record: Item, merging: Container[str], problems: Problems) -> None:
    """Merge the repeats in the lists named in `merging`. A problem is filed under its list."""
    if not _has_repeats(entries := entries_of(record)):
        return
    notes: dict[tuple[str, str], None] = {}
    while True:  # a merged entry says more than its parts did, and so may fit yet another
        roster = Roster(entries)
        for agent in roster.agents:
            notes.update(dict.fromkeys(_differences(agent)))
        for key in LISTS:
            if key in merging and key in record:
                record[key] = _once_in_each_role(record[key], roster)
        before, entries = entries, entries_of(record)
        if len(entries) == len(before):
            break
    for key, what in notes:
        keep(key, problems, codes.MERGED_ENTRIES, what)
    _report_kept_apart(roster, merging, problems)


def join_rows(record: Item, problems: Problems) -> None:
    """In a sheet with a row for each affiliation, a name that comes again is the same person."""
    for key in record.keys() & LISTS:
        roster = Roster()
        groups: dict[tuple[Agent, str], list[Item]] = {}
        bare = [entry | {"affiliation": ()} for entry in record[key]]
        for entry, without_places in zip(record[key], bare, strict=True):
            groups.setdefault((roster.add(without_places), _role(entry)), []).append(entry)
        record[key] = list(map(merged, groups.values()))
        for entry, group in zip(record[key], groups.values(), strict=True):
            if group[1:]:
                what = f"{quoted(entry['name'])} has several rows, which are taken to be one."
                keep(key, problems, codes.MERGED_ENTRIES, what)


def _has_repeats(entries: list[Item]) -> bool:
    """Whether a name or an identifier occurs twice. For most records this is all the work."""
    if len(entries) < 2:
        return False
    marks = [mark for entry in entries for mark in _marks(entry)]
    return len(set(marks)) < len(marks)


def _marks(entry: Item) -> list[str]:
    """Entries that have none of these in common are not the same agent. The first is its name."""
    marks = [_name(entry)]
    for each in entry.get("nameIdentifiers", ()):
        marks.append(each["nameIdentifier"])
    return marks


def _once_in_each_role(entries: list[Item], roster: Roster) -> list[Item]:
    groups: dict[tuple[Agent, str], list[Item]] = {}
    for entry in entries:
        groups.setdefault((roster.add(entry), _role(entry)), []).append(entry)
    return [merged(group) if group[1:] else group[0] for group in groups.values()]


def _differences(agent: Agent) -> Iterable[tuple[str, str]]:
    """The list and the message for each way in which an agent's entries disagree."""
    if len(agent.entries) == 1:
        return
    kept = merged(agent.entries)
    if agent.moved:
        places = ", ".join(quoted(each["name"]) for each in kept["affiliation"][:_MOST_QUOTED])
        what = f"{quoted(kept['name'])} has entries with different affiliations ({places})"
        yield _list_of(agent.entries[-1]), f"{what}, which are taken to be one."
    for entry in agent.entries:
        for key in (*_NAME_PARTS, "nameType", "lang"):
            if key in entry and entry[key] != kept.get(key):
                instead = f"gives way to {quoted(kept[key])}" if key in kept else "is left out"
                what = f"{quoted(kept['name'])} has several entries. Where they are written as one"
                yield _list_of(entry), f"{what}, the {key} {quoted(entry[key])} {instead}."
                if key == "name" and entry.get("nameType") in (None, kept.get("nameType")):
                    break  # its parts differ in the same way


def _report_kept_apart(roster: Roster, merging: Container[str], problems: Problems) -> None:
    holders: dict[str, Agent] = {}
    namesakes: dict[str, Agent] = {}
    for agent in roster.agents:
        name, key = quoted(agent.entries[0]["name"]), _list_of(agent.entries[0])
        if key in merging and namesakes.setdefault(agent.name, agent) is not agent:
            what = f"{name} is given again with another affiliation, identifier or type."
            keep(key, problems, codes.NAMESAKES, what)
        for value in agent.orcids() if agent.kind != _ORGANISATION else ():
            if (first := holders.setdefault(value, agent)) is not agent:
                what = f"{quoted(first.entries[0]['name'])} and {name} both have the iD {value}."
                keep(key, problems, codes.SHARED_ORCID, what)


def _name(entry: Item) -> str:
    name = entry.get("name") or f"{entry.get('familyName', '')}, {entry.get('givenName', '')}"
    return _spoken(name)


def _kind(entry: Item) -> str:
    return str(entry.get("nameType", _PERSON if "givenName" in entry else ""))


def _role(entry: Item) -> str:
    return str(entry.get("contributorType", "Creator"))


def _list_of(entry: Item) -> str:
    return LISTS["contributorType" in entry]


def _keys(facts: _Facts) -> list[tuple[str, str]]:
    """Where a roster lists an agent: under each ORCID iD, and the name with each other fact."""
    details = ("", *facts.places, *(value for _, value in facts.identifiers))
    orcids = [each for each in facts.identifiers if each[0] == "ORCID"]
    return [*orcids, *((facts.name, detail) for detail in details)]


def _parts(place: str) -> list[str]:
    return [part.strip() for part in place.split(",")] if "," in place else []


def _spoken(name: str) -> str:
    """The same text for `Testperson, Ada B.` and `Ada B Testperson`."""
    if name[0] in "(:" and is_unknown(name):
        return ""
    family, _, given = name.partition(",")
    if len(given := given.strip()) <= 3 and given.isupper() and not family.isupper():
        given = " ".join(given)  # initials without stops
    return " ".join(f"{given} {family}".replace(".", " ").replace(",", " ").casefold().split())


def _fullness(name: str) -> tuple[int, int]:
    words = re.findall(r"\w+", name)
    return sum(len(word) > 1 for word in words), len(words)


def _alike(one: str, other: str) -> bool:
    """Whether one name could be the other with words left out, or cut to their initials."""
    short, long = sorted((re.findall(r"\w+", plain(n)) for n in (one, other)), key=len)
    if not short or sorted(short) == sorted(long) or "".join(short) == "".join(long):
        return True
    if len(short) == 1 or short[-1] not in long[1:] or not _fits(short[0], long[0]):
        return False
    rest = iter(long[1:])
    return all(any(_fits(word, later) for later in rest) for word in short[1:])


def _fits(one: str, other: str) -> bool:
    return one in (other, other[0]) or other == one[0]
