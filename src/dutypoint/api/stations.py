"""Designing a whole pumping station."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from dutypoint.api.air_valves import AirValveMethods
from dutypoint.api.pumps import PumpMethods
from dutypoint.errors import InputError
from dutypoint.inputs.air_valves import Placing
from dutypoint.inputs.groups import takes
from dutypoint.inputs.systems import OnASystem
from dutypoint.names import choose
from dutypoint.units import UnitSystem

if TYPE_CHECKING:
    from dutypoint.formats.system_file import SystemFile
    from dutypoint.physics.pipeline import System
    from dutypoint.records import Floats
    from dutypoint.selection.air_valves.results import AirValvePlacement
    from dutypoint.selection.stations.design import AirValves
    from dutypoint.selection.stations.results import StationDesign

STATION_FILES = ("xlsx", "inp")


class StationMethods(PumpMethods, AirValveMethods):
    """Designing a whole pumping station."""

    @takes(OnASystem)
    def design_station(self, given: OnASystem) -> "StationDesign":
        """A station's pumps, wet well, line, air valves and surge, with one list of checks.

        `system` is a system file, or its keys as a mapping. Its `station` table pins or filters
        the pump. The wet well, the air valves and the surge are worked out where it has a
        `wet_well`, a `profile` and a `surge`.
        """
        from dutypoint.api.station_keys import station_pumps
        from dutypoint.formats.system_file import build_system, read_content
        from dutypoint.selection.stations.bores import with_a_bore
        from dutypoint.selection.stations.design import design_station
        from dutypoint.selection.stations.pumps import shut_off_head

        content, label, noticed = read_content(given.system)
        build = partial(build_system, label=label, noticed=noticed)
        file, bores = with_a_bore(content, label, build)
        if not file.system.main:
            raise InputError("has no common discharge pipe. Add the rising main.", label)
        pumps = station_pumps(self, file)
        if bores and pumps.chosen:
            stronger, bores = with_a_bore(content, label, build, shut_off_head(pumps.chosen))
            if stronger.system.pipes != file.system.pipes:
                file, pumps = stronger, station_pumps(self, stronger)
        return design_station(file, bores, pumps, self._valves_for(file))

    def export_station_design(
        self, design: "StationDesign", file_format: str = "xlsx", units: UnitSystem | None = None
    ) -> bytes:
        """A design as the bytes of an "xlsx" workbook, or of an EPANET "inp" model."""
        from dutypoint.reports.stations.files import epanet_file, workbook

        chosen = choose(file_format, STATION_FILES, "file_format")
        return workbook(design, units) if chosen == "xlsx" else epanet_file(design)

    def _valves_for(self, file: "SystemFile") -> "AirValves":
        from dutypoint.api import air_rules
        from dutypoint.api.station_keys import as_keys, keys_under
        from dutypoint.selection.air_valves.placing import Line, place_valves
        from dutypoint.selection.stations.design import AirValves

        with keys_under(file.label, "air_valves"):
            given = Placing({}, **file.content.air_valves.model_dump(exclude_none=True))
            bore = max(pipe.diameter_m for pipe in file.system.main)
            rules, valves = (
                air_rules.read_rules(given, bore, given.spacing),
                self._air_valves(given),
            )

        def place(system: "System", highest: "Floats") -> "AirValvePlacement":
            line = Line(
                system=system,
                pump=True,
                tolerance=given.tolerance,
                merge_distance=given.merge_distance,
                highest=highest,
            )
            placement = place_valves(valves, line, rules, file.typed)
            return replace(placement, warnings=tuple(as_keys(placement.warnings)))

        return AirValves(place, self._store.air_valves())
