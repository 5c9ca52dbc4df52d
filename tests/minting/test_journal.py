import os
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import crosswalk
from crosswalk.minting import Minter, MintError
from crosswalk.minting.journal import Journal
from tests.minting.records import JOURNAL, dataset, save, unrelated
from tests.minting.server import Fault
from tests.support import COMMAND


def test_the_doi_is_on_disk_before_the_request(minter, service, monkeypatch):
    synced, seen = [""], []
    monkeypatch.setattr(os, "fsync", lambda descriptor: synced.append(JOURNAL.read_text()))
    service.on_request = lambda attributes: seen.append(attributes["doi"] in synced[-1])
    minter.mint(crosswalk.load(dataset()))
    assert seen == [True]


def test_nothing_is_sent_if_the_journal_cannot_be_written(stops, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    assert "No space" in stops("bad-journal", save("a.jsonl", dataset(), unrelated()))


def test_a_journal_cut_at_any_byte_keeps_its_whole_lines(minter, service, monkeypatch):
    doi = minter.mint(crosswalk.load(dataset("B\u00f6den"))).doi
    whole = JOURNAL.read_bytes()
    header, pending, _ = whole.splitlines()
    (complete := Journal(JOURNAL, service.url)).read()
    added = complete.get(doi)._replace(doi="10.1234/added")
    monkeypatch.setattr(os, "fsync", lambda descriptor: None)
    for length in range(len(whole)):
        JOURNAL.write_bytes(whole[:length])
        (torn := Journal(JOURNAL, service.url)).read()
        torn.write(added)
        (again := Journal(JOURNAL, service.url)).read()
        assert again.get(added.doi) == added
        assert bool(again.get(doi)) == (length > len(header) + len(pending))


def test_a_torn_confirmation_costs_no_second_doi(mint, service):
    dois = mint(save("a.json", dataset())).dois
    JOURNAL.write_bytes(JOURNAL.read_bytes()[:-40])
    assert mint("a.json").dois == dois == list(service.dois)


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ('"format_version":1', '"format_version":2', "Upgrade"),
        ('"state":"pending"', '"state":', "Line 2"),
        ('"state":"draft"', '"state":7', "Line 3"),
        ("crosswalk mint journal", "notes", "not a mint journal"),
    ],
)
def test_a_journal_that_cannot_be_trusted_is_left_alone(mint, stops, old, new, said):
    mint(save("a.json", dataset()))
    JOURNAL.write_text(changed := JOURNAL.read_text().replace(old, new))
    assert said in stops("bad-journal", "a.json")
    assert JOURNAL.read_text() == changed


def test_the_journal_is_not_taken_for_a_record(mint):
    save("a.json", dataset())
    assert mint(".").dois == mint(".").dois


def test_a_second_run_is_refused_until_the_first_is_killed(mint, stops, service):
    arrived = threading.Event()
    service.on_request = lambda attributes: arrived.set()
    service.faults.append(Fault(saved=True, hangs=True))
    options = ["--api-url", service.url, "--prefix", "10.1234"]
    command = [*COMMAND, "mint", save("a.json", dataset()), *options]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as first:
        try:
            assert arrived.wait(30)
            stops("journal-in-use", "a.json")
            with pytest.raises(MintError, match="Another run"):
                Minter(api_url=service.url, wait=0).mint(crosswalk.load(dataset()))
        finally:
            first.kill()
    assert mint("a.json").dois == list(service.dois)


def test_threads_and_minters_share_a_journal(minter, service):
    def mint(number):
        key = number // 4
        return key, minters[number % 2].mint(crosswalk.load(dataset(f"Plot {key}")), key=key).doi

    with Minter(prefix="10.1234", api_url=service.url) as other, ThreadPoolExecutor(8) as pool:
        minters = minter, other
        minted = set(pool.map(mint, range(40)))
    assert len(minted) == 10
    assert service.titles() == {doi: f"Plot {key}" for key, doi in minted}


FAULTS = [None, Fault(), Fault(saved=True), Fault(403), Fault(429), Fault(200, saved=True)]
CALLS = st.tuples(st.integers(0, 2), st.integers(0, 2), st.lists(st.sampled_from(FAULTS)))


@settings(max_examples=40, suppress_health_check=list(HealthCheck))
@given(calls=st.lists(CALLS, max_size=8))
def test_any_history_leaves_one_doi_for_each_key(minter, service, calls):
    def mint(key, revision):
        return minter.mint(crosswalk.load(dataset(f"{key}, revision {revision}")), key=key).doi

    service.dois.clear()
    Path(JOURNAL).unlink(missing_ok=True)
    for key, revision, faults in calls:
        service.faults.extend(faults)
        with suppress(MintError):
            mint(key, revision)
        service.faults.clear()
    expected = {mint(key, 0): f"{key}, revision 0" for key in range(3)}
    assert service.titles() == expected
