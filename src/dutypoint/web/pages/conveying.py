"""The pages of conveying lines, and of the handbook's velocities and tables."""

from dataclasses import replace
from urllib.parse import urlencode

from fastapi import Request, Response

from dutypoint.errors import InputError
from dutypoint.inputs.conveying import DensityAndBore
from dutypoint.reports.conveying.design import design_document
from dutypoint.reports.conveying.materials import table_document, velocity_document
from dutypoint.units import Display
from dutypoint.web.access import catalogue
from dutypoint.web.pages.addresses import item_address
from dutypoint.web.pages.calculation import Answer, Page, calculation
from dutypoint.web.pages.fields import Field, FieldKind, Group, Rows, choice, fields_of
from dutypoint.web.pages.forms import Form
from dutypoint.web.pages.rendering import page_router, render

router = page_router()

TABS = {
    "Design a line": "/conveying",
    "Materials": "/conveying/materials",
    "Air velocity": "/conveying/velocity",
    "Tables": "/conveying/tables",
}
_KINDS = {
    "pipe": "straight pipe",
    "bend": "bend",
    "mitre": "mitre",
    "junction": "junction",
    "gate": "gate",
    "nozzle": "suction nozzle",
    "other": "other fitting",
    "bore": "change of bore",
}
_ROUTES = {"": "as the line's", "own": "its own"}


def _needed(of: str, name: str, label: str, example: str, kind: FieldKind = "text") -> Field:
    return Field(name, label, example, kind, required=True, when=("kind", (of,)))


def _as_the_line(name: str, label: str, kind: FieldKind = "text") -> Field:
    return Field(f"trial.{name}", label, kind=kind, default="as the line's")


def _tabled(name: str, label: str, unit: str = "") -> Field:
    hint = f"With a unit, such as {unit}" if unit else ""
    return Field(
        name, label, kind="text" if unit else "number", default="from the tables", hint=hint
    )


_SECTIONS = Rows(
    "section",
    "Section",
    [
        Field("kind", "Kind", kind="choice", choices=_KINDS),
        _needed("pipe", "length", "Length", "50 m"),
        Field("rise", "Rise", default="0 m", when=("kind", ("pipe",))),
        _needed("bend", "bend", "Angle", "90 deg"),
        _needed("bend", "radius_ratio", "Radius over bore", "5", "number"),
        _needed("mitre", "mitre", "Mitre angle", "45 deg"),
        _needed("junction", "junction", "Bore of the branch", "80 mm"),
        _needed("gate", "gate", "Opening", "6/8"),
        _needed("other", "coefficient", "Loss coefficient", "0.5", "number"),
        _needed("bore", "diameter", "New bore", "120 mm"),
        Field("taper", "Taper", default="sudden", when=("kind", ("bore",))),
        Field("count", "How many", kind="count", default="1", when=("kind", list(_KINDS)[:-1])),
    ],
    hint="In flow order, from the feed. A pipe's length is measured along it.",
)
DESIGN = Page(
    title="Design a conveying line",
    section="Conveying",
    intro="Name the material and lay out the route, and get the bore, the air and the blower's "
    "specification for a dilute-phase line. Type each figure with its unit.",
    parts=[
        Group(
            [
                Field("material", "Material", "wheat", required=True),
                Field("solids_flow", "Solids flow", "5 t/h", required=True),
                choice("mode", "Mode", ("pressure", "vacuum")),
                Field("diameter", "Bore", default="chosen for you"),
                Field("air_velocity", "Air velocity", default="chosen for you"),
                Field("cyclones", "Cyclones", kind="count", default="0"),
                Field("filter_loss", "Filter loss", "1000 Pa"),
            ]
        ),
        _SECTIONS,
        Group(
            [
                _tabled("bulk_density", "Bulk density", "kg/m3"),
                _tabled("particle_density", "Particle density", "kg/m3"),
                _tabled("particle_size", "Particle size", "mm"),
                _tabled("wall_friction_angle", "Wall friction angle", "deg"),
                _tabled("wall_friction_coefficient", "Wall friction, tan φ"),
                _tabled("solids_friction", "Solids friction"),
                _tabled("min_velocity_horizontal", "Least velocity, level", "m/s"),
                _tabled("min_velocity_vertical", "Least velocity, up", "m/s"),
                _tabled("max_loading_horizontal", "Greatest loading, level"),
                _tabled("max_loading_vertical", "Greatest loading, up"),
            ],
            "Your own figures for the material",
            "Each takes the place of the tables' figure. Give one of the three frictions at most.",
        ),
        Group(
            [
                Field("pressure_margin", "Pressure margin", default="20 %"),
                Field("feeder_leakage", "Feeder's leakage", default="15 %", hint="Or like 40 m3/h"),
                Field("blower_efficiency", "Blower efficiency", default="65 %"),
            ],
            "Blower",
        ),
        Group(
            [
                Field("trial.pressure_drop", "Measured drop", "35 kPa"),
                _as_the_line("solids_flow", "Trial's solids flow"),
                _as_the_line("air_velocity", "Trial's air velocity"),
                _as_the_line("diameter", "Trial's bore"),
                _as_the_line("cyclones", "Trial's cyclones", "count"),
                _as_the_line("filter_loss", "Trial's filter loss"),
                Field("trial_route", "Trial's route", kind="choice", choices=_ROUTES),
            ],
            "A trial or a running plant",
            "A measurement calibrates the design. Give its air velocity at ambient pressure.",
        ),
        replace(
            _SECTIONS, name="trial_section", title="Trial section", when=("trial_route", ("own",))
        ),
        Group(
            [
                Field("temperature", "Temperature", default="20 °C"),
                Field("humidity", "Humidity", default="0 %"),
                Field("altitude", "Altitude", default="0 m"),
                Field("air_density", "Air density", default="from these"),
            ],
            "Air",
        ),
        Group(
            [
                Field("name", "Name of the line", wide=True),
                Field("diameters", "Bores to choose from", "3 in; 4 in", "list"),
                Field("max_pressure_drop", "Greatest drop", "0.5 bar"),
                Field("roughness", "Roughness", default="0.045 mm"),
            ],
            "Name and limits",
        ),
    ],
    submit="Design the line",
    examples={
        "Wheat to the top of a silo": {
            "material": "wheat",
            "solids_flow": "5 t/h",
            "cyclones": "1",
            "filter_loss": "1000 Pa",
            "section.1.length": "50 m",
            "section.2.kind": "bend",
            "section.2.bend": "90 deg",
            "section.2.radius_ratio": "5",
            "section.2.count": "3",
            "section.3.length": "10 m",
            "section.3.rise": "10 m",
        }
    },
    tabs=TABS,
)
VELOCITY = Page(
    title="Air velocity",
    section="Conveying",
    intro="The velocity that the handbook's Table 29.I gives for a bulk density and a bore.",
    parts=[Group(fields_of(DensityAndBore))],
    submit="Look up",
    examples={"750 kg/m³ in 100 mm": {"bulk_density": "750 kg/m3", "diameter": "100 mm"}},
    tabs=TABS,
)


@router.get("/conveying")
def design(request: Request) -> Response:
    def work(form: Form) -> Answer | None:
        if list(form.values) == ["material"]:
            return None  # A material's own page leads here with its name alone.
        line = form.arguments()
        if not line["section"]:
            raise InputError("has no sections. Type the length of a pipe, like '50 m'.", "line")
        for section in (*line["section"], *line.get("trial_section", ())):
            if section.pop("kind") == "nozzle":
                section["nozzle"] = True
        if line.pop("trial_route", None):
            line.setdefault("trial", {})["section"] = line.pop("trial_section")
        result = catalogue(request).design_conveying(line)
        links = {f"About {result.material}": item_address("materials", result.material)}
        listed = all(notice.code != "material-not-listed" for notice in result.warnings)
        document = design_document(result, form.display(result))
        return Answer(document, links if listed else {}, warnings_after=2 if result.design else 1)

    names = [item.name for item in catalogue(request).list_materials().materials]
    return calculation(request, DESIGN, work, suggestions={"material": names})


@router.get("/conveying/velocity")
def velocity(request: Request) -> Response:
    def work(form: Form) -> Answer:
        result = catalogue(request).conveying_velocity(**form.arguments())
        return Answer(velocity_document(result, form.display(result)))

    return calculation(request, VELOCITY, work)


@router.get("/conveying/tables")
def tables(request: Request, name: str = "") -> Response:
    result = catalogue(request).conveying_table(name or None)
    document = table_document(result, Display())
    listed = [] if name else [row["name"] for row in result.rows]
    return render(
        request,
        "tables.html",
        title=document.title,
        section="Conveying",
        tabs=TABS,
        document=document,
        row_links=[f"?{urlencode({'name': table})}" for table in listed],
    )
