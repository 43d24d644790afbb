"""Each page's main task, in Chromium."""

import io
import re
from pathlib import Path

import openpyxl
import pytest
from playwright.sync_api import expect

EXAMPLES = Path(__file__).parents[3] / "examples"


@pytest.fixture
def page(new_page, live_server):
    return new_page(live_server)


def fill(scope, **typed):
    for label, text in typed.items():
        scope.get_by_label(label.replace("_", " "), exact=True).fill(text)


def press(page, name):
    with page.expect_navigation():
        page.get_by_role("button", name=name).click()


def downloaded(page, name):
    with page.expect_download() as download:
        page.locator(".tools, .onward").get_by_text(name, exact=True).click()
    return Path(download.value.path()).read_bytes()


def test_pumps_are_selected_picked_and_compared_by_keyboard(page, new_page):
    page.goto("/")
    page.get_by_label("Flow", exact=True).focus()
    for text, key in (("60 l/s", "Tab"), ("73.7", "Tab"), ("72 m", "Enter")):
        page.keyboard.type(text)
        page.keyboard.press(key)
    head = page.get_by_label("Head", exact=True)
    expect(head).to_be_focused()
    expect(head).to_have_accessible_description(page.get_by_role("alert").inner_text())
    page.keyboard.press("End")
    page.keyboard.type(" m\n")
    expect(page.locator(".picked")).to_contain_text("LSN 125-100-250")
    assert page.url.endswith("/?flow=60+l%2Fs&head=73.7+m&static_head=72+m")

    chart = page.locator(".chart svg")
    expect(chart).to_contain_text("LSN 125-100-250")
    second = page.get_by_role("link", name="Lowara LSN 125-100-315", exact=True)
    second.press("Enter")
    expect(page.get_by_role("heading", name="2. Lowara LSN 125-100-315")).to_be_visible()
    expect(second).to_be_focused()
    expect(chart).to_contain_text("LSN 125-100-315")

    page.get_by_label("Compare 1.").press("Space")
    compared = page.get_by_role("region", name="Side by side")
    expect(compared.locator("th")).to_have_text(
        ["", "1. Lowara LSN 125-100-250", "2. Lowara LSN 125-100-315"]
    )
    assert b"Side by side" in downloaded(page, "Report")

    colleague = new_page(java_script_enabled=False)
    colleague.goto(page.url)
    expect(colleague.locator(".picked")).to_have_count(2)

    page.get_by_role("link", name="US", exact=True).click()
    expect(page.locator("#answer-title")).to_contain_text("951 gpm at 242 ft")
    expect(page.locator(".picked")).to_have_count(2)
    page.get_by_role("link", name="variable speed").click()
    expect(page.locator(".picked").first).to_contain_text("speed")
    fill(page, Flow="61 l/s")
    expect(page.get_by_role("status")).to_contain_text("The form has changed")


def test_pipes_are_described_then_carried_to_pumps(page):
    page.goto("/systems")
    fill(page, Design_flow="60 l/s", Static_head="72 m", Length="1 m", Size="PE 110 SDR11")
    page.get_by_role("button", name="Add a pipe").click()
    # The seawater intake of examples/, whose design report gives 73.7 m.
    added = page.get_by_role("group", name="Pipe 2")
    fill(added, Length="2524.15 m", Bore="368.2 mm", Roughness="0.004 mm")
    page.get_by_role("group", name="Pipe 1").get_by_role("button", name="Remove").click()
    press(page, "Calculate")
    expect(page.locator("#answer .answer")).to_contain_text("needs 73.7")
    page.get_by_role("link", name="Select pumps for this line").click()
    expect(page.locator(".picked")).to_contain_text("LSN 125-100-250")
    expect(page.get_by_label("Head", exact=True)).to_be_hidden()


def test_a_vessel_is_sized_for_an_opened_system_file(page):
    page.goto("/systems/vessel")
    with page.expect_navigation():
        page.get_by_label("Open a system file").set_input_files(EXAMPLES / "italkali-intake.toml")
    expect(page.get_by_label("Length", exact=True)).to_have_value("2524.15 m")
    fill(page, Greatest_upsurge="34.52 m")
    press(page, "Size the vessel")
    expect(page.locator(".facts").first).to_contain_text("limit 34.5")
    assert b"Air vessel: Seawater intake" in downloaded(page, "Report")


def test_air_valves_are_sized_for_a_point_and_an_uploaded_profile(page):
    page.goto("/air-valves")
    fill(page, Bore="400 mm", Slope="1 %")
    press(page, "Size the valve")
    # Hazen-Williams: 0.278 × 130 × 0.4^2.63 × 0.01^0.54 m³/s.
    expect(page.locator(".facts").first).to_contain_text("270 l/s")

    page.get_by_role("link", name="A pipeline's profile").click()
    page.get_by_text("a file", exact=True).click()
    page.get_by_label("File", exact=True).set_input_files(EXAMPLES / "transfer-main.csv")
    fill(page, Bore="400")
    press(page, "Place the valves")
    expect(page.locator(".kept")).to_contain_text("transfer-main.csv")
    fill(page, Bore="400 mm")
    press(page, "Place the valves")
    expect(page.get_by_role("row").filter(has_text="Ridge")).to_contain_text("high-point")
    expect(page.locator(".chart svg")).to_be_visible()
    sheet = openpyxl.load_workbook(io.BytesIO(downloaded(page, "Schedule for Excel"))).active
    assert "Ridge" in [cell for row in sheet.values for cell in row]
    assert b"Air valves for transfer-main.csv" in downloaded(page, "Report")
    fill(page, Bore="500 mm")
    expect(page.get_by_role("button", name="Report")).to_be_disabled()


def test_a_material_is_found_and_its_line_designed(page, bundled):
    page.goto("/conveying/materials")
    page.get_by_label("Search").fill("frumento")
    press(page, "Search")
    page.get_by_role("link", name="wheat", exact=True).click()
    page.get_by_role("link", name="Design a line for wheat").click()
    fill(page, Solids_flow="5 t/h", Bore="100 mm")
    fill(page.get_by_role("group", name="Section 1"), Length="50 m")
    page.get_by_role("button", name="Add a section").click()
    bend = page.get_by_role("group", name="Section 2")
    bend.get_by_label("Kind").select_option("bend")
    expect(bend.get_by_label("Length")).to_be_hidden()
    fill(bend, Angle="90 deg", Radius_over_bore="5", How_many="3")
    bend.get_by_role("button", name="Move up").click()
    press(page, "Design the line")

    expect(page.get_by_role("group", name="Section 1").get_by_label("Kind")).to_have_value("bend")
    sections = [{"bend": "90 deg", "radius_ratio": 5, "count": 3}, {"length": "50 m"}]
    design = bundled.design_conveying(
        {"material": "wheat", "solids_flow": "5 t/h", "diameter": "100 mm", "section": sections}
    )
    drop = f"{design.design.pressure_drop_pa / 1e3:.1f} kPa"
    expect(page.locator("#answer .answer")).to_contain_text(drop)


def test_pasted_cells_replace_an_estimate_until_they_are_removed(page):
    duty = "/?flow=60+l/s&head=73.7+m&series=LSN"
    page.goto(duty)
    page.get_by_role("link", name="import the real data").click()
    cells = "flow [l/s]\thead [m]\tefficiency [%]\n0\t86\t0\n30\t83\t60\n60\t75\t82\n80\t64\t76"
    fill(page, Cells=cells, Catalogue="ours")
    press(page, "Read and check")
    expect(page.locator("#answer")).to_contain_text("Read 1 pump curve")
    press(page, "Save in ours")
    page.goto(duty)
    expect(page.locator(".picked")).to_contain_text(["LSN 125-100-250"])
    expect(page.locator(".picked small")).to_contain_text("user")

    page.goto("/catalogue")
    page.get_by_role("link", name="ours", exact=True).click()
    assert b"LSN 125-100-250" in downloaded(page, "Export as CSV")
    press(page, "Take it out of use")
    expect(page.get_by_role("button", name="Restore revision 1")).to_be_visible()
    page.goto(duty)
    expect(page.locator(".picked small")).to_contain_text("estimated")


def test_the_catalogue_is_searched_and_paged(page):
    page.goto("/catalogue/pumps")
    page.get_by_label("Search").fill("lsn")
    press(page, "Search")
    page.get_by_role("link", name="Next").click()
    expect(page.locator("#answer-title")).to_have_text("26 to 50 of 68")
    page.locator(".listing a").first.click()
    expect(page.locator(".chart svg")).to_be_visible()
    expect(page.locator(".estimates")).to_be_visible()


def test_no_page_is_wider_than_a_phone(new_page, live_server):
    page = new_page(live_server, width=360)
    for address in (
        "/?by=pipes&flow=30+l/s&static_head=9+m&pipe.1.length=90+m&pipe.1.size=PE+160+SDR17",
        "/air-valves/profile",
        "/conveying",
        "/catalogue",
        "/catalogue/pumps",
        "/catalogue/import",
        "/catalogue/history?name=flygt-n",
    ):
        page.goto(address)
        assert page.evaluate("document.documentElement.scrollWidth") == 360, address


def test_the_application_fills_the_form_and_each_field_can_be_changed(page, new_page):
    page.goto("/")
    page.get_by_text("heating", exact=True).click()
    page.get_by_text("the pipes", exact=True).click()
    page.locator(".segments").get_by_text("sewage", exact=True).click()
    for label, value in {"Liquid": "sewage", "Roughness": "0.15 mm", "Temperature": ""}.items():
        expect(page.get_by_label(label, exact=True)).to_have_value(value)
    expect(page.get_by_label("Control", exact=True)).to_have_value("none")
    fill(page, Flow="35 l/s", Static_head="11 m", Length="1400 m", Size="PE 200 SDR17")
    page.get_by_label("Control", exact=True).select_option("speed")
    press(page, "Select pumps")
    expect(page.locator(".picked")).to_contain_text("sewage")
    expect(page.locator(".picked")).to_contain_text("speed")

    plain = new_page(java_script_enabled=False)
    plain.goto(page.url.partition("?")[0] + "?application=sewage&flow=35l/s&head=20m")
    expect(plain.get_by_role("combobox", name="Control")).to_have_value("none")


def test_a_pick_lasts_through_a_change_and_the_chart_reads_out(page):
    page.goto("/?flow=60l/s&head=73.7m&series=LSN")
    page.get_by_role("link", name="Lowara LSN 125-100-315", exact=True).click()
    expect(page.locator("#answer .answer")).to_contain_text("Picked: Lowara LSN 125-100-315")
    fill(page, Flow="58 l/s")
    press(page, "Select pumps")
    expect(page.locator(".picked")).to_contain_text("LSN 125-100-315")

    page.locator("#head-panel").scroll_into_view_if_needed()
    duty = page.locator(".chart svg use[style*='#b00020']").first.bounding_box()
    page.mouse.move(duty["x"] + duty["width"] / 2, duty["y"])
    expect(page.locator(".readout output")).to_be_in_viewport()
    flow, *_, head = re.findall(r"([\d.]+) (?:l/s|m)\b", page.locator(".readout").inner_text())
    assert (float(flow), float(head)) == pytest.approx((58, 73.7), rel=0.02)


def test_a_near_miss_can_be_picked(page):
    page.goto("/?flow=60l/s&head=9.4m&static_head=6m&maker=Flygt")
    page.get_by_role("link", name=re.compile(r"Pick N 3153 MT 434, 1\.\d % short")).click()
    expect(page.locator(".picked")).to_contain_text("N 3153 MT 434")


def test_a_phone_shows_the_rankings_figures_and_a_legible_chart(new_page, live_server):
    page = new_page(live_server, width=390)
    page.goto("/?flow=60l/s&head=73.7m")
    for title in ("Head", "Eff.", "Shaft"):
        box = page.locator(".ranking th", has_text=title).bounding_box()
        assert box["x"] + box["width"] <= 390
    assert page.locator(".chart svg text", has_text="Flow (l/s)").bounding_box()["height"] >= 10
