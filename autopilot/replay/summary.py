"""What a voyage came to, gathered from one state a second."""

from collections import Counter
from typing import Any

from autopilot.readout.units import State
from autopilot.replay.turns import TurnWatch

AVERAGED = ("tws_kn", "stw_kn", "sog_kn", "current_drift_kn")


class Summary:
    def __init__(self) -> None:
        self._seconds = 0
        self._start: str | None = None
        self._end: str | None = None
        self._totals = dict.fromkeys(AVERAGED, 0.0)
        self._known: Counter[str] = Counter()
        self._alarms: dict[str, dict[str, Any]] = {}
        self._turns: Counter[str] = Counter()
        self._calibration: State = {}
        self._turn_watch = TurnWatch()

    def add(self, state: State) -> None:
        self._seconds += 1
        self._start, self._end = self._start or state["time"], state["time"] or self._end
        self._calibration = state["calibration"]
        for key in AVERAGED:
            if state[key] is not None:
                self._totals[key] += state[key]
                self._known[key] += 1
        for alarm in state["alarms"]:
            code, text = alarm["code"], alarm["text"]
            first = {"code": code, "text": text, "t": state["t"], "time": state["time"]}
            self._alarms.setdefault(code, first | {"seconds": 0})["seconds"] += 1
        if turn := self._turn_watch.add(state):
            self._turns[turn] += 1

    def result(self) -> dict[str, Any]:
        totals, known = self._totals, self._known
        return {
            "start": self._start,
            "end": self._end,
            "duration_s": self._seconds,
            "distance_nm": round(totals["sog_kn"] / 3600, 2) if known["sog_kn"] else None,
            **{
                f"mean_{key}": round(totals[key] / known[key], 2) + 0.0 if known[key] else None
                for key in AVERAGED
            },
            "tacks": self._turns["tack"],
            "gybes": self._turns["gybe"],
            "calibration": self._calibration,
            "alarms": list(self._alarms.values()),
        }
