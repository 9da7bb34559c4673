"""Turns the failures of background tasks into lines in the journal, and into alarms."""

import logging
import math
import time
from collections.abc import Callable
from queue import SimpleQueue

from autopilot import threads
from autopilot.messages import Mishap

QUIET_S = 600.0
"""A task alarms again only after this long without failing, or it would wake the crew for ever."""
LONGEST_DETAIL = 200
"""This many characters fit in an alarm on a phone. The journal has the rest."""


class Failures(logging.Handler):
    """A handler for all that this process logs, so that no thread blocks on standard error."""

    def __init__(self, say: Callable[[str], None]) -> None:
        super().__init__(logging.WARNING)
        self._say = say
        self._news: SimpleQueue[Mishap] = SimpleQueue()
        self._last: dict[str, tuple[float, str]] = {}
        """When each task last failed, and how."""
        logging.getLogger().addHandler(self)

    def news(self) -> list[Mishap]:
        return [self._news.get() for _ in range(self._news.qsize())]

    def close(self) -> None:
        logging.getLogger().removeHandler(self)
        super().close()

    def emit(self, record: logging.LogRecord) -> None:
        if record.name != threads.LOG.name:
            self._say(self.format(record))
            return
        task, message, now = vars(record)["task"], record.getMessage(), time.monotonic()
        then, said = self._last.get(task, (-math.inf, ""))
        self._last[task], anew = (now, message), now - then > QUIET_S
        # One traceback is enough for a failure that repeats.
        self._say(self.format(record) if anew or message != said else message)
        if anew:
            self._news.put(Mishap("task-failed", message.partition("\n")[0][:LONGEST_DETAIL]))
