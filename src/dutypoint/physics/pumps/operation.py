"""Where pumps meet a system curve: every crossing, which are stable, and why there may be none."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Literal

import numpy as np

from dutypoint.physics.pumps.performance import Pumps
from dutypoint.physics.roots import Residual, first_reaching_zero
from dutypoint.records import Floats, Indices

SystemHead = Callable[[Floats], Floats]
Outcome = Literal["found", "too-weak", "before-curve", "beyond-curve", "indeterminate", "unstable"]

NEAR_SHUT_OFF = 0.05
"""A curve that starts within this share of its last flow is taken to show its shut-off head."""

_SAMPLES = 97
_SAME_HEAD_M = 1e-6
_SOLVED_M = 1e-9
_BALANCED_M = 1e-3


@dataclass(frozen=True)
class Crossing:
    """Stable where a little more flow would leave the pump short of the system's head.

    Pumps in parallel must be on the falling part of their curve too, or one overpowers the rest.
    """

    flow_m3_s: float
    head_m: float
    stable: bool


@dataclass(frozen=True)
class Meeting:
    outcome: Outcome
    crossings: tuple[Crossing, ...] = ()

    @property
    def flow(self) -> float:
        """Of the stable crossing at the greatest flow; NaN if there is no operating point."""
        stable = [item.flow_m3_s for item in self.crossings if item.stable]
        return stable[-1] if self.outcome == "found" else float("nan")


def sampled_flows(pumps: Pumps) -> Floats:
    """A rising row for each pump, with its own points among them so that no peak is missed."""
    low, high = pumps.flow_range
    even = np.linspace(low, high, _SAMPLES, axis=1)
    knots = np.clip(pumps.knot_flows(), low[:, None], high[:, None])
    return np.sort(np.concatenate([even, knots], axis=1), axis=1)


def meet_each(
    pumps: Pumps, system: SystemHead, parallel: int = 1, series: int = 1
) -> list[Meeting]:
    """Each pump on its own, or as a set of equal ones: `parallel` strings of `series` pumps."""

    def surplus(which: Indices, flow: Floats) -> Floats:
        return series * pumps.take(which).nearest_head(flow / parallel) - system(flow)

    meetings = _meetings(surplus, system, sampled_flows(pumps) * parallel)
    if parallel == 1:
        return meetings
    rising = pumps.rises_at(np.array([meeting.flow for meeting in meetings]) / parallel)
    return [_unshared(item) if up else item for item, up in zip(meetings, rising, strict=True)]


def meet_in_series(pumps: Pumps, system: SystemHead, parallel: int = 1) -> Meeting:
    """All the pumps one after another, in `parallel` equal strings."""
    low, high = pumps.flow_range[0].max(), pumps.flow_range[1].min()
    if low >= high:
        return Meeting("beyond-curve")
    column = pumps.in_column()

    def surplus(_: Indices, flow: Floats) -> Floats:
        heads = column.nearest_head(flow.ravel() / parallel).sum(axis=0)
        return np.asarray(heads.reshape(flow.shape) - system(flow))

    flows = np.unique(np.clip(sampled_flows(pumps), low, high))
    (meeting,) = _meetings(surplus, system, flows[None, :] * parallel)
    before, after = column.nearest_head(np.array([0.95, 1.05]) * meeting.flow / parallel).sum(
        axis=0
    )
    return _unshared(meeting) if parallel > 1 and after > before * (1 + 1e-9) else meeting


def _unshared(meeting: Meeting) -> Meeting:
    return Meeting("unstable", tuple(replace(item, stable=False) for item in meeting.crossings))


class SideBySide:
    """Unequal pumps on one header: each runs on the falling part of its curve, or not at all."""

    def __init__(self, pumps: Pumps) -> None:
        self._pumps = pumps
        self._flows = sampled_flows(pumps)
        self._heads = pumps.in_column().nearest_head(self._flows)
        self.least_head = float(self._heads[:, -1].max())
        """Below this one of the pumps is past its curve's end."""
        self.top_heads = self._heads.max(axis=1)
        shows_shut_off = self._flows[:, 0] <= NEAR_SHUT_OFF * self._flows[:, -1]
        self.most_head = float(
            np.min(np.where(shows_shut_off, self.top_heads.max(), self.top_heads))
        )
        """Above this no pump delivers, or one is at flows that its data does not cover."""

    def flows_at(self, heads: Floats) -> Floats:
        """A row for each pump, with its flow against each of `heads`; 0 when it is dead-headed."""
        pump = np.repeat(np.arange(len(self._pumps)), len(heads))
        head = np.tile(heads, len(self._pumps))
        reaches = self._heads[pump] >= head[:, None]
        end = reaches.shape[1] - 1
        last = end - reaches[:, ::-1].argmax(axis=1)
        flows = first_reaching_zero(
            lambda which, flow: head[which] - self._pumps.take(pump[which]).nearest_head(flow),
            self._flows[pump, last],
            self._flows[pump, np.minimum(last + 1, end)],
            _SOLVED_M / 100,
        )
        return np.where(reaches.any(axis=1), flows, 0.0).reshape(len(self._pumps), -1)

    def meet(self, system: SystemHead) -> tuple[Meeting, Floats]:
        """The meeting, and each pump's flow there, or as the first runs off its curve."""

        def surplus(_: Indices, heads: Floats) -> Floats:
            return np.asarray(heads - system(self.flows_at(heads).sum(axis=0)))

        if self.least_head >= self.most_head:
            return Meeting("beyond-curve"), np.full(len(self._pumps), np.nan)
        head = first_reaching_zero(
            surplus, np.array([self.least_head]), np.array([self.most_head]), _SOLVED_M
        )
        flows = self.flows_at(head)[:, 0]
        total = float(flows.sum())
        imbalance = float(head[0] - system(np.array(total)))
        if abs(imbalance) < _BALANCED_M and total > 0:
            return Meeting("found", (Crossing(total, float(head[0]), stable=True),)), flows
        outcome = self._why_not(float(head[0]), system)
        return Meeting(outcome), flows if outcome == "beyond-curve" else flows * np.nan

    def _why_not(self, head: float, system: SystemHead) -> Outcome:
        if head <= self.least_head:
            return "beyond-curve"
        if head >= self.most_head and self.most_head < self.top_heads.max():
            return "before-curve"
        return "too-weak" if system(np.array(0.0)) >= self.top_heads.max() else "unstable"


def _meetings(surplus: Residual, system: SystemHead, flows: Floats) -> list[Meeting]:
    """`flows` has a rising row for each problem, and `surplus` is pump head less system head."""
    values = surplus(np.arange(len(flows))[:, None], flows)
    signs = np.where(np.abs(values) <= _SAME_HEAD_M, 0, np.sign(values))
    rows, steps = np.nonzero(signs[:, :-1] * signs[:, 1:] < 0)
    after = signs[rows, steps + 1]
    roots = first_reaching_zero(
        lambda which, flow: after[which] * surplus(rows[which], flow),
        flows[rows, steps],
        flows[rows, steps + 1],
        _SOLVED_M,
    )
    found: list[list[Crossing]] = [[] for _ in flows]
    for row, flow, head, sign in zip(
        rows, roots.tolist(), system(roots).tolist(), after.tolist(), strict=True
    ):
        found[row].append(Crossing(flow, head, stable=sign < 0))
    starts_short = (flows[:, 0] > 0) & (
        values[:, 0] + system(flows[:, 0]) > system(0 * flows[:, 0])
    )
    starts_short |= flows[:, 0] > NEAR_SHUT_OFF * flows[:, -1]
    return [
        _meeting(flows[row], signs[row], crossings, system, bool(starts_short[row]))
        for row, crossings in enumerate(found)
    ]


def _meeting(
    flows: Floats, signs: Floats, crossings: list[Crossing], system: SystemHead, starts_short: bool
) -> Meeting:
    """Adds the crossings that fall on a sample, and judges the whole."""
    along = False
    for first, last in _runs_of_zero(signs):
        if flows[last] - flows[first] > 0.5 * (flows[-1] - flows[0]) / _SAMPLES:
            along = True
        elif flows[first] > 0:
            stable = (first == 0 or signs[first - 1] > 0) and (
                last == len(signs) - 1 or signs[last + 1] < 0
            )
            crossings.append(
                Crossing(
                    float(flows[first]), float(system(flows[first : first + 1])[0]), bool(stable)
                )
            )
    ordered = tuple(sorted(crossings, key=lambda item: item.flow_m3_s))
    if along:
        return Meeting("indeterminate", ordered)
    if any(item.stable for item in ordered):
        return Meeting("found", ordered)
    if signs[-1] > 0:
        return Meeting("beyond-curve", ordered)
    if ordered:
        return Meeting("unstable", ordered)
    return Meeting("before-curve" if starts_short else "too-weak")


def _runs_of_zero(signs: Floats) -> list[tuple[int, int]]:
    zeros = np.flatnonzero(signs == 0).tolist()
    runs = [
        [at for _, at in run]
        for _, run in groupby(enumerate(zeros), lambda pair: pair[1] - pair[0])
    ]
    return [(run[0], run[-1]) for run in runs]
