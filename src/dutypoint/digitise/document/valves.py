"""The air valves of a page's charts. Their figures go to the reader of users' valve tables."""

import re
from dataclasses import replace

import numpy as np

from dutypoint.digitise.document.names import designation
from dutypoint.digitise.valves import PlottedValve
from dutypoint.formats.air_valve_shapes import find_valve_table
from dutypoint.formats.air_valve_table import read_air_valves
from dutypoint.formats.import_options import ImportOptions
from dutypoint.formats.tables import Sheet
from dutypoint.formats.tables.sheet import TEXT
from dutypoint.records import AirValveRecord

_SIZE = re.compile(
    r"(?i)\bDN ?(\d{2,4})\b|((?:\d[ -])?\d/\d|\d+(?:\.\d+)?) ?[\"”″]|^(\d{2,4})(?: ?mm)?$"
)
_HEADER = ["model", "dn", "direction", "air basis", "pressure difference [Pa]", "air flow [m3/s]"]


def valve_record(
    valve: PlottedValve, titles: list[str], options: ImportOptions, source: str
) -> AirValveRecord:
    """Raises an `InputError` that names the option, if its model, size or basis is not shown."""
    size = next(filter(None, map(_SIZE.search, [valve.label, *valve.captions])), None)
    dn = "" if size is None else f"{size[2]} in" if size[2] else f"{size[1] or size[3]} mm"
    unsized = [_SIZE.sub("", text).strip(" -–,:") for text in (valve.label, *titles)]
    lettered = (re.match(r"[A-Z]{2,}\b(?: [A-Z]{1,4}\b)?", text) for text in unsized[:2])
    named = [*map(designation, unsized), *(match and match[0] for match in lettered)]
    model = options.model or next(filter(None, named), "")
    rows = [
        [model, dn, direction, valve.basis or "", f"{pressure:.6g}", f"{flow:.6g}"]
        for direction, curve in valve.curves.items()
        for pressure, flow in curve.points.tolist()
        # The curve leaves its origin along the flow axis, where a pixel is much flow.
        if pressure > 0 or not 0 < flow < 0.1 * curve.points[-1, 1]
    ]
    cells = np.array([_HEADER, *rows], dtype=TEXT)
    cells = cells[:, cells[1].astype(bool)]
    sheet = Sheet(file=source, cells=cells, lines=np.arange(len(cells)), decimal=".")
    table = find_valve_table(sheet, options)
    assert table is not None
    record = read_air_valves(table, options)[0]
    curves = tuple(replace(curve, lines=(), given_units=None) for curve in record.curves)
    return replace(record, curves=curves, source=options.source or source, quality="digitised")
