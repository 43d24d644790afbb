"""Runs a line's event with and without its devices, and gives the verdict."""

import dataclasses
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from dutypoint.formats.system_file import SystemFile
from dutypoint.formats.system_pipes import few
from dutypoint.formats.system_schema import DeviceSection
from dutypoint.messages import Input, Key, Message, joined
from dutypoint.physics.surge import VESSEL_MARGIN
from dutypoint.physics.surge.devices import Device, Vessel
from dutypoint.results import Check, Notice
from dutypoint.selection.air_valves.browsing import StoredValve
from dutypoint.selection.surge import runs
from dutypoint.selection.surge.case import Case, Pumping
from dutypoint.selection.surge.checks import Envelope, device_checks, valve_warnings
from dutypoint.selection.surge.equipment import Fitted, fitted_vessel, read_devices
from dutypoint.selection.surge.results import (
    History,
    SurgeAnalysis,
    SurgeDevice,
    SurgeGrid,
    Verdict,
    Wave,
)
from dutypoint.selection.surge.sizing import Search
from dutypoint.units import Kind

_UNCHECKED = ("above-grade-line", "surge-cut-short", "lowest-head-unchecked", "suction-line")
_VOIDING = (*_UNCHECKED, "line-drains", "datum-assumed")
_SPENT = "passes the limit of work on this line. Try figures one at a time."
_FRAMES = 400
_LONG_SUCTION_M = 100.0
_LEAST_AIR_M3 = 1e-5


def analyse_surge(
    file: SystemFile,
    pumping: Pumping | None,
    valves: Sequence[StoredValve],
    added: Sequence[DeviceSection] = (),
    size_vessel: bool = False,
) -> SurgeAnalysis:
    """`added` devices follow the file's. Sizing changes the first vessel, or adds one if needed."""
    case = Case(file, pumping)
    fitted = read_devices(case, [*file.content.device, *added], valves, size_vessel)
    study = _Study(case, fitted)
    if size_vessel:
        study.size_vessel()
    return study.result()


class _Study:
    def __init__(self, case: Case, fitted: list[Fitted]) -> None:
        self._case, self._fitted, self._show = case, fitted, case.display.text
        self._plan: runs.Plan | None = None
        self._sized: int | None = None
        self._findings: list[str] = []

    def size_vessel(self) -> None:
        case, fitted = self._case, self._fitted
        row = next((row for row, each in enumerate(fitted) if each.type == "vessel"), len(fitted))
        others = fitted[:row] + fitted[row + 1 :]
        own = fitted[row].device if fitted[row:] else None
        vessel = own if isinstance(own, Vessel) else Vessel(at=case.origin, air=1)
        plan = runs.plan_for(case, [self._design(others)])
        if Envelope(case, runs.solve(case, [self._design(others)], plan), others).holds:
            self._fitted, self._plan = others, plan
            self._findings.append("No vessel is needed" + (", so it is left out." if own else "."))
            return

        def with_air(air: float) -> list[Fitted]:
            sized = fitted_vessel(case, dataclasses.replace(vessel, air=air), None)
            return [*others[:row], sized, *others[row:]]

        scale = case.flow * case.line.travel_time
        search = Search(case, others, lambda air: self._design(with_air(air)), scale)
        if search.found:
            air, self._plan = search.found
            self._fitted, self._sized = with_air(air), row
            return
        section = case.file.content.device[row] if own else None
        if section is None or not (section.air or section.volume):
            self._fitted, self._plan = others, plan
        self._findings.append(
            f"No vessel at {case.length(vessel.at)} is enough by itself, up to "
            f"{self._show(search.none_up_to, Kind.VOLUME)} of air."
            if search.none_up_to
            else f"The search for a vessel {_SPENT}"
        )

    def result(self) -> SurgeAnalysis:
        case, fitted = self._case, self._fitted
        design = self._design(fitted)
        plan = self._plan or runs.plan_for(case, [design], case.duration)
        outcome = runs.solve(case, [design], plan, _FRAMES)
        envelope = Envelope(case, outcome, fitted)
        rougher = Envelope(case, runs.solve(case, [design], plan.halved()), fitted)
        change, grid_check = envelope.beside(rougher)
        if self._sized is not None:
            self._give_volume(self._sized, outcome.reading(self._sized).most)
        worst = self._worst_variant(outcome)
        devices = [self._device(row, outcome, envelope, worst) for row in range(len(fitted))]
        warnings = [*case.warnings, *valve_warnings(case, fitted, devices), *self._doubts(outcome)]
        doubts = [Check(n.code, "not checked", n.message) for n in warnings if n.code in _UNCHECKED]
        verdict = envelope.verdict([*device_checks(case, fitted, devices), *doubts, grid_check])
        unprotected = self._unprotected() if fitted else None
        sizing = next(iter(self._findings), None)
        shuts = case.closure is not None and case.closure.openings[-1] == 0
        closure = self._shortest_closure(verdict, envelope) if shuts else None
        return SurgeAnalysis(
            **vars(verdict),
            name=case.system.name,
            headline=self._headline(verdict, unprotected, warnings),
            event=case.event,
            flow_m3_s=case.flow,
            lowest_static_flow_m3_s=case.lowest.flow if case.lowest else None,
            pumps=case.pumps,
            closure_time_s=case.closure.time if case.closure else None,
            shortest_safe_closure_s=closure,
            max_vacuum_pa=case.max_vacuum * case.weight,
            vapour_pressure_pa=case.line.vapour * case.weight,
            devices=devices,
            sized_vessel=None if self._sized is None else devices[self._sized],
            sizing=sizing,
            unprotected=unprotected,
            grid=SurgeGrid(
                reaches=plan.reaches,
                time_step_s=outcome.grid.time_step,
                duration_s=outcome.frames[-1].time,
                wave_speeds_m_s=case.wave_speeds,
                travel_time_s=case.line.travel_time,
                change_m=change,
            ),
            times_s=[frame.time for frame in outcome.frames],
            histories=self._histories(outcome, verdict, worst),
            warnings=warnings,
            wave=Wave(outcome.stations, np.array([frame.heads[worst] for frame in outcome.frames])),
            system=case.system,
            typed=case.file.typed,
        )

    def _design(self, fitted: Sequence[Fitted], closure_time: float | None = None) -> list[Device]:
        closure = self._case.closure
        if closure and closure_time is not None:
            closure = dataclasses.replace(closure, time=closure_time)
        return [*(each.device for each in fitted), *filter(None, [closure])]

    def _give_volume(self, row: int, most_air: float) -> None:
        vessel = self._fitted[row].device
        assert isinstance(vessel, Vessel)
        self._fitted[row] = sized = fitted_vessel(
            self._case, vessel, runs.round_up(VESSEL_MARGIN * most_air)
        )
        self._findings.append(
            f"The smallest vessel at {self._case.length(vessel.at)} is {sized.description} at the "
            "running head."
        )

    def _unprotected(self) -> Verdict:
        case, bare = self._case, [self._design([])]
        return Envelope(
            case, runs.solve(case, bare, runs.plan_for(case, bare, case.duration)), []
        ).verdict()

    def _shortest_closure(self, verdict: Verdict, envelope: Envelope) -> float | None:
        case, fitted = self._case, self._fitted
        at_once = [self._design(fitted, 0.0)]
        if envelope.holds and (case.duration or at_once != [self._design(fitted)]):
            envelope = Envelope(
                case, runs.solve(case, at_once, runs.plan_for(case, at_once)), fitted
            )
        if envelope.holds:
            self._findings.append("The valve may shut at once" + self._as_checked(verdict))
            return 0.0
        scale = 2 * case.line.travel_time
        search = Search(case, fitted, lambda time: self._design(fitted, time), scale)
        if search.found:
            said = f"The shortest safe closure is {search.found[0]:g} s{self._as_checked(verdict)}"
        elif search.none_up_to:
            said = f"No closure of up to {search.none_up_to:g} s is safe."
        else:
            said = f"The search for a safe closure {_SPENT}"
        self._findings.append(said)
        return search.found[0] if search.found else None

    @staticmethod
    def _as_checked(verdict: Verdict) -> str:
        unchecked = any(check.status == "not checked" for check in verdict.checks)
        return ", as far as it is checked." if unchecked else "."

    def _worst_variant(self, outcome: runs.Outcome) -> int:
        """The run with the widest swing, which is the one whose course is shown."""
        lows, highs = zip(*((frame.low, frame.high) for frame in outcome.frames), strict=True)
        return int((np.max(highs, axis=0) - np.min(lows, axis=0)).max(axis=1).argmax())

    def _device(self, row: int, outcome: runs.Outcome, envelope: Envelope, run: int) -> SurgeDevice:
        each, reading = self._fitted[row], outcome.reading(row)
        figures: dict[str, Any]
        if isinstance(each.device, Vessel):
            figures = {
                "air_m3": each.device.air,
                "max_air_m3": reading.most,
                "min_air_m3": reading.least,
                "air_history_m3": [frame.readings[run, row].now for frame in outcome.frames],
            }
        elif each.type == "air-valve":
            figures = {"max_air_m3": reading.most if reading.most > _LEAST_AIR_M3 else 0.0}
        elif each.type == "relief":
            figures = {"discharged_m3": reading.most}
        else:
            figures = {"max_level_m": reading.most, "min_level_m": reading.least}
        low, high = envelope.pressures_at(each.device.at)
        return SurgeDevice(
            type=each.type,
            chainage_m=each.device.at,
            description=each.description,
            max_pressure_pa=high,
            min_pressure_pa=low,
            data_quality=each.quality,
            valve=each.valve,
            volume_m3=each.volume,
            **figures,
        )

    def _histories(self, outcome: runs.Outcome, verdict: Verdict, run: int) -> list[History]:
        chosen = self._case.watched or [
            self._case.origin,
            verdict.max_pressure_at_m,
            verdict.min_pressure_at_m,
        ]
        return [
            History(
                chainage_m=float(outcome.stations[station]),
                head_m=[float(frame.heads[run, station]) for frame in outcome.frames],
                min_head_m=[float(frame.low[run, station]) for frame in outcome.frames],
                max_head_m=[float(frame.high[run, station]) for frame in outcome.frames],
            )
            for station in sorted({outcome.grid.station(at) for at in chosen})
        ]

    def _doubts(self, outcome: runs.Outcome) -> Iterator[Notice]:
        case, design, end = self._case, self._design(self._fitted), outcome.frames[-1].time
        if draining := runs.draining(case, design):
            said = f"The air valve at {few([case.length(at) for at in draining])} stands above the "
            said += (
                "outlet's level, so the line drains after the stop. Its refilling is not covered."
            )
            yield Notice("line-drains", said)
        if outcome.open_cavity or end < 0.5 * runs.least_duration(case, design):
            state = (
                "air or vapour is still in the line" if outcome.open_cavity else "it is not over"
            )
            said = f"The surge is followed for {end:.3g} s, and {state}: a worse peak may follow. "
            advice = Message("Give a longer ", Key("duration"), ".")
            yield Notice("surge-cut-short", said + advice)
        suction = sum(pipe.length_m for pipe in case.system.pipes if pipe.side == "suction")
        if suction > _LONG_SUCTION_M:
            said = f"The {case.length(suction)} of suction line has a surge of its own, which is "
            yield Notice("suction-line", said + "not computed. Run it as a line whose valve shuts.")
        short = case.line.travel_times < outcome.grid.time_step
        if names := [pipe.name for pipe, tiny in zip(case.system.main, short, strict=True) if tiny]:
            said = f"A wave crosses {few(names)} within one step, so the inertia and the friction "
            yield Notice("short-pipe", said + "there count, but not the ringing inside it.")

    def _headline(
        self, verdict: Verdict, unprotected: Verdict | None, warnings: list[Notice]
    ) -> str:
        case = self._case
        state = {True: "Safe", False: "Not safe", None: "Not fully checked"}[verdict.safe]
        devices = "as it is" if unprotected is None else "with its devices"
        parts: list[str] = [f"{state} {devices}."]
        # A column that parts says all there is to say of the vacuum.
        checks = [c for c in verdict.checks if c.code != "vacuum" or not verdict.column_separation]
        by_status = {
            status: [check.message for check in checks if check.status == status]
            for status in ("fail", "not checked", "warn")
        }
        if verdict.safe is not False:
            parts.append(f"The pressure stays between {self._range(verdict)}.")
        parts += by_status["fail"] or by_status["not checked"]
        if case.system.profile is None and verdict.safe is False:
            parts.append("With no profile, the line is taken to slope evenly.")
        parts += self._findings
        if unprotected is not None and unprotected.safe is False:
            parting = ", and the column parts" if unprotected.column_separation else ""
            parts.append(f"Unprotected it runs from {self._range(unprotected, 'to')}{parting}.")
        elif unprotected is not None and unprotected.safe:
            parts.append("It is safe without them too.")
        elif verdict.safe is False and not self._findings:
            parts.append(Message(Input("size_vessel"), " finds the smallest vessel."))
        parts += by_status["warn"] * (verdict.safe is not False)
        parts += [notice.message for notice in warnings if notice.code in _VOIDING]
        return joined(" ", dict.fromkeys(parts))

    def _range(self, verdict: Verdict, word: str = "and") -> str:
        low, high = verdict.min_pressure_pa, verdict.max_pressure_pa
        return f"{self._show(low, Kind.PRESSURE)} {word} {self._show(high, Kind.PRESSURE)}"
