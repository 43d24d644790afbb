"""The smallest vessel and the shortest closure that keep the whole line within its limits."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress

import numpy as np

from dutypoint.physics.surge.solver import Run
from dutypoint.selection.surge.case import Case
from dutypoint.selection.surge.checks import Envelope
from dutypoint.selection.surge.equipment import Fitted
from dutypoint.selection.surge.runs import Plan, affordable, plan_for, rough_plan, round_up, solve

MOST_WORK = 5e9
"""Of one search, in solutions of a plain node. A device costs 50, and each step 30,000 besides."""

_CLOSE = np.geomspace(0.4, 1.5, 24).tolist()
_DOUBLINGS = [2.0**power for power in range(1, 9)]
_FINE_ROUNDS = 3


class _SpentError(Exception):
    """The search has done all the work that it may."""


class Search:
    """Finds the least figure from which every greater one that is tried holds.

    Trials double, up to 4096 times `scale`, on a rough grid; then they close in on the fine one.
    """

    def __init__(
        self, case: Case, fitted: Sequence[Fitted], design: Callable[[float], Run], scale: float
    ) -> None:
        self._case, self._fitted, self._design, self._work = case, fitted, design, 0.0
        self.found: tuple[float, Plan] | None = None
        """The figure, and the plan on which it held."""
        self.none_up_to: float | None = None
        """With neither this nor `found`, the limit of work ended the search."""
        with suppress(_SpentError):
            if guess := self._roughly(scale):
                self._finely(guess)

    def _roughly(self, scale: float) -> float | None:
        for powers in (range(-8, 5), range(5, 9), range(9, 13)):
            if not (trials := self._affordable(scale * 2.0**power for power in powers)):
                break
            if count := self._holding(trials, rough_plan(self._case, [self._design(trials[-1])])):
                self.none_up_to = None
                return trials[-count]
            self.none_up_to = trials[-1]
        return None

    def _finely(self, guess: float) -> None:
        factors = _CLOSE
        for _ in range(_FINE_ROUNDS):
            if not (trials := self._affordable(guess * factor for factor in factors)):
                return
            plan = plan_for(self._case, [self._design(trials[0]), self._design(trials[-1])])
            count = self._holding(trials, plan)
            # A figure that fails on half the reaches would be called marginal.
            count = count and self._holding(trials[-count:], plan.halved())
            if count and (self.found is None or trials[-count] <= self.found[0]):
                self.found = trials[-count], plan
            if count and factors is not _CLOSE:
                factors, guess = _CLOSE, trials[-count]
            elif count == len(trials):
                factors, guess = _DOUBLINGS[:4], trials[0] / 16
            elif count or self.found or factors is not _CLOSE:
                self.none_up_to = None if self.found else trials[-1]
                return
            else:
                # The rough grid misled.
                factors, guess = _DOUBLINGS, trials[-1]

    def _affordable(self, trials: Iterable[float]) -> list[float]:
        rounded = sorted(set(map(round_up, trials)))
        return [trial for trial in rounded if affordable(self._case, self._design(trial))]

    def _holding(self, trials: Sequence[float], plan: Plan) -> int:
        """How many of the last trials hold."""
        case, designs = self._case, [self._design(trial) for trial in trials]
        steps = plan.reaches * plan.duration / (2 * case.line.travel_time)
        runs = len(trials) * len(case.variants)
        steps *= 1 + (case.lowest is not None)
        self._work += steps * (30_000 + runs * (plan.reaches + 50 * len(designs[0])))
        if self._work > MOST_WORK:
            raise _SpentError
        outcome = solve(case, designs, plan)
        holds = [Envelope(case, outcome, self._fitted, row).holds for row in range(len(trials))]
        return [*holds[::-1], False].index(False)
