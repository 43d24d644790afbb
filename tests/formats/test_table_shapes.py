"""One pair of curves in each shape that makers and programs give them."""

import numpy as np
import pytest

from dutypoint.errors import InputError
from dutypoint.formats.files import InputFile
from dutypoint.formats.importing import ImportOptions, read_catalogue
from dutypoint.records import FLOW, HEAD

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
