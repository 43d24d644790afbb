"""Where pumps meet a system curve: every crossing, which are stable, and why there may be none."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple, Self

import numpy as np

from dutypoint.physics.pumps.performance import RISE_BETWEEN, Pumps
from dutypoint.physics.roots import Residual, first_reaching_zero
from dutypoint.records import Floats, Indices, Mask

SystemHead = Callable[[Floats], Floats]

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


class Outcome(IntEnum):
    FOUND = 0
    TOO_WEAK = 1
    BEFORE_CURVE = 2
    BEYOND_CURVE = 3
    INDETERMINATE = 4
    UNSTABLE = 5


class Meetings(NamedTuple):
    """An `outcome` and a `flow` for each problem, and then the crossings of them all."""

    outcome: Indices
    flow: Floats
    """Of the stable crossing at the greatest flow; NaN if there is no operating point."""
    owners: Indices
    crossings: Floats
    stable: Mask

    @classmethod
    def single(cls, outcome: Outcome, *crossing: float) -> Self:
        count = len(crossing)
        flow = np.array(crossing or [np.nan])
        return cls(
            np.array([outcome]), flow, np.zeros(count, np.int64), flow[:count], flow[:count] > 0
        )

    def unless_rising(self, rising: Mask) -> Self:
        """For pumps in parallel, of which those on the rising part of a curve are unstable."""
        return self._replace(
            outcome=np.where(rising, Outcome.UNSTABLE, self.outcome),
            flow=np.where(rising, np.nan, self.flow),
            stable=self.stable & ~rising[self.owners],
        )


def sampled_flows(pumps: Pumps) -> Floats:
    """A rising row for each pump, with its own points among them so that no peak is missed."""
    low, high = pumps.flow_range
    even = np.linspace(low, high, _SAMPLES, axis=1)
    return np.sort(np.concatenate([even, pumps.knot_flows()], axis=1), axis=1)


def meet_each(pumps: Pumps, system: Residual, parallel: int = 1, series: int = 1) -> Meetings:
    """Each pump on its own `system`, alone or as `parallel` strings of `series` equal pumps."""

    def head(which: Indices, flow: Floats) -> Floats:
        return series * pumps.take(which).nearest_head(flow / parallel)

    # A curve that only falls crosses once at most, so its two ends say all.
    falling, turning = np.flatnonzero(pumps.falls), np.flatnonzero(~pumps.falls)
    owners, flows = np.repeat(falling, 2), np.transpose(pumps.flow_range)[falling].ravel()
    if turning.size:
        sampled = sampled_flows(pumps.take(turning))
        owners = np.concatenate([owners, np.repeat(turning, sampled.shape[1])])
        flows = np.concatenate([flows, sampled.ravel()])
    meetings = _meetings(head, system, owners, flows * parallel)
    if parallel == 1:
        return meetings
    return meetings.unless_rising(pumps.rises_at(meetings.flow / parallel))


def meet_in_series(pumps: Pumps, system: SystemHead, parallel: int = 1) -> Meetings:
    """All the pumps one after another, in `parallel` equal strings."""
    low, high = pumps.flow_range[0].max(), pumps.flow_range[1].min()
    if low >= high:
        return Meetings.single(Outcome.BEYOND_CURVE)
    column = pumps.in_column()

    def head(_: object, flow: Floats) -> Floats:
        return np.asarray(column.nearest_head(flow / parallel).sum(axis=0))

    flows = np.unique(np.clip(sampled_flows(pumps), low, high)) * parallel
    meetings = _meetings(head, lambda _, flow: system(flow), np.zeros(len(flows), np.int64), flows)
    before, after = (head(None, share * meetings.flow) for share in RISE_BETWEEN)
    return meetings.unless_rising((parallel > 1) & (after > before * (1 + 1e-9)))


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

    def meet(self, system: SystemHead) -> tuple[Meetings, Floats]:
        """The meeting, and each pump's flow there, or as the first runs off its curve."""

        def surplus(_: Indices, heads: Floats) -> Floats:
            return np.asarray(heads - system(self.flows_at(heads).sum(axis=0)))

        if self.least_head >= self.most_head:
            return Meetings.single(Outcome.BEYOND_CURVE), np.full(len(self._pumps), np.nan)
        head = first_reaching_zero(
            surplus, np.array([self.least_head]), np.array([self.most_head]), _SOLVED_M
        )
        flows = self.flows_at(head)[:, 0]
        total = float(flows.sum())
        imbalance = float(head[0] - system(np.array(total)))
        if abs(imbalance) < _BALANCED_M and total > 0:
            return Meetings.single(Outcome.FOUND, total), flows
        outcome = self._why_not(float(head[0]), system)
        return Meetings.single(
            outcome
        ), flows if outcome == Outcome.BEYOND_CURVE else flows * np.nan

    def _why_not(self, head: float, system: SystemHead) -> Outcome:
        if head <= self.least_head:
            return Outcome.BEYOND_CURVE
        if head >= self.most_head and self.most_head < self.top_heads.max():
            return Outcome.BEFORE_CURVE
        weak = system(np.array(0.0)) >= self.top_heads.max()
        return Outcome.TOO_WEAK if weak else Outcome.UNSTABLE


def _meetings(head: Residual, system: Residual, owners: Indices, flows: Floats) -> Meetings:
    """`flows` are samples, rising, with those of each problem in `owners` side by side."""
    heads = head(owners, flows)
    surplus = heads - system(owners, flows)
    signs = np.where(np.abs(surplus) <= _SAME_HEAD_M, 0, np.sign(surplus))
    starts = np.append(True, owners[1:] != owners[:-1])[: len(owners)]
    ends = np.append(starts[1:], True)[: len(starts)]
    first, last = (np.flatnonzero(edge)[np.argsort(owners[edge])] for edge in (starts, ends))
    before = np.where(starts, 1, np.append(1, signs)[:-1])
    after = np.where(ends, -1, np.append(signs, -1)[1:])

    steps = np.flatnonzero((signs * after < 0) & ~ends)
    crossed, turn = owners[steps], after[steps]

    # Both heads are nearly linear in the square of the flow, so that few steps are needed.
    def rising(which: Indices, squares: Floats) -> Floats:
        problem, flow = crossed[which], np.sqrt(squares)
        return np.asarray(turn[which] * (head(problem, flow) - system(problem, flow)))

    at_ends = (turn * surplus[steps], turn * surplus[steps + 1])
    roots = np.sqrt(
        first_reaching_zero(rising, flows[steps] ** 2, flows[steps + 1] ** 2, _SOLVED_M, at_ends)
    )
    # The curves may also touch at a sample, or lie along each other over several.
    opens, closes = (np.flatnonzero((signs == 0) & (side != 0)) for side in (before, after))
    span = (flows[last] - flows[first])[owners[opens]]
    along = flows[closes] - flows[opens] > 0.5 * span / _SAMPLES
    touches = ~along & (flows[opens] > 0)
    crossed = np.concatenate([crossed, owners[opens[touches]]])
    roots = np.concatenate([roots, flows[opens[touches]]])
    stable = np.concatenate([turn < 0, ((before[opens] > 0) & (after[closes] < 0))[touches]])

    low, problems = flows[first], np.arange(len(first))
    starts_short = (low > 0) & (heads[first] > system(problems, 0 * low))
    starts_short |= low > NEAR_SHUT_OFF * flows[last]
    outcome = np.where(starts_short, Outcome.BEFORE_CURVE, Outcome.TOO_WEAK)
    outcome[crossed] = Outcome.UNSTABLE
    outcome[signs[last] > 0] = Outcome.BEYOND_CURVE
    outcome[crossed[stable]] = Outcome.FOUND
    outcome[owners[opens[along]]] = Outcome.INDETERMINATE
    flow = np.zeros(len(first))
    np.maximum.at(flow, crossed[stable], roots[stable])
    return Meetings(
        outcome, np.where(outcome == Outcome.FOUND, flow, np.nan), crossed, roots, stable
    )
