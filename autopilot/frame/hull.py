"""How a hull steers: as assumed from its length alone, until that has been learnt."""

import math
from dataclasses import dataclass
from functools import cached_property

_GRAVITY = 9.81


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
    def steerage(self) -> float:
        """The speed below which the rudder does little."""
        return 0.05 * math.sqrt(_GRAVITY * self.length)

    @cached_property
    def cruising(self) -> float:
        """The speed to assume when none is known."""
        return 0.27 * math.sqrt(_GRAVITY * self.length)

    def turning_gain(self, speed: float) -> float:
        """The steady rate of turn for each radian of rudder."""
        return self.turning * speed / self.length

    def turning_lag(self, speed: float) -> float:
        return self.lag_lengths * self.length / max(abs(speed), 2 * self.steerage)
