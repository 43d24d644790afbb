"""The places that a survey's errors could decide otherwise, found by surveying the line again."""

from bisect import bisect_left, insort
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from dutypoint.physics.air.profile import Profile
from dutypoint.selection.air_valves.sites import Site

NOISE_M = 0.02
"""The standard deviation of a fair survey's levels."""
SAME_PLACE_M = 100.0

_MOST_PAIRS, _LEAST_PAIRS = 32, 4
_EFFORT = 1500
"""Places times pairs of surveys: about a second's work."""


def marginal_places(
    profile: Profile,
    sites: Sequence[Site],
    sites_of: Callable[[Profile], Sequence[Site]],
    size_of: Callable[[Site], object],
) -> tuple[float, ...]:
    """The chainages at which a valve comes, goes or changes its size under noise."""
    stations = [site.at for site in sites]
    twins = [[site] for site in sites]
    gone: set[float] = set()
    newcomers = []
    for trial in map(sites_of, _surveys(profile, len(sites))):
        others = [other.at for other in trial]
        for site, own in zip(sites, twins, strict=True):
            if (index := _nearest(others, site.at, SAME_PLACE_M)) is None:
                gone.add(site.at)
            else:
                own.append(trial[index])
        newcomers += [at for at in others if _nearest(stations, at, SAME_PLACE_M) is None]
    places = [own[0].at for own in twins if own[0].at in gone or _resized(own, size_of)]
    for at in newcomers:
        if _nearest(places, at, 0.8 * SAME_PLACE_M) is None:
            insort(places, at)
    return tuple(places)


def _surveys(profile: Profile, places: int) -> Iterator[Profile]:
    """Seeded, and in pairs of opposite errors. A long line gets fewer, and so rougher, ones."""
    work = places + len(profile.chainages) // 200 + 1
    pairs = min(max(_EFFORT // work, _LEAST_PAIRS), _MOST_PAIRS)
    noise, random = NOISE_M * (_MOST_PAIRS / pairs) ** 0.2, np.random.default_rng(0)
    for _ in range(pairs):
        errors = random.normal(0, noise, len(profile.elevations))
        for sign in (1, -1):
            yield replace(profile, elevations=profile.elevations + sign * errors)


def _resized(twins: list[Site], size_of: Callable[[Site], object]) -> bool:
    """A size never falls as the flow rises, so the least and the greatest flow settle it."""
    ranked = sorted(twins, key=lambda site: site.escaping or 0.0)
    return size_of(ranked[0]) != size_of(ranked[-1])


def _nearest(stations: list[float], at: float, within: float) -> int | None:
    after = bisect_left(stations, at)
    beside = range(max(after - 1, 0), min(after + 1, len(stations)))
    index = min(beside, key=lambda index: abs(stations[index] - at), default=None)
    return index if index is not None and abs(stations[index] - at) <= within else None
