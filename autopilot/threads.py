"""Threads that start again when they fail, and say that they failed.

A failure goes to the `autopilot.threads` logger. The daemon turns each into a line in its journal
and an alarm. In any other program, Python prints it to standard error.
"""

import asyncio
import logging
import threading
import time
from collections.abc import Awaitable, Callable
from typing import NoReturn

FIRST_PAUSE_S = 0.25
"""Short, because most failures do not come again."""
LONGEST_PAUSE_S = 10.0
"""A task that always fails then costs next to nothing, and a mended one is soon back."""
RECOVERED_S = 60.0
"""A task that has run for this long has recovered, and its next pause is the first again."""

LOG = logging.getLogger(__name__)


def report_failure(task: str, cause: BaseException | str) -> None:
    """Tells of a task that has failed. It may be called from any thread."""
    error = cause if isinstance(cause, BaseException) else None
    reason = f"{type(error).__name__}: {error}" if error else cause
    LOG.error("The %s task failed. %s", task, reason, exc_info=error, extra={"task": task})


class Backoff:
    """The pauses before a task starts again, which double while it keeps failing."""

    def __init__(self) -> None:
        self._pause, self._restarted_at = 0.0, time.monotonic()

    def next_pause(self) -> float:
        now = time.monotonic()
        if now - self._restarted_at > RECOVERED_S:
            self._pause = 0.0
        self._pause = min(2 * self._pause or FIRST_PAUSE_S, LONGEST_PAUSE_S)
        self._restarted_at = now + self._pause
        return self._pause


def start_supervised(task: str, run: Callable[[], None]) -> None:
    """Calls `run` on a thread of its own, and again whenever it raises, until it returns."""

    def supervise() -> None:
        backoff = Backoff()
        while True:
            try:
                return run()
            except BaseException as error:  # SystemExit would end the thread without a word.
                report_failure(task, error)
            time.sleep(backoff.next_pause())

    threading.Thread(target=supervise, name=task, daemon=True).start()


async def keep_running(task: str, run: Callable[[], Awaitable[None]]) -> NoReturn:
    """Supervises a coroutine that never ends, so that its failure spares the rest of its loop."""
    backoff = Backoff()
    while True:
        try:
            await run()
        except Exception as error:
            report_failure(task, error)
        await asyncio.sleep(backoff.next_pause())
