"""Reads keypads, radio remotes and GPIO buttons, which Linux presents alike as input devices.

The tick reads them itself, so they work whatever has become of the web server.
"""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from evdev import ecodes

from autopilot.config.buttons import Action, Buttons
from autopilot.daemon.input_device import InputLine
from autopilot.daemon.keymap import DEFAULT_KEYS, Keymap
from autopilot.messages import Order
from policies.files.errors import InputError

MOST_ORDERS = 8
"""More than this in one tick come from no thumb, and only standby is kept of them."""
_RELEASED = 0
_PRESSED = 1


class ButtonLine(InputLine):
    """One keypad or remote. Raises InputError for a bad key."""

    def __init__(self, settings: Buttons, boat_file: Path) -> None:
        self._keymap = Keymap(key_codes(settings, boat_file))
        super().__init__(str(settings.device))

    def orders(self, t: float, state: Mapping[str, Any], stale: bool) -> list[Order]:
        """With `stale`, the presses have waited through a stall, and only standby still counts."""
        orders, keymap = list[Order](), self._keymap
        for event in self.events():
            if event.type == ecodes.EV_SYN and event.code == ecodes.SYN_DROPPED:
                keymap.let_go()
            elif event.type == ecodes.EV_KEY and event.value == _PRESSED:
                orders += keymap.press(t, event.code, state)
            elif event.type == ecodes.EV_KEY and event.value == _RELEASED:
                orders += keymap.release(event.code)
        if stale or self._port is None or len(orders) > MOST_ORDERS:
            keymap.let_go()
            return [order for order in orders if order.command == "standby"][:1]
        return [*orders, *keymap.wait(t, state)]


def key_codes(settings: Buttons, boat_file: Path) -> dict[int, Action]:
    actions = {}
    for name, action in (DEFAULT_KEYS | settings.keys).items():
        code = ecodes.ecodes.get(name) if name.startswith(("KEY_", "BTN_")) else None
        if code is None:
            problem = f"`buttons.keys` has {name[:80]!r}, which is no key."
            raise InputError(boat_file, f"{problem} Use Linux's name for it, like KEY_F1 or BTN_0.")
        actions[code] = action
    return actions
