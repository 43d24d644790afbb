"""Names and statements, from texts as makers write them."""

import numpy as np
import pytest

from dutypoint.digitise.document import names, statements
from dutypoint.digitise.document.entries import Entry


@pytest.mark.parametrize(
    ("title", "name"),
    [
        ("Model SB 10-150-120BL", "SB 10-150-120BL"),
        ("XP 40-230/2, 3*400 V, 50Hz", "XP 40-230/2"),
        ("Serie V0.6X", "V0.6X"),
        ("Curvas de rendimiento Aqua 07", "Aqua 07"),
        ("NK 65-160 2900 rpm", "NK 65-160"),
        ("ISO 9906 Annex A", None),
        ("50 Hz", None),
        ("5.5 lps / 330 lpm", None),
        ("Page 12", None),
    ],
)
def test_a_title_gives_its_designation(title, name):
    assert names.designation(title) == name


@pytest.mark.parametrize(
    ("label", "title", "listed", "name"),
    [
        ("-160", "VR 8", [], "VR 8-160"),
        ("-180", "VRN 2-S", ["VRN 2-180", "VRN 2-180 S"], "VRN 2-180 S"),
        ("-180 S", "VRN 2 S", ["VRN 2-180", "VRN 2-180 S"], "VRN 2-180 S"),
        ("3YU56", "3YU55", [], "3YU56"),
        ("5", "Aqua 07", ["Aqua07 5", "Aqua17 5"], "Aqua07 5"),
        ("DM80-125A/7.5", "DM", ["DM80-125A-7.5"], "DM80-125A-7.5"),
        ("120 V", "Model SB 10-150", [], "SB 10-150 120 V"),
        ("+VR 16-40", "* VR 16-160 SF", ["VR 16-40"], "VR 16-160 SF + VR 16-40"),
    ],
)
def test_a_label_is_completed_by_its_title_and_spelt_as_its_table(label, title, listed, name):
    known = {names.key_of(item): item for item in listed}
    assert names.full_names(label, [title], known)[0] == name


@pytest.mark.parametrize(
    ("label", "rest", "facts"),
    [
        ("Ø250", "", {"impeller_m": 0.25}),
        ('9.5"', "", {"impeller_m": 0.2413}),
        ("2.900 1/min - 9 V", "", {"speed_rpm": 2900}),
        ("V1 X07-5(3/4 HP)", "V1 X07-5", {"rated_power_w": 559.275}),
        ("-20/1", "-20/1", {}),
    ],
)
def test_a_labels_figures_become_facts(label, rest, facts):
    entry = Entry(name=label, spots=[])
    names.take_label(entry)
    assert (entry.name, entry.facts) == (rest, pytest.approx(facts))


def test_a_range_or_two_speeds_state_none():
    assert statements.conditions(["2840-2870 rpm, 50/60 Hz"]) == {}
    assert statements.conditions(["1450 rpm and 2900 rpm", "2900 rpm"]) == {}
    assert statements.conditions(["", "n ≈ 1,450 min-1"]) == {"speed_rpm": 1450}


@pytest.mark.parametrize(
    ("text", "file", "maker"),
    [
        ("Vertical Pumps | NORDFLOW A/S Denmark", "x", "Nordflow"),
        ("Las bombas Rivera serie TX | www.sistemasrivera.com", "x", "Rivera"),
        ("Bombas marca OLA serie Aqua", "x", "OLA"),
        ("Hilltop Utility Pumps", "hilltop-3y", "Hilltop"),
        ("Aqua 07 Submersible Pumps", "aqua-datasheet", None),
    ],
)
def test_the_maker_is_named_only_on_evidence(text, file, maker):
    assert statements.maker_in(text, file, ["Aqua07 5"]) == maker


def test_stages_are_the_number_that_the_heads_follow():
    def family(heads):
        return [Entry(name=n, spots=[], curves={"head": np.array([[0, h]])}) for n, h in heads]

    staged = family([("V1 X05-2", 18), ("V1 X10-5", 46), ("V1 X20-11", 103)])
    assert list(names.stages_in_names(staged).values()) == [2, 5, 11]
    assert not names.stages_in_names(family([("K 3", 30), ("K 4", 32), ("K 5", 34)]))
    tens = family([("C 2-20", 19), ("C 2-50", 47), ("C 2-90", 84), ("C 2-260", 238)])
    for entry, stages in zip(tens, (2, 5, 9), strict=False):
        entry.facts["stages"] = stages
    assert names.stages_in_names(tens)[tens[-1]] == 26
