"""Pump curves as an EPANET model that runs as it is, and whose [CURVES] go into any other."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count, pairwise

import numpy as np

from dutypoint.errors import InputError, quoted
from dutypoint.formats.pumps.networks import ESTIMATE_COMMENT, FLOW_UNITS, head_unit_for
from dutypoint.physics.curves import Curves
from dutypoint.physics.pumps.bank import implied_efficiency
from dutypoint.records import EFFICIENCY, FLOW, HEAD, POWER, Floats, PumpCurveRecord
from dutypoint.results import Notice
from dutypoint.units import Kind, Unit, significant

MAX_CURVES = 5_000

# EPANET joins points with straight lines; this many keep to the interpolated curve.
_SAMPLES = 100
_DIGITS = 7
_LONGEST_ID = 31


@dataclass(frozen=True)
class _Pump:
    """One curve in the model's units; `heads` and `efficiencies` have the columns x and y."""

    id: str
    record: PumpCurveRecord
    heads: Floats
    efficiencies: Floats


def epanet_model(
    curves: Sequence[PumpCurveRecord], title: str, flow: Unit
) -> tuple[bytes, list[PumpCurveRecord], list[Notice]]:
    """The model, the curves that are in it, and a warning for each part that is not."""
    code = next((code for code in FLOW_UNITS if Kind.FLOW.find_unit(code) == flow), "CMS")
    if code == "CMS":  # Only EPANET 2.3 has it.
        usable = ", ".join(FLOW_UNITS[:-1]).lower()
        raise InputError(f"EPANET has no unit {flow.symbol}. Use {usable}.", "flow_unit")
    if len(curves) > MAX_CURVES:
        raise InputError(f"is needed to choose among more than {MAX_CURVES} curves.", "model")
    pumps, warnings, taken = [], [], set[str]()
    for record in curves:
        sampled = _sampled(record, record.points[:, HEAD])
        scale = np.array([flow.factor, head_unit_for(flow).factor])
        heads = _rounded(sampled / scale)
        kept = falling(heads)
        warnings += _left_out(record, sampled, kept, flow)
        if len(kept) > 3:  # EPANET would fit a formula through three.
            efficiencies = _rounded(_efficiencies(record) / [flow.factor, 0.01])
            pumps.append(_Pump(_new_id(record, taken), record, heads[kept], efficiencies))
    if not pumps:
        raise InputError("has no pump curve that falls, so EPANET could use none.", quoted(title))
    text = "".join(f"{line}\r\n" for line in _lines(pumps, title, code))
    return text.encode("ascii"), [pump.record for pump in pumps], warnings


def _sampled(record: PumpCurveRecord, values: Floats) -> Floats:
    """The interpolated curve at its own points and evenly between them, from zero flow up."""
    curve = Curves.single(record.points[:, FLOW], values)
    knots = curve.knots[0]
    if not len(knots) or knots[-1] <= 0:
        return np.empty((0, 2))
    even = np.linspace(max(knots[0], 0), knots[-1], _SAMPLES + 1)
    apart = np.abs(even[:, None] - knots).min(axis=1) > (even[1] - even[0]) / 4
    flows = np.unique(np.concatenate([even[:1], even[apart], knots[knots >= 0]]))
    return np.column_stack([flows, curve.at(np.zeros(len(flows), np.int64), flows)])


def _efficiencies(record: PumpCurveRecord) -> Floats:
    """As given, or as the shaft power implies; never an estimate of our own."""
    flows, values = record.points[:, FLOW], record.points[:, EFFICIENCY]
    if np.count_nonzero(~np.isnan(values)) < 2:
        heads = Curves.single(flows, record.points[:, HEAD]).at(
            np.zeros(len(flows), np.int64), flows
        )
        values = implied_efficiency(flows, heads, record.points[:, POWER])
    return _sampled(record, values)


def _rounded(points: Floats) -> Floats:
    """As the file will have them, without the flows that rounding makes equal."""
    shown = np.array([float(f"{value:.{_DIGITS}g}") for value in points.ravel()]).reshape(-1, 2)
    return shown[np.unique(shown[:, 0], return_index=True)[1]]


def falling(points: Floats) -> list[int]:
    """The points that lie above all later ones: where a system meets the pump stably."""
    if not len(points):
        return []
    heads = points[:, 1]
    peak = int(heads.argmax())
    end = peak + int(heads[peak:].argmin())
    later = np.maximum.accumulate(heads[: end + 1][::-1])[::-1]
    return [*np.flatnonzero(heads[:end] > later[1:]).tolist(), end]


def _left_out(
    record: PumpCurveRecord, sampled: Floats, kept: list[int], flow: Unit
) -> list[Notice]:
    name = _description(record)
    if len(kept) <= 3:
        return [
            Notice("not-exported", f"{name} was left out: EPANET takes only a head that falls.")
        ]
    flows = sampled[:, 0] / flow.factor
    edges = [
        (0, kept[0]),
        *((a, b) for a, b in pairwise(kept) if b > a + 1),
        (kept[-1], len(flows) - 1),
    ]
    spans = [f"{significant(flows[a])} to {significant(flows[b])}" for a, b in edges if a < b]
    if not spans:
        return []
    shown = ", ".join(spans[:4]) + (" and more" if len(spans) > 4 else "")
    message = (
        f"{name}: the head does not fall from {shown} {flow.symbol}, and EPANET takes only the "
        "falling part. Do not trust an operating point there."
    )
    return [Notice("falling-part-only", message)]


def _description(record: PumpCurveRecord) -> str:
    impeller = record.impeller_m and f"{record.impeller_m * 1e3:g} mm"
    speed = record.speed_rpm and f"{record.speed_rpm:g} rpm"
    name = " ".join(filter(None, (record.maker, record.model)))
    return ", ".join(str(part) for part in (name, impeller, speed) if part)


def plain(text: str, limit: int = 200) -> str:
    """ASCII on one line: EPANET knows no encodings, and its lines are short."""
    letters = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    return " ".join(re.sub(r"[^ -~]", " ", letters).split())[:limit]


def _new_id(record: PumpCurveRecord, taken: set[str]) -> str:
    """Short enough to take the ending of its efficiency curve."""
    impeller = f"_{record.impeller_m * 1e3:.4g}" if record.impeller_m else ""
    mark = "_est" if record.quality == "estimated" else ""
    model = re.sub(r"[^A-Za-z0-9.]+", "-", plain(record.model)).strip("-") or "pump"
    for number in count(1):
        ending = f"{impeller}{f'_{number}' if number > 1 else ''}{mark}"
        candidate = model[: _LONGEST_ID - 2 - len(ending)] + ending
        if candidate.lower() not in taken:
            break
    taken |= {candidate.lower(), f"{candidate.lower()}_e"}
    return candidate


def _lines(pumps: list[_Pump], title: str, units: str) -> Iterator[str]:
    yield from ("[TITLE]", f"Pump curves of the catalogue {plain(title, 48)}")
    yield from ("Each pump feeds a junction of its own, so that the file runs as it is.", "")
    yield from ("[RESERVOIRS]", ";ID Head", "Suction 0", "", "[JUNCTIONS]", ";ID Elevation Demand")
    for number, pump in enumerate(pumps, 1):
        yield f"J{number} 0 {pump.heads[len(pump.heads) // 2, 0]:.{_DIGITS}g}"
    yield from ("", "[PUMPS]", ";ID Node1 Node2 Parameters")
    for number, pump in enumerate(pumps, 1):
        yield f"{pump.id} Suction J{number} HEAD {pump.id}"
    yield from ("", "[CURVES]", ";ID X-Value Y-Value")
    for pump in pumps:
        yield from _curve_lines(pump)
    # EPANET refuses a line for a pump that a model lacks, so those to paste are comments.
    efficient = [pump.id for pump in pumps if len(pump.efficiencies)]
    yield from ("", "[ENERGY]", ";To use a line, put your pump's ID for ID and delete the ';'.")
    yield from (f";Pump ID Efficiency {name}_e" for name in efficient)
    yield from ("", "[OPTIONS]", f"Units {units}", "", "[COORDINATES]", "Suction 0 0")
    yield from (f"J{number} 100 {10 * (1 - number)}" for number in range(1, len(pumps) + 1))
    yield from ("", "[ENERGY]", ";For the pumps of this file alone.")
    yield from (f"Pump {name} Efficiency {name}_e" for name in efficient)
    yield from ("", "[END]")


def _curve_lines(pump: _Pump) -> Iterator[str]:
    record = pump.record
    yield f";Source: {plain(record.source)}"
    for kind, name, quality, points in (
        ("PUMP", pump.id, record.quality, pump.heads),
        (
            "EFFICIENCY",
            f"{pump.id}_e",
            record.efficiency_quality or record.quality,
            pump.efficiencies,
        ),
    ):
        if len(points):
            mark = ESTIMATE_COMMENT if quality == "estimated" else f"({quality})"
            yield f";{kind}: {plain(_description(record))} {mark}"
            yield from (f"{name} {x:.{_DIGITS}g} {y:.{_DIGITS}g}" for x, y in points.tolist())
