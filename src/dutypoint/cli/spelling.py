"""How the terminal spells an input, as its option, and an action, as its command."""

import shlex

from dutypoint.messages import Action, Input, Reference

_COMMANDS = {
    "catalogue_history": "catalogue history",
    "conveying_table": "conveying table",
    "digitise": "catalogue digitise",
    "list_air_valves": "air-valve list",
    "list_catalogues": "catalogue list",
    "list_materials": "conveying materials",
    "list_pumps": "pump list",
    "restore_catalogue": "catalogue restore",
    "system_curve": "system curve",
    "upgrade_database": "db upgrade",
}


def in_the_terminal(reference: Reference) -> str:
    if isinstance(reference, Action):
        command = _COMMANDS.get(reference.method, reference.method)
        return f"'{' '.join([command, *map(str, reference.arguments)])}'"
    if not isinstance(reference, Input):
        return str(reference)
    flag = "--" + {"loads": "load"}.get(reference.name, reference.name).replace("_", "-")
    if reference.value is None or reference.value is True:
        return flag
    if reference.value is False:
        return flag.replace("--", "--no-")
    return f"{flag} {shlex.quote(str(reference.value))}"
