import pytest
from matplotlib import font_manager

from dutypoint.reports.figures import new_figure, render


def titled(text, image_format="png"):
    def draw():
        figure = new_figure(1, 2)
        figure.text(0.1, 0.5, text)
        return figure

    told = []
    return render(draw, image_format, told.append), told


@pytest.mark.parametrize("image_format", ["png", "pdf"])
def test_a_name_is_drawn_in_whichever_installed_font_has_its_letters(image_format):
    # STIX, which matplotlib brings, has these script capitals, and its default font has not.
    assert not font_manager.get_font(font_manager.findfont("DejaVu Sans")).get_char_index(0x1D49C)
    (one, told), (other, _) = titled("\U0001d49c", image_format), titled("\U0001d49e", image_format)
    assert told == []
    assert one != other


def test_letters_that_no_font_has_are_told_of():
    (warning,) = titled("P \U00030ede\U0010fff0")[1]
    assert "shows boxes" in warning
    assert titled("P \U0010fff0", "svg")[1] == []
