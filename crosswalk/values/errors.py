"""How a clean-up function says that a value is not right."""

from crosswalk.findings import Code


class BadValue(Exception):
    """A value cannot be used as it is. `instead` is what can be kept of it, if anything."""

    def __init__(
        self, code: Code, what: str, *, remedy: str | None = None, instead: object = None
    ) -> None:
        super().__init__(what)
        self.code = code
        self.what = what
        self.remedy = remedy
        self.instead = instead


def quoted(value: object, limit: int = 80) -> str:
    """A value as a message shows it: short, on one line, and with nothing a terminal obeys."""
    text = str(value)
    return repr(text if len(text) <= limit else text[: limit - 1] + "…")
