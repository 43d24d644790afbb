"""Times the water-hammer solver beside RTHYM-MOC, on a line with cavities and 20 air valves.

python scripts/benchmarks/surge.py

The flow in 10 km of hilly main stops at once, and each solver follows it for 40 s. The 32 runs
differ in their valves' orifices. RTHYM-MOC solves one run at a time, so its 32 are counted as 32
times one. The script exits with 1 when ours take more than 8 times that processor time at 1,000
reaches, or when memory grows with the duration. `--quick` leaves out 10,000 reaches.
"""

import sys
import time
import tracemalloc
import warnings
from collections.abc import Callable
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[2]))

from dutypoint.physics.surge.air_valves import AirValve
from dutypoint.physics.surge.grid import Grid
from dutypoint.physics.surge.solver import Transient
from tests.support.surge import FOOT, in_rthym, line_of, with_darcy

MOST_RATIO = 8
LENGTH, FLOW, DURATION = 10_000, 0.25, 40
PLACES = np.arange(1, 21) * 400.0 + 200
PIPES = [(length, 0.5, 1000, 130) for length in np.diff([0, *PLACES, LENGTH])]
LEVELS = [index * 0.6 + 6 * (index % 2) for index in range(51)]
LINE = line_of(with_darcy(PIPES, FLOW), FLOW, end=45, levels=LEVELS)


def ours(reaches: int, runs: int, duration: float = DURATION) -> None:
    sizes = 0.05 * 1.02 ** np.arange(runs)
    valves = [[AirValve(at=at, inflow=size, outflow=size / 10) for at in PLACES] for size in sizes]
    run = Transient(Grid(LINE, reaches, PLACES), valves)
    low, _ = run.advance(round(duration / run.step))
    assert (low - run.grid.elevations[::2]).min() < -9.9, "No cavity opened."
    assert sum(reading.most > 0.01 for reading in run.readings().values()) > 10 * runs


def theirs(reaches: int) -> None:
    import rthym_moc

    valve = {
        "type": "AirValve",
        "diameter": 0.05 / 0.0254,
        "air_release_diameter": 0.005 / 0.0254,
        "loss_coeff_in": 0.6,
        "loss_coeff_out": 0.6,
        "gas_volume": 0,
        "tank_volume": 1e4,
    }
    kinds = [{"type": "Junction"}, *[valve] * len(PLACES), {"type": "PressureBoundary"}]
    nodes = [
        {**kind, "head": head / FOOT, "elevation": LINE.elevation_at(at) / FOOT}
        for kind, head, at in zip(kinds, LINE.heads, LINE.joints, strict=True)
    ]
    step = LINE.travel_time / reaches
    in_rthym(PIPES, FLOW, nodes).run(DURATION, step, -14.2, step, 0, rthym_moc.CavitationModel.DVCM)


def timed(repeats: int, job: Callable[..., None], *arguments: int) -> float:
    times = []
    for _ in range(repeats):
        start = time.process_time()
        job(*arguments)
        times.append(time.process_time() - start)
    return min(times)


def peak_memory(duration: float) -> int:
    tracemalloc.start()
    ours(1000, 32, duration)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def main() -> int:
    warnings.filterwarnings("ignore", "Ensure your timestep")
    ratios = {}
    print("Reaches  RTHYM-MOC, 1 run  Ours, 1 run  Ours, 32 runs  Over its 32  Over its 1")
    for reaches, repeats in ((100, 5), (1000, 5), (10_000, 1))[: 2 if "--quick" in sys.argv else 3]:
        other, one = timed(repeats, theirs, reaches), timed(repeats, ours, reaches, 1)
        batch = timed(repeats, ours, reaches, 32)
        ratios[reaches] = batch / (32 * other)
        times = f"{other:15.4f} s {one:10.3f} s {batch:12.3f} s"
        print(f"{reaches:7,} {times} {ratios[reaches]:12.2f} {batch / other:11.1f}")
    short, long = peak_memory(DURATION / 2), peak_memory(5 * DURATION)
    print(f"Memory of 32 runs: {short / 1e6:.1f} MB, and {long / 1e6:.1f} MB for ten times as long")
    met = ratios[1000] <= MOST_RATIO and long < 1.05 * short
    print(f"The target, against its 32 runs, is {'met' if met else 'missed'}.")
    return int(not met)


if __name__ == "__main__":
    sys.exit(main())
