"""Curves from their pieces, and labels to their curves, from paths and words alone."""

import numpy as np
import pytest

from dutypoint.digitise.geometry import Box
from dutypoint.digitise.vector.drawing import Stroke
from dutypoint.digitise.vector.lines import curves_in, find_lines
from dutypoint.digitise.vector.tags import tagged
from dutypoint.digitise.vector.words import Word

PLOT = Box(0, 0, 1000, 800)


def piece(start, end, width=4.0, top=100, dashed=False, colour="#000000"):
    x = np.linspace(start, end, 30)
    return Stroke(np.column_stack([x, top + x**2 / 3000]), colour, width, False, PLOT, dashed)


def straight(*points, filled=False):
    return Stroke(np.array(points, dtype=float), "#000000", 1.0, filled, PLOT)


def curves(*strokes):
    return curves_in(PLOT, find_lines(strokes))


@pytest.mark.parametrize(
    "lead",
    [
        [piece(0, 300, 1.5)],
        [piece(0, 330, 1.5)],
        [piece(0, 900, 1.5)],
        [piece(0, 288, dashed=True)],
        [piece(x, x + 12) for x in range(0, 300, 20)],
        [piece(0, 100, 1.5), piece(190, 300, 1.5)],
    ],
    ids=["thin", "overlapping", "all-along", "dashed", "dash-by-dash", "broken-for-a-label"],
)
def test_a_faint_start_is_joined_and_gives_the_least_flow(lead):
    line, below = curves(*lead, piece(300, 900), piece(300, 900, top=118))
    assert line.points[[0, -1], 0] == pytest.approx([0, 900])
    assert line.firm_from == pytest.approx(300)
    assert (below.points[0, 0], below.firm_from) == (300, None)


def test_a_piece_that_two_curves_could_carry_on_is_joined_to_neither():
    found = curves(piece(0, 280), piece(340, 900, top=98.5), piece(340, 800, top=101.5))
    assert sorted(round(line.points[0, 0]) for line in found) == [0, 340, 340]


def test_arrows_borders_and_loops_are_no_curves():
    tip = straight((700, 500), (685, 494), (685, 506), (700, 500), filled=True)
    border = straight((50, 50), (950, 50), (950, 750), (50, 750), (50, 50))
    turn = np.linspace(0, 2 * np.pi, 50)
    loop = straight(*np.column_stack([20 + 150 * np.cos(turn), 400 + 60 * np.sin(turn)]))
    arrows = straight((200, 500), (690, 500)), straight((300, 300), (690, 498))
    assert len(curves(piece(0, 900), *arrows, tip, border, loop)) == 1


def labelled(texts, found, lines=()):
    words = [Word(text, Box(x, y - 8, x + 60, y + 8), 20, 0, "#000000") for text, x, y in texts]
    tags = tagged(words, found, lines, np.zeros((len(words), len(found))))
    return [
        tags[at].text.text if at in tags and tags[at].sure else None for at in range(len(found))
    ]


def test_a_column_of_labels_keeps_its_order_though_each_is_nearer_the_curve_above():
    found = curves(*(piece(0, 900, top=top) for top in (100, 125, 150)))
    assert labelled([("A", 5, 86), ("B", 5, 111), ("C", 5, 136)], found) == ["A", "B", "C"]


def test_a_lone_label_midway_between_two_curves_is_neithers():
    found = curves(piece(0, 900), piece(0, 900, top=130))
    assert labelled([("A", 5, 115)], found) == [None, None]


def test_a_leader_and_a_legend_outweigh_nearness():
    found = curves(piece(0, 900), piece(0, 900, top=200, colour="#ff0000"))
    assert labelled([("A", 300, 110)], found, [straight((302, 119), (300, 230))]) == [None, "A"]
    sample = Stroke(np.array([[400.0, 130], [440, 130]]), "#ff0000", 4.0, False, PLOT)
    assert labelled([("A", 450, 130)], found, [sample]) == [None, "A"]
