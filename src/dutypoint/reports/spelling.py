"""How a report or a page spells an input, by its label, and an action, by its page's name."""

from dutypoint.inputs.groups import label_of
from dutypoint.messages import Action, Input, Key, Phrase, Reference

PAGES = {
    "catalogue_history": ("History", "/catalogue"),
    "conveying_table": ("Tables", "/conveying/tables"),
    "digitise": ("Digitise", "/digitise"),
    "import_catalogue": ("Import", "/catalogue/import"),
    "list_air_valves": ("Catalogue: air valves", "/catalogue/air-valves"),
    "list_catalogues": ("Catalogue", "/catalogue"),
    "list_materials": ("Materials", "/conveying/materials"),
    "list_pumps": ("Catalogue: pumps", "/catalogue/pumps"),
    "list_stations": ("Saved stations", "/stations/saved"),
    "operate_pumps": ("Operate", "/pumps/operate"),
    "place_air_valves": ("Air valves: a profile", "/air-valves/profile"),
    "restore_catalogue": ("Restore", "/catalogue"),
    "restore_station": ("Restore", "/stations/saved"),
    "select_pumps": ("Select a pump", "/"),
    "size_vessel": ("Air vessel", "/systems/vessel"),
    "system_curve": ("System curve", "/systems"),
    "system_surge": ("Water hammer", "/systems/surge"),
    "upgrade_database": ("Upgrade the database", ""),
}
"""The name and the address of the page for each method that a message may refer to."""


def in_words(reference: Reference, label: str = "") -> str:
    """`label` is that of the field in view, where there is one."""
    if isinstance(reference, Action):
        return f"“{PAGES[reference.method][0]}”"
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
