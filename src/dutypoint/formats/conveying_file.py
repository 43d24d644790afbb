"""Reads a conveying line file into SI values."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from pydantic import Field

from dutypoint.errors import InputError, quoted
from dutypoint.formats.material_properties import PROPERTIES
from dutypoint.formats.toml_file import (
    Description,
    Quantity,
    Section,
    key_place,
    read_description,
    shown,
)
from dutypoint.messages import Key, Message, Phrase
from dutypoint.names import choose
from dutypoint.physics.conveying import line
from dutypoint.physics.conveying.line import Mode, Part, Route
from dutypoint.physics.pipe_sizes import is_pipe_name, named_bore
from dutypoint.records import MAX_NAME_LENGTH
from dutypoint.results import Notice
from dutypoint.units import Kind, Typed, parse, unit_of

MAX_SECTIONS = 500
MAX_BORES = 30

_MODES: tuple[Mode, ...] = ("pressure", "vacuum")
_SHAPES = ("length", "bend", "mitre", "junction", "gate", "nozzle", "coefficient")
_BELONGS_TO = {"rise": "length", "radius_ratio": "bend", "taper": "diameter"}
_SECTION = Phrase("[[section]]", "section")
_BORE = (Kind.DIAMETER, "10 mm", "2000 mm")
_SOLIDS = (Kind.MASS_FLOW, "0.1 kg/h", "5000 t/h")
_SHARE = (Kind.PERCENTAGE, "0 %", "100 %")
_AIR_FLOW = (Kind.AIR_FLOW, "0 m3/h", "100000 m3/h")
_SAME = "as the line's"


def _tabled(label: str, unit: str = "") -> Any:
    return shown(label, hint=unit and f"With a unit, such as {unit}", otherwise="from the tables")


class SectionKeys(Section):
    length: Quantity | None = shown("Length", "50 m")
    rise: Quantity | None = shown("Rise", otherwise="0 m")
    bend: Quantity | None = shown("Angle", "90 deg")
    radius_ratio: float | None = shown("Radius over bore", "5", ge=1, le=1000)
    mitre: Quantity | None = shown("Mitre angle", "45 deg")
    junction: Quantity | None = shown("Bore of the branch", "80 mm")
    gate: Quantity | None = shown("Opening", "6/8")
    nozzle: bool | None = None
    coefficient: float | None = shown("Loss coefficient", "0.5", gt=0, le=1000)
    diameter: Quantity | None = shown("New bore", "120 mm")
    taper: Quantity | None = shown("Taper", otherwise="sudden")
    count: int = shown("How many", default=1, ge=1, le=1000)


class TrialKeys(Section):
    """A measured line. What it leaves out is as in the line itself."""

    pressure_drop: Quantity = shown("Measured drop", "35 kPa", default=...)
    solids_flow: Quantity | None = shown("Trial's solids flow", otherwise=_SAME)
    air_velocity: Quantity | None = shown("Trial's air velocity", otherwise=_SAME)
    diameter: Quantity | None = shown("Trial's bore", otherwise=_SAME)
    mode: str | None = None
    cyclones: int | None = shown("Trial's cyclones", otherwise=_SAME, ge=0, le=20)
    filter_loss: Quantity | None = shown("Trial's filter loss", otherwise=_SAME)
    section: list[SectionKeys] | None = Field(None, min_length=1, max_length=MAX_SECTIONS)


class LineKeys(Section):
    name: str | None = shown("Name of the line", max_length=MAX_NAME_LENGTH)
    material: str = shown(
        "Material", "wheat", default=..., min_length=1, max_length=MAX_NAME_LENGTH
    )
    solids_flow: Quantity = shown("Solids flow", "5 t/h", default=...)
    mode: str = "pressure"
    temperature: Quantity = shown("Temperature", default="20 °C")
    humidity: Quantity = shown("Humidity", default="0 %")
    altitude: Quantity = shown("Altitude", default="0 m")
    air_density: Quantity | None = shown("Air density", otherwise="from these")
    diameter: Quantity | None = shown("Bore", otherwise="chosen for you")
    diameters: list[Quantity] | None = shown(
        "Bores to choose from", "3 in; 4 in", min_length=1, max_length=MAX_BORES
    )
    air_velocity: Quantity | None = shown("Air velocity", otherwise="chosen for you")
    max_pressure_drop: Quantity | None = shown("Greatest drop", "0.5 bar")
    cyclones: int = shown("Cyclones", default=0, ge=0, le=20)
    filter_loss: Quantity | None = shown("Filter loss", "1000 Pa")
    blower_efficiency: Quantity = shown("Blower efficiency", default="65 %")
    pressure_margin: Quantity = shown("Pressure margin", default="20 %")
    feeder_leakage: Quantity = shown("Feeder's leakage", hint="Or like 40 m3/h", default="15 %")
    roughness: Quantity = shown("Roughness", default="0.045 mm")
    bulk_density: Quantity | None = _tabled("Bulk density", "kg/m3")
    particle_density: Quantity | None = _tabled("Particle density", "kg/m3")
    particle_size: Quantity | None = _tabled("Particle size", "mm")
    wall_friction_angle: Quantity | None = _tabled("Wall friction angle", "deg")
    wall_friction_coefficient: float | None = _tabled("Wall friction, tan φ")
    solids_friction: float | None = _tabled("Solids friction")
    min_velocity_horizontal: Quantity | None = _tabled("Least velocity, level", "m/s")
    min_velocity_vertical: Quantity | None = _tabled("Least velocity, up", "m/s")
    max_loading_horizontal: float | None = _tabled("Greatest loading, level")
    max_loading_vertical: float | None = _tabled("Greatest loading, up")
    section: list[SectionKeys] = Field(min_length=1, max_length=MAX_SECTIONS)
    trial: TrialKeys | None = None


@dataclass(frozen=True, kw_only=True)
class Trial:
    pressure_drop: float
    solids_flow: float
    velocity: float
    """In the first bore, at ambient pressure."""
    diameter: float
    route: Route


@dataclass(frozen=True, kw_only=True)
class LineFile:
    """A line as its file describes it, in SI."""

    label: str
    """What messages call the file."""
    name: str | None
    material: str
    solids_flow: float
    route: Route
    temperature: float
    humidity: float
    altitude: float
    air_density: float | None
    diameter: float | None
    diameters: tuple[float, ...] | None
    max_pressure_drop: float | None
    blower_efficiency: float
    pressure_margin: float
    leakage_share: float
    leakage_flow: float | None
    """m³/s at ambient pressure, where the file gives that in place of a share of the air."""
    trial: Trial | None
    roughness: float
    properties: Mapping[str, float]
    """What the file says of the material, air velocity included, by the look-up's keys."""
    given: frozenset[str]
    """The keys that the file sets; the others took their defaults."""
    typed: Typed
    bores_taken: tuple[Notice, ...] = ()

    def place(self, key: str) -> str:
        return key_place(self.label, key)


class _Reader:
    """Reads the quantities of one table of the file, naming the key in each error."""

    def __init__(self, keys: Section, label: str, *path: str | int) -> None:
        self._keys = keys
        self.where = key_place(label, *path)

    def place(self, key: str) -> str:
        return key_place(self.where, key)

    def value(self, key: str, kind: Kind, least: str, most: str) -> float:
        return _within(getattr(self._keys, key), self.place(key), kind, least, most)

    def optional(self, key: str, kind: Kind, least: str, most: str) -> float | None:
        return None if getattr(self._keys, key) is None else self.value(key, kind, least, most)


def read_line(source: Description) -> LineFile:
    """The line that a TOML file, or a mapping of its keys, describes."""
    keys, label = read_description(source, LineKeys, "line")
    read = _Reader(keys, label)
    leaks_air = unit_of(keys.feeder_leakage, Kind.AIR_FLOW) is not None
    leakage = read.value("feeder_leakage", *(_AIR_FLOW if leaks_air else _SHARE))
    return LineFile(
        label=label,
        name=keys.name,
        material=keys.material,
        solids_flow=read.value("solids_flow", *_SOLIDS),
        route=_route(keys, read),
        temperature=read.value("temperature", Kind.TEMPERATURE, "-60 degC", "400 degC"),
        humidity=read.value("humidity", Kind.PERCENTAGE, "0 %", "100 %"),
        altitude=read.value("altitude", Kind.LENGTH, "-500 m", "5000 m"),
        air_density=read.optional("air_density", Kind.DENSITY, "0.2 kg/m3", "5 kg/m3"),
        diameter=read.optional("diameter", *_BORE),
        diameters=_bores(keys, label),
        max_pressure_drop=read.optional("max_pressure_drop", Kind.PRESSURE, "100 Pa", "10 bar"),
        blower_efficiency=read.value("blower_efficiency", Kind.PERCENTAGE, "5 %", "100 %"),
        pressure_margin=read.value("pressure_margin", *_SHARE),
        leakage_share=0.0 if leaks_air else leakage,
        leakage_flow=leakage if leaks_air else None,
        trial=_trial(keys, keys.trial, label) if keys.trial else None,
        roughness=read.value("roughness", Kind.DIAMETER, "0 mm", "3 mm"),
        properties=dict(_properties(keys, read)),
        given=frozenset(keys.model_fields_set),
        typed=_typed(keys),
        bores_taken=_bores_taken(keys, label),
    )


def _within(text: str, place: str, kind: Kind, least: str, most: str) -> float:
    size = (
        f"{named_bore(text, place)[0]} m" if kind is Kind.DIAMETER and is_pipe_name(text) else text
    )
    value, low, high = (parse(item, kind, place, "any") for item in (size, least, most))
    if not low <= value <= high:
        raise InputError(
            f"{quoted(text)} is outside {least} to {most}. Check the figure and its unit.", place
        )
    return value


def _bores(keys: LineKeys, label: str) -> tuple[float, ...] | None:
    if keys.diameters is None:
        return None
    place = key_place(label, "diameters")
    if keys.diameter is not None:
        raise InputError(
            Message("lists bores to choose from, but ", Key("diameter"), " fixes one. Keep one."),
            place,
        )
    return tuple(sorted({_within(text, place, *_BORE) for text in keys.diameters}))


def _bores_taken(keys: LineKeys, label: str) -> tuple[Notice, ...]:
    trial = keys.trial or keys
    parts = [keys, trial, *keys.section, *(trial.section or ())]
    sizes = [getattr(part, key, None) for part in parts for key in ("diameter", "junction")]
    names = dict.fromkeys(filter(is_pipe_name, [*sizes, *(keys.diameters or ())]))
    return tuple(named_bore(str(name), label)[1] for name in names)


def _properties(keys: LineKeys, read: _Reader) -> Iterator[tuple[str, float]]:
    friction = ("wall_friction_angle", "wall_friction_coefficient", "solids_friction")
    stated = [key for key in friction if getattr(keys, key) is not None]
    if len(stated) > 1:
        raise InputError(
            Message("says the same as ", Key(stated[0]), ". Keep one."), read.place(stated[1])
        )
    for item in PROPERTIES.values():
        given, place = getattr(keys, item.file_key, None), read.place(item.file_key)
        if given is not None:
            value = parse(given, item.kind, place) if item.kind else given
            yield item.key, item.checked(value, place)


def _trial(line: LineKeys, trial: TrialKeys, label: str) -> Trial:
    keys = line.model_copy(update={key: value for key, value in trial if value is not None})
    read = _Reader(keys, label, "trial")
    for key in ("air_velocity", "diameter"):
        if getattr(keys, key) is None:
            raise InputError("is missing. Add it, as it was in the trial.", read.place(key))
    return Trial(
        pressure_drop=read.value("pressure_drop", Kind.PRESSURE, "10 Pa", "9 bar"),
        solids_flow=read.value("solids_flow", *_SOLIDS),
        velocity=read.value("air_velocity", Kind.VELOCITY, "1 m/s", "150 m/s"),
        diameter=read.value("diameter", *_BORE),
        route=_route(keys, read),
    )


def _route(keys: LineKeys, read: _Reader) -> Route:
    parts: list[Part] = []
    for index, section in enumerate(keys.section):
        here = _Reader(section, read.where, "section", index)
        if section.diameter is not None and keys.diameter is None:
            raise InputError(
                "changes the bore, so the line's first bore cannot be chosen for you. "
                + Message(
                    "Give ", Phrase("'diameter' at the top of the file", "the line's bore"), " too."
                ),
                here.place("diameter"),
            )
        parts += _parts(section, here, index + 1)
    route = Route(
        parts=tuple(parts),
        mode=choose(keys.mode, _MODES, read.place("mode")),
        cyclones=keys.cyclones,
        filter_loss=read.optional("filter_loss", Kind.PRESSURE, "0 Pa", "1 bar") or 0.0,
    )
    if not route.pipes:
        raise InputError(
            Message("has no pipe. Add a ", _SECTION, " with ", Key("length", '"50 m"'), "."),
            read.where,
        )
    return route


def _parts(keys: SectionKeys, read: _Reader, number: int) -> Iterator[Part]:
    """A section's change of bore, then its one pipe or fitting."""
    for key, owner in _BELONGS_TO.items():
        if getattr(keys, key) is not None and getattr(keys, owner) is None:
            raise InputError(f"needs '{owner}' in the same section. Add it.", read.place(key))
    named = [key for key in _SHAPES if getattr(keys, key) not in (None, False)]
    if len(named) > 1:
        raise InputError(
            Message(f"holds both '{named[0]}' and '{named[1]}'. Give each its own ", _SECTION, "."),
            read.where,
        )
    if not named and keys.diameter is None:
        raise InputError(f"is empty. Give one of: {', '.join(_SHAPES)}, diameter.", read.where)
    if not named and keys.count > 1:
        raise InputError("does not apply to a change of bore. Remove it.", read.place("count"))
    if keys.diameter is not None:
        taper = read.optional("taper", Kind.ANGLE, "0 deg", "180 deg")
        change = line.BoreChange(read.value("diameter", *_BORE), taper)
        yield Part(change, 1, number, read.place("taper"))
    if named:
        yield Part(_shape(keys, read), keys.count, number, read.place(named[0]))


def _shape(keys: SectionKeys, read: _Reader) -> line.Shape:
    if keys.length is not None:
        return _pipe(keys, read)
    if keys.bend is not None:
        angle = read.value("bend", Kind.ANGLE, "1 deg", "180 deg")
        if keys.radius_ratio is None:
            raise InputError(
                "is missing. Give the bend's radius over the bore, as in "
                + Message(Key("radius_ratio", "5"), "."),
                read.place("radius_ratio"),
            )
        return line.Bend(angle, keys.radius_ratio)
    if keys.mitre is not None:
        return line.Mitre(read.value("mitre", Kind.ANGLE, "1 deg", "180 deg"))
    if keys.junction is not None:
        return line.Junction(read.value("junction", *_BORE))
    if keys.gate is not None:
        eighths = re.fullmatch(r"\s*([1-8])\s*/\s*8\s*", keys.gate)
        opening = f"{int(eighths[1]) * 12.5} %" if eighths else keys.gate
        return line.Gate(_within(opening, read.place("gate"), Kind.PERCENTAGE, "0 %", "100 %"))
    return line.Nozzle() if keys.coefficient is None else line.Resistance(keys.coefficient)


def _pipe(keys: SectionKeys, read: _Reader) -> line.Pipe:
    length = read.value("length", Kind.LENGTH, "1 mm", "10 km")
    rise = read.optional("rise", Kind.LENGTH, "-10 km", "10 km") or 0.0
    # Lengths in different units seldom convert to the very same figure.
    if abs(abs(rise) / length - 1) < 1e-3:
        return line.Pipe(length, length if rise > 0 else -length)
    if abs(rise) > length:
        raise InputError(
            f"{quoted(keys.rise)} is more than the length, {quoted(keys.length)}. "
            "Measure the length along the pipe.",
            read.place("rise"),
        )
    return line.Pipe(length, rise)


def _typed(keys: LineKeys) -> Typed:
    """A filter's loss is no guide to the unit of the whole drop, so it is left out."""
    return {
        Kind.MASS_FLOW: keys.solids_flow,
        Kind.DIAMETER: keys.diameter or next(iter(keys.diameters or ()), None),
        Kind.LENGTH: next((section.length for section in keys.section if section.length), None),
        Kind.VELOCITY: keys.air_velocity,
        Kind.DENSITY: keys.bulk_density,
        Kind.PRESSURE: keys.max_pressure_drop,
        Kind.TEMPERATURE: keys.temperature if "temperature" in keys.model_fields_set else None,
    }
