"""Turns the inputs that sizing and placing share into one set of rules."""

from dataclasses import replace

from dutypoint.errors import InputError
from dutypoint.inputs.air_valves import AirRules, Limiting
from dutypoint.inputs.kinds import bounded
from dutypoint.messages import Input, Message
from dutypoint.physics.air.water import steel_collapse_pressure
from dutypoint.results import Notice
from dutypoint.selection.air_valves.rules import COLLAPSE_SAFETY_FACTOR, RULE_SETS, Rules
from dutypoint.units import Kind


def read_rules(given: Limiting, bore: float | None, spacing: float | None = None) -> Rules:
    """`bore` is the largest of the line, which collapses first."""
    if given.rupture is not None and given.drain is not None:
        raise InputError("cannot go with a rupture: each takes the burst's place.", "drain")
    base, collapse = RULE_SETS[given.rules], _collapse(given, bore)
    vacuum = given.max_vacuum or base.max_vacuum_pa
    return replace(
        base,
        max_vacuum_pa=min(vacuum, collapse / COLLAPSE_SAFETY_FACTOR) if collapse else vacuum,
        max_overpressure_pa=given.max_overpressure or base.max_overpressure_pa,
        filling_velocity_m_s=given.filling_velocity or base.filling_velocity_m_s,
        spacing_m=spacing or base.spacing_m,
        safety_factor=given.safety_factor,
        collapse_pressure_pa=collapse,
        rupture=given.rupture,
        drain_m=given.drain,
    )


def unused_coefficient(given: AirRules) -> list[Notice]:
    if given.rules != "awwa" or given.hazen_williams is None:
        return []
    said = "The awwa rules take a burst's flow from Chézy's C = 110, not from "
    return [Notice("option-unused", Message(said, Input("hazen_williams"), "."))]


def _collapse(given: AirRules, bore: float | None) -> float | None:
    if given.steel_wall is None:
        return given.collapse_pressure
    if given.collapse_pressure is not None:
        raise InputError("cannot go with a collapse pressure. Give one of them.", "steel_wall")
    if bore is None:
        raise InputError("is needed with a steel wall. Write it like '400 mm'.", "diameter")
    wall = bounded(given.steel_wall, Kind.DIAMETER, "steel_wall", 5e-4, max(bore / 4, 5e-4))
    return steel_collapse_pressure(bore, wall)
