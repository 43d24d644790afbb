"""The supply frequency and the units are set once, for every face."""

import pytest
from fastapi.testclient import TestClient

import dutypoint
from dutypoint import preferences
from dutypoint.web.app import create_app
from dutypoint.web.settings import Settings

SELECT = ("pump", "select", "--flow", "60l/s", "--head", "30m")


def test_the_command_and_python_follow_the_defaults_unless_told_otherwise(run, db):
    assert run("defaults", "--frequency", "60 Hz", "--units", "US").exit_code == 0
    assert dutypoint.defaults() == {"frequency": "60", "units": "us"}
    title = " ".join(run(*SELECT).stdout.split()[:20])
    assert ("951 gpm" in title, "60 Hz" in title) == (True, True)
    title = " ".join(run(*SELECT, "--frequency", "50", "--units", "si").stdout.split()[:20])
    assert ("gpm" in title, "50 Hz" in title) == (False, True)
    assert db.select_pumps(flow="60 l/s", head="30 m").frequency_hz == 60
    assert dutypoint.defaults(units="typed") == {"frequency": "60", "units": "typed"}
    assert "60.0 l/s" in run(*SELECT).stdout


def test_a_running_service_follows_them_too(db_path):
    with TestClient(create_app(Settings(db=str(db_path))), base_url="http://localhost") as client:
        dutypoint.defaults(frequency=60, units="us")
        page = client.get("/", params={"flow": "60 l/s", "head": "30 m"}).text
    assert ("951 gpm" in page, ", 60 Hz" in page) == (True, True)


def test_a_bad_value_or_a_damaged_file_is_named(run):
    assert "50, 60" in run("defaults", "--frequency", "55").stderr
    preferences.location().write_text("[1")
    with pytest.raises(dutypoint.InputError, match=r"defaults\.json"):
        dutypoint.defaults()
