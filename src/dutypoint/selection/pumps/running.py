"""Pumps at work, as arrays: what each gives at its flow, and the limits that it breaks."""

from functools import cached_property

import numpy as np

from dutypoint.physics.pumps.performance import Performance, Pumps
from dutypoint.records import Floats, Mask
from dutypoint.selection.pumps.demand import PREFERRED_REGION, Npsha, Rules

ROUNDING = 1e-9


class Running:
    """Each of `pumps` at its own flow, which is NaN where it does not run.

    Every check is made here, and by its bound where a figure is unknown.
    """

    def __init__(self, pumps: Pumps, flow: Floats, npsha: Npsha, rules: Rules) -> None:
        self.pumps, self.flow, self.npsha, self._rules = pumps, flow, npsha, rules

    @cached_property
    def at(self) -> Performance:
        return self.pumps.at(self.flow)

    @cached_property
    def npsh_needed(self) -> Floats:
        """With the margin. It is not worked out where there is nothing to hold it against."""
        if np.isnan(self.npsha.most).all():
            return self.npsha.most
        return self._rules.npsh_needed(self.pumps.npshr(self.flow)[1])

    @property
    def npsh_short(self) -> Mask:
        return self.npsh_needed > self.npsha.most + ROUNDING

    @property
    def low_flow(self) -> Mask:
        return self.flow < self.pumps.least_flow * (1 - ROUNDING)

    @cached_property
    def most_bep_ratio(self) -> Floats:
        return self.flow / self.pumps.least_best_flow

    @property
    def outside_preferred(self) -> Mask:
        low, high = PREFERRED_REGION
        return (self.most_bep_ratio < low - ROUNDING) | (self.at.bep_ratio > high + ROUNDING)

    @cached_property
    def least_power(self) -> Floats:
        return self.pumps.least_power(self.at)

    @property
    def rating_needed(self) -> Floats:
        """Slowed by a drive, a motor keeps its torque, not its power."""
        return self.least_power / np.minimum(self.pumps.speed, 1.0)

    @property
    def overloaded(self) -> Mask:
        unrated = np.isnan(rating := self.pumps.fact("rated_power_w"))
        return ~unrated if unrated.all() else self.rating_needed > rating

    @cached_property
    def input_power(self) -> Floats:
        return self.pumps.input_power(self.at)

    @property
    def power(self) -> Floats:
        """What pumps are compared by: the shaft power, but a maker's input before an estimate."""
        shaft, drawn = self.at.shaft_power, self.input_power
        unsure = np.isnan(shaft) | ~np.isnan(self.pumps.fact("assumed_efficiency"))
        return np.where(unsure & ~np.isnan(drawn), drawn, shaft)
