"""The bore and wall of a pipe from its trade name: PE by SDR or PN, steel by schedule."""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from dutypoint.errors import InputError, quoted
from dutypoint.physics.pipe_materials import PE, STEEL, PipeMaterial
from dutypoint.results import Notice

PE_OUTSIDE_MM = (
    16, 20, 25, 32, 40, 50, 63, 75, 90, 110, 125, 140, 160, 180, 200, 225, 250, 280, 315, 355,
    400, 450, 500, 560, 630, 710, 800, 900, 1000, 1200, 1400, 1600, 1800, 2000, 2250, 2500,
)  # fmt: skip
_PE_SDRS = (6, 7.4, 9, 11, 13.6, 17, 17.6, 21, 26, 27.6, 33, 41)
_PE100_SDR_BY_PN = {25: 7.4, 20: 9, 16: 11, 12.5: 13.6, 10: 17, 8: 21, 6: 27.6, 5: 33, 4: 41}
_THINNEST_PE_WALL_MM = 2.0
_SCHEDULES = (
    "5", "10", "20", "30", "40", "60", "80", "100", "120", "140", "160",
    "STD", "XS", "XXS", "5S", "10S", "40S", "80S",
)  # fmt: skip
_NPS_BY_DN = {
    6: 0.125, 8: 0.25, 10: 0.375, 15: 0.5, 20: 0.75, 25: 1, 32: 1.25, 40: 1.5, 50: 2, 65: 2.5,
    80: 3, 90: 3.5,
}  # fmt: skip

_NUMBER = r"\d{1,4}(?:\.\d{1,3})?"
_PE_NAME = re.compile(
    rf"(?:HDPE|PEAD|PE)(?: ?100(?= ))? ?(?:DN|OD|DE|D|Ø)? ?(?P<outside>\d{{1,4}}) ?(?:MM)? ?"
    rf"(?P<series>SDR|PN) ?(?P<number>{_NUMBER})"
)
_STEEL_NAME = re.compile(
    rf"(?:DN ?(?P<dn>\d{{1,4}})|(?:NPS ?)?(?:(?P<whole>{_NUMBER})[ -]?)??"
    r"(?:(?P<top>\d)/(?P<bottom>[248]))? ?(?:\"|IN|INCH)?) ?"
    r"(?:SCH(?:EDULE|\.)? ?|(?=[SX]))(?P<schedule>\d{1,3}S?|STD|XS|XXS)"
)


class PipeSize(NamedTuple):
    diameter_m: float
    wall_m: float
    material: PipeMaterial
    rating_pa: float | None


def pipe_size(name: str, place: str) -> PipeSize:
    """The pipe that a name such as "PE 450 SDR11" or "NPS 8 sch 40" stands for.

    >>> round(pipe_size("PE 450 SDR11", "size").diameter_m, 4)
    0.3682
    """
    spaced = re.sub("(?=[¼½¾])", " ", name[:100])
    plain = unicodedata.normalize("NFKC", spaced).upper().replace("⁄", "/").replace(",", ".")
    words = " ".join(plain.split())
    if match := _PE_NAME.fullmatch(words):
        return _polyethylene(match, place)
    if (match := _STEEL_NAME.fullmatch(words)) and (match["dn"] or match["whole"] or match["top"]):
        return _steel(match, place)
    raise InputError(
        f"{quoted(name)} is not a pipe size. Write it like 'PE 450 SDR11', 'PE 450 PN16', "
        "'NPS 8 sch 40' or 'DN 200 sch 40', or give the inside diameter.",
        place,
    )


def is_pipe_name(text: object) -> bool:
    """Whether it names a pipe, as DN 400 and PE 200 SDR17 do, and is no figure with a unit."""
    return bool(
        re.search(r"(?i)(?<![a-z])(DN|NB|NPS|PN|SDR|SCH(EDULE)?|STD|XS)(?![a-z])", str(text))
    )


def named_bore(name: str, place: str) -> tuple[float, Notice]:
    """The bore of a pipe that is named, and a notice that says which was taken."""
    if nominal := re.fullmatch(
        r"(?i)\s*(?:(?:DN|NB)[ -]?(\d{1,4})(?: ?mm)?|(\d{1,4}) ?(?:mm )?NB)"
        r"(?:[ /]+PN ?\d+)?\s*",
        name,
    ):
        size = int(nominal[1] or nominal[2])
        message = (
            f"DN {size} is a nominal size, and {size} mm was taken for its bore. The true one "
            "depends on the pipe: give it in mm, or name the pipe, like 'DN 100 STD' or "
            "'PE 450 SDR17'."
        )
        return size / 1e3, Notice("bore-taken", message)
    bore = pipe_size(name, place).diameter_m
    return bore, Notice("bore-taken", f"{quoted(name)} has a bore of {bore * 1e3:.4g} mm.")


def _polyethylene(match: re.Match[str], place: str) -> PipeSize:
    """PE100: the wall is OD/SDR to 0.1 mm, and the rating 160/(SDR − 1) bar at 20 °C."""
    outside, sdr = int(match["outside"]), float(match["number"])
    _require(outside, PE_OUTSIDE_MM, "an outside diameter of PE pipe in mm", place)
    if match["series"] == "PN":
        _require(sdr, _PE100_SDR_BY_PN, "a PN of PE100 pipe", place)
        sdr = _PE100_SDR_BY_PN[sdr]
    _require(sdr, _PE_SDRS, "an SDR of PE pipe", place)
    wall = max(round(outside / sdr, 1), _THINNEST_PE_WALL_MM)
    return PipeSize((outside - 2 * wall) / 1e3, wall / 1e3, PE, 160e5 / (sdr - 1))


def _steel(match: re.Match[str], place: str) -> PipeSize:
    from fluids.piping import schedule_lookup

    schedule = match["schedule"]
    if schedule not in _SCHEDULES:
        raise InputError(
            f"{quoted(schedule)} is not a schedule. Use one of: {', '.join(_SCHEDULES)}.", place
        )
    sizes, bores, _, walls = schedule_lookup[schedule]
    if match["dn"]:
        dn_by_nps = {nps: dn for dn, nps in _NPS_BY_DN.items()}
        sizes = [dn_by_nps.get(nps, nps * 25) for nps in sizes]
        size = float(match["dn"])
    else:
        size = float(match["whole"] or 0) + int(match["top"] or 0) / int(match["bottom"] or 1)
    _require(size, sizes, f"{'a DN' if match['dn'] else 'an NPS'} of schedule {schedule}", place)
    row = sizes.index(size)
    return PipeSize(bores[row] / 1e3, walls[row] / 1e3, STEEL, None)


def _require(value: float, known: Iterable[float], what: str, place: str) -> None:
    if value not in known:
        nearest = sorted(sorted(known, key=lambda other: abs(other - value))[:2])
        raise InputError(
            f"{value:g} is not {what}. The nearest are {nearest[0]:g} and {nearest[1]:g}; for "
            "any other pipe give its inside diameter.",
            place,
        )
