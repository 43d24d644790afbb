"""Sorts what the calculations warn of into a station's one list of checks."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from dutypoint.formats.system_pipes import few
from dutypoint.messages import Key, Message, Phrase, joined
from dutypoint.physics.grade_line import GradeLine
from dutypoint.physics.pipeline import System
from dutypoint.results import Check, Notice, Status
from dutypoint.selection.air_valves.results import AirValvePlacement
from dutypoint.selection.pumps.results import Candidate
from dutypoint.selection.stations.results import StationDesign, StationPoint
from dutypoint.selection.systems.pressure import rating_warnings, vacuum_warnings
from dutypoint.selection.systems.velocity import velocity_warnings
from dutypoint.units import Display, Kind

NO_SURGE = Check(
    "surge",
    "not checked",
    Message("Water hammer is not checked. Add ", Phrase("a [surge] table", "a surge event"), "."),
)
IN_THE_HEADLINE = ("nothing-suits", "datum-assumed")
_AMPLE = 1.1
_MOST_OF_A_KIND = 4
_NO_PROFILE = Message(" are not checked. Add a ", Key("profile"), ".")


class Subject(NamedTuple):
    """The codes of the warnings that fail a check, that warn of it, and that leave it open."""

    fails: str = ""
    warns: str = ""
    unknown: str = ""
    remedy: str = ""


SUBJECTS = {
    "duty": Subject(
        "no-pump-fits duty-not-met head-below-system before-curve indeterminate too-viscous",
        remedy="Choose another pump or impeller, or change the bore.",
    ),
    "npsh": Subject(
        "npsh-short tank-boils",
        unknown="npsh-not-checked",
        remedy="Set the pump lower, or widen its suction pipe.",
    ),
    "motor": Subject("motor-overload", unknown="motor-not-checked", remedy="Fit a larger motor."),
    "operating-range": Subject(
        "low-flow beyond-curve run-out",
        "outside-preferred-region",
        "region-not-checked",
        "Look for a pump whose best flow is nearer.",
    ),
    "stability": Subject(
        "unstable dead-headed shut-off-below-static",
        "drooping-curve flat-curve several-crossings",
        remedy="Choose a pump with a steeper curve.",
    ),
    "pump-data": Subject(
        "not-for-sewage outside-viscosity-method over-pressure",
        "estimated-curve estimated-efficiency poor-estimate trim-scaled old-edition",
        "pressure-not-checked",
    ),
    "velocity": Subject(warns="velocity-low velocity-high", remedy="Try another bore."),
    "pipe-rating": Subject("over-rating"),
    "shut-off": Subject("over-rating"),
    "vacuum": Subject("above-grade-line"),
    "air-valves": Subject(
        "no-valve-fits pressure-class no-release-valve survey-gap",
        "no-sewage-valve no-anti-shock narrow-high-point",
        "pn-not-checked filling-not-checked release-not-checked release-not-sized",
    ),
}
CHECKED = {code for subject in SUBJECTS.values() for code in " ".join(subject[:3]).split()}


def judged(code: str, notices: Iterable[Notice], passed: str, status: Status = "pass") -> Check:
    """The worst that the notices say of the subject, or else `passed`."""
    subject, distinct = SUBJECTS[code], dict.fromkeys(notices)
    fails, warns, unknown = (
        [said for name in codes.split() for said in _some(n for n in distinct if n.code == name)]
        for codes in subject[:3]
    )
    if not fails + warns + unknown:
        return Check(code, status, passed)
    said = [*fails, *warns, *[subject.remedy] * bool(fails + warns), *unknown]
    worst: Status = "fail" if fails else "warn" if warns else "not checked"
    return Check(code, worst, joined(" ", filter(None, said)))


def _some(notices: Iterable[Notice]) -> list[str]:
    said = [notice.message for notice in notices]
    more = len(said) - _MOST_OF_A_KIND
    return said[:_MOST_OF_A_KIND] + [f"There are {more} more like these."] * (more > 0)


def duty_check(
    design: StationDesign,
    pump: Candidate,
    point: StationPoint,
    notices: Sequence[Notice],
    display: Display,
) -> Check:
    asked, gives = design.system.flow_m3_s, display.text(point.flow_m3_s, Kind.FLOW)
    if asked is None:
        said = Message(f"The duty pumps give {gives}. To check that, add ", Key("flow"), ".")
        return Check("duty", "not checked", said)
    said = Message(
        f"The duty pumps give {gives}, where {display.text(asked, Kind.FLOW)} is asked for."
    )
    check, curve = judged("duty", notices, said), pump.trace.performance
    if check.status == "pass" and point.flow_m3_s > _AMPLE * asked and pump.control != "none":
        return Check("duty", "warn", said + " The station is worked out with no valve throttling.")
    head = np.interp(asked / design.duty, curve.flow, curve.head, right=0.0)
    tolerated = head >= design.system.head(asked) * (1 - design.rules.tolerance)
    if check.status == "fail" and point.flow_m3_s < asked and tolerated:
        return Check("duty", "warn", said + " The head is short by less than the tolerance.")
    return check


def pump_checks(
    pump: Candidate, points: Sequence[StationPoint], notices: Sequence[Notice], display: Display
) -> Iterator[Check]:
    # Of each kind the first, since the other cases of running say much the same.
    notices = list({notice.code: notice for notice in reversed(notices)}.values())

    def span(values: Iterable[float | None], scale: float, unit: str) -> str:
        known = sorted(value * scale for value in values if value is not None)
        return " to ".join(dict.fromkeys(f"{v:.0f}" for v in known[:1] + known[-1:])) + unit

    spare = [p.npsha_m - p.npshr_m for p in points if p.npsha_m and p.npshr_m is not None]
    least = display.text(min(spare, default=None), Kind.HEAD)
    yield judged("npsh", notices, f"At least {least} more NPSH is available than is required.")
    load = span([pump.motor.load], 100, " %")
    load = "an estimated " * (pump.motor.data_quality == "estimated") + load
    yield judged("motor", notices, f"The motor carries up to {load} of its rating.")
    ratios = span((point.bep_ratio for point in points), 100, " %")
    best = "estimated " * (points[0].bep_quality == "estimated") + "best flow"
    yield judged("operating-range", notices, f"The pump runs at {ratios} of its {best}.")
    yield judged("stability", notices, "Every operating point is stable.")
    yield judged("pump-data", notices, f"The pump's figures are {pump.data_quality} data.")


def standby_check(standby: int) -> Check:
    if standby:
        return Check("standby", "pass", "The flow stays the same with any one pump out of service.")
    fact = "The station falls short when a pump is out of service. Add "
    return Check("standby", "warn", Message(fact, Key("standby", "1"), "."))


def velocity_check(system: System, points: Sequence[StationPoint], display: Display) -> Check:
    ends = sorted(points, key=lambda point: point.flow_m3_s)
    cases = [(system.shared_by(point.running), point.flow_m3_s) for point in ends]
    notices: list[Notice] = []
    for case in cases:
        said = {notice.code for notice in notices}
        notices += [n for n in velocity_warnings(*case, display) if n.code not in said]
    speeds = [flow / pipe.area_m2 for _, flow in cases for pipe in system.main]
    span = dict.fromkeys(display.number(v, Kind.VELOCITY) for v in (min(speeds), max(speeds)))
    unit = display.symbol(Kind.VELOCITY)
    return judged("velocity", notices, f"The main runs at {' to '.join(span)} {unit}.")


def rating_check(
    code: str, system: System, line: GradeLine, when: str, display: Display, doubt: str = ""
) -> Check:
    """`doubt` says why the pressure may be higher than the line's."""
    ratings = np.array([pipe.rating_pa or np.inf for pipe in system.pipes])[line.pipes]
    row = int(np.argmax(line.pressures / np.minimum(ratings, 1e12)))
    said: str = (
        f"{when} the pressure reaches {display.text(line.pressures[row], Kind.PRESSURE)} in "
        f"{system.pipes[line.pipes[row]].name}"
    )
    rated = f", which is rated for {display.text(ratings[row], Kind.PRESSURE)}"
    said += rated * bool(np.isfinite(ratings[row])) + "."
    doubts = [doubt] * bool(doubt)
    if unrated := [p.name for p in system.pipes if p.side == "discharge" and p.rating_pa is None]:
        doubts.append(Message(f"No rating is known for {few(unrated)}. Add a ", Key("rating"), "."))
    if system.profile is None:
        doubts.append("Low points" + _NO_PROFILE)
    notices = rating_warnings(system, line, when, display)
    return judged(code, notices, joined(" ", [said, *doubts]), "not checked" if doubts else "pass")


def vacuum_check(system: System, lines: Sequence[GradeLine], display: Display) -> Check:
    if system.profile is None:
        return Check("vacuum", "not checked", "High points" + _NO_PROFILE)
    lowest = min(lines, key=lambda line: line.pressures.min())
    notices = vacuum_warnings(system, lowest, "In steady flow", display)
    return judged("vacuum", notices, "In steady flow the grade line stays above the pipe.")


def valve_check(placement: AirValvePlacement) -> Check:
    passed = f"A valve fits at each of the {len(placement.valves)} places that need one."
    return judged("air-valves", placement.warnings, passed)
