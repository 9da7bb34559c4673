"""Reckons the angle of a rudder that has no sensor.

The motor's running time moves the estimate, and the yaw filter corrects it by the boat's answer,
which is what keeps the steering's integral action. That answer shows only the product of the
rudder's rate and the hull's turning gain. It is shared between the two by how well each is known,
and what is left of the doubt is the angle's error of scale.
"""

import math
from dataclasses import replace

from autopilot.estimation.calibration.stored import StoredMotor
from autopilot.estimation.motor_fit import MotorBelief, MotorFit
from autopilot.estimation.yaw import YawFilter
from autopilot.frame.drive import MotorRun, Reckoning
from autopilot.frame.hull import Hull
from policies.units import DEGREE, blend, clamp

USUAL_RATE = 7 * DEGREE
"""It is on the fast side, since a drive that is faster than believed swings the boat to and fro."""
RATE_SD = 0.5
"""This and the next five are standard deviations of logarithms."""
MEASURED_RATE_SD = 0.12
TURNING_SD = 0.35
LAG_SD = 0.4
REMEMBERED_SD = 0.2
"""A fit from an earlier run is doubted by this much, since the boat's trim will have changed."""
FELT = 0.85
"""Heel, load and a blade near its stall leave the boat about this share of her usual answer."""
LOAD_SD = 0.2
"""The water's load makes each stroke longer or shorter than it was reckoned by this share."""
USUAL_BACKLASH_S = 0.1
BACKLASH_SD_S = 0.6
MEASURED_BACKLASH_SD_S = 0.2
SHORTEST_STROKE = 2 * DEGREE
"""A shorter stroke is as uncertain as this one, for the motor's ramp and the backlash."""
CORRECTED_IN_S = 3.0
"""An error passes from the helm to the angle over this long, so the motor does not chase noise."""
STOP_SD = 2 * DEGREE
"""The motor has run about this far in vain by the time that an end stop is noticed."""


class RudderReckoner:
    """Keeps the reckoned angle, and all that has been learnt of the motor."""

    def __init__(self, stored: StoredMotor | None = None) -> None:
        self.run_angle: float | None = None
        """This is the angle by running time alone. It drifts, and owes nothing to the compass."""
        self._fit, self._stored = MotorFit(), stored
        self._belief: MotorBelief | None = None
        self._rate, self._scale_sd, self._hull = USUAL_RATE, 0.0, Hull(1.0)
        self._angle = self._lead = self._stroke = 0.0

    def advance(
        self, dt: float, run: MotorRun | None, yaw: YawFilter, speed: float
    ) -> float | None:
        """Gives the angle for the yaw filter to predict by. It is None unless the clutch is in."""
        if run is None or not run.held:
            if yaw.follower:
                yaw.end_reckoning()
            self.run_angle = None
            return None
        beginning = yaw.follower is None
        if beginning:
            self._fit.restart()
        if self._belief is None or beginning or self._fit.has_news:
            self._belief = self._weigh(run, yaw.hull)
        yaw.hull = self._hull
        if beginning or self.run_angle is None:
            self._angle = self.run_angle = yaw.begin_reckoning(self._fit, speed)
            self._lead = self._stroke = 0.0

        play, pushed = self._belief.backlash / 2, self._lead + run.effort
        self._lead = clamp(pushed, -play, play)
        moved = (pushed - self._lead) * self._rate if run.effort else 0.0
        self._angle, self.run_angle = self._angle + moved, self.run_angle + moved
        self._fit.push(dt, run.effort, moved, self._hull, self._rate)
        travel = run.effort * self._rate
        self._stroke = self._stroke + travel if self._stroke * travel > 0 else travel
        spread = 2 * abs(travel) * max(abs(self._stroke), SHORTEST_STROKE)
        doubt = (LOAD_SD**2 + self._belief.gain_sd**2) * spread + STOP_SD**2 * run.stopped
        yaw.doubt_rudder(dt, doubt)
        return self._angle

    def correct(self, dt: float, yaw: YawFilter, teaches: bool) -> Reckoning | None:
        """Takes in what this tick's readings have shown. `teaches` says that they are sound."""
        if self.run_angle is None or self._belief is None:
            return None
        self._fit.learning = teaches
        error, sd = yaw.take_rudder_error(blend(dt, CORRECTED_IN_S))
        self._angle -= error
        backlash = self._belief.backlash
        return Reckoning(
            self._angle,
            math.hypot(sd, self._scale_sd * self._angle),
            self._scale_sd,
            self._rate,
            backlash,
            self._lead,
            self._fit.reversed,
            self._belief.gain_sd,
        )

    def forget_evidence(self) -> None:
        """The readings that it came from have turned out to be wrong."""
        self._fit.forget()

    def stored(self) -> StoredMotor | None:
        belief = self._belief
        if belief is None or belief.gain_sd >= REMEMBERED_SD or self._fit.reversed:
            return self._stored
        return StoredMotor(gain=belief.gain, lag=belief.lag, backlash_s=belief.backlash)

    def _weigh(self, run: MotorRun, hull: Hull) -> MotorBelief:
        turning = hull.turning * FELT
        rate, rate_sd = (run.rate, MEASURED_RATE_SD) if run.rate else (USUAL_RATE, RATE_SD)
        both = math.hypot(rate_sd, TURNING_SD)
        backlash = USUAL_BACKLASH_S, BACKLASH_SD_S
        if run.backlash is not None:
            backlash = run.backlash, MEASURED_BACKLASH_SD_S
        prior = MotorBelief(turning * rate, both, hull.lag_lengths, LAG_SD, *backlash)
        if old := self._stored:
            sd = REMEMBERED_SD
            prior = MotorBelief(old.gain, sd, old.lag, sd, old.backlash_s, MEASURED_BACKLASH_SD_S)
        belief = self._fit.weigh(prior)
        self._rate = rate * (belief.gain / (turning * rate)) ** ((rate_sd / both) ** 2)
        self._scale_sd = math.hypot(rate_sd * TURNING_SD / both, belief.gain_sd)
        self._hull = replace(hull, turning=belief.gain / self._rate, lag_lengths=belief.lag)
        return belief
