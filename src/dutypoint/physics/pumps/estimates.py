"""Rules that stand in for missing pump data. Whatever they give is marked `estimated`."""

import numpy as np

from dutypoint.physics.curves import Curves, pick
from dutypoint.records import Floats, Mask

NOMINAL_FLOW_RATIOS = (0.0, 0.25, 0.5, 0.75, 1.0, 1.1, 1.2, 1.3, 1.4)
NOMINAL_HEAD_RATIOS = (1.14, 1.135, 1.12, 1.08, 1.0, 0.95, 0.89, 0.81, 0.72)
"""The shape of an end-suction pump's head curve about its nominal duty; good to ±15 %."""

BEST_FLOW_OF_PEAK = 0.83
SPECIFIC_SPEED_RANGE = (6.0, 80.0)
POOR_SPECIFIC_SPEED = 10.0
EFFICIENCY_FLOW_RANGE = (0.3, 1.6)
SURER_FLOW_RANGE = (0.7, 1.2)
MOST_USUAL_EFFICIENCY = 0.95
_LEAST_CREDIBLE_EFFICIENCY = 0.05
_MOST_SUCTION_SPECIFIC_SPEED = 600.0
"""In rpm, m³/s and m: about three times an ordinary pump's."""


def best_flow_from_heads(heads: Curves) -> Floats:
    """0.83 × the flow at which Q·H peaks; NaN for a curve that does not include that peak."""
    flows, values, _ = heads.knots
    rows = np.arange(len(heads.counts))
    peak = heads.greatest(flows * values)
    low = pick(flows, np.where(peak > heads.starts, peak - 1, peak))
    high = pick(
        flows, np.where((peak >= 0) & (peak < heads.starts + heads.counts - 1), peak + 1, peak)
    )
    for _ in range(24):
        middle, step = (low + high) / 2, (high - low) * 1e-3
        before, after = middle - step, middle + step
        rising = after * heads.at(rows, after) > before * heads.at(rows, before)
        low, high = np.where(rising, middle, low), np.where(rising, high, middle)
    within = (low > heads.first_x) & (high < heads.last_x)
    return np.where(within, BEST_FLOW_OF_PEAK * (low + high) / 2, np.nan)


def specific_speed(flow: Floats, stage_head: Floats, speed_rpm: Floats) -> Floats:
    """n_s = rpm·√(m³/s) / m^0.75, at the best point."""
    usable = (flow > 0) & (stage_head > 0)
    return (
        speed_rpm
        * np.sqrt(np.where(usable, flow, np.nan))
        / np.where(usable, stage_head, 1) ** 0.75
    )


def best_efficiency(flow: Floats, stage_head: Floats, speed_rpm: Floats, sewage: Mask) -> Floats:
    """Best efficiency, 0 to 1, after Regulation (EU) 547/2012; NaN outside n_s 6 to 80.

    η = 88.59x + 13.46y − 11.48x² − 0.85y² − 0.38xy − C in %, with x = ln n_s and y = ln m³/h.
    """
    n_s = specific_speed(flow, stage_head, speed_rpm)
    valid = (n_s >= SPECIFIC_SPEED_RANGE[0]) & (n_s <= SPECIFIC_SPEED_RANGE[1])
    x, y = np.log(np.where(valid, n_s, np.nan)), np.log(np.where(valid, flow * 3600, np.nan))
    fast = speed_rpm > 2000
    constant = np.where(sewage, np.where(fast, 135.60, 132.58), np.where(fast, 130.27, 128.07))
    best = (88.59 * x + 13.46 * y - 11.48 * x**2 - 0.85 * y**2 - 0.38 * x * y - constant) / 100
    return np.where(best >= _LEAST_CREDIBLE_EFFICIENCY, best, np.nan)


def least_npshr(flow: Floats, speed_rpm: Floats) -> Floats:
    """What no pump gets under: (N·√Q / 600)^(4/3), or 0 where the speed is unknown."""
    return np.fmax((speed_rpm * np.sqrt(flow) / _MOST_SUCTION_SPECIFIC_SPEED) ** (4 / 3), 0.0)


def efficiency_along_curve(best: Floats, flow_ratio: Floats) -> Floats:
    """η = η_best·r(2 − r) with r = Q/Q_best; NaN outside r 0.3 to 1.6."""
    valid = (flow_ratio >= EFFICIENCY_FLOW_RANGE[0]) & (flow_ratio <= EFFICIENCY_FLOW_RANGE[1])
    return np.where(valid, best * flow_ratio * (2 - flow_ratio), np.nan)
