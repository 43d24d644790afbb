"""Finding, listing and showing the catalogue's air valves."""

from collections.abc import Sequence
from typing import Any

from dutypoint.errors import InputError, NotFoundError, quoted
from dutypoint.messages import Action, Message
from dutypoint.names import did_you_mean, each_named, fold
from dutypoint.physics.air.curve import AirCurve
from dutypoint.physics.air.orifice import as_free_air
from dutypoint.records import AirDirection, AirValveRecord, Stored, item_fields
from dutypoint.selection.air_valves.results import (
    AirValveDetails,
    AirValveList,
    CurvePoint,
    ListedValve,
    ValveCurve,
)
from dutypoint.selection.air_valves.rules import RULE_SETS

StoredValve = Stored[AirValveRecord]


def valve_fields(valve: StoredValve) -> dict[str, Any]:
    """The keyword arguments of a `ValveItem`."""
    names = ("dn", "type", "pn", "orifice_m", "nozzle_m")
    return item_fields(valve) | {name: getattr(valve.record, name) for name in names}


def curve_of(record: AirValveRecord, direction: AirDirection) -> AirCurve | None:
    found = (AirCurve.of(curve) for curve in record.curves if curve.direction == direction)
    return next(found, None)


def curves_of(record: AirValveRecord) -> tuple[ValveCurve, ...]:
    return tuple(
        ValveCurve(
            direction=curve.direction,
            air_basis=curve.basis,
            points=tuple(
                CurvePoint(
                    pressure_difference_pa=pressure,
                    air_flow_m3_s=flow,
                    free_air_m3_s=as_free_air(flow, curve.basis, curve.direction, pressure),
                )
                for pressure, flow in zip(curve.pressures_pa, curve.flows_m3_s, strict=True)
            ),
        )
        for curve in record.curves
    )


def named(valves: Sequence[StoredValve], key: str, name: str | None) -> list[StoredValve]:
    """The valves whose maker or series, as `key` says, is `name` or one of several."""
    if name is None:
        return list(valves)
    own = [fold(getattr(item.record, key) or "") for item in valves]
    wanted = {fold(one): one for one in each_named(name, own)}
    if (name := next((one for each, one in wanted.items() if each not in own), None)) is None:
        return [item for item, each in zip(valves, own, strict=True) if each in wanted]
    known = sorted({getattr(item.record, key) for item in valves} - {None})
    choices = f" Use one of: {', '.join(known[:20])}." if known else ""
    raise NotFoundError(
        f"no air valve has the {key} {quoted(name)}.{did_you_mean(name, known)}{choices}", key
    )


def show_valve(
    in_use: Sequence[StoredValve], with_replaced: Sequence[StoredValve], name: str
) -> AirValveDetails:
    """A replaced estimate is found only when no valve in use has that name."""
    current = _find(in_use, name)
    valve = current or _find(with_replaced, name)
    if valve is None:
        raise _unknown(in_use, name)
    curves = curves_of(valve.record)
    return AirValveDetails(**valve_fields(valve), curves=curves, replaced=current is None)


def _find(valves: Sequence[StoredValve], name: str) -> StoredValve | None:
    """The valve with that id, or that model, with or without its maker and its DN."""
    key = fold(name)
    found = [item for item in valves if item.id == key] or [
        item for item in valves if key in _spellings(item.record)
    ]
    if len(found) > 1:
        ids = ", ".join(item.id for item in found[:20])
        raise InputError(f"{quoted(name)} fits several air valves. Use one of: {ids}.")
    return found[0] if found else None


def _unknown(valves: Sequence[StoredValve], name: str) -> NotFoundError:
    names = [item.id if "-dn" in name else _sized(item.record) for item in valves]
    return NotFoundError(
        f"no air valve is called {quoted(name)}.{did_you_mean(name, names)} "
        + Message(Action("list_air_valves"), " shows them all.")
    )


def list_valves(valves: Sequence[StoredValve]) -> AirValveList:
    rules = RULE_SETS["csa"]

    def flow(record: AirValveRecord, direction: AirDirection, pressure: float) -> float | None:
        curve = curve_of(record, direction)
        return curve.flow_at(pressure) if curve and curve.first_given <= pressure else None

    model_order = {fold(item.record.model): at for at, item in enumerate(valves)}
    return AirValveList(
        valves=tuple(
            ListedValve(
                **valve_fields(item),
                directions=tuple(curve.direction for curve in item.record.curves),
                inflow_m3_s=flow(item.record, "inflow", rules.max_vacuum_pa),
                outflow_m3_s=flow(item.record, "outflow", rules.max_overpressure_pa),
            )
            for item in sorted(
                valves,
                key=lambda v: (v.catalogue, model_order[fold(v.record.model)], v.record.dn),
            )
        )
    )


def _sized(record: AirValveRecord) -> str:
    return f"{record.model} DN {record.dn}"


def _spellings(record: AirValveRecord) -> set[str]:
    names = (record.model, _sized(record), f"{record.model} {record.dn}")
    return {fold(f"{maker}{name}") for name in names for maker in ("", record.maker or "")}
