"""From a system file to the line that the solver takes, and the event that strikes it."""

import math
from contextlib import suppress
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import NoReturn, get_args

import numpy as np

from dutypoint.errors import InputError, quoted
from dutypoint.formats.system_file import SystemFile
from dutypoint.formats.system_schema import SurgeSection
from dutypoint.formats.toml_file import key_place
from dutypoint.messages import Key, Message, Phrase
from dutypoint.names import choose
from dutypoint.physics.grade_line import at_lowest_static_head, grade_line, joints, long_section
from dutypoint.physics.liquids import water
from dutypoint.physics.surge.devices import Closure, Device
from dutypoint.physics.surge.grid import Line
from dutypoint.physics.surge.pumps import PumpCurve, Station, estimated_inertia
from dutypoint.records import Floats
from dutypoint.results import Item, Notice
from dutypoint.selection.air_valves.rules import COLLAPSE_SAFETY_FACTOR, RULE_SETS
from dutypoint.selection.pumps.results import SetPump
from dutypoint.selection.surge.results import Event, TrippedPump
from dutypoint.units import GRAVITY, Display, Kind, parse, parse_head, parse_optional

EVENTS: tuple[Event, ...] = get_args(Event)

_MOST_POINTS = 600
_LEAST_VALVE_HEAD_M = 0.01
_OPEN_VALVE_K = 0.2
_NEAR_FLOWS = np.linspace(1, 0.8, 2001)
_RADIAL_SPECIFIC_SPEED = 70
_KEYS_OF: dict[Event, tuple[str, ...]] = {
    "pump-trip": ("inertia",),
    "valve-closure": ("closure_time", "closure_exponent", "opening"),
}


@dataclass(frozen=True)
class Pumping:
    """One of the running pumps, and the flow of them all."""

    pump: SetPump
    flow_m3_s: float
    lowest_static_flow_m3_s: float | None = None


def event_of(file: SystemFile, has_pump: bool) -> Event:
    """The file's event, or else the one that its keys and its line suggest."""
    keys, system = file.content.surge or SurgeSection(), file.system
    if keys.event is not None:
        return choose(keys.event, EVENTS, key_place(file.label, "surge", "event"))
    for event, names in _KEYS_OF.items():
        if any(getattr(keys, name) for name in names):
            return event
    if has_pump:
        return "pump-trip"
    return "pump-stop" if system.head(system.flow_m3_s or 0.0) > 0 else "valve-closure"


def needs_pump(file: SystemFile) -> bool:
    """A closure needs one where the file names it, or where the line does not fall."""
    named = file.content.station.pump is not None
    event = event_of(file, named)
    if event == "valve-closure":
        return named or file.system.static_head_m >= 0
    return event == "pump-trip" or (named and event == "pump-stop")


class Case:
    """`variants` are the devices that make the event: one set, or one for each inertia.

    `lowest` is the same event at the lowest static head, where the line has one.
    """

    def __init__(self, file: SystemFile, pumping: Pumping | None) -> None:
        self.file, self.system, self.display = file, file.system, Display.following(file.typed)
        self.keys = file.content.surge or SurgeSection()
        # What the file assumes for NPSH has no bearing here.
        self.warnings = [n for n in file.warnings if not n.code.startswith("vapour-pressure")]
        self.event = event_of(file, pumping is not None)
        self.weight = self.system.liquid.density_kg_m3 * GRAVITY
        self.fed = self.event == "valve-closure" and pumping is None
        self.flow = self._flow(pumping)
        self.wave_speeds = self._wave_speeds()
        spare = self._spare_head(pumping)
        self.line = self._line(spare)
        self.max_vacuum = self._max_vacuum()
        self.duration = parse_optional(self.keys.duration, Kind.DURATION, self.at("duration"))
        self.closure = self._closure(spare) if self.event == "valve-closure" else None
        self.watched = [self.chainage(text, self.at("watch")) for text in self.keys.watch]
        self.pumps: TrippedPump | None = None
        self.variants: list[list[Device]] = [[]]
        if pumping is not None and self.event != "pump-stop":
            self._set_pumps(pumping.pump)
        self._note_unused_keys()
        self.lowest = self._at_lowest_static_head(pumping)

    def at(self, key: str) -> str:
        return key_place(self.file.label, "surge", key)

    def chainage(self, text: str, place: str) -> float:
        """A place on the line. The pipes' own length reaches its end, whatever the profile's."""
        found, end = parse(text, Kind.LENGTH, place, "non-negative"), float(self.line.joints[-1])
        if found > 1.001 * max(end, sum(pipe.length_m for pipe in self.system.main)):
            raise InputError(
                f"{quoted(text)} is past the end of the line, at {self.length(end)}. Chainages "
                "count from the start of the common discharge pipe.",
                place,
            )
        return min(found, end)

    def length(self, chainage: float) -> str:
        return self.display.text(round(chainage, 1), Kind.LENGTH)

    def pressure(self, head: float) -> str:
        return self.display.text(head * self.weight, Kind.PRESSURE)

    @property
    def origin(self) -> float:
        """The chainage at which the event starts."""
        return self.closure.at if self.closure else 0.0

    @cached_property
    def landmarks(self) -> Floats:
        """The profile's points; of a dense survey, the highest and lowest of each stretch."""
        chainages, levels = self.line.chainages, self.line.elevations
        if len(chainages) <= _MOST_POINTS:
            return chainages
        parts = np.array_split(np.arange(len(chainages)), _MOST_POINTS // 2)
        rows = [part[pick(levels[part])] for part in parts for pick in (np.argmin, np.argmax)]
        return np.union1d(chainages[rows], self.line.joints)

    @cached_property
    def summits(self) -> list[float]:
        """The high points and knees, where a cavity opens first, with the highest last."""
        levels = np.interp(self.landmarks, self.line.chainages, self.line.elevations)
        convex = np.diff(np.diff(levels) / np.diff(self.landmarks)) < -1e-9
        return [float(at) for at in self.landmarks[1:-1][convex][levels[1:-1][convex].argsort()]]

    def _at_lowest_static_head(self, pumping: Pumping | None) -> "Case | None":
        if self.system.lowest_static_head_m in (None, self.system.static_head_m):
            return None
        system = at_lowest_static_head(self.system, for_vacuum=self.closure is None)
        keys = self.keys.model_copy(update={"event": event_of(self.file, pumping is not None)})
        content = self.file.content.model_copy(update={"surge": keys})
        file = replace(self.file, system=system, content=content)
        with suppress(InputError):
            if pumping is None or self.closure:
                return Case(file, pumping)
            if flow := pumping.lowest_static_flow_m3_s:
                return Case(file, Pumping(pumping.pump, flow))
        said = "The surge at the lowest static head is not checked: the pumps run off their curve "
        self.warnings.append(Notice("lowest-head-unchecked", said + "there, or the line runs dry."))
        return None

    def _refuse(self, message: str, *key: str | int) -> NoReturn:
        raise InputError(message, key_place(self.file.label, *key))

    def _flow(self, pumping: Pumping | None) -> float:
        if self.system.has_chambers:
            self._refuse(
                "has open chambers, which no wave passes. Put each route between two open "
                "surfaces in a line of its own."
            )
        if not self.system.main:
            self._refuse(
                Message("has no common discharge pipe. Add ", Phrase("a [[pipe]].", "one."))
            )
        if pumping is not None and self.event != "valve-closure":
            return pumping.flow_m3_s
        if self.system.flow_m3_s is None:
            self._refuse("is missing. Add the flow before the event, like '60 l/s'.", "flow")
        asked = self.system.flow_m3_s
        return asked if pumping is None else self._through_an_open_valve(pumping, asked)

    def _through_an_open_valve(self, pumping: Pumping, asked: float) -> float:
        """A pump chosen for the duty has no head to spare, so even an open valve costs it flow."""
        curve, flows = pumping.pump.trace.performance, min(asked, pumping.flow_m3_s) * _NEAR_FLOWS
        heads = np.interp(flows / self.system.running, curve.flow, curve.head)
        velocities = flows / self.system.main[-1].area_m2
        loss = _LEAST_VALVE_HEAD_M + _OPEN_VALVE_K * velocities**2 / (2 * GRAVITY)
        flow = float(flows[np.argmax(heads - self.system.head(flows) >= loss)])
        if flow < asked:
            said = f"The valve closes on {self.display.text(flow, Kind.FLOW, 4)}, which is all "
            said += f"that the pumps give through it when open, with a K of {_OPEN_VALVE_K}."
            self.warnings.append(Notice("open-valve-assumed", said))
        return flow

    def _wave_speeds(self) -> list[float]:
        speeds = []
        for pipe in self.system.main:
            if (speed := pipe.wave_speed(self.system.liquid.density_kg_m3)) is None:
                advice = Message("is missing. Add it, like ", Key("wave_speed", '"1000 m/s"'))
                advice += ", or give the pipe a size, or a wall and a material."
                self._refuse(advice, "pipe", self.system.pipes.index(pipe), "wave_speed")
            speeds.append(speed)
        return speeds

    def _spare_head(self, pumping: Pumping | None) -> float:
        """What the end valve takes; none in a pump's event."""
        needed, flow = float(self.system.head(self.flow)), self.display.text(self.flow, Kind.FLOW)
        if self.event != "valve-closure":
            if needed < 0:
                advice = Message(Key("event", '"valve-closure"'), ".")
                fault = f"needs a pump, but {flow} flows by gravity. Write "
                self._refuse(fault + advice, "surge", "event")
            return 0.0
        spare = (0.0 if pumping is None else self._pump_head(pumping.pump)) - needed
        if not spare >= _LEAST_VALVE_HEAD_M:
            source = "fall" if pumping is None else "pump"
            self._refuse(
                f"{flow} leaves no head for the closing valve to take: the {source} cannot drive "
                "more. Give a lower flow, by at least the open valve's loss.",
                "flow",
            )
        return spare

    def _pump_head(self, pump: SetPump) -> float:
        curve, each = pump.trace.performance, self.flow / self.system.running
        known = np.isfinite(curve.head)
        if not 0.999 * curve.flow[known][0] <= each <= 1.001 * curve.flow[known][-1]:
            self._refuse(f"is outside the curve of {quoted(pump.model)}. Change it.", "flow")
        return float(np.interp(each, curve.flow[known], curve.head[known]))

    def _line(self, spare: float) -> Line:
        system, vapour = self.system, self.system.liquid.vapour_pressure_pa
        if vapour is None:
            vapour = water().vapour_pressure_pa or 0.0
            said = "The column is taken to part at the vapour pressure of water at 20 °C. Add "
            advice = Message(said, Key("vapour_pressure"), " if the liquid is more volatile.")
            self.warnings.append(Notice("vapour-pressure-assumed", advice))
        grade = grade_line(system, self.flow, float(system.head(self.flow)) + spare)
        if grade.pressures.min() + system.atmosphere_pa <= vapour:
            self._refuse(
                f"does not run full: at {self.length(grade.chainages[grade.pressures.argmin()])} "
                "the liquid boils even in steady flow, so there is no steady state for a surge to "
                "start from. Lower the pipe there, or end the line at that summit."
            )
        ends, (chainages, elevations) = joints(system), long_section(system)
        speeds = np.array(self.wave_speeds)
        return Line(
            joints=ends,
            travel_times=np.array([pipe.length_m for pipe in system.main]) / speeds,
            impedances=speeds / (GRAVITY * np.array([pipe.area_m2 for pipe in system.main])),
            heads=grade.heads[-1] + np.cumsum([0, *self._losses()[::-1]])[::-1],
            flow=self.flow,
            chainages=chainages,
            elevations=elevations,
            atmosphere=system.atmosphere_pa / self.weight,
            vapour=vapour / self.weight,
            density=system.liquid.density_kg_m3,
        )

    def _losses(self) -> list[float]:
        return [float(self.system.through(pipe, self.flow).loss) for pipe in self.system.main]

    def _max_vacuum(self) -> float:
        """As a head."""
        density, limits = self.system.liquid.density_kg_m3, []
        for key, factor in (("max_vacuum", 1), ("collapse_pressure", COLLAPSE_SAFETY_FACTOR)):
            if (text := getattr(self.keys, key)) is not None:
                limits.append(parse_head(text, density, self.at(key), "non-negative") / factor)
        return min(limits, default=RULE_SETS["csa"].max_vacuum_pa / self.weight)

    def _closure(self, spare: float) -> Closure:
        keys, place = self.keys, self.at("opening")
        time = parse_optional(
            keys.closure_time, Kind.DURATION, self.at("closure_time"), "non-negative"
        )
        pairs = [step for step in keys.opening if isinstance(step, tuple)]
        openings = [step[1] if isinstance(step, tuple) else step for step in keys.opening]
        times = [parse(text, Kind.DURATION, place, "non-negative") for text, _ in pairs]
        if times and times[0] > 0:
            times, openings = [0.0, *times], [1.0, *openings]
        if openings and (
            len(pairs) != (0 if time is not None else len(keys.opening))
            or keys.closure_exponent is not None
            or len(openings) < 2
            or (openings[0], max(openings), min(min(openings), 0)) != (1, 1, 0)
            or (np.diff(times) <= 0).any()
        ):
            example = Key("opening", '[["0 s", 1], ["4 s", 0.2], ["20 s", 0]]')
            advice = Message(
                "needs rising times, each with an opening from 0 to 1 that starts at 1"
            )
            advice += Message(", and no other key of the closure. Write ", example, ".")
            raise InputError(advice, place)
        if time is None and not times:
            said = Message("The valve is taken to shut at once. Add ", Key("closure_time"), ".")
            self.warnings.append(Notice("closure-assumed", said))
        shares = np.divide(times, times[-1]) if times else np.linspace(0, 1, len(openings) or 2)
        return Closure(
            at=float(self.line.joints[-1]),
            outlet=float(self.line.heads[-1]) - spare,
            time=times[-1] if times else time or 0.0,
            exponent=keys.closure_exponent or 1.0,
            shares=tuple(shares),
            openings=tuple(openings or (1.0, 0.0)),
        )

    def _set_pumps(self, pump: SetPump) -> None:
        curve, head = self._curve(pump), self._pump_head(pump)
        spare = self.line.heads[-1] - self.closure.outlet if self.closure else 0.0
        # Whatever the pump gives that does not reach the main: its own pipes, and any throttle.
        loss = max(head - self.system.static_head_m - sum(self._losses()) - spare, 0.0)
        inertias = [math.inf] if self.closure else self._inertias(pump, curve)
        count = self.system.running
        self.variants = [
            [Station(at=0, curve=curve, inertia=inertia, count=count, loss=loss)]
            for inertia in inertias
        ] or [[]]

    def _curve(self, pump: SetPump) -> PumpCurve:
        """An unknown speed or power is 1, which serves a pump that keeps running."""
        trace, each = pump.trace.performance, self.flow / self.system.running
        bests = trace.flow / np.where(trace.bep_ratio > 0, trace.bep_ratio, np.nan)
        best = float(next(iter(bests[np.isfinite(bests)]), each))

        def at_best(values: Floats) -> float:
            known = np.isfinite(values)
            return float(np.interp(best, trace.flow[known], values[known])) if known.any() else 1.0

        return PumpCurve(
            speed_rpm=(pump.speed_rpm or 1.0) * pump.speed_ratio,
            best_flow=best,
            best_head=at_best(trace.head),
            best_power=at_best(trace.shaft_power),
            flows=trace.flow,
            heads=trace.head,
            powers=trace.shaft_power,
        )

    def _inertias(self, pump: SetPump, curve: PumpCurve) -> list[float]:
        if pump.speed_rpm is None or np.isnan(curve.powers).all():
            self.event = "pump-stop"
            said = f"{pump.model} has no {'power' if pump.speed_rpm else 'speed'} in the catalogue,"
            said += " so its run-down is unknown and the flow is taken to stop at once."
            self.warnings.append(Notice("run-down-unknown", said))
            return []
        given = parse_optional(self.keys.inertia, Kind.INERTIA, self.at("inertia"))
        inertia = given or estimated_inertia(curve.best_power / pump.speed_ratio**3, pump.speed_rpm)
        self.pumps = TrippedPump(
            pump=Item(**{key.name: getattr(pump, key.name) for key in fields(Item)}),
            running=self.system.running,
            speed_rpm=curve.speed_rpm,
            inertia_kg_m2=inertia,
            inertia_quality="user" if given else "estimated",
        )
        if "estimated" in (pump.trace.quality, pump.trace.efficiency_quality) or pump.speed_assumed:
            said = f"The run-down rests on an estimated curve, power or speed of {pump.model}."
            self.warnings.append(Notice("run-down-estimated", said))
        if curve.speed_rpm * curve.best_flow**0.5 / curve.best_head**0.75 > _RADIAL_SPECIFIC_SPEED:
            said = f"{pump.model} is a mixed-flow or axial pump. Beyond its own curve it is taken "
            said += "to run down like a radial one, which fits it poorly."
            self.warnings.append(Notice("run-down-radial", said))
        return [given] if given else [inertia / 2, inertia * 2]

    def _note_unused_keys(self) -> None:
        for event, names in _KEYS_OF.items():
            for name in names if event != self.event else ():
                if getattr(self.keys, name):
                    said = Message(Key(name), f" has no part in a {self.event.replace('-', ' ')}.")
                    self.warnings.append(Notice("option-unused", said))
