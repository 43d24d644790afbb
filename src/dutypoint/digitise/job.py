"""One digitising of one page: curves are added to it, and it gives the result and the records."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import PurePath

from dutypoint.digitise.axes import Axis
from dutypoint.digitise.calibration import axis_warnings
from dutypoint.digitise.choosing import Given, assumed_scale, printed_warnings, usable_axis
from dutypoint.digitise.curves import (
    AIR_QUANTITIES,
    QUANTITIES,
    AirPoint,
    Digitised,
    DigitisedCurve,
    DrawnCurve,
    Label,
    PumpPoint,
    Quantity,
)
from dutypoint.digitise.labels import Record, as_record, gathered
from dutypoint.digitise.matching import Course, is_input_axis
from dutypoint.digitise.page import Page
from dutypoint.digitise.reader import MAX_PIXELS_A_CURVE, loose, on_page
from dutypoint.digitise.values import KINDS, Values, is_flow, read_values
from dutypoint.digitise.vector.charts import FoundChart
from dutypoint.digitise.vector.twins import FoundAxis
from dutypoint.errors import InputError
from dutypoint.messages import Input, Message
from dutypoint.names import choose
from dutypoint.records import Content
from dutypoint.results import Notice
from dutypoint.units import Kind, parse, parse_optional

MAX_CHOSEN = 40
_POINT_KEYS = {
    "head": "head_m",
    "efficiency": "efficiency",
    "power": "shaft_power_w",
    "npshr": "npshr_m",
}


_MAYBE_OVERALL = Notice(
    "input-power",
    "The page gives the motor's input (P1), so this may be the efficiency of pump and motor "
    "together. Store only the pump's own.",
)


def _gives_input_power(chart: FoundChart) -> bool:
    inside = (word.text for word in chart.words if chart.box.has_middle_of(word.box))
    return any(map(is_input_axis, chart.y_axes)) or "P1" in inside


@dataclass(frozen=True)
class _Entry:
    number: int
    course: Course
    label: Label
    quantity: Quantity | None = None
    axes: tuple[Axis, Axis] | None = None
    values: Values | None = None


class Job:
    def __init__(self, page: Page, tolerance: str, charts: Sequence[FoundChart] = ()) -> None:
        self._page, self._charts = page, tuple(charts)
        self._tolerance = parse(tolerance, Kind.PERCENTAGE, "tolerance")
        if not 0.0002 <= self._tolerance <= 0.05:
            raise InputError("must be from 0.02 % to 5 %.", "tolerance")
        self._entries: list[_Entry] = []
        self._remarks: dict[Notice, list[int]] = defaultdict(list)
        self._axis_warnings: dict[tuple[Axis, Axis], list[Notice]] = {}

    def add(
        self, number: int, course: Course, given: Given, quantity: str | None, label: Label
    ) -> None:
        """A curve that the user chose."""
        if quantity is None:
            shown, remarks = given.quantity(course)
        else:
            shown, remarks = choose(quantity, QUANTITIES, "quantity"), ()
        axes = given.axes(course, shown)
        if is_input_axis(axes[1]) or (shown == "power" and course.is_input_power):
            raise InputError(
                "The curve is the motor's input (P1), and a catalogue holds "
                "shaft power (P2). Leave it out."
            )
        if shown == "efficiency" and any(map(_gives_input_power, self._charts)):
            self._remark(number, [_MAYBE_OVERALL])
        self._read(_Entry(number, course, label, shown), axes, shown)
        self._remark(number, [*remarks, *assumed_scale(course, axes[1], shown)])

    def add_listed(
        self, number: int, course: Course, given: Given, quantity: str | None, label: Label
    ) -> None:
        """A curve that is only on the page: if it cannot be read, it is listed without points."""
        if quantity is not None:
            choose(quantity, QUANTITIES, "quantity")
        try:
            self.add(number, course, given, quantity, label)
        except InputError as error:
            place = Message(Input(error.place), " ") if error.place else ""
            self._entries.append(_Entry(number, course, label))
            self._remark(number, [Notice("curve-not-read", "Not read: " + place + error.message)])

    def add_drawn(self, number: int, curve: DrawnCurve) -> None:
        """A curve whose points and axes are all the user's."""
        course = Course(loose(on_page(self._page, curve.pixels, "pixels", 2, MAX_PIXELS_A_CURVE)))
        quantity = choose(curve.quantity, QUANTITIES, "quantity")
        axes = usable_axis(self._page, curve.x_axis, 0), usable_axis(self._page, curve.y_axis, 1)
        self._read(_Entry(number, course, curve.label, quantity), axes, quantity)
        # A fault in its label is raised now, while it is known whose it is.
        gathered(self.records(named=True))

    def records(self, *, named: bool, heads_only: bool = False) -> Sequence[Record]:
        """A record a curve. Unless they must be `named`, the file's name stands for a model."""
        entries = [e for e in self._entries if e.quantity == "head" or not heads_only]
        alike = Counter((entry.quantity, entry.label) for entry in entries)
        stem = "".join(filter(str.isprintable, PurePath(self._page.file.name).stem[:100]))
        records = []
        for entry in entries:
            label = entry.label
            if not named and not label.model:
                suffix = f" curve {entry.number}" if max(alike.values()) > 1 else ""
                label = replace(label, model=f"{stem or 'chart'}{suffix}")
            if entry.quantity and entry.values:
                records.append(as_record(label, entry.quantity, entry.values, self._page.source))
        return records

    def result(self, content: Content, warnings: Iterable[Notice] = ()) -> Digitised:
        page = self._page
        of_axes = [notice for notices in self._axis_warnings.values() for notice in notices]
        of_curves = [
            Notice(notice.code, f"{_curves(numbers)}: " + notice.message)
            for notice, numbers in self._remarks.items()
        ]
        return Digitised(
            file=page.file.name,
            page=page.number,
            pages=page.count,
            width=page.picture.width,
            height=page.picture.height,
            sha256=page.checksum,
            tolerance=self._tolerance,
            charts=self._charts,
            curves=tuple(map(_curve, self._entries)),
            warnings=tuple(dict.fromkeys([*of_axes, *of_curves, *warnings])),
            content=content,
            picture=page.picture,
            typed=self._typed(),
        )

    def _read(self, entry: _Entry, axes: tuple[Axis, Axis], quantity: Quantity) -> None:
        values = read_values(entry.course.points, axes, quantity, self._tolerance)
        if axes not in self._axis_warnings:
            printed = all(isinstance(axis, FoundAxis) for axis in axes)
            marked = [] if printed else axis_warnings(self._page, *axes)
            self._axis_warnings[axes] = printed_warnings(axes) + marked
        self._entries.append(replace(entry, axes=axes, values=values))
        self._remark(entry.number, [*entry.course.warnings, *values.warnings])

    def _remark(self, number: int, notices: Iterable[Notice]) -> None:
        for notice in notices:
            self._remarks[notice].append(number)

    def _typed(self) -> dict[Kind, str]:
        """The chart's own units, for the tables."""
        typed = {}
        for entry in reversed(self._entries):
            for axis in entry.axes if entry.axes and entry.quantity else ():
                flow = Kind.AIR_FLOW if entry.quantity in AIR_QUANTITIES else Kind.FLOW
                typed[flow if is_flow(axis) else KINDS[entry.quantity or "head"]] = f"1 {axis.unit}"
        return typed


def _curves(numbers: Sequence[int]) -> str:
    """Such as "Curves 1 to 4, 7"."""
    starts = [number for number in numbers if number - 1 not in numbers]
    ends = [number for number in numbers if number + 1 not in numbers]
    spans = zip(sorted(set(starts)), sorted(set(ends)), strict=True)
    listed = ", ".join(str(low) if low == high else f"{low} to {high}" for low, high in spans)
    return f"Curve{'s' * (len(numbers) > 1)} {listed}"


def _curve(entry: _Entry) -> DigitisedCurve:
    label, chart = entry.label, entry.course.chart
    rows = entry.values.points.tolist() if entry.values else []
    points: tuple[PumpPoint, ...] | tuple[AirPoint, ...]
    if key := _POINT_KEYS.get(entry.quantity or ""):
        points = tuple(PumpPoint(flow_m3_s=flow, **{key: value}) for flow, value in rows)
    else:
        points = tuple(AirPoint(pressure_difference_pa=at, air_flow_m3_s=flow) for at, flow in rows)
    return DigitisedCurve(
        number=entry.number,
        chart=chart.number if chart else None,
        colour=entry.course.line.colour or None,
        quantity=entry.quantity,
        label=entry.course.name or entry.course.tag or None,
        model=label.model,
        maker=label.maker,
        speed_rpm=parse_optional(label.speed, Kind.SPEED, "speed"),
        impeller_m=parse_optional(label.impeller, Kind.DIAMETER, "impeller"),
        dn=label.dn,
        points=points,
        pixels=entry.course.pixels,
        x_axis=entry.axes[0] if entry.axes else None,
        y_axis=entry.axes[1] if entry.axes else None,
    )
