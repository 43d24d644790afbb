"""Runs the manual: every `console` and `python` block of the README and the docs."""

import doctest
import functools
import re
import shlex
import shutil
from pathlib import Path

import pytest

from dutypoint.cli.main import cli
from dutypoint.cli.spelling import commands
from scripts.generate import reference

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


def test_the_generated_pages_are_current():
    stale = [
        name
        for name, text in reference.pages().items()
        if (reference.FOLDER / name).read_text(encoding="utf-8") != text
    ]
    assert stale == [], "run python scripts/generate/reference.py"


def test_the_reference_has_every_warning_code_and_no_other():
    source = "\n".join(path.read_text(encoding="utf-8") for path in (ROOT / "src").rglob("*.py"))
    text = (ROOT / "docs" / "reference" / "warnings.md").read_text(encoding="utf-8")
    listed = set(re.findall(r"`([a-z0-9-]+)`", " ".join(re.findall(r"^\|.*?\|", text, re.M))))
    raised = set(re.findall(r'Notice\(\s*"([a-z0-9-]+)"', source))
    assert raised
    assert sorted(raised - listed) == []
    whole = (code for code in listed if not code.endswith("-replaced"))  # Those are composed.
    assert sorted(code for code in whole if f'"{code}"' not in source) == []


@functools.cache
def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", [*PAGES, ROOT / "CONTRIBUTING.md"], ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    def leads_somewhere(path, heading):
        target = page.parent / (path or page.name)
        return target.exists() and (not heading or heading in anchors(target))

    links = re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)", page.read_text(encoding="utf-8"))
    assert [link for link in links if not leads_somewhere(*link)] == []
