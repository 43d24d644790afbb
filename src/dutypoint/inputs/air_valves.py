"""The inputs of sizing and placing air valves."""

from typing import TYPE_CHECKING, Literal, get_args

from dutypoint.inputs.common import Makers, TableReading
from dutypoint.inputs.groups import Declared, Inputs, needed
from dutypoint.inputs.kinds import (
    Count,
    Flag,
    Head,
    Number,
    Text,
    bore,
    choice,
    count,
    flag,
    height,
    number,
    quantity,
    text,
)
from dutypoint.physics.air.profile import BORE_RANGE_M, DEFAULT_HAZEN_WILLIAMS, HAZEN_WILLIAMS_RANGE
from dutypoint.records import ValveType
from dutypoint.units import Kind, Unit, parse_unit

if TYPE_CHECKING:
    from dutypoint.formats.toml_file import Description

_DIFFERENCES_PA = (10.0, 100_000.0)
_SLOPES = (-10.0, 10.0)


class AirRules(Inputs):
    rules: Text[Literal["csa", "awwa"]] = choice(
        "Rules", {"csa": "CSA", "awwa": "AWWA M51"}, default="csa"
    )
    hazen_williams: Number[float | None] = number(
        "Hazen-Williams C", *HAZEN_WILLIAMS_RANGE, otherwise=f"{DEFAULT_HAZEN_WILLIAMS:g}"
    )
    safety_factor: Number[float] = number("Safety factor", 1, 10, "On the inflow", default=1.2)
    max_vacuum: Text[float | None] = quantity(
        "Greatest vacuum", Kind.PRESSURE, within=_DIFFERENCES_PA, otherwise="0.1 bar; AWWA 5 psi"
    )
    max_overpressure: Text[float | None] = quantity(
        "Filling pressure", Kind.PRESSURE, within=_DIFFERENCES_PA, otherwise="0.05 bar; AWWA 2 psi"
    )
    filling_velocity: Text[float | None] = quantity(
        "Filling velocity", Kind.VELOCITY, within=(0.01, 5), otherwise="0.4 m/s; AWWA 0.3"
    )
    collapse_pressure: Text[float | None] = quantity(
        "Collapse pressure",
        Kind.PRESSURE,
        "A quarter of it is the greatest vacuum",
        example="1.5 bar",
    )
    steel_wall: Text[str | None] = text("Steel wall", "Gives the collapse pressure", example="5 mm")


class LesserFlow(Inputs):
    """What a valve may be sized for in place of a full burst."""

    rupture: Text[float | None] = quantity(
        "Rupture", Kind.PERCENTAGE, "Of a full burst's flow", within=(0.001, 1), example="30%"
    )
    drain: Text[float | None] = bore(
        "Drain", BORE_RANGE_M, "Sizes for this bore, not for a burst", example="100 mm"
    )


class Limiting(AirRules, LesserFlow):
    """What sizing and placing share."""


class Place(Inputs):
    flow: Text[float | None] = quantity(
        "Water flow", Kind.FLOW, "What leaves the place", example="270 l/s"
    )
    diameter: Text[float | None] = bore("Bore", BORE_RANGE_M, example="400 mm")
    slope: Text[float | None] = quantity(
        "Slope", Kind.SLOPE, "The fall; a rise is negative", within=_SLOPES, example="1%"
    )
    upstream_slope: Text[float | None] = quantity(
        "Slope before", Kind.SLOPE, "Where the slope changes", within=_SLOPES, example="-2%"
    )
    pump: Flag[bool] = flag("It is a pump's flow", "Anti-shock valves come first")


class InService(Inputs):
    pressure: Text[float | None] = quantity(
        "Working pressure",
        Kind.PRESSURE,
        "Checks the pressure class",
        within=(100, 1e8),
        example="6 bar",
    )
    working_flow: Text[float | None] = quantity(
        "Working flow", Kind.FLOW, "Sizes the air release", example="150 l/s"
    )


class ValveChoice(Makers):
    valve_type: Text[ValveType | None] = choice(
        "Type", get_args(ValveType), otherwise="any", option="type"
    )
    limit: Count[int] = count("Most shown", 1, 1000, default=10)


class Sizing(Place, InService, Limiting, ValveChoice):
    drop: Text[float | None] = quantity(
        "Drop", Kind.HEAD, "From the valve to the drain", example="12 m"
    )


class Pipeline(Inputs):
    diameter: Text[float | None] = bore(
        "Bore", BORE_RANGE_M, "Or a pipe's name. The profile may give it", example="400 mm"
    )
    cover: Text[float | None] = quantity(
        "Cover", Kind.HEAD, "The pipe's depth under ground levels", within=(0, 30), example="1.2 m"
    )
    flow: Text[float | None] = quantity("Flow", Kind.FLOW, "In service", example="150 l/s")
    head: Text[Head | None] = height(
        "Grade line", "Its level at the first point", sign="any", example="190 m"
    )
    pump: Flag[bool | None] = flag("Starts at a pump", otherwise="if it climbs")
    length_unit: Text[Unit | None] = choice(
        "Length unit",
        ("m", "ft"),
        read=lambda unit, place: parse_unit(unit, Kind.LENGTH, place),
        otherwise="from the headings",
    )


class Places(Inputs):
    spacing: Text[float | None] = quantity(
        "Greatest spacing", Kind.LENGTH, within=(50, 100_000), otherwise="600 m; AWWA 800 m"
    )
    tolerance: Text[float | None] = quantity(
        "Tolerance",
        Kind.HEAD,
        "Lower humps are ignored",
        within=(0.01, 100),
        otherwise="half the bore",
    )
    merge_distance: Text[float] = quantity(
        "Merge distance",
        Kind.LENGTH,
        "Nearer humps share a valve",
        within=(0, 1000),
        default="75 m",
    )


class Placing(Pipeline, Limiting, Places, Makers, TableReading):
    profile: Declared["Description", "Description"] = needed(
        text("Profile", "A table, or a system file that has one", shape="table"), kw_only=False
    )
    system: Declared["Description | None", "Description | None"] = text(
        "System file", "The pipes, levels and flow for this profile's table", shape="file"
    )


class NamedValve(Inputs):
    valve: Text[str] = needed(
        text("Valve", "An id, or a model and a size", shape="words"), kw_only=False
    )
