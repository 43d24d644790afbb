"""What a scale measures, and in which unit, from the words printed along it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import linear_sum_assignment

from dutypoint.digitise.geometry import gap
from dutypoint.digitise.vector.scales import Scale
from dutypoint.digitise.vector.wording import Measure, Name, name_in, states_a_value, units_in
from dutypoint.digitise.vector.words import Word, number, phrases

_FURTHEST = 4.0
_NAMED: dict[Name | None, tuple[Measure, ...]] = {
    "flow": ("flow",),
    "head": ("head", "pressure"),
    "npshr": ("head", "pressure"),
    "efficiency": ("efficiency",),
    "power": ("power",),
    "shaft power": ("power",),
    "input power": ("power",),
}


@dataclass(frozen=True)
class Title:
    phrases: tuple[Word, ...] = ()
    unit: str | None = None
    measure: Measure | None = None

    @property
    def text(self) -> str:
        ordered = sorted(self.phrases, key=lambda it: it.box.top * (-1 if it.quarter == 3 else 1))
        return " ".join(phrase.text for phrase in ordered).replace("^", "")


def read_titles(scales: Sequence[Scale], words: Sequence[Word]) -> dict[Scale, Title]:
    """A unit serves one scale and a scale takes one unit, so that neighbours settle each other."""
    labels = {label for scale in scales for label in scale.labels}
    texts = [
        phrase
        for phrase in phrases([word for word in words if word not in labels], 0.55)
        if len(phrase.text) <= 60 and number(phrase.text) is None
        if any(_aside(phrase, scale) < _FURTHEST for scale in scales)
        if not states_a_value(phrase.text)
    ]
    units = _units(scales, [phrase for phrase in texts if len(units_in(phrase.text)) == 1])
    titles = {scale: [units[scale]] if scale in units else [] for scale in scales}
    for phrase in texts:
        if (
            name_in(phrase.text)
            and phrase.text.count(" ") < 6
            and phrase.text[-1] not in ".-"
            and phrase not in units.values()
        ):
            for scale in _named_by(phrase, scales, units):
                titles[scale].append(phrase)
    return {scale: _title(scale, units.get(scale), titles[scale]) for scale in scales}


def _unit(phrase: Word) -> tuple[str, Measure]:
    return next(iter(units_in(phrase.text)))


def _in_percent(scale: Scale) -> bool:
    return scale.labels[-1].text.endswith("%")


def _units(scales: Sequence[Scale], texts: list[Word]) -> dict[Scale, Word]:
    """Each scale's unit; none where a second unit of its kind lies as near and has no scale."""
    costs = np.full((len(scales), len(texts)), _FURTHEST)
    for row, scale in enumerate(scales):
        for column, phrase in enumerate([] if _in_percent(scale) else texts):
            measure = _unit(phrase)[1]
            unusual = (measure == "flow") == scale.direction and measure != "pressure"
            costs[row, column] = min(_distance(phrase, scale, scales) + 0.8 * unusual, _FURTHEST)
    pairs = [
        pair for pair in zip(*linear_sum_assignment(costs), strict=True) if costs[pair] < _FURTHEST
    ]
    spare = set(range(len(texts))) - {column for _, column in pairs}
    return {
        scales[int(row)]: texts[column]
        for row, column in pairs
        if not any(
            costs[row, other] < min(costs[row, column] + 1, _FURTHEST)
            and _unit(texts[other]) != _unit(texts[column])
            and _unit(texts[other])[1] == _unit(texts[column])[1]
            for other in spare
        )
    }


def _named_by(phrase: Word, scales: Sequence[Scale], units: dict[Scale, Word]) -> list[Scale]:
    """The scales whose units stand right under a name, or else the nearest that it could name."""
    name = name_in(phrase.text)
    fitting = [
        scale
        for scale in scales
        if (
            _unit(units[scale])[1] in _NAMED[name]
            if scale in units
            else (name != "flow") == scale.direction
        )
    ]
    under = [
        scale
        for scale in fitting
        if scale in units
        and gap(phrase.box.span(0), units[scale].box.span(0)) < 0
        and gap(phrase.box.span(1), units[scale].box.span(1)) < 0.7 * phrase.size
        and phrase.box.top < units[scale].box.top
    ]
    # A name inside the plot is a curve's.
    near = [(_distance(phrase, it, scales), it) for it in fitting if not _inside(phrase, it)]
    distance, nearest = min(near, key=lambda pair: pair[0], default=(_FURTHEST, scales[0]))
    return under or [nearest] * (distance < _FURTHEST)


def _aside(phrase: Word, scale: Scale) -> float:
    across = 1 - scale.direction
    return max(gap(phrase.box.span(across), scale.box.span(across)), 0) / scale.size


def _inside(phrase: Word, scale: Scale) -> bool:
    across = 1 - scale.direction
    beside = gap(phrase.box.span(scale.direction), scale.reach) < 0
    side = scale.box.middle(across) - scale.line
    return beside and side * (phrase.box.middle(across) - scale.line) < 0


def _distance(phrase: Word, scale: Scale, scales: Sequence[Scale]) -> float:
    """In font heights. A title lies among the labels, outside them, or just past an end."""
    along, across = scale.direction, 1 - scale.direction
    aside = _aside(phrase, scale)
    if aside >= _FURTHEST or (along == 0 and phrase.quarter % 2):
        return _FURTHEST
    beyond = max(gap(phrase.box.span(along), scale.reach), 0) / scale.size
    off_centre = abs(phrase.box.middle(across) - scale.box.middle(across)) / scale.size
    # Scales stacked along one line are told apart by their labels' own stretch.
    in_line = [
        s
        for s in scales
        if s.direction == along
        and abs(s.line - scale.line) < 1
        and gap(s.box.span(across), scale.box.span(across)) < 0
    ]
    nearest = min(in_line, key=lambda other: gap(phrase.box.span(along), other.axis.span))
    elsewhere = nearest is not scale and gap(nearest.reach, scale.reach) < 0
    penalty = 1.2 * _inside(phrase, scale) + _FURTHEST * elsewhere
    return aside + 0.7 * beyond + 0.15 * min(off_centre, 3) + penalty


def _title(scale: Scale, unit: Word | None, found: list[Word]) -> Title:
    names = {name_in(phrase.text) for phrase in found}
    if _in_percent(scale) or (unit is None and names == {"efficiency"}):
        percent = max(mark.value for mark in scale.axis.marks) > 1
        return Title(tuple(found), "%" if percent else None, "efficiency")
    symbol, measure = _unit(unit) if unit else (None, None)
    if "npshr" in names and measure in ("head", "pressure", None):
        measure = "npshr"
    return Title(tuple(found), symbol, measure)
