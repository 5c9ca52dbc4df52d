import json
import os
import subprocess
import sys

import pytest
import rdflib
from click.testing import CliRunner

from crosswalk.cli import main
from tests.builders import convert, dryad
from tests.support import COMMAND, FIXTURES, run

DATASET = FIXTURES / "dryad/dataset.json"
TWO = FIXTURES / "crc1280/table.csv"


def test_data_goes_to_standard_output_in_utf_8_and_a_summary_to_standard_error():
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    ended = run("to-datacite", "-", input=DATASET.read_text("utf-8"), env=environment)
    assert (ended.returncode, ended.stdout) == (0, convert(DATASET).text)
    (summary,) = ended.stderr.splitlines()
    assert "datacite-4.7 (built-in)" in summary
    assert "2 withheld" in summary


@pytest.mark.parametrize(
    ("content", "status", "words"),
    [
        (DATASET.read_text("utf-8")[:300], 2, ["line 12", "cut short", "export the file again"]),
        ("", 2, ["empty", "Fill it in"]),
        ('{"colour": "red"}', 2, ["not recognised", "--from"]),
        (json.dumps(dryad(title="")), 1, ["title: The record has no title", "--title"]),
    ],
)
def test_bad_input_gives_one_line_a_status_and_no_file(tmp_path, content, status, words):
    (tmp_path / "in.json").write_text(content, "utf-8")
    ended = run("to-datacite", "in.json", "-o", "out.xml", cwd=tmp_path)
    (message,) = ended.stderr.splitlines()
    assert ended.returncode == status
    assert message.startswith("in.json: error: ")
    assert all(word in message for word in words)
    assert os.listdir(tmp_path) == ["in.json"]


def test_the_report(tmp_path):
    lines = [dryad(), dryad(identifier="doi:10.1234/b", title=None)]
    (tmp_path / "in.jsonl").write_text("\n".join(map(json.dumps, lines)))
    ended = run("to-datacite", "in.jsonl", "-o", "out", "--report", "r.jsonl", cwd=tmp_path)
    good, bad = map(json.loads, (tmp_path / "r.jsonl").read_text().splitlines())
    assert ended.returncode == 1
    assert os.listdir(tmp_path / "out") == ["10.1234_example.tides.xml"]
    assert (good["source"], good["id"], good["ok"]) == ("in.jsonl:1", "10.1234/example.tides", True)
    assert good["fields"]["authors[].email"] == "withheld"
    assert (bad["ok"], bad["outputs"], bad["findings"][0]["code"]) == (False, [], "missing-value")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([TWO], "-o FOLDER/"),
        ([TWO, "--doi", "10.1234/a", "--format", "json"], "One DOI was given for several"),
        ([DATASET, "--from", "dryd"], "Did you mean 'dryad'"),
        ([DATASET, "--set", "language"], "PATH=VALUE"),
        ([DATASET, "--require-official"], "schemas install"),
        (["absent.json"], "No such file"),
    ],
)
def test_wrong_usage(arguments, message):
    ended = run("to-datacite", *arguments)
    assert (ended.returncode, ended.stdout) == (2, "")
    assert message in ended.stderr


def test_an_input_is_never_overwritten(tmp_path):
    (file := tmp_path / "in.json").write_bytes(DATASET.read_bytes())
    assert run("to-datacite", file, "-o", file).returncode == 2
    assert file.read_bytes() == DATASET.read_bytes()


def test_several_records_on_standard_output_are_one_document():
    assert len(json.loads(run("to-datacite", TWO, "--format", "json").stdout)) == 2
    graph = rdflib.Graph().parse(data=run("to-dc", TWO, "--format", "rdfxml").stdout, format="xml")
    assert len(set(graph.subjects(rdflib.DCTERMS.title))) == 2


def test_a_closed_pipe_is_quiet(tmp_path):
    (tmp_path / "many.jsonl").write_text((json.dumps(dryad()) + "\n") * 200)
    command = [*COMMAND, "to-dc", tmp_path / "many.jsonl"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert process.stderr.read() == b""


def test_one_record_loads_no_heavy_library():
    command = [sys.executable, "-X", "importtime", *COMMAND[1:], "to-datacite", DATASET]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stderr.splitlines()
    loaded = {line.rpartition("|")[2].strip().partition(".")[0] for line in lines}
    heavy = {
        "rdflib",
        "xmlschema",
        "rich",
        "httpx",
        "jinja2",
        "ome_types",
        "pycountry",
        "nameparser",
    }
    assert "lxml" in loaded
    assert not loaded & heavy


def _commands(command=main, path=()):
    yield path
    for name in command.list_commands(None) if hasattr(command, "list_commands") else ():
        yield from _commands(command.get_command(None, name), (*path, name))


@pytest.mark.parametrize("path", list(_commands()), ids=" ".join)
def test_each_help_has_an_example(path):
    text = CliRunner().invoke(main, [*path, "--help"]).output
    assert f"crosswalk {' '.join(path)}".strip() in text.partition("Example")[2]


@pytest.mark.parametrize(
    ("words", "offered"), [("crosswalk to-d", "to-dc"), ("crosswalk to-dc --from dr", "dryad")]
)
def test_shell_completion(words, offered):
    request = {"COMP_WORDS": words, "COMP_CWORD": str(words.count(" "))}
    ended = run(env=os.environ | request | {"_CROSSWALK_COMPLETE": "bash_complete"})
    assert f"plain,{offered}" in ended.stdout.splitlines()


def test_no_file_of_an_input_folder_and_no_other_file_is_lost(tmp_path):
    (tmp_path / "in").mkdir()
    for name in ("in/a.json", "in/b.json", "journal"):
        (tmp_path / name).write_bytes(DATASET.read_bytes())
    for options in (["-o", "in/a.json"], ["-o", "in/"], ["-o", "out/", "--report", "journal"]):
        ended = run("to-datacite", "in", *options, cwd=tmp_path)
        assert (ended.returncode, "would be lost" in ended.stderr) == (2, True)
    assert {path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()} == {
        DATASET.read_bytes()
    }


def test_output_inside_an_input_folder_is_not_read_back(tmp_path):
    (tmp_path / "a.json").write_bytes(DATASET.read_bytes())
    for _ in range(2):
        ended = run("to-datacite", ".", "-o", "z/", "--report", "r.jsonl", cwd=tmp_path)
        assert ended.stderr.startswith("1 record converted.")
