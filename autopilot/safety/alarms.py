"""Debounces symptoms into faults, and latches their alarms until the crew has seen them."""

from collections.abc import Mapping
from typing import NamedTuple

from autopilot.messages import Mode
from autopilot.safety.faults import BY_CODE, FAULTS, Fault

Symptoms = Mapping[str, str]
"""Fault codes, each with a detail for its alarm or an empty string."""


class Alarm(NamedTuple):
    code: str
    text: str


class AlarmPanel:
    def __init__(self) -> None:
        self._since: dict[str, float] = {}
        self._active: dict[str, float] = {}
        """When each fault last showed its symptom."""
        self._unacknowledged: set[str] = set()
        self._details: dict[str, str] = {}

    @property
    def sounding(self) -> bool:
        return bool(self._unacknowledged)

    @property
    def alarms(self) -> list[Alarm]:
        """Gravest first. An alarm goes once its fault has cleared and it has been acknowledged."""
        listed = self._unacknowledged | self._active.keys()
        return [
            Alarm(fault.code, f"{fault.text} {self._details[fault.code]}".strip())
            for fault in (FAULTS if listed else ())
            if fault.code in listed
        ]

    def review(self, t: float, symptoms: Symptoms) -> None:
        self._since = {code: self._since.get(code, t) for code in symptoms}
        for code, since in self._since.items():
            if code in self._active:
                self._active[code] = t
            elif t - since >= BY_CODE[code].after:
                self._active[code], self._details[code] = t, symptoms[code]
                self._unacknowledged.add(code)
        for code, seen in list(self._active.items()):
            if t - seen > BY_CODE[code].clears:
                del self._active[code]

    def acknowledge(self) -> None:
        self._unacknowledged.clear()

    def objection(self, mode: Mode) -> Fault | None:
        """The gravest fault that rules a mode out."""
        faults = [BY_CODE[code] for code in self._active if mode in BY_CODE[code].rules_out]
        return min(faults, key=FAULTS.index, default=None)
