"""Reads a system file's `profile`, and lays the pipes over it."""

import dataclasses
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from dutypoint.errors import InputError, quoted
from dutypoint.formats.files import InputFile, load
from dutypoint.formats.profile import ProfileReading, read_profile
from dutypoint.formats.system_schema import SystemSection
from dutypoint.formats.tables import TableOptions
from dutypoint.formats.toml_file import key_place
from dutypoint.inputs.kinds import bounded
from dutypoint.messages import Input, Key, Message, Phrase, joined, parts_of
from dutypoint.physics.air.profile import DEFAULT_HAZEN_WILLIAMS, MAX_LENGTH_M, Profile
from dutypoint.physics.grade_line import laid, profile_lengths
from dutypoint.physics.pipeline import System
from dutypoint.results import Notice
from dutypoint.units import Display, Kind, Unit, parse, parse_unit

ProfileSource = InputFile | Sequence[Sequence[str]]
"""A table's content, or pairs of chainage and level."""

TABLE_KEYS = ("profile_columns", "profile_sheet", "profile_length_unit")
LENGTH_TOLERANCE = 0.01
_RISER_M = 1e-3
_NEAR_THE_START_M = 10.0
_ABOVE_THE_END_M = 1.0
_PAIRS = Key("profile", '[["0 m", "1 m"], ["600 m", "12 m"]]')


def profile_source(given: object, folder: Path | None, label: str) -> ProfileSource:
    """What `profile` holds. A name is opened only for a system file that itself lies in `folder`.

    Text and mappings may come from a stranger, so no name in them is ever opened. A `Path` can
    only come from a program, since neither JSON nor TOML has such a type.
    """
    if isinstance(given, InputFile | Path):
        return load(given)
    if isinstance(given, list | tuple):
        return given
    if isinstance(given, str) and "\n" in given.strip():
        return InputFile("profile", given.encode(errors="replace"))
    if isinstance(given, str) and given.isprintable() and folder is not None:
        return load(folder / given.replace("\\", "/"))
    raise InputError(
        f"{quoted(given)} is not opened: only a system file on disk can name a file beside it. "
        + Message("Give the profile's table itself", Phrase(f", or write {_PAIRS}"), "."),
        key_place(label, "profile"),
    )


def with_profile(
    system: System,
    source: ProfileSource,
    label: str,
    display: Display,
    warnings: list[Notice],
    keys: SystemSection,
) -> System:
    place, cover = key_place(label, "profile"), keys.cover
    if not system.main:
        raise InputError("has no pipe to lie on it. Add the common discharge pipe.", place)
    if isinstance(source, InputFile):
        reading = _from_table(source, system.main[0].diameter_m, keys, label)
        surveyed = reading.profile
        warnings += [
            Notice(notice.code, _with_keys(notice.message))
            for notice in reading.warnings
            if notice.code not in ("option-unused", "ground-levels")
        ]
        meanings = {column.meaning for column in reading.columns}
        if cover and meanings & {"pipe level", "crown level", "depth"}:
            fault = "is for ground levels, and the profile gives the pipe's. Leave it out."
            raise InputError(fault, key_place(label, "cover"))
        if not cover and "ground level" in meanings and "depth" not in meanings:
            said = "The profile has only ground levels: the pipe is taken to follow the ground. "
            warnings.append(
                Notice("ground-levels", Message(said, Key("cover"), " lays it deeper."))
            )
    else:
        surveyed = _from_pairs(source, system.name, label)
    if cover:
        depth = bounded(cover, Kind.HEAD, key_place(label, "cover"), 0, 30)
        surveyed = dataclasses.replace(surveyed, elevations=surveyed.elevations - depth)
    dropped = [notice.message for notice in warnings if notice.code == "point-incomplete"]
    _check_length(surveyed, system, place, display, dropped)
    if start := float(surveyed.chainages[0]):
        surveyed = dataclasses.replace(surveyed, chainages=surveyed.chainages - start)
        message = (
            f"The profile starts at {display.text(start, Kind.LENGTH, 5)}. Chainages here count "
            "from that point, where the common discharge pipe starts."
        )
        warnings.append(Notice("chainage-shifted", message))
    if system.from_level_m is None:
        system = _on_its_datum(system, surveyed, label, display, warnings)
    profile = laid(surveyed, system)
    if not np.isin(surveyed.bores.round(4), [0, *profile.bores.round(4)]).all():
        message = "The profile has bores of its own, which differ. Those of the pipes are used."
        warnings.append(Notice("profile-bores", message))
    return dataclasses.replace(system, profile=profile)


def _on_its_datum(
    system: System, profile: Profile, label: str, display: Display, warnings: list[Notice]
) -> System:
    """The start surface is taken where the pipe then ends at or under the end surface."""
    first, last = profile.elevations[[0, -1]].tolist()
    starts = {}
    if system.suction is not None:
        starts["the pump stands at the profile's first point"] = first + system.suction.level_m
    if abs(first) <= _NEAR_THE_START_M:
        starts["the profile counts from the start surface"] = 0.0
    for basis, start in starts.items():
        if last <= (end := start + system.static_head_m) + _ABOVE_THE_END_M:
            surfaces = " and ".join(display.text(level, Kind.HEAD, 4) for level in (start, end))
            fact = f"It is assumed that {basis}, so the surfaces lie at {surfaces}. "
            advice = Message("Every pressure rests on that: add ", Key("from_level"), ".")
            warnings.append(Notice("datum-assumed", fact + advice))
            return dataclasses.replace(system, from_level_m=start)
    raise InputError(
        "is missing, and the profile's levels do not show it. Add the level of the surface where "
        "the line starts, on the profile's datum.",
        key_place(label, "from_level"),
    )


def profile_cells(given: object, keys: SystemSection, label: str) -> str:
    """A profile as the text of a table. Text with no keys on how to read it stays as it is."""
    if isinstance(given, str) and not any(getattr(keys, key) for key in TABLE_KEYS):
        return given
    source = profile_source(given, None, label)
    if isinstance(source, InputFile):
        reading = _from_table(source, 1.0, keys, label)
        profile, unit = reading.profile, reading.unit
    else:
        profile, unit = _from_pairs(source, label, label), Kind.LENGTH.si_unit
    return cells_of(profile, unit)


def cells_of(profile: Profile, unit: Unit) -> str:
    points = (np.column_stack([profile.chainages, profile.elevations]) / unit.factor).tolist()
    rows = (
        f"{x:.10g}\t{z:.10g}\t{name}" for (x, z), name in zip(points, profile.labels, strict=True)
    )
    return "\n".join([f"chainage [{unit.symbol}]\televation [{unit.symbol}]\tlabel", *rows])


def _from_table(file: InputFile, bore: float, keys: SystemSection, label: str) -> ProfileReading:
    unit, place = keys.profile_length_unit, key_place(label, "profile_length_unit")
    try:
        return read_profile(
            file,
            diameter=bore,
            hazen_williams=DEFAULT_HAZEN_WILLIAMS,
            length_unit=parse_unit(unit, Kind.LENGTH, place) if unit else None,
            options=TableOptions(columns=keys.profile_columns, sheet=keys.profile_sheet),
        )
    except InputError as error:
        is_key = f"profile_{error.place}" in TABLE_KEYS
        at = key_place(label, f"profile_{error.place}") if is_key else error.place
        raise InputError(_with_keys(error.message), at) from None


def _with_keys(message: str) -> str:
    """The reader's advice names inputs. A system file has keys for some, and a page has none."""
    parts = parts_of(message)
    inputs = [part for part in parts if isinstance(part, Input)]
    if not inputs:
        return message
    fault = str(Message(*parts[: parts.index(inputs[0])])).rpartition(". ")[0]
    plain = (
        f"{fault or 'cannot be read as it is'}. Give it as plain CSV, with headings like "
        "'chainage [m],elevation [m]'."
    )
    keys = {i: Key(f"profile_{i.name}", f'"{i.value}"' if i.value else None) for i in inputs}
    if any(key.name not in TABLE_KEYS for key in keys.values()):
        return plain
    with_keys = "".join(str(keys[part] if isinstance(part, Input) else part) for part in parts)
    return Message(Phrase(with_keys, plain))


def _from_pairs(pairs: Sequence[Sequence[str]], name: str, label: str) -> Profile:
    chainages: list[float] = []
    levels: list[float] = []
    for index, pair in enumerate(pairs):
        place = key_place(label, "profile", index)
        if not isinstance(pair, list | tuple) or len(pair) != 2:
            fault = f"{quoted(pair)} is not a chainage and a level. Write "
            raise InputError(Message(fault, _PAIRS, "."), place)
        chainages.append(parse(pair[0], Kind.LENGTH, place, "any"))
        levels.append(parse(pair[1], Kind.HEAD, place, "any"))
        if index and not 0 <= chainages[-1] - chainages[-2] <= MAX_LENGTH_M:
            raise InputError(
                f"{quoted(pair[0])} does not follow {quoted(pairs[index - 1][0])}. List the points "
                "in the direction of flow, with the chainage first.",
                place,
            )
    if len(chainages) < 2:
        raise InputError("needs at least two points.", key_place(label, "profile"))
    # Two levels at one chainage are a riser, which leans a little so that chainages rise.
    lean = _RISER_M * np.arange(len(chainages))
    upright = np.concatenate(([False], np.diff(chainages) < _RISER_M))
    leaning = np.maximum.accumulate(chainages - lean) + lean
    return Profile(
        name=name,
        chainages=leaning if upright.any() else np.array(chainages),
        elevations=np.array(levels),
        bores=np.zeros(len(levels)),
        coefficients=np.zeros(len(levels)),
        labels=[""] * len(levels),
        usual_step=MAX_LENGTH_M,  # Typed points are a design, which has no gaps.
    )


def _check_length(
    profile: Profile, system: System, place: str, display: Display, causes: list[str]
) -> None:
    plan, slope = profile_lengths(profile)
    pipes = sum(pipe.length_m for pipe in system.main)
    if plan * (1 - LENGTH_TOLERANCE) <= pipes <= slope * (1 + LENGTH_TOLERANCE):
        return
    plan_text, slope_text, pipes_text = (
        f"{display.unit(Kind.LENGTH).from_si(length):.6g} {display.symbol(Kind.LENGTH)}"
        for length in (plan, round(slope), pipes)
    )
    sloping = f" ({slope_text} along its slopes)" if slope > 1.005 * plan else ""
    raise InputError(
        f"is {plan_text} long{sloping}, but the common discharge pipes add up to {pipes_text}. "
        f"They describe one line: correct one, so that they agree to {LENGTH_TOLERANCE:.0%}."
        + joined(" ", ["", *causes]),
        place,
    )
