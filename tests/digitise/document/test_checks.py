"""A curve against its document's other figures. 10 l/s at 30 m is 2.94 kW in the water."""

import numpy as np
import pytest

from dutypoint.digitise.document.checks import check, power_mismatch
from dutypoint.digitise.document.entries import Entry
from dutypoint.digitise.document.points import best_flow

FLOWS = [0, 0.002, 0.005, 0.01]


def pump(heads=(40, 39, 36, 30), marks=(), motor=None, **others):
    curves = {key: np.column_stack([FLOWS, row]) for key, row in {"head": heads, **others}.items()}
    return Entry(name="X 1", spots=[], curves=curves, marks=marks, facts={"rated_power_w": motor})


@pytest.mark.parametrize(
    ("entry", "verdicts"),
    [
        (pump(marks=[(0.005, 36.5, 2)], motor=4000), []),
        (pump(marks=[(0.005, 33, 2)]), [("sheet-contradicts", False)]),
        (pump(marks=[(0.005, 36 * 0.3048, 2)]), [("sheet-contradicts", True)]),
        (pump(marks=[(0.036, 30, 2)]), [("sheet-contradicts", True)]),
        (pump(heads=(40, 39, 39.5, 30)), [("head-rises", False)]),
        (pump(heads=(40, 3.9, 36, 30)), [("head-rises", True)]),
        (pump(heads=(400, 39, 36, 30)), [("head-rises", True)]),
        (pump(heads=(1, 2, 3, 4)), [("head-rises", True)]),
        (pump(motor=2200), [("motor-mismatch", True)]),
        (pump(motor=75_000), [("motor-mismatch", False)]),
        (pump(motor=3000, efficiency=(0, 0.3, 0.5, 0.6)), [("motor-mismatch", False)]),
    ],
)
def test_a_small_difference_is_a_doubt_and_a_large_one_a_refusal(entry, verdicts):
    assert [(item.notice.code, item.impossible) for item in check(entry)] == verdicts


def test_power_must_be_that_of_head_and_efficiency():
    efficiency, shaft = (0, 0.3, 0.5, 0.6), np.array([2000, 2550, 3530, 4903])
    assert power_mismatch(pump(efficiency=efficiency, power=shaft)) is None
    assert "4.90 kW" in power_mismatch(pump(efficiency=efficiency, power=shaft / 0.8))


def test_the_best_flow_of_a_jittery_flat_top_is_its_middle():
    flows = np.linspace(0, 1.4, 60)
    jitter = np.random.default_rng(1).normal(0, 0.001, 60)
    curve = np.column_stack([flows, 0.78 * (1 - (1 - flows) ** 2) + jitter])
    assert best_flow(curve) == pytest.approx(1, abs=0.02)
    assert best_flow(curve[:35]) is None
