"""The face that every policy shows: one situation in, one decision out."""

from dataclasses import dataclass
from enum import IntEnum
from typing import Protocol

from policies.units import wrap

STAND_ON_S = 60.0
"""The gain of a switch is counted against standing on for this long."""


class Tack(IntEnum):
    """The side that the wind is on. Its value is the sign of the wind angle."""

    STARBOARD = 1
    PORT = -1

    @classmethod
    def of(cls, wind_angle: float) -> "Tack":
        return cls.STARBOARD if wrap(wind_angle) >= 0 else cls.PORT

    @property
    def other(self) -> "Tack":
        return Tack.PORT if self is Tack.STARBOARD else Tack.STARBOARD


@dataclass(frozen=True, slots=True)
class Situation:
    """Where the boat is, in the frame of the water."""

    to_mark: complex
    """From the boat to the mark, as metres north + i metres east."""
    heading: float
    tack: Tack
    wind: float
    """Where the wind comes from now."""
    mean_wind: float


@dataclass(frozen=True, slots=True)
class Decision:
    switch: bool
    """Change tack now."""
    course: float
    """The best course through the water on the present tack, whether or not to switch."""
    gain: float
    """Seconds that switching now saves over standing on for a while; negative if it loses."""
    time_to_go: float


class Policy(Protocol):
    @property
    def planner(self) -> str:
        """The name under which the pilot reports this policy's decisions."""

    @property
    def wind_speed(self) -> float:
        """The wind speed for which its angles and times hold."""

    def time_to_go(self, situation: Situation) -> float: ...

    def decide(self, situation: Situation) -> Decision: ...


def gain_of_switching(
    policy: Policy, situation: Situation, velocity: complex, loss: float
) -> float:
    """Switching now, at the given loss, against standing on at the given velocity."""
    stand_on = min(STAND_ON_S, policy.time_to_go(situation) / 2)
    to_mark, heading, tack = situation.to_mark, situation.heading, situation.tack
    winds = situation.wind, situation.mean_wind
    later = Situation(to_mark - velocity * stand_on, heading, tack, *winds)
    switched = Situation(to_mark, heading, tack.other, *winds)
    return stand_on + policy.time_to_go(later) - loss - policy.time_to_go(switched)
