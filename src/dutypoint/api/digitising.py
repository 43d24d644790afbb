"""Reading curves off makers' charts."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from dutypoint.api.base import Connected
from dutypoint.api.import_steps import findings_in, save_content
from dutypoint.errors import InputError
from dutypoint.inputs.digitising import (
    Calibrated,
    Digitising,
    OnAPage,
    Reading,
    SavingCurves,
    Tracing,
)
from dutypoint.inputs.groups import takes
from dutypoint.messages import Input, Message
from dutypoint.names import slug
from dutypoint.results import Notice
from dutypoint.units import check_count

if TYPE_CHECKING:
    from dutypoint.digitise.choosing import Given
    from dutypoint.digitise.curves import (
        ChartPage,
        Digitised,
        FoundCharts,
        Grid,
        Label,
        Trace,
    )
    from dutypoint.digitise.job import Job
    from dutypoint.digitise.matching import Course
    from dutypoint.digitise.reader import Reader


class DigitiseMethods(Connected):
    """Reading curves off makers' charts.

    Pixels are those of `chart_page` for the same `page` and `rotate` (degrees clockwise). They
    count from the top left, and whole numbers are their centres.
    """

    @takes(OnAPage)
    def chart_page(self, given: OnAPage) -> "ChartPage":
        """A page of a PDF or picture as a PNG (`.png`), with its size and the number of pages."""
        from dutypoint.digitise.curves import ChartPage
        from dutypoint.digitise.page import as_png, open_page

        opened = open_page(given.chart, given.page, given.rotate)
        width, height = opened.picture.size
        png = as_png(opened.picture)
        return ChartPage(page=given.page, pages=opened.count, width=width, height=height, png=png)

    @takes(OnAPage)
    def find_charts(self, given: OnAPage) -> "FoundCharts":
        """The charts, axes and curves that a PDF page draws as paths and text."""
        return _reader(given).found()

    @takes(Tracing)
    def trace_curve(self, given: Tracing) -> "Trace":
        """The curve through one or more clicks, from end to end. It needs no calibration."""
        from dutypoint.digitise.curves import Trace

        course = _reader(given, recognise=False).through(given.through)
        return Trace(pixels=course.pixels, warnings=course.warnings)

    @takes(Calibrated)
    def chart_grid(self, given: Calibrated) -> "Grid":
        """Lines at round values to draw over the chart, and any doubt about the axes."""
        from dutypoint.digitise.calibration import grid_of
        from dutypoint.digitise.choosing import usable_axis
        from dutypoint.digitise.page import open_page

        opened = open_page(given.chart, given.page, given.rotate)
        axes = usable_axis(opened, given.x_axis, 0), usable_axis(opened, given.y_axis, 1)
        return grid_of(opened, *axes)

    @takes(SavingCurves)
    def save_drawn_curves(self, given: SavingCurves) -> "Digitised":
        """Check labelled curves, given in pixels, and add them to the catalogue `name`."""
        from dutypoint.digitise.job import MAX_CHOSEN, Job
        from dutypoint.digitise.page import open_page

        check_count(len(given.curves), "curves", 1, MAX_CHOSEN)
        job = Job(open_page(given.chart, given.page, given.rotate), given.tolerance)
        for number, curve in enumerate(given.curves, 1):
            try:
                job.add_drawn(number, curve)
            except InputError as error:
                raise InputError(error.message + f" (Curve {number}.)", error.place) from None
        return self._save_job(job, given.name, given)

    @takes(Digitising)
    def digitise(self, asked: Digitising) -> "Digitised":
        """Read curves off a chart and, given a catalogue's `name`, check them and add them to it.

        Choose curves by clicks (`through=["400,120:700,210"]`) or by their numbers on a vector
        page (`curve=[1, 3]`); with neither, the page's curves are listed. Axes whose labels are
        not text need marks (`x_axis=["52=0", "856=140"]`) and units. `quantity`, `model`,
        `impeller`, `speed` and `dn` take one value for all curves, or one for each.
        """
        from dutypoint.digitise.choosing import Given, marked_axis
        from dutypoint.digitise.curves import Label
        from dutypoint.digitise.job import Job

        by_hand = asked.x_axis and asked.y_axis and asked.through
        reader = _reader(asked, recognise=not by_hand)
        job = Job(reader.page, asked.tolerance, reader.charts)
        given = Given(
            x_axis=marked_axis(reader.page, asked.x_axis, asked.x_log, 0),
            y_axis=marked_axis(reader.page, asked.y_axis, asked.y_log, 1),
            flow_axis=asked.flow_axis,
            units={name: asked.as_typed(name) for name in asked.declared if name.endswith("_unit")},
        )
        shared = Label(
            maker=asked.maker,
            series=asked.series,
            frequency=asked.frequency,
            min_impeller=asked.min_impeller,
            stages=asked.stages,
            basis=asked.basis,
            valve_type=asked.valve_type,
        )
        chosen = _chosen(reader, asked.through, asked.curve)
        if not chosen:
            if asked.name is not None or asked.model or asked.impeller or asked.dn:
                said = "is needed to say which curves are meant: their numbers in the list, or "
                raise InputError(Message(said, Input("through"), "."), "curve")
            own = _spread(asked, 1)[0]
            return _listing(job, reader, given, own.pop("quantity"), replace(shared, **own))
        for (number, course), own in zip(chosen, _spread(asked, len(chosen)), strict=True):
            job.add(number, course, given, own.pop("quantity"), replace(shared, **own))
        if asked.name is None:
            return _unsaved(job)
        return self._save_job(job, asked.name, asked)

    def _save_job(self, job: "Job", name: str, given: Reading) -> "Digitised":
        from dutypoint.digitise.labels import gathered, overwrites

        records = job.records(named=True)
        self._store.check_name(name)
        exists = any(slug(item.name) == slug(name) for item in self._store.catalogues())
        held = self._store.content(name) if exists else None
        content = gathered(records, held)
        saved = save_content(
            self._store,
            content,
            name=name,
            origin=records[0].source,
            dry_run=given.dry_run,
            force=given.force,
            add=True,
        )
        # A record is stored anew when a curve only joins it, and that loses nothing.
        untrue = None if overwrites(records, held) else "items-replaced"
        result = job.result(content, [item for item in saved.warnings if item.code != untrue])
        return replace(result, catalogue=saved.name, revision=saved.revision)


def _reader(given: OnAPage, recognise: bool = True) -> "Reader":
    from dutypoint.digitise.page import open_page
    from dutypoint.digitise.reader import Reader

    return Reader(open_page(given.chart, given.page, given.rotate, paths=True), recognise)


def _spread(asked: Digitising, count: int) -> list[dict[str, Any]]:
    """Each curve's own value of the arguments that take one for all, or one for each."""
    columns = {}
    for place in ("quantity", "model", "impeller", "speed", "dn"):
        values = getattr(asked, place) or [None]
        if len(values) not in (1, count):
            raise InputError(
                f"is given {len(values)} times for {count} curve(s). Give it once for all, or "
                "once for each, in the curves' order.",
                place,
            )
        columns[place] = values * (count // len(values))
    return [{place: values[at] for place, values in columns.items()} for at in range(count)]


def _chosen(reader: "Reader", through: list[str], numbers: list[int]) -> list[tuple[int, "Course"]]:
    from dutypoint.digitise.job import MAX_CHOSEN

    if through and numbers:
        both = Message("cannot go with ", Input("through"), ". Choose curves in one way at a time.")
        raise InputError(both, "curve")
    if len(through) + len(numbers) > MAX_CHOSEN:
        place = "through" if through else "curve"
        raise InputError(f"is given more than the limit of {MAX_CHOSEN} times.", place)
    if numbers and not reader.courses:
        said = "this page draws no curves as paths. Click on them with "
        raise InputError(Message(said, Input("through"), "."), "curve")
    for number in numbers:
        check_count(number, "curve", 1, len(reader.courses))
    listed = [(number, reader.courses[number - 1]) for number in numbers]
    return listed or list(enumerate(map(reader.through, through), 1))


def _listing(
    job: "Job", reader: "Reader", given: "Given", quantity: str | None, label: "Label"
) -> "Digitised":
    from dutypoint.digitise.labels import gathered

    for number, course in enumerate(reader.courses, 1):
        job.add_listed(number, course, given, quantity, label)
    warnings = list(reader.warnings)
    if not reader.courses:
        message = Message(
            "No curves are drawn as paths on this page. Check the page; for a picture, mark two "
            "points on each axis (",
            Input("x_axis"),
            ", ",
            Input("y_axis"),
            ") and click on each curve (",
            Input("through"),
            ").",
        )
        warnings.append(Notice("no-curves", message))
    return job.result(gathered(job.records(named=False, heads_only=True)), warnings)


def _unsaved(job: "Job") -> "Digitised":
    """The import's checks as warnings, since nothing is stored."""
    from dutypoint.digitise.labels import gathered

    content = gathered(job.records(named=False))
    findings = findings_in(content)
    # A curve may be read alone: what it lacks matters only when it is stored.
    lacks = ("too-few-points", "air-curve-missing")
    return job.result(content, [item.notice for item in findings if item.notice.code not in lacks])
