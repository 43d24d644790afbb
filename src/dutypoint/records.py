"""Plain catalogue data in SI: what readers produce, the database stores and writers export."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, Literal, TypeVar

import numpy as np
from numpy.typing import NDArray

from dutypoint.results import Construction, Notice, Quality, Range, Service

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]
Mask = NDArray[np.bool_]

QUANTITIES = 6
FLOW, HEAD, EFFICIENCY, POWER, NPSHR, INPUT_POWER = range(QUANTITIES)
"""The columns of `PumpCurveRecord.points`: m³/s, m, 0 to 1, W at the shaft, m, electrical W."""

TEST_DENSITY = 1000.0
"""kg/m³ of the water that a catalogue's powers, and its heads given as pressures, refer to."""

MAX_NAME_LENGTH = 200
EDITION_YEARS = (1850, 2200)

ValveType = Literal["air-vacuum", "release", "combination", "anti-shock"]
AirDirection = Literal["inflow", "outflow", "release"]
AirBasis = Literal["free", "normal", "standard", "pipe"]


@dataclass(frozen=True, kw_only=True, slots=True, eq=False)
class PumpCurveRecord:
    """One impeller at one speed. Curves of one maker, model, speed and frequency are one pump."""

    model: str
    points: Floats
    """One row a point, by rising flow; NaN where a quantity was not given at that flow.

    Columns that are left off at the end are filled in so.
    """
    source: str
    quality: Quality = "user"
    maker: str | None = None
    series: str | None = None
    speed_rpm: float | None = None
    speed_assumed: bool = False
    frequency_hz: float | None = None
    impeller_m: float | None = None
    min_impeller_m: float | None = None
    """None allows no trim beyond the stored impellers."""
    stages: int = 1
    rated_power_w: float | None = None
    """The pump's own motor."""
    best_flow_m3_s: float | None = None
    best_efficiency: float | None = None
    efficiency_quality: Quality | None = None
    """Of the efficiency and power points; None means the same as `quality`."""
    service: Service = "clean"
    construction: Construction | None = None
    min_flow_m3_s: float | None = None
    """The least that the maker allows."""
    max_pressure_pa: float | None = None
    """The casing's rating, gauge."""
    free_passage_m: float | None = None
    old_edition: int | None = None
    """The year of the source, where the maker has since replaced it."""
    note: str | None = None
    given_units: str | None = None
    """The units that the points came in, such as "flow l/s, head m"."""
    place: str | None = None
    """The file, and sheet, that it was read from; for messages, and not stored."""
    lines: Indices | None = None
    """Each point's line in that file; for messages, and not stored."""

    def __post_init__(self) -> None:
        if missing := QUANTITIES - self.points.shape[1]:
            points = np.pad(self.points, ((0, 0), (0, missing)), constant_values=np.nan)
            object.__setattr__(self, "points", points)


@dataclass(frozen=True, kw_only=True)
class AirCurveRecord:
    """Air flow, on its stated basis, by rising pressure difference (always positive)."""

    direction: AirDirection
    basis: AirBasis
    pressures_pa: tuple[float, ...]
    flows_m3_s: tuple[float, ...]
    given_units: str | None = None
    lines: tuple[int, ...] = field(default=(), compare=False)


@dataclass(frozen=True, kw_only=True)
class AirValveRecord:
    """One model in one size, with at most one curve a direction."""

    model: str
    dn: int
    type: ValveType
    curves: tuple[AirCurveRecord, ...]
    source: str
    quality: Quality = "user"
    maker: str | None = None
    series: str | None = None
    pn: float | None = None
    """Pressure class in bar."""
    orifice_m: float | None = None
    nozzle_m: float | None = None
    note: str | None = None
    place: str | None = field(default=None, compare=False)


@dataclass(frozen=True, kw_only=True)
class MaterialEntryRecord:
    """One row of a materials table. Rows with the same `material` belong together."""

    material: str
    name: str
    properties: Mapping[str, Range]
    """By the look-up's JSON key, such as "bulk_density_kg_m3"."""
    source: str
    quality: Quality = "user"
    table: str | None = None
    original_name: str | None = None
    aliases: tuple[str, ...] = ()
    note: str | None = None
    place: str | None = field(default=None, compare=False)


@dataclass(frozen=True, kw_only=True)
class TableRecord:
    """A handbook's table of coefficients; each row maps the same column keys to its cells."""

    name: str
    title: str
    rows: tuple[Mapping[str, float | str | None], ...]
    source: str
    quality: Quality = "published"
    note: str | None = None


@dataclass(frozen=True, kw_only=True)
class Content:
    """All that one revision of a catalogue holds."""

    pumps: Sequence[PumpCurveRecord] = ()
    air_valves: Sequence[AirValveRecord] = ()
    materials: Sequence[MaterialEntryRecord] = ()
    tables: Sequence[TableRecord] = ()


@dataclass(frozen=True)
class ColumnRead:
    """What a reader took one column of a file for; `meaning` is None if it was not read."""

    place: str
    number: int
    heading: str
    meaning: str | None
    unit: str | None = None


@dataclass(frozen=True)
class StationFiles:
    """A station's file, and the table that it names as its profile."""

    file: bytes
    profile_name: str | None
    profile: bytes | None


@dataclass(frozen=True)
class Reading:
    """What a reader found, and what it wants the user to know."""

    content: Content
    warnings: Sequence[Notice] = ()
    columns: Sequence[ColumnRead] = ()


@dataclass(frozen=True)
class Finding:
    """A plausibility check's verdict: the impossible stops an import, the odd only warns."""

    notice: Notice
    impossible: bool = False


Record = TypeVar("Record")


@dataclass(frozen=True)
class Stored(Generic[Record]):
    """A record as the database holds it."""

    id: str
    catalogue: str
    revision: int
    record: Record


def item_fields(stored: Stored[AirValveRecord] | Stored[PumpCurveRecord]) -> dict[str, Any]:
    """The keyword arguments of a `results.Item` for a stored valve or pump curve."""
    record = stored.record
    return {
        "id": stored.id,
        "maker": record.maker,
        "series": record.series,
        "model": record.model,
        "data_quality": record.quality,
        "source": record.source,
        "note": record.note,
        "catalogue": stored.catalogue,
        "revision": stored.revision,
    }
