"""Reads CEMA's code of a bulk material, such as 47C25N: its size, flow, abrasion and hazards."""

import re
from dataclasses import dataclass

from dutypoint.results import Range

POWDER_M = Range(1e-5, 4e-4)

_CODE = re.compile(r"CEMA(?: code)? (\d*([A-E])([1-4])([5-7])([F-Z]*))\b")
_SIZES = {
    "A": ("very fine, under 0.4 mm", POWDER_M),
    "B": ("fine, under 3.2 mm", Range(4e-4, 3.2e-3)),
    "C": ("granular, under 12.7 mm", Range(3.2e-3, 12.7e-3)),
    "D": ("lumpy, over 12.7 mm", None),
    "E": ("irregular or fibrous", None),
}
_FLOWS = {"1": "very free-flowing", "2": "free-flowing", "3": "average", "4": "sluggish"}
_ABRASIONS = {"5": "mild", "6": "moderate", "7": "extreme"}
EXPLOSIVE = "explosive dust"
_HAZARDS = {
    "F": "builds up and hardens",
    "G": "makes static electricity",
    "H": "decomposes in storage",
    "J": "flammable",
    "K": "softens",
    "L": "very dusty",
    "M": "aerates and floods",
    "N": EXPLOSIVE,
    "O": "sticky",
    "P": "harmed by contamination",
    "Q": "harmed by breakage",
    "R": "harmful dust or fumes",
    "S": "highly corrosive",
    "T": "mildly corrosive",
    "U": "hygroscopic",
    "V": "interlocks or mats",
    "W": "oily",
    "X": "packs under pressure",
    "Y": "light and fluffy",
    "Z": "hot",
}


@dataclass(frozen=True, kw_only=True)
class CemaCode:
    code: str
    size: str
    size_m: Range | None
    """What a design takes the class to span; None for lumps and fibres."""
    flow: str
    abrasion: str
    hazards: tuple[str, ...]


def cema_code(note: str | None) -> CemaCode | None:
    """The code that a row's note gives, as in "CEMA code 47C25N".

    >>> cema_code("CEMA code 47C25N").hazards
    ('explosive dust',)
    """
    if not (match := _CODE.search(note or "")):
        return None
    code, size, flow, abrasion, letters = match.groups()
    return CemaCode(
        code=code,
        size=_SIZES[size][0],
        size_m=_SIZES[size][1],
        flow=_FLOWS[flow],
        abrasion=_ABRASIONS[abrasion],
        hazards=tuple(_HAZARDS[letter] for letter in letters if letter in _HAZARDS),
    )
