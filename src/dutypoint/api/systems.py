"""System curves, gravity lines and air vessels."""

import dataclasses
from typing import TYPE_CHECKING

from dutypoint.api.base import Connected
from dutypoint.errors import InputError
from dutypoint.inputs.groups import takes
from dutypoint.inputs.systems import Curving, SizingAVessel
from dutypoint.messages import Input, Message
from dutypoint.units import Kind, Typed, unit_of

if TYPE_CHECKING:
    from dutypoint.formats.system_file import SystemFile
    from dutypoint.selection.systems.results import SystemCurve, VesselSizing

MAX_PIPE_POINTS = 10_000


class SystemMethods(Connected):
    """System curves, gravity lines and air vessels."""

    @takes(Curving)
    def system_curve(self, given: Curving) -> "SystemCurve":
        """A line's head and losses, pipe by pipe, and the greatest flow that its fall drives.

        `system` is a system file, or its keys as a mapping. `at` lists the flows, such as
        ["30 l/s", "60 l/s"]; without it they run from 0 to 120 % of the design flow. The liquid's
        arguments override the file's.
        """
        from dutypoint.formats.system_file import read_system
        from dutypoint.selection.systems.curve import system_curve

        file = read_system(given.system, given.liquid_keys, open_ended=True)
        most = MAX_PIPE_POINTS // max(len(file.system.pipes), 1)
        if len(given.at) > most:
            raise InputError(f"has {len(given.at)} flows. Ask for {most} at most here.", "at")
        return system_curve(_also_typed(file, given.typed("at")), given.at)

    @takes(SizingAVessel)
    def size_vessel(self, given: SizingAVessel) -> "VesselSizing":
        """The smallest air vessel that keeps the surges after a pump trip within their limits.

        The surges count from `vessel_head`, the gauge head on the vessel when nothing flows, which
        is the static head unless given. Each may be a head or a pressure. `polytropic` runs from
        1 (isothermal) to 1.41 (adiabatic). `flow` and `wave_speed` replace the system's own.
        With `air`, at rest, that vessel is checked, and the limits may be left out.
        """
        from dutypoint.formats.system_file import read_system
        from dutypoint.selection.systems.vessel import VesselDemand, size_vessel

        if given.air is None and given.volume is not None:
            raise InputError(Message("is needed with ", Input("volume"), ". Give both."), "air")
        if given.air is None and given.max_upsurge is None:
            advice = Message("Give it like '30 m', or check a vessel with ", Input("air"), ".")
            raise InputError("is missing. " + advice, "max_upsurge")
        file = read_system(given.system, open_ended=True)
        density = file.system.liquid.density_kg_m3
        demand = VesselDemand(
            max_upsurge=given.max_upsurge.metres(density) if given.max_upsurge else None,
            max_downsurge=given.max_downsurge.metres(density) if given.max_downsurge else None,
            vessel_head=given.vessel_head.metres(density) if given.vessel_head else None,
            polytropic=given.polytropic,
            flow=given.flow,
            wave_speed=given.wave_speed,
            air=given.air,
            volume=given.volume,
        )
        typed = {
            **given.typed("flow", "max_upsurge", "air"),
            Kind.PRESSURE: given.as_typed("max_upsurge"),
        }
        return size_vessel(_also_typed(file, typed), demand)


def _also_typed(file: "SystemFile", arguments: Typed) -> "SystemFile":
    """An argument's unit wins over the file's."""
    typed = {kind: text for kind, text in arguments.items() if unit_of(text, kind)}
    return dataclasses.replace(file, typed={**file.typed, **typed})
