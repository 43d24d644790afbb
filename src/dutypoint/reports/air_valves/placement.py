"""The answer of `air-valve place`."""

from itertools import compress
from typing import TYPE_CHECKING

from dutypoint.reports.air_valves.wording import (
    choice_steps,
    demand_steps,
    estimate_note,
    headline,
    rule_facts,
)
from dutypoint.reports.document import (
    Chart,
    Column,
    Document,
    Facts,
    Step,
    Table,
    columns_read,
    full_name,
    marked,
    notes,
    quantity_column,
    sources_of,
)
from dutypoint.reports.systems.inputs import level_text
from dutypoint.selection.air_valves.results import AirValvePlacement, PlacedValve, Release
from dutypoint.units import Display, Kind
from dutypoint.units.display import UNKNOWN

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_NUMBER = Column("No", numeric=True)
_SITING = (
    Step(
        "High and low points are those that stand clear by the tolerance on both sides. A change "
        "of slope stands that far above its chord of ±100 or ±300 m, and its demand is at least "
        "the draining flow. Neighbours share a valve, and slopes are fitted over whole reaches."
    ),
    Step(
        "Further valves keep the spacing. They are sized for a burst of their own reach, or on "
        "the level for filling. After a pump's check valve the demand is the pump's flow. "
        "Draining and filling both run at the filling velocity."
    ),
)
PRESSURES = Step(
    "The grade line falls by the losses of the line's own pipes. The pressure class holds the "
    "static pressure from its first level, with no allowance for surge."
)


def placement_document(result: AirValvePlacement, display: Display) -> Document:
    def draw() -> "Figure":
        from dutypoint.reports.air_valves.profile_chart import profile_chart

        return profile_chart(result, display)

    basis = Facts(basis_facts(result, display))
    return Document(
        title=f"Air valves for {result.name}",
        blocks=[
            headline(
                _summary(result, display),
                result.warnings,
                result.not_checked if result.valves else (),
            ),
            basis,
            _places(result, display),
            _demands(result, display),
            _valves(result, display),
            _release(result, display),
            _bill(result),
            *estimate_note(result.bill_of_quantities),
            _drains(result, display),
            *columns_read(result.columns),
            notes(result.warnings),
        ],
        charts=[Chart("The profile with its air valves, drains and grade line", draw)],
        inputs=[basis],
        method=[*_SITING, *demand_steps(result.rules), *choice_steps(result.rules), PRESSURES],
        sources=sources_of(result.bill_of_quantities),
    )


def basis_facts(result: AirValvePlacement, display: Display) -> list[tuple[str, str]]:
    """What the schedule rests on."""
    profile = result.profile
    bores = (display.number(bore, Kind.DIAMETER) for bore in _span(profile.bores.tolist()))
    coefficients = (f"{value:g}" for value in _span(profile.coefficients.round(1).tolist()))
    own = all(p.law == "hazen-williams" and p.friction_factor is None for p in result.system.main)
    pipe = f"{' to '.join(bores)} {display.symbol(Kind.DIAMETER)}, "
    pipe += f"{'C' if own else 'bursts at the equivalent C'} {' to '.join(coefficients)}"
    if result.flow_m3_s is not None:
        pipe += f", {display.text(result.flow_m3_s, Kind.FLOW)}"
    if result.head_m is not None:
        pipe += f", grade line from {display.text(result.head_m, Kind.HEAD, 4)}"
        if result.flow_m3_s is not None:
            loss = sum(result.system.through(p, result.flow_m3_s).loss for p in result.system.main)
            pipe += f", losing {level_text(float(loss), display)}"
    siting = (
        f"{result.points} points, tolerance {display.text(result.tolerance_m, Kind.HEAD, 2)}, "
        f"a valve at least every {display.text(result.rules.spacing_m, Kind.LENGTH)}"
    )
    return [("Pipe", pipe), ("Profile", siting), *rule_facts(result.rules, display)]


def _span(values: list[float]) -> list[float]:
    return sorted({min(values), max(values)})


def _summary(result: AirValvePlacement, display: Display) -> str:
    length = display.text(result.length_m, Kind.LENGTH)
    if not result.valves and not result.gaps:
        return f"The surveyed line needs no air valve along its {length}."
    places = "1 place needs" if len(result.valves) == 1 else f"{len(result.valves)} places need"
    text = f"{places} air valves along {length}"
    if result.gaps:
        text += f", and at least {sum(gap.valves_needed for gap in result.gaps)} more unsurveyed"
    unfitted = sum(valve.model is None for valve in result.valves)
    return f"{text}. No valve fits at {unfitted} of them." if unfitted else f"{text}."


def _where(chainage: float, elevation: float, display: Display) -> list[str]:
    along, up = display.unit(Kind.LENGTH), display.unit(Kind.HEAD)
    return [f"{along.from_si(chainage):z.0f}", f"{up.from_si(elevation):z.2f}"]


def _where_columns(display: Display) -> list[Column]:
    return [
        quantity_column("Chainage", Kind.LENGTH, display),
        quantity_column("Level", Kind.HEAD, display),
    ]


def _labelled(table: Table) -> Table:
    """Without the columns that no row fills."""
    used = [any(row[index] for row in table.rows) for index in range(len(table.columns))]
    rows = [list(compress(row, used)) for row in table.rows]
    return Table(list(compress(table.columns, used)), rows, table.title)


def _places(result: AirValvePlacement, display: Display) -> Table:
    columns = [_NUMBER, *_where_columns(display), Column("Reason"), Column("Type")]
    columns += [Column("Note"), Column("Label")]
    rows = [
        [
            str(valve.number),
            *_where(valve.chainage_m, valve.elevation_m, display),
            valve.reason,
            valve.type,
            "close call" * valve.marginal,
            valve.label or "",
        ]
        for valve in result.valves
    ]
    return _labelled(Table(columns, rows, "Places"))


def _demands(result: AirValvePlacement, display: Display) -> Table:
    rules = result.rules
    escape = "Drain" if rules.drain_m else "Rupture" if rules.rupture else "Burst"
    return Table(
        [
            _NUMBER,
            Column("Fall in", "%", numeric=True),
            Column("Fall out", "%", numeric=True),
            quantity_column(escape, Kind.FLOW, display),
            quantity_column("Drain, fill", Kind.FLOW, display),
            quantity_column("Air in", Kind.AIR_FLOW, display),
            Column("Governs"),
        ],
        [
            [
                str(valve.number),
                *(
                    UNKNOWN if slope is None else f"{slope * 100:z.2f}"
                    for slope in (valve.upstream_slope, valve.downstream_slope)
                ),
                display.number(valve.burst_flow_m3_s, Kind.FLOW),
                display.number(valve.filling_flow_m3_s, Kind.FLOW),
                display.number(valve.air_flow_m3_s, Kind.AIR_FLOW),
                valve.governs,
            ]
            for valve in result.valves
        ],
        "Demands",
    )


def _model(valve: PlacedValve) -> str:
    return " ".join(filter(None, (valve.maker, valve.model))) or "none fits"


def _valves(result: AirValvePlacement, display: Display) -> Table:
    return Table(
        [
            _NUMBER,
            Column("Valve"),
            Column("DN", numeric=True),
            Column("Count", numeric=True),
            quantity_column("Vacuum", Kind.PRESSURE, display),
            quantity_column("Filling", Kind.PRESSURE, display),
            Column("PN", numeric=True),
            quantity_column("Tee", Kind.DIAMETER, display),
        ],
        [
            [
                str(valve.number),
                _model(valve),
                str(valve.dn or UNKNOWN),
                str(valve.count or UNKNOWN),
                *(
                    marked(display.number(pressure, Kind.PRESSURE, 2), valve.data_quality)
                    for pressure in (valve.vacuum_pa, valve.overpressure_pa)
                ),
                str(valve.pn or UNKNOWN),
                display.number(valve.tee_m, Kind.DIAMETER),
            ]
            for valve in result.valves
        ],
        "Valves",
    )


def _vent(valve: PlacedValve, release: Release) -> str:
    if release.valve:
        return f"{release.valve.count} × {full_name(release.valve)}"
    if any(notice.code == "no-release-valve" for notice in valve.warnings):
        return "none fits"
    return "its own nozzle" if release.capacity_m3_s else "its own, not checked"


def _release(result: AirValvePlacement, display: Display) -> Table:
    return Table(
        [
            _NUMBER,
            quantity_column("Pressure", Kind.PRESSURE, display),
            quantity_column("Air", Kind.AIR_FLOW, display),
            quantity_column("Least nozzle", Kind.DIAMETER, display),
            quantity_column("Passes", Kind.AIR_FLOW, display),
            Column("Through"),
        ],
        [
            [
                str(valve.number),
                display.number(release.pressure_pa, Kind.PRESSURE),
                display.number(release.air_flow_m3_s, Kind.AIR_FLOW),
                display.number(release.nozzle_needed_m, Kind.DIAMETER, 2),
                marked(
                    display.number(release.capacity_m3_s, Kind.AIR_FLOW), release.capacity_quality
                ),
                _vent(valve, release),
            ]
            for valve in result.valves
            if (release := valve.release)
        ],
        "Air release in service",
    )


def _bill(result: AirValvePlacement) -> Table:
    return Table(
        [
            Column("Quantity", numeric=True),
            Column("Valve"),
            Column("Type"),
            Column("DN", numeric=True),
            Column("Least PN", numeric=True),
            Column("Data"),
        ],
        [
            [
                str(line.quantity),
                full_name(line),
                line.type,
                str(line.dn),
                str(line.pn_needed or UNKNOWN),
                line.data_quality,
            ]
            for line in result.bill_of_quantities
        ],
        "Bill of quantities",
    )


def _drains(result: AirValvePlacement, display: Display) -> Table:
    rows = [
        [*_where(drain.chainage_m, drain.elevation_m, display), drain.label or ""]
        for drain in result.drains
    ]
    return _labelled(Table([*_where_columns(display), Column("Label")], rows, "Drains"))
