"""A pump's curves as one table of points, at as few flows as keep their shapes."""

import numpy as np
from scipy.interpolate import PchipInterpolator

from dutypoint.formats.pumps.drafts import joined, points_of
from dutypoint.formats.pumps.vocabulary import POINT_COLUMNS
from dutypoint.records import Floats

TOLERANCE = 0.005
"""Of a curve's greatest value, along the smooth curve that selections draw through the points."""
_STRAIGHT_TOLERANCE = {"head": 0.008}
_USUAL_STRAIGHT_TOLERANCE = 0.02
"""For whoever joins the points with straight lines, as EPANET does."""
_FEW = 6


def shared_points(curves: dict[str, Floats], *, printed_heads: bool) -> Floats:
    """Printed figures, and curves of a few marks, stay as they are."""
    flows = curves["head"][:, 0].tolist() * printed_heads
    traced = {
        key: PchipInterpolator(*curve.T)
        for key, curve in curves.items()
        if len(curve) > _FEW and not {*curve[:, 0]} <= {*flows}
    }
    ends = {
        key: [_shared(end, it.x[-1], flows) for end in it.x[[0, -1]]] for key, it in traced.items()
    }

    if "efficiency" in traced and (best := best_flow(curves["efficiency"])):
        _shared(best, best, flows)

    def thinned(key: str) -> Floats:
        kept = np.array(sorted(flow for flow in flows if ends[key][0] <= flow <= ends[key][1]))
        return np.column_stack([kept, traced[key](kept.clip(*traced[key].x[[0, -1]]))])

    for key, curve in traced.items():
        while (flow := _worst_flow(curve, thinned(key), key)) is not None and flow not in flows:
            flows.append(flow)
    kept = curves | {key: thinned(key) for key in traced}
    return joined([(points_of(c[:, 0], POINT_COLUMNS[k], c[:, 1]), None) for k, c in kept.items()])[
        0
    ]


def best_flow(efficiency: Floats) -> float | None:
    """The middle of a traced curve's top, which is too flat for its highest pixel to tell."""
    if len(efficiency) <= _FEW:
        return None
    flows = np.linspace(efficiency[0, 0], efficiency[-1, 0], 401)
    values = PchipInterpolator(*efficiency.T)(flows)
    top = flows[values > values.max() - 0.007]
    return float(top[0] + top[-1]) / 2 if flows[0] < top[0] and top[-1] < flows[-1] else None


def _shared(flow: float, last: float, flows: list[float]) -> float:
    """A flow that is there already and a hair from this one; or else this one, which is added."""
    if not any(abs(other - flow) < last / 200 for other in flows):
        flows.append(flow)
    return min(flows, key=lambda other: abs(other - flow))


def _worst_flow(curve: PchipInterpolator, kept: Floats, key: str) -> float | None:
    dense = np.linspace(curve.x[0], curve.x[-1], 61)[1:-1]
    wanted = curve(dense)
    smooth = np.abs(PchipInterpolator(*kept.T)(dense) - wanted) / TOLERANCE
    straight = np.abs(np.interp(dense, *kept.T) - wanted)
    errors = np.maximum(smooth, straight / _STRAIGHT_TOLERANCE.get(key, _USUAL_STRAIGHT_TOLERANCE))
    return float(dense[errors.argmax()]) if errors.max() > np.abs(wanted).max() else None
