"""The pages that size one air valve, and place those of a pipeline."""

from dataclasses import replace

from fastapi import Request, Response

from dutypoint.api.catalogue import Catalogue
from dutypoint.formats.profiles.vocabulary import PROFILE_WORDS
from dutypoint.formats.system_profile import cells_of
from dutypoint.inputs.air_valves import (
    AirRules,
    InService,
    LesserFlow,
    Pipeline,
    Place,
    Places,
    Sizing,
    ValveChoice,
)
from dutypoint.inputs.common import Makers, TableReading
from dutypoint.reports.air_valves.placement import placement_document
from dutypoint.reports.air_valves.sizing import sizing_document
from dutypoint.reports.air_valves.wording import valve_name
from dutypoint.selection.air_valves.results import AirValvePlacement
from dutypoint.units import Kind
from dutypoint.web.access import catalogue
from dutypoint.web.downloads import download
from dutypoint.web.pages.addresses import LONGEST_ADDRESS, item_address, replacement_address
from dutypoint.web.pages.calculation import Answer, Page, calculation
from dutypoint.web.pages.column_chooser import ColumnChooser
from dutypoint.web.pages.fields import Field, Group, field_of, fields_of
from dutypoint.web.pages.forms import Form
from dutypoint.web.pages.posting import Post, Posted, source_field, table_source, tables_of
from dutypoint.web.pages.rendering import page_router
from dutypoint.web.pages.station_form import STATION
from dutypoint.web.pages.system_form import LIQUID, line_parts, system_of
from dutypoint.web.pages.systems import LINE

router = page_router()

_TABS = {
    "One point": "/air-valves",
    "A pipeline's profile": "/air-valves/profile",
    "A whole line": "/air-valves/line",
}
_BY_SLOPE, _BY_FLOW = ("by", ("slope",)), ("by", ("flow",))
_BY = Field("by", "I know", kind="switch", choices={"slope": "the slope", "flow": "the flow"})
_PLACE = fields_of(
    Place,
    flow={"required": True, "when": _BY_FLOW},
    slope={"required": True, "when": _BY_SLOPE},
    upstream_slope={"when": _BY_SLOPE},
    pump={"when": _BY_FLOW},
)
_RULES = Group(fields_of(AirRules), "Rules and limits")
_LESSER = "Less than a burst"
POINT = Page(
    title="Size an air valve",
    section="Air valves",
    intro="Give the pipe and its slope, or the water flow that leaves the place. "
    "Type each figure with its unit.",
    parts=[
        Group([_BY, *_PLACE]),
        Group(fields_of(InService), "In service"),
        _RULES,
        Group([*fields_of(LesserFlow), field_of(Sizing.drop)], _LESSER, when=_BY_SLOPE),
        Group(fields_of(ValveChoice), "Makers and types"),
    ],
    submit="Size the valve",
    examples={
        "A 400 mm main falling 1 %": {"diameter": "400 mm", "slope": "1 %"},
        "A burst of 270 l/s": {"by": "flow", "flow": "270 l/s", "maker": "CSA"},
    },
    tabs=_TABS,
)

_MAIN = (
    "chainage [m]\televation [m]\tlabel\n0\t100\tPump station\n700\t114\tRidge\n1100\t110\t\n"
    "1450\t96\tStream\n2600\t119\tPlateau\n3700\t122.3\tMast\n4200\t114.8\tLane\n4800\t129.8\tTank"
)
_SOURCE = table_source(
    "The profile is",
    "chainage [m]\televation [m]\n0\t100\n700\t114\n…",
    "Chainage and elevation, under their headings. Water flows towards rising chainage.",
)
PROFILE = Page(
    title="Place the air valves of a pipeline",
    section="Air valves",
    intro="Paste the profile from a spreadsheet, or upload a table or a LandXML, KML or GPX file, "
    "and get each valve's place, type and size.",
    parts=[
        _SOURCE,
        Group(fields_of(Pipeline)),
        _RULES,
        Group(fields_of(Places), "Places"),
        Group(fields_of(LesserFlow), _LESSER),
        Group(fields_of(Makers), "Makers"),
        Group(fields_of(TableReading), "Reading the table"),
    ],
    submit="Place the valves",
    examples={
        "A 4.8 km transfer main": {
            "cells": _MAIN,
            "diameter": "400 mm",
            "flow": "150 l/s",
            "head": "190 m",
        }
    },
    tabs=_TABS,
    posts=True,
)
_CHOICES = PROFILE.parts[2:-1]
_PIPES, *_DETAILS = line_parts()
WHOLE_LINE = replace(
    PROFILE,
    title="Place the air valves of a line",
    intro="Describe the line with its profile, as for its pump. The bores, the flow and the grade "
    "line then follow from it.",
    parts=[Group(LINE), _PIPES, *_DETAILS, LIQUID, *_CHOICES],
    examples={
        "A 4.8 km transfer main": {
            "flow": "150 l/s",
            "from_level": "101 m",
            "to_level": "135 m",
            "profile": _MAIN,
            "pipe.1.length": "4800 m",
            "pipe.1.size": "PE 450 SDR17",
        }
    },
    template="system.html",
    station_table="air_valves",
    posts=False,
)
_SCHEDULES = {"xlsx": "Schedule for Excel", "csv": "CSV"}


@router.get("/air-valves")
def size(request: Request) -> Response:
    def work(form: Form) -> Answer:
        arguments = form.arguments()
        del arguments["by"]
        result = catalogue(request).size_air_valve(**arguments)
        document = sizing_document(result, form.display(result))
        if not result.candidates:
            return Answer(document)
        best = result.candidates[0]
        links = {f"{valve_name(best)} in the catalogue": item_address("air-valves", best.id)}
        return Answer(document, links, {"replace_at": replacement_address(best)})

    return calculation(request, POINT, work)


@router.get("/air-valves/profile")
def profile_form(request: Request) -> Response:
    return place(request, Posted(dict(request.query_params), []))


@router.post("/air-valves/profile")
def place(request: Request, posted: Post) -> Response:
    chooser = ColumnChooser(posted, lambda _: PROFILE_WORDS)

    def work(form: Form) -> Answer | Response:
        db, profile = catalogue(request), tables_of(form, posted.files, "the pasted profile")[0]
        result = db.place_air_valves(
            profile, **form.arguments(*PROFILE.parts[1:]) | chooser.arguments()
        )
        answer = _placed(db, result, form, posted.values.get("output"))
        line = STATION.form(_line_of(result, form)).query()
        links = (
            {"Design the whole station": f"/stations{line}"} if len(line) < LONGEST_ADDRESS else {}
        )
        return replace(answer, links=links) if isinstance(answer, Answer) else answer

    at = source_field(posted.values)
    return calculation(
        request, chooser.on(PROFILE), work, posted.values, errors_at=at, kept=posted.kept()
    )


@router.get("/air-valves/line")
def place_on_a_line(request: Request) -> Response:
    def work(form: Form) -> Answer | Response:
        db = catalogue(request)
        result = db.place_air_valves(system_of(form), **form.arguments(*_CHOICES))
        answer = _placed(db, result, form, request.query_params.get("output"))
        links = {"The system curve": f"/systems{form.query()}"}
        return replace(answer, links=links) if isinstance(answer, Answer) else answer

    return calculation(request, WHOLE_LINE, work)


def _line_of(result: AirValvePlacement, form: Form) -> dict[str, str]:
    """A profile with its bores as a station's line, which still lacks its two levels."""
    unit = form.display(result).unit(Kind.LENGTH)
    values = {f"air_valves.{name}": text for name, text in form.values.items()}
    for number, pipe in enumerate(result.system.main, 1):
        values[f"pipe.{number}.length"] = f"{unit.from_si(pipe.length_m):.7g} {unit.symbol}"
        values[f"pipe.{number}.diameter"] = f"{pipe.diameter_m * 1e3:.7g} mm"
        values[f"pipe.{number}.hazen_williams"] = f"{pipe.hazen_williams or ''}"
    return values | {"flow": form.values.get("flow", ""), "profile": cells_of(result.profile, unit)}


def _placed(
    db: Catalogue, result: AirValvePlacement, form: Form, output: str | None
) -> Answer | Response:
    downloads = _SCHEDULES | ({} if result.profile.route is None else {"kml": "Map (KML)"})
    if output in downloads:
        data = db.export_air_valve_schedule(result, output, form.units)
        return download(data, f"air-valve-schedule.{output}")
    document = placement_document(result, form.display(result))
    return Answer(document, context={"downloads": downloads, "chart_first": True})
