"""The air valve for one place, from a flow or from the pipe's slopes."""

from collections.abc import Sequence

from dutypoint.inputs.air_valves import Sizing
from dutypoint.physics.air.profile import DEFAULT_HAZEN_WILLIAMS
from dutypoint.results import Notice
from dutypoint.selection.air_valves.browsing import StoredValve
from dutypoint.selection.air_valves.choosing import Chooser, Need, checks_not_made, least_tee
from dutypoint.selection.air_valves.release import Service
from dutypoint.selection.air_valves.results import AirDemand, AirValveSizing, Cause, Situation
from dutypoint.selection.air_valves.rules import MOST_IN_PARALLEL, Rules
from dutypoint.units import Display, Typed


def escape_cause(rules: Rules) -> Cause:
    return "drain" if rules.drain_m else "rupture" if rules.rupture else "burst"


def size_valve(
    valves: Sequence[StoredValve],
    place: Sizing,
    rules: Rules,
    typed: Typed,
    warnings: Sequence[Notice] = (),
) -> AirValveSizing:
    """Single valves if any is enough, and otherwise sets in parallel."""
    demand = _demand(place, rules)
    service = None
    if place.working_flow and place.pressure:
        service = Service(place.working_flow, place.pressure)
    need = Need(
        inflow=demand.air_flow_m3_s,
        filling=demand.filling_flow_m3_s,
        pressure=place.pressure,
        releases=service is not None,
        service=service,
        after_pump=place.pump,
    )
    chooser = Chooser(
        [] if demand.situation == "hollow" else valves, rules, Display.following(typed)
    )
    ranked = chooser.ranked(need)
    if ranked and ranked[0][0] == 1:
        ranked = [entry for entry in ranked if entry[0] == 1]
    fitting = {valve for _, valve in ranked}
    misses = chooser.nearest([valve for valve in chooser.rated if valve not in fitting], need)
    candidates = tuple(
        chooser.candidate(valve, count, need) for count, valve in ranked[: place.limit]
    )
    remarks = _remarks(demand, bool(ranked), bool(misses))
    not_checked = checks_not_made(
        (*remarks, *(candidates[0].warnings if candidates else ())),
        has_pressure=place.pressure is not None,
        has_flow=place.working_flow is not None,
    )
    return AirValveSizing(
        demand=demand,
        rules=rules,
        candidates=candidates,
        rejected=tuple(chooser.rejection(valve, need) for valve in misses[: place.limit]),
        tee_m=least_tee(place.diameter, candidates[0]) if place.diameter and candidates else None,
        not_checked=not_checked if candidates else (),
        warnings=(*warnings, *remarks),
        typed=typed,
    )


def _demand(place: Sizing, rules: Rules) -> AirDemand:
    situation: Situation = "given"
    cause: Cause = "pump" if place.pump else "given"
    water, roughness = place.flow or 0.0, place.hazen_williams or DEFAULT_HAZEN_WILLIAMS
    if place.diameter is not None and place.slope is not None:
        situation, water = _from_slopes(place, (place.diameter, roughness), place.slope, rules)
        cause = "draining" if situation == "level" else escape_cause(rules)
    uses_coefficient = situation != "given" and rules.name == "csa"
    return AirDemand(
        situation=situation,
        cause=cause,
        water_flow_m3_s=water,
        air_flow_m3_s=water * rules.safety_factor,
        filling_flow_m3_s=rules.filling_flow(place.diameter) if place.diameter else None,
        diameter_m=place.diameter,
        slope=place.slope,
        upstream_slope=place.upstream_slope,
        hazen_williams=roughness if uses_coefficient else None,
        drop_m=place.drop,
        pressure_pa=place.pressure,
    )


def _from_slopes(
    place: Sizing, pipe: tuple[float, float], slope: float, rules: Rules
) -> tuple[Situation, float]:
    upstream = slope if place.upstream_slope is None else place.upstream_slope
    flat, steep = sorted((upstream, slope), key=abs)
    escaping = rules.escaping_flow(*pipe, steep, place.drop or 0.0)
    if steep == 0:
        return "level", rules.filling_flow(pipe[0])
    if upstream == slope:
        return "slope", escaping
    if upstream > slope:
        return "hollow", 0.0
    if upstream < 0 < slope:
        return "high-point", escaping
    following = rules.gravity_flow(*pipe, flat)
    return "slope-change", rules.step_flow(escaping, following)


def _remarks(demand: AirDemand, found: bool, missed: bool) -> list[Notice]:
    if demand.situation == "hollow":
        message = (
            "The pipe bends upward here, so no air gathers and no valve is needed. A slope is "
            "the fall along the flow: give an ascent as negative."
        )
        return [Notice("no-valve-needed", message)]
    if not found:
        message = f"No valve is enough, even with {MOST_IN_PARALLEL} in parallel."
        return [
            Notice("no-valve-fits", message if missed else "No such valve has a large orifice.")
        ]
    if demand.filling_flow_m3_s is None:
        return [Notice("filling-not-checked", "Filling was not checked: give the pipe's diameter.")]
    return []
