"""Runs the manual: every `console` and `python` block of the README and the docs."""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest

from dutypoint.cli.main import cli
from dutypoint.cli.spelling import commands

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```(console|python)\n(.*?)^```", re.MULTILINE | re.DOTALL)
PROMPT = re.compile(r"^\$ ((?:.*\\\n)*.*)\n", re.MULTILINE)
LAUNCHER = re.compile(r"^(dutypoint|python scripts/run\.py) ")
LOOSELY = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def manual():
    return "\n".join(page.read_text(encoding="utf-8") for page in PAGES)


def check_session(text, run):
    _, *parts = PROMPT.split(text)
    for line, shown in zip(parts[::2], parts[1::2], strict=True):
        assert LAUNCHER.match(line), f"a console block runs dutypoint alone: {line}"
        result = run(*shlex.split(LAUNCHER.sub("", line).replace("\\\n", " ")))
        if shown.strip():
            assert doctest.OutputChecker().check_output(shown, result.output, LOOSELY), (
                f"$ {line}\n{result.output}"
            )
        else:
            assert result.exit_code == 0, f"$ {line}\n{result.output}"


def check_python(text, page, names):
    if ">>>" not in text:
        exec(compile(text, page.name, "exec"), names)
        return
    test = doctest.DocTestParser().get_doctest(text, names, page.name, str(page), 0)
    assert doctest.DocTestRunner(optionflags=LOOSELY).run(test, clear_globs=False).failed == 0
    names.update(test.globs)


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if BLOCK.search(page.read_text(encoding="utf-8"))],
    ids=lambda page: page.name,
)
def test_the_examples_of_a_page_run_as_shown(page, run, db_path, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("DUTYPOINT_DB", str(db_path))
    names = {}
    for language, text in BLOCK.findall(page.read_text(encoding="utf-8")):
        if language == "console":
            check_session(text, run)
        else:
            check_python(text, page, names)


def test_every_command_is_in_the_manual_and_its_help_has_an_example():
    text = manual()
    named = {" ".join(path): command for path, command in commands(cli)}
    assert [name for name in named if name not in text] == []
    assert [
        name for name, command in named.items() if f"dutypoint {name}" not in command.help
    ] == []


def test_every_warning_code_is_in_the_manual():
    source = "\n".join(path.read_text(encoding="utf-8") for path in (ROOT / "src").rglob("*.py"))
    codes = set(re.findall(r'Notice\(\s*"([a-z0-9-]+)"', source))
    text = manual()
    assert codes
    assert sorted(code for code in codes if f"`{code}`" not in text) == []


@pytest.mark.parametrize("page", [*PAGES, ROOT / "CONTRIBUTING.md"], ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
