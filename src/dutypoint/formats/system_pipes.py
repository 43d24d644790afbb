"""Reads the [[pipe]] tables of a system file."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from dutypoint.errors import InputError, quoted
from dutypoint.formats.liquid import Place
from dutypoint.formats.system_schema import PipeSection, SystemSection
from dutypoint.formats.toml_file import key_place
from dutypoint.messages import Key, Message, Phrase
from dutypoint.names import choose
from dutypoint.physics.constants import bore_area
from dutypoint.physics.fittings import FITTINGS, fitting_resistance
from dutypoint.physics.friction import FrictionLaw
from dutypoint.physics.pipe_materials import PipeMaterial, pipe_material
from dutypoint.physics.pipe_sizes import PipeSize, is_pipe_name, named_bore, pipe_size
from dutypoint.physics.pipeline import Pipe, Side
from dutypoint.results import Notice
from dutypoint.units import GRAVITY, Kind, other_reading, parse, parse_head, parse_optional

_SIDES: tuple[Side, ...] = ("discharge", "suction")
_BORES_M = (1e-3, 20.0)
_COEFFICIENT = Key("hazen_williams", "130")
_SLIMED = PipeMaterial("slimed", 0.15e-3, 120, None)
_ROUGHEST = 0.05
"""ε/D at the edge of Moody's chart."""


@dataclass
class PipeReader:
    """Holds what the rest of the file says that bears on a pipe."""

    label: str
    law: FrictionLaw | None
    density: float
    flow: float | None
    warnings: list[Notice] = field(default_factory=list)
    sewage: bool = False
    running: int = 1

    def read_all(self, sections: Sequence[PipeSection]) -> tuple[Pipe, ...]:
        law = self.law or _implied_law(sections)
        pipes = tuple(self._read(section, index, law) for index, section in enumerate(sections))
        _check_order(pipes, self.label)
        self.warnings += _law_warnings(pipes, law)
        slimed = [
            pipe.name
            for pipe, section in zip(pipes, sections, strict=True)
            if self.sewage and not _states_friction(section)
        ]
        if slimed:
            figure = "C 120 or less" if law == "hazen-williams" else "0.15 mm or more"
            message = f"Sewage slimes a pipe, so the roughness of {few(slimed)} is taken as"
            self.warnings.append(Notice("roughness-assumed", f"{message} {figure}."))
        return pipes

    def resistance(self, loss: str | None, place: str) -> float:
        """A loss stated at the design flow, over the square of that flow."""
        if loss is None:
            return 0.0
        if self.flow is None:
            raise InputError(
                f"{quoted(loss)} is the loss at the design flow, and there is none. Add "
                + Message(Key("flow"), Phrase(" at the top of the file", " above"), "."),
                place,
            )
        return parse_head(loss, self.density, place, "non-negative") / self.flow**2

    def _read(self, section: PipeSection, index: int, law: FrictionLaw) -> Pipe:
        def at(key: str) -> str:
            return key_place(self.label, "pipe", index, key)

        name = " ".join((section.name or "").split()) or f"pipe {index + 1}"
        size = None if section.size is None else pipe_size(section.size, at("size"))
        diameter = _bore(section, size, at)
        material = size.material if size else None
        if section.material is not None:
            material = pipe_material(section.material, at("material"))
        lining = _slimed(material) if self.sewage else material
        if section.friction_factor is None:
            law = _law(section, law, lining, at)
        elif section.roughness is not None or section.hazen_williams is not None:
            raise InputError("takes the place of a roughness. Keep one.", at("friction_factor"))
        fittings = tuple(
            (choose(fitting, FITTINGS, at("fittings")), count)
            for fitting, count in section.fittings.items()
        )
        each = [(fitting_resistance(fitting, diameter), count) for fitting, count in fittings]
        equipment = self.resistance(section.loss, at("loss")) * bore_area(diameter) ** 2
        if section.each_pump:
            equipment *= self.running**2
        return Pipe(
            name=name,
            length_m=parse(section.length, Kind.LENGTH, at("length")),
            diameter_m=diameter,
            law=law,
            roughness_m=_roughness(section, lining, diameter, at),
            hazen_williams=section.hazen_williams or (lining or Pipe).hazen_williams,
            friction_factor=section.friction_factor,
            k=section.k + 2 * GRAVITY * equipment + sum(one.k * count for one, count in each),
            laminar_k=sum(one.laminar_k * count for one, count in each),
            side=choose(section.side, _SIDES, at("side")),
            each_pump=section.each_pump,
            size=section.size,
            material=material.name if material else None,
            fittings=fittings,
            wall_m=parse_optional(section.wall, Kind.DIAMETER, at("wall"))
            or (size.wall_m if size else None),
            elastic_modulus_pa=parse_optional(
                section.elastic_modulus, Kind.PRESSURE, at("elastic_modulus")
            )
            or (material.elastic_modulus_pa if material else None),
            wave_speed_m_s=parse_optional(section.wave_speed, Kind.VELOCITY, at("wave_speed")),
            rating_pa=parse_optional(section.rating, Kind.PRESSURE, at("rating"))
            or (size.rating_pa if size and size.material is material else None),
            chamber_level_m=parse_optional(
                section.chamber_level, Kind.HEAD, at("chamber_level"), "any"
            ),
        )


def few(names: Sequence[str]) -> str:
    """The first three of some pipes' names, and a count of the rest."""
    shown = [*names[:3], f"{len(names) - 3} more"] if len(names) > 3 else list(names)
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def _states_friction(section: PipeSection) -> bool:
    return (section.roughness, section.hazen_williams, section.friction_factor) != (None,) * 3


def _slimed(material: PipeMaterial | None) -> PipeMaterial:
    clean = material or _SLIMED
    return clean._replace(
        roughness_m=max(clean.roughness_m, _SLIMED.roughness_m),
        hazen_williams=min(clean.hazen_williams, _SLIMED.hazen_williams),
    )


def _implied_law(sections: Sequence[PipeSection]) -> FrictionLaw:
    """Hazen-Williams, where some pipe can use no other law and every pipe can use this one."""
    given = {(s.hazen_williams is not None, s.roughness is not None) for s in sections}
    return (
        "hazen-williams" if (True, False) in given and (False, True) not in given else "colebrook"
    )


def _law(
    section: PipeSection, law: FrictionLaw, material: PipeMaterial | None, at: Place
) -> FrictionLaw:
    if section.roughness is None and section.hazen_williams is not None:
        return "hazen-williams"
    if law == "hazen-williams" and section.hazen_williams is None and section.roughness:
        raise InputError(
            "is missing, and Hazen-Williams cannot use a roughness. Add "
            + Message(_COEFFICIENT, ", or give a material and no roughness."),
            at("hazen_williams"),
        )
    if section.roughness is None and material is None:
        raise InputError(
            Message("is missing. Add ", Key("roughness", '"0.05 mm"'), ", ")
            + Message(Key("material", '"steel"'), " or ", _COEFFICIENT)
            + ", with this pipe's own value.",
            at("hazen_williams" if law == "hazen-williams" else "roughness"),
        )
    return law


def _law_warnings(pipes: Sequence[Pipe], law: FrictionLaw) -> list[Notice]:
    others = [pipe.name for pipe in pipes if pipe.law != law]
    if not others:
        return []
    message = (
        f"The line's friction law is {law}, but Hazen-Williams is used for {few(others)}, for "
        "want of a roughness. Give every pipe a roughness, or every pipe a coefficient."
    )
    return [Notice("friction-law-changed", message)]


def _check_order(pipes: Sequence[Pipe], label: str) -> None:
    for index, (before, pipe) in enumerate(pairwise(pipes), 1):
        if (before.side, pipe.side) == ("discharge", "suction"):
            raise InputError(
                "'suction' comes after a discharge pipe. List the pipes in flow order, the "
                "suction side first.",
                key_place(label, "pipe", index, "side"),
            )
        inner, outer = (pipe, before) if pipe.side == "suction" else (before, pipe)
        if before.side == pipe.side and outer.each_pump and not inner.each_pump:
            raise InputError(
                "has a common pipe between it and its pump. List the pipes in flow order, with "
                "each pump's own next to the pump.",
                key_place(label, "pipe", index - (outer is before), "each_pump"),
            )


def _bore(section: PipeSection, size: PipeSize | None, at: Place) -> float:
    if size is not None and section.diameter is not None:
        raise InputError("and size both give the bore. Keep one.", at("diameter"))
    if size is not None and section.wall is not None:
        raise InputError("and size both give the wall. Keep one.", at("wall"))
    if size is not None:
        return size.diameter_m
    if section.diameter is None:
        raise InputError(
            Message("is missing. Add the inside diameter, or ", Key("size", '"PE 450 SDR11"'), "."),
            at("diameter"),
        )
    diameter = parse(section.diameter, Kind.DIAMETER, at("diameter"))
    if not _BORES_M[0] <= diameter <= _BORES_M[1]:
        raise InputError(
            f"{quoted(section.diameter)} is not a bore from 1 mm to 20 m. Check the unit.",
            at("diameter"),
        )
    return diameter


def _roughness(
    section: PipeSection, material: PipeMaterial | None, diameter: float, at: Place
) -> float:
    if section.roughness is not None:
        roughness = parse(section.roughness, Kind.DIAMETER, at("roughness"), "non-negative")
    else:
        roughness = material.roughness_m if material else 0.0
    if roughness > _ROUGHEST * diameter:
        raise InputError(
            f"{quoted(section.roughness or section.material)} is a roughness of over "
            f"{_ROUGHEST * 100:g} % of the bore, past the range of the friction laws. Check the "
            "unit: it is usually mm.",
            at("roughness"),
        )
    return roughness


def with_thousands(content: SystemSection, label: str, warnings: list[Notice]) -> SystemSection:
    """Among figures with a decimal comma, such as "72,5 m", a pipe of "2.500 m" is 2500 m long."""
    doubtful = [n for n, pipe in enumerate(content.pipe) if other_reading(pipe.length)]
    typed = doubtful and str(content.model_dump(exclude_unset=True, exclude={"profile"}))
    if not typed or {*re.findall(r"'\d+([.,])\d\d? ?[^\d,.']", typed)} != {","}:
        return content
    pipes = [*content.pipe]
    for n in doubtful:
        given, whole = pipes[n].length, str(pipes[n].length).replace(".", "", 1)
        pipes[n] = pipes[n].model_copy(update={"length": whole})
        said = f"{quoted(given)} was read as {whole}, since other figures have a decimal comma."
        place = key_place(label, "pipe", n, "length")
        warnings.append(Notice("number-ambiguous", f"{place}: {said}"))
    return content.model_copy(update={"pipe": pipes})


def with_bores(
    pipes: Sequence[PipeSection], label: str, warnings: list[Notice]
) -> Iterator[PipeSection]:
    """A pipe's name may stand as its diameter, and a DN alone as its size."""
    for index, pipe in enumerate(pipes):
        if pipe.size is None and is_pipe_name(pipe.diameter):
            pipe = pipe.model_copy(update={"size": pipe.diameter, "diameter": None})
        if pipe.size and pipe.diameter is None and re.fullmatch(r"(?i) ?DN ?\d+ ?", pipe.size):
            bore, taken = named_bore(pipe.size, key_place(label, "pipe", index, "size"))
            warnings += [taken] if taken not in warnings else []
            pipe = pipe.model_copy(update={"size": None, "diameter": f"{bore} m"})
        yield pipe
