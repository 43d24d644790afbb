"""The headline of an answer: what voids it, and which checks were not made."""

from collections.abc import Iterable, Sequence

from dutypoint.results import Notice
from dutypoint.selection.pumps.points import worst
from dutypoint.selection.pumps.results import Candidate, RunningPoint, SetPump
from dutypoint.units import Display, Kind

VOIDING = {
    "npsh-short": "NPSH is short",
    "motor-overload": "the motor is overloaded",
    "low-flow": "it runs under its least flow",
    "over-rating": "its shut-off pressure is over a pipe's rating",
    "outside-viscosity-method": "the viscosity is outside the method",
    "shut-off-below-static": "it cannot start the flow",
    "dead-headed": "a pump is dead-headed",
    "unstable": "the flow can be unstable",
    "duty-not-met": "it falls short of the duty",
}
NOT_CHECKED = {
    "npsh-not-checked": "NPSH",
    "motor-not-checked": "motor load",
    "region-not-checked": "preferred region",
}


def of_selection(best: Candidate) -> str:
    name = " ".join(filter(None, (f"{best.count} ×" * (best.count > 1), best.maker, best.model)))
    return f"First choice: {name}{_basis([best])}.{caveats(best.warnings, best.at_duty)}"


def of_operation(
    point: RunningPoint, items: Sequence[SetPump], warnings: Sequence[Notice], display: Display
) -> str:
    where = f"{display.text(point.flow_m3_s, Kind.FLOW)} at {display.text(point.head_m, Kind.HEAD)}"
    return f"Operating point: {where}{_basis(items)}.{caveats(warnings, point)}"


def caveats(warnings: Iterable[Notice], point: RunningPoint) -> str:
    """Sentences to follow an answer, each after a space. `point` is the answer's own."""
    codes = {notice.code for notice in warnings}
    voiding = [words for code, words in VOIDING.items() if code in codes]
    made_here = {
        "npsh-not-checked": point.npsh_check != "not checked",
        "motor-not-checked": point.shaft_power_w is not None,
    }
    unchecked = [
        words + " in some cases" * made_here.get(code, False)
        for code, words in NOT_CHECKED.items()
        if code in codes
    ]
    return f" But {', and '.join(voiding)}." * bool(voiding) + (
        f" Not checked: {', '.join(unchecked)}." * bool(unchecked)
    )


def _basis(items: Sequence[SetPump]) -> str:
    return ", on an estimated curve" * (worst(item.data_quality for item in items) == "estimated")
