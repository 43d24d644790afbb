"""Tables as makers lay them out, against the figures that were drawn."""

import numpy as np
import pytest

from dutypoint.digitise.document.cells import Walls, lines_of
from dutypoint.digitise.document.grids import find_grids
from dutypoint.digitise.document.tables import read_tables
from dutypoint.digitise.geometry import Box
from dutypoint.digitise.page import open_page
from dutypoint.digitise.vector.words import Word
from dutypoint.formats.import_options import ImportOptions
from tests.digitise.document.drawn import page, pdf, table

GPM, FOOT, HP = 0.227124707, 0.3048, 745.699872
WIDE = """
Type     | P2  | <  | Q  | l/min | 0    | 50   | 100  | 150
^        | kW  | HP | ^  | m³/h  | 0    | 3    | 6    | 9
KM 32/10 | 1.1 | 1.5| H  | m     | 31.5 | 29   | 24.2 | -
KM 32/20 | 2.2 | 3  | ^  | ^     | 52   | 49.5 | 44   | 35
"""


def read(figure, **options):
    opened = open_page(pdf(figure), paths=True)
    grids = find_grids(opened.words, Walls(opened.picture))
    entries, unread = read_tables(grids, 1, ImportOptions(**options))
    return {entry.name: entry for entry in entries}, [item.message for item in unread]


def curve(entry, key="head"):
    return entry.curves[key] * [3600, 1]


def near(rows):
    return pytest.approx(np.array(rows, dtype=float), rel=1e-5)


@pytest.mark.parametrize("ruled", [True, False])
@pytest.mark.parametrize("align", ["center", "right", "left"])
def test_flows_across_the_top_in_two_units(ruled, align):
    pumps, unread = read(table(page(), WIDE, ruled=ruled, align=align))
    assert (list(pumps), unread) == (["KM 32/10", "KM 32/20"], [])
    assert curve(pumps["KM 32/10"]) == near([(0, 31.5), (3, 29), (6, 24.2)])
    assert curve(pumps["KM 32/20"]) == near([(0, 52), (3, 49.5), (6, 44), (9, 35)])
    assert [pump.facts["rated_power_w"] for pump in pumps.values()] == [1100, 2200]


def test_heads_across_the_top_with_a_shut_off_column_and_weights():
    text = """
    Model | HP  | Shut-off head (ft) | Capacity (GPM) | <     | <     | Weight
    ^     | ^   | ^                  | 20 ft          | 40 ft | 60 ft | lb
    SJ-50 | 1/2 | 70                 | 42             | 30    | 12    | 31
    SJ-75 | 3/4 | 88                 | Do not run     | 41    | 29    | 35
    """
    pumps, _ = read(table(page(), text))
    assert curve(pumps["SJ-50"]) == near(np.array([(12, 60), (30, 40), (42, 20)]) * [GPM, FOOT])
    assert len(curve(pumps["SJ-75"])) == 2
    assert pumps["SJ-75"].marks == [(0, pytest.approx(88 * FOOT), 1)]
    assert pumps["SJ-50"].facts["rated_power_w"] == pytest.approx(HP / 2)


def test_several_rows_a_pump_with_decimal_commas():
    text = """
    Typ    | Förderstrom l/s | 2    | 4    | 6
    N 40-1 | Förderhöhe m    | 20,5 | 18   | 14,5
    ^      | Wirkungsgrad %  | 45   | 61,5 | 58
    ^      | NPSH m          | 1,5  | 2    | 3,2
    N 40-2 | Förderhöhe m    | 30,5 | 28   | 24
    ^      | Wirkungsgrad %  | 47   | 63   | 60
    """
    pumps, _ = read(table(page(), text))
    assert curve(pumps["N 40-1"], "efficiency") == near([(7.2, 0.45), (14.4, 0.615), (21.6, 0.58)])
    assert curve(pumps["N 40-1"], "npshr")[:, 1] == near([1.5, 2, 3.2])
    assert curve(pumps["N 40-2"])[:, 1] == near([30.5, 28, 24])


@pytest.mark.parametrize("ruled", [True, False])
def test_three_points_a_pump_down_the_page(ruled):
    text = """
    Modèle   | Débit (m³/h) | HMT (m) | Vitesse (tr/min) | Rendement (%)
    IS 50-32 | 7.5          | 22      | 2900             | 47
    ^        | 12.5         | 20      | ^                | 60
    ^        | 15           | 18.5    | ^                | 60
    IS 65-50 | 15           | 35      | 1450             | 54
    ^        | 25           | 32      | ^                | 65
    ^        | 30           | 30      | ^                | 66
    """
    pumps, _ = read(table(page(), text, ruled=ruled))
    assert curve(pumps["IS 50-32"]) == near([(7.5, 22), (12.5, 20), (15, 18.5)])
    assert curve(pumps["IS 65-50"], "efficiency")[:, 1] == near([0.54, 0.65, 0.66])
    assert [pump.facts["speed_rpm"] for pump in pumps.values()] == [2900, 1450]


def test_tables_under_and_beside_each_other_keep_their_own_flows():
    def small(name, flows):
        return (
            f"Modello | m³/h | {flows}\n{name}1 | H m | 30 | 25 | 15\n{name}2 | H m | 40 | 35 | 22"
        )

    figure = table(page(), small("AB ", "1|2|3") + "\n" + small("CD ", "4|8|12"), width=0.42)
    pumps, unread = read(table(figure, small("EF ", "10|20|30"), left=0.53, width=0.42))
    last_flows = {name: round(curve(pump)[-1, 0]) for name, pump in pumps.items()}
    assert last_flows == {"AB 1": 3, "AB 2": 3, "CD 1": 12, "CD 2": 12, "EF 1": 30, "EF 2": 30}
    assert not unread


def test_a_merged_cell_gives_each_of_its_rows_a_best_point():
    text = """
    Código | Máxima eficiencia | <               | Presión al cierre (m/psi)
    ^      | Carga (m)         | Gasto (lpm/gpm) | ^
    V2-3   | 19                | 60 / 15.8       | 26/36
    V2-4   | 26                | ^               | 35/49
    """
    pumps, _ = read(table(page(), text))
    assert not pumps["V2-4"].curves
    assert np.array(pumps["V2-4"].marks) == near([(0.001, 26, 1), (0, 35, 1)])


def test_the_greatest_flow_and_head_and_a_dimension_are_no_figures_of_the_curve():
    text = """
    Model | Max flow (l/min) | Max head (m) | D2 mm | N
    QB 60 | 35               | 35           | 110   | 250
    QB 70 | 45               | 55           | 135   | 300
    """
    pumps, _ = read(table(page(), text))
    assert (pumps["QB 60"].marks, pumps["QB 60"].facts, pumps["QB 60"].curves) == ([], {}, {})


def test_a_flow_that_its_twin_disputes_is_left_out_and_reported():
    pumps, _ = read(table(page(), WIDE.replace("| 6    |", "| 7.5  |")))
    assert curve(pumps["KM 32/20"])[:, 1] == near([52, 49.5, 35])
    assert "two units disagree" in pumps["KM 32/20"].doubts[0].message


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [("m³/h", "l/s", "in two units disagree"), ("49.5", "4x.5", "4x.5")],
)
def test_what_is_unclear_is_unread(old, new, reason):
    pumps, unread = read(table(page(), WIDE.replace(old, new)))
    assert "KM 32/20" not in pumps
    assert reason in unread[0]


def test_heads_without_a_unit_are_marked_until_an_option_gives_it():
    figure = table(page(), "Model | l/s | 1 | 2 | 3\nAB 1 |  | 30 | 25 | 15")
    assert read(figure)[0]["AB 1"].lacks_head_unit
    assert curve(read(figure, head_unit="ft")[0]["AB 1"])[0] == near([3.6, 30 * FOOT])


def test_a_number_split_by_a_space_is_one_and_two_numbers_are_two():
    places = {"3": (0, 10), "5.3": (13, 38), "31": (60, 80)}
    words = [Word(text, Box(a, 0, b, 14), 20, 0, "") for text, (a, b) in places.items()]
    assert [word.text for word in lines_of(words)[0]] == ["35.3", "31"]


LAYOUTS = {
    "a caption for the heads above, and one for the flows below": """
        Modelo | Altura manométrica (m.c.a.) | <  | <
        ^      | 15                          | 25 | 30
        ^      | Vazão em m³/h               | <  | <
        AB 1   | 9                           | 6  | 3
        AB 2   | 12                          | 10 | 8""",
    "one caption for both": """
        Model | m³/h at metres of head | <  | <
        ^     | 15                     | 25 | 30
        AB 1  | 9                      | 6  | 3
        AB 2  | 12                     | 10 | 8""",
    "falling heads across the top": """
        Model | Total head (m) | 30 | 25 | 15
        AB 1  | m³/h           | 3  | 6  | 9
        AB 2  | m³/h           | 8  | 10 | 12""",
    "the family over its sizes": """
        AB   | Q m³/h | 3  | 6  | 9
        1/10 | H m    | 30 | 25 | 15
        2/10 | H m    | 40 | 35 | 28""",
    "a row of flows for each pump": """
        Model | Data   |    |    |
        AB 2  | Q m³/h | 0  | 2  | 4
        ^     | H m    | 26 | 24 | 20
        AB 1  | Q m³/h | 3  | 6  | 9
        ^     | H m    | 30 | 25 | 15""",
    "a column for each pump": """
        Flow (m³/h) | Head (m) | <
        ^           | AB 2     | AB 1
        3           | 40       | 30
        6           | 35       | 25
        9           | 28       | 15""",
}


@pytest.mark.parametrize("ruled", [True, False])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_other_layouts_give_the_same_curve(layout, ruled):
    pumps, unread = read(table(page(), LAYOUTS[layout], ruled=ruled))
    (first,) = (pump for name, pump in pumps.items() if name.startswith("AB 1"))
    assert (curve(first), first.lacks_head_unit) == (near([(3, 30), (6, 25), (9, 15)]), False)
    assert (len(pumps), unread) == (2, [])


@pytest.mark.parametrize(
    "header",
    [
        "Model | Suction lift (m) | < | <\n^ | 3 m | 5 m | 7 m\n^ | Flow (m³/h) | < | <",
        "Model | Flow (l/h × 1000) | < | <\n^ | 3 | 5 | 7\n^ | Head (m) | < | <",
    ],
)
def test_suction_lifts_and_thousands_of_a_unit_give_no_curve(header):
    pumps, _ = read(table(page(), f"{header}\nAB 1 | 9 | 6 | 3\nAB 2 | 12 | 10 | 8"))
    assert not any(pump.curves for pump in pumps.values())
