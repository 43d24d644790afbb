"""Lays out the list of catalogues, a catalogue's history and the database's facts."""

from dutypoint.catalogue.listings import CatalogueHistory, CatalogueList, DatabaseInfo
from dutypoint.catalogue.revisions import CatalogueRevision
from dutypoint.messages import Action, Message
from dutypoint.reports.document import Block, Column, Document, Facts, Paragraph, Table
from dutypoint.units import Display, significant


def holdings(item: CatalogueRevision) -> str:
    """Such as "2 pumps, 1 air valve"."""
    counts = {
        "pump": item.pumps,
        "air valve": item.air_valves,
        "material": item.materials,
        "table": item.tables,
    }
    held = [f"{count} {name}{'s' * (count != 1)}" for name, count in counts.items() if count]
    return ", ".join(held) or "nothing"


_RESTORE = Action("restore_catalogue")


def catalogues_document(result: CatalogueList, display: Display) -> Document:
    columns = [
        Column("Name"),
        Column("Rev.", numeric=True),
        Column("Holds"),
        Column("Data"),
        Column("Owner"),
    ]
    rows = [
        [
            item.name,
            str(item.revision),
            holdings(item),
            ", ".join(item.data_qualities),
            "bundled" if item.bundled else "yours",
        ]
        for item in result.catalogues
    ]
    blocks: list[Block] = [
        Table(columns, rows),
        Facts([(item.name, item.origin) for item in result.catalogues], "Origin"),
    ]
    if result.removed:
        blocks.append(
            Paragraph(
                Message("Removed, and kept for ", _RESTORE, f": {', '.join(result.removed)}.")
            )
        )
    return Document(title="Catalogues", blocks=blocks)


def history_document(result: CatalogueHistory, display: Display) -> Document:
    columns = [
        Column("Rev.", numeric=True),
        Column("Stored (UTC)"),
        Column("Holds"),
        Column("From"),
    ]
    rows = [
        [str(item.revision), item.created_at[:16].replace("T", " "), holdings(item), item.origin]
        for item in result.revisions
    ]
    in_use = next((item.revision for item in result.revisions if item.current), None)
    state = (
        f"Revision {in_use} is in use."
        if in_use
        else Message("It is removed. ", _RESTORE, " with its name and a revision brings it back.")
    )
    return Document(
        title=f"Catalogue {result.name}", blocks=[Paragraph(state, "answer"), Table(columns, rows)]
    )


def database_document(result: DatabaseInfo, display: Display) -> Document:
    size = [("Size", f"{significant(result.size_bytes / 2**20)} MiB")] if result.size_bytes else []
    facts = [
        ("Engine", result.engine),
        *size,
        ("Schema", f"{result.schema_version}, up to date for dutypoint {result.version}"),
        ("Catalogues", str(result.catalogues)),
        ("Pumps", f"{result.pumps}, with {result.pump_curves} curves"),
        ("Air valves", str(result.air_valves)),
        ("Materials", str(result.materials)),
        ("Stations", str(result.stations)),
    ]
    return Document(title=f"Database {result.location}", blocks=[Facts(facts)])
