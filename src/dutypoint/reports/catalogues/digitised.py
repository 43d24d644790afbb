"""The curves read off a chart, and the axes they were read on."""

from typing import TYPE_CHECKING

from dutypoint.digitise.axes import Axis
from dutypoint.digitise.curves import Digitised, DigitisedCurve, PumpPoint
from dutypoint.digitise.values import KINDS
from dutypoint.digitise.vector.twins import FoundAxis
from dutypoint.messages import Input, Message
from dutypoint.reports.document import (
    Block,
    Chart,
    Column,
    Document,
    Facts,
    Paragraph,
    Step,
    Table,
    notes,
)
from dutypoint.units import Display, Kind

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def digitised_document(result: Digitised, display: Display) -> Document:
    blocks: list[Block] = []
    if axes := _axes(result):
        titles = ("Axis", "Read from", "Marks", "Unit", "Scale")
        blocks.append(Table([Column(title) for title in titles], axes))
    if result.curves:
        blocks.append(_curves(result, display))
    blocks += [notes(result.warnings), _outcome(result)]
    return Document(
        title=f"{result.file}, page {result.page} of {result.pages} "
        f"({result.width} × {result.height} pixels)",
        blocks=blocks,
        charts=[
            Chart("The curves and the calibrated grid, over the page", lambda: _figure(result))
        ],
        inputs=[Facts([("File", result.file), ("SHA-256", result.sha256)])],
        method=[
            Step("Each axis is the least-squares line through its marks.", "v or log v = a·p + b"),
            Step("A curve is the PDF's own path, or the smoothest line of ink through the clicks."),
            Step(
                "It is thinned to the points that hold it within "
                f"{result.tolerance * 100:g} % of each value."
            ),
        ],
    )


def _axes(result: Digitised) -> list[list[str]]:
    rows = []
    for chart in result.charts:
        for name, found in (("x", chart.x_axes), ("y", chart.y_axes)):
            rows += [_axis(f"chart {chart.number} {name}", axis) for axis in found]
    for curve in result.curves:
        for name, axis in (("x", curve.x_axis), ("y", curve.y_axis)):
            if axis and not isinstance(axis, FoundAxis) and _axis(name, axis) not in rows:
                rows.append(_axis(name, axis))
    return rows


def _axis(name: str, axis: Axis) -> list[str]:
    values = [mark.value for mark in axis.marks]
    return [
        name,
        (axis.title or "its labels") if isinstance(axis, FoundAxis) else "your marks",
        f"{min(values):g} to {max(values):g}",
        axis.unit or "not read",
        "logarithmic" if axis.log else "linear",
    ]


def _curves(result: Digitised, display: Display) -> Table:
    named = any(curve.model or curve.impeller_m for curve in result.curves)
    labelled = any(curve.label for curve in result.curves)
    columns = [
        Column("No.", numeric=True),
        Column("Name") if named else Column("Chart", numeric=True),
        Column("Shows"),
        Column("From"),
        Column("To"),
        Column("Points", numeric=True),
        *[Column("Label")] * labelled,
    ]
    rows = [
        [
            str(curve.number),
            _name(curve, display) if named else str(curve.chart or "-"),
            curve.quantity or "unknown",
            _point(curve, 0, display),
            _point(curve, -1, display),
            str(len(curve.points)),
            *[curve.label or ""] * labelled,
        ]
        for curve in result.curves
    ]
    return Table(columns, rows)


def _name(curve: DigitisedCurve, display: Display) -> str:
    impeller = curve.impeller_m and display.text(curve.impeller_m, Kind.DIAMETER)
    return ", ".join(
        str(part) for part in (curve.model, impeller, curve.dn and f"DN {curve.dn}") if part
    )


def _point(curve: DigitisedCurve, position: int, display: Display) -> str:
    if not curve.points or curve.quantity is None:
        return "pixel {:.0f},{:.0f}".format(*curve.pixels[position])
    point, kind = curve.points[position], KINDS[curve.quantity]
    if isinstance(point, PumpPoint):
        figures = (point.head_m, point.efficiency, point.shaft_power_w, point.npshr_m)
        value = next(figure for figure in figures if figure is not None)
        return f"{display.text(point.flow_m3_s, Kind.FLOW)}, {display.text(value, kind)}"
    flow = display.text(point.air_flow_m3_s, Kind.AIR_FLOW)
    return f"{display.text(point.pressure_difference_pa, kind)}, {flow}"


def _outcome(result: Digitised) -> Paragraph:
    if result.revision is not None:
        text = f"Saved as digitised in '{result.catalogue}', revision {result.revision}."
        return Paragraph(text, "answer")
    if result.catalogue is not None:
        return Paragraph("The curves were checked. Nothing was saved.", "answer")
    return Paragraph(
        Message("No catalogue was changed. Check the curves and the grid with ", Input("overlay"))
        + Message("; to store them, choose them (", Input("curve"), " or ", Input("through"))
        + Message(") and give ", Input("model"), " and ", Input("name"), "."),
        "aside",
    )


def _figure(result: Digitised) -> "Figure":
    from dutypoint.reports.catalogues.overlay import overlay_picture
    from dutypoint.reports.figures import new_figure

    figure = new_figure(height=min(8 * result.height / result.width, 12))
    axes = figure.add_subplot()
    axes.imshow(overlay_picture(result))
    axes.set_axis_off()
    return figure
