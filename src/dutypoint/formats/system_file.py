"""Reads a system file: the liquid, the levels, the pipes and the suction tank."""

import dataclasses
import math
import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import get_args

from dutypoint.errors import InputError, quoted
from dutypoint.formats.encoding import decode
from dutypoint.formats.files import FileLike, InputFile, load
from dutypoint.formats.liquid import Place, read_liquid
from dutypoint.formats.system_pipes import PipeReader, with_bores, with_thousands
from dutypoint.formats.system_profile import profile_source, with_profile
from dutypoint.formats.system_schema import SuctionSection, SystemSection
from dutypoint.formats.toml_file import MAX_TOML_BYTES, Description, key_place, read_description
from dutypoint.inputs.common import with_density
from dutypoint.inputs.kinds import doubtful_points
from dutypoint.messages import Key, Message, Phrase
from dutypoint.names import choose, fold
from dutypoint.physics import liquids
from dutypoint.physics.friction import FRICTION_LAWS
from dutypoint.physics.liquids import Liquid
from dutypoint.physics.pipeline import Pipe, Suction, System, air_pressure
from dutypoint.results import Notice, Service
from dutypoint.units import (
    ZERO_CELSIUS_K,
    Display,
    Kind,
    Typed,
    parse,
    parse_flow,
    parse_head,
    parse_optional,
    unit_of,
)

_SEWAGE_VELOCITY_M_S = 0.75
_PIPE_KEY = re.compile(rb"\[\[ ?pipe ?\]\]|\bpipe ?= ?\[")
_ALTITUDES_M = (-5000.0, 11_000.0)
_WATERY_KG_M3 = (950.0, 1250.0)
_WATERY_VISCOSITY_RATIO = (0.9, 2.5)
_LEVELS = Message(Key("from_level"), " and ", Key("to_level"))
_ADD_VAPOUR = Message("Add ", Key("vapour_pressure"), Phrase(" under [liquid]"))


@dataclass(frozen=True)
class SystemFile:
    system: System
    warnings: list[Notice]
    typed: Typed
    label: str
    content: SystemSection
    """The keys as given, but with the content of a profile in place of its name."""

    @property
    def line_warnings(self) -> list[Notice]:
        """Without what is assumed for NPSH, which has no bearing past the pump."""
        return [n for n in self.warnings if not n.code.startswith("vapour-pressure")]


def read_system(
    source: Description,
    liquid: Mapping[str, str | None] | None = None,
    *,
    open_ended: bool = False,
    service: Service | None = None,
    profile: FileLike | None = None,
) -> SystemFile:
    """The system that a TOML file or a mapping describes.

    `liquid` holds `read_liquid`'s keywords given as options, which override the file's, as
    `service` and `profile` do. A line with no end level is refused unless `open_ended`, and then
    has a static head of NaN.
    """
    content = read_content(source, profile)
    return build_system(*content, liquid=liquid, open_ended=open_ended, service=service)


def build_system(
    content: SystemSection,
    label: str,
    noticed: Sequence[Notice],
    *,
    liquid: Mapping[str, str | None] | None = None,
    open_ended: bool = False,
    service: Service | None = None,
) -> SystemFile:
    """The second half of `read_system`, for content that was read and perhaps changed."""
    warnings = list(noticed)

    def at(key: str) -> str:
        return key_place(label, key)

    content = with_thousands(content, label, warnings)
    described, place = _liquid_keywords(content, liquid or {}, label)
    fluid, assumed = read_liquid(**described, place=place)
    warnings += assumed + _idle_temperature(described, content.suction)
    flow = (
        None if content.flow is None else parse_flow(content.flow, fluid.density_kg_m3, at("flow"))
    )
    lengths = {key_place(label, "pipe", n, "length"): p.length for n, p in enumerate(content.pipe)}
    warnings += doubtful_points({at("flow"): content.flow, **lengths})
    if service is None and content.service is not None:
        service = choose(content.service, get_args(Service), at("service"))
    service = service or ("sewage" if fluid.name == "sewage" else None)
    law = content.friction
    reader = PipeReader(
        label,
        None if law is None else choose(law, FRICTION_LAWS, at("friction")),
        fluid.density_kg_m3,
        flow,
        warnings,
        sewage=service == "sewage",
        running=content.station.duty,
    )
    pipes = reader.read_all([*with_bores(content.pipe, label, warnings)])
    from_level = parse_optional(content.from_level, Kind.HEAD, at("from_level"), "any")
    static_head = _static_head(content, from_level, pipes, fluid, at)
    if from_level is None and content.to_level is not None:
        from_level = parse(content.to_level, Kind.HEAD, at("to_level"), "any") - static_head
    if math.isnan(static_head) and not open_ended:
        raise InputError("is missing, so the static head is unknown. Add it.", at("to_level"))
    allowance = parse_optional(
        content.local_losses, Kind.PERCENTAGE, at("local_losses"), "non-negative"
    )
    slowest, fastest = _velocity_limits(content, at)
    if slowest is None and service == "sewage":
        slowest = _SEWAGE_VELOCITY_M_S
    if content.suction is not None:
        fluid = _with_vapour_pressure(fluid, warnings)
    system = System(
        name=" ".join((content.name or "").split()) or label,
        flow_m3_s=flow,
        liquid=fluid,
        static_head_m=static_head,
        lowest_static_head_m=_lowest_static_head(content, static_head, fluid, at),
        pipes=pipes,
        local_losses=allowance or 0.0,
        from_level_m=from_level,
        suction=None if content.suction is None else _suction(content.suction, fluid, reader),
        min_velocity_m_s=slowest,
        max_velocity_m_s=fastest,
        service=service,
        running=content.station.duty,
    )
    _check_chambers(system, content, label)
    typed = _typed(content, described)
    if content.profile is not None:
        levels = profile_source(content.profile, None, label)
        system = with_profile(system, levels, label, Display.following(typed), warnings, content)
    elif content.cover is not None:
        raise InputError("is the pipe's depth under a profile, and there is none.", at("cover"))
    return SystemFile(system, warnings, typed, label, content)


def is_system_file(file: InputFile) -> bool:
    """As against a profile's table, where either may be given."""
    start = file.data[:MAX_TOML_BYTES].replace(b"\0", b"")
    return file.name.lower().endswith(".toml") or bool(_PIPE_KEY.search(start))


def read_content(
    source: Description, profile: FileLike | None = None
) -> tuple[SystemSection, str, list[Notice]]:
    """The keys, the name that messages call the file by, and any doubt about its encoding."""
    code_page = None
    folder = Path(source).parent if isinstance(source, str | os.PathLike) else None
    if isinstance(source, InputFile | str | os.PathLike):
        source = load(source, MAX_TOML_BYTES)
        code_page = decode(source).guessed
    content, label = read_description(source, SystemSection, "system")
    if (levels := content.profile if profile is None else load(profile)) is not None:
        content = content.model_copy(update={"profile": profile_source(levels, folder, label)})
    names = [content.name, content.liquid.name, *(pipe.name for pipe in content.pipe)]
    if code_page is None or all(name.isascii() for name in names if name):
        return content, label, []
    message = f"{label} is not UTF-8 and was read as {code_page}: its names may be garbled."
    return content, label, [Notice("names-encoding", f"{message} Save it as UTF-8.")]


def _liquid_keywords(
    content: SystemSection, options: Mapping[str, str | None], label: str
) -> tuple[dict[str, str], Place]:
    given = {key: value for key, value in options.items() if value is not None}
    in_file = with_density(
        content.liquid.model_dump(exclude_none=True), key_place(label, "liquid", "specific_gravity")
    )
    if "name" in given and fold(given["name"]) != fold(in_file.get("name", "")):
        # Another liquid keeps nothing of the file's but its temperature.
        in_file = {key: value for key, value in in_file.items() if key == "temperature"}

    def place(argument: str) -> str:
        key = "name" if argument == "liquid" else argument
        return argument if key in given else key_place(label, "liquid", key)

    return in_file | given, place


def _idle_temperature(described: Mapping[str, str], suction: SuctionSection | None) -> list[Notice]:
    if suction is not None or not {"temperature", "density", "viscosity"} <= described.keys():
        return []
    message = "The temperature changes nothing, because the density and the viscosity are given."
    return [Notice("temperature-unused", message)]


def _static_head(
    content: SystemSection, start: float | None, pipes: tuple[Pipe, ...], liquid: Liquid, at: Place
) -> float:
    end = parse_optional(content.to_level, Kind.HEAD, at("to_level"), "any")
    chamber = pipes[-1].chamber_level_m if pipes else None
    if content.static_head is not None:
        if sum(level is not None for level in (start, end, chamber)) > 1:
            raise InputError(
                Message(
                    "and the end level say the same thing twice. Keep it, or ",
                    Key("from_level"),
                    " and the end level.",
                ),
                at("static_head"),
            )
        return parse_head(content.static_head, liquid.density_kg_m3, at("static_head"), "any")
    if start is None:
        raise InputError(
            Message("is missing. Add ", Key("static_head", '"72 m"'), ", or ", _LEVELS)
            + Message(", with this line's own values", Phrase(", above the first [table]"), "."),
            at("static_head" if end is None else "from_level"),
        )
    if end is not None and chamber is not None and not math.isclose(end, chamber, abs_tol=1e-3):
        raise InputError(
            f"{quoted(content.to_level)} differs from the level of the last pipe's chamber, where "
            "the line ends. Keep one, or add the pipe that leaves the chamber.",
            at("to_level"),
        )
    return next((level for level in (end, chamber) if level is not None), math.nan) - start


def _lowest_static_head(
    content: SystemSection, highest: float, liquid: Liquid, at: Place
) -> float | None:
    text, place = content.lowest_static_head, at("lowest_static_head")
    if text is None:
        return None
    lowest = parse_head(text, liquid.density_kg_m3, place, "any")
    if not lowest <= highest + 1e-9:
        raise InputError(
            f"{quoted(text)} needs a static head at least as high. Give the highest as "
            + Message(Key("static_head"), ", or by ", _LEVELS, "."),
            place,
        )
    return lowest


def _velocity_limits(content: SystemSection, at: Place) -> tuple[float | None, float | None]:
    low = parse_optional(content.min_velocity, Kind.VELOCITY, at("min_velocity"), "non-negative")
    high = parse_optional(content.max_velocity, Kind.VELOCITY, at("max_velocity"))
    if low is not None and high is not None and low >= high:
        raise InputError(
            f"{quoted(content.min_velocity)} is not below "
            + Message(Key("max_velocity"), ". Swap them."),
            at("min_velocity"),
        )
    return low, high


def _check_chambers(system: System, content: SystemSection, label: str) -> None:
    """Each route must fall, since nothing but gravity drives it."""
    if system.from_level_m is None:
        if any(pipe.chamber_level_m is not None for pipe in system.pipes):
            raise InputError(
                "is missing, and a chamber's level means nothing without it. Add the level of "
                "the surface where the line starts.",
                key_place(label, "from_level"),
            )
        return
    if not system.has_chambers:
        return
    ends = [
        (pipe.chamber_level_m, key_place(label, "pipe", index, "chamber_level"))
        for index, pipe in enumerate(system.pipes[:-1])
        if pipe.chamber_level_m is not None
    ]
    end_key = "to_level" if content.static_head is None else "static_head"
    ends.append((system.from_level_m + system.static_head_m, key_place(label, end_key)))
    start = system.from_level_m
    for end, place in ends:
        if end >= start:
            raise InputError(
                f"the route would end at {end:g} m, not below the {start:g} m where it starts. "
                "Between open chambers only gravity drives the flow: correct the level, or put "
                "the pumped part in a line of its own.",
                place,
            )
        start = end


def _suction(section: SuctionSection, liquid: Liquid, reader: PipeReader) -> Suction:
    def at(key: str) -> str:
        return key_place(reader.label, "suction", key)

    altitude = parse_optional(section.altitude, Kind.LENGTH, at("altitude"), "any") or 0.0
    if not _ALTITUDES_M[0] <= altitude <= _ALTITUDES_M[1]:
        raise InputError(
            f"{quoted(section.altitude)} is not from {_ALTITUDES_M[0]:g} to {_ALTITUDES_M[1]:g} m "
            "above the sea. Check the unit.",
            at("altitude"),
        )
    pressure = _tank_pressure(section.pressure, liquid, air_pressure(altitude), at("pressure"))
    if pressure < -air_pressure(altitude):
        raise InputError(
            f"{quoted(section.pressure)} is below a full vacuum. Give the tank's gauge pressure.",
            at("pressure"),
        )
    if pressure:
        message = (
            f"The suction tank's pressure, {section.pressure}, counts for NPSH only. The static "
            "head is used as given, so it must already allow for the pressures in both tanks."
        )
        reader.warnings.append(Notice("tank-pressure", message))
    if (liquid.vapour_pressure_pa or 0.0) > 1.01 * (pressure + air_pressure(altitude)):
        message = Message(
            "The liquid boils in the suction tank, whose pressure is below its vapour pressure. ",
            "For a closed tank add ",
            Key("pressure", '"saturated"'),
            Phrase(" under [suction]"),
            ".",
        )
        reader.warnings.append(Notice("tank-boils", message))
    return Suction(
        level_m=parse(section.level, Kind.HEAD, at("level"), "any"),
        pressure_pa=pressure,
        altitude_m=altitude,
        resistance_s2_m5=reader.resistance(section.loss, at("loss")),
    )


def _tank_pressure(text: str | None, liquid: Liquid, atmosphere: float, place: str) -> float:
    """Gauge, from a gauge pressure, an absolute one, or the word for a liquid at its boil."""
    if text is not None and fold(text) == "saturated":
        if liquid.vapour_pressure_pa is None:
            raise InputError(Message("is the vapour pressure. ", _ADD_VAPOUR, "."), place)
        return liquid.vapour_pressure_pa - atmosphere
    if unit_of(text, Kind.ABSOLUTE_PRESSURE) and not unit_of(text, Kind.PRESSURE):
        return parse(text, Kind.ABSOLUTE_PRESSURE, place, "non-negative") - atmosphere
    return parse_optional(text, Kind.PRESSURE, place, "any") or 0.0


def _with_vapour_pressure(liquid: Liquid, warnings: list[Notice]) -> Liquid:
    """A liquid as dense and as viscous as water or brine is lent water's vapour pressure."""
    if liquid.vapour_pressure_pa is not None:
        return liquid
    kelvin = liquid.temperature_k or liquids.ROOM_TEMPERATURE_K
    celsius = kelvin - ZERO_CELSIUS_K
    if liquids.WATER_CELSIUS[0] <= celsius <= liquids.WATER_CELSIUS[1]:
        water = liquids.water(kelvin)
        ratio = liquid.viscosity_m2_s / water.viscosity_m2_s
        if (
            _WATERY_KG_M3[0] <= liquid.density_kg_m3 <= _WATERY_KG_M3[1]
            and _WATERY_VISCOSITY_RATIO[0] <= ratio <= _WATERY_VISCOSITY_RATIO[1]
        ):
            message = (
                f"No vapour pressure was given: NPSH uses water's at {celsius:.4g} °C. "
                + Message(_ADD_VAPOUR, " if the liquid is hotter or more volatile.")
            )
            warnings.append(Notice("vapour-pressure-assumed", message))
            return dataclasses.replace(liquid, vapour_pressure_pa=water.vapour_pressure_pa)
    message = Message("NPSH available is unknown. ", _ADD_VAPOUR, ".")
    warnings.append(Notice("vapour-pressure-unknown", message))
    return liquid


def _typed(content: SystemSection, liquid: Mapping[str, str]) -> Typed:
    typed = {
        Kind.FLOW: content.flow,
        Kind.HEAD: content.static_head or content.from_level,
        Kind.LENGTH: next((pipe.length for pipe in content.pipe), None),
        Kind.DIAMETER: next((pipe.diameter for pipe in content.pipe if pipe.diameter), None),
        Kind.DENSITY: liquid.get("density"),
        Kind.TEMPERATURE: liquid.get("temperature"),
        Kind.SALINITY: liquid.get("salinity"),
    }
    return {kind: text for kind, text in typed.items() if text is not None}
