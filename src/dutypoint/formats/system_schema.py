"""The keys of a system file."""

import re
from collections import Counter
from collections.abc import Container
from typing import Annotated, Any

from pydantic import BeforeValidator, Field, SkipValidation, create_model

from dutypoint.formats.toml_file import Quantity, Section, shown
from dutypoint.inputs.air_valves import Limiting, Places
from dutypoint.inputs.common import Liquid, Makers
from dutypoint.inputs.groups import Inputs
from dutypoint.inputs.pumps import Duty, Selecting
from dutypoint.physics.fittings import count_and_name, usual_name
from dutypoint.records import MAX_NAME_LENGTH

MAX_PIPES = 500
MAX_PUMPS = 12
MAX_DEVICES = 200


def _counted(fittings: Any) -> Any:
    """Names with their counts, or a list or a line such as "4 bends, exit"."""
    if isinstance(fittings, str):
        fittings = [item for item in re.split("[,;]", fittings) if item.strip()]
    if isinstance(fittings, list) and all(isinstance(name, str) for name in fittings):
        pairs = [count_and_name(item) for item in fittings]
    elif isinstance(fittings, dict) and all(type(count) is int for count in fittings.values()):
        pairs = [(count, str(name)) for name, count in fittings.items()]
    else:
        return fittings
    counts: Counter[str] = Counter()
    for count, name in pairs:
        counts[usual_name(name)] += count
    return dict(counts)


def _listed(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


def _not_a_flag(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("write a number")
    return value


Name = Annotated[str, Field(max_length=MAX_NAME_LENGTH)]
Number = Annotated[float, BeforeValidator(_not_a_flag)]
Count = Annotated[int, Field(ge=0, le=10_000), BeforeValidator(_not_a_flag)]
Several = Annotated[list[Name], Field(max_length=24), BeforeValidator(_listed)]


class LiquidSection(Section):
    name: Name | None = None
    temperature: Quantity | None = None
    salinity: Quantity | None = None
    density: Quantity | None = None
    specific_gravity: Number | None = Field(default=None, ge=0.05, le=25)
    viscosity: Quantity | None = None
    vapour_pressure: Quantity | None = None


class PipeSection(Section):
    name: Name | None = shown("Name")
    length: Quantity = shown("Length", "850 m", default=...)
    diameter: Quantity | None = shown("Bore", "200 mm")
    size: Name | None = shown("Size", "PE 225 SDR17")
    roughness: Quantity | None = shown("Roughness", "0.05 mm")
    material: Name | None = shown("Material", "steel")
    hazen_williams: Number | None = shown("Hazen-Williams C", "130", ge=30, le=170)
    friction_factor: Number | None = shown(
        "Friction factor", "0.018", "Darcy's, constant", ge=0, le=1
    )
    k: Number = shown("Other losses, K", default=0.0, ge=0, le=1e6)
    fittings: Annotated[dict[Name, Count], BeforeValidator(_counted)] = shown(
        "Fittings", "4 x elbow 90, exit", default={}, max_length=100
    )
    loss: Quantity | None = shown("Equipment loss", "2 m", "At the design flow")
    side: Name = "discharge"
    each_pump: bool = shown("Each pump has its own", default=False)
    wall: Quantity | None = shown("Wall", "8 mm")
    elastic_modulus: Quantity | None = shown("Elastic modulus", "210 GPa")
    wave_speed: Quantity | None = shown("Wave speed", "1200 m/s")
    rating: Quantity | None = shown("Rating", "16 bar")
    chamber_level: Quantity | None = shown("Chamber level", "570 m", "An open one at its end")


class SuctionSection(Section):
    level: Quantity = shown("Surface level", "-3 m", "Above the pump's inlet", default=...)
    pressure: Quantity | None = shown(
        "Tank pressure", hint="Gauge, absolute or saturated", otherwise="0 bar"
    )
    altitude: Quantity | None = shown("Altitude", otherwise="0 m")
    loss: Quantity | None = shown("Suction loss", "0.5 m", "At the design flow")


def _keys_of(*groups: type[Inputs], but: Container[str] = ()) -> Any:
    """A table with a key for each input of these groups, which check the values themselves."""
    shapes = {"number": Number, "count": Count, "flag": bool}
    fields: dict[str, Any] = {
        name: ((Several if item.repeats else shapes.get(item.shape, Name)) | None, None)
        for group in groups
        for name, item in group.declared.items()
        if name not in but
    }
    return create_model("Keys", __base__=Section, **fields)


_NOT_THE_STATIONS = {*Duty.declared, *Liquid.declared, "service", "in_parallel", "limit"}


class StationSection(_keys_of(Selecting, but=_NOT_THE_STATIONS)):  # type: ignore[misc]
    """The pumps. Without `pump` one is selected, by the other inputs of a selection."""

    pump: Name | None = shown("Pump", hint="An id or a model", otherwise="selected")
    impeller: Quantity | None = shown("Impeller", otherwise="the largest")
    speed: Quantity | None = shown("Speed", otherwise="100%")
    duty: Annotated[Count, Field(ge=1, le=MAX_PUMPS)] = shown("Pumps running", default=1)
    standby: Annotated[Count, Field(le=MAX_PUMPS)] = shown("Standby pumps", default=0)


class AirValveSection(_keys_of(Limiting, Places, Makers, but={"hazen_williams"})):  # type: ignore[misc]
    """The inputs of a placement that the line does not give."""


class ReportSection(Section):
    project: Name | None = shown("Project")
    number: Name | None = shown("Document no.")
    prepared_by: Name | None = shown("Prepared by")
    checked_by: Name | None = shown("Checked by")


class WetWellSection(Section):
    diameter: Quantity | None = shown("Well diameter", "2.4 m")
    area: Quantity | None = shown("Well area", "5 m2", "In place of the diameter")
    max_starts: Number = shown("Starts an hour", default=10, gt=0, le=120)
    inflow: Several = shown("Inflows", "5 l/s; 20 l/s", default=[])
    active_volume: Quantity | None = shown("Active volume", otherwise="sized")
    bell: Quantity | None = shown("Bell diameter", otherwise="estimated")
    inlet_level: Quantity | None = shown("Pump inlet level", "1.2 m")


class SurgeSection(Section):
    event: Name | None = None
    duration: Quantity | None = shown("Duration", otherwise="chosen")
    inertia: Quantity | None = shown(
        "Inertia", hint="Of one pump and its motor", otherwise="estimated"
    )
    closure_time: Quantity | None = shown("Closure time", "30 s", "Of a valve at the end")
    closure_exponent: Number | None = shown("Closure exponent", otherwise="1", ge=0.1, le=10)
    opening: list[Number | tuple[Quantity, Number]] = shown(
        "Openings", "4 s 0.2; 20 s 0", "Or times and openings", default=[], max_length=200
    )
    """Pairs of time and relative opening, or openings spread evenly over `closure_time`."""
    max_vacuum: Quantity | None = shown("Vacuum limit", otherwise="10 kPa")
    collapse_pressure: Quantity | None = shown("Collapse pressure", "2 bar", "A quarter is allowed")
    watch: Annotated[list[Quantity], BeforeValidator(_listed)] = shown(
        "Points to watch", "0 m; 600 m", default=[], max_length=6
    )


class DeviceSection(Section):
    type: Name
    at: Quantity | None = shown("Chainage", "0 m")
    air: Quantity | None = shown("Air", "1 m3", "At the running head")
    volume: Quantity | None = shown("Volume", "2 m3")
    polytropic: Number | None = shown("Polytropic n", otherwise="1.2", ge=1, le=1.41)
    inflow_loss: Quantity | None = shown("Loss inwards", hint="At the full flow", otherwise="0 m")
    outflow_loss: Quantity | None = shown("Loss outwards", otherwise="0 m")
    valve: Name | None = shown("Valve", "FOX 3F AS DN 50", "From the catalogue")
    count: Annotated[Count, Field(ge=1, le=100)] | None = shown("Number", otherwise="1")
    inflow_orifice: Quantity | None = shown("Orifice in", "50 mm")
    outflow_orifice: Quantity | None = shown("Orifice out", "5 mm")
    set_pressure: Quantity | None = shown("Set at", "8 bar")
    orifice: Quantity | None = shown("Orifice", "50 mm")
    area: Quantity | None = shown("Area", "5 m2")


class SystemSection(Section):
    name: Name | None = shown("Name of the line")
    service: Name | None = None
    flow: Quantity | None = shown("Design flow", "60 l/s")
    static_head: Quantity | None = shown("Static head", "72 m", "Negative downhill")
    lowest_static_head: Quantity | None = shown("Lowest static head", "68 m", "Where it varies")
    from_level: Quantity | None = shown("Start level", "640 m", "The surface there")
    to_level: Quantity | None = shown("End level", "455 m")
    friction: Name | None = shown("Friction law", otherwise="colebrook")
    local_losses: Quantity | None = shown("Local losses", "10 %", "On top of friction")
    min_velocity: Quantity | None = shown("Least velocity", "0.6 m/s")
    max_velocity: Quantity | None = shown("Greatest velocity", "3 m/s")
    profile: SkipValidation[str | list[tuple[Quantity, Quantity]] | None] = None
    """Pairs of chainage and level, or a table's text. A file on disk may name one beside it."""
    profile_columns: str | None = Field(default=None, max_length=4_000)
    """What the columns of the profile's table hold, where their headings do not say."""
    profile_sheet: Name | None = None
    """The sheet, alignment or path to read, where the profile's file has several."""
    profile_length_unit: Name | None = None
    """The unit of the profile's columns, where they have none."""
    cover: Quantity | None = shown("Cover", "1.2 m", "If these are ground levels")
    liquid: LiquidSection = LiquidSection()
    pipe: list[PipeSection] = Field([], max_length=MAX_PIPES)
    suction: SuctionSection | None = None
    station: StationSection = StationSection()
    wet_well: WetWellSection | None = None
    surge: SurgeSection | None = None
    device: list[DeviceSection] = Field([], max_length=MAX_DEVICES)
    air_valves: AirValveSection = AirValveSection()
    report: ReportSection = ReportSection()
