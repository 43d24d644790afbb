"""Times `place_air_valves`, from a CSV's bytes to the schedule, at 10,000 and 100,000 points.

python scripts/benchmarks/placement.py

It exits with 1 when ten times the points take more than 12 times the processor time.
"""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np

import dutypoint

MOST_RATIO = 12
REPEATS = 3


def survey(points: int, length: float) -> dutypoint.InputFile:
    """Rolling ground with 2 cm of noise."""
    x = np.linspace(0, length, points)
    z = 20 * np.sin(x / 1900) + 6 * np.sin(x / 410 + 1) + 1.5 * np.sin(x / 130 + 2)
    z += np.random.default_rng(1).normal(0, 0.02, points)
    rows = "".join(f"{at:.2f},{level:.3f}\n" for at, level in zip(x, z, strict=True))
    return dutypoint.InputFile("survey.csv", f"chainage [m],elevation [m]\n{rows}".encode())


def timed(db: dutypoint.Catalogue, file: dutypoint.InputFile) -> tuple[float, int]:
    times = []
    for _ in range(REPEATS):
        start = time.process_time()
        result = db.place_air_valves(file, diameter="400 mm", flow="40 l/s", head="200 m")
        times.append(time.process_time() - start)
    return min(times), len(result.valves)


def main() -> int:
    ratios = []
    with (
        tempfile.TemporaryDirectory() as folder,
        dutypoint.open_catalogue(Path(folder) / "benchmark.db") as db,
    ):
        base, valves = timed(db, survey(10_000, 50e3))
        print(f" 10,000 points over  50 km: {base:.3f} s, {valves} places")
        for length in (50e3, 500e3):
            seconds, valves = timed(db, survey(100_000, length))
            ratios.append(seconds / base)
            print(
                f"100,000 points over {length / 1e3:3.0f} km: {seconds:.3f} s, {valves} places, "
                f"{ratios[-1]:.1f} times as long"
            )
    return int(max(ratios) > MOST_RATIO)


if __name__ == "__main__":
    sys.exit(main())
