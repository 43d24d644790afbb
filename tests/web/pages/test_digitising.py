"""The digitiser's page: from a chart of known curves to a selection, in Chromium."""

import json
import re
from pathlib import Path

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.digitise.charts import FAMILY, chart

EXAMPLES = Path(__file__).parents[3] / "examples"
TOKEN = "a-token-of-some-length"
MARKUP = '<img src=x onerror="alert(1)"> 80'


@pytest.fixture
def page(new_page, live_server):
    page = new_page(live_server)
    page.goto("/digitise")
    return page


def upload(page, name, data):
    content = {"name": name, "mimeType": "application/octet-stream", "buffer": data}
    page.get_by_label("Choose a PDF or picture").set_input_files(content)


def open_chart(page, file):
    upload(page, file.name, file.data)
    expect(page.get_by_role("application")).to_be_focused()


def on_screen(page, pixel):
    picture = page.locator("#picture")
    picture.page.get_by_role("application").scroll_into_view_if_needed()
    box = picture.bounding_box()
    scale = box["width"] / picture.evaluate("image => image.naturalWidth")
    return ((np.ravel(pixel) + 0.5) * scale + [box["x"], box["y"]]).tolist()


def click(page, pixel):
    page.mouse.click(*on_screen(page, pixel))


def field(scope, label):
    return scope.get_by_label(label, exact=True)


def group(page, name):
    return page.get_by_role("group", name=name, exact=True)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def follow(page, name):
    with page.expect_popup() as opened:
        page.get_by_role("link", name=name).click()
    return opened.value


def assert_stored(db, truth, within):
    (record,) = db._store.content("my-curves").pumps
    heads = record.points[~np.isnan(record.points[:, 1])]
    flows = heads[:, 0] * 3600
    assert np.ptp(flows) == pytest.approx(np.ptp(truth[:, 0]), rel=0.02)
    assert np.interp(truth[:-5, 0], flows, heads[:, 1]) == pytest.approx(truth[:-5, 1], rel=within)
    return record


def test_a_picture_becomes_a_pump_that_a_selection_finds(page, db, without_ocr):
    drawn = chart()
    open_chart(page, drawn.file())
    # A hand misses the ticks by a pixel or two.
    for values, typed in (
        ((0, 3), "0\n"),
        ((140, 3), "14\nm3/h\n"),
        ((3, 0), "0\n"),
        ((3, 100), "100\nm\n"),
    ):
        click(page, drawn.pixels(values) + 1.5)
        page.keyboard.type(typed)
    expect(page.locator(".grid text").filter(has_text=re.compile("^14$"))).to_be_visible()
    field(group(page, "x axis"), "Value 2").fill("130")
    expect(page.locator("#axis-doubts")).to_contain_text("no round step")
    field(group(page, "x axis"), "Value 2").fill("140")

    click(page, drawn.pixels(FAMILY[1][110]))
    figures = page.get_by_role("region", name="Figures read")
    expect(figures).to_contain_text(re.compile(r"0 m³/h, 7[56]\.\d m"))
    expect(page.locator("#axis-doubts")).to_be_hidden()
    as_traced = figures.inner_text()

    page.get_by_text("Edit points").click()
    page.mouse.move(*on_screen(page, drawn.pixels(FAMILY[1][0])))
    page.mouse.down()
    page.mouse.move(*on_screen(page, drawn.pixels((0, 82.5))), steps=4)
    page.mouse.up()
    expect(figures).to_contain_text(re.compile(r" 82\.\d m"))
    press(page, "Undo")
    expect(figures).to_have_text(as_traced, use_inner_text=True)

    field(group(page, "Curve 1"), "Impeller").fill("250")
    field(page, "Speed").fill("2900 rpm")
    field(page, "Model").fill(MARKUP)
    press(page, "Save")
    impeller = field(group(page, "Curve 1"), "Impeller")
    expect(impeller).to_be_focused()
    expect(impeller).to_have_accessible_description(re.compile("unit"))
    impeller.fill("250 mm")
    press(page, "Save")
    expect(page.get_by_role("link", name=f"Open {MARKUP}")).to_be_visible()

    record = assert_stored(db, FAMILY[1], within=0.005)
    assert (record.quality, record.impeller_m, record.speed_rpm) == ("digitised", 0.25, 2900)
    assert record.source.startswith("chart.png, page 1, SHA-256 ")
    expect(follow(page, "Try a selection").locator(".picked")).to_contain_text(MARKUP)


def test_a_vector_pdf_needs_no_marks_and_no_mouse(new_page, live_server, db):
    page = new_page(live_server, width=380)
    page.goto("/digitise?maker=Acme&model=V+80&speed=2900+rpm")
    upload(page, "notes.pdf", b"no chart")
    expect(page.get_by_role("alert")).to_contain_text("“notes.pdf” is damaged")
    open_chart(page, chart(labels=False).file("pdf"))
    expect(group(page, "Curves found").get_by_role("button")).to_have_text(
        [f"{number} head" for number in (1, 2, 3, 4)]
    )
    page.get_by_role("button", name="3 head").press("Enter")
    figures = page.get_by_role("region", name="Figures read")
    expect(figures).to_contain_text("0 m³/h, 61.0 m")

    labels = page.locator(".grid text")
    expect(labels).to_contain_text(["140", "0", "20", "40", "60", "80", "100"])

    stage = page.get_by_role("application")
    for key in ("Home", *["ArrowUp"] * 9):
        stage.press(key)
    # The axes are 0.77 of 6 inches high for 100 m, so 9 pixels at 200 dpi are 0.97 m.
    expect(figures).to_contain_text("0 m³/h, 62.0 m")
    stage.press("Control+z")
    field(page, "Catalogue").press("Enter")
    expect(page.get_by_text("Saved as digitised")).to_be_focused()
    assert page.evaluate("document.documentElement.scrollWidth") <= 380
    assert_stored(db, FAMILY[2], within=0.003)
    expect(follow(page, "Open Acme V 80").get_by_role("heading", level=1)).to_have_text("Acme V 80")


def post(client, *labels, quantity="head", headers=None, **fields):
    """A straight line from (0, 80) to (300, 40), on the example picture's axes."""

    def axis(unit, *marks):
        return {"unit": unit, "marks": [{"pixel": at, "value": value} for at, value in marks]}

    is_head = quantity == "head"
    curve = {
        "quantity": quantity,
        "pixels": [[80, 130], [380, 210], [680, 290]]
        if is_head
        else [[80, 450], [380, 290], [680, 210]],
        "x_axis": axis("gpm" if is_head else "m3/h", (80, 0), (780, 350)),
        "y_axis": axis("ft" if is_head else "kPa", (450, 0), (50, 100)),
    }
    curves = json.dumps([{**curve, "label": label} for label in labels])
    return client.post(
        "/digitise",
        files={"chart": ("chart.png", (EXAMPLES / "chart.png").read_bytes())},
        data={"name": "mine", "curves": curves, **fields},
        headers=headers,
    )


def test_a_preview_is_open_to_all_but_saving_needs_the_token(new_client, db):
    client = new_client(token=TOKEN)
    assert "Write token" in client.get("/digitise").text
    assert "300 gpm, 40.0 ft" in post(client, {"model": "A"}, dry_run="true").text
    assert post(client, {"model": "A"}).status_code == 401
    assert "mine" not in [item.name for item in db.list_catalogues().catalogues]
    saved = post(client, {"model": "A"}, headers={"Authorization": f"Bearer {TOKEN}"})
    assert "revision 1" in saved.text


def test_a_read_only_service_offers_no_saving(new_client):
    client = new_client(read_only=True)
    assert 'id="save"' not in client.get("/digitise").text
    assert post(client, {"model": "A"}).status_code == 403


def test_a_refusal_names_the_field_and_the_curve(client):
    refusal = post(client, {"model": "A"}, {"model": "B", "speed": "fast"}).json()
    assert refusal["field"] == "speed"
    assert refusal["message"].endswith("(Curve 2.)")


def test_a_saved_valve_links_to_its_page_and_to_a_sizing(client):
    saved = post(client, {"model": "AV", "dn": 50, "basis": "free"}, quantity="inflow")
    item, sizing, _ = re.findall(r'href="([^"]+)"', saved.text.replace("&amp;", "&"))
    assert "digitised" in client.get(item).text
    assert 'id="answer"' in client.get(sizing).text
