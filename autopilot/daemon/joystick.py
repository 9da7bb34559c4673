"""Reads a joystick, or a radio-control receiver that appears as one, and gives its orders."""

import fcntl
import math
import struct
from pathlib import Path
from typing import NamedTuple

from evdev import ecodes

from autopilot.config.joystick import Joystick
from autopilot.daemon.input_device import Device, InputLine
from autopilot.messages import Order
from policies.files.errors import InputError
from policies.units import clamp

SWITCH_ON = 2 / 3
QUIET_S = 10.0
"""Linux reports only changes, so a receiver that has lost its signal looks like a still hand.

Sticks that do not move at all for this long are let go. Any movement takes the boat again.
"""
HEARTBEAT_S = 1.0
USUAL_RANGE = -32768, 32767

_EVIOCGABS = 0x80184540
_ABSINFO = struct.Struct("6i")
"""This is Linux's `struct input_absinfo`, which begins with the value, the least and the most."""


class Control(NamedTuple):
    kind: int
    code: int


def controls(settings: Joystick, boat_file: Path) -> dict[str, Control]:
    """Gives the axis or the button for each job. Raises InputError."""
    found = {}
    for job in ("switch", "rudder", "sheet"):
        if (name := getattr(settings, job)) is None:
            continue
        is_button = job == "switch" and name.startswith(("BTN_", "KEY_"))
        code = ecodes.ecodes.get(name) if is_button or name.startswith("ABS_") else None
        if code is None or (not is_button and code >= ecodes.ABS_MAX):
            problem = f"`joystick.{job}` is {name[:80]!r}, which is no axis."
            remedy = "Use Linux's name, like ABS_X, or for the switch BTN_TL. `evtest` shows them."
            raise InputError(boat_file, f"{problem} {remedy}")
        found[job] = Control(ecodes.EV_KEY if is_button else ecodes.EV_ABS, code)
    if len(set(found.values())) < len(found):
        raise InputError(boat_file, "`joystick` gives two jobs to one axis. Give each its own.")
    return found


class JoystickLine(InputLine):
    """The switch must be seen to move, so one that was left on does not take her at a start."""

    def __init__(self, settings: Joystick, boat_file: Path) -> None:
        self._jobs = {control: job for job, control in controls(settings, boat_file).items()}
        self._reversed = settings.reverse
        self._ranges: dict[str, tuple[int, int]] = {}
        self._shares: dict[str, float] = {}
        """Each control is this share of the way along its travel."""
        self._port_seen: Device | None = None
        self._moved_at = self._beat_at = -math.inf
        self._has_her = self._barred = False
        super().__init__(str(settings.device))

    def orders(self, t: float, stale: bool) -> list[Order]:
        """With `stale`, the events have waited through a stall, and give no order yet."""
        if (port := self._port) is not self._port_seen:
            self._port_seen, self._shares = port, {}
            if port:
                self._ask_ranges(port)
        for event in self.events():
            if job := self._jobs.get(Control(event.type, event.code)):
                self._note(job, event.value)
                self._moved_at = t
            elif port and (event.type, event.code) == (ecodes.EV_SYN, ecodes.SYN_DROPPED):
                # The switch may have gone off among the events that Linux had no room for.
                was_on = self._shares.pop("switch", 0.0) > SWITCH_ON
                self._ask_ranges(port, of_switch=was_on)
        is_on = self._shares.get("switch", 0.0) > SWITCH_ON
        self._barred &= is_on
        if stale or self._port is None or t - self._moved_at > QUIET_S:
            return []
        had_her, self._has_her = self._has_her, is_on and not self._barred
        if self._has_her:
            rudder = round(2 * self._shares.get("rudder", 0.5) - 1, 3)
            return [Order(command="manual", rudder=rudder, sheet=self._shares.get("sheet"))]
        if had_her:
            return [Order(command="manual", on=False)]
        if self._moved_at == t and t - self._beat_at > HEARTBEAT_S:
            self._beat_at = t
            return [Order(command="heartbeat")]
        return []

    def bar(self) -> None:
        """Standby has been ordered, so a switch that is on must go off before it counts again."""
        self._barred = True

    def _ask_ranges(self, port: Device, of_switch: bool = False) -> None:
        """Asks each axis for its place too, but the switch only with `of_switch`."""
        for (kind, code), job in self._jobs.items():
            self._ranges[job] = USUAL_RANGE if kind == ecodes.EV_ABS else (0, 1)
            try:
                answer = fcntl.ioctl(port.fd, _EVIOCGABS + code % 64, bytes(_ABSINFO.size))
            except OSError:
                continue
            value, least, most, *_ = _ABSINFO.unpack(answer)
            if kind == ecodes.EV_ABS and most > least:
                self._ranges[job] = least, most
                if of_switch or job != "switch":
                    self._note(job, value)

    def _note(self, job: str, value: int) -> None:
        least, most = self._ranges.get(job, USUAL_RANGE)
        share = clamp((value - least) / (most - least), 0.0, 1.0)
        self._shares[job] = round(1 - share if job in self._reversed else share, 4)
