"""A system file as a form, for the pages that start from the pipes."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, get_args

from dutypoint.errors import InputError
from dutypoint.formats.files import InputFile
from dutypoint.formats.liquid import LIQUIDS
from dutypoint.formats.system_profile import TABLE_KEYS, profile_cells
from dutypoint.formats.system_schema import PipeSection, SuctionSection, SystemSection
from dutypoint.formats.toml_file import Description, read_description
from dutypoint.inputs.common import Liquid
from dutypoint.physics.fittings import FITTINGS
from dutypoint.physics.friction import FRICTION_LAWS
from dutypoint.physics.pipe_materials import MATERIALS
from dutypoint.physics.pipe_sizes import PE_OUTSIDE_MM, pipe_size
from dutypoint.results import Service
from dutypoint.web.pages.fields import Field, Group, Part, Rows, When, choice, fields_of, keys_of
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
_IN_VIEW = keys_of(
    PipeSection,
    "length diameter size material roughness fittings",
    size={"picker": _SIZES},
    material={"suggestions": [item.name for item in MATERIALS]},
    fittings={"suggestions": FITTINGS, "wide": True},
)
_FOLDED = [key for key in keys_of(PipeSection) if all(key.name != it.name for it in _IN_VIEW)]
PIPES = Rows(
    "pipe",
    "Pipe",
    _IN_VIEW,
    [choice("side", "Side", ("discharge", "suction")), *_FOLDED],
    "In flow order. Give a bore and a material or a roughness, or just a size.",
)
_LEVELS = Group(
    keys_of(SystemSection, "from_level to_level lowest_static_head"),
    "Levels",
    "Give the two levels in place of the static head, as for a gravity line.",
)
_CELLS = "chainage [m]\televation [m]\n0\t1\n600\t12"
_PROFILE = Group(
    [Field("profile", "Profile", kind="cells", default=_CELLS), *keys_of(SystemSection, "cover")],
    "Profile",
    "Paste the pipe's chainages and levels under their headings, from the start of the common "
    "discharge pipe. To upload the table, open it together with its system file.",
)
_SUCTION = Group(
    keys_of(SuctionSection, prefix="suction.", level={"required": False}),
    "Suction tank",
    "This gives the NPSH available. A lift is a negative level.",
)
_FRICTION = Group(
    [
        *keys_of(SystemSection, "name", name={"wide": True}),
        choice("service", "Service", get_args(Service), "any"),
        *keys_of(SystemSection, "friction", friction={"suggestions": FRICTION_LAWS}),
        *keys_of(SystemSection, "local_losses min_velocity max_velocity"),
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
    system = content.model_dump(exclude_defaults=True, exclude={"profile", *TABLE_KEYS})
    if profile := table or content.profile:
        system["profile"] = profile_cells(profile, content, label)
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
