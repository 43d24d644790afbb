"""The event, the pumps and the devices of a system file, as parts of a form."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, get_args

from dutypoint.formats.system_schema import DeviceSection, StationSection, SurgeSection
from dutypoint.inputs.pumps import Selecting
from dutypoint.selection.surge.results import DeviceType, Event
from dutypoint.web.pages.fields import Field, Group, Rows, choice, field_of, keys_of
from dutypoint.web.pages.forms import Form


def _of(kind: DeviceType, names: str) -> list[Field]:
    return [replace(field, when=("type", [kind])) for field in keys_of(DeviceSection, names)]


EVENT = choice("surge.event", "Event", get_args(Event), "automatic")
SURGE = Group(keys_of(SurgeSection, prefix="surge."), "Event and limits")
DEVICES = Rows(
    "device",
    "Device",
    [
        choice("type", "Type", get_args(DeviceType), "none"),
        *keys_of(DeviceSection, "at"),
        *_of("vessel", "air volume polytropic inflow_loss outflow_loss"),
        *_of("air-valve", "valve count inflow_orifice outflow_orifice"),
        *_of("relief", "set_pressure orifice"),
        *_of("surge-tank", "area"),
    ],
    hint="The line is run with these, and without.",
)
PUMPS = Group(
    [
        *keys_of(StationSection, "pump duty impeller speed", "station.", pump={"wide": True}),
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
