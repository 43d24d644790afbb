"""Small files as engineers and their programs save them, each with its right reading."""

import io
import tarfile
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dutypoint.errors import InputError
from dutypoint.formats.files import InputFile
from dutypoint.formats.importing import ImportOptions, read_catalogue
from dutypoint.formats.tables import json_records
from dutypoint.messages import Input, parts_of
from dutypoint.records import EFFICIENCY, FLOW, HEAD, NPSHR

FILES = Path(__file__).with_name("files")
METRIC = {"flow_unit": "m3/h", "head_unit": "m"}


def read(name, **options):
    data = name.encode() if "\n" in name else (FILES / name).read_bytes()
    return read_catalogue([InputFile("p", data)], ImportOptions(**options))


def pumps(name, **options):
    return read(name, **options).content.pumps


def refusal(name, **options):
    with pytest.raises(InputError) as caught:
        read(name, **options)
    return caught.value.message


def advice(message):
    return {part.name: part.value for part in parts_of(message) if isinstance(part, Input)}


def pairs(curve, column=HEAD, flow=3600):
    given = curve.points[~np.isnan(curve.points[:, column])]
    return (given[:, [FLOW, column]] * [flow, 1]).round(4).tolist()


def codes(reading):
    return [warning.code for warning in reading.warnings]


def test_a_figure_and_its_unit_in_two_cells_of_a_title():
    (curve,) = pumps("speed-title.csv")
    assert (curve.speed_rpm, curve.frequency_hz) == (1450, 50)


def test_a_name_beyond_the_named_columns_still_tells_pumps_apart():
    reading = read("two-pumps.txt", columns="flow,head")
    assert [(c.model, pairs(c, flow=1e3)[1]) for c in reading.content.pumps] == [
        ("A", [2.1, 38.2]),
        ("B", [2.6, 39]),
    ]
    assert [(c.heading, c.meaning, c.unit) for c in reading.columns] == [
        ("q_lps", "flow", "l/s"),
        ("hm_m", "head", "m"),
        ("pump", "model", None),
    ]


def test_heads_down_the_side():
    assert advice(refusal("head-first.csv")) == {
        "columns": "head,flow,flow,flow",
        "flow_unit": None,
    }
    curves = pumps("head-first.csv", columns="head,flow,flow,flow", flow_unit="m3/h")
    assert [(c.model, pairs(c)[-1]) for c in curves] == [
        ("p 500", [14, 0]),
        ("p 900", [18.5, 0]),
        ("p 1400", [22, 0]),
    ]
    assert pairs(curves[2])[0] == [7, 91.44]


def test_columns_against_a_heading_are_refused_unless_forced_or_named_singly():
    text = "head_ft,b\n0,30\n9,20\n"
    assert "'head_ft', says that it is the head" in refusal(text, columns="flow,head", **METRIC)
    assert "something else" in refusal("a [kW],b\n0,30\n9,20\n", columns="flow,head", **METRIC)
    for options in (
        {"columns": "flow,head", "force": True, **METRIC},
        {"columns": "head_ft=flow [m3/h],2=head [m]"},
    ):
        assert pairs(pumps(text, **options)[0]) == [[0, 30], [9, 20]]


@pytest.mark.parametrize("separator", [",", ";"])
def test_neighbours_settle_a_thousands_point(separator):
    reading = read("Q [m3/h],H [m]\n0,40\n500,38\n1.000,33\n1.500,25\n".replace(",", separator))
    assert [flow for flow, _ in pairs(reading.content.pumps[0])] == [0, 500, 1000, 1500]
    assert "1.000 was read as 1000" in reading.warnings[0].message


def test_where_neighbours_do_not_settle_it_the_warning_names_both():
    reading = read("Q [m3/h],H [m]\n0,40\n1.200,33\n2.400,25\n")
    assert pairs(reading.content.pumps[0])[1] == [1.2, 33]
    assert "read as 1.2. If it means 1200" in reading.warnings[0].message
    told = pumps(
        "Q [m3/h],H [m]\n0,40\n1.200,33\n2.400,25\n", **advice(reading.warnings[0].message)
    )
    assert pairs(told[0])[1] == [1200, 33]
    assert read("Q [m3/h],H [m]\n0,40\n1.125,33\n2,25\n").warnings == []


def test_engauge():
    assert pairs(pumps("engauge-pairs.csv", **METRIC)[1])[-1] == [70, 23]
    assert "curves-extended" not in codes(read("engauge-pairs.csv", **METRIC))
    assert "Raw Xs and Ys" in read("engauge-extrapolated.csv", **METRIC).warnings[0].message
    assert pairs(pumps("engauge-hash.csv", **METRIC)[0]) == [
        [0.5, 31.5],
        [10.25, 30.1],
        [20.5, 26.4],
    ]


def test_webplotdigitizer():
    (curve,) = pumps("wpd-comma.csv", **METRIC)
    assert (curve.impeller_m, pairs(curve, EFFICIENCY)[0]) == (0.26, [20, 0.4])
    shared = pumps("shared-npsh.csv", **METRIC)
    assert [(c.impeller_m, pairs(c, NPSHR)[1]) for c in shared] == [
        (0.18, [25, 2]),
        (0.16, [25, 2]),
    ]
    for columns in (
        "flow,head,impeller",
        "flow,head",
        advice(refusal("xy-impeller.csv"))["columns"],
    ):
        curves = pumps("xy-impeller.csv", columns=columns, **METRIC)
        assert [curve.impeller_m for curve in curves] == [0.125, 0.145]


def test_a_project_saved_with_its_picture():
    project = b'{"datasetColl": [{"name": "a", "data": [{"value": [0, 20]}, {"value": [9, 18]}]}]}'
    with tarfile.open(fileobj=(data := io.BytesIO()), mode="w") as archive:
        (member := tarfile.TarInfo("chart/wpd.json")).size = len(project)
        archive.addfile(member, io.BytesIO(project))
    reading = read_catalogue([InputFile("p.tar", data.getvalue())], ImportOptions(**METRIC))
    assert pairs(reading.content.pumps[0]) == [[0, 20], [9, 18]]


def test_rows_and_records(monkeypatch):
    assert [pairs(c, flow=1e3)[2] for c in pumps("pump-a-row.csv")] == [[85, 37], [110, 33]]
    (curve,) = pumps("records.json")
    assert (curve.model, curve.speed_rpm, pairs(curve)[1]) == ("KX 32", 2900, [12, 25.1])
    monkeypatch.setattr(json_records, "MAX_JSON_BYTES", 100)
    assert "larger than the limit" in refusal("records.json")


def test_a_refusal_is_about_the_file_at_hand():
    assert "unknown JSON layout, with the keys 'Name'" in refusal("object.json")
    assert "maxima or a rated point are no curve" in refusal("maxima-only.csv")
    assert "a pipeline's profile" in refusal("profile-datum.csv")
    assert "no column 'material'" in (message := refusal("materials.csv"))
    assert read("materials.csv", **advice(message)).content.materials[0].name == "sand"


@pytest.mark.parametrize("name", ["short-keyword.inp", "volume-curve.inp", "spare-curve.inp"])
def test_epanet_keywords_and_curves_of_other_uses(name):
    (curve,) = pumps(name)
    assert pairs(curve, flow=1e3) == [[0, 40], [30, 38], [60, 31], [90, 18]]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("Unit LPS", "UNITS lpsx GPM"),
        ("Unit LPS", "Units GPM\nUnits\nUNITS SI"),
        ("[END]", "[END]\n[OPTIONS]\nUnits GPM\n[CURVES]\nC1 100 5"),
        ("HEAD C1", "SPEED 1 Headcurve C1"),
        ("C1 30 38", "C1 30 38 45 35"),
        ("C1 90 18", "C1 90 18\nc1 95 3"),
        ("[CURVES]", "[curves] of pumps"),
    ],
)
def test_a_model_reads_as_epanet_itself_reads_it(old, new, tmp_path):
    toolkit = pytest.importorskip("epanet.toolkit")
    text = (FILES / "short-keyword.inp").read_text(encoding="utf-8").replace(old, new)
    (tmp_path / "a.inp").write_text(text, encoding="utf-8")
    project = toolkit.createproject()
    toolkit.open(project, str(tmp_path / "a.inp"), str(tmp_path / "a.rpt"), "")
    index = toolkit.getheadcurveindex(project, toolkit.getlinkindex(project, "PU1"))
    count = toolkit.getcurvelen(project, index)
    right = [list(toolkit.getcurvevalue(project, index, n + 1)) for n in range(count)]
    assert toolkit.getflowunits(project) == toolkit.LPS
    toolkit.close(project)
    assert [pairs(curve, flow=1e3) for curve in pumps(text)] == [right]


def test_swmm_ignores_case_and_takes_many_points_a_line():
    text = "[OPTION]\nflow_units LPS\n[CURVE]\nLift PUMP3\nLIFT 5 40 9 20\nlift 12 0\n"
    assert pairs(pumps(text)[0], flow=1e3) == [[0, 12], [20, 9], [40, 5]]


COLUMNS = {
    "flow": (["Q", "flow_m3h", "Vdot_pump [m3/h]", "throughput", "Portata"], [0, 10, 25, 40]),
    "head": (["H", "head_m", "lift (m)", "rise", "Prevalenza [m]"], [32, 30, 26, 19]),
    "power": (["P2", "power [kW]"], [2.5, 3, 3.5, 4]),
    "count": (["no", "row"], [1, 2, 3, 4]),
    "words": (["remark", "who"], ["a", "b", "c", "d"]),
}
TRUE_UNITS = {**METRIC, "power_unit": "kW"}


@st.composite
def odd_tables(draw):
    extra = draw(st.lists(st.sampled_from(["power", "count", "words"]), unique=True))
    headed = draw(st.booleans()) or "power" in extra
    keys = draw(st.permutations(["flow", "head", *extra]))
    rows = [[draw(st.sampled_from(COLUMNS[key][0])) for key in keys]] * headed
    rows += [*zip(*(COLUMNS[key][1] for key in keys), strict=True)]
    separator = draw(st.sampled_from(",;\t"))
    title = draw(st.sampled_from(["", "Test of 3 May\n\n"]))
    return title + "".join(separator.join(map(str, row)) + "\n" for row in rows)


@settings(max_examples=250)
@given(odd_tables())
def test_following_the_advice_once_gives_the_right_reading(text):
    options = {}
    try:
        read(text)
    except InputError as error:
        options = {name: value or TRUE_UNITS[name] for name, value in advice(error.message).items()}
    (curve,) = pumps(text, **options)
    assert pairs(curve) == [[0, 32], [10, 30], [25, 26], [40, 19]]
