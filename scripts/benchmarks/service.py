"""Sixteen clients select pumps on loopback while a catalogue is imported again and again.

Usage: python scripts/benchmarks/service.py [WORKERS [DATABASE]]

DATABASE is an empty one, such as postgresql://me@127.0.0.1/trial; by default a new SQLite file.
It fails on any error, and on any answer that mixes revisions or holds part of one.
"""

import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import httpx2
import numpy as np
from selection import DUTYPOINT, synthetic

CLIENTS = 16
SECONDS = 30
CURVES = 10_000
DUTY = {"flow": "100 m3/h", "head": "30 m", "catalogue": "trial"}


def select(client: httpx2.Client) -> tuple[int, tuple[object, ...]]:
    """The revision that answered, and what it answered."""
    answer = client.post("api/v1/pumps/select", json=DUTY).raise_for_status().json()
    (revision,) = {item["revision"] for item in answer["candidates"] + answer["rejected"]}
    return revision, (answer["matches"], *(item["id"] for item in answer["candidates"]))


def connect(address: str) -> httpx2.Client:
    transport = httpx2.HTTPTransport(retries=8)
    return httpx2.Client(base_url=address, transport=transport, timeout=60, trust_env=False)


def keep_selecting(address: str, until: float, whole: list[tuple[object, ...]]) -> list[float]:
    """Revisions take the two tables in turn, so each answer must be one of the two `whole` ones."""
    seconds = []
    with connect(address) as client:
        while (start := time.perf_counter()) < until:
            revision, answer = select(client)
            seconds.append(time.perf_counter() - start)
            if answer != whole[(revision - 1) % 2]:
                sys.exit(f"Revision {revision} answered {answer}, which is not its whole table's.")
    return seconds


def measure(address: str, database: str, tables: list[Path]) -> None:
    def import_table(number: int) -> None:
        words = ("--db", database, "catalogue", "import", tables[number % 2], "--name", "trial")
        subprocess.run([*DUTYPOINT, *words], check=True, stdout=subprocess.DEVNULL)

    whole = []
    with connect(address) as client:
        for number in range(2):
            import_table(number)
            whole.append(select(client)[1])
    assert whole[0] != whole[1]
    until, imports = time.perf_counter() + SECONDS, 0
    with ThreadPoolExecutor(CLIENTS) as pool:
        clients = [pool.submit(keep_selecting, address, until, whole) for _ in range(CLIENTS)]
        while time.perf_counter() < until:
            import_table(imports)
            imports += 1
        seconds = np.concatenate([client.result() for client in clients])
    median, slow = np.percentile(seconds, [50, 95]) * 1e3
    print(
        f"{len(seconds)} selections during {imports} imports, with no error: "
        f"{len(seconds) / SECONDS:.0f} a second, median {median:.0f} ms, 95 % within {slow:.0f} ms"
    )


def main(workers: str = "1", database: str | None = None) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        tables = [Path(scratch) / name for name in ("odd.csv", "even.csv")]
        for count, table in zip((CURVES, CURVES + 500), tables, strict=True):
            synthetic(count).to_csv(table, index=False)
        database = database or str(Path(scratch) / "trial.db")
        command = [*DUTYPOINT, "--db", database, "serve", "--port", "0", "--workers", workers]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
            try:
                measure(server.stdout.readline().split()[2], database, tables)
            finally:
                server.terminate()


if __name__ == "__main__":
    main(*sys.argv[1:3])
