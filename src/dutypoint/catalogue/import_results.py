"""The answers of importing, checking and exporting a catalogue."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from dutypoint.records import (
    AirBasis,
    AirCurveRecord,
    AirDirection,
    AirValveRecord,
    ColumnRead,
    Content,
    MaterialEntryRecord,
    PumpCurveRecord,
    ValveType,
)
from dutypoint.results import HIDDEN, Construction, Notice, Quality, Range, Result, Service, known
from dutypoint.units import Kind, Typed

MOST_LISTED_POINTS = 100_000


@dataclass(frozen=True)
class ImportedPoint:
    flow_m3_s: float
    head_m: float | None
    efficiency: float | None
    shaft_power_w: float | None
    npshr_m: float | None
    electrical_power_w: float | None


@dataclass(frozen=True, kw_only=True)
class ImportedCurve:
    maker: str | None
    series: str | None
    model: str
    speed_rpm: float | None
    frequency_hz: float | None
    impeller_m: float | None
    stages: int
    rated_power_w: float | None
    service: Service
    construction: Construction | None
    min_flow_m3_s: float | None
    max_pressure_pa: float | None
    free_passage_m: float | None
    old_edition: int | None
    data_quality: Quality
    efficiency_quality: Quality | None
    given_units: str | None
    points: list[ImportedPoint]
    page: int | None = None
    """Of the PDF that gave its heads."""
    doubts: list[Notice] = field(default_factory=list)
    """Why it should be compared with that page."""


@dataclass(frozen=True)
class UnreadPart:
    """A chart or table that could not be vouched for, with the reason and the way to settle it."""

    file: str
    page: int
    message: str


@dataclass(frozen=True)
class ImportedAirPoint:
    pressure_difference_pa: float
    air_flow_m3_s: float


@dataclass(frozen=True, kw_only=True)
class ImportedAirCurve:
    direction: AirDirection
    air_basis: AirBasis
    points: list[ImportedAirPoint]


@dataclass(frozen=True, kw_only=True)
class ImportedValve:
    maker: str | None
    series: str | None
    model: str
    dn: int
    type: ValveType
    pn: float | None
    orifice_m: float | None
    nozzle_m: float | None
    data_quality: Quality
    curves: list[ImportedAirCurve]


@dataclass(frozen=True, kw_only=True)
class ImportedMaterial:
    material: str
    name: str
    data_quality: Quality
    properties: dict[str, Range]


@dataclass(frozen=True)
class Counts:
    curves: int
    air_valves: int
    materials: int

    @classmethod
    def of(cls, content: Content) -> "Counts":
        return cls(len(content.pumps), len(content.air_valves), len(content.materials))


@dataclass(frozen=True, kw_only=True)
class CatalogueImport(Result):
    """What was read. `curves` stops at 100,000 points; `counts` has the whole."""

    frame_rows = "curves"

    name: str
    revision: int | None
    """The new revision; None after a dry run."""
    counts: Counts
    curves: list[ImportedCurve]
    air_valves: list[ImportedValve]
    materials: list[ImportedMaterial]
    warnings: list[Notice]
    columns: list[ColumnRead] = field(default_factory=list)
    unread: list[UnreadPart] = field(default_factory=list)
    content: Content = field(metadata=HIDDEN, repr=False, compare=False)
    documents: Sequence[Any] = field(default=(), metadata=HIDDEN, repr=False, compare=False)
    """The reading of each PDF or picture, for its review."""


@dataclass(frozen=True, kw_only=True)
class CheckedCatalogue:
    name: str
    revision: int
    counts: Counts
    impossible: int
    odd: int


@dataclass(frozen=True, kw_only=True)
class CatalogueCheck(Result):
    """`warnings` holds every finding, the impossible ones first."""

    frame_rows = "warnings"

    catalogues: list[CheckedCatalogue]
    warnings: list[Notice]

    @property
    def answered(self) -> bool:
        return not any(item.impossible for item in self.catalogues)


@dataclass(frozen=True, kw_only=True)
class CatalogueExport(Result):
    name: str
    revision: int
    file: str
    """Where it was saved, or a name to save `data` under."""
    counts: Counts
    estimated: int
    """How many of the items are estimates; the file marks each."""
    warnings: list[Notice]
    data: bytes = field(metadata=HIDDEN, repr=False)
    media_type: str = field(metadata=HIDDEN)


def import_result(
    name: str, revision: int | None, content: Content, warnings: Sequence[Notice]
) -> CatalogueImport:
    curves = list(_curves(content.pumps))
    cut = f"Only the first {len(curves):,} of the {len(content.pumps):,} curves are listed here."
    return CatalogueImport(
        name=name,
        revision=revision,
        counts=Counts.of(content),
        curves=curves,
        air_valves=[_valve(record) for record in content.air_valves],
        materials=[_material(record) for record in content.materials],
        warnings=[*warnings, *[Notice("listing-cut", cut)] * (len(curves) < len(content.pumps))],
        content=content,
        typed=_typed(content),
    )


def _typed(content: Content) -> Typed:
    """The first curve's units, from such as "flow l/s, head m"."""
    given = (content.pumps[0].given_units or "") if content.pumps else ""
    units = dict(part.partition(" ")[::2] for part in given.split(", "))
    kinds = {"flow": Kind.FLOW, "head": Kind.HEAD, "power": Kind.POWER}
    return {kind: f"1 {units[key]}" for key, kind in kinds.items() if key in units}


def _curves(records: Sequence[PumpCurveRecord]) -> Iterator[ImportedCurve]:
    room = MOST_LISTED_POINTS
    for record in records:
        room -= len(record.points)
        if room < 0:
            return
        yield ImportedCurve(
            maker=record.maker,
            series=record.series,
            model=record.model,
            speed_rpm=record.speed_rpm,
            frequency_hz=record.frequency_hz,
            impeller_m=record.impeller_m,
            stages=record.stages,
            rated_power_w=record.rated_power_w,
            service=record.service,
            construction=record.construction,
            min_flow_m3_s=record.min_flow_m3_s,
            max_pressure_pa=record.max_pressure_pa,
            free_passage_m=record.free_passage_m,
            old_edition=record.old_edition,
            data_quality=record.quality,
            efficiency_quality=record.efficiency_quality,
            given_units=record.given_units,
            points=[
                ImportedPoint(flow, *map(known, rest)) for flow, *rest in record.points.tolist()
            ],
        )


def _valve(record: AirValveRecord) -> ImportedValve:
    return ImportedValve(
        maker=record.maker,
        series=record.series,
        model=record.model,
        dn=record.dn,
        type=record.type,
        pn=record.pn,
        orifice_m=record.orifice_m,
        nozzle_m=record.nozzle_m,
        data_quality=record.quality,
        curves=[_air_curve(curve) for curve in record.curves],
    )


def _air_curve(curve: AirCurveRecord) -> ImportedAirCurve:
    points = list(map(ImportedAirPoint, curve.pressures_pa, curve.flows_m3_s))
    return ImportedAirCurve(direction=curve.direction, air_basis=curve.basis, points=points)


def _material(record: MaterialEntryRecord) -> ImportedMaterial:
    return ImportedMaterial(
        material=record.material,
        name=record.name,
        data_quality=record.quality,
        properties=dict(record.properties),
    )
