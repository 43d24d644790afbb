"""The page that reads curves off a chart. Its scripts are in static/digitise/."""

import mimetypes
from collections.abc import Iterator
from dataclasses import astuple
from typing import Annotated, Any, get_args
from urllib.parse import urlencode

from fastapi import APIRouter, File, Request, Response

from dutypoint.api.catalogue import Catalogue
from dutypoint.digitise.curves import AIR_QUANTITIES, Digitised, DigitisedCurve
from dutypoint.digitise.values import KINDS
from dutypoint.inputs.digitising import TOLERANCE, SavingCurves
from dutypoint.names import fold
from dutypoint.records import FLOW, HEAD, AirBasis, AirValveRecord, PumpCurveRecord, ValveType
from dutypoint.reports.document import Column, Table, full_name, quantity_column
from dutypoint.units import Display, Kind
from dutypoint.web import schemas
from dutypoint.web.access import catalogue, require_write, write_access
from dutypoint.web.pages.addresses import catalogue_address, item_address
from dutypoint.web.pages.rendering import page_router, render

# Windows' registry may call scripts plain text, which browsers refuse to run as modules.
mimetypes.add_type("text/javascript", ".js")

router = page_router()
_for_scripts = APIRouter(include_in_schema=False)
"""Its refusals are JSON, as the API's are."""

Link = tuple[str, str]

_QUANTITIES = {
    "head": "head",
    "efficiency": "efficiency",
    "power": "shaft power",
    "npshr": "NPSHr",
    "inflow": "air inflow",
    "outflow": "air outflow",
    "release": "air release",
}
_USUAL_UNITS = "m³/h l/s l/min m³/s gpm cfm m ft % kW W hp bar kPa psi mH2O"
_SAVE_REQUEST: Any = schemas.request_model(
    "DrawnCurves", schemas.declared_fields(SavingCurves), None
)


@router.get("/digitise")
def digitiser(request: Request) -> Response:
    """An address may fill in whose curves they are, as for the import page."""
    listed = catalogue(request).list_catalogues().catalogues
    return render(
        request,
        "digitise.html",
        title="Digitise a chart",
        section="Digitise",
        given=request.query_params,
        access=write_access(request),
        catalogues=[item.name for item in listed if not item.bundled],
        quantities={"": "choose…", **_QUANTITIES},
        bases={"": "choose…", **{basis: basis for basis in get_args(AirBasis)}},
        valve_types={"": "as its curves say", **{kind: kind for kind in get_args(ValveType)}},
        units=_USUAL_UNITS.split(),
        tolerance=TOLERANCE,
    )


@_for_scripts.post("/digitise")
def check_or_save(request: Request, sent: Annotated[_SAVE_REQUEST, File()]) -> Response:
    """What /api/v1/charts/save does, answered in the chart's units and with the links onward."""
    if not sent.dry_run:
        require_write(request)
    db = catalogue(request)
    result = db.save_drawn_curves(**schemas.library_arguments(sent))
    display = Display.following(result.typed)
    points = [_points(curve, display) for curve in result.curves]
    return render(
        request,
        "digitised.html",
        result=result,
        summary=_summary(result, points),
        points=points,
        warnings=[notice.message for notice in result.warnings],
        links=[] if result.revision is None else dict.fromkeys(_links(db, result, display)),
    )


router.include_router(_for_scripts)


def _points(curve: DigitisedCurve, display: Display) -> Table:
    quantity = curve.quantity or "head"
    name = _QUANTITIES[quantity]
    if quantity in AIR_QUANTITIES:
        kinds = {"Pressure difference": Kind.PRESSURE, "Air flow": Kind.AIR_FLOW}
    else:
        kinds = {"Flow": Kind.FLOW, name[0].upper() + name[1:]: KINDS[quantity]}
    figures = [[cell for cell in astuple(point) if cell is not None] for point in curve.points]
    return Table(
        [quantity_column(title, kind, display) for title, kind in kinds.items()],
        [list(map(display.number, row, kinds.values())) for row in figures],
        f"Curve {curve.number}: {name}",
    )


def _summary(result: Digitised, points: list[Table]) -> Table:
    def end(table: Table, at: int) -> str:
        cells = zip(table.rows[at], table.columns, strict=True)
        return ", ".join(f"{text} {column.unit}" for text, column in cells)

    rows = [
        [f"{curve.number} {_QUANTITIES[curve.quantity or 'head']}", end(table, 0), end(table, -1)]
        for curve, table in zip(result.curves, points, strict=True)
    ]
    return Table([Column("Curve"), Column("From"), Column("To")], rows, "Figures read")


def _links(db: Catalogue, result: Digitised, display: Display) -> Iterator[Link]:
    name = result.catalogue or ""
    largest_last = sorted(result.content.pumps, key=lambda record: record.impeller_m or 0)
    for record in {(*_names(item), item.speed_rpm): item for item in largest_last}.values():
        yield from _pump_links(db, name, record, display)
    for valve in result.content.air_valves:
        yield from _valve_links(db, name, valve)
    yield f"Catalogue {name}", catalogue_address(name)


def _names(item: Any) -> tuple[str, ...]:
    return tuple(fold(name or "") for name in (item.maker, item.series, item.model))


def _pump_links(
    db: Catalogue, name: str, record: PumpCurveRecord, display: Display
) -> Iterator[Link]:
    """The selection is for a duty just under the curve, at two thirds of its greatest flow."""
    heads = [(flow, head) for flow, head in record.points[:, [FLOW, HEAD]].tolist() if head > 0]
    for pump in db.list_pumps(catalogue=name, frequency="any", search=record.model).pumps:
        if (_names(pump), pump.speed_rpm) != (_names(record), record.speed_rpm):
            continue
        yield f"Open {full_name(pump)}", item_address("pumps", pump.id)
        if heads:
            flow, head = min(heads[1:] or heads, key=lambda at: abs(at[0] - heads[-1][0] * 2 / 3))
            duty = {
                "flow": display.text(flow, Kind.FLOW),
                "head": display.text(0.97 * head, Kind.HEAD),
            }
            query = urlencode({**duty, "catalogue": name, "frequency": "any", "pick": pump.id})
            yield f"Try a selection at {duty['flow']}, {duty['head']}", f"/?{query}"


def _valve_links(db: Catalogue, name: str, record: AirValveRecord) -> Iterator[Link]:
    """The sizing is for a pipe of the sort that such a valve stands on."""
    for valve in db.list_air_valves(catalogue=name).valves:
        if (_names(valve), valve.dn) == (_names(record), record.dn):
            yield f"Open {valve.model} DN {valve.dn}", item_address("air-valves", valve.id)
            pipe = {"diameter": f"{4 * valve.dn} mm", "slope": "1 %", "catalogue": name}
            yield f"Try a sizing for a {pipe['diameter']} pipe", f"/air-valves?{urlencode(pipe)}"
