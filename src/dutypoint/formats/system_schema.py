"""The keys of a system file."""

import re
from collections import Counter
from collections.abc import Container
from typing import Annotated, Any

from pydantic import BeforeValidator, Field, SkipValidation, create_model

from dutypoint.formats.toml_file import Quantity, Section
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
    name: Name | None = None
    length: Quantity
    diameter: Quantity | None = None
    size: Name | None = None
    roughness: Quantity | None = None
    material: Name | None = None
    hazen_williams: Number | None = Field(None, ge=30, le=170)
    friction_factor: Number | None = Field(None, ge=0, le=1)
    k: Number = Field(0.0, ge=0, le=1e6)
    fittings: Annotated[dict[Name, Count], BeforeValidator(_counted)] = Field({}, max_length=100)
    loss: Quantity | None = None
    side: Name = "discharge"
    each_pump: bool = False
    wall: Quantity | None = None
    elastic_modulus: Quantity | None = None
    wave_speed: Quantity | None = None
    rating: Quantity | None = None
    chamber_level: Quantity | None = None


class SuctionSection(Section):
    level: Quantity
    pressure: Quantity | None = None
    altitude: Quantity | None = None
    loss: Quantity | None = None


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

    pump: Name | None = None
    impeller: Quantity | None = None
    speed: Quantity | None = None
    duty: Annotated[Count, Field(ge=1, le=MAX_PUMPS)] = 1
    standby: Annotated[Count, Field(le=MAX_PUMPS)] = 0


class AirValveSection(_keys_of(Limiting, Places, Makers, but={"hazen_williams"})):  # type: ignore[misc]
    """The inputs of a placement that the line does not give."""


class ReportSection(Section):
    project: Name | None = None
    number: Name | None = None
    prepared_by: Name | None = None
    checked_by: Name | None = None


class WetWellSection(Section):
    diameter: Quantity | None = None
    area: Quantity | None = None
    max_starts: Number = Field(10, gt=0, le=120)
    inflow: Several = Field([])
    active_volume: Quantity | None = None
    bell: Quantity | None = None
    inlet_level: Quantity | None = None


class SurgeSection(Section):
    event: Name | None = None
    duration: Quantity | None = None
    inertia: Quantity | None = None
    closure_time: Quantity | None = None
    closure_exponent: Number | None = Field(default=None, ge=0.1, le=10)
    opening: list[Number | tuple[Quantity, Number]] = Field(default=[], max_length=200)
    """Pairs of time and relative opening, or openings spread evenly over `closure_time`."""
    max_vacuum: Quantity | None = None
    collapse_pressure: Quantity | None = None
    watch: Annotated[list[Quantity], BeforeValidator(_listed)] = Field(default=[], max_length=6)


class DeviceSection(Section):
    type: Name
    at: Quantity | None = None
    air: Quantity | None = None
    volume: Quantity | None = None
    polytropic: Number | None = Field(default=None, ge=1, le=1.41)
    inflow_loss: Quantity | None = None
    outflow_loss: Quantity | None = None
    valve: Name | None = None
    count: Annotated[Count, Field(ge=1, le=100)] | None = None
    inflow_orifice: Quantity | None = None
    outflow_orifice: Quantity | None = None
    set_pressure: Quantity | None = None
    orifice: Quantity | None = None
    area: Quantity | None = None


class SystemSection(Section):
    name: Name | None = None
    service: Name | None = None
    flow: Quantity | None = None
    static_head: Quantity | None = None
    lowest_static_head: Quantity | None = None
    from_level: Quantity | None = None
    to_level: Quantity | None = None
    friction: Name | None = None
    local_losses: Quantity | None = None
    min_velocity: Quantity | None = None
    max_velocity: Quantity | None = None
    profile: SkipValidation[str | list[tuple[Quantity, Quantity]] | None] = None
    """Pairs of chainage and level, or a table's text. A file on disk may name one beside it."""
    cover: Quantity | None = None
    liquid: LiquidSection = LiquidSection()
    pipe: list[PipeSection] = Field([], max_length=MAX_PIPES)
    suction: SuctionSection | None = None
    station: StationSection = StationSection()
    wet_well: WetWellSection | None = None
    surge: SurgeSection | None = None
    device: list[DeviceSection] = Field([], max_length=MAX_DEVICES)
    air_valves: AirValveSection = AirValveSection()
    report: ReportSection = ReportSection()
