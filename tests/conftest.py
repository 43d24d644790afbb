import json
import os
import shutil
import sys

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from dutypoint import open_catalogue
from dutypoint.cli.main import cli
from dutypoint.messages import Message

pytest_plugins = ["tests.support.services", "tests.support.server", "tests.support.browser"]

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=50,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.load_profile("seeded")
# Fixtures that outlive a test must not read the user's defaults either.
os.environ["DUTYPOINT_DEFAULTS"] = os.path.join(os.devnull, "defaults.json")  # noqa: PTH118


@pytest.fixture(autouse=True)
def _never_the_users_database(tmp_path, monkeypatch):
    monkeypatch.setenv("DUTYPOINT_DB", str(tmp_path / "default.db"))
    monkeypatch.setenv("DUTYPOINT_DEFAULTS", str(tmp_path / "defaults.json"))


@pytest.fixture(autouse=True)
def _no_reference_is_lost_in_an_f_string(monkeypatch):
    def checked(message, specification):
        caller = sys._getframe(1).f_globals["__name__"]
        plain = all(isinstance(part, str) for part in message.parts)
        assert plain or not caller.startswith("dutypoint."), f"use + or Message(): {message!r}"
        return str.__format__(message, specification)

    monkeypatch.setattr(Message, "__format__", checked, raising=False)


@pytest.fixture(scope="session")
def bundled_path(tmp_path_factory):
    path = tmp_path_factory.mktemp("bundled") / "catalogue.db"
    open_catalogue(path).close()
    return path


@pytest.fixture(scope="session")
def bundled(bundled_path):
    """The bundled catalogues, shared by all tests: never write to it."""
    with open_catalogue(bundled_path) as catalogue:
        yield catalogue


@pytest.fixture
def db_path(bundled_path, tmp_path):
    """A SQLite file of this test's own, with the bundled catalogues."""
    return shutil.copy(bundled_path, tmp_path / "catalogue.db")


@pytest.fixture
def db(db_path):
    """An open catalogue of this test's own."""
    with open_catalogue(db_path) as catalogue:
        yield catalogue


@pytest.fixture
def run(db_path):
    """Run a command on this test's database; a traceback fails the test."""

    def invoke(*arguments, stdin=None):
        words = ["--db", str(db_path), *map(str, arguments)]
        return CliRunner().invoke(cli, words, input=stdin, catch_exceptions=False)

    return invoke


@pytest.fixture
def run_json(run):
    """Run a command with --json, check its exit code and return the object."""

    def invoke(*arguments, exit_code=0, stdin=None):
        result = run(*arguments, "--json", stdin=stdin)
        assert result.exit_code == exit_code, result.output
        return json.loads(result.stdout)

    return invoke


@pytest.fixture
def without_ocr(monkeypatch):
    """As if the extra were not installed; recognising a chart's text takes seconds."""
    monkeypatch.setattr("dutypoint.digitise.ocr.available", lambda: False)
