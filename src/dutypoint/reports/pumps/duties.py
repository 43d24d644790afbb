"""Lays out a pump schedule: each duty with its best pump."""

from collections import Counter

from dutypoint.messages import joined
from dutypoint.reports.document import (
    ESTIMATE_MARK,
    Block,
    Column,
    Document,
    Notes,
    Paragraph,
    Table,
    columns_read,
    full_name,
    marked,
    notes,
    quantity_column,
    sources_of,
)
from dutypoint.reports.pumps.parts import supply
from dutypoint.selection.pumps.verdict import NOT_CHECKED, VOIDING
from dutypoint.selection.schedule import DutyResult, PumpSchedule
from dutypoint.units import Display, Kind

_MOST_BESIDE_A_FILE = 50


def schedule_document(result: PumpSchedule, display: Display, saved_as: str = "") -> Document:
    columns = [
        Column("Duty"),
        quantity_column("Flow", Kind.FLOW, display),
        quantity_column("Head", Kind.HEAD, display),
        Column("Best pump"),
        Column("Set to"),
        quantity_column("Eff.", Kind.PERCENTAGE, display),
        quantity_column("Shaft", Kind.POWER, display),
        Column("Data"),
    ]
    listed = result.results[:_MOST_BESIDE_A_FILE] if saved_as else result.results
    rows = [_row(item, display) for item in listed]
    best = [item.candidates[0] for item in result.results if item.candidates]
    bad = sum(item.error is not None for item in result.results)
    answer = f"{len(best)} of {len(result.results)} duties have a pump."
    doubtful = sum(any(item.code in VOIDING for item in pump.warnings) for pump in best)
    poor = sum(item.poor_fit for item in result.results)
    answer += f" Duties that nothing suits well: {poor}." if poor else ""
    answer += f" Pumps that fail a check, as the remarks say: {doubtful}." if doubtful else ""
    codes = Counter(code for pump in best for code in {item.code for item in pump.warnings})
    unmade = [f"{words} for {codes[code]}" for code, words in NOT_CHECKED.items() if codes[code]]
    answer += f" Not checked: {', '.join(unmade)}." if unmade else ""
    answer += f" Rows that could not be used: {bad}." if bad else ""
    answer += f" Saved as {saved_as}." if saved_as else ""
    answer += f" The first {len(rows)} are shown here." * (len(rows) < len(result.results))
    blocks: list[Block] = [Paragraph(answer, "answer"), Table(columns, rows)]
    if any(cell.startswith(ESTIMATE_MARK) for row in rows for cell in row[5:7]):
        blocks.append(Paragraph(f"{ESTIMATE_MARK} marks an estimated figure.", "aside"))
    blocks += columns_read(result.columns)
    blocks.append(
        Notes(
            _remarks([*listed, *(item for item in result.results[len(rows) :] if item.error)]),
            "Remarks",
        )
    )
    blocks.append(notes(item for item in result.warnings if item.code != "bad-row"))
    supplies = {item.frequency_hz for item in result.results if item.duty}
    title = ", ".join(["Pump schedule", *sorted(map(supply, supplies))])
    return Document(title=title, blocks=blocks, sources=sources_of(best))


def _name(item: DutyResult) -> str:
    return item.tag or f"line {item.line}"


def _remarks(results: list[DutyResult]) -> list[str]:
    """Bad rows first; a remark that several duties share stands once."""
    named: dict[str, list[str]] = {}
    for item in sorted(results, key=lambda item: (not item.error, bool(item.candidates))):
        name = f"{item.tag}, line {item.line}" if item.error and item.tag else _name(item)
        for remark in item.remarks if item.candidates else [joined(" ", item.remarks)]:
            named.setdefault(remark, []).append(name)
    return [f"{', '.join(names)}: " + remark for remark, names in named.items()]


def _row(item: DutyResult, display: Display) -> list[str]:
    if item.duty is None:
        return [_name(item), "-", "-", "bad row", "", "", "", ""]
    flow, head = (
        display.number(item.duty.flow_m3_s, Kind.FLOW),
        display.number(item.duty.head_m, Kind.HEAD),
    )
    if not item.candidates:
        return [_name(item), flow, head, "none fits", "", "", "", ""]
    pump = item.candidates[0]
    point = pump.at_duty
    setting = {
        "throttle": "throttle",
        "none": "no valve\n" + marked(display.text(point.flow_m3_s, Kind.FLOW), pump.data_quality),
        "trim": display.text(pump.impeller_m, Kind.DIAMETER),
        "speed": display.text(pump.speed_ratio, Kind.PERCENTAGE),
    }[pump.control]
    return [
        *(_name(item), flow, head),
        f"{pump.count} x " * (pump.count > 1) + full_name(pump),
        setting,
        marked(display.number(point.efficiency, Kind.PERCENTAGE), point.efficiency_quality),
        marked(display.number(point.shaft_power_w, Kind.POWER), point.efficiency_quality),
        pump.data_quality,
    ]
