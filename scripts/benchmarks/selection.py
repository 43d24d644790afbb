"""Time selection and import on a synthetic catalogue, against peers in the same run.

Usage: python scripts/benchmarks/selection.py [CURVES ...]     (default: 1000 10000 100000)

Times are processor times, which other work on the machine disturbs least. With 0 for CURVES it
times the everyday work alone. It needs the extras `dev` and `epanet`, and Linux or macOS.
"""

import compileall
import math
import os
import platform
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from epanet import toolkit
from fastapi.testclient import TestClient
from fluids.friction import friction_factor
from scipy.interpolate import PchipInterpolator
from scipy.optimize import brentq

import dutypoint
from dutypoint import Catalogue, open_catalogue
from dutypoint.web.app import create_app
from dutypoint.web.settings import Settings

POINTS = 10
DUTIES = 60
SCHEDULE_ROWS = 1000
SCIPY_SAMPLE = 1000
COMMAND_RUNS = 5
IMPORT_RUNS = 3
SELECTION_RUNS = 5
PASSING = 10_000
LOADS = ("100%:2000h", "75%:3000h", "50%:3000h")
CONTROLS = ("throttle", "trim", "speed")
SELECT = ("pump", "select", "--flow", "60l/s", "--head", "73.7m", "--static-head", "72m")
DUTYPOINT = (sys.executable, "-m", "dutypoint")
PANDAS_IMPORT = (
    "import sys, sqlite3, pandas; "
    "pandas.read_csv(sys.argv[1]).to_sql('points', sqlite3.connect(sys.argv[2]), index=False)"
)
# A parent's peak memory is inherited on Linux, so a small process starts the one to be measured.
MEASURE = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(used.ru_utime + used.ru_stime, used.ru_maxrss)
"""
# EPANET keeps the first curve's limits, so that one spans all the others.
NETWORK = """
[JUNCTIONS]
OUT 0
[RESERVOIRS]
SUMP 0
TOP 10
[PIPES]
MAIN OUT TOP 500 200 0.1
[PUMPS]
PUMP SUMP OUT HEAD C
[CURVES]
C 0 4000
C 50 36
C 100 25
C 15000 10
[OPTIONS]
UNITS CMH
HEADLOSS D-W
[END]
"""


def log_uniform(random: np.random.Generator, low: float, high: float, count: int) -> np.ndarray:
    return np.exp(random.uniform(math.log(low), math.log(high), (count, 1)))


def synthetic(
    count: int, flows: tuple[float, float] = (1, 5000), heads: tuple[float, float] = (2, 250)
) -> pd.DataFrame:
    """Trimmable pumps with heads and efficiencies, whose best points span these m³/h and m."""
    random = np.random.default_rng(2858)
    flow, head = log_uniform(random, *flows, count), log_uniform(random, *heads, count)
    share = np.linspace(0, 1, POINTS) * random.uniform(1.3, 1.6, (count, 1))
    rise = random.uniform(0.12, 0.3, (count, 1))
    impeller = np.round(np.sqrt(2 * 9.81 * head * (1 + rise) / 1.1) * 60 / math.pi / 1450 * 1e3)
    columns = {
        "maker": np.char.add("Maker ", (np.arange(count) % 40).astype(str))[:, None],
        "model": np.char.add("S", np.arange(count).astype(str))[:, None],
        "speed [rpm]": 1450,
        "frequency [Hz]": 50,
        "impeller [mm]": impeller,
        "min impeller [mm]": np.ceil(0.8 * impeller),
        "flow [m3/h]": np.round(flow * share, 4),
        "head [m]": np.round(head * (1 + rise * (1 - share**2)), 4),
        "efficiency [%]": np.round(random.uniform(45, 88, (count, 1)) * share * (2 - share), 2),
    }
    return pd.DataFrame(
        {name: np.broadcast_to(values, share.shape).ravel() for name, values in columns.items()}
    )


def random_duties(count: int) -> list[dict[str, str]]:
    random = np.random.default_rng(1)
    flows, heads = (
        log_uniform(random, 3, 2000, count)[:, 0],
        log_uniform(random, 4, 150, count)[:, 0],
    )
    return [
        {"flow": f"{flow:.2f} m3/h", "head": f"{head:.2f} m", "static_head": f"{head / 2:.2f} m"}
        for flow, head in zip(flows, heads, strict=True)
    ]


def timed(work: Callable[..., object], *arguments: object, **keywords: object) -> float:
    start = time.process_time()
    work(*arguments, **keywords)
    return time.process_time() - start


def measured(*command: object) -> tuple[float, float]:
    """Seconds, and peak memory in MiB."""
    output = subprocess.check_output([sys.executable, "-c", MEASURE, *map(str, command)])
    seconds, peak = map(float, output.split())
    return seconds, peak / (2**20 if sys.platform == "darwin" else 2**10)


def epanet_seconds(flows: np.ndarray, heads: np.ndarray, folder: Path) -> float:
    """Each curve is swapped into one open project and solved in memory."""
    (folder / "peer.inp").write_text(NETWORK)
    project = toolkit.createproject()
    toolkit.open(project, str(folder / "peer.inp"), str(folder / "peer.rpt"), "")
    xs, ys, seconds = toolkit.doubleArray(POINTS), toolkit.doubleArray(POINTS), 0.0
    top, main = toolkit.getnodeindex(project, "TOP"), toolkit.getlinkindex(project, "MAIN")
    toolkit.openH(project)
    for curve_flows, curve_heads in zip(flows.tolist(), heads.tolist(), strict=True):
        toolkit.setnodevalue(project, top, toolkit.ELEVATION, curve_heads[-2])
        toolkit.setlinkvalue(project, main, toolkit.DIAMETER, 15 * math.sqrt(curve_flows[-1]))
        start = time.process_time()
        for position in range(POINTS):
            xs[position], ys[position] = curve_flows[position], curve_heads[position]
        toolkit.setcurve(project, 1, xs, ys, POINTS)
        toolkit.initH(project, toolkit.INITFLOW)
        toolkit.runH(project)
        flow = toolkit.getlinkvalue(project, main, toolkit.FLOW)
        seconds += time.process_time() - start
        assert 0 < flow < curve_flows[-1]
    toolkit.closeH(project)
    toolkit.close(project)
    toolkit.deleteproject(project)
    return seconds


def scipy_crossing(flows: np.ndarray, heads: np.ndarray) -> float:
    curve, bore = PchipInterpolator(flows, heads), 0.015 * math.sqrt(flows[-1])

    def surplus(flow: float) -> float:
        velocity = flow / 3600 / (math.pi * bore**2 / 4)
        loss = (
            friction_factor(velocity * bore / 1e-6, 1e-4 / bore) * 500 / bore * velocity**2 / 19.62
        )
        return float(curve(flow)) - heads[-2] - loss

    return brentq(surplus, flows[-1] * 1e-6, flows[-1])


def selection_ms(db: Catalogue, control: str) -> float:
    duties = random_duties(DUTIES)
    return 1e3 * statistics.mean(timed(db.select_pumps, **duty, control=control) for duty in duties)


def timed_imports(file: Path, database: Path) -> tuple[float, float, float]:
    """Seconds for pandas, then seconds and MiB for us, each into a new database."""
    database.unlink(missing_ok=True)
    peer, _ = measured(sys.executable, "-c", PANDAS_IMPORT, file, database)
    database.unlink()
    open_catalogue(database).close()
    return peer, *measured(*DUTYPOINT, "--db", database, "catalogue", "import", file)


def figures_at(count: int, folder: Path) -> dict[str, float]:
    table, file, database = synthetic(count), folder / f"{count}.csv", folder / f"{count}.db"
    table.to_csv(file, index=False)
    flows, heads = (
        table[name].to_numpy().reshape(count, POINTS) for name in ("flow [m3/h]", "head [m]")
    )
    found = {}
    imports = np.median([timed_imports(file, database) for _ in range(IMPORT_RUNS)], axis=0)
    found["pandas import, s"], found["import, s"], found["import, MiB"] = imports
    sample = list(zip(flows, heads, strict=True))[:SCIPY_SAMPLE]
    found["scipy and fluids on each curve, s"] = count * statistics.mean(
        timed(scipy_crossing, *curve) for curve in sample
    )
    with open_catalogue(database) as db:
        for order, duty in zip(("first", "second"), random_duties(2), strict=True):
            found[f"selection, the {order} after opening, ms"] = 1e3 * timed(
                db.select_pumps, **duty
            )
        # Peers take turns, so that a slow spell of the machine falls on all alike.
        turns = [
            [
                1e3 * epanet_seconds(flows, heads, folder),
                *(selection_ms(db, way) for way in CONTROLS),
            ]
            for _ in range(SELECTION_RUNS)
        ]
        names = ["EPANET on each curve, ms", *(f"selection, {way}, ms" for way in CONTROLS)]
        found.update(zip(names, np.median(turns, axis=0), strict=True))
        schedule = folder / "duties.csv"
        found[f"schedule of {SCHEDULE_ROWS} duties, s"] = timed(db.select_for_duties, schedule)
    commands = {
        "command": (*DUTYPOINT, "--db", database, *SELECT),
        "command, bundled": (*DUTYPOINT, "--db", folder / "bundled.db", *SELECT),
        "--help": (*DUTYPOINT, "--help"),
        "bare imports": (sys.executable, "-c", "import sqlmodel, numpy, click"),
    }
    runs = np.median(
        [[measured(*words) for words in commands.values()] for _ in range(COMMAND_RUNS)], axis=0
    )
    found.update({f"{name}, s": seconds for name, (seconds, _) in zip(commands, runs, strict=True)})
    found["command, MiB"] = runs[0, 1]
    return found


def everyday(folder: Path) -> dict[str, float]:
    """On the bundled catalogues."""
    new, command = folder / "new.db", (*DUTYPOINT, "--db", folder / "new.db")
    schedule = (
        "pump",
        "select",
        "--duties",
        folder / "duties.csv",
        "--output",
        folder / "out.xlsx",
    )
    turns = []
    for _ in range(IMPORT_RUNS):
        new.unlink(missing_ok=True)
        turns.append([measured(*command, *words)[0] for words in (SELECT, SELECT, schedule)])
    names = ("first command, s", "second command, s", "duty list to xlsx, s")
    found = dict(zip(names, np.median(turns, axis=0), strict=True))
    with TestClient(create_app(Settings(db=str(new))), base_url="http://localhost") as client:

        def page(duty: dict[str, str]) -> None:
            client.get("/", params=duty).raise_for_status()

        def call(duty: dict[str, str]) -> None:
            client.post("/api/v1/pumps/select", json=duty).raise_for_status()

        times = [[1e3 * timed(ask, duty) for ask in (page, call)] for duty in random_duties(DUTIES)]
    found["pumps page, ms"], found["its API call, ms"] = np.mean(times[1:], axis=0)
    return found


def rankings(folder: Path) -> dict[str, float]:
    """Among pumps that all pass."""
    synthetic(PASSING, (90, 110), (31, 40)).to_csv(folder / "alike.csv", index=False)
    duty = {"flow": "95 m3/h", "head": "28 m", "static_head": "14 m", "catalogue": "alike"}
    found = {}
    with open_catalogue(folder / "alike.db") as db:
        db.import_catalogue(folder / "alike.csv")
        for control in CONTROLS:
            assert db.select_pumps(**duty, control=control).matches == PASSING
            asked = {**duty, "control": control, "loads": LOADS}
            turns = [
                [1e3 * timed(db.select_pumps, **asked, rank=rank) for rank in ("power", "energy")]
                for _ in range(SELECTION_RUNS)
            ]
            found[f"by power, {control}, ms"], found[f"by energy, {control}, ms"] = np.median(
                turns, axis=0
            )
    return found


def targets() -> Iterator[tuple[str, str, str, float]]:
    """A figure, the one that it is divided by, and its target."""
    yield "duty list to xlsx, s", "second command, s", "at most", 4
    yield "first command, s", "second command, s", "at most", 3
    yield "pumps page, ms", "its API call, ms", "at most", 4
    for control in CONTROLS:
        yield f"by energy, {control}, ms", f"by power, {control}, ms", "at most", 5
    for control, target in zip(CONTROLS, (200, 100, 100), strict=True):
        yield "EPANET on each curve, ms", f"selection, {control}, ms", "at least", target
    yield "command, s", "command, bundled, s", "at most", 1.5
    yield "command, bundled, s", "bare imports, s", "at most", 1.6
    yield "--help, s", "bare imports, s", "at most", 0.4
    yield "import, s", "pandas import, s", "at most", 5


def verdicts(
    figures: dict[str, float], tenth: dict[str, float] | None
) -> Iterator[tuple[str, float, str, float]]:
    for above, below, sense, target in targets():
        if above in figures:
            name = " over ".join(part.rpartition(",")[0] for part in (above, below))
            yield name, figures[above] / figures[below], sense, target
    if "import, MiB" in figures:
        yield "import, MiB", figures["import, MiB"], "at most", 1024
    if tenth:
        ours = ("import", "selection", "schedule", "command")
        growth = max(figures[name] / tenth[name] for name in tenth if name.startswith(ours))
        yield "greatest growth over a tenth of the curves", growth, "at most", 11


def main(counts: list[int]) -> None:
    # Idle threads of the linear algebra library would count as processor time.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    # An installed package has its bytecode, even where Python is told to write none.
    compileall.compile_dir(Path(dutypoint.__file__).parent, quiet=1)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        os.environ["DUTYPOINT_DEFAULTS"] = str(folder / "defaults.json")
        open_catalogue(folder / "bundled.db").close()
        pd.DataFrame(random_duties(SCHEDULE_ROWS)).to_csv(folder / "duties.csv", index=False)
        figures = everyday(folder) | rankings(folder)
        results = {count: figures_at(count, folder) for count in counts if count}
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    for table in (pd.Series(figures), *[pd.DataFrame(results)] * bool(results)):
        print(table.to_string(float_format="{:.4g}".format), end="\n\n")
    figures |= results.get(counts[-1], {})
    for name, ratio, sense, target in verdicts(figures, results.get(counts[-1] // 10)):
        met = ratio >= target if sense == "at least" else ratio <= target
        print(f"{name:50}{ratio:8.3g}   {sense} {target:<6}{'met' if met else 'MISSED'}")


if __name__ == "__main__":
    main(sorted(map(int, sys.argv[1:])) or [1000, 10_000, 100_000])
