"""One pair of curves in each shape that makers and programs give them."""

import numpy as np
import pytest

from dutypoint.errors import InputError
from dutypoint.formats.files import InputFile
from dutypoint.formats.importing import ImportOptions, read_catalogue
from dutypoint.records import FLOW, HEAD, NPSHR

METRIC = {"flow_unit": "m3/h", "head_unit": "m"}
TWO = {"A": [[6, 30], [12, 20], [18, 10]], "B": [[12, 30], [24, 20], [30, 10]]}


def read(text, **options):
    return read_catalogue([InputFile("p.csv", text.encode())], ImportOptions(**options))


def refusal(text, **options):
    with pytest.raises(InputError) as caught:
        read(text, **options)
    return str(caught.value)


def pairs(curve, column=HEAD):
    given = curve.points[~np.isnan(curve.points[:, column])]
    return (given[:, [FLOW, column]] * [3600, 1]).round(6).tolist()


def curves(text, **options):
    return {c.model.removeprefix("p "): pairs(c) for c in read(text, **options).content.pumps}


@pytest.mark.parametrize(
    "text",
    [
        "Model,Head [m],10,20,30\nA,Q [m3/h],18,12,6\nB,,30,24,12\n",
        "Model,H [m],30,20,10\nA,l/min,100,200,300\nB,l/min,200,400,500\n",
        ",Altura en metros,,,Peso\nModelo,10,20,30\n,Caudal en litros por minuto\n"
        "A,300,200,100,9\nB,500,400,200,11\n",
        "Capacity in m3/h\nModel,kW,10 m,20 m,30 m,40 m\nA,1.1,18,12,6,-\nB,2.2,30,24,12,-\n",
        "Model,ft,32.8,65.6,98.4\n,m,10,20,30\nA,m3/h,18,12,6\n,gpm,79,53,26\nB,m3/h,30,24,12\n",
        "Model,m3/h,6,12,18,24,30\nA,m,30,20,10\n,ft,98,66,33\nB,m,-,30,-,20,10\n,ft,-,98,-,66,33\n",
    ],
)
def test_two_pumps_in_many_shapes(text):
    assert curves(text) == TWO


def test_a_twin_row_that_disagrees_is_reported():
    reading = read("Model,Q [m3/h],6,12,18\nA,H [m],30,20,10\n,H [ft],98,86,33\n")
    assert "86 ft disagrees with the 20 m" in reading.warnings[0].message


def test_a_table_on_its_side_with_the_heads_first():
    assert curves("H [m],30,20,10\nQ [m3/h],6,12,18\n") == {"p": TWO["A"]}


@pytest.mark.parametrize(
    "text",
    [
        "name,q1 [m3/h],q2 [m3/h],q3 [m3/h],h1 [m],h2 [m],h3 [m]\nA,6,12,18,30,20,10\n"
        "B,12,24,30,30,20,10\n",
        "Model,Flow 1,Head 1,Flow 2,Head 2,Flow 3,Head 3,Flow 4,Head 4\n"
        ",m3/h,m,m3/h,m,m3/h,m,l/s,m\n"
        "A,6,30,12,20,,,5,10\nB,12,30,24,20,30,10\n",
        "Model,Q [m3/h],H [m],Q [m3/h],H [m],Q [m3/h],H [m]\n"
        "A,6,30,12,20,18,10\nB,12,30,24,20,30,10\n",
        '[{"model": "A", "points": [{"q_m3h": 6, "h_m": 30}, {"q_m3h": 12, "h_m": 20},'
        '{"q_m3h": 18, "h_m": 10}]}, {"model": "B", "q_m3h": [12, 24, 30], "h_m": [30, 20, 10]}]',
        "Q [m3/h],H [m],Kennung\n6,30,A\n12,20,A\n18,10,A\n12,30,B\n24,20,B\n30,10,B\n",
        "Q [m3/h],H [m],\n6,30,A\n12,20,\n18,10,\n12,30,B\n24,20,\n30,10,\n",
        "Q [m3/h],H [m],Unit\n6,30,A\n12,20,A\n12,30,B\n18,10,A\n24,20,B\n30,10,B\n",
    ],
)
def test_two_pumps_in_rows_records_and_unknown_columns(text):
    assert curves(text) == TWO


def test_numbered_columns_without_names_are_curves_side_by_side():
    text = "Q1 [m3/h],H1 [m],Q2 [m3/h],H2 [m]\n6,30,12,30\n12,20,24,20\n18,10,30,10\n"
    assert curves(text) == {"curve 1": TWO["A"], "curve 2": TWO["B"]}


def test_a_zigzag_is_refused_unless_blank_lines_part_it_or_it_is_forced():
    text = "Q [m3/h],H [m]\n6,30\n12,20\n18,10\n{}13,30\n24,20\n30,10\n"
    assert "line 5: the head zigzags" in refusal(text.format(""))
    assert len(curves(text.format("\n"))) == 2
    assert len(curves(text.format(""), force=True)) == 1


@pytest.mark.parametrize("heads", [(12, 9, 7, 8, 6, 2), (30, 32, 31, 28, 22, 12)])
def test_a_saddle_or_a_droop_is_one_curve_whatever_stands_beside_it(heads):
    rows = "".join(f"{q},{h},{'low' if q < 3 else 'ok'}\n" for q, h in enumerate(heads))
    assert len(curves(f"Q [m3/h],H [m],zone\n{rows}")) == 1


@pytest.mark.parametrize(
    "text",
    [
        "impeller [mm],Q [m3/h],H [m],NPSH [m]\n180,10,44,\n180,40,35,\n160,10,34,\n160,35,26,\n"
        "all,10,,1.2\nall,40,,3.6\n",
        "Q [m3/h],H Ø180 [m],H Ø160 [m],NPSH [m]\n10,44,34,1.2\n40,35,26,3.6\n",
        "180,,160,,npsh,\nX,Y,X,Y,X,Y\n10,44,10,34,10,1.2\n40,35,35,26,40,3.6\n",
    ],
)
def test_a_curve_shared_by_all_impellers(text):
    found = [(c.impeller_m, pairs(c, NPSHR)) for c in read(text, **METRIC).content.pumps]
    assert found == [(size, [[10, 1.2], [40, 3.6]]) for size in (0.18, 0.16)]


@pytest.mark.parametrize(
    "text",
    [
        "Air flow in Nm3/h\nModel,DN,Direction,0.1 bar,0.2 bar\n"
        "V,50,inflow,360,720\nV,80,inflow,900,1800\n",
        ",,,Pressure difference [mbar]\nModel,DN,Direction,100,200\n,,,Nm3/h,Nm3/h\n"
        "V,50,inflow,360,720\nV,80,inflow,900,1800\n",
        "Model,Direction,dp [bar],DN50 [Nm3/h],DN 80 [Nm3/h]\n"
        "V,inflow,0.1,360,900\n,,0.2,720,1800\n",
    ],
)
def test_wide_air_valve_tables(text):
    found = [
        (valve.model, valve.dn, curve.basis, curve.pressures_pa, pytest.approx(curve.flows_m3_s))
        for valve in read(text).content.air_valves
        for curve in valve.curves
    ]
    assert found == [
        ("V", 50, "normal", (1e4, 2e4), (0.1, 0.2)),
        ("V", 80, "normal", (1e4, 2e4), (0.25, 0.5)),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "x,A,x,B\n6,30,12,30\n12,20,24,20\n18,10,30,10\n",
        "# x,A\n6,30\n12,20\n18,10\n\n\n# x,B\n12,30\n24,20\n30,10\n",
        "# x A x B\n6 30 12 30\n12 20 24 20\n18 10 30 10\n",
        "x\tA\n6\t30\n12\t20\n18\t10\n\nx\tB\n12\t30\n24\t20\n30\t10\n",
    ],
)
def test_each_layout_of_engauge(text):
    assert curves(text, **METRIC) == TWO
