"""The inputs of reading curves off a chart."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Literal, get_args

from dutypoint.inputs.catalogues import MAX_DN, MAX_STAGES, Stated, Storing
from dutypoint.inputs.groups import Declared, Inputs, needed
from dutypoint.inputs.kinds import (
    Count,
    Flag,
    Number,
    Text,
    Texts,
    choice,
    count,
    flag,
    several,
    text,
)
from dutypoint.records import AirBasis, ValveType

if TYPE_CHECKING:
    from dutypoint.digitise.axes import Axis
    from dutypoint.digitise.curves import DrawnCurve, Pixel
    from dutypoint.formats.files import FileLike

TOLERANCE = "0.2 %"
_MOST = 1000
_EACH = "Once for all curves, or once for each"
_MARKS = "PIXEL=VALUE; give two or more, far apart"

Counts = Declared[int | Sequence[int], list[int]]


class OnAPage(Inputs):
    chart: Declared["FileLike", "FileLike"] = needed(text("Chart", shape="file"), kw_only=False)
    page: Count[int] = text("Page", shape="count", default=1)
    rotate: Number[float] = text("Turn", "Degrees clockwise", shape="number", default=0)


class Tracing(OnAPage):
    through: Declared["str | Sequence[Pixel]", "str | Sequence[Pixel]"] = needed(text("Clicks"))


class Calibrated(OnAPage):
    x_axis: Declared["Axis", "Axis"] = needed(text("The x axis"))
    y_axis: Declared["Axis", "Axis"] = needed(text("The y axis"))


class Reading(OnAPage, Storing):
    tolerance: Text[str] = text("Tolerance", "Of thinning the points", default=TOLERANCE)


class SavingCurves(Reading):
    curves: Declared["Sequence[DrawnCurve]", "Sequence[DrawnCurve]"] = needed(text("Curves"))
    name: Text[str] = needed(text("Catalogue"))


class Digitising(Reading):
    x_axis: Texts[str] = several(text("Mark on the x axis", _MARKS, example="52=0"), _MOST)
    y_axis: Texts[str] = several(text("Mark on the y axis", _MARKS, example="26=90"), _MOST)
    x_log: Flag[bool] = flag("The marked x axis is logarithmic")
    y_log: Flag[bool] = flag("The marked y axis is logarithmic")
    flow_axis: Text[Literal["x", "y"] | None] = choice(
        "Axis of the flow", ("x", "y"), otherwise="x for a pump"
    )
    flow_unit: Stated = text("Flow unit", "If it cannot be read", example="m3/h")
    head_unit: Stated = text("Head unit", "Of the head or NPSHr axis", example="m")
    power_unit: Stated = text("Power unit", example="kW")
    pressure_unit: Stated = text("Pressure unit", "Of an air valve's chart", example="bar")
    efficiency_unit: Stated = text("Efficiency unit", "% or fraction", otherwise="by the marks")
    through: Texts[str] = several(
        text("Clicks on one curve", "In pixels", example="400,120:700,210"), _MOST
    )
    curve: Counts = several(text("Curve", "Its number in the list", shape="count"), _MOST)
    quantity: Texts[str] = several(
        text("Shows", f"Head, efficiency, power, npshr, inflow, outflow or release. {_EACH}"), _MOST
    )
    model: Texts[str] = several(text("Model", _EACH), _MOST)
    impeller: Texts[str] = several(text("Impeller", _EACH, example="250 mm"), _MOST)
    speed: Texts[str] = several(text("Speed", _EACH, example="2950 rpm"), _MOST)
    dn: Counts = several(count("DN", 1, MAX_DN, _EACH), _MOST)
    maker: Stated = text("Maker", example="Lowara")
    series: Stated = text("Series", example="LSN")
    frequency: Stated = text("Frequency", example="50 Hz")
    min_impeller: Stated = text("Smallest trim", example="210 mm")
    stages: Count[int | None] = count("Stages", 1, MAX_STAGES)
    basis: Stated = choice("Air basis", get_args(AirBasis))
    valve_type: Stated = choice("Valve type", get_args(ValveType))
    name: Stated = text("Catalogue", "Check the curves and add them to it")
