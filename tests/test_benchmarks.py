"""The benchmark still runs. What it measures is not tested."""

import subprocess
import sys

from tests.support import ROOT, needs_shared


def printed(*sections):
    command = [sys.executable, "-m", "benchmarks", *sections, "--size", "0.01"]
    ended = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert ended.returncode == 0, ended.stderr
    return ended.stdout


def test_a_few_records_go_through_the_sections_in_memory():
    assert printed("datacite", "steps", "turtle", "ome").count("crosswalk over") == 5


@needs_shared
def test_the_real_records_go_through_both_converters():
    assert printed("real").count("crosswalk over") == 1
