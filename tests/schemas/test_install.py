"""Finding, verifying and installing official XSDs. Downloads go to a mirror on loopback."""

import os
import shutil
import subprocess
import sys
import threading
import zipfile
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import platformdirs
import pytest
from click.testing import CliRunner

from crosswalk import schemas
from crosswalk.cli import main
from crosswalk.findings import SchemaError
from crosswalk.schemas import catalog, installing, loading
from tests.schemas.documents import datacite, oai_dc
from tests.support import OFFICIAL_XSD, ROOT, codes, needs_shared

INSTALLABLE = ["datacite-4.4", "datacite-4.5", "datacite-4.6", "datacite-4.7", "oai_dc"]


@pytest.fixture(autouse=True)
def _empty_data_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "dätä 100%"))
    monkeypatch.setenv("no_proxy", "*")


@pytest.fixture
def copy(tmp_path):
    folder = tmp_path / "served" / "copy"
    for path in OFFICIAL_XSD.rglob("*.xsd"):
        target = folder / path.relative_to(OFFICIAL_XSD)
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_bytes(path.read_bytes())
    return folder


@pytest.fixture
def mirror(tmp_path):
    handler = partial(SimpleHTTPRequestHandler, directory=tmp_path / "served")
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def cli(*arguments):
    return CliRunner().invoke(main, ["schemas", *map(str, arguments)], catch_exceptions=False)


def official():
    return [name for name in INSTALLABLE if schemas.load(name).origin == "official"]


def edit(path, old, new):
    assert old in path.read_bytes()
    path.write_bytes(path.read_bytes().replace(old, new))


def refusal(name, **options):
    with pytest.raises(SchemaError) as caught:
        schemas.load(name, **options)
    return codes(caught.value.findings)


def test_a_fresh_install_has_stand_ins_and_the_official_ome():
    assert schemas.load("datacite-4.7").label == "datacite-4.7 (built-in)"
    assert schemas.load("datacite-4.7") is schemas.load("datacite-4.7")
    assert schemas.load("ome-2016-06", require_official=True).label == "ome-2016-06 (official)"
    assert refusal("oai_dc", require_official=True) == ["schema-missing"]
    assert refusal("datacite-3") == ["unknown-schema"]
    rows = [line.split()[:2] for line in cli("list").stdout.splitlines()]
    assert rows == [*([name, "built-in"] for name in INSTALLABLE), ["ome-2016-06", "official"]]


@pytest.mark.parametrize("value", ["", "/somewhere", "relative"])
def test_the_data_folder_is_the_platforms(value, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", value)
    assert loading.user_folder() == platformdirs.user_data_path("crosswalk", False) / "xsd"


def test_a_mistyped_folder_is_not_passed_over(monkeypatch, tmp_path):
    monkeypatch.setenv("CROSSWALK_XSD_DIR", str(tmp_path / "absent"))
    assert refusal("oai_dc") == ["schema-missing"]
    assert cli("list").exit_code == 2


@needs_shared
def test_a_folder_is_used_in_place_whatever_its_comments_and_layout(copy, monkeypatch):
    main_file = copy / "datacite-4.7" / "metadata.xsd"
    edit(main_file, b"<xs:documentation>", b"<xs:documentation>More words. ")
    edit(main_file, b"<xs:all>", b"<xs:all\n>\r\n\t<!-- a note -->")
    edit(copy / "dublin-core" / "oai_dc.xsd", b"http://dublincore.org/schemas/xmls/", b"")
    assert official() == []
    monkeypatch.setenv("CROSSWALK_XSD_DIR", str(copy))
    assert official() == INSTALLABLE
    assert schemas.load("datacite-4.7").path == main_file


@needs_shared
def test_an_altered_or_incomplete_schema_is_refused(copy, monkeypatch):
    edit(copy / "datacite-4.7/include/datacite-nameType-v4.xsd", b'"Personal"', b'"Person"')
    (copy / "datacite-4.6/metadata.xsd").write_text("<html>Not found")
    (copy / "dublin-core/xml.xsd").unlink()
    result = cli("install", "--from", copy)
    assert (result.exit_code, official()) == (1, ["datacite-4.4", "datacite-4.5"])
    assert result.stderr.count("[schema-altered]") == 2
    assert sorted(os.listdir(loading.user_folder())) == official()
    monkeypatch.setenv("CROSSWALK_XSD_DIR", str(copy))
    assert refusal("datacite-4.7") == refusal("datacite-4.6") == ["schema-altered"]
    assert refusal("oai_dc") == ["schema-missing"]


@needs_shared
@pytest.mark.parametrize("form", ["folder", "zip", "tar", "gztar", "bztar", "xztar"])
def test_installing_takes_effect_at_once(form, copy, tmp_path):
    (copy / "datacite-4.7").rename(copy / "any name")
    source = copy if form == "folder" else shutil.make_archive(tmp_path / "xsd", form, copy.parent)
    assert official() == []
    assert cli("install", "--from", source).exit_code == 0
    assert official() == INSTALLABLE
    assert schemas.load("datacite-4.7").check(datacite()) == []
    assert codes(schemas.load("oai_dc").check(oai_dc("<dc:x/>"))) == ["schema-violation"]


@needs_shared
def test_one_version_alone_though_its_main_file_is_anothers_too():
    assert cli("install", "--from", OFFICIAL_XSD / "datacite-4.5").exit_code == 0
    assert official() == ["datacite-4.5"]


@needs_shared
@pytest.mark.parametrize("path", ["/copy/", "/xsd.zip"])
def test_installing_from_a_mirror(path, copy, mirror):
    shutil.rmtree(copy / "datacite-4.4")
    shutil.make_archive(copy.parent / "xsd", "zip", copy)
    result = cli("install", "--from", mirror + path)
    assert (result.exit_code, official()) == (0, INSTALLABLE[1:])
    assert "datacite-4.4: not in the source" in result.stderr


@needs_shared
def test_without_a_source_each_file_comes_from_its_own_address(copy, mirror, monkeypatch):
    entry = catalog.entry("oai_dc")
    files = tuple(file._replace(url=f"{mirror}/copy/{file.path}") for file in entry.files)
    gone = entry._replace(name="gone", files=(files[0]._replace(url=f"{mirror}/gone"),))
    monkeypatch.setattr(catalog, "entries", lambda: {"a": entry._replace(files=files), "b": gone})
    outcomes = dict(installing.install())
    assert outcomes["oai_dc"] == loading.user_folder() / "dublin-core"
    assert codes(outcomes["gone"].findings) == ["schema-missing"]


@needs_shared
def test_an_interrupted_install_leaves_the_stand_in_in_use(monkeypatch):
    moves = iter(range(5))
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", lambda _: next(moves, None) is None and sys.exit(9))
        assert cli("install", "--from", OFFICIAL_XSD).exit_code == 9
    assert official() == []
    assert cli("install", "--from", OFFICIAL_XSD).exit_code == 0
    assert official() == INSTALLABLE


def test_sources_that_cannot_be_used(tmp_path, mirror, monkeypatch):
    served = tmp_path / "served"
    (served / "datacite-4.4").mkdir(parents=True)
    (served / "datacite-4.4/metadata.xsd").write_bytes(b" " * (catalog.FILE_BYTES + 1))
    (tmp_path / "text.zip").write_text("not an archive")
    (tmp_path / "empty").mkdir()
    packed = shutil.make_archive(tmp_path / "large", "gztar", served)
    monkeypatch.setattr(installing, "TOTAL_BYTES", 1_000_000)
    for source, message in [
        (tmp_path / "absent", "cannot be read"),
        (tmp_path / "text.zip", "is not a zip or tar archive"),
        (tmp_path / "empty", "Nothing was installed"),
        (packed, "more than 1 MB"),
        (mirror.replace("//", "//user:secret@"), "more than 2 MB"),
        (f"{mirror}/absent.zip", "There is nothing at"),
    ]:
        result = cli("install", "--from", source)
        assert result.exit_code == 2
        assert message in result.stderr
        assert "secret" not in result.stderr
    assert not loading.user_folder().exists()


@needs_shared
def test_a_wheel_ships_and_uses_the_official_files(tmp_path):
    project = tmp_path / "project"
    for name in ("crosswalk", "mappings", "xsd"):
        shutil.copytree(ROOT / name, project / name)
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, project)
    assert cli("install", "--from", OFFICIAL_XSD, "--to", project / "xsd/official").exit_code == 0
    build = [sys.executable, "-m", "build", "--no-isolation"]  # the wheel is made from the sdist
    subprocess.run(build, cwd=project, check=True, capture_output=True)
    with zipfile.ZipFile(next(project.glob("dist/*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    command = [sys.executable, "-m", "crosswalk", "schemas", "list"]
    rows = subprocess.check_output(command, cwd=tmp_path / "site", text=True).splitlines()
    shipped = str(tmp_path / "site/crosswalk/data/xsd/official")
    assert [row.split()[0] for row in rows if shipped in row] == INSTALLABLE


@needs_shared
def test_a_running_program_notices_each_change_of_where_schemas_are(monkeypatch, tmp_path):
    def origin(**options):
        return schemas.load("datacite-4.7", **options).origin

    monkeypatch.setattr(loading.time, "monotonic", lambda: 1.0)  # so that no wait ever ends
    assert origin() == "built-in"
    with monkeypatch.context() as patch:
        patch.setenv("CROSSWALK_XSD_DIR", str(OFFICIAL_XSD))
        assert origin() == "official"
    assert origin() == "built-in"
    shutil.copytree(OFFICIAL_XSD, loading.user_folder())
    assert origin(require_official=True) == "official"
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "another"))
    assert origin() == "built-in"
