"""Measure the trim and speed rules against a maker's real curves, leaving one impeller out.

Usage: python scripts/evidence/trim.py FOLDER

FOLDER holds a folder for each pump and speed, named like ksb-cpk-65-315-1750rpm, with a CSV for
each impeller, named by its diameter in mm, whose first two columns are m³/h and m. A curve's error
is its worst head error from 30 to 85 % of its flow range.
"""

import statistics
import sys
import tempfile
from collections.abc import Iterator
from itertools import permutations
from pathlib import Path

import numpy as np
import pandas as pd

from dutypoint import Catalogue, InputFile, open_catalogue

Family = dict[int, np.ndarray]
"""Points by impeller."""

MEDIAN_ALLOWED = 0.015


def read_family(folder: Path) -> Family:
    tables = {
        int(file.stem): pd.read_csv(file, usecols=[0, 1]).dropna().to_numpy()
        for file in folder.glob("*.csv")
    }
    return {size: points[points[:, 0].argsort()] for size, points in sorted(tables.items())}


def store(db: Catalogue, family: Family, least: int) -> None:
    lines = ["model,impeller [mm],min impeller [mm],flow [m3/h],head [m]"]
    lines += [
        f"X,{size},{least},{flow},{head}"
        for size, points in family.items()
        for flow, head in points
    ]
    db.import_catalogue([InputFile("x.csv", "\n".join(lines).encode())], name="trial")


def worst_error(db: Catalogue, real: np.ndarray, size: int, speed: float = 1.0) -> float:
    """Over the points that the prediction reaches; it never extrapolates."""
    share = real[:, 0] / real[-1, 0]
    errors = []
    for flow, head in real[(share >= 0.3) & (share <= 0.85)]:
        duty = {"flow": f"{flow} m3/h", "head": f"{head / 2} m"}
        point = db.operate_pumps(
            "X", **duty, impeller=f"{size} mm", speed=f"{speed * 100}%"
        ).at_duty
        if point is not None:
            errors.append(abs(point.head_m / head - 1))
    return max(errors)


def between(db: Catalogue, family: Family) -> Iterator[float]:
    for size in list(family)[1:-1]:
        store(db, {other: points for other, points in family.items() if other != size}, min(family))
        yield worst_error(db, family[size], size)


def below(db: Catalogue, family: Family) -> Iterator[float]:
    store(db, {max(family): family[max(family)]}, min(family))
    yield from (
        worst_error(db, family[size], size) for size in family if 0.8 <= size / max(family) < 1
    )


def slowed(db: Catalogue, families: dict[tuple[str, int], Family]) -> Iterator[float]:
    for (pump, fast), (other, slow) in permutations(families, 2):
        if pump == other and fast > slow:
            store(db, families[pump, fast], min(families[pump, fast]))
            for size in families[pump, slow].keys() & families[pump, fast].keys():
                yield worst_error(db, families[pump, slow][size], size, slow / fast)


def main(folder: Path) -> int:
    families = {}
    for path in sorted(folder.glob("*rpm")):
        pump, _, speed = path.name.rpartition("-")
        families[pump, int(speed.removesuffix("rpm"))] = read_family(path)
    with tempfile.TemporaryDirectory() as scratch, open_catalogue(Path(scratch) / "trial.db") as db:
        errors = {
            "between stored impellers": [
                e for family in families.values() for e in between(db, family)
            ],
            "from the largest impeller alone": [
                e for family in families.values() for e in below(db, family)
            ],
            "at a lower speed": list(slowed(db, families)),
        }
    for name, found in errors.items():
        print(
            f"{name}: {len(found)} curves, median {statistics.median(found):.1%}, worst "
            f"{max(found):.1%}"
        )
    return int(statistics.median(errors["between stored impellers"]) > MEDIAN_ALLOWED)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])) if len(sys.argv) == 2 else __doc__)
