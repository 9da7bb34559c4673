"""What has been learnt of a motor and its linkage: its speed, its backlash and its usual current.

The motor's running is counted in effort, which is seconds at full duty or the equal of that.
"""

import math

from policies.units import DEGREE, clamp

MOVED = 0.4 * DEGREE
"""Feedback that has changed by this much has moved, and is not just noisy."""
LAG_S = 0.2
"""A command shows in the feedback after this long: a tick each way, and the motor's ramp."""
UP_TO_SPEED_S = 0.45
"""By this long after a start, the ramp and the inrush of current are over."""
FIRST_RATE = 5 * DEGREE
"""An ordinary drive's rate, per second. It is assumed until this one has been seen to run."""
KNOWN_AFTER = 1 * DEGREE
"""The speed is known once the motor has moved the rudder this far."""
REMEMBERED_TRAVEL = 20 * DEGREE
"""The speed is the mean over about this much travel, so that it follows the load."""
SLIGHT_BACKLASH_S = 0.4
"""Backlash of less effort than this cannot be told from the motor's ramp."""
BACKLASH_GAIN = 0.3
"""The share by which each reversal corrects the backlash."""
STROKE_S = 0.8
"""In holding a course the motor usually runs for this long at a time, plus its backlash."""
SLOWEST_USEFUL_RATE = 0.7 * DEGREE
"""The least rate that is reported, per second. With less, steering would hardly use the rudder."""

MOST_BACKLASH = 10 * DEGREE
"""A worn linkage may lose this much travel, though a load that holds it tight hides that."""
LEAST_PATIENCE_S = 2.0
"""A rudder that has not moved is never suspect after less effort than this."""
FIRST_PATIENCE_S = 2.7
"""A motor of unknown speed gets this much effort: 5 degrees of backlash on the slowest rams."""
MOST_PATIENCE_S = 10.0
"""No drive is allowed more effort than this, however slow and slack it seems."""
TAKE_UP_S = 1.5
"""The effort that a loaded rudder may need to start moving, once the backlash is taken up."""
SLOWED_TO = 0.3
"""A load may slow the motor to this share of its usual speed without stalling it."""

STRAIN = 1.3
"""A motor that draws this many times its light-load current is straining."""
STRAIN_OF_LIMIT = 0.6
"""Until the light-load current is known, a motor at this share of its limit is straining."""
STRAIN_OF_MEAN = 1.6
"""Until then, this many times the mean current of short runs is also strain, though less surely."""
CURRENT_NOISE_A = 0.15
"""A smaller rise in current is noise. So a board with no current sensor never shows strain."""
CURRENT_FALL_GAIN = 0.3
"""The light-load current follows a lower reading by this share."""
CURRENT_RISE_GAIN = 0.01
"""It follows a higher reading by only this share, since that may be a heavy load."""


def useful_rate(rate: float, backlash: float) -> float:
    """Gives the rate that the steering can count on, which backlash cuts at every reversal."""
    return max(rate / (1 + max(backlash - SLIGHT_BACKLASH_S, 0.0) / STROKE_S), SLOWEST_USEFUL_RATE)


class MotorModel:
    """A model of the motor, which learns from each movement and predicts the next."""

    def __init__(self, max_amps: float) -> None:
        self.backlash: float | None = None
        """The effort that is lost when the motor reverses."""
        self._max_amps = max_amps
        self._light_amps: float | None = None
        self._travel = self._effort = self._charge = 0.0

    @property
    def known(self) -> bool:
        return self._travel > KNOWN_AFTER and self._effort > 0

    @property
    def rate(self) -> float:
        """The rudder's travel for each second of effort, under the load that it has had."""
        return self._travel / self._effort if self.known else FIRST_RATE

    @property
    def creeping(self) -> float:
        """The effort in which a heavily loaded rudder goes far enough to be seen."""
        return MOVED / (SLOWED_TO * self.rate)

    @property
    def widest_backlash(self) -> float:
        """The effort that would cross any backlash that this drive may have."""
        worn = MOST_BACKLASH / self.rate + UP_TO_SPEED_S if self.known else FIRST_PATIENCE_S
        return min(worn, MOST_PATIENCE_S)

    @property
    def patience(self) -> float:
        """The effort after which a working drive would have moved the rudder."""
        expected = (self.backlash or 0.0) + TAKE_UP_S + self.creeping
        if self.backlash is None or not self.known:
            expected = max(expected, self.widest_backlash)
        return clamp(expected, LEAST_PATIENCE_S, MOST_PATIENCE_S)

    def strains(self, amps: float) -> bool:
        """Says whether a current at full duty is too much for a motor that turns freely."""
        if self._light_amps is None:
            mean = self._charge / self._effort if self.known and self._charge else math.inf
            return amps > min(
                STRAIN_OF_LIMIT * self._max_amps, STRAIN_OF_MEAN * mean + CURRENT_NOISE_A
            )
        return amps > STRAIN * self._light_amps + CURRENT_NOISE_A

    def learn_travel(self, travel: float, effort: float, charge: float, amps: float | None) -> None:
        """Learns from a movement with no reversal, which took `charge` ampere-seconds.

        `amps` is given only at full duty.
        """
        kept = math.exp(-travel / REMEMBERED_TRAVEL)
        self._travel, self._effort = self._travel * kept + travel, self._effort * kept + effort
        self._charge = self._charge * kept + charge
        if amps is not None:
            light = amps if self._light_amps is None else self._light_amps
            gain = CURRENT_FALL_GAIN if amps < light else CURRENT_RISE_GAIN
            self._light_amps = light + (amps - light) * gain

    def learn_reversal(self, effort: float, at_once: bool = False) -> None:
        """Learns the backlash from the effort that the rudder took to start back.

        With `at_once`, a larger figure replaces the estimate instead of being blended in.
        """
        lost = clamp(effort - LAG_S - MOVED / self.rate, 0.0, MOST_PATIENCE_S)
        if self.backlash is None or at_once:
            self.backlash = max(lost, self.backlash or 0.0)
        else:
            self.backlash += (lost - self.backlash) * BACKLASH_GAIN
