"""The records of a folder tree, in which each folder's file inherits from those above it."""

import os
import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from crosswalk import codes
from crosswalk.findings import Finding, InputError, has_error
from crosswalk.loading import grouping
from crosswalk.loading.grouping import Group
from crosswalk.loading.raw_records import RawRecord
from crosswalk.loading.recognition import ChosenLayout, Recogniser, shows
from crosswalk.mapping.run import Located
from crosswalk.model.metadata import Item
from crosswalk.readers import json
from crosswalk.readers.documents import Document
from crosswalk.readers.locations import Location

Folder = tuple[str, ...]


class _TreeFile(NamedTuple):
    name: str
    data: Item
    findings: list[Finding]


class Tree:
    """The files of one input that have a tree layout's name."""

    def __init__(self, choice: ChosenLayout, members: dict[Folder, _TreeFile], top: int) -> None:
        self._choice = choice
        self._field_table = choice.mapping.field_table
        self._members = members
        self._folders = {
            folder[:depth] for folder in members for depth in range(top + 1, len(folder) + 1)
        }
        self._folders |= set(members)

    @classmethod
    def among(
        cls, documents: Iterable[Document], root: str, recogniser: Recogniser
    ) -> "Tree | None":
        choices = {choice.layout.file.lower(): choice for choice in recogniser.choices("tree")}
        found: dict[str, dict[Folder, _TreeFile]] = {}
        for document in documents if choices else ():
            if (name := os.path.basename(document.name).lower()) in choices:
                found.setdefault(name, {})[_folder(document.name)] = _read(document)
        for name, members in found.items():
            choice = choices[name]
            if recogniser.named or any(
                shows(m.data, choice.layout.recognise) for m in members.values()
            ):
                return cls(choice, members, len(_folder(root.rstrip("/\\") + "/")))
        return None

    def has(self, document: Document) -> bool:
        member = self._members.get(_folder(document.name))
        return member is not None and member.name == document.name

    def covers(self, document: Document) -> bool:
        """Whether a file is the tree's own, or is among the research data in its folders."""
        folder = _folder(document.name)
        above = (folder[:depth] for depth in range(len(folder)))
        return folder in self._folders or any(parent in self._members for parent in above)

    def raw_records(self) -> Iterator[RawRecord]:
        parents = {folder[:depth] for folder in self._members for depth in range(len(folder))}
        ways = [
            [leaf[:depth] for depth in range(len(leaf) + 1) if leaf[:depth] in self._members]
            for leaf in sorted(self._members.keys() - parents)
        ]
        keyed = [(self._record_of(way), way) for way in ways]
        homes = grouping.completed({group for (folder, group), _ in keyed if folder is None})
        records: dict[tuple[Folder | None, Group], list[list[Folder]]] = {}
        for (folder, group), way in keyed:
            records.setdefault((folder, homes.get(group, group)), []).append(way)
        for number, ((folder, group), own) in enumerate(records.items(), 1):
            yield self._raw_record(own)._replace(
                masked=f"***/{self._choice.layout.file}#{number}",
                group=group if folder is None else (),
            )

    def _raw_record(self, ways: list[list[Folder]]) -> RawRecord:
        """One record, from the files on the way to each of its lowest folders."""
        field_table, names = self._field_table, self._choice.layout.group_by
        members = [self._members[folder] for folder in dict.fromkeys(chain(*ways))]
        leaves = [
            grouping.inherited([self._members[f].data for f in way], field_table) for way in ways
        ]
        # What names the record is taken from the top, so that a slip further down cannot rename it.
        naming = [field_table.root.child(name) for name in names]
        top = grouping.inherited([member.data for member in reversed(members)], field_table)
        heading = {
            key: value for key, value in top.items() if field_table.root.child(key) in naming
        }
        findings = [finding for member in members for finding in member.findings]
        # An unreadable file fails the record, whose dates would otherwise be wrong unnoticed.
        broken = [m.name for m in members if has_error(m.findings)]
        own = [m.name for m in members if self._group(m)[-1]] or [members[0].name]
        location = own[0] if len(members) == 1 else os.path.commonpath(map(os.path.dirname, own))
        content = grouping.merged([heading, *leaves], field_table)
        stages = {way[n]: way[: n + 1] for way in ways for n in range(len(way))}
        lowest = {way[-1] for way in ways}
        content.members = [self._located(way, f in lowest) for f, way in stages.items()]
        return RawRecord(
            Location(broken[0] if broken else location or own[0]),
            content,
            layout=self._choice.reference,
            findings=tuple(dict.fromkeys(findings)),
        )

    def _located(self, way: list[Folder], is_lowest: bool) -> Located:
        """A file with what it inherits, and the file that each value stands in."""
        members = [self._members[folder] for folder in way]
        file = Located(grouping.inherited([member.data for member in members], self._field_table))
        file.location, file.is_partial = Location(members[-1].name), not is_lowest
        file.origins = {
            key: Location(member.name)
            for member in members
            for key, value in member.data.items()
            if file.get(key) is value
        }
        return file

    def _group(self, member: _TreeFile) -> Group:
        return grouping.group_of(member.data, self._choice.layout.group_by, self._field_table)

    def _record_of(self, way: list[Folder]) -> tuple[Folder | None, Group]:
        """The record that the last folder belongs to: by its own folder, or else by its values."""
        group = ("",) * len(self._choice.layout.group_by)
        for folder in way:
            member = self._members[folder]
            own = self._group(member)
            group = tuple(new or old for new, old in zip(own, group, strict=True))
            if own[-1]:
                # The record's own folder tells it apart even from another with the same title.
                below = grouping.group_of(
                    member.data, self._choice.layout.member_fields, self._field_table
                )
                return (None if any(below) or folder == way[-1] else folder), group
        return way[0], group


def is_tree_file(document: Document, recogniser: Recogniser) -> bool:
    data = _read(document).data
    signs = (choice.layout.recognise for choice in recogniser.choices("tree"))
    return bool(recogniser.named) or any(shows(data, each) for each in signs)


def _folder(name: str) -> Folder:
    return tuple(re.split(r"[/\\]+", name)[:-1])


def _read(document: Document) -> _TreeFile:
    findings: list[Finding] = []
    try:
        data = json.parse(document.read(), findings)
        if isinstance(data, dict):
            return _TreeFile(document.name, data, findings)
        findings.append(codes.MALFORMED.finding("", "The file does not hold a JSON object."))
    except InputError as error:
        findings += error.findings
    return _TreeFile(document.name, {}, findings)
