"""What `system surge` answers. Heads are piezometric levels, and pressures are gauge."""

from dataclasses import dataclass, field
from typing import ClassVar, Literal

from dutypoint.physics.pipeline import System
from dutypoint.records import Floats
from dutypoint.results import HIDDEN, Check, Item, Notice, Quality, Result

Event = Literal["pump-trip", "pump-stop", "valve-closure"]
DeviceType = Literal["vessel", "air-valve", "relief", "surge-tank"]


@dataclass(frozen=True, kw_only=True)
class SurgePoint:
    chainage_m: float
    elevation_m: float
    steady_head_m: float
    max_head_m: float
    min_head_m: float
    max_pressure_pa: float
    min_pressure_pa: float
    rating_pa: float | None


@dataclass(frozen=True, kw_only=True)
class Verdict:
    """How the line fares with one set of devices."""

    safe: bool | None
    """None where no check fails but one could not be made."""
    column_separation: bool
    max_pressure_pa: float
    max_pressure_at_m: float
    min_pressure_pa: float
    min_pressure_at_m: float
    checks: list[Check]
    points: list[SurgePoint]


@dataclass(frozen=True, kw_only=True)
class SurgeDevice:
    """What a device does. Figures that do not apply to its type are None."""

    type: DeviceType
    chainage_m: float
    description: str
    max_pressure_pa: float
    min_pressure_pa: float
    data_quality: Quality | None = None
    """Of the figures that the user did not give."""
    valve: Item | None = None
    air_m3: float | None = None
    """A vessel's, at the running head."""
    volume_m3: float | None = None
    max_air_m3: float | None = None
    min_air_m3: float | None = None
    max_level_m: float | None = None
    min_level_m: float | None = None
    discharged_m3: float | None = None
    air_history_m3: list[float] | None = None
    """A vessel's, at the result's `times_s`."""


@dataclass(frozen=True, kw_only=True)
class History:
    """The head at each of the result's `times_s`, and its extremes since the time before."""

    chainage_m: float
    head_m: list[float]
    min_head_m: list[float]
    max_head_m: list[float]


@dataclass(frozen=True, kw_only=True)
class TrippedPump:
    pump: Item
    running: int
    speed_rpm: float
    inertia_kg_m2: float
    """Of one pump with its motor. An estimate is run at half and at double."""
    inertia_quality: Quality


@dataclass(frozen=True, kw_only=True)
class SurgeGrid:
    reaches: int
    time_step_s: float
    duration_s: float
    wave_speeds_m_s: list[float]
    """Of the common discharge pipes. The grid moves none of them."""
    travel_time_s: float
    change_m: float
    """By how much the highest or the lowest pressure differs on a grid of half the reaches."""


@dataclass(frozen=True)
class Wave:
    """The heads along the line, a row for each of the result's `times_s`."""

    chainages: Floats
    heads: Floats


@dataclass(frozen=True, kw_only=True)
class SurgeAnalysis(Verdict, Result):
    """The line with its devices, beside the same line without them."""

    frame_rows: ClassVar[str | None] = "points"

    name: str
    headline: str
    event: Event
    flow_m3_s: float
    lowest_static_flow_m3_s: float | None
    """Where it is given, the extremes cover the event at the lowest static head too."""
    pumps: TrippedPump | None
    closure_time_s: float | None
    shortest_safe_closure_s: float | None
    """None where none was found, or the valve does not shut fully."""
    max_vacuum_pa: float
    vapour_pressure_pa: float
    devices: list[SurgeDevice]
    sized_vessel: SurgeDevice | None
    """One of `devices`. None unless a size was asked for, is needed, and was found."""
    sizing: str | None
    """What the search for a vessel found, in words."""
    unprotected: Verdict | None
    """None where there are no devices to leave out."""
    grid: SurgeGrid
    times_s: list[float]
    histories: list[History]
    warnings: list[Notice]
    wave: Wave = field(metadata=HIDDEN, repr=False, compare=False)
    system: System = field(metadata=HIDDEN, repr=False, compare=False)
