"""Warnings about how fast the liquid runs in each pipe, and what that does to the friction law."""

from collections.abc import Iterator

from dutypoint.physics.friction import LAMINAR_REYNOLDS, TURBULENT_REYNOLDS
from dutypoint.physics.pipeline import Pipe, System
from dutypoint.results import Notice
from dutypoint.units import Display, Kind

MIN_VELOCITY_M_S = 0.6
MAX_VELOCITY_M_S = {"discharge": 3.0, "suction": 2.0}

_HAZEN_WILLIAMS_M2_S = (0.75e-6, 1.6e-6)
"""Water from about 4 to 30 °C."""
_SWAMEE_JAIN_ROUGHEST = 0.01
_NAMED_AT_MOST = 3


def velocity_warnings(system: System, flow: float, display: Display | None = None) -> list[Notice]:
    """What is amiss at `flow` m³/s. Past three pipes with one fault, the rest are counted."""
    by_code: dict[str, list[Notice]] = {}
    for pipe in system.pipes if flow > 0 else ():
        state = system.through(pipe, flow)
        for notice in (
            *_velocity(system, pipe, flow, float(state.velocity), display or Display()),
            *_friction(system, pipe, float(state.reynolds)),
        ):
            by_code.setdefault(notice.code, []).append(notice)
    warnings = []
    for code, notices in by_code.items():
        warnings += notices[:_NAMED_AT_MOST]
        if (more := len(notices) - _NAMED_AT_MOST) > 0:
            warnings.append(Notice(code, f"The same holds for {more} more of the pipes."))
    return warnings


def velocity_limits(system: System, pipe: Pipe) -> tuple[float, float]:
    low = MIN_VELOCITY_M_S if system.min_velocity_m_s is None else system.min_velocity_m_s
    return low, system.max_velocity_m_s or MAX_VELOCITY_M_S[pipe.side]


def _velocity(
    system: System, pipe: Pipe, flow: float, velocity: float, display: Display
) -> Iterator[Notice]:
    low, high = velocity_limits(system, pipe)
    fact = (
        f"At {display.text(flow, Kind.FLOW)} the velocity in {pipe.name} is "
        f"{display.text(velocity, Kind.VELOCITY)}"
    )
    if velocity > high:
        risk = "cavitation at the pump" if pipe.side == "suction" else "wear, noise and surge"
        limit = display.text(high, Kind.VELOCITY, 2)
        yield Notice("velocity-high", f"{fact}, over {limit}: a risk of {risk}.")
    elif velocity < low:
        limit = display.text(low, Kind.VELOCITY, 2)
        yield Notice("velocity-low", f"{fact}, under {limit}: solids may settle and air collect.")


def _friction(system: System, pipe: Pipe, reynolds: float) -> Iterator[Notice]:
    if reynolds <= LAMINAR_REYNOLDS or pipe.friction_factor is not None:
        return
    if reynolds < TURBULENT_REYNOLDS:
        yield Notice(
            "transitional-flow",
            f"The flow in {pipe.name} is neither laminar nor turbulent (Re {reynolds:.0f}), so "
            "its loss is uncertain.",
        )
    low, high = _HAZEN_WILLIAMS_M2_S
    if pipe.law == "hazen-williams" and not low <= system.liquid.viscosity_m2_s <= high:
        yield Notice(
            "friction-law-range",
            f"Hazen-Williams is meant for cold water, and ignores this liquid's viscosity in "
            f"{pipe.name}. Use colebrook.",
        )
    if pipe.law == "swamee-jain" and pipe.roughness_m > _SWAMEE_JAIN_ROUGHEST * pipe.diameter_m:
        yield Notice(
            "friction-law-range",
            f"The roughness of {pipe.name} is over 1 % of its bore, past the range of "
            "Swamee-Jain. Use colebrook.",
        )
