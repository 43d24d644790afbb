"""The answers about air valves. Air flows are free air; vacuums are positive."""

from dataclasses import dataclass, field
from typing import Literal

from dutypoint.physics.air.profile import Profile
from dutypoint.physics.pipeline import System
from dutypoint.records import AirBasis, AirDirection, ColumnRead, Floats, ValveType
from dutypoint.results import HIDDEN, Item, Notice, Quality, Result
from dutypoint.selection.air_valves.rules import Rules
from dutypoint.selection.air_valves.sites import Reason

Cause = Literal["given", "burst", "rupture", "drain", "draining", "filling", "pump"]
Situation = Literal["given", "slope", "high-point", "slope-change", "level", "hollow"]


@dataclass(frozen=True, kw_only=True)
class ValveItem(Item):
    dn: int
    type: ValveType
    pn: float | None
    orifice_m: float | None
    nozzle_m: float | None


@dataclass(frozen=True, kw_only=True)
class CurvePoint:
    pressure_difference_pa: float
    air_flow_m3_s: float
    """On the curve's own basis."""
    free_air_m3_s: float


@dataclass(frozen=True, kw_only=True)
class ValveCurve:
    direction: AirDirection
    air_basis: AirBasis
    points: tuple[CurvePoint, ...]


@dataclass(frozen=True, kw_only=True)
class ListedValve(ValveItem):
    directions: tuple[AirDirection, ...]
    inflow_m3_s: float | None
    """At 0.1 bar."""
    outflow_m3_s: float | None
    """At 0.05 bar."""


@dataclass(frozen=True, kw_only=True)
class AirValveList(Result):
    frame_rows = "valves"

    valves: tuple[ListedValve, ...]

    @property
    def answered(self) -> bool:
        return bool(self.valves)


@dataclass(frozen=True, kw_only=True)
class AirValveDetails(ValveItem, Result):
    curves: tuple[ValveCurve, ...]
    replaced: bool
    """An estimate whose place a real valve has taken."""


@dataclass(frozen=True, kw_only=True)
class ReleaseValve(ValveItem):
    count: int


@dataclass(frozen=True, kw_only=True)
class Release:
    """Air release in service."""

    air_flow_m3_s: float
    pressure_pa: float
    nozzle_needed_m: float
    capacity_m3_s: float | None
    """Of `valve`, or else of the main valve's own nozzle; None where that is unknown."""
    capacity_quality: Quality | None
    valve: ReleaseValve | None
    """A separate release valve, where the main one has no nozzle or too small a one."""


@dataclass(frozen=True, kw_only=True)
class ValveCandidate(ValveItem):
    """Capacities are those of all `count` valves, at the limits."""

    count: int
    vacuum_pa: float
    overpressure_pa: float | None
    inflow_capacity_m3_s: float
    outflow_capacity_m3_s: float | None
    governs: Literal["inflow", "filling"]
    release: Release | None
    warnings: tuple[Notice, ...]
    curves: tuple[ValveCurve, ...] = field(metadata=HIDDEN, repr=False)


@dataclass(frozen=True, kw_only=True)
class RejectedValve(ValveItem):
    inflow_capacity_m3_s: float | None
    """Of one valve."""
    reasons: tuple[Notice, ...]
    curves: tuple[ValveCurve, ...] = field(metadata=HIDDEN, repr=False)


@dataclass(frozen=True, kw_only=True)
class AirDemand:
    situation: Situation
    cause: Cause
    water_flow_m3_s: float
    """Before the safety factor."""
    air_flow_m3_s: float
    """Free air, after the safety factor."""
    filling_flow_m3_s: float | None
    diameter_m: float | None
    slope: float | None
    upstream_slope: float | None
    hazen_williams: float | None
    drop_m: float | None
    pressure_pa: float | None


@dataclass(frozen=True, kw_only=True)
class AirValveSizing(Result):
    frame_rows = "candidates"

    demand: AirDemand
    rules: Rules
    candidates: tuple[ValveCandidate, ...]
    rejected: tuple[RejectedValve, ...]
    """The nearest misses."""
    tee_m: float | None
    """The least tee for the first candidate."""
    not_checked: tuple[str, ...]
    """What the first candidate could not be checked for."""
    warnings: tuple[Notice, ...]

    @property
    def answered(self) -> bool:
        return bool(self.candidates)


@dataclass(frozen=True, kw_only=True)
class PlacedValve:
    """One place. Where no valve fits, its model and all that follows from it are None."""

    number: int
    chainage_m: float
    elevation_m: float
    label: str | None
    reason: Reason
    type: ValveType
    """What the place needs; `valve_type` is what the chosen model is."""
    diameter_m: float
    upstream_slope: float | None
    downstream_slope: float | None
    burst_flow_m3_s: float | None
    """By the burst, or by the rupture or drain given in its place."""
    draining_flow_m3_s: float
    filling_flow_m3_s: float
    water_flow_m3_s: float
    """What the inflow is sized for, before the safety factor."""
    air_flow_m3_s: float
    governs: Cause
    id: str | None
    maker: str | None
    model: str | None
    valve_type: ValveType | None
    data_quality: Quality | None
    catalogue: str | None
    revision: int | None
    dn: int | None
    count: int | None
    vacuum_pa: float | None
    overpressure_pa: float | None
    inflow_capacity_m3_s: float | None
    pressure_pa: float | None
    """In service."""
    static_pressure_pa: float | None
    pn: int | None
    """The least class that the place needs."""
    tee_m: float
    marginal: bool
    """Whether 2 cm of error in the levels could take this valve away or change its size."""
    release: Release | None
    warnings: tuple[Notice, ...]


@dataclass(frozen=True, kw_only=True)
class BillLine(ValveItem):
    pn_needed: int | None
    quantity: int


@dataclass(frozen=True, kw_only=True)
class Drain:
    chainage_m: float
    elevation_m: float
    label: str | None


@dataclass(frozen=True, kw_only=True)
class Gap:
    from_m: float
    to_m: float
    valves_needed: int
    """For the spacing alone."""


@dataclass(frozen=True, kw_only=True)
class ProfileReach:
    from_m: float
    to_m: float
    slope: float
    too_flat: bool
    clears_air: bool | None
    """Of a descent, when the flow is known."""


@dataclass(frozen=True, kw_only=True)
class AirValvePlacement(Result):
    frame_rows = "valves"

    name: str
    points: int
    length_m: float
    flow_m3_s: float | None
    head_m: float | None
    tolerance_m: float
    merge_distance_m: float
    rules: Rules
    valves: tuple[PlacedValve, ...]
    bill_of_quantities: tuple[BillLine, ...]
    drains: tuple[Drain, ...]
    gaps: tuple[Gap, ...]
    reaches: tuple[ProfileReach, ...]
    """The simplified profile."""
    marginal_chainages_m: tuple[float, ...]
    """Where 2 cm of error in the levels could add a valve, take one away or change its size."""
    not_checked: tuple[str, ...]
    """What one valve or more could not be checked for."""
    warnings: tuple[Notice, ...]
    columns: tuple[ColumnRead, ...] = ()
    """What the columns of a profile's table were taken for."""
    profile: Profile = field(metadata=HIDDEN, repr=False, compare=False)
    system: System = field(metadata=HIDDEN, repr=False, compare=False)
    grade_line: Floats | None = field(metadata=HIDDEN, repr=False, compare=False)

    @property
    def answered(self) -> bool:
        return all(valve.model is not None for valve in self.valves)
