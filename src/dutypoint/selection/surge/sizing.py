"""The smallest vessel and the shortest closure that keep the whole line within its limits."""

from collections.abc import Callable, Sequence

import numpy as np

from dutypoint.physics.surge.solver import Run
from dutypoint.selection.surge.case import Case
from dutypoint.selection.surge.checks import Envelope
from dutypoint.selection.surge.equipment import Fitted
from dutypoint.selection.surge.runs import Plan, affordable, plan_for, rough_plan, round_up, solve

_FINE_TRIALS = np.geomspace(0.4, 1.5, 24)
"""Over the least of the rough trials that holds."""


def smallest(
    case: Case, fitted: Sequence[Fitted], design: Callable[[float], Run], scale: float
) -> tuple[float, Plan | None]:
    """The least figure from which every greater one tried holds, and the plan that showed it.

    Without a plan none holds, and the figure is the greatest that was tried. Trials double, up to
    4096 times `scale`, on a rough grid; then they close in on the fine one.
    """

    def holding(trials: Sequence[float], plan: Plan) -> int:
        """How many of the last trials hold."""
        outcome = solve(case, [design(trial) for trial in trials], plan)
        holds = [Envelope(case, outcome, fitted, row).holds for row in range(len(trials))]
        return [*holds[::-1], False].index(False)

    def within_bounds(trials: Sequence[float]) -> list[float]:
        rounded = sorted(set(map(round_up, trials)))
        return [trial for trial in rounded if affordable(case, design(trial))]

    greatest = scale
    for powers in (range(-8, 5), range(5, 9), range(9, 13)):
        if not (trials := within_bounds([scale * 2.0**power for power in powers])):
            return greatest, None
        greatest = trials[-1]
        if count := holding(trials, rough_plan(case, [design(greatest)])):
            break
    else:
        return greatest, None
    guess, found = trials[-count], None
    for _ in range(3):
        trials = within_bounds((guess * _FINE_TRIALS).tolist())
        if not trials:
            break
        plan = plan_for(case, [design(trials[0]), design(trials[-1])])
        if count := holding(trials, plan):
            found = trials[-count], plan
        if 0 < count < len(trials) or (found and not count):
            break
        # The rough grid misled: look on, below or above.
        guess *= 3 ** (-1 if count else 1)
    return found or (greatest, None)
