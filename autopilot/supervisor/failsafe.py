"""Watches the link to the shore and the battery, and says when the boat file's action is due."""

import math

from autopilot.config.failsafe import Action, FailsafeSettings
from autopilot.frame.codes import NO_SYMPTOMS, Code, Symptoms
from policies.units import blend

VOLTS_S = 10.0
"""The voltage is averaged over this long, since it sags whenever the winch runs."""
FIRST_MEAN_S = 5.0
RECOVERED = 1.03
"""A battery is no longer low at this many times the limit."""
DOING: dict[Action, str] = {
    "carry-on": "The pilot carries on.",
    "station": "The pilot is to hold station.",
    "home": "The pilot is to sail home.",
}
_BY_GRAVITY = tuple(DOING)


class Failsafe:
    """Each trouble acts once. Where two fall due together, the graver action is taken.

    An action stays in force when its trouble clears. Only an order changes what she does then.
    """

    def __init__(self, settings: FailsafeSettings) -> None:
        self.due: Action | None = None
        self._settings = settings
        self._volts = self._measured_s = 0.0
        self._heard_at: float | None = None
        self._standing: dict[Code, Action] = {}
        self._answers: dict[Code, str] = {}
        self._hindrance = ""

    def note_contact(self, t: float) -> None:
        self._heard_at = t

    def note_done(self, said: str) -> None:
        """The troubles that were waiting have been answered, and their alarms are to say this."""
        self._answers = dict.fromkeys(self._standing, said) | self._answers
        self.due, self._hindrance = None, ""

    def note_overruled(self) -> None:
        """The crew has chosen what to do about the troubles that stand."""
        self._answers = {}
        self.note_done("")

    def note_refused(self, reason: str) -> None:
        self._hindrance = f"Its action is held up. {reason}"

    def update(self, t: float, dt: float, volts: float | None, engaged: bool) -> Symptoms:
        contact, battery = self._settings.lost_contact, self._settings.low_battery
        if not (contact or battery):
            return NO_SYMPTOMS
        if self._heard_at is None or not engaged:
            self._heard_at = t
        was_low, standing = Code.LOW_BATTERY in self._standing, {}
        if contact and t - self._heard_at > contact.after_s:
            standing[Code.LOST_CONTACT] = contact.action
        if battery and self._mean(dt, volts) < battery.volts * (RECOVERED if was_low else 1.0):
            standing[Code.LOW_BATTERY] = battery.action
        self._standing = standing
        self._answers = {code: said for code, said in self._answers.items() if code in standing}
        waiting = [action for code, action in standing.items() if code not in self._answers]
        gravest = max([_BY_GRAVITY[0], *waiting], key=_BY_GRAVITY.index)
        self.due = None if gravest == "carry-on" else gravest
        self._hindrance = self._hindrance if self.due else ""
        said = self._hindrance or DOING[gravest]
        return {code: self._answers.get(code, said) if engaged else "" for code in standing}

    def _mean(self, dt: float, volts: float | None) -> float:
        if volts is not None and dt > 0:
            self._measured_s += dt
            self._volts += (volts - self._volts) * max(blend(dt, VOLTS_S), dt / self._measured_s)
        return self._volts if self._measured_s >= FIRST_MEAN_S else math.inf
