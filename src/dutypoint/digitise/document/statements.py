"""What a document's running text and data blocks state: maker, speed, motor, rated point."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

from dutypoint.digitise.document.cells import Line
from dutypoint.digitise.document.entries import Entry, Spot
from dutypoint.digitise.document.headers import FACTS, in_si, meaning
from dutypoint.digitise.document.terms import figure, mentions
from dutypoint.names import fold, words_of
from dutypoint.units import Kind

_FIGURE = (
    r"(?<![\d.,/])(?<!\d[-–])(?<!\d [-–÷] )(\d{1,2}[., ]\d{3}|\d[/ ]?\d?/\d|\d+(?:[.,]\d+)?|[¼½¾])"
)
_QUANTITIES = {
    "speed_rpm": (Kind.SPEED, r"rpm|r\.p\.m\.?|1/min|min ?[-⁻−][1¹]|(?:r|u|tr|giri|rev)/min"),
    "frequency_hz": (Kind.FREQUENCY, r"hz"),
    "rated_power_w": (Kind.POWER, r"kw|hp|cv"),
    "impeller_m": (Kind.DIAMETER, r"mm|inch|in|[\"”]"),
}
_CONSTRUCTIONS = {
    "borehole": r"bore ?hole|deep well|pozos? profundos?|pozzi profondi|pocos? profundo|tiefbrunnen"
    r"|unterwassermotor|forages?|pompe sommerse",
    "circulator": r"circulators?|circolator[ei]|umwalzpumpen?|nasslaufer\w*|circulat(eur|ador)\w*",
    "submersible": r"su[bm]?m?er[sg]i[bv]\w+|sommergibil[ei]|tauch(motor)?pumpen?",
    "split-case": r"split cas(e|ing)|double suction|camara partida|plan de joint",
    "multistage": r"multi ?(stages?|stadio|etapas?|cel+ula\w+|estagios?)|mehrstufig\w*",
    "inline": r"in ?line|en linea|in linea",
    "end-suction": r"end suction|normpumpen?|normalizzat[ae]|normalizadas?|normalisees?",
}
_SEWAGE = r"sewage|waste ?water|abwasser\w*|fognatura|aguas residuales|eaux usees|esgoto"
_COMPANY = re.compile(
    r"((?:[A-Z][\w&-]+[ (),]{1,3}){1,4})"
    r"(?:A/S|GmbH|AG|S\.?p\.?A|S\.?r\.?l|S\.A|Ltd|LTD|Inc|LLC|B\.V|C[Oo]\.|Corp)\b"
)
_BRAND = re.compile(r"(?i:marca|brand|manufacturer|hersteller|fabricante|costruttore):? ([A-Z]\w+)")
_SITE = re.compile(r"(?:www\.|@)([a-z\d-]+)\.|([a-z\d-]+)\.com\b")
_COMMON = re.compile(
    r"(?:water|electro)?(?:pump|pomp|bomb)\w*|group|europe|product\w*|sistemas?|systems?|series?"
    r"|data|sheet|datasheet|catalog\w*|curves?|centrifugal|technical|model\w*|the|and|info|sales"
    r"|industr\w+|motors?|performance|submersible|vertical|multistage|booklet|manual|shanghai"
)


def stated_in(text: str, name: str) -> list[float]:
    """Each different figure that stands with a unit of this fact; the ends of ranges do not."""
    kind, units = _QUANTITIES[name]
    found = []
    for number, spelling in re.findall(rf"(?i){_FIGURE} ?({units})(?![^\W\d]|/)", text):
        unit = kind.find_unit(spelling.replace("”", '"')) or kind.si_unit
        grouped = kind is Kind.SPEED and re.fullmatch(r"\d+\D\d{3}", number)
        if value := figure(re.sub(r"\D", "", number) if grouped else number, "."):
            found.append(float(f"{unit.to_si(value):.6g}"))
    return list(dict.fromkeys(found))


def without_figures(text: str) -> str:
    """The text without its speeds, frequencies, powers and diameters."""
    units = "|".join(units for _, units in _QUANTITIES.values())
    rest = re.sub(rf"(?i)(\b[nd] ?= ?|[ø⌀∅] ?)?{_FIGURE} ?({units})(?![^\W\d]|/)", " ", text)
    return " ".join(re.sub(r"\(\W*\)|\[\W*\]", " ", rest).split())


def conditions(texts: Sequence[str]) -> dict[str, Any]:
    """The speed and frequency, each from the first text to speak of it, if it gives just one."""
    facts = {}
    for name in ("speed_rpm", "frequency_hz"):
        values = next(filter(None, (stated_in(text, name) for text in texts)), [])
        if values and max(values) < 1.03 * min(values):
            facts[name] = values[0]
    return facts


def construction_in(texts: Sequence[str]) -> str | None:
    """From the first text that names one; a borehole pump is also submersible and multistage."""
    for text in texts:
        plain = " ".join(words_of(text))
        for construction, pattern in _CONSTRUCTIONS.items():
            if re.search(rf"\b(?:{pattern})\b", plain):
                return construction
    return None


def speaks_of_sewage(text: str) -> bool:
    return bool(re.search(rf"\b(?:{_SEWAGE})\b", " ".join(words_of(text))))


def maker_in(text: str, file_name: str, models: Sequence[str]) -> str | None:
    """The word that a company's name, its web address, "brand:" or the file's name points to."""
    sites = {"".join(match) for match in _SITE.findall(text.lower())}
    words = Counter(re.findall(r"\b[A-Z][^\W\d_]{2,}", text))
    words.update(site.title() for site in sites if not any(fold(word) in site for word in words))
    companies = [words_of(name) for name in _COMPANY.findall(text)]
    firsts = {next((w for w in name if not _COMMON.fullmatch(w)), "") for name in companies}
    brands, filed = set(map(fold, _BRAND.findall(text))), words_of(file_name)
    series = {re.split(r"[^a-z]", fold(model))[0] for model in models}

    def merit(word: str) -> tuple[int, int]:
        key = fold(word)
        sited = any(site.startswith(key) or site.endswith(key) for site in sites if len(key) > 3)
        named = 3 * (key in firsts) + 3 * (key in brands) + 2 * (sited or key in sites)
        return named + 2 * (key in filed and key not in series), words[word]

    best = max((word for word in words if not _COMMON.fullmatch(fold(word))), key=merit, default="")
    if not best or not merit(best)[0]:
        return None
    return best.title() if len(best) > 4 else best


def data_block(pages: dict[int, list[Line]]) -> Entry:
    """What lines such as "Rated flow: 12 m³/h" say. They are about the document's own pump."""
    block = Entry(name="", spots=[])
    rated: dict[str, float] = {}
    for page, lines in pages.items():
        for caption, value, spot in _pairs(page, lines):
            said = mentions(caption)
            number = re.match(rf"[≈~]? ?{_FIGURE}(?![\d.,]| ?[-–÷/x] ?\d|\.\.)", value)
            if not number or not (found := meaning(f"{caption} {value[number.end() :]}")):
                continue
            (key, unit), amount = found, figure(number[1], "." if found[0] == "speed" else None)
            if amount is None or (unit is None and key != "stages"):
                continue
            amount = in_si(amount, unit) if unit else amount
            if key in ("flow", "head") and {key, "rated power"} <= said and key not in rated:
                rated[key] = amount
                block.spots.append(spot)
            elif key in FACTS and (key in said or len(caption) < 5) and "greatest" not in said:
                fact, least, most = FACTS[key]
                if least <= amount <= most:
                    block.facts.setdefault(fact, round(amount) if key == "stages" else amount)
    if len(rated) == 2:
        block.marks.append((rated["flow"], rated["head"], block.page))
    return block


def _pairs(page: int, lines: list[Line]) -> Iterator[tuple[str, str, Spot]]:
    for line in lines:
        parts = [(part.strip(), word) for word in line for part in re.split("[:=]", word.text)]
        parts = [(text, word) for text, word in parts if text]
        for (caption, word), (value, _) in pairwise(parts):
            if len(caption) < 60:
                yield caption, value, Spot(page, word.box)
        for text, word in parts:
            if stages := re.fullmatch(r"(\d{1,2})[ -](\w+)", text):
                yield stages[2], stages[1], Spot(page, word.box)
