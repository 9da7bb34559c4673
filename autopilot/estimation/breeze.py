"""The wind as a tactician sees it, and the wind angles that are safe to sail in it."""

import math
from typing import NamedTuple

from autopilot.frame.estimate import Wind
from policies.outlook import Outlook, WindReader
from policies.polar import DEEPEST_ANGLE, Polar, SpeedCurve
from policies.units import DEGREE, blend, clamp, wrap

DIRECTION_S, SPEED_S, SCATTER_S = 6.0, 20.0, 90.0
"""Time constants. A shift shorter than the first is gone before the boat has turned to it."""
MOST_LAG = 12 * DEGREE
"""A shift larger than this is followed at once."""

GYBE_MARGIN, SCATTERS, WANDERS = 8 * DEGREE, 4.0, 3.0
"""A run stays this far from dead downwind, plus so many times the wind's scatter and the helm's."""
SHALLOWEST_RUN = 135 * DEGREE
HEADS_UP = 0.3 * DEGREE
"""Per second. The margin widens no faster than this, or it would add a turn to every squall."""
FIRST_SCATTER = 3 * DEGREE


class Breeze(NamedTuple):
    direction: float
    speed: float
    outlook: Outlook | None
    curve: SpeedCurve
    deepest: float
    """The widest wind angle that is safe from a gybe, in this wind and sea."""

    def sailable(self, angle: float) -> float:
        return clamp(angle, self.curve.no_go, self.deepest)


class BreezeWatch:
    def __init__(self, polar: Polar) -> None:
        self.breeze: Breeze | None = None
        """The last that was known, which outlives the wind instrument."""
        self._polar = polar
        self._reader = WindReader()
        self._started_at = self._updated_at = 0.0
        self._variance = FIRST_SCATTER**2

    def reframe(self, turn: float) -> None:
        self._reader.turn(turn)
        if last := self.breeze:
            self.breeze = last._replace(
                direction=last.direction + turn, outlook=self._reader.outlook
            )

    def update(self, t: float, wind: Wind, wave_yaw: float, wander: float) -> Breeze:
        last, (direction, speed) = self.breeze, wind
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
        self.breeze = Breeze(
            direction % math.tau,
            speed,
            self._reader.outlook,
            self._polar.rounded_curve(speed),
            max(deepest, last.deepest - HEADS_UP * dt) if last else deepest,
        )
        return self.breeze
