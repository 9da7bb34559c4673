"""A voyage's figures, one row a second, with the policy's calls to turn."""

import math
from array import array
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from autopilot.readout.units import State
from autopilot.readout.words import BY_CREW

KEPT = (
    "t", "lat", "lon", "heading_deg", "stw_kn", "sog_kn", "polar_kn",
    "twd_deg", "tws_kn", "twa_deg", "current_set_deg", "current_drift_kn", "motoring",
)  # fmt: skip
CORRECTIONS = {"vane_offset_deg": 0.0, "log_scale": 1.0}
"""The pilot changes these as it learns, and hindsight uses one figure for the whole log."""
LONGEST_STEP_S = 2.5
"""States that are further apart have a gap between them."""
SAME_CALL_S = 60
"""A call that comes back within this long, with the boat on the same tack, is the same one."""

Series = NDArray[np.float64]


@dataclass
class Call:
    """A stretch in which the policy wanted the other tack."""

    row: int
    last_row: int
    kind: str
    leaving: str
    mark: str
    reason: str


class Logbook:
    """Collects a voyage's states into columns of figures."""

    def __init__(self) -> None:
        self.calls: list[Call] = []
        self.seconds = 0
        further = "mean_deg", "utc_s", "to_gun_s"
        self._columns = {key: array("d") for key in (*KEPT, *further, *CORRECTIONS)}

    def __getitem__(self, key: str) -> Series:
        """Gives one column, with NaN wherever the figure was not known."""
        return np.frombuffer(self._columns[key])

    @property
    def after_gap(self) -> NDArray[np.bool_]:
        steps = np.diff(self["t"], prepend=self["t"][:1])
        return (steps < 0) | (steps > LONGEST_STEP_S)

    @property
    def speed_kn(self) -> Series:
        """The speed through the water, or over the ground where there was no log."""
        return np.where(np.isnan(self["stw_kn"]), self["sog_kn"], self["stw_kn"])

    def add(self, state: State) -> None:
        outlook, time = state["outlook"], state["time"]
        further = {"mean_deg": outlook and outlook["mean_deg"], "utc_s": time and _seconds(time)}
        further["to_gun_s"] = state["start"] and state["start"]["seconds"]
        for key, otherwise in CORRECTIONS.items():
            further[key] = figure["value"] if (figure := state["calibration"][key]) else otherwise
        for key, column in self._columns.items():
            value = further[key] if key in further else state[key]
            column.append(math.nan if value is None else value)
        self._note_call(state)
        self.seconds += 1

    def time_of(self, row: int) -> str:
        """Gives a row's time in UTC, or else as the time from the start."""
        utc = self["utc_s"][row]
        minutes, seconds = divmod(row if math.isnan(utc) else int(utc), 60)
        return f"{'+' * math.isnan(utc)}{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"

    def _note_call(self, state: State) -> None:
        manoeuvre, row = state["manoeuvre"], self.seconds
        if (
            not (manoeuvre and state["mark"] and manoeuvre["reason"] != BY_CREW)
            or manoeuvre["due_in_s"]
        ):
            return
        leaving = "port" if manoeuvre["onto"] == "starboard" else "starboard"
        last = self.calls[-1] if self.calls else None
        if last and last.leaving == leaving and row - last.last_row < SAME_CALL_S:
            last.last_row = row
        else:
            mark, reason = state["mark"]["name"], manoeuvre["reason"]
            self.calls.append(Call(row, row, manoeuvre["turn"], leaving, mark, reason))


def _seconds(time: str) -> float:
    hours, minutes, seconds = time.removesuffix("Z").rpartition("T")[2].split(":")
    return 3600 * int(hours) + 60 * int(minutes) + float(seconds)
