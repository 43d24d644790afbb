"""Work that takes minutes: a few at a time, each on a thread of its own, telling its progress."""

import asyncio
import threading
from collections.abc import AsyncIterator, Callable, Iterator
from contextlib import contextmanager, suppress
from typing import NamedTuple, TypeVar

from dutypoint.errors import DutypointError
from dutypoint.inputs.kinds import Progress

Outcome = TypeVar("Outcome")

MOST_AT_ONCE = 2
"""In one worker, so that most of its threads stay free for everyone else."""
_PLACES = threading.BoundedSemaphore(MOST_AT_ONCE)


class BusyError(DutypointError):
    """Every place for long work is taken."""


class Step(NamedTuple):
    step: str
    done: int
    total: int


@contextmanager
def a_place() -> Iterator[None]:
    if not _PLACES.acquire(blocking=False):
        raise BusyError(
            f"The service is already reading {MOST_AT_ONCE} documents. Try again in a minute."
        )
    try:
        yield
    finally:
        _PLACES.release()


async def steps_of(
    work: Callable[[Progress], Outcome],
) -> AsyncIterator[Step | Outcome | DutypointError]:
    """Its steps as they come, and then its outcome or its refusal. It ends if the client leaves."""
    loop, left = asyncio.get_running_loop(), threading.Event()
    steps: asyncio.Queue[Step | None] = asyncio.Queue()

    def report(step: str, done: int, total: int) -> None:
        if left.is_set():
            raise DutypointError("The client has left.")
        loop.call_soon_threadsafe(steps.put_nowait, Step(step, done, total))

    def run() -> Outcome | DutypointError:
        try:
            return work(report)
        except DutypointError as error:
            return error
        finally:
            with suppress(RuntimeError):
                loop.call_soon_threadsafe(steps.put_nowait, None)

    outcome = loop.run_in_executor(None, run)
    try:
        while step := await steps.get():
            yield step
        yield await outcome
    finally:
        left.set()
