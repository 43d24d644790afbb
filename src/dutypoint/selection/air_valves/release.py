"""Air release in service: the main valve's own nozzle, or a release valve beside it."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from dutypoint.physics.air.orifice import orifice_flow, orifice_for
from dutypoint.results import QUALITIES, Notice, Quality
from dutypoint.selection.air_valves.browsing import StoredValve, curve_of, valve_fields
from dutypoint.selection.air_valves.results import Release, ReleaseValve
from dutypoint.selection.air_valves.rules import MOST_IN_PARALLEL, RELEASE_SHARE, most_pressure

WIDEST_NOZZLE_M = 0.0127
"""A nozzle of unknown bore in a combination valve is taken to be half an inch at most."""


class Service(NamedTuple):
    """The line at work: its water flow, and its gauge pressure, above zero, at the valve."""

    flow: float
    pressure: float


class _Nozzles(NamedTuple):
    valve: StoredValve
    number: int
    capacity: float
    quality: Quality


class Releasing:
    def __init__(self, valves: Sequence[StoredValve]) -> None:
        self._curves = {item.id: curve_of(item.record, "release") for item in valves}
        self._separate = [item for item in valves if item.record.type == "release"]

    def at(
        self, main: StoredValve, count: int, service: Service | None, rating: float | None
    ) -> tuple[Release | None, list[Notice]]:
        """How air is released beside `count` of the `main` valve, rated for `rating` Pa."""
        bare = main.record.type == "air-vacuum"
        if service is None:
            message = "It has no nozzle. To size a release valve, give the flow and the pressure."
            return None, [Notice("release-not-sized", message)] if bare else []
        air, notices = RELEASE_SHARE * service.flow, []
        nozzles = self._nozzles(main, service.pressure, count)
        if nozzles is None and not bare and air <= count * self._at_best(main, service.pressure):
            message = "Its air release at that pressure is unknown: ask for the nozzle needed."
            notices.append(Notice("release-not-checked", message))
        elif nozzles is None or nozzles.capacity < air:
            nozzles = self._separate_valve(air, service.pressure, rating or 0.0)
            if nozzles is None:
                message = (
                    "It needs a release valve beside it, and the catalogue has none that fits."
                )
                notices.append(Notice("no-release-valve", message))
        separate = None
        if nozzles and nozzles.valve is not main:
            separate = ReleaseValve(**valve_fields(nozzles.valve), count=nozzles.number)
        release = Release(
            air_flow_m3_s=air,
            pressure_pa=service.pressure,
            nozzle_needed_m=orifice_for(air, "release", max(service.pressure, 1.0)),
            capacity_m3_s=nozzles.capacity if nozzles else None,
            capacity_quality=nozzles.quality if nozzles else None,
            valve=separate,
        )
        return release, notices

    def _nozzles(self, valve: StoredValve, pressure: float, count: int) -> _Nozzles | None:
        """Outside its curve a nozzle may not seal or not open, so nothing is known there."""
        curve, record = self._curves[valve.id], valve.record
        if curve is not None:
            flow = curve.flow_at(pressure) if pressure >= curve.first_given else None
            return None if flow is None else _Nozzles(valve, count, count * flow, record.quality)
        if record.nozzle_m is None:
            return None
        flow = orifice_flow(record.nozzle_m, "release", pressure)
        return _Nozzles(valve, count, count * flow, "estimated")

    def _at_best(self, valve: StoredValve, pressure: float) -> float:
        """The most that a nozzle can pass where nothing is known of it, or its curve has ended."""
        widest = orifice_flow(WIDEST_NOZZLE_M, "release", pressure)
        if (curve := self._curves[valve.id]) is None or not curve.last:
            return widest
        edge = min(max(pressure, curve.first_given), curve.last)
        growth = widest / orifice_flow(WIDEST_NOZZLE_M, "release", edge)
        return curve.capacity(edge) * max(growth, 1.0)

    def _separate_valve(self, air: float, pressure: float, rating: float) -> _Nozzles | None:
        fitting = []
        for valve in self._separate:
            one = self._nozzles(valve, pressure, 1)
            rated = rating <= most_pressure(valve.record.pn)
            if one and rated and air <= one.capacity * MOST_IN_PARALLEL:
                count = math.ceil(air / one.capacity)
                fitting.append(one._replace(number=count, capacity=count * one.capacity))
        return min(
            fitting,
            key=lambda set_: (set_.number, QUALITIES.index(set_.quality), set_.capacity),
            default=None,
        )
