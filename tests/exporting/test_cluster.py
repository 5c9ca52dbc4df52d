"""A real Dask scheduler and two workers, each a process that listens on loopback alone."""

import json
import socket
import subprocess
import sys
from contextlib import ExitStack

import pytest
from distributed import Client

from crosswalk.exporting import ExportError, export, workers
from tests.exporting.support import contents, record, until

# Dask serves HTTP even without a dashboard, so that address is given as well.
_LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cluster")
    with ExitStack() as stack:

        def start(role, *arguments):
            command = [sys.executable, "-m", f"distributed.cli.dask_{role}", *_LOOPBACK, *arguments]
            process = subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL)
            stack.enter_context(process)
            stack.callback(process.kill)
            return process

        file = folder / "scheduler.json"
        scheduler = start("scheduler", "--port", "0", "--scheduler-file", file)
        until(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        address = json.loads(file.read_text())["address"]
        alone = ("--no-nanny", "--nthreads", "1", "--local-directory", folder)
        processes = [start("worker", address, *alone) for _ in range(2)]
        with Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=60)
        yield address, [*processes, scheduler]


def test_the_result_is_the_same_though_a_worker_is_killed(cluster, archive, out):
    address, (victim, *_) = cluster
    export(archive.path, out, scheduler=address, progress=lambda _: victim.kill())
    assert victim.wait() == -9
    assert contents(out) == archive.expected


def test_workers_need_no_defaults_file(cluster, tmp_path, out, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "defaults.toml").write_text('language = "fr"')
    export(record(1), out, scheduler=cluster[0], defaults="defaults.toml")
    assert b"<language>fr<" in contents(out)["datacite/10.1234_r1.xml"]


def test_a_worker_that_would_give_another_result_is_refused(cluster, out, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1900000000")
    with pytest.raises(ExportError, match="differs from this process in its current year"):
        export(record(1), out, scheduler=cluster[0])


def test_a_lost_scheduler_ends_the_export_with_whole_files(cluster, archive, out):
    """This ends the cluster, so it comes after the other tests that use it."""
    address, (*_, scheduler) = cluster
    with pytest.raises(ExportError, match="connection to the scheduler was lost"):
        export(archive.path, out, scheduler=address, jobs=1, progress=lambda _: scheduler.kill())
    assert contents(out).items() < archive.expected.items()


def test_an_address_without_a_scheduler(out, monkeypatch):
    monkeypatch.setattr(workers, "_PATIENCE", 0.2)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        with pytest.raises(ExportError, match="No scheduler answers"):
            export(record(1), out, scheduler=f"tcp://127.0.0.1:{ours.getsockname()[1]}")
    assert not out.exists()
