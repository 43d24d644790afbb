"""What a table's header says: its column of names, its figures across the top, and the rest."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise, permutations
from typing import NamedTuple

import numpy as np

from dutypoint.digitise.document.grids import Grid
from dutypoint.digitise.document.terms import figure, is_name, mentions, units_in
from dutypoint.formats.tables.numbers import is_gap
from dutypoint.formats.tables.sheet import DecimalMark
from dutypoint.records import TEST_DENSITY, Floats
from dutypoint.units import GRAVITY, Kind, Unit

KINDS = {
    "flow": (Kind.FLOW,),
    "head": (Kind.HEAD, Kind.PRESSURE),
    "efficiency": (Kind.PERCENTAGE,),
    "power": (Kind.POWER,),
    "npshr": (Kind.HEAD,),
    "rated power": (Kind.POWER,),
    "speed": (Kind.SPEED,),
    "impeller": (Kind.DIAMETER,),
    "stages": (),
    "voltage": (),
}
FACTS = {
    "rated power": ("rated_power_w", 10, 1e8),
    "speed": ("speed_rpm", 100, 30_000),
    "impeller": ("impeller_m", 0.02, 10),
    "stages": ("stages", 1, 200),
}
"""The field of a record that each gives, and the least and most that it can be."""
_AMID_WORDS = re.compile(r"(.*?[^\d\s.,])??[\s=]*(?<![\d.,])(\d[\d.,]*)\s*([^\d\s].*)?")
_USUAL_FLOWS = [unit for unit in Kind.FLOW.units if unit.symbol in ("m³/h", "l/s", "l/min", "gpm")]


class Series(NamedTuple):
    """A row or a column of one quantity."""

    key: str
    unit: Unit | None
    cells: list[str]
    heading: str = ""
    model: str = ""


@dataclass(frozen=True)
class Ladder:
    """The flows or heads across the top."""

    series: Series
    columns: list[int]
    last_row: int
    disputed: list[str]
    """Those left out, because the same figure in another unit disagrees."""


def heading_of(grid: Grid, column: int, end: int) -> str:
    """The texts over a column, with a word that was broken at a hyphen made whole."""
    texts = dict.fromkeys(row[column] for row in grid.rows[:end] if row[column])
    return re.sub(r"(?<=[^\W\d])- (?=[^\W\d])", "", " ".join(texts))


def meaning(heading: str) -> tuple[str, Unit | None] | None:
    """The quantity that a heading names, or failing that its unit implies; and the unit."""
    said = mentions(heading)
    found = {key: units_in(heading, *kinds) for key, kinds in KINDS.items()}
    electrical = said & {"electrical", "input power", "overall efficiency"}
    motor = "rated power" in said and "shaft" not in said
    is_letter = "W" in heading.split() and "power" not in said
    tests = {
        "npshr": "npshr" in said,
        "voltage": "voltage" in said,
        "flow": found["flow"],
        "head": found["head"] and not said & {"size", "impeller"},
        "efficiency": "efficiency" in said and not electrical and not motor,
        "speed": found["speed"] or "speed" in said,
        "power": found["power"] and "shaft" in said and not electrical,
        "rated power": found["power"] and not electrical and not (is_letter and not motor),
        "impeller": "impeller" in said and found["impeller"],
        "stages": "stages" in said,
    }
    bare = (key for key in ("flow", "head") if key in said and "size" not in said)
    key = next((key for key, holds in tests.items() if holds), next(bare, None))
    return (key, next(iter(found[key]), None)) if key else None


def name_columns(grid: Grid) -> list[int]:
    """The column of models first; then any beside it, such as that of the single-phase ones."""
    merits = {}
    for column in range(len(grid.rows[0])):
        cells = [row[column] for row in grid.rows[grid.figured[0] :] if not is_gap(row[column])]
        names = set(filter(is_name, cells))
        headed = "model" in mentions(heading_of(grid, column, grid.figured[0] + 1))
        if (names and sum(map(is_name, cells)) >= 0.5 * len(cells)) or (headed and cells):
            merits[column] = (headed, len(names), len(set(cells)), column)
    if grid.rows[0] and not merits and not meaning(heading_of(grid, 0, grid.figured[0] + 1)):
        sizes = [grid.rows[at][0] for at in grid.figured[1:]]
        return [0] if any(re.fullmatch(r"\d+[-/]\d[-/.\d]*", size) for size in sizes) else []
    best = sorted(merits, key=merits.__getitem__, reverse=True)
    return [at for at in best if at == best[0] or (abs(at - best[0]) == 1 and merits[at][0])]


def side_by_side(grid: Grid) -> Iterator[Grid]:
    """Two tables on the same lines, each from its own column of models."""
    width, first = len(grid.rows[0]), grid.figured[0]
    named = [
        column
        for column in range(width)
        if "model" in mentions(heading_of(grid, column, first + 1))
        and any(is_name(row[column]) for row in grid.rows[first:])
    ]
    starts = [at for before, at in pairwise(named) if at > before + 3]
    for start, end in zip([0, *starts], [*starts, width], strict=True):
        yield grid.columns(start, end)


def find_ladder(grid: Grid, names: list[int], mark: DecimalMark | None) -> Ladder | None:
    """Rows of rising flows or heads over the first model. Twin rows check each other."""
    twins: list[tuple[Series, Floats, int]] = []
    for at, row in enumerate(grid.rows):
        if at in grid.figured and any(is_name(row[column]) for column in names):
            if not twins and units_in(" ".join(row), Kind.FLOW) and (rung := _rung(grid, at, mark)):
                # Each pump has a row of flows of its own.
                twins.append((*rung, at - 1))
            break
        if rung := _rung(grid, at, mark):
            if twins and (rung[0].key != twins[0][0].key or rung[0].unit == twins[0][0].unit):
                break
            twins.append((*rung, at))
        elif twins and at in grid.figured:
            break
    if not twins:
        return None
    last = twins[-1][2]
    twins = [twin for twin in twins if twin[0].unit] or twins
    series, values, _ = min(twins, key=lambda twin: (np.isnan(twin[1]).sum(), _digits(twin[0])))
    others = [(other, figures) for other, figures, _ in twins if other is not series]
    given = np.flatnonzero(~np.isnan(values)).tolist()
    kept = [at for at in given if _is_borne_out(at, series, values, others)]
    disputed = [series.cells[at] for at in given if at not in kept]
    return Ladder(series._replace(cells=[series.cells[at] for at in kept]), kept, last, disputed)


def in_si(value: float, unit: Unit) -> float:
    """A pressure becomes a head of water."""
    return unit.to_si(value) / (TEST_DENSITY * GRAVITY if unit in Kind.PRESSURE.units else 1)


def twin_flow_units(first: float, second: float) -> tuple[Unit, Unit] | None:
    """The usual units in which these two figures are one flow."""
    pairs = permutations(_USUAL_FLOWS, 2)
    return next((p for p in pairs if abs(p[0].to_si(first) / p[1].to_si(second) - 1) < 0.01), None)


def _rung(grid: Grid, at: int, mark: DecimalMark | None) -> tuple[Series, Floats] | None:
    """One row of ordered figures, if its own cells, its label or a caption say what they are."""
    row = [re.sub(r"(?<=\d)['’′]$", " ft", cell) for cell in grid.rows[at]]
    parts = [_with_figure(cell) for cell in row]
    values = np.array([figure(part[2], mark) if part else None for part in parts], dtype=float)
    for sign in (1, -1):
        run = _rising(sign * values)
        if len(run) < 3:
            continue
        over = [{*other[run[0] : run[-1] + 1]} - {""} for other in grid.rows[: at + 2]]
        if any(sum(map(is_name, texts)) > 2 for texts in over[:at]):
            return None
        own = re.sub(r"(?<![\w³])[\d.,]+|[\d.,]+$", " ", row[run[0]])
        label = [cell for cell in row[: run[0]] if cell][-2:][::-1]
        above, below = (
            [" ".join(texts) for texts in lines if len(texts) < 3]
            for lines in (over[:at][::-1], over[at + 1 :])
        )
        if any("size" in mentions(text) for text in (*label[:1], *above[:2])):
            return None  # A suction lift or a well's depth is not the pump's head.
        # A caption below may be that of the cells, so it gives a unit but never the quantity.
        texts = [own, *label, *above * (sign > 0)]
        if key := next(filter(None, map(_across_the_top, texts)), None):
            units = (unit for text in (*texts, *below) for unit in units_in(text, *KINDS[key]))
            values[: run[0]] = values[run[-1] + 1 :] = np.nan
            return Series(key, next(units, None), [p[2] if p else "" for p in parts]), values
    return None


def _with_figure(cell: str) -> re.Match[str] | None:
    """Such as "20 ft", "l/min 0" and "Q=5"; but "H1" is a dimension."""
    part = _AMID_WORDS.fullmatch(cell)
    fits = part and (not part[1] or "=" in cell or units_in(part[1], Kind.FLOW, Kind.HEAD))
    return part if fits else None


def _across_the_top(text: str) -> str | None:
    """Flow or head, if a text names one alone. Of "GPM at feet of head", it is the second."""
    text = re.split(r"(?i) (?:at|@|vs\.?|bei) ", text)[-1]
    keys = [key for key in ("flow", "head") if key in mentions(text) or units_in(text, *KINDS[key])]
    return keys[0] if len(keys) == 1 and (meaning(text) or ("",))[0] == keys[0] else None


def _rising(values: Floats) -> list[int]:
    """The longest stretch of neighbouring columns whose figures rise."""
    stretches: list[list[int]] = [[]]
    for column in np.flatnonzero(~np.isnan(values)).tolist():
        if not (column and values[column] > values[column - 1]):
            stretches.append([])
        stretches[-1].append(column)
    return max(stretches, key=len)


def _digits(series: Series) -> int:
    """The roundest row is the one that the others were converted from."""
    return sum(len(re.sub(r"\D", "", cell).strip("0")) for cell in series.cells)


def _is_borne_out(
    at: int, series: Series, values: Floats, others: list[tuple[Series, Floats]]
) -> bool:
    def agrees(other: Series, figures: Floats) -> bool:
        if series.unit is None or other.unit is None:
            return True
        step = 10.0 ** -len(re.sub(r"^\d*[.,]?", "", other.cells[at]))
        one, two = in_si(values[at], series.unit), in_si(figures[at], other.unit)
        return abs(one - two) <= 0.03 * one + in_si(step, other.unit)

    verdicts = [agrees(*other) for other in others if not np.isnan(other[1][at])]
    return any(verdicts) or not verdicts
