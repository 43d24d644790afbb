"""How often denser sampling or survey noise changes the air valves of a seeded ground.

python scripts/evidence/placement.py [GROUNDS [FIRST_SEED]]

A trial agrees when it gives the same reasons in the same order, each valve within 100 m, and
every water flow within 5 % of the plain survey's, which has a point every 25 m.
"""

import sys
from collections.abc import Callable
from itertools import product

import numpy as np
from numpy.typing import ArrayLike

from dutypoint.physics.air.profile import Profile
from dutypoint.records import Floats
from dutypoint.selection.air_valves.landmarks import MERGE_DISTANCE_M
from dutypoint.selection.air_valves.rules import RULE_SETS, default_tolerance
from dutypoint.selection.air_valves.sites import Siting

LENGTH_M = 6000
STEP_M = 25.0
BORES_M = (0.1, 0.2, 0.4, 1.0)
TRIALS = {"denser": (10, 0.0), "noise": (1, 0.02), "both": (10, 0.02)}
"""Times as many points, and the standard deviation of the noise in m."""

Shape = Callable[[Floats], Floats]
Valves = list[tuple[float, str, float]]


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


def valves(shape: Shape, bore: float, density: int = 1, noise: float = 0, seed: int = 0) -> Valves:
    """Each valve's chainage, reason and water flow."""
    x = np.linspace(0, LENGTH_M, round(LENGTH_M / STEP_M) * density + 1)
    profile = Profile(
        name="ground",
        chainages=x,
        elevations=shape(x) + np.random.default_rng([seed, 1]).normal(0, noise, len(x)),
        bores=np.full(len(x), bore),
        coefficients=np.full(len(x), 130.0),
        labels=[""] * len(x),
    )
    rules = RULE_SETS["csa"]
    siting = Siting(profile, slice(None), rules, default_tolerance(bore), MERGE_DISTANCE_M)
    least = rules.filling_flow(bore)
    return [(site.at, site.reason, max(site.escaping or 0, least)) for site in siting.sites()]


def same_places(plain: Valves, other: Valves) -> bool:
    return len(plain) == len(other) and all(
        a[1] == b[1] and abs(a[0] - b[0]) <= 100 for a, b in zip(plain, other, strict=True)
    )


def agree(plain: Valves, other: Valves) -> bool:
    return same_places(plain, other) and all(
        abs(b[2] / a[2] - 1) <= 0.05 for a, b in zip(plain, other, strict=True)
    )


def unchanged(plain: Valves, other: Valves) -> int:
    """How many of the plain survey's valves the other one has too."""
    return sum(any(agree([a], [b]) for b in other) for a in plain)


def main(grounds: int = 100, first_seed: int = 5000) -> None:
    print(f"{grounds} grounds x {len(BORES_M)} bores. % of lines that agree / of valves that do")
    print(f"{'':16}" + "".join(f"{name:>16}" for name in TRIALS))
    for make in SHAPES:
        scores, total = np.zeros((len(TRIALS), 2)), 0
        for seed, bore in product(range(first_seed, first_seed + grounds), BORES_M):
            shape = make(np.random.default_rng(seed))
            plain = valves(shape, bore)
            others = [valves(shape, bore, *trial, seed) for trial in TRIALS.values()]
            scores += [(agree(plain, other), unchanged(plain, other)) for other in others]
            total += len(plain)
        shares = 100 * scores / (grounds * len(BORES_M), total)
        print(f"{make.__name__:16}" + "".join(f"{a:8.1f} / {b:5.1f}" for a, b in shares))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
