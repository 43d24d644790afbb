"""Composes a station: its pumps' true flow drives the well, the line, the air valves and surge."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from dutypoint.errors import InputError
from dutypoint.formats.system_file import SystemFile
from dutypoint.formats.system_schema import DeviceSection
from dutypoint.formats.toml_file import key_place
from dutypoint.messages import joined
from dutypoint.names import slug
from dutypoint.physics.grade_line import (
    GradeLine,
    at_lowest_static_head,
    grade_line,
    long_section,
    shut_line,
)
from dutypoint.physics.pipeline import System
from dutypoint.physics.pumps.operation import NEAR_SHUT_OFF
from dutypoint.records import Floats
from dutypoint.results import Check, Notice, Status
from dutypoint.selection.air_valves.browsing import StoredValve
from dutypoint.selection.air_valves.results import AirValvePlacement
from dutypoint.selection.pumps.results import Candidate
from dutypoint.selection.stations import checks
from dutypoint.selection.stations.bill import bill_of
from dutypoint.selection.stations.pumps import Pumps, picks, shut_off_head
from dutypoint.selection.stations.results import (
    SAME_PLACE_M,
    BoreOption,
    StationDesign,
    StationPoint,
    WetWell,
    label_of,
)
from dutypoint.selection.stations.wet_well import design_wet_well, rise_warnings, wet_well_checks
from dutypoint.selection.surge.analysis import analyse_surge
from dutypoint.selection.surge.case import Pumping
from dutypoint.selection.surge.results import SurgeAnalysis
from dutypoint.selection.systems.results import grade_points
from dutypoint.units import Display, Kind, parse


@dataclass(frozen=True)
class AirValves:
    place: Callable[[System, Floats], AirValvePlacement]
    """For a line at its true flow, and the highest head at each point of its profile."""
    catalogue: Sequence[StoredValve]


def design_station(
    file: SystemFile, bores: list[BoreOption] | None, pumps: Pumps, valves: AirValves
) -> StationDesign:
    keys, display = file.content.station, Display.following(file.typed)
    # The velocities that count are the true flow's, which has a check of its own.
    notices = [n for n in (*file.warnings, *pumps.warnings) if not n.code.startswith("velocity-")]
    design = StationDesign(
        name=file.system.name,
        headline="",
        duty=keys.duty,
        standby=keys.standby,
        pump=pumps.chosen,
        picks=picks(pumps.chosen) if pumps.chosen else {},
        operating_points=pumps.points,
        bores=bores,
        checks=[],
        warnings=[],
        candidates=pumps.candidates,
        operation=pumps.runs[-1] if pumps.runs else None,
        rules=pumps.rules,
        file=file,
        typed=file.typed,
    )
    if design.pump is None or design.point is None:
        said = joined(" ", (n.message for n in pumps.warnings if n.code == "no-pump-fits"))
        reasons = said or (design.operation.headline if design.operation else "")
        design = replace(design, checks=[Check("duty", "fail", reasons)])
    else:
        design = _Composer(design, design.pump, design.point, valves, display).composed(notices)
    notices += rise_warnings(design.wet_well, file.system, display) if design.wet_well else []
    if design.air_valves:
        # A system ends at an open surface.
        notices += [notice for notice in design.air_valves.warnings if notice.code != "high-end"]
    notices += design.surge.warnings if design.surge else []
    design = replace(design, warnings=list(dict.fromkeys(notices)))
    return replace(
        design, headline=_headline(design, display), bill_of_quantities=bill_of(design, display)
    )


class _Composer:
    def __init__(
        self,
        design: StationDesign,
        pump: Candidate,
        point: StationPoint,
        valves: AirValves,
        display: Display,
    ) -> None:
        self._design, self._pump, self._point, self._valves = design, pump, point, valves
        self._file, self._display = design.file, display
        self._system = replace(design.system, flow_m3_s=point.flow_m3_s)
        curve = pump.trace.performance
        self._shut = shut_line(self._system, shut_off_head(pump))
        self._shut_off_known = curve.flow[0] <= NEAR_SHUT_OFF * curve.flow[-1]
        self._checks: list[Check] = []

    def composed(self, notices: Sequence[Notice]) -> StationDesign:
        design, system, display = self._design, self._system, self._display
        self._checks += [
            checks.duty_check(design, self._pump, self._point, notices, display),
            *checks.pump_checks(self._pump, design.operating_points, notices, display),
            checks.standby_check(design.standby),
        ]
        well = self._wet_well()
        self._checks += self._line_checks()
        placement, surge = self._protection()
        line = grade_points(system, self._line(self._point)) if system.profile else None
        return replace(
            design,
            shut_off_pa=float(self._shut.pressures.max()),
            grade_line=line,
            wet_well=well,
            air_valves=placement,
            surge=surge,
            checks=self._checks,
        )

    def _line(self, point: StationPoint, *, for_vacuum: bool = False) -> GradeLine:
        system = self._system.shared_by(point.running)
        if point.static_head_m != system.static_head_m:
            system = at_lowest_static_head(system, for_vacuum=for_vacuum)
        return grade_line(system, point.flow_m3_s, point.head_m)

    def _wet_well(self) -> WetWell | None:
        section, design = self._file.content.wet_well, self._design
        if section is None:
            return None
        flows = {point.running: point.flow_m3_s for point in design.operating_points}
        statics = 1 + (design.system.lowest_static_head_m is not None)
        if len(design.operating_points) < design.duty * statics:
            said = "The well is not sized, because the pumps' greatest flow lies off their curve."
            self._checks.append(Check("starts", "not checked", said))
            return None
        well = design_wet_well(self._file, section, list(flows.values()))
        self._checks += wet_well_checks(well, self._point.flow_m3_s, self._display)
        return well

    def _line_checks(self) -> Iterator[Check]:
        system, display, points = self._system, self._display, self._design.operating_points
        yield checks.velocity_check(system, points, display)
        highest = max(map(self._line, points), key=lambda line: line.pressures.max())
        yield checks.rating_check("pipe-rating", system, highest, "In steady flow", display)
        doubt = "" if self._shut_off_known else "The pump's curve does not reach back to no flow."
        yield checks.rating_check(
            "shut-off", system, self._shut, "Against a shut valve", display, doubt
        )
        lines = [self._line(point, for_vacuum=True) for point in points]
        yield checks.vacuum_check(system, lines, display)

    def _protection(self) -> tuple[AirValvePlacement | None, SurgeAnalysis | None]:
        """The valves bound the surge, and the surge sets their class, so each is found twice."""
        system, chainages = self._system, long_section(self._system)[0]
        highest = self._shut.heads_at(chainages)
        placement = self._valves.place(system, highest) if system.profile else None
        surge = self._surge(placement)
        if placement and surge:
            along, heads = np.array([(p.chainage_m, p.max_head_m) for p in surge.points]).T
            first = self._added(placement)
            peaks = np.maximum(highest, _peaks(chainages, along, heads))
            placement = self._valves.place(system, peaks)
            surge = surge if self._added(placement) == first else self._surge(placement)
        self._checks += [checks.valve_check(placement)] if placement else []
        for check in surge.checks if surge else ():
            self._checks.append(replace(check, code=f"surge-{check.code.removeprefix('surge-')}"))
        if surge is None and not any(check.code == "surge" for check in self._checks):
            self._checks.append(checks.NO_SURGE)
        return placement, surge

    def _surge(self, placement: AirValvePlacement | None) -> SurgeAnalysis | None:
        content = self._file.content
        if content.surge is None and not content.device:
            return None
        given = any(slug(d.type) == "vessel" and (d.air or d.volume) for d in content.device)
        lowest = self._design.operation and self._design.operation.lowest_static_point
        pumping = Pumping(self._pump, self._point.flow_m3_s, lowest.flow_m3_s if lowest else None)
        added = self._added(placement) if placement else []
        try:
            return analyse_surge(self._file, pumping, self._valves.catalogue, added, not given)
        except InputError as error:
            if not any((c.code, c.status) == ("vacuum", "fail") for c in self._checks):
                raise
            self._checks.append(Check("surge", "not checked", "The line " + error.message))
            return None

    def _added(self, placement: AirValvePlacement) -> list[DeviceSection]:
        """An air valve of the file's own takes the place of the one placed there."""
        own = [
            parse(
                device.at or "0 m",
                Kind.LENGTH,
                key_place(self._file.label, "device", row, "at"),
                "any",
            )
            for row, device in enumerate(self._file.content.device)
            if slug(device.type) == "air-valve"
        ]
        return [
            DeviceSection(type="air-valve", at=f"{v.chainage_m:.3f} m", valve=v.id, count=v.count)
            for v in placement.valves
            if v.id and all(abs(v.chainage_m - at) > SAME_PLACE_M for at in own)
        ]


def _peaks(chainages: Floats, along: Floats, heads: Floats) -> Floats:
    """At each chainage, the highest head on the reaches beside it."""
    rows = np.clip(chainages.searchsorted(along), 1, len(chainages) - 1)
    peaks = np.interp(chainages, along, heads)
    for side in (rows - 1, rows):
        np.maximum.at(peaks, side, heads)
    return peaks


def _headline(design: StationDesign, display: Display) -> str:
    point, pump = design.point, design.pump
    if point is None or pump is None:
        return "The station has no design. " + design.checks[0].message

    def named(lead: str, status: Status) -> list[str]:
        labels = dict.fromkeys(label_of(c) for c in design.checks if c.status == status)
        return [f"{lead}: {', '.join(labels)}."] * bool(labels)

    name = " ".join(filter(None, (pump.maker, pump.model)))
    roles = f" ({design.duty} duty and {design.standby} standby)" * bool(design.standby)
    basis = ", on an estimated curve" * (pump.data_quality == "estimated")
    delivers = (
        f"{design.duty + design.standby} × {name}{roles} will deliver "
        f"{display.text(point.flow_m3_s, Kind.FLOW)} at {display.text(point.head_m, Kind.HEAD)}"
        f"{basis}."
    )
    if design.surge and (vessel := design.surge.sized_vessel):
        size = display.text(vessel.volume_m3, Kind.VOLUME)
        delivers += f" Against water hammer the line needs an air vessel of {size}."
    elif design.surge and design.surge.sizing:
        delivers += f" {design.surge.sizing}"
    failed = named("The design fails", "fail")
    doubts = named("Warnings", "warn") + named("Not checked", "not checked")
    verdict = ["No check fails." if doubts else "Every check passes."] * (not failed)
    said = [notice.message for notice in design.warnings if notice.code in checks.IN_THE_HEADLINE]
    return joined(" ", [*failed, delivers, *verdict, *doubts, *said])
