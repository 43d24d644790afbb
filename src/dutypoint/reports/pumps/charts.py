"""The charts of a selection, of an operating point and of a stored pump."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from dutypoint.reports.figures import ALERT, COLOURS, FAINT, INK, curve_label
from dutypoint.reports.pumps.panels import Panels
from dutypoint.selection.pumps.points import worst
from dutypoint.selection.pumps.results import (
    Candidate,
    Point,
    PumpDetails,
    PumpOperation,
    PumpSelection,
)
from dutypoint.units import Display, Kind

_MISSES_DRAWN = 4


def _colour(position: int) -> str:
    return COLOURS[position % len(COLOURS)]


def selection_chart(result: PumpSelection, chosen: Sequence[int], display: Display) -> Figure:
    """One candidate as its maker would draw it, several side by side, or else the near misses."""
    count = result.rules.in_parallel
    items = {position: result.candidates[position] for position in chosen}
    panels = Panels(
        result.duty.name or ", ".join(item.model for item in items.values()) or "Near misses",
        [item.trace for item in items.values()],
        display,
    )
    for position, item in items.items():
        colour = _colour(position if len(items) > 1 else 0)
        name = f"{position + 1}. " * (len(items) > 1) + f"{count} × " * (count > 1) + item.model
        panels.pump(item.trace, colour, name, count=count)
        if item.control != "none":
            panels.points([item.at_duty], colour, "At the duty flow", hollow=True)
        panels.points([item.operating_point, item.lowest_static_point], colour, "Operating point")
        if len(items) == 1:
            _in_full(panels, item, colour)
    for position, miss in enumerate(() if items else result.rejected[:_MISSES_DRAWN]):
        label = f"Rejected: {miss.model}"
        panels.pump(miss.trace, _colour(position), label, count=count, main=False)
    panels.system(result.demand)
    return panels.finished()


def _in_full(panels: Panels, item: Candidate, colour: str) -> None:
    if item.speed_ratio != 1:
        panels.pump(item.stored_trace, FAINT, "Full speed", count=item.count, main=False)
    if item.count > 1:
        panels.pump(item.trace, colour, "One pump", main=False)
        panels.points([item.one_pump_point], colour, None, head_only=True)
    panels.family(item.family(), colour, item.count)
    panels.landmarks(item.trace, colour, item.count)
    panels.label(item.operating_point, item.at_duty, item.data_quality)


def operation_chart(result: PumpOperation, display: Display) -> Figure:
    """Each pump's own curves, and the head curve of all together."""
    panels = Panels(
        result.duty.name or "Operating point", [item.trace for item in result.items], display
    )
    copies = max(len(result.pumps) // len(result.items), 1)
    for position, item in enumerate(result.items):
        speed = f" at {item.speed_ratio:.0%}" * (item.speed_ratio != 1)
        panels.pump(item.trace, _colour(position), item.model + speed)
        if result.set_trace is not None:
            panels.points(
                result.pumps[position * copies :][:1], _colour(position), "Each pump", hollow=True
            )
    colour = _colour(len(result.items) if result.set_trace else 0)
    if result.set_trace is not None:
        panels.pump(result.set_trace, colour, result.set_trace.label)
    if len(result.items) == 1:
        panels.family(result.items[0].family(), _colour(0))
        panels.landmarks(result.items[0].trace, _colour(0))
    own = result.operating_point if result.set_trace is None else None
    panels.label(result.operating_point, own, worst(item.data_quality for item in result.items))
    panels.points(
        [result.operating_point, result.lowest_static_point],
        colour,
        "Operating point",
        head_only=result.set_trace is not None,
    )
    unstable = [
        Point(
            flow_m3_s=item.flow_m3_s,
            head_m=item.head_m,
            efficiency=None,
            shaft_power_w=None,
            npshr_m=None,
        )
        for item in result.crossings
        if not item.stable
    ]
    panels.points(unstable, ALERT, "Unstable crossing", hollow=True, head_only=True)
    panels.system(result.demand)
    return panels.finished()


def details_chart(result: PumpDetails, display: Display) -> Figure:
    """Every stored impeller with its points, and any trimmed curve that was asked for."""
    panels = Panels(curve_label(result.model), [curve.trace for curve in result.curves], display)
    for position, curve in enumerate(result.curves):
        label = display.text(curve.impeller_m, Kind.DIAMETER) if curve.impeller_m else result.model
        panels.pump(curve.trace, _colour(position), label)
        panels.points(curve.points, _colour(position), "Stored points", size=3)
    panels.equal_efficiency([curve.trace for curve in result.curves])
    if result.trimmed_trace is not None:
        panels.pump(
            result.trimmed_trace,
            INK,
            f"Trimmed to {display.text(result.impeller_m, Kind.DIAMETER)}",
        )
    panels.points(
        [point for point in result.at if point.head_m is not None], ALERT, "Asked for", hollow=True
    )
    return panels.finished()
