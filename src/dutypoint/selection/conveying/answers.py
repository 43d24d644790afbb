"""What a conveying design answers."""

from dataclasses import dataclass, field
from typing import ClassVar

from dutypoint.formats.conveying_file import LineFile
from dutypoint.physics.conveying.line import Mode
from dutypoint.physics.conveying.losses import Cause
from dutypoint.physics.conveying.march import Run
from dutypoint.results import HIDDEN, Notice, Quality, Range, Result


@dataclass(frozen=True, kw_only=True)
class Figure:
    """A figure that the design used, and where it came from."""

    name: str
    """With its SI unit, as a JSON key has it."""
    value: float
    source: str
    data_quality: Quality | None = None
    """None for a default or a physical law."""
    catalogue: str | None = None
    revision: int | None = None
    span: Range | None = field(default=None, metadata=HIDDEN)
    """The range that it is the safe end of."""


@dataclass(frozen=True, kw_only=True)
class Loss:
    """All the losses of one cause."""

    cause: Cause
    air_pa: float
    solids_pa: float


@dataclass(frozen=True, kw_only=True)
class LineStep(Loss):
    """One loss, in flow order."""

    section: int | None
    basis: str
    distance_m: float
    pressure_pa: float
    """Gauge, just after it."""


@dataclass(frozen=True, kw_only=True)
class Blower:
    inlet_flow_m3_s: float
    """At the blower's inlet pressure; more than the line's air flow in a vacuum line."""
    inlet_pressure_pa: float
    """Absolute, as is the outlet's."""
    outlet_pressure_pa: float
    efficiency: float
    shaft_power_w: float


@dataclass(frozen=True, kw_only=True)
class BlowerSpecification(Blower):
    """What to ask a supplier for. Its flow takes in the leakage, and its pressure the margin."""

    machine: str
    leakage_m3_s: float
    """At ambient pressure."""
    pressure_rise_pa: float
    pressure_margin: float
    outlet_temperature_k: float
    motor_w: float | None
    """None above the standard sizes."""


@dataclass(frozen=True, kw_only=True)
class StepUp:
    """The same air in a line that widens `distance_m` from the feed."""

    diameter_m: float
    distance_m: float
    exit_velocity_m_s: float
    peak_velocity_m_s: float
    pressure_drop_pa: float


@dataclass(frozen=True, kw_only=True)
class Calibration:
    """How a method was fitted to the trial."""

    pressure_drop_pa: float
    method: str
    solids_scale: float
    """On the solids' share of that method's loss."""
    ratios: dict[str, float]
    """The design's figures over the trial's."""
    untried: tuple[str, ...]
    """What the line has and the trial lacks: "rise" or "bends"."""


@dataclass(frozen=True, kw_only=True)
class Design:
    """The line with air that expands along it: the figures to buy on."""

    basis: str
    """The method with the greatest drop, or "trial"."""
    pressure_drop_pa: float
    air_velocity_m_s: float
    """In the first bore at ambient pressure, as is the air flow."""
    air_flow_m3_s: float
    loading: float
    feed_velocity_m_s: float
    exit_velocity_m_s: float
    min_velocity_m_s: float | None
    """What the feed's velocity is held to."""
    min_velocity_basis: str | None
    keeps_margin: bool
    """Whether the air is a fifth faster than its limits, all along the line."""
    blower_power_w: float
    motor_w: float | None
    blower: BlowerSpecification
    losses: tuple[Loss, ...]
    step_up: StepUp | None = None
    trial: Calibration | None = None


@dataclass(frozen=True, kw_only=True)
class MethodDrop:
    """One method at the design's air flow. Outside its range it has a `note` and no drop."""

    name: str
    pressure_drop_pa: float | None
    valid: bool
    note: str | None


@dataclass(frozen=True, kw_only=True)
class Assumption:
    """An estimated property, and the design in the same bore at each end of its range."""

    name: str
    range: Range
    source: str
    pressure_drops_pa: tuple[float | None, ...]
    """At the low end and at the high; None where there would be no design."""
    blower_powers_w: tuple[float | None, ...]


@dataclass(frozen=True, kw_only=True)
class Alternative:
    """One of the bores compared, by Table 29.V and as a `design`. With no `reasons` it passes."""

    diameter_m: float
    air_velocity_m_s: float | None = None
    air_flow_m3_s: float | None = None
    loading: float | None = None
    pressure_drop_pa: float | None = None
    blower_power_w: float | None = None
    design: Design | None = None
    chosen: bool = False
    reasons: tuple[Notice, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Limits:
    """What the line is held to: the stricter of its level and its vertical runs."""

    min_velocity_m_s: float | None
    max_loading: float
    max_pressure_drop_pa: float


@dataclass(frozen=True, kw_only=True)
class SecondOpinions:
    """Other methods, each beside the handbook's figure for the same losses."""

    handbook_air_friction_pa: float
    colebrook_air_friction_pa: float
    saltation_velocity_m_s: float | None
    saltation_margin: float | None
    """The air velocity over the saltation velocity, in the worst level run."""
    handbook_pipe_drop_pa: float
    """Start-up, friction, lift, bends and mitres: what Rhodes's method covers."""
    rhodes_pipe_drop_pa: float | None


@dataclass(frozen=True, kw_only=True)
class Sweep:
    """For the charts: each method's run, and the line at other air velocities."""

    runs: dict[str, Run]
    velocities: tuple[float, ...]
    drops: tuple[float, ...]
    too_slow: tuple[bool, ...]


@dataclass(frozen=True, kw_only=True)
class ConveyingDesign(Result):
    """A line's `design`. The air, the drop and the blower beside it are Table 29.V's own.

    Where `reasons` says that there is no design, what is unknown is None.
    """

    frame_rows: ClassVar[str] = "losses"

    name: str | None
    material: str
    mode: Mode
    solids_flow_kg_s: float
    air_density_kg_m3: float
    ambient_pressure_pa: float
    diameter_m: float | None = None
    design: Design | None = None
    methods: tuple[MethodDrop, ...] = ()
    assumptions: tuple[Assumption, ...] = ()
    broken_limits: tuple[Notice, ...] = ()
    """Those of the `warnings` that void the design of a bore that was given."""
    air_velocity_m_s: float | None = None
    air_flow_m3_s: float | None = None
    loading: float | None = None
    losses: tuple[Loss, ...] = ()
    pressure_drop_pa: float | None = None
    blower_power_w: float | None = None
    blower: Blower | None = None
    steps: tuple[LineStep, ...] = ()
    limits: Limits
    alternatives: tuple[Alternative, ...] = ()
    second_opinions: SecondOpinions | None = None
    figures: tuple[Figure, ...]
    warnings: tuple[Notice, ...]
    reasons: tuple[Notice, ...] = ()
    line: LineFile = field(metadata=HIDDEN, repr=False)
    sweep: Sweep | None = field(default=None, metadata=HIDDEN, repr=False)

    @property
    def data_quality(self) -> Quality | None:
        """Estimated when any figure used is, and otherwise None."""
        estimated = any(figure.data_quality == "estimated" for figure in self.figures)
        return "estimated" if estimated else None

    @property
    def answered(self) -> bool:
        return not self.reasons
