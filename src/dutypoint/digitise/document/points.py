"""A pump's curves as one table of points, at as few flows as keep their shapes."""

import numpy as np
from scipy.interpolate import PchipInterpolator

from dutypoint.formats.pumps.drafts import joined, points_of
from dutypoint.formats.pumps.vocabulary import POINT_COLUMNS
from dutypoint.records import Floats

TOLERANCE = 0.004
"""Of a curve's greatest value, even along straight lines between the points."""
_FEW = 6


def shared_points(curves: dict[str, Floats], *, printed_heads: bool) -> Floats:
    """Printed figures, and curves of a few marks, stay as they are."""
    parts, flows = [], list[float]()
    for key in sorted(curves, key=lambda key: key != "head"):
        curve = curves[key]
        is_printed = printed_heads and (key == "head" or {*curve[:, 0]} <= {*flows})
        if len(curve) > _FEW and not is_printed:
            curve = _thinned(curve, flows)
        flows = sorted({*flows, *curve[:, 0].tolist()})
        parts.append((points_of(curve[:, 0], POINT_COLUMNS[key], curve[:, 1]), None))
    return joined(parts)[0]


def _thinned(curve: Floats, shared: list[float]) -> Floats:
    first, last = curve[[0, -1], 0].tolist()
    smooth, dense = PchipInterpolator(*curve.T), np.linspace(first, last, 121)
    start, end = (next((q for q in shared if abs(q - at) < last / 300), at) for at in (first, last))
    flows = {start, end, *(flow for flow in shared if start < flow < end)}
    wanted = smooth(dense)
    while True:
        kept = np.array(sorted(flows))
        values = smooth(kept.clip(first, last))
        errors = np.abs(np.interp(dense, kept, values) - wanted)[1:-1]
        if errors.max() <= TOLERANCE * np.abs(curve[:, 1]).max():
            return np.column_stack([kept, values])
        flows.add(dense[1 + errors.argmax()])
