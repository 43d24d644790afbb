"""Selecting, operating and browsing pumps."""

from dataclasses import replace

from dutypoint.api import pump_inputs
from dutypoint.api.base import Connected
from dutypoint.errors import InputError
from dutypoint.inputs.common import Liquid
from dutypoint.inputs.groups import takes
from dutypoint.inputs.pumps import Covering, Listing, Operating, Selecting, Showing
from dutypoint.selection.pumps.results import (
    Corner,
    PumpCoverage,
    PumpDetails,
    PumpList,
    PumpOperation,
    PumpSelection,
)
from dutypoint.selection.pumps.select import select_pumps

MOST_COVERED = 500


class PumpMethods(Connected):
    """Selecting, operating and browsing pumps. Every quantity is text with its unit."""

    @takes(Selecting)
    def select_pumps(self, given: Selecting) -> PumpSelection:
        """Rank the pumps that meet a duty, best first, and list those that only just miss.

        The duty is `flow` and `head`, with `static_head` and a parabola through the duty as the
        system curve, or a `system` file. `hours`, or `loads` such as "75%:3000h", add each pump's
        energy; `price` is that of a kWh.
        """
        given = pump_inputs.with_station_keys(given)
        wanted, demand, rules = pump_inputs.read_selection(given)
        return select_pumps(self._store.pumps(), wanted, demand, rules, given.limit)

    @takes(Operating)
    def operate_pumps(self, given: Operating) -> PumpOperation:
        """Find where pumps meet a system, with no valve throttling them.

        A pump is an id or a model name, with "@80%" or "@1200 rpm" for a speed of its own.
        Several stand side by side, or one after another when `in_series` is their number. With
        `control` trim or speed, equal pumps are first set to meet the duty. With speed, pumps that
        have a speed of their own keep it, as do all but the first `drives`.
        """
        from dutypoint.api.pump_sets import read_arrangement
        from dutypoint.selection.pumps.operate import operate

        given = pump_inputs.with_station_keys(given)
        rules, needs_duty = pump_inputs.read_rules(given), given.control in ("trim", "speed")
        demand = pump_inputs.read_demand(given, given, given.npsha, needs_duty=needs_duty)
        if demand.system.service == "sewage" and given.as_typed("control") is None:
            rules = replace(rules, control="none")
        return operate(read_arrangement(self._store.pumps(), given, rules), demand, rules)

    @takes(Showing)
    def show_pump(self, given: Showing) -> PumpDetails:
        """A pump's stored curves, and its figures on water of 1000 kg/m³ at each flow of `at`."""
        from dutypoint.selection.pumps.browse import show_pump

        curves = self._store.pumps().find(given.pump)
        return show_pump(curves, given.impeller, given.at, given.typed("at", "impeller"))

    @takes(Listing)
    def list_pumps(self, given: Listing) -> PumpList:
        """The pumps in use whose names hold every word of `search`, `limit` at a time."""
        from dutypoint.selection.pumps.browse import list_pumps

        pumps, wanted = self._store.pumps(), pump_inputs.read_filter(given)
        total, curves = pumps.page(wanted, given.search, given.offset, given.limit)
        others = 0
        if wanted.frequency_hz is not None:
            others = pumps.page(replace(wanted, frequency_hz=None), given.search, 0, 0)[0] - total
        return list_pumps(curves, total, given.offset, others)

    @takes(Covering)
    def pump_coverage(self, given: Covering) -> PumpCoverage:
        """The range chart: each pump's preferred region over its trims, with a duty if given."""
        from dutypoint.selection.pumps.browse import coverage

        duty, typed = None, {}
        if (given.flow, given.head, given.system) != (None, None, None):
            demand = pump_inputs.read_demand(given, Liquid(), None, needs_duty=True)
            duty = Corner(demand.flow or 0.0, float(demand.head_at(demand.flow or 0.0)))
            typed = dict(demand.typed)
        wanted = replace(pump_inputs.read_filter(given), speed_rpm=given.speed)
        total, curves = self._store.pumps().page(wanted, given.search, 0, MOST_COVERED)
        if total > MOST_COVERED:
            raise InputError(
                f"{total} pumps are more than the {MOST_COVERED} that a range chart takes. Name a "
                "series.",
                "series",
            )
        return coverage(curves, duty, typed)
