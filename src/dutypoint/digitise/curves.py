"""What the digitiser is told about a curve, and what it answers."""

from dataclasses import dataclass, field
from typing import Literal, get_args

from PIL.Image import Image

from dutypoint.digitise.axes import Axis, Mark
from dutypoint.digitise.vector.charts import FoundChart
from dutypoint.records import Content
from dutypoint.results import HIDDEN, Notice, Result

Quantity = Literal["head", "efficiency", "power", "npshr", "inflow", "outflow", "release"]
QUANTITIES: tuple[Quantity, ...] = get_args(Quantity)
AIR_QUANTITIES = QUANTITIES[4:]

Pixel = tuple[float, float]


@dataclass(frozen=True, kw_only=True)
class Label:
    """Whose curve it is, as a user types it. A pump needs a model; a valve its DN and basis too."""

    model: str | None = None
    maker: str | None = None
    series: str | None = None
    speed: str | None = None
    frequency: str | None = None
    impeller: str | None = None
    min_impeller: str | None = None
    stages: int | None = None
    dn: int | None = None
    basis: str | None = None
    valve_type: str | None = None


@dataclass(frozen=True, kw_only=True)
class DrawnCurve:
    """A curve as straight lines through pixels, with the axes it is read on, units and all."""

    quantity: Quantity
    pixels: tuple[Pixel, ...]
    x_axis: Axis
    y_axis: Axis
    label: Label = Label()


@dataclass(frozen=True, kw_only=True)
class ChartPage(Result):
    """A page as the picture whose pixels all clicks, marks and curves are counted in."""

    page: int
    pages: int
    width: int
    height: int
    png: bytes = field(metadata=HIDDEN, repr=False)


@dataclass(frozen=True, kw_only=True)
class FoundCurve:
    number: int
    chart: int | None
    """The chart's number; None on a page whose axes could not be read."""
    colour: str
    quantity: Quantity | None
    y_axis: int | None
    """The position of its axis in the chart's `y_axes`."""
    pixels: tuple[Pixel, ...]
    warnings: tuple[Notice, ...]


@dataclass(frozen=True, kw_only=True)
class FoundCharts(Result):
    """What a PDF page's own paths and text hold; nothing, for a picture."""

    frame_rows = "curves"

    charts: tuple[FoundChart, ...]
    curves: tuple[FoundCurve, ...]
    warnings: tuple[Notice, ...]


@dataclass(frozen=True, kw_only=True)
class Trace(Result):
    """A curve's course from left to right, as straight lines through few pixels."""

    pixels: tuple[Pixel, ...]
    warnings: tuple[Notice, ...]


@dataclass(frozen=True, kw_only=True)
class Grid(Result):
    """Lines at round values, to draw over the chart: they must fall on the printed ones."""

    x_lines: tuple[Mark, ...]
    y_lines: tuple[Mark, ...]
    x_log: bool
    y_log: bool
    warnings: tuple[Notice, ...]


@dataclass(frozen=True, kw_only=True)
class PumpPoint:
    flow_m3_s: float
    head_m: float | None = None
    efficiency: float | None = None
    shaft_power_w: float | None = None
    npshr_m: float | None = None


@dataclass(frozen=True, kw_only=True)
class AirPoint:
    pressure_difference_pa: float
    air_flow_m3_s: float


@dataclass(frozen=True, kw_only=True)
class DigitisedCurve:
    number: int
    chart: int | None
    colour: str | None
    quantity: Quantity | None
    """None, with no points, for a listed curve that could not be read without the user's word."""
    label: str | None = None
    """What the page calls it."""
    model: str | None
    maker: str | None
    speed_rpm: float | None
    impeller_m: float | None
    dn: int | None
    points: tuple[PumpPoint, ...] | tuple[AirPoint, ...]
    pixels: tuple[Pixel, ...]
    x_axis: Axis | None = field(metadata=HIDDEN)
    y_axis: Axis | None = field(metadata=HIDDEN)


@dataclass(frozen=True, kw_only=True)
class Digitised(Result):
    """Curves read off a chart, and the revision that holds them if they were saved."""

    frame_rows = "curves"

    file: str
    page: int
    pages: int
    width: int
    height: int
    sha256: str
    tolerance: float
    charts: tuple[FoundChart, ...]
    curves: tuple[DigitisedCurve, ...]
    catalogue: str | None = None
    revision: int | None = None
    warnings: tuple[Notice, ...]
    content: Content = field(metadata=HIDDEN, repr=False)
    picture: Image = field(metadata=HIDDEN, repr=False)

    @property
    def answered(self) -> bool:
        return any(curve.points for curve in self.curves)
