"""LandXML, KML, KMZ and GPX files as sheets: one for each profile, path or track."""

import io
import re
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple
from xml.etree.ElementTree import Element, ParseError

import numpy as np
from defusedxml import DefusedXmlException, ElementTree

from dutypoint.errors import InputError, quoted
from dutypoint.formats.encoding import decode
from dutypoint.formats.files import MEBIBYTE, InputFile, load
from dutypoint.formats.item_columns import one_line
from dutypoint.formats.tables.sheet import TEXT, Sheet, TableOptions
from dutypoint.formats.tables.workbook import MAX_SHEETS, ZIP
from dutypoint.names import fold
from dutypoint.physics.air.profile import MAX_POINTS

MAX_XML_BYTES = 32 * MEBIBYTE
MAX_ELEMENTS = 1_000_000

_START = re.compile(rb"[\xef\xbb\xbf\xff\xfe\s]*<")
_LINEAR_UNITS = {"meter": "m", "millimeter": "mm", "centimeter": "cm", "kilometer": "km"}
_LINEAR_UNITS |= {"foot": "ft", "ussurveyfoot": "ft", "inch": "in"}
_OF_THE_PIPE = re.compile(
    r"(?i)invert|pipe|main(?! ?(st|r(oa)?d))|sewer|tub|rohr|sohle|condu|rasante"
)
_CURVE_STEPS = 8
_GEOGRAPHIC = ("longitude", "latitude", "ground level [m]")


class _Route(NamedTuple):
    name: str
    header: Sequence[str]
    points: Sequence[Sequence[str]]


def route_sheets(file: InputFile, options: TableOptions) -> list[Sheet] | None:
    """The likeliest first, or only the one that `options` names; None if the file is no XML."""
    if (root := _root(_unpacked(file), options)) is None:
        return None
    readers = {"LandXML": _alignments, "kml": _paths, "gpx": _tracks}
    if root.tag not in readers:
        fault = f"is a web page or XML of the kind {quoted(root.tag)}, not LandXML, KML or GPX."
        raise InputError(f"{fault} Save the profile as one of those, or as a table.", file.name)
    routes = [route for route in readers[root.tag](root, file.name) if len(route.points) > 1]
    if not 0 < len(routes) <= MAX_SHEETS:
        raise InputError(
            f"has {len(routes)} profiles, paths or tracks. Export from 1 to {MAX_SHEETS:,}; in "
            "LandXML that is an alignment with its profile.",
            file.name,
        )
    if options.sheet is not None:
        names = ", ".join(quoted(route.name) for route in routes[:20])
        routes = [
            route
            for route in routes
            if fold(options.sheet) in map(fold, (route.name, *route.name.split(": ")))
        ][:1]
        if not routes:
            raise InputError(f"{file.name} has no {quoted(options.sheet)}, only {names}.", "sheet")
    levelled = [route for route in routes if _has_levels(route)]
    if not levelled:
        raise InputError(
            "has no altitudes: its route is clamped to the ground, or measured from it. Add them "
            "from a terrain model or a survey, and export it again.",
            file.name,
        )
    return [_sheet(route, file.name) for route in levelled]


def _unpacked(file: InputFile) -> InputFile:
    """A KMZ is a zip archive whose first KML file is the one that counts."""
    try:
        with zipfile.ZipFile(
            io.BytesIO(file.data if file.data.startswith(ZIP) else b"")
        ) as archive:
            name = next(name for name in archive.namelist() if name.lower().endswith(".kml"))
            with archive.open(name) as stream:
                return InputFile(file.name, stream.read(MAX_XML_BYTES + 1))
    except Exception:  # The table reader words what is wrong with any other archive.
        return file


def _root(file: InputFile, options: TableOptions) -> Element | None:
    if not _START.match(file.data[:200].replace(b"\0", b"")):
        return None
    text = decode(load(file, MAX_XML_BYTES), options.encoding).text.lstrip()
    if text.count("<") - text.count("</") > MAX_ELEMENTS:
        fault = f"has more than the limit of {MAX_ELEMENTS:,} elements."
        raise InputError(f"{fault} Export the route alone, without surfaces.", file.name)
    try:
        root: Element = ElementTree.fromstring(text, forbid_dtd=True)
    except (ParseError, DefusedXmlException) as error:
        reason = error if isinstance(error, ParseError) else "it declares a document type"
        fault = f"is not XML that can be read ({reason}). Export it again, or save it as a table."
        raise InputError(fault, file.name) from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root


def _has_levels(route: _Route) -> bool:
    levels = {point[-1] for point in route.points}
    return route.header[0] != "longitude" or any(level.strip("0.") for level in levels)


def _sheet(route: _Route, file: str) -> Sheet:
    if len(route.points) > MAX_POINTS:
        raise InputError(f"has more than the limit of {MAX_POINTS:,} points. Split it.", file)
    rows = [route.header, *route.points]
    return Sheet(
        file=file,
        name=one_line(route.name)[:100],
        cells=np.array([[cell[:100] for cell in row] for row in rows], dtype=TEXT),
        lines=np.arange(len(rows)),
        decimal=".",
        row_word="point",
    )


def _triples(parts: Iterable[list[str]]) -> list[list[str]]:
    return [[*point, "", ""][:3] for point in parts if point]


def _paths(root: Element, _: str) -> Iterator[_Route]:
    """The longest first: a drawing often has short lines beside the route."""
    routes = []
    for number, mark in enumerate(root.iter("Placemark"), 1):
        lines = (line.findtext("coordinates", "") for line in mark.iter("LineString"))
        words = re.sub(r" ?, ?", ",", " ".join(" ".join(lines).split())).split()
        points = _triples(word.split(",") for word in words)
        points += _triples((coord.text or "").split() for coord in mark.iter("coord"))
        modes = {(mode.text or "").strip() for mode in mark.iter("altitudeMode")}
        if any(mode.startswith("relative") for mode in modes):
            points = [[*point[:2], ""] for point in points]
        for before, point, after in zip(points, points[1:], points[2:], strict=False):
            # Google Earth gives 0 to a point that is added by hand.
            if point[2] == "0" and all(re.match(r"\d{3}|[3-9]\d", p[2]) for p in (before, after)):
                point[2] = ""
        header = (*_GEOGRAPHIC[:2], "elevation [m]") if "absolute" in modes else _GEOGRAPHIC
        routes.append(_Route(mark.findtext("name") or f"path {number}", header, points))
        if mark.find(".//Placemark") is not None:
            break
    paths = [route for route in routes if len(route.points) > 1]
    if not paths:
        marks = (point.findtext("coordinates", "").strip() for point in root.iter("Point"))
        yield _Route("points", _GEOGRAPHIC, _triples(mark.split(",") for mark in marks))
    elif len(paths) > 1 and all(
        a.points[-1][:2] == b.points[0][:2] and a.header == b.header for a, b in pairwise(paths)
    ):  # One route, drawn in reaches.
        yield _Route("all paths", paths[0].header, [p for path in paths for p in path.points])
    yield from sorted(paths, key=lambda route: -len(route.points))


def _tracks(root: Element, _: str) -> Iterator[_Route]:
    holders = [(line, f"{tag}pt") for tag in ("trk", "rte") for line in root.findall(tag)]
    for number, (line, tag) in enumerate(holders or [(root, "wpt")], 1):
        points = [
            [point.get("lon", ""), point.get("lat", ""), point.findtext("ele", "").strip()]
            for point in line.iter(tag)
        ]
        yield _Route(line.findtext("name") or f"track {number}", _GEOGRAPHIC, points)


def _alignments(root: Element, file: str) -> Iterator[_Route]:
    """Design profiles come before the ground's, and one named as a pipe's before the others."""
    units = root.find("Units/*")
    stated = {} if units is None else units.attrib
    along, up = (
        _LINEAR_UNITS.get(stated.get(key, stated.get("linearUnit", "")).lower(), "")
        for key in ("linearUnit", "elevationUnit")
    )
    chainage = f"chainage [{along}]"
    owners = {
        item: f"{line.get('name')}: "
        for line in root.findall("Alignments/Alignment")
        for item in line.findall("Profile/*")
    }
    if len({*owners.values()}) < 2:
        owners = {}

    def rank(design: Element) -> list[bool]:
        return [
            not _OF_THE_PIPE.search(n) for n in (design.get("name", ""), owners.get(design, ""))
        ]

    for design in sorted(root.iter("ProfAlign"), key=rank):
        name = owners.get(design, "") + design.get("name", "design")
        level = "elevation" if rank(design)[0] else "pipe level"
        yield _Route(name, (chainage, f"{level} [{up}]"), _grade(design, f"{file}, {quoted(name)}"))
    for ground in root.iter("ProfSurf"):
        words = " ".join(part.text or "" for part in ground.findall("PntList2D")).split()
        points = [*zip(words[::2], words[1::2], strict=False)]
        name = owners.get(ground, "") + ground.get("name", "ground")
        yield _Route(name, (chainage, f"ground level [{up}]"), points)


def _grade(design: Element, place: str) -> list[list[str]]:
    """Each point is a station and a level. A vertical curve cuts the corner at its point."""
    corners = [item for item in design if item.tag.endswith(("PVI", "Curve"))]
    if sum(1 if item.tag == "PVI" else _CURVE_STEPS + 1 for item in corners) > MAX_POINTS:
        raise InputError(f"has more than the limit of {MAX_POINTS:,} points. Split it.", place)
    points: list[list[float]] = []
    try:
        vertices = np.array([(item.text or "").split()[:2] for item in corners], dtype=float)
        for index, item in enumerate(corners):
            half = float(item.get("length", 0)) / 2
            reaches = [float(item.get(key, half)) for key in ("lengthIn", "lengthOut")]
            is_curved = min(reaches) > 0 and 0 < index < len(corners) - 1
            with np.errstate(all="raise"):
                own = _curve(vertices[index - 1 : index + 2], *reaches) if is_curved else None
            points += [vertices[index].tolist()] if own is None else own.tolist()
        return [[f"{station:.6f}", f"{level:.6f}"] for station, level in points]
    except (ValueError, FloatingPointError):
        fault = "has a point that is not a station and a level. Export the profile again."
        raise InputError(fault, place) from None


def _curve(vertices: np.ndarray, before: float, after: float) -> np.ndarray:
    """Two parabolas that meet under the corner; on a pipe's slopes a circle is the same."""
    (station, level), steps = vertices[1], np.diff(vertices, axis=0)
    slope_in, slope_out = steps[:, 1] / steps[:, 0]
    offset = (slope_out - slope_in) * before * after / (2 * (before + after))
    share = np.linspace(-1, 1, _CURVE_STEPS + 1)
    along = share * np.where(share < 0, before, after)
    tangent = level + along * np.where(share < 0, slope_in, slope_out)
    return np.column_stack([station + along, tangent + offset * (1 - np.abs(share)) ** 2])
