"""What `station design` answers."""

from dataclasses import dataclass, field

from dutypoint.formats.system_file import SystemFile
from dutypoint.physics.pipeline import System
from dutypoint.results import HIDDEN, Check, Item, Notice, Quality, Result
from dutypoint.selection.air_valves.results import AirValvePlacement
from dutypoint.selection.pumps.demand import Rules
from dutypoint.selection.pumps.results import Candidate, PumpOperation, RunningPoint
from dutypoint.selection.surge.results import SurgeAnalysis
from dutypoint.selection.systems.results import GradePoint

SAME_PLACE_M = 15.0
_LABELS = {
    "npsh": "NPSH",
    "starts": "starts an hour",
    "capacity": "peak inflow",
    "stay": "time in the well",
    "shut-off": "shut-off pressure",
    "surge": "water hammer",
    "surge-rating": "surge pressure",
    "surge-column-separation": "column separation",
    "surge-vessel-empties": "vessel size",
    "surge-tank-empties": "surge tank size",
    "surge-air-valve-slam": "air valve slam",
    "surge-grid": "surge accuracy",
    "surge-cut-short": "surge duration",
    "surge-above-grade-line": "flow before the surge",
    "surge-suction-line": "surge in the suction line",
    "surge-lowest-head-unchecked": "surge at the lowest static head",
}


@dataclass(frozen=True, kw_only=True)
class StationPoint(RunningPoint):
    """So many pumps together, with no valve throttling them."""

    running: int
    static_head_m: float
    kwh_per_m3: float | None


@dataclass(frozen=True, kw_only=True)
class BoreOption:
    """One size at the design flow. Pressure and energy are estimates, made before the pump."""

    size: str
    diameter_m: float
    velocity_m_s: float
    velocity_holds: bool
    head_m: float
    pressure_pa: float
    rating_pa: float | None
    class_holds: bool | None
    kwh_per_m3: float
    chosen: bool = False


@dataclass(frozen=True, kw_only=True)
class Switching:
    """The levels of the first pump to start, of the second, and so on."""

    pump: int
    stop_level_m: float
    start_level_m: float | None


@dataclass(frozen=True, kw_only=True)
class Inflow:
    inflow_m3_s: float
    running: int
    starts_per_hour: float
    alternating_starts_per_hour: float


@dataclass(frozen=True, kw_only=True)
class WetWell:
    """Starts are those of one pump at the worst inflow. Without a plan there is no depth."""

    active_volume_m3: float
    needed_volume_m3: float
    pump_flow_m3_s: float
    max_starts: float
    starts_per_hour: float
    alternating_starts_per_hour: float
    diameter_m: float | None
    area_m2: float | None
    active_depth_m: float | None
    levels: list[Switching]
    high_alarm_level_m: float | None
    low_alarm_level_m: float
    inflows: list[Inflow]
    longest_stay_s: float | None
    bell_m: float
    bell_quality: Quality
    submergence_m: float
    inlet_level_m: float | None


@dataclass(frozen=True)
class Quantity:
    """A line of the bill. A pipe's `quantity` is its length in m, and any other's a count."""

    item: str
    description: str
    quantity: float
    unit: str = "no."
    data_quality: Quality | None = None


@dataclass(frozen=True, kw_only=True)
class StationDesign(Result):
    """A pumping station. A part that was not asked for, or that has no pump to rest on, is null."""

    frame_rows = "checks"

    name: str
    headline: str
    duty: int
    standby: int
    pump: Candidate | None
    picks: dict[str, str]
    """The keys under [station] that pin this very pump."""
    operating_points: list[StationPoint]
    bores: list[BoreOption] | None
    shut_off_pa: float | None = None
    """The highest pressure in the line when the pump runs against a shut valve."""
    grade_line: list[GradePoint] | None = None
    wet_well: WetWell | None = None
    air_valves: AirValvePlacement | None = None
    surge: SurgeAnalysis | None = None
    checks: list[Check]
    bill_of_quantities: list[Quantity] = field(default_factory=list)
    warnings: list[Notice]
    candidates: list[Candidate] = field(metadata=HIDDEN, repr=False, compare=False)
    """The pumps that it was chosen from."""
    operation: PumpOperation | None = field(metadata=HIDDEN, repr=False, compare=False)
    """Of all the duty pumps."""
    rules: Rules = field(metadata=HIDDEN, repr=False, compare=False)
    file: SystemFile = field(metadata=HIDDEN, repr=False, compare=False)

    @property
    def answered(self) -> bool:
        return self.point is not None

    @property
    def system(self) -> System:
        return self.file.system

    @property
    def point(self) -> StationPoint | None:
        """All the duty pumps, against the highest static head."""
        wanted = self.duty, self.system.static_head_m
        return next(
            (p for p in self.operating_points if (p.running, p.static_head_m) == wanted), None
        )

    @property
    def items(self) -> list[Item]:
        """All that the design takes from the catalogue."""
        valves = self.air_valves.bill_of_quantities if self.air_valves else ()
        return [*filter(None, [self.pump]), *valves]

    def places_valve_at(self, chainage: float) -> bool:
        placed = self.air_valves.valves if self.air_valves else ()
        return any(abs(valve.chainage_m - chainage) <= SAME_PLACE_M for valve in placed)


def label_of(check: Check) -> str:
    return _LABELS.get(check.code, check.code.replace("-", " "))
