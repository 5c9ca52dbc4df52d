"""The records of a folder tree, in which each folder's file inherits from those above it."""

import os
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from crosswalk.findings import Finding, InputError
from crosswalk.loading.merging import Merged, group_of
from crosswalk.loading.parts import Part
from crosswalk.loading.recognition import Choice, Recogniser, shows
from crosswalk.model.metadata import Item
from crosswalk.readers import codes, json
from crosswalk.readers.documents import Document

Folder = tuple[str, ...]


class _Member(NamedTuple):
    name: str
    data: Item
    findings: list[Finding]


class Tree:
    """The files of one input that have a tree layout's name."""

    def __init__(self, choice: Choice, members: dict[Folder, _Member], top: int) -> None:
        self._choice = choice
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
        found: dict[str, dict[Folder, _Member]] = {}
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

    def covers(self, document: Document) -> bool:
        """Whether a file is the tree's own, or is among the research data in its folders."""
        folder = _folder(document.name)
        above = (folder[:depth] for depth in range(len(folder)))
        return folder in self._folders or any(parent in self._members for parent in above)

    def parts(self) -> Iterator[Part]:
        layout = self._choice.layout
        root = self._choice.mapping.compiled.engine.book.root
        groups: dict[object, list[Folder]] = {}
        parents = {folder[:depth] for folder in self._members for depth in range(len(folder))}
        for leaf in sorted(self._members.keys() - parents):
            chain = [
                leaf[:depth] for depth in range(len(leaf) + 1) if leaf[:depth] in self._members
            ]
            groups.setdefault(self._record_of(chain), []).extend(chain)
        for number, folders in enumerate(groups.values(), 1):
            merged, findings = Merged(root), []
            members = [self._members[folder] for folder in dict.fromkeys(folders)]
            for member in members:
                merged.add(member.data)
                findings += member.findings
            # An unreadable file fails the record, whose dates would otherwise be wrong unnoticed.
            shown = next(
                (m for m in members if any(f.severity == "error" for f in m.findings)), None
            )
            shown = shown or next((m for m in members if self._group(m)[-1]), members[0])
            yield Part(
                shown.name,
                merged.result(),
                layout=self._choice.reference,
                findings=tuple(dict.fromkeys(findings)),
                masked=f"***/{layout.file}#{number}",
            )

    def _group(self, member: _Member) -> tuple[str, ...]:
        root = self._choice.mapping.compiled.engine.book.root
        return group_of(member.data, self._choice.layout.group_by, root)

    def _record_of(self, chain: list[Folder]) -> object:
        """What tells the record that the last folder belongs to from the others."""
        root = self._choice.mapping.compiled.engine.book.root
        inherited = ("",) * len(self._choice.layout.group_by)
        for folder in chain:
            member = self._members[folder]
            own = self._group(member)
            inherited = tuple(new or old for new, old in zip(own, inherited, strict=True))
            if own[-1]:
                # The record's own folder tells it apart even from another with the same title.
                is_below = any(group_of(member.data, self._choice.layout.member_fields, root))
                return ("values", inherited) if is_below else ("folder", folder)
        return "unnamed", chain[0]


def _folder(name: str) -> Folder:
    return tuple(re.split(r"[/\\]+", name)[:-1])


def _read(document: Document) -> _Member:
    findings: list[Finding] = []
    try:
        data = json.parse(document.read(), findings)
        if isinstance(data, dict):
            return _Member(document.name, data, findings)
        findings.append(codes.MALFORMED.finding("", "The file does not hold a JSON object."))
    except InputError as error:
        findings += error.findings
    return _Member(document.name, {}, findings)
