"""A station file as a form, step by step."""

from dataclasses import dataclass, replace
from typing import Any

from dutypoint.formats.system_schema import (
    AirValveSection,
    ReportSection,
    StationSection,
    WetWellSection,
)
from dutypoint.inputs.air_valves import Placing
from dutypoint.web.pages.calculation import Page
from dutypoint.web.pages.fields import Field, Group, Part, field_of, keys_of
from dutypoint.web.pages.forms import Form
from dutypoint.web.pages.surge_form import DEVICES, EVENT, PUMPS, SURGE, surge_of
from dutypoint.web.pages.system_form import INTAKE, LIQUID, PIPES, line_parts, system_of
from dutypoint.web.pages.systems import LINE


@dataclass(frozen=True)
class Step:
    label: str
    hint: str
    parts: list[Part]
    shows: tuple[str, ...] = ()
    """The titles of the report's parts that stand under it."""


_DETAILS = [part for part in line_parts() if isinstance(part, Group)]
_FIELDS = {field.name: field for part in (*_DETAILS, PUMPS, Group(LINE)) for field in part.fields}
_STATION = Group(
    [
        replace(_FIELDS["name"], label="Name", example="Mill Lane", wide=False),
        _FIELDS["service"],
        replace(_FIELDS["flow"], example="35 l/s"),
        replace(_FIELDS["from_level"], example="2 m", hint="The lowest surface there"),
        replace(_FIELDS["to_level"], example="13 m"),
        replace(_FIELDS["static_head"], example="11 m", hint="In place of the levels"),
        replace(_FIELDS["lowest_static_head"], example="10.2 m"),
    ]
)
_OPEN_BORES = {
    "Let the design choose": {"PE SDR17": "PE SDR17", "PE SDR11": "PE SDR11", "STD": "steel, STD"}
}
_PIPES = replace(
    PIPES,
    fields=[
        replace(field, picker=_OPEN_BORES | dict(field.picker)) if field.picker else field
        for field in PIPES.fields
    ],
)
_PUMP = Group(
    [
        replace(_FIELDS["station.duty"], label="Duty pumps", hint="That run together"),
        *keys_of(StationSection, "standby", "station."),
        *(_FIELDS[f"station.{name}"] for name in ("frequency", "control", "pump", "impeller")),
    ]
)
_WELL = Group(keys_of(WetWellSection, prefix="wet_well."))
_VALVES = Group(
    [
        field_of(Placing.declared[key], name=f"air_valves.{key}")
        for key in AirValveSection.model_fields
    ],
    "Air valves",
)
_TITLE_BLOCK = Group(keys_of(ReportSection, prefix="report.", project={"wide": True}))
_SAVED = Group([Field(f"saved.{key}", key, kind="hidden") for key in ("name", "revision")])


def _rest(group: Group, **changes: Any) -> list[Group]:
    """Without the fields that stand in view."""
    in_view = {field.name for field in (*_STATION.fields, *_PUMP.fields)}
    fields = [field for field in group.fields if field.name not in in_view]
    title = group.title.removeprefix("Name and ").capitalize()
    return [replace(group, fields=fields, **{"title": title, **changes})] * bool(fields)


STEPS = {
    "describe": Step(
        "Describe",
        "Describe the line once, with each figure's unit. Every later step reads it.",
        [_SAVED, _STATION, _PIPES, LIQUID, *(rest for part in _DETAILS for rest in _rest(part))],
    ),
    "pump": Step(
        "Pump",
        "The pump is selected, unless you pick one. A picked pump stays when the line changes.",
        [_PUMP, *_rest(PUMPS, title="Makers, limits and energy", hint="")],
        ("Pumps",),
    ),
    "well": Step(
        "Well",
        "Give the wet well's diameter or area. Leave this empty if the station has none.",
        [_WELL],
        ("Wet well",),
    ),
    "line": Step(
        "Line",
        "Give the line's profile under Describe to get its grade line and its air valves.",
        [_VALVES],
        ("Line", "Bore", "Air valves"),
    ),
    "surge": Step(
        "Surge",
        "The event is run with the air valves in place, and a vessel is sized if one is needed.",
        [
            Group([replace(EVENT, choices={**EVENT.choices, "": "none chosen"})]),
            replace(DEVICES, hint="Your own, besides the air valves that are placed."),
            SURGE,
        ],
        ("Surge",),
    ),
    "report": Step(
        "Report",
        "These fill the report's title block.",
        [_TITLE_BLOCK],
        ("Checks", "Bill of quantities"),
    ),
}
_SEWAGE = {
    "name": "Mill Lane",
    "service": "sewage",
    "flow": "35 l/s",
    "from_level": "2 m",
    "to_level": "13 m",
    "profile": "chainage [m]\televation [m]\n0\t3\n600\t10\n900\t7\n1400\t12.5",
    "pipe.1.length": "6 m",
    "pipe.1.size": "DN 150 STD",
    "pipe.1.fittings": "2 x elbow 90, swing check valve, gate valve",
    "pipe.1.each_pump": "yes",
    "pipe.2.length": "1400 m",
    "pipe.2.size": "PE 200 SDR17",
    "pipe.2.fittings": "4 x elbow 45, exit",
    "station.standby": "1",
    "wet_well.diameter": "2.4 m",
    "wet_well.inflow": "5 l/s; 20 l/s",
    "surge.event": "pump-trip",
}
TABS = {"Design": "/stations", "Saved stations": "/stations/saved"}
STATION = Page(
    title="Design a pumping station",
    section="Stations",
    intro="",
    parts=[part for step in STEPS.values() for part in step.parts],
    submit="Update the design",
    examples={
        "A sewage station": _SEWAGE,
        "A seawater intake": INTAKE | {"station.standby": "1", "surge.event": "pump-trip"},
    },
    tabs=TABS,
    template="station.html",
    posts=True,
)


def station_of(form: Form) -> dict[str, Any]:
    """The keys of a station file."""
    fields = [
        field for part in (_PUMP, PUMPS, _WELL, _VALVES, _TITLE_BLOCK) for field in part.fields
    ]
    # A choice that was left alone stays out, but for the supply, whose default may vary.
    typed = [field for field in fields if field.name in (*form.values, "station.frequency")]
    return system_of(form) | surge_of(form) | form.arguments(Group(typed))


def step_at_fault(form: Form) -> str:
    """That of the field or the row that an error stands beside, or else the first."""

    def holds(part: Part) -> bool:
        if isinstance(part, Group):
            return form.is_wrong(part.fields)
        return form.error_at.startswith(f"{part.name}.")

    return next((key for key, step in STEPS.items() if any(map(holds, step.parts))), "describe")
