"""A line's routes between open surfaces, the flow that a fall drives, and the piezometric line."""

import dataclasses
import math

import numpy as np
from numpy.typing import ArrayLike

from dutypoint.physics.pipeline import System
from dutypoint.records import Floats

_LEAST_FLOW_M3_S = 1e-30
_GREATEST_FLOW_M3_S = 1e12
_TRIALS = 65


def is_gravity_line(system: System) -> bool:
    """Whether the line runs downhill, or to an end whose level is not known."""
    return not system.static_head_m >= 0


def split_routes(system: System) -> list[System]:
    """The line cut at its open chambers: each route is a system of its own."""
    if system.from_level_m is None or not system.has_chambers:
        return [system]
    line_end = system.from_level_m + system.static_head_m
    routes: list[System] = []
    first, start = 0, system.from_level_m
    for last, pipe in enumerate(system.pipes, 1):
        end = line_end if last == len(system.pipes) else pipe.chamber_level_m
        if end is None:
            continue
        routes.append(
            dataclasses.replace(
                system,
                pipes=system.pipes[first:last],
                from_level_m=start,
                static_head_m=end - start,
                lowest_static_head_m=None,
                suction=None if routes else system.suction,
            )
        )
        first, start = last, end
    return routes


def gravity_flow(route: System) -> float | None:
    """The flow in m³/s whose losses use up the route's fall; None without a fall or a loss."""
    low, high = _LEAST_FLOW_M3_S, _GREATEST_FLOW_M3_S
    if not route.head(low) < 0 < route.head(high):
        return None
    # Each pass narrows the range 64-fold, and costs hardly more than a single flow would.
    while not math.isclose(low, high, rel_tol=1e-11):
        flows = np.geomspace(low, high, _TRIALS)
        above = min(max(int(np.count_nonzero(route.head(flows) < 0)), 1), _TRIALS - 1)
        low, high = float(flows[above - 1]), float(flows[above])
    return low


def piezometric_levels(
    system: System, flow: ArrayLike, pump_head: float | None = None
) -> list[tuple[Floats, Floats]]:
    """Each pipe's piezometric level in m at its inlet and its outlet; NaN without `from_level_m`.

    A gravity route falls from its upstream surface, so what is left at its end is spare head.
    A pump adds, ahead of the first discharge pipe, `pump_head` or else just the head that the line
    needs. The velocity head is not taken off.
    """
    flows = np.asarray(flow, dtype=np.float64)
    levels = []
    for route in split_routes(system):
        start = math.nan if route.from_level_m is None else route.from_level_m
        level = start - dataclasses.replace(route, pipes=()).loss(flows)
        pump_ahead = pump_head is not None or not is_gravity_line(route)
        for pipe in route.pipes:
            if pump_ahead and pipe.side == "discharge":
                level = level + (route.head(flows) if pump_head is None else pump_head)
                pump_ahead = False
            inlet, level = level, level - route.through(pipe, flows).loss
            levels.append((inlet, level))
    return levels
