"""Which valves of a catalogue meet a demand, how many of each it takes, and why others do not."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from dutypoint.physics.air.curve import AirCurve
from dutypoint.physics.air.orifice import as_free_air, orifice_flow
from dutypoint.results import QUALITIES, Notice
from dutypoint.selection.air_valves.browsing import StoredValve, curve_of, curves_of, valve_fields
from dutypoint.selection.air_valves.release import Releasing, Service
from dutypoint.selection.air_valves.results import RejectedValve, ValveCandidate, ValveCurve
from dutypoint.selection.air_valves.rules import MOST_IN_PARALLEL, Rules, most_pressure
from dutypoint.units import Display, Kind

_ANY_VALVE_BEARS_PA = 6e5
_CHECKS = {
    "filling-not-checked": "filling",
    "pn-not-checked": "pressure class",
    "release-not-checked": "air release",
    "release-not-sized": "air release",
}


@dataclass(frozen=True, kw_only=True)
class Need:
    """What one place asks of its valves."""

    inflow: float
    """Free air, with the safety factor."""
    filling: float | None = None
    """The water flow that pushes air out."""
    pressure: float | None = None
    """The most that the valve must be rated for."""
    releases: bool = True
    service: Service | None = None
    after_pump: bool = False
    """An anti-shock valve there is meant to throttle the outflow."""


class Rated:
    """A valve with a large orifice, and what one of it passes at the rules' limits."""

    def __init__(self, stored: StoredValve, rules: Rules) -> None:
        self.stored, self.record = stored, stored.record
        self.inflow = curve_of(self.record, "inflow")
        self.outflow = curve_of(self.record, "outflow")
        self.admits = self.inflow.capacity(rules.max_vacuum_pa) if self.inflow else 0.0
        limit = rules.max_overpressure_pa
        if self.outflow:
            self.outflow_limit = min(limit, self.outflow.last)
            self.vents = self.outflow.capacity(limit)
        else:
            # Lest a valve win for lack of data, it vents no more than an open orifice would.
            bore = self.record.orifice_m or self.record.dn / 1e3
            self.outflow_limit, self.vents = limit, orifice_flow(bore, "outflow", limit)

    @cached_property
    def curves(self) -> tuple[ValveCurve, ...]:
        return curves_of(self.record)

    def filling(self, need: Need) -> float | None:
        return None if need.after_pump and self.record.type == "anti-shock" else need.filling

    def loads(self, need: Need) -> tuple[float, float]:
        """The inflow and the filling demand, each as a number of these valves."""
        pushed_out = _pushed_out(self.filling(need) or 0.0, self.outflow_limit)
        return _share(need.inflow, self.admits), _share(pushed_out, self.vents)

    def bears(self, need: Need) -> bool:
        return (need.pressure or 0.0) <= most_pressure(self.record.pn)

    def count(self, need: Need) -> int | None:
        """How many it takes in parallel; None when that is too many."""
        load = max(self.loads(need))
        return max(math.ceil(load), 1) if load <= MOST_IN_PARALLEL and self.bears(need) else None


class Chooser:
    """A set of valves under one set of rules. Messages are in the units of `display`."""

    def __init__(self, valves: Sequence[StoredValve], rules: Rules, display: Display) -> None:
        self._rules, self._display = rules, display
        self.rated = [Rated(item, rules) for item in valves if item.record.type != "release"]
        self._releasing = Releasing(valves)

    def ranked(self, need: Need) -> list[tuple[int, Rated]]:
        """The fewest first, then the smallest, the better data, a maker's, the plainer type."""

        def rank(entry: tuple[int, Rated]) -> tuple[int | str, ...]:
            count, record = entry[0], entry[1].record
            shock = record.type == "anti-shock"
            return (
                need.after_pump and not shock,
                count,
                record.dn,
                QUALITIES.index(record.quality),
                record.maker is None,
                shock,
                (record.type == "combination") != need.releases,
                entry[1].stored.id,
            )

        counted = ((valve.count(need), valve) for valve in self.rated)
        return sorted(((count, valve) for count, valve in counted if count), key=rank)

    def candidate(self, valve: Rated, count: int, need: Need) -> ValveCandidate:
        vacuum = _pressure(valve.inflow, need.inflow / count, self._rules.max_vacuum_pa)
        overpressure = self._overpressure(valve, count, need)
        inflow_load, filling_load = valve.loads(need)
        release = None
        notices: list[Notice] = []
        if need.releases:
            release, notices = self._releasing.at(valve.stored, count, need.service, need.pressure)
        classes = [valve.record.pn, *([release.valve.pn] if release and release.valve else [])]
        if None in classes and (need.pressure or 0.0) > _ANY_VALVE_BEARS_PA:
            whose = "Its" if valve.record.pn is None else "Its release valve's"
            message = f"{whose} pressure class is not stated: check it."
            notices.insert(0, Notice("pn-not-checked", message))
        return ValveCandidate(
            **valve_fields(valve.stored),
            count=count,
            vacuum_pa=vacuum,
            overpressure_pa=overpressure,
            inflow_capacity_m3_s=count * valve.admits,
            outflow_capacity_m3_s=count * valve.vents if valve.outflow else None,
            governs="filling" if filling_load > inflow_load else "inflow",
            release=release,
            warnings=(*self._cautions(valve, need, vacuum, overpressure), *notices),
            curves=valve.curves,
        )

    def rejection(self, valve: Rated, need: Need) -> RejectedValve:
        """Why one of this valve is not enough."""
        return RejectedValve(
            **valve_fields(valve.stored),
            inflow_capacity_m3_s=valve.admits if valve.inflow else None,
            reasons=tuple(self._reasons(valve, need)),
            curves=valve.curves,
        )

    def nearest(self, valves: Sequence[Rated], need: Need) -> list[Rated]:
        """The valves by how little they miss."""
        return sorted(valves, key=lambda v: (abs(max(v.loads(need)) - 1), v.record.maker is None))

    def _overpressure(self, valve: Rated, count: int, need: Need) -> float | None:
        filling = valve.filling(need)
        if filling is None or valve.outflow is None:
            return None
        # The air is denser at the pressure that it reaches; a few rounds settle both.
        pressure = valve.outflow_limit
        for _ in range(5):
            pressure = _pressure(valve.outflow, _pushed_out(filling / count, pressure), pressure)
        return pressure

    def _cautions(
        self, valve: Rated, need: Need, vacuum: float, overpressure: float | None
    ) -> Iterator[Notice]:
        if valve.filling(need) is not None and valve.outflow is None:
            yield Notice("filling-not-checked", "It has no outflow curve: filling was not checked.")
        if need.after_pump and valve.record.type != "anti-shock":
            yield Notice(
                "no-anti-shock",
                "No anti-shock valve fits, and a plain one may slam after a pump stops.",
            )
        for name, curve, reached, limit in (
            ("inflow", valve.inflow, vacuum, self._rules.max_vacuum_pa),
            ("outflow", valve.outflow, overpressure, self._rules.max_overpressure_pa),
        ):
            if curve is None or reached is None:
                continue
            if reached < curve.first_given:
                yield Notice(
                    "below-curve",
                    f"Its {name} curve starts at {self._pressure_text(curve.first_given)}; under "
                    "that, the flow is extrapolated as the square root of the pressure.",
                )
            if curve.last < 0.999 * limit:
                yield Notice(
                    "curve-short",
                    f"Its {name} curve ends at {self._pressure_text(curve.last)}, short of the "
                    "limit, and counts only that far.",
                )

    def _reasons(self, valve: Rated, need: Need) -> Iterator[Notice]:
        inflow_load, filling_load = valve.loads(need)
        if valve.inflow is None:
            yield Notice("no-inflow-curve", "It has no inflow curve.")
        elif inflow_load > 1:
            said = self._passes(valve.admits, valve.inflow, self._rules.max_vacuum_pa)
            yield Notice("inflow-short", f"It admits only {said}.")
        if filling_load > 1 and valve.outflow is None:
            yield Notice("outflow-short", "An open orifice of its size is too small for filling.")
        elif filling_load > 1 and valve.outflow:
            said = self._passes(valve.vents, valve.outflow, self._rules.max_overpressure_pa)
            yield Notice("outflow-short", f"In filling it vents only {said}.")
        if not valve.bears(need):
            pn, pressure = valve.record.pn, self._pressure_text(need.pressure)
            said = f"PN {pn:g} is too low for" if pn else "It states no PN, and no class holds"
            yield Notice("pressure-class", f"{said} {pressure}.")

    def _passes(self, flow: float, curve: AirCurve, limit: float) -> str:
        end = ", where its curve ends" if curve.last < limit else ""
        end = ", by extrapolation under its curve" if curve.first_given > limit else end
        air = self._display.text(flow, Kind.AIR_FLOW)
        return f"{air} at {self._pressure_text(min(limit, curve.last))}{end}"

    def _pressure_text(self, pressure: float | None) -> str:
        return self._display.text(pressure, Kind.PRESSURE)


def checks_not_made(
    notices: Iterable[Notice], *, has_pressure: bool, has_flow: bool
) -> tuple[str, ...]:
    """For want of a valve's data, which the notices tell, or of the user's."""
    missed = {_CHECKS.get(notice.code) for notice in notices}
    if not has_pressure:
        missed.add("pressure class")
    if not (has_pressure and has_flow):
        missed.add("air release")
    return tuple(check for check in dict.fromkeys(_CHECKS.values()) if check in missed)


def least_tee(bore: float, valve: ValveCandidate | None) -> float:
    """Half the pipe's bore, as CSA's guide asks, and no less in area than the valves on it."""
    return max(bore / 2, valve.dn / 1e3 * math.sqrt(valve.count) if valve else 0.0)


def _pushed_out(water_flow: float, pressure: float) -> float:
    return as_free_air(water_flow, "pipe", "outflow", pressure)


def _share(demand: float, capacity: float) -> float:
    return demand / capacity if capacity > 0 else math.inf if demand > 0 else 0.0


def _pressure(curve: AirCurve | None, flow: float, limit: float) -> float:
    """For a flow already known to be within the capacity at `limit`, but for rounding."""
    found = curve.pressure_for(flow * (1 - 1e-12)) if curve else None
    return limit if found is None else min(found, limit)
