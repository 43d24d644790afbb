"""Air valves' charts: air flow against pressure difference, inflow and outflow about one origin."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dutypoint.digitise.curves import Quantity
from dutypoint.digitise.finding import Panel, by_hand
from dutypoint.digitise.geometry import Box, around, gap
from dutypoint.digitise.matching import Course
from dutypoint.digitise.vector.twins import FoundAxis
from dutypoint.digitise.vector.wording import air_basis, air_direction, plain
from dutypoint.digitise.vector.words import phrases
from dutypoint.digitise.vouching import PlottedCurve, Unread, captions, vouched
from dutypoint.errors import InputError
from dutypoint.records import AirBasis

_AIR = re.compile(r"\b(air|aria|aire|ar)\b|luft|ventos|ventouse|sfiat|vacuum|cf[mh]")


@dataclass(frozen=True, kw_only=True, eq=False)
class PlottedValve:
    label: str
    captions: tuple[str, ...]
    box: Box
    curves: dict[Quantity, PlottedCurve]
    basis: AirBasis | None


def _axes(panel: Panel) -> tuple[FoundAxis, int] | None:
    """The axis of pressure and its direction, if the other is of flow."""
    pair = panel.chart.x_axes[0], next((it for it in panel.chart.y_axes if it.unit), None)
    for along, axis in enumerate(pair):
        other = pair[1 - along]
        if axis and other and axis.measure in ("pressure", "head") and other.measure == "flow":
            return axis, along
    return None


def _text(panel: Panel) -> str:
    titles = (axis.title for axis in panel.chart.x_axes + panel.chart.y_axes)
    return " ".join([*titles, *(word.text for word in panel.chart.words)])


def is_air_chart(panel: Panel) -> bool:
    """A water valve's loss rises with flow too, so the chart must speak of air."""
    pumped = any(it.guess.quantity == "head" and it.guess.sure for it in panel.courses)
    found = _axes(panel)
    if found is None or (pumped and min(mark.value for mark in found[0].marks) >= 0):
        return False
    return bool(_AIR.search(plain(_text(panel))) or air_basis(_text(panel)))


def directions(panel: Panel, course: Course) -> list[Quantity]:
    """Which ways a curve's air goes: by the sign of its pressure, and by the words on its side."""
    found = _axes(panel)
    if found is None:
        return []
    axis, along = found
    pressures = axis.values(course.points[:, along])
    hair = 0.05 * np.ptp(pressures)
    signs = [sign for sign in (-1, 1) if (sign * pressures).max() > hair]
    if min(mark.value for mark in axis.marks) < 0 and not axis.mirrored:
        return ["inflow" if sign < 0 else "outflow" for sign in signs]
    chart, said = panel.chart, {}
    texts = [(air_direction(text.text), text.box) for text in phrases(chart.words)]
    texts = [(way, box) for way, box in texts if way and gap(box.span(0), chart.box.span(0)) < 0]
    texts += [
        (air_direction(it.title), chart.box)
        for it in chart.x_axes + chart.y_axes
        if not axis.mirrored
    ]
    for sign in signs:
        near = sorted(
            # A heading stands over its chart.
            (max(gap(box.span(1), chart.box.span(1)), 0) * (1 + 2 * (box.top > chart.bottom)), way)
            for way, box in texts
            if way and (not axis.mirrored or sign * axis.values(box.middle(along)) > 0)
        )
        ways = {way for distance, way in near if distance < near[0][0] + 2 * chart.size}
        said[sign] = ways.pop() if len(ways) == 1 else None
    # The values take the side below zero for the inflow.
    if None in said.values() or (len(said) > 1 and list(said.values()) != ["inflow", "outflow"]):
        return []
    return [way for way in said.values() if way]


def valves_of(panels: Sequence[Panel]) -> tuple[list[PlottedValve], list[Unread]]:
    """Curves under one label are one valve, in one chart or in two."""
    found: dict[str, list[tuple[Panel, Quantity, PlottedCurve]]] = {}
    unread = []
    for panel in panels:
        ways = {course: directions(panel, course) for course in panel.courses}
        for course, own in ways.items():
            label = course.name
            try:
                if not own:
                    raise InputError("It is not clear whether a curve is of inflow or of outflow.")
                if not label and sum(own[0] in other for other in ways.values()) > 1:
                    raise InputError("No label is clearly that of an air valve's curve.")
                curves = [(panel, way, vouched(panel, course, way)) for way in own]
                found.setdefault(label, []).extend(curves)
            except InputError as error:
                unread.append(Unread(panel.chart.extent, by_hand(error.message)))
    valves = []
    for label, curves in found.items():
        box = around(panel.chart.extent for panel, _, _ in curves)
        bases = {air_basis(_text(panel)) for panel, _, _ in curves}
        by_way = {way: curve for _, way, curve in curves}
        if len(by_way) < len(curves):
            unread.append(
                Unread(box, by_hand(f"Two air valves' curves are both called '{label}'."))
            )
            continue
        basis = bases.pop() if len(bases) == 1 else None
        valves.append(
            PlottedValve(
                label=label, captions=captions(curves[0][0]), box=box, curves=by_way, basis=basis
            )
        )
    return valves, list(dict.fromkeys(unread))
