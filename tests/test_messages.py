"""The library refers to inputs and actions as data, and each face spells them."""

import ast
import json
import re
from pathlib import Path

import pytest

import dutypoint
from dutypoint.cli.main import cli
from dutypoint.cli.spelling import commands
from dutypoint.messages import Action, Input, Key, Message, Phrase, joined, spelt
from dutypoint.reports.spelling import PAGES
from dutypoint.web.pages.pump_form import SELECT
from dutypoint.web.pages.spelling import on_a_page

PACKAGE = Path(dutypoint.__file__).parent
TREES = {
    path.relative_to(PACKAGE).as_posix(): ast.parse(path.read_text("utf-8"))
    for path in PACKAGE.rglob("*.py")
    if path.parent.name != "cli"
}
COMMANDS = dict(commands(cli))
_WORDS = "|".join(" ".join(path) for path in COMMANDS)
FLAG_OR_COMMAND = re.compile(rf"(?<![\w-])--[a-z]|(dutypoint |['`])({_WORDS})\b(?![.-]\w)")


def texts(tree):
    """Every string but the docstrings."""
    alone = {id(node.value) for node in ast.walk(tree) if isinstance(node, ast.Expr)}
    for node in ast.walk(tree):
        if isinstance(node, ast.Constant) and isinstance(node.value, str) and id(node) not in alone:
            yield node.value


def named_by(kind):
    return {
        node.args[0].value
        for tree in TREES.values()
        for node in ast.walk(tree)
        if isinstance(node, ast.Call)
        and getattr(node.func, "id", "") == kind
        and isinstance(node.args[0], ast.Constant)
    }


@pytest.mark.parametrize("text", ["Try --in-parallel.", "See 'pump list'.", "dutypoint db upgrade"])
def test_the_search_finds_flags_and_commands(text):
    assert FLAG_OR_COMMAND.search(text)


def test_no_message_below_the_command_line_holds_a_flag_or_a_command():
    found = [(name, text) for name, tree in TREES.items() for text in texts(tree)]
    assert [item for item in found if FLAG_OR_COMMAND.search(item[1])] == []


def test_every_action_has_a_command_and_a_page():
    methods = {getattr(command, "method", None) for command in COMMANDS.values()}
    assert sorted(named_by("Action") - (methods & PAGES.keys())) == []


def test_every_input_has_an_option():
    options = {item.name for command in [cli, *COMMANDS.values()] for item in command.params}
    assert sorted(named_by("Input") - options) == []


def test_references_last_through_sums_and_joins():
    message = (
        "Try " + joined(" or ", [Input("in_parallel"), Message(Input("control", "speed"))]) + "."
    )
    assert message == "Try 'in_parallel' or control='speed'."
    assert spelt(message, lambda item: item.name.upper()) == "Try IN_PARALLEL or CONTROL."


def test_each_face_spells_one_message_its_own_way(run, bundled):
    duty = {"flow": "60 l/s", "head": "30 m", "price": 0.1}
    with pytest.raises(dutypoint.InputError) as refusal:
        bundled.select_pumps(**duty)
    assert str(refusal.value).endswith("or give 'loads'.")
    words = [word for name, value in duty.items() for word in (f"--{name}", value)]
    assert run("pump", "select", *words).output.strip().endswith("or give --load.")
    page = spelt(refusal.value.message, lambda item: on_a_page(item, SELECT.form({})))
    assert page.endswith('or give <a href="#f-loads">“Loads”</a>.')


def test_the_terminal_spells_an_action_as_its_command(run):
    assert "'catalogue list' shows them" in run("catalogue", "history", "none").output


@pytest.mark.parametrize(
    ("reference", "words"),
    [
        (Key("length", '"50 m"'), "“Length” (like 50 m)"),
        (Key("no_such_field"), "'no_such_field'"),
        (Phrase("the file", "the form"), "the form"),
        (Action("list_pumps"), "“Catalogue: pumps”"),
    ],
)
def test_a_page_has_words_for_keys_and_actions(reference, words):
    assert on_a_page(reference, SELECT.form({}), linked=False) == words


def test_json_holds_no_flag(bundled):
    answer = bundled.select_pumps(flow="6000 l/s", head="700 m").to_dict()
    assert "'in_parallel'" in json.dumps(answer)
    assert not FLAG_OR_COMMAND.search(json.dumps(answer))
