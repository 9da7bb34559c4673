"""Debounces symptoms into faults, and latches their alarms until the crew has seen them."""

from collections.abc import Mapping
from typing import NamedTuple

from autopilot.messages import Mode
from autopilot.supervisor.faults import BY_CODE, FAULTS, Fault

Symptoms = Mapping[str, str]
"""Fault codes, each with a detail for its alarm or an empty string."""


class Alarm(NamedTuple):
    code: str
    text: str
    active: bool
    """False once its fault has cleared, while it waits to be acknowledged."""


class AlarmPanel:
    def __init__(self) -> None:
        self._t = 0.0
        self._evidence: dict[str, float] = {}
        """Seconds with each symptom less seconds without, so that one which flickers adds up."""
        self._active: dict[str, float] = {}
        """When each fault last showed its symptom."""
        self._unacknowledged: set[str] = set()
        self._overtaken: set[str] = set()
        self._details: dict[str, str] = {}

    @property
    def sounding(self) -> bool:
        return bool(self._unacknowledged)

    @property
    def alarms(self) -> list[Alarm]:
        """Active ones first, by gravity. One goes once it has cleared and been acknowledged."""
        listed = self._unacknowledged | self._active.keys()
        active, earlier = list[Alarm](), list[Alarm]()
        for fault in (each for each in (FAULTS if listed else ()) if each.code in listed):
            if fault.code in self._active or (fault.event and fault.code not in self._overtaken):
                active.append(self._alarm(fault, True, fault.text, fault.fallback * (not active)))
            else:
                earlier.append(self._alarm(fault, False, "Earlier:", fault.cause))
        return active + earlier

    def review(self, t: float, symptoms: Symptoms) -> None:
        before, dt, self._t = self._t, t - self._t, t
        if not (symptoms or self._evidence or self._active):
            return
        for code in self._evidence.keys() - symptoms.keys():
            self._evidence[code] -= dt
            if self._evidence[code] <= 0:
                del self._evidence[code]
        for code in symptoms:
            after = BY_CODE[code].after
            self._evidence[code] = min(self._evidence.get(code, -dt) + dt, after)
            happened_again = BY_CODE[code].event and self._active.get(code, before) < before
            if code in self._active and not happened_again:
                self._active[code] = t
            elif self._evidence[code] >= after:
                self._active[code], self._details[code] = t, symptoms[code]
                self._unacknowledged.add(code)
                self._overtaken.discard(code)
        for code, seen in list(self._active.items()):
            if t - seen > BY_CODE[code].clears:
                del self._active[code]

    def shows(self, code: str) -> bool:
        return code in self._active

    def supersede(self, code: str, by: str) -> None:
        """Takes a warning off the panel while the alarm for what it warned of is sounding."""
        if by in self._unacknowledged:
            self._unacknowledged.discard(code)
            self._active.pop(code, None)

    def acknowledge(self) -> None:
        self._unacknowledged.clear()

    def note_engaging(self) -> None:
        """An event that ended the steering is over once the pilot steers again."""
        self._overtaken = {code for code in self._unacknowledged if BY_CODE[code].rules_out}

    def objection(self, mode: Mode) -> Fault | None:
        """The gravest fault that rules a mode out."""
        faults = [BY_CODE[code] for code in self._active if mode in BY_CODE[code].rules_out]
        return min(faults, key=FAULTS.index, default=None)

    def _alarm(self, fault: Fault, active: bool, *words: str) -> Alarm:
        text = " ".join(filter(None, (*words, self._details[fault.code])))
        return Alarm(fault.code, text, active)
