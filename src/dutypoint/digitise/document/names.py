"""A pump's name, from its label, the titles near it, and the names in the document's tables."""

import re
from collections.abc import Sequence
from itertools import product

import numpy as np

from dutypoint.digitise.document.entries import Entry
from dutypoint.digitise.document.statements import stated_in, without_figures
from dutypoint.digitise.document.terms import is_name, mentions
from dutypoint.digitise.geometry import Box, gap
from dutypoint.digitise.vector.words import Word
from dutypoint.names import fold

Key = tuple[str, ...]

_NO_MODEL = re.compile(
    r"(?i)\b(ISO|EN|DIN|AISI|IEC|ANSI|ASTM|UNI|DN|PN|IP|IE|NEMA|MEI|page|p[aá]gina|seite|pag|fig"
    r"|table|rev|annex|grade|www|tel|fax|NPSHr?|QH)(?![a-z])|©|[=%°@]"
)
_LEADING = re.compile(
    r"(?i)series?|s[ée]rie|baureihe|pumps?|pomp[ae]|bombas?|curves?|curvas?|for|de"
)
_HEAD_OF_A_STAGE = (2.5, 60)


def key_of(name: str) -> Key:
    """Its letters and its numbers, so that "DPM80-125A/7.5" and "DPM 80-125A-7.5" are one."""
    return tuple(re.findall(r"[^\W\d_]+|\d+(?:\.\d+)?|\+", name.casefold().replace(",", ".")))


def designation(title: str) -> str | None:
    """The model or the family in a title.

    >>> designation("Datenblatt: Acme 80/1-12"), designation("900ZL-70 Performance curves")
    ('Acme 80/1-12', '900ZL-70')
    """
    for part in re.split(r"[:;(|]|,\s|\s[-–]\s", without_figures(title.replace("–", "-"))):
        words = part.strip("*+ ").split()
        first = next((at for at, word in enumerate(words) if re.search(r"\d", word)), None)
        if first is None or len(words) > 8:
            continue
        start, end = first, first + 1
        lettered = words[first][0].isalpha()
        if first and _may_lead(words[first - 1]) and (not lettered or words[first - 1].isupper()):
            start -= 1
        while end < len(words) and re.fullmatch(r"[A-Z]{1,3}|[\w./-]*\d[\w./-]*", words[end]):
            end += 1
        name = " ".join(words[start:end])
        if is_name(name) and not _NO_MODEL.search(name):
            return name
    return None


def _may_lead(word: str) -> bool:
    return (
        word[0].isupper() and not _LEADING.fullmatch(word) and (len(word) < 3 or not mentions(word))
    )


def headings_near(box: Box, phrases: Sequence[Word]) -> list[str]:
    """The names in a page's larger type, the nearest above a chart or table first."""
    usual = np.median([word.size for word in phrases]) if phrases else 0
    named = [word for word in phrases if word.size > 1.08 * usual and designation(word.text)]

    def distance(word: Word) -> float:
        aside, along = (max(gap(word.box.span(way), box.span(way)), 0) for way in (0, 1))
        return (2 * aside + along + 20) * (4 if word.box.top > box.bottom else 1) / word.size

    return [word.text for word in sorted(named, key=distance)]


def take_label(entry: Entry) -> None:
    """Move the speed, frequency, motor and impeller out of a label, and into the facts."""
    label = re.sub(
        r"(?i)[ø⌀∅] ?(\d{2,4}(?:[.,]\d)?)(?![\d.,]| ?(?:mm|in|\"))", r"\1 mm", entry.name
    )
    for fact in ("speed_rpm", "frequency_hz", "rated_power_w", "impeller_m"):
        if values := stated_in(label, fact):
            entry.facts.setdefault(fact, values[0])
    rest = without_figures(label).strip("*,;: ").rstrip("-– ")
    told_apart = rest != entry.name and {"speed_rpm", "impeller_m"} & entry.facts.keys()
    entry.name = "" if told_apart and not is_name(rest) else rest


def take_impellers(chart: Sequence[Entry]) -> None:
    """Bare numbers are impellers in mm where the heads go with their squares."""
    if len(chart) > 1 and all(re.fullmatch(r"[6-9]\d|[1-9]\d\d", entry.name) for entry in chart):
        sizes = np.array([float(entry.name) / 1e3 for entry in chart])
        heads = np.array([entry.curves["head"][:, 1].max() for entry in chart])
        if np.ptp(sizes) > 0 and 1.6 < np.polyfit(np.log(sizes), np.log(heads), 1)[0] < 2.8:
            for entry, size in zip(chart, sizes.tolist(), strict=True):
                entry.name, entry.facts["impeller_m"] = "", size


def full_names(label: str, titles: Sequence[str], known: dict[Key, str]) -> list[str]:
    """A label completed by its family. Where a table has names that may be it, all of those."""
    families = [name for title in titles if (name := designation(title))]
    if label.startswith("+"):
        # Two pumps in series: the title's, and the label's.
        second = full_names(label[1:].strip(), [], known)
        return [f"{first} + {second[0]}" for first in families[:1]]
    if listed := _listed(label, known):
        return [listed]
    stands_alone = re.match(r"[^\W\d_]|\d+[^\W\d_]{2,} ?\d", label) or not families
    own = designation(label) if stands_alone else None
    if own or (label and not families):
        return [_listed(own or label, known) or own or label] if own or is_name(label) else []
    for family in families:
        # A variant's letter may stand in both: "CRN 2 S" and "-180 S" are "CRN 2-180 S".
        own_parts = key_of(label)
        parts = sorted(
            [*own_parts, *(p for p in key_of(family) if not (p.isalpha() and p in own_parts))]
        )
        start = "".join(key_of(family)[:2])
        same = [n for k, n in known.items() if sorted(k) == parts and "".join(k).startswith(start)]
        if exact := _listed(f"{family} {label}", known) or (same[0] if len(same) == 1 else None):
            return [exact]
    composed = [
        f"{family}{' ' * (label[:1] not in '-/' or '°' in label)}{label}" for family in families
    ]
    wanted = key_of(composed[0]) if composed and label else None
    return [*composed[:1], *(n for key, n in known.items() if wanted and _holds(key, wanted))]


def _listed(name: str, known: dict[Key, str]) -> str | None:
    """The table's spelling of a name, also where one of the two has a stray point."""
    key = key_of(name)
    bare = tuple(part.replace(".", "") for part in key)
    return known.get(key) or known.get(bare)


def _holds(key: Key, parts: Key) -> bool:
    """Whether a name has these parts in this order, and starts as they do."""
    rest = iter(key)
    return key[:1] == parts[:1] and all(part in rest for part in parts)


def without_maker(name: str, maker: str | None) -> str:
    first, *rest = re.split(r"[ -]", name, maxsplit=1)
    is_prefix = rest and maker and fold(first) == fold(maker) and rest[0][:1].isalpha()
    return rest[0] if is_prefix else name


def series_of(name: str) -> str | None:
    """A name's leading letters, such as "CRN" or "2CDX"."""
    letters = re.match(r"\d?[^\W\d_]{2,}(?:-[^\W\d_]+)?", name)
    return letters[0] if letters else None


def stages_in_names(family: Sequence[Entry]) -> dict[Entry, int]:
    """The number in a multistage family's names that counts its stages, or tens of them.

    The stages that are known show which it is, or else the heads, which are proportional to it.
    """
    numbers = [[float(p) for p in key_of(entry.name) if p[0].isdigit()] for entry in family]
    heads = np.array([entry.curves["head"][:, 1].max() for entry in family])
    known = np.array([entry.facts.get("stages", 0) for entry in family])
    best, least = {}, 0.07
    for place, step in product(range(min(map(len, numbers), default=0)), (1, 10)):
        counts = np.array([row[place] for row in numbers]) / step
        if (counts % 1).any() or not counts.all():
            continue
        # Of the pumps with as many stages, some may have trimmed impellers.
        each = np.array([heads[counts == count].max() / count for count in set(counts)])
        spread = np.abs(each / np.median(each) - 1).mean() if len(each) > 2 and step == 1 else 1
        if (known > 0).sum() > 2:
            spread = float(np.mean((counts != known)[known > 0]) > 0.2)
        if spread < least and _HEAD_OF_A_STAGE[0] < each.min() <= each.max() < _HEAD_OF_A_STAGE[1]:
            best, least = dict(zip(family, map(int, counts), strict=True)), spread
    return best
