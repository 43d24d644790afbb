"""What an engineer should know about a pipeline besides its valves; one warning a kind."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from dutypoint.messages import Input, Message
from dutypoint.physics.air.profile import Profile
from dutypoint.records import Floats
from dutypoint.results import Notice
from dutypoint.selection.air_valves.landmarks import END_M
from dutypoint.selection.air_valves.results import Gap, PlacedValve, ProfileReach
from dutypoint.selection.air_valves.rules import LEAST_RISE, PRESSURE_CLASSES
from dutypoint.units import Display, Kind

_MOST_LISTED = 6
_MOST_CLOSE_CALLS = 100
"""No table shows a place where a valve could come."""


class LineWarnings:
    def __init__(self, profile: Profile, display: Display) -> None:
        self._profile, self._display = profile, display

    def of_gaps(self, gaps: Sequence[Gap]) -> Iterator[Notice]:
        for gap in gaps:
            tops = [at for at in (gap.from_m, gap.to_m) if self._stands_high(at)]
            top = f" A high point at {self._points(tops)} has no valve either." if tops else ""
            yield Notice(
                "survey-gap",
                f"No survey from {self._spans([(gap.from_m, gap.to_m)])}, so nothing is placed "
                f"there. It needs at least {gap.valves_needed} more valves.{top} If the pipe "
                "runs straight there, add points along it.",
            )

    def of_grade_line(self, grade_line: Floats | None, tolerance: float) -> Iterator[Notice]:
        if grade_line is None:
            return
        above, x = self._profile.elevations - grade_line, self._profile.chainages
        edges = np.flatnonzero(np.diff(np.pad(above > 0, 1))).reshape(-1, 2).tolist()
        if len(edges) and above.max() > min(tolerance, 0.05):
            spans = self._spans((x[first], x[last - 1]) for first, last in edges)
            yield Notice(
                "above-grade-line",
                f"The pipe lies above the grade line at {spans}, by up to "
                f"{self._display.text(above.max(), Kind.HEAD)} at "
                f"{self._points([x[above.argmax()]])}. An air valve there lets air in and "
                "throttles the flow: raise the head or lower the pipe.",
            )

    def of_service(
        self, flow: float | None, head: float | None, pump_inferred: bool | None
    ) -> Iterator[Notice]:
        if pump_inferred:
            yield Notice(
                "pump-assumed",
                "The line climbs, so a pump is taken to stand at its start. "
                + Message("If none does, give ", Input("pump", False), "."),
            )
        if flow is None or head is None:
            lacking = "Air release was" if head is not None else "Air release and PN were"
            remedy = Message("give ", Input("flow"), " and ", Input("head"), ".")
            yield Notice("service-not-checked", f"{lacking} not checked: " + remedy)

    def of_valves(self, valves: Sequence[PlacedValve]) -> Iterator[Notice]:
        numbers: dict[Notice, list[str]] = {}
        for valve in valves:
            notices = list(valve.warnings)
            if valve.static_pressure_pa is not None and valve.pn is None:
                message = f"The pressure is above PN {PRESSURE_CLASSES[-1]}."
                notices.append(Notice("pressure-class", message))
            for notice in notices:
                numbers.setdefault(notice, []).append(str(valve.number))
        for notice, places in numbers.items():
            subject = f"Valve {places[0]}" if len(places) == 1 else f"Valves {_listed(places)}"
            yield Notice(notice.code, f"{subject}: " + notice.message)

    def of_reaches(self, reaches: Sequence[ProfileReach]) -> Iterator[Notice]:
        if flat := _joined(reach for reach in reaches if reach.too_flat):
            yield Notice(
                "flat-reach",
                f"Flatter than 0.2 % up or 0.5 % down, so air moves poorly: {self._spans(flat)}.",
            )
        if steep := _joined(reach for reach in reaches if reach.clears_air is False):
            yield Notice(
                "air-not-cleared",
                f"The flow cannot carry air down {self._spans(steep)}. Pockets there rise "
                "against it, so the valves above must release air.",
            )

    def of_shape(self, merged: list[float], humps: list[float]) -> Iterator[Notice]:
        if merged:
            yield Notice(
                "high-points-merged",
                f"The high points at {self._points(merged)} share a higher neighbour's valve and "
                "may hold some air. A smaller "
                + Message(Input("merge_distance"), " gives each its own."),
            )
        if humps:
            yield Notice(
                "narrow-high-point",
                f"The high points at {self._points(humps)} are too narrow to tell from a wrong "
                "level, and have no valve. If the pipe does rise there, each needs one.",
            )
        x, bores = self._profile.chainages, self._profile.bores
        if len(changes := x[1:-1][np.diff(bores[:-1]) != 0]):
            message = f"The bore changes at {self._points(changes)}: check that no air is trapped."
            yield Notice("bore-change", message)

    def of_ends(self, reaches: Sequence[ProfileReach]) -> Iterator[Notice]:
        x = self._profile.chainages
        first = next((reach for reach in reaches if abs(reach.slope) > LEAST_RISE), None)
        if first and first.slope > 0 and first.from_m <= x[0] + END_M:
            yield Notice(
                "high-start",
                "The line starts on a fall. If a gate or a check valve can close that end, it "
                "needs a valve sized for that fall's burst.",
            )
        if reaches and reaches[-1].to_m == x[-1] and reaches[-1].slope < -LEAST_RISE:
            yield Notice(
                "high-end",
                "The line ends on a rise. Unless that end is open, it needs a valve too.",
            )

    def of_margins(self, places: Sequence[float]) -> Iterator[Notice]:
        if places:
            yield Notice(
                "marginal-place",
                f"Close calls at {self._points(places, _MOST_CLOSE_CALLS)}: an error of 2 cm in "
                "the levels could add, drop or resize a valve there. Check those levels, or allow "
                "for the worse case.",
            )

    def _stands_high(self, at: float) -> bool:
        level = self._profile.elevation_at
        return level(at) - max(level(at - END_M), level(at + END_M)) > LEAST_RISE * END_M

    def _figure(self, chainage: float) -> str:
        return f"{self._display.unit(Kind.LENGTH).from_si(chainage):.0f}"

    def _points(self, chainages: Iterable[float], most: int = _MOST_LISTED) -> str:
        return self._spans(((at, at) for at in chainages), most)

    def _spans(self, spans: Iterable[tuple[float, float]], most: int = _MOST_LISTED) -> str:
        words = [" to ".join(dict.fromkeys(map(self._figure, span))) for span in spans]
        return _listed(words, f" {self._display.symbol(Kind.LENGTH)}", most)


def _listed(words: list[str], unit: str = "", most: int = _MOST_LISTED) -> str:
    more = f" and {len(words) - most} more" if len(words) > most else ""
    return f"{', '.join(words[:most])}{unit}{more}"


def _joined(reaches: Iterable[ProfileReach]) -> list[tuple[float, float]]:
    spans: list[tuple[float, float]] = []
    for reach in reaches:
        start = spans.pop()[0] if spans and spans[-1][1] == reach.from_m else reach.from_m
        spans.append((start, reach.to_m))
    return spans
