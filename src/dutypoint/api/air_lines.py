"""Builds the line that air valves are placed on, from a system file or from a profile's table."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from dutypoint.errors import InputError
from dutypoint.formats.files import FileLike, InputFile, load
from dutypoint.formats.profile import read_profile
from dutypoint.formats.system_file import SystemFile, is_system_file, read_system
from dutypoint.inputs.air_valves import Placing
from dutypoint.inputs.common import TableReading
from dutypoint.physics.grade_line import line_of
from dutypoint.physics.gravity import is_gravity_line
from dutypoint.records import TEST_DENSITY, ColumnRead
from dutypoint.results import Notice
from dutypoint.selection.air_valves.placing import Line
from dutypoint.selection.systems.pressure import pressure_warnings
from dutypoint.units import Display, Kind, Typed, unit_of

_IN_A_SYSTEM = (
    "diameter",
    "cover",
    "head",
    "hazen_williams",
    "length_unit",
    *TableReading.declared,
)


def read_line(given: Placing) -> tuple[Line, Typed, list[Notice], list[ColumnRead]]:
    """The line, the units to answer in, what was assumed, and how a table was read."""
    source = given.profile
    if isinstance(source, Mapping):
        return _of_system(read_system(source, open_ended=True), given)
    file = load(source)
    if is_system_file(file):
        return _of_system(read_system(_with_its_folder(source, file), open_ended=True), given)
    if given.system is not None:
        return _of_system(read_system(given.system, open_ended=True, profile=file), given, own=True)
    reading = read_profile(
        file,
        diameter=given.diameter,
        hazen_williams=given.hazen_williams,
        length_unit=given.length_unit,
        cover=given.cover,
        options=given,
    )
    head = None
    if given.head is not None:
        # A length is a level; a pressure is the one in the pipe at the first point.
        datum = 0.0 if unit_of(given.head.text, Kind.HEAD) else reading.profile.elevations[0]
        head = float(datum) + given.head.metres(TEST_DENSITY)
    line = Line(
        system=line_of(reading.profile, given.flow, head),
        pump=given.pump,
        tolerance=given.tolerance,
        merge_distance=given.merge_distance,
    )
    return (
        line,
        dict.fromkeys((Kind.LENGTH, Kind.HEAD), f"1 {reading.unit.symbol}"),
        reading.warnings,
        reading.columns,
    )


def _with_its_folder(source: FileLike, content: InputFile) -> FileLike:
    """A pipe can be read only once, and has nothing beside it."""
    return source if not isinstance(source, InputFile) and Path(source).is_file() else content


def _of_system(
    file: SystemFile, given: Placing, *, own: bool = False
) -> tuple[Line, Typed, list[Notice], list[ColumnRead]]:
    if given.system is not None and not own:
        raise InputError("goes with a profile's table, and the profile is a system too.", "system")
    for name in _IN_A_SYSTEM:
        if given.as_typed(name) is not None:
            raise InputError(
                "is not used with a system, which describes the line. Leave it out.", name
            )
    system = replace(file.system, flow_m3_s=given.flow or file.system.flow_m3_s)
    pumped = not is_gravity_line(system) and system.flow_m3_s is not None
    line = Line(
        system=system,
        pump=pumped if given.pump is None else given.pump,
        tolerance=given.tolerance,
        merge_distance=given.merge_distance,
    )
    found = pressure_warnings(system, [line.flow or 0.0], Display.following(file.typed))
    bursts = [notice for notice in found if notice.code == "over-rating"]
    return line, file.typed, [*bursts, *file.line_warnings], []
