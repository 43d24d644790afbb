"""Pump curves as arrays, one row a curve, so that all of them are solved at once."""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from dutypoint.physics.curves import Curves, pick
from dutypoint.physics.pumps import estimates
from dutypoint.records import (
    EFFICIENCY,
    FLOW,
    HEAD,
    INPUT_POWER,
    NPSHR,
    POWER,
    QUANTITIES,
    TEST_DENSITY,
    Floats,
    Indices,
    Mask,
    PumpCurveRecord,
)
from dutypoint.units import GRAVITY

DEEPEST_TRIM = 0.8
"""Of the smallest stored impeller: scaling is not trusted further."""


LEAST_FLOW_RATIO = 0.3
"""Of the best-efficiency flow: no pump is chosen to run below it."""
LEAST_BEST_FLOW = 2 / 3
"""Of its last flow, for a curve that shows no best flow: its least flow is then 20 % of that."""


class Facts(NamedTuple):
    """One array a fact. All are floats, to pack as one block; NaN is unknown, and 1 is true."""

    curve_id: Floats
    pump_id: Floats
    series_id: Floats
    speed_rpm: Floats
    frequency_hz: Floats
    impeller_m: Floats
    stages: Floats
    rated_power_w: Floats
    min_flow: Floats
    max_pressure: Floats
    estimated: Floats
    falls: Floats
    """Whether the head falls from each point to the next."""
    blends: Floats
    """Whether the next row is this pump's next smaller impeller."""
    least_trim: Floats
    """The least diameter that this row serves, over its own."""
    best_flow: Floats
    best_flow_estimated: Floats
    best_head: Floats
    least_best_flow: Floats
    """The best flow or, where the curve shows none, the least that it can be."""
    assumed_efficiency: Floats
    """The best efficiency behind an estimated efficiency curve; NaN where there are points."""
    npshr_offset: Floats
    """How many rows on stands the nearest impeller of this pump that has NPSHr points."""
    least_flow: Floats
    most_flow: Floats
    least_head: Floats
    most_head: Floats
    """These four bound the duties that a row can serve at its stored speed, at any trim."""


class PumpBank(NamedTuple):
    """A pump's curves stand in adjacent rows, largest impeller first."""

    facts: Facts
    head: Curves
    efficiency: Curves
    power: Curves
    npshr: Curves
    input_power: Curves

    @property
    def size(self) -> int:
        return len(self.head.counts)

    @property
    def curves(self) -> tuple[Curves, ...]:
        return self.head, self.efficiency, self.power, self.npshr, self.input_power

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        if len(parts) == 1:
            return parts[0]
        facts = Facts(*map(np.concatenate, zip(*(part.facts for part in parts), strict=True)))
        return cls(facts, *map(Curves.joined, zip(*(part.curves for part in parts), strict=True)))

    def take(self, rows: Indices) -> Self:
        """These rows, which must be whole pumps."""
        facts = Facts(*(fact[rows] for fact in self.facts))
        return type(self)(facts, *(curves.take(rows) for curves in self.curves))

    def efficiency_at(self, rows: Indices, flow: Floats) -> Floats:
        """On water, as stored: from the efficiency or the power points, else estimated.

        Where both reach the flow, the curve with more points counts.
        """
        efficiency = self.efficiency.at(rows, flow)
        by_power = np.isnan(efficiency) | (self.power.counts[rows] > self.efficiency.counts[rows])
        if (by_power := by_power & ~np.isnan(flow)).any():
            some, flows = np.broadcast_to(rows, flow.shape)[by_power], flow[by_power]
            efficiency[by_power] = self._efficiency_by_power(some, flows, efficiency[by_power])
        # A forced import may hold what no pump can do.
        return np.where((efficiency >= 0) & (efficiency <= 1), efficiency, np.nan)

    def _efficiency_by_power(self, rows: Indices, flow: Floats, given: Floats) -> Floats:
        best, share = self.facts.assumed_efficiency[rows], flow / self.facts.best_flow[rows]
        assumed = estimates.efficiency_along_curve(best, share)
        if self.input_power.counts[rows].any():
            # An estimate must not take more at the shaft than the maker says the motor draws.
            assumed = np.maximum(assumed, np.fmax(self.overall_efficiency_at(rows, flow), 0))
        efficiency = np.fmax(given, assumed)
        if not self.power.counts[rows].any():
            return efficiency
        implied = implied_efficiency(flow, self.head.at(rows, flow), self.power.at(rows, flow))
        return np.where(np.isnan(implied), efficiency, implied)

    def overall_efficiency_at(self, rows: Indices, flow: Floats) -> Floats:
        """From wire to water, where the electrical input is given."""
        return implied_efficiency(flow, self.head.at(rows, flow), self.input_power.at(rows, flow))

    def efficiency_range(self, rows: Indices) -> Floats:
        """The first and the last flow at which the efficiency is sure enough to give a bound."""
        given = (self.efficiency, self.power)
        ends = np.array(
            [
                np.fmin(*(curves.first_x[rows] for curves in given)),
                np.fmax(*(curves.last_x[rows] for curves in given)),
            ]
        )
        estimated = np.multiply.outer(estimates.SURER_FLOW_RANGE, self.facts.best_flow[rows])
        return np.where(np.isnan(ends), estimated, ends)

    def least_npshr(self, rows: Indices, flow: Floats) -> Floats:
        """NPSHr where it is known, and elsewhere the least that it can be.

        Past the data it does not fall, and before the data it falls no faster than Q². An impeller
        with none is held to its sibling's.
        """
        rows = rows + self.facts.npshr_offset[rows].astype(np.int64)
        edge = np.clip(flow, self.npshr.first_x[rows], self.npshr.last_x[rows])
        share = np.divide(flow, edge, out=np.ones(edge.shape), where=flow < edge)
        held = self.npshr.at(rows, edge) * share**2
        return np.where(
            np.isnan(held), estimates.least_npshr(flow, self.facts.speed_rpm[rows]), held
        )


def implied_efficiency(flow: Floats, head: Floats, power: Floats) -> Floats:
    """ρgQH/P on test water."""
    return TEST_DENSITY * GRAVITY * flow * head / np.where(power > 0, power, np.nan)


def stacked_points(records: Sequence[PumpCurveRecord]) -> tuple[Floats, Indices]:
    """All the records' points in one array, and the number of the record that each belongs to."""
    counts = np.fromiter((len(record.points) for record in records), np.int64, len(records))
    points = np.concatenate([np.empty((0, QUANTITIES)), *(record.points for record in records)])
    return points, np.repeat(np.arange(len(records)), counts)


def _in_order(records: Sequence[PumpCurveRecord]) -> tuple[Floats, Indices]:
    points, owner = stacked_points(records)
    if ((np.diff(points[:, FLOW]) < 0) & (np.diff(owner) == 0)).any():
        points = points[np.lexsort((points[:, FLOW], owner))]
    return points, owner


def curves_of(records: Sequence[PumpCurveRecord]) -> list[Curves]:
    """The head, efficiency, power and NPSHr curves."""
    points, owner = _in_order(records)
    flows, size = points[:, FLOW], len(records)
    curves = [
        Curves.through(flows, points[:, column], owner, size)
        for column in (HEAD, EFFICIENCY, POWER)
    ]
    # A lone NPSHr holds at its own flow: it becomes a curve of next to no width.
    lone = lone_points(points[:, NPSHR], owner, size)
    npshr = Curves.through(
        np.insert(flows, lone + 1, flows[lone] * (1 + 1e-9)),
        np.insert(points[:, NPSHR], lone + 1, points[lone, NPSHR]),
        np.insert(owner, lone + 1, owner[lone]),
        size,
    )
    return [*curves, npshr]


def lone_points(values: Floats, owner: Indices, size: int) -> Indices:
    """The points that are their curve's only one of this quantity, as a data sheet's rating is."""
    given = np.flatnonzero(~np.isnan(values))
    return np.compress(np.bincount(owner[given], minlength=size)[owner[given]] == 1, given)


def column_of(records: Sequence[PumpCurveRecord], name: str) -> Floats:
    """One field of every record, with NaN for None."""
    return np.array([getattr(record, name) for record in records], dtype=np.float64)


def build_bank(records: Sequence[PumpCurveRecord], ids: Indices) -> PumpBank:
    """From records in the bank's order; `ids` has a row (curve, pump, series) for each."""
    head, efficiency, power, npshr = curves_of(records)
    points, owner = _in_order(records)
    input_power = Curves.through(points[:, FLOW], points[:, INPUT_POWER], owner, len(records))
    estimated = np.array([record.quality == "estimated" for record in records], dtype=bool)
    min_flow = column_of(records, "min_flow_m3_s")
    speed, stages, impeller = (
        column_of(records, name) for name in ("speed_rpm", "stages", "impeller_m")
    )
    curve_id, pump_id, series_id = ids.reshape(-1, 3).T.astype(np.float64)

    best_flow = column_of(records, "best_flow_m3_s")
    for curves in (efficiency, power, input_power):
        peak = _peak_efficiency_flow(curves, None if curves is efficiency else head)
        best_flow = np.where(np.isnan(best_flow), peak, best_flow)
    unstated = np.isnan(best_flow)
    best_flow[unstated] = estimates.best_flow_from_heads(head.take(np.flatnonzero(unstated)))
    best_head = head.at(np.arange(len(records)), best_flow)

    sewage = np.array([record.service == "sewage" for record in records], dtype=bool)
    stated = column_of(records, "best_efficiency")
    assumed = estimates.best_efficiency(best_flow, best_head / stages, speed, sewage)
    for better in (_best_through_lone_point(records, head, best_flow), stated):
        assumed = np.where(np.isnan(better), assumed, better)
    assumed[(efficiency.counts > 0) | (power.counts > 0) | np.isnan(best_flow)] = np.nan

    blends, least_trim = _trims(records, pump_id, impeller, estimated)
    least_best = np.where(np.isnan(best_flow), LEAST_BEST_FLOW * head.last_x, best_flow)
    rising = head.owners()[1:][(np.diff(head.knots[1]) >= 0) & (np.diff(head.owners()) == 0)]
    facts = Facts(
        curve_id=curve_id,
        pump_id=pump_id,
        series_id=series_id,
        speed_rpm=speed,
        frequency_hz=column_of(records, "frequency_hz"),
        impeller_m=impeller,
        stages=stages,
        rated_power_w=column_of(records, "rated_power_w"),
        min_flow=min_flow,
        max_pressure=column_of(records, "max_pressure_pa"),
        estimated=estimated.astype(np.float64),
        falls=(np.bincount(rising, minlength=len(records)) == 0).astype(np.float64),
        blends=blends,
        least_trim=least_trim,
        best_flow=best_flow,
        best_flow_estimated=unstated.astype(np.float64),
        best_head=best_head,
        least_best_flow=least_best,
        assumed_efficiency=assumed,
        npshr_offset=_offset_to_sibling(pump_id, npshr.counts > 0),
        **_reach(head, np.fmin(min_flow, LEAST_FLOW_RATIO * least_best), blends == 1, least_trim),
    )
    return PumpBank(facts, head, efficiency, power, npshr, input_power)


def _offset_to_sibling(pump_id: Floats, having: Mask) -> Floats:
    """To a row of its pump that is `having`: itself, else a larger impeller, else a smaller."""
    rows = np.arange(len(having))
    larger = np.maximum.accumulate(np.where(having, rows, 0))
    smaller = np.minimum.accumulate(np.where(having, rows, len(rows) - 1)[::-1])[::-1]
    offset = np.zeros(len(rows))
    for sibling in (smaller, larger):
        offset = np.where(having[sibling] & (pump_id[sibling] == pump_id), sibling - rows, offset)
    return offset


def _best_through_lone_point(
    records: Sequence[PumpCurveRecord], head: Curves, best_flow: Floats
) -> Floats:
    """The best efficiency that puts the estimated curve through a lone efficiency or power."""
    points, owner = stacked_points(records)
    best = np.full(len(records), np.nan)
    for column in (POWER, EFFICIENCY):
        lone = lone_points(points[:, column], owner, len(records))
        rows, flow, value = owner[lone], points[lone, FLOW], points[lone, column]
        if column == POWER:
            value = implied_efficiency(flow, head.at(rows, flow), value)
        best[rows] = value / estimates.efficiency_along_curve(
            np.ones(len(lone)), flow / best_flow[rows]
        )
    return np.where((best > 0) & (best <= estimates.MOST_USUAL_EFFICIENCY), best, np.nan)


def _reach(head: Curves, least_flow: Floats, blends: Mask, least_trim: Floats) -> dict[str, Floats]:
    heads = head.knots[1]
    top, bottom = pick(heads, head.greatest(heads)), pick(heads, head.greatest(-heads))
    shrink = least_trim**2
    # Between two impellers the smaller one's curve is scaled up as far as the larger.
    least = np.minimum(least_flow * shrink, np.where(blends, np.roll(least_flow, -1), np.inf))
    return {
        "least_flow": np.fmax(head.first_x * shrink, least),
        "most_flow": head.last_x,
        "least_head": np.fmin(bottom * shrink, np.where(blends, np.roll(bottom, -1), np.nan)),
        "most_head": np.fmax(top, np.where(blends, np.roll(top, -1) / shrink, np.nan)),
    }


def _peak_efficiency_flow(curves: Curves, head: Curves | None) -> Floats:
    """From efficiencies or, with `head`, from powers. A peak at either end is no peak."""
    flows, values, _ = curves.knots
    if head is not None:
        values = implied_efficiency(flows, head.at(curves.owners(), flows), values)
    # A PCHIP curve peaks at one of its points.
    flow = pick(flows, curves.greatest(values))
    return np.where((flow > np.maximum(curves.first_x, 0)) & (flow < curves.last_x), flow, np.nan)


def _trims(
    records: Sequence[PumpCurveRecord], pump_id: Floats, impeller: Floats, estimated: Mask
) -> tuple[Floats, Floats]:
    next_impeller = np.roll(impeller, -1)
    blends = (np.roll(pump_id, -1) == pump_id) & (np.roll(estimated, -1) == estimated)
    blends &= next_impeller < impeller
    # A pump's least impeller may be stated on any of its curves.
    pumps, owner = np.unique(pump_id, return_inverse=True)
    least = np.full(len(pumps), np.nan)
    np.fmin.at(least, owner, column_of(records, "min_impeller_m"))
    scaled = np.nan_to_num(np.clip(least[owner] / impeller, DEEPEST_TRIM, 1.0), nan=1.0)
    return blends.astype(np.float64), np.where(blends, next_impeller / impeller, scaled)
