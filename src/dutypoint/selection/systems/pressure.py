"""Checks the pressure along a line against each pipe's rating, and against vacuum."""

from collections.abc import Iterator

import numpy as np

from dutypoint.formats.system_pipes import few
from dutypoint.messages import Key, Message
from dutypoint.physics.grade_line import GradeLine, grade_line, shut_line
from dutypoint.physics.gravity import is_gravity_line
from dutypoint.physics.pipeline import System
from dutypoint.results import Notice
from dutypoint.units import Display, Kind

_NAMED_AT_MOST = 3
_NOISE_M = 0.05


def pressure_warnings(system: System, flows: list[float], display: Display) -> list[Notice]:
    """What is amiss at the least and the greatest of `flows`, and in a gravity line at rest."""
    if not system.main:
        return []
    cases = {f"At {display.text(flow, Kind.FLOW)}": flow for flow in (max(flows), min(flows))}
    lines = {when: grade_line(system, flow) for when, flow in cases.items()}
    vacuums = [list(vacuum_warnings(system, line, when, display)) for when, line in lines.items()]
    if is_gravity_line(system):
        lines["With the outlet shut"] = grade_line(system, 0.0)
    bursts = [rating_warnings(system, line, when, display) for when, line in lines.items()]
    return [*next(filter(None, bursts), []), *next(filter(None, vacuums), [])]


def shut_off_warnings(system: System, head: float, display: Display) -> list[Notice]:
    """The pipes that a pump's `head` m at no flow overloads, against a valve shut at the end."""
    if not system.main or all(pipe.rating_pa is None for pipe in system.pipes):
        return []
    return rating_warnings(system, shut_line(system, head), "Against a shut valve", display)


def rating_warnings(system: System, line: GradeLine, when: str, display: Display) -> list[Notice]:
    """The pipes whose pressure is over their rating, the worst first."""
    ratings = np.array([pipe.rating_pa or np.inf for pipe in system.pipes])[line.pipes]
    over = np.flatnonzero(line.pressures > ratings)
    worst: dict[int, int] = {}
    for row in over[np.argsort(-(line.pressures / ratings)[over])].tolist():
        worst.setdefault(int(line.pipes[row]), row)
    warnings = []
    for index, row in list(worst.items())[:_NAMED_AT_MOST]:
        where = f" at {display.text(line.chainages[row], Kind.LENGTH)}"
        if system.profile is None:
            where = ", if the line slopes evenly" if line.chainages[row] else ""
        message = (
            f"{when} the pressure in {system.pipes[index].name} reaches "
            f"{display.text(line.pressures[row], Kind.PRESSURE)}{where}, over its rating of "
            f"{display.text(ratings[row], Kind.PRESSURE)}. Use a stronger pipe."
        )
        warnings.append(Notice("over-rating", message))
    if (more := len(worst) - _NAMED_AT_MOST) > 0:
        warnings.append(Notice("over-rating", f"The same holds for {more} more of the pipes."))
    return warnings


def vacuum_warnings(
    system: System, line: GradeLine, when: str, display: Display
) -> Iterator[Notice]:
    """Only a profile can show where the pipe lies above the grade line."""
    row = int(np.argmin(line.pressures))
    above = line.elevations[row] - line.heads[row]
    if system.profile is None or above <= _NOISE_M:
        return
    fact = (
        f"{when} the pipe lies {display.text(above, Kind.HEAD)} above the grade line at "
        f"{display.text(line.chainages[row], Kind.LENGTH)}"
    )
    remedy = "Lower the pipe there, or hold a higher head at the end."
    vacuum = f"under a vacuum of {display.text(-line.pressures[row], Kind.PRESSURE)}"
    if line.pressures[row] + system.atmosphere_pa <= (system.liquid.vapour_pressure_pa or 0.0):
        vacuum = "more than any vacuum can lift, so the column parts and this flow is not reached"
    yield Notice("above-grade-line", f"{fact}, {vacuum}. {remedy}")


def unrated(system: System) -> list[Notice]:
    """A line that has a profile is expected to be checked all along."""
    names = [p.name for p in system.pipes if p.side == "discharge" and p.rating_pa is None]
    if not names or system.profile is None:
        return []
    fact = f"The pressure in {few(names)} is not checked. Add "
    return [Notice("rating-unknown", Message(fact, Key("rating", '"16 bar"'), "."))]
