"""Draws a station's long section."""

from matplotlib.figure import Figure

from dutypoint.reports.air_valves.profile_chart import draw_valves
from dutypoint.reports.figures import COLOURS, axis_label, curve_label, new_figure, shown
from dutypoint.reports.surge.charts import draw_envelope
from dutypoint.reports.systems.charts import draw_pipe
from dutypoint.selection.stations.results import StationDesign
from dutypoint.units import Display, Kind


def long_section_figure(design: StationDesign, display: Display) -> Figure:
    """The pipe with its grade line, its numbered air valves and the surge's envelope."""
    figure = new_figure(5.0)
    axes = figure.add_subplot(title=f"{curve_label(design.name)}: long section")
    if design.surge is not None:
        draw_envelope(axes, design.surge, display, reach=0.3)
        for line in axes.get_lines():
            if "above the chart" in str(line.get_label()):
                line.remove()  # It would run through the valves' tags.
    elif design.grade_line:
        draw_pipe(axes, design.system, display)
        along = shown([point.chainage_m for point in design.grade_line], Kind.LENGTH, display)
        heads = shown([point.head_m for point in design.grade_line], Kind.HEAD, display)
        axes.plot(along, heads, color=COLOURS[0], label="grade line")
    if design.air_valves is not None:
        draw_valves(axes, design.air_valves, display, symbols=design.surge is None)
    axes.set_xlabel(axis_label("Chainage", Kind.LENGTH, display))
    axes.set_ylabel(axis_label("Level", Kind.HEAD, display))
    figure.legend(loc="outside lower center", ncols=5, frameon=False)
    return figure
