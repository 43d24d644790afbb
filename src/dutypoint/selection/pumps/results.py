"""The answers about pumps."""

from dataclasses import dataclass, field
from typing import Literal, Protocol

from dutypoint.inputs.pumps import Control, Ranking
from dutypoint.physics.liquids import Liquid
from dutypoint.physics.pumps.operation import Crossing
from dutypoint.physics.pumps.performance import Performance
from dutypoint.results import HIDDEN, Construction, Item, Notice, Quality, Result, Service
from dutypoint.selection.pumps.demand import Demand, Rules

NpshCheck = Literal["ok", "short", "not checked"]


@dataclass(frozen=True, kw_only=True)
class Point:
    flow_m3_s: float
    head_m: float | None
    efficiency: float | None
    shaft_power_w: float | None
    npshr_m: float | None


@dataclass(frozen=True, kw_only=True)
class StoredPoint(Point):
    electrical_power_w: float | None


@dataclass(frozen=True, kw_only=True)
class RunningPoint(Point):
    """A pump, or a whole set, at work. `efficiency_quality` holds for the shaft power too."""

    hydraulic_power_w: float | None
    electrical_power_w: float | None = None
    efficiency_quality: Quality | None
    electrical_quality: Quality | None = None
    bep_ratio: float | None
    """The flow over the best-efficiency flow."""
    bep_quality: Quality | None
    npsha_m: float | None
    npsh_check: NpshCheck


@dataclass(frozen=True, kw_only=True)
class Motor:
    """Of one pump: its own, or the standard size that it needs."""

    own: bool
    size_w: float | None
    """Its own rating, or the IEC size."""
    nema_size_w: float | None
    greatest_shaft_power_w: float | None
    load: float | None
    """The greatest torque over the rated torque of `size_w`."""
    data_quality: Quality | None
    """Of that power, and so of a size chosen for it."""
    efficiency: float | None
    efficiency_quality: Quality | None


@dataclass(frozen=True, kw_only=True)
class EnergyLoad:
    flow_m3_s: float
    hours: float
    running: int
    """How many of the pumps in parallel run."""
    speed_ratio: float
    shaft_power_w: float | None
    electrical_power_w: float | None


@dataclass(frozen=True, kw_only=True)
class EnergyUse:
    """Electricity over a year's loads; unknown if it is unknown at any of them."""

    kwh_per_year: float | None
    kwh_per_m3: float | None
    cost_per_year: float | None
    life_cycle_cost: float | None
    data_quality: Quality | None
    loads: list[EnergyLoad]


@dataclass(frozen=True, kw_only=True)
class Energy:
    throttled: EnergyUse
    variable_speed: EnergyUse
    on_off: EnergyUse | None = None
    """With no valve: the pumps run at their own flow for as long as each load's volume takes."""


@dataclass(frozen=True, kw_only=True)
class Trace:
    """A curve as a chart draws it."""

    label: str
    quality: Quality
    efficiency_quality: Quality | None
    bep_quality: Quality | None = None
    performance: Performance
    impeller_m: float | None = None
    stored: bool = True
    """False for a trimmed impeller."""
    least_flow: float | None = None
    least_flow_quality: Quality | None = None
    """None where the maker states no least flow."""


class Drawing(Protocol):
    def trace(self, *, as_set: bool) -> Trace: ...
    def family(self) -> list[Trace]: ...


@dataclass(frozen=True, kw_only=True)
class Duty:
    name: str | None
    flow_m3_s: float | None
    head_m: float | None
    static_head_m: float
    lowest_static_head_m: float | None
    npsha_m: float | None
    liquid: Liquid


@dataclass(frozen=True, kw_only=True)
class PumpItem(Item):
    """A pump at its stored speed."""

    speed_rpm: float | None
    speed_assumed: bool
    frequency_hz: float | None
    impeller_m: float | None
    service: Service
    construction: Construction | None
    max_pressure_pa: float | None
    free_passage_m: float | None
    old_edition: int | None
    """The year of the source, where the maker has since replaced it."""


@dataclass(frozen=True, kw_only=True)
class DrawnPump(PumpItem):
    """Its curve is worked out only when a chart asks."""

    drawing: Drawing = field(metadata=HIDDEN, repr=False, compare=False)

    @property
    def trace(self) -> Trace:
        """One pump, as set."""
        return self.drawing.trace(as_set=True)

    @property
    def stored_trace(self) -> Trace:
        """One pump, untrimmed and at full speed."""
        return self.drawing.trace(as_set=False)

    def family(self) -> list[Trace]:
        """Every stored impeller at the running speed, largest first, and then the deepest trim."""
        return self.drawing.family()


@dataclass(frozen=True, kw_only=True)
class SetPump(DrawnPump):
    """A pump as it is set to run: `impeller_m` is the trimmed diameter."""

    speed_ratio: float
    trim_ratio: float
    """Of the stored impeller that it is cut from."""
    least_flow_m3_s: float
    """The least that one pump may run at for long."""
    motor: Motor


@dataclass(frozen=True, kw_only=True)
class Candidate(SetPump):
    """Points are for all `count` pumps together, but for `one_pump_point`."""

    control: Literal["throttle", "trim", "speed", "none"]
    count: int
    at_duty: RunningPoint
    """At the duty flow or, with no valve, at the operating point."""
    throttled_head_m: float
    """What a valve must take at the duty."""
    operating_point: RunningPoint | None
    lowest_static_point: RunningPoint | None
    one_pump_point: RunningPoint | None
    energy: Energy | None
    warnings: list[Notice]


@dataclass(frozen=True, kw_only=True)
class Rejected(DrawnPump):
    near_miss: bool
    """Whether it would pass with the flow or the head 20 % different."""
    short_by: float | None
    """The share of the head that it lacks, where that is its only fault."""
    reasons: list[Notice]


@dataclass(frozen=True, kw_only=True)
class PumpSelection(Result):
    frame_rows = "candidates"

    headline: str
    """The answer in a sentence, with whatever voids it and the checks that were not made."""
    duty: Duty
    frequency_hz: float | None
    """Of the supply; None takes pumps for any."""
    control: Control
    ranking: Ranking
    matches: int
    """How many pumps pass; `candidates` holds the best of them."""
    candidates: list[Candidate]
    rejected: list[Rejected]
    warnings: list[Notice]
    demand: Demand = field(metadata=HIDDEN, repr=False, compare=False)
    rules: Rules = field(metadata=HIDDEN, repr=False, compare=False)

    @property
    def answered(self) -> bool:
        return bool(self.candidates)


@dataclass(frozen=True, kw_only=True)
class RunningPump(RunningPoint):
    """One pump of a set, at the set's operating point."""

    id: str
    model: str
    data_quality: Quality
    speed_ratio: float
    impeller_m: float | None
    dead_headed: bool
    """Its check valve stays shut: `head_m` is its own shut-off head."""


@dataclass(frozen=True, kw_only=True)
class PumpOperation(Result):
    frame_rows = "pumps"

    headline: str
    duty: Duty
    items: list[SetPump]
    """Each different pump of the set."""
    in_parallel: int
    in_series: int
    operating_point: RunningPoint | None
    crossings: list[Crossing]
    pumps: list[RunningPump]
    at_duty: RunningPoint | None
    """The set throttled to the duty flow, where it can give it."""
    lowest_static_point: RunningPoint | None
    one_pump_points: list[RunningPoint | None]
    """In parallel, each of `items` running alone."""
    energy: Energy | None
    reasons: list[Notice]
    """Why there is no operating point; these are among the warnings too."""
    warnings: list[Notice]
    set_trace: Trace | None = field(metadata=HIDDEN, repr=False, compare=False)
    demand: Demand = field(metadata=HIDDEN, repr=False, compare=False)
    rules: Rules = field(metadata=HIDDEN, repr=False, compare=False)

    @property
    def answered(self) -> bool:
        return self.operating_point is not None


@dataclass(frozen=True, kw_only=True)
class StoredPumpCurve:
    """One impeller, with its points as they were given."""

    impeller_m: float | None
    speed_rpm: float | None
    data_quality: Quality
    efficiency_quality: Quality | None
    source: str
    given_units: str | None
    rated_power_w: float | None
    best_flow_m3_s: float | None
    best_flow_quality: Quality | None
    best_efficiency: float | None
    least_flow_m3_s: float | None
    """That the maker allows."""
    points: list[StoredPoint]
    trace: Trace = field(metadata=HIDDEN, repr=False, compare=False)


@dataclass(frozen=True, kw_only=True)
class PumpDetails(PumpItem, Result):
    """`impeller_m` is the diameter that `at` is for."""

    frame_rows = "curves"

    stages: int
    min_impeller_m: float | None
    curves: list[StoredPumpCurve]
    at: list[RunningPoint]
    warnings: list[Notice]
    trimmed_trace: Trace | None = field(metadata=HIDDEN, repr=False, compare=False)

    @property
    def answered(self) -> bool:
        return not self.at or any(point.head_m is not None for point in self.at)


@dataclass(frozen=True, kw_only=True)
class ListedPump(PumpItem):
    """`impeller_m` is the largest, and the flows and heads are its curve's."""

    impellers_m: list[float]
    min_flow_m3_s: float | None
    max_flow_m3_s: float | None
    min_head_m: float | None
    max_head_m: float | None


@dataclass(frozen=True, kw_only=True)
class PumpList(Result):
    frame_rows = "pumps"

    total: int
    offset: int
    at_other_frequencies: int
    """How many more the frequency filter left out."""
    pumps: list[ListedPump]

    @property
    def answered(self) -> bool:
        return self.total > 0


@dataclass(frozen=True)
class Corner:
    flow_m3_s: float
    head_m: float


@dataclass(frozen=True, kw_only=True)
class CoveringPump(ListedPump):
    region: list[Corner]
    """The outline of its preferred region, over all its trims."""
    preferred_region_known: bool
    """Where it is not, `region` follows the whole curve."""
    covers_duty: bool | None


@dataclass(frozen=True, kw_only=True)
class PumpCoverage(Result):
    frame_rows = "pumps"

    duty: Corner | None
    pumps: list[CoveringPump]

    @property
    def answered(self) -> bool:
        return bool(self.pumps)
