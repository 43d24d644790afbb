"""The pages of conveying lines, and of the handbook's velocities and tables."""

from dataclasses import replace
from urllib.parse import urlencode

from fastapi import Request, Response

from dutypoint.errors import InputError
from dutypoint.formats.conveying_file import LineKeys, SectionKeys, TrialKeys
from dutypoint.inputs.conveying import DensityAndBore
from dutypoint.reports.conveying.design import design_document
from dutypoint.reports.conveying.materials import table_document, velocity_document
from dutypoint.units import Display
from dutypoint.web.access import catalogue
from dutypoint.web.pages.addresses import item_address
from dutypoint.web.pages.calculation import Answer, Page, calculation
from dutypoint.web.pages.fields import Field, Group, Rows, choice, fields_of, keys_of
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


def _of(kind: str, names: str) -> list[Field]:
    """The keys of one kind of section. Those with no default must be given."""
    keys = keys_of(SectionKeys, names)
    return [replace(key, required=not key.default, when=("kind", (kind,))) for key in keys]


_SECTIONS = Rows(
    "section",
    "Section",
    [
        Field("kind", "Kind", kind="choice", choices=_KINDS),
        *_of("pipe", "length rise"),
        *_of("bend", "bend radius_ratio"),
        *(key for kind in ("mitre", "junction", "gate") for key in _of(kind, kind)),
        *_of("other", "coefficient"),
        *_of("bore", "diameter taper"),
        *keys_of(SectionKeys, "count", count={"when": ("kind", list(_KINDS)[:-1])}),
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
                *keys_of(LineKeys, "material solids_flow"),
                choice("mode", "Mode", ("pressure", "vacuum")),
                *keys_of(LineKeys, "diameter air_velocity cyclones filter_loss"),
            ]
        ),
        _SECTIONS,
        Group(
            [key for key in keys_of(LineKeys) if key.default == "from the tables"],
            "Your own figures for the material",
            "Each takes the place of the tables' figure. Give one of the three frictions at most.",
        ),
        Group(keys_of(LineKeys, "pressure_margin feeder_leakage blower_efficiency"), "Blower"),
        Group(
            [
                *keys_of(TrialKeys, prefix="trial.", pressure_drop={"required": False}),
                Field("trial_route", "Trial's route", kind="choice", choices=_ROUTES),
            ],
            "A trial or a running plant",
            "A measurement calibrates the design. Give its air velocity at ambient pressure.",
        ),
        replace(
            _SECTIONS, name="trial_section", title="Trial section", when=("trial_route", ("own",))
        ),
        Group(keys_of(LineKeys, "temperature humidity altitude air_density"), "Air"),
        Group(
            keys_of(LineKeys, "name diameters max_pressure_drop roughness", name={"wide": True}),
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
