"""Takes the flurries out of the wind, and finds how deep it is safe to sail in it."""

import math

from autopilot.frame.estimate import Breeze, Wind
from policies.outlook import Expectation, WindReader
from policies.polar import DEEPEST_ANGLE, Polar
from policies.units import DEGREE, blend, clamp, wrap

PERIOD_S = 0.45
"""The breeze is worked out at most this often."""
DIRECTION_S = 6.0
"""A shift that is shorter than this is gone before the boat has turned to it."""
SPEED_S = 20.0
"""The wind's speed is averaged over this long."""
SCATTER_S = 90.0
"""The scatter of its direction is averaged over this long."""
MOST_LAG = 12 * DEGREE
"""A shift larger than this is followed at once."""

GYBE_MARGIN = 8 * DEGREE
"""A run stays this far from dead downwind in a steady wind and a flat sea."""
SCATTERS = 4.0
"""It stays further off by this many times the wind's scatter."""
WANDERS = 3.0
"""It also allows for this many times the boat's own wander."""
SHALLOWEST_RUN = 135 * DEGREE
HEADS_UP = 0.3 * DEGREE
"""The margin widens by no more than this a second, or it would add a turn to every squall."""
FIRST_SCATTER = 3 * DEGREE


class BreezeWatch:
    """Smooths the true wind, and keeps the history from which its outlook is read."""

    def __init__(self, polar: Polar) -> None:
        self.breeze: Breeze | None = None
        self.polar = polar
        self._reader = WindReader()
        self._started_at = self._updated_at = 0.0
        self._variance = FIRST_SCATTER**2

    def expect(self, t: float, said: Expectation | None) -> None:
        """Takes the crew's word on how the wind will turn. With None, they take it back."""
        self._reader.expect(t, said)

    def hear_forecast(self, said: Expectation | None) -> None:
        self._reader.forecast = said

    def reframe(self, turn: float) -> None:
        self._reader.turn(turn)
        if last := self.breeze:
            self.breeze = last._replace(
                direction=last.direction + turn, outlook=self._reader.outlook
            )

    def update(self, t: float, wind: Wind, wave_yaw: float, wander: float) -> Breeze:
        last, (direction, speed) = self.breeze, wind
        if last and t - self._updated_at < PERIOD_S:
            return last
        dt, self._updated_at = t - self._updated_at, t
        if last is None:
            self._started_at = t
        else:
            # At first there is little history, and the earliest readings are the worst.
            young = blend(dt, max(t - self._started_at, 1e-3) / 4)
            lag = clamp(wrap(wind.direction - last.direction), -MOST_LAG, MOST_LAG)
            direction -= lag * (1 - max(blend(dt, DIRECTION_S), young))
            speed = last.speed + (wind.speed - last.speed) * max(blend(dt, SPEED_S), young)
            self._variance += (lag**2 + wave_yaw**2 - self._variance) * blend(dt, SCATTER_S)
        if t - self._started_at > DIRECTION_S:
            self._reader.observe(t, direction)
        margin = GYBE_MARGIN + math.hypot(SCATTERS * math.sqrt(self._variance), WANDERS * wander)
        deepest = clamp(math.pi - margin, SHALLOWEST_RUN, DEEPEST_ANGLE)
        if last:
            deepest = max(deepest, last.deepest - HEADS_UP * dt)
        self.breeze = Breeze(
            direction % math.tau,
            speed,
            self._reader.outlook,
            self.polar.rounded_curve(speed),
            min(deepest, self.polar.limits[1]),
        )
        return self.breeze
