"""No command harms what the user has, and each tells the truth about what it stored."""

import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from sqlalchemy import Engine, event

from dutypoint import InputError, open_catalogue

EXAMPLES = Path(__file__).parents[2] / "examples"
PUMP = (EXAMPLES / "pump-p.csv").read_bytes()
PROFILE = b"chainage [m],elevation [m]\n0,10\n400,30\n900,12\n"
DUTIES = b"tag,flow [l/s],head [m]\nP1,60,70\n"
SYSTEM = (EXAMPLES / "italkali-intake.toml").read_bytes()
CHART = next(EXAMPLES.glob("*.pdf")).read_bytes()


@pytest.fixture(autouse=True)
def _in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("link", [None, os.symlink, os.link])
@pytest.mark.parametrize(
    ("words", "ending", "content"),
    [
        ("catalogue digitise IN --plot OUT", "pdf", CHART),
        ("catalogue import IN --plot OUT", "svg", PUMP),
        ("air-valve place IN --diameter 400mm --output OUT", "csv", PROFILE),
        ("pump select --duties IN --output OUT", "csv", DUTIES),
        ("system curve IN --report OUT", "html", SYSTEM),
        ("pump select --system IN --report OUT", "html", SYSTEM),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_no_output_takes_an_inputs_place(run, db, words, ending, content, link):
    source = target = Path(f"a.{ending}")
    source.write_bytes(content)
    if link:
        target, source = source, Path(f"link.{ending}")
        try:
            link(target, source)
        except OSError:
            pytest.skip("this disk has no links")
    result = run(*words.replace("IN", str(source)).replace("OUT", str(target)).split())
    assert (result.exit_code, "is also an input" in result.stderr) == (2, True), result.stderr
    assert target.read_bytes() == content
    assert all(item.bundled for item in db.list_catalogues().catalogues)


def test_two_outputs_never_share_a_file(run):
    Path("a.pdf").write_bytes(CHART)
    result = run("catalogue", "digitise", "a.pdf", "--plot", "b.png", "--overlay", "./b.png")
    assert (result.exit_code, "another output" in result.stderr) == (2, True)


def test_a_later_command_may_save_over_what_an_earlier_one_read(run):
    Path("p.csv").write_bytes(PUMP)
    assert run("catalogue", "import", "p.csv").exit_code == 0
    assert run("catalogue", "export", "p", "p.csv").exit_code == 0


@pytest.mark.parametrize(
    "words", ["catalogue export flygt-n OUT.csv", "pump show N3153MT434 --report OUT.html"]
)
def test_no_output_takes_the_databases_place(run, db_path, words):
    words = words.replace("OUT", "data").split()
    os.link(db_path, words[-1])
    result = run(*words)
    assert (result.exit_code, "is also the database" in result.stderr) == (2, True)


def test_nor_does_one_from_python(db, db_path):
    with pytest.raises(InputError, match="the database"):
        db.export_catalogue("flygt-n", db_path, file_format="csv")
    os.link(db_path, "other-name.db")
    with pytest.raises(InputError, match="the database itself"):
        db.copy_database("other-name.db")


def command(db_path, *words):
    return [sys.executable, "-m", "dutypoint", "--db", str(db_path), *words]


def test_nor_does_an_output_take_the_place_of_a_piped_file(db_path):
    Path("a.csv").write_bytes(PROFILE)
    words = command(db_path, "air-valve", "place", "-", "--diameter", "1m", "--output", "a.csv")
    with Path("a.csv").open() as piped:
        assert subprocess.run(words, stdin=piped, capture_output=True, check=False).returncode == 2
    assert Path("a.csv").read_bytes() == PROFILE


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
@pytest.mark.parametrize("words", ["pump list", "db info --json", "--help"])
def test_an_output_that_cannot_be_written_exits_with_3(db_path, words):
    with Path("/dev/full").open("w") as full:
        done = subprocess.run(
            command(db_path, *words.split()), stdout=full, stderr=subprocess.PIPE, check=False
        )
    assert (done.returncode, done.stderr.count(b"\n")) == (3, 1)


@pytest.fixture
def _at_a_terminal():
    """A shell's background job, such as a test run may be, ignores Ctrl+C."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.mark.usefixtures("_at_a_terminal")
@pytest.mark.parametrize("stored", [False, True])
def test_an_interrupted_import_says_whether_it_was_stored(run, db_path, stored):
    """Ctrl+C comes at the first INSERT, or just after the commit."""
    seen = []

    def note(_connection, _cursor, statement, *_):
        if statement.startswith("INSERT") and not seen:
            seen.append(statement)
            if not stored:
                signal.raise_signal(signal.SIGINT)

    def commit(self, connection):
        connection.commit()
        if seen:
            signal.raise_signal(signal.SIGINT)

    shutil.copy(EXAMPLES / "pump-p.csv", "p.csv")
    event.listen(Engine, "after_cursor_execute", note)
    try:
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr("sqlalchemy.engine.default.DefaultDialect.do_commit", commit)
            result = run("catalogue", "import", "p.csv")
    finally:
        event.remove(Engine, "after_cursor_execute", note)
    with open_catalogue(db_path) as db:
        assert ("p" in [item.name for item in db.list_catalogues().catalogues]) is stored
    assert (result.exit_code, "Aborted" in result.stderr) == (0 if stored else 1, not stored)
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
