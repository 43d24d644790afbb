"""The trim or the speed that brings a pump down to a duty, as far as its curve's end allows."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from dutypoint.physics.pumps.performance import BLEND_FLOW_EXPONENT, Pumps
from dutypoint.physics.roots import first_reaching_zero
from dutypoint.records import Floats, Indices

_TOLERANCE = 1e-9
_LEAST_CUT = 1e-7
"""A stored curve may be longer than its blend with the next, so the search starts just under it."""


def trimmed_to(pumps: Pumps, flow: ArrayLike, head: ArrayLike) -> Pumps:
    """At the least diameter that still gives `head` at `flow`; untrimmed where none does."""
    least = pumps.fact("least_trim")
    most = np.maximum(least, 1 - _LEAST_CUT)

    def setting(which: Indices, trim: Floats) -> Pumps:
        return Pumps(pumps.bank, pumps.rows[which], pumps.liquid, trim, pumps.speed[which])

    exponent = np.where(pumps.fact("blends") == 1, BLEND_FLOW_EXPONENT, 2.0)
    trim = _least_setting(setting, least, most, exponent, flow, head)
    useful = (trim < most) & pumps.set_to(trim, pumps.speed).covers(flow)
    return pumps.set_to(np.where(useful, trim, 1.0), pumps.speed)


def slowed_to(pumps: Pumps, flow: ArrayLike, head: ArrayLike, speeds: tuple[float, float]) -> Pumps:
    """At the least speed within `speeds` that gives `head` at `flow`; else at the greatest."""

    def setting(which: Indices, speed: Floats) -> Pumps:
        return Pumps(pumps.bank, pumps.rows[which], pumps.liquid, pumps.trim[which], speed)

    least, most = (np.full(len(pumps), speed) for speed in speeds)
    return pumps.set_to(pumps.trim, _least_setting(setting, least, most, 1.0, flow, head))


def _least_setting(
    setting: Callable[[Indices, Floats], Pumps],
    least: Floats,
    most: Floats,
    exponent: Floats | float,
    flow: ArrayLike,
    head: ArrayLike,
) -> Floats:
    """The curve's flows go with the setting to the power of `exponent`."""
    flows, heads = np.full(len(least), flow, np.float64), np.full(len(least), head, np.float64)
    full = setting(np.arange(len(least)), most)
    reach = flows / np.maximum(full.flow_range[1], 1e-300)
    least = np.minimum(np.maximum(least, most * (reach + _TOLERANCE / 100) ** (1 / exponent)), most)
    able = np.flatnonzero(least < most)

    # The head is nearly linear in the square of the setting, so that few steps are needed.
    def margin(some: Indices, squares: Floats) -> Floats:
        which = able[some]
        pumps, wanted = setting(which, np.sqrt(squares)), flows[which]
        spare = pumps.nearest_head(wanted) / heads[which] - 1
        if pumps.correction is None:
            return spare
        # A viscous liquid shortens the curve of a smaller or slower pump still more.
        return np.minimum(spare, pumps.flow_range[1] / wanted - 1)

    found = most.copy()
    found[able] = np.sqrt(
        first_reaching_zero(margin, least[able] ** 2, most[able] ** 2, _TOLERANCE)
    )
    return found
