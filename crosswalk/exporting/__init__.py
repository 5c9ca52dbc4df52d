"""Exporting a whole archive to a folder or a zip."""

from crosswalk.exporting.api import Progress, Summary, export
from crosswalk.findings import ExportError
from crosswalk.reporting.summaries import FindingGroup

__all__ = ["ExportError", "FindingGroup", "Progress", "Summary", "export"]
