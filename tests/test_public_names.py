import doctest
import importlib
import pkgutil

import dutypoint
from dutypoint.reports.html import report_html
from dutypoint.reports.pumps.selection import selection_document
from dutypoint.units import Display


def test_every_public_name_can_be_imported():
    assert [name for name in dutypoint.__all__ if not hasattr(dutypoint, name)] == []
    assert not hasattr(dutypoint, "no_such_name")


def test_a_report_is_made_as_the_first_manual_showed(db_path):
    with dutypoint.open_catalogue(db_path) as db:
        selection = db.select_pumps(flow="60 l/s", head="73.7 m", series="LSN")
    html = report_html(selection_document(selection, Display.following(selection.typed)))
    assert "LSN 125-100-250" in html


def test_the_examples_in_docstrings_run(db_path, monkeypatch):
    monkeypatch.setenv("DUTYPOINT_DB", str(db_path))
    names = [
        "dutypoint",
        *(item.name for item in pkgutil.walk_packages(dutypoint.__path__, "dutypoint.")),
    ]
    given = {"open_catalogue": dutypoint.open_catalogue}
    results = [doctest.testmod(importlib.import_module(name), extraglobs=given) for name in names]
    assert sum(result.attempted for result in results) > 5
    assert sum(result.failed for result in results) == 0
