"""Keeps a boat from circling a mark that she cannot turn tightly enough to reach."""

import cmath
import math

from autopilot.frame.advice import Advice
from autopilot.frame.estimate import Estimate
from policies.units import DEGREE, vector

ROOM_RADII = 4.0
"""From this many turning radii off, she can turn and settle on a course for the mark."""
ABEAM = 70 * DEGREE
CIRCLED = 240 * DEGREE
"""Sailing straight past a mark swings its bearing by less than half a turn. This much is a loop."""
LONGEST_RUN_OFF_S = 60.0


class MissWatch:
    """After one miss she stands on, and comes back afresh. After two, the mark is passed."""

    def __init__(self) -> None:
        self._leg, self._missed = -1, False
        self._to_aim, self._swung = 0j, 0.0
        self._runs_off_until = -math.inf
        self._angle: float | None = None

    def gives_up(self, leg: int, to_aim: complex, reached: float, estimate: Estimate) -> bool:
        """Call it while the pilot steers for a point, which is `reached` from that distance."""
        last, self._to_aim, radius = self._to_aim, to_aim, estimate.hull.turning_radius
        if leg != self._leg:
            self._leg, self._missed, last = leg, False, 0j
        if not last or abs(to_aim) > ROOM_RADII * radius + reached:
            self._swung, self._runs_off_until, self._angle = 0.0, -math.inf, None
            return False
        if estimate.t < self._runs_off_until:
            return False
        self._swung += cmath.phase(to_aim / last)
        seen = to_aim * vector(-estimate.heading, 1.0)
        from_centre = abs(complex(seen.real, abs(seen.imag) - radius))
        inside_turn = abs(cmath.phase(seen)) > ABEAM and from_centre < radius - reached
        if not (inside_turn or abs(self._swung) > CIRCLED):
            return False
        again, self._missed = self._missed, True
        self._swung, self._runs_off_until = 0.0, estimate.t + LONGEST_RUN_OFF_S
        return again or estimate.motoring

    def standing_on(self, leg: int, advice: Advice) -> Advice:
        """Has the advice keep her wind angle, for as long as she is running off."""
        now = advice.plan.now
        if leg != self._leg or now.t >= self._runs_off_until:
            return advice
        self._angle = self._angle or max(now.wind_angle, now.breeze.curve.beat)
        return advice._replace(switch=None, wrong_tack=False, held=self._angle)
