"""Scales, their titles and their units, from words and rules alone."""

import numpy as np
import pytest

from dutypoint.digitise.geometry import Box
from dutypoint.digitise.vector.charts import find_charts
from dutypoint.digitise.vector.wording import air_direction, name_in, units_in
from dutypoint.digitise.vector.words import Word


def word(text, x, y, quarter=0):
    half = np.array([5 * len(str(text)), 8])[:: -1 if quarter else 1]
    return Word(
        str(text), Box(*np.subtract([x, y], half), *np.add([x, y], half)), 20, quarter, "#000000"
    )


class Page:
    """A plot from x = 300 to 1100, whose zero lies at y = 900."""

    def __init__(self, flow="Q [m³/h]"):
        self.words, self.upright, self.level = [], [], []
        self.across(900, range(0, 101, 20), 8, flow)

    def across(self, y, values, pitch, title):
        self.level.append([y, 300, 1100])
        self.upright += [[300 + pitch * value, y, y + 8] for value in values]
        self.words += [word(value, 300 + pitch * value, y + 22) for value in values]
        self.words.append(word(title, 700, y + 46))
        return self

    def up(self, x, values, pitch, title=None, at=None):
        self.upright.append([x, 300, 900])
        self.level += [[900 - pitch * value, x - 8, x] for value in values]
        self.words += [word(value, x - 28, 900 - pitch * value) for value in values]
        self.words += [word(title, at or x - 56, 610, 3)] if title else []
        return self

    def chart(self):
        (chart,) = find_charts(self.words, (np.array(self.upright), np.array(self.level)))
        return chart


def by_unit(axes):
    return {it.unit: (max(m.value for m in it.marks), [w.code for w in it.warnings]) for it in axes}


METRES, FEET = (range(0, 61, 10), 10), (range(0, 176, 25), 3.048)


@pytest.mark.parametrize(
    ("title", "unit"),
    [
        ("Q/m³/h", "m³/h"),
        ("H / m", "m"),
        ("Flow (U.S. Gallons Per Minute)", "gpm"),
        ("Imp g.p.m.", "igpm"),
        ("Q [l/1']", "l/min"),
        ("LITROS POR SEGUNDO", "l/s"),
        ("Portata in metri cubi all'ora", "m³/h"),
        ("Förderhöhe in Meter", "m"),
        ("Hauteur (pieds)", "ft"),
        ("P1/W", "W"),
        ("η%", "%"),
        ("Air flow [Nm³/h]", "m³/h"),
        ("Q [m³/h × 100]", None),
        ("Imperial gph", "igph"),
    ],
)
def test_units_as_makers_write_them(title, unit):
    assert [symbol for symbol, _ in units_in(title)] == ([unit] if unit else [])


def test_names_and_directions():
    titles = ("Leistungsaufnahme", "Potenza all'asse", "NPSHr", "Rendement", "Vazão m³/h")
    names = ["input power", "shaft power", "npshr", "efficiency", "flow"]
    assert [name_in(title) for title in titles] == names
    ways = ("Air entrance during pipe draining", "Evacuation d'air", "Belüftung und Entlüftung")
    assert [air_direction(text) for text in ways] == ["inflow", "outflow", None]


def test_a_title_between_two_scales_goes_to_the_one_that_has_no_other():
    chart = Page().up(300, *METRES, "METROS", at=236).up(222, *FEET, "PIES").chart()
    assert by_unit(chart.y_axes) == {"m": (60, []), "ft": (175, [])}


def test_swapped_titles_are_put_right_by_the_scales_ratio():
    chart = Page().up(300, *METRES, "ft").up(200, *FEET, "m").chart()
    assert by_unit(chart.y_axes) == {"m": (60, []), "ft": (175, [])}


def test_a_title_that_only_fits_the_untitled_twin_is_doubted():
    chart = Page().up(300, *METRES).up(200, *FEET, "m").chart()
    assert by_unit(chart.y_axes)["m"] == (175, ["axes-disagree"])


def test_two_scales_do_not_outvote_a_third():
    page = Page().up(300, *METRES, "m").across(970, range(0, 13, 2), 57.6, "l/s")
    chart = page.across(1040, range(0, 801, 200), 0.96, "l/min").chart()
    assert [codes for _, codes in by_unit(chart.x_axes).values()] == [["axes-disagree"]] * 3


def test_bare_gallons_are_imperial_where_the_twin_says_so():
    chart = Page().up(300, *METRES, "m").across(970, range(0, 351, 50), 2.182, "GPM").chart()
    assert by_unit(chart.x_axes) == {"m³/h": (100, []), "igpm": (350, [])}


def test_a_rotated_npsh_names_the_twin_scale_too():
    chart = Page().up(300, *METRES, "NPSH [m]").up(200, *FEET, "ft").chart()
    assert [axis.measure for axis in chart.y_axes] == ["npshr", "npshr"]


def test_two_labels_make_a_scale_only_if_it_is_known_to_be_linear():
    assert Page().up(300, [0, 50], 10, "H [m]").chart().y_axes[0].values(650) == pytest.approx(25)
    with pytest.raises(ValueError, match="not enough values"):
        Page().up(300, [10, 50], 10, "H [m]").chart()


def test_a_misread_label_does_not_bend_the_scale():
    page = Page().up(300, *METRES, "m")
    page.words = [word(80, 272, 600) if it.text == "30" else it for it in page.words]
    assert page.chart().y_axes[0].values([900, 600]) == pytest.approx([0, 30], abs=1e-6)
