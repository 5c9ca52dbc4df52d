"""Names the place of an element as a path, such as `creators/creator[2]/creatorName`."""

from collections import Counter
from typing import cast

from lxml import etree

from crosswalk.findings import Code, Finding


def local(name: object) -> str:
    """A tag or attribute name as a document would write it."""
    namespace, _, rest = str(name).rpartition("}")
    return f"xml:{rest}" if namespace == "{http://www.w3.org/XML/1998/namespace" else rest


class Places:
    """The paths in one tree. Siblings are counted once, however many of them are asked for."""

    def __init__(self) -> None:
        self._steps: dict[etree._Element, str] = {}

    def of(self, element: etree._Element, attribute: str = "") -> str:
        steps = [f"@{local(attribute)}"] if attribute else []
        while (parent := element.getparent()) is not None:
            if element not in self._steps:
                self.remember(parent)
            steps.append(self._steps[element])
            element = parent
        return "/".join(reversed(steps)) or local(element.tag)

    def finding(
        self,
        code: Code,
        element: etree._Element,
        what: str,
        *,
        attribute: str = "",
        remedy: str | None = None,
    ) -> Finding:
        """A finding with the path and line of the element."""
        line = cast("int | None", element.sourceline)
        return code.finding(self.of(element, attribute), what, remedy=remedy, line=line)

    def remember(self, parent: etree._Element) -> None:
        """Fix the names of the children, so that they last if the children are rearranged."""
        children = list(parent.iterchildren("*"))
        totals = Counter(child.tag for child in children)
        seen: Counter[object] = Counter()
        for child in children:
            seen[child.tag] += 1
            number = f"[{seen[child.tag]}]" if totals[child.tag] > 1 else ""
            self._steps.setdefault(child, local(child.tag) + number)
