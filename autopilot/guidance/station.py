"""Station mode."""

import math
from typing import Any

from autopilot.frame.advice import CourseChange, Navigation, Switch, Turn
from autopilot.frame.demand import Demand, WindAngles, WindCourse
from autopilot.frame.estimate import Breeze, Estimate
from autopilot.frame.modes import ModeSpec, Need
from autopilot.frame.turning import Turning
from autopilot.guidance.wind import WindMode
from autopilot.messages import Memory
from policies.geodesy import Position
from policies.interface import Tack
from policies.polar import side_force
from policies.units import DEGREE, blend, clamp, vector

TURNS_AT = 0.45
"""She goes round this share of the radius from the middle, which leaves the rest for the turn."""
LEAST_REACH_LENGTHS = 2.5
"""Each reach goes at least this far past the middle, or she would have no speed to tack with."""
CONE = 0.5
"""From far to windward or to leeward, she works back within this share of the distance."""
GYBES_FROM = 0.4
"""A tack gains ground to windward, so from this share of the radius up there she gybes."""
DEEPEST = 145 * DEGREE
LIES_OFF_BEAT = 15 * DEGREE
COURSE_S = 2.0
CURVE = 12 * DEGREE
"""A course is announced as curving once it is this far from its own mean over `CURVE_S`."""
CURVE_S = 15.0


class StationMode(WindMode):
    """Stays near one place, by reaching to and fro across the wind in a figure of eight.

    Each reach is steered back toward the line across the wind through the place. The same rule
    makes her beat or run back to it from any distance. If she may not go round, and the pilot has
    her sheet, she lies to.
    """

    spec = ModeSpec(
        "station",
        Need.DRIVE | Need.STEERING | Need.NORTH | Need.WIND | Need.POSITION,
        ("wind", "last-wind", "hold"),
        under_sail=True,
        keeps_station=True,
        adjusts_as="wind",
    )
    _switch: Switch | None = None
    _tack = Tack.STARBOARD
    _angle_now = _mean_angle = 0.0
    _steered_at = -math.inf

    def demand(self, estimate: Estimate, nav: Navigation, turning: Turning) -> Demand:
        place, position, breeze = self.setpoint.station, estimate.position, estimate.breeze
        if not (place and position and breeze):
            return super().demand(estimate, nav, turning)
        self.setpoint.take_over(estimate)
        tack = estimate.tack
        # The real part is her distance to windward, and the other is to the right, looking upwind.
        offset = position.toward(place) * -vector(-breeze.direction, 1.0)
        angles = {each: self._angle_back(each, offset, breeze, estimate) for each in Tack}
        if estimate.t - self._steered_at > COURSE_S or tack is not self._tack:
            first = angles[tack] if turning.manoeuvre else self.setpoint.angle
            self._switch, self._tack = None, tack
            self._angle_now, self._mean_angle = angles[tack], first
        self._steered_at = estimate.t
        self._switch = self._next_switch(offset, estimate, turning.leave.rules.warning_s)
        lying_to = self.setpoint.trims and turning.held_up
        wanted = breeze.sailable(breeze.curve.beat + LIES_OFF_BEAT) if lying_to else angles[tack]
        change = self._steer_toward(wanted, estimate)
        angles[tack] = breeze.sailable(self._angle_now)
        both = WindAngles(angles[Tack.PORT], angles[Tack.STARBOARD])
        return Demand(WindCourse(both, breeze, lying_to=lying_to), self._switch, change)

    def enter(self, estimate: Estimate) -> None:
        super().enter(estimate)
        self.setpoint.keep_station_at(estimate.position)
        self._steered_at = -math.inf

    def save(self, estimate: Estimate) -> dict[str, Any]:
        return {"station": self.setpoint.station}

    def restore(self, memory: Memory, estimate: Estimate) -> None:
        if memory.station:
            self.setpoint.keep_station_at(Position(*memory.station))

    def _reach(self, estimate: Estimate) -> float:
        return max(TURNS_AT * self.setpoint.radius, LEAST_REACH_LENGTHS * estimate.hull.length)

    def _angle_back(self, tack: Tack, offset: complex, breeze: Breeze, estimate: Estimate) -> float:
        """Gives the wind angle that makes good a track toward the line, on one tack."""
        ahead = max(tack * offset.imag, self._reach(estimate))
        track = math.atan2(ahead, -offset.real)
        closest = breeze.curve.beat
        deepest = max(min(DEEPEST, breeze.deepest), closest)
        speed = max(breeze.curve.speed(clamp(track, closest, deepest)), estimate.hull.steerage)
        across = (estimate.current * vector(tack * track - breeze.direction, 1.0)).imag
        track += tack * math.asin(clamp(across / speed, -0.5, 0.5))
        return clamp(track - estimate.leeway * side_force(track), closest, deepest)

    def _next_switch(self, offset: complex, estimate: Estimate, warning: float) -> Switch | None:
        """One that has come due stays so, and keeps its kind, until she has gone round."""
        last, tack = self._switch, estimate.tack
        left = max(self._reach(estimate), CONE * abs(offset.real)) + tack * offset.imag
        if last and not last.due_in and left < self._reach(estimate) / 2:
            return last
        across = math.sin(clamp(self._angle_now, 0.0, math.pi)) * estimate.likely_speed
        due_in = max(left, 0.0) / max(across, estimate.hull.steerage)
        if due_in > warning * (2 if last else 1):
            return None
        turn = Turn.GYBE if offset.real > GYBES_FROM * self.setpoint.radius else Turn.TACK
        # Just after a tack she is high, and has yet to run back down to the line.
        turn = last.turn if last else turn
        return Switch(turn, tack.other, due_in, 0.0 if due_in else 1.0, for_station=True)

    def _steer_toward(self, wanted: float, estimate: Estimate) -> CourseChange | None:
        self._angle_now += (wanted - self._angle_now) * blend(estimate.dt, COURSE_S)
        self._mean_angle += (self._angle_now - self._mean_angle) * blend(estimate.dt, CURVE_S)
        curve = estimate.tack * (self._mean_angle - self._angle_now)
        return CourseChange(curve, 0.0) if abs(curve) > CURVE else None
