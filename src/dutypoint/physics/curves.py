"""PCHIP interpolation of many curves at once, each with its own points, never extrapolated.

The slopes are Fritsch and Butland's, as in scipy's `PchipInterpolator`, which takes only curves
that share their x values.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from dutypoint.records import Floats, Indices

END_TOLERANCE = 1e-9
"""Of a curve's last x: the rounding of a unit conversion must not put a point off its curve."""

_SHORT = 16
_MANY = 1000


class Curves:
    """Curves stored end to end. `knots` has the rows x, y and slope; `counts` says whose they are.

    A curve may be empty, and is then NaN everywhere.
    """

    def __init__(self, knots: Floats, counts: Indices) -> None:
        self.knots = knots
        self.counts = counts

    @cached_property
    def starts(self) -> Indices:
        return np.cumsum(self.counts) - self.counts

    @cached_property
    def first_x(self) -> Floats:
        return self._x_of(self.starts)

    @cached_property
    def last_x(self) -> Floats:
        return self._x_of(self.starts + self.counts - 1)

    def _x_of(self, knots: Indices) -> Floats:
        x, present = np.full(len(self.counts), np.nan), self.counts > 0
        x[present] = self.knots[0, knots[present]]
        return x

    @classmethod
    def through(cls, x: Floats, y: Floats, owner: Indices, size: int) -> Self:
        """`size` curves from points sorted by `owner`, then by x.

        Points whose y is NaN are left out, the values at a repeated x are averaged, and a curve
        with one point is empty.
        """
        given = ~np.isnan(y)
        x, y, owner = x[given], y[given], owner[given]
        distinct = np.ones(len(x), dtype=bool)
        distinct[1:] = (np.diff(x) != 0) | (np.diff(owner) != 0)
        if not distinct.all():
            group = np.cumsum(distinct) - 1
            x, y, owner = x[distinct], np.bincount(group, y) / np.bincount(group), owner[distinct]
        counts = np.bincount(owner, minlength=size)
        usable = counts[owner] > 1
        counts[counts < 2] = 0
        x, y = x[usable], y[usable]
        return cls(np.stack([x, y, _slopes(x, y, counts[counts > 0])]), counts)

    @classmethod
    def single(cls, x: ArrayLike, y: ArrayLike) -> Self:
        """One curve, as row 0, from points by rising x."""
        xs = np.asarray(x, dtype=np.float64)
        return cls.through(xs, np.asarray(y, dtype=np.float64), np.zeros(len(xs), np.int64), 1)

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        return cls(
            np.concatenate([part.knots for part in parts], axis=1),
            np.concatenate([part.counts for part in parts]),
        )

    def take(self, rows: Indices) -> Self:
        """The curves `rows`, in that order."""
        counts = self.counts[rows]
        shift = np.repeat(self.starts[rows] - (np.cumsum(counts) - counts), counts)
        return type(self)(self.knots[:, np.arange(counts.sum()) + shift], counts)

    def owners(self) -> Indices:
        """The curve that each knot belongs to."""
        return np.repeat(np.arange(len(self.counts)), self.counts)

    def at(self, rows: Indices | int, x: ArrayLike) -> Floats:
        """y of curve `rows` at `x`, broadcast together; NaN outside the curve's points."""
        first, last = self.first_x[rows], self.last_x[rows]
        wanted = np.asarray(x, dtype=np.float64)
        slack = END_TOLERANCE * np.abs(last)
        inside = (wanted >= first - slack) & (wanted <= last + slack)
        if inside.all():
            return self.nearest(rows, wanted)
        values = np.full(inside.shape, np.nan)
        if inside.any():
            values[inside] = self.nearest(
                *(item[inside] for item in np.broadcast_arrays(rows, wanted))
            )
        return values

    def nearest(self, rows: Indices | int, x: ArrayLike) -> Floats:
        """As `at`, but holding the end values outside: for a solver's trial steps alone.

        None of the curves may be empty.
        """
        xs, ys, slopes = self.knots
        wanted = np.minimum(np.maximum(x, self.first_x[rows]), self.last_x[rows])
        left = self.starts[rows]
        steps = self.counts[rows] - 2
        last_left = left + steps
        most = int(steps.max(initial=0))
        if most >= _SHORT and wanted.ndim == 1 and steps.size >= _MANY:
            # The few long curves take their first strides alone, and do not hold up the rest.
            long = np.flatnonzero(steps >= _SHORT)
            left[long] = _searched(xs, wanted[long], left[long], last_left[long], most)
            most = _SHORT - 1
        left = _searched(xs, wanted, left, last_left, most)
        right = left + 1
        x0, y0, m0, m1 = xs.take(left), ys.take(left), slopes.take(left), slopes.take(right)
        width = xs.take(right) - x0
        chord = (ys.take(right) - y0) / width
        run = wanted - x0
        cubic = m0 + m1 - 2 * chord
        t = run / width
        return np.asarray(y0 + run * (m0 + t * (chord - m0 + (t - 1) * cubic)))

    def greatest(self, values: Floats) -> Indices:
        """For each curve, the knot with the greatest of `values` (one a knot); -1 if none."""
        present = self.counts > 0
        best = np.full(len(self.counts), -1)
        if present.any():
            owners = self.owners()
            peak = np.full(len(self.counts), np.nan)
            peak[present] = np.fmax.reduceat(values, self.starts[present])
            hits = np.flatnonzero(values == peak[owners])[::-1]
            best[owners[hits]] = hits
        return best


def _searched(xs: Floats, wanted: Floats, left: Indices, last: Indices, most: int) -> Indices:
    """The last knot from `left` to `last` that is not past `wanted`, by halving strides."""
    for power in reversed(range(most.bit_length())):
        further = np.minimum(left + (1 << power), last)
        left = np.maximum(left, further * (xs.take(further) <= wanted))
    return left


def pick(values: Floats, knots: Indices) -> Floats:
    """`values` at the knots that `Curves.greatest` found, and NaN where it found none."""
    return np.append(values, np.nan)[knots]


def _slopes(x: Floats, y: Floats, counts: Indices) -> Floats:
    if not len(x):
        return x
    last = np.cumsum(counts) - 1
    first = last - counts + 1
    width = np.append(np.diff(x), 1.0)
    width[last] = 1.0
    chord = np.append(np.diff(y), 0.0) / width
    width_before, chord_before = np.roll(width, 1), np.roll(chord, 1)

    weight_before, weight_after = 2 * width + width_before, width + 2 * width_before
    monotone = chord_before * chord > 0
    divisor = np.where(monotone, weight_before * chord + weight_after * chord_before, 1.0)
    slopes = np.where(monotone, (weight_before + weight_after) * chord_before * chord / divisor, 0)

    # A two-point curve has no second interval; repeating the first makes it a straight line.
    inward = (counts > 2).astype(np.int64)
    for end, outer, inner in ((first, first, first + inward), (last, last - 1, last - 1 - inward)):
        slopes[end] = _end_slope(width[outer], width[inner], chord[outer], chord[inner])
    return slopes


def _end_slope(width: Floats, next_width: Floats, chord: Floats, next_chord: Floats) -> Floats:
    slope = ((2 * width + next_width) * chord - width * next_chord) / (width + next_width)
    overshoots = (np.sign(chord) != np.sign(next_chord)) & (np.abs(slope) > 3 * np.abs(chord))
    return np.where(np.sign(slope) != np.sign(chord), 0.0, np.where(overshoots, 3 * chord, slope))
