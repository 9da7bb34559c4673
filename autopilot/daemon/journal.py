"""Writes each change of mode, alarm and notice to standard error, which may block."""

import os
import sys
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from autopilot.daemon.background import Background


class Journal:
    """The daemon's log. A thread writes it, and lines are dropped if that falls behind."""

    def __init__(self) -> None:
        self._standing: list[str] = []
        self._alarms: list[str] = []
        self._writer = Background("journal", self._write, depth=100)

    def say(self, line: str) -> None:
        self._writer.offer(line)

    def follow(self, state: Mapping[str, Any]) -> None:
        standing = [
            f"Mode: {'rudder held' if state['rudder_held'] else state['mode']}",
            *state["notices"],
        ]
        if mark := state["mark"]:
            standing.append(f"Mark {mark['number']} of {state['marks']}: {mark['name']}")
        if (manoeuvre := state["manoeuvre"]) and manoeuvre["status"] != "cleared":
            standing.append(f"{manoeuvre['turn'].capitalize()} {manoeuvre['status']}")
        for line in standing:
            if line not in self._standing:
                self.say(f"{state['t']:8.1f} s  {line}")
        self._standing = standing
        active = {each["code"]: each["text"] for each in state["alarms"] if each["active"]}
        for code in (code for code in active if code not in self._alarms):
            self.say(f"{state['t']:8.1f} s  ALARM {code}: {active[code]}")
        for code in (code for code in self._alarms if code not in active):
            self.say(f"{state['t']:8.1f} s  Over: {code}")
        self._alarms = [*active]

    def close(self) -> None:
        self._writer.finish(timeout=0.2)

    def _write(self, line: str) -> None:
        # Not through sys.stderr: a thread blocked there would hold its lock while Python exits.
        with suppress(OSError):
            os.write(sys.stderr.fileno(), f"{line}\n".encode(errors="replace"))
