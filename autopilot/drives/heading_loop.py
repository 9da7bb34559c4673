"""Finds the bearing that makes another autopilot hold the heading that we want.

Some pilots steer a bearing as a heading, and some as a track over the ground. Once the boat has
settled, either kind gives

    bearing sent = heading + share * drift + bias

where the drift is the GPS course less the heading, the share is 0 for the first kind and 1 for the
second, and the bias is the difference between the two pilots' compasses. A Kalman filter learns the
share and the bias from the heading that the boat really holds. Knowing the share is what keeps the
heading right straight after a tack, when the drift has changed.
"""

import math

from autopilot.frame.drive import Motion
from autopilot.messages import TICK_S
from policies.units import DEGREE, blend, clamp, wrap

DRIFT_S = 4.0
"""The drift is smoothed over this long, which is about what pypilot does at sailing speeds."""
MOST_DRIFT = 60 * DEGREE
"""With more drift than this the boat has hardly any way on, and nothing is learnt."""
FOLLOWS_S = 3.0
"""The other pilot is taken to follow a change of bearing with this time constant."""
SETTLES_S = 6.0
"""After a turn, the uncertainty in the other pilot's heading decays with this time constant."""
SMALL_TURN = 8 * DEGREE
"""In a larger turn the other pilot's rudder saturates, so uncertainty grows quadratically."""
LONG_TURN = 45 * DEGREE
"""Nothing is learnt with this far still to turn. Losing steerage way counts as such a turn."""
WANDER = 2 * DEGREE
"""The other pilot strays this far from a steady course. It is the filter's measurement noise."""
WANDER_S = 3.0
"""Each stray from the course lasts about this long."""

FIRST_SHARE_SD = 0.5
"""The share may be anything from 0 to 1 at first."""
FIRST_BIAS_SD = 2 * DEGREE
"""Two compasses on one boat usually agree this well."""
SHARE_NOISE = 0.006
"""The share's process noise, per root second. It lets a wrong estimate be corrected."""
BIAS_NOISE = 0.07 * DEGREE
"""The bias's process noise, per root second. It trims a small error out in under a minute."""
SURPRISE = 3 * DEGREE
"""An innovation of some multiple of this shows a wrong estimate, and raises the process noise."""
MOST_SURPRISE = 4.0
"""No larger multiple of `SURPRISE` counts, which keeps the loop stable round a slow pilot."""
MOST_BIAS = 10 * DEGREE
"""Anti-windup: the bias stays within this, even while the other pilot is not listening."""
ASTRAY = 6 * DEGREE
"""A settled boat that is this far off, beyond all that may be trimmed out, is not being steered."""


class HeadingLoop:
    """An outer loop round another autopilot, which corrects the bearing that is sent to it.

    `share` is given if the kind of pilot is known, and is otherwise learnt.
    """

    def __init__(self, share: float | None) -> None:
        self._share, self._bias = share or 0.0, 0.0
        self._most_share_variance = FIRST_SHARE_SD**2 if share is None else 0.0
        self._share_variance, self._covariance = self._most_share_variance, 0.0
        self._bias_variance = FIRST_BIAS_SD**2
        self.astray = False
        """Whether the other pilot's heading is further from ours than the bias may make up."""
        self._steering_for = self._drift = self._unsettled = self._recent_heading = 0.0
        # The other pilot's response so far, to what was wanted, and to each term of the equation.
        self._to_wanted = self._to_sent = self._to_drift = self._to_bias = 0.0

    def bearing(self, wanted: float, motion: Motion) -> float:
        """Gives the bearing to send for the `wanted` heading. Call it in every tick of steering."""
        if not self._steering_for:
            self._to_wanted = self._to_sent = self._recent_heading = motion.heading
            self._to_drift = self._to_bias = self._unsettled = 0.0
        self._steering_for += TICK_S
        if motion.drift is not None:
            weight = max(blend(TICK_S, DRIFT_S), TICK_S / self._steering_for)
            self._drift = wrap(self._drift + wrap(motion.drift - self._drift) * weight)
        usual = clamp(self._drift, -MOST_DRIFT, MOST_DRIFT)
        turning = abs(wrap(wanted - motion.heading)) > LONG_TURN
        if motion.answers_helm and usual == self._drift and not turning:
            self._learn(motion.heading)
        else:
            self._unsettled = max(self._unsettled, LONG_TURN)
        # A small error in the share would be a large one in so much drift, so there it is rounded.
        allowance = self._share * usual + round(self._share) * (self._drift - usual)
        sent = wanted + allowance + self._bias
        self._follow(wanted, sent, motion.heading)
        return sent % math.tau

    def release(self) -> None:
        """Ends a spell of steering. What has been learnt is kept for the next."""
        self._steering_for, self.astray = 0.0, False

    def _follow(self, wanted: float, sent: float, heading: float) -> None:
        weight, to_turn = blend(TICK_S, FOLLOWS_S), wrap(wanted - self._to_wanted)
        swing = wrap(heading - self._recent_heading)
        # The doubt that a turn has raised stays for as long as the boat is still swinging.
        fading = self._unsettled * (1 - blend(TICK_S, SETTLES_S))
        self._unsettled = max(abs(to_turn), fading, min(self._unsettled, 2 * abs(swing)))
        self._recent_heading += swing * weight
        self._to_wanted += to_turn * weight
        self._to_sent += wrap(sent - self._to_sent) * weight
        self._to_drift += (self._drift - self._to_drift) * weight
        self._to_bias += (1 - self._to_bias) * weight

    def _learn(self, heading: float) -> None:
        drift, bias = self._to_drift, self._to_bias
        innovation = wrap(self._to_sent - heading - self._share * drift - self._bias * bias)
        doubt = self._unsettled * max(self._unsettled / SMALL_TURN, 1.0)
        surprise = min(abs(innovation) / math.hypot(SURPRISE, doubt), MOST_SURPRISE)
        growth = (1 + surprise**2) * TICK_S
        self._share_variance += min(
            SHARE_NOISE**2 * growth, max(self._most_share_variance - self._share_variance, 0.0)
        )
        self._bias_variance += BIAS_NOISE**2 * growth * (self._bias_variance < MOST_BIAS**2)

        with_share = self._share_variance * drift + self._covariance * bias
        with_bias = self._covariance * drift + self._bias_variance * bias
        noise = (WANDER**2 + doubt**2) * WANDER_S / TICK_S
        spread = with_share * drift + with_bias * bias + noise
        self._share = clamp(self._share + with_share * innovation / spread, 0.0, 1.0)
        self._bias = clamp(self._bias + with_bias * innovation / spread, -MOST_BIAS, MOST_BIAS)
        self.astray = abs(self._bias) == MOST_BIAS and abs(innovation) > ASTRAY + doubt
        self._share_variance -= with_share**2 / spread
        self._covariance -= with_share * with_bias / spread
        self._bias_variance -= with_bias**2 / spread
