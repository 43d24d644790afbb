"""How often survey noise changes the air valves of a ground, and whether that was foretold.

python scripts/evidence/placement.py [GROUNDS [FIRST_SEED]]
python scripts/evidence/placement.py PROFILE BORE_IN_MM

Each line is placed from a plain survey, with a point every 25 m, and again with noise of 2 cm.
A valve changes when the other survey has none of its DN and count within 100 m. The change was
foretold when `marginal_chainages_m` of the plain survey has a place within 100 m of it.
"""

import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Iterable
from pathlib import Path
from unittest.mock import patch

import numpy as np
from numpy.typing import ArrayLike

import dutypoint
from dutypoint.records import Floats
from dutypoint.selection.air_valves import placing
from dutypoint.selection.air_valves.margins import NOISE_M, SAME_PLACE_M
from dutypoint.selection.air_valves.results import AirValvePlacement

CHAINAGES = np.arange(0, 6001, 25.0)
BORES_MM = (100, 200, 400, 1000)

Shape = Callable[[Floats], Floats]


def _straights(lengths: ArrayLike, slopes: ArrayLike) -> Shape:
    corners = np.concatenate(([0], np.cumsum(lengths)))
    levels = np.concatenate(([0], np.cumsum(np.multiply(lengths, slopes))))
    return lambda x: np.interp(x, corners, levels)


def saw_teeth(random: np.random.Generator) -> Shape:
    signs = np.resize([1, -1], 30)
    return _straights(random.integers(4, 30, 30) * 50.0, signs * random.uniform(0.003, 0.04, 30))


def broken_slopes(random: np.random.Generator) -> Shape:
    slopes = random.choice([-0.06, -0.03, -0.01, -0.004, 0.004, 0.01, 0.03, 0.06], 30)
    return _straights(random.integers(4, 24, 30) * 50.0, slopes)


def flat_tops(random: np.random.Generator) -> Shape:
    signs = np.resize([1, 0, -1], 60)
    return _straights(random.integers(2, 20, 60) * 50.0, signs * random.uniform(0.005, 0.04, 60))


def level_runs(random: np.random.Generator) -> Shape:
    signs = np.resize([0, 1], 12) * random.choice([-1, 1], 12)
    return _straights(random.integers(10, 50, 12) * 50.0, signs * random.uniform(0.005, 0.03, 12))


def _waves(random: np.random.Generator, lengths: Floats, steepest: float) -> Shape:
    heights = random.uniform(steepest / 5, steepest, len(lengths)) * lengths / (2 * np.pi)
    phases = random.uniform(0, 2 * np.pi, len(lengths))
    return lambda x: np.sin(2 * np.pi * x[:, None] / lengths + phases) @ heights


def smooth_hills(random: np.random.Generator) -> Shape:
    return _waves(random, random.uniform(800, 4000, 1), 0.05)


def rolling_ground(random: np.random.Generator) -> Shape:
    return _waves(random, random.uniform([2000, 900, 400], [5000, 2000, 900]), 0.02)


SHAPES = (saw_teeth, broken_slopes, flat_tops, level_runs, smooth_hills, rolling_ground)


def place(db: dutypoint.Catalogue, x: Floats, z: Floats, bore: float) -> AirValvePlacement:
    rows = "".join(f"{at:.3f},{level:.4f}\n" for at, level in zip(x, z, strict=True))
    file = dutypoint.InputFile("ground.csv", f"chainage [m],elevation [m]\n{rows}".encode())
    return db.place_air_valves(file, diameter=f"{bore} mm")


def changes(plain: AirValvePlacement, other: AirValvePlacement) -> list[float]:
    """Where a valve goes or is resized, and where one comes."""
    gone = [
        a.chainage_m
        for a in plain.valves
        if not _near(
            a.chainage_m, (b.chainage_m for b in other.valves if (a.dn, a.count) == (b.dn, b.count))
        )
    ]
    before = [valve.chainage_m for valve in plain.valves]
    return gone + [b.chainage_m for b in other.valves if not _near(b.chainage_m, before)]


def _near(at: float, places: Iterable[float]) -> bool:
    return any(abs(at - place) <= SAME_PLACE_M for place in places)


def score(
    db: dutypoint.Catalogue, x: Floats, z: Floats, bore: float, seed: int, surveys: int
) -> Counter[str]:
    plain, random = place(db, x, z, bore), np.random.default_rng([seed, 1])
    # The noisy surveys' own close calls are not needed, and are most of the work.
    with patch.object(placing, "marginal_places", return_value=()):
        noisy = [place(db, x, z + random.normal(0, NOISE_M, len(x)), bore) for _ in range(surveys)]
    changed = [at for other in noisy for at in changes(plain, other)]
    return Counter(
        valves=len(plain.valves),
        named=sum(valve.marginal for valve in plain.valves),
        places=len(plain.marginal_chainages_m),
        chances=surveys * len(plain.valves),
        changes=len(changed),
        foretold=sum(_near(at, plain.marginal_chainages_m) for at in changed),
    )


def score_shape(
    db: dutypoint.Catalogue, make: Callable[[np.random.Generator], Shape], seeds: range
) -> Counter[str]:
    """One ground a seed, in the four bores by turns."""
    total: Counter[str] = Counter()
    for seed in seeds:
        levels = make(np.random.default_rng(seed))(CHAINAGES)
        total += score(db, CHAINAGES, levels, BORES_MM[seed % 4], seed, surveys=10)
    return total


def show(name: str, n: Counter[str]) -> None:
    print(
        f"{name:16}{n['valves']:5} valves, {n['changes'] / n['chances']:.1%} change; "
        f"{n['foretold']} of {n['changes']} changes foretold; {n['named'] / n['valves']:.1%} of "
        f"the valves named, and {n['places'] - n['named']} places without one",
        flush=True,
    )


def main(first: str = "100", second: str = "5000") -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        dutypoint.open_catalogue(Path(folder) / "evidence.db") as db,
    ):
        if not first.isdigit():
            line = db.place_air_valves(first, diameter=f"{second} mm").profile
            show(line.name, score(db, line.chainages, line.elevations, float(second), 1, 200))
            return
        seeds = range(int(second), int(second) + int(first))
        total: Counter[str] = Counter()
        for make in SHAPES:
            show(make.__name__, counts := score_shape(db, make, seeds))
            total += counts
        show("all", total)


if __name__ == "__main__":
    main(*sys.argv[1:])
