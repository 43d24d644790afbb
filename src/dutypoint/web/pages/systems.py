"""The pages of system curves, gravity lines and air vessels."""

from dataclasses import replace

from fastapi import Request, Response
from fastapi.responses import RedirectResponse

from dutypoint.errors import InputError
from dutypoint.formats.system_file import is_system_file
from dutypoint.formats.system_schema import SystemSection
from dutypoint.inputs.systems import Curving, Surges, Surging, Vessel
from dutypoint.reports.surge.document import surge_document, wave_frames
from dutypoint.reports.systems.curve import system_curve_document
from dutypoint.reports.systems.vessel import vessel_document
from dutypoint.web.access import catalogue
from dutypoint.web.pages.addresses import LONGEST_ADDRESS
from dutypoint.web.pages.calculation import Answer, Page, calculation
from dutypoint.web.pages.fields import Group, field_of, fields_of, keys_of
from dutypoint.web.pages.forms import Form
from dutypoint.web.pages.posting import Post
from dutypoint.web.pages.rendering import page_router
from dutypoint.web.pages.surge_form import DEVICES, EVENT, PUMPS, SURGE, surge_of
from dutypoint.web.pages.system_form import INTAKE, LIQUID, line_parts, system_of, values_of

router = page_router()

_PIPES, *_DETAILS = line_parts()
LINE = keys_of(SystemSection, "flow static_head")
_AT = field_of(Curving.at)
_SURGES = fields_of(Surges)
_VESSEL = Group(fields_of(Vessel), "Vessel")
_SPRING = {
    "name": "Spring line with a chamber",
    "flow": "25 l/s",
    "from_level": "640 m",
    "to_level": "530 m",
    "pipe.1.length": "1400 m",
    "pipe.1.size": "PE 160 SDR17",
    "pipe.1.fittings": "entrance, gate valve, exit",
    "pipe.1.chamber_level": "570 m",
    "pipe.2.length": "2600 m",
    "pipe.2.size": "PE 180 SDR17",
    "pipe.2.fittings": "entrance, 4 x elbow 45, exit",
}
CURVE = Page(
    title="System curve and gravity line",
    section="Systems",
    intro="Describe the pipes, and get the head that they need, or the flow that their fall "
    "drives. Type each figure with its unit.",
    parts=[Group([*LINE, _AT]), _PIPES, LIQUID, *_DETAILS],
    submit="Calculate",
    examples={"A rising main": INTAKE, "A gravity line with a chamber": _SPRING},
    tabs={
        "System curve": "/systems",
        "Water hammer": "/systems/surge",
        "Air vessel": "/systems/vessel",
    },
    template="system.html",
)
VESSEL = replace(
    CURVE,
    title="Air vessel",
    intro="Describe a rising main, and get the smallest air vessel that holds the surges when "
    "its pump trips. Type each figure with its unit.",
    parts=[Group([*LINE, *_SURGES]), _PIPES, _VESSEL, LIQUID, *_DETAILS],
    submit="Size the vessel",
    examples={"A seawater intake": INTAKE | {"max_upsurge": "8 m"}},
)
_SIZE = field_of(Surging.size_vessel)
_PROTECTED_INTAKE = {
    "name": "Seawater intake, on a made-up profile",
    "static_head": "",
    "suction.level": "",
    "from_level": "0 m",
    "to_level": "72 m",
    "profile": "chainage [m]\televation [m]\n0\t-2\n600\t62\n2524\t70",
    "device.1.type": "vessel",
    "device.1.air": "1.7 m3",
    "device.1.volume": "2.9 m3",
}
_CLOSING = {
    "name": "Gravity main with a valve at its end",
    "flow": "120 l/s",
    "from_level": "150 m",
    "to_level": "60 m",
    "profile": "chainage [m]\televation [m]\n0\t146\n900\t85\n1500\t110\n3000\t58",
    "pipe.1.length": "3000 m",
    "pipe.1.size": "DN 300 STD",
    "pipe.1.rating": "16 bar",
    "surge.closure_time": "10 s",
}
HAMMER = replace(
    CURVE,
    title="Water hammer",
    intro="Describe a line and what protects it, and see whether it bears a pump trip or a valve "
    "closure. Type each figure with its unit.",
    parts=[Group([*LINE, EVENT, _SIZE]), _PIPES, DEVICES, SURGE, PUMPS, LIQUID, *_DETAILS],
    submit="Run the surge",
    examples={"An intake with a vessel": INTAKE | _PROTECTED_INTAKE, "A closing valve": _CLOSING},
    template="surge.html",
)
_TAKE_A_SYSTEM = ("/", "/pumps/operate", "/air-valves/line", "/stations", *CURVE.tabs.values())


@router.get("/systems")
def system_curve(request: Request) -> Response:
    def work(form: Form) -> Answer:
        result = catalogue(request).system_curve(system_of(form), **form.arguments(Group([_AT])))
        links = {
            "Select pumps for this line": f"/{form.query(by='pipes', at='')}",
            "Size its air vessel": f"/systems/vessel{form.query(at='')}",
        }
        links = links if result.driven_by == "pump" else {}
        links["Check it for water hammer"] = f"/systems/surge{form.query(at='')}"
        if result.grade_line:
            links["Place its air valves"] = f"/air-valves/line{form.query(at='')}"
        return Answer(system_curve_document(result, form.display(result)), links)

    return calculation(request, CURVE, work)


@router.get("/systems/vessel")
def air_vessel(request: Request) -> Response:
    def work(form: Form) -> Answer:
        limits = form.arguments(Group(_SURGES), _VESSEL)
        result = catalogue(request).size_vessel(system_of(form), **limits)
        links = {"Check it for water hammer": "/systems/surge" + CURVE.form(form.values).query()}
        return Answer(vessel_document(result, form.display(result)), links)

    return calculation(request, VESSEL, work)


@router.get("/systems/surge")
def water_hammer(request: Request) -> Response:
    def work(form: Form) -> Answer:
        system = system_of(form) | surge_of(form) | form.arguments(PUMPS)
        result = catalogue(request).system_surge(system, **form.arguments(Group([_SIZE])))
        document = surge_document(result, form.display(result))
        return Answer(document, context={"wave": wave_frames(result)})

    return calculation(request, HAMMER, work)


@router.post("/systems/open")
def open_system_file(posted: Post) -> Response:
    """Go back to the page that asked, with the file typed into its form."""
    if not posted.files:
        raise InputError("No file was chosen. Go back and choose a system file.")
    page = posted.values.get("page", "")
    system_first = sorted(posted.files, key=lambda file: not is_system_file(file))
    query = CURVE.form(values_of(*system_first[:2])).query(by="pipes")
    if len(query) > LONGEST_ADDRESS:
        raise InputError(
            "has too long a profile for a page's address. Use the command line.",
            system_first[0].name,
        )
    return RedirectResponse((page if page in _TAKE_A_SYSTEM else "/systems") + query, 303)
