"""The pages that list and show pumps, air valves and materials."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from urllib.parse import urlencode

from fastapi import Request, Response

from dutypoint.inputs.common import Makers
from dutypoint.inputs.pumps import Kinds, Searching, Showing, Supply
from dutypoint.names import fold
from dutypoint.reports.air_valves.browsing import valve_document, valve_list_document
from dutypoint.reports.air_valves.wording import valve_name
from dutypoint.reports.conveying.materials import lookup_document, materials_document
from dutypoint.reports.document import (
    Column,
    Document,
    Paragraph,
    Table,
    full_name,
    marked,
    quantity_column,
)
from dutypoint.reports.pumps.browsing import details_document
from dutypoint.reports.pumps.parts import data_of, kind_of
from dutypoint.selection.pumps.results import ListedPump
from dutypoint.units import Display, Kind
from dutypoint.web.access import catalogue
from dutypoint.web.pages import conveying
from dutypoint.web.pages.addresses import catalogue_address, item_address, replacement_address
from dutypoint.web.pages.calculation import Answer, Page, calculation
from dutypoint.web.pages.catalogues import TABS
from dutypoint.web.pages.fields import Field, Group, field_of, fields_of
from dutypoint.web.pages.forms import Form
from dutypoint.web.pages.rendering import page_router

router = page_router()

PAGE_SIZE = 25
_LAST_PAGE = 10**7


def _listing_page(title: str, example: str, *filters: Field) -> Page:
    return Page(
        title=title,
        section="Catalogue",
        intro="",
        parts=[Group([field_of(Searching.search, example=example, wide=True), *filters])],
        submit="Search",
        tabs=TABS,
        template="listing.html",
    )


def _item_page(title: str, *fields: Field) -> Page:
    return Page(
        title=title,
        section="Catalogue",
        intro="",
        parts=[Group([Field("name", "Name", kind="hidden"), *fields])],
        submit="Show" * bool(fields),
        tabs=TABS,
        template="item.html",
    )


_PUMPS = _listing_page(
    "Pumps",
    "LSN 125",
    *fields_of(Supply, frequency={"choices": {"any": "any", **Supply.frequency.choices}}),
    *fields_of(Kinds, service={"hint": ""}, construction={"hint": "", "wide": False}),
)
_VALVES = _listing_page("Air valves", "FOX 80", *fields_of(Makers))
_MATERIALS = _listing_page("Materials", "sugar, or zucchero")


@router.get("/catalogue/pumps")
def pumps(request: Request) -> Response:
    def work(form: Form, start: int) -> Answer:
        result = catalogue(request).list_pumps(**form.arguments(), offset=start, limit=PAGE_SIZE)
        table = _pump_table(result.pumps, form.display(result))
        addresses = [item_address("pumps", pump.id) for pump in result.pumps]
        return _listed(Document(title="Pumps", blocks=[table]), addresses, start, result.total)

    return _listing(request, _PUMPS, work)


@router.get("/catalogue/air-valves")
def air_valves(request: Request) -> Response:
    def work(form: Form, start: int) -> Answer:
        filters = form.arguments()
        words = [fold(word) for word in filters.pop("search", "").split()]
        result = catalogue(request).list_air_valves(**filters)
        found = [
            valve
            for valve in result.valves
            if all(word in fold(f"{valve_name(valve)} {valve.type}") for word in words)
        ]
        shown = tuple(found[start : start + PAGE_SIZE])
        document = valve_list_document(replace(result, valves=shown), form.display(result))
        table, *legend = document.blocks
        if not isinstance(table, Table):
            return _listed(replace(document, blocks=[]), [], start, len(found))
        rows = [[full_name(valve), *row[1:]] for valve, row in zip(shown, table.rows, strict=True)]
        table = Table([Column("Valve"), *table.columns[1:]], rows)
        addresses = [item_address("air-valves", valve.id) for valve in shown]
        return _listed(replace(document, blocks=[table, *legend]), addresses, start, len(found))

    return _listing(request, _VALVES, work)


@router.get("/catalogue/materials")
@router.get("/conveying/materials")
def materials(request: Request) -> Response:
    def work(form: Form, start: int) -> Answer:
        result = catalogue(request).list_materials(**form.arguments())
        shown = result.materials[start : start + PAGE_SIZE]
        document = materials_document(replace(result, materials=shown), form.display(result))
        addresses = [item_address("materials", item.name) for item in shown]
        return _listed(document, addresses, start, len(result.materials))

    if request.url.path.startswith("/conveying"):
        return _listing(
            request, replace(_MATERIALS, section="Conveying", tabs=conveying.TABS), work
        )
    return _listing(request, _MATERIALS, work)


@router.get("/catalogue/pumps/show")
def pump(request: Request, name: str = "") -> Response:
    stored = catalogue(request).show_pump(name)

    def work(form: Form) -> Answer:
        asked = form.arguments()
        result = catalogue(request).show_pump(asked.pop("name"), **asked)
        links = {
            "Operate it on a system": f"/pumps/operate?{urlencode({'pumps': result.id})}",
            f"Catalogue {result.catalogue}": catalogue_address(result.catalogue),
        }
        document = details_document(result, form.display(result))
        return Answer(document, links, {"replace_at": replacement_address(result)})

    page = _item_page(full_name(stored), *fields_of(Showing, pump=None))
    return calculation(request, page, work)


@router.get("/catalogue/air-valves/show")
def air_valve(request: Request, name: str = "") -> Response:
    valve = catalogue(request).show_air_valve(name)

    def work(form: Form) -> Answer:
        links = {f"Catalogue {valve.catalogue}": catalogue_address(valve.catalogue)}
        document = valve_document(valve, form.display(valve))
        return Answer(document, links, {"replace_at": replacement_address(valve)})

    return calculation(request, _item_page(valve_name(valve)), work)


@router.get("/catalogue/materials/show")
def material(request: Request, name: str = "") -> Response:
    result = catalogue(request).lookup_material(name)

    def work(form: Form) -> Answer:
        links = {
            f"Design a line for {found}": f"/conveying?{urlencode({'material': found})}"
            for found in result.materials
        }
        return Answer(lookup_document(result, form.display(result)), links)

    return calculation(request, _item_page("; ".join(result.materials)), work)


def _listing(request: Request, page: Page, work: Callable[[Form, int], Answer]) -> Response:
    """`work` gets the position of the page's first item."""
    text = request.query_params.get("page", "")
    number = min(max(int(text[:9]), 1), _LAST_PAGE) if text.isdecimal() else 1
    given = {**request.query_params, "page": str(number), "output": ""}
    return calculation(request, page, lambda form: work(form, (number - 1) * PAGE_SIZE), given)


def _listed(document: Document, addresses: Sequence[str], start: int, total: int) -> Answer:
    number, pages = start // PAGE_SIZE + 1, max(math.ceil(total / PAGE_SIZE), 1)
    if addresses:
        title = f"{start + 1} to {start + len(addresses)} of {total}"
    elif total:
        title, document = f"The list ends on page {pages}", replace(document, blocks=[])
    else:
        title = "Nothing found"
        said = [block for block in document.blocks if isinstance(block, Paragraph)]
        document = replace(document, blocks=said or [Paragraph("Try fewer words or filters.")])
    context = {"row_links": addresses, "number": number, "pages": pages}
    return Answer(replace(document, title=title), context=context)


def _pump_table(listed: Sequence[ListedPump], display: Display) -> Table:
    columns = [
        Column("Pump"),
        Column("Kind"),
        quantity_column("Speed", Kind.SPEED, display),
        Column("Supply", "Hz", numeric=True),
        quantity_column("Impeller", Kind.DIAMETER, display),
        quantity_column("Flow to", Kind.FLOW, display),
        quantity_column("Head to", Kind.HEAD, display),
        Column("Data"),
        Column("Catalogue"),
    ]
    rows = [
        [
            full_name(pump),
            kind_of(pump),
            "(assumed) " * pump.speed_assumed + display.number(pump.speed_rpm, Kind.SPEED),
            display.number(pump.frequency_hz, Kind.FREQUENCY, 2),
            display.number(pump.impeller_m, Kind.DIAMETER),
            marked(display.number(pump.max_flow_m3_s, Kind.FLOW), pump.data_quality),
            marked(display.number(pump.max_head_m, Kind.HEAD), pump.data_quality),
            data_of(pump),
            pump.catalogue,
        ]
        for pump in listed
    ]
    return Table(columns, rows)
