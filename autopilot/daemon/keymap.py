"""Turns presses of keys into orders. It reads no device and no clock."""

from collections.abc import Iterator, Mapping
from typing import Any

from autopilot.config.buttons import Action
from autopilot.messages import Order

_KEYS_FOR: dict[Action, str] = {
    "standby": "KEY_KP0 KEY_0 KEY_ESC KEY_STOP KEY_BACK KEY_STOPCD BTN_0",
    "heading": "KEY_KP7 KEY_7 KEY_PLAYPAUSE BTN_1",
    "wind": "KEY_KP8 KEY_8",
    "route": "KEY_KP9 KEY_9",
    "apparent": "KEY_KPSLASH",
    "port-1": "KEY_KP1 KEY_1 KEY_LEFT BTN_2",
    "starboard-1": "KEY_KP3 KEY_3 KEY_RIGHT BTN_3",
    "port-10": "KEY_KP4 KEY_4 KEY_PREVIOUSSONG BTN_4",
    "starboard-10": "KEY_KP6 KEY_6 KEY_NEXTSONG BTN_5",
    "acknowledge": "KEY_KP5 KEY_5 KEY_MUTE",
    "confirm": "KEY_KPENTER KEY_ENTER KEY_OK BTN_6",
    "cancel": "KEY_KPDOT KEY_BACKSPACE BTN_7",
    "tack": "KEY_KPPLUS",
    "gybe": "KEY_KPMINUS",
    "motoring": "KEY_KP2 KEY_2",
    "man-overboard": "KEY_KPASTERISK BTN_9",
}
DEFAULT_KEYS = {key: action for action, keys in _KEYS_FOR.items() for key in keys.split()}

HOLD_S = 1.0
"""An order that a knee or a sleeve must not give needs its key held for this long."""
LONGEST_JOG_S = 10.0
"""A key that has stuck, or whose release was lost on the radio, jogs for no longer than this."""
JOG_EVERY_S = 0.15
_HELD = frozenset({"tack", "gybe", "next-mark", "motoring", "man-overboard"})
_MODES = frozenset({"heading", "wind", "apparent", "route", "station"})


class Keymap:
    """The keys that turn the boat jog the rudder instead while the pilot is in standby."""

    def __init__(self, actions: Mapping[int, Action]) -> None:
        self._actions = actions
        self._held: dict[int, float] = {}
        """Each key that is waiting out its hold went down at this time."""
        self._jog: tuple[int, float] | None = None
        self._jogged_at = 0.0

    def press(self, t: float, code: int, state: Mapping[str, Any]) -> Iterator[Order]:
        action = self._actions.get(code, "nothing")
        side, _, degrees = action.partition("-")
        if action == "standby":
            self.let_go()
        if action in _HELD:
            self._held[code] = t
        elif degrees and state["wanted_mode"] == "standby":
            self._jog, self._jogged_at = (code, t), t
            yield _order("jog", side=side)
        elif degrees:
            yield _order("adjust", degrees=float(degrees) * (-1 if side == "port" else 1))
        elif action in _MODES:
            yield _order("engage", mode=action)
        elif action != "nothing":
            yield _order(action)

    def release(self, code: int) -> Iterator[Order]:
        self._held.pop(code, None)
        if self._jog and self._jog[0] == code:
            self._jog = None
            yield _order("jog")

    def wait(self, t: float, state: Mapping[str, Any]) -> Iterator[Order]:
        """Gives the orders of the keys that are still down. Call it in every tick."""
        for code in [code for code, since in self._held.items() if t - since >= HOLD_S]:
            del self._held[code]
            action = self._actions[code]
            yield (
                _order(action, on=not state["motoring"]) if action == "motoring" else _order(action)
            )
        if self._jog and (t - self._jog[1] > LONGEST_JOG_S or state["wanted_mode"] != "standby"):
            self._jog = None
        if self._jog and t - self._jogged_at > JOG_EVERY_S:
            self._jogged_at = t
            yield _order("jog", side=self._actions[self._jog[0]].partition("-")[0])

    def let_go(self) -> None:
        """Forgets every key that is down, since its release may never be heard."""
        self._held, self._jog = {}, None


def _order(command: str, **details: object) -> Order:
    return Order.model_validate({"command": command, **details})
