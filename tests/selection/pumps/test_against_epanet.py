"""Operating flows on 200 seeded random systems, against EPANET's own solver."""

import math

import numpy as np
import pytest
from scipy.interpolate import PchipInterpolator

from tests.support.pumps import curve, pump_p, store
from tests.support.services import epanet_toolkit

# EPANET's VISCOSITY 1 is 1.1e-5 ft²/s, which is 1.02193 cSt.
LIQUID = {"density": "1000 kg/m3", "viscosity": "1 cSt"}
SETS = {
    "single": ([1.0], False),
    "slowed": ([0.85], False),
    "parallel": ([1.0, 1.0], False),
    "unequal parallel": ([1.0, 0.93], False),
    "series": ([1.0, 0.95], True),
}


def epanet_flow(folder, flows, heads, speeds, in_series, static, pipe):
    dense = np.linspace(0, flows[-1], 200)
    points = zip(dense, PchipInterpolator(flows, heads)(dense), strict=True)
    ends = [("SUMP", "MID"), ("MID", "OUT")] if in_series else [("SUMP", "OUT")] * 2
    lines = [
        *["[JUNCTIONS]", "OUT 0", *["MID 0"] * in_series],
        *["[RESERVOIRS]", "SUMP 0", f"TOP {static}"],
        *["[PIPES]", "MAIN OUT TOP {length} {diameter} {roughness} {k}".format(**pipe)],
        "[PUMPS]",
        *(f"P{n} {ends[n][0]} {ends[n][1]} HEAD C SPEED {speed}" for n, speed in enumerate(speeds)),
        *["[CURVES]", *(f"C {flow} {head}" for flow, head in points)],
        *["[OPTIONS]", "UNITS CMH", "HEADLOSS D-W", "ACCURACY 0.00001"],
        *["VISCOSITY 0.97854", "[END]"],
    ]
    (folder / "model.inp").write_text("\n".join(lines))
    toolkit = epanet_toolkit()
    project = toolkit.createproject()
    toolkit.open(project, str(folder / "model.inp"), str(folder / "model.rpt"), "")
    toolkit.openH(project)
    toolkit.initH(project, 0)
    toolkit.runH(project)
    flow = toolkit.getlinkvalue(project, toolkit.getlinkindex(project, "MAIN"), toolkit.FLOW)
    toolkit.closeH(project)
    toolkit.close(project)
    toolkit.deleteproject(project)
    return flow


@pytest.mark.parametrize(("seed", "kind"), list(enumerate(SETS)))
def test_forty_random_systems(db, tmp_path, seed, kind):
    random = np.random.default_rng(seed)
    speeds, in_series = SETS[kind]
    shapes = []
    for _ in range(40):
        share = np.linspace(0, 1, random.integers(5, 12))
        fall = 0.1 * share + 0.75 * share ** random.uniform(1.5, 3)
        shapes.append(
            (share * 10 ** random.uniform(1.5, 3.5), (1 - fall) * random.uniform(15, 150))
        )
    store(db, *(curve(*shape, model=f"R{number}") for number, shape in enumerate(shapes)))

    for number, (flows, heads) in enumerate(shapes):
        lift = heads[0] * (2 if in_series else 1) * random.uniform(0.25, 0.4)
        usual_flow = 0.7 * flows[-1] / 3600 * (1 if in_series else len(speeds))
        bore = math.sqrt(4 * usual_flow / math.pi / random.uniform(1, 2.5))
        pipe = {
            "length": bore * lift * random.uniform(100, 400),
            "diameter": bore * 1e3,
            "roughness": 10 ** random.uniform(-2, 0),
            "k": random.uniform(0, 10),
        }
        ours = {
            **{key: f"{pipe[key]} mm" for key in ("diameter", "roughness")},
            "length": f"{pipe['length']} m",
            "k": pipe["k"],
        }
        system = {
            "static_head": f"{lift} m",
            "friction": "swamee-jain",
            "liquid": LIQUID,
            "pipe": [ours],
        }
        pumps = [f"R{number}@{speed * 100}%" for speed in speeds]
        result = db.operate_pumps(pumps, system=system, in_series=2 if in_series else 1)

        flow = result.operating_point.flow_m3_s
        expected = epanet_flow(tmp_path, flows, heads, speeds, in_series, lift, pipe)
        assert flow * 3600 == pytest.approx(expected, rel=0.005)
        (needed,) = db.system_curve(system, at=[f"{flow} m3/s"]).points
        assert needed.pipes[0].reynolds > 4000
        shape = PchipInterpolator(flows, heads)
        given = [
            pump.speed_ratio**2 * shape(pump.flow_m3_s * 3600 / pump.speed_ratio)
            for pump in result.pumps
        ]
        for head in [sum(given)] if in_series else given:
            assert abs(head - needed.head_m) < 1e-3


@pytest.mark.parametrize("use", ["as it is", "pasted", "pasted and named"])
def test_an_export_runs_alone_and_when_pasted_as_the_manual_says(db, tmp_path, use):
    store(db, pump_p(efficiencies=(0, 0.3, 0.5, 0.58, 0.6, 0.55, 0.4)), pump_p(model="Q"))
    text = db.export_catalogue("mine", file_format="inp", flow_unit="m3/h").data.decode()
    pasted = text[text.index("[CURVES]") : text.index("[OPTIONS]")]
    if use == "pasted and named":
        pasted = pasted.replace(";Pump ID Efficiency P_e", "Pump Mine Efficiency P_e")
    own = "[RESERVOIRS]\nA 0\nB 27.2\n[JUNCTIONS]\nJ 0 0\n[PIPES]\nL J B 1 1000 140\n"
    own += f"[PUMPS]\nMine A J HEAD P\n[OPTIONS]\nUnits CMH\n{pasted}[END]\n"
    (tmp_path / "own.inp").write_text(text if use == "as it is" else own)
    toolkit = epanet_toolkit()
    project = toolkit.createproject()
    toolkit.open(project, str(tmp_path / "own.inp"), str(tmp_path / "own.rpt"), "")
    toolkit.solveH(project)
    link = toolkit.getlinkindex(project, "P" if use == "as it is" else "Mine")
    found = [toolkit.getlinkvalue(project, link, key) for key in (toolkit.FLOW, toolkit.PUMP_EFFIC)]
    toolkit.deleteproject(project)
    # Alone, a pump runs at the middle of its curve. EPANET's global efficiency is 75 %.
    expected = {"as it is": [60, 0.58], "pasted": [80, 0.75], "pasted and named": [80, 0.6]}
    assert found == pytest.approx(expected[use], rel=1e-3)
