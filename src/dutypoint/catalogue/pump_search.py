"""Finds pumps in one fixed set of revisions: by bounds for a selection, by name, or by the page."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from sqlalchemy import ColumnElement, bindparam, func, or_, select

from dutypoint.catalogue import blocks
from dutypoint.catalogue.connection import Database
from dutypoint.catalogue.identity import SAME_SPEED, NameIndex, replaces_pump
from dutypoint.catalogue.pump_rows import (
    BLOCK,
    CURVE,
    CURVES_OF_PUMPS,
    MODEL,
    SERIES,
    StoredCurve,
    bank_of,
    describe_curves,
    load_curves,
)
from dutypoint.catalogue.revisions import CatalogueRevision, unknown_catalogue
from dutypoint.errors import InputError, NotFoundError, StorageError, quoted
from dutypoint.messages import Action, Message
from dutypoint.names import did_you_mean, fold, slug
from dutypoint.physics.pumps.bank import PumpBank
from dutypoint.records import Floats, Indices, Mask

_MOST_NAMES_COMPARED = 5000
_IDS_AT_A_TIME = 900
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


@dataclass(frozen=True, kw_only=True)
class PumpFilter:
    """None lets everything through; so does a curve with no stated frequency."""

    maker: str | None = None
    series: str | None = None
    catalogue: str | None = None
    frequency_hz: float | None = None
    speed_rpm: float | None = None
    """For a page alone: it keeps the pumps within 10 % of this."""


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

    def __init__(self, database: Database, in_use: dict[int, CatalogueRevision]) -> None:
        self._database = database
        self._in_use = in_use
        self._current = SERIES.c.revision_id.in_(list(in_use))
        self._asked_before = False

    @cached_property
    def series(self) -> list[Series]:
        with self._database.reading() as connection:
            return [Series(*row) for row in connection.execute(select(SERIES).where(self._current))]

    @cached_property
    def estimates(self) -> list[StoredCurve]:
        """Every estimated curve, without its points."""
        return self._load(CURVE.c.data_quality == "estimated", with_points=False)

    @cached_property
    def replaced(self) -> frozenset[int]:
        """The estimated curves whose place a real curve has taken."""
        guessed = (
            select(MODEL.c.size_key, MODEL.c.model_key)
            .join(CURVE)
            .where(CURVE.c.data_quality == "estimated")
        )
        keys = guessed.correlate(None).subquery()
        named_alike = or_(
            MODEL.c.size_key.in_(select(keys.c.size_key)),
            MODEL.c.model_key.in_(select(keys.c.model_key)),
        )
        real = self._load(CURVE.c.data_quality != "estimated", named_alike, with_points=False)
        if not real:
            return frozenset()
        alike = NameIndex(self.estimates)
        return frozenset(
            estimate.curve_id
            for curve in real
            for estimate in alike.like(curve.record)
            if replaces_pump(curve.record, estimate.record)
        )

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
        if self.replaced:
            passes &= ~_among(facts.curve_id, list(self.replaced))
        return bank, np.flatnonzero(passes)

    def describe(self, curve_ids: Iterable[int]) -> dict[int, StoredCurve]:
        """These curves, without their points."""
        with self._database.reading() as connection:
            batches = [describe_curves(connection, batch) for batch in _batches(curve_ids)]
        return {curve.curve_id: curve for batch in batches for curve in batch}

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
        with self._database.reading() as connection:
            total = connection.scalar(select(func.count()).select_from(pumps.subquery())) or 0
            ids = connection.scalars(pumps.order_by(MODEL.c.id).offset(offset).limit(limit)).all()
        curves = [curve for batch in _batches(ids) for curve in self._load(MODEL.c.id.in_(batch))]
        return total, self._standing(curves)

    def _standing(self, curves: list[StoredCurve]) -> list[StoredCurve]:
        return [curve for curve in curves if curve.curve_id not in self.replaced]

    def _load(self, *where: ColumnElement[bool], with_points: bool = True) -> list[StoredCurve]:
        # Adding zero keeps SQLite from walking a whole revision in place of the index on `where`.
        current = (SERIES.c.revision_id + 0).in_(list(self._in_use))
        with self._database.reading() as connection:
            return load_curves(connection, current, *where, with_points=with_points)

    def _by_full_name(self, key: str) -> list[StoredCurve]:
        maker, series = SERIES.c.maker_key, SERIES.c.series_key
        prefixes = (maker, series, maker + series)
        return self._load(or_(*(prefix + MODEL.c.size_key == key for prefix in prefixes)))

    def _model_names(self, key: str) -> Sequence[str]:
        nearest_first = (MODEL.c.model_key.contains(key[:4], autoescape=True)).desc()
        query = select(MODEL.c.model).join(SERIES).where(self._current).order_by(nearest_first)
        with self._database.reading() as connection:
            return connection.scalars(query.limit(_MOST_NAMES_COMPARED)).all()

    def _matching(self, wanted: PumpFilter) -> list[Series]:
        found = self.series
        if wanted.catalogue is not None:
            names = {slug(item.name): key for key, item in self._in_use.items()}
            if slug(wanted.catalogue) not in names:
                raise unknown_catalogue(wanted.catalogue, list(names))
            found = [item for item in found if item.revision_id == names[slug(wanted.catalogue)]]
        for field, name in (("maker", wanted.maker), ("series", wanted.series)):
            if name is not None:
                known = {getattr(item, f"{field}_key"): getattr(item, field) for item in found}
                found = [item for item in found if getattr(item, f"{field}_key") == fold(name)]
                if not found:
                    raise _unknown(field, name, sorted(filter(None, known.values())))
        return found

    @cached_property
    def _everything(self) -> PumpBank:
        return self._blocks_within(self.series, blocks.Bounds())

    def _blocks_within(self, series: list[Series], bounds: blocks.Bounds) -> PumpBank:
        revisions = sorted({item.revision_id for item in series})
        values = {"revisions": revisions, "layout": blocks.LAYOUT, **bounds._asdict()}
        with self._database.snapshot() as connection:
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
                self._database.name,
            )
        # Blocks that another version of dutypoint packed are not trusted: the points are read.
        banks += [
            bank_of(self._load(SERIES.c.revision_id == key))
            for key in revisions
            if key not in packed
        ]
        return PumpBank.joined(banks or [bank_of([])])


def _batches(ids: Iterable[int]) -> list[list[int]]:
    ordered = sorted(set(ids))
    return [
        ordered[start : start + _IDS_AT_A_TIME] for start in range(0, len(ordered), _IDS_AT_A_TIME)
    ]


def _among(ids: Floats, wanted: list[int]) -> Mask:
    return np.isin(ids.astype(np.int64), np.array(wanted, dtype=np.int64), kind="table")


def _unknown(field: str, name: str, known: list[str]) -> NotFoundError:
    choices = f"There are: {', '.join(known[:30])}." if known else f"None here has a {field}."
    return NotFoundError(
        f"no pump has the {field} {quoted(name)}.{did_you_mean(name, known)} {choices}", field
    )
