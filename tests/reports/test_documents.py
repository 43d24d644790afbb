import pytest

import dutypoint
from dutypoint import InputError


def test_a_result_gives_its_report_and_its_chart(bundled):
    selection = bundled.select_pumps(flow="60 l/s", head="73.7 m", series="LSN")
    assert "LSN 125-100-250" in dutypoint.report(selection)
    assert "951 gpm" in dutypoint.report(selection, units="us")
    assert dutypoint.chart(selection).axes[0].get_ylabel() == "Head (m)"


def test_a_result_with_nothing_to_draw_says_so(bundled):
    with pytest.raises(InputError, match="nothing to draw"):
        dutypoint.chart(bundled.list_catalogues())


def test_a_notebook_shows_a_table_with_users_text_as_text(bundled):
    shown = bundled.select_pumps(
        flow="60 l/s", head="73.7 m", liquid="<b>oil", density="900 kg/m3", viscosity="1 cSt"
    )._repr_html_()
    assert "<table>" in shown
    assert "&lt;b&gt;oil" in shown
    assert "<b>" not in shown
