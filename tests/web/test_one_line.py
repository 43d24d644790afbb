"""One main is the same line on every face, and a client can never name a file of the server."""

import re
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[2] / "examples"
FILE = EXAMPLES / "transfer-main.toml"
TABLE = (EXAMPLES / "transfer-main.csv").read_text()
NAMING = FILE.read_text().replace('"transfer-main.csv"', repr(str(FILE.with_suffix(".csv"))))


def test_the_air_valves_stand_on_the_pumps_own_grade_line(bundled):
    duty, valves = bundled.select_pumps(system=FILE).duty, bundled.place_air_valves(FILE)
    assert valves.flow_m3_s == duty.flow_m3_s
    assert valves.head_m == pytest.approx(101 + duty.head_m)
    assert valves.grade_line[-1] == pytest.approx(135)
    assert valves.valves[0].reason == "pump"


def test_a_table_with_its_options_is_the_same_line_as_a_file(bundled, tmp_path):
    pipe = {"length": "4800 m", "diameter": "400 mm", "hazen_williams": 120}
    keys = {"flow": "120 l/s", "from_level": "101 m", "to_level": "135 m", "pipe": [pipe]}
    whole = bundled.place_air_valves(FILE.with_suffix(".csv"), system=keys)
    parts = bundled.place_air_valves(
        FILE.with_suffix(".csv"),
        diameter="400 mm",
        flow="120 l/s",
        hazen_williams=120,
        head=f"{whole.head_m} m",
    )
    assert [(v.chainage_m, v.id) for v in whole.valves] == [
        (v.chainage_m, v.id) for v in parts.valves
    ]
    assert whole.grade_line == pytest.approx(parts.grade_line, abs=0.01)


def test_an_option_that_the_system_already_gives_is_refused(run):
    result = run("air-valve", "place", FILE, "--diameter", "300mm")
    assert result.exit_code == 2
    assert "--diameter" in result.output


@pytest.mark.parametrize("system", [NAMING, {"static_head": "1 m", "profile": str(FILE)}])
@pytest.mark.parametrize("route", ["systems/curve", "pumps/select"])
def test_a_path_is_refused_in_json_and_in_toml_text(client, route, system):
    answer = client.post(f"/api/v1/{route}", json={"system": system})
    assert answer.status_code == 422
    assert "is not opened" in answer.text


def test_an_uploaded_system_takes_an_uploaded_profile_and_never_a_path(client):
    alone = client.post("/api/v1/air-valves/place", files={"profile": (str(FILE), NAMING)})
    assert "is not opened" in alone.text
    both = {"profile": ("main.csv", TABLE), "system": ("main.toml", NAMING)}
    assert client.post("/api/v1/air-valves/place", files=both).json()["flow_m3_s"] == 0.12


def test_the_pages_carry_an_opened_line_and_show_one_loss(client):
    files = [("file", ("main.csv", TABLE)), ("file", ("main.toml", NAMING))]
    curve = client.post("/systems/open", files=files, data={"page": "/systems"})
    loss = re.search(r"static and ([\d.]+ m) of losses", curve.text)[1]
    query = curve.url.query.decode()
    assert "/air-valves/line?" in client.get(f"/?{query}").text
    assert f"losing {loss}" in client.get(f"/air-valves/line?{query}").text
    assert "is not opened" in client.post("/systems/open", files=files[1:]).text
