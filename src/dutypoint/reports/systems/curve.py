"""The layout of a system curve or a gravity line."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Literal

import numpy as np

from dutypoint.physics.grade_line import grade_line
from dutypoint.physics.pipeline import System
from dutypoint.reports.document import (
    Block,
    Chart,
    Column,
    Document,
    Paragraph,
    Step,
    Table,
    quantity_column,
)
from dutypoint.reports.systems.inputs import (
    answer,
    describe_liquid,
    level_number,
    level_text,
    other_notes,
    system_inputs,
    system_method,
)
from dutypoint.selection.systems.results import PipePoint, SystemCurve, SystemPoint
from dutypoint.units import Display, Kind, significant

if TYPE_CHECKING:
    from matplotlib.figure import Figure

ChartName = Literal["curve", "piezometric"]

_GRAVITY_STEPS = (
    Step(
        "The piezometric line falls from each open surface by the total loss. The velocity head "
        "is not taken off. What is left at a route's end is spare head, for a valve to take.",
        "z = z_start − Σ ΔH,  Δp = ρ g ΔH",
    ),
    Step(
        "A route's greatest flow uses up its fall. The least of them limits the line.",
        "Σ ΔH(Q) = z_start − z_end",
    ),
)


def system_curve_document(
    result: SystemCurve, display: Display, first_chart: ChartName | None = None
) -> Document:
    """A pumped line without a profile leads with its curve, any other with its piezometric line."""
    by_gravity = result.driven_by == "gravity"
    charts = _charts(result, display)
    first = first_chart or ("piezometric" if by_gravity or result.grade_line else "curve")
    headline = answer(_headline(result, display), result.warnings)
    blocks: list[Block] = [
        headline,
        Paragraph(f"Liquid: {describe_liquid(result.liquid, display)}.", "aside"),
        _curve_table(result, display),
    ]
    if len(result.routes) > 1:
        blocks.append(_route_table(result, display))
    if result.system.pipes:
        blocks += [*pipe_tables(result, display), _contents_table(result, display)]
    if result.system.pipes and result.system.from_level_m is not None:
        blocks.append(Paragraph("Level is the piezometric level at the pipe's outlet.", "aside"))
    if result.grade_line:
        blocks.append(pressure_table(result.system, _highest(result).flow_m3_s, display))
    return Document(
        title=f"{'Gravity line' if by_gravity else 'System curve'}: {result.name}",
        blocks=[*blocks, other_notes(result.warnings, headline)],
        charts=[charts[name] for name in sorted(charts, key=lambda name: name != first)],
        inputs=system_inputs(result.system, display),
        method=[*system_method(result.system), *(_GRAVITY_STEPS if by_gravity else ())],
    )


def _charts(result: SystemCurve, display: Display) -> dict[ChartName, Chart]:
    def curve() -> "Figure":
        from dutypoint.reports.systems.charts import system_curve_figure

        return system_curve_figure(result, display)

    def piezometric() -> "Figure":
        from dutypoint.reports.systems.charts import piezometric_figure

        return piezometric_figure(result, display)

    charts: dict[ChartName, Chart] = {"curve": Chart("The system curve", curve)}
    if result.system.pipes:
        charts["piezometric"] = Chart("The piezometric line", piezometric)
    return charts


def _highest(result: SystemCurve) -> SystemPoint:
    return max(result.featured, key=lambda point: point.flow_m3_s)


def _headline(result: SystemCurve, display: Display) -> str:
    point = _highest(result)
    flow, loss = display.text(point.flow_m3_s, Kind.FLOW, 4), level_text(point.loss_m, display)
    if result.driven_by == "pump" and point.head_m is not None:
        return (
            f"At {flow} the system needs {level_text(point.head_m, display)}: "
            f"{level_text(result.system.static_head_m, display)} static and {loss} of losses."
        )
    text = f"At {flow} the line loses {loss}."
    if result.gravity_flow_m3_s is None:
        return text
    limit = f", limited by route {result.limiting_route}" if len(result.routes) > 1 else ""
    greatest = display.text(result.gravity_flow_m3_s, Kind.FLOW, 4)
    return f"{text} Its fall drives at most {greatest}{limit}."


def _table(title: str, columns: Sequence[tuple[Column, Sequence[str]]]) -> Table:
    """A table from its columns, less those that hold nothing."""
    kept = [(column, cells) for column, cells in columns if set(cells) != {"-"}]
    rows = list(zip(*(cells for _, cells in kept), strict=True))
    return Table([column for column, _ in kept], rows, title)


def _heads(
    title: str, values: Sequence[float | None], display: Display
) -> tuple[Column, list[str]]:
    return quantity_column(title, Kind.HEAD, display), [level_number(v, display) for v in values]


def _figures(
    title: str, kind: Kind, values: Sequence[float | None], display: Display, digits: int = 4
) -> tuple[Column, list[str]]:
    return quantity_column(title, kind, display), [display.number(v, kind, digits) for v in values]


def _curve_table(result: SystemCurve, display: Display) -> Table:
    points = result.points
    pressures = [point.pressure_loss_pa for point in points]
    if result.driven_by == "gravity":
        spare = [None if point.head_m is None else -point.head_m for point in points]
        head = _heads("Spare head", spare, display)
    else:
        head = _heads("Head", [point.head_m for point in points], display)
    return _table(
        "",
        [
            _figures("Flow", Kind.FLOW, [point.flow_m3_s for point in points], display),
            head,
            _heads("Head at lowest static", [point.lowest_head_m for point in points], display),
            _heads("Loss", [point.loss_m for point in points], display),
            _figures("Pressure loss", Kind.PRESSURE, pressures, display, 3),
            _heads("NPSHa", [point.npsha_m for point in points], display),
        ],
    )


def _route_table(result: SystemCurve, display: Display) -> Table:
    routes, point = result.routes, _highest(result)
    return _table(
        f"Routes at {display.text(point.flow_m3_s, Kind.FLOW, 4)}",
        [
            (Column("Route", numeric=True), [str(route.route) for route in routes]),
            _figures("Length", Kind.LENGTH, [route.length_m for route in routes], display, 3),
            _heads("From", [route.from_level_m for route in routes], display),
            _heads("To", [route.to_level_m for route in routes], display),
            _heads("Loss", [route.loss_m for route in point.routes], display),
            _heads("Spare head", [route.spare_head_m for route in point.routes], display),
            _figures("Greatest flow", Kind.FLOW, [r.gravity_flow_m3_s for r in routes], display),
        ],
    )


def pipe_tables(result: SystemCurve, display: Display) -> list[Table]:
    """One pipe gets a row for each flow; several get a table for each."""
    points = result.featured
    if len(result.system.pipes) == 1:
        flows = _figures("Flow", Kind.FLOW, [point.flow_m3_s for point in points], display)
        pipes = [point.pipes[0] for point in points]
        return [_table("In the pipe", [flows, *_pipe_columns(pipes, display)])]
    return [pipe_table(point.pipes, point.flow_m3_s, display) for point in points]


def pipe_table(pipes: Sequence[PipePoint], flow: float, display: Display) -> Table:
    """The losses at one flow, pipe by pipe."""
    names = Column("Pipe"), [pipe.name for pipe in pipes]
    title = f"Pipes at {display.text(flow, Kind.FLOW, 4)}"
    return _table(title, [names, *_pipe_columns(pipes, display)])


def _pipe_columns(pipes: Sequence[PipePoint], display: Display) -> list[tuple[Column, list[str]]]:
    def plain(title: str, unit: str, cell: Callable[[PipePoint], str]) -> tuple[Column, list[str]]:
        return Column(title, unit, numeric=True), [cell(pipe) for pipe in pipes]

    per_thousand = "ft/kft" if display.us else "m/km"
    return [
        _figures("v", Kind.VELOCITY, [pipe.velocity_m_s for pipe in pipes], display, 3),
        plain("Re", "", lambda pipe: significant(pipe.reynolds)),
        plain("λ", "", lambda pipe: significant(pipe.friction_factor, 4)),
        plain("J", per_thousand, lambda pipe: significant(pipe.gradient * 1e3)),
        _heads("Friction", [pipe.friction_loss_m for pipe in pipes], display),
        _heads("Local", [pipe.local_loss_m for pipe in pipes], display),
        _heads("Level", [pipe.piezometric_level_m for pipe in pipes], display),
    ]


def pressure_table(
    system: System, flow: float, display: Display, pump_head: float | None = None
) -> Table:
    """Each discharge pipe's least and greatest pressure in steady flow, and where they are."""
    line = grade_line(system, flow, pump_head)
    parts = {index: np.flatnonzero(line.pipes == index) for index in np.unique(line.pipes)}
    pipes = [system.pipes[index] for index in parts]
    columns: list[tuple[Column, Sequence[str]]] = [(Column("Pipe"), [pipe.name for pipe in pipes])]
    for title, pick in (("Least", np.argmin), ("Greatest", np.argmax)):
        rows = [part[pick(line.pressures[part])] for part in parts.values()]
        columns += [
            _figures(title, Kind.PRESSURE, line.pressures[rows].round().tolist(), display, 3),
            _figures("at", Kind.LENGTH, line.chainages[rows].tolist(), display, 3),
        ]
    columns.append(_figures("Rating", Kind.PRESSURE, [p.rating_pa for p in pipes], display, 3))
    return _table(f"Pressure along the line at {display.text(flow, Kind.FLOW, 4)}", columns)


def _contents_table(result: SystemCurve, display: Display) -> Table:
    pipes = result.points[0].pipes
    return _table(
        "Contents",
        [
            (Column("Pipe"), [pipe.name for pipe in pipes]),
            _figures("Length", Kind.LENGTH, [pipe.length_m for pipe in pipes], display, 3),
            _figures("Bore", Kind.DIAMETER, [pipe.diameter_m for pipe in pipes], display),
            _figures("Volume", Kind.VOLUME, [pipe.volume_m3 for pipe in pipes], display),
            _figures("Mass", Kind.MASS, [pipe.mass_kg for pipe in pipes], display, 3),
        ],
    )
