"""Brings a unit, as makers and engineers write it in six languages, to the table's spelling."""

import re
import unicodedata
from functools import lru_cache

_MARKS = str.maketrans({"−": "-", "⁄": "/", "∕": "/"} | dict.fromkeys("’‘′´", "'"))
_METRES = r"met(?:er|re|ro|ri)[sn]?|mts?|mtrs?|м"
_WATER = (
    r"(?:of |de |di )?(?:water(?: column| gauge)?|col(?:umn|umna|una|onna|onne) "
    r"(?:of water|de agua|d'agua|d'acqua|d'eau)|wassersaule)"
)
# In order: a later row may use what an earlier one wrote.
_WORDS = {
    "m3": rf"(?:cubic|cu\.?) ?(?:{_METRES}|m)|(?:{_METRES}) ?(?:cub\w*|3)|kubikmeter|cbm|mc|kl|"
    r"kilolit(?:re|er)s?",
    "ft3": r"(?:cubic|cu\.?) ?(?:feet|foot|ft)",
    "ml": r"(?:mega ?|million )lit(?:re|er)s?",
    "l": r"lit(?:re|er|ro|ri)[sn]?|lts?|ltrs?|л",
    "m": _METRES,
    "mm": r"mill?im[ei]t(?:er|re|ro|ri)s?|мм",
    "km": r"(?:kilo|chilo|quilo)met(?:er|re|ro|ri)s?|км",
    "ft": r"feet|foot|pies|piedi|pieds|fuss|pes",
    "in": r"pollici|zoll|pouces?|pulg(?:adas?)?|pol(?:egadas?)?",
    "gal": r"gal(?:lon[sie]?|lonen|ones|oes|s)?",
    "imp": r"imperial|uk",
    "s": r"sec(?:ond[eos]?)?s?|seg(?:undos?)?|sek(?:unde)?|с|сек",
    "min": r"minut[eo]s?|mn|mins|мин",
    "h": r"hours?|hrs?|ora|stunde|std|heure|horas?|ч|час",
    "d": r"day|giorno|tag|jour|dia|сут",
    "kw": r"kilowatts?|квт",
    "hp": r"horse ?power",
    "bar": r"бар",
    "rpm": r"(?:revolutions|revs|giri|tours|umdrehungen) (?:per|al|par|pro) min|об/min",
    "/": r"per|por|par|pro|al|all'|a la",
    "h2o": rf"{_WATER}|вод\.? ?ст",
    "": r"(?<=\w )(?:of )?(?:head|liquid(?: column)?)",
}
_PER = re.compile(r"(?<=[a-z3])(s|min|h|d)-1$")
_DATUM = re.compile(
    r"(?:(?<=^m)|(?<=^ft))"
    r"(?:a?od[nm]?|a?m?sl|ahd|a?pd|acd|rl|sl[mn]m?|snmm?|u(?:ber)?(?:n?h?n|m|a)|n?hn|nn|"
    r"ngf|ign|nap|taw|oh|npm|nm|bpv|n[ag]vd|cgvd|nzvd|egm|above\w+)(?:-?(?:ign)?\d{2,4})?$"
)


def plain(spelling: str) -> str:
    """Without case, spaces or dots. NFKC turns ³ into 3, and ⁻¹ into −1."""
    text = unicodedata.normalize("NFKC", spelling).casefold().translate(_MARKS)
    return re.sub(r"[\s^*·⋅.]", "", text.replace("”", '"').replace("“", '"'))


@lru_cache(maxsize=4096)
def abbreviated(spelling: str) -> str:
    """A unit that is spelt out, or a level's unit with its datum, in symbols.

    >>> [abbreviated(text) for text in ("Litros por minuto", "m³·h⁻¹", "m ü. NHN")]
    ['l/min', 'm3/h', 'm']
    """
    letters = unicodedata.normalize("NFKD", spelling[:80]).casefold().translate(_MARKS)
    text = " ".join("".join(c for c in letters if not unicodedata.combining(c)).split())
    for symbol, words in _WORDS.items():
        text = re.sub(rf"(?<![^\W_])(?:{words})(?:(?<=')|(?![^\W_]))", symbol, text)
    return _DATUM.sub("", _PER.sub(r"/\1", plain(text)))
