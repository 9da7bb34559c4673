"""Draws the chart only when someone is looking, and once for all of them."""

import asyncio
import json
import math
import time

from autopilot.readout.chart import draw
from autopilot.web.exchange import Exchange

REDRAW_S = 2.0
"""The chart of one leg is redrawn no more often than this."""
SOONEST_S = 0.3
"""The chart of a new leg is drawn as soon as this after the last drawing."""


class Charts:
    """Caches the latest chart, and redraws it on a thread when it is asked for and out of date."""

    def __init__(self, exchange: Exchange) -> None:
        self._exchange, self._lock = exchange, asyncio.Lock()
        self._drawn, self._drawn_at, self._subject = "", -math.inf, (0, False, 0)

    async def latest(self) -> str:
        """Gives the present chart as JSON."""
        async with self._lock:
            scene, now = self._exchange.scene, time.monotonic()
            subject = scene.leg, scene.plan is None, self._exchange.jumps
            if subject != self._subject:
                await asyncio.sleep(self._drawn_at + SOONEST_S - now)
            elif now - self._drawn_at < REDRAW_S:
                return self._drawn
            # On a thread of its own, so that an order never waits for it.
            chart = await asyncio.to_thread(draw, scene, self._exchange.right_of_way.give_way)
            self._exchange.right_of_way.give_way()
            self._drawn = json.dumps(chart, separators=(",", ":"))
            self._drawn_at, self._subject = time.monotonic(), subject
            return self._drawn
