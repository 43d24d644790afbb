"""Whole charts as pumps and air valves. All are drawn here, from known curves."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.patheffects import Normal

from dutypoint.digitise import ocr
from dutypoint.errors import InputError
from tests.digitise.drawn_sheets import GPM, error, plotted, pump, saved, sheet
from tests.support.services import unavailable

HOUR = np.array([3600, 1])
ONE = pump(100 / 3600, 50)


def panels(*titles, tops=(), size=(8, 9), flow="Q [m³/h]"):
    figure = Figure(figsize=size)
    column = figure.subplots(len(titles), squeeze=False, gridspec_kw={"hspace": 0.35})[:, 0]
    for axes, title, top in zip(column, titles, tops, strict=True):
        axes.set(xlabel=flow, ylabel=title, xlim=(0, 120), ylim=(0, top))
        axes.grid(lw=0.4)
    return figure, *column


def draw(axes, points, label=None, unit=1.0, **pen):
    shown = points * HOUR / [1, unit]
    axes.plot(*shown.T, **{"color": "k"} | pen)
    if label:
        axes.annotate(label, shown[-1], (4, 0), textcoords="offset points", va="center")


def assert_curves(found, truth, kinds, within=0.005):
    assert set(found.curves) == set(kinds)
    assert max(error(found.curves[kind], truth[kind]) for kind in kinds) < within


def reasons(found):
    return " ".join(item.message for item in found.unread)


@pytest.mark.parametrize("seed", range(5, 11))
def test_sheets_of_any_style_are_read_rightly_or_said_to_be_unread(seed):
    drawn = sheet(seed)
    found = plotted(drawn.file)
    assert len(found.pumps) == len(drawn.truth)
    for read, (label, truth) in zip(found.pumps, drawn.truth.items(), strict=True):
        assert read.label == label
        assert max(error(curve, truth[kind]) for kind, curve in read.curves.items()) < 0.01
        assert (read.least_flow_m3_s or 0) == pytest.approx(drawn.least[label] or 0, rel=0.03)
        assert set(read.curves) == {"head", *drawn.style["panels"]} or found.unread


@pytest.mark.parametrize("tags", [("P1", "P2"), (None, None)])
def test_the_pumps_efficiency_and_power_are_told_from_those_with_the_motor(tags):
    figure, top, low = panels("H [m]", "P [kW]", tops=(60, 20))
    right = top.twinx()
    right.set(ylabel="eta [%]", ylim=(0, 120))
    draw(top, ONE["head"])
    if tags[0]:
        npsh = low.twinx()
        npsh.set(ylabel="NPSH [m]", ylim=(0, 20))
        draw(npsh, ONE["npshr"])
    for motor, tag in zip((0.8, 1), tags, strict=True):
        draw(right, ONE["efficiency"] * [1, motor], unit=0.01)
        draw(low, ONE["power"] / [1, motor], tag, 1e3)
    (read,) = plotted(figure).pumps
    read.curves.pop("input_power", None)
    assert_curves(read, ONE, ["head", "efficiency", "power"] + ["npshr"] * bool(tags[0]))


@pytest.mark.parametrize(("motor", "kept"), [(0.8, True), (1, False)])
def test_an_efficiency_that_fits_the_motors_input_is_not_the_pumps(motor, kept):
    figure, top, middle, low = panels("H [m]", "η [%]", "P1 [kW]", tops=(60, 100, 20))
    draw(top, ONE["head"])
    draw(middle, ONE["efficiency"], unit=0.01)
    draw(low, ONE["power"] / [1, motor], unit=1e3)
    found = plotted(figure)
    assert set(found.pumps[0].curves) - {"efficiency"} == {"head", "input_power"}
    assert ("efficiency" in found.pumps[0].curves, "together" in reasons(found)) == (kept, not kept)


def test_a_power_that_head_and_efficiency_belie_is_left_out_with_them():
    figure, top, middle, low = panels("H [m]", "η [%]", "P2 [kW]", tops=(60, 100, 20))
    draw(top, ONE["head"])
    draw(middle, ONE["efficiency"], unit=0.01)
    draw(low, ONE["power"], unit=745.7)
    found = plotted(figure)
    assert list(found.pumps[0].curves) == ["head"]
    assert "% off what its head and efficiency give" in reasons(found)


def test_panels_for_one_stage_serve_the_family(bundled):
    figure, top, middle, low = panels("H [m]", "P2 [kW]", "H [m]", tops=(400, 20, 60))
    npsh = low.twinx()
    npsh.set(ylabel="NPSH [m]", ylim=(0, 8))
    for stages in (7, 4, 2):
        draw(top, ONE["head"] * [1, stages], f"-{stages}")
    draw(middle, ONE["power"], unit=1e3)
    draw(low, ONE["head"])
    draw(npsh, ONE["npshr"])
    pumps = plotted(figure).pumps
    assert [(it.label, it.stages) for it in pumps] == [("-7", 7), ("-4", 4), ("-2", 2)]
    for read in pumps:
        assert_curves(
            read, ONE | {"head": ONE["head"] * [1, read.stages]}, ["head", "power", "npshr"]
        )
        assert read.curves["power"].per_stage
        assert read.curves["npshr"].shared
    listed = bundled.digitise(saved(figure))
    assert [curve.label for curve in listed.curves[:3]] == ["-7", "-4", "-2"]
    assert [it.message[:13] for it in listed.warnings if it.code == "per-stage"] == [
        "Curves 4 to 5"
    ]


def test_a_pump_with_reduced_impellers_gets_its_own_efficiency():
    figure, top, middle, power, low = panels(
        "H [m]", "η [%]", "P2 [kW]", "H per stage [m]", tops=(250, 100, 20, 60), size=(8, 12)
    )
    small = pump(100 / 3600, 36, best=0.6)
    for label, full, reduced in (("-4", 4, 0), ("-3-1", 2, 1), ("-9", 2, 0), ("-1-1", 0, 1)):
        draw(top, ONE["head"] * [1, full] + small["head"] * [0, reduced], label)
    draw(middle, ONE["efficiency"], unit=0.01)
    for stage in (ONE, small):
        draw(power, stage["power"], unit=1e3)
        draw(low, stage["head"])
    found = plotted(figure)
    assert [it.stages for it in found.pumps] == [4, 3, None, 1]
    best = [it.curves["efficiency"].points[:, 1].max() for it in found.pumps if it.stages]
    assert best == pytest.approx([0.75, 136 / (100 / 0.75 + 36 / 0.6), 0.6], abs=0.005)
    assert "efficiency" not in found.pumps[2].curves
    assert "which curve of efficiency" in reasons(found)


def test_one_efficiency_under_trimmed_impellers_is_the_full_ones_only():
    figure, top, low = panels("H [m]", "η [%]", tops=(60, 100))
    draw(top, ONE["head"], "Ø200")
    draw(top, ONE["head"] * [0.8, 0.64], "Ø160")
    draw(low, ONE["efficiency"], unit=0.01)
    assert ["efficiency" in it.curves for it in plotted(figure).pumps] == [True, False]


def test_a_rising_curve_in_metres_is_no_head():
    figure, top, low = panels("H [m]", "[m]", tops=(60, 8))
    draw(top, ONE["head"])
    draw(low, ONE["npshr"])
    found = plotted(figure)
    assert ([list(it.curves) for it in found.pumps], "not clear" in reasons(found)) == (
        [["head"]],
        True,
    )
    low.set_title("NPSHr")
    assert_curves(plotted(figure).pumps[0], ONE, ["head", "npshr"])


def test_curves_without_labels_are_unread_but_keep_their_figures():
    figure, axes = panels("H [m]", tops=[60])
    draw(axes, ONE["head"])
    draw(axes, ONE["head"] * [0.8, 0.64])
    found = plotted(figure)
    assert found.pumps == []
    assert [round(it.pump.curves["head"].points[0, 1]) for it in found.unread] == [50, 32]


def test_a_range_chart_gives_no_pumps():
    figure, axes = panels("H [m]", tops=[60])
    axes.set(xscale="log", xlim=(1, 200))
    for size in (1, 0.4, 0.15):
        draw(axes, ONE["head"][30:] * [size, 1], f"R {size * 100:.0f}")
    found = plotted(figure)
    assert (found.pumps, "range chart" in reasons(found)) == ([], True)


def hill(flows, heads):
    return 80 - ((flows - 0.9 * heads - 30) / 9) ** 2 - ((heads - 45) / 9) ** 2


@pytest.mark.parametrize("drawn_as", ["contours", "marks"])
def test_efficiencies_across_the_head_curves(drawn_as):
    figure, axes = panels("H [m]", tops=[60], size=(9, 7))
    axes.text(100, 56, "η [%]")
    family = {f"Ø{200 * it:.0f}": ONE["head"] * [it, it**2] for it in (1, 0.9, 0.8)}
    for label, points in family.items():
        draw(axes, points, label, lw=2)
        for flow, head in (points * HOUR)[[20, 35, 53, 70]] if drawn_as == "marks" else ():
            axes.plot(flow, head, "k|", ms=7)
            axes.annotate(
                f"{hill(flow, head):.1f}", (flow, head), (0, 5), textcoords="offset points", size=8
            )
    if drawn_as == "contours":
        grid = np.meshgrid(np.linspace(0, 110, 200), np.linspace(15, 53, 200))
        lines = axes.contour(*grid, hill(*grid), [60, 70, 74], colors="k", linewidths=0.6)
        axes.clabel(lines, fmt="%.0f", fontsize=8, inline=False)
    pumps = plotted(figure).pumps
    assert [it.label for it in pumps] == list(family)
    for read in pumps:
        flows, values = (read.curves["efficiency"].points * [3600, 100]).T
        assert len(flows) >= 3
        heads = np.interp(flows, *(family[read.label] * HOUR).T)
        assert values == pytest.approx(hill(flows, heads), abs=0.3)


def test_a_unit_option_picks_the_scale_that_bears_it(bundled):
    figure, axes = panels("Head (Feet)", tops=[60], flow="Flow (Gallons Per Minute)")
    draw(axes, ONE["head"])
    twin = axes.secondary_xaxis("top", (lambda q: q * 3.785, lambda q: q / 3.785))
    for title in ("Liters Per Minute", ""):
        twin.set_xlabel(title)
        (curve,) = bundled.digitise(saved(figure), flow_unit="l/min").curves
        assert curve.points[-1].flow_m3_s == pytest.approx(100 * GPM, rel=0.002)
    with pytest.raises(InputError, match="prints gpm"):
        bundled.digitise(saved(figure), curve=1, flow_unit="l/s")
    axes.set_xlabel("")
    with pytest.raises(InputError, match="any of the chart's 2 scales"):
        bundled.digitise(saved(figure), curve=1, flow_unit="l/min")


BARS = np.linspace(0, 0.65, 60) ** 2
VALVES = {"DN 100": 4000, "DN 80": 2600, "DN 50": 1100}


def air(size, way):
    """Rows of pressure in Pa and flow in m³/s."""
    return np.column_stack(
        [BARS * 1e5, size * np.sqrt(BARS) * (0.8 if way == "inflow" else 1) / 3600]
    )


def air_chart(layout):
    figure = Figure(figsize=(9, 9))
    apart = layout == "two charts"
    column = figure.subplots(1 + apart, squeeze=False, gridspec_kw={"hspace": 0.45})[:, 0]
    for way, axes, sign in (("outflow", column[0], 1), ("inflow", column[-1], 1 if apart else -1)):
        axes.set(xlabel="Q [Nm³/h]", ylabel="Δp [bar]")
        for label, size in VALVES.items():
            points = (
                air(size, way)[:, ::-1]
                * [3600, 1e-5]
                * [sign if layout == "quadrants" else 1, sign]
            )
            axes.plot(*points.T, "k")
            axes.annotate(
                label,
                points[-1],
                (0, 7 * sign),
                textcoords="offset points",
                ha="center",
                va="center",
            )
        words = "Air discharge during filling" if way == "outflow" else "Air intake during draining"
        if apart:
            axes.set(title=words, ylim=(0, 0.5), xlim=(0, 3000))
        elif layout == "mirrored":
            axes.text(1900, 0.03 * sign, words)
            axes.yaxis.set_major_formatter(lambda value, _: f"{abs(value):.1f}")
    return figure


@pytest.mark.parametrize("layout", ["below zero", "quadrants", "mirrored", "two charts"])
def test_an_air_valves_inflow_and_outflow(layout):
    found = plotted(air_chart(layout))
    assert (found.pumps, found.unread) == ([], [])
    assert sorted(valve.label for valve in found.valves) == sorted(VALVES)
    for valve in found.valves:
        truth = {way: air(VALVES[valve.label], way) for way in ("inflow", "outflow")}
        assert_curves(valve, truth, truth, within=0.02)
        assert valve.basis == "normal"


def test_air_curves_that_do_not_say_which_way_are_unread():
    figure = air_chart("two charts")
    for axes in figure.axes:
        axes.set_title("")
    found = plotted(figure)
    assert (found.valves, "inflow or of outflow" in reasons(found)) == ([], True)


def without_text(kind):
    figure, axes = panels("H [m]", tops=[60], size=(6, 4.5))
    draw(axes, ONE["head"], "Ø200", lw=2)
    draw(axes, ONE["head"] * [0.8, 0.64], "Ø160", lw=2)
    if kind == "png":
        return saved(figure, "png", dpi=150)
    for text in figure.findobj(lambda it: hasattr(it, "get_fontsize") and hasattr(it, "get_text")):
        text.set_path_effects([Normal()])
    return saved(figure)


@pytest.mark.parametrize("kind", ["png", "outlines"])
def test_a_chart_without_text_calibrates_itself(kind):
    if not ocr.available():
        unavailable("The extra 'ocr'")
    full, trimmed = plotted(without_text(kind)).pumps
    assert (full.label, trimmed.label) == ("Ø200", "Ø160")
    assert error(full.curves["head"], ONE["head"]) < 0.01
    assert error(trimmed.curves["head"], ONE["head"] * [0.8, 0.64]) < 0.01
    assert [notice.code for notice in full.warnings] == ["read-by-ocr"]


@pytest.mark.parametrize("kind", ["png", "outlines"])
def test_without_the_extra_it_says_what_it_would_read(kind, without_ocr):
    (unread,) = plotted(without_text(kind)).unread
    assert "dutypoint[ocr]" in unread.message
