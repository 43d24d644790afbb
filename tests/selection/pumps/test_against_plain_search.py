"""The narrowed, vectorised selection returns what looking at every curve in turn returns."""

import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.interpolate import PchipInterpolator
from scipy.optimize import brentq

from dutypoint import open_catalogue
from dutypoint.catalogue import blocks
from dutypoint.catalogue.pump_search import PumpSearch
from tests.support.pumps import curve, store

CONTROLS = ["throttle", "auto", "trim", "speed"]
DUTIES = {
    "flow": st.floats(1.2, 2.6).map(lambda x: 10**x),
    "head": st.floats(0.9, 1.9).map(lambda x: 10**x),
}


def random_pumps(count=240):
    """Each a list of curves, largest impeller first: some trimmable, drooping or starting late."""
    random = np.random.default_rng(9)
    for number in range(count):
        flow, head = 10 ** random.uniform(1, 3), 10 ** random.uniform(0.7, 2.1)
        start, droop = random.choice([0, 0.3]), random.choice([0, 0.2])
        least = random.choice([None, 0.2, 0.27])
        family = []
        for size in (0.3, 0.27, 0.25)[: random.integers(1, 4)]:
            share = np.linspace(start, random.uniform(1.25, 1.5), random.integers(4, 11))
            heads = head * (size / 0.3) ** 2.1 * (1.25 + droop * share - (0.25 + droop) * share**2)
            efficiency = random.uniform(0.5, 0.85) * share * (2 - share)
            best = flow * (size / 0.3) ** 1.4
            family.append(
                curve(
                    best * share,
                    heads,
                    efficiency,
                    model=f"R{number}",
                    impeller_m=size,
                    min_impeller_m=least,
                    best_flow_m3_s=best / 3600,
                )
            )
        yield family


PUMPS = list(random_pumps())


@pytest.fixture(scope="module")
def many(tmp_path_factory):
    with (
        pytest.MonkeyPatch.context() as patch,
        open_catalogue(tmp_path_factory.mktemp("many") / "many.db") as db,
    ):
        patch.setattr(blocks, "PUMPS_PER_BLOCK", 6)
        store(db, *(item for family in PUMPS for item in family))
        yield db


class Setting:
    """One pump at one diameter and speed, straight from the documented formulas."""

    shapes = {}  # noqa: RUF012

    def __init__(self, own, smaller, size, speed):
        self.speed = speed
        ratio = size / own.impeller_m
        self.parts = [(1.0, own, ratio**2 * speed, (ratio * speed) ** 2)]
        if smaller is not None and ratio < 1:
            share = (size**2 - smaller.impeller_m**2) / (own.impeller_m**2 - smaller.impeller_m**2)
            self.parts = [
                (weight, item, (size / item.impeller_m) ** 1.5, (size / item.impeller_m) ** 2)
                for weight, item in ((share, own), (1 - share, smaller))
            ]
        self.first = max(item.points[0, 0] * q for _, item, q, _ in self.parts)
        self.last = min(item.points[-1, 0] * q for _, item, q, _ in self.parts)
        self.best = sum(weight * item.best_flow_m3_s * q for weight, item, q, _ in self.parts)

    def read(self, flow):
        head = efficiency = 0.0
        for weight, item, q, h in self.parts:
            if item not in self.shapes:
                self.shapes[item] = PchipInterpolator(item.points[:, 0], item.points[:, 1:3])
            values = self.shapes[item](np.clip(flow, self.first, self.last) / q)
            head, efficiency = head + weight * h * values[0], efficiency + weight * values[1]
        fair = max(efficiency, 0.5)
        return head, efficiency * max((1 - (1 - fair) * self.speed**-0.1) / fair, 1 / 1.04)

    def spare(self, flow, head):
        return min(self.read(flow)[0] / head, self.last / flow) - 1


def least_enough(setting, low, high, flow, head):
    if setting(high).spare(flow, head) < 0:
        return None
    if setting(low).spare(flow, head) >= 0:
        return low
    return brentq(lambda value: setting(value).spare(flow, head), low, high, xtol=1e-14)


def plain_score(own, smaller, flow, head, control):
    least = (
        smaller.impeller_m
        if smaller
        else min(max(own.min_impeller_m or 1, 0.8 * own.impeller_m), own.impeller_m)
    )
    pump = Setting(own, None, own.impeller_m, 1.0)
    if control == "speed":
        speed = least_enough(lambda s: Setting(own, None, own.impeller_m, s), 0.5, 1.0, flow, head)
        pump = Setting(own, None, own.impeller_m, speed or 1.0)
    elif control != "throttle" and least < own.impeller_m:
        size = least_enough(
            lambda d: Setting(own, smaller, d, 1.0), least, own.impeller_m * (1 - 1e-7), flow, head
        )
        if size and Setting(own, smaller, size, 1.0).first <= flow:
            pump = Setting(own, smaller, size, 1.0)
    gives, efficiency = pump.read(flow)
    fits = (
        pump.first <= flow <= pump.last * (1 + 1e-9)
        and 0.995 <= gives / head <= 2
        and flow >= 0.3 * pump.best
    )
    if not fits or (control == "trim" and least == own.impeller_m):
        return None
    gives /= min(gives / head, 1) ** 2
    return flow * gives / efficiency * (1 if 0.7 <= flow / pump.best <= 1.2 else 1.3)


@pytest.mark.parametrize("control", CONTROLS)
@settings(max_examples=10)
@given(**DUTIES)
def test_the_ranking_is_that_of_a_loop_over_every_curve_with_scipy(many, control, flow, head):
    scores = {}
    for family in PUMPS:
        found = [
            plain_score(own, smaller, flow / 3600, head, control)
            for own, smaller in zip(family, [*family[1:], None], strict=True)
        ]
        if any(found):
            scores[family[0].model] = min(filter(None, found))
    result = many.select_pumps(
        flow=f"{flow} m3/h", head=f"{head} m", control=control, catalogue="mine", limit=1000
    )
    assert [item.model for item in result.candidates] == sorted(scores, key=scores.get)


@pytest.mark.parametrize("control", CONTROLS)
@settings(max_examples=15)
@given(**DUTIES, count=st.integers(1, 3), viscosity=st.sampled_from([None, "300 cSt"]))
def test_narrowing_by_bounds_changes_nothing_in_the_answer(
    many, control, flow, head, count, viscosity
):
    duty = {
        "flow": f"{flow} m3/h",
        "head": f"{head} m",
        "control": control,
        "in_parallel": count,
        "viscosity": viscosity,
    }
    narrowed = PumpSearch.narrowed
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(
            PumpSearch, "narrowed", lambda self, wanted, _: narrowed(self, wanted, blocks.Bounds())
        )
        everything = many.select_pumps(**duty).to_dict()
    assert many.select_pumps(**duty).to_dict() == everything
    # A catalogue's first question is narrowed in SQL too.
    with open_catalogue(many.database_info().location) as just_opened:
        assert just_opened.select_pumps(**duty).to_dict() == everything


def test_another_process_s_import_is_seen_at_once(any_db, any_location, tmp_path):
    duty = {"flow": "5000 l/s", "head": "300 m"}
    assert not any_db.select_pumps(**duty).answered
    (tmp_path / "big.csv").write_text(
        "model,flow [l/s],head [m]\nBig,0,400\nBig,5000,310\nBig,7000,200\n"
    )
    command = [
        sys.executable,
        "-m",
        "dutypoint",
        "--db",
        any_location,
        "catalogue",
        "import",
        tmp_path / "big.csv",
    ]
    subprocess.run(command, check=True, capture_output=True)
    assert [item.model for item in any_db.select_pumps(**duty).candidates] == ["Big"]
