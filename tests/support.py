"""Paths and helpers that the tests share."""

import os
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest
from lxml import etree

ROOT = Path(__file__).parent.parent
FIXTURES = ROOT / "fixtures"
SHARED = Path(os.environ.get("CROSSWALK_SAMPLES", ROOT.parent / "shared"))
OFFICIAL_XSD = SHARED / "targets" / "xsd"
COMMAND = [sys.executable, "-m", "crosswalk"]

needs_shared = pytest.mark.skipif(
    not OFFICIAL_XSD.is_dir(), reason="needs the real samples and official XSDs in ../shared"
)


@cache
def official_datacite(version="4.7"):
    """DataCite's own XSD, loaded without any of our code."""
    return etree.XMLSchema(etree.parse(OFFICIAL_XSD / f"datacite-{version}" / "metadata.xsd"))


def run(*arguments, **options):
    """Run the command as a process of its own."""
    command = [*COMMAND, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", **options)


def codes(findings, *severities):
    """The codes of the findings with these severities (by default, errors and warnings)."""
    return [f.code for f in findings if f.severity in (severities or ("error", "warning"))]
