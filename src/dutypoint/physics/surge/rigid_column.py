"""The swing of a rigid column on an air vessel after a pump trip.

The swing is in Evangelisti's dimensionless form. With Ys the absolute static head at the vessel
and Us the air volume under it, z = (Y − Ys)/Ys, u = U/Us, w = v/v₀ and τ = t·Q₀/Us:

    du/dτ = w,   2σ·dw/dτ = z − h₀·w|w|,   (1 + z)·uⁿ = 1,   σ = L·A·v₀²/(2g·Us·Ys)

It starts from steady flow, w = 1 and z = h₀, the line's loss over Ys. The pump stops and its check
valve shuts at once, and the vessel's connection has no throttle.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from dutypoint.records import Floats

SURGE_RATIOS = (1e-3, 100.0)
"""The range of z that `greatest_sigma` serves; the upper end bounds h₀ too."""


class Swing(NamedTuple):
    """The first fall and the first rise, the greatest of each; all dimensionless."""

    downsurge: float
    upsurge: float
    max_air: float
    min_air: float
    time_of_upsurge: float


@dataclass(frozen=True)
class Column:
    """A rising main on its vessel: σ, h₀ and the polytropic exponent n."""

    sigma: float
    loss: float
    polytropic: float

    def swing(self) -> Swing:
        """Integrate until the returning column stops."""
        run = self._integrate(1e12, events=[_stop(-1, last=False), _stop(1, last=True)])
        most, least = (float(states[0][0]) for states in run.y_events)
        return Swing(
            -math.expm1(-self.polytropic * most),
            math.expm1(-self.polytropic * least),
            math.exp(most),
            math.exp(least),
            float(run.t[-1]),
        )

    def history(self, times: Floats) -> tuple[Floats, Floats]:
        """z and u at each of the rising `times` τ."""
        log_air = self._integrate(float(times[-1]), t_eval=times).y[0]
        return np.expm1(-self.polytropic * log_air), np.exp(log_air)

    def _integrate(self, until: float, **options: Any) -> Any:
        # The state holds ln u, so that no trial step can reach a negative volume.
        def rates(_: float, state: Any) -> list[float]:
            log_air, velocity = max(float(state[0]), -100.0), float(state[1])
            push = math.expm1(-self.polytropic * log_air) - self.loss * velocity * abs(velocity)
            return [velocity * math.exp(-log_air), push / (2 * self.sigma)]

        start = [-math.log1p(self.loss) / self.polytropic, 1.0]
        # A large vessel on a line with much friction is a stiff problem.
        return solve_ivp(
            rates,
            (0.0, until),
            start,
            method="LSODA",
            rtol=1e-8,
            atol=1e-12,
            first_step=1e-4 * min(self.sigma, 1.0) / (1 + self.loss),
            **options,
        )


def greatest_sigma(
    loss: float, polytropic: float, upsurge: float, downsurge: float = math.inf
) -> float:
    """The σ of the smallest vessel whose swing keeps within both limits, given as z."""

    def excess(log_sigma: float) -> float:
        swing = Column(math.exp(log_sigma), loss, polytropic).swing()
        return math.log(max(swing.upsurge / upsurge, swing.downsurge / downsurge))

    low = math.log(0.05)
    step = math.log(2) if excess(low) < 0 else -math.log(4)
    while excess(low + step) * step < 0:
        low += step
    return math.exp(brentq(excess, low, low + step, xtol=1e-7))


def _stop(direction: int, last: bool) -> Callable[[float, Any], float]:
    """The moment that the column stands still, as an event for `solve_ivp`."""

    def velocity(_: float, state: Any) -> float:
        return float(state[1])

    vars(velocity).update(direction=direction, terminal=last)
    return velocity
