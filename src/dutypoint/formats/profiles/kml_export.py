"""A route and the places along it as KML."""

from collections.abc import Iterable
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import numpy as np

from dutypoint.formats.encoding import without_controls
from dutypoint.records import Floats


def route_kml(
    name: str, route: Floats, places: Iterable[tuple[float, str, dict[str, str]]]
) -> bytes:
    """`route` has rows of distance, longitude and latitude; a place has a distance, name and data.

    The data are not a description, which viewers would show as HTML.
    """
    root = Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    document = _add(root, "Document")
    _add(document, "name", name)
    line = _add(document, "Placemark")
    _add(line, "name", name)
    path = _add(line, "LineString")
    _add(path, "tessellate", "1")
    _add(path, "coordinates", " ".join(f"{x:.7f},{y:.7f}" for x, y in route[:, 1:].tolist()))
    longitudes = np.unwrap(route[:, 1], period=360)
    for distance, title, data in places:
        mark = _add(document, "Placemark")
        _add(mark, "name", title)
        table = _add(mark, "ExtendedData")
        for key, value in data.items():
            _add(SubElement(table, "Data", name=key), "value", value.replace("<", "‹"))
        x, y = (np.interp(distance, route[:, 0], values) for values in (longitudes, route[:, 2]))
        _add(_add(mark, "Point"), "coordinates", f"{(x + 180) % 360 - 180:.7f},{y:.7f}")
    indent(root)
    return bytes(tostring(root, encoding="utf-8", xml_declaration=True))


def _add(parent: Element, tag: str, text: str = "") -> Element:
    child = SubElement(parent, tag)
    child.text = without_controls(text)
    return child
