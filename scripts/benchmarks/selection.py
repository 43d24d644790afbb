"""Time selection and import on a synthetic catalogue, against peers in the same run.

Usage: python scripts/benchmarks/selection.py [CURVES ...]     (default: 1000 10000 100000)

It needs the extras `dev` and `epanet`, and Linux or macOS for peak memory.
"""

import math
import os
import platform
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
from epanet import toolkit
from fluids.friction import friction_factor
from scipy.interpolate import PchipInterpolator
from scipy.optimize import brentq

from dutypoint import Catalogue, open_catalogue

POINTS = 10
DUTIES = 60
SCHEDULE_ROWS = 1000
SCIPY_SAMPLE = 1000
COMMAND_RUNS = 9
IMPORT_RUNS = 3
SELECTION_RUNS = 5
CONTROLS = ("throttle", "trim", "speed")
SELECT = ("pump", "select", "--flow", "60l/s", "--head", "73.7m", "--static-head", "72m")
DUTYPOINT = (sys.executable, "-m", "dutypoint")
PANDAS_IMPORT = (
    "import sys, sqlite3, pandas; "
    "pandas.read_csv(sys.argv[1]).to_sql('points', sqlite3.connect(sys.argv[2]), index=False)"
)
# A parent's peak memory is inherited on Linux, so a small process starts the one to be measured.
MEASURE = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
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


def synthetic(count: int) -> pd.DataFrame:
    """Trimmable pumps with heads and efficiencies, best at 1 to 5000 m³/h and 2 to 250 m."""
    random = np.random.default_rng(2858)
    flow, head = log_uniform(random, 1, 5000, count), log_uniform(random, 2, 250, count)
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
    start = time.perf_counter()
    work(*arguments, **keywords)
    return time.perf_counter() - start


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
        start = time.perf_counter()
        for position in range(POINTS):
            xs[position], ys[position] = curve_flows[position], curve_heads[position]
        toolkit.setcurve(project, 1, xs, ys, POINTS)
        toolkit.initH(project, toolkit.INITFLOW)
        toolkit.runH(project)
        flow = toolkit.getlinkvalue(project, main, toolkit.FLOW)
        seconds += time.perf_counter() - start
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
            [epanet_seconds(flows, heads, folder), *(selection_ms(db, way) for way in CONTROLS)]
            for _ in range(SELECTION_RUNS)
        ]
        names = ["EPANET on each curve, s", *(f"selection, {way}, ms" for way in CONTROLS)]
        found.update(zip(names, np.median(turns, axis=0), strict=True))
        schedule = folder / "duties.csv"
        pd.DataFrame(random_duties(SCHEDULE_ROWS)).to_csv(schedule, index=False)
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


def ratios(
    last: dict[str, float], tenth: dict[str, float] | None
) -> list[tuple[str, float, str, float]]:
    """Each with its target."""
    epanet_ms = 1e3 * last["EPANET on each curve, s"]
    rows = [
        *(
            (
                f"EPANET over selection, {control}",
                epanet_ms / last[f"selection, {control}, ms"],
                "at least",
                target,
            )
            for control, target in zip(CONTROLS, (100, 30, 30), strict=True)
        ),
        (
            "command over the same, bundled",
            last["command, s"] / last["command, bundled, s"],
            "at most",
            1.5,
        ),
        (
            "bundled command over bare imports",
            last["command, bundled, s"] / last["bare imports, s"],
            "at most",
            1.6,
        ),
        ("--help over bare imports", last["--help, s"] / last["bare imports, s"], "at most", 0.4),
        ("import over pandas", last["import, s"] / last["pandas import, s"], "at most", 5),
        ("import, MiB", last["import, MiB"], "at most", 1024),
    ]
    if tenth is not None:
        ours = [
            name for name in last if name.startswith(("import", "selection", "schedule", "command"))
        ]
        rows.append(
            (
                "greatest growth over a tenth of the curves",
                max(last[name] / tenth[name] for name in ours),
                "at most",
                11,
            )
        )
    return rows


def main(counts: list[int]) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        open_catalogue(Path(scratch) / "bundled.db").close()
        results = {count: figures_at(count, Path(scratch)) for count in counts}
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print(pd.DataFrame(results).to_string(float_format="{:.3g}".format), end="\n\n")
    for name, ratio, sense, target in ratios(results[counts[-1]], results.get(counts[-1] // 10)):
        met = ratio >= target if sense == "at least" else ratio <= target
        print(f"{name:45}{ratio:8.3g}   {sense} {target:<6}{'met' if met else 'MISSED'}")


if __name__ == "__main__":
    main(sorted(map(int, sys.argv[1:])) or [1000, 10_000, 100_000])
