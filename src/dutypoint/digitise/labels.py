"""Labelled curves as catalogue records, joined to what a catalogue already holds of them."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from typing import TypeVar, get_args

import numpy as np

from dutypoint.digitise.curves import AIR_QUANTITIES, Label, Quantity
from dutypoint.digitise.values import Values
from dutypoint.errors import InputError, quoted
from dutypoint.names import choose, fold
from dutypoint.records import (
    EFFICIENCY,
    FLOW,
    HEAD,
    MAX_NAME_LENGTH,
    NPSHR,
    POWER,
    QUANTITIES,
    AirBasis,
    AirCurveRecord,
    AirDirection,
    AirValveRecord,
    Content,
    Floats,
    PumpCurveRecord,
    ValveType,
)
from dutypoint.units import Kind, check_count, parse_optional

Record = PumpCurveRecord | AirValveRecord
Same = TypeVar("Same", PumpCurveRecord, AirValveRecord)

_COLUMNS = {"head": HEAD, "efficiency": EFFICIENCY, "power": POWER, "npshr": NPSHR}


def as_record(label: Label, quantity: Quantity, values: Values, source: str) -> Record:
    """One curve as a record of its own."""
    model = _name(label.model, "model")
    if model is None:
        raise InputError("is needed: say whose curve this is, like 'LSN 125-100-250'.", "model")
    maker, series = _name(label.maker, "maker"), _name(label.series, "series")
    if quantity in AIR_QUANTITIES:
        return AirValveRecord(
            model=model,
            maker=maker,
            series=series,
            dn=_dn(label),
            type=choose(
                label.valve_type or _usual_type(quantity), get_args(ValveType), "valve_type"
            ),
            curves=(_air_curve(label, quantity, values),),
            source=source,
            quality="digitised",
        )
    points = np.full((len(values.points), QUANTITIES), np.nan)
    points[:, [FLOW, _COLUMNS[quantity]]] = values.points
    return PumpCurveRecord(
        model=model,
        maker=maker,
        series=series,
        points=points,
        source=source,
        quality="digitised",
        speed_rpm=parse_optional(label.speed, Kind.SPEED, "speed"),
        frequency_hz=parse_optional(label.frequency, Kind.FREQUENCY, "frequency"),
        impeller_m=parse_optional(label.impeller, Kind.DIAMETER, "impeller"),
        min_impeller_m=parse_optional(label.min_impeller, Kind.DIAMETER, "min_impeller"),
        stages=1 if label.stages is None else check_count(label.stages, "stages", 1, 500),
        given_units=values.units,
    )


def gathered(records: Sequence[Record], held: Content | None = None) -> Content:
    """The curves of one impeller or valve as one record, added to the one `held` under its name.

    So a pump's head, power and NPSHr, which have axes of their own, can be saved one by one.
    """
    held = held or Content()
    seen: set[Hashable] = set()
    for record in records:
        if (_key(record), _quantities(record)) in seen:
            raise InputError(
                f"two curves of one kind are both given to {quoted(record.model)}. Give each its "
                "own impeller, speed, DN or model.",
                "model",
            )
        seen.add((_key(record), _quantities(record)))
    pumps = [record for record in records if isinstance(record, PumpCurveRecord)]
    valves = [record for record in records if isinstance(record, AirValveRecord)]
    return Content(
        pumps=_joined(pumps, held.pumps, _pump_with),
        air_valves=_joined(valves, held.air_valves, _valve_with),
    )


def overwrites(records: Sequence[Record], held: Content | None) -> bool:
    """Whether any of the curves takes the place of one that is held, rather than joining it."""
    olds: list[Record] = [*held.pumps, *held.air_valves] if held else []
    known = {_key(old): _quantities(old) for old in olds}
    return any(_quantities(record) & known.get(_key(record), frozenset()) for record in records)


def _name(text: str | None, place: str) -> str | None:
    name = " ".join(str(text or "").split())
    if len(name) > MAX_NAME_LENGTH or not name.isprintable():
        raise InputError(
            f"{quoted(name)} must be at most {MAX_NAME_LENGTH} printable characters.", place
        )
    return name or None


def _dn(label: Label) -> int:
    if label.dn is None:
        raise InputError("is needed for an air valve's curve, like 100.", "dn")
    return check_count(label.dn, "dn", 1, 5000)


def _usual_type(quantity: Quantity) -> ValveType:
    return "release" if quantity == "release" else "air-vacuum"


def _air_curve(label: Label, quantity: Quantity, values: Values) -> AirCurveRecord:
    if label.basis is None:
        bases = ", ".join(get_args(AirBasis))
        raise InputError(f"is needed: the air that the chart's flows are of ({bases}).", "basis")
    return AirCurveRecord(
        direction=choose(quantity, get_args(AirDirection), "quantity"),
        basis=choose(label.basis, get_args(AirBasis), "basis"),
        pressures_pa=tuple(values.points[:, 0].tolist()),
        flows_m3_s=tuple(values.points[:, 1].tolist()),
        given_units=values.units,
    )


def _key(record: Record) -> Hashable:
    names = fold(record.maker or ""), fold(record.model)
    if isinstance(record, AirValveRecord):
        return *names, record.dn
    ratings = record.speed_rpm, record.frequency_hz, round(record.impeller_m or 0, 6)
    return *names, fold(record.series or ""), *ratings


def _quantities(record: Record) -> frozenset[str]:
    if isinstance(record, AirValveRecord):
        return frozenset(curve.direction for curve in record.curves)
    missing = np.isnan(record.points)
    return frozenset(name for name, column in _COLUMNS.items() if not missing[:, column].all())


def _joined(
    records: Sequence[Same], held: Sequence[Same], join: Callable[[Same, Same], Same]
) -> list[Same]:
    known = {_key(record): record for record in held if record.quality != "estimated"}
    for record in records:
        old = known.get(_key(record))
        known[_key(record)] = record if old is None else join(old, record)
    return [known[key] for key in dict.fromkeys(map(_key, records))]


def _valve_with(old: AirValveRecord, new: AirValveRecord) -> AirValveRecord:
    """The old valve with the new curve in the place of any in its direction."""
    direction = new.curves[0].direction
    others = [curve for curve in old.curves if curve.direction != direction]
    valve_type = old.type if new.type == _usual_type(direction) else new.type
    if {old.type, new.type} == {"release", "air-vacuum"}:
        valve_type = "combination"
    return replace(
        old,
        curves=(*others, *new.curves),
        type=valve_type,
        series=new.series or old.series,
        quality="digitised",
        source=_both(old.source, new.source, "; ") if others else new.source,
    )


def _pump_with(old: PumpCurveRecord, new: PumpCurveRecord) -> PumpCurveRecord:
    """The old record with the new curve in the place of any of its quantity."""
    column = int(np.flatnonzero(~np.isnan(new.points[0]))[-1])
    rest = _without(old.points, column)
    points = np.vstack([rest, new.points])
    of_efficiency = column in (EFFICIENCY, POWER)
    has_efficiency = not np.isnan(rest[:, [EFFICIENCY, POWER]]).all()
    before = (old.efficiency_quality or old.quality) if has_efficiency else old.efficiency_quality
    return replace(
        old,
        points=points[np.argsort(points[:, FLOW], kind="stable")],
        quality=old.quality if of_efficiency else "digitised",
        efficiency_quality="digitised" if of_efficiency else before,
        source=_both(old.source, new.source, "; ") if len(rest) else new.source,
        given_units=_both(old.given_units or "", new.given_units or "", ", "),
        min_impeller_m=new.min_impeller_m or old.min_impeller_m,
        stages=new.stages if new.stages > 1 else old.stages,
        lines=None,
    )


def _without(points: Floats, column: int) -> Floats:
    rest = points.copy()
    rest[:, column] = np.nan
    return np.asarray(rest[~np.isnan(rest[:, HEAD:]).all(axis=1)])


def _both(first: str, second: str, mark: str) -> str:
    return mark.join(dict.fromkeys(filter(None, first.split(mark) + second.split(mark))))
