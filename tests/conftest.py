import os

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True, scope="session")
def _isolated_from_the_user(tmp_path_factory):
    """No test sees the schemas, credentials or clock settings of whoever runs it."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_DATA_HOME", str(tmp_path_factory.mktemp("data")))
        for name in ("CROSSWALK_XSD_DIR", "DATACITE_USER", "DATACITE_PASSWORD"):
            patch.delenv(name, raising=False)
        patch.setenv("SOURCE_DATE_EPOCH", "1750000000")  # June 2025
        yield


def pytest_terminal_summary(terminalreporter):
    if _skipped_in_ci(terminalreporter):
        terminalreporter.write_line("No test may skip in CI.", red=True)


def pytest_sessionfinish(session):
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if reporter and _skipped_in_ci(reporter):
        session.exitstatus = pytest.ExitCode.TESTS_FAILED


def _skipped_in_ci(reporter):
    return os.environ.get("CROSSWALK_NO_SKIPS") and reporter.stats.get("skipped")
