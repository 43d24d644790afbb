"""Turns the inputs of the pump methods into a demand, rules and filters."""

import json
from dataclasses import replace
from typing import TYPE_CHECKING, Any, TypeVar

from dutypoint.catalogue.pump_search import PumpFilter
from dutypoint.errors import InputError, quoted
from dutypoint.formats.liquid import read_liquid
from dutypoint.inputs.common import Liquid
from dutypoint.inputs.kinds import Head, doubtful_points
from dutypoint.inputs.pumps import Costs, Duty, Load, Operating, Ranking, Searching, Selecting
from dutypoint.messages import Action, Input, Key, Message, joined
from dutypoint.physics.pipeline import System
from dutypoint.results import Notice, Service
from dutypoint.selection.pumps.demand import Demand, Rules
from dutypoint.units import Kind, parse_flow

if TYPE_CHECKING:
    from dutypoint.formats.system_file import SystemFile
    from dutypoint.formats.toml_file import Description

Asked = TypeVar("Asked", Selecting, Operating)

_YEAR_S = 8784 * 3600


def with_station_keys(given: Asked) -> Asked:
    """What is not given is taken from the system's [station], whose pinned pump stays its own."""
    keys = _with_station_keys(given) if given.system is not None else None
    return given if keys is None else type(given)(**keys)


def _with_station_keys(given: Selecting | Operating) -> dict[str, Any] | None:
    from dutypoint.formats.system_file import SystemFile, read_system
    from dutypoint.formats.toml_file import key_place

    source = given.as_typed("system")
    if isinstance(source, SystemFile):  # A station's design has settled every key.
        return None
    service = given.service if isinstance(given, Selecting) else None
    file = read_system(source, given.liquid_keys, service=service)
    typed = {name: given.as_typed(name) for name in given.declared}
    typed = {name: value for name, value in typed.items() if value not in (None, (), [])}
    settled = {"impeller", "speed", *typed}
    if settled & {"hours", "loads"}:
        settled |= {"hours", "loads"}
    if isinstance(given, Operating) and (len(given.pumps) > 1 or given.in_series > 1):
        settled |= {"in_parallel", "hours", "loads", "price"}
    used = []
    for key, value in file.content.station.model_dump(exclude_defaults=True).items():
        name = "in_parallel" if key == "duty" else key
        if name in given.declared.keys() - settled and value != "auto":
            given.declared[name].read(value, key_place(file.label, "station", key))
            typed[name] = value
            used.append(Message(Key(key, json.dumps(value))))
    said = "The station's own settings are used: " + joined(", ", used) + "."
    notices = [Notice("station-keys", said)] * bool(used)
    return typed | {"system": replace(file, warnings=[*file.warnings, *notices])}


def read_selection(given: Selecting) -> tuple[PumpFilter, Demand, Rules]:
    demand = read_demand(given, given, given.npsha, given.service, needs_duty=True)
    wanted = replace(read_filter(given), service=demand.system.service)
    rules = read_rules(given, given.rank)
    # Nobody throttles sewage: rags catch in the valve.
    if rules.control == "auto" and wanted.service == "sewage":
        rules = replace(rules, control="none")
    return wanted, demand, rules


def read_demand(
    duty: Duty,
    liquid: Liquid,
    npsha: Head | None,
    service: Service | None = None,
    *,
    needs_duty: bool,
) -> Demand:
    """From a duty point or a system file, with the liquid."""
    if duty.system is None:
        demand = _from_duty(duty, liquid, service)
    else:
        demand = _from_system(duty.system, duty, liquid, service)
    if npsha is not None:
        demand = replace(demand, given_npsha=npsha.metres(demand.liquid.density_kg_m3))
    if needs_duty and demand.flow is None:
        raise InputError("is missing, and the system gives none. Give it like '60 l/s'.", "flow")
    if needs_duty and demand.flow and (head := demand.head) <= 0:
        spare = demand.display.text(-head, Kind.HEAD)
        raise InputError(
            Message(
                f"needs no pump: it carries this flow by gravity, with {spare} to spare. ",
                Action("system_curve"),
                " describes a gravity line.",
            ),
            "system",
        )
    return demand


def _from_duty(duty: Duty, named: Liquid, service: Service | None) -> Demand:
    if duty.flow is None or duty.head is None:
        lacking = Duty.flow if duty.flow is None else Duty.head
        advice = f"is missing. Give it like '{lacking.example}', or describe the pipes with "
        raise InputError(Message(advice, Input("system"), "."), lacking.name)
    liquid, warnings = read_liquid(*named.liquid_keys.values())
    flow = parse_flow(duty.as_typed("flow"), liquid.density_kg_m3, "flow")
    warnings += doubtful_points({"flow": duty.as_typed("flow")})
    head = duty.head.metres(liquid.density_kg_m3)
    static = duty.static_head.metres(liquid.density_kg_m3) if duty.static_head else 0.0
    if static > head * (1 + 1e-9):
        raise InputError(
            f"{quoted(duty.as_typed('static_head'))} is more than the head, "
            f"{quoted(duty.head.text)}. The head is the static head plus the losses, so give at "
            "least as much.",
            "static_head",
        )
    return Demand(
        system=System(
            flow_m3_s=flow,
            liquid=liquid,
            static_head_m=min(static, head),
            service=service or ("sewage" if liquid.name == "sewage" else None),
        ),
        resistance=max(head - static, 0.0) / flow**2,
        typed={
            **duty.typed("flow", "head"),
            **named.typed("density", "temperature"),
            Kind.PRESSURE: duty.head.text,
        },
        warnings=tuple(warnings),
    )


def _from_system(
    file: "Description | SystemFile", duty: Duty, liquid: Liquid, service: Service | None
) -> Demand:
    from dutypoint.formats.system_file import SystemFile, read_system
    from dutypoint.selection.systems.velocity import velocity_warnings

    if head := duty.head or duty.static_head:
        raise InputError("comes from the system. Give the one or the other.", head.place)
    if not isinstance(file, SystemFile):
        file = read_system(file, liquid.liquid_keys, service=service)
    flow = duty.flow and parse_flow(duty.as_typed("flow"), file.system.liquid.density_kg_m3, "flow")
    system = replace(file.system, flow_m3_s=flow or file.system.flow_m3_s)
    if system.has_chambers:
        raise InputError(
            "has an open chamber, which no pump can drive through. Describe the line up to the "
            "first chamber.",
            file.label,
        )
    fast_or_slow = velocity_warnings(system, system.flow_m3_s) if system.flow_m3_s else []
    typed = {**file.typed, **duty.typed("flow")}
    return Demand(system=system, typed=typed, warnings=(*file.warnings, *fast_or_slow))


def read_filter(given: Selecting | Searching) -> PumpFilter:
    return PumpFilter(
        maker=given.maker,
        series=given.series,
        catalogue=given.catalogue,
        frequency_hz=given.frequency_hz,
        service=given.service,
        constructions=tuple(given.construction),
        real_only=given.data == "real",
        free_passage_m=given.free_passage,
    )


def read_rules(given: Selecting | Operating, ranking: Ranking = "power") -> Rules:
    if given.min_speed > given.max_speed:
        raise InputError(
            f"{given.min_speed:.0%} is above the greatest speed, {given.max_speed:.0%}. Lower it.",
            "min_speed",
        )
    loads = _loads(given)
    if not loads and (ranking != "power" or given.price is not None):
        advice = "energy needs the running time. Give it like '8000 h', or give "
        raise InputError(Message(advice, Input("loads"), "."), "hours")
    if ranking == "cost" and given.price is None:
        raise InputError("a ranking by cost needs the price of a kWh, like 0.12.", "price")
    return Rules(
        control=given.control,
        in_parallel=given.in_parallel or 1,
        limits=given,
        costs=given,
        loads=loads,
        ranking=ranking,
    )


def _loads(given: Costs) -> tuple[Load, ...]:
    if given.hours is not None and given.loads:
        advice = Message("With ", Input("loads"), ", add it as '100%:4000h'.")
        raise InputError("is the time at the duty alone. " + advice, "hours")
    loads = given.loads if given.hours is None else [Load(seconds=given.hours)]
    if (seconds := sum(load.seconds for load in loads)) > _YEAR_S:
        raise InputError(
            f"{seconds / 3600:g} h are more than a year has. Give the hours of one year.",
            "loads" if given.hours is None else "hours",
        )
    return tuple(loads)
