"""The XSDs that documents are checked against: the official ones, or built-in stand-ins."""

from crosswalk.schemas.loading import load
from crosswalk.schemas.schema import Schema

__all__ = ["Schema", "load"]
