"""What one table row or one chart says about a pump, before the document is read as a whole."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from dutypoint.formats.files import InputFile
from dutypoint.records import AirValveRecord, Floats, PumpCurveRecord
from dutypoint.results import Notice

if TYPE_CHECKING:
    from dutypoint.digitise.geometry import Box


@dataclass(frozen=True)
class Spot:
    """A piece of a page, and the lines that were read in it, in the page's pixels."""

    page: int
    box: "Box"
    lines: tuple[Floats, ...] = ()


@dataclass(frozen=True)
class Unread:
    """A chart or table that could not be vouched for: why, and the way to settle it."""

    spot: Spot
    message: str


@dataclass(kw_only=True, eq=False)
class Entry:
    name: str
    """The model, or at first only the row's or the curve's label."""
    spots: list[Spot]
    charted: bool = False
    captions: list[str] = field(default_factory=list)
    """The titles of its chart or table, the likeliest to name it first."""
    curves: dict[str, Floats] = field(default_factory=dict)
    """Rows of flow and value in SI, by "head", "efficiency", "power" and "npshr"."""
    per_stage: dict[str, Floats] = field(default_factory=dict)
    """Curves of one stage, until the stages are counted."""
    marks: list[tuple[float, float, int]] = field(default_factory=list)
    """Lone points that the head curve must pass: the flow, the head and their page."""
    facts: dict[str, Any] = field(default_factory=dict)
    """By the fields of a `PumpCurveRecord`."""
    notes: list[str] = field(default_factory=list)
    doubts: list[Notice] = field(default_factory=list)
    lacks_head_unit: bool = False
    """Its heads stand as printed, until a chart shows their unit."""
    drawn_shut_off_m: float = 0.0
    has_traced_power: bool = False

    @property
    def page(self) -> int:
        return self.spots[0].page

    def named(self, name: str) -> "Entry":
        """A copy, which may be joined with others and changed."""
        parts = ("spots", "curves", "marks", "facts", "notes", "doubts")
        return replace(self, name=name, **{part: getattr(self, part).copy() for part in parts})

    def take_from(self, other: "Entry") -> None:
        """Add what another entry of the same pump gives, and this one lacks."""
        new = other.curves.keys() - self.curves.keys()
        self.has_traced_power |= other.charted and bool(new & {"efficiency", "power"})
        self.curves = other.curves | self.curves
        self.per_stage = other.per_stage | self.per_stage
        self.facts = other.facts | self.facts
        self.marks += other.marks
        if new or other.charted != self.charted:
            self.spots += other.spots
        if new:
            self.notes += other.notes
            self.doubts += other.doubts


@dataclass(frozen=True, eq=False)
class ReadItem:
    """A pump's curve or an air valve, with where it stands and why it may be wrong."""

    record: PumpCurveRecord | AirValveRecord
    spots: Sequence[Spot]
    doubts: Sequence[Notice]


@dataclass
class DocumentReading:
    file: InputFile
    items: list[ReadItem] = field(default_factory=list)
    unread: list[Unread] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)
