"""Gives the depth, without the single false echoes that fish and bubbles make."""

import math
import statistics
from collections import deque

STALE_S = 10.0
READINGS = 3


class Sounder:
    """Keeps the median of the last few readings."""

    def __init__(self) -> None:
        self._recent: deque[float] = deque(maxlen=READINGS)
        self._heard_at = -math.inf
        self._depth = 0.0

    def hear(self, t: float, depth: float) -> None:
        if t - self._heard_at > STALE_S:
            self._recent.clear()
        self._heard_at = t
        self._recent.append(depth)
        self._depth = statistics.median_high(self._recent)

    def depth(self, t: float) -> float | None:
        return self._depth if t - self._heard_at <= STALE_S else None
