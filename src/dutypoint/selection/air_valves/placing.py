"""The air valves of a whole pipeline: their places, demands, models and quantities."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from itertools import pairwise

from dutypoint.errors import InputError
from dutypoint.messages import Key, Message
from dutypoint.physics.air.profile import Profile
from dutypoint.physics.air.water import steepest_cleared_slope
from dutypoint.physics.grade_line import grade_line
from dutypoint.physics.pipeline import System
from dutypoint.records import Floats, ValveType
from dutypoint.results import Notice
from dutypoint.selection.air_valves.browsing import StoredValve
from dutypoint.selection.air_valves.choosing import Chooser, Need, checks_not_made, least_tee
from dutypoint.selection.air_valves.line_warnings import LineWarnings
from dutypoint.selection.air_valves.margins import marginal_places
from dutypoint.selection.air_valves.release import Service
from dutypoint.selection.air_valves.results import (
    AirValvePlacement,
    BillLine,
    Cause,
    Drain,
    Gap,
    PlacedValve,
    ProfileReach,
    ValveCandidate,
    ValveItem,
)
from dutypoint.selection.air_valves.rules import (
    LEAST_FALL,
    LEAST_RISE,
    Rules,
    default_tolerance,
    pressure_class,
)
from dutypoint.selection.air_valves.sites import LEVEL_SLOPE, Site, Siting
from dutypoint.selection.air_valves.sizing import escape_cause
from dutypoint.units import GRAVITY, Display, Typed

MAX_PLACES = 10_000

_SEWAGE = re.compile(
    r"(?<!not for )\b(sewage|sewer|waste ?water|fognatur|acque reflue|"
    r"abwasser|eaux usées|aguas residuales|esgoto)",
    re.IGNORECASE,
)
_LABEL_WITHIN_M = 15.0


@dataclass(frozen=True, kw_only=True)
class Line:
    """A system with a profile, and how it runs. `pump` is None to have it inferred."""

    system: System
    pump: bool | None = None
    tolerance: float | None = None
    merge_distance: float
    highest: Floats | None = None
    """The highest head at each point of the profile, where surge or a shut valve is known."""

    @property
    def profile(self) -> Profile:
        if self.system.profile is None:
            remedy = Key("profile", '"main.csv"')
            raise InputError(Message("has no profile. Add ", remedy, "."), self.system.name)
        return self.system.profile

    @property
    def flow(self) -> float | None:
        return self.system.flow_m3_s

    @cached_property
    def grade_line(self) -> Floats | None:
        """Its level at each point of the profile, where the line's first level is known."""
        if self.system.from_level_m is None:
            return None
        flow = self.flow or 0.0
        needed = float(self.system.head(flow))
        lift = needed if self.pump and needed > 0 else None
        return grade_line(self.system, flow, lift).heads_at(self.profile.chainages)

    @property
    def head(self) -> float | None:
        return None if self.grade_line is None else float(self.grade_line[0])


def place_valves(
    valves: Sequence[StoredValve],
    line: Line,
    rules: Rules,
    typed: Typed,
    warnings: Sequence[Notice] = (),
) -> AirValvePlacement:
    profile, display = line.profile, Display.following(typed)
    if line.system.service == "sewage":
        valves, warnings = _for_sewage(valves, warnings)
    tolerance = line.tolerance or default_tolerance(float(profile.bores[:-1].min()))
    sitings = _sitings(line, rules, tolerance)
    sites = _sites(sitings)
    if len(sites) > MAX_PLACES:
        raise InputError(
            f"needs {len(sites):,} air valves, past the limit of {MAX_PLACES:,}. Raise the "
            "tolerance or the spacing, or split it.",
            profile.name,
        )
    schedule = _Schedule(line, rules, Chooser(valves, rules, display))
    marginal = marginal_places(
        profile,
        sites,
        lambda other: _sites(
            _sitings(replace(line, system=replace(line.system, profile=other)), rules, tolerance)
        ),
        schedule.size,
    )
    pumped = _is_pumped(line, tolerance)
    if pumped:
        start = float(profile.chainages[0])
        sites.insert(0, Site(at=start, reason="pump", lie="rising", escaping=line.flow))
    placed = tuple(schedule.add(site, site.at in marginal) for site in sites)
    gaps = _gaps(profile, rules.spacing_m)
    reaches = _reaches(line, sitings)
    remarks = LineWarnings(profile, display)
    return AirValvePlacement(
        name=line.system.name,
        points=len(profile.chainages),
        length_m=float(profile.chainages[-1] - profile.chainages[0]),
        flow_m3_s=line.flow,
        head_m=line.head,
        tolerance_m=tolerance,
        merge_distance_m=line.merge_distance,
        rules=rules,
        valves=placed,
        bill_of_quantities=schedule.bill(),
        drains=_drains(profile, sitings),
        gaps=gaps,
        reaches=reaches,
        marginal_chainages_m=marginal,
        not_checked=checks_not_made(
            (notice for valve in placed for notice in valve.warnings),
            has_pressure=line.head is not None,
            has_flow=line.flow is not None,
        ),
        warnings=(
            *warnings,
            *remarks.of_gaps(gaps),
            *remarks.of_grade_line(line.grade_line, tolerance),
            *remarks.of_service(line.flow, line.head, pumped if line.pump is None else None),
            *remarks.of_valves(placed),
            *remarks.of_reaches(reaches),
            *remarks.of_shape(
                merged=[at for siting in sitings for at in siting.marks.merged],
                humps=[at for siting in sitings for at in siting.ground.humps()],
            ),
            *remarks.of_ends(reaches),
            *remarks.of_margins(marginal),
        ),
        profile=profile,
        grade_line=line.grade_line,
        system=line.system,
        typed=typed,
    )


def _for_sewage(
    valves: Sequence[StoredValve], warnings: Sequence[Notice]
) -> tuple[Sequence[StoredValve], Sequence[Notice]]:
    """A clean-water valve clogs, so it stands in for its size alone."""
    fit = [
        valve
        for valve in valves
        if _SEWAGE.search(f"{valve.record.series} {valve.record.model} {valve.record.note}")
    ]
    message = (
        "The catalogue has no air valve for sewage, so the models shown give the size alone. "
        "Order a sewage type that passes as much air."
    )
    return (fit, warnings) if fit else (valves, [Notice("no-sewage-valve", message), *warnings])


def _sitings(line: Line, rules: Rules, tolerance: float) -> list[Siting]:
    return [
        Siting(line.profile, part, rules, tolerance, line.merge_distance)
        for part in line.profile.surveyed_parts(rules.spacing_m)
        if part.stop - part.start > 1
    ]


def _sites(sitings: list[Siting]) -> list[Site]:
    return [site for siting in sitings for site in siting.sites()]


class _Schedule:
    """Gives each site its valves, and keeps count of them."""

    def __init__(self, line: Line, rules: Rules, chooser: Chooser) -> None:
        self._line, self._profile, self._rules, self._chooser = line, line.profile, rules, chooser
        self._weight = line.system.liquid.density_kg_m3 * GRAVITY
        # A full line stands at least to its highest point, whatever the head.
        top = float(line.profile.elevations.max())
        self._top = top if line.head is None else max(line.head, top)
        self._items: dict[str, ValveItem] = {}
        self._quantities: Counter[tuple[str, int | None]] = Counter()
        self._places = 0

    def size(self, site: Site) -> list[tuple[int, int]]:
        """The count and DN that the site would get, if any."""
        return [(n, valve.record.dn) for n, valve in self._chooser.ranked(self._need(site))[:1]]

    def add(self, site: Site, marginal: bool) -> PlacedValve:
        self._places += 1
        level, need = self._profile.elevation_at(site.at), self._need(site)
        bore, filling, water = self._flows(site)
        static, has_head = need.pressure or 0.0, self._line.head is not None
        ranked = self._chooser.ranked(need)
        valve = self._chooser.candidate(ranked[0][1], ranked[0][0], need) if ranked else None
        pn = pressure_class(static) if has_head else None
        self._count(valve, pn)
        return PlacedValve(
            number=self._places,
            chainage_m=site.at,
            elevation_m=level,
            label=self._profile.label_near(site.at, _LABEL_WITHIN_M),
            reason=site.reason,
            type=_type(need, valve),
            diameter_m=bore,
            upstream_slope=site.upstream_slope,
            downstream_slope=site.downstream_slope,
            burst_flow_m3_s=None if need.after_pump else site.escaping,
            draining_flow_m3_s=filling,
            filling_flow_m3_s=filling,
            water_flow_m3_s=water,
            air_flow_m3_s=need.inflow,
            governs=self._governs(site, water, valve),
            **{name: getattr(valve, name, None) for name in _FROM_THE_VALVE},
            valve_type=valve.type if valve else None,
            pressure_pa=self._pressure(site.at, level),
            static_pressure_pa=static if has_head else None,
            pn=pn,
            tee_m=least_tee(bore, valve),
            marginal=marginal,
            warnings=valve.warnings if valve else (self._no_fit(need),),
        )

    def bill(self) -> tuple[BillLine, ...]:
        lines = [
            BillLine(
                **{item.name: getattr(self._items[key], item.name) for item in fields(ValveItem)},
                pn_needed=pn,
                quantity=quantity,
            )
            for (key, pn), quantity in self._quantities.items()
        ]
        lines.sort(key=lambda row: (row.catalogue, row.model, row.dn, row.pn_needed or 0))
        return tuple(lines)

    def _flows(self, site: Site) -> tuple[float, float, float]:
        """The bore, the filling flow, and the water flow that the inflow is sized for."""
        bore = max(self._profile.pipe_at(site.at + side)[0] for side in (-1e-6, 0))
        filling = self._rules.filling_flow(bore)
        return bore, filling, max(site.escaping or 0.0, 0.0 if site.reason == "pump" else filling)

    def _need(self, site: Site) -> Need:
        level, (_, filling, water) = self._profile.elevation_at(site.at), self._flows(site)
        flow, pressure = self._line.flow, self._pressure(site.at, level)
        return Need(
            inflow=water * self._rules.safety_factor,
            filling=filling,
            pressure=(self._highest(site.at) - level) * self._weight,
            releases=site.lie != "rising",
            service=Service(flow, pressure) if flow and pressure and pressure > 0 else None,
            after_pump=site.reason == "pump",
        )

    def _highest(self, at: float) -> float:
        heads = self._line.highest
        return self._top if heads is None else max(self._top, self._profile.value_at(heads, at))

    def _pressure(self, at: float, level: float) -> float | None:
        if self._line.grade_line is None or self._line.flow is None:
            return None
        return (self._profile.value_at(self._line.grade_line, at) - level) * self._weight

    def _count(self, valve: ValveCandidate | None, pn: int | None) -> None:
        for item in (valve, valve and valve.release and valve.release.valve):
            if item:
                self._items[item.id] = item
                self._quantities[item.id, pn] += item.count

    def _governs(self, site: Site, water: float, valve: ValveCandidate | None) -> Cause:
        if valve and valve.governs == "filling":
            return "filling"
        if site.reason == "pump":
            return "pump"
        return escape_cause(self._rules) if water == site.escaping else "draining"

    def _no_fit(self, need: Need) -> Notice:
        nearest = self._chooser.nearest(self._chooser.rated, need)
        if not nearest:
            return Notice("no-valve-fits", "No valve of those chosen has a large orifice.")
        miss = self._chooser.rejection(nearest[0], need)
        reasons = " ".join(reason.message for reason in miss.reasons)
        said = f"No valve fits, even in parallel. The nearest is {miss.model} DN {miss.dn}."
        return Notice("no-valve-fits", f"{said} {reasons}")


_FROM_THE_VALVE = (
    "id", "maker", "model", "data_quality", "catalogue", "revision", "dn", "count", "vacuum_pa",
    "overpressure_pa", "inflow_capacity_m3_s", "release",
)  # fmt: skip


def _type(need: Need, valve: ValveCandidate | None) -> ValveType:
    if need.after_pump:
        return valve.type if valve else "anti-shock"
    return "combination" if need.releases else "air-vacuum"


def _is_pumped(line: Line, tolerance: float) -> bool:
    """Unless told, a line with a flow is pumped when it climbs above its start."""
    if line.pump is not None:
        return line.pump
    levels = line.profile.elevations
    return line.flow is not None and bool(levels.max() > levels[0] + tolerance)


def _gaps(profile: Profile, spacing: float) -> tuple[Gap, ...]:
    parts = profile.surveyed_parts(spacing)
    ends = [profile.chainages[[a.stop - 1, b.start]].tolist() for a, b in pairwise(parts)]
    return tuple(
        Gap(from_m=start, to_m=end, valves_needed=math.ceil((end - start) / spacing) - 1)
        for start, end in ends
    )


def _drains(profile: Profile, sitings: list[Siting]) -> tuple[Drain, ...]:
    return tuple(
        Drain(
            chainage_m=low.at,
            elevation_m=profile.elevation_at(low.at),
            label=profile.label_near(low.at, _LABEL_WITHIN_M),
        )
        for siting in sitings
        for low in siting.marks.lows
    )


def _reaches(line: Line, sitings: list[Siting]) -> tuple[ProfileReach, ...]:
    found = []
    for reach in (reach for siting in sitings for reach in siting.reaches()):
        clears = None
        if line.flow is not None and reach.slope >= LEVEL_SLOPE:
            bore, _ = line.profile.pipe_at((reach.start + reach.end) / 2)
            clears = reach.slope < steepest_cleared_slope(line.flow, bore)
        found.append(
            ProfileReach(
                from_m=reach.start,
                to_m=reach.end,
                slope=reach.slope,
                # A pipe laid at just the least slope must not fail by a rounded level.
                too_flat=-0.98 * LEAST_RISE < reach.slope < 0.98 * LEAST_FALL,
                clears_air=clears,
            )
        )
    return tuple(found)
