"""Pump curves into their tables and out again."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from sqlalchemy import ColumnElement, Connection, Select, bindparam, delete, select

from dutypoint.catalogue import blocks, tables
from dutypoint.catalogue.bulk import Inserter, insert_columns, table_of
from dutypoint.catalogue.identity import PumpKey, item_ids, not_in, pump_key, size_key
from dutypoint.catalogue.revisions import Layers
from dutypoint.physics.pumps.bank import PumpBank, build_bank, stacked_points
from dutypoint.records import QUANTITIES, Content, Indices, PumpCurveRecord, Stored

SOURCE = table_of(tables.Source)
SERIES = table_of(tables.PumpSeries)
MODEL = table_of(tables.PumpModel)
CURVE = table_of(tables.PumpCurve)
POINT = table_of(tables.PumpPoint)
BLOCK = table_of(tables.PumpBlock)
SUPERSEDED = table_of(tables.PumpSuperseded)

CURVES_OF_PUMPS = CURVE.join(MODEL).join(SERIES)

_CURVE_FIELDS = (
    "efficiency_quality", "speed_assumed", "impeller_m", "min_impeller_m", "stages",
    "rated_power_w", "best_flow_m3_s", "best_efficiency", "service", "note", "given_units",
    "construction", "min_flow_m3_s", "max_pressure_pa", "free_passage_m", "old_edition",
)  # fmt: skip
_NO_POINTS = np.empty((0, QUANTITIES))
_CURVES_AT_A_TIME = 5000
_IDS_AT_A_TIME = 900


@dataclass(frozen=True)
class StoredCurve(Stored[PumpCurveRecord]):
    """`id` is the pump's, which all its impellers share; the numbers are rows of the database."""

    curve_id: int
    pump_id: int
    series_id: int


def standing(layers: Layers) -> ColumnElement[bool]:
    """Holds for the pumps of these revisions, but for those that an addition stored anew."""
    # Adding zero keeps SQLite from walking a whole revision in place of an index on the name.
    return (SERIES.c.revision_id + 0).in_(list(layers)) & MODEL.c.id.not_in(superseded(layers))


def superseded(layers: Layers) -> Select[int]:
    return select(SUPERSEDED.c.pump_id).where(SUPERSEDED.c.revision_id.in_(list(layers)))


def insert_pumps(
    inserter: Inserter, catalogue: str, records: Sequence[PumpCurveRecord], base: Layers
) -> None:
    """Store the curves, their points and their blocks, as an addition to `base`."""
    held = inserter.connection.execute(_PUMP_KEYS.where(standing(base))).all() if base else []
    makers: dict[str, str | None] = {row.maker_key: row.maker for row in held}
    held_pumps = {row[:5]: row for row in held}
    given = set(map(pump_key, records if held else ()))
    again = [held_pumps[key].id for key in given & held_pumps.keys()]
    for pump_id in again:
        inserter.add(tables.PumpSuperseded, pump_id=pump_id)
    kin = [
        item.record
        for batch in batches(again)
        for item in load_curves(inserter.connection, base, MODEL.c.id.in_(batch))
    ]
    pumps: dict[PumpKey, list[PumpCurveRecord]] = {}
    for record in (*not_in(Content(pumps=kin), Content(pumps=records)).pumps, *records):
        pumps.setdefault(pump_key(record), []).append(record)
    slugs = item_ids(
        catalogue,
        {key: _id_words(curves[0]) for key, curves in pumps.items()},
        {key: row.slug for key, row in held_pumps.items()},
    )
    series_ids: dict[tuple[str, str], int] = {}
    ordered, ids = [], []
    for key, curves in pumps.items():
        first = curves[0]
        if key[:2] not in series_ids:
            series_ids[key[:2]] = inserter.add(
                tables.PumpSeries,
                maker=makers.setdefault(key[0], first.maker),
                series=first.series,
                maker_key=key[0],
                series_key=key[1],
            )
        pump_id = inserter.add(
            tables.PumpModel,
            series_id=series_ids[key[:2]],
            slug=slugs[key],
            model=first.model,
            model_key=key[2],
            size_key=size_key(first),
            speed_rpm=first.speed_rpm,
            frequency_hz=first.frequency_hz,
        )
        for record in sorted(
            curves, key=lambda curve: (curve.quality == "estimated", -(curve.impeller_m or 0))
        ):
            curve_id = inserter.add(
                tables.PumpCurve,
                pump_id=pump_id,
                source_id=inserter.source_id(record.source),
                data_quality=record.quality,
                **{name: getattr(record, name) for name in _CURVE_FIELDS},
            )
            ordered.append(record)
            ids.append((curve_id, pump_id, series_ids[key[:2]]))
    inserter.flush()
    id_rows = np.array(ids, dtype=np.int64).reshape(-1, 3)
    _insert_points(inserter.connection, ordered, id_rows[:, 0])
    _insert_blocks(inserter, build_bank(ordered, id_rows))


def rebuild_blocks(connection: Connection, layers: Layers) -> None:
    """Pack these revisions anew from their points."""
    for key, item in layers.items():
        connection.execute(delete(BLOCK).where(BLOCK.c.revision_id == key))
        _insert_blocks(Inserter(connection, key), bank_of(load_curves(connection, {key: item})))


def batches(values: Iterable[Any]) -> Iterator[list[Any]]:
    """Few enough at a time for one statement."""
    ordered = sorted(set(values))
    for start in range(0, len(ordered), _IDS_AT_A_TIME):
        yield ordered[start : start + _IDS_AT_A_TIME]


def bank_of(curves: Sequence[StoredCurve]) -> PumpBank:
    ids = np.array([(item.curve_id, item.pump_id, item.series_id) for item in curves], np.int64)
    return build_bank([item.record for item in curves], ids)


def load_curves(
    connection: Connection, layers: Layers, *where: ColumnElement[bool], with_points: bool = True
) -> list[StoredCurve]:
    """The curves that meet conditions on the series, model and curve tables, in a bank's order."""
    where = (standing(layers), *(where or [SERIES.c.revision_id.in_(list(layers))]))
    rows = connection.execute(_CURVE_QUERY.where(*where)).all()
    return _stored(rows, layers, _load_points(connection, where) if with_points else {})


def describe_curves(
    connection: Connection, layers: Layers, curve_ids: Sequence[int]
) -> list[StoredCurve]:
    """These curves, without their points; every selection asks, so the statement is built once."""
    return _stored(connection.execute(_CURVES_BY_ID, {"ids": curve_ids}).all(), layers, {})


def _stored(
    rows: Sequence[Sequence[Any]], layers: Layers, points: dict[int, Any]
) -> list[StoredCurve]:
    return [
        StoredCurve(
            id=slug,
            catalogue=layers[layer].name,
            revision=layers[layer].revision,
            curve_id=curve_id,
            pump_id=pump_id,
            series_id=series_id,
            record=PumpCurveRecord(
                points=points.get(curve_id, _NO_POINTS),
                **dict(zip(_RECORD_FIELDS, rest, strict=True)),
            ),
        )
        for slug, layer, curve_id, pump_id, series_id, *rest in rows
    ]


_RECORD_COLUMNS = {
    "maker": SERIES.c.maker,
    "series": SERIES.c.series,
    "model": MODEL.c.model,
    "speed_rpm": MODEL.c.speed_rpm,
    "frequency_hz": MODEL.c.frequency_hz,
    "source": SOURCE.c.citation,
    "quality": CURVE.c.data_quality,
    **{name: CURVE.c[name] for name in _CURVE_FIELDS},
}
_RECORD_FIELDS = tuple(_RECORD_COLUMNS)
_CURVE_QUERY: Select[*tuple[Any, ...]] = (
    select(
        *(MODEL.c.slug, SERIES.c.revision_id, CURVE.c.id, MODEL.c.id, SERIES.c.id),
        *_RECORD_COLUMNS.values(),
    )
    .select_from(CURVES_OF_PUMPS.join(SOURCE, SOURCE.c.id == CURVE.c.source_id))
    .order_by(CURVE.c.id)
)
_PUMP_KEYS: Select[*tuple[Any, ...]] = select(
    *(SERIES.c.maker_key, SERIES.c.series_key, MODEL.c.model_key, MODEL.c.speed_rpm),
    *(MODEL.c.frequency_hz, MODEL.c.id, MODEL.c.slug, SERIES.c.maker),
).select_from(MODEL.join(SERIES))
_CURVES_BY_ID = _CURVE_QUERY.where(CURVE.c.id.in_(bindparam("ids", expanding=True)))


def _load_points(connection: Connection, where: Sequence[ColumnElement[bool]]) -> dict[int, Any]:
    query = select(POINT).select_from(POINT.join(CURVES_OF_PUMPS)).where(*where)
    parts = connection.execute(query).partitions(100_000)
    values = np.concatenate(
        [
            np.empty((0, len(POINT.c))),
            *(np.array(list(map(tuple, batch)), np.float64) for batch in parts),
        ]
    )
    values = values[np.lexsort((values[:, 1], values[:, 0]))]
    curve_ids, starts = np.unique(values[:, 0].astype(np.int64), return_index=True)
    return dict(zip(curve_ids.tolist(), np.split(values[:, 2:], starts)[1:], strict=True))


def _id_words(record: PumpCurveRecord) -> tuple[object, ...]:
    speed = None if record.speed_rpm is None else f"{record.speed_rpm:g}"
    return record.maker, record.model, speed


def _insert_points(
    connection: Connection, records: Sequence[PumpCurveRecord], curve_ids: Indices
) -> None:
    for start in range(0, len(records), _CURVES_AT_A_TIME):
        points, owner = stacked_points(records[start : start + _CURVES_AT_A_TIME])
        positions = np.arange(len(owner)) - np.searchsorted(owner, owner)
        values = points.T.astype(object)
        values[np.isnan(points.T)] = None
        columns = (curve_ids[start + owner].tolist(), positions.tolist(), *values.tolist())
        insert_columns(connection, POINT, dict(zip(POINT.c.keys(), columns, strict=True)))


def _insert_blocks(inserter: Inserter, bank: PumpBank) -> None:
    for bounds, block in blocks.split(bank):
        inserter.add(
            tables.PumpBlock, layout=blocks.LAYOUT, packed=blocks.pack(block), **bounds._asdict()
        )
    inserter.flush()
