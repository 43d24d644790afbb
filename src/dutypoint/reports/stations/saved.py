"""Lays out saved stations, and the pumps that a station may pick from."""

from dutypoint.catalogue.stations import SavedStations
from dutypoint.messages import Action, Message
from dutypoint.reports.document import (
    Block,
    Column,
    Document,
    Paragraph,
    Table,
    full_name,
    marked,
    notes,
    quantity_column,
)
from dutypoint.reports.pumps import parts
from dutypoint.selection.stations.results import StationDesign
from dutypoint.units import Display, Kind


def saved_document(result: SavedStations, display: Display) -> Document:
    columns = [
        Column("Name"),
        Column("Rev.", numeric=True),
        Column("Saved (UTC)"),
        Column("Design"),
    ]
    rows = [
        [item.name, str(item.revision), item.created_at[:16].replace("T", " "), item.headline]
        for item in result.stations
    ]
    said = result.said or ("" if rows else "No station is saved.")
    blocks: list[Block] = [*[Paragraph(said, "answer")] * bool(said), Table(columns, rows)]
    if result.removed:
        names = f": {', '.join(result.removed)}."
        blocks.append(
            Paragraph(Message("Removed, and kept for ", Action("restore_station"), names))
        )
    return Document(title="Saved stations", blocks=[*blocks, notes(result.warnings)])


def candidates_table(design: StationDesign, display: Display) -> Table:
    columns = [
        Column("Pump"),
        quantity_column("Flow", Kind.FLOW, display),
        quantity_column("Head", Kind.HEAD, display),
        parts.percent_column("Eff."),
        quantity_column("Shaft", Kind.POWER, display),
        parts.percent_column("Q/Qbest"),
        Column("Data"),
    ]
    rows = [
        [
            full_name(pump),
            marked(display.number(point.flow_m3_s, Kind.FLOW), pump.data_quality),
            marked(display.number(point.head_m, Kind.HEAD), pump.data_quality),
            marked(parts.percent(point.efficiency), point.efficiency_quality),
            marked(display.number(point.shaft_power_w, Kind.POWER), point.efficiency_quality),
            marked(parts.percent(point.bep_ratio), point.bep_quality),
            parts.data_of(pump),
        ]
        for pump in design.candidates
        for point in [pump.operating_point or pump.at_duty]
    ]
    return Table(columns, rows, "Pumps that fit, best first")
