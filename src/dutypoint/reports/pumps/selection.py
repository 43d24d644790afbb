"""Lays out a pump selection: the ranking, one candidate in full, and the near misses."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from dutypoint.messages import Input, Message, joined
from dutypoint.reports.document import (
    Block,
    Chart,
    Column,
    Document,
    Facts,
    Notes,
    Paragraph,
    Table,
    full_name,
    marked,
    notes,
    quantity_column,
    sources_of,
)
from dutypoint.reports.pumps import parts
from dutypoint.reports.pumps.method import COMBINING, RANKING, pump_inputs, pump_method
from dutypoint.results import Notice
from dutypoint.selection.pumps.results import Candidate, PumpSelection, Rejected, RunningPoint
from dutypoint.selection.pumps.verdict import caveats
from dutypoint.units import Display, Kind

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_IN_THE_APPENDIX = 10
_SHOWN_IN_THE_TABLES = ("estimated-efficiency", "throttled")
SHORT_WARNINGS = {
    "outside-preferred-region": "outside the preferred region",
    "motor-overload": "motor overloaded",
    "npsh-short": "NPSH short",
    "low-flow": "under its least flow",
    "over-rating": "over a pipe's rating",
    "outside-viscosity-method": "outside the viscosity method",
    "duty-not-met": "short of the duty",
    "pressure-not-checked": "shut-off pressure not checked",
    "load-not-checked": "a small load not checked",
    "velocity-low": "low velocity",
    "velocity-high": "high velocity",
    "region-not-checked": "best flow unknown",
    "beyond-curve": "runs off its curve unthrottled",
    "motor-not-checked": "motor not fully checked",
    "run-out": "runs out when alone",
    "power-unknown": "power unknown",
    "poor-estimate": "poor efficiency estimate",
    "drooping-curve": "drooping curve",
    "flat-curve": "flat curve",
    "shut-off-below-static": "cannot start the flow",
    "indeterminate": "indeterminate flow",
    "unstable": "unstable flow",
    "several-crossings": "several crossings",
    "unusual-speed": "unusual speed",
    "trim-scaled": "trim to be confirmed",
    "energy-unknown": "energy unknown",
}


def selection_document(
    result: PumpSelection, display: Display, chosen: Sequence[int] = (0,)
) -> Document:
    """`chosen` are positions in the ranking: the first is described, and all are drawn."""
    shown = [position for position in chosen if 0 <= position < len(result.candidates)]
    if result.candidates and not shown:
        shown = [0]
    headline = _headline(result, shown[0]) if shown else result.headline
    blocks: list[Block] = [Paragraph(headline, "answer")]
    if shown:
        blocks += [ranking_table(result, display), *_more(result)]
        blocks += [_comparison(result, shown, display)] if len(shown) > 1 else []
        blocks += candidate_blocks(result, shown[0], display)
        blocks += parts.energy_table(
            [
                (f"{rank}. {item.model}", item.energy)
                for rank, item in enumerate(result.candidates, 1)
            ],
            result.rules,
        )
        first = result.candidates[shown[0]]
        blocks += parts.loads_table(first.energy, first, display)
        blocks += [*parts.legend_for(blocks), _warnings(result, shown[0], headline)]
    else:
        blocks.append(notes(_beyond(headline, result.warnings)))
    blocks.append(rejected_notes(result.rejected))

    def draw() -> "Figure":
        from dutypoint.reports.pumps.charts import selection_chart

        return selection_chart(result, shown, display)

    def as_report() -> Document:
        return _report(result, document, shown, display)

    duty = parts.duty_line(result.duty, display)
    document = Document(
        title=f"Pumps for {duty}, {parts.supply(result.frequency_hz)}",
        blocks=blocks,
        charts=[Chart("Pump curves over the system curve", draw)],
        inputs=pump_inputs(result.demand, result.rules, display),
        method=[
            *pump_method(result.demand, result.rules, result.candidates),
            *[COMBINING] * (result.rules.in_parallel > 1),
            RANKING,
        ],
        sources=sources_of([*result.candidates, *result.rejected]),
        as_report=as_report if shown else None,
    )
    return document


def _headline(result: PumpSelection, position: int) -> str:
    """A picked pump has one of its own, since what voids it may differ."""
    item = result.candidates[position]
    name = f"{item.count} × " * (item.count > 1) + full_name(item)
    picked = f"Picked: {name}, number {position + 1} of {result.matches} ({parts.data_of(item)})."
    return picked + caveats(item.warnings, item.at_duty) if position else result.headline


def _report(
    result: PumpSelection, document: Document, shown: Sequence[int], display: Display
) -> Document:
    from dutypoint.reports.pumps.sheet import data_sheet, pump_report

    item, ranking = result.candidates[shown[0]], ranking_table(result, display)
    warnings = [*result.warnings, *item.warnings]
    headline, chart = _headline(result, shown[0]), document.charts[0]
    sheet = data_sheet(item, result.duty, points_of(item), headline, warnings, chart, display)
    energy = [
        *parts.energy_table([("", item.energy)], result.rules),
        *parts.loads_table(item.energy, item, display),
    ]
    listed = result.candidates[: max(_IN_THE_APPENDIX, max(shown) + 1)]
    others: list[Block] = [
        replace(ranking, title="The pumps that fit, best first", rows=ranking.rows[: len(listed)]),
        Notes(_in_short(listed, shown[0]), "Their warnings"),
        *([_comparison(result, shown, display)] if len(shown) > 1 else []),
    ]
    report = pump_report(document, sheet, result.demand, energy, display)
    return replace(report, appendix=others if len(listed) > 1 else (), sources=sources_of(listed))


def _comparison(result: PumpSelection, chosen: Sequence[int], display: Display) -> Table:
    """The picked pumps side by side: their rows of the ranking, and what each needs."""
    ranking, items = ranking_table(result, display), [result.candidates[at] for at in chosen]
    rows = [
        [", ".join(filter(None, (column.title, column.unit)))]
        + [ranking.rows[position][index] for position in chosen]
        for index, column in enumerate(ranking.columns)
        if column.title not in ("#", "Pump", "Speed")
    ]
    rows += [
        ["Data", *map(parts.data_of, items)],
        ["Runs at", *(parts.setting(item, display) for item in items)],
        ["Motor", *(parts.motor_line(item.motor, display) for item in items)],
        ["NPSH", *(parts.npsh_line(item.at_duty, display) for item in items)],
        ["Warnings", *("; ".join(short_warnings(item)) or "none" for item in items)],
    ]
    names = (f"{at + 1}. {full_name(item)}" for at, item in zip(chosen, items, strict=True))
    return Table([Column(""), *map(Column, names)], rows, "Side by side")


def ranking_table(result: PumpSelection, display: Display) -> Table:
    """With no valve the flow is each pump's own, and takes the place of the control."""
    unvalved = result.control == "none"
    with_input = any(
        item.motor.own and item.motor.efficiency is None and item.at_duty.electrical_power_w
        for item in result.candidates
    )
    columns = [
        Column("#", numeric=True),
        Column("Pump"),
        Column("Speed", "rpm", numeric=True),
        quantity_column("Flow", Kind.FLOW, display) if unvalved else Column("Control"),
        quantity_column("Head", Kind.HEAD, display),
        parts.percent_column("Eff."),
        quantity_column("Shaft", Kind.POWER, display),
        parts.percent_column("Q/Qbest"),
        *[quantity_column("Input", Kind.POWER, display)] * with_input,
    ]
    owners = Counter(
        name for name, _ in {(item.model, item.catalogue) for item in result.candidates}
    )
    rows = [
        [
            str(rank),
            full_name(item)
            + f" ({item.catalogue})" * (owners[item.model] > 1)
            + f"\n{parts.kind_of(item, briefly=True)}, {parts.data_of(item)}",
            "-" if item.speed_rpm is None else f"{item.speed_rpm * item.speed_ratio:.0f}",
            marked(display.number(item.at_duty.flow_m3_s, Kind.FLOW), item.data_quality)
            if unvalved
            else _control(item),
            marked(display.number(item.at_duty.head_m, Kind.HEAD), item.data_quality),
            marked(parts.percent(item.at_duty.efficiency), item.at_duty.efficiency_quality),
            marked(
                display.number(item.at_duty.shaft_power_w, Kind.POWER),
                item.at_duty.efficiency_quality,
            ),
            marked(parts.percent(item.at_duty.bep_ratio), item.at_duty.bep_quality),
            *[
                marked(
                    display.number(item.at_duty.electrical_power_w, Kind.POWER),
                    item.at_duty.electrical_quality,
                )
            ]
            * with_input,
        ]
        for rank, item in enumerate(result.candidates, 1)
    ]
    count = result.rules.in_parallel
    return Table(columns, rows, f"{count} in parallel, with the power of all" if count > 1 else "")


def candidate_blocks(result: PumpSelection, position: int, display: Display) -> list[Block]:
    """One candidate in full."""
    item = result.candidates[position]
    facts = [
        ("Id", f"{item.id} ({item.catalogue}, revision {item.revision})"),
        ("Runs at", parts.setting(item, display)),
    ]
    if any(notice.code == "throttled" for notice in item.warnings):
        facts.append(
            (
                "Valve",
                "takes "
                f"{marked(display.text(item.throttled_head_m, Kind.HEAD), item.data_quality)} at "
                "the duty",
            )
        )
    facts += [
        ("Motor", parts.motor_line(item.motor, display)),
        ("NPSH", parts.npsh_line(item.at_duty, display)),
    ]
    count = f"{item.count} × " * (item.count > 1)
    points = [(name, point, item.data_quality) for name, point in points_of(item)]
    return [
        Facts(facts, f"{position + 1}. {count}{full_name(item)}"),
        parts.points_table(points, display),
    ]


def points_of(item: Candidate) -> list[tuple[str, RunningPoint | None]]:
    return [
        ("At the duty", None if item.control == "none" else item.at_duty),
        ("Operating" if item.control == "none" else "Unthrottled", item.operating_point),
        ("Lowest static", item.lowest_static_point),
        ("One pump alone", item.one_pump_point),
    ]


def short_warnings(item: Candidate) -> list[str]:
    """A few words for each kind of warning that sets a candidate apart."""
    codes = dict.fromkeys(notice.code for notice in item.warnings)
    words = [SHORT_WARNINGS[code] for code in codes if code in SHORT_WARNINGS]
    if "npsh-not-checked" in codes and item.at_duty.npsha_m is not None:
        words.append("NPSH not checked" + " in every case" * (item.at_duty.npshr_m is not None))
    return words


def rejected_notes(rejected: Sequence[Rejected]) -> Notes:
    lines = []
    for item in rejected:
        about = [f"{item.speed_rpm:.0f} rpm"] if item.speed_rpm else []
        about += ["estimated"] * (item.data_quality == "estimated")
        name = full_name(item) + f" ({', '.join(about)})" * bool(about)
        lines.append(f"{name}: " + joined(" ", (reason.message for reason in item.reasons)))
    return Notes(
        lines, "Near misses" if any(item.near_miss for item in rejected) else "Nearest of the rest"
    )


def _control(item: Candidate) -> str:
    ratio = {"trim": item.trim_ratio, "speed": item.speed_ratio}.get(item.control)
    if ratio is None:
        return item.control
    return f"{item.control} {ratio:.1%}" if 0.995 <= ratio < 1 else f"{item.control} {ratio:.0%}"


def _more(result: PumpSelection) -> list[Block]:
    hidden = result.matches - len(result.candidates)
    more = Message(f"{hidden} more fit; raise ", Input("limit"), " to see them.")
    return [Paragraph(more, "aside")] if hidden else []


def _beyond(headline: str, warnings: Sequence[Notice]) -> list[Notice]:
    return [notice for notice in warnings if notice.message not in headline]


def _warnings(result: PumpSelection, position: int, headline: str) -> Notes:
    lines = [notice.message for notice in _beyond(headline, result.warnings)]
    chosen = result.candidates[position]
    shown = {
        *_SHOWN_IN_THE_TABLES,
        *["npsh-not-checked"] * (chosen.at_duty.npsh_check == "not checked"),
    }
    lines += [
        f"#{position + 1}: " + notice.message
        for notice in chosen.warnings
        if notice.code not in shown
    ]
    return Notes([*lines, *_in_short(result.candidates, position)])


def _in_short(candidates: Sequence[Candidate], but: int) -> list[str]:
    return [
        f"#{position + 1}: {'; '.join(words)}."
        for position, item in enumerate(candidates)
        if position != but and (words := short_warnings(item))
    ]
