"""A curve against every other figure that its document gives."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from dutypoint.digitise.document.entries import Entry
from dutypoint.records import TEST_DENSITY, Finding, Floats
from dutypoint.results import Notice
from dutypoint.units import GRAVITY, significant

AGREES = 0.025
"""Of a curve's greatest head: what reading and rounding explain."""
CONTRADICTS = 0.15
"""A maker's table and chart may differ by this much. Beyond it, one of them was misread."""
_POWER_TOLERANCE = 0.1
_LEAST_MOTOR_SHARE = 0.06
_GREATEST_OVERLOAD = 1.35


class Miss(NamedTuple):
    share: float
    flow_m3_s: float
    stated_m: float
    read_m: float


def value_at(curve: Floats, flows: Floats) -> Floats:
    """NaN outside the curve, but for a hair past either end."""
    hair = 0.02 * curve[-1, 0]
    inside = (flows >= curve[0, 0] - hair) & (flows <= curve[-1, 0] + hair)
    return np.where(inside, np.interp(flows, *curve.T), np.nan)


def worst_miss(curve: Floats, points: Floats) -> Miss | None:
    """The point furthest from a head curve; None if the two have no flow in common."""
    read = value_at(curve, points[:, 0])
    shares = np.abs(read - points[:, 1]) / max(curve[:, 1].max(), 1e-9)
    if np.isnan(shares).all():
        return None
    at = int(np.nanargmax(shares))
    return Miss(shares[at], points[at, 0], points[at, 1], read[at])


def check(entry: Entry) -> list[Finding]:
    """What is `impossible` leaves the pump unread; the rest makes it doubtful."""
    return [*_shape(entry), *_marks(entry), *_motor(entry)]


def power_mismatch(entry: Entry) -> str | None:
    """How ρgQH/η differs from the shaft power, over the middle of the range."""
    if not {"efficiency", "power"} <= entry.curves.keys():
        return None
    flows, power = entry.curves["power"].T
    implied = _shaft_power(entry, flows)
    if np.isnan(implied).all() or abs(np.nanmedian(implied / power) - 1) <= _POWER_TOLERANCE:
        return None
    at = int(np.nanargmax(implied))
    return (
        f"{_at(flows[at])} its head and efficiency take {_kw(implied[at])}, but its power reads "
        f"{_kw(power[at])}"
    )


def _at(flow: float) -> str:
    return f"at {significant(flow * 3600)} m³/h"


def _kw(power: float) -> str:
    return f"{significant(power / 1e3)} kW"


def _shaft_power(entry: Entry, flows: Floats) -> Floats:
    efficiency = value_at(entry.curves["efficiency"], flows)
    telling = efficiency > 0.7 * entry.curves["efficiency"][:, 1].max()
    water = TEST_DENSITY * GRAVITY * flows * value_at(entry.curves["head"], flows)
    return water / np.where(telling, efficiency, np.nan)


def _shape(entry: Entry) -> Iterator[Finding]:
    """A typing error, or a row that is no head, shows as a rise or a cliff."""
    flows, heads = entry.curves["head"].T
    steps, widths = np.diff(heads) / max(heads.max(), 1e-9), np.diff(flows) / flows[-1]
    cliffs = (steps < -0.4) & (widths < 0.25) & (flows[1:] < 0.7 * flows[-1])
    if heads[-1] >= heads[0]:
        yield Finding(Notice("head-rises", "its head does not fall as the flow grows."), True)
    elif not entry.charted and (steps.max() > 0 or cliffs.any()):
        at = int(np.argmax(cliffs if cliffs.any() else steps))
        message = (
            f"the table's head {'drops' if cliffs[at] else 'rises'} from {significant(heads[at])} "
            f"m to {significant(heads[at + 1])} m {_at(flows[at + 1])}."
        )
        yield Finding(Notice("head-rises", message), bool(cliffs[at] or steps[at] > 0.1))


def _marks(entry: Entry) -> Iterator[Finding]:
    curve = entry.curves["head"]
    for page in dict.fromkeys(page for _, _, page in entry.marks):
        points = np.array([mark[:2] for mark in entry.marks if mark[2] == page])
        miss = worst_miss(curve, points)
        if points[:, 0].max() > 1.5 * curve[-1, 0]:
            message = (
                f"page {page} gives a head {_at(points[:, 0].max())}, far past its curve's end."
            )
            yield Finding(Notice("sheet-contradicts", message), True)
        elif miss and miss.share > AGREES:
            message = (
                f"{_at(miss.flow_m3_s)} its curve gives {significant(miss.read_m)} m, but page "
                f"{page} states {significant(miss.stated_m)} m."
            )
            yield Finding(Notice("sheet-contradicts", message), miss.share > CONTRADICTS)


def _motor(entry: Entry) -> Iterator[Finding]:
    if not (motor := entry.facts.get("rated_power_w")):
        return
    flows, heads = entry.curves["head"].T
    water = TEST_DENSITY * GRAVITY * (flows * heads).max()
    shaft = entry.curves["power"][:, 1] if "power" in entry.curves else np.zeros(1)
    if "efficiency" in entry.curves:
        shaft = np.append(shaft, _shaft_power(entry, flows))
    if not _LEAST_MOTOR_SHARE * motor < water < motor:
        message = f"it gives the water up to {_kw(water)}, with a motor of {_kw(motor)}."
        yield Finding(Notice("motor-mismatch", message), water > 1.15 * motor)
    elif np.nanmax(shaft) > _GREATEST_OVERLOAD * motor:
        message = f"its shaft takes up to {_kw(np.nanmax(shaft))}, with a motor of {_kw(motor)}."
        yield Finding(Notice("motor-mismatch", message))
