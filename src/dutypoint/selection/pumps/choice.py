"""A pump that the user names, set to the diameter and the speed that the user asks for."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dutypoint.catalogue.pump_rows import StoredCurve, bank_of
from dutypoint.errors import InputError, quoted
from dutypoint.physics.liquids import Liquid
from dutypoint.physics.pumps.bank import PumpBank
from dutypoint.physics.pumps.performance import Pumps
from dutypoint.units import Display, Kind

_SAME_DIAMETER = 5e-4


@dataclass(frozen=True)
class Choice:
    """The curves of one pump, largest impeller first; no `impeller_m` means the largest."""

    curves: Sequence[StoredCurve]
    speed: float = 1.0
    impeller_m: float | None = None
    driven: bool = False
    """Whether its speed is to be found, among pumps that differ."""

    @property
    def identity(self) -> tuple[int, float, float | None, bool]:
        return self.curves[0].pump_id, self.speed, self.impeller_m, self.driven


def usable_bank(curves: Sequence[StoredCurve]) -> PumpBank:
    bank = bank_of(curves)
    if not bank.head.counts.all():
        raise InputError(
            f"{quoted(curves[0].id)} has a curve with fewer than two heads. Import it again with "
            "its head curve.",
            "pump",
        )
    return bank


def set_up(choices: Sequence[Choice], liquid: Liquid, display: Display) -> Pumps:
    """One row for each choice."""
    banks = [usable_bank(choice.curves) for choice in choices]
    first_rows = np.cumsum([0] + [bank.size for bank in banks[:-1]])
    rows, trims = zip(
        *(_cut(choice, bank, display) for choice, bank in zip(choices, banks, strict=True)),
        strict=True,
    )
    return Pumps(
        PumpBank.joined(banks),
        first_rows + rows,
        liquid,
        trims,
        [choice.speed for choice in choices],
    )


def _cut(choice: Choice, bank: PumpBank, display: Display) -> tuple[int, float]:
    """The row that serves the diameter, and its trim."""
    if choice.impeller_m is None:
        return 0, 1.0
    stored, least = bank.facts.impeller_m, bank.facts.least_trim
    trims = choice.impeller_m / stored
    if (same := np.flatnonzero(np.abs(trims - 1) < _SAME_DIAMETER)).size:
        return int(same[0]), 1.0
    if (within := np.flatnonzero((trims < 1) & (trims > least * (1 - _SAME_DIAMETER)))).size:
        return int(within[0]), float(max(trims[within[0]], least[within[0]]))
    name, asked = (
        quoted(choice.curves[0].record.model),
        display.text(choice.impeller_m, Kind.DIAMETER),
    )
    if np.isnan(stored).all():
        raise InputError(
            f"{name} has no stored diameter to trim from. Import it with its impeller.", "impeller"
        )
    low, high = (
        display.text(float(end), Kind.DIAMETER)
        for end in (np.nanmin(stored * least), np.nanmax(stored))
    )
    offered = f"only {high}" if low == high else f"{low} to {high}"
    raise InputError(
        f"the catalogue covers {offered} for {name}, not {asked}. Use that, or import the curve of "
        "this diameter or a 'min impeller'.",
        "impeller",
    )
