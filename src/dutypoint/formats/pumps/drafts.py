"""Curves as a reader finds them, before the options and the file's name complete them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from dutypoint.errors import InputError, quoted
from dutypoint.formats.item_columns import MAX_POINTS
from dutypoint.records import FLOW, QUANTITIES, ColumnRead, Floats, Indices


@dataclass(kw_only=True, slots=True, eq=False)
class Draft:
    """`facts` and `hints` are keyed by the fields of a `PumpCurveRecord`."""

    points: Floats
    lines: Indices | None
    place: str
    facts: dict[str, Any] = field(default_factory=dict)
    """What the file's columns state; these come before the options."""
    hints: dict[str, Any] = field(default_factory=dict)
    """What its title block or its format suggests; the options come before these."""
    label: str = ""
    """The name that tells it from the file's other curves, such as "261" or "1450 rpm"."""
    sheet: str | None = None
    columns: Sequence[ColumnRead] = ()

    def __post_init__(self) -> None:
        if len(self.points) > MAX_POINTS:
            name = self.facts.get("model", self.label)
            raise InputError(
                f"{f'the curve {quoted(name)}' if name else 'a curve'} has "
                f"{len(self.points):,} points, past the limit of {MAX_POINTS:,}. Thin it out, or "
                "check that each curve has its own model.",
                self.place,
            )

    def gives(self, column: int) -> bool:
        return not np.isnan(self.points[:, column]).all()


def points_of(flows: Floats, column: int, values: Floats) -> Floats:
    """The points of one quantity."""
    points = np.full((len(flows), QUANTITIES), np.nan)
    points[:, FLOW], points[:, column] = flows, values
    return points


def by_rising_flow(points: Floats, lines: Indices | None) -> tuple[Floats, Indices | None]:
    """Without the rows that hold only a flow."""
    kept = np.flatnonzero(quantities_in(points, axis=1))
    order = kept[np.argsort(points[kept, FLOW], kind="stable")]
    return points[order], None if lines is None else lines[order]


def quantities_in(points: Floats, axis: int = 0) -> Any:
    """Which quantities besides the flow are given; along axis 1, which rows give any."""
    return (~np.isnan(points[:, FLOW + 1 :])).any(axis=axis)


def joined(parts: Sequence[tuple[Floats, Indices | None]]) -> tuple[Floats, Indices | None]:
    """Different quantities of one curve, sharing a row wherever they share a flow."""
    numbered = [lines for _, lines in parts if lines is not None]
    points, lines = by_rising_flow(
        np.concatenate([points for points, _ in parts]),
        np.concatenate(numbered) if len(numbered) == len(parts) else None,
    )
    kept: list[int] = []
    for row, point in enumerate(points):
        last = points[kept[-1]] if kept else None
        if last is not None and last[FLOW] == point[FLOW] and np.isnan(last + point)[1:].all():
            np.copyto(last, point, where=np.isnan(last))
        else:
            kept.append(row)
    return points[kept], None if lines is None else lines[kept]
