"""Words read from a picture, against where they were drawn."""

import pytest
from matplotlib import font_manager
from PIL import Image, ImageDraw, ImageFont

from dutypoint.digitise import ocr
from dutypoint.digitise.geometry import Box
from dutypoint.digitise.vector.words import phrases
from tests.support.services import unavailable

FONT = ImageFont.truetype(font_manager.findfont("DejaVu Sans"), 24)
PLACES = {"60": (150, 40), "9": (165, 120), "12.5": (300, 260), "Flow [l/min]": (380, 200)}


@pytest.fixture(scope="module")
def picture():
    if not ocr.available():
        unavailable("The extra 'ocr'")
    picture = Image.new("RGB", (320, 600), "white")
    ImageDraw.Draw(picture).text((80, 40), "Total head", "black", FONT)
    picture = picture.rotate(90, expand=True)
    for text, place in PLACES.items():
        ImageDraw.Draw(picture).text(place, text, "black", FONT)
    return picture


def test_words_are_read_where_they_stand_and_a_turned_title_too(picture):
    found = {word.text: word for word in phrases(ocr.read_text(picture))}
    assert set(found) == {*PLACES, "Total head"}
    assert found["Total head"].quarter == 3
    for text, place in PLACES.items():
        drawn = ImageDraw.Draw(picture).textbbox(place, text, FONT)
        assert found[text].box == pytest.approx(drawn, abs=4)


def test_a_zoomed_part_keeps_the_whole_pictures_pixels(picture):
    (word,) = ocr.read_text(picture, Box(260, 240, 375, 400), zoom=2)
    drawn = ImageDraw.Draw(picture).textbbox(PLACES["12.5"], "12.5", FONT)
    assert (word.text, word.box) == ("12.5", pytest.approx(drawn, abs=4))
    assert ocr.read_text(picture, Box(400, 0, 600, 150)) == []
