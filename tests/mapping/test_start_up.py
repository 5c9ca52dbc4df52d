"""Work that a sound table must not cause, as every command would wait for it."""

import json
import subprocess
import sys

from tests.builders import dryad


def test_the_shipped_tables_compile_without_looking_for_near_misses():
    program = """
import sys
from crosswalk.mapping import folder
print(sum(len(mapping.compiled.rows) > 0 for mapping in folder.shipped().values()))
print("difflib" in sys.modules)"""
    compiled, looked = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert int(compiled) >= 12
    assert looked == "False"


def test_a_json_record_imports_nothing_that_only_other_inputs_or_commands_need():
    program = """
import sys
import crosswalk.cli.to_datacite
crosswalk.load(sys.stdin.buffer.read()).to_datacite()
print(*sys.modules)"""
    command, record = [sys.executable, "-c", program], json.dumps(dryad())
    imported = set(subprocess.check_output(command, input=record, text=True).split())
    assert "crosswalk.mapping.engine" in imported
    own = ["readers.oai_pmh", "readers.xml_scanning", "mapping.breaches", "mapping.checks"]
    assert imported.isdisjoint(["nameparser", "pycountry", *(f"crosswalk.{name}" for name in own)])
