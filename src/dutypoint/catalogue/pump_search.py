"""Finds pumps in one fixed set of revisions: by bounds for a selection, by name, or by the page."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from sqlalchemy import ColumnElement, Connection, bindparam, func, or_, select

from dutypoint.catalogue import blocks
from dutypoint.catalogue.identity import SAME_SPEED, NameIndex, replaces_pump, size_key
from dutypoint.catalogue.pump_rows import (
    BLOCK,
    CURVE,
    CURVES_OF_PUMPS,
    MODEL,
    SERIES,
    StoredCurve,
    bank_of,
    batches,
    describe_curves,
    load_curves,
    standing,
    superseded,
)
from dutypoint.catalogue.revisions import Layers, unknown_catalogue
from dutypoint.errors import InputError, NotFoundError, StorageError, quoted
from dutypoint.messages import Action, Message
from dutypoint.names import did_you_mean, each_named, fold, slug
from dutypoint.physics.pumps.bank import PumpBank
from dutypoint.records import Floats, Indices, Mask, PumpCurveRecord
from dutypoint.results import Construction, Service

Reading = Callable[[], AbstractContextManager[Connection]]

_MOST_NAMES_COMPARED = 5000
_USABLE = (
    BLOCK.c.revision_id.in_(bindparam("revisions", expanding=True)),
    BLOCK.c.layout == bindparam("layout"),
)
_PACKED_REVISIONS = select(BLOCK.c.revision_id).where(*_USABLE).distinct()
_BLOCKS_WITHIN = select(BLOCK.c.packed).where(
    *_USABLE,
    BLOCK.c.most_flow >= bindparam("least_flow"),
    BLOCK.c.least_flow <= bindparam("most_flow"),
    BLOCK.c.most_head >= bindparam("least_head"),
    BLOCK.c.least_head <= bindparam("most_head"),
)

_FEW_NAMES = 5000
"""Past these it is quicker to read every stored name than to ask for each."""


@dataclass(frozen=True, kw_only=True)
class PumpFilter:
    """None lets everything through; so does a curve with no stated frequency."""

    maker: str | None = None
    series: str | None = None
    catalogue: str | None = None
    frequency_hz: float | None = None
    speed_rpm: float | None = None
    """For a page alone: it keeps the pumps within 10 % of this."""
    service: Service | None = None
    constructions: tuple[Construction, ...] = ()
    real_only: bool = False
    free_passage_m: float | None = None
    """The least. A pump that states none does not pass, nor one that states no construction."""

    def kind(self) -> list[ColumnElement[bool]]:
        """The conditions on a curve's own row."""
        passage = (self.free_passage_m or 0) * (1 - 1e-9)
        conditions = (
            (self.service, CURVE.c.service == self.service),
            (self.constructions, CURVE.c.construction.in_(self.constructions)),
            (self.real_only, CURVE.c.data_quality != "estimated"),
            (passage, CURVE.c.free_passage_m >= passage),
        )
        return [condition for asked, condition in conditions if asked]


@dataclass(frozen=True)
class Series:
    id: int
    revision_id: int
    maker: str | None
    series: str | None
    maker_key: str
    series_key: str


class PumpSearch:
    """Revisions never change, so what this has read stays true, whatever is imported meanwhile."""

    def __init__(self, reading: Reading, layers: Layers) -> None:
        self._reading = reading
        self._layers = layers
        self._current = SERIES.c.revision_id.in_(list(layers))
        self._asked_before = False
        self._of_kind = lru_cache(maxsize=16)(self._curves_of_kind)

    @cached_property
    def series(self) -> list[Series]:
        with self._reading() as connection:
            return [Series(*row) for row in connection.execute(select(SERIES).where(self._current))]

    @cached_property
    def replaced(self) -> frozenset[int]:
        """The estimated curves whose place a real one took, and the bundled that a user's took."""
        real = CURVE.c.data_quality != "estimated"
        shipped = [key for key, item in self._layers.items() if item.bundled]
        own = (SERIES.c.revision_id + 0).not_in(shipped)
        estimated, bundled = CURVE.c.data_quality == "estimated", SERIES.c.revision_id.in_(shipped)
        taken = self._taken(real, estimated)
        if len(shipped) < len(self._layers):
            taken |= self._taken(real & own, bundled)
        return frozenset(taken)

    def named_like(self, records: Sequence[PumpCurveRecord]) -> list[StoredCurve]:
        """The curves in use that may be the same models as these, without their points."""
        keys = {key for record in records for key in (fold(record.model), size_key(record))}
        if len(keys) > _FEW_NAMES:
            with self._reading() as connection:
                stored = connection.execute(select(MODEL.c.size_key, MODEL.c.model_key))
                keys &= {key for row in stored for key in row}
        found = (
            self._load(
                MODEL.c.size_key.in_(batch) | MODEL.c.model_key.in_(batch), with_points=False
            )
            for batch in batches(keys)
        )
        return list({curve.curve_id: curve for batch in found for curve in batch}.values())

    def narrowed(self, wanted: PumpFilter, bounds: blocks.Bounds) -> tuple[PumpBank, Indices]:
        """A bank with every curve that touches `bounds`, and its rows that pass the filter.

        The first question reads only the blocks that it needs, as a command asks no more. A second
        suggests many, so all the blocks are then read and kept.
        """
        series = self._matching(wanted)
        bank = self._everything if self._asked_before else self._blocks_within(series, bounds)
        self._asked_before = True
        facts = bank.facts
        passes = bounds.touch(facts)
        if len(series) < len(self.series):
            passes &= _among(facts.series_id, [item.id for item in series])
        if wanted.frequency_hz is not None:
            passes &= np.isnan(facts.frequency_hz) | (facts.frequency_hz == wanted.frequency_hz)
        if wanted.service or wanted.constructions or wanted.real_only or wanted.free_passage_m:
            passes &= _among(facts.curve_id, self._of_kind(wanted))
        if self.replaced:
            passes &= ~_among(facts.curve_id, list(self.replaced))
        if self._superseded:
            passes &= ~_among(facts.pump_id, self._superseded)
        return bank, np.flatnonzero(passes)

    def describe(self, curve_ids: Iterable[int]) -> dict[int, StoredCurve]:
        """These curves, without their points."""
        with self._reading() as connection:
            found = [describe_curves(connection, self._layers, ids) for ids in batches(curve_ids)]
        return {curve.curve_id: curve for batch in found for curve in batch}

    def find(self, name: str) -> list[StoredCurve]:
        """The curves of the one pump with this id or model name."""
        key = fold(name)
        curves = self._load(MODEL.c.slug == name.strip().lower().replace("\0", ""))
        if not curves:
            named = self._load(or_(MODEL.c.model_key == key, MODEL.c.size_key == key))
            curves = self._standing(named or self._by_full_name(key))
        ids = list({curve.pump_id: curve.id for curve in curves}.values())
        if not ids:
            raise NotFoundError(
                f"there is no pump {quoted(name)}.{did_you_mean(name, self._model_names(key))} "
                + Message(Action("list_pumps"), " shows them all."),
                "pump",
            )
        if len(ids) > 1:
            more = f" and {len(ids) - 20} more" if len(ids) > 20 else ""
            raise InputError(
                f"{quoted(name)} fits {len(ids)} pumps. Use an id: {', '.join(ids[:20])}{more}.",
                "pump",
            )
        return self._standing(curves) or curves

    def page(
        self, wanted: PumpFilter, words: str, offset: int, limit: int | None
    ) -> tuple[int, list[StoredCurve]]:
        """How many pumps match, and the curves of those on the page, in the order stored."""
        where: list[ColumnElement[bool]] = [
            SERIES.c.id.in_([item.id for item in self._matching(wanted)]),
            CURVE.c.id.not_in(self.replaced),
            standing(self._layers),
            *wanted.kind(),
        ]
        if wanted.frequency_hz is not None:
            where.append(
                func.coalesce(MODEL.c.frequency_hz, wanted.frequency_hz) == wanted.frequency_hz
            )
        if wanted.speed_rpm is not None:
            where.append(
                func.abs(MODEL.c.speed_rpm - wanted.speed_rpm) <= SAME_SPEED * wanted.speed_rpm
            )
        names = (
            SERIES.c.maker_key + SERIES.c.series_key + " " + MODEL.c.model_key + " " + MODEL.c.slug
        )
        where += [names.contains(fold(word), autoescape=True) for word in words.split()[:10]]
        pumps = select(MODEL.c.id).select_from(CURVES_OF_PUMPS).where(*where).distinct()
        with self._reading() as connection:
            total = connection.scalar(select(func.count()).select_from(pumps.subquery())) or 0
            ids = connection.scalars(pumps.order_by(MODEL.c.id).offset(offset).limit(limit)).all()
        curves = [curve for batch in batches(ids) for curve in self._load(MODEL.c.id.in_(batch))]
        return total, self._standing(curves)

    def _standing(self, curves: list[StoredCurve]) -> list[StoredCurve]:
        return [curve for curve in curves if curve.curve_id not in self.replaced]

    def _load(self, *where: ColumnElement[bool], with_points: bool = True) -> list[StoredCurve]:
        with self._reading() as connection:
            return load_curves(connection, self._layers, *where, with_points=with_points)

    def _curves_of_kind(self, wanted: PumpFilter) -> Sequence[int]:
        query = select(CURVE.c.id).select_from(CURVES_OF_PUMPS).where(self._current, *wanted.kind())
        with self._reading() as connection:
            return connection.scalars(query).all()

    def _taken(self, taking: ColumnElement[bool], yielding: ColumnElement[bool]) -> set[int]:
        names = select(MODEL.c.size_key, MODEL.c.model_key).select_from(CURVES_OF_PUMPS)
        keys = names.where(yielding).correlate(None).subquery()
        named_alike = or_(
            MODEL.c.size_key.in_(select(keys.c.size_key)),
            MODEL.c.model_key.in_(select(keys.c.model_key)),
        )
        takers = self._load(taking, named_alike, with_points=False)
        alike = NameIndex(self._load(yielding, with_points=False) if takers else [])
        return {
            other.curve_id
            for curve in takers
            for other in alike.like(curve.record)
            if replaces_pump(curve.record, other.record)
        }

    @cached_property
    def _superseded(self) -> Sequence[int]:
        with self._reading() as connection:
            return connection.scalars(superseded(self._layers)).all()

    def _by_full_name(self, key: str) -> list[StoredCurve]:
        maker, series = SERIES.c.maker_key, SERIES.c.series_key
        prefixes = (maker, series, maker + series)
        return self._load(or_(*(prefix + MODEL.c.size_key == key for prefix in prefixes)))

    def _model_names(self, key: str) -> Sequence[str]:
        nearest_first = (MODEL.c.model_key.contains(key[:4], autoescape=True)).desc()
        query = select(MODEL.c.model).join(SERIES).where(self._current).order_by(nearest_first)
        with self._reading() as connection:
            return connection.scalars(query.limit(_MOST_NAMES_COMPARED)).all()

    def _matching(self, wanted: PumpFilter) -> list[Series]:
        found = self.series
        if wanted.catalogue is not None:
            names = {key: slug(item.name) for key, item in self._layers.items()}
            if slug(wanted.catalogue) not in names.values():
                raise unknown_catalogue(wanted.catalogue, list(names.values()))
            found = [item for item in found if names[item.revision_id] == slug(wanted.catalogue)]
        for field, name in (("maker", wanted.maker), ("series", wanted.series)):
            if name is not None:
                known = {getattr(item, f"{field}_key"): getattr(item, field) for item in found}
                keys = {fold(one): one for one in each_named(name, known)}
                for key in keys.keys() - known.keys():
                    raise _unknown(field, keys[key], sorted(filter(None, known.values())))
                found = [item for item in found if getattr(item, f"{field}_key") in keys]
        return found

    @cached_property
    def _everything(self) -> PumpBank:
        return self._blocks_within(self.series, blocks.Bounds())

    def _blocks_within(self, series: list[Series], bounds: blocks.Bounds) -> PumpBank:
        revisions = sorted({item.revision_id for item in series})
        values = {"revisions": revisions, "layout": blocks.LAYOUT, **bounds._asdict()}
        with self._reading() as connection:
            packed = set(connection.scalars(_PACKED_REVISIONS, values))
            found = list(map(blocks.unpack, connection.scalars(_BLOCKS_WITHIN, values)))
        banks = [bank for bank in found if bank is not None]
        if len(banks) < len(found):
            raise StorageError(
                Message(
                    "has a damaged index of pumps. ",
                    Action("upgrade_database"),
                    " rebuilds it from the stored points.",
                ),
                "the database",
            )
        # Blocks that another version of dutypoint packed are not trusted: the points are read.
        if unpacked := [key for key in revisions if key not in packed]:
            banks.append(bank_of(self._load(SERIES.c.revision_id.in_(unpacked))))
        return PumpBank.joined(banks or [bank_of([])])


def _among(ids: Floats, wanted: Sequence[int]) -> Mask:
    return np.isin(ids.astype(np.int64), np.array(wanted, dtype=np.int64), kind="table")


def _unknown(field: str, name: str, known: list[str]) -> NotFoundError:
    choices = f"There are: {', '.join(known[:30])}." if known else f"None here has a {field}."
    return NotFoundError(
        f"no pump has the {field} {quoted(name)}.{did_you_mean(name, known)} {choices}", field
    )
