"""The headline of an answer: what voids it, what was not checked, and what would suit better."""

import math
from collections.abc import Sequence

import numpy as np

from dutypoint.catalogue.pump_search import PumpFilter
from dutypoint.messages import Input, Message, joined
from dutypoint.physics.pumps import estimates
from dutypoint.results import Notice
from dutypoint.selection.pumps.case_checks import no_suction, share
from dutypoint.selection.pumps.demand import PREFERRED_REGION, Demand, Rules
from dutypoint.selection.pumps.points import worst
from dutypoint.selection.pumps.results import Candidate, Rejected, RunningPoint, SetPump
from dutypoint.units import Display, Kind

VOIDING = (
    "npsh-short",
    "motor-overload",
    "low-flow",
    "over-rating",
    "over-pressure",
    "outside-viscosity-method",
    "shut-off-below-static",
    "dead-headed",
    "unstable",
    "duty-not-met",
    "not-for-sewage",
)
NOT_CHECKED = {
    "npsh-not-checked": "NPSH",
    "motor-not-checked": "motor load",
    "region-not-checked": "preferred region",
    "pressure-not-checked": "shut-off pressure",
    "load-not-checked": "a small load",
}

_GOOD_SPECIFIC_SPEEDS = (20.0, 45.0)
_RADIAL_SPECIFIC_SPEEDS = (13.0, 80.0)
"""Under this a single stage is poor; over it the impeller is of mixed or axial flow."""
_MOST_STAGES = 40
_MOST_STAGE_HEAD_M = 200.0
_SUCTION_SPECIFIC_SPEED = 200.0
"""rpm·√(m³/s)/m^0.75, of an ordinary pump."""
_USUAL_NPSH_M = 9.7
_CURES = {
    "npsh-short": "Raise the NPSH available, or take a slower pump.",
    "over-pressure": "It takes a stronger casing.",
}
_POOR_SHARE = 0.8
"""Of the efficiency that is usual for the duty."""
_RPM_PER_HZ = (58.0, 29.0)
"""Of motors with two and four poles."""


def of_selection(
    candidates: Sequence[Candidate],
    rejected: Sequence[Rejected],
    demand: Demand,
    rules: Rules,
    wanted: PumpFilter,
    most_npsha: float,
    better_elsewhere: bool,
) -> tuple[str, list[Notice]]:
    """The headline, and the warnings of the selection as a whole."""
    said, rest = [], ""
    if not candidates:
        causes = [cause.message for cause in no_suction(most_npsha, rules, demand.display)]
        causes = causes or _but_for_a_limit(rejected)
        causes = causes or [
            _what_would_suit(demand, rules, wanted, most_npsha),
            _what_to_try(rules, wanted, any_judged=bool(rejected)),
        ]
        said.append(Notice("no-pump-fits", joined(" ", ["No pump meets this duty.", *causes])))
    else:
        best = candidates[0]
        name = " ".join(
            filter(None, (f"{best.count} ×" * (best.count > 1), best.maker, best.model))
        )
        if best.control == "none":
            name += f" at {demand.display.text(best.at_duty.flow_m3_s, Kind.FLOW)}"
        rest = caveats(best.warnings, best.at_duty)
        if flaw := _flaw(best, demand, rules, wanted):
            fact = f"Nothing suits this duty well: the best, {name}, {flaw}{_basis([best])}. "
            fact += _what_would_suit(demand, rules, wanted, most_npsha)
            said.append(Notice("nothing-suits", fact))
        else:
            rest = f"First choice: {name}{_basis([best])}." + rest
    headline = joined("", [*(notice.message for notice in said), rest])
    if better_elsewhere:
        other = 60 if wanted.frequency_hz == 50 else 50
        fact = f"This is for {wanted.frequency_hz:g} Hz. On a {other} Hz supply, better pumps fit: "
        said.insert(0, Notice("other-frequency", Message(fact, Input("frequency", other), ".")))
    # With no valve the duty flow never runs, so each pump has the velocities of its own flow.
    own_flows = bool(candidates) and rules.control == "none"
    general = [
        notice
        for notice in demand.warnings
        if not (own_flows and notice.code.startswith("velocity"))
    ]
    return headline, [*general, *said]


def of_operation(
    point: RunningPoint, items: Sequence[SetPump], warnings: Sequence[Notice], display: Display
) -> str:
    where = f"{display.text(point.flow_m3_s, Kind.FLOW)} at {display.text(point.head_m, Kind.HEAD)}"
    return f"Operating point: {where}{_basis(items)}." + caveats(warnings, point)


def caveats(warnings: Sequence[Notice], point: RunningPoint) -> str:
    """Sentences to follow an answer, each after a space. `point` is the answer's own."""
    first = {notice.code: notice.message for notice in reversed(warnings)}
    voiding = [first[code] for code in VOIDING if code in first]
    made_here = {
        "npsh-not-checked": point.npsh_check != "not checked",
        "motor-not-checked": point.shaft_power_w is not None,
    }
    unchecked = [
        words + " in some cases" * made_here.get(code, False)
        for code, words in NOT_CHECKED.items()
        if code in first
    ]
    sentences = ["Beware:"] * bool(voiding) + voiding
    sentences += [f"Not checked: {', '.join(unchecked)}."] * bool(unchecked)
    return joined(" ", ["", *sentences])


def _but_for_a_limit(rejected: Sequence[Rejected]) -> list[str]:
    """Where a pump gives the flow and the head, what stops it is the cause."""
    for item in rejected:
        if all(reason.code in _CURES for reason in item.reasons):
            name = " ".join(filter(None, (item.maker, item.model)))
            causes = [f"{reason.message} {_CURES[reason.code]}" for reason in item.reasons]
            return [f"{name} gives the flow and the head{_basis([item])}.", *causes]
    return []


def _flaw(best: Candidate, demand: Demand, rules: Rules, wanted: PumpFilter) -> str:
    """What keeps the first pump from suiting, if anything does."""
    point, (low, high) = best.at_duty, PREFERRED_REGION
    viscous = any(notice.code == "viscosity-corrected" for notice in best.warnings)
    if point.efficiency and not viscous:
        usual = _usual_efficiency(demand, rules, wanted)
        if point.efficiency < _POOR_SHARE * usual:
            about = "about " * (point.efficiency_quality == "estimated")
            return f"is {about}{point.efficiency:.0%} efficient where {usual:.0%} is usual"
    if point.bep_ratio is None:
        # Where the best flow is unknown, the least flow stands for 30 % of it.
        far = point.flow_m3_s / best.count < best.least_flow_m3_s * low / 0.3
        return "runs far under its best flow" * far
    outside = not low <= round(point.bep_ratio, 8) <= high
    return f"runs at {share(point.bep_ratio)} of its best flow" * outside


def _specific_speeds(demand: Demand, rules: Rules, wanted: PumpFilter) -> dict[float, float]:
    """By rpm, the faster first, of one stage whose best point is the duty."""
    each = (demand.flow or 0.0) / rules.in_parallel
    speeds = (per_hz * (wanted.frequency_hz or 50) for per_hz in _RPM_PER_HZ)
    return {round(rpm, -1): rpm * each**0.5 / demand.head**0.75 for rpm in speeds}


def _usual_efficiency(demand: Demand, rules: Rules, wanted: PumpFilter) -> float:
    """Of a pump with as many stages, and as slow, as the duty wants."""
    rpm, n_s = next(iter(_specific_speeds(demand, rules, wanted).items()))
    each, (low, high) = (demand.flow or 0.0) / rules.in_parallel, _GOOD_SPECIFIC_SPEEDS
    stage_head = demand.head * (n_s / min(max(n_s, low), high)) ** (4 / 3)
    flow, head, speed = np.array([each, stage_head, rpm])
    return float(estimates.best_efficiency(flow, head, speed, np.array(wanted.service == "sewage")))


def _what_would_suit(demand: Demand, rules: Rules, wanted: PumpFilter, npsha: float) -> str:
    (fast_rpm, fast), (slow_rpm, slow) = _specific_speeds(demand, rules, wanted).items()
    (least, most), good = _RADIAL_SPECIFIC_SPEEDS, _GOOD_SPECIFIC_SPEEDS[0]
    each = (demand.flow or 0.0) / rules.in_parallel
    if slow > most:
        count = math.ceil((slow / most) ** 2 * rules.in_parallel)
        more = f"{count} pumps in parallel at {slow_rpm:.0f} rpm would suit, or a"
        return (
            f"{more if count <= 6 else 'What would suit is a'} slower pump of mixed or axial flow."
        )
    npshr = np.fmin(npsha - rules.limits.npsh_margin, _USUAL_NPSH_M)
    too_fast = slow >= good or fast_rpm * each**0.5 > _SUCTION_SPECIFIC_SPEED * npshr**0.75
    rpm, n_s = (slow_rpm, slow) if too_fast else (fast_rpm, fast)
    stages = max(round((good / n_s) ** (4 / 3)), 2) if n_s < least else 1
    stages = max(stages, math.ceil(demand.head / _MOST_STAGE_HEAD_M))
    if stages == 1:
        flow = demand.display.text(each, Kind.FLOW)
        return f"A single-stage pump at {rpm:.0f} rpm with its best point near {flow} would suit."
    if stages > _MOST_STAGES:
        return "So little flow at such a head calls for a positive-displacement pump."
    if wanted.service == "sewage":
        return "Such a head calls for sewage pumps in series or, at a small flow, a grinder pump."
    return f"A multistage pump would suit, with about {stages} stages at {rpm:.0f} rpm."


def _what_to_try(rules: Rules, wanted: PumpFilter, *, any_judged: bool) -> str:
    unstated = "Pumps that state no free passage were left out. " * bool(wanted.free_passage_m)
    if not any_judged:
        supply = f" for {wanted.frequency_hz:g} Hz" if wanted.frequency_hz else ""
        fact = f"The catalogue has no pump{supply} of the kind asked for."
        return f"{unstated}{fact} Ask more widely, or import a maker's curves."
    ways = [Input("in_parallel")] * (rules.in_parallel == 1)
    ways += [Input("control", "speed")] * (rules.control != "speed")
    ways += [Input("data", "any")] * wanted.real_only
    others = "Try " + joined(", ", ways) + ", or import" if ways else "Import"
    return unstated + others + " a maker's curves."


def _basis(items: Sequence[SetPump | Rejected]) -> str:
    return ", on an estimated curve" * (worst(item.data_quality for item in items) == "estimated")
