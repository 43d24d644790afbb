"""What the words of a heading or a title speak of, in the six languages of the table reader."""

import re
import unicodedata
from functools import lru_cache

from dutypoint.formats.pumps.vocabulary import PUMP_WORDS
from dutypoint.formats.tables.numbers import split_number
from dutypoint.formats.tables.sheet import DecimalMark
from dutypoint.names import words_of
from dutypoint.units import Kind, Unit

_MORE_NAMES = {
    "model": "type, types, models, tipo, typ, code, codigo, codice, designation, bezeichnung, item",
    "head": "mca, altura, charge, heads, gesamtforderhohe",
    "flow": "debit, flowrate, capacidad, caudales",
    "rated power": "nominal, nominale, rated",
    "shaft": "shaft, brake, bhp, asse, albero, wellenleistung, arbre, eje, eixo, absorbed",
    "electrical": "input, system, overall, solar, current, amps, assorbita, absorbida, absorbee",
    "shut-off": "shut off, shutoff, cierre, closed valve, chiusa, nullforderhohe, debit nul",
    "greatest": "max, maximum, maxima, maximo, massima, maximale",
    "best": "bep, best, duty, opt, optimum, nennpunkt",
    "size": "length, width, height, dimensions, dimensiones, dimensioni, cable, dn, suction, "
    "depth, aspiracion, succion, succao, aspirazione, aspiration, saughohe, profundidad, "
    "profondita",
    "voltage": "volt, volts, voltage, tension, tensione, spannung, voltaje, tensao",
}
_NAMES = {
    " ".join(words_of(name)): key
    for key, names in (
        *((key, field.names) for key, field in PUMP_WORDS.fields.items()),
        *((key, names.split(",")) for key, names in _MORE_NAMES.items()),
    )
    for name in names
    # In a table of dimensions, a letter or "diameter" may be anything.
    if not re.fullmatch(r"(?i)[dnfø]2?|pn|di[aá]m[eè]t[er]+o?|durchmesser", name.strip())
}
# Units that are also common words or symbols, or in which no pump's figures are printed.
_UNLIKELY = {"in", "cm", "km", "µm", "mi", "Pa", "GPa", "atm", "mm"}
_NOT_UNITS = {"ls", "ps", "ch", "mt", "cms", "'"}


@lru_cache(maxsize=4096)
def mentions(text: str) -> frozenset[str]:
    """The table reader's fields, and the qualifiers above, that a text names; longest first."""
    # A symbol is often set tight against its word, as in "HeadH"; the h of "m³/h" is none.
    words, found, at = (
        words_of(re.sub(r"(?<=[a-z]{2})(?=[A-Zη])|/ ?h\b", " ", text[:300])),
        set(),
        0,
    )
    while at < len(words):
        for length in (4, 3, 2, 1):
            if key := _NAMES.get(" ".join(words[at : at + length])):
                found.add(key)
                break
        at += length if key else 1
    return frozenset(found)


@lru_cache(maxsize=4096)
def units_in(text: str, *kinds: Kind) -> tuple[Unit, ...]:
    """The units of these kinds in a text, in order: "(LPM/GPM)" has two, and "m³/h" one."""
    plain = unicodedata.normalize("NFKC", text[:300])
    if Kind.FLOW in kinds and re.search(r"[x×]\s?10+\b|\b1000+ ?[x×]", plain):
        return ()  # The figures are tens or thousands of the unit.
    plain = re.sub(r"\s+(?:per|por|par|pro|al)\s+|\s*/\s*", "/", plain)
    tokens = re.findall(r"[^\s\[\](){},:;=*/]+|/", plain)
    found, at = [], 0
    while at < len(tokens):
        spellings = ((n, "".join(tokens[at : at + n])) for n in (5, 4, 3, 2, 1))
        length, unit = next(((n, u) for n, s in spellings if (u := _unit(s))), (1, None))
        if unit and any(unit in kind.units for kind in kinds):
            found.append(unit)
        at += length
    likely = [unit for unit in found if unit.symbol not in _UNLIKELY or Kind.DIAMETER in kinds]
    return tuple(dict.fromkeys(likely))


@lru_cache(maxsize=16384)
def _unit(spelling: str) -> Unit | None:
    """Of any kind, so that the m of "m/s" or "m³/h" is not taken for a head."""
    if spelling.lower() in _NOT_UNITS or re.match(r"(?!1/)[\d/]", spelling):
        return None
    kinds = (Kind.FLOW, Kind.VELOCITY, Kind.SPEED, Kind.POWER, Kind.PRESSURE, Kind.PERCENTAGE)
    return next(filter(None, (kind.find_unit(spelling) for kind in (*kinds, Kind.HEAD))), None)


@lru_cache(maxsize=4096)
def is_name(text: str) -> bool:
    """Whether a text could be a model's name: letters and figures, and no quantity."""
    rest = re.sub(
        r"(?i)[\d.,]+\s*(v|hz|kw|hp|cv|mm|rpm|(?-i:m)|ft|psi|bar|kg|ph?)\b|\d\s*x\s*\d", "", text
    )
    return (
        2 < len(text) <= 40
        and bool(re.search(r"[^\W\d_]", rest) and re.search(r"\d", rest))
        and not re.match(r"[\[(]|Q\s*=?\s*\d", text)
        and not re.fullmatch(r"[A-Za-z]\d", text)
        and not units_in(text, Kind.FLOW, Kind.SPEED)
    )


def begins_table(texts: list[str]) -> bool:
    """Whether a line names the flow or the model column, and no model."""
    speaks = any({"flow", "model"} & mentions(t) or units_in(t, Kind.FLOW) for t in texts)
    return speaks and not any(map(is_name, texts))


def figure(cell: str, mark: DecimalMark | None) -> float | None:
    """A cell's one number, also as "1/2", "1 ½" or "185 kW"; None if it has none or several."""
    text = unicodedata.normalize("NFKC", re.sub(r"(?<=\d)(?=[¼½¾⅓])", " ", cell)).replace("⁄", "/")
    if parts := re.fullmatch(r"(?:(\d)[ -])?([1-3])/([2-8])", text):
        return int(parts[1] or 0) + int(parts[2]) / int(parts[3])
    try:
        value, rest = split_number(text, mark)
    except ValueError:
        return None
    return None if any(map(str.isdigit, rest)) else value
