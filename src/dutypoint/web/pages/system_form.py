"""A system file as a form, for the pages that start from the pipes."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, get_args

from dutypoint.errors import InputError
from dutypoint.formats.files import InputFile
from dutypoint.formats.liquid import LIQUIDS
from dutypoint.formats.system_profile import profile_cells
from dutypoint.formats.system_schema import SystemSection
from dutypoint.formats.toml_file import Description, read_description
from dutypoint.inputs.common import Liquid
from dutypoint.physics.fittings import FITTINGS
from dutypoint.physics.friction import FRICTION_LAWS
from dutypoint.physics.pipe_materials import MATERIALS
from dutypoint.physics.pipe_sizes import PE_OUTSIDE_MM, pipe_size
from dutypoint.physics.pipeline import Service
from dutypoint.web.pages.fields import Field, Group, Part, Rows, When, choice, fields_of
from dutypoint.web.pages.forms import MOST_ROWS, Form
from dutypoint.web.pages.surge_form import table_values


def _with_bores(names: Iterable[str]) -> dict[str, str]:
    return {
        name: f"{name}, bore {pipe_size(name, 'size').diameter_m * 1e3:.0f} mm" for name in names
    }


_PE_MM = [size for size in PE_OUTSIDE_MM if 50 <= size <= 800]
_DNS = (50, 65, 80, 100, 125, 150, 200, 250, 300, 350, 400, 450, 500, 600)
_SIZES = {
    **{
        f"PE100, PN {pn}": _with_bores(f"PE {size} SDR{sdr}" for size in _PE_MM)
        for pn, sdr in ((10, 17), (16, 11))
    },
    "Steel, by DN": _with_bores(f"DN {size} STD" for size in _DNS),
    "Steel, in inches": _with_bores(
        f"NPS {size} sch 40" for size in (2, 3, 4, *range(6, 21, 2), 24)
    ),
}
LIQUID = Group(
    fields_of(Liquid, liquid={"suggestions": LIQUIDS}),
    "Liquid",
    "Name water, seawater or brine, or give any other liquid's density and viscosity.",
)
PIPES = Rows(
    "pipe",
    "Pipe",
    [
        Field("length", "Length", "850 m", required=True),
        Field("diameter", "Bore", "200 mm"),
        Field("size", "Size", "PE 225 SDR17", picker=_SIZES),
        Field("material", "Material", "steel", suggestions=[item.name for item in MATERIALS]),
        Field("roughness", "Roughness", "0.05 mm"),
        Field("fittings", "Fittings", "4 x elbow 90, exit", suggestions=FITTINGS, wide=True),
    ],
    [
        Field("name", "Name"),
        choice("side", "Side", ("discharge", "suction")),
        Field("each_pump", "Each pump has its own", kind="flag"),
        Field("k", "Other losses, K", kind="number", default="0"),
        Field("loss", "Equipment loss", "2 m", hint="At the design flow"),
        Field("hazen_williams", "Hazen-Williams C", "130", "number"),
        Field("friction_factor", "Friction factor", "0.018", "number", hint="Darcy's, constant"),
        Field("wall", "Wall", "8 mm"),
        Field("elastic_modulus", "Elastic modulus", "210 GPa"),
        Field("wave_speed", "Wave speed", "1200 m/s"),
        Field("rating", "Rating", "16 bar"),
        Field("chamber_level", "Chamber level", "570 m", hint="An open one at its end"),
    ],
    "In flow order. Give a bore and a material or a roughness, or just a size.",
)
_LEVELS = Group(
    [
        Field("from_level", "Start level", "640 m", hint="The surface there"),
        Field("to_level", "End level", "455 m"),
        Field("lowest_static_head", "Lowest static head", "68 m", hint="Where it varies"),
    ],
    "Levels",
    "Give the two levels in place of the static head, as for a gravity line.",
)
_PROFILE = Group(
    [
        Field(
            "profile", "Cells", kind="cells", default="chainage [m]\televation [m]\n0\t1\n600\t12"
        ),
        Field("cover", "Cover", "1.2 m", hint="If these are ground levels"),
    ],
    "Profile",
    "Paste the pipe's chainages and levels under their headings, from the start of the common "
    "discharge pipe. To upload the table, open it together with its system file.",
)
_SUCTION = Group(
    [
        Field("suction.level", "Surface level", "-3 m", hint="Above the pump's inlet"),
        Field(
            "suction.pressure",
            "Tank pressure",
            default="0 bar",
            hint="Gauge, absolute or saturated",
        ),
        Field("suction.altitude", "Altitude", default="0 m"),
        Field("suction.loss", "Suction loss", "0.5 m", hint="At the design flow"),
    ],
    "Suction tank",
    "This gives the NPSH available. A lift is a negative level.",
)
_FRICTION = Group(
    [
        Field("name", "Name of the line", wide=True),
        choice("service", "Service", get_args(Service), "any"),
        Field("friction", "Friction law", default="colebrook", suggestions=FRICTION_LAWS),
        Field("local_losses", "Local losses", "10 %", hint="On top of friction"),
        Field("min_velocity", "Least velocity", "0.6 m/s"),
        Field("max_velocity", "Greatest velocity", "3 m/s"),
    ],
    "Name and friction",
)
_LINE: tuple[Part, ...] = (PIPES, _LEVELS, _PROFILE, _SUCTION, _FRICTION)
_RUNNING = Field("station.duty", "Pumps running", kind="count")

INTAKE = {
    "name": "Seawater intake",
    "flow": "60 l/s",
    "static_head": "72 m",
    "liquid": "seawater",
    "pipe.1.length": "2524 m",
    "pipe.1.size": "PE 450 SDR11",
    "pipe.1.fittings": "6 x elbow 90, swing check valve, exit",
    "suction.level": "-3 m",
}


def line_parts(when: When | None = None) -> list[Part]:
    """All of a system but its flow, its static head and its liquid."""
    return [replace(part, when=when) for part in _LINE]


def system_of(form: Form) -> dict[str, Any]:
    """The keys of a system file."""
    system = form.arguments(*_LINE)
    liquid = form.arguments(LIQUID)
    system["liquid"] = {"name" if key == "liquid" else key: text for key, text in liquid.items()}
    system |= form.arguments(Group([_RUNNING]))
    return system | {key: form.values[key] for key in ("flow", "static_head") if key in form.values}


def values_of(file: Description, table: InputFile | None = None) -> dict[str, str]:
    """What a system file types into the form, with the `table` of its profile."""
    content, label = read_description(file, SystemSection, "system")
    system = content.model_dump(exclude_defaults=True, exclude={"profile"})
    if profile := table or content.profile:
        system["profile"] = profile_cells(profile, label)
    # A table with no keys asks for that part as it comes, where a form with none leaves it out.
    for name, keys in (("wet_well", {"max_starts": 10}), ("surge", {"event": "pump-trip"})):
        if system.get(name) == {}:
            system[name] = keys
    pipes, liquid = system.pop("pipe", []), system.pop("liquid", {})
    for name, rows in (("pipes", pipes), ("devices", content.device)):
        if len(rows) > MOST_ROWS:
            fault = f"has {len(rows)} {name}, and a page takes {MOST_ROWS}."
            raise InputError(f"{fault} Give it to the command line.", label)
    system |= {"liquid" if key == "name" else key: text for key, text in liquid.items()}
    system |= table_values(system)
    for number, pipe in enumerate(pipes, 1):
        pipe["fittings"] = ", ".join(
            name if count == 1 else f"{count} x {name}"
            for name, count in pipe.get("fittings", {}).items()
        )
        pipe["each_pump"] = "yes" if pipe.get("each_pump") else ""
        system |= {f"pipe.{number}.{key}": value for key, value in pipe.items()}
    return {name: str(value) for name, value in system.items()}
