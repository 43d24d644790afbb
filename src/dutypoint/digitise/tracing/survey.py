"""A picture's rules and curves, found with no clicks, as a drawing would give them."""

from functools import cached_property

import numpy as np
from PIL import Image
from scipy import ndimage, signal

from dutypoint.digitise.geometry import Box, densified, longest_inside, nearest, spot
from dutypoint.digitise.tracing.pen import off_grid
from dutypoint.digitise.tracing.sheet import Sheet
from dutypoint.digitise.tracing.trace import Traced, trace
from dutypoint.digitise.vector.drawing import Stroke
from dutypoint.digitise.vector.rules import find_grids
from dutypoint.errors import InputError
from dutypoint.records import Floats, Mask
from dutypoint.results import Notice

_LONG_RULE = 60
_SHORTEST_TICK = 4
_MOST_TRACES = 40
_MOST_INK = 0.5
_SHORTEST_SHARE = 0.2
_COLUMNS = (0.47, 0.23, 0.68, 0.11, 0.36, 0.58, 0.81)
"""Where, across a plot, curves are looked for."""


class Survey:
    """The part of a page's picture in `box`. All places are the page's."""

    def __init__(self, picture: Image.Image, box: Box, drawn: tuple[Floats, Floats]) -> None:
        self.box = box = Box(*map(round, box))
        self._picture = picture.crop(box)
        self._origin = np.array(box[:2], dtype=np.float64)
        grey = np.asarray(self._picture.convert("L"))
        self.rules: tuple[Floats, Floats] = (np.empty((0, 3)), np.empty((0, 3)))
        self.plots: list[Box] = []
        # A photograph has no paper.
        if np.mean(np.abs(grey[::5, ::5] - np.median(grey[::5, ::5])) > 25) < _MOST_INK:
            ink = (ndimage.grey_closing(grey, (11, 11)) - grey).astype(np.float32)
            upright = _rules(ink.T) + self._origin[[0, 1, 1]]
            self.rules = (upright, _rules(ink) + self._origin[[1, 0, 0]])
            known = find_grids(drawn)
            self.plots = [
                plot
                for plot in find_grids(self.rules)
                if not any(it.has_middle_of(plot) for it in known) and self._has_curve(ink, plot)
            ]

    @cached_property
    def _sheet(self) -> Sheet:
        return Sheet(self._picture)

    def curves(self, plot: Box, words: list[Box]) -> dict[Stroke, tuple[Notice, ...]]:
        """Each line that crosses much of the plot, from the top down, with the trace's doubts."""
        found: list[Traced] = []
        tried: list[Floats] = []
        for seed in self._seeds(plot, words):
            if len(tried) == _MOST_TRACES or any(nearest(it, seed[None])[0] < 5 for it in tried):
                continue
            try:
                traced = trace(self._sheet, seed[None] - self._origin)
            except InputError:
                tried.append(seed[None])
                continue
            tried.append(densified(traced.points + self._origin))
            points = longest_inside(tried[-1], plot, 2)
            if len(points) and points[-1, 0] - points[0, 0] > _SHORTEST_SHARE * plot.width:
                found.append(Traced(points, traced.warnings))
        kept = _distinct(found)
        kept.sort(key=lambda it: (round(it.points[0, 1] / 8), it.points[:, 1].min()))
        return {
            Stroke(it.points, self._colour(it.points), 0.0, False, plot): it.warnings for it in kept
        }

    def _has_curve(self, ink: Floats, plot: Box) -> bool:
        """Whether ink off the rules runs on across the plot, as no text in a table does."""
        left, top, right, bottom = np.rint(plot - np.tile(self._origin, 2)).astype(int).clip(0)
        inked = ink[top:bottom, left:right] > 40
        ruled = _runs_of(inked, inked.shape[1] // 2) | _runs_of(inked.T, inked.shape[0] // 2).T
        parts, _ = ndimage.label(ndimage.maximum_filter(inked & ~ruled, 7))
        return any(
            across.stop - across.start > 0.25 * plot.width
            and down.stop - down.start > 0.1 * plot.height
            for down, across in ndimage.find_objects(parts)
        )

    def _seeds(self, plot: Box, words: list[Box]) -> list[Floats]:
        sheet, seeds = self._sheet, []
        part = sheet.plot_at(sheet.from_picture([plot.middle(0), plot.middle(1)] - self._origin))
        ink = off_grid(part)
        for share in _COLUMNS:
            x = plot.left + share * plot.width
            column = int((sheet.from_picture([x, plot.middle(1)] - self._origin) - part.origin)[0])
            near = np.arange(max(column - 12, 0), min(column + 13, ink.shape[1]))
            if not len(near):
                continue
            column = near[np.argmin(part.columns[near].max(axis=1) + 0.002 * np.abs(near - column))]
            rows = signal.find_peaks(ink[:, column], height=0.12, prominence=0.08, distance=4)[0]
            spots = np.column_stack([np.full(len(rows), column), rows]) + part.origin
            for seed in sheet.to_picture(spots) + self._origin:
                if plot.holds(seed[None], -6)[0] and not any(
                    it.holds(seed[None], 3)[0] for it in words
                ):
                    seeds.append(seed)
        return seeds

    def _colour(self, points: Floats) -> str:
        """Coarsely, so that the traces of one pen agree."""
        x, y = (
            np.clip(np.rint(points - self._origin), 0, np.array(self._picture.size) - 1)
            .astype(int)
            .T
        )
        colour = np.median(np.asarray(self._picture)[y, x], axis=0)
        grey = np.ptp(colour) < 60
        return "#" + bytes(0 if grey else round(part / 127.5) * 255 // 2 for part in colour).hex()


def _distinct(found: list[Traced]) -> list[Traced]:
    """One trace a line. Two that share a stretch and then part may each have changed lines."""
    kept: list[Traced] = []
    for traced in sorted(found, key=lambda it: (bool(it.warnings), -len(it.points))):
        shared = [nearest(other.points, traced.points)[0] < 2 for other in kept]
        if any(part.mean() > 0.85 for part in shared):
            continue
        for at, part in enumerate(shared):
            if part.mean() > 0.2:
                message = f"Two traces run together near pixel {spot(traced.points[part][0])}."
                doubt = Notice("doubtful-trace", message)
                kept[at] = Traced(kept[at].points, (*kept[at].warnings, doubt))
                traced = Traced(traced.points, (*traced.warnings, doubt))
        kept.append(traced)
    return kept


def without_rules(picture: Image.Image, rules: tuple[Floats, Floats]) -> Image.Image:
    """In grey, with no grid and no ticks, which text is easily confused with."""
    grey = np.asarray(picture.convert("L"))
    paper = ndimage.grey_closing(grey, (11, 11))
    ink = paper - grey
    steady = np.zeros_like(ink)
    for along in (0, 1):
        own, level = (ink, steady) if along else (ink.T, steady.T)
        np.maximum(level, ndimage.grey_opening(own, (1, _LONG_RULE)), out=level)
        axes = rules[1 - along][rules[1 - along][:, 2] - rules[1 - along][:, 1] > 2 * _LONG_RULE]
        for at, start, end in rules[along][rules[along][:, 2] - rules[along][:, 1] < _LONG_RULE]:
            met = axes[(axes[:, 1] < at + 2) & (axes[:, 2] > at - 2), 0]
            if (np.minimum(np.abs(met - start), np.abs(met - end)) < 4).any():
                tick = np.s_[
                    max(round(at) - 2, 0) : round(at) + 3, max(round(start) - 1, 0) : round(end) + 2
                ]
                level[tick] = own[tick]
    # Where a letter crosses a rule, it is mended.
    mended = [ndimage.grey_closing(ink - steady, shape) for shape in ((6, 1), (1, 6))]
    return Image.fromarray(paper - np.minimum(ink, np.maximum(*mended)))


def _runs_of(inked: Mask, length: int) -> Mask:
    """The ink that lies in level runs at least so long."""
    core = ndimage.minimum_filter1d(inked, length | 1, axis=1, mode="constant")
    return np.asarray(ndimage.maximum_filter1d(core, length | 1, axis=1))


def _rules(ink: Floats) -> Floats:
    """The long level lines, and the ticks on upright ones: rows of position, start and end."""
    inked = ink > 14
    long = _runs_of(inked, _LONG_RULE)
    upright = _runs_of((ink > 60).T, _LONG_RULE).T
    short = _runs_of((ink > 60) & ~upright, _SHORTEST_TICK - 1) & ~long
    found = []
    for mask in (long, short):
        parts, _ = ndimage.label(mask)
        for at, (down, across) in enumerate(ndimage.find_objects(parts), 1):
            beside = upright[down, max(across.start - 2, 0) : across.stop + 2]
            if mask is short and (down.stop - down.start > 5 or not beside.any()):
                continue
            own = parts[down, across] == at
            weights = (ink[down, across] * own).sum(axis=1)
            weights *= own.sum(axis=1) > 0.7 * own.sum(axis=1).max()
            middle = np.average(np.arange(down.start, down.stop), weights=weights)
            found.append(
                [middle, across.start - 2 * (mask is short), across.stop + 2 * (mask is short) - 1]
            )
    return np.reshape(found, (-1, 3)).astype(np.float64)
