"""Finds curves that are really several, and parts them by a column that was not read."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from dutypoint.errors import InputError
from dutypoint.formats.item_columns import filled_down, one_line
from dutypoint.formats.tables import Table
from dutypoint.formats.tables.numbers import is_number, run_starts
from dutypoint.messages import Input, Message
from dutypoint.records import FLOW, HEAD, MAX_NAME_LENGTH, Floats, Indices, Mask
from dutypoint.results import Notice

_MOST_COLUMNS = 30
_NOISE = 0.03
"""Of a curve's greatest head: how far a reading off a chart may stray."""


def parted(
    table: Table, points: Floats, owner: Indices, facts: list[dict[str, Any]]
) -> tuple[Indices, list[dict[str, Any]], list[str]]:
    """Each row's curve, and each curve's facts and label, with the unread columns heeded."""
    labels = [""] * len(facts)
    for column, codes, names in _candidates(table):
        _, firsts, part = np.unique(owner * (len(names) + 1) + codes + 1, True, True)
        if len(firsts) == len(facts) or not _tells_apart(points, owner, part):
            continue
        part, firsts = np.argsort(np.argsort(firsts))[part], np.sort(firsts)
        olds, added = owner[firsts].tolist(), [names[code] for code in codes[firsts].tolist()]
        labels = [f"{labels[old]} {name}".strip() for old, name in zip(olds, added, strict=True)]
        owner, facts = part, [dict(facts[old]) for old in olds]
        what = "blank lines" if column is None else f"column {column + 1}"
        message = f"{table.sheet.label}: the points are of several curves, told apart by {what}."
        table.warnings.append(Notice("curves-parted", message))
        if column is not None:
            table.adopted[column] = "curve's name"
    for item, label in zip(facts, labels, strict=True):
        if label and "model" in item:
            item["model"] = f"{item['model']} {label}"[:MAX_NAME_LENGTH]
    return owner, facts, labels


def refuse_zigzags(table: Table, points: Floats, owner: Indices) -> None:
    if len(rows := np.flatnonzero(_zigzags(points, owner))):
        own = np.flatnonzero(owner == owner[rows[0]])
        steps = np.sign(np.diff(points[own, FLOW]))
        again = own[1:][steps == -np.sign(np.nansum(steps))]
        raise InputError(
            Message(
                "the head zigzags as the flow rises, so these points are of two curves or more. "
                "Add a column 'model', 'impeller' or 'speed' that tells them apart, or take them "
                "as one with ",
                Input("force", True),
                ".",
            ),
            table.place(int(again[0] if len(again) else rows[0])),
        )


def _candidates(table: Table) -> Iterator[tuple[int | None, Indices, list[str]]]:
    """Columns of words, then those of figures, and last the blocks between blank lines."""
    sheet, columns = table.sheet, [*table.unread, *table.passed_over][:_MOST_COLUMNS]
    for column in sorted(columns, key=lambda at: is_number(sheet.cells[table.rows[0], at])):
        cells = sheet.cells[table.rows, column]
        starts = run_starts(cells)
        if (filled := cells.astype(bool)).all() and len(starts) > len(cells) / 2 > 5_000:
            continue
        index = {cell: at for at, cell in enumerate(dict.fromkeys(cells[starts].tolist()))}
        codes = np.repeat(
            [*map(index.get, cells[starts].tolist())], np.diff(starts, append=len(cells))
        )
        heading = "" if table.header_row is None else sheet.row(table.header_row)[column]
        names = [
            one_line(f"{heading} {cell}" if is_number(cell) else cell).strip() for cell in index
        ]
        down = filled_down(np.where(filled, codes, np.nan), np.zeros(1, dtype=np.int64))
        yield column, down.astype(np.int64), [*names, ""]
    blocks = np.cumsum(np.diff(table.lines, prepend=table.lines[0]) > 1, dtype=np.int64)
    if blocks[-1]:
        yield None, blocks, [f"curve {number}" for number in range(1, blocks[-1] + 2)]


def _tells_apart(points: Floats, owner: Indices, part: Indices) -> bool:
    """Whether the parts are curves over the same flows, in blocks or else ending a zigzag."""
    has_head = ~np.isnan(points[:, HEAD])
    if np.bincount(part, has_head).min() < 2:
        return False
    low, high = np.full(part.max() + 1, np.inf), np.full(part.max() + 1, -np.inf)
    np.fmin.at(low, part, points[:, FLOW])
    np.fmax.at(high, part, points[:, FLOW])
    whole = owner[np.unique(part, return_index=True)[1]]
    order = np.lexsort((low, whole))
    halfway = (low[order] + high[order])[:-1] / 2
    overlap = ((low[order][1:] < halfway) & (np.diff(whole[order]) == 0)).any()
    in_blocks = len(run_starts(part)) == len(low)
    if overlap and in_blocks:
        return True
    return bool(_zigzags(points, owner).any() and not _zigzags(points, part).any())


def _zigzags(points: Floats, owner: Indices) -> Mask:
    """The rows at which a head jumps back up: a saddle does so once, and on flows in order."""
    rows = np.flatnonzero(~np.isnan(points[:, HEAD]))
    found = np.zeros(len(points), dtype=bool)
    if len(rows) < 4:
        return found
    rows = rows[np.lexsort((points[rows, FLOW], owner[rows]))]
    heads, own = points[rows, HEAD], owner[rows]
    starts = run_starts(own)
    lengths = np.diff(starts, append=len(rows))
    steps = np.diff(heads, prepend=heads[0])
    steps[starts] = 0
    noise = _NOISE * np.repeat(np.maximum.reduceat(np.abs(heads), starts), lengths)
    moves = np.flatnonzero(np.abs(steps) > noise)
    turns = (steps[moves[1:]] > 0) & (steps[moves[:-1]] < 0) & (np.diff(own[moves]) == 0)
    jumps = moves[1:][turns]
    # In a file of one curve after another, the flows in order go to and fro between them.
    order = np.sign(np.diff(rows))[np.diff(own) == 0]
    sizes = np.bincount(own[1:][np.diff(own) == 0], minlength=own[-1] + 1)
    in_order = np.abs(np.bincount(own[1:][np.diff(own) == 0], order, own[-1] + 1)) == sizes
    counts = np.bincount(own[jumps], minlength=own[-1] + 1)
    found[rows[jumps[(counts > in_order)[own[jumps]]]]] = True
    return found
