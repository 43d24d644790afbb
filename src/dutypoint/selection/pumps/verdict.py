"""The headline of an answer: what voids it, and which checks were not made."""

from collections.abc import Sequence

from dutypoint.messages import joined
from dutypoint.results import Notice
from dutypoint.selection.pumps.points import worst
from dutypoint.selection.pumps.results import Candidate, RunningPoint, SetPump
from dutypoint.units import Display, Kind

VOIDING = (
    "npsh-short",
    "motor-overload",
    "low-flow",
    "over-rating",
    "outside-viscosity-method",
    "shut-off-below-static",
    "dead-headed",
    "unstable",
    "duty-not-met",
)
NOT_CHECKED = {
    "npsh-not-checked": "NPSH",
    "motor-not-checked": "motor load",
    "region-not-checked": "preferred region",
}


def of_selection(best: Candidate) -> str:
    name = " ".join(filter(None, (f"{best.count} ×" * (best.count > 1), best.maker, best.model)))
    return f"First choice: {name}{_basis([best])}." + caveats(best.warnings, best.at_duty)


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


def _basis(items: Sequence[SetPump]) -> str:
    return ", on an estimated curve" * (worst(item.data_quality for item in items) == "estimated")
