"""A pump schedule: a table with a duty a row."""

import re
from dataclasses import dataclass
from typing import Any

from dutypoint.errors import InputError, quoted
from dutypoint.formats.files import InputFile
from dutypoint.formats.item_columns import MAKER, NOTE, SERIES, ignored_columns
from dutypoint.formats.pumps.vocabulary import PUMP_WORDS
from dutypoint.formats.tables import (
    Field,
    Table,
    TableOptions,
    Vocabulary,
    read_table,
    settle_units,
)
from dutypoint.formats.tables.overflow import overflow_error, overflowing
from dutypoint.records import ColumnRead
from dutypoint.results import Notice
from dutypoint.units import Kind

MAX_DUTIES = 5_000


def _as_for_pumps(key: str, more: str, *kinds: Kind) -> Field:
    field = PUMP_WORDS.fields[key]
    return Field(key, ", ".join([*field.names, more]), *field.kinds, *kinds, option=field.option)


DUTY_WORDS = Vocabulary(
    Field(
        "tag",
        "name, id, item, ref, reference, no, duty, duty name, tag no, tag number, pump, pump tag, "
        "equipment no, "
        "label, station, location, sigla, nome, Bezeichnung, Pos, repère, nom, nombre",
    ),
    _as_for_pumps(
        "flow", "duty flow, design flow, required flow, rated flow, mass flow", Kind.MASS_FLOW
    ),
    _as_for_pumps("head", "duty head, design head, required head, rated head"),
    Field(
        "static head",
        "static, static lift, Hs, Hst, Hgeo, Hg, prevalenza geodetica, dislivello, "
        "geodätische Höhe, statische Höhe, hauteur géométrique, altura geométrica, altura estática",
        Kind.HEAD,
        Kind.PRESSURE,
        option="head_unit",
        hints="stati[cs]|geod|geom[eé]t",
    ),
    Field(
        "liquid",
        "fluid, medium, liquido, fluido, Fördermedium, liquide, fluide, pumped liquid, "
        "fluid name, liquid name, liquid pumped",
        hints=r"(liquid|fluid|medium)(?!\w* ?(end|group|class|categ|level|contact))",
    ),
    Field(
        "temperature",
        "temp, T, temperatura, Temperatur, liquid temperature, fluid temperature, "
        "pumping temperature, operating temperature, pumping temp, operating temp, fluid temp, "
        "liquid temp",
        Kind.TEMPERATURE,
        option="temperature_unit",
        hints=r"^(?!.*(ambient|motor|class|seal|bearing|insul|rise|limit)).*(\btemp|°[CF])",
    ),
    Field(
        "salinity", "salinità, Salzgehalt, salinité, salinidad", Kind.SALINITY, hints="salin|salz"
    ),
    Field(
        "density",
        "ρ, rho, densità, Dichte, masse volumique, densité, densidad, densidade, liquid density, "
        "fluid density, massa específica, massa volumica",
        Kind.DENSITY,
        symbols="peso specifico, peso específico, specific weight",
        hints="(?<!power )(?<!con)dens|dichte|kg/(m|dm|l)|lb/ft",
    ),
    Field(
        "specific gravity",
        "SG, sp gr, spec grav, gravity, relative density, rel density, RD, densità relativa, "
        "relative Dichte, densidad relativa, gravedad específica, densidade relativa",
        numeric=True,
        likely=(0, 25),
        hints=r"gravi|\bs\.?g\b|peso espec|peso spec",
    ),
    Field(
        "viscosity",
        "visc, kinematic viscosity, dynamic viscosity, "
        "viscosità, Viskosität, viscosité, viscosidad, viscosidade",
        Kind.VISCOSITY,
        Kind.DYNAMIC_VISCOSITY,
        symbols="μ, ν, η",
        hints=r"vis[ck]|\bc(st|p)\b",
    ),
    Field(
        "vapour pressure",
        "vapor pressure, tensione di vapore",
        Kind.ABSOLUTE_PRESSURE,
        symbols="pv, pvap, vp",
        hints="vapo|dampf",
    ),
    Field(
        "npsha",
        "NPSH available, available NPSH, NPSHd, NPSH disponibile",
        Kind.HEAD,
        option="head_unit",
        hints=r"npsh(?! ?\(?(r|3|margin))",
    ),
    Field("hours", "hours a year, hours per year, running hours", Kind.TIME, units_alone="hours"),
    Field("frequency", "Hz, frequenza, Frequenz, fréquence, frecuencia", vital=True),
    Field("service", "application, servizio, Anwendung, servicio, serviço"),
    Field("control", "regolazione, Regelung"),
    Field("in parallel", "parallel, pumps in parallel, duty pumps", numeric=True, hints="parallel"),
    Field("catalogue", "catalog"),
    MAKER,
    SERIES,
    NOTE,
    turns=True,
)
_NOT_ARGUMENTS = ("tag", "note", "specific gravity", "service")
_SEWAGE = re.compile("sewage|waste ?water|abwasser|reflu|usées|residuales|esgoto", re.IGNORECASE)


@dataclass(frozen=True, kw_only=True)
class DutyRow:
    """`arguments` are those of `select_pumps`; a row that cannot be read has an `error`."""

    line: int
    place: str
    tag: str | None
    arguments: dict[str, Any]
    error: InputError | None = None


def read_duties(
    file: InputFile, options: TableOptions
) -> tuple[list[DutyRow], list[Notice], list[ColumnRead]]:
    """A fault of the whole file is raised; a fault of one row stays with that row."""
    table = read_table(file, DUTY_WORDS, ("flow", "head"), options, strict=False)
    if len(table) > MAX_DUTIES:
        raise InputError(
            f"has {len(table):,} duties, past the limit of {MAX_DUTIES:,}. Split it.",
            table.sheet.label,
        )
    settle_units(table, options)
    _refuse_second_header(table)
    rows = []
    too_wide = overflowing(table)
    for row, (line, tag) in enumerate(zip(table.lines.tolist(), table.texts("tag"), strict=True)):
        arguments, error = {}, overflow_error(table, row) if too_wide[row] else None
        try:
            arguments = {} if error else _arguments(table, row)
        except InputError as fault:
            error = fault
        rows.append(
            DutyRow(
                line=line,
                place=table.place(row),
                tag=tag[:200] or None,
                arguments=arguments,
                error=error,
            )
        )
    return rows, [*table.warnings, *ignored_columns(table)], table.columns_read()


def _refuse_second_header(table: Table) -> None:
    """As a mere bad row, it would leave the rows under it to be read in the first one's units."""
    for row in range(len(table)):
        cells = [table.cell(row, key) for key in ("flow", "head")]
        if all(_is_heading(cell) for cell in cells):
            raise InputError(
                f"{quoted(cells[0])} starts a second table, with other units or columns. Put all "
                "duties under one header; a cell may carry its own unit, like '60 l/s'.",
                table.place(row),
            )


def _is_heading(cell: str) -> bool:
    if not cell or cell[0].isdigit():
        return False
    fields = (DUTY_WORDS.fields[key] for key in ("flow", "head"))
    return bool(DUTY_WORDS.heading(cell)) or any(field.find_unit(cell) for field in fields)


def _arguments(table: Table, row: int) -> dict[str, Any]:
    arguments = {
        key.replace(" ", "_"): value
        for key in table.headings
        if key not in _NOT_ARGUMENTS and (value := _value(table, row, key)) is not None
    }
    if (gravity := table.figure(row, "specific gravity")) and "density" not in arguments:
        arguments["density"] = f"{gravity[0]:.15g} SG"
    # A service is most often a description, such as "Cooling water", and only sewage has rules.
    if _SEWAGE.search(service := table.cell(row, "service")) or service.lower() == "clean":
        arguments["service"] = "clean" if service.lower() == "clean" else "sewage"
    for key in ("flow", "head"):
        if key not in arguments:
            raise InputError(f"has no {key} under {quoted(table.headings[key].text)}.")
    return arguments


def _value(table: Table, row: int, key: str) -> str | int | None:
    field, cell = table.headings[key].field, table.cell(row, key)
    if not field.numeric:
        return None if cell in ("", "-") else table.as_text(cell)
    if (figure := table.figure(row, key)) is None:
        return None
    value, unit = figure
    if not field.kinds:
        if not value.is_integer():
            raise table.error(row, key, "is not a whole number.")
        return int(value)
    if unit is None:
        raise table.error(row, key, f"has no unit. Write it like '{field.kinds[0].example}'.")
    return f"{value:.15g} {unit.symbol}"
