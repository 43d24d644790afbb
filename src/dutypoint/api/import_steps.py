"""The last steps of any import, whatever made the records: check them, then store them."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from dutypoint.catalogue.identity import not_in, pump_key
from dutypoint.catalogue.store import Store
from dutypoint.errors import InputError, quoted
from dutypoint.messages import Action, Input, Message, Phrase, joined
from dutypoint.names import slug
from dutypoint.records import Content, Finding
from dutypoint.results import Notice

if TYPE_CHECKING:
    from dutypoint.catalogue.import_results import CatalogueImport
    from dutypoint.catalogue.revisions import CatalogueRevision


_MOST_REFUSALS = 5
_MOST_OF_A_KIND = 30
_MOST_COMPARED_CURVES = 20_000


def findings_in(content: Content) -> list[Finding]:
    from dutypoint.catalogue.air_checks import check_air_valves
    from dutypoint.catalogue.pump_checks import check_pumps

    return [*check_pumps(content.pumps), *check_air_valves(content.air_valves)]


def save_content(
    store: Store,
    content: Content,
    *,
    name: str,
    origin: str,
    warnings: Sequence[Notice] = (),
    dry_run: bool = False,
    force: bool = False,
    add: bool = False,
) -> "CatalogueImport":
    """Check `content` and, unless this is a dry run, make it the catalogue's next revision.

    The impossible is refused unless forced. With `add`, what the catalogue holds stays, but for
    the curves, valves and materials that `content` gives anew.
    """
    from dutypoint.catalogue.import_results import import_result

    in_use = next((item for item in store.catalogues() if slug(item.name) == slug(name)), None)
    if not dry_run:
        store.check_name(name)
    findings = findings_in(content)
    if not force:
        _refuse_the_impossible(findings)
    notices = [*warnings, *(item.notice for item in findings), *store.namesakes(name, content)]
    if in_use is not None and not in_use.bundled:
        notices += _additions(store, in_use, content) if add else _losses(store, in_use, content)
    revision = None
    if not dry_run:
        revision = store.save(name, content, origin=origin, add=add)
    return import_result(in_use.name if in_use else name.strip(), revision, content, fewer(notices))


def fewer(notices: Iterable[Notice]) -> list[Notice]:
    """Each notice once, and past thirty of one code only their number."""
    counts: dict[str, int] = {}
    kept = []
    for notice in dict.fromkeys(notices):
        counts[notice.code] = counts.get(notice.code, 0) + 1
        if counts[notice.code] <= _MOST_OF_A_KIND:
            kept.append(notice)
    return kept + [
        Notice(
            code, f"{count - _MOST_OF_A_KIND:,} more warnings of the kind '{code}' are not shown."
        )
        for code, count in counts.items()
        if count > _MOST_OF_A_KIND
    ]


def _refuse_the_impossible(findings: Sequence[Finding]) -> None:
    faults = [item.notice.message for item in findings if item.impossible]
    if not faults:
        return
    more = len(faults) - _MOST_REFUSALS
    lines = [*faults[:_MOST_REFUSALS], *[f"And {more} more."] * (more > 0)]
    raise InputError(
        Message(
            joined("\n", lines),
            "\nNothing was stored. Correct ",
            Phrase("the file", "the table"),
            ", or take it as it is with ",
            Input("force", True),
            ".",
        )
    )


def _losses(store: Store, in_use: "CatalogueRevision", content: Content) -> list[Notice]:
    """What the revision in use holds and the new one lacks. A vast one is only counted."""
    if in_use.pump_curves > _MOST_COMPARED_CURVES:
        fewer_curves = in_use.pump_curves - len(content.pumps)
        lost = f"{fewer_curves:,} curves or more" if fewer_curves > 0 else ""
    else:
        lost = _names(not_in(store.content(in_use.name), content))
    message = Message(
        f"Revision {in_use.revision} has {lost}, which this import lacks. "
        "To keep both, import with ",
        Input("add", True),
        "; ",
        Action("restore_catalogue", (slug(in_use.name), in_use.revision)),
        " goes back.",
    )
    return [Notice("items-dropped", message)] if lost else []


def _additions(store: Store, in_use: "CatalogueRevision", content: Content) -> list[Notice]:
    """What an addition replaces, and how its impellers sit with those that the pump has."""
    old = store.content(in_use.name)
    kept = not_in(old, content)
    pumps = set(map(pump_key, content.pumps))
    kin = [record for record in kept.pumps if pump_key(record) in pumps]
    together = findings_in(Content(pumps=[*kin, *content.pumps])) if kin else []
    notices = [item.notice for item in together if item.notice.code == "trims-cross"]
    if replaced := _names(not_in(old, kept)):
        notices.append(
            Notice(
                "items-replaced", f"This import replaces {replaced} of revision {in_use.revision}."
            )
        )
    return notices


def _names(content: Content) -> str:
    def size(record: Any) -> str:
        return f" {record.impeller_m * 1e3:g} mm" if record.impeller_m else ""

    names = [
        *(f"{quoted(record.model)}{size(record)}" for record in content.pumps),
        *(f"{quoted(record.model)} DN {record.dn}" for record in content.air_valves),
        *(quoted(record.name) for record in content.materials),
    ]
    return ", ".join(names[:6]) + (f" and {len(names) - 6:,} more" if len(names) > 6 else "")
