"""PostgreSQL, Chromium and EPANET for the tests: used where installed, and required in CI."""

import itertools
import os
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path

import pytest

from dutypoint import open_catalogue


def unavailable(what):
    if os.environ.get("DUTYPOINT_TEST_SKIP_NOTHING"):
        pytest.fail(f"{what} is not installed")
    pytest.skip(f"{what} is not installed")


def epanet_toolkit():
    try:
        from epanet import toolkit
    except ImportError:
        unavailable("EPANET (owa-epanet)")
    return toolkit


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def _postgresql_programs():
    debian = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
    found = debian[-1] if debian else shutil.which("initdb")
    return Path(found).parent if found else unavailable("PostgreSQL")


class Cluster:
    """A PostgreSQL server of this test run's own, on loopback."""

    def __init__(self, port):
        self._address = f"postgresql://tests@127.0.0.1:{port}"
        self._numbers = itertools.count()

    def new_database(self, like=None, encoding="UTF8"):
        """The address of an empty database, or of a copy of the one at `like`."""
        import psycopg

        name = f"test_{next(self._numbers)}"
        template = like.rpartition("/")[2] if like else "template0"
        with psycopg.connect(f"{self._address}/postgres", autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name} TEMPLATE {template} ENCODING '{encoding}'")
        return f"{self._address}/{name}"


@pytest.fixture(scope="session")
def postgresql():
    programs, port = _postgresql_programs(), free_port()
    # PostgreSQL refuses to run as root.
    owner = "postgres" if hasattr(os, "geteuid") and os.geteuid() == 0 else None
    with tempfile.TemporaryDirectory() as folder:
        if owner:
            shutil.chown(folder, owner)

        def call(name, *words):
            command = [programs / name, "-D", "data", *words]
            subprocess.run(command, check=True, user=owner, cwd=folder, stdout=subprocess.DEVNULL)

        call("initdb", "-U", "tests", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync")
        with (Path(folder) / "data" / "postgresql.conf").open("a") as settings:
            settings.write(f"port = {port}\nlisten_addresses = '127.0.0.1'\n")
            settings.write("unix_socket_directories = ''\nfsync = off\n")
        call("pg_ctl", "-w", "-l", "log", "start")
        yield Cluster(port)
        call("pg_ctl", "-w", "-m", "immediate", "stop")


@pytest.fixture(scope="session")
def bundled_postgresql(postgresql):
    address = postgresql.new_database()
    open_catalogue(address).close()
    return address


@pytest.fixture(params=["sqlite", "postgresql"])
def new_location(request, tmp_path):
    """A database that does not exist yet, on each engine."""
    if request.param == "sqlite":
        return str(tmp_path / "new.db")
    return request.getfixturevalue("postgresql").new_database()


@pytest.fixture(params=["sqlite", "postgresql"])
def any_location(request):
    """A database of this test's own with the bundled catalogues, on each engine."""
    if request.param == "sqlite":
        return str(request.getfixturevalue("db_path"))
    template = request.getfixturevalue("bundled_postgresql")
    return request.getfixturevalue("postgresql").new_database(like=template)


@pytest.fixture
def any_db(any_location):
    with open_catalogue(any_location) as catalogue:
        yield catalogue


@pytest.fixture(scope="session")
def chromium_path():
    names = (
        os.environ.get("DUTYPOINT_TEST_CHROMIUM"),
        "chromium",
        "chromium-browser",
        "google-chrome",
    )
    return next(filter(None, map(shutil.which, filter(None, names))), None) or unavailable(
        "Chromium"
    )
