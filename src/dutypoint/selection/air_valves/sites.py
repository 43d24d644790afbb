"""Where a surveyed line needs air valves, and the water flow that each must make up for."""

import math
from bisect import bisect_left, bisect_right
from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise, product
from typing import Literal

from dutypoint.physics.air.ground import Ground, Peak, Reach
from dutypoint.physics.air.profile import Profile
from dutypoint.selection.air_valves.landmarks import Landmarks, find_landmarks
from dutypoint.selection.air_valves.rules import LEAST_RISE, Rules

Reason = Literal["high-point", "slope-change", "long-run", "pump"]
Lie = Literal["summit", "rising", "falling", "level"]

LEVEL_SLOPE = 0.0007
"""A reach flatter than this is level."""

_LOCAL_M = 300.0
"""How far from a valve the slope of its own reach is taken."""
_CLEARANCES_M = (60.0, 40.0, 20.0)
"""From a low point, best first."""
_LEAN_M = 15.0
"""A valve on a break of slope belongs to the reach upstream, whichever way noise moves it."""
_SLIVER_M = 150.0
"""A shorter reach's slope hangs on its ends, so a long run takes in a steeper one before it."""


@dataclass(frozen=True, kw_only=True)
class Site:
    """A place for a valve. Slopes are falls along the flow."""

    at: float
    reason: Reason
    lie: Lie
    escaping: float | None
    """The water flow that leaves it; None on the level."""
    upstream_slope: float | None = None
    downstream_slope: float | None = None
    play: float = 0.0


class Siting:
    """The sites of one unbroken part of a survey."""

    def __init__(
        self, profile: Profile, part: slice, rules: Rules, tolerance: float, merge: float
    ) -> None:
        self._profile, self._rules = profile, rules
        self._worst = cache(self._worst_reach)
        self.ground = Ground(profile.chainages[part], profile.elevations[part], tolerance)
        self.marks: Landmarks = find_landmarks(self.ground, merge, rules.spacing_m)
        ends = [self.ground.start, self.ground.end]
        self._summits = [peak.at for peak in self.marks.summits]
        self._lows = [peak.at for peak in self.marks.lows]
        self._turns = sorted({*ends, *self._summits, *self._lows} - self._dips())
        self._breaks = sorted({*self._turns, *self.marks.breaks})
        # Each bend is judged among all the others, and then only those that matter bound a reach.
        self._stops = sorted({*self._turns, *(bend.at for bend in self.marks.bends)})
        self._bends = [bend for bend in self.marks.bends if self._matters(bend)]
        self._stops = sorted({*self._turns, *(bend.at for bend in self._bends)})

    def sites(self) -> list[Site]:
        """In order. The ends of the part get none: they are a tank, a pump or a gap."""
        fixed = [*map(self._high_point, self.marks.summits), *map(self._slope_change, self._bends)]
        fixed.sort(key=lambda site: site.at)
        stations, counts = self._settled(fixed)
        runs = [
            self._long_run(at)
            for (start, end), count in zip(pairwise(stations), counts, strict=True)
            for at in self._spread(start, end, count)
        ]
        moved = [replace(site, at=at) for site, at in zip(fixed, stations[1:-1], strict=True)]
        return sorted(moved + runs, key=lambda site: site.at)

    def reaches(self) -> list[Reach]:
        """The simplified profile."""
        return [self.ground.reach(start, end) for start, end in pairwise(self._breaks)]

    def _dips(self) -> set[float]:
        """Low points between merged summits: the one valve serves the far flank too."""
        dips: set[float] = set()
        for at in self.marks.merged:
            host = min(_neighbours(self._summits, at), key=lambda summit: abs(summit - at))
            first, last = sorted((at, host))
            dips.update(self._lows[bisect_right(self._lows, first) : bisect_left(self._lows, last)])
        return dips

    def _high_point(self, summit: Peak) -> Site:
        before, after = _neighbours(self._stops, summit.at)
        rise = self._worst(before, summit.at, -1)
        fall = self._worst(summit.at, after, 1)
        return Site(
            at=summit.at,
            reason="high-point",
            lie="summit",
            escaping=max(self._escaping(rise, summit.at), self._escaping(fall, summit.at)),
            upstream_slope=rise.slope,
            downstream_slope=fall.slope,
            play=summit.play,
        )

    def _worst_reach(self, start: float, end: float, sign: int) -> Reach:
        """The fall (+1) or rise (−1) with the greatest burst: a wide pipe's may be the gentler."""
        cuts = self._profile.pipe_changes(start + _LEAN_M, end - _LEAN_M)
        reaches = [self.ground.steepest(*ends, sign) for ends in pairwise([start, *cuts, end])]
        return max(reaches, key=lambda reach: self._gravity(reach) * (sign * reach.slope > 0))

    def _sides(self, at: float) -> tuple[Reach, Reach]:
        """The steep and the flat side of a bend. The steep one runs on to the next valve."""
        steep, flat = _neighbours(self._stops, at), _neighbours(self._breaks, at)
        ground = self.ground
        if self._falls(at):
            return self._worst(at, steep[1], 1), ground.reach(max(flat[0], at - _LOCAL_M), at)
        return self._worst(steep[0], at, -1), ground.reach(at, min(flat[1], at + _LOCAL_M))

    def _matters(self, bend: Peak) -> bool:
        """A step smaller than the flow of ordinary draining is left to the valves beside it."""
        steep, flat = self._sides(bend.at)
        step = self._gravity(steep) - self._following(steep, flat)
        return step >= self._rules.filling_flow(self._profile.pipe_at(bend.at)[0])

    def _slope_change(self, bend: Peak) -> Site:
        steep, flat = self._sides(bend.at)
        falling = self._falls(bend.at)
        upstream, downstream = (flat, steep) if falling else (steep, flat)
        escaping = self._escaping(steep, bend.at)
        return Site(
            at=bend.at,
            reason="slope-change",
            lie="falling" if falling else "rising",
            escaping=self._rules.step_flow(escaping, self._following(steep, flat)),
            upstream_slope=upstream.slope,
            downstream_slope=downstream.slope,
            play=bend.play,
        )

    def _long_run(self, at: float) -> Site:
        turn, _ = _neighbours(self._turns, at)
        before, after = _neighbours(self._breaks, max(at - _LEAN_M, (at + turn) / 2))
        starts = [before]
        if after - before < _SLIVER_M and before > turn:
            starts.append(_neighbours(self._breaks, before)[0])
        end = min(after, at + _LOCAL_M)
        reaches = [self.ground.reach(max(start, at - _LOCAL_M), end) for start in starts]
        reach = max(reaches, key=lambda reach: abs(reach.slope))
        level = abs(reach.slope) < LEVEL_SLOPE
        return Site(
            at=at,
            reason="long-run",
            lie="level" if level else "falling" if reach.slope > 0 else "rising",
            escaping=None if level else self._escaping(reach, at, at),
            upstream_slope=reach.slope,
            downstream_slope=reach.slope,
        )

    def _settled(self, fixed: list[Site]) -> tuple[list[float], list[int]]:
        """The chainages of the ends and the fixed sites, and the valves needed between them.

        A site moves within its play when that saves a valve, so that a reach of just one
        spacing does not gain a valve whenever noise makes it a metre longer.
        """
        spacing = self._rules.spacing_m
        stations = [self.ground.start, *(site.at for site in fixed), self.ground.end]
        plays = [0.0, *(site.play for site in fixed), 0.0]
        furthest, steps = [stations[0]], []
        for at, play in zip(stations[1:], plays[1:], strict=True):
            steps.append(max(math.ceil((at - play - furthest[-1]) / spacing - 1e-9), 1))
            furthest.append(min(at + play, furthest[-1] + steps[-1] * spacing))
        for index in range(len(stations) - 2, 0, -1):
            earliest = stations[index + 1] - steps[index] * spacing
            stations[index] = max(min(stations[index], furthest[index]), earliest)
        return stations, [count - 1 for count in steps]

    def _spread(self, start: float, end: float, count: int) -> list[float]:
        """Evenly spaced chainages, kept off the low points, where an air valve does nothing."""
        spacing = self._rules.spacing_m
        inside = self.marks.lows[bisect_right(self._lows, start) : bisect_left(self._lows, end)]
        lows = [low.at for low in inside if low.width < _LOCAL_M]
        for tried, clearance in product((count, count + 1), _CLEARANCES_M):
            spots = _evenly(start, end, tried)
            for low in lows:
                spots = [_clear_of(at, low, clearance) for at in spots]
            if all(0 < b - a <= spacing + 1e-6 for a, b in pairwise([start, *spots, end])):
                return spots
        return _evenly(start, end, count)

    def _falls(self, at: float) -> bool:
        before, after = _neighbours(self._turns, at)
        return self._profile.elevation_at(before) > self._profile.elevation_at(after)

    def _gravity(self, reach: Reach) -> float:
        pipe = self._profile.pipe_at((reach.start + reach.end) / 2)
        return self._rules.gravity_flow(*pipe, reach.slope)

    def _following(self, steep: Reach, flat: Reach) -> float:
        """The flat side's flow. Under 0.2 % it falls linearly, as J^0.54 would magnify noise."""
        along = max(flat.slope if steep.slope > 0 else -flat.slope, 0.0)
        full = self._gravity(replace(flat, slope=max(along, LEAST_RISE)))
        return full * min(along / LEAST_RISE, 1.0)

    def _escaping(self, reach: Reach, at: float, pipe_at: float | None = None) -> float:
        middle = (reach.start + reach.end) / 2
        bottom = _neighbours(self._turns, middle)[reach.slope > 0]
        drop = self._profile.elevation_at(at) - self._profile.elevation_at(bottom)
        pipe = self._profile.pipe_at(middle if pipe_at is None else pipe_at)
        return self._rules.escaping_flow(*pipe, reach.slope, drop)


def _neighbours(stations: list[float], at: float) -> tuple[float, float]:
    """The nearest stations before and after, other than `at` itself."""
    before, after = bisect_left(stations, at) - 1, bisect_right(stations, at)
    return stations[max(before, 0)], stations[min(after, len(stations) - 1)]


def _evenly(start: float, end: float, count: int) -> list[float]:
    return [start + (end - start) * number / (count + 1) for number in range(1, count + 1)]


def _clear_of(at: float, low: float, clearance: float) -> float:
    if abs(at - low) >= clearance:
        return at
    return low + clearance if at > low + clearance / 2 else low - clearance
