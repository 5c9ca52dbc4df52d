"""Creators and contributors: each of them once, and the people told from the rest."""

from functools import lru_cache

from crosswalk.model.agents import distinct
from crosswalk.model.metadata import Item
from crosswalk.values import names
from crosswalk.values.errors import BadValue


class Roster:
    """The distinct agents in order of first mention. `contributorType` lists each one's roles."""

    def __init__(self, properties: Item) -> None:
        self.agents: list[Item] = []
        self._by_entry: dict[int, Item] = {}
        self._by_orcid: dict[str, Item] = {}
        self._by_name: dict[str, list[Item]] = {}
        self._by_affiliation: dict[tuple[str, str], Item] = {}
        for entry in (*properties["creators"], *properties.get("contributors", ())):
            self._add(entry)

    def find(self, entry: Item) -> Item | None:
        """The agent that an entry stands for, unless that is in doubt."""
        if agent := self._by_entry.get(id(entry)):
            return agent
        name = entry.get("name") or f"{entry.get('familyName', '')}, {entry.get('givenName', '')}"
        return self._known(entry, _spoken(name), _orcid(entry), None)

    def _add(self, entry: Item) -> None:
        name, orcid = _spoken(entry["name"]), _orcid(entry)
        role = entry.get("contributorType", "Creator")
        if agent := self._known(entry, name, orcid, role):
            _absorb(agent, entry, role)
        else:
            agent = entry | {"contributorType": [role]}
            self.agents.append(agent)
            self._by_name.setdefault(name, []).append(agent)
        self._by_entry[id(entry)] = agent
        if orcid:
            self._by_orcid.setdefault(orcid, agent)
        for affiliation in entry.get("affiliation", ()):
            self._by_affiliation.setdefault((name, affiliation["name"]), agent)

    def _known(self, entry: Item, name: str, orcid: str, role: str | None) -> Item | None:
        # One ORCID beside unlike names was pasted twice, or is a lab head's beside the lab.
        agent = self._by_orcid.get(orcid)
        if agent and _same_type(agent, entry) and _alike(_spoken(agent["name"]), name):
            return agent
        if not (namesakes := self._by_name.get(name)):
            return None
        for affiliation in entry.get("affiliation", ()):
            agent = self._by_affiliation.get((name, affiliation.get("name", "")))
            if agent and _compatible(agent, entry):
                return agent
        # One name twice in one role, at different places, is two people.
        agent = namesakes[0]
        apart = role in agent["contributorType"] and "affiliation" in agent.keys() & entry.keys()
        return agent if len(namesakes) == 1 and not apart and _compatible(agent, entry) else None


def _orcid(entry: Item) -> str:
    for identifier in entry.get("nameIdentifiers", ()):
        if identifier.get("nameIdentifierScheme") == "ORCID":
            return str(identifier["nameIdentifier"])
    return ""


def _spoken(name: str) -> str:
    """The same text for `Testperson, Ada` and `Ada Testperson`."""
    family, _, given = name.casefold().partition(",")
    return f"{given} {family}".strip()


def _alike(one: str, other: str) -> bool:
    """Whether two names share a word, and one of them has all the other's initials."""
    words = set(one.split()), set(other.split())
    fewer, more = sorted(({word[0] for word in name} for name in words), key=len)
    return fewer <= more and not words[0].isdisjoint(words[1])


def _same_type(agent: Item, entry: Item) -> bool:
    types = {e.get("nameType", "givenName" in e and "Personal") for e in (agent, entry)}
    return types != {"Personal", "Organizational"}


def _compatible(agent: Item, entry: Item) -> bool:
    """Whether neither the type nor an identifier shows them to be two."""
    ours, theirs = _identifiers(agent), _identifiers(entry)
    clash = any(ours[scheme].isdisjoint(theirs[scheme]) for scheme in ours.keys() & theirs.keys())
    return _same_type(agent, entry) and not clash


def _identifiers(entry: Item) -> dict[str, set[str]]:
    by_scheme: dict[str, set[str]] = {}
    for item in entry.get("nameIdentifiers", ()):
        by_scheme.setdefault(item.get("nameIdentifierScheme"), set()).add(item["nameIdentifier"])
    return by_scheme


def _absorb(agent: Item, entry: Item, role: str) -> None:
    """The agent shares its lists with the record, so they are replaced and never extended."""
    for key, value in entry.items():
        if key not in agent:
            agent[key] = value
        elif key in ("nameIdentifiers", "affiliation") and value != agent[key]:
            agent[key] = distinct([*agent[key], *value])
    if role not in agent["contributorType"]:
        agent["contributorType"].append(role)


def as_person(agent: Item) -> Item | None:
    """The agent with a family name, if there is evidence that it is a person."""
    kind = agent.get("nameType")
    if kind == "Organizational":
        return None
    if "familyName" in agent and "givenName" in agent:
        return agent
    if not (kind or _orcid(agent) or "familyName" in agent or "givenName" in agent):
        # Before kernel 4, `Family, Given` was the only way to say that a name is a person's.
        parts = _divided(agent["name"], likely_person=False) if "," in agent["name"] else {}
        return parts | agent if "familyName" in parts else None
    parts = _divided(agent["name"], likely_person=True)
    # Forms often leave the type at Personal, or put an organisation in the family name's box.
    if parts.get("nameType") == "Organizational":
        return None
    if "familyName" in parts and agent.get("familyName") in (None, parts["familyName"]):
        return parts | agent
    if agent.get("givenName") == agent["name"]:
        return agent
    # A lab is often given with its head's ORCID, so that alone does not settle a doubtful name.
    if not kind and "familyName" not in agent and " " in agent["name"]:
        return None
    return {"familyName": agent["name"]} | agent


@lru_cache(maxsize=4096)
def _divided(name: str, *, likely_person: bool) -> dict[str, str]:
    try:
        return names.agent(name, likely_person=likely_person)
    except BadValue:
        return {}
