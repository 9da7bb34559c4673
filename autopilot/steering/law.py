"""From heading error to rudder angle, for a boat whose steering is known only roughly.

The rudder is the helm that holds a straight course, which the yaw filter learns, plus a
correction for where the boat will be pointing a moment from now. A small error is corrected in
proportion. A large one gets no more rudder than the drive can take off again before the boat
has turned that far, which is what keeps a slow drive from swinging a quick boat to and fro.
"""

import math

from autopilot.estimation.estimate import Estimate
from autopilot.estimation.hull import Hull
from policies.units import clamp

GAIN = 1.0
"""Rudder for each unit of error."""
BANDWIDTH = 0.5
"""In rad/s for a 10 m boat. The gain drops at speed so as to stay within it."""
LOOK_AHEAD_S = 0.6
"""The delay of instruments and drive. The hull's own lag is added to it."""
LOOK_AHEAD_LAGS = 0.8
LIVELIER = 1.3
"""The boat may answer its rudder this many times as well as its length suggests."""
STERNWAY = 0.1
"""In m/s. Going astern faster than this, the rudder works the other way."""


def rudder_for(error: float, estimate: Estimate, hull: Hull, rate: float, most: float) -> float:
    """`rate` is how fast the drive moves the rudder, and `most` how far, beyond the helm."""
    speed = hull.cruising if estimate.speed is None else estimate.speed
    turning = hull.turning_gain(max(abs(speed), hull.steerage))
    ahead = LOOK_AHEAD_S + LOOK_AHEAD_LAGS * hull.turning_lag(max(speed, hull.cruising / 2))
    miss = error - estimate.yaw_rate * ahead
    # The slower the boat, the more rudder it takes to do the same.
    gain = GAIN * clamp(hull.cruising / max(abs(speed), 1e-3), 1.0, 2.0)
    gain = min(gain, BANDWIDTH * (10 / hull.length) ** 0.25 / turning)
    recoverable = math.sqrt(2 * rate * abs(miss) / (LIVELIER * turning))
    correction = math.copysign(min(gain * abs(miss), recoverable), miss)
    if speed < -STERNWAY:
        return clamp(-correction, -most, most)
    helm = estimate.helm
    return clamp(helm + correction, min(helm, 0.0) - most, max(helm, 0.0) + most)
