"""The station page, and the line that goes between it and the others."""

import html
import re
import tomllib
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import pytest
from playwright.sync_api import expect

from dutypoint import InputFile
from dutypoint.formats.system_profile import TABLE_KEYS
from dutypoint.formats.system_schema import SystemSection
from dutypoint.web.pages.fields import Rows
from dutypoint.web.pages.station_form import STATION
from tests.support.server import serving

EXAMPLES = Path(__file__).parents[3] / "examples"
SEWAGE = STATION.examples["A sewage station"]
QUICK = {name: text for name, text in SEWAGE.items() if name != "surge.event"}


@pytest.fixture
def _blank_charts(monkeypatch):
    monkeypatch.setattr("dutypoint.reports.html.render", lambda *_, **__: b"<svg></svg>")


def link(response, label):
    assert response.status_code == 200, re.findall(r'role="alert">(.*?)</p>', response.text)
    return html.unescape(re.search(rf'href="([^"]+)">{label}<', response.text)[1])


def query(address):
    return dict(parse_qsl(urlsplit(address).query))


def test_every_key_of_a_station_file_has_a_field():
    names = {
        f"{part.name}.{field.name}" if isinstance(part, Rows) else field.name
        for part in STATION.parts
        for field in (*part.fields, *getattr(part, "more", ()))
    }
    schema = SystemSection.model_json_schema()
    for key, about in schema["properties"].items():
        table = re.search(r"\$defs/(\w+)", str(about))
        inner = schema["$defs"][table[1]]["properties"] if table else ()
        wanted = {f"{key}.{name}" for name in inner} or {key}
        if key == "liquid":
            wanted = {*inner, "liquid"} - {"name"}
        assert wanted - {*TABLE_KEYS} <= names  # Those are spent as the profile becomes cells.


@pytest.mark.parametrize("name", ["sewage-station.toml", "italkali-station.toml"])
def test_a_file_goes_through_the_form_and_comes_back_the_same(client, name):
    def plain(data):
        content = SystemSection.model_validate(tomllib.loads(data.decode()))
        return content.model_dump(exclude={"profile": True, "station": {"frequency"}})

    data = (EXAMPLES / name).read_bytes()
    sent = {"data": {"page": "/stations"}, "files": {"file": (name, data)}}
    address = client.post("/systems/open", **sent, follow_redirects=False).headers["location"]
    assert plain(client.get(f"{address}&output=toml").content) == plain(data)


@pytest.mark.usefixtures("_blank_charts")
@pytest.mark.parametrize(
    "label",
    ["Compare pumps for this line", "The system curve", "The air valves at the design flow"],
)
def test_another_page_takes_the_station_along_and_hands_it_back(client, label):
    given = QUICK | {
        "station.maker": "Flygt",
        "air_valves.safety_factor": "1.5",
        "report.number": "7",
    }
    there = client.get(link(client.get("/stations", params=given), label))
    assert 'name="wet_well.diameter" value="2.4 m"' in there.text
    back = query(link(there, "Design the whole station"))
    assert STATION.form(back).values == given


@pytest.mark.usefixtures("_blank_charts")
def test_a_pump_that_is_picked_on_its_own_page_is_the_stations(client):
    ranking = client.get(link(client.get("/stations", params=QUICK), "Compare pumps for this line"))
    second = html.unescape(re.search(r'id="pick-1" href="([^"]+)"', ranking.text)[1])
    back = query(link(client.get(f"/{second}"), "Design the whole station"))
    assert back["station.pump"] == query(second)["pick"]


@pytest.mark.usefixtures("_blank_charts")
def test_a_pasted_profile_becomes_a_stations_line(client):
    given = {"cells": SEWAGE["profile"], "diameter": "176 mm", "flow": "35 l/s", "head": "30 m"}
    line = query(link(client.get("/air-valves/profile", params=given), "Design the whole station"))
    assert (line["flow"], line["pipe.1.diameter"]) == ("35 l/s", "176 mm")
    page = client.get("/stations", params=line | {"from_level": "2 m", "to_level": "13 m"})
    assert link(page, "The air valves at the design flow")


@pytest.mark.usefixtures("_blank_charts")
def test_an_error_opens_the_step_of_its_field(client):
    page = client.post("/stations", data=QUICK | {"wet_well.diameter": "2.4", "step": "report"})
    assert page.status_code == 422
    assert 'name="wet_well.diameter" aria-invalid' in page.text
    assert 'value="well" aria-current' in page.text


@pytest.mark.usefixtures("_blank_charts")
def test_only_a_posted_save_with_the_token_stores(new_client, db):
    client, save = new_client(token="a-long-enough-token"), QUICK | {"output": "save"}
    client.get("/stations", params=save | {"token": "a-long-enough-token"})
    assert "needs the service" in client.post("/stations", data=save).text
    assert db.list_stations().stations == []
    save["token"] = "a-long-enough-token"
    assert "This is revision 1" in client.post("/stations", data=save).text
    assert "Both are kept" in client.post("/stations", data=save).text
    remove = {"name": "Mill Lane", "revision": "none"}
    assert client.post("/stations/saved", data=remove).status_code == 401
    assert "Restore revision 2" in client.post("/stations/saved", data=save | remove).text


def test_a_station_is_designed_saved_and_changed_after_a_restart(db, db_path, new_page):
    def step(name):
        page.get_by_role("navigation", name="Steps").get_by_role("button", name=name).click()

    def figures():
        return [page.locator(f"[data-step={key}] .results").text_content() for key in computed]

    def fill(**texts):
        for name, text in texts.items():
            page.locator(f'[name="{name}"]').fill(text)

    computed = ("pump", "well", "line", "surge")
    with serving(db_path) as address:
        page = new_page(address)
        page.goto("/stations")
        fill(name="Mill Lane", flow="35 l/s", from_level="2 m", to_level="13 m")
        page.get_by_label("Service").select_option("sewage")
        page.get_by_label("Length").fill("1400 m")
        page.get_by_label("Pick a size").select_option("PE 200 SDR17")
        page.get_by_role("button", name="Next: Pump").click()
        page.get_by_label("Standby pumps").fill("1")
        second = page.get_by_role("button", name="Pick Flygt").nth(1)
        picked = second.get_attribute("aria-label").removeprefix("Pick ")
        second.click()
        headline = page.locator("#answer .answer")
        expect(headline).to_contain_text(f"2 × {picked} (1 duty and 1 standby)")
        step("Well")
        page.get_by_label("Well diameter").fill("2.4 m")
        step("Surge")
        page.get_by_label("Event", exact=True).select_option("pump-trip")
        page.get_by_role("button", name="Save the station").click()
        expect(page.get_by_text("This is revision 1")).to_be_visible()
        before = figures()

    with serving(db_path) as address:
        page = new_page(address)
        page.goto("/stations/saved")
        page.get_by_role("link", name="Mill Lane").click()
        expect(page.get_by_text("This is revision 1")).to_be_visible()
        assert figures() == before
        step("Describe")
        page.get_by_label("Length").fill("1200 m")
        step("Report")
        expect(page.get_by_text("Unsaved, and based on revision 1")).to_be_visible()
        assert all(now != then for now, then in zip(figures(), before, strict=True))
        with page.expect_download() as file:
            page.get_by_role("button", name="Station file").click()
        changed = db.design_station(InputFile("a", file.value.path().read_bytes()))
        assert (changed.system.main[0].length_m, f"Flygt {changed.pump.model}") == (1200, picked)
        assert changed.point.flow_m3_s > db.open_station("Mill Lane").point.flow_m3_s
        expect(page.locator("#answer .answer")).to_have_text(changed.headline)
