"""Packs pumps of like size into blocks with bounds, so that a selection reads few of them."""

import math
import zlib
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from dutypoint.physics.curves import Curves
from dutypoint.physics.pumps.bank import Facts, PumpBank
from dutypoint.records import Floats, Mask

LAYOUT = 4
"""Raise this when `Facts`, or a rule behind one, changes: older blocks are then rebuilt."""

PUMPS_PER_BLOCK = 256


class Bounds(NamedTuple):
    """The flows and heads that stored curves span, or that a duty needs them to touch."""

    least_flow: float = -math.inf
    most_flow: float = math.inf
    least_head: float = -math.inf
    most_head: float = math.inf

    def touch(self, facts: Facts) -> Mask:
        """Which rows reach into these bounds; a row with no head curve never does."""
        flows = (facts.most_flow >= self.least_flow) & (facts.least_flow <= self.most_flow)
        return flows & (facts.most_head >= self.least_head) & (facts.least_head <= self.most_head)


def split(bank: PumpBank) -> Iterator[tuple[Bounds, PumpBank]]:
    """Tile the pumps by flow, then by head; a pump's impellers stay together."""
    if not bank.size:
        return
    _, first_rows, owner = np.unique(bank.facts.pump_id, return_index=True, return_inverse=True)
    side = math.ceil(math.sqrt(len(first_rows) / PUMPS_PER_BLOCK))
    by_flow = np.array_split(np.argsort(bank.facts.most_flow[first_rows], kind="stable"), side)
    tile_of_pump = np.empty(len(first_rows), dtype=np.int64)
    for column, strip in enumerate(by_flow):
        by_head = strip[np.argsort(bank.facts.most_head[first_rows[strip]], kind="stable")]
        tile_of_pump[by_head] = column * side + np.arange(len(strip)) * side // len(strip)
    tile = tile_of_pump[owner]
    order = np.argsort(tile, kind="stable")
    for rows in np.split(order, np.flatnonzero(np.diff(tile[order])) + 1):
        block = bank.take(rows)
        yield _bounds(block.facts), block


def _bounds(facts: Facts) -> Bounds:
    return Bounds(
        least_flow=float(np.nan_to_num(facts.least_flow).min()),
        most_flow=float(np.nan_to_num(facts.most_flow).max()),
        least_head=float(np.nan_to_num(facts.least_head).min()),
        most_head=float(np.nan_to_num(facts.most_head).max()),
    )


def pack(bank: PumpBank) -> bytes:
    """Little-endian doubles, then their CRC-32: SQLite does not notice damage inside a value."""
    parts: list[Floats] = [np.array([bank.size], dtype=np.float64), *bank.facts]
    for curves in bank.curves:
        parts += [curves.counts.astype(np.float64), curves.knots.ravel()]
    body = np.concatenate(parts).astype("<f8").tobytes()
    return body + zlib.crc32(body).to_bytes(4, "little")


def unpack(packed: bytes) -> PumpBank | None:
    """The bank again, or None if the bytes are damaged."""
    body = memoryview(packed)[:-4]
    if not body or zlib.crc32(body).to_bytes(4, "little") != packed[-4:]:
        return None
    numbers = np.frombuffer(body, dtype="<f8")
    size = int(numbers[0])
    facts, rest = np.split(numbers[1:], [size * len(Facts._fields)])
    curves = []
    while len(rest):
        counts = rest[:size].astype(np.int64)
        knots, rest = np.split(rest[size:], [3 * counts.sum()])
        curves.append(Curves(knots.reshape(3, -1), counts))
    return PumpBank(Facts(*facts.reshape(-1, size)), *curves)
