"""Turns a study's arrays into each pump's cases, motor and energy, as a result holds them."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from dutypoint.physics.pumps.operation import Outcome
from dutypoint.records import Floats
from dutypoint.results import Quality
from dutypoint.selection.pumps.cases import Cases, Regime
from dutypoint.selection.pumps.points import Named, worst
from dutypoint.selection.pumps.power import Electricity, Study, Year
from dutypoint.selection.pumps.results import (
    Energy,
    EnergyLoad,
    EnergyUse,
    Motor,
    RunningPoint,
)
from dutypoint.selection.pumps.running import Running
from dutypoint.units import GRAVITY


class Case(NamedTuple):
    """One pump in one case. The bounds stand in for figures that the point lacks."""

    name: str
    reached: RunningPoint | None
    """Its point or, where it runs off its curve, the curve's end."""
    outcome: int
    crossings: int
    total: float
    speed: float
    npsh_needed: float
    most_npsha: float
    least_power: float
    least_flow: float
    most_bep_ratio: float
    low_flow: bool
    outside_preferred: bool
    overloaded: bool
    unshared: bool

    @property
    def point(self) -> RunningPoint | None:
        return None if self.outcome else self.reached


class Studied(NamedTuple):
    cases: tuple[Case, ...]
    """Those of the study, and then its loads."""
    motor: Motor
    energy: Energy | None


def described(study: Study, named: Sequence[Named]) -> list[Studied]:
    every = [
        each_case(cases, named, study.electricity(cases.running, study.driven))
        for cases in (*study.cases, *study.own_loads)
    ]
    energies: Sequence[Energy | None] = [None] * len(named)
    if study.rules.loads:
        regimes: tuple[Regime, ...] = ("throttled", "variable_speed", study.regime)
        uses = {regime: _uses(study, study.year(regime), named) for regime in set(regimes)}
        energies = [
            Energy(**{regime: of_all[row] for regime, of_all in uses.items()})
            for row in range(len(named))
        ]
    return list(map(Studied, zip(*every, strict=True), _motors(study, named), energies))


def points_of(
    running: Running, named: Sequence[Named], drawn: Electricity | None
) -> list[RunningPoint]:
    size = len(named)
    pumps, at = running.pumps, running.at
    hydraulic = pumps.liquid.density_kg_m3 * GRAVITY * at.flow * at.head
    checked = np.where(np.isnan(at.npshr + running.npsha.known), "not checked", "ok")
    columns = (*at, hydraulic, running.npsha.known, drawn.power if drawn else np.full(size, np.nan))
    qualities = _electrical_qualities(drawn, named) if drawn else [None] * size
    checks = np.where(running.npsh_short, "short", checked).tolist()
    return [
        RunningPoint(
            flow_m3_s=flow,
            head_m=head,
            efficiency=efficiency,
            shaft_power_w=shaft,
            npshr_m=npshr,
            hydraulic_power_w=useful,
            electrical_power_w=watts,
            efficiency_quality=None if efficiency is shaft is None else pump.efficiency_quality,
            electrical_quality=quality,
            bep_ratio=ratio,
            bep_quality=None if ratio is None else pump.bep_quality,
            npsha_m=npsha,
            npsh_check=check,
        )
        for pump, quality, check, (
            flow,
            head,
            efficiency,
            shaft,
            npshr,
            ratio,
            useful,
            npsha,
            watts,
        ) in zip(named, qualities, checks, _rows(columns), strict=True)
    ]


def each_case(cases: Cases, named: Sequence[Named], drawn: Electricity | None = None) -> list[Case]:
    running, meetings, pumps = cases.running, cases.meetings, cases.running.pumps
    # A dead-headed pump has a point even where its curve starts just above no flow.
    points = [
        None if point.head_m is None and point.flow_m3_s != 0 else point
        for point in points_of(running, named, drawn)
    ]
    shared = np.greater(cases.abreast, 1)
    facts: tuple[Any, ...] = (
        meetings.outcome if meetings else Outcome.FOUND,
        np.bincount(meetings.owners, minlength=len(meetings.outcome)) if meetings else 0,
        cases.total,
        pumps.speed,
        running.npsh_needed,
        running.npsha.most,
        running.least_power,
        pumps.least_flow,
        running.most_bep_ratio,
        running.low_flow,
        running.outside_preferred,
        running.overloaded,
        shared & pumps.rises_at(running.flow) if shared.any() and not meetings else False,
    )
    lists = [
        fact.tolist() * (len(named) // fact.size)
        if isinstance(fact, np.ndarray)
        else [fact] * len(named)
        for fact in facts
    ]
    return list(map(Case, [cases.name] * len(named), points, *lists))


def _rows(columns: Sequence[Floats]) -> Any:
    """A list of figures for each pump, with None for the unknown."""
    table = np.array(columns).T
    return np.where(np.isfinite(table), table, np.array(None)).tolist()


def _electrical_qualities(drawn: Electricity, named: Sequence[Named]) -> list[Quality | None]:
    return [
        None
        if unknown
        else "estimated"
        if estimated
        else pump.quality
        if measured
        else worst((pump.efficiency_quality, "user"))
        for pump, unknown, measured, estimated in zip(
            named,
            np.isnan(drawn.power).tolist(),
            drawn.measured.tolist(),
            drawn.estimated.tolist(),
            strict=True,
        )
    ]


def _motors(study: Study, named: Sequence[Named]) -> Iterator[Motor]:
    quality: Quality = "user" if study.rules.costs.motor_efficiency else "estimated"
    with_input = (study.pumps.bank.input_power.counts[study.pumps.rows] > 0).tolist()
    for pump, built_in, (size, nema, greatest, load, efficiency) in zip(
        named, with_input, _rows(study.motors), strict=True
    ):
        rated = pump.record.rated_power_w
        if built_in:
            size, nema, load, efficiency = rated, None, rated and load, None
        yield Motor(
            own=built_in or rated is not None,
            size_w=size,
            nema_size_w=nema,
            greatest_shaft_power_w=greatest,
            load=load,
            data_quality=pump.efficiency_quality if greatest else None,
            efficiency=efficiency,
            efficiency_quality=quality if efficiency else None,
        )


def _uses(study: Study, year: Year, named: Sequence[Named]) -> list[EnergyUse]:
    loads = []
    for load, cases, drawn in zip(study.rules.loads, year.loads, year.drawn, strict=True):
        count = cases.abreast + np.zeros(len(named))
        powers = np.array([cases.running.at.shaft_power, drawn.power]) * count * study.series
        columns = (cases.total, count, cases.running.pumps.speed, *(powers * cases.time_share))
        loads.append(
            [
                EnergyLoad(
                    flow_m3_s=flow,
                    hours=load.seconds / 3600,
                    running=int(running),
                    speed_ratio=speed,
                    shaft_power_w=shaft,
                    electrical_power_w=watts,
                )
                for flow, running, speed, shaft, watts in _rows(columns)
            ]
        )
    qualities = zip(*(_electrical_qualities(drawn, named) for drawn in year.drawn), strict=True)
    return [
        EnergyUse(
            kwh_per_year=kwh,
            kwh_per_m3=specific,
            cost_per_year=cost,
            life_cycle_cost=life,
            data_quality=worst(of_loads) if kwh else None,
            loads=list(own),
        )
        for (kwh, specific, cost, life), of_loads, own in zip(
            _rows(year[2:]), qualities, zip(*loads, strict=True), strict=True
        )
    ]
