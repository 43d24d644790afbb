"""How a page spells an input, as a link to its field, and an action, as a link to its page."""

from markupsafe import Markup

from dutypoint.messages import Action, Input, Key, Reference
from dutypoint.reports.spelling import PAGES, in_words
from dutypoint.web.pages.addresses import catalogue_address, station_history_address
from dutypoint.web.pages.forms import Form

_HISTORIES = {"/catalogue": catalogue_address, "/stations/saved": station_history_address}


def on_a_page(reference: Reference, form: Form | None = None, *, linked: bool = True) -> str:
    label = address = ""
    if isinstance(reference, Action):
        address = PAGES[reference.method][1]
        if address in _HISTORIES and reference.arguments:
            address = _HISTORIES[address](str(reference.arguments[0]))
    elif isinstance(reference, Input | Key) and form and (found := form.input_for(reference.name)):
        address, label = f"#f-{found[0]}", found[1].label
    words = in_words(reference, label)
    return Markup('<a href="{}">{}</a>').format(address, words) if address and linked else words
