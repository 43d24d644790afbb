"""The pump curves of an EPANET or SWMM model, read as those programs read them.

Both take any word that starts with a keyword for that keyword. EPANET stops at [END], takes one
point a line and tells names by their case; SWMM takes many points a line and ignores the case.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from dutypoint.errors import InputError, quoted
from dutypoint.formats.encoding import decode, guess_warnings
from dutypoint.formats.files import InputFile
from dutypoint.formats.import_options import ImportOptions
from dutypoint.formats.item_columns import one_line
from dutypoint.formats.pumps.columns import SMALLEST
from dutypoint.formats.pumps.drafts import Draft, by_rising_flow, joined, points_of
from dutypoint.formats.pumps.naming import file_stem
from dutypoint.records import EFFICIENCY, HEAD, MAX_NAME_LENGTH
from dutypoint.results import Notice
from dutypoint.units import Kind, Unit

ESTIMATE_COMMENT = "(estimated)"
FLOW_UNITS = ("CFS", "GPM", "MGD", "IMGD", "AFD", "LPS", "LPM", "MLD", "CMH", "CMD", "CMS")

_SECTIONS = ("PUMP", "CURVE", "ENERGY", "OPTION", "TANK", "VALVE")
_TYPES = ("VOLUME", "PUMP", "EFFI", "HEADL", "GENERAL", "VALVE")
_SWMM_SECTIONS = ("CONDUIT", "OUTFALL", "SUBCATCHMENT", "XSECT", "STORAGE")
_MODEL_HEADING = re.compile(rb"^\s*\[(TITLE|JUNC|PUMP|CURVE|OPTION)\w*\]\s*(;|$)", re.I | re.M)
_WORD = re.compile(r'"([^"]*)"?|(\S+)')
_FORMULA_POINTS = 20
# EPANET's constants for a curve of one point.
_SHUT_OFF_RATIO = 1.33334
_MOST_EXPONENT = 20


class _Line(NamedTuple):
    number: int
    words: list[str]
    comment: str
    """The comment on the line above."""


@dataclass
class _Curve:
    kind: str
    comment: str
    xs: list[float] = field(default_factory=list)
    ys: list[float] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)


def is_network(file: InputFile) -> bool:
    start = file.data[:200_000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")
    return bool(_MODEL_HEADING.search(start.replace(b"\r", b"\n")))


def head_unit_for(flow: Unit) -> Unit:
    """Both programs take feet with a US unit of flow, and metres with any other."""
    return Kind.HEAD.us_unit if flow.us else Kind.HEAD.si_unit


def read_network(file: InputFile, options: ImportOptions) -> tuple[list[Draft], list[Notice]]:
    """A curve for each head curve of the model, named after the file and the curve's id."""
    decoded = decode(file, options.encoding)
    network = _Network(file.name, decoded.text)
    drafts = list(network.swmm_pumps() if network.is_swmm else network.epanet_pumps())
    if not drafts:
        reasons = "".join(f" {warning.message}" for warning in network.warnings[:3])
        raise InputError(f"has no pump with a curve of head against flow.{reasons}", file.name)
    for draft in drafts:
        telling = len(draft.label) > 3 and not draft.label.isdigit()
        family = options.model or ("" if telling else file_stem(file.name))
        alone = options.model and len(drafts) == 1
        name = family if alone else f"{family} {draft.label}"
        draft.facts["model"] = one_line(name.strip())[:MAX_NAME_LENGTH] or "pump"
    return drafts, [*guess_warnings(decoded, file.name), *network.warnings]


class _Network:
    def __init__(self, name: str, text: str) -> None:
        self.name = name
        self.sections = _sections(text)
        options = self.sections["OPTION"]
        self.is_swmm = (
            any(_starts(line.words[0], "FLOW_UNITS") for line in options)
            or any(re.match(r"(?i)\S+ pump\d", " ".join(c.words)) for c in self.sections["CURVE"])
            or any(_starts(name, *_SWMM_SECTIONS) for name in self.sections)
        )
        keyword = "FLOW_UNITS" if self.is_swmm else "UNIT"
        stated = [line for line in options if _starts(line.words[0], keyword) and line.words[1:]]
        self.warnings: list[Notice] = []
        self.flow_unit = self._flow_unit(stated[-1] if stated else None)
        self.head_unit = head_unit_for(self.flow_unit)
        self.curves = self._curves()

    def swmm_pumps(self) -> Iterator[Draft]:
        for name, curve in self.curves.items():
            if _starts(curve.kind, "PUMP3", "PUMP5"):  # These list the head first.
                yield self._draft(name, curve.ys, curve.xs, curve.lines)
            elif curve.kind.startswith("PUMP"):
                self._skip(
                    name, f"is a {curve.kind.title()} curve, of flow against a level or a volume"
                )

    def epanet_pumps(self) -> Iterator[Draft]:
        head_curve = self._head_curves()
        of_pump = {}
        for line in self.sections["ENERGY"]:
            words = line.words
            if len(words) > 3 and _starts(words[0], "PUMP") and _starts(words[-2], "EFFI"):
                of_pump[words[1]] = self._known(words[-1], line)
        efficiencies: dict[str, set[str]] = {}
        for pump, name in of_pump.items():
            efficiencies.setdefault(head_curve.get(pump, ""), set()).add(name)
        used = {*head_curve.values()}
        other_uses = {*of_pump.values()} | {
            word
            for section, at in (("TANK", 7), ("VALVE", 5), ("VALVE", 7))
            for line in self.sections[section]
            for word in line.words[at : at + 1]
        }
        for name, curve in self.curves.items():
            spare = curve.kind.startswith("PUMP") or (
                not curve.kind and _starts(curve.comment, "PUMP:")
            )
            if name not in used and (not spare or name in other_uses):
                continue
            if name not in used and not _falls(curve):
                self._skip(name, "serves no pump, and does not fall as a pump's curve must")
                continue
            draft = self._epanet_curve(name, curve)
            self._add_efficiency(draft, sorted(efficiencies.get(name, ())))
            yield draft

    def _head_curves(self) -> dict[str, str]:
        found = {}
        for line in self.sections["PUMP"]:
            pump, words = line.words[0], line.words[3:]
            keywords = {
                key[:4].upper(): value for key, value in zip(words[::2], words[1::2], strict=False)
            }
            if words[1:] and not words[0][0].isalpha():
                found[pump] = self._inline_curve(line)
            elif "HEAD" in keywords and "POWE" not in keywords:
                found[pump] = self._known(keywords["HEAD"], line)
            else:
                self._skip(pump, "is a pump with no head curve")
        return found

    def _inline_curve(self, line: _Line) -> str:
        """EPANET 1 gave a head and a flow, or the shut-off head and two such pairs."""
        words = line.words[3:5] if len(line.words) < 8 else [line.words[3], "0", *line.words[4:8]]
        figures = _figures(words, f"{self.name}, line {line.number}")
        name = f"pump {line.words[0]}"
        self.curves[name] = _Curve("", "", figures[1::2], figures[::2], [line.number])
        return name

    def _epanet_curve(self, name: str, curve: _Curve) -> Draft:
        flows, heads = curve.xs, curve.ys
        if len(flows) == 1:
            flows, heads = [0, flows[0], 2 * flows[0]], [_SHUT_OFF_RATIO * heads[0], heads[0], 0]
        if len(flows) != 3 or flows[0] != 0:
            draft = self._draft(name, flows, heads, curve.lines)
            if not _falls(curve):
                message = (
                    f"{self.name}, line {curve.lines[0]}: EPANET refuses curve {quoted(name)}, as "
                    "its flows must rise and its heads fall. It was read as it stands."
                )
                self.warnings.append(Notice("epanet-refuses", message))
        else:
            place = f"{self.name}, line {curve.lines[0]}"
            sampled = _power_function(flows, heads, name, place)
            draft = self._draft(name, *sampled, [curve.lines[0]] * len(sampled[0]))
            given = "one point" if len(curve.xs) == 1 else "three points"
            draft.hints["note"] = f"EPANET's formula H = A - B·Q^C through the model's {given}."
            message = f"{place}: curve {quoted(name)} has {given}, so EPANET's formula fills it in."
            self.warnings.append(Notice("epanet-formula", message))
        if len(curve.xs) == 1 or curve.comment.endswith(ESTIMATE_COMMENT):
            draft.hints["quality"] = "estimated"
        return draft

    def _add_efficiency(self, draft: Draft, names: list[str]) -> None:
        if len(names) > 1:
            self._skip(", ".join(names), f"are different efficiencies for curve {draft.label}")
        elif names:
            curve = self.curves[names[0]]
            flows = np.array(curve.xs) * self.flow_unit.factor
            part = points_of(flows, EFFICIENCY, np.array(curve.ys) / 100), np.array(curve.lines)
            draft.points, draft.lines = joined([(draft.points, draft.lines), part])
            if curve.comment.endswith(ESTIMATE_COMMENT):
                draft.hints["efficiency_quality"] = "estimated"

    def _draft(self, name: str, flows: list[float], heads: list[float], lines: list[int]) -> Draft:
        si_heads = np.array(heads) * self.head_unit.factor
        points = points_of(np.array(flows) * self.flow_unit.factor, HEAD, si_heads)
        points, order = by_rising_flow(points, np.array(lines))
        hints = {"given_units": f"flow {self.flow_unit.symbol}, head {self.head_unit.symbol}"}
        return Draft(points=points, lines=order, place=self.name, hints=hints, label=name)

    def _flow_unit(self, line: _Line | None) -> Unit:
        spelling = line.words[1].upper() if line else "CFS" if self.is_swmm else "GPM"
        keyword = next(
            (word for word in (*FLOW_UNITS, "SI") if spelling.startswith(word)), spelling
        )
        unit = Kind.FLOW.find_unit("LPS" if keyword == "SI" else keyword)
        if line is None:
            message = f"{self.name} states no units, so the program's default, {spelling}, applies."
            self.warnings.append(Notice("default-units", message))
        if unit is None:
            raise InputError(
                f"{quoted(spelling)} is not a unit of flow. Use {', '.join(FLOW_UNITS)}.",
                f"{self.name}, line {line and line.number}",
            )
        return unit

    def _curves(self) -> dict[str, _Curve]:
        curves: dict[str, _Curve] = {}
        spellings: dict[str, str] = {}
        for line in self.sections["CURVE"]:
            name, *words = line.words
            if self.is_swmm:
                name = spellings.setdefault(name.upper(), name)
                kind = words.pop(0).upper() if words and words[0][0].isalpha() else ""
            else:  # EPANET 2.3 names the type after the figures.
                kind = next((word.upper() for word in words[2:3] if _starts(word, *_TYPES)), "")
                words = words[:2]
            curve = curves.setdefault(name, _Curve(kind, line.comment))
            figures = _figures(words, f"{self.name}, line {line.number}")
            curve.xs += figures[::2]
            curve.ys += figures[1::2]
            curve.lines += [line.number] * (len(figures) // 2)
        return {name: curve for name, curve in curves.items() if curve.xs}

    def _known(self, name: str, line: _Line) -> str:
        if name not in self.curves:
            place = f"{self.name}, line {line.number}"
            raise InputError(f"the curve {quoted(name)} is not under [CURVES]. Add it.", place)
        return name

    def _skip(self, name: str, reason: str) -> None:
        self.warnings.append(
            Notice("curve-skipped", f"{self.name}: {quoted(name)} {reason}: left out.")
        )


def _starts(word: str, *keywords: str) -> bool:
    return word.upper().startswith(keywords)


def _falls(curve: _Curve) -> bool:
    return bool((np.diff(curve.xs) > 0).all() and (np.diff(curve.ys) < 0).all()) and curve.ys[0] > 0


def _sections(text: str) -> dict[str, list[_Line]]:
    sections: dict[str, list[_Line]] = {name: [] for name in _SECTIONS}
    name = above = ""
    for number, line in enumerate(text.split("\n"), 1):
        content, _, comment = line.strip().partition(";")
        if content.startswith("["):
            title = content.split()[0].strip("[]").upper()
            if title == "END":
                break
            name = next((section for section in _SECTIONS if title.startswith(section)), title)
            sections.setdefault(name, [])
        elif name in _SECTIONS and (words := [a or b for a, b in _WORD.findall(content) if a or b]):
            sections[name].append(_Line(number, words, above))
        if line.strip():
            above = "" if content else comment.strip()
    return sections


def _figures(words: list[str], place: str) -> list[float]:
    try:
        figures = [float(word) for word in words]
    except ValueError:
        figures = [math.nan]
    if len(figures) % 2 or not all(x == 0 or SMALLEST < abs(x) < 1e12 for x in figures):
        raise InputError(f"{quoted(' '.join(words))} is not a pair of numbers. Correct it.", place)
    return figures


def _power_function(
    flows: list[float], heads: list[float], name: str, place: str
) -> tuple[list[float], list[float]]:
    """H = A − B·Q^C through three points, from zero flow to the last of them."""
    falls = heads[0] > heads[1] > heads[2] and 1e-9 < flows[1] < flows[2] - 1e-9
    drops = heads[0] - heads[1], heads[0] - heads[2]
    exponent = math.log(drops[1] / drops[0]) / math.log(flows[2] / flows[1]) if falls else 0
    if not 0 < exponent <= _MOST_EXPONENT:
        raise InputError(
            f"curve {quoted(name)} does not fall as a pump's must, so EPANET refuses it too. "
            "Correct its points.",
            place,
        )
    half = _FORMULA_POINTS // 2
    sampled = np.r_[
        np.linspace(0, flows[1], half + 1), np.linspace(flows[1], flows[2], half + 1)[1:]
    ]
    falling = heads[0] - drops[0] * (sampled / flows[1]) ** exponent
    return sampled.tolist(), [*falling[:-1].tolist(), heads[2]]
