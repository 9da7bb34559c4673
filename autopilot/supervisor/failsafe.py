"""Watches the link to the shore and the battery, and says when the boat file's action is due."""

import math

from autopilot.config.failsafe import Action, FailsafeSettings
from autopilot.frame.codes import NO_SYMPTOMS, Code, Symptoms
from policies.units import blend

VOLTS_S = 10.0
"""The voltage is averaged over this long, since it sags whenever the winch runs."""
RECOVERED = 1.03
"""A battery is no longer low at this many times the limit."""
_BY_GRAVITY: tuple[Action, ...] = ("carry-on", "station", "home")
_DOING = {
    "carry-on": "The pilot carries on.",
    "station": "The pilot is to hold station.",
    "home": "The pilot is to sail home.",
}


class Failsafe:
    """Each trouble acts once, and never undoes the graver action of another that still stands.

    An action stays in force when its trouble clears. Only an order changes what she does then.
    """

    def __init__(self, settings: FailsafeSettings) -> None:
        self.due: Action | None = None
        self._settings = settings
        self._volts: float | None = None
        self._heard_at: float | None = None
        self._standing: dict[Code, Action] = {}
        self._answered: set[Code] = set()

    def note_contact(self, t: float) -> None:
        self._heard_at = t

    def note_done(self) -> None:
        """The action has been taken, or the crew has chosen what to do in its place."""
        self._answered, self.due = set(self._standing), None

    def update(self, t: float, dt: float, volts: float | None, engaged: bool) -> Symptoms:
        contact, battery = self._settings.lost_contact, self._settings.low_battery
        if not (contact or battery):
            return NO_SYMPTOMS
        if self._heard_at is None or not engaged:
            self._heard_at = t
        if volts is not None:
            before = volts if self._volts is None else self._volts
            self._volts = before + (volts - before) * blend(dt, VOLTS_S)
        was_low, standing = Code.LOW_BATTERY in self._standing, {}
        if contact and t - self._heard_at > contact.after_s:
            standing[Code.LOST_CONTACT] = contact.action
        level = math.inf if self._volts is None else self._volts
        if battery and level < battery.volts * (RECOVERED if was_low else 1.0):
            standing[Code.LOW_BATTERY] = battery.action
        self._standing = standing
        self._answered &= standing.keys()
        gravest = max([_BY_GRAVITY[0], *standing.values()], key=_BY_GRAVITY.index)
        answered = gravest == "carry-on" or any(standing[c] == gravest for c in self._answered)
        self.due = None if answered else gravest
        return dict.fromkeys(standing, _DOING[gravest] if engaged else "")
