import pytest
from click.testing import CliRunner

from crosswalk.cli import main
from crosswalk.minting import Minter, client
from tests.minting.server import PASSWORD, USER, Service


class Clock:
    def __init__(self):
        self.now = 0.0
        self.pauses = []

    def monotonic(self):
        return self.now

    def sleep(self, seconds):
        self.pauses.append(seconds)
        self.now += seconds


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    monkeypatch.setattr(client, "time", clock := Clock())
    return clock


@pytest.fixture(autouse=True)
def _workplace(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("DATACITE_USER", USER)
    monkeypatch.setenv("DATACITE_PASSWORD", PASSWORD)


@pytest.fixture
def service():
    with Service() as service:
        yield service


@pytest.fixture
def minter(service):
    with Minter(prefix="10.1234", api_url=service.url) as minter:
        yield minter


@pytest.fixture
def mint(service):
    """Run the command against the stand-in, and check its exit status."""

    def mint(*arguments, status=0, input=None):
        given = ["mint", "--api-url", service.url, "--prefix", "10.1234", *map(str, arguments)]
        result = CliRunner().invoke(main, given, input=input, catch_exceptions=False)
        assert result.exit_code == status, result.output
        result.dois = [line.split("\t")[0] for line in result.stdout.splitlines()]
        return result

    return mint


@pytest.fixture
def stops(mint, service):
    """Check that a run ends with this finding before any request."""

    def stops(code, *arguments, **options):
        before = len(service.requests)
        result = mint(*arguments, status=2, **options)
        assert f"[{code}]" in result.stderr
        assert len(service.requests) == before
        return result.stderr

    return stops
