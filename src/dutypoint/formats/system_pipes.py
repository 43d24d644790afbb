"""Reads the [[pipe]] tables of a system file."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from dutypoint.errors import InputError, quoted
from dutypoint.formats.liquid import Place
from dutypoint.formats.system_schema import PipeSection
from dutypoint.formats.toml_file import key_place
from dutypoint.messages import Key, Message, Phrase
from dutypoint.names import choose
from dutypoint.physics.constants import bore_area
from dutypoint.physics.fittings import FITTINGS, fitting_resistance
from dutypoint.physics.friction import FrictionLaw
from dutypoint.physics.pipe_materials import PipeMaterial, pipe_material
from dutypoint.physics.pipe_sizes import PipeSize, pipe_size
from dutypoint.physics.pipeline import Pipe, Side
from dutypoint.results import Notice
from dutypoint.units import GRAVITY, Kind, parse, parse_head, parse_optional

_SIDES: tuple[Side, ...] = ("discharge", "suction")
_BORES_M = (1e-3, 20.0)
_COEFFICIENT = Key("hazen_williams", "130")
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

    def read_all(self, sections: Sequence[PipeSection]) -> tuple[Pipe, ...]:
        pipes = tuple(self._read(section, index) for index, section in enumerate(sections))
        for index in range(1, len(pipes)):
            if pipes[index].side == "suction" and pipes[index - 1].side == "discharge":
                raise InputError(
                    "'suction' comes after a discharge pipe. List the pipes in flow order, the "
                    "suction side first.",
                    key_place(self.label, "pipe", index, "side"),
                )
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

    def _read(self, section: PipeSection, index: int) -> Pipe:
        def at(key: str) -> str:
            return key_place(self.label, "pipe", index, key)

        name = " ".join((section.name or "").split()) or f"pipe {index + 1}"
        size = None if section.size is None else pipe_size(section.size, at("size"))
        diameter = _bore(section, size, at)
        material = size.material if size else None
        if section.material is not None:
            material = pipe_material(section.material, at("material"))
        law = self._law(section, name, material, at)
        fittings = tuple(
            (choose(fitting, FITTINGS, at("fittings")), count)
            for fitting, count in section.fittings.items()
        )
        each = [(fitting_resistance(fitting, diameter), count) for fitting, count in fittings]
        equipment = self.resistance(section.loss, at("loss")) * bore_area(diameter) ** 2
        return Pipe(
            name=name,
            length_m=parse(section.length, Kind.LENGTH, at("length")),
            diameter_m=diameter,
            law=law,
            roughness_m=_roughness(section, material, diameter, at),
            hazen_williams=section.hazen_williams or (material or Pipe).hazen_williams,
            k=section.k + 2 * GRAVITY * equipment + sum(one.k * count for one, count in each),
            laminar_k=sum(one.laminar_k * count for one, count in each),
            side=choose(section.side, _SIDES, at("side")),
            size=section.size,
            material=material.name if material else None,
            fittings=fittings,
            wall_m=parse_optional(section.wall, Kind.DIAMETER, at("wall"))
            or (size.wall_m if size else None),
            elastic_modulus_pa=parse_optional(
                section.elastic_modulus, Kind.PRESSURE, at("elastic_modulus")
            )
            or (material.elastic_modulus_pa if material else None),
            rating_pa=parse_optional(section.rating, Kind.PRESSURE, at("rating"))
            or (size.rating_pa if size and size.material is material else None),
            chamber_level_m=parse_optional(
                section.chamber_level, Kind.HEAD, at("chamber_level"), "any"
            ),
        )

    def _law(
        self, section: PipeSection, name: str, material: PipeMaterial | None, at: Place
    ) -> FrictionLaw:
        if self.law == "hazen-williams":
            if section.hazen_williams is None and (section.roughness or material is None):
                raise InputError(
                    "is missing, and Hazen-Williams cannot use a roughness. Add "
                    + Message(_COEFFICIENT, ", or give a material and no roughness."),
                    at("hazen_williams"),
                )
            return self.law
        if section.roughness is None and section.hazen_williams is not None:
            if self.law is not None:
                message = (
                    f"The file asks for {self.law}, but {name} has a Hazen-Williams coefficient "
                    "and no roughness, so Hazen-Williams is used for it."
                )
                self.warnings.append(Notice("friction-law-changed", message))
            return "hazen-williams"
        if section.roughness is None and material is None:
            raise InputError(
                Message("is missing. Add ", Key("roughness", '"0.05 mm"'), ", ")
                + Message(Key("material", '"steel"'), " or ", _COEFFICIENT)
                + ", with this pipe's own value.",
                at("roughness"),
            )
        return self.law or "colebrook"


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
