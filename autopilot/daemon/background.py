"""A thread behind a bounded queue, for work that may block while the tick may not."""

import queue
import threading
from collections.abc import Callable
from typing import Generic, TypeVar

from autopilot.threads import start_supervised

Job = TypeVar("Job")


class Background(Generic[Job]):
    """Runs queued jobs in order on a thread. A job that raises is reported and dropped."""

    def __init__(self, name: str, work: Callable[[Job], None], depth: int) -> None:
        self._jobs: queue.Queue[Job] = queue.Queue(depth)
        self._work = work
        start_supervised(name, self._run)

    def offer(self, job: Job) -> bool:
        """Queues a job without waiting, and says whether there was room for it."""
        try:
            self._jobs.put_nowait(job)
        except queue.Full:
            return False
        return True

    def finish(self, timeout: float) -> bool:
        """Waits up to `timeout` for the queued jobs, and says whether they are all done."""
        waiter = threading.Thread(target=self._jobs.join, daemon=True)
        waiter.start()
        waiter.join(timeout)
        return not waiter.is_alive()

    def _run(self) -> None:
        while True:
            job = self._jobs.get()
            try:
                self._work(job)
            finally:
                self._jobs.task_done()
