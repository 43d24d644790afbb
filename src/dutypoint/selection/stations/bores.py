"""Compares the standard sizes for a main whose bore is left open, and takes one."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from dutypoint.errors import InputError
from dutypoint.formats.system_file import SystemFile
from dutypoint.formats.system_schema import PipeSection, SystemSection
from dutypoint.formats.toml_file import key_place
from dutypoint.physics.constants import bore_area
from dutypoint.physics.grade_line import shut_line
from dutypoint.physics.pipe_materials import PE, STEEL, pipe_material
from dutypoint.physics.pipe_sizes import PE_OUTSIDE_MM, pipe_size
from dutypoint.selection.stations.results import BoreOption
from dutypoint.selection.systems.velocity import velocity_limits
from dutypoint.units import GRAVITY, Kind, parse

ECONOMIC_VELOCITY_M_S = 1.5
SHUT_OFF_RATIO = 1.3
"""Of the duty head, until a pump is chosen."""
WIRE_TO_WATER = 0.7

_COMPARED_M_S = (0.35, 3.6)
_SDRS = ("SDR17", "SDR13.6", "SDR11", "SDR9", "SDR7.4")
_DNS = (25, 32, 40, 50, 65, 80, 100, 125, 150, 200, 250, 300, 350, 400, 450, 500, 600, 700, 800,
        900, 1000, 1200, 1400, 1600, 1800, 2000)  # fmt: skip
_SERIES = re.compile(
    r"(?P<pe>(?:HDPE|PEAD|PE ?100|PE)? ?(?P<wall>(?:SDR|PN) ?[\d.,]+)?)"
    r"|(?:DN |NPS )?(?P<schedule>STD|XS|XXS|SCH\w*\.? ?\d+S?)"
)

Keys = dict[str, str]
Build = Callable[[SystemSection], SystemFile]


def with_a_bore(
    content: SystemSection, label: str, build: Build, shut_off: float = 0.0
) -> tuple[SystemFile, list[BoreOption] | None]:
    """The smallest size that suits and keeps to the economic velocity, or else the nearest.

    All the open pipes of the main take the same size, from the series of the first. `shut_off` is
    the head of a pump already chosen.
    """
    rows = [index for index, pipe in enumerate(content.pipe) if _is_open(pipe)]
    if not rows:
        return build(content), None
    place = key_place(label, "pipe", rows[0], "size")
    if content.flow is None:
        raise InputError("is left open, which needs the design flow. Add one or the other.", place)
    flow = parse(content.flow, Kind.FLOW, key_place(label, "flow"))

    def tried(keys: Keys) -> tuple[SystemFile, BoreOption]:
        pipes = [
            p.model_copy(update=keys) if at in rows else p for at, p in enumerate(content.pipe)
        ]
        file = build(content.model_copy(update={"pipe": pipes}))
        return file, _option(file, rows, flow, shut_off)

    found = []
    for classes in _sizes(content.pipe[rows[0]], flow, place):
        for keys in classes:
            file, option = tried(keys)
            if option.class_holds is not False:
                break
        found.append((file, option))
    if not found:
        raise InputError("has no standard size for this flow. Give the inside diameter.", place)
    file, best = min(
        found,
        key=lambda pair: (
            pair[1].class_holds is False,
            not pair[1].velocity_holds,
            pair[1].velocity_m_s > ECONOMIC_VELOCITY_M_S,
            abs(pair[1].velocity_m_s - ECONOMIC_VELOCITY_M_S),
        ),
    )
    return file, [replace(option, chosen=option is best) for _, option in found]


def _is_open(pipe: PipeSection) -> bool:
    if pipe.diameter or pipe.each_pump or pipe.side.strip().lower() != "discharge":
        return False
    return _series(pipe) is not None


def _series(pipe: PipeSection) -> re.Match[str] | None:
    return _SERIES.fullmatch(" ".join((pipe.size or "").upper().split()))


def _sizes(pipe: PipeSection, flow: float, place: str) -> Iterator[list[Keys]]:
    """Each size that carries the flow at a plausible velocity, in its classes from the lightest."""
    series = _series(pipe)
    wall, schedule = (series["wall"], series["schedule"]) if series else (None, None)
    material = pipe_material(pipe.material, place) if pipe.material else None

    def plausible(bore: float) -> bool:
        return _COMPARED_M_S[0] <= flow / bore_area(bore) <= _COMPARED_M_S[1]

    if schedule or (material is STEEL and not pipe.size):
        names = [[f"DN {dn} {schedule or 'STD'}"] for dn in _DNS]
    elif pipe.size or material in (PE, None):
        names = [[f"PE {od} {one}" for one in ([wall] if wall else _SDRS)] for od in PE_OUTSIDE_MM]
    else:
        yield from ([{"diameter": f"{dn} mm"}] for dn in _DNS if plausible(dn / 1e3))
        return
    for classes in names:
        try:
            bore = pipe_size(classes[0], place).diameter_m
        except InputError:
            if schedule or material is STEEL:  # No schedule has every size.
                continue
            raise
        if plausible(bore):
            yield [{"size": name} for name in classes]


def _option(file: SystemFile, rows: list[int], flow: float, shut_off: float) -> BoreOption:
    system = file.system
    pipe, head = system.pipes[rows[0]], float(system.head(flow))
    shut = shut_line(system, max(SHUT_OFF_RATIO * head, shut_off))
    pressure = float(shut.pressures[np.isin(shut.pipes, rows)].max())
    low, high = velocity_limits(system, pipe)
    return BoreOption(
        size=pipe.size or f"{pipe.diameter_m * 1e3:g} mm",
        diameter_m=pipe.diameter_m,
        velocity_m_s=flow / pipe.area_m2,
        velocity_holds=low <= flow / pipe.area_m2 <= high,
        head_m=head,
        pressure_pa=pressure,
        rating_pa=pipe.rating_pa,
        class_holds=None if pipe.rating_pa is None else pressure <= pipe.rating_pa,
        kwh_per_m3=system.liquid.density_kg_m3 * GRAVITY * max(head, 0.0) / WIRE_TO_WATER / 3.6e6,
    )
