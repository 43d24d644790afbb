"""The summits, hollows and bends of a line, with neighbours merged into one."""

from bisect import bisect_left, bisect_right, insort
from dataclasses import dataclass, replace

from dutypoint.physics.air.ground import BEND_SCALES_M, Ground, Peak

_OVERLAP = 1.25
"""Of a scale: bends nearer than this to one another cannot be told apart at it."""
_CROWN_MARGIN_M = 30.0
_BENDS_APART_M = 175.0
END_M = 90.0
"""Nearer to an end of the survey, a bend lacks a real reach on that side."""


@dataclass(frozen=True)
class Landmarks:
    summits: list[Peak]
    lows: list[Peak]
    bends: list[Peak]
    """Descents that steepen and ascents that flatten, apart from any summit."""
    breaks: list[float]
    """Every other change of slope, whichever way it turns."""
    merged: list[float]
    """Summits given up for a higher neighbour."""


def find_landmarks(ground: Ground, merge: float, spacing: float) -> Landmarks:
    """Summits within `merge` m of a higher one go without a valve of their own."""
    found = ground.extremes(1)
    summits, bends = _with_bends(ground, 1, _apart(found, merge, []))
    lows, hollows = _with_bends(ground, -1, ground.extremes(-1))
    kept = {peak.start for peak in summits}
    corners = [bend.at for bend in bends]
    absorbed: set[float] = set()
    for index, summit in enumerate(summits):
        crown = _within(corners, summit.start - _CROWN_MARGIN_M, summit.end + _CROWN_MARGIN_M)
        top = [summit.at, *corners[crown]]
        if max(top) - min(top) <= 1.05 * spacing:
            absorbed.update(top)
        elif top[-1] > summit.at:
            # Air gathers at the downstream end of a long flat top.
            summits[index] = replace(summit, at=top[-1], play=bends[crown][-1].play)
            absorbed.add(top[-1])
    free = [
        bend
        for bend in bends
        if bend.at not in absorbed and ground.start + END_M < bend.at < ground.end - END_M
    ]
    apart = max(merge, _BENDS_APART_M)
    return Landmarks(
        summits=summits,
        lows=lows,
        bends=_apart(free, apart, [summit.at for summit in summits]),
        breaks=[*corners, *(hollow.at for hollow in hollows)],
        merged=[peak.at for peak in found if peak.start not in kept],
    )


def _with_bends(ground: Ground, sign: int, extremes: list[Peak]) -> tuple[list[Peak], list[Peak]]:
    """The extremes, and the bends that are not just their own curvature; sharp ones first."""
    extremes, stations = list(extremes), [peak.at for peak in extremes]
    bends: list[Peak] = []
    for scale in BEND_SCALES_M:
        finest = scale == BEND_SCALES_M[0]
        known = sorted([*stations, *(bend.at for bend in bends)])
        for bend in ground.bends(sign, scale):
            margin = 0.0 if finest else _OVERLAP * scale
            body = min(bend.start, bend.at - margin), max(bend.end, bend.at + margin)
            own = _within(stations, *body)
            if not known[_within(known, *body)]:
                bends.append(bend)
            elif (
                finest
                and own.stop - own.start == 1
                and ground.has_corner(bend.at, sign)
                and ground.reaches_to(bend.at, extremes[own.start].height, sign)
            ):
                extremes[own.start] = _sharpened(extremes[own.start], bend)
    return sorted(extremes, key=lambda peak: peak.at), sorted(bends, key=lambda peak: peak.at)


def _sharpened(extreme: Peak, bend: Peak) -> Peak:
    """A lopsided summit's centre lies off its corner, but its bend's does not."""
    at_top = abs(bend.at - extreme.at) <= extreme.width / 2
    sharp = bend.width <= 1.5 * extreme.width and extreme.start <= bend.at <= extreme.end
    return replace(extreme, at=bend.at, play=bend.play) if at_top and sharp else extreme


def _apart(peaks: list[Peak], distance: float, taken: list[float]) -> list[Peak]:
    """The highest peaks that keep `distance` from one another and from the `taken` chainages."""
    stations, kept = sorted(taken), []
    for peak in sorted(peaks, key=lambda peak: -peak.height):
        if not stations[_within(stations, peak.at - distance, peak.at + distance)]:
            insort(stations, peak.at)
            kept.append(peak)
    return sorted(kept, key=lambda peak: peak.at)


def _within(stations: list[float], start: float, end: float) -> slice:
    return slice(bisect_left(stations, start), bisect_right(stations, end))
