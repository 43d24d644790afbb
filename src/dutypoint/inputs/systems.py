"""The inputs of system curves and air vessels."""

from typing import TYPE_CHECKING

from dutypoint.inputs.common import Liquid
from dutypoint.inputs.groups import Declared, Inputs, needed
from dutypoint.inputs.kinds import (
    Flag,
    Head,
    Number,
    Text,
    Texts,
    flag,
    height,
    number,
    quantity,
    several,
    text,
)
from dutypoint.units import Kind

if TYPE_CHECKING:
    from dutypoint.formats.toml_file import Description


class OnASystem(Inputs):
    system: Declared["Description", "Description"] = needed(
        text("System file", shape="file"), kw_only=False
    )


class Curving(OnASystem, Liquid):
    at: Texts[float] = several(
        quantity(
            "Flow to compute",
            Kind.FLOW,
            sign="non-negative",
            example="30 l/s",
            otherwise="0 to 120 % of the design flow",
        ),
        200,
    )


class Surges(Inputs):
    max_upsurge: Text[Head | None] = height("Greatest upsurge", "Above static", example="30 m")
    max_downsurge: Text[Head | None] = height("Greatest downsurge", "Below static", example="20 m")


class Vessel(Inputs):
    air: Text[float | None] = quantity(
        "Air at rest", Kind.VOLUME, "Checks this vessel", example="1.5 m3", otherwise="sized"
    )
    volume: Text[float | None] = quantity(
        "Vessel volume", Kind.VOLUME, "Of the vessel that is checked", example="2.9 m3"
    )
    vessel_head: Text[Head | None] = height(
        "Head on the vessel", "At rest, gauge", sign="non-negative", otherwise="the static head"
    )
    polytropic: Number[float] = number(
        "Polytropic exponent", 1, 1.41, "From 1 (isothermal) to 1.41 (adiabatic)", default=1.41
    )
    wave_speed: Text[float | None] = quantity(
        "Wave speed", Kind.VELOCITY, otherwise="from the pipes"
    )


class SizingAVessel(OnASystem, Surges, Vessel):
    flow: Text[float | None] = quantity("Flow at the trip", Kind.FLOW, otherwise="the design flow")


class Surging(OnASystem):
    size_vessel: Flag[bool] = flag("Size a vessel", "The smallest that keeps the whole line safe")
