"""Which curve a piece of text belongs to: by a legend, by a leader, or by lying next to it."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import linear_sum_assignment

from dutypoint.digitise.geometry import Box, box_of, lengths
from dutypoint.digitise.vector.drawing import Stroke
from dutypoint.digitise.vector.words import Word
from dutypoint.records import Floats

FAR = 7.0
"""The cost of giving a text to no curve. A cost is a distance in font heights, squared."""
_CLEAR_LEAD = 0.2


class Tag(NamedTuple):
    text: Word
    sure: bool
    """No other way of sharing out the texts fits nearly as well."""
    cost: float


def tagged(
    texts: Sequence[Word], curves: Sequence[Stroke], lines: Sequence[Stroke], penalties: Floats
) -> dict[int, Tag]:
    """A text at most for each curve, by its index. Settled at once, a column keeps its order."""
    if not texts or not curves:
        return {}
    short = [line for line in lines if box_of(line.points).width < 300]
    costs = np.minimum([_costs(text, curves, short) for text in texts] + penalties, FAR)
    rows, columns = linear_sum_assignment(costs)
    least, found = costs[rows, columns].sum(), {}
    for row, column in zip(rows, columns, strict=True):
        if costs[row, column] < FAR:
            barred = costs.copy()
            barred[row, column] = FAR
            lead = barred[linear_sum_assignment(barred)].sum() - least
            found[int(column)] = Tag(texts[int(row)], bool(lead > _CLEAR_LEAD), costs[row, column])
    return found


def distance_to(box: Box, points: Floats) -> Floats:
    outside = np.maximum(np.maximum(np.array(box[:2]) - points, points - np.array(box[2:])), 0)
    return np.asarray(np.hypot(*outside.T))


def _pen(line: Stroke) -> tuple[str, float, bool]:
    return line.colour, line.width, line.dashed


def _costs(text: Word, curves: Sequence[Stroke], lines: Sequence[Stroke]) -> list[float]:
    costs = [
        (_distance(text, curve.points) / text.size) ** 2
        + 0.5
        * (
            text.colour != curve.colour
            and any(text.colour == it.colour != "#000000" for it in curves)
        )
        for curve in curves
    ]
    for line in lines:
        ends = line.points[[0, -1]]
        apart = distance_to(text.box, ends)
        if apart.min() > 1.5 * text.size or lengths(line.points)[-1] < 0.8 * text.size:
            continue
        misses = np.array([np.hypot(*(it.points[:, None] - ends).T).min(axis=1) for it in curves])
        near, far = apart.argsort()
        level = np.abs(ends[:, 1] - text.box.middle(1)).max() < 0.4 * text.size
        sample = level and line.ruled and ends[:, 0].max() < text.box.left and misses.min() > 4
        if sample and any(_pen(line) == _pen(curve) for curve in curves):
            return [0 if _pen(line) == _pen(curve) else FAR for curve in curves]
        led = misses[:, far] < 3
        if apart[near] < 0.6 * text.size < apart[far] and led.sum() == 1 and misses[led, near] > 8:
            costs = [0 if hit else cost + 2 for hit, cost in zip(led, costs, strict=True)]
    return costs


def _distance(text: Word, points: Floats) -> float:
    """From a text's middle, less what its length accounts for; past an end, mostly by height."""
    middle = np.array([text.box.middle(0), text.box.middle(1)])
    distances = np.hypot(*(points - middle).T)
    at = int(distances.argmin())
    if at in (0, len(points) - 1):
        beyond = max(abs(middle[0] - points[at, 0]) - text.box.width / 2, 0)
        return math.hypot(0.6 * beyond, middle[1] - points[at, 1])
    run, drop = points[min(at + 20, len(points) - 1)] - points[max(at - 20, 0)]
    askew = abs(math.sin(math.atan2(drop, run) - text.slant - text.quarter * math.pi / 2))
    distance = float(distances[at])
    return max(distance - 0.35 * askew * max(text.box.width, text.box.height), distance / 2)
