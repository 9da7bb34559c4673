"""Plays a replay's ticks on the helm page, against the clock."""

import math
import time
from collections.abc import Callable, Iterable

from autopilot.pilot import Pilot
from autopilot.web.exchange import Exchange

EVERY_S = 0.1
"""A state is shown this often, in real time."""
LONGEST_STEP_S = 1.0
"""A state is shown at least this often, in the log's time."""


class Showing:
    """Publishes a replay's states to the helm page, at `speed` times real time."""

    def __init__(self, exchange: Exchange, speed: float, skip: float) -> None:
        """`skip` is how many seconds to hurry through."""
        self._exchange, self._speed, self._skip = exchange, speed, skip

    def play(self, ticks: Iterable[tuple[float, Pilot]], begin: Callable[[], None]) -> None:
        """Plays the ticks, and calls `begin` once there is something to show. Gaps take no time."""
        step, begun = min(EVERY_S * self._speed, LONGEST_STEP_S), False
        shown, played, due = -math.inf, 0.0, time.monotonic()
        for t, pilot in ticks:
            if 0 <= t - shown < step - 1e-6:
                continue
            self._exchange.publish(pilot.state(), pilot.scene())
            passed = t - shown if 0 < t - shown < 2 * LONGEST_STEP_S else 0.0
            shown, played = t, played + passed
            if not begun and (begun := bool(self._exchange.state["sentences"]["used"])):
                begin()
            hurrying = played < self._skip or not begun
            due = max(due + (0.0 if hurrying else passed / self._speed), time.monotonic())
            time.sleep(max(due - time.monotonic(), 0.0))
        if not begun:
            begin()

    def hold(self) -> None:
        """Shows the last moment for ever."""
        while True:
            self._exchange.state = self._exchange.state | {"notices": ["The log has ended."]}
            time.sleep(EVERY_S)
