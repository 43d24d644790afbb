"""The pages that design a station, save it and open it again."""

from collections.abc import Mapping, Sequence
from urllib.parse import parse_qsl, urlencode

from fastapi import Request, Response
from fastapi.responses import RedirectResponse

from dutypoint.formats.station_files import files_of, in_one_file
from dutypoint.names import slug
from dutypoint.reports.document import Notes, notes
from dutypoint.reports.stations.design import equipment, station_document
from dutypoint.reports.stations.saved import candidates_table
from dutypoint.results import Notice
from dutypoint.selection.stations.changes import CHANGES
from dutypoint.selection.stations.pumps import picks
from dutypoint.selection.stations.results import StationDesign
from dutypoint.web.access import WriteRefusedError, catalogue, require_write, write_access
from dutypoint.web.downloads import download
from dutypoint.web.pages.addresses import from_the_station, station_address, station_history_address
from dutypoint.web.pages.calculation import Answer, calculation
from dutypoint.web.pages.forms import Form
from dutypoint.web.pages.posting import Post, revision_number
from dutypoint.web.pages.rendering import page_router, render
from dutypoint.web.pages.station_form import STATION, STEPS, TABS, station_of, step_at_fault
from dutypoint.web.pages.system_form import values_of

router = page_router()

_FILES = {"xlsx": "Schedules for Excel", "inp": "EPANET model", "toml": "Station file"}
_UNPICKED = {f"station.{key}": "" for key in ("pump", "impeller", "speed", "control")}


@router.get("/stations")
def station(request: Request, open: str = "", revision: str = "") -> Response:
    """An address may fill in the form or open a saved station, but never saves."""
    given = {
        key: text for key, text in request.query_params.items() if text != "save" or key != "output"
    }
    if not open:
        return _designed(request, given)
    db, number = catalogue(request), _number(revision)
    history = db.station_history(open).stations
    number = number or next((item.revision for item in history if item.current), None)
    typed = values_of(db.station_keys(open, revision=number))
    saved = {"saved.name": history[0].name, "saved.revision": str(number)}
    return _designed(request, given | typed | saved | {"name": history[0].name}, opening=True)


@router.post("/stations")
def design(request: Request, posted: Post) -> Response:
    given = posted.values
    if "pick" in given:
        picked = {f"station.{key}": text for key, text in parse_qsl(given["pick"])}
        given = given | _UNPICKED | picked
    return _designed(request, given)


@router.get("/stations/saved")
def saved_stations(request: Request, name: str = "") -> Response:
    return _saved_page(request, name)


@router.post("/stations/saved")
def change(request: Request, posted: Post) -> Response:
    """Restore the revision that was pressed, or remove the station."""
    db, name = catalogue(request), posted.values.get("name", "")
    revision = posted.values.get("revision", "")
    try:
        require_write(request, posted.values.get("token"))
    except WriteRefusedError as refusal:
        return _saved_page(request, name, refusal.status, error=refusal.message)
    if revision == "none":
        db.remove_station(name)
    else:
        db.restore_station(name, _number(revision) or 0)
    return RedirectResponse(station_history_address(name), 303)


@router.get("/stations/export")
def export(request: Request, name: str = "", revision: str = "") -> Response:
    result = catalogue(request).export_station(name, revision=_number(revision))
    return download(result.data, result.files[0])


def _designed(request: Request, given: Mapping[str, str], *, opening: bool = False) -> Response:
    db, output = catalogue(request), given.get("output", "")

    def work(form: Form) -> Answer | Response:
        keys, refusal = station_of(form), ""
        name = f"{slug(keys.get('name', '')) or 'station'}.{output}"
        if output == "toml":
            return download(in_one_file(files_of(keys)[0]), name)
        if output == "save":
            try:
                require_write(request, given.get("token"))
                return _save(request, form, keys)
            except WriteRefusedError as refused:
                refusal = refused.message
        if opening:
            result = db.open_station(given["saved.name"], revision=int(given["saved.revision"]))
        else:
            result = db.design_station({"name": "unnamed", **keys})
        if output in _FILES and result.answered:
            return download(db.export_station_design(result, output, form.units), name)
        return _answer(result, form, refusal)

    step = given.get("step", "pump" if given else "describe")
    return calculation(
        request,
        STATION,
        work,
        given,
        steps=STEPS,
        step=step if step in STEPS else "pump",
        step_at_fault=step_at_fault,
        access=write_access(request),
        downloads=_FILES,
        opening=opening,
        refusal="",
    )


def _save(request: Request, form: Form, keys: dict[str, object]) -> Response:
    same = slug(form.values.get("name", "")) == slug(form.values.get("saved.name", ""))
    based_on = _number(form.values.get("saved.revision", "")) if same else None
    result = catalogue(request).save_station(keys, based_on=based_on or 0)
    (saved,) = result.stations
    if result.warnings:
        return _saved_page(request, saved.name, said=result.said, warnings=result.warnings)
    return RedirectResponse(station_address(saved.name, step="report", units=form.units), 303)


def _answer(result: StationDesign, form: Form, refusal: str) -> Answer:
    display = form.display(result)
    document = station_document(result, display)
    shown = {
        key: [part for part in document.parts if part.title in step.shows]
        for key, step in STEPS.items()
    }
    shown["pump"] += [part for part in document.parts if part.sheet]
    onward = {
        "pump": {"Compare pumps for this line": from_the_station(form, "/", "station")},
        "line": {"The system curve": from_the_station(form, "/systems")},
        "surge": {"Water hammer in full": from_the_station(form, "/systems/surge")},
    }
    if result.air_valves:
        valves = from_the_station(form, "/air-valves/line", "air_valves")
        onward["line"]["The air valves at the design flow"] = valves
    context = {
        "result": result,
        "shown": shown,
        "onward": onward,
        "equipment": equipment(result, display),
        "changes": notes(
            (item for item in result.warnings if item.code in CHANGES), "Since it was saved"
        ),
        "candidates": candidates_table(result, display),
        "picks": [urlencode(picks(pump)) for pump in result.candidates],
        "refusal": refusal,
    }
    return Answer(document, context=context)


def _saved_page(
    request: Request,
    name: str,
    status: int = 200,
    *,
    error: str = "",
    said: str = "",
    warnings: Sequence[Notice] = (),
) -> Response:
    db = catalogue(request)
    listed = db.station_history(name) if name else db.list_stations()
    return render(
        request,
        "stations.html",
        status,
        title=f"Station {listed.stations[0].name}" if name else "Saved stations",
        section="Stations",
        tabs=TABS,
        listed=listed,
        of_one=bool(name),
        said=said or listed.said,
        warnings=[Notes([item.message for item in warnings])],
        error=error,
        access=write_access(request),
        address=station_address,
    )


def _number(text: str) -> int | None:
    return revision_number(text) if text else None
