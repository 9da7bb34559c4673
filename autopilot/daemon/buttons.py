"""Reads keypads, radio remotes and GPIO buttons, which Linux presents alike as input devices.

The tick reads them itself, so they work whatever has become of the web server.
"""

import errno
import fcntl
import os
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, Self

from evdev import ecodes
from evdev.eventio import EventIO

from autopilot.config.buttons import Action, Buttons
from autopilot.daemon.keymap import DEFAULT_KEYS, Keymap
from autopilot.daemon.ports import KeptLine
from autopilot.messages import Order
from policies.files.errors import InputError

MOST_ORDERS = 8
"""More than this in one tick come from no thumb, and only standby is kept of them."""
_RELEASED = 0
_PRESSED = 1
_EVIOCGRAB = 0x40044590
_REASONS = {
    errno.ENOENT: "it is not plugged in, or has another name",
    errno.EACCES: "permission is denied. Add this user to the input group",
}


class _Device(EventIO):
    """evdev's own `InputDevice` opens nothing but the kernel's, and the simulator's is a pipe."""

    def __init__(self, path: str) -> None:
        self.fd = os.open(path, os.O_RDONLY | os.O_NONBLOCK)
        # Otherwise a keypad also types at the console's login prompt.
        with suppress(OSError):
            fcntl.ioctl(self.fd, _EVIOCGRAB, 1)

    def close(self) -> None:
        fd, self.fd = self.fd, -1
        if fd >= 0:
            os.close(fd)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


class ButtonLine(KeptLine[_Device]):
    """One device, which is reopened whenever it comes back. Raises InputError for a bad key."""

    def __init__(self, settings: Buttons, boat_file: Path) -> None:
        self._keymap = Keymap(key_codes(settings, boat_file))
        super().__init__(str(settings.device))

    def orders(self, t: float, state: Mapping[str, Any], stale: bool) -> list[Order]:
        """With `stale`, the presses have waited through a stall, and only standby still counts."""
        orders, keymap, port = list[Order](), self._keymap, self._port
        try:
            for event in port.read() if port else ():
                if event.type == ecodes.EV_SYN and event.code == ecodes.SYN_DROPPED:
                    keymap.let_go()
                elif event.type == ecodes.EV_KEY and event.value == _PRESSED:
                    orders += keymap.press(t, event.code, state)
                elif event.type == ecodes.EV_KEY and event.value == _RELEASED:
                    orders += keymap.release(event.code)
        except BlockingIOError:
            pass
        except OSError:
            self._lose()
        if stale or self._port is None or len(orders) > MOST_ORDERS:
            keymap.let_go()
            return [order for order in orders if order.command == "standby"][:1]
        return [*orders, *keymap.wait(t, state)]

    def _open(self) -> _Device:
        return _Device(self._name)

    def _read(self, port: _Device) -> bytes:
        return b""

    def _write(self, port: _Device, data: bytes) -> None:
        pass

    def _explain(self, error: Exception) -> str:
        return _REASONS.get(getattr(error, "errno", 0), f"it is no input device ({error})")


def key_codes(settings: Buttons, boat_file: Path) -> dict[int, Action]:
    actions = {}
    for name, action in (DEFAULT_KEYS | settings.keys).items():
        code = ecodes.ecodes.get(name) if name.startswith(("KEY_", "BTN_")) else None
        if code is None:
            problem = f"`buttons.keys` has {name[:80]!r}, which is no key."
            raise InputError(boat_file, f"{problem} Use Linux's name for it, like KEY_F1 or BTN_0.")
        actions[code] = action
    return actions
