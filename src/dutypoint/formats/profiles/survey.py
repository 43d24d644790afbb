"""Finds a profile's table, the column that gives the pipe's level, and its chainage on the map."""

import re
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from dutypoint.errors import InputError, quoted
from dutypoint.formats.files import InputFile
from dutypoint.formats.profiles.vocabulary import LEVELS, PROFILE_WORDS
from dutypoint.formats.profiles.xml_routes import route_sheets
from dutypoint.formats.tables import (
    Heading,
    Sheet,
    Table,
    TableOptions,
    missing_header,
    read_sheets,
    read_table,
)
from dutypoint.formats.tables.advice import doubtful_columns
from dutypoint.formats.tables.finding import header_row, upright
from dutypoint.formats.tables.headings import entry_for
from dutypoint.formats.tables.mapping import contradicts, entries_of
from dutypoint.formats.tables.numbers import is_figure, is_number, split_number
from dutypoint.messages import Input, Message
from dutypoint.records import Floats
from dutypoint.results import Notice
from dutypoint.units import Unit

_WAYS = (("chainage",), ("easting", "northing"), ("longitude", "latitude"))
_DEEPEST = 30
"""In the file's own unit: how far under the ground a column of pipe levels may lie."""
_NOT_THE_PIPE = re.compile(r"(?i)rock|water ?(table|level)|ground ?water|\bgwl?\b|hgl|press|head")
_EQUATOR_RADIUS_M, _ECCENTRICITY_SQUARED = 6_378_137.0, 6.69437999e-3  # WGS 84


def profile_table(file: InputFile, options: TableOptions) -> tuple[Table, str]:
    """The table, and the key of its levels."""
    sheets = route_sheets(file, options) or read_sheets(file, options)
    sheets = [upright(sheet, PROFILE_WORDS) for sheet in sheets]
    keys = {
        entry.meaning.field.key for entry in entries_of(options, PROFILE_WORDS) if entry.meaning
    }
    named = [way for way in _WAYS if keys.intersection(way)]
    headed = [w for w in _WAYS if any(header_row(s, PROFILE_WORDS, w) is not None for s in sheets)]
    if not (named or headed or options.columns):
        raise _missing_header(sheets, None)
    way = (named or headed or _WAYS)[0]
    table = read_table(sheets, PROFILE_WORDS, way, options)
    wordy = [i for i in table.all_headings if i.field.key not in way and _holds_words(table, i)]
    if any(item.field.key in LEVELS and item not in wordy for item in table.all_headings):
        table.set_headings(item for item in table.all_headings if item not in wordy)
    if (level := next(filter(table.has, LEVELS), None)) is None:
        raise _missing_header([table.sheet], way)
    if level == "crown level" and table.has("elevation"):  # Under the crown it is the pipe's.
        with suppress(InputError):
            is_under = (table.quantities("elevation") <= table.quantities(level)).all()
            level = "elevation" if is_under else level
        table.units_taken.clear()
    elif level in ("elevation", "ground level"):
        _check_for_pipe_levels(table, level, options)
    return table, level


def pipe_levels(table: Table, level: str, unit: Unit | None, cover: float | None) -> Floats:
    """The file's levels, less any depth under the ground."""
    levels = table.quantities(level, unit)
    if level == "ground level" and table.has("depth"):
        depths = table.quantities("depth", unit)
        if (wrong := (depths < 0) | (depths > _DEEPEST)).any():
            raise table.error(int(wrong.argmax()), "depth", f"is not from 0 to {_DEEPEST} m.")
        return levels - np.where(np.isnan(depths), np.nan if cover is None else cover, depths)
    is_pipe = level in LEVELS[:2] or any(table.has(key) for key in LEVELS if key != level)
    if cover is not None and is_pipe:
        message = Message("The file gives the pipe's levels, so ", Input("cover"), " was not used.")
        table.warnings.append(Notice("option-unused", message))
    elif cover is None and level == "ground level":
        said = "The file has only ground levels: the pipe is taken to follow the ground. "
        message = Message(said, Input("cover"), " lays it deeper.")
        table.warnings.append(Notice("ground-levels", message))
    return levels if is_pipe else levels - (cover or 0.0)


def map_points(table: Table) -> Floats | None:
    """Each row's longitude and latitude, where the table has them."""
    if not (table.has("longitude") and table.has("latitude")):
        return None
    points = np.column_stack([table.numbers(key) for key in _WAYS[2]])
    for key, most, values in zip(_WAYS[2], (180, 90), points.T, strict=True):
        if (wrong := np.abs(values) > most).any():
            raise table.error(int(wrong.argmax()), key, f"is not from -{most} to {most} degrees.")
    return points


def chainages_from(table: Table, unit: Unit | None) -> Floats:
    """Along the straight lines between the points, in plan."""
    on_grid = table.has("easting") and table.has("northing")
    points = None if on_grid else map_points(table)
    if points is None:
        points = np.column_stack([table.quantities(key, unit) for key in _WAYS[1]])
    rows = np.flatnonzero(np.isfinite(points).all(axis=1))
    if (
        on_grid
        and len(rows)
        and np.ptp(points[rows], axis=0).max() < 1 < np.abs(points[rows]).max() <= 180
    ):
        x, y = (table.headings[key].column + 1 for key in _WAYS[1])
        degrees = Input("columns", f"{x}=longitude,{y}=latitude")
        fault = "the coordinates seem to be in degrees. If so, give "
        raise InputError(Message(fault, degrees, "."), table.header_place)
    with np.errstate(over="ignore", invalid="ignore"):
        steps = np.diff(points[rows], axis=0) if on_grid else _metres(np.radians(points[rows]))
        chainages = np.full(len(table), np.nan)
        chainages[rows] = np.concatenate(([0], np.hypot(*steps.T).cumsum()))[: len(rows)]
    return chainages


def _holds_words(table: Table, item: Heading) -> bool:
    """As a column "Cover" does that says asphalt or grass. A formula or an error is no word."""
    if item.field.key not in (*LEVELS, "depth", *_WAYS[2]):
        return False
    cells = table.sheet.cells[table.rows[:200], item.column].tolist()
    is_read = is_figure if item.field.kinds else is_number
    return any(cells) and not any(is_read(cell) or cell.startswith(("=", "#")) for cell in cells)


def _metres(angles: Floats) -> Floats:
    """Each step east and north, by the ellipsoid's two radii at its middle."""
    east, north = np.diff(np.unwrap(angles, axis=0), axis=0).T
    latitude = angles[:-1, 1] + north / 2
    squashed = 1 - _ECCENTRICITY_SQUARED * np.sin(latitude) ** 2
    across = _EQUATOR_RADIUS_M / np.sqrt(squashed)
    meridian = across * (1 - _ECCENTRICITY_SQUARED) / squashed
    return np.column_stack([east * across * np.cos(latitude), north * meridian])


def _missing_header(sheets: Sequence[Sheet], way: Sequence[str] | None) -> InputError:
    rows = ((sheet, header_row(sheet, PROFILE_WORDS, ())) for sheet in sheets)
    keys = {
        h.field.key for s, at in rows if at is not None for h in PROFILE_WORDS.headings(s.row(at))
    }
    row = sheets[0].row(min(1, len(sheets[0]) - 1))
    sizes = sorted(abs(split_number(cell, ".")[0]) for cell in row if is_number(cell))[::-1]
    # Two large figures are coordinates, unless one is a level with another just under it.
    apart = len(sizes) > 2 and sizes[1] > 500 and (-np.diff(sizes[:3]) > _DEEPEST).all()
    on_grid = bool(apart or (len(sizes) > 1 and sizes[1] > 50_000))
    level = next((key for key in LEVELS if key in keys), "elevation")
    return missing_header(sheets, PROFILE_WORDS, [*(way or _WAYS[on_grid]), level])


def _check_for_pipe_levels(table: Table, level: str, options: TableOptions) -> None:
    """Stop at a column that keeps a little under these levels, and may be the pipe's."""
    own = table.headings[level]
    if table.has("depth") and not table.has("ground level"):
        depth = table.headings["depth"]
        entries = [*options.column_entries, entry_for(own.text, own.column, "ground level")]
        said = (
            f"{quoted(own.text)} was taken for the pipe's level, so {quoted(depth.text)} was not "
            "taken off it. If it is the ground's, give "
        )
        ground = Input("columns", ",".join(entries))
        table.warnings.append(Notice("column-ignored", Message(said, ground, ".")))
    if table.has("ground level") and level == "elevation":
        return
    sample = Table(table.sheet, [], table.rows[:: max(len(table) // 200, 1)])
    pipe = PROFILE_WORDS.fields["pipe level"]
    for column, text in table.unread.items():
        if contradicts(text, None, pipe) or _NOT_THE_PIPE.search(text):
            continue
        pair = sample.with_headings([own, Heading(pipe, column, "")])
        try:
            under = pair.numbers(level) - pair.numbers("pipe level")
        except InputError:
            continue
        under = under[~np.isnan(under)]
        is_count = (np.diff(pair.numbers("pipe level")) == 1).all()
        if len(under) > 1 and not is_count and ((under > 0) & (under < _DEEPEST)).mean() > 0.7:
            raise doubtful_columns(table, {column: pipe}, options)
