"""How a hull steers: as assumed from its length alone, until that has been learnt."""

import math
from dataclasses import dataclass
from functools import cached_property

_GRAVITY = 9.81
_LIGHT_UNDER_M = 4.0
_TURNING_RUDDER = math.radians(20)


@dataclass(frozen=True)
class Hull:
    length: float
    turning: float = 1.8
    """Nomoto's K': radians turned in a boat length, for each radian of rudder."""
    lag_lengths: float = 0.6
    """Nomoto's T': the boat lengths sailed while a turn builds up."""

    @cached_property
    def time_scale(self) -> float:
        """How long things take, beside a 10 m boat."""
        return math.sqrt(self.length / 10)

    @cached_property
    def is_light(self) -> bool:
        """Says whether she is so small that the wind can blow her astern within seconds."""
        return self.length < _LIGHT_UNDER_M

    @cached_property
    def steerage(self) -> float:
        """The speed below which the rudder does little."""
        return 0.05 * math.sqrt(_GRAVITY * self.length)

    @cached_property
    def cruising(self) -> float:
        """The speed to assume when none is known."""
        return 0.27 * math.sqrt(_GRAVITY * self.length)

    @cached_property
    def turning_radius(self) -> float:
        """The radius of the circle that she sails with as much rudder as the pilot uses."""
        return self.length / (self.turning * _TURNING_RUDDER)

    def turning_gain(self, speed: float) -> float:
        """The steady rate of turn for each radian of rudder."""
        return self.turning * speed / self.length

    def turning_lag(self, speed: float) -> float:
        return self.lag_lengths * self.length / max(abs(speed), 2 * self.steerage)
