"""What the server sends, with no browser."""

import html
import re
from pathlib import Path

import pytest

from dutypoint.web.pages import air_valves, conveying, importing, posting, pump_form, systems
from dutypoint.web.pages.fields import Group

EXAMPLES = Path(__file__).parents[3] / "examples"
PAGES = {
    "/": pump_form.SELECT,
    "/pumps/operate": pump_form.OPERATE,
    "/pumps/range": pump_form.RANGE,
    "/systems": systems.CURVE,
    "/systems/vessel": systems.VESSEL,
    "/air-valves": air_valves.POINT,
    "/air-valves/profile": air_valves.PROFILE,
    "/conveying": conveying.DESIGN,
    "/conveying/velocity": conveying.VELOCITY,
    "/catalogue/import": importing.IMPORT,
}
LINE = "flow=60l/s&static_head=9m&pipe.1.length=90m&pipe.1.size=PE+225+SDR17"
WHEAT = "material=wheat&solids_flow=5t/h&section.1.length=50m"
CURVE = {"name": "ours", "model": "A", "cells": "flow [l/s]\thead [m]\n0\t30\n10\t27\n20\t18"}


@pytest.fixture(autouse=True)
def _blank_charts(monkeypatch):
    """Drawing takes most of a page's time, and the browser's tests see the charts."""
    monkeypatch.setattr("dutypoint.reports.html.render", lambda *_: b"<svg></svg>")


def words(response):
    return html.unescape(re.sub(r"<[^>]+>", "", response.text))


def error(response):
    found = re.search(r'role="alert">(.*?)</p>', response.text, re.DOTALL)
    return html.unescape(re.sub("</?a[^>]*>", "", found[1])) if found else None


def wrong_field(response):
    found = re.search(r'name="([^"]*)" aria-invalid', response.text)
    return found and found[1]


def kept_files(response):
    return [html.unescape(text) for text in re.findall(r'name="kept" value="(.*?)"', response.text)]


def names(client):
    return set(re.findall(r"history\?name=([\w-]+)", client.get("/catalogue").text))


@pytest.mark.parametrize("address", PAGES)
def test_an_empty_form_offers_examples_that_answer_in_the_words_of_a_page(client, address):
    empty = client.get(address)
    links = re.findall(r'class="button" href="(\?[^"]+)"', empty.text)
    assert (empty.status_code, error(empty)) == (200, None)
    assert links
    for link in links:
        answer = client.get(address + html.unescape(link))
        assert error(answer) is None
        assert 'id="answer"' in answer.text
        assert not re.search(r"--[a-z]", words(answer))


@pytest.mark.parametrize("address", [address for address in PAGES if "import" not in address])
def test_every_calculation_has_its_report(client, address):
    example = next(iter(PAGES[address].examples.values()))
    report = client.get(address, params={**example, "output": "report"})
    assert "attachment" in report.headers["content-disposition"]
    assert "Calculation report" in report.text


@pytest.mark.parametrize("address", PAGES)
def test_every_field_reaches_the_library_and_nonsense_in_it_is_explained(client, address):
    page = PAGES[address]
    example = list(page.examples.values())[-1]
    form = page.form(example)
    free_text = {"name", "maker", "series", "model", "source", "sheet", "search"}
    for part in page.parts:
        prefix = "" if isinstance(part, Group) else f"{part.name}.1."
        for field in [*part.fields, *getattr(part, "more", ())]:
            conditions = filter(None, (part.when, field.when))
            if (
                field.name in free_text
                or field.kind in ("flag", "switch")
                or any(
                    form.values.get(name, _first(page, name)) not in values
                    for name, values in conditions
                )
            ):
                continue
            answer = client.get(address, params={**example, prefix + field.name: "1 ?"})
            assert answer.status_code == 422, field.name
            assert not re.search(r"--[a-z]", error(answer)), field.name


def _first(page, name):
    return next(field.initial for part in page.parts for field in part.fields if field.name == name)


@pytest.mark.parametrize(
    ("address", "field", "message"),
    [
        ("/?flow=60&head=9m", "flow", "Flow: '60' has no unit."),
        ("/?flow=60l/s", "head", "Head is missing."),
        ("/?flow=60l/s&head=9m&price=0,12", "hours", "or give “Loads”."),
        (f"/?by=pipes&{LINE}&liquid=oil", "liquid", "'oil' is not a known liquid."),
        (f"/systems?{LINE}&pipe.7.length=5m", "pipe.2.diameter", "Bore is missing."),
        (f"/systems?{LINE}&suction.level=3", "suction.level", "'3' has no unit."),
        (f"/systems?{LINE}&temperature=3", "temperature", "'3' has no unit."),
        ("/pumps/operate?pumps=none&flow=1l/s&head=1m", "pumps", "there is no pump 'none'."),
        (f"/conveying?{WHEAT}&section.1.rise=60m", "section.1.rise", "more than the length"),
        ("/conveying?material=wheat&solids_flow=5t/h", None, "The line has no sections."),
        ("/air-valves?slope=1%25", "diameter", "Bore is needed with “Slope”."),
        ("/catalogue/import?name=a&cells=flow,head%0A1,2%0A3,1", "cells", "Give “Flow unit”"),
    ],
)
def test_an_error_stands_beside_its_field(client, address, field, message):
    answer = client.get(address)
    assert (answer.status_code, wrong_field(answer)) == (422, field)
    assert message in error(answer)


def test_a_materials_page_leads_to_a_blower(client):
    assert "/conveying?material=maize" in client.get("/catalogue/materials/show?name=corn").text
    assert client.get("/conveying?material=maize").status_code == 200
    line = "/conveying?material=maize&solids_flow=5t/h&section.1.length=50m"
    assert "Blower specification" in words(client.get(line))
    trial = "trial.pressure_drop=20kPa&trial.diameter=80mm&trial.air_velocity=30m/s"
    own = "trial_route=own&trial_section.1.length=25m"
    assert "length 2.00" in words(client.get(f"{line}&{trial}&{own}"))


def test_with_no_pump_the_page_says_why_and_what_to_try(client):
    text = words(client.get("/?flow=60l/s&head=150m&series=LSN&control=trim"))
    assert "No pump meets this duty." in text
    assert "Try “Pumps in parallel”" in text
    assert "m short" in text


def test_a_bookmarked_pump_that_no_longer_fits_is_named(client):
    text = words(client.get("/?flow=60l/s&head=73.7m&pick=withdrawn-pump"))
    assert "withdrawn-pump does not fit this duty" in text


def test_a_file_name_typed_in_a_form_is_never_opened(client):
    profile, system = EXAMPLES / "transfer-main.csv", EXAMPLES / "italkali-intake.toml"
    for typed in ({"cells": profile}, {"given": "file", "files": profile, "profile": profile}):
        assert client.get("/air-valves/profile", params={"diameter": "400mm", **typed}).is_error
    assert client.get("/", params={"by": "pipes", "flow": "60l/s", "system": system}).is_error


def test_users_names_stay_text(client):
    name = '<i>"A&B"</i>'
    client.post(
        "/catalogue/import", data={**CURVE, "model": name, "source": name, "output": "save"}
    )
    for address in ("/catalogue/pumps?catalogue=ours", "/?flow=10l/s&head=25m&catalogue=ours"):
        page = client.get(address)
        assert name in words(page)
        assert "<i>" not in page.text


def test_only_a_posted_save_stores(client):
    client.get("/catalogue/import", params={**CURVE, "output": "save"})
    client.post("/catalogue/import", data=CURVE)
    assert "ours" not in names(client)
    client.post("/catalogue/import", data={**CURVE, "output": "save"})
    assert "ours" in names(client)


def test_an_uploaded_file_is_kept_from_reading_to_saving(client):
    file = ("Pompe è.csv", (EXAMPLES / "pumps.csv").read_bytes())
    read = client.post("/catalogue/import", data={"given": "file"}, files={"files": file})
    saved = client.post(
        "/catalogue/import", data={"given": "file", "kept": kept_files(read), "output": "save"}
    )
    assert "Stored 2 pump curves in pompe-e, revision 1." in words(saved)


def test_a_file_too_large_to_keep_is_asked_for_again(client, monkeypatch):
    monkeypatch.setattr(posting, "MOST_KEPT_BYTES", 1000)
    file = ("pumps.csv", (EXAMPLES / "pumps.csv").read_bytes())
    read = client.post("/catalogue/import", data={"given": "file"}, files={"files": file})
    assert kept_files(read) == []
    assert "choose them again" in words(read)


def test_a_second_supplier_is_added_unless_the_page_is_told_to_replace(client, db):
    def makers_after(maker, **more):
        client.post("/catalogue/import", data={**CURVE, "maker": maker, "output": "save", **more})
        return [pump.maker for pump in db.list_pumps(catalogue=CURVE["name"]).pumps]

    assert (makers_after("A"), makers_after("B")) == (["A"], ["A", "B"])
    assert makers_after("C", add="no") == ["C"]


def test_an_earlier_revision_is_restored(client):
    for model in ("First", "Second"):
        client.post(
            "/catalogue/import", data={**CURVE, "model": model, "output": "save", "add": "no"}
        )
    client.post("/catalogue/history", data={"name": "ours", "revision": "1"})
    listed = words(client.get("/catalogue/pumps?catalogue=ours"))
    assert ("First" in listed, "Second" in listed) == (True, False)


def test_a_change_needs_the_token_and_a_refusal_keeps_what_was_read(new_client):
    client = new_client(token="a-long-enough-token")
    refused = client.post("/catalogue/import", data={**CURVE, "output": "save", "token": "other"})
    assert "That token is wrong" in error(refused)
    assert "Read 1 pump curve" in words(refused)
    removal = client.post("/catalogue/history", data={"name": "flygt-n", "revision": "none"})
    assert (removal.status_code, "ours" in names(client)) == (401, False)
    assert "Its pumps" in words(removal)

    given = {**CURVE, "output": "save", "token": "a-long-enough-token"}
    assert "a-long-enough-token" not in client.post("/catalogue/import", data=given).text
    assert "ours" in names(client)


def test_a_read_only_service_reads_a_table_but_does_not_save_it(new_client):
    client = new_client(read_only=True)
    page = client.post("/catalogue/import", data={**CURVE, "output": "save"})
    assert "This service is read-only" in words(page)
    assert 'value="save"' not in page.text
    assert "ours" not in names(client)
    assert "Take it out of use" not in words(client.get("/catalogue/history?name=flygt-n"))


def test_what_an_export_leaves_out_is_said_before_the_download(client):
    address = "/catalogue/export?name=pneumatic-conveying&output=csv"
    assert "were left out" in words(client.get(address))
    assert "wheat" in client.get(f"{address}&anyway=yes").text


@pytest.mark.parametrize(
    ("address", "status", "text"),
    [
        ("/catalogue/air-valves?search=fox+as+200", 200, "1 to 1 of 1"),
        ("/catalogue/air-valves/show?name=FOX+3F+DN+80", 200, "Inflow"),
        ("/catalogue/pumps?search=nothing", 200, "Nothing found"),
        ("/catalogue/pumps?page=99", 200, "The list ends on page"),
        ("/catalogue/materials?search=weat", 200, "Near names: wheat"),
        ("/catalogue/check?name=flygt-n", 200, "Impossible"),
        ("/conveying/tables", 200, "29.XI"),
        ("/conveying/tables?name=29.XI", 200, "wheat"),
        ("/catalogue/materials/show?name=weat", 404, "Did you mean 'wheat'"),
        ("/catalogue/history?name=none", 404, "There is no catalogue 'none'."),
    ],
)
def test_browsing(client, address, status, text):
    page = client.get(address)
    assert page.status_code == status
    assert text in words(page)


def test_the_pages_are_no_part_of_the_api(client):
    assert not PAGES.keys() & client.get("/openapi.json").json()["paths"].keys()
