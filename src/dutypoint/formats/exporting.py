"""A catalogue's content as a file: CSV, xlsx or an EPANET model."""

from typing import Literal, NamedTuple

from dutypoint.errors import InputError, quoted
from dutypoint.formats.air_valve_table import air_valve_table
from dutypoint.formats.materials import materials_table
from dutypoint.formats.pumps.epanet_export import epanet_model
from dutypoint.formats.pumps.native import pump_table
from dutypoint.formats.table_writer import MEDIA_TYPES, write_tables
from dutypoint.messages import Action, Input, Message
from dutypoint.records import Content
from dutypoint.results import Notice
from dutypoint.units import Kind, Unit

ExportFormat = Literal["csv", "xlsx", "inp"]


class Exported(NamedTuple):
    data: bytes
    media_type: str
    content: Content
    """What the file holds."""
    warnings: list[Notice]


def export_content(
    content: Content, name: str, file_format: ExportFormat, flow: Unit | None, head: Unit | None
) -> Exported:
    """`flow` and `head` are the units of the pump curves; EPANET's head follows its flow."""
    if file_format == "inp":
        return _as_epanet(content, name, flow, head)
    flow, head = flow or Kind.AIR_FLOW.si_unit, head or Kind.HEAD.si_unit
    tables = [pump_table(content.pumps, flow, head)] if content.pumps else []
    tables += [air_valve_table(content.air_valves)] if content.air_valves else []
    tables += [materials_table(content.materials)] if content.materials else []
    if not tables:
        raise InputError("holds no pumps, air valves or materials to export.", quoted(name))
    message = Message(
        "The handbook's tables of coefficients were left out; ",
        Action("conveying_table"),
        " shows them.",
    )
    return Exported(
        write_tables(tables, file_format),
        MEDIA_TYPES[file_format],
        Content(pumps=content.pumps, air_valves=content.air_valves, materials=content.materials),
        [Notice("not-exported", message)] if content.tables else [],
    )


def _as_epanet(content: Content, name: str, flow: Unit | None, head: Unit | None) -> Exported:
    if head is not None:
        raise InputError(
            Message("does not apply: EPANET's heads follow ", Input("flow_unit"), "."), "head_unit"
        )
    if not content.pumps:
        raise InputError("holds no pumps for EPANET. Export it as csv or xlsx.", quoted(name))
    data, pumps, warnings = epanet_model(content.pumps, name, flow or Kind.FLOW.si_unit)
    if content.air_valves or content.materials:
        warnings.append(Notice("not-exported", "EPANET has no place for air valves or materials."))
    return Exported(data, "text/plain; charset=us-ascii", Content(pumps=pumps), warnings)
