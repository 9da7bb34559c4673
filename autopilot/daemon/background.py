"""A thread behind a bounded queue, for work that may block while the tick may not."""

import queue
import threading
from collections.abc import Callable
from typing import Generic, TypeVar

Job = TypeVar("Job")


class Background(Generic[Job]):
    def __init__(self, name: str, work: Callable[[Job], None], depth: int) -> None:
        self._jobs: queue.Queue[Job] = queue.Queue(depth)
        self._work = work
        threading.Thread(target=self._run, name=name, daemon=True).start()

    def offer(self, job: Job) -> bool:
        """Says whether there was room."""
        try:
            self._jobs.put_nowait(job)
        except queue.Full:
            return False
        return True

    def finish(self, timeout: float) -> None:
        """Waits for what is queued, but not for a disk that has stalled."""
        waiter = threading.Thread(target=self._jobs.join, daemon=True)
        waiter.start()
        waiter.join(timeout)

    def _run(self) -> None:
        while True:
            self._work(self._jobs.get())
            self._jobs.task_done()
