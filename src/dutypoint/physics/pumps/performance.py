"""What stored pumps deliver at another diameter, another speed and on another liquid.

Trim: between two stored impellers both are scaled by Q ∝ D^1.5 and H ∝ D², and blended by D²;
below the smallest, Q and H both scale with D². Speed: Q ∝ n and H ∝ n², with
η = 1 − (1 − η₁)·s^−0.1 (Sarbu and Borza), which may move the power by 4 % at most. Trimming is
taken to change neither the efficiency at corresponding points nor the NPSHr at a given flow.
"""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from dutypoint.physics.curves import END_TOLERANCE, Curves
from dutypoint.physics.liquids import Liquid
from dutypoint.physics.pumps import estimates, viscosity
from dutypoint.physics.pumps.bank import LEAST_FLOW_RATIO, PumpBank
from dutypoint.records import TEST_DENSITY, Floats, Indices, Mask
from dutypoint.units import GRAVITY

RISE_BETWEEN = (0.95, 1.05)
"""Of a flow: a rise is judged over this span, so that a wobble in a reading is none."""

BLEND_FLOW_EXPONENT = 1.5
_MOST_SPEED_EFFECT = 1.04
_LEAST_SARBU_EFFICIENCY = 0.5
"""Sarbu and Borza's rule is for the best point, and blows up towards no flow."""
_USUAL_RPM = 1450.0
_LEAST_GUESSED_FACTOR = 0.9
"""A viscosity correction that rests on a guessed speed or best flow is trusted this far."""


class Performance(NamedTuple):
    """One pump each, in SI; NaN is unknown."""

    flow: Floats
    head: Floats
    efficiency: Floats
    shaft_power: Floats
    npshr: Floats
    bep_ratio: Floats


class _Scaled(NamedTuple):
    """A stored curve, and the factors that bring its flows and heads to the setting."""

    rows: Indices
    flow: Floats
    head: Floats
    among: Mask | None = None
    """Which of the pumps it serves, if not all."""

    def of(self, values: Floats) -> Floats:
        """Those of all the pumps' `values` that are for this curve."""
        if self.among is None:
            return values
        return (values + np.zeros(self.among.shape))[self.among.ravel()]

    def stored(self, flow: Floats) -> Floats:
        return self.of(flow) / self.flow


class Pumps:
    """Rows of a bank, each with its `trim` and `speed` as ratios of the stored ones.

    The flows given to a method broadcast against the rows.
    """

    def __init__(
        self,
        bank: PumpBank,
        rows: Indices,
        liquid: Liquid,
        trim: ArrayLike = 1.0,
        speed: ArrayLike = 1.0,
    ) -> None:
        self.bank, self.rows, self.liquid = bank, rows, liquid
        self.trim: Floats = np.full(rows.shape, trim, np.float64)
        self.speed: Floats = np.full(rows.shape, speed, np.float64)
        scale = self.trim * self.speed
        self._own = _Scaled(rows, self.trim * scale, scale * scale)
        self._smaller: _Scaled | None = None
        if (cut := self.trim < 1).any() and (blended := cut & (bank.facts.blends[rows] == 1)).any():
            self._blended = some = np.flatnonzero(blended)
            ratio, size = bank.facts.least_trim[rows[some]], self.trim[some]
            flow = self._own.flow[some] = size**BLEND_FLOW_EXPONENT * self.speed[some]
            head = self._own.head[some] / ratio**2
            self._smaller = _Scaled(
                rows[some] + 1, flow / ratio**BLEND_FLOW_EXPONENT, head, blended
            )
            self._smaller_share = (1 - size**2) / (1 - ratio**2)

    def __len__(self) -> int:
        return len(self.rows)

    def take(self, which: Indices) -> Self:
        """Some of these pumps, in the shape of `which`."""
        return type(self)(
            self.bank, self.rows[which], self.liquid, self.trim[which], self.speed[which]
        )

    def in_column(self) -> Self:
        """The same pumps, ready for a row of flows each."""
        return self.take(np.arange(len(self))[:, None])

    def set_to(self, trim: ArrayLike, speed: ArrayLike) -> Self:
        return type(self)(self.bank, self.rows, self.liquid, trim, speed)

    @cached_property
    def correction(self) -> viscosity.Correction | None:
        """None for a liquid that is thin enough to need none."""
        if self.liquid.viscosity_m2_s <= viscosity.WATER_M2_S:
            return None
        return viscosity.correction(self.liquid.viscosity_m2_s, *self.best_point)

    @cached_property
    def best_point(self) -> tuple[Floats, Floats, Floats]:
        """The flow, the head a stage and the rpm on water, with a usual figure for one unknown."""
        facts = self.bank.facts
        head = self._blend(
            lambda curve: (
                self.bank.head.nearest(curve.rows, facts.least_best_flow[curve.rows]) * curve.head
            )
        )
        rpm = np.nan_to_num(facts.speed_rpm[self.rows], nan=_USUAL_RPM) * self.speed
        return self._usual_best_flow, head / facts.stages[self.rows], rpm

    @property
    def best_point_guessed(self) -> Mask:
        return np.isnan(self._water_best_flow + self.bank.facts.speed_rpm[self.rows])

    @cached_property
    def correctable(self) -> Mask:
        """False where the liquid is viscous and the correction cannot be made."""
        if self.correction is None:
            return np.ones(self.rows.shape, bool)
        doubtful = self.best_point_guessed & (self.correction.efficiency < _LEAST_GUESSED_FACTOR)
        return (self.correction.b < viscosity.MOST_B) & ~doubtful

    @property
    def least_best_flow(self) -> Floats:
        """The best flow or, where the curve shows none, the least that it can be."""
        return self._usual_best_flow * self._flow_factor

    @cached_property
    def least_flow(self) -> Floats:
        """The least that it may run at for long: the maker's figure, else a share of the best."""
        stated = self._combine(lambda curve: self.bank.facts.min_flow[curve.rows], np.fmax)
        usual = LEAST_FLOW_RATIO * self.least_best_flow
        return np.where(np.isnan(stated), usual, stated * self.speed)

    @cached_property
    def falls(self) -> Mask:
        """Whether the head falls all along the curve."""
        return self._combine(lambda curve: self.bank.facts.falls[curve.rows], np.minimum) > 0

    @cached_property
    def first_head(self) -> Floats:
        return self.nearest_head(self.flow_range[0])

    @cached_property
    def top_head(self) -> Floats:
        """The greatest head, for pumps in a row."""
        top = self.first_head.copy()
        if (turning := np.flatnonzero(~self.falls)).size:
            some = self.take(turning)
            top[turning] = some.in_column().nearest_head(some.knot_flows()).max(axis=1)
        return top

    def fact(self, name: str) -> Floats:
        """One of the bank's `Facts`, of the stored curve that each is set from."""
        values: Floats = getattr(self.bank.facts, name)
        return values[self.rows]

    @property
    def best_flow(self) -> Floats:
        return self._water_best_flow * self._flow_factor

    @cached_property
    def flow_range(self) -> tuple[Floats, Floats]:
        """The flows that the head curve covers, from zero at the least."""
        heads = self.bank.head
        low = self._combine(lambda curve: heads.first_x[curve.rows] * curve.flow, np.maximum)
        high = self._combine(lambda curve: heads.last_x[curve.rows] * curve.flow, np.minimum)
        return np.maximum(low, 0) * self._flow_factor, high * self._flow_factor

    def covers(self, flow: ArrayLike) -> Mask:
        low, high = self.flow_range
        flows, slack = np.asarray(flow, dtype=np.float64), END_TOLERANCE * high
        return (flows >= low - slack) & (flows <= high + slack)

    def knot_flows(self) -> Floats:
        """For each pump a row of the flows of its stored points, where its curve may turn."""
        heads = self.bank.head
        counts = heads.counts[self.rows][:, None]
        knots = heads.starts[self.rows][:, None] + np.minimum(
            np.arange(counts.max(initial=1)), counts - 1
        )
        flows = heads.knots[0][knots] * (self._own.flow * self._flow_factor)[:, None]
        return np.clip(flows, *(end[:, None] for end in self.flow_range))

    def nearest_head(self, flow: ArrayLike) -> Floats:
        """The head, held at its end values outside the curve: for solvers and for near misses."""
        water = np.asarray(flow, dtype=np.float64)
        if self.correction is not None:
            low, high = self.flow_range
            water = np.minimum(np.maximum(water, low), high) / self._flow_factor
        head = self._blend(
            lambda curve: self.bank.head.nearest(curve.rows, curve.stored(water)) * curve.head
        )
        if self.correction is None:
            return head
        return head * viscosity.head_factor(self.correction.flow, water / self._usual_best_flow)

    def head(self, flow: ArrayLike) -> Floats:
        """NaN outside the curve."""
        return np.where(self.covers(flow), self.nearest_head(flow), np.nan)

    def at(self, flow: ArrayLike, head: Floats | None = None) -> Performance:
        """Everything that is known at `flow`. A caller that has the `head` there saves work."""
        head = self.head(flow) if head is None else head
        flows = np.where(np.isnan(head), np.nan, flow)
        efficiency = self._efficiency(flows)
        hydraulic = self.liquid.density_kg_m3 * GRAVITY * flows * head
        working = (efficiency > 0) & (hydraulic > 0)
        power = hydraulic / np.where(working, efficiency, np.nan)
        if (idle := hydraulic == 0).any():
            power = np.where(idle, self._stored_power(flows), power)
        return Performance(
            flow=np.zeros(head.shape) + np.asarray(flow),
            head=head,
            efficiency=efficiency,
            shaft_power=power,
            npshr=self.npshr(flows)[0]
            if self._has(self.bank.npshr)
            else np.full(head.shape, np.nan),
            bep_ratio=flows / self.best_flow,
        )

    def rises_at(self, flow: Floats | float) -> Mask:
        """Whether the head rises with the flow, so that pumps in parallel cannot share it."""
        before, after = (self.nearest_head(share * flow) for share in RISE_BETWEEN)
        return after > before * (1 + 1e-9)

    def npshr(self, flow: Floats) -> tuple[Floats, Floats]:
        """NPSHr, and the least that it can be, which holds where the data has run out too.

        Between two impellers it is known where one of them gives it.
        """
        stored, scale = flow / self.speed, self.speed**2
        least = self._blend(lambda curve: self.bank.least_npshr(curve.rows, curve.of(stored)))
        known = self._combine(
            lambda curve: self.bank.npshr.at(curve.rows, curve.of(stored)),
            # Where both give it, the bound is their blend, and takes the place of this zero.
            lambda own, smaller: np.where(np.isnan(own + smaller), np.fmax(own, smaller), 0.0),
        )
        return np.maximum(known, least) * scale, np.fmax(known, least) * scale

    def input_power(self, at: Performance) -> Floats:
        """The electrical input, where the maker gives it."""
        if not self._has(self.bank.input_power):
            return np.full(at.flow.shape, np.nan)
        water = at.flow / self._flow_factor
        stored = self._blend(
            lambda curve: self.bank.overall_efficiency_at(curve.rows, curve.stored(water))
        )
        overall = np.where(stored > 0, stored * self._efficiency_factor(stored), np.nan)
        return self.liquid.density_kg_m3 * GRAVITY * at.flow * at.head / overall

    def least_power(self, at: Performance) -> Floats:
        """The shaft power where it is known, and elsewhere the least that it can be.

        Beyond the data the efficiency does not improve, and a power that was rising does not fall.
        """
        least = at.shaft_power.copy()
        if (unknown := np.isnan(least) & ~np.isnan(at.head)).any():
            settings = np.broadcast_arrays(self.rows, self.trim, self.speed, least)[:3]
            rows, trim, speed = (values[unknown] for values in settings)
            some = type(self)(self.bank, rows, self.liquid, trim, speed)
            least[unknown] = some._power_bound(at.flow[unknown], at.head[unknown])
        return least

    def _power_bound(self, flow: Floats, head: Floats) -> Floats:
        low, high = (
            self._combine(
                lambda curve, end=end: self.bank.efficiency_range(curve.rows)[end] * curve.flow,  # type: ignore[misc]
                merge,
            )
            * self._flow_factor
            for end, merge in enumerate((np.maximum, np.minimum))
        )
        edge = self.in_column().at(np.transpose([np.clip(flow, low, high), 0.9 * high]))
        (last, before), efficiency = edge.shaft_power.T, edge.efficiency[:, 0]
        useful = self.liquid.density_kg_m3 * GRAVITY * flow * head
        as_efficient = useful / np.where(efficiency > 0, efficiency, np.nan)
        held = np.where((flow > high) & ~(before > last), last, np.minimum(last, as_efficient))
        return np.asarray(np.fmax(held, useful / estimates.MOST_USUAL_EFFICIENCY))

    def _has(self, curves: Curves) -> bool:
        return any(curves.counts[curve.rows].any() for curve in (self._own, self._smaller) if curve)

    @cached_property
    def _usual_best_flow(self) -> Floats:
        return self._blend(lambda curve: self.bank.facts.least_best_flow[curve.rows] * curve.flow)

    @cached_property
    def _water_best_flow(self) -> Floats:
        return self._blend(lambda curve: self.bank.facts.best_flow[curve.rows] * curve.flow)

    @property
    def _flow_factor(self) -> Floats | float:
        return 1.0 if self.correction is None else self.correction.flow

    def _efficiency(self, flow: Floats) -> Floats:
        water = flow / self._flow_factor
        stored = self._blend(lambda curve: self.bank.efficiency_at(curve.rows, curve.stored(water)))
        if self.correction is None and (self.speed == 1).all():
            return stored
        return stored * self._efficiency_factor(stored)

    def _efficiency_factor(self, stored: Floats | float) -> Floats:
        """What the speed and the liquid leave of a stored efficiency."""
        lost = (1 / np.maximum(stored, _LEAST_SARBU_EFFICIENCY) - 1) * (self.speed**-0.1 - 1)
        factor = np.minimum(np.maximum(1 - lost, 1 / _MOST_SPEED_EFFECT), _MOST_SPEED_EFFECT)
        return factor if self.correction is None else factor * self.correction.efficiency

    def _stored_power(self, flow: Floats) -> Floats:
        """At no flow or no head the efficiency says nothing, and only a power curve can."""
        water = flow / self._flow_factor
        power = self._blend(
            lambda curve: (
                self.bank.power.at(curve.rows, curve.stored(water)) * curve.flow * curve.head
            )
        )
        power = power * self._flow_factor / self._efficiency_factor(0.0)
        return np.where(power > 0, power * self.liquid.density_kg_m3 / TEST_DENSITY, np.nan)

    def _blend(self, value: Callable[[_Scaled], Floats]) -> Floats:
        return self._combine(
            value, lambda own, smaller: own + self._smaller_share * (smaller - own)
        )

    def _combine(
        self, value: Callable[[_Scaled], Floats], merge: Callable[[Floats, Floats], Floats]
    ) -> Floats:
        values = value(self._own)
        if self._smaller is not None:
            values[self._blended] = merge(values[self._blended], value(self._smaller))
        return values
