"""A multistage pump from the curves of one stage, and the balance of head, efficiency and power."""

import re
from collections.abc import Sequence

import numpy as np

from dutypoint.records import TEST_DENSITY, Floats
from dutypoint.units import GRAVITY

_SPEED_DRIFT = (0.95, 1.12)
"""A pump's head over that of its stages: a larger motor slips less."""


def stage_counts(heads: Sequence[Floats], stage: Floats) -> list[int | None]:
    """A stage's head grows with the motor, so each count leads to the next."""
    counts: list[int | None] = [None] * len(heads)
    ratios = [_ratio(head, stage) for head in heads]
    drift = 1.0
    for at in np.argsort(ratios):
        count = np.rint(ratios[at] / drift)
        if count >= 1 and abs(ratios[at] / drift - count) < 0.3:
            counts[at] = int(count)
            drift = ratios[at] / count if count > 3 else drift
    return counts


def impeller_mix(label: str, head: Floats, stages: Sequence[Floats]) -> tuple[int, int] | None:
    """The full and the reduced impellers that a label such as "-5-2" counts, if the head agrees."""
    figures = [int(figure) for figure in re.findall(r"\d{1,4}", label)]
    mixes = [(last, 0) for last in figures[-1:]]
    mixes += [(figures[-2] - figures[-1], figures[-1])] if len(figures) > 1 else []
    flows = _middle(head, *stages) * 0.6
    for mix in reversed(mixes):
        together = mix @ np.array([np.interp(flows, *stage.T) for stage in stages])
        ratio = np.median(together / np.interp(flows, *head.T))
        if min(mix) >= 0 and _SPEED_DRIFT[0] * ratio < 1 < _SPEED_DRIFT[1] * ratio:
            return mix
    return None


def mixed_efficiency(
    flows: Floats, mix: tuple[int, int], heads: Sequence[Floats], powers: Sequence[Floats]
) -> Floats:
    """ρgQΣH/ΣP over the stages, at those of the flows that all their curves reach."""
    low, high = _common(*heads, *powers)
    flows = np.unique(np.clip(flows, low, high))
    head, power = (mix @ np.array([np.interp(flows, *it.T) for it in of]) for of in (heads, powers))
    return np.column_stack([flows, TEST_DENSITY * GRAVITY * flows * head / power])


def needed_share(head: Floats, efficiency: Floats, power: Floats) -> float:
    """ρgQH/η over the power."""
    flows = _middle(head, efficiency, power)
    heads, shares, powers = (np.interp(flows, *it.T) for it in (head, efficiency, power))
    lifting = TEST_DENSITY * GRAVITY * flows * heads
    return float(np.median(lifting / np.maximum(shares * powers, 1e-9)))


def _common(*curves: Floats) -> tuple[float, float]:
    return max(it[0, 0] for it in curves), min(it[-1, 0] for it in curves)


def _middle(*curves: Floats) -> Floats:
    """Flows in the upper middle of the range that all the curves cover; NaN if there is none."""
    low, high = _common(*curves)
    return low + (high - low) * np.linspace(0.35, 0.85, 9) if high >= low else np.full(1, np.nan)


def _ratio(one: Floats, other: Floats) -> float:
    flows = _middle(one, other) * 0.6
    return float(np.median(np.interp(flows, *one.T) / np.interp(flows, *other.T)))
