"""The water-hammer page: its form, and the slider that plays the wave."""

from pathlib import Path

from playwright.sync_api import expect
from pytest import approx

from dutypoint import InputFile
from dutypoint.formats.system_schema import DeviceSection, SurgeSection
from dutypoint.web.pages.surge_form import surge_of
from dutypoint.web.pages.system_form import values_of
from dutypoint.web.pages.systems import HAMMER

EXAMPLE = Path(__file__).parents[3] / "examples/italkali-surge.toml"


def test_the_form_has_a_field_for_every_key():
    keys = {f"surge.{key}" for key in SurgeSection.model_fields}
    keys |= {f"device.1.{key}" for key in DeviceSection.model_fields}
    assert HAMMER.form(dict.fromkeys(keys, "x")).values.keys() == keys


def test_an_opened_file_keeps_its_openings_and_devices():
    text = (
        '[surge]\nopening = [["4 s", 0.2], ["20 s", 0]]\nwatch = "5 m"\n'
        '[[device]]\ntype = "Relief"\norifice = "5 cm"\n'
    )
    keys = surge_of(HAMMER.form(values_of(InputFile("line.toml", text.encode()))))
    surge = SurgeSection(**keys["surge"])
    assert (surge.opening, surge.watch) == ([("4 s", 0.2), ("20 s", 0)], ["5 m"])
    assert keys["device"] == [{"type": "relief", "orifice": "5 cm"}]


def test_the_slider_plays_the_wave_on_the_envelope(new_page, live_server):
    page = new_page(live_server)
    page.goto("/systems/surge")
    with page.expect_navigation():
        page.get_by_label("Open a system file").set_input_files(EXAMPLE)
    expect(page.locator("#answer .answer")).to_contain_text("Not safe with its devices")

    def box(selector):
        path = page.locator(f"#answer svg:visible {selector}").first
        return path.evaluate("path => { const b = path.getBBox(); return [b.x, b.y, b.height]; }")

    steady = box("path[style*='#009e73']")
    assert box("[id=wave] path") == approx(steady, abs=0.2)
    slider = page.get_by_label("Time after the event")
    slider.fill("30")
    assert box("[id=wave] path")[2] > 3 * steady[2]
    page.get_by_role("button", name="Play").click()
    expect(slider).not_to_have_value("30")

    page.get_by_role("button", name="Add a device").click()
    device = page.get_by_role("group", name="Device 2")
    device.get_by_label("Type").select_option("air-valve")
    expect(device.get_by_label("Air", exact=True)).to_be_hidden()
    device.get_by_label("Chainage").fill("600 m")
    device.get_by_label("Valve", exact=True).fill("FOX 3F AS DN 50")
    with page.expect_navigation():
        page.get_by_role("button", name="Run the surge").click()
    expect(page.get_by_role("region", name="Devices")).to_contain_text("FOX 3F AS DN 50")
