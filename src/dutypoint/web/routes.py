"""The routes under /api/v1, and the limits that they put on one request's work."""

from collections.abc import Callable
from dataclasses import replace
from typing import Annotated, Any, Literal

from fastapi import APIRouter
from pydantic import Field

from dutypoint.api.catalogue import Catalogue
from dutypoint.errors import InputError
from dutypoint.formats.files import is_pages
from dutypoint.inputs.pumps import SelectingForDuties
from dutypoint.results import Result
from dutypoint.selection.schedule import PumpSchedule
from dutypoint.units import Display
from dutypoint.web.downloads import download
from dutypoint.web.endpoints import Arguments, Endpoint
from dutypoint.web.schemas import declared_fields

MOST_CANDIDATES = 100
MOST_DUTIES = 200
PAGE_SIZE = 100
LARGEST_PAGE = 1000

_LIMIT = {"limit": (Annotated[int, Field(ge=1, le=MOST_CANDIDATES)], 10)}
_PAGE = {
    "offset": (Annotated[int, Field(ge=0, le=10**9)], 0),
    "limit": (Annotated[int, Field(ge=1, le=LARGEST_PAGE)], PAGE_SIZE),
}
_DUTY = {"flow": "60 l/s", "head": "73.7 m", "static_head": "72 m"}
_INTAKE = {
    "flow": "60 l/s",
    "static_head": "72 m",
    "pipe": [{"length": "2524 m", "size": "PE 450 SDR11", "roughness": "0.004 mm"}],
}
_WHEAT = {
    "material": "wheat",
    "solids_flow": "5 t/h",
    "mode": "pressure",
    "section": [{"length": "50 m"}],
}


def _always(_: Arguments) -> bool:
    return True


def _unless_dry(arguments: Arguments) -> bool:
    return not arguments.get("dry_run")


def _paged(method: Callable[..., Any], key: str) -> Callable[[Catalogue, Arguments], Result]:
    """A short list is read whole, and cut to the page."""

    def call(db: Catalogue, arguments: Arguments) -> Result:
        start, size = arguments.pop("offset", 0), arguments.pop("limit", PAGE_SIZE)
        result = method(db, **arguments)
        page: Result = replace(result, **{key: getattr(result, key)[start : start + size]})
        return page

    return call


def few_duties(db: Catalogue, arguments: Arguments) -> PumpSchedule:
    def check(_step: str, _done: int, rows: int) -> None:
        if rows > MOST_DUTIES:
            raise InputError(
                f"has {rows} rows, and one request takes {MOST_DUTIES}. Send it in parts, or use "
                "the command line.",
                "duties",
            )

    return db.select_for_duties(progress=check, **arguments)


_PUMPS = (
    Endpoint(
        "POST /pumps/select", Catalogue.select_pumps, drawn=True, example=_DUTY, fields=_LIMIT
    ),
    Endpoint(
        "POST /pumps/duties",
        Catalogue.select_for_duties,
        fields={**declared_fields(SelectingForDuties), **_LIMIT},
        call=few_duties,
        files=("csv", "xlsx"),
        as_file=lambda _, result, kind, units: result.to_file(
            kind, Display.following(result.typed, units)
        ),
    ),
    Endpoint(
        "POST /pumps/operate",
        Catalogue.operate_pumps,
        drawn=True,
        example={"pumps": ["lowara-lsn-125-100-250-2900"], **_DUTY},
    ),
    Endpoint(
        "POST /pumps/coverage",
        Catalogue.pump_coverage,
        drawn=True,
        example={"series": "LSN", **_DUTY},
    ),
    Endpoint(
        "GET /pumps",
        Catalogue.list_pumps,
        fields=_PAGE,
        call=lambda db, arguments: db.list_pumps(**{"limit": PAGE_SIZE, **arguments}),
    ),
    Endpoint("GET /pumps/{pump}", Catalogue.show_pump, drawn=True),
)
_SYSTEMS = (
    Endpoint(
        "POST /systems/curve", Catalogue.system_curve, drawn=True, example={"system": _INTAKE}
    ),
    Endpoint(
        "POST /systems/vessel",
        Catalogue.size_vessel,
        drawn=True,
        example={"system": _INTAKE, "max_upsurge": "10 m"},
    ),
    Endpoint(
        "POST /systems/surge", Catalogue.system_surge, drawn=True, example={"system": _INTAKE}
    ),
)
_AIR_VALVES = (
    Endpoint(
        "POST /air-valves/size",
        Catalogue.size_air_valve,
        drawn=True,
        example={"diameter": "400 mm", "slope": "1%"},
        fields=_LIMIT,
    ),
    Endpoint(
        "POST /air-valves/place",
        Catalogue.place_air_valves,
        drawn=True,
        files=("csv", "xlsx", "kml"),
        as_file=Catalogue.export_air_valve_schedule,
    ),
    Endpoint(
        "GET /air-valves",
        Catalogue.list_air_valves,
        fields=_PAGE,
        call=_paged(Catalogue.list_air_valves, "valves"),
    ),
    Endpoint("GET /air-valves/{valve}", Catalogue.show_air_valve, drawn=True),
)
_STATIONS = (
    Endpoint(
        "POST /stations/design",
        Catalogue.design_station,
        drawn=True,
        example={"system": _INTAKE},
        files=("xlsx", "inp"),
        as_file=Catalogue.export_station_design,
    ),
    Endpoint("GET /stations", Catalogue.list_stations),
    Endpoint(
        "POST /stations",
        Catalogue.save_station,
        example={"system": _INTAKE, "name": "Intake"},
        writes=_always,
    ),
    Endpoint(
        "GET /stations/{name}/design",
        Catalogue.open_station,
        drawn=True,
        files=("xlsx", "inp"),
        as_file=Catalogue.export_station_design,
    ),
    Endpoint("GET /stations/{name}/history", Catalogue.station_history),
    Endpoint(
        "GET /stations/{name}/export",
        Catalogue.export_station,
        files=("toml",),
        sends=lambda result: download(result.data, result.files[0]),
    ),
    Endpoint("POST /stations/{name}/restore", Catalogue.restore_station, writes=_always),
    Endpoint("DELETE /stations/{name}", Catalogue.remove_station, writes=_always),
)
_CONVEYING = (
    Endpoint(
        "POST /conveying/design", Catalogue.design_conveying, drawn=True, example={"line": _WHEAT}
    ),
    Endpoint(
        "POST /conveying/velocity",
        Catalogue.conveying_velocity,
        drawn=True,
        example={"bulk_density": "750 kg/m3", "diameter": "100 mm"},
    ),
    Endpoint("POST /conveying/lookup", Catalogue.lookup_material, example={"material": "cement"}),
    Endpoint(
        "GET /conveying/materials",
        Catalogue.list_materials,
        fields=_PAGE,
        call=_paged(Catalogue.list_materials, "materials"),
    ),
    Endpoint("GET /conveying/tables", Catalogue.conveying_table),
)
_CATALOGUES = (
    Endpoint("GET /catalogues", Catalogue.list_catalogues),
    Endpoint(
        "POST /catalogues/import",
        Catalogue.import_catalogue,
        drawn=True,
        writes=_unless_dry,
        is_long=lambda arguments: any(map(is_pages, arguments["files"])),
    ),
    Endpoint("GET /catalogues/{name}/history", Catalogue.catalogue_history),
    Endpoint(
        "GET /catalogues/{name}/check", Catalogue.check_catalogue, fields={"name": (str, ...)}
    ),
    Endpoint(
        "GET /catalogues/{name}/export",
        Catalogue.export_catalogue,
        fields={"file_format": (Literal["csv", "xlsx", "inp"], ...)},
        files=("csv", "xlsx", "inp"),
        sends=lambda result: download(result.data, result.file, result.media_type),
    ),
    Endpoint("POST /catalogues/{name}/restore", Catalogue.restore_catalogue, writes=_always),
    Endpoint("DELETE /catalogues/{name}", Catalogue.remove_catalogue, writes=_always),
)
_CHARTS = (
    Endpoint(
        "POST /charts/digitise",
        Catalogue.digitise,
        drawn=True,
        writes=lambda arguments: arguments.get("name") is not None and _unless_dry(arguments),
    ),
    Endpoint(
        "POST /charts/page",
        Catalogue.chart_page,
        files=("png",),
        as_file=lambda _, page, *__: page.png,
    ),
    Endpoint("POST /charts/find", Catalogue.find_charts),
    Endpoint("POST /charts/trace", Catalogue.trace_curve),
    Endpoint("POST /charts/grid", Catalogue.chart_grid),
    Endpoint("POST /charts/save", Catalogue.save_drawn_curves, drawn=True, writes=_unless_dry),
)

ENDPOINTS = {
    "Pumps": _PUMPS,
    "Systems": _SYSTEMS,
    "Air valves": _AIR_VALVES,
    "Stations": _STATIONS,
    "Conveying": _CONVEYING,
    "Catalogues": _CATALOGUES,
    "Charts": _CHARTS,
}

router = APIRouter()
for _tag, _endpoints in ENDPOINTS.items():
    for _endpoint in _endpoints:
        _endpoint.add_to(router, _tag)
