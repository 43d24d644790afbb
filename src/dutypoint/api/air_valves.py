"""Sizing, placing and browsing air valves."""

from dataclasses import replace
from typing import TYPE_CHECKING, get_args

from dutypoint.api.base import Connected
from dutypoint.errors import InputError
from dutypoint.inputs.air_valves import NamedValve, Placing, Sizing
from dutypoint.inputs.common import Makers
from dutypoint.inputs.groups import Inputs, takes
from dutypoint.inputs.kinds import bores_taken
from dutypoint.messages import Input, Message
from dutypoint.names import choose
from dutypoint.records import AirValveRecord, Stored
from dutypoint.units import Display, Kind, UnitSystem

if TYPE_CHECKING:
    from dutypoint.selection.air_valves.results import (
        AirValveDetails,
        AirValveList,
        AirValvePlacement,
        AirValveSizing,
    )


class AirValveMethods(Connected):
    """Sizing, placing and browsing air valves."""

    @takes(Sizing)
    def size_air_valve(self, given: Sizing) -> "AirValveSizing":
        """The air valves for one place, best first, from a `flow` or a `diameter` and `slope`."""
        from dutypoint.api import air_rules
        from dutypoint.selection.air_valves.sizing import size_valve

        _check_either(given.flow, given.slope)
        _needs(given, "slope", "upstream_slope", "rupture", "drain")
        _needs(given, "diameter", "slope", "filling_velocity")
        _needs(given, "drop", "drain")
        _needs(given, "drain", "drop")
        _needs(given, "pressure", "working_flow")
        _needs(given, "flow", "pump")
        limits, valves = air_rules.read_rules(given, given.diameter), self._air_valves(given)
        if given.valve_type is not None:
            valves = [item for item in valves if item.record.type in (given.valve_type, "release")]
        typed = {
            **given.typed("flow", "working_flow", "diameter", "slope", "max_vacuum", "pressure"),
            Kind.AIR_FLOW: given.as_typed("flow"),
        }
        warnings = [*air_rules.unused_coefficient(given), *bores_taken(given, "diameter", "drain")]
        return size_valve(valves, given, limits, typed, warnings)

    @takes(Placing)
    def place_air_valves(self, given: Placing) -> "AirValvePlacement":
        """The air valves of a pipeline, whose water flows towards rising chainage."""
        from dutypoint.api import air_rules
        from dutypoint.api.air_lines import read_line
        from dutypoint.selection.air_valves.placing import place_valves

        line, typed, warnings, columns = read_line(given)
        if given.pump and line.flow is None:
            _needs(given, "flow", "pump")
        limits = air_rules.read_rules(given, float(line.profile.bores.max()), given.spacing)
        typed = {**typed, **given.typed("flow", "diameter", "max_vacuum")}
        warnings += [*air_rules.unused_coefficient(given), *bores_taken(given, "diameter", "drain")]
        placed = place_valves(self._air_valves(given), line, limits, typed, warnings)
        return replace(placed, columns=tuple(columns))

    def export_air_valve_schedule(
        self, placement: "AirValvePlacement", file_format: str = "xlsx", units: str | None = None
    ) -> bytes:
        """A placement as the bytes of a "csv" schedule, an "xlsx" workbook or a "kml" map.

        The workbook also has the bill of quantities, the drains, the warnings and the basis.
        `units` is "si" or "us"; without it, figures are in the units that were typed.
        """
        from dutypoint.formats.table_writer import write_tables
        from dutypoint.reports.air_valves.sheets import schedule_kml, schedule_tables

        chosen = choose(file_format, ("csv", "xlsx", "kml"), "file_format")
        system = None if units is None else choose(units, get_args(UnitSystem), "units")
        display = Display.following(placement.typed, system)
        if chosen == "kml":
            return schedule_kml(placement, display)
        tables = schedule_tables(placement, display)
        return write_tables(tables[:1], "csv") if chosen == "csv" else write_tables(tables, "xlsx")

    @takes(Makers)
    def list_air_valves(self, given: Makers) -> "AirValveList":
        """The air valves in use, with what each passes at 0.1 bar in and 0.05 bar out."""
        from dutypoint.selection.air_valves.browsing import list_valves

        return list_valves(self._air_valves(given))

    @takes(NamedValve)
    def show_air_valve(self, given: NamedValve) -> "AirValveDetails":
        """One air valve and its curves, by its id or by a name such as "FOX 3F DN 80"."""
        from dutypoint.selection.air_valves.browsing import show_valve

        return show_valve(
            self._store.air_valves(), self._store.air_valves(replaced=True), given.valve
        )

    def _air_valves(self, wanted: Makers) -> list[Stored[AirValveRecord]]:
        from dutypoint.selection.air_valves.browsing import named

        valves = named(self._store.air_valves(wanted.catalogue), "maker", wanted.maker)
        return named(valves, "series", wanted.series)


def _check_either(flow: float | None, slope: float | None) -> None:
    if flow is not None and slope is not None:
        raise InputError(
            "cannot go with a flow, which it would compute. Give one of them.", "slope"
        )
    if flow is None and slope is None:
        raise InputError(
            "is needed, like '270 l/s'; or give a diameter and a slope, like '400 mm' and '1%'.",
            "flow",
        )


def _needs(given: Inputs, name: str, *others: str) -> None:
    for other in others:
        if given.as_typed(other) and not given.as_typed(name):
            raise InputError(Message("is needed with ", Input(other), ". Give both."), name)
