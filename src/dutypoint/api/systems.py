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

        `system` is a system file, or its keys as a mapping. The liquid's arguments override it.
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

        The surges count from `vessel_head`, and each may be a head or a pressure.
        With `air`, at rest, that vessel is checked, and the limits may be left out.
        """
        from dutypoint.formats.system_file import read_system
        from dutypoint.selection.systems.vessel import size_vessel

        if given.air is None and given.volume is not None:
            raise InputError(Message("is needed with ", Input("volume"), ". Give both."), "air")
        if given.air is None and given.max_upsurge is None:
            advice = Message("Give it like '30 m', or check a vessel with ", Input("air"), ".")
            raise InputError("is missing. " + advice, "max_upsurge")
        file = read_system(given.system, open_ended=True)
        typed = {
            **given.typed("flow", "max_upsurge", "air"),
            Kind.PRESSURE: given.as_typed("max_upsurge"),
        }
        return size_vessel(_also_typed(file, typed), given)


def _also_typed(file: "SystemFile", arguments: Typed) -> "SystemFile":
    """An argument's unit wins over the file's."""
    typed = {kind: text for kind, text in arguments.items() if unit_of(text, kind)}
    return dataclasses.replace(file, typed={**file.typed, **typed})
