import numpy as np
import pytest

from dutypoint.catalogue.pump_checks import check_pumps
from tests.support.pumps import P_FLOWS, P_HEADS, curve, pump_p

# At 1450 rpm a 350 mm impeller has u²/2g = 36.0 m.
SIZED = {"impeller_m": 0.35}
NO = None


def scaled(factor, **fields):
    return curve(heads=[head * factor for head in P_HEADS], **fields)


def verdicts(*records):
    return [(item.notice.code, item.impossible) for item in check_pumps(records)]


@pytest.mark.parametrize(
    "records",
    [
        [pump_p(**SIZED, powers=(4000, NO, NO, NO, 7903, NO, NO))],
        [curve((-0.4, *P_FLOWS[1:]))],
        [scaled(4, **SIZED, stages=4)],
        [curve(P_FLOWS[4:], (20, 15, 8), **SIZED)],
        [curve(**SIZED), scaled(0.8, impeller_m=0.31)],
        [curve((0, 20, 20, 40), (40, 39, NO, 36), (0, NO, 0.4, 0.6))],
    ],
    ids=["sound", "a hair below zero", "multistage", "starts late", "trims", "own flows"],
)
def test_ordinary_curves_pass(records):
    assert verdicts(*records) == []


@pytest.mark.parametrize(
    ("records", "code", "impossible"),
    [
        ([scaled(4, **SIZED)], "tip-speed", True),
        ([scaled(1.5, **SIZED)], "tip-speed", False),
        ([scaled(0.6, **SIZED)], "tip-speed", False),
        ([curve(powers=(4000, NO, NO, NO, 5000, NO, NO))], "implied-efficiency", True),
        ([curve(powers=(4000, NO, NO, NO, 0, NO, NO))], "implied-efficiency", True),
        ([pump_p(powers=(4000, NO, NO, NO, 8800, NO, NO))], "power-mismatch", False),
        ([pump_p(efficiencies=(0, 0.3, 0.5, 0.7, 1.05, 0.7, 0.5))], "efficiency-range", True),
        ([pump_p(efficiencies=(0, 0.3, 0.5, 0.7, 0.98, 0.7, 0.5))], "efficiency-range", False),
        ([curve(best_efficiency=7.5)], "efficiency-range", True),
        ([curve(npshr=(NO, NO, NO, NO, 3, NO, NO))], "single-point", False),
        ([curve(best_flow_m3_s=1)], "best-flow-outside", False),
        ([curve((-20, 0, 20), (40, 39, 36))], "negative-value", True),
        ([curve((0, 20, 40), (40, 20, -9))], "negative-value", True),
        ([curve((0,), (40,))], "too-few-points", True),
        ([curve(heads=P_HEADS[::-1])], "head-rises", False),
        ([curve((0, 20, 20, 40), (40, 39, 39.1, 36))], "repeated-flow", False),
        ([curve((0, 20, 20, 40), (40, 39, 30, 26))], "repeated-flow", True),
        ([curve(), scaled(0.9)], "repeated-curve", True),
        ([curve(**SIZED), scaled(1.1, impeller_m=0.34)], "trims-cross", False),
    ],
)
def test_each_fault(records, code, impossible):
    assert verdicts(*records) == [(code, impossible)]


def test_a_finding_names_the_file_the_line_and_the_figures():
    record = curve(powers=(4000, NO, NO, NO, 5000, NO, NO), place="p.csv", lines=np.arange(2, 9))
    (finding,) = check_pumps([pump_p(model="sound"), record])
    assert finding.notice.message.startswith("p.csv, line 6, 'P'")
    assert "119 %" in finding.notice.message


def test_a_fault_of_many_curves_is_counted():
    findings = check_pumps([scaled(4, **SIZED, model=f"P{number}") for number in range(100)])
    assert len(findings) == 25
    assert "'stages'" in findings[0].notice.message
    assert "75 more curves" in findings[-1].notice.message
