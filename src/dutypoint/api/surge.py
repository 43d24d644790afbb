"""Water hammer."""

from typing import TYPE_CHECKING

from dutypoint.api.pumps import PumpMethods
from dutypoint.errors import InputError
from dutypoint.formats.toml_file import key_place
from dutypoint.inputs.groups import takes
from dutypoint.inputs.systems import Surging
from dutypoint.messages import Key, Message

if TYPE_CHECKING:
    from dutypoint.formats.system_file import SystemFile
    from dutypoint.selection.surge.case import Pumping
    from dutypoint.selection.surge.results import SurgeAnalysis


class SurgeMethods(PumpMethods):
    """Water hammer."""

    @takes(Surging)
    def system_surge(self, given: Surging) -> "SurgeAnalysis":
        """Whether a line bears a pump trip or a valve closure, with its devices and without them.

        `system` is a system file, or its keys as a mapping: `surge` holds the event, and `device`
        the vessels, air valves, relief valves and surge tanks. `size_vessel` finds the smallest
        vessel that keeps the whole line within its ratings and its vacuum limit.
        """
        from dutypoint.formats.system_file import read_system
        from dutypoint.selection.surge.analysis import analyse_surge
        from dutypoint.selection.surge.case import needs_pump

        file = read_system(given.system)
        pumping = self._pumping(file) if needs_pump(file) else None
        return analyse_surge(file, pumping, self._store.air_valves(), (), given.size_vessel)

    def _pumping(self, file: "SystemFile") -> "Pumping":
        from dutypoint.api.station_keys import station_pumps
        from dutypoint.selection.surge.case import Pumping

        pumps, place = station_pumps(self, file), key_place(file.label, "station", "pump")
        if not pumps.runs:
            advice = Message("Name one, or write ", Key("event", '"pump-stop"'), ".")
            raise InputError("is missing, and no pump fits this line. " + advice, place)
        run, pump = pumps.runs[-1], pumps.chosen
        if pump is None:
            raise InputError("has no flow to trip from. " + run.headline, place)
        # A pump that would run off its curve can only be throttled to the design flow.
        point, lowest = run.operating_point or pump.at_duty, run.lowest_static_point
        return Pumping(pump, point.flow_m3_s, lowest.flow_m3_s if lowest else None)
