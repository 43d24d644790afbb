"""The database's tables. Only a migration creates or changes them, and a test holds both equal.

Ids are given by the one writer that holds the lock, so that a catalogue can be inserted in bulk
and copied between engines as it is. A revision's rows are never changed once it is stored.
"""

from typing import Any, get_args

from sqlalchemy import CheckConstraint, Double, Index, LargeBinary, MetaData, Text, UniqueConstraint
from sqlalchemy.orm import registry
from sqlmodel import Field, SQLModel

from dutypoint.records import AirBasis, AirDirection, ValveType
from dutypoint.results import QUALITIES, Service

metadata = MetaData(
    naming_convention={
        "pk": "pk_%(table_name)s",
        "fk": "fk_%(table_name)s_%(column_0_name)s",
        "uq": "uq_%(table_name)s_%(column_0_N_name)s",
        "ix": "ix_%(table_name)s_%(column_0_N_name)s",
        "ck": "ck_%(table_name)s_%(constraint_name)s",
    }
)


class Row(SQLModel, registry=registry(metadata=metadata)):
    """Keeps these tables apart from those of a program that uses SQLModel itself."""

    # Tables do not validate, so building their validators would only slow each start.
    model_config = {"defer_build": True}


def _id() -> Any:
    return Field(primary_key=True, sa_column_kwargs={"autoincrement": False})


def _part_of(table: str, *, key: bool = False) -> Any:
    return Field(foreign_key=f"{table}.id", primary_key=key, index=not key)


def _text() -> Any:
    return Field(sa_type=Text)


def _number() -> Any:
    return Field(sa_type=Double)


def _one_of(column: str, values: tuple[str, ...]) -> CheckConstraint:
    # SQLite builds a table for an IN list at every insert.
    return CheckConstraint(" OR ".join(f"{column} = '{value}'" for value in values), name=column)


def _positive(*columns: str) -> list[CheckConstraint]:
    return [CheckConstraint(f"{column} > 0", name=column) for column in columns]


class Catalogue(Row, table=True):
    __tablename__ = "catalogue"
    __table_args__ = (UniqueConstraint("slug"),)

    id: int = _id()
    slug: str = _text()
    name: str = _text()
    current_revision: int | None
    """The number of the revision in use; NULL once the catalogue is removed."""
    bundle_checksum: str | None = _text()
    """Of the installed files that it was last loaded from; NULL for a user's catalogue."""


class Revision(Row, table=True):
    __tablename__ = "revision"
    __table_args__ = (UniqueConstraint("catalogue_id", "number"), *_positive("number"))

    id: int = _id()
    catalogue_id: int = _part_of("catalogue")
    number: int
    created_at: str = _text()
    title: str | None = _text()
    origin: str = _text()
    licence: str | None = _text()
    bundle_checksum: str | None = _text()
    qualities: str = _text()
    """The data qualities that occur in it, best first, joined by commas."""
    pumps: int
    pump_curves: int
    air_valves: int
    materials: int
    tables: int
    base_id: int | None = Field(foreign_key="revision.id")
    """The revision that this one adds to. It then has rows only for what was added."""


class Source(Row, table=True):
    __tablename__ = "source"

    id: int = _id()
    revision_id: int = _part_of("revision")
    citation: str = _text()


class PumpSeries(Row, table=True):
    __tablename__ = "pump_series"

    id: int = _id()
    revision_id: int = _part_of("revision")
    maker: str | None = _text()
    series: str | None = _text()
    maker_key: str = _text()
    series_key: str = _text()


class PumpModel(Row, table=True):
    """A model at one speed."""

    __tablename__ = "pump_model"
    __table_args__ = (
        Index(None, "slug"),
        Index(None, "model_key"),
        Index(None, "size_key"),
        *_positive("speed_rpm", "frequency_hz"),
    )

    id: int = _id()
    series_id: int = _part_of("pump_series")
    slug: str = _text()
    model: str = _text()
    model_key: str = _text()
    size_key: str = _text()
    """`model_key` without the maker or the series before it."""
    speed_rpm: float | None = _number()
    frequency_hz: float | None = _number()


class PumpSuperseded(Row, table=True):
    """A pump of an earlier revision that an addition stores anew, with all its impellers."""

    __tablename__ = "pump_superseded"

    revision_id: int = _part_of("revision", key=True)
    pump_id: int = _part_of("pump_model", key=True)


class PumpCurve(Row, table=True):
    """One impeller of a model at one speed."""

    __tablename__ = "pump_curve"
    __table_args__ = (
        Index(None, "data_quality"),
        _one_of("data_quality", QUALITIES),
        _one_of("efficiency_quality", QUALITIES),
        _one_of("service", get_args(Service)),
        *_positive("impeller_m", "min_impeller_m", "stages", "rated_power_w", "best_flow_m3_s"),
    )

    id: int = _id()
    pump_id: int = _part_of("pump_model")
    source_id: int = Field(foreign_key="source.id")
    data_quality: str = _text()
    efficiency_quality: str | None = _text()
    speed_assumed: bool
    impeller_m: float | None = _number()
    min_impeller_m: float | None = _number()
    stages: int
    rated_power_w: float | None = _number()
    best_flow_m3_s: float | None = _number()
    best_efficiency: float | None = _number()
    service: str = _text()
    note: str | None = _text()
    given_units: str | None = _text()
    construction: str | None = _text()
    min_flow_m3_s: float | None = _number()
    max_pressure_pa: float | None = _number()
    free_passage_m: float | None = _number()
    old_edition: int | None


class PumpPoint(Row, table=True):
    __tablename__ = "pump_point"
    __table_args__ = ({"sqlite_with_rowid": False},)

    curve_id: int = _part_of("pump_curve", key=True)
    position: int = _id()
    flow_m3_s: float = _number()
    head_m: float | None = _number()
    efficiency: float | None = _number()
    shaft_power_w: float | None = _number()
    npshr_m: float | None = _number()
    electrical_power_w: float | None = _number()


class PumpBlock(Row, table=True):
    """Pumps of like size, packed for selection; `db upgrade` rebuilds it from the points."""

    __tablename__ = "pump_block"
    __table_args__ = (
        Index(
            "ix_pump_block_bounds",
            "revision_id",
            "layout",
            "most_flow",
            "most_head",
            "least_flow",
            "least_head",
        ),
    )

    id: int = _id()
    revision_id: int = Field(foreign_key="revision.id")
    layout: int
    least_flow: float = _number()
    most_flow: float = _number()
    least_head: float = _number()
    most_head: float = _number()
    packed: bytes = Field(sa_type=LargeBinary)


class AirValve(Row, table=True):
    __tablename__ = "air_valve"
    __table_args__ = (
        _one_of("data_quality", QUALITIES),
        _one_of("type", get_args(ValveType)),
        *_positive("dn", "pn", "orifice_m", "nozzle_m"),
    )

    id: int = _id()
    revision_id: int = _part_of("revision")
    source_id: int = Field(foreign_key="source.id")
    slug: str = _text()
    maker: str | None = _text()
    series: str | None = _text()
    model: str = _text()
    dn: int
    type: str = _text()
    pn: float | None = _number()
    orifice_m: float | None = _number()
    nozzle_m: float | None = _number()
    data_quality: str = _text()
    note: str | None = _text()


class AirCurve(Row, table=True):
    __tablename__ = "air_curve"
    __table_args__ = (
        UniqueConstraint("valve_id", "direction"),
        _one_of("direction", get_args(AirDirection)),
        _one_of("basis", get_args(AirBasis)),
    )

    id: int = _id()
    valve_id: int = _part_of("air_valve")
    direction: str = _text()
    basis: str = _text()
    given_units: str | None = _text()


class AirPoint(Row, table=True):
    __tablename__ = "air_point"

    curve_id: int = _part_of("air_curve", key=True)
    position: int = _id()
    pressure_difference_pa: float = _number()
    air_flow_m3_s: float = _number()


class Material(Row, table=True):
    __tablename__ = "material"

    id: int = _id()
    revision_id: int = _part_of("revision")
    slug: str = _text()
    name: str = _text()


class MaterialEntry(Row, table=True):
    """One row of a materials table."""

    __tablename__ = "material_entry"
    __table_args__ = (_one_of("data_quality", QUALITIES),)

    id: int = _id()
    material_id: int = _part_of("material")
    source_id: int = Field(foreign_key="source.id")
    table_name: str | None = _text()
    name: str = _text()
    original_name: str | None = _text()
    data_quality: str = _text()
    note: str | None = _text()


class MaterialAlias(Row, table=True):
    __tablename__ = "material_alias"

    entry_id: int = _part_of("material_entry", key=True)
    position: int = _id()
    alias: str = _text()


class MaterialProperty(Row, table=True):
    __tablename__ = "material_property"
    __table_args__ = (CheckConstraint("low <= high", name="range"),)

    entry_id: int = _part_of("material_entry", key=True)
    position: int = _id()
    name: str = _text()
    low: float = _number()
    high: float = _number()


class HandbookTable(Row, table=True):
    __tablename__ = "handbook_table"
    __table_args__ = (_one_of("data_quality", QUALITIES),)

    id: int = _id()
    revision_id: int = _part_of("revision")
    source_id: int = Field(foreign_key="source.id")
    slug: str = _text()
    name: str = _text()
    title: str = _text()
    data_quality: str = _text()
    note: str | None = _text()


class HandbookCell(Row, table=True):
    __tablename__ = "handbook_cell"
    __table_args__ = (CheckConstraint("number IS NULL OR words IS NULL", name="one_value"),)

    table_id: int = _part_of("handbook_table", key=True)
    line: int = _id()
    position: int = _id()
    name: str = _text()
    number: float | None = _number()
    words: str | None = _text()


class Station(Row, table=True):
    __tablename__ = "station"
    __table_args__ = (UniqueConstraint("slug"),)

    id: int = _id()
    slug: str = _text()
    name: str = _text()
    current_revision: int | None
    """The number of the revision in use; NULL once the station is removed."""


class StationRevision(Row, table=True):
    __tablename__ = "station_revision"

    station_id: int = _part_of("station", key=True)
    number: int = _id()
    created_at: str = _text()
    file: bytes = Field(sa_type=LargeBinary)
    profile_name: str | None = _text()
    profile: bytes | None = Field(sa_type=LargeBinary)
    outcome: str = _text()
    """JSON: its picks, the revisions of the catalogues that it used, and its main figures."""
