"""The event, the pumps and the devices of a system file, as parts of a form."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, get_args

from dutypoint.formats.system_schema import StationSection
from dutypoint.inputs.pumps import Selecting
from dutypoint.selection.surge.results import DeviceType, Event
from dutypoint.web.pages.fields import Field, Group, Rows, choice, field_of
from dutypoint.web.pages.forms import Form


def _of(kind: DeviceType, *fields: Field) -> list[Field]:
    return [replace(field, when=("type", [kind])) for field in fields]


EVENT = choice("surge.event", "Event", get_args(Event), "automatic")
SURGE = Group(
    [
        Field("surge.inertia", "Inertia", default="estimated", hint="Of one pump and its motor"),
        Field("surge.closure_time", "Closure time", "30 s", hint="Of a valve at the end"),
        Field("surge.closure_exponent", "Closure exponent", kind="number", default="1"),
        Field("surge.opening", "Openings", "4 s 0.2; 20 s 0", "list", hint="Or times and openings"),
        Field("surge.max_vacuum", "Vacuum limit", default="10 kPa"),
        Field("surge.collapse_pressure", "Collapse pressure", "2 bar", hint="A quarter is allowed"),
        Field("surge.duration", "Duration", default="chosen"),
        Field("surge.watch", "Points to watch", "0 m; 600 m", "list"),
    ],
    "Event and limits",
)
DEVICES = Rows(
    "device",
    "Device",
    [
        choice("type", "Type", get_args(DeviceType), "none"),
        Field("at", "Chainage", "0 m"),
        *_of(
            "vessel",
            Field("air", "Air", "1 m3", hint="At the running head"),
            Field("volume", "Volume", "2 m3"),
            Field("polytropic", "Polytropic n", kind="number", default="1.2"),
            Field("inflow_loss", "Loss inwards", default="0 m", hint="At the full flow"),
            Field("outflow_loss", "Loss outwards", default="0 m"),
        ),
        *_of(
            "air-valve",
            Field("valve", "Valve", "FOX 3F AS DN 50", hint="From the catalogue"),
            Field("count", "Number", kind="count", default="1"),
            Field("inflow_orifice", "Orifice in", "50 mm"),
            Field("outflow_orifice", "Orifice out", "5 mm"),
        ),
        *_of(
            "relief", Field("set_pressure", "Set at", "8 bar"), Field("orifice", "Orifice", "50 mm")
        ),
        *_of("surge-tank", Field("area", "Area", "5 m2")),
    ],
    hint="The line is run with these, and without.",
)
PUMPS = Group(
    [
        Field("station.pump", "Pump", default="selected", hint="An id or a model", wide=True),
        Field("station.duty", "Pumps running", kind="count", default="1"),
        Field("station.impeller", "Impeller", default="the largest"),
        Field("station.speed", "Speed", default="100%"),
        *(
            field_of(item, name=f"station.{name}")
            for name, item in Selecting.declared.items()
            if name in StationSection.model_fields
        ),
    ],
    "Pumps",
    "For a trip. Name the pump, or let the other fields select one.",
)


def surge_of(form: Form) -> dict[str, Any]:
    """The `surge` and `device` keys of a system file."""
    keys = form.arguments(Group([EVENT, *SURGE.fields]), DEVICES)
    if steps := keys.get("surge", {}).get("opening"):
        pairs = [step.rsplit(None, 1) for step in steps]
        keys["surge"]["opening"] = [pair if pair[1:] else pair[0] for pair in pairs]
    return keys


def table_values(tables: Mapping[str, Any]) -> dict[str, str]:
    """What a file's tables, such as `surge` and `device`, type into a form."""
    rows = {f"device.{number}": row for number, row in enumerate(tables.get("device", ()), 1)}
    rows |= {name: keys for name, keys in tables.items() if isinstance(keys, dict)}
    return {
        f"{name}.{key}": _typed(value) for name, keys in rows.items() for key, value in keys.items()
    }


def _typed(value: Any) -> str:
    if isinstance(value, list | tuple):
        return ("; " if isinstance(value, list) else " ").join(map(_typed, value))
    return str(value)
