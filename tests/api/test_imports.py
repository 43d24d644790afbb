import dataclasses
from pathlib import Path

import numpy as np
import pytest

from dutypoint import InputError, InputFile, NotFoundError
from tests.support.services import epanet_toolkit

EXAMPLES = Path(__file__).parents[2] / "examples"
HEADER = "maker,model,speed [rpm],impeller [mm],flow [m3/h],head [m],efficiency [%]\n"
EFFICIENCIES = dict(zip(range(0, 121, 20), (0, 35, 58, 71, 75, 70, 56), strict=True))


def pump(model="P", maker="ACME", impeller=350, scale=1.0):
    """H = 40 − 0.002 Q², which meets 14.4 + 0.002 Q² at 80 m³/h and 27.2 m."""
    rows = (
        f"{maker},{model},1450,{impeller},{flow},{scale * (40 - 0.002 * flow**2):.6g},{eta}\n"
        for flow, eta in EFFICIENCIES.items()
    )
    return InputFile("p.csv", (HEADER + "".join(rows)).encode())


def codes(result):
    return [warning.code for warning in result.warnings]


def held(db, name):
    return [(curve.model, curve.impeller_m) for curve in db._store.content(name).pumps]


def test_an_import_is_a_revision_that_selections_name(db):
    assert db.import_catalogue(pump(), name="mine").revision == 1
    assert db.import_catalogue(pump(maker="Acme"), name="Mine").warnings == []
    duty = {"flow": "80 m3/h", "head": "27.2 m", "catalogue": "mine"}
    (best,) = db.select_pumps(**duty).candidates
    assert (best.maker, best.revision, best.data_quality) == ("Acme", 2, "user")
    assert best.at_duty.efficiency == pytest.approx(0.75)


def test_a_dry_run_stores_nothing(db):
    result = db.import_catalogue(pump(), dry_run=True).to_dict()
    assert (result["name"], result["revision"]) == ("p", None)
    assert result["curves"][0]["points"][4] == pytest.approx(
        {
            "flow_m3_s": 80 / 3600,
            "head_m": 27.2,
            "efficiency": 0.75,
            "shaft_power_w": None,
            "npshr_m": None,
            "electrical_power_w": None,
        }
    )
    with pytest.raises(NotFoundError):
        db.catalogue_history("p")


def test_a_file_named_like_a_bundled_catalogue_gets_a_name_of_its_own(db):
    assert db.import_catalogue(InputFile("flygt-n.csv", pump().data)).name == "my-flygt-n"


def test_replacing_warns_of_what_is_lost_and_adding_keeps_it(db):
    db.import_catalogue(pump("A"), name="mine")
    replaced = db.import_catalogue(pump("B"), name="mine")
    assert (codes(replaced), held(db, "mine")) == (["items-dropped"], [("B", 0.35)])
    assert "'A' 350 mm" in replaced.warnings[0].message
    assert codes(
        db.import_catalogue(pump("B", impeller=320, scale=1.1), name="mine", add=True)
    ) == ["trims-cross"]
    assert codes(
        db.import_catalogue(pump("b", impeller=320, scale=0.8), name="mine", add=True)
    ) == ["items-replaced"]
    assert held(db, "mine") == [("B", 0.35), ("B", 0.32)]


def test_the_impossible_is_refused_unless_forced_and_check_finds_it(db):
    file = InputFile("p.csv", b"Q [m3/h],H [m],P2 [kW]\n0,40,3\n80,27.2,5\n")
    with pytest.raises(InputError, match=r"(?s)p\.csv, line 3.*119 %.*force=True"):
        db.import_catalogue([pump(), file], name="mine")
    assert db.check_catalogue().answered
    assert codes(db.import_catalogue(file, name="mine", force=True)) == ["implied-efficiency"]
    check = db.check_catalogue("mine")
    assert (check.answered, codes(check)) == (False, ["implied-efficiency"])


def test_a_real_curve_takes_an_estimates_place(db):
    file = InputFile("p.csv", b"Q [m3/h],H [m]\n0,90\n150,88\n300,70\n")
    options = {"model": "LSN 125-100-250", "maker": "Lowara", "name": "mine"}
    assert codes(db.import_catalogue(file, **options)) == ["estimate-not-replaced"]
    assert "estimate-replaced" in codes(db.import_catalogue(file, speed="2950 rpm", **options))


def assert_same(before, after):
    if isinstance(before, np.ndarray | float):
        np.testing.assert_allclose(after, before, rtol=1e-11)
    elif dataclasses.is_dataclass(before):
        for field in dataclasses.fields(before):
            assert_same(getattr(before, field.name), getattr(after, field.name))
    elif isinstance(before, dict):
        assert_same(sorted(before.items()), sorted(after.items()))
    elif isinstance(before, list | tuple):
        for pair in zip(before, after, strict=True):
            assert_same(*pair)
    else:
        assert after == before


@pytest.mark.parametrize("file_format", ["csv", "xlsx"])
def test_export_then_import_changes_no_bundled_catalogue(db, file_format):
    for item in db.list_catalogues().catalogues:
        exported = db.export_catalogue(item.name, file_format=file_format)
        db.import_catalogue(InputFile(exported.file, exported.data), name="copy")
        before = dataclasses.replace(db._store.content(item.name), tables=[])
        assert_same(before, db._store.content("copy"))


@pytest.mark.parametrize("file_format", ["csv", "xlsx"])
def test_a_mixed_catalogue_with_awkward_names_comes_back(db, file_format, tmp_path):
    files = [
        *(pump(model) for model in ("0450", "=1+1", "#1", "-", "Total", "1.450")),
        InputFile("bare.csv", b"model,Q [gpm],H [ft]\n0450,0,100\n0450,300,70\n"),
        EXAMPLES / "air-valves.csv",
        InputFile("m.csv", b"material,bulk density [kg/m3]\nrice,700-750\n"),
    ]
    db.import_catalogue(files, name="mine")
    db.export_catalogue("mine", tmp_path / f"mine.{file_format}", flow_unit="gpm", head_unit="ft")
    again = db.import_catalogue(tmp_path / f"mine.{file_format}", name="copy")
    assert {notice.code for notice in again.warnings} == {"name-clash"}
    assert_same(db._store.content("mine"), db._store.content("copy"))


def solve(tmp_path, text, link):
    """A link's flow in the model's units, by EPANET."""
    (tmp_path / "run.inp").write_text(text)
    en = epanet_toolkit()
    project = en.createproject()
    try:
        en.open(project, str(tmp_path / "run.inp"), str(tmp_path / "run.rpt"), "")
        en.solveH(project)
        return en.getlinkvalue(project, en.getlinkindex(project, link), en.FLOW)
    finally:
        en.close(project)
        en.deleteproject(project)


@pytest.mark.parametrize(
    ("unit", "per_m3_h", "metres"), [("l/s", 1 / 3.6, 1), ("gpm", 4.402868, 0.3048)]
)
@pytest.mark.parametrize("lift", [35.0, 27.2, 15.0])
def test_epanet_runs_the_export_to_our_operating_point(db, tmp_path, unit, per_m3_h, metres, lift):
    db.import_catalogue(pump(), name="mine")
    text = db.export_catalogue("mine", file_format="inp", flow_unit=unit).data.decode()
    network = (
        f"[RESERVOIRS]\nLow 0\nHigh {lift / metres}\n[JUNCTIONS]\nJ 0 0\n"
        "[PIPES]\nShort J High 0.1 1000 140\n[PUMPS]\nP_350 Low J HEAD P_350\n"
    )
    curves = text[text.index("[CURVES]") : text.index("[COORDINATES]")].replace("\r", "")
    flow = solve(tmp_path, network + curves, "P_350") / per_m3_h
    ours = db.operate_pumps("P", flow="1 m3/h", head=f"{lift} m", static_head=f"{lift} m")
    assert flow == pytest.approx(ours.operating_point.flow_m3_s * 3600, rel=2e-4)
    assert flow == pytest.approx(((40 - lift) / 0.002) ** 0.5, rel=3e-3)


def test_bundled_pumps_run_in_epanet_as_exported_and_estimates_stay_marked(db, tmp_path):
    exported = db.export_catalogue("lowara-lsn", file_format="inp")
    text = exported.data.decode().replace("\r", "")
    first = text.partition("Parameters\n")[2].split()[0]
    assert first.endswith("_est")
    assert solve(tmp_path, text, first) > 0
    back = db.import_catalogue(InputFile("lsn.inp", exported.data), dry_run=True)
    assert {curve.data_quality for curve in back.curves} == {"estimated"}
    assert len(back.curves) == exported.estimated


def test_epanet_gets_the_falling_part_and_a_warning_of_the_rest(db):
    rows = "D,0,30\nD,20,32\nD,40,31\nD,60,27\nD,80,20\nFlat,0,9\nFlat,9,9\n"
    db.import_catalogue(InputFile("d.csv", f"model,Q [l/s],H [m]\n{rows}".encode()), name="mine")
    exported = db.export_catalogue("mine", file_format="inp")
    assert codes(exported) == ["falling-part-only", "not-exported"]
    assert "from 0 to 20.0 l/s" in exported.warnings[0].message
    (curve,) = db.import_catalogue(InputFile("d.inp", exported.data), dry_run=True).curves
    assert (curve.points[0].flow_m3_s, curve.points[0].head_m) == (0.02, 32)
    assert (np.diff([point.head_m for point in curve.points]) < 0).all()


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("flygt-n", {"file": "a.pdf"}, "must end in"),
        ("flygt-n", {"file_format": "inp", "flow_unit": "l/h"}, "EPANET has no unit"),
        ("flygt-n", {"file_format": "csv", "model": "N 3085"}, "Did you mean"),
        ("csa-fox", {"file_format": "inp"}, "no pumps"),
        ("nothing", {"file_format": "csv"}, "no catalogue"),
    ],
)
def test_export_refusals(bundled, name, options, words):
    with pytest.raises(InputError, match=words):
        bundled.export_catalogue(name, **options)
