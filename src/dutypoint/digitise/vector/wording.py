"""What the words on a chart mean, in English, Italian, German, French, Spanish and Portuguese."""

import re
import unicodedata
from functools import lru_cache
from typing import Literal

from dutypoint.records import AirBasis
from dutypoint.units import Kind

Measure = Literal["flow", "head", "efficiency", "power", "npshr", "pressure"]
Name = Literal["flow", "head", "efficiency", "power", "shaft power", "input power", "npshr"]

KINDS: dict[Measure, Kind] = {
    "flow": Kind.FLOW,
    "pressure": Kind.PRESSURE,
    "power": Kind.POWER,
    "efficiency": Kind.PERCENTAGE,
    "head": Kind.HEAD,
    "npshr": Kind.HEAD,
}
# Units that are also common words, or that no chart of these quantities is drawn in.
_NOT_ON_CHARTS = {"in", "mm", "cm", "km", "µm", "mi"}
_STAGE = r"stages?|stadio|stufe|etage|etapa|estagio|impeller|girante"
_PER_STAGE = rf"(/|\b(per|por|par|pro|je|one|single)[ -])\s*({_STAGE})\b"
_FACTOR = r"[x×*]\s*(10|0[.,])|\b10+(?![\d ]*(rpm|%))|10\^|\b10[23]\b|thousand|hundred"
# A symbol over its unit, as in Q/m³/h; and the mark of normal or standard air.
_BEFORE_UNIT = r"(?<![\w/])(q|h|[δd]?p ?[12]?|npsh[r3]?|η|eta) ?/|\b([ns](?=m\^?3)|s(?=cf[mh]))"
_NAMES: dict[Name, str] = {
    "npshr": r"npsh|\banpa\b|haltedruck",
    "efficiency": r"η|\beta\b|\beff?ic|\beff\b|wirkungsgrad|\brend(i?e?ment|\b)",
    "input power": r"\bp ?\^?1\b|input|aufnahme|electric|elettric|elektrisch",
    "shaft power": r"\bp ?\^?2\b|shaft|brake|\bbhp\b|welle|all'asse|albero|arbre|\beje\b|\beixo\b",
    "power": r"power|poten[zc]|leistung|puissance",
    "head": r"\bq?-?h\b(?<!/h)|head|\btdh\b|\bhmt\b|prevalenza|hohe\b|hauteur|altura|\bcarga\b",
    "flow": r"\bq\b|flow|capacity|portata|forderstrom|debit|caudal|vazao|gasto",
}
_INFLOW = (
    r"in(flow|take|let)|admis|entr(ance|y|ee|ad|at)|vacu|draining|ingresso|rientro|svuotamento|"
    r"\bbeluft|unterdruck|vidange|aspira|vaciado|esvazia|\bair in\b"
)
_OUTFLOW = (
    r"out(flow|let)|discharg|exhaust|venting|filling|uscita|scarico|riempimento|entluft|sortie|"
    r"evacua|remplissage|expuls|salida|llenado|saida|enchimento|\bair out\b"
)
_BASES: dict[AirBasis, str] = {
    "normal": r"\bnm\^?3",
    "standard": r"\bsm\^?3|\bscf[mh]|standard (air|cubic)",
    "free": r"free air|aria libera|air libre|aire libre|ar livre",
}


def plain(text: str) -> str:
    """In lower case and without accents; ³ becomes 3."""
    letters = unicodedata.normalize("NFKD", text.replace("∆", "Δ")).casefold()
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


@lru_cache(4096)
def units_in(text: str) -> frozenset[tuple[str, Measure]]:
    """The units that a title names. With a factor such as "× 100" it names none.

    >>> [symbol for text in ("Q/m³/h", "Litros por minuto", "P1 [kW/Stage]", "Imp. Gallons/Min")
    ...  for symbol, _ in units_in(text)]
    ['m³/h', 'l/min', 'kW', 'igpm']
    """
    text = re.sub("l/1['’′]", "l/min", plain(text))
    if re.search(_FACTOR, text):
        return frozenset()
    tokens = re.findall(r"%|[^\s\[\](){},:;%]+", re.sub(f"{_PER_STAGE}|{_BEFORE_UNIT}", " ", text))
    found, at = set(), 0
    while at < len(tokens):
        for length in (5, 4, 3, 2, 1):
            if unit := _spelt(" ".join(tokens[at : at + length])):
                found.add(unit)
                break
        at += length
    if re.search(r"\b(imp(?!ell)|im\b|uk|u\.k|brit)", text):
        gallons = {("gpm", "flow"), ("gph", "flow"), ("mgd", "flow")}
        found = {("igpm", "flow")} if found == {("gpm", "flow")} else found - gallons
    return frozenset(found)


def _spelt(spelling: str) -> tuple[str, Measure] | None:
    for measure, kind in KINDS.items():
        unit = kind.find_unit(spelling)
        if unit and unit.symbol not in _NOT_ON_CHARTS and spelling.strip("'\""):
            return unit.symbol, measure
    return None


@lru_cache(4096)
def name_in(text: str) -> Name | None:
    """The quantity that a title or a curve's tag names.

    >>> [name_in(text) for text in ("% EFICIENCIA", "P2 2/3", "Förderhöhe", "CR 8")]
    ['efficiency', 'shaft power', 'head', None]
    """
    return next((name for name, words in _NAMES.items() if re.search(words, plain(text))), None)


def is_per_stage(text: str) -> bool:
    return bool(re.search(_PER_STAGE, plain(text)))


def air_direction(text: str) -> Literal["inflow", "outflow"] | None:
    """Which way the air goes, if the words say one way only."""
    outwards = re.search(_OUTFLOW, plain(text))
    inwards = re.search(_INFLOW, re.sub(_OUTFLOW, " ", plain(text)))
    return None if bool(inwards) == bool(outwards) else "inflow" if inwards else "outflow"


def air_basis(text: str) -> AirBasis | None:
    """The air that flows are stated in, if the words name one kind only."""
    found = [basis for basis, words in _BASES.items() if re.search(words, plain(text))]
    return found[0] if len(found) == 1 else None


def states_a_point(text: str) -> bool:
    """Such as "Q = 12 m³/h" or "10 m", and unlike "n = 1450" or "7.5 kW", which name a curve."""
    figure = re.fullmatch(r"[\d.,]+ ?(\D.*)", text)
    if figure and any(measure != "power" for _, measure in units_in(figure[1])):
        return True
    return "=" in text and not re.match(r"(?i)[ndøφ]\w?\s*=", text)


def states_a_value(text: str) -> bool:
    """Such as "Density = 998 kg/m³" or "Ø 250 mm"; "Flow [l/s] at 2900 rpm" is a title."""
    bracketed = re.search(r"[\[(][^\d\])][^\])]*[\])]", text)
    figure = re.search(r"(^|[\s(=])[Øø]?\d+([.,/]\d+)?\s*[^\d\s/]", text)
    return bool(re.search(r"=\s*\d", text) or (figure and not bracketed))
