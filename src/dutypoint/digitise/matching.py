"""What each curve of a chart shows, on which of its axes, and what it is called."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from dutypoint.digitise.contours import efficiency_marks, without_contours
from dutypoint.digitise.curves import AIR_QUANTITIES, Pixel, Quantity
from dutypoint.digitise.geometry import Box, simplified
from dutypoint.digitise.vector.charts import FoundChart
from dutypoint.digitise.vector.drawing import Stroke
from dutypoint.digitise.vector.tags import FAR, Tag, tagged
from dutypoint.digitise.vector.twins import FoundAxis
from dutypoint.digitise.vector.wording import Name, name_in, states_a_point
from dutypoint.digitise.vector.words import Word, phrases
from dutypoint.messages import Input, Message
from dutypoint.records import Floats
from dutypoint.results import Notice

_PIXEL_TOLERANCE = 0.15
_MEASURES: dict[Quantity, tuple[str, ...]] = {
    "head": ("head", "pressure"),
    "efficiency": ("efficiency",),
    "power": ("power",),
    # A scale in metres that does not say NPSH may still be one.
    "npshr": ("npshr", "head"),
    **dict.fromkeys(AIR_QUANTITIES, ("pressure", "flow", "head")),
}
_SHOWS: dict[str | None, Quantity] = {
    "head": "head",
    "pressure": "head",
    "efficiency": "efficiency",
    "power": "power",
    "shaft power": "power",
    "input power": "power",
    "npshr": "npshr",
    None: "head",
}


@dataclass(frozen=True)
class Guess:
    quantity: Quantity | None
    warnings: tuple[Notice, ...] = ()
    sure: bool = True
    """Nothing else fits. With a warning, it is the curve's shape that ruled the rest out."""


@dataclass(frozen=True, eq=False)
class Course:
    """Where a curve runs, densely, and what the page says of it."""

    line: Stroke
    chart: FoundChart | None = None
    warnings: tuple[Notice, ...] = ()
    guess: Guess = Guess(None)
    tag: str = ""
    """The words at it that name its quantity, such as "P2"."""
    label: Tag | None = None
    listed: bool = True
    """It may be a pump's or a valve's own, unlike a contour or a system curve."""

    @property
    def points(self) -> Floats:
        return self.line.points

    @property
    def pixels(self) -> tuple[Pixel, ...]:
        few = simplified(self.points, _PIXEL_TOLERANCE).round(2)
        return tuple((x, y) for x, y in few.tolist())

    @property
    def name(self) -> str:
        """Its label, if that is surely its own."""
        return self.label.text.text.replace("^", "") if self.label and self.label.sure else ""

    @property
    def is_input_power(self) -> bool:
        if self.chart is None or name_in(self.tag) in ("input power", "shaft power"):
            return name_in(self.tag) == "input power"
        axes = axes_for(self.chart, self.points, "power") if self.guess.quantity == "power" else []
        return any(map(is_input_axis, axes))


def is_input_axis(axis: object) -> bool:
    return isinstance(axis, FoundAxis) and any(item.code == "input-power" for item in axis.warnings)


def axes_for(chart: FoundChart, points: Floats, quantity: Quantity) -> list[FoundAxis]:
    """The y axes that could carry a quantity, the likeliest first."""
    beside = _beside(chart, points)
    measures = _MEASURES[quantity]
    fitting = [axis for axis in beside if axis.measure in measures]
    if quantity == "npshr" and any(axis.measure == "npshr" for axis in fitting):
        fitting = [axis for axis in fitting if axis.measure == "npshr"]
    return sorted(
        fitting or [axis for axis in beside if axis.measure is None],
        key=lambda it: (
            it.unit is None,
            len(it.warnings),
            measures.index(it.measure) if it.measure else 0,
            it.unit in ("ft", "hp", "psi"),
        ),
    )


def understood(
    chart: FoundChart, curves: Sequence[Stroke], lines: Sequence[Stroke] = ()
) -> list[Course]:
    """A chart's curves with their quantities and labels. `lines` may hold leaders and a legend."""
    marks = set(efficiency_marks(chart, len(curves)))
    texts = [
        it for it in phrases([w for w in chart.words if w not in marks], 0.9) if len(it.text) < 60
    ]
    fits = [_fitting(chart, curve.points) for curve in curves]
    if len(marks) > 2:
        heads = without_contours(
            [it for it, fit in zip(curves, fits, strict=True) if "head" in fit]
        )
        fits = [
            fit - ({"head"} if it not in heads else set())
            for it, fit in zip(curves, fits, strict=True)
        ]
    naming = [text for text in texts if name_in(text.text) in _SHOWS.keys() - {None}]
    barred = [[_SHOWS[name_in(text.text)] not in fit for fit in fits] for text in naming]
    tags = {
        at: it.text
        for at, it in tagged(naming, curves, lines, FAR * np.array(barred)).items()
        if it.sure
    }
    says_npsh = any(name_in(text.text) == "npshr" for text in naming)
    guesses = [
        _guess(chart, curve, fit, name_in(tags[at].text) if at in tags else None, says_npsh)
        for at, (curve, fit) in enumerate(zip(curves, fits, strict=True))
    ]
    if any(guess.sure and guess.quantity == "head" for guess in guesses):
        listed = [
            bool(fit) and (guess.sure or fit != {"npshr"})
            for fit, guess in zip(fits, guesses, strict=True)
        ]
    else:
        listed = [True] * len(curves)
    labels = _labels(
        chart.box, [it for it in texts if it not in naming], curves, lines, guesses, listed
    )
    return [
        Course(
            curve, chart, (), guess, tags[at].text if at in tags else "", labels.get(at), listed[at]
        )
        for at, (curve, guess) in enumerate(
            zip(curves, _all_scales_used(chart, guesses), strict=True)
        )
    ]


def _labels(
    plot: Box,
    texts: list[Word],
    curves: Sequence[Stroke],
    lines: Sequence[Stroke],
    guesses: list[Guess],
    listed: list[bool],
) -> dict[int, Tag]:
    """A name has a figure in it, or is a letter or two. A family's are in one size of type."""
    names = [
        text
        for text in texts
        if re.search(r"\d|^[A-Z]{1,3}$", text.text)
        and text.text[0] != "("
        and not states_a_point(text.text)
    ]
    worded = [name for name in names if not name.text.isdigit() and plot.has_middle_of(name.box)]
    if len(worded) > max(len(names) / 2, 2):
        names = [name for name in names if not name.text.isdigit()]
    usual_size = Counter(round(name.size / 3) for name in names).most_common(1)
    usual = Counter(it.quantity for it, on in zip(guesses, listed, strict=True) if on).most_common(
        1
    )
    odd_texts = [abs(name.size / 3 - usual_size[0][0]) > 1.5 for name in names]
    odd_curves = [
        1.0 * (it.quantity != usual[0][0]) if on else FAR
        for it, on in zip(guesses, listed, strict=True)
    ]
    tags = tagged(names, curves, lines, np.add.outer(1.0 * np.array(odd_texts), odd_curves))
    # Where a curve or a label is left over, a label that is not close may be a lost curve's.
    taken = {tag.text for tag in tags.values()}
    patterns = {pattern_of(text.text) for text in taken}
    left_over = any(not odd and at not in tags for at, odd in enumerate(odd_curves)) or any(
        pattern_of(name.text) in patterns and name not in taken and plot.has_middle_of(name.box)
        for name in names
    )
    return {
        at: tag._replace(sure=tag.sure and not (left_over and tag.cost > 1))
        for at, tag in tags.items()
    }


def pattern_of(label: str) -> str:
    """What the labels of a family have in common."""
    return re.sub(r"^[+-]?\d+|\d+", "9", label.replace(" ", ""))


def _fitting(chart: FoundChart, points: Floats) -> set[Quantity]:
    """The quantities that have a scale beside a curve, and whose curves can have its shape."""
    share = (points[:, 0] - points[0, 0]) / max(np.ptp(points[:, 0]), 1e-9)
    at = np.linspace(0, 1, 41)
    heights = np.interp(at, share, -points[:, 1])
    hair = 0.01 * (chart.bottom - chart.top)
    bulge = float(np.mean(heights - np.linspace(heights[0], heights[-1], len(at))))
    rise, drop = heights.max() - heights[0], heights.max() - heights[-1]
    steps = np.diff(heights)
    wavy = np.abs(steps).sum() > 1.15 * (rise + drop) + hair or steps.max() > 0.2 * drop + hair / 4
    wavy |= -steps[-1] > 0.4 * drop
    flows = chart.x_axes[0].values(points[[0, -1], 0])
    found: set[Quantity] = set()
    for axis in _beside(chart, points):
        values = axis.values(-heights)
        at_shut_off = abs(flows[0]) < 0.03 * abs(flows[1])
        from_nothing = at_shut_off and values[0] < 0.15 * values.max()
        shapes: dict[Quantity, bool] = {
            "head": drop > hair / 2 and rise < 0.6 * drop and not wavy and values[20] > 0,
            "efficiency": rise > hair
            and bulge > 0
            and values.max() <= 100
            and (from_nothing or not at_shut_off),
            "power": not (at_shut_off and values[0] < 0.03 * values.max()),
            "npshr": heights[-1] > heights[20] and bulge < hair and drop < hair,
        }
        # The words at a curve may show that a scale in metres is of NPSH.
        unnamed = axis.measure in ("head", None) and not any(
            it.measure == "npshr" for it in chart.y_axes
        )
        offered: set[Quantity | None] = {_SHOWS.get(axis.measure), "npshr" if unnamed else None}
        found |= {quantity for quantity in offered if quantity and shapes[quantity]}
    return found


def _guess(
    chart: FoundChart, curve: Stroke, fits: set[Quantity], name: Name | None, says_npsh: bool
) -> Guess:
    """By the words at the curve, by the one scale beside it, by colour, and last by shape."""
    beside = _beside(chart, curve.points)
    if any(axis.measure == "flow" for axis in beside):
        falls = curve.points[-1, 1] > curve.points[0, 1] and chart.x_axes[0].measure == "head"
        return Guess("head" if falls else None)
    if name:
        return Guess(_SHOWS[name])
    shown = {_SHOWS[axis.measure] for axis in beside if axis.measure} or {"head"}
    if shown == {"head"} and "head" not in fits:
        if says_npsh and "npshr" in fits and all(name_in(it.title) != "head" for it in beside):
            return Guess("npshr")
        if all(axis.measure in ("pressure", None) for axis in beside):
            return Guess(None, sure=False)
        return _doubted("head", "by its scale, but it does not fall as a pump's head does", False)
    if len(shown) == 1:
        return Guess(shown.pop())
    fits = fits & shown
    coloured = {
        _SHOWS[axis.measure] for axis in beside if axis.measure and axis.colour == curve.colour
    }
    if len(coloured) == 1 and coloured <= fits and curve.colour != "#000000":
        return Guess(coloured.pop())
    # Power can have any shape, so it is what is left.
    likeliest = fits - {"power"} or fits
    if len(likeliest) != 1:
        return Guess(None, sure=False)
    return _doubted(likeliest.pop(), "by shape alone, as the chart has several scales", True)


def _doubted(quantity: Quantity, why: str, sure: bool) -> Guess:
    message = Message(
        f"Taken for {quantity} {why}. Say what a curve is with ", Input("quantity"), "."
    )
    return Guess(quantity, (Notice("quantity-guessed", message),), sure)


def _all_scales_used(chart: FoundChart, guesses: list[Guess]) -> list[Guess]:
    """A power scale with no curve means that a power curve was taken for something else."""
    idle = any(it.measure == "power" for it in chart.y_axes) and all(
        it.quantity != "power" for it in guesses
    )
    return [replace(guess, sure=False) if idle and guess.warnings else guess for guess in guesses]


def _beside(chart: FoundChart, points: Floats) -> list[FoundAxis]:
    """The y axes whose labels run beside the curve; scales may be stacked along one frame."""
    shares = []
    spans = [other.span for other in chart.y_axes]
    for axis in chart.y_axes:
        low, high = axis.span
        step = (high - low) / (len(axis.marks) - 1)
        top = max([low - 2.5 * step, *(end for _, end in spans if end <= low + 2)])
        bottom = min([high + 1.5 * step, *(start for start, _ in spans if start >= high - 2)])
        shares.append(float(np.mean((points[:, 1] > top) & (points[:, 1] < bottom))))
    return [
        axis for axis, share in zip(chart.y_axes, shares, strict=True) if share >= 0.9 * max(shares)
    ]
