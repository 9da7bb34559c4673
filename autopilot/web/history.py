"""The last hours' track and wind, so that a page which has just opened can show them."""

import json
import math
from collections import deque
from collections.abc import Iterable

from autopilot.readout.units import State

EVERY_S = 3
"""A row is added this often."""
KEPT_S = 3 * 3600
"""Rows are kept for this long."""
COLUMNS = ("t", "lat", "lon", "tack", "twd_deg", "tws_kn", "mean_deg")


def encode(state: State) -> str:
    outlook = state["outlook"]
    row = [*(state[key] for key in COLUMNS[:-1]), outlook and outlook["mean_deg"]]
    return json.dumps(row, separators=(",", ":"))


class History:
    """A ring buffer of the boat's position and the wind, which `GET /api/history` serves."""

    def __init__(self) -> None:
        self._rows: deque[str] = deque(maxlen=KEPT_S // EVERY_S)
        """Each row is encoded as it comes. All at once would take several ticks' worth of work."""
        self._added_at = -math.inf

    def add(self, state: State) -> None:
        if state["t"] < self._added_at:
            self._rows.clear()
        elif state["t"] - self._added_at < EVERY_S:
            return
        self._added_at = state["t"]
        self._rows.append(encode(state))

    def replace(self, rows: Iterable[str]) -> None:
        self._rows = deque(rows, self._rows.maxlen)

    def as_json(self) -> str:
        return f'{{"columns":{json.dumps(COLUMNS)},"rows":[{",".join(self._rows.copy())}]}}'
