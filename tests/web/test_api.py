"""The HTTP API gives what the command line gives, and names what is wrong."""

import io
import json
from pathlib import Path

import openpyxl
import pytest
from fastapi.testclient import TestClient

from dutypoint import Catalogue
from dutypoint.web.app import create_app
from dutypoint.web.routes import ENDPOINTS
from dutypoint.web.settings import Settings

EXAMPLES = Path(__file__).parents[2] / "examples"
API = "/api/v1"
DUTY = {"flow": "60 l/s", "head": "73.7 m"}
ALL = [endpoint for group in ENDPOINTS.values() for endpoint in group]
P = {"files": ("pump-p.csv", (EXAMPLES / "pump-p.csv").read_bytes())}


def upload(field, name):
    return {field: (name, (EXAMPLES / name).read_bytes())}


def test_every_method_has_a_route_but_those_that_handle_the_database_file():
    methods = {name for name in dir(Catalogue) if not name.startswith("_")}
    assert methods - {endpoint.method.__name__ for endpoint in ALL} == {
        *("backup_database", "copy_database", "database_info", "upgrade_database", "close"),
        "export_air_valve_schedule",  # It is the output=csv of its placement.
        "export_station_design",  # It is the output=xlsx of its design.
        "station_keys",  # A client has the same in the export of a station.
    }


def test_a_selection_is_the_json_of_the_command(any_location, run_json):
    with TestClient(create_app(Settings(db=any_location)), base_url="http://localhost") as client:
        answer = client.post(f"{API}/pumps/select", json=DUTY)
        assert client.get("/healthz").json()["status"] == "ok"
    assert answer.json() == run_json("pump", "select", "--flow", "60l/s", "--head", "73.7m")


def test_a_description_is_its_keys_or_its_toml_text(client, run_json):
    file = EXAMPLES / "wheat-pressure-line.toml"
    answer = client.post(f"{API}/conveying/design", json={"line": file.read_text("utf-8")})
    assert answer.json() == run_json("conveying", "design", file)


@pytest.mark.parametrize(
    "endpoint", [item for item in ALL if item.example], ids=lambda item: item.route
)
def test_each_example_of_the_docs_page_answers_in_each_form(client, endpoint):
    address = API + endpoint.route.split()[1]
    assert client.post(address, json=endpoint.example).status_code == 200
    if endpoint.drawn:
        report = client.post(
            address, params={"output": "html", "units": "us"}, json=endpoint.example
        )
        assert "<svg" in report.text
        assert report.headers["content-disposition"].startswith("attachment")


def test_no_answer_is_a_200_that_says_why(client):
    answer = client.post(f"{API}/pumps/select", json={**DUTY, "head": "900 m"})
    assert (answer.status_code, answer.json()["candidates"]) == (200, [])
    assert answer.json()["rejected"][0]["reasons"][0]["code"] == "head-short"


@pytest.mark.parametrize(
    ("body", "field", "words"),
    [
        ({**DUTY, "flow": "60"}, "flow", "has no unit"),
        ({**DUTY, "flow": 60}, "flow", "text with its unit"),
        ({**DUTY, "static": "3 m"}, "static", "not a known key"),
        ({**DUTY, "limit": 101}, "limit", "100"),
        ({**DUTY, "price": float("nan")}, "price", "finite"),
        ({**DUTY, "maker": "\ud800"}, "maker", "not accepted"),
        (
            {"system": {"static_head": "5 m", "pipe": [{"lenght": "5 m"}]}},
            "system, pipe 1, lenght",
            "'length'",
        ),
        ([], None, "JSON object"),
    ],
)
def test_an_error_names_its_field(client, body, field, words):
    answer = client.post(
        f"{API}/pumps/select",
        content=json.dumps(body),
        headers={"Content-Type": "application/json"},
    )
    assert (answer.status_code, answer.json()["field"]) == (422, field)
    assert words in answer.json()["message"]


def test_lists_come_by_the_page(client, bundled):
    whole = {
        "pumps": ("pumps", bundled.list_pumps()),
        "valves": ("air-valves", bundled.list_air_valves()),
        "materials": ("conveying/materials", bundled.list_materials()),
    }
    for key, (path, result) in whole.items():
        page = client.get(f"{API}/{path}", params={"offset": 5, "limit": 3}).json()
        assert page[key] == result.to_dict()[key][5:8]
    assert client.get(f"{API}/pumps", params={"limit": 1001}).status_code == 422
    assert client.get(f"{API}/pumps/no-such-pump").status_code == 404


def test_a_catalogue_goes_in_out_away_and_back(client):
    stored = client.post(f"{API}/catalogues/import", files=P, data={"name": "Süß pumps"}).json()
    assert (stored["revision"], len(stored["curves"][0]["points"])) == (1, 7)
    exported = client.get(f"{API}/catalogues/suss-pumps/export", params={"file_format": "csv"})
    assert "Example,,P,1450" in exported.text
    assert client.delete(f"{API}/catalogues/suss-pumps").status_code == 200
    assert client.get(f"{API}/pumps/P").status_code == 404
    client.post(f"{API}/catalogues/suss-pumps/restore", json={"revision": 1})
    assert client.get(f"{API}/pumps/P", params={"at": "80 m3/h"}).json()["at"][0][
        "head_m"
    ] == pytest.approx(27.2)


def test_uploads_give_json_or_a_workbook(client, run_json):
    address, files = f"{API}/air-valves/place", upload("profile", "transfer-main.csv")
    answer = client.post(address, files=files, data={"diameter": "400 mm"})
    assert answer.json() == run_json(
        "air-valve", "place", EXAMPLES / "transfer-main.csv", "--diameter", "400mm"
    )
    workbook = client.post(f"{address}?output=xlsx", files=files, data={"diameter": "400 mm"})
    assert openpyxl.load_workbook(io.BytesIO(workbook.content)).active.max_row > len(
        answer.json()["valves"]
    )
    duties = client.post(f"{API}/pumps/duties", files=upload("duties", "duties.csv"))
    assert duties.json() == run_json("pump", "select", "--duties", EXAMPLES / "duties.csv")


def test_pasted_text_reads_as_the_same_file_uploaded(client):
    cells = "model\tflow [l/s]\thead [m]\nSüß\t0\t30\nSüß\t10\t20\n"
    client.post(f"{API}/catalogues/import", data={"files": cells, "name": "mine"})
    shown = client.get(f"{API}/pumps/Süß", params={"at": "10 l/s"}).json()
    assert shown["at"][0]["head_m"] == pytest.approx(20)
    address, pipe = f"{API}/air-valves/place", {"diameter": "400 mm"}
    text = (EXAMPLES / "transfer-main.csv").read_text("utf-8")
    pasted = client.post(address, data={"profile": text, **pipe})
    uploaded = client.post(address, files=upload("profile", "transfer-main.csv"), data=pipe)
    assert pasted.json()["valves"] == uploaded.json()["valves"] != []


def test_a_chart_is_digitised_as_by_the_command(client, run_json):
    files = upload("chart", "data-sheet.pdf")
    assert client.post(f"{API}/charts/digitise", files=files).json() == run_json(
        "catalogue", "digitise", EXAMPLES / "data-sheet.pdf"
    )
    assert client.post(f"{API}/charts/page?output=png", files=files).content.startswith(b"\x89PNG")


def test_the_docs_page_works_with_no_network(new_page, live_server):
    page = new_page(live_server)
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    page.goto(f"{live_server}/docs")
    page.get_by_text("Select Pumps", exact=True).click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    page.get_by_text("LSN 125-100-250").first.wait_for()
    assert [url for url in asked if not url.startswith((live_server, "data:", "blob:"))] == []


def test_an_argument_in_the_query_of_a_post_is_refused_not_passed_over(client):
    answer = client.post(f"{API}/catalogues/import?dry_run=true", files=P)
    assert (answer.status_code, answer.json()["field"]) == (422, "dry_run")
    assert client.get(f"{API}/pumps/P").status_code == 404


def test_a_name_may_hold_a_slash(client):
    cells = "model,flow [l/s],head [m]\nV 32/160,0,30\nV 32/160,10,20\n"
    client.post(f"{API}/catalogues/import", data={"files": cells, "name": "a/b"})
    assert client.get(f"{API}/pumps/V%2032%2F160").json()["catalogue"] == "a/b"
    assert client.get(f"{API}/catalogues/a%2Fb/history").json()["name"] == "a/b"


def test_an_unknown_address_is_a_page_for_a_browser_and_json_for_others(client):
    assert "/docs" in client.get("/nowhere").json()["message"]
    page = client.get("/nowhere", headers={"accept": "text/html"})
    assert (page.status_code, "<h1>Not found" in page.text) == (404, True)


def test_null_stands_for_an_inputs_default(client):
    asked = {"diameter": "400 mm", "slope": "1%"}
    plain, with_null = (
        client.post("/api/v1/air-valves/size", json=asked | more).json()
        for more in ({}, {"safety_factor": None})
    )
    assert with_null["candidates"] == plain["candidates"] != []
