"""The daemon's time, which no change to the system clock can move."""

import time

from autopilot.messages import TICK_S

STALL_S = 1.0
"""A tick this late, in real time, is a stall. By then every drive has timed out."""


def _now() -> float:
    """Reads a clock that runs on while a laptop sleeps, as Linux's monotonic one does not."""
    return (
        time.clock_gettime(time.CLOCK_BOOTTIME)
        if hasattr(time, "CLOCK_BOOTTIME")
        else time.monotonic()
    )


class TickClock:
    """Paces the ticks at `speed` times real time, and detects stalls."""

    def __init__(self, speed: float) -> None:
        self._speed = speed
        self._started = self._due = self._ticked = _now()

    def wait(self) -> tuple[float, bool]:
        """Sleeps until the next tick. Gives its time, and whether the daemon has stalled."""
        time.sleep(max(self._due - _now(), 0.0))
        now, period = _now(), TICK_S / self._speed
        stalled, self._ticked = now - self._ticked > STALL_S + period, now
        # Ticks that were missed are skipped. A burst of them would have no input to work on.
        self._due = max(self._due + period, now + period / 2)
        return round((now - self._started) * self._speed, 3), stalled
