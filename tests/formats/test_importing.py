import io
import json
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from dutypoint.errors import InputError
from dutypoint.formats.files import InputFile
from dutypoint.formats.importing import ImportOptions, read_catalogue
from dutypoint.records import EFFICIENCY, FLOW, HEAD, INPUT_POWER, NPSHR, POWER

EXAMPLES = Path(__file__).parents[2] / "examples"
METRIC = {"flow_unit": "m3/h", "head_unit": "m"}
GPM, FOOT = 3.785411784e-3 / 60, 0.3048
VALVE = "model,dn,direction,air basis,pressure difference [bar],air flow [m3/h]\n"


def read(content, name="pump.csv", **options):
    files = content if isinstance(content, dict) else {name: content}
    inputs = [
        InputFile(name, data.encode() if isinstance(data, str) else data)
        for name, data in files.items()
    ]
    return read_catalogue(inputs, ImportOptions(**options))


def pumps(*arguments, **options):
    return read(*arguments, **options).content.pumps


def codes(reading):
    return [warning.code for warning in reading.warnings]


def pairs(curve, column=HEAD, flow=1 / 3600, unit=1):
    given = curve.points[~np.isnan(curve.points[:, column])]
    return (given[:, [FLOW, column]] / [flow, unit]).round(6).tolist()


def book(**sheets):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
    workbook.save(data := io.BytesIO())
    return data.getvalue()


@pytest.mark.parametrize(
    "header",
    [
        "Flow rate (m3/h);Total head (m);Pump efficiency (%);Shaft power (kW);NPSH required (m)",
        "Portata [mc/h];Prevalenza [m];Rendimento [%];Potenza all'asse [kW];NPSH [m]",
        "Förderstrom in m³/h;Förderhöhe in m;Wirkungsgrad in %;Wellenleistung in kW;NPSH in m",
        "Débit (m³/h);HMT (mCE);Rendement (%);Puissance à l'arbre (kW);NPSH requis (m)",
        "Caudal m3/h;Altura m.c.a.;Rendimiento %;Potencia kW;NPSH requerido m",
        "Vazão (m³/h);Altura manométrica (mca);Rendimento;Potência (kW);NPSHr (m)",
        "Q;H;η;P2;NPSH\nm³/h;m;%;kW;m",
        "flow_m3h;head_m;eta_pct;P_kW;npshr_m",
    ],
)
def test_headings_in_six_languages(header):
    (curve,) = pumps(f"{header}\n72;20;70;5,6;3\n36;30,5;60;5;\n")
    right = [[0.01, 30.5, 0.6, 5000, np.nan], [0.02, 20, 0.7, 5600, 3]]
    np.testing.assert_allclose(curve.points[:, :5], right)
    assert curve.lines.tolist() == [header.count("\n") + 3, header.count("\n") + 2]


def test_a_curves_values_may_stand_on_its_first_row_alone():
    first, second, third = pumps(
        "maker,model,speed [rpm],impeller [mm],flow [m3/h],head [m],stages,note\n"
        "Acme,0450,1450,200,0,14,2,new\n,,,,10,12,,\n"
        ",,,180,0,11,,\n,,,,9,9,,\n"
        ",NA,,,0,5,,\n,na,,,5,4,,\n"
    )
    assert (first.maker, first.model, first.stages, first.note) == ("Acme", "0450", 2, "new")
    assert (second.maker, second.speed_rpm, second.impeller_m) == ("Acme", 1450, 0.18)
    assert (third.maker, third.model, third.speed_rpm) == (None, "NA", None)
    assert [pairs(second), pairs(third)] == [[[0, 11], [9, 9]], [[0, 5], [5, 4]]]


def test_rows_in_any_order_with_repeats_and_a_flow_below_zero():
    one, two = pumps("model,Q [m3/h],H [m]\nA,5,9\nB,5,4\nA,-0.01,10\nB,0,5\nA,5,9.1\n")
    assert [pairs(one), pairs(two)] == [[[-0.01, 10], [5, 9], [5, 9.1]], [[0, 5], [5, 4]]]


@pytest.mark.parametrize(
    ("heading", "values", "warned"),
    [("eta", "0.5 0.75", False), ("eta", "50 75", False), ("eta [-]", "0.5 0.75", False),
     ("eta [%]", "0.5 0.75", True), ("eta", "50% 75%", False)],
)  # fmt: skip
def test_efficiency_as_a_fraction_or_a_percentage(heading, values, warned):
    reading = read("Q [l/s],H [m],{}\n1,9,{}\n2,8,{}\n".format(heading, *values.split()))
    assert reading.content.pumps[0].points[:, EFFICIENCY] == pytest.approx([0.5, 0.75])
    assert ("efficiency-fractions" in codes(reading)) == warned


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("flow,head,power\n0,9,1\n", {}, "'flow_unit', 'head_unit' and 'power_unit'"),
        ("0,9\n5,8\n", {}, "columns='flow,head'"),
        ("0,9\n5,8\n", {"columns": "flow,hed"}, "Did you mean 'head'"),
        ("0,9\n1,5,30,2\n", {"columns": "flow,head", **METRIC}, "line 2"),
        ("Q [l/s],H [m],impeller\n0,9,200\n", {}, "impeller. Give 'label_unit'"),
        ("Q [l/s],H [m]\n0,9\n,8\n5,7\n", {}, "line 3: there is no flow"),
        ("Q [l/s],H [m]\n0,1e300\n", {}, "out of range"),
        ("model,Q [l/s],H [m],eta\nA,1,9,70\nB,1,9,0.7\n", {}, "efficiency_unit"),
        (
            "model,Q [l/s],H [m],stages\nA,0,9,2\nA,1,8,3\n",
            {},
            "line 3: '3' under 'stages' differs",
        ),
        ("Q [l/s],H [m],quality\n0,9,good\n", {}, "published, digitised, user, estimated"),
        ("Q [l/s],H [m],H [m]\n0,9,8\n1,8,7\n", {}, "nothing to tell their curves apart"),
        ("Q (1000 gpm),H [m]\n0,9\n", METRIC, "'1000 gpm' in 'Q (1000 gpm)' is not a unit"),
        ("Q [l/s],H [m],rpm\n0,9,1.450\n", {}, "no pump's speed"),
        ("Q [l/s],H [m]\n0,9\n5,8\n9;7\n", {}, "line 4"),
        ("Q [l/s],H [m]\n", {}, "no figures"),
        ("Q [l/s],H [m]\n" + "1,2\n" * 10_001, {}, "past the limit of 10,000"),
        ("Q [l/s],H [m]\n0,9\n", {"speed": "1450"}, "speed: '1450' has no unit"),
        ("<html><table></table></html>", {}, "web page"),
        ('{"datasetColl": [{"name": "a", "data": [{"x": 1, "y": 2}]}]}', METRIC, "calibrated"),
        ("[PUMPS]\nP1 a b HEAD 7\n", {}, "line 2: the curve '7' is not under"),
        ("[PUMPS]\nP1 a b POWER 7\n", {}, "no head curve"),
        (VALVE + "A,50,inflow,,0.1,400\n", {}, "air_basis"),
        (VALVE + "A,50,,free,0.1,400\n", {}, "give 'direction'"),
        (VALVE + "A,50,outflow,free,-0.1,400\n", {}, "below zero"),
        (VALVE.replace("m3", "Nm3") + "A,50,inflow,free,0.1,400\n", {}, "two air bases"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_what_is_ambiguous_or_wrong_names_its_remedy(text, options, words):
    with pytest.raises(InputError) as caught:
        read(text, **options)
    assert words in str(caught.value)


def test_the_file_comes_before_the_options_unless_columns_are_named():
    text = "Q [l/s],H [m],speed\n0,9,1450\n10,8,1450\n"
    reading = read(text, flow_unit="m3/h", speed="2900 rpm", maker="Acme")
    (curve,) = reading.content.pumps
    assert (pairs(curve)[1], curve.speed_rpm, curve.maker) == ([36, 8], 1450, "Acme")
    assert codes(reading) == ["option-ignored"] * 2
    assert pairs(pumps(text, flow_unit="m3/h", columns="flow,head")[0])[1] == [10, 8]
    assert pairs(pumps("a,7,0\nb,6,5\n", columns="-,head,flow", **METRIC)[0]) == [[0, 7], [5, 6]]


def test_an_export_with_a_title_block_and_electrical_power():
    header = [
        "Flow [l/s]",
        "Head [m]",
        "Shaft power P2 [kW]",
        "Power input P1 [kW]",
        "Overall Efficiency [%]",
    ]
    title = [[], ["Pump", "X 100 ** 3~ 4p"], ["Motor", "X100 21-18 9kW"], ["Impeller", "431 215mm"]]
    reading = read(book(Pump=[*title, header, [0, 15, 4, 5, 0], [30, 11, 5, 6, 54]]))
    (curve,) = reading.content.pumps
    assert (curve.model, curve.impeller_m, curve.rated_power_w) == ("X 100", 0.215, 9000)
    assert pairs(curve, POWER) == [[0, 4000], [108, 5000]]
    assert pairs(curve, EFFICIENCY) == []
    assert pairs(curve, INPUT_POWER) == [[0, 5000], [108, 6000]]
    assert codes(reading) == []


def test_speeds_side_by_side_with_the_top_one_on_a_sheet_of_its_own():
    top = [["Q [m³/u]", "H [m]", "NPSH [m]"], [0, 12, 1], [20, 4, 2]]
    speeds = [
        ["RPM", 3000, None, 1500],
        ["Impeller", 0, None, 0],
        [None, *["Q [m³/u]", "H [m]"] * 2],
        [None, 0, 12, 0, 3],
        [None, 20, 4, 10, 1],
    ]
    fast, slow = pumps(book(Data=top, Curves=speeds), model="M")
    assert [(c.model, c.speed_rpm, c.impeller_m) for c in (fast, slow)] == [
        ("M", 3000, None),
        ("M", 1500, None),
    ]
    assert [pairs(fast, NPSHR), pairs(slow)] == [[[0, 1], [20, 2]], [[0, 3], [10, 1]]]


@pytest.mark.parametrize(
    "text",
    [
        "Q [m3/h],H Ø200 [m],H Ø180 [m]\n0,14,11\n10,12,9\n",
        ",200 mm,180 mm\nQ [m3/h],H [m],H [m]\n0,14,11\n10,12,9\n",
        "D200,,D180,\nQ [m3/h],H [m],Q [m3/h],H [m]\n0,14,0,11\n10,12,10,9\n",
        "200 mm\nQ [m3/h],H [m]\n0,14\n10,12\n\n180 mm\nm3/h,H [m]\n0,11\n10,9\n",
        "Impeller,200 mm\nQ,H\n0,14\n10,12\nImpeller,180 mm\nQ,H\n0,11\n10,9\n",
        "x,200,180\n0,14,11\n10,12,9\n",
        'x,200\n0,"14,0"\n10,12\n\nx,180\n0,11\n10,9\n',
        "200_head,,180_head,\nX,Y,X,Y\n0,14,0,11\n10,12,10,9\n",
        "model,impeller [mm],Q [m3/h],0,10,20\npump,200,H [m],14,12,-\n,180,H [m],11,9,-\n",
    ],
)
def test_two_impellers_in_many_shapes(text):
    found = [(curve.model, curve.impeller_m, pairs(curve)) for curve in pumps(text, **METRIC)]
    assert found == [("pump", 0.2, [[0, 14], [10, 12]]), ("pump", 0.18, [[0, 11], [10, 9]])]


def test_each_quantity_with_flows_of_its_own():
    (curve,) = pumps("Q [m3/h],H [m],Q [m3/h],eta [%]\n0,14,4,50\n10,12,10,70\n")
    assert [pairs(curve), pairs(curve, EFFICIENCY)] == [[[0, 14], [10, 12]], [[4, 0.5], [10, 0.7]]]
    assert len(curve.points) == 3


def test_tables_below_each_other_keep_their_own_names_and_units():
    first, second = pumps("Alpha\nQ [m3/h],H [m]\n0,9\n5,8\n\nBravo\nGPM,H [ft]\n0,30\n50,20\n")
    assert (first.model, pairs(first)) == ("Alpha", [[0, 9], [5, 8]])
    assert (second.model, pairs(second, flow=GPM, unit=FOOT)) == ("Bravo", [[0, 30], [50, 20]])


def test_a_sheet_a_pump():
    sheets = {
        name: [["Q [m3/h]", "H [m]"], [0, top], [9, 1]] for name, top in (("A1", 5), ("B2", 7))
    }
    reading = read(book(**sheets, Notes=[["Read me"]]))
    assert [(curve.model, pairs(curve)[0]) for curve in reading.content.pumps] == [
        ("A1", [0, 5]),
        ("B2", [0, 7]),
    ]
    assert codes(reading) == ["sheet-skipped"]
    assert len(pumps(book(**sheets), sheet="b2")) == 1


def test_a_makers_wide_table():
    small, _, large = pumps((EXAMPLES / "wide-table.csv").read_bytes())
    assert (small.model, small.rated_power_w, small.speed_rpm) == ("EX 32/15", 1500, 2900)
    assert pairs(small) == [[0, 24], [6, 23.1], [12, 20.6], [18, 16.3]]
    assert pairs(large)[:2] == [[0, 33], [12, 31.1]]


@pytest.mark.parametrize(
    "text",
    [
        "Pump,Q [m3/h],,\n,0,6,12\n,H [m],,\nA,20,18,-\nB,30,28,22\n",
        "Model,0,6,12\nA,20,18,-\nB,30,28,22\n",
        "Model,kW,HP,m3/h,0,6,12\nA,1.1,1.5,H (m),20,18,\nB,1.5,2,,30,28,22\n",
        "Tipo;Q=0 m3/h;Q=6 m3/h;Q=12 m3/h\nA;20;18;–\nB;30;28;22\n",
        ",l/s,0,1.67,3.33\n,m3/h,0,6,12\nA,,20,18,-\nB,,30,28,22\n",
        "Model,Q [m3/h],0,3,6\nA,,20,-,18\n\nModel,Q [m3/h],0,6,12\nB,,30,28,22\n",
    ],
)
def test_wide_tables_in_other_shapes(text):
    found = {curve.model: pairs(curve) for curve in pumps(text, **METRIC)}
    assert found == {"A": [[0, 20], [6, 18]], "B": [[0, 30], [6, 28], [12, 22]]}


def test_a_table_on_its_side():
    (curve,) = pumps("Q [m3/h],0,10,20\nH [ft],100,90,50\nP2 [kW],1,,2\n")
    assert pairs(curve, unit=FOOT) == [[0, 100], [10, 90], [20, 50]]
    assert pairs(curve, POWER) == [[0, 1000], [20, 2000]]


def test_a_digitisers_project_gives_values_and_not_pixels():
    def data_set(name, *values):
        return {"name": name, "data": [{"x": 400, "y": 300, "value": value} for value in values]}

    sets = [
        data_set("250", [9, 18], [0, 20]),
        data_set("250 npsh", [2, 1], [8, 3]),
        data_set("eff 70%", [1, 1]),
    ]
    reading = read(json.dumps({"datasetColl": sets}), "p.json", model="X", **METRIC)
    (curve,) = reading.content.pumps
    assert (curve.model, curve.impeller_m, curve.quality) == ("X", 0.25, "digitised")
    assert [pairs(curve), pairs(curve, NPSHR)] == [[[0, 20], [9, 18]], [[2, 1], [8, 3]]]
    assert codes(reading) == ["curve-skipped", "taken-from-name"]


def test_what_a_bare_number_in_a_name_means():
    text = "x,10\n0,9\n5,8\nx,12\n0,12\n5,11\n"
    assert [curve.model for curve in pumps(text, **METRIC)] == ["pump 10", "pump 12"]
    assert [c.impeller_m for c in pumps(text, label_unit="in", **METRIC)] == [0.254, 0.3048]
    assert [c.speed_rpm for c in pumps(text, label_unit="rpm", **METRIC)] == [10, 12]


def test_a_file_an_impeller_and_a_file_a_quantity():
    heads, efficiencies = "Q [m3/h],H [m]\n0,9\n5,8\n", "Q [m3/h],eta [%]\n1,30\n4,60\n"
    files = {"200.csv": heads, "180.csv": heads, "200mm.csv": efficiencies}
    large, small = pumps(files, model="X")
    assert (large.impeller_m, small.impeller_m) == (0.2, 0.18)
    assert [pairs(large, EFFICIENCY), pairs(small, EFFICIENCY)] == [[[1, 0.3], [4, 0.6]], []]
    (alone,) = pumps(heads, "0450.csv")
    assert (alone.model, alone.impeller_m) == ("0450", None)
    (named,) = pumps(heads, "NB 40-200mm-2900rpm.csv")
    assert (named.model, named.impeller_m, named.speed_rpm) == ("NB 40", 0.2, 2900)


EPANET = """[PUMPS]
 P1 a b HEAD 1 ;first
 P2 a b SPEED 1 HEAD 2
[CURVES]
 1 600 150
 2 0 100
 2 100 90
 2 200 60
;PUMP: but used as an efficiency
 E 50 40
 E 150 70
 Tank 0 0
 Tank 5 900
[ENERGY]
 Pump P2 Efficiency E
[OPTIONS]
 Units GPM
"""


def test_epanet_curves_of_one_and_three_points_follow_its_formula():
    one, three = pumps(EPANET, "net.inp")
    assert [(c.model, c.quality) for c in (one, three)] == [
        ("net 1", "estimated"),
        ("net 2", "user"),
    ]
    flows, heads = np.array(pairs(one, flow=GPM, unit=FOOT)).T
    assert (flows[-1], heads) == (1200, pytest.approx(200 - 50 * (flows / 600) ** 2, abs=0.002))
    flows, heads = np.array(pairs(three, flow=GPM, unit=FOOT)).T
    assert heads == pytest.approx(100 - 0.001 * flows**2)
    assert pairs(three, EFFICIENCY, GPM) == [[50, 0.4], [150, 0.7]]


SWMM = "[OPTIONS]\nFLOW_UNITS LPS\n[CURVES]\nLift Pump3 5 40\nLift 9 20 12 0\nWell Pump2 1 30\n"


def test_swmm_lists_the_head_first():
    reading = read(SWMM)
    assert pairs(reading.content.pumps[0], flow=1e-3) == [[0, 12], [20, 9], [40, 5]]
    assert codes(reading) == ["curve-skipped"]


def test_air_valves_from_two_files_and_by_their_units():
    inflow = "Modello;DN;Verso;Δp [mbar];Portata aria [Nm³/h];PN\n"
    inflow += "A;DN 50;ingresso;-100;360;PN16\n;;;-50;180;\n"
    release = VALVE + "A,2 in,release,free,10,36\n"
    (valve,) = read({"in.csv": inflow, "release.csv": release}).content.air_valves
    assert (valve.dn, valve.pn, valve.type) == (50, 16, "combination")
    curve = valve.curves[0]
    assert (curve.direction, curve.basis, curve.pressures_pa) == (
        "inflow",
        "normal",
        (5000, 10_000),
    )
    assert curve.flows_m3_s == pytest.approx((0.05, 0.1))


def test_a_materials_table():
    (wheat,) = read(
        "material;bulk density [kg/m3]\nwheat;750-780\n", source="Lab"
    ).content.materials
    assert (wheat.properties["bulk_density_kg_m3"].high, wheat.source) == (780, "Lab")
