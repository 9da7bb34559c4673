"""The interface that every policy has: it takes one situation, and returns one decision."""

from enum import IntEnum
from typing import NamedTuple, Protocol

from policies.units import vector, wrap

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


class Situation(NamedTuple):
    """What a policy is told about the boat, the mark and the wind.

    It is measured over the ground for a policy that knows land, and in the water's frame for any
    other.
    """

    to_mark: complex
    """The vector from the boat to the mark, as metres north + i metres east."""
    heading: float
    tack: Tack
    wind: float
    """Where the wind comes from now."""
    mean_wind: float
    sail: int = 0
    """Which of the policy's sails is set."""


class Decision(NamedTuple):
    switch: bool
    """Whether to change tack now."""
    course: float
    """The best course through the water on the present tack, whether or not to switch."""
    speed: float
    """The boat's speed on that course."""
    loss: float
    """The time that a switch would take."""
    policy: "Policy"
    situation: Situation
    sail: int | None = None
    """The sail to carry, if the policy has a choice of sails."""
    turn_rate: float | None = None
    """The clockwise rate of turn, if the policy knows the turning circle."""

    @property
    def time_to_go(self) -> float:
        return self.policy.time_to_go(self.situation)

    @property
    def gain(self) -> float:
        """The seconds that switching now saves over standing on for a while.

        It is negative if switching loses time.
        """
        now, stand_on = self.situation, min(STAND_ON_S, self.time_to_go / 2)
        later = now._replace(to_mark=now.to_mark - vector(self.course, self.speed * stand_on))
        standing_on = stand_on + self.policy.time_to_go_after(later, stand_on)
        switched = now._replace(tack=now.tack.other)
        return standing_on - self.loss - self.policy.time_to_go_after(switched, self.loss)


class Policy(Protocol):
    """A rule that chooses a tack and a course in any situation, and estimates the time to go."""

    @property
    def planner(self) -> str:
        """The name under which the pilot reports this policy's decisions."""

    @property
    def wind_speed(self) -> float:
        """The wind speed for which its angles and times hold."""

    def time_to_go(self, situation: Situation) -> float: ...

    def time_to_go_after(self, situation: Situation, seconds: float) -> float:
        """Returns the time to go that is expected once the wind has had `seconds` to change."""

    def decide(self, situation: Situation) -> Decision: ...
