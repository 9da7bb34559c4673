"""The ships of a voyage, gathered from one state a second."""

from typing import Any

from autopilot.readout.units import State

SAME_MEETING_S = 600.0
"""A ship that is warned of again within this time is still the same meeting."""
_WARNINGS = ("ship-close", "cannot-keep-clear")


class ShipLog:
    """Counts the targets, and lists each that raised an alarm, with how near she really came."""

    def __init__(self) -> None:
        self._heard: set[object] = set()
        self._meetings: list[State] = []
        self._open: dict[object, tuple[float, State]] = {}

    def add(self, state: State) -> None:
        t = state["t"]
        warning = any(each["active"] and each["code"] in _WARNINGS for each in state["alarms"])
        for ship in state["traffic"]:
            self._heard.add(key := ship["name"] if ship["mmsi"] is None else ship["mmsi"])
            warned_at, meeting = self._open.get(key, (t, None))
            meeting = meeting if t - warned_at < SAME_MEETING_S else None
            if ship["distress"] or (warning and ship["danger"] and not ship["silenced"]):
                if meeting is None:
                    first = ("mmsi", "distress", "range_m", "cpa_m", "tcpa_s")
                    meeting = {"t": t, "time": state["time"]} | {each: ship[each] for each in first}
                    self._meetings.append(meeting)
                self._open[key] = t, meeting
            if meeting is not None:
                ranges = [meeting.get("nearest_m"), ship["range_m"]]
                nearest = min((each for each in ranges if each is not None), default=None)
                meeting.update(name=ship["name"], nearest_m=nearest)

    def result(self) -> dict[str, Any]:
        return {"heard": len(self._heard), "warned_of": self._meetings}
