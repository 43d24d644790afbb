"""Pumps' motors, the electricity that they draw, and what a year and a life of that cost."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from dutypoint.physics.pumps import motors
from dutypoint.physics.pumps.performance import Pumps
from dutypoint.records import Floats, Mask
from dutypoint.selection.pumps.cases import Cases, Regime, at_greatest_power, at_loads
from dutypoint.selection.pumps.demand import Duties, Rules
from dutypoint.selection.pumps.running import Running


class Motors(NamedTuple):
    """Each pump's own motor, or the size for its most demanding case. NaN is unknown."""

    size: Floats
    nema_size: Floats
    greatest_power: Floats
    load: Floats
    efficiency: Floats


class Electricity(NamedTuple):
    """What one pump draws."""

    power: Floats
    measured: Mask
    """It comes from the maker's electrical input, and not from the shaft power."""
    estimated: Mask


class Year(NamedTuple):
    loads: list[Cases]
    drawn: list[Electricity]
    kwh: Floats
    kwh_per_m3: Floats
    cost: Floats
    life_cycle_cost: Floats


class Study:
    """Pumps in all their cases, as arrays: a ranking and a description read the same figures.

    `driven` says which have a frequency converter. A load's share is of the flow of `duties`.
    """

    def __init__(
        self,
        cases: Sequence[Cases],
        duties: Duties,
        rules: Rules,
        driven: Mask | bool,
        series: int = 1,
    ) -> None:
        self.pumps: Pumps = cases[0].running.pumps
        self.cases, self.duties, self.rules = list(cases), duties, rules
        self.driven, self.series = driven, series
        if rules.limits.motor_rule == "curve":
            self.cases.append(at_greatest_power(self.pumps, rules))
        held: Regime = "variable_speed" if np.any(driven) else "throttled"
        self.regime: Regime = "on_off" if rules.control == "none" else held
        self.own_loads = self._at_loads(self.regime)

    @cached_property
    def motors(self) -> Motors:
        runs = [cases.running for cases in (*self.cases, *self.own_loads)]
        rated = self.pumps.fact("rated_power_w")
        needed = np.fmax.reduce([run.rating_needed for run in runs])
        # Bounds alone can show that a motor is too small, but not that one is large enough.
        unknown = np.isnan([run.at.shaft_power for run in runs]).all(axis=0) & ~(needed > rated)
        needed = np.where(unknown, np.nan, needed)
        wanted = np.where(np.isnan(rated), needed * motors.margin(needed), np.nan)
        size = np.fmax(rated, motors.next_size(wanted, motors.IEC_SIZES_W))
        poles = motors.poles(self.pumps.fact("speed_rpm"), self.pumps.fact("frequency_hz"))
        given = self.rules.costs.motor_efficiency
        return Motors(
            size,
            motors.next_size(wanted, motors.NEMA_SIZES_W),
            np.where(unknown, np.nan, np.fmax.reduce([run.least_power for run in runs])),
            needed / size,
            np.full(len(size), given) if given else motors.ie3_efficiency(size, poles),
        )

    def electricity(self, running: Running, driven: Mask | bool) -> Electricity:
        """A drive adds its loss, but a small pump whose input is given has its drive built in."""
        costs, shaft, size = self.rules.costs, running.at.shaft_power, self.motors.size
        measured = ~np.isnan(running.input_power)
        power = np.where(measured, running.input_power, shaft / self.motors.efficiency)
        estimated = np.where(measured, running.pumps.speed != 1, costs.motor_efficiency is None)
        if np.any(driven):
            typical = costs.drive_efficiency is None
            drive = costs.drive_efficiency or np.where(
                measured & ~(size >= motors.DRIVE_RANGE_W[0]),
                1.0,
                motors.drive_efficiency(size, shaft),
            )
            power, estimated = np.where(driven, power / drive, power), estimated | driven & typical
        return Electricity(power, measured, estimated)

    def year(self, regime: Regime) -> Year:
        """Of the whole set; unknown if it is unknown at any load."""
        costs, own = self.rules.costs, regime == self.regime
        driven = bool(np.any(self.driven)) if own else regime == "variable_speed"
        loads = self.own_loads if own else self._at_loads(regime)
        drawn = [self.electricity(cases.running, driven) for cases in loads]
        seconds = np.array([load.seconds for load in self.rules.loads])
        watts = [
            each.power * cases.abreast * cases.time_share * self.series
            for cases, each in zip(loads, drawn, strict=True)
        ]
        kwh = seconds @ np.array(watts) / 3.6e6
        cost = kwh * (np.nan if costs.price is None else costs.price)
        annuity = sum((1 + costs.discount_rate) ** -year for year in range(1, costs.years + 1))
        bought = self.duties.system.running * self.series
        life = bought * (costs.purchase_cost + driven * costs.drive_cost)
        volume = seconds @ np.array([cases.total for cases in loads])
        return Year(
            loads, drawn, kwh, kwh / volume, cost, life + (cost + costs.maintenance_cost) * annuity
        )

    def _at_loads(self, regime: Regime) -> list[Cases]:
        if not self.rules.loads:
            return []
        return at_loads(self.pumps, self.duties, self.rules, regime, self.series)
