"""How a report or a page spells an input, by its label, and an action, by its page's name."""

from dutypoint.inputs.groups import label_of
from dutypoint.messages import Action, Input, Key, Phrase, Reference

PAGES = {
    "catalogue_history": ("the catalogue's history", "/catalogue"),
    "conveying_table": ("the Tables page", "/conveying/tables"),
    "digitise": ("the Digitise page", "/digitise"),
    "import_catalogue": ("the Import page", "/catalogue/import"),
    "list_air_valves": ("the list of air valves", "/catalogue/air-valves"),
    "list_catalogues": ("the Catalogue page", "/catalogue"),
    "list_materials": ("the list of materials", "/conveying/materials"),
    "list_pumps": ("the list of pumps", "/catalogue/pumps"),
    "operate_pumps": ("the Operate page", "/pumps/operate"),
    "restore_catalogue": ("restoring that revision", "/catalogue"),
    "select_pumps": ("the Pumps page", "/"),
    "size_vessel": ("the Air vessel page", "/systems/vessel"),
    "system_curve": ("the Systems page", "/systems"),
    "upgrade_database": ("an upgrade of the database", ""),
}
"""The words for each method that a message may name, and its page."""


def in_words(reference: Reference, label: str = "") -> str:
    """`label` is that of the field in view, where there is one."""
    if isinstance(reference, Action):
        return PAGES[reference.method][0]
    if isinstance(reference, Phrase):
        return reference.on_page
    if isinstance(reference, Key) and not label:
        return str(reference)
    field = f"“{label or label_of(reference.name)}”"
    if reference.value is None or reference.value is True:
        return field
    if isinstance(reference, Input):
        return f"{field} set to {'no' if reference.value is False else reference.value}"
    like = str(reference.value).strip('"')
    return field if like == "..." else f"{field} (like {like})"
