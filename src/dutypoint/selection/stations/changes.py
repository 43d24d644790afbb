"""What a station's design came to when it was saved, and what has changed since."""

import math
from collections.abc import Iterator, Mapping

from dutypoint.catalogue.stations import Outcome, SavedStation
from dutypoint.errors import quoted
from dutypoint.results import Notice
from dutypoint.selection.stations.results import StationDesign
from dutypoint.units import Display, Kind
from dutypoint.version import __version__

CHANGES = ("catalogue-changed", "pump-replaced", "pump-gone", "design-changed")
_SAME = 0.005
_FIGURES = {
    "flow_m3_s": ("the flow", Kind.FLOW),
    "head_m": ("the head", Kind.HEAD),
    "shaft_power_w": ("the shaft power", Kind.POWER),
    "motor_w": ("the motor", Kind.POWER),
    "diameter_m": ("the main's bore", Kind.DIAMETER),
    "active_volume_m3": ("the well's active volume", Kind.VOLUME),
    "air_valves": ("the number of air valves", None),
    "max_pressure_pa": ("the highest surge pressure", Kind.PRESSURE),
}


def outcome_of(design: StationDesign) -> Outcome:
    point, surge = design.point, design.surge
    figures = {
        "flow_m3_s": point and point.flow_m3_s,
        "head_m": point and point.head_m,
        "shaft_power_w": point and point.shaft_power_w,
        "motor_w": design.pump and design.pump.motor.size_w,
        "diameter_m": design.system.main[0].diameter_m,
        "active_volume_m3": design.wet_well and design.wet_well.active_volume_m3,
        "air_valves": sum(v.count or 0 for v in design.air_valves.valves)
        if design.air_valves
        else None,
        "max_pressure_pa": surge and max(place.max_pressure_pa for place in surge.points),
    }
    return Outcome(
        headline=str(design.headline),
        picks=design.picks,
        catalogues={item.catalogue: item.revision for item in design.items},
        figures={key: value for key, value in figures.items() if isinstance(value, float | int)},
        checks={check.code: check.status for check in design.checks},
        version=__version__,
    )


def catalogue_changes(saved: SavedStation, in_use: Mapping[str, int]) -> Iterator[Notice]:
    for name, then in saved.catalogues.items():
        if (now := in_use.get(name)) != then:
            since = f"is now at revision {now}" if now else "has been removed"
            yield Notice(
                "catalogue-changed",
                f"It used revision {then} of the catalogue {quoted(name)}, which {since}.",
            )


def design_changes(saved: SavedStation, design: StationDesign) -> Iterator[Notice]:
    now, display, changes = outcome_of(design), Display.following(design.typed), []
    for key, (label, kind) in _FIGURES.items():
        pair = saved.figures.get(key, math.nan), now.figures.get(key, math.nan)
        if not all(map(math.isnan, pair)) and not math.isclose(*pair, rel_tol=_SAME):
            then, today = (
                "unknown" if math.isnan(x) else display.text(x, kind) if kind else f"{x:g}"
                for x in pair
            )
            changes.append(f"{label} was {then}, and is {today}")
    changes += [
        f"the check {quoted(code)} went from {saved.checks[code]} to {status}"
        for code, status in now.checks.items()
        if saved.checks.get(code, status) != status
    ]
    if changes:
        by = f", by dutypoint {saved.version}" * (saved.version != __version__)
        yield Notice("design-changed", f"Since it was saved{by}: {'; '.join(changes)}.")
