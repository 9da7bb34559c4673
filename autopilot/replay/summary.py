"""What a voyage came to, gathered from one state a second."""

from collections import Counter
from datetime import datetime
from typing import Any

from autopilot.readout.units import State
from autopilot.replay.clocks import STEP_S
from autopilot.replay.ships import ShipLog
from policies.geodesy import Position
from policies.units import KNOT, NAUTICAL_MILE

AVERAGED = ("tws_kn", "stw_kn", "sog_kn", "current_drift_kn")
PLOT_EVERY_S = 10
"""Where GPS gives no speed, the distance is that between positions this far apart in time."""


class Summary:
    """Adds up a voyage's time, distance, means and alarms."""

    def __init__(self) -> None:
        self._seconds = 0
        self._start: str | None = None
        self._end: str | None = None
        self._steady_since: str | None = None
        self._fixed = False
        self._metres: float | None = None
        self._plotted: tuple[float, Position] | None = None
        self._totals = dict.fromkeys(AVERAGED, 0.0)
        self._known: Counter[str] = Counter()
        self._alarms: dict[str, dict[str, Any]] = {}
        self._calibration: State = {}
        self._ships = ShipLog()

    def add(self, state: State) -> None:
        self._seconds += 1
        if state["time"]:
            self._note_time(state)
        self._measure(state)
        if state.get("traffic"):
            self._ships.add(state)
        self._calibration = state["calibration"]
        for key in AVERAGED:
            if state[key] is not None:
                self._totals[key] += state[key]
                self._known[key] += 1
        for alarm in state["alarms"]:
            code, text = alarm["code"], alarm["text"]
            first = {"code": code, "text": text, "t": state["t"], "time": state["time"]}
            self._alarms.setdefault(code, first | {"seconds": 0})["seconds"] += alarm["active"]

    def result(self) -> dict[str, Any]:
        totals, known = self._totals, self._known
        return {
            "start": self._start,
            "end": self._end,
            "duration_s": self._seconds,
            "distance_nm": self._metres and round(self._metres / NAUTICAL_MILE, 2),
            **{
                f"mean_{key}": round(totals[key] / known[key], 2) + 0.0 if known[key] else None
                for key in AVERAGED
            },
            "calibration": self._calibration,
            "alarms": list(self._alarms.values()),
            "traffic": self._ships.result(),
        }

    def _note_time(self, state: State) -> None:
        """Updates the start and end times.

        Until its first fix a receiver's time may be anything, and then it jumps.
        """
        time = state["time"]
        if not self._fixed:
            if not (self._end and _follows(self._end, time)):
                self._steady_since = time
            self._fixed = state["lat"] is not None
            self._start = self._steady_since if self._fixed else self._start or time
        self._end = time

    def _measure(self, state: State) -> None:
        if state["sog_kn"] is not None:
            self._metres, self._plotted = (self._metres or 0.0) + state["sog_kn"] * KNOT, None
        elif state["lat"] is not None:
            now, here = state["t"], Position(state["lat"], state["lon"])
            then, there = self._plotted = self._plotted or (now, here)
            if now - then >= PLOT_EVERY_S:
                unbroken = now - then < PLOT_EVERY_S + 1
                self._metres = (self._metres or 0.0) + unbroken * abs(there.offset_to(here))
                self._plotted = now, here


def _follows(earlier: str, later: str) -> bool:
    first, second = (datetime.fromisoformat(f"2000-01-01T{each[-9:]}") for each in (earlier, later))
    return (second - first).seconds <= STEP_S
