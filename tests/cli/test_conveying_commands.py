import re
from pathlib import Path

import pytest

from dutypoint.selection.conveying.cema import cema_code

EXAMPLES = Path(__file__).parents[2] / "examples"
LINES = [EXAMPLES / "wheat-pressure-line.toml", EXAMPLES / "sugar-vacuum-line.toml"]


def tables_of(result):
    return [entry.table for entry in result.entries if entry.table]


@pytest.mark.parametrize("name", ["cement", "Cemento", " CEMENTO in polvere "])
def test_cement(run_json, name):
    fluidised, friction, *others = run_json("conveying", "lookup", name)["entries"]
    assert [entry["cema"]["code"] for entry in others] == ["68A16M", "94A26M"]
    assert (fluidised["table"], fluidised["original_name"]) == ("29.III", "Cemento")
    assert fluidised["bulk_density_kg_m3"] == {"low": 1050, "high": 1440}
    limits = [value for key, value in fluidised.items() if key.startswith(("min_", "max_"))]
    assert limits == [1.5, 8, 130, 800]
    assert friction["wall_friction_angle_deg"] == {"low": 39, "high": 39}
    assert "wall_friction_angle_deg" not in fluidised


@pytest.mark.parametrize(
    ("name", "tables"),
    [
        ("Grano", ["29.I", "29.II", "29.XI"]),
        ("Farina", ["29.I", "29.III", "29.XI"]),
        ("Farina fossile", ["29.III"]),
        ("Carbone", ["29.II", "29.II"]),
        ("Carbone in polvere", ["29.III"]),
        ("Perborato di Na", ["29.III", "29.IV"]),
        ("Zucchero", ["29.I", "29.IV", "29.XI"]),
        ("starch", ["29.IV", "29.IV", "29.XI", "29.XI"]),
    ],
)
def test_rows_are_linked_by_the_data_and_never_by_substring(bundled, name, tables):
    assert tables_of(bundled.lookup_material(name)) == tables


@pytest.mark.parametrize(
    ("name", "material"),
    [
        ("corn", "maize"),
        ("Soybean", "soybeans"),
        ("powdered sulfur", "sulphur, powdered"),
        ("Cement, Portland", "cement"),
        ("fly ash", "powdered ash"),
        ("sand", "dry sand"),
        ("baking soda", "sodium bicarbonate"),
    ],
)
def test_a_material_is_found_as_people_name_it(bundled, name, material):
    assert bundled.lookup_material(name).materials == (material,)


def test_a_cema_code_is_decoded_as_kws_tabulates_it(run_json):
    """KWS: under 1/8 in, abrasiveness I, flowability I, and a velocity for 100 to 400 kg/m³."""
    (seed,) = run_json("conveying", "lookup", "alfalfa seed")["entries"]
    assert seed["cema"]["size_m"]["high"] == pytest.approx(0.0254 / 8, rel=0.01)
    assert [seed["cema"][key] for key in ("abrasion", "flow", "hazards")] == [
        "mild", "very free-flowing", ["explosive dust"]
    ]  # fmt: skip
    assert [point["air_velocity_m_s"] for point in seed["air_velocities"]] == [
        15,
        17,
        18,
        19,
        20,
        21,
        23,
    ]


def test_every_bundled_code_is_read_and_agrees_with_its_rows_density(bundled):
    """A code starts with the mean bulk density in lb/ft³."""
    rows = [row.record for row in bundled._store.materials() if "CEMA" in row.record.source]
    assert len(rows) > 400
    for row in rows:
        span, code = row.properties["bulk_density_kg_m3"], cema_code(row.note).code
        pounds = int(re.match(r"\d+", code)[0])
        assert (span.low + span.high) / 2 == pytest.approx(16.02 * pounds, rel=0.05, abs=12)


def test_a_corrected_misprint_keeps_its_printed_value(bundled):
    (starch,) = bundled.lookup_material("Amido in grani").entries
    assert starch.solids_friction.high == 0.09
    assert "printed as 0.9;" in starch.note
    air = next(row for row in bundled.conveying_table("VI").rows if row["temperature_c"] == 50)
    assert air["saturated_kg_m3"] == 1.043
    assert "1.070" in air["note"]


def test_a_misspelt_name_gets_suggestions(run):
    result = run("conveying", "lookup", "cemnt")
    assert result.exit_code == 2
    assert "Did you mean 'cement'" in result.stderr


@pytest.mark.parametrize(
    ("density", "bore", "velocity"),
    [
        ("750kg/m3", "100mm", 22),
        ("750kg/m3", "110mm", 23),
        ("400kg/m3", "100mm", 20),
        ("100kg/m3", "30mm", 15),
        ("0.8t/m3", "0.2m", 32),
    ],
)
def test_velocity(run_json, density, bore, velocity):
    answer = run_json("conveying", "velocity", "--bulk-density", density, "--diameter", bore)
    assert answer["air_velocity_m_s"] == pytest.approx(velocity)


@pytest.mark.parametrize(("density", "bore"), [("801kg/m3", "100mm"), ("750kg/m3", "201mm")])
def test_no_velocity_is_made_up_outside_the_table(run_json, density, bore):
    answer = run_json(
        "conveying", "velocity", "--bulk-density", density, "--diameter", bore, exit_code=1
    )
    assert (answer["air_velocity_m_s"], answer["reasons"][0]["code"]) == (None, "outside-table")


def test_every_table_has_the_handbooks_number_of_rows_and_fits_the_terminal(run, run_json):
    counts = {row["name"]: row["rows"] for row in run_json("conveying", "table")["rows"]}
    assert counts == {
        **{"29.I": 4, "29.II": 4, "29.III": 14, "29.IV": 17, "29.V": 12, "29.VI": 21},
        **{"29.IX": 5, "29.X": 5, "29.XI": 14, "enlargements": 5, "contractions": 5},
        **{"bend-lengths": 6, "junctions": 4, "gates": 7, "suction-nozzles": 1},
    }
    for name in counts:
        result = run("conveying", "table", name)
        assert result.exit_code == 0
        assert max(map(len, result.stdout.splitlines())) <= 80


def test_materials_are_searched_in_both_languages(run_json):
    found = run_json("conveying", "materials", "fosfato")["materials"]
    assert len(found) == 4
    assert "cement" in run_json("conveying", "materials", "cemnt", exit_code=1)["suggestions"]


@pytest.mark.parametrize("line", LINES, ids=lambda path: path.stem)
def test_the_examples_give_a_design_with_its_three_charts(run, line, tmp_path):
    result = run("conveying", "design", line, "--plot", tmp_path / "line.svg", "--units", "us")
    assert result.exit_code == 0
    assert "psi" in result.stdout
    chart = (tmp_path / "line.svg").read_text(encoding="utf-8")
    for words in ("along the line", "Losses by cause", "design point", "largest drop"):
        assert words in chart


def test_no_design_exits_with_1_and_shows_the_bores_tried(run, tmp_path):
    line = tmp_path / "line.toml"
    line.write_text('material="wheat"\nsolids_flow="90 t/h"\n[[section]]\nlength="50 m"\n')
    result = run("conveying", "design", line)
    assert result.exit_code == 1
    assert result.stdout.count("no: ") == 8


def test_an_estimated_material_is_marked_wherever_it_shows(run, tmp_path):
    run("catalogue", "import", EXAMPLES / "materials.csv", "--name", "mine")
    line = tmp_path / "line.toml"
    line.write_text('material="example pellets"\nsolids_flow="1 t/h"\n[[section]]\nlength="9 m"\n')
    assert "~520-560" in run("conveying", "lookup", "example pellets").stdout
    assert "~520-560" in run("conveying", "materials", "pellets").stdout
    assert (
        "Pressure drop  ~" in run("conveying", "design", line, "--plot", tmp_path / "a.svg").stdout
    )
    assert "(estimated)" in (tmp_path / "a.svg").read_text(encoding="utf-8")
