"""Lays out material look-ups, the handbook's tables and its air velocity."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from dutypoint.formats.material_properties import PROPERTIES, Property
from dutypoint.reports.document import (
    ESTIMATE_MARK,
    Block,
    Chart,
    Column,
    Document,
    Facts,
    Notes,
    Paragraph,
    Source,
    Step,
    Table,
    marked,
    notes,
    quantity_column,
)
from dutypoint.results import Range
from dutypoint.selection.conveying.materials import (
    CLASS_TABLE,
    BoreVelocity,
    MaterialEntry,
    MaterialList,
    MaterialLookup,
)
from dutypoint.selection.conveying.tables import Cell, ConveyingTable, ConveyingVelocity
from dutypoint.units import Display, Kind
from dutypoint.units.display import UNKNOWN

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_ESTIMATE_KEY = Paragraph(f"{ESTIMATE_MARK} marks an estimated figure.", "aside")
_NO_SAFETY_SHEET = Paragraph(
    "A CEMA code is no safety data sheet: it lists no explosive dust for flour or sugar, which "
    "both explode. The key to its hazard letters is unconfirmed.",
    "aside",
)
_LABELS = {
    "wall_friction_coefficient": "Wall friction, tan φ",
    "solids_friction": "Solids friction, 0.2 tan φ",
    "wall_friction_angle_deg": "Wall friction angle φ",
}
# Headings short enough that each table fits 80 columns.
_HEADINGS = {
    "bulk_density_kg_m3": ("Bulk", ""),
    "particle_density_kg_m3": ("Solid", ""),
    "max_particle_size_m": ("Size", ""),
    "air_velocity_m_s": ("Air", ""),
    "min_velocity_horizontal_m_s": ("Min v\nlevel", ""),
    "min_velocity_vertical_m_s": ("Min v\nup", ""),
    "max_loading_horizontal": ("Max\nloading", "level"),
    "max_loading_vertical": ("Max\nloading", "up"),
    "repose_angle_deg": ("Repose", ""),
    "wall_friction_angle_deg": ("Wall φ", ""),
    "wall_friction_coefficient": ("tan φ", ""),
    "solids_friction": ("0.2 tan φ", ""),
    "density_from_kg_m3": ("From", "kg/m³"),
    "density_to_kg_m3": ("To", "kg/m³"),
    "temperature_c": ("Temperature", "°C"),
    "dry_kg_m3": ("Dry", "kg/m³"),
    "saturated_kg_m3": ("Saturated", "kg/m³"),
    "angle_deg": ("Angle", "deg"),
    "taper_deg": ("Taper", "deg"),
    "bore_over_radius": ("D/R", ""),
    "bores": ("Length", "bores"),
    "j": ("j", ""),
}
_NOT_IN_THE_GRID = ("note", "material", "original_name", "original_examples")


def property_text(
    value: float | Range | None, item: Property, display: Display, digits: int = 4
) -> str:
    """A figure or a range in the display's unit, without the unit and without padding zeros."""
    if value is None:
        return UNKNOWN
    ends = dict.fromkeys((value.low, value.high) if isinstance(value, Range) else (value,))
    if item.kind is None:
        return "-".join(f"{end:.4g}" for end in ends)
    digits = 3 if display.us else digits
    return "-".join(f"{float(display.number(end, item.kind, digits)):g}" for end in ends)


def property_label(item: Property) -> str:
    return _LABELS.get(item.key, item.label.capitalize())


def property_unit(item: Property, display: Display) -> str:
    return display.symbol(item.kind) if item.kind else ""


def lookup_document(result: MaterialLookup, display: Display) -> Document:
    blocks: list[Block] = [_entry_facts(entry, display) for entry in result.entries]
    blocks.append(_velocities(result.entries, display))
    if any(entry.cema for entry in result.entries):
        blocks.append(_NO_SAFETY_SHEET)
    if any(entry.data_quality == "estimated" for entry in result.entries):
        blocks.append(_ESTIMATE_KEY)
    if result.see_also:
        blocks.append(Paragraph(f"See also: {'; '.join(result.see_also)}.", "aside"))
    sources = (
        Source(entry.name, entry.data_quality, entry.source, entry.catalogue, entry.revision)
        for entry in result.entries
    )
    title = f"Material: {'; '.join(result.materials)}"
    return Document(title=title, blocks=blocks, sources=list(dict.fromkeys(sources)))


def materials_document(result: MaterialList, display: Display) -> Document:
    if not result.materials:
        near = f" Near names: {'; '.join(result.suggestions)}." if result.suggestions else ""
        text = f"No material has '{result.search or ''}' in a name.{near}"
        return Document(title="Materials", blocks=[Paragraph(text, "answer")])
    density = PROPERTIES["bulk_density_kg_m3"]
    columns = [
        Column("Material"),
        Column("Original name"),
        quantity_column("Density", Kind.DENSITY, display),
        Column("Found in"),
    ]
    rows = [
        [
            item.name,
            item.original_names[-1] if item.original_names else "",
            marked(property_text(item.bulk_density_kg_m3, density, display), item.data_quality),
            ", ".join(item.found_in),
        ]
        for item in result.materials
    ]
    blocks: list[Block] = [Table(columns, rows)]
    if any(item.data_quality == "estimated" for item in result.materials):
        blocks.append(_ESTIMATE_KEY)
    return Document(title=f"Materials: {len(rows)}", blocks=blocks)


def table_document(result: ConveyingTable, display: Display) -> Document:
    keys = [key for key in result.rows[0] if key not in _NOT_IN_THE_GRID] if result.rows else []
    columns = [_column(key, result.rows, display) for key in keys]
    cells = [[_cell(key, row[key], display) for key in keys] for row in result.rows]
    blocks: list[Block] = [Table(columns, cells), Notes(_table_notes(result), "Notes")]
    if result.source:
        blocks.append(Paragraph(f"Source: {result.source} ({result.data_quality}).", "aside"))
    title = f"Table {result.name}: {result.title}" if result.name else result.title
    return Document(title=title, blocks=blocks)


def velocity_document(result: ConveyingVelocity, display: Display) -> Document:
    def draw() -> "Figure":
        from dutypoint.reports.conveying.charts import velocity_chart

        return velocity_chart(result, display)

    density = display.text(result.bulk_density_kg_m3, Kind.DENSITY)
    bore = display.text(result.diameter_m, Kind.DIAMETER)
    blocks: list[Block] = [Paragraph(reason.message, "answer") for reason in result.reasons]
    if result.answered:
        span = property_text(result.density_class_kg_m3, PROPERTIES["bulk_density_kg_m3"], display)
        facts = [
            ("Air velocity", display.text(result.air_velocity_m_s, Kind.VELOCITY)),
            ("Air flow", display.text(result.air_flow_m3_s, Kind.AIR_FLOW)),
            ("Density class", f"{span} {display.symbol(Kind.DENSITY)}"),
            ("Source", result.source),
        ]
        blocks.append(Facts(facts))
    return Document(
        title=f"Conveying air for {density} in a bore of {bore}",
        blocks=[*blocks, notes(result.warnings)],
        charts=[Chart("Air velocity against bore, for each class of bulk density", draw)],
        inputs=[Facts([("Bulk density", density), ("Bore", bore)])],
        method=[
            Step("Take the row of Table 29.I for the bulk density; on a boundary, the faster."),
            Step("Interpolate in a straight line between its bores.", "A = v π D² / 4"),
        ],
    )


def _velocities(entries: Sequence[MaterialEntry], display: Display) -> Block:
    """One row for the entries that share a class of density."""
    classes: dict[tuple[BoreVelocity, ...], list[float]] = {}
    for entry in entries:
        if entry.air_velocities and (span := entry.bulk_density_kg_m3):
            classes.setdefault(entry.air_velocities, []).append(span.high)
    if not classes:
        return Paragraph(
            "Table 29.I has no air velocity for this density. A design takes one from the "
            "particles' size."
        )
    bore, speed = display.symbol(Kind.DIAMETER), display.symbol(Kind.VELOCITY)
    columns = [
        quantity_column("Density\nup to", Kind.DENSITY, display),
        *(
            Column(
                f"{float(display.number(point.diameter_m, Kind.DIAMETER)):g}\n{bore}", speed, True
            )
            for point in next(iter(classes))
        ),
    ]
    rows = [
        [
            display.number(max(densities), Kind.DENSITY),
            *(display.number(point.air_velocity_m_s, Kind.VELOCITY, 2) for point in points),
        ]
        for points, densities in sorted(classes.items(), key=lambda item: max(item[1]))
    ]
    return Table(columns, rows, "Air velocity by bore, from Table 29.I")


def _entry_facts(entry: MaterialEntry, display: Display) -> Facts:
    rows = []
    for key, item in PROPERTIES.items():
        if (value := getattr(entry, key)) is not None:
            figure = marked(property_text(value, item, display), entry.data_quality)
            rows.append((property_label(item), f"{figure} {property_unit(item, display)}".strip()))
    if entry.note:
        rows.append(("Note", entry.note))
    if code := entry.cema:
        rows += [("Size", code.size), ("Flow", code.flow), ("Abrasion", code.abrasion)]
        rows += [("Hazards", "; ".join(code.hazards))] * bool(code.hazards)
    rows.append(("Source", f"{entry.source} ({entry.data_quality})"))
    home = f"Table {entry.table}" if entry.table else f"Catalogue {entry.catalogue}"
    original = f" ({entry.original_name})" if entry.original_name else ""
    example = "as an example, " if entry.table == CLASS_TABLE else ""
    return Facts(rows, f"{home}: {example}{entry.name}{original}")


def _column(key: str, rows: Sequence[Mapping[str, Cell]], display: Display) -> Column:
    unit, at, heading = key.partition("_at_")
    if at:
        heading = heading.removeprefix("ratio_").removesuffix("_mm")
        return Column(
            *((f"{heading}\nmm", "m/s") if unit == "m_s" else (f"Ratio\n{heading}", unit)), True
        )
    title, unit = _HEADINGS.get(key, (key.replace("_", " ").capitalize(), ""))
    if key in PROPERTIES:
        unit = property_unit(PROPERTIES[key], display) or unit
    return Column(title, unit, numeric=not any(isinstance(row[key], str) for row in rows))


def _cell(key: str, cell: Cell, display: Display) -> str:
    if isinstance(cell, str):
        return cell
    if key in PROPERTIES:
        return property_text(cell, PROPERTIES[key], display)
    if not isinstance(cell, float | int):
        return UNKNOWN
    return f"{cell:.3f}" if key in ("dry_kg_m3", "saturated_kg_m3") else f"{cell:g}"


def _table_notes(result: ConveyingTable) -> list[str]:
    """The table's note, then its rows': one that all rows share stands once."""
    notes = [result.note] if result.note else []
    if len({row.get("note") for row in result.rows}) == 1:
        return notes + [str(row["note"]) for row in result.rows[:1] if row.get("note")]
    for row in result.rows:
        if row.get("note"):
            label = row.get("name") or row.get("examples") or f"Row {next(iter(row.values())):g}"
            notes.append(f"{label}: {row['note']}")
    return list(dict.fromkeys(notes))
