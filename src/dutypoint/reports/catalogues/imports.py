"""Lays out what an import read, what a check found and what an export wrote."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from dutypoint.catalogue.import_results import (
    CatalogueCheck,
    CatalogueExport,
    CatalogueImport,
    Counts,
)
from dutypoint.records import (
    EFFICIENCY,
    FLOW,
    HEAD,
    INPUT_POWER,
    NPSHR,
    POWER,
    AirValveRecord,
    Content,
    Floats,
    PumpCurveRecord,
)
from dutypoint.reports.document import (
    Block,
    Chart,
    Column,
    Document,
    Facts,
    Notes,
    Paragraph,
    Table,
    columns_read,
    notes,
    quantity_column,
)
from dutypoint.results import known
from dutypoint.units import Display, Kind

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_ROWS = 40
_MOST_POINTS = 60
_POINT_COLUMNS = {
    FLOW: ("Flow", Kind.FLOW),
    HEAD: ("Head", Kind.HEAD),
    EFFICIENCY: ("Efficiency", Kind.PERCENTAGE),
    POWER: ("Shaft power", Kind.POWER),
    NPSHR: ("NPSHr", Kind.HEAD),
    INPUT_POWER: ("Electrical input", Kind.POWER),
}
_ALSO = {EFFICIENCY: "η", POWER: "P", NPSHR: "NPSH", INPUT_POWER: "P1"}


def import_document(result: CatalogueImport, display: Display) -> Document:
    content, read = result.content, _counted(result.counts)
    if result.revision is None:
        answer = f"Read {read}. This was a dry run: nothing was stored."
    else:
        answer = f"Stored {read} in {result.name}, revision {result.revision}."
    if result.unread:
        answer += f" Not read: {len(result.unread)} of the charts, curves and tables."
    blocks: list[Block] = [
        Paragraph(answer, "answer"),
        _curves(content.pumps[:_MOST_ROWS], display),
        _valves(content, display),
        _materials(content),
    ]
    if max(len(content.pumps), len(content.air_valves), len(content.materials)) > _MOST_ROWS:
        blocks.append(Paragraph(f"The first {_MOST_ROWS} are shown.", "aside"))
    if result.revision is None and content.pumps:
        blocks.append(_points(content.pumps[0], len(content.pumps) > 1, display))
    blocks += columns_read(result.columns)
    blocks.append(notes(item for item in result.warnings if item.code != "listing-cut"))
    blocks.append(Notes([f"Page {i.page}: " + i.message for i in result.unread], "Not read"))
    return Document(title="Catalogue import", blocks=blocks, charts=list(_charts(result, display)))


def item_blocks(record: PumpCurveRecord | AirValveRecord, display: Display) -> list[Block]:
    """One pump's curve or one valve, to be compared with the page that it was read from."""
    if isinstance(record, AirValveRecord):
        return [_valves(Content(air_valves=[record]), display), Paragraph(record.source, "aside")]
    figures = {
        "Speed": (record.speed_rpm, Kind.SPEED),
        "Frequency": (record.frequency_hz, Kind.FREQUENCY),
        "Impeller": (record.impeller_m, Kind.DIAMETER),
        "Motor": (record.rated_power_w, Kind.POWER),
    }
    facts = [
        (label, display.text(value, kind)) for label, (value, kind) in figures.items() if value
    ]
    facts += [("Stages", str(record.stages))] * (record.stages > 1)
    points = record.points[~np.isnan(record.points[:, HEAD])]
    table = replace(_points(replace(record, points=points), False, display), title="")
    return [Facts(facts), table, Paragraph(f"{record.source}. {record.note or ''}", "aside")]


def check_document(result: CatalogueCheck, display: Display) -> Document:
    columns = [
        Column("Name"),
        Column("Rev.", numeric=True),
        Column("Checked"),
        Column("Impossible", numeric=True),
        Column("Odd", numeric=True),
    ]
    rows = [
        [item.name, str(item.revision), _counted(item.counts), str(item.impossible), str(item.odd)]
        for item in result.catalogues
    ]
    verdict = (
        notes(result.warnings, "Findings")
        if result.warnings
        else Paragraph("Nothing is amiss.", "answer")
    )
    return Document(title="Catalogue check", blocks=[Table(columns, rows), verdict])


def export_document(result: CatalogueExport, display: Display) -> Document:
    origin = f"{result.name}, revision {result.revision}"
    answer = f"Wrote {_counted(result.counts)} of {origin}, to {result.file}."
    marked = f" Marked in it as estimated: {result.estimated}." if result.estimated else ""
    return Document(
        title="Catalogue export",
        blocks=[Paragraph(answer + marked, "answer"), notes(result.warnings)],
    )


def _counted(counts: Counts) -> str:
    named = {
        "pump curve": counts.curves,
        "air valve": counts.air_valves,
        "material": counts.materials,
    }
    parts = [f"{count:,} {name}{'s' * (count != 1)}" for name, count in named.items() if count]
    return ", ".join(parts) or "nothing"


def _span(values: Floats | Sequence[float], kind: Kind, display: Display) -> str:
    """From the first value given to the last."""
    given = [value for value in values if known(value) is not None]
    if not given:
        return "-"
    # A digitiser's hair off zero would take up the column.
    ends = [0 if abs(end) < 1e-3 * max(map(abs, given)) else end for end in (given[0], given[-1])]
    return "..".join(display.number(end, kind) for end in ends)


def _curves(curves: Sequence[PumpCurveRecord], display: Display) -> Table:
    columns = [
        Column("Model"),
        quantity_column("Speed", Kind.SPEED, display),
        quantity_column("Imp.", Kind.DIAMETER, display),
        Column("Pts", numeric=True),
        quantity_column("Flow", Kind.FLOW, display),
        quantity_column("Head", Kind.HEAD, display),
        Column("Also"),
        Column("Data"),
    ]
    rows = []
    for curve in curves:
        heads = curve.points[~np.isnan(curve.points[:, HEAD])]
        also = [
            name for column, name in _ALSO.items() if not np.isnan(curve.points[:, column]).all()
        ]
        estimate = ["(η estimated)"] * (curve.efficiency_quality == "estimated" != curve.quality)
        rows.append(
            [
                curve.model,
                display.number(curve.speed_rpm, Kind.SPEED),
                display.number(curve.impeller_m, Kind.DIAMETER),
                str(len(heads)),
                _span(heads[:, FLOW], Kind.FLOW, display),
                _span(heads[:, HEAD], Kind.HEAD, display),
                " ".join([",".join(also), *estimate]) or "-",
                curve.quality,
            ]
        )
    return Table(columns, rows)


def _points(curve: PumpCurveRecord, is_one_of_many: bool, display: Display) -> Table:
    shown = {
        at: about for at, about in _POINT_COLUMNS.items() if not np.isnan(curve.points[:, at]).all()
    }
    most = _MOST_POINTS // 5 if is_one_of_many else _MOST_POINTS
    rows = [
        [display.number(point[at], kind, 4) for at, (_, kind) in shown.items()]
        for point in curve.points[:most].tolist()
    ]
    count = f"First {most} points" if len(curve.points) > most else "Points"
    title = f"{count} of {curve.model}{' (estimated)' * (curve.quality == 'estimated')}"
    return Table([quantity_column(*about, display) for about in shown.values()], rows, title)


def _valves(content: Content, display: Display) -> Table:
    columns = [
        *(Column("Model"), Column("DN", numeric=True), Column("Curve"), Column("Basis")),
        Column("Pts", numeric=True),
        quantity_column("Pressure", Kind.PRESSURE, display),
        quantity_column("Air flow", Kind.AIR_FLOW, display),
        Column("Data"),
    ]
    rows = [
        [
            *(valve.model, str(valve.dn), curve.direction, curve.basis, str(len(curve.flows_m3_s))),
            _span(curve.pressures_pa, Kind.PRESSURE, display),
            _span(curve.flows_m3_s, Kind.AIR_FLOW, display),
            valve.quality,
        ]
        for valve in content.air_valves[:_MOST_ROWS]
        for curve in valve.curves
    ]
    return Table(columns, rows)


def _materials(content: Content) -> Table:
    from dutypoint.formats.material_properties import PROPERTIES

    def figures(key: str, low: float, high: float) -> str:
        item = PROPERTIES[key]
        ends = "-".join(f"{item.in_unit(end):g}" for end in dict.fromkeys((low, high)))
        return f"{item.label} {ends} {item.unit}".strip()

    rows = [
        [
            record.name,
            ", ".join(figures(key, span.low, span.high) for key, span in record.properties.items()),
            record.quality,
        ]
        for record in content.materials[:_MOST_ROWS]
    ]
    return Table([Column("Material"), Column("Properties"), Column("Data")], rows)


def _charts(result: CatalogueImport, display: Display) -> Iterator[Chart]:
    def draw(pumps: bool) -> "Figure":
        from dutypoint.reports.catalogues import import_chart

        if pumps:
            return import_chart.pump_curves(result.content.pumps, display)
        return import_chart.air_curves(result.content.air_valves, display)

    if result.content.pumps:
        yield Chart("The pump curves as they were read", lambda: draw(True))
    if any(valve.curves for valve in result.content.air_valves):
        yield Chart("The air curves as they were read", lambda: draw(False))
