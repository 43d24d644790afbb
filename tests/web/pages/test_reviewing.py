"""A maker's document on the service: its progress, its review, and the limit on long work."""

import json
from contextlib import ExitStack
from pathlib import Path

from playwright.sync_api import expect

from dutypoint.web.long_work import MOST_AT_ONCE, a_place

BOOKLET = Path(__file__).parents[3] / "examples" / "catalogue.pdf"
UPLOAD = {"files": (BOOKLET.name, BOOKLET.read_bytes())}
ROUTE = "/api/v1/catalogues/import"


def test_the_api_tells_its_progress_and_then_its_answer(client):
    answer = client.post(f"{ROUTE}?output=ndjson", files=UPLOAD, data={"dry_run": "true"})
    *steps, result = map(json.loads, answer.text.splitlines())
    assert steps[1] == {"step": "Reading pages", "done": 1, "total": 2}
    assert (len(result["curves"]), [item["page"] for item in result["unread"]]) == (4, [1])
    refused = client.post(f"{ROUTE}?output=ndjson", files=UPLOAD, data={"pages": "9"})
    assert json.loads(refused.text.splitlines()[-1])["field"] == "pages"


def test_documents_past_the_limit_are_told_to_wait_and_other_work_goes_on(client):
    table = {"files": ("p.csv", "flow [l/s],head [m]\n0,30\n5,25\n9,15")}
    with ExitStack() as taken:
        for _ in range(MOST_AT_ONCE):
            taken.enter_context(a_place())
        assert client.post(ROUTE, files=UPLOAD).status_code == 503
        assert client.post(ROUTE, files=table).status_code == 200
    assert client.post(ROUTE, files=UPLOAD).status_code == 200


def test_a_read_only_service_reviews_but_does_not_save(new_client):
    client = new_client(read_only=True)
    shown = client.post("/catalogue/import", files=UPLOAD, data={"given": "file"}).text
    assert ("<progress" in shown, "EV 8-10" in shown, "Save all" in shown) == (True, True, False)
    assert client.post("/catalogue/review", data={"name": "x"}).status_code == 403


def test_review_rename_leave_out_correct_and_save(live_server, new_page, db):
    page = new_page(live_server)
    page.goto("/catalogue/import?given=file")
    page.set_input_files("[name=files]", BOOKLET)
    page.get_by_role("button", name="Read and check").click()
    cards = page.locator("article")
    expect(cards).to_have_count(5)
    expect(cards.first.get_by_label("Model")).to_have_value("EV 8-6")
    expect(cards.first).to_contain_text("the chart on page 2 reads")
    cards.first.get_by_label("Leave out").check()
    cards.nth(2).get_by_label("Model").fill("<b>Mine</b> 4")
    with page.expect_popup() as opened:
        cards.last.get_by_role("link", name="Correct in the digitiser").click()
    expect(opened.value.locator("#file-name")).to_have_text(BOOKLET.name)
    expect(opened.value.locator("#page")).to_have_value("2")
    expect(opened.value.locator("#model")).to_have_value("EV 8-10")
    page.get_by_role("button", name="Save all").click()
    expect(page.locator("main")).to_contain_text("Stored 2 pump curves")
    stored = db.list_pumps(catalogue="catalogue").pumps
    assert {(pump.model, pump.maker) for pump in stored} == {
        ("<b>Mine</b> 4", "Example"),
        ("EV 8-8", "Example"),
    }
