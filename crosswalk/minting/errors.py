"""How minting fails."""

from crosswalk.findings import CrosswalkError


class MintError(CrosswalkError):
    """A DOI could not be registered, or not safely. Trying again never yields a second one."""


class Halt(MintError):
    """A failure that the remaining records would meet too."""
