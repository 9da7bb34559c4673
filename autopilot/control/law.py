"""The steering law, which turns a heading error into a rudder angle.

It is a linear-quadratic regulator on the yaw filter's states, with limits for use at sea.

It is designed afresh each tick for the boat's speed. It stiffens as the error grows, so that an
easy helm never lets the boat stray far. And it asks for no more rudder than the drive can take off
again in time, which is what keeps a slow drive from swinging a quick boat to and fro.
"""

import cmath
import math

from autopilot.control.regulator import Regulator, design
from autopilot.frame.estimate import Estimate
from autopilot.messages import TICK_S
from policies.units import DEGREE, blend, clamp

ECONOMY = 0.12
"""The stiffness at a response of 0, per second for a 10 m boat."""
PERFORMANCE = 1.0
"""The stiffness at a response of 1, per second for a 10 m boat."""
FIRMEST = 1.5
"""The stiffness in a turn or far off course, per second for a 10 m boat."""
CALM_S = 7.0
"""How much a rate of turn counts beside a heading error. This damping stops the boat hunting."""
CALM_WHEN_LOST_S = 4.0
"""The weight of the rate of turn once the heading error has reached `LOST`."""
CALM_IN_A_TURN_S = 1.0
"""The weight of the rate of turn during a deliberate turn."""
STRAYING = 8 * DEGREE
"""Beyond this heading error the helm begins to firm up, whatever the response."""
LOST = 20 * DEGREE
"""At this heading error the helm is as stiff as it is in a turn."""
MEET = 3.0
"""At a response of 1 the wave feed-forward is multiplied by this, to offset the damping."""
DEAD_BAND = 0.1 * DEGREE
"""The order stands until the rudder that is wanted is this far from it."""
SLACK = 0.1 * DEGREE
BANDWIDTH = 0.75
"""The loop's highest bandwidth, in rad/s for a 10 m boat. Stiffness drops at speed to keep it."""
MOST_PROPORTION = 2.5
DRIVE_DELAY_S = 0.5
LIVELIER = 1.3
"""The boat may answer its rudder this many times as well as is believed."""
STERNWAY = 0.1
"""When the boat goes astern faster than this, in m/s, the rudder works the other way."""
HURRY = 2.0
"""In a turn the drive itself is the limit, so the order is smoothed this much less."""
WIND_UP_S = 1.0
"""Anti-windup: the wanted rudder leads the real one by about what the drive moves in this long."""


class Law:
    """Works out each tick's rudder order from the heading error and the estimate."""

    def __init__(self, response: float) -> None:
        """`response` runs from 0, which lets the waves' yaw pass, to 1, which meets it early."""
        self.response = response
        self._wanted = self._order = 0.0
        self._steered_at = -math.inf

    def rudder(
        self, error: float, estimate: Estimate, rate: float, most: float, firmly: bool = False
    ) -> float:
        """Gives the rudder order for this tick.

        `rate` is how fast the drive moves the rudder. `most` is how far the rudder may go beyond
        the helm that holds a straight course.
        """
        hull, helm = estimate.hull, estimate.helm
        speed = estimate.likely_speed
        urgency = 1.0 if firmly else clamp((abs(error) - STRAYING) / (LOST - STRAYING), 0.0, 1.0)
        gain = hull.turning_gain(max(abs(speed), hull.steerage))
        if estimate.reckoning:
            # This is the cautious controller: a gain that is in doubt is taken to be higher.
            gain *= 1 + estimate.reckoning.answer_sd**2
        lag = hull.turning_lag(max(speed, hull.cruising / 2))
        stiffness = _between(_between(ECONOMY, PERFORMANCE, self.response), FIRMEST, urgency)
        calm = CALM_IN_A_TURN_S if firmly else _between(CALM_S, CALM_WHEN_LOST_S, urgency)
        quickest = (BANDWIDTH / math.sqrt(hull.time_scale)) ** 3 * lag / gain
        stiffness = min(stiffness / hull.time_scale, quickest)
        regulator = design(gain, lag, stiffness, calm * hull.time_scale)

        miss = error - estimate.yaw_rate * (regulator.look_ahead + DRIVE_DELAY_S)
        miss -= MEET * self.response * (1 - urgency) * _wave_to_meet(estimate, regulator)
        recoverable = math.sqrt(2 * rate * abs(miss) / (LIVELIER * gain))
        proportion = min(regulator.proportion, MOST_PROPORTION)
        correction = math.copysign(min(proportion * abs(miss), recoverable), miss)
        if speed < -STERNWAY:
            target = clamp(-correction, -most, most)
        else:
            target = clamp(helm + correction, min(helm, 0.0) - most, max(helm, 0.0) + most)
        return self._move(target, estimate, regulator.quickness * (1 + HURRY * urgency), rate)

    def _move(self, target: float, estimate: Estimate, quickness: float, rate: float) -> float:
        if estimate.t - self._steered_at > 3 * TICK_S:
            self._wanted = self._order = (
                estimate.helm if estimate.rudder is None else estimate.rudder
            )
        self._steered_at = estimate.t
        rudder = self._order if estimate.rudder is None else estimate.rudder
        # A rudder that stands in its drive's dead band keeps the demand growing until it moves.
        slack = clamp(self._wanted - rudder, -SLACK, SLACK)
        wanted = self._wanted + (target - self._wanted + slack) * blend(TICK_S, 1 / quickness)
        lead = rate * WIND_UP_S + DEGREE
        self._wanted = wanted = clamp(wanted, rudder - lead, rudder + lead)
        self._order = clamp(self._order, wanted - DEAD_BAND, wanted + DEAD_BAND)
        return self._order


def _between(first: float, last: float, share: float) -> float:
    return first * math.pow(last / first, share)


def _wave_to_meet(estimate: Estimate, regulator: Regulator) -> float:
    sea = estimate.seaway
    if not sea.identified:
        return 0.0
    pole = sea.frequency * complex(-sea.damping, math.sqrt(1 - sea.damping**2))
    yaw, rate = estimate.wave_yaw, estimate.wave_rate
    mode = complex(yaw, (pole.real * yaw - rate) / pole.imag)
    return (mode * cmath.exp(pole * DRIVE_DELAY_S) * regulator.preview(pole)).real
