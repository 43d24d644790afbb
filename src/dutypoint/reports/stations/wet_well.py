"""The layout of a wet well."""

from dutypoint.reports.document import Block, Column, Facts, Step, Table, marked, quantity_column
from dutypoint.reports.systems.inputs import level_text
from dutypoint.selection.stations.results import WetWell
from dutypoint.units import Display, Kind

WET_WELL_STEPS = (
    Step(
        "A cycle of the wet well is shortest when the inflow is half of the pump's true flow at "
        "the lowest static head. The volume is sized for that, with no credit for alternating the "
        "pumps, after UFC 3-240-04A. Each further pump switches 0.15 m higher.",
        "t = V/Q_in + V/(Q_p − Q_in);  V = t Q_p/4",
    ),
    Step(
        "The inlet's submergence is after the Hydraulic Institute. A bell whose diameter D is not "
        "given is taken to draw at 1.7 m/s.",
        "S = D (1 + 2.3 v/√(g D))",
    ),
)


def wet_well_blocks(well: WetWell, display: Display) -> list[Block]:
    show = display.text
    depth = f", {show(well.active_depth_m, Kind.HEAD)} deep" * bool(well.active_depth_m)
    bell, submergence = (
        marked(text, well.bell_quality)
        for text in (show(well.bell_m, Kind.DIAMETER), show(well.submergence_m, Kind.HEAD))
    )
    shared = f", or {well.alternating_starts_per_hour:.3g} with the pumps alternating"
    shared *= well.alternating_starts_per_hour < well.starts_per_hour
    facts = [
        ("Active volume", f"{show(well.active_volume_m3, Kind.VOLUME)}{depth}"),
        ("Pump's flow", show(well.pump_flow_m3_s, Kind.FLOW)),
        ("Starts an hour", f"{well.starts_per_hour:.3g} at worst" + shared),
        ("Submergence", f"{submergence} over a bell of {bell}"),
    ]
    if well.longest_stay_s is not None:
        facts.append(("Longest stay", f"{well.longest_stay_s / 60:.0f} min, at the least inflow"))
    levels = [
        ("High alarm", well.high_alarm_level_m),
        *((f"Pump {each.pump} starts", each.start_level_m) for each in reversed(well.levels)),
        *((f"Pump {each.pump} stops", each.stop_level_m) for each in reversed(well.levels)),
        ("Low alarm", well.low_alarm_level_m),
        ("Inlet", well.inlet_level_m),
    ]
    columns = [
        quantity_column("Inflow", Kind.FLOW, display),
        Column("Pumps", "running", True),
        Column("Starts", "an hour", True),
        Column("Alternating", "an hour", True),
    ]
    rows = [
        [
            display.number(each.inflow_m3_s, Kind.FLOW),
            str(each.running),
            f"{each.starts_per_hour:.1f}",
            f"{each.alternating_starts_per_hour:.1f}",
        ]
        for each in well.inflows
    ]
    return [
        Facts(facts, "Volume and starts"),
        Facts([(name, level_text(at, display)) for name, at in levels if at is not None], "Levels"),
        Table(columns, rows, "Starts of one pump"),
    ]
