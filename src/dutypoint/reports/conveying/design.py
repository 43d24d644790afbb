"""Lays out a conveying design."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from dutypoint.formats.material_properties import PROPERTIES
from dutypoint.messages import joined
from dutypoint.reports.conveying.basis import METHOD, figures_used, input_blocks, sources
from dutypoint.reports.conveying.materials import property_label, property_text, property_unit
from dutypoint.reports.document import (
    ESTIMATE_MARK,
    Block,
    Chart,
    Column,
    Document,
    Facts,
    Paragraph,
    Table,
    marked,
    notes,
    quantity_column,
)
from dutypoint.selection.conveying.answers import Alternative, ConveyingDesign, Design, Loss
from dutypoint.units import Display, Kind, significant

if TYPE_CHECKING:
    import matplotlib.figure

METHOD_NAMES = {"handbook": "the handbook", "rhodes": "Rhodes", "trial": "the trial"}

_VERDICTS = {
    "below-min-velocity": "too slow",
    "below-table-velocity": "too slow",
    "below-saltation": "saltation",
    "slow-at-feed": "",
    "dense-phase": "loading",
    "loading-over-limit": "loading",
    "drop-over-limit": "drop",
    "vacuum-too-deep": "drop",
    "lumps-jam": "lumps",
    "line-stalls": "stalls",
    "outside-table": "no velocity",
}
_IN_THE_HEADLINE = (
    "not-suspended",
    "velocity-unchecked",
    "probably-low",
    "methods-disagree",
    "far-from-trial",
)
_SAID_BY_A_TITLE = "air-expands"


def design_document(result: ConveyingDesign, display: Display) -> Document:
    def draw() -> "matplotlib.figure.Figure":
        from dutypoint.reports.conveying.charts import design_chart

        return design_chart(result, display)

    flow = display.text(result.solids_flow_kg_s, Kind.MASS_FLOW)
    subject = f"{flow} of {result.material} in a {result.mode} line"
    caption = "Pressure and velocity along the line, losses by cause, and drop against air velocity"
    return Document(
        title=f"{result.name}: {subject}" if result.name else subject,
        blocks=list(_Layout(result, display).blocks()),
        charts=[Chart(caption, draw)] if result.sweep else [],
        inputs=list(input_blocks(result, display)),
        method=METHOD,
        sources=sources(result),
    )


class _Layout:
    def __init__(self, result: ConveyingDesign, display: Display) -> None:
        self._result, self._display = result, display

    def blocks(self) -> Iterator[Block]:
        result, design = self._result, self._result.design
        headline = self._headline()
        yield Paragraph(headline, "answer")
        if design:
            void = ", not to buy on" * bool(result.broken_limits)
            yield Facts(list(self._blower(design)), f"Blower specification{void}")
            yield Facts(list(self._line(design)), "Line")
            yield self._losses(design.losses, f"Losses by {METHOD_NAMES[design.basis]}")
            yield Facts(list(self._methods(design)), "Methods, at the design's air flow")
            yield self._assumptions()
        if result.alternatives:
            yield self._alternatives()
        if design:
            yield Facts(list(self._by_the_table()), "Table 29.V as printed, for comparison only")
        yield figures_used(result, self._display)
        if result.data_quality == "estimated":
            yield Paragraph(f"{ESTIMATE_MARK} marks what is estimated, or rests on it.", "aside")
        unsaid = (item for item in result.warnings if item.message not in headline)
        yield notes(item for item in unsaid if item.code != _SAID_BY_A_TITLE)

    def _text(self, value: float | None, kind: Kind, digits: int = 3) -> str:
        return marked(self._display.text(value, kind, digits), self._result.data_quality)

    def _headline(self) -> str:
        result, design = self._result, self._result.design
        if design is None or result.broken_limits:
            verdict = "Do not build this line as given." if design else "No dilute-phase design."
            doubts = [item for item in result.warnings if item.code == "estimated-property"]
            why = (*(result.broken_limits or result.reasons), *doubts)
            return joined(" ", [verdict, *(notice.message for notice in why)])
        answer = (
            f"A bore of {self._display.text(result.diameter_m, Kind.DIAMETER)} loses "
            f"{self._text(design.pressure_drop_pa, Kind.PRESSURE)}, with air at "
            f"{self._text(design.feed_velocity_m_s, Kind.VELOCITY)} at the feed."
        )
        blower = (
            f"It needs a blower for {self._text(design.blower.inlet_flow_m3_s, Kind.AIR_FLOW)} at "
            f"{self._rise(design)}, taking {self._text(design.blower_power_w, Kind.POWER)}."
        )
        cautions = (item.message for item in result.warnings if item.code in _IN_THE_HEADLINE)
        return joined(" ", [answer, blower, *cautions])

    def _rise(self, design: Design) -> str:
        vacuum = " of vacuum" * (self._result.mode == "vacuum")
        return self._text(design.blower.pressure_rise_pa, Kind.PRESSURE) + vacuum

    def _blower(self, design: Design) -> Iterator[tuple[str, str]]:
        blower, text = design.blower, self._text
        leakage = blower.leakage_m3_s / design.air_flow_m3_s
        inlet, outlet = (
            self._display.text(pressure, Kind.PRESSURE, 4)
            for pressure in (blower.inlet_pressure_pa, blower.outlet_pressure_pa)
        )
        yield "Machine", blower.machine
        yield (
            "Inlet flow",
            f"{text(blower.inlet_flow_m3_s, Kind.AIR_FLOW)} at "
            f"{self._display.text(self._result.line.temperature, Kind.TEMPERATURE)}, with "
            f"{leakage * 100:.0f} % for the feeder's leakage",
        )
        yield (
            "Pressure",
            f"{self._rise(design)}, with a margin of {blower.pressure_margin * 100:g} %",
        )
        yield "Absolute", marked(f"{inlet} to {outlet}", self._result.data_quality)
        yield "Outlet air", text(blower.outlet_temperature_k, Kind.TEMPERATURE, 2)
        efficiency = f"at an efficiency of {blower.efficiency * 100:g} %"
        yield "Shaft power", f"{text(blower.shaft_power_w, Kind.POWER)}, {efficiency}"
        yield (
            "Motor",
            text(blower.motor_w, Kind.POWER) if blower.motor_w else "above the standard sizes",
        )

    def _line(self, design: Design) -> Iterator[tuple[str, str]]:
        result, text = self._result, self._text
        chosen = ", the least power within the limits" if result.alternatives else ""
        yield "Bore", self._display.text(result.diameter_m, Kind.DIAMETER) + chosen
        yield "Air flow", f"{text(design.air_flow_m3_s, Kind.AIR_FLOW)} at ambient pressure"
        loading = marked(significant(design.loading), result.data_quality)
        yield "Loading", f"{loading} solids to air, by mass"
        yield "At the feed", text(design.feed_velocity_m_s, Kind.VELOCITY)
        if design.min_velocity_m_s:
            least = text(design.min_velocity_m_s, Kind.VELOCITY)
            yield "Its limit", f"{least} ({design.min_velocity_basis})"
        yield "At the exit", text(design.exit_velocity_m_s, Kind.VELOCITY)
        yield "Pressure drop", text(design.pressure_drop_pa, Kind.PRESSURE)
        if step := design.step_up:
            yield (
                "Step up",
                f"to {self._display.text(step.diameter_m, Kind.DIAMETER)}, "
                f"{self._display.text(step.distance_m, Kind.LENGTH)} from the feed, would hold the "
                f"air to {text(step.peak_velocity_m_s, Kind.VELOCITY)} and the drop to "
                f"{text(step.pressure_drop_pa, Kind.PRESSURE)}",
            )

    def _methods(self, design: Design) -> Iterator[tuple[str, str]]:
        for method in self._result.methods:
            drop = self._text(method.pressure_drop_pa, Kind.PRESSURE)
            taken = ", which the design takes" * (method.name == design.basis)
            yield (
                method.name.capitalize(),
                drop + taken if method.valid else f"not used. {method.note}",
            )
        if (trial := design.trial) and (measured := self._result.line.trial):
            yield (
                "Trial",
                f"{self._display.text(trial.pressure_drop_pa, Kind.PRESSURE)}, met by "
                f"{METHOD_NAMES[trial.method]} with the solids' share times "
                f"{significant(trial.solids_scale)}",
            )
            loss = self._display.text(measured.route.filter_loss, Kind.PRESSURE)
            yield "Its separator", f"cyclones {measured.route.cyclones}, filter {loss}"
            ratios = (f"{name} {ratio:.2f}" for name, ratio in trial.ratios.items())
            yield "Design / trial", ", ".join(ratios)

    def _assumptions(self) -> Table:
        display, rows = self._display, []
        for item in self._result.assumptions:
            kind = PROPERTIES[item.name]
            span = f"{property_text(item.range, kind, display, 3)} {property_unit(kind, display)}"
            drops = (display.number(drop, Kind.PRESSURE) for drop in item.pressure_drops_pa)
            powers = (display.number(power, Kind.POWER) for power in item.blower_powers_w)
            rows.append(
                [property_label(kind), span.strip(), " to ".join(drops), " to ".join(powers)]
            )
        columns = [
            Column("Property"),
            Column("Range", numeric=True),
            quantity_column("Drop", Kind.PRESSURE, display),
            quantity_column("Power", Kind.POWER, display),
        ]
        return Table(columns, rows, "Estimates, and the design if each end were the true figure")

    def _losses(self, losses: Sequence[Loss], title: str) -> Table:
        air, solids = sum(loss.air_pa for loss in losses), sum(loss.solids_pa for loss in losses)
        total, unit = air + solids, self._display.unit(Kind.PRESSURE)
        # The same decimals down each column, enough for four figures of the total.
        decimals = len(significant(unit.from_si(total), 4).partition(".")[2])

        def row(name: str, *shares: float) -> list[str]:
            figures = (f"{unit.from_si(value):.{decimals}f}" for value in (*shares, sum(shares)))
            return [name, *figures, f"{100 * sum(shares) / total:.0f}"]

        rows = [row(loss.cause, loss.air_pa, loss.solids_pa) for loss in losses]
        names = ("Air", "Solids", "Both")
        pressures = (quantity_column(name, Kind.PRESSURE, self._display) for name in names)
        columns = [Column("Cause"), *pressures, Column("Share", "%", numeric=True)]
        return Table(columns, [*rows, row("total", air, solids)], self._titled(title))

    def _alternatives(self) -> Table:
        display, limits = self._display, self._result.limits
        shown = {
            "Air": ("air_flow_m3_s", Kind.AIR_FLOW),
            "Feed": ("feed_velocity_m_s", Kind.VELOCITY),
            "Exit": ("exit_velocity_m_s", Kind.VELOCITY),
            "Drop": ("pressure_drop_pa", Kind.PRESSURE),
            "Power": ("blower_power_w", Kind.POWER),
        }
        columns = [
            quantity_column("Bore", Kind.DIAMETER, display),
            *(quantity_column(title, kind, display) for title, (_, kind) in shown.items()),
            Column("Verdict"),
        ]
        rows = [
            [
                f"{float(display.number(item.diameter_m, Kind.DIAMETER, 4)):g}",
                *(
                    display.number(getattr(item.design, key), kind) if item.design else ""
                    for key, kind in shown.values()
                ),
                _verdict(item),
            ]
            for item in self._result.alternatives
        ]
        most = display.text(limits.max_pressure_drop_pa, Kind.PRESSURE)
        title = f"Bores compared, up to a loading of {limits.max_loading:g} and a drop of {most}"
        return Table(columns, rows, self._titled(title))

    def _by_the_table(self) -> Iterator[tuple[str, str]]:
        result, text = self._result, self._text
        velocity = text(result.air_velocity_m_s, Kind.VELOCITY)
        yield "Air", f"{velocity} all along the line, {text(result.air_flow_m3_s, Kind.AIR_FLOW)}"
        yield "Drop", text(result.pressure_drop_pa, Kind.PRESSURE)
        yield "Power", f"{text(result.blower_power_w, Kind.POWER)}, with no margin"
        if opinions := result.second_opinions:
            own, other = opinions.handbook_air_friction_pa, opinions.colebrook_air_friction_pa
            yield (
                "Air friction",
                f"{text(own, Kind.PRESSURE)}; Colebrook gives {text(other, Kind.PRESSURE)}",
            )

    def _titled(self, title: str) -> str:
        return f"{title} (estimated)" if self._result.data_quality == "estimated" else title


def _verdict(item: Alternative) -> str:
    if item.reasons:
        words = dict.fromkeys(_VERDICTS[reason.code] for reason in item.reasons)
        return "no: " + ", ".join(filter(None, words))
    if item.chosen:
        return "chosen"
    return "passes" if item.design and item.design.keeps_margin else "little margin"
