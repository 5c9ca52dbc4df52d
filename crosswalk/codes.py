"""The finding for wrong usage, which every layer may raise."""

from collections.abc import Sequence

from crosswalk.findings import Code, UsageError

BAD_OPTION = Code(
    "bad-option",
    "error",
    "An option or argument cannot be used as given.",
    "See --help.",
)


def usage_error(option: str, what: str, remedy: str) -> UsageError:
    return UsageError(BAD_OPTION.finding(option, what, remedy=remedy))


def require_choice(option: str, value: str, choices: Sequence[str]) -> None:
    if value not in choices:
        raise usage_error(option, f"It cannot be {value!r}.", f"Use one of: {', '.join(choices)}.")
