"""The forms of the pump pages."""

from dataclasses import replace
from typing import Any

from dutypoint.inputs.pumps import (
    Choosing,
    Costs,
    Covering,
    Duty,
    Kinds,
    Limits,
    NamedPumps,
    Operating,
    Supply,
)
from dutypoint.web.pages.calculation import Page
from dutypoint.web.pages.fields import Field, Group, Part, field_of, fields_of
from dutypoint.web.pages.forms import Form
from dutypoint.web.pages.system_form import INTAKE, LIQUID, line_parts, system_of

_BY_DUTY, _BY_PIPES = ("by", ("duty",)), ("by", ("pipes",))
_BY = Field("by", "I know", kind="switch", choices={"duty": "the duty", "pipes": "the pipes"})
_HEAD = {"required": True, "when": _BY_DUTY}
CONTROL = field_of(Choosing.control)
_APPLICATION = Field(
    "application",
    "Application",
    kind="switch",
    choices={
        "": "any",
        "clean": "clean water",
        "sewage": "sewage",
        "sea": "seawater or brine",
        "borehole": "borehole",
        "heating": "heating",
    },
    presets={
        "clean": {"service": "clean", "liquid": "water"},
        "sewage": {
            "service": "sewage",
            "liquid": "sewage",
            "control": "none",
            "pipe.*.roughness": "0.15 mm",
        },
        "sea": {"service": "clean", "liquid": "seawater"},
        "borehole": {
            "service": "clean",
            "construction": "borehole",
            "liquid": "water",
            "control": "throttle",
        },
        "heating": {
            "service": "clean",
            "construction": "circulator; inline",
            "liquid": "water",
            "temperature": "70 °C",
            "control": "speed",
        },
    },
)
_KINDS = Group(fields_of(Kinds), "Kind of pump")
_LIMITS = Group(fields_of(Limits), "NPSH, speed and margins")
_ENERGY = Group(
    fields_of(Costs),
    "Energy and cost",
    "Give the running time to compare throttling with variable speed. Costs are in any currency.",
)
_CHOICE = Group(fields_of(Supply, Choosing, control=None), "Makers and ranking")
_LINE = line_parts(_BY_PIPES)
_PIPES, *_DETAILS = _LINE
_TABS = {
    "Select": "/",
    "Duty list": "/pumps/list-of-duties",
    "Operate": "/pumps/operate",
    "Range chart": "/pumps/range",
}


def _without(part: Part, name: str) -> Part:
    return replace(part, fields=[field for field in part.fields if field.name != name])


SELECT = Page(
    title="Select a pump",
    section="Pumps",
    intro="Type each figure with its unit, such as 60 l/s, 216 m3/h or 950 gpm. "
    "The answer comes in the same units.",
    parts=[
        Group([_APPLICATION]),
        Group([_BY, *fields_of(Duty, flow={"required": True}, head=_HEAD), CONTROL]),
        _PIPES,
        _KINDS,
        LIQUID,
        *(_without(part, "service") for part in _DETAILS),
        _CHOICE,
        _LIMITS,
        _ENERGY,
    ],
    submit="Select pumps",
    examples={
        "60 l/s at 73.7 m": {"flow": "60 l/s", "head": "73.7 m", "static_head": "72 m"},
        "A sewage lift, with energy": {
            "application": "sewage",
            "flow": "30 l/s",
            "head": "12 m",
            "static_head": "7 m",
            "hours": "3000 h",
            "price": "0.15",
        },
        "From the pipes": {"by": "pipes", **INTAKE},
    },
    tabs=_TABS,
    template="pumps.html",
    station_table="station",
    chart_follows=True,
)
OPERATE = Page(
    title="Operate pumps on a system",
    section="Pumps",
    intro="Name the pumps that you have, and see where they run: alone, side by side or in series.",
    parts=[
        Group(fields_of(NamedPumps)),
        Group([_BY, *fields_of(Duty, head=_HEAD), field_of(Operating.control)]),
        _PIPES,
        LIQUID,
        *_DETAILS,
        _LIMITS,
        _ENERGY,
    ],
    submit="Find the operating point",
    examples={
        "Two in parallel": {
            "pumps": "lowara-lsn-125-100-250-2900",
            "in_parallel": "2",
            "flow": "110 l/s",
            "head": "80 m",
            "static_head": "60 m",
        }
    },
    tabs=_TABS,
    template="system.html",
    station_table="station",
    chart_follows=True,
)
RANGE = Page(
    title="Range chart",
    section="Pumps",
    intro="See which sizes of a series cover which duties.",
    parts=[Group(fields_of(Covering, static_head=None))],
    submit="Draw",
    examples={
        "LSN at 2900 rpm": {
            "series": "LSN",
            "speed": "2900 rpm",
            "flow": "60 l/s",
            "head": "73.7 m",
        }
    },
    tabs=_TABS,
)


def pump_arguments(form: Form) -> dict[str, Any]:
    """The form as keywords of `select_pumps` or `operate_pumps`."""
    arguments = form.arguments(*(part for part in form.parts if part.when != _BY_PIPES))
    arguments.pop("application", None)
    if arguments.pop("by") == "duty":
        return arguments
    in_the_system = {"flow", "static_head", *(field.name for field in LIQUID.fields)}
    others = {name: value for name, value in arguments.items() if name not in in_the_system}
    return {**others, "system": system_of(form)}
