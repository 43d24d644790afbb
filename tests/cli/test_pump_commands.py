"""The pump, catalogue and db commands as a user meets them."""

import os
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from tests.support.pumps import pump_p, store

INTAKE = ("--flow", "60l/s", "--head", "73.7m", "--static-head", "72m")
ITEM = {"id", "maker", "series", "model", "data_quality", "source"}
POINT = {"flow_m3_s", "head_m", "efficiency", "shaft_power_w", "npshr_m"}
LSN = "lowara-lsn-125-100-250-2900"
DRAWN = [
    (
        "pump",
        "select",
        *INTAKE,
        "--in-parallel",
        "2",
        "--control",
        "speed",
        "--hours",
        "4000h",
        "--price",
        "0.2",
    ),
    ("pump", "operate", LSN, f"{LSN}@97%", *INTAKE),
    ("pump", "show", LSN, "--impeller", "230mm", "--at", "50l/s"),
    ("pump", "coverage", "--series", "LSN", *INTAKE),
]


def real_process(db_path, *words, **environment):
    command = [sys.executable, "-X", "importtime", "-m", "dutypoint", "--db", db_path, *words]
    return subprocess.run(
        command, capture_output=True, env={**os.environ, **environment}, check=True
    )


def test_the_json_of_a_selection(run_json):
    result = run_json("pump", "select", *INTAKE)
    best = result["candidates"][0]
    assert best.keys() >= ITEM | {"control", "speed_ratio", "impeller_m", "count", "warnings"}
    assert best["at_duty"].keys() >= POINT | {"bep_ratio", "efficiency_quality"}
    assert best["operating_point"].keys() >= POINT
    assert (best["id"], best["at_duty"]["npshr_m"], result["duty"]["flow_m3_s"]) == (
        LSN,
        None,
        0.06,
    )
    assert result["rejected"][0].keys() >= ITEM
    assert result["rejected"][0]["reasons"][0].keys() == {"code", "message"}


def test_the_json_of_the_other_commands(run_json):
    operation = run_json("pump", "operate", LSN, *INTAKE)
    assert operation["operating_point"].keys() >= POINT | {"npsha_m"}
    assert operation["crossings"][0].keys() == {"flow_m3_s", "head_m", "stable"}
    assert operation["pumps"][0].keys() >= POINT
    shown = run_json("pump", "show", LSN, "--at", "216m3/h")
    assert shown.keys() >= ITEM | {"curves"}
    assert shown["at"][0]["head_m"] == pytest.approx(86.7, abs=1e-3)
    listed = run_json("pump", "list", "--frequency", "any")["pumps"]
    assert sum(pump["series"] == "LSN" for pump in listed) == 68
    assert "flygt-n" in [item["name"] for item in run_json("catalogue", "list")["catalogues"]]
    assert run_json("db", "upgrade")["pumps"] == len(listed)


@pytest.mark.parametrize("flow", ["-5l/s", "0l/s", "nan", "nanl/s", "60"])
def test_a_bad_flow_is_exit_2_with_an_example(run, flow):
    result = run("pump", "select", "--flow", flow, "--head", "70m")
    assert (result.exit_code, result.stdout) == (2, "")
    assert result.stderr.startswith("Error: --flow: ")
    assert "60 l/s" in result.stderr


def test_an_impossible_duty_is_exit_1_with_the_nearest_misses(run, run_json, tmp_path):
    duty = ("pump", "select", "--flow", "60l/s", "--head", "900m")
    assert [item["reasons"][0]["code"] for item in run_json(*duty, exit_code=1)["rejected"]] == [
        "head-short"
    ] * 3
    assert "Nearest" in run(*duty, "--plot", tmp_path / "none.png").stdout
    assert (
        run("pump", "operate", "N 3153 MT 434", *INTAKE, "--plot", tmp_path / "none.png").exit_code
        == 1
    )


@pytest.mark.parametrize(
    "words",
    [*DRAWN, ("pump", "list", "--maker", "Lowara"), ("catalogue", "list")],
    ids=lambda words: words[1],
)
def test_tables_fit_80_columns_and_mark_estimates(run, words):
    for units in ("si", "us"):
        result = run(*words, "--units", units)
        assert result.exit_code == 0
        assert max(map(len, result.stdout.splitlines())) <= 80
        assert "estimated" in result.stdout
        assert "…" not in result.stdout


@pytest.mark.parametrize("words", DRAWN, ids=lambda words: words[1])
def test_charts_and_reports_mark_estimates(run, words, tmp_path):
    assert run(*words, "--plot", tmp_path / "c.svg", "--report", tmp_path / "r.html").exit_code == 0
    chart = (tmp_path / "c.svg").read_text("utf-8")
    assert "estimated" in chart
    assert "stroke-dasharray" in chart
    assert "lowara-lsn, revision 2" in (tmp_path / "r.html").read_text("utf-8")


@pytest.mark.parametrize(("name", "start"), [("c.PNG", b"\x89PNG"), ("c.pdf", b"%PDF")])
def test_a_chart_takes_its_format_from_its_name(run, tmp_path, name, start):
    run("pump", "show", "N 3400 1270", "--plot", tmp_path / name)
    assert (tmp_path / name).read_bytes().startswith(start)


def test_a_chart_that_cannot_be_saved(run, tmp_path):
    assert run("pump", "show", LSN, "--plot", tmp_path / "c.bmp").exit_code == 2
    assert run("pump", "show", LSN, "--plot", tmp_path / "nowhere" / "c.png").exit_code == 3


def test_a_users_text_stays_text(db, run, tmp_path):
    name = "_[red]<b>$x^$ :smile:"
    store(db, pump_p(model=name, note="a\x1b[2Jb"))
    result = run("pump", "show", name, "--plot", tmp_path / "c.svg")
    assert name in result.stdout
    assert "\x1b" not in result.stdout
    assert name in "".join(ElementTree.parse(tmp_path / "c.svg").getroot().itertext())


@pytest.mark.parametrize("code_page", ["cp1252", "cp437", "ascii"])
def test_output_survives_a_code_page_and_loads_no_heavy_library(db_path, code_page):
    result = real_process(
        db_path,
        "pump",
        "select",
        "--flow",
        "216m3/h",
        "--head",
        "73.7m",
        PYTHONIOENCODING=code_page,
    )
    text = result.stdout.decode(code_page)
    assert "LSN 125-100-250" in text
    assert "?" not in text
    loaded = {line.rpartition("|")[2].strip() for line in result.stderr.decode().splitlines()}
    assert "sqlmodel" in loaded
    assert loaded.isdisjoint({"pandas", "scipy", "matplotlib", "alembic", "fluids", "fastapi"})


def test_help_loads_no_database_library(db_path):
    loaded = real_process(db_path, "--help").stderr
    assert b"click" in loaded
    assert b"sqlalchemy" not in loaded
    assert b"numpy" not in loaded


def test_a_closed_pipe_is_no_error(db_path):
    command = [sys.executable, "-m", "dutypoint", "--db", db_path, "pump", "list"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert process.stderr.read() == b""


def test_history_restore_remove_and_backup(db, run, run_json, tmp_path):
    store(db, pump_p())
    assert "removed" in run("catalogue", "remove", "mine").stdout
    assert run("pump", "show", "P").exit_code == 2
    assert "Revision 1 is in use" in run("catalogue", "restore", "mine", "1").stdout
    assert run_json("catalogue", "history", "mine")["revisions"][0]["current"]
    assert run_json("db", "backup", tmp_path / "b.db")["pumps"] == run_json("db", "info")["pumps"]
