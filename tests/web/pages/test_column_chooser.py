"""A table whose headings mean nothing to us is read by choosing, and never by editing it."""

import re

import pytest

UNKNOWN = {
    "/catalogue/import": (
        "a\tb\n0\t40\n20\t35\n40\t22\n",
        {"name": "mine"},
        [("flow", "m³/h"), ("head", "m")],
        "Read 1 pump curve",
    ),
    "/pumps/list-of-duties": (
        "a\tb\n60\t73.7\n30\t12\n",
        {},
        [("flow", "l/s"), ("head", "m")],
        "2 of 2 duties have a pump",
    ),
    "/air-valves/profile": (
        "a\tb\n10\t0\n30\t400\n12\t900\n",
        {"diameter": "300 mm"},
        [("pipe level", "m"), ("chainage", "m")],
        "as chainage [m]",
    ),
}


@pytest.mark.parametrize("address", UNKNOWN)
def test_columns_are_chosen_after_a_refusal(client, address):
    cells, values, choices, answer = UNKNOWN[address]
    refused = client.post(address, data={"cells": cells, **values})
    assert refused.status_code == 422
    names = re.findall(r'<select[^>]* name="((?:holds|unit)_\d+_\d+)"', refused.text)
    chosen = dict(zip(names, [part for pair in choices for part in pair], strict=True))
    assert answer in client.post(address, data={"cells": cells, **values, **chosen}).text
    other = cells.replace("a\tb", "c\td")
    assert client.post(address, data={"cells": other, **values, **chosen}).status_code == 422


def test_a_duty_list_downloads_its_schedule(client):
    data = {"cells": "tag\tflow [l/s]\thead [m]\nP-1\t60\t73.7\n", "output": "csv"}
    response = client.post("/pumps/list-of-duties", data=data)
    assert "pump-schedule.csv" in response.headers["content-disposition"]
    assert ",P-1,60,73.7," in response.text
