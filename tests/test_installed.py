"""Installed outside the checkout, the command has its tables and schemas with it."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.builders import convert
from tests.support import FIXTURES, ROOT

PIP = [sys.executable, "-m", "pip", "-q"]
OFFLINE = ["--no-index", "--no-deps", "--no-build-isolation"]
# Python's audit hook sees every attempt to use the network.
PROGRAM = """
import sys
sys.addaudithook(lambda event, _: event.startswith("socket.") and sys.exit(f"Tried {event}"))
import crosswalk.__main__
assert "site" in crosswalk.__main__.__file__.split("/")
crosswalk.__main__.run()
"""


@pytest.mark.parametrize("way", ["wheel", "git"])
def test_to_datacite_works_offline(tmp_path, way):
    project = tmp_path / "project"
    for name in ("crosswalk", "mappings", "xsd"):
        shutil.copytree(ROOT / name, project / name, ignore=shutil.ignore_patterns("official"))
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, project)
    if way == "wheel":
        subprocess.run([*PIP, "wheel", *OFFLINE, "-w", tmp_path, project], check=True)
        (source,) = tmp_path.glob("metadata_crosswalk-*.whl")
    else:
        git = ["git", "-C", project, "-c", "user.name=Test", "-c", "user.email=test@example.org"]
        for arguments in (["init", "-q"], ["add", "."], ["commit", "-qm", "Test"]):
            subprocess.run([*git, *arguments], check=True)
        source = f"git+{project.as_uri()}"
    subprocess.run([*PIP, "install", *OFFLINE, "--target", tmp_path / "site", source], check=True)
    shutil.rmtree(project)

    dataset = FIXTURES / "dryad/dataset.json"
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    for command in ([tmp_path / "site/bin/crosswalk"], [sys.executable, "-c", PROGRAM]):
        printed = subprocess.check_output(
            [*command, "to-datacite", dataset], cwd=tmp_path, env=environment
        )
        assert printed.decode() == convert(dataset).text
    assert (tmp_path / "site/crosswalk/py.typed").exists()
