"""Holds the heads along the line against its ratings, the vacuum limit and the vapour pressure."""

from collections.abc import Iterator, Sequence

import numpy as np

from dutypoint.formats.system_pipes import few
from dutypoint.messages import Key, Message
from dutypoint.physics.air.curve import AirCurve
from dutypoint.physics.surge.air_valves import AirValve, free_air
from dutypoint.results import Check, Notice, known
from dutypoint.selection.surge.case import Case
from dutypoint.selection.surge.equipment import Fitted
from dutypoint.selection.surge.results import SurgeDevice, SurgePoint, Verdict
from dutypoint.selection.surge.runs import Outcome
from dutypoint.units import Kind

_BOILING_M = 0.1
"""This near to the vapour pressure, the free gas has grown into a cavity."""
_NOISE_M = 1e-3
_GRID_SHARE, _STILL_M = 0.03, 0.1
_PLAIN_OUTFLOW = 0.1
"""A valve that lets air out at over this share of the rate that it lets it in will slam."""


class Envelope:
    """The pressures of one design, as heads, at the stations and at the profile's own points."""

    def __init__(
        self, case: Case, outcome: Outcome, fitted: Sequence[Fitted], design: int = 0
    ) -> None:
        self._case, line = case, case.line
        own = np.union1d(case.landmarks, [each.device.at for each in fitted])
        apart = np.abs(outcome.stations[:, None] - own).min(axis=1) > 1e-6
        self.chainages = at = np.union1d(own, outcome.stations[apart])
        self.levels = np.interp(at, line.chainages, line.elevations)
        self._vapour = line.vapour - line.atmosphere
        low, high = outcome.envelope(design, at)
        # Between two stations a summit may seem to lie under the vapour pressure.
        self.low, self.high = np.maximum(low - self.levels, self._vapour), high - self.levels
        self._ratings, self._rated = np.full(len(at), np.inf), np.full(len(at), "", dtype=object)
        ends = [(0.0, 0.0, p) for p in case.system.pipes if p.each_pump and p.side == "discharge"]
        for start, end, pipe in (
            *zip(line.joints, line.joints[1:], case.system.main, strict=False),
            *ends,
        ):
            self._rate(start, end, pipe.rating_pa, pipe.name)
        for each in fitted:
            self._rate(each.device.at, each.device.at, each.rating_pa, each.description)

    @property
    def separates(self) -> bool:
        return bool(self.low.min() < self._vapour + _BOILING_M)

    @property
    def holds(self) -> bool:
        vacuum = -self.low.min() > self._case.max_vacuum + _NOISE_M
        return not (self.separates or vacuum or (self.high > self._ratings).any())

    def pressures_at(self, chainage: float) -> tuple[float, float]:
        """The lowest and the highest, in Pa."""
        row, weight = self.chainages.searchsorted(chainage), self._case.weight
        return float(self.low[row] * weight), float(self.high[row] * weight)

    def verdict(self, others: Sequence[Check] = ()) -> Verdict:
        case, weight = self._case, self._case.weight
        checks = [self._rating(), self._vacuum(), self._separation(), *others]
        statuses = {check.status for check in checks}
        steady = np.interp(self.chainages, case.line.joints, case.line.heads)
        columns = (self.chainages, self.levels, steady, self.low, self.high, self._ratings)
        return Verdict(
            safe=False if "fail" in statuses else None if "not checked" in statuses else True,
            column_separation=self.separates,
            max_pressure_pa=float(self.high.max() * weight),
            max_pressure_at_m=float(self.chainages[self.high.argmax()]),
            min_pressure_pa=float(self.low.min() * weight),
            min_pressure_at_m=float(self.chainages[self.low.argmin()]),
            checks=checks,
            points=[
                SurgePoint(
                    chainage_m=chainage,
                    elevation_m=level,
                    steady_head_m=head,
                    max_head_m=level + high,
                    min_head_m=level + low,
                    max_pressure_pa=high * weight,
                    min_pressure_pa=low * weight,
                    rating_pa=known(rating * weight),
                )
                for chainage, level, head, low, high, rating in np.column_stack(columns).tolist()
            ],
        )

    def beside(self, rougher: "Envelope") -> tuple[float, Check]:
        """How far the extremes lie from those on half the reaches."""
        changes = self.high.max() - rougher.high.max(), self.low.min() - rougher.low.min()
        change = float(np.abs(changes).max())
        moved = self._case.display.text(change, Kind.HEAD, 2)
        if self.holds != rougher.holds and change > _STILL_M:
            said = f"The verdict changes on a grid of half the reaches, by {moved} of head: "
            return change, Check("grid", "warn", said + "treat the line as marginal.")
        if change > max(_GRID_SHARE * (self.high - self.low).max() / 2, _STILL_M):
            said = f"The extremes move with the grid, by {moved} of head: allow at least that much."
            return change, Check("grid", "warn", said)
        said = f"On a grid of half the reaches the extremes differ by {moved} of head."
        return change, Check("grid", "pass", said)

    def _rate(self, start: float, end: float, rating: float | None, name: str) -> None:
        head = (rating or np.inf) / self._case.weight
        weaker = (self.chainages > start - 1e-3) & (self.chainages < end + 1e-3)
        weaker &= head < self._ratings
        self._ratings[weaker], self._rated[weaker] = head, name

    def _span(self, where: np.ndarray) -> str:
        first, last = (self._case.length(at) for at in self.chainages[where][[0, -1]])
        return f"at {first}" if first == last else f"between {first} and {last}"

    def _rating(self) -> Check:
        case, excess = self._case, self.high - self._ratings
        row = int(excess.argmax() if np.isfinite(excess).any() else self.high.argmax())
        unrated = [pipe.name for pipe in case.system.main if pipe.rating_pa is None]
        said = (
            f"The pressure reaches {case.pressure(self.high[row])} at "
            f"{case.length(self.chainages[row])}"
        )
        if unrated and excess[row] <= 0:
            advice = Message("Add ", Key("rating", '"16 bar"'), ".")
            return Check(
                "rating", "not checked", f"No rating is known for {few(unrated)}. " + advice
            )
        said += (
            f", {case.pressure(abs(excess[row]))} {'over' if excess[row] > 0 else 'under'} the "
            f"{case.pressure(self._ratings[row])} that {self._rated[row]} is rated for."
        )
        if excess[row] > 0:
            return Check("rating", "fail", f"{said} {self._remedy()}, or use a stronger class.")
        return Check("rating", "warn" if self.separates else "pass", said)

    def _vacuum(self) -> Check:
        case, row = self._case, int(self.low.argmin())
        excess = -self.low[row] - case.max_vacuum
        said = (
            f"The pressure falls to {case.pressure(self.low[row])} at "
            f"{case.length(self.chainages[row])}, {case.pressure(abs(excess))} "
            f"{'past' if excess > _NOISE_M else 'within'} the vacuum limit of "
            f"{case.pressure(case.max_vacuum)}."
        )
        if excess > _NOISE_M:
            span = self._span(-self.low > case.max_vacuum + _NOISE_M)
            return Check("vacuum", "fail", f"{said} {self._remedy()}, or let air in {span}.")
        if case.system.profile is None:
            advice = Message("High points are not checked for vacuum. Add a ", Key("profile"), ".")
            return Check("vacuum", "not checked", advice)
        return Check("vacuum", "pass", said)

    def _separation(self) -> Check:
        if self.separates:
            span = self._span(self.low < self._vapour + _BOILING_M)
            said = (
                f"The pressure falls to the vapour's {self._case.pressure(self._vapour)} {span}, "
            )
            said += "so the column parts. The peak when it closes again is uncertain."
            return Check("column-separation", "fail", said)
        margin = self._case.pressure(self.low.min() - self._vapour)
        said = f"The pressure stays {margin} above the vapour pressure"
        if self._case.system.profile is None:
            return Check("column-separation", "not checked", f"{said}, if the line slopes evenly.")
        return Check("column-separation", "pass", f"{said}.")

    def _remedy(self) -> str:
        return "Close more slowly" if self._case.closure else "Add or enlarge a vessel"


def device_checks(
    case: Case, fitted: Sequence[Fitted], devices: Sequence[SurgeDevice]
) -> Iterator[Check]:
    show, slamming = case.display.text, []
    for each, done in zip(fitted, devices, strict=True):
        where, device = case.length(done.chainage_m), each.device
        if each.type == "vessel":
            said = f"The air of the vessel at {where} grows to {show(done.max_air_m3, Kind.VOLUME)}"
            if done.volume_m3 is None:
                advice = Message(", and the vessel must hold more. Add its ", Key("volume"), ".")
                yield Check("vessel-empties", "not checked", said + advice)
            elif (done.max_air_m3 or 0) >= done.volume_m3:
                said += f", so it empties its {show(done.volume_m3, Kind.VOLUME)} and blows air "
                said += "into the line; the heads after that are not valid. Use a larger vessel."
                yield Check("vessel-empties", "fail", said)
            else:
                said += f" of its {show(done.volume_m3, Kind.VOLUME)}."
                yield Check("vessel-empties", "pass", said)
        elif done.min_level_m is not None:
            depth = done.min_level_m - case.line.elevation_at(done.chainage_m)
            said = f"The surge tank at {where} "
            if depth > 0:
                said += f"keeps {show(depth, Kind.HEAD)} of water, and must reach above the level "
                yield Check(
                    "tank-empties", "pass", f"{said}{show(done.max_level_m, Kind.HEAD, 4)}."
                )
            else:
                said += "empties, and the heads after that are not valid. Give it more area."
                yield Check("tank-empties", "fail", said)
        elif isinstance(device, AirValve) and done.max_air_m3:
            out, into = (
                free_air(device.outflow, "outflow", 5e3),
                free_air(device.inflow, "inflow", 5e3),
            )
            slamming += [where] * (out > _PLAIN_OUTFLOW * into)
    if slamming:
        said = f"The air leaves fast at {few(slamming)}, and the slam as it ends is uncertain. "
        yield Check("air-valve-slam", "warn", said + "An anti-shock valve cushions it.")


def valve_warnings(
    case: Case, fitted: Sequence[Fitted], devices: Sequence[SurgeDevice]
) -> Iterator[Notice]:
    beyond, sucking = [], []
    for each, done in zip(fitted, devices, strict=True):
        if isinstance(valve := each.device, AirValve) and done.max_air_m3:
            reached = {valve.inflow: -done.min_pressure_pa, valve.outflow: done.max_pressure_pa}
            if any(isinstance(way, AirCurve) and most > way.last for way, most in reached.items()):
                beyond.append(each.description)
            if case.line.head_at(valve.at) < case.line.elevation_at(valve.at) - 0.05:
                sucking.append(case.length(valve.at))
    if beyond:
        said = f"The pressure passes the end of the curves of {few(list(dict.fromkeys(beyond)))}. "
        yield Notice("air-curve-extended", said + "Beyond it the air flows as through an orifice.")
    if sucking:
        said = f"The line lies above its grade line at {few(sucking)}, so the air valve there lets "
        yield Notice(
            "above-grade-line", said + "air in before the event, and the flow is not steady."
        )
