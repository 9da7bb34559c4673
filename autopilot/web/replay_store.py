"""Keeps every second of a replay, so that the page can go to any of them at once."""

import json
import zlib

from autopilot.readout.chart import Scene
from autopilot.readout.units import State
from autopilot.replay.turns import TurnWatch
from autopilot.web import history

LEAD_S = 15
"""A jump to a manoeuvre lands this long before the sails go over."""


class ReplayStore:
    """One thread adds to it while others read what is there already. Gaps take no room in it."""

    def __init__(self) -> None:
        self.complete = False
        self.manoeuvres: list[State] = []
        self._seconds: list[tuple[bytes, Scene]] = []
        self._history: list[str] = []
        self._dictionary, self._turns = b"", TurnWatch()

    def __len__(self) -> int:
        return len(self._seconds)

    def add(self, state: State, scene: Scene) -> None:
        encoded, second = json.dumps(state, separators=(",", ":")).encode(), len(self)
        # States are much alike, so each is packed as its differences from the first.
        self._dictionary = self._dictionary or encoded
        packer = zlib.compressobj(zdict=self._dictionary)
        # A scene is large, and the chart is not redrawn every second.
        if second % history.EVERY_S == 0:
            self._history.append(history.encode(state))
        elif (kept := self._seconds[-1][1]).leg == scene.leg:
            scene = kept
        self._seconds.append((packer.compress(encoded) + packer.flush(), scene))
        if turn := self._turns.take(state["twa_deg"], state["stw_kn"] or state["sog_kn"]):
            crossed = self._turns.crossed_at
            found = {"turn": turn, "onto": state["tack"], "time": self.at(crossed)[0]["time"]}
            self.manoeuvres.append(found | {"at_s": max(crossed - LEAD_S, 0)})

    def at(self, second: int) -> tuple[State, Scene]:
        packed, scene = self._seconds[second]
        return json.loads(zlib.decompressobj(zdict=self._dictionary).decompress(packed)), scene

    def history_to(self, second: int) -> list[str]:
        return self._history[: second // history.EVERY_S + 1]
