"""Seeded lines without cavities, beside RTHYM-MOC with its unsteady friction off."""

import numpy as np
import pytest

from dutypoint.physics.surge.devices import Closure, Vessel
from dutypoint.physics.surge.grid import Grid
from dutypoint.physics.surge.solver import Transient
from tests.support.surge import FOOT, area, closing_in_rthym, in_rthym, line_of, with_darcy

pytest.importorskip("rthym_moc")

STEP = 0.02
FINER = 8
"""RTHYM-MOC's vessel is of the first order in time, so it takes shorter steps."""


def vessel_in_rthym(pipes, line, vessel):
    tank = {
        "type": "HydropneumaticTank",
        "head": line.heads[0] / FOOT,
        "gas_volume": vessel.air / FOOT**3,
        "tank_volume": 100 * vessel.air / FOOT**3,
        "polytropic_n": vessel.polytropic,
        "diameter": 1000,
    }
    joints = [{"type": "Junction", "head": head / FOOT} for head in line.heads[1:-1]]
    end = {"type": "PressureBoundary", "head": line.heads[-1] / FOOT}
    return in_rthym(pipes, line.flow, [tank, *joints, end])


def misfit(seed):
    """The greatest difference between the extremes at the joints, over the greatest surge."""
    random = np.random.default_rng(seed)
    halves = random.integers(6, 25, random.integers(1, 4))
    speeds, bore = random.uniform(300, 1250, len(halves)), random.uniform(0.15, 0.8)
    pipes = [
        (2 * half * STEP * speed, bore * random.uniform(0.8, 1.25), speed, random.uniform(100, 150))
        for half, speed in zip(halves, speeds, strict=True)
    ]
    flow, closing = area(bore) * random.uniform(0.4, 1.5), seed % 2 == 0
    line = line_of(with_darcy(pipes, flow), flow, end=random.uniform(250, 400))
    if closing:
        time = random.uniform(0.5, 8) * line.travel_time
        device = Closure(at=line.joints[-1], outlet=0, time=time, exponent=random.uniform(1, 2))
        other, duration = (
            closing_in_rthym(pipes, line, device, STEP / FINER),
            time + 6 * line.travel_time,
        )
    else:
        period = random.uniform(6, 16) * line.travel_time
        air = (period / (2 * np.pi)) ** 2 * line.heads[0] / line.inertance
        device = Vessel(at=0, air=air, polytropic=random.uniform(1, 1.4))
        other, duration = vessel_in_rthym(pipes, line, device), 1.2 * period
    heads = other.run(duration, STEP / FINER, -14, STEP / FINER, 0)["node_head"]
    theirs = np.array([[*heads[str(joint)] * FOOT, head] for joint, head in enumerate(line.heads)])
    run = Transient(Grid(line, 4 * halves.sum()), [[device]], fed=closing)
    stations = [run.grid.station(joint) for joint in line.joints]
    ours = np.array(run.advance(round(duration / run.step)))[:, 0, stations]
    assert theirs.min() > 0
    surge = np.abs(theirs.T - line.heads).max()
    return np.abs(ours - [theirs.min(axis=1), theirs.max(axis=1)]).max() / surge


@pytest.mark.parametrize("seed", range(50))
def test_the_extremes_agree_within_a_hundredth_of_the_surge(seed):
    assert misfit(seed) < 0.01
