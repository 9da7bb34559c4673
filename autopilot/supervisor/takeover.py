"""Keeps the sticks of somebody who has taken the boat over, for as long as they are repeated."""

import math

from autopilot.frame.modes import Sticks
from autopilot.messages import Memory, RefusedError

LAPSES_S = 1.0
"""A takeover ends this long after its last order, so that a lost link cannot leave it standing."""


class Takeover:
    def __init__(self) -> None:
        self.sticks = Sticks(0.0)
        self.interrupted = Memory()
        """The pilot was doing this, and goes back to it."""
        self.lapsed_at = -math.inf
        self._heard_at = self._barred_until = -math.inf

    def admit(self, t: float) -> None:
        """Raises RefusedError for sticks that have gone on without a pause since standby.

        Each refusal prolongs the bar.
        """
        if t < self._barred_until:
            self._barred_until = t + LAPSES_S
            raise RefusedError("Standby has ended the takeover. Switch it off, and on again.")

    def begin(self, interrupted: Memory) -> None:
        self.interrupted = interrupted

    def note_lapsed(self, t: float) -> None:
        self.lapsed_at = t

    def hear(self, t: float, sticks: Sticks) -> None:
        self.sticks, self._heard_at = sticks, t

    def bar(self, t: float) -> None:
        """Standby wins, even over a switch that has stuck."""
        if not self.has_lapsed(t):
            self._barred_until = t + LAPSES_S

    def release(self) -> None:
        self._heard_at = self._barred_until = -math.inf

    def has_lapsed(self, t: float) -> bool:
        return t - self._heard_at > LAPSES_S
