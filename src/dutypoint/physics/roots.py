"""Solves many bracketed equations at once, without the import time of scipy.optimize."""

from collections.abc import Callable

import numpy as np

from dutypoint.records import Floats, Indices

Residual = Callable[[Indices, Floats], Floats]
"""The residuals of the equations with these numbers, each at its own x."""

_SECANT_STEPS = 14
_MOST_STEPS = 70
_NARROWEST = 1e-13


def first_reaching_zero(
    residual: Residual,
    low: Floats,
    high: Floats,
    tolerance: float,
    at_ends: tuple[Floats, Floats] | None = None,
) -> Floats:
    """For each rising residual, the least x from `low` to `high` at which it is not negative.

    That is `low` where the residual starts at zero or above, and `high` where it never gets there.
    In between, the residual at the answer is from 0 to 2 × `tolerance`, unless it jumps there.
    The method is Anderson and Björck's false position, then bisection for what is left.
    A caller that has the residuals `at_ends` saves two steps.
    """
    answer = np.array(high, dtype=np.float64)
    which = np.arange(len(answer))
    at_high = (at_ends[1] if at_ends else residual(which, answer)) - tolerance
    which = which[at_high > tolerance]
    at_low = (at_ends[0][which] if at_ends else residual(which, low[which])) - tolerance
    enough = at_low >= -tolerance
    answer[which[enough]] = low[which[enough]]
    which, old_f = which[~enough], at_low[~enough]
    old, new, new_f = low[which], answer[which], at_high[which]
    for step in range(_MOST_STEPS):
        if not len(which):
            break
        share = new_f / (new_f - old_f) if step < _SECANT_STEPS else 0.5
        x = new + share * (old - new)
        f = residual(which, x) - tolerance
        crossed = (f > 0) != (new_f > 0)
        damping = 1 - f / new_f
        old_f = np.where(crossed, new_f, old_f * np.where(damping > 0, damping, 0.5))
        old, new, new_f = np.where(crossed, new, old), x, f
        going = (np.abs(f) > tolerance) & (np.abs(new - old) > _NARROWEST * np.abs(new))
        if going.all() and step < _MOST_STEPS - 1:
            continue
        answer[which] = np.where(f >= -tolerance, x, old)
        left = np.flatnonzero(going)
        which = which[left]
        old, old_f, new, new_f = (item[left] for item in (old, old_f, new, new_f))
    return answer
