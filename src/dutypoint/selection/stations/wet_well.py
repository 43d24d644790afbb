"""Sizes a station's wet well from its pumps' true flows, and checks it."""

import math
from bisect import bisect_right
from collections.abc import Iterator, Sequence

from dutypoint.errors import InputError
from dutypoint.formats.system_file import SystemFile
from dutypoint.formats.system_schema import WetWellSection
from dutypoint.formats.toml_file import key_place
from dutypoint.messages import Key, Message
from dutypoint.physics.constants import bore_area
from dutypoint.physics.pipeline import System
from dutypoint.physics.wet_well import cycle_time, least_volume, submergence
from dutypoint.results import Check, Notice
from dutypoint.selection.stations.results import Inflow, Switching, WetWell
from dutypoint.units import Display, Kind, Sign, parse, parse_optional

LEVEL_STEP_M = 0.15
"""Between two switches, so that a ripple does not trip both."""
BELL_VELOCITY_M_S = 1.7
LONGEST_STAY_S = 1800.0
_HOUR_S = 3600.0


def design_wet_well(file: SystemFile, section: WetWellSection, flows: Sequence[float]) -> WetWell:
    """`flows` are those of one, two and more pumps running, at the lowest static head."""

    def read(key: str, kind: Kind, sign: Sign = "positive") -> float | None:
        place = key_place(file.label, "wet_well", key)
        return parse_optional(getattr(section, key), kind, place, sign)

    diameter, area = read("diameter", Kind.DIAMETER), read("area", Kind.AREA)
    if diameter and area:
        raise InputError(
            "and area both give the plan. Keep one.", key_place(file.label, "wet_well", "diameter")
        )
    area = bore_area(diameter) if diameter else area
    needed = least_volume(flows[0], _HOUR_S / section.max_starts)
    volume = read("active_volume", Kind.VOLUME) or needed
    depth = volume / area if area else None
    station, stop = file.content.station, file.system.from_level_m or 0.0
    stops = [stop + LEVEL_STEP_M * number for number in range(len(flows))]
    bell = read("bell", Kind.DIAMETER)
    taken_bell = bell or math.sqrt(4 * flows[0] / (math.pi * BELL_VELOCITY_M_S))
    starts, pumps = section.max_starts * needed / volume, station.duty + station.standby
    inflows = [
        parse(text, Kind.FLOW, key_place(file.label, "wet_well", "inflow", index))
        for index, text in enumerate(section.inflow)
    ]
    inlet, suction = read("inlet_level", Kind.HEAD, "any"), file.system.suction
    if inlet is None and suction and all(pipe.side != "suction" for pipe in file.system.pipes):
        inlet = stop - suction.level_m  # The pump itself stands in the well.
    return WetWell(
        active_volume_m3=volume,
        needed_volume_m3=needed,
        pump_flow_m3_s=flows[0],
        max_starts=section.max_starts,
        starts_per_hour=starts,
        alternating_starts_per_hour=starts / pumps,
        diameter_m=diameter,
        area_m2=area,
        active_depth_m=depth,
        levels=[
            Switching(pump=number, stop_level_m=level, start_level_m=depth and level + depth)
            for number, level in enumerate(stops, 1)
        ],
        high_alarm_level_m=depth and stops[-1] + depth + LEVEL_STEP_M,
        low_alarm_level_m=stop - LEVEL_STEP_M,
        inflows=[_at_inflow(inflow, volume, flows, station.standby) for inflow in inflows],
        longest_stay_s=volume / min(inflows) if inflows else None,
        bell_m=taken_bell,
        bell_quality="user" if bell else "estimated",
        submergence_m=submergence(flows[0], taken_bell),
        inlet_level_m=inlet,
    )


def _at_inflow(inflow: float, volume: float, flows: Sequence[float], standby: int) -> Inflow:
    """The pumps below the inflow run all the time, and the next one cycles on what it adds."""
    steady = bisect_right(flows, inflow)
    if steady == len(flows):
        return Inflow(
            inflow_m3_s=inflow, running=steady, starts_per_hour=0.0, alternating_starts_per_hour=0.0
        )
    base = flows[steady - 1] if steady else 0.0
    starts = _HOUR_S / cycle_time(volume, flows[steady] - base, inflow - base)
    return Inflow(
        inflow_m3_s=inflow,
        running=steady + 1,
        starts_per_hour=starts,
        alternating_starts_per_hour=starts / (len(flows) + standby - steady),
    )


def rise_warnings(well: WetWell, system: System, display: Display) -> Iterator[Notice]:
    """A full well lowers the static head, and so raises the flow that it was sized for."""
    lowest, depth = system.lowest_static_head_m, well.active_depth_m
    if lowest is None or system.static_head_m - lowest < (depth or 0.0):
        rise = f" by {display.text(depth, Kind.HEAD)}" * bool(depth)
        fact = f"The static heads given do not cover the rise of the well{rise}, so the pumps may "
        fact += "give more and start more often. Allow for it in "
        yield Notice("well-rise", Message(fact, Key("lowest_static_head"), "."))


def wet_well_checks(well: WetWell, capacity: float, display: Display) -> Iterator[Check]:
    """`capacity` is the flow of all the duty pumps at the highest static head."""
    show = display.text
    starts = f"A pump starts up to {well.starts_per_hour:.3g} times an hour, "
    starts += f"of {well.max_starts:g} allowed."
    if well.active_volume_m3 < well.needed_volume_m3 * (1 - 1e-9):
        needed = show(well.needed_volume_m3, Kind.VOLUME)
        yield Check("starts", "fail", f"{starts} Give the well {needed} between start and stop.")
    elif well.active_depth_m and well.active_depth_m < LEVEL_STEP_M:
        close = f"Start and stop are only {show(well.active_depth_m, Kind.HEAD)} apart"
        yield Check("starts", "warn", f"{starts} {close}: set them wider, or narrow the well.")
    else:
        yield Check("starts", "pass", starts)
    yield from _inflow_checks(well, capacity, display)
    highest = well.levels[0].stop_level_m - well.submergence_m
    needs = f"The inlet needs {show(well.submergence_m, Kind.HEAD)} over it at the stop level"
    if well.inlet_level_m is None:
        yield Check(
            "submergence",
            "not checked",
            Message(f"{needs}, and its level is not given. Add ", Key("inlet_level"), "."),
        )
        return
    has = f"{needs}, and has {show(well.levels[0].stop_level_m - well.inlet_level_m, Kind.HEAD)}."
    if well.inlet_level_m > highest:
        lower = (
            f"Lower it by {show(well.inlet_level_m - highest, Kind.HEAD, 2)}, or widen its bell."
        )
        yield Check("submergence", "fail", f"{has} {lower}")
    elif well.bell_quality == "estimated":
        yield Check(
            "submergence", "warn", Message(f"{has} The bell is estimated: add ", Key("bell"), ".")
        )
    else:
        yield Check("submergence", "pass", has)


def _inflow_checks(well: WetWell, capacity: float, display: Display) -> Iterator[Check]:
    if well.longest_stay_s is None:
        for code in ("capacity", "stay"):
            yield Check(
                code, "not checked", Message("The inflow is not given. Add ", Key("inflow"), ".")
            )
        return
    peak = max(inflow.inflow_m3_s for inflow in well.inflows)
    gives = (
        f"The duty pumps give {display.text(capacity, Kind.FLOW)}, and up to "
        f"{display.text(peak, Kind.FLOW)} flows in."
    )
    if peak > capacity:
        yield Check("capacity", "fail", f"{gives} The well overflows: raise the design flow.")
    else:
        yield Check("capacity", "pass", gives)
    stay = f"At the least inflow the well takes {well.longest_stay_s / 60:.0f} minutes to fill."
    if well.longest_stay_s > LONGEST_STAY_S:
        remedy = (
            "Sewage turns septic after 30: allow more starts, or start the pump by a timer too."
        )
        yield Check("stay", "warn", f"{stay} {remedy}")
    else:
        yield Check("stay", "pass", stay)
