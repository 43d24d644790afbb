"""Judges many pumps against a duty at once: sets each, finds its faults and scores the rest."""

from dataclasses import dataclass
from enum import IntFlag

import numpy as np

from dutypoint.catalogue.blocks import Bounds
from dutypoint.physics.pumps import viscosity
from dutypoint.physics.pumps.control import slowed_to, trimmed_to
from dutypoint.physics.pumps.performance import Performance, Pumps
from dutypoint.records import Floats, Indices, Mask
from dutypoint.selection.pumps.demand import PREFERRED_REGION, TOLERANCE, Demand, Rules

MOST_HEAD_RATIO = 2.0
PENALTY = 1.3
NEAR = 0.2
"""A near miss would pass with the flow or the head this much different."""

ROUNDING = 1e-9
_FAR = 1e6


class Fault(IntFlag):
    OUTSIDE_CURVE = 1
    HEAD_SHORT = 2
    HEAD_EXCESS = 4
    LOW_FLOW = 8
    NPSH_SHORT = 16
    NOT_TRIMMABLE = 32
    TOO_VISCOUS = 64
    UNSTABLE = 128


_FAULTS_OF_THE_DUTY = ~(Fault.NOT_TRIMMABLE | Fault.TOO_VISCOUS)


@dataclass(frozen=True)
class Screening:
    """One entry for each of `pumps`, which are set as the control allows."""

    pumps: Pumps
    at_duty: Performance
    """Of one pump of the set."""
    faults: Indices
    excess_head: Floats
    """Over the head needed, as a share of it."""
    distance: Floats
    """How far the duty is from one that the pump could meet: a sum of log ratios."""

    def weights(self, which: Indices) -> Floats:
        """What running off the preferred region and overloading the motor count for in a rank.

        A pump that falls short gains nothing by doing less.
        """
        pumps, at = self.pumps.take(which), Performance(*(item[which] for item in self.at_duty))
        rating = pumps.bank.facts.rated_power_w[pumps.rows] * np.minimum(pumps.speed, 1)
        off_region = outside_preferred(at.bep_ratio, at.flow / pumps.least_best_flow)
        penalties = off_region.astype(int) + (at.shaft_power > rating)
        return np.asarray(PENALTY**penalties / np.minimum(1 + self.excess_head[which], 1) ** 2)


def outside_preferred(bep_ratio: Floats | float, most_ratio: Floats | float) -> Mask:
    """`most_ratio` is the ratio too, or its bound where the best flow is unknown."""
    low, high = PREFERRED_REGION
    return np.asarray((most_ratio < low - ROUNDING) | (bep_ratio > high + ROUNDING))


def reach_needed(flow: float, head: float, demand: Demand, rules: Rules) -> Bounds:
    """What a stored curve must touch to pass, or to be a near miss."""
    slowest, fastest = rules.speeds if rules.control == "speed" else (1.0, 1.0)
    each, less, more = flow / rules.in_parallel, 1 - NEAR - 1e-6, 1 + NEAR + 1e-6
    # A viscous liquid shrinks a curve, so that a pump which looks too large may fit.
    larger = more * max(demand.liquid.viscosity_m2_s / viscosity.WATER_M2_S, 1)
    return Bounds(
        least_flow=less * each / fastest,
        most_flow=larger * each / slowest,
        least_head=less * head * (1 - rules.tolerance) / fastest**2,
        most_head=larger * MOST_HEAD_RATIO * head / slowest**2,
    )


def controlled(pumps: Pumps, flow: Floats | float, head: Floats | float, rules: Rules) -> Pumps:
    """The pumps, each set as near to `head` at its own `flow` as the control allows."""
    if rules.control == "speed":
        return slowed_to(pumps, flow, head, rules.speeds)
    return pumps if rules.control == "throttle" else trimmed_to(pumps, flow, head)


def screen(
    stored: Pumps, flow: Floats | float, head: Floats | float, demand: Demand, rules: Rules
) -> Screening:
    """`flow` is the whole set's."""
    each = flow / rules.in_parallel
    pumps = controlled(stored, each, head, rules)
    nearest_head = pumps.nearest_head(each)
    point, ratio = pumps.at(each, nearest_head), nearest_head / head
    low, high = pumps.flow_range
    covered = ~np.isnan(point.head)
    npsha, npsh_needed = demand.most_npsha_at(flow), np.zeros(len(pumps))
    if np.isfinite(npsha).any():
        npsh_needed = rules.npsh_needed(np.fmax(point.npshr, pumps.least_npshr(point.flow)))
    # No tolerance lets in a pump that could not even lift the liquid.
    allowed = np.full(len(pumps), 1 - rules.tolerance)
    if (short := np.flatnonzero((ratio >= allowed) & (ratio < 1 - ROUNDING))).size:
        weak = pumps.take(short)
        allowed[short[weak.nearest_head(weak.least_flow) <= demand.system.static_head_m]] = 1
    shortfalls = {
        Fault.HEAD_SHORT: allowed / np.maximum(ratio, 1 / _FAR),
        Fault.HEAD_EXCESS: ratio / MOST_HEAD_RATIO,
        Fault.LOW_FLOW: pumps.least_flow / each,
        Fault.NPSH_SHORT: npsh_needed / np.maximum(npsha, 1 / _FAR),
    }
    faults = np.where(covered, 0, Fault.OUTSIDE_CURVE.value)
    distance = _log_excess(np.maximum(each / np.maximum(high, 1 / _FAR**2), low / each))
    for fault, shortfall in shortfalls.items():
        faults |= np.where(covered & (shortfall > 1 + ROUNDING), fault.value, 0)
        distance += _log_excess(shortfall)
    faults |= np.where(pumps.correctable, 0, Fault.TOO_VISCOUS.value)
    if rules.in_parallel > 1:
        faults |= np.where(covered & pumps.rises_at(each), Fault.UNSTABLE.value, 0)
    if rules.control == "trim":
        fixed = (pumps.bank.facts.least_trim[pumps.rows] == 1) & (ratio > 1 + TOLERANCE) & covered
        faults |= np.where(fixed, Fault.NOT_TRIMMABLE.value, 0)
    return Screening(pumps, point, faults, np.round(ratio - 1, 6), distance)


def would_pass_nearby(
    stored: Pumps, flow: float, head: float, demand: Demand, rules: Rules
) -> Mask:
    """Whether each pump would pass at the duty, or with its flow or head 20 % different.

    Faults that no duty could mend, such as an impeller that cannot be trimmed, do not count.
    """
    changes = np.array([[1, 1], [1 - NEAR, 1], [1 + NEAR, 1], [1, 1 - NEAR], [1, 1 + NEAR]])
    flows, heads = np.repeat(changes * (flow, head), len(stored), axis=0).T
    tried = stored.take(np.tile(np.arange(len(stored)), len(changes)))
    faults = screen(tried, flows, heads, demand, rules).faults & _FAULTS_OF_THE_DUTY.value
    return np.asarray((faults == 0).reshape(len(changes), -1).any(axis=0))


def _log_excess(ratio: Floats) -> Floats:
    return np.log(np.fmax(ratio, 1.0))
