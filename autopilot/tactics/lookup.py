"""Reads a policy for a real boat, which a policy knows to have no leeway and no current.

Current moves the mark: in the frame of the water it will be at `to_mark - current * time` when
the boat gets there. Leeway turns the wind: a boat that slides to leeward follows the track of one
that does not, in a wind that heads it by as much. A margin from the dead run does the reverse.
"""

import cmath
import math

from autopilot.estimation.hull import side_force
from autopilot.tactics.advice import Conditions
from policies.face import STAND_ON_S, Policy, Situation, Tack
from policies.units import clamp, vector, wrap

MOST_STEPS = 16
CLOSE_ENOUGH = 0.004
"""As a share of the time to go."""
HOPELESS = 8.0
"""A current that makes a leg this many times as long is taken to bar it."""
SLOWEST = 0.05


class Lookup:
    def __init__(self, policy: Policy, curve_speed: float, conditions: Conditions) -> None:
        """`curve_speed` is the boat's polar speed as a share of that in the policy's wind."""
        self._policy, self._now = policy, conditions
        self._pace = 1 / clamp(conditions.performance * curve_speed, 0.2, 5.0)

    def aim(self, to_mark: complex) -> tuple[complex, float | None]:
        """Where to sail through the water, and how long that takes.

        The time is the first root of `time_to_go(to_mark - current * time) = time`. Each step is
        too short to pass it, which matters where the current is faster than the boat.
        """
        now, curve = self._now, self._now.breeze.curve
        slowest = min(
            abs(curve.speed(angle) * math.cos(angle)) for angle in (curve.beat, curve.run)
        )
        steepest = abs(now.current) / max(slowest * now.performance, SLOWEST)
        still_water = short = self._time_to_go(to_mark)
        time = 0.0
        for _ in range(MOST_STEPS):
            time += short / (1 + steepest)
            if not steepest or abs(short) < CLOSE_ENOUGH * time:
                break
            if time > HOPELESS * still_water:
                return to_mark - now.current * time, None
            short = self._time_to_go(to_mark - now.current * time) - time
        return to_mark - now.current * time, time

    def angle(self, aim: complex, tack: Tack) -> float:
        """The wind angle to steer on a tack."""
        breeze = self._now.breeze
        situation = self._situation(aim, tack, slides_as=tack)
        track = tack * (breeze.direction - self._policy.decide(situation).course)
        track = wrap(track - math.pi / 2) + math.pi / 2
        return breeze.sailable(track - self._leeway(aim))

    def cost_of_standing_on(self, aim: complex) -> float | None:
        """In seconds a second; None unless the policy says to switch."""
        tack = self._now.tack
        # It is the new tack that has to fetch the mark, so its leeway is the one that counts.
        decision = self._policy.decide(self._situation(aim, tack, slides_as=tack.other))
        stand_on = clamp(decision.time_to_go / 2, 1.0, STAND_ON_S)
        return max(decision.gain, 0.0) / stand_on if decision.switch else None

    def velocity(self, angle: float) -> complex:
        """Through the water, on the present tack."""
        now = self._now
        track = now.breeze.direction - now.tack * (angle + now.leeway * side_force(angle))
        return vector(track, now.breeze.curve.speed(angle) * now.performance)

    def _time_to_go(self, aim: complex) -> float:
        now, breeze = self._now, self._now.breeze
        time = self._policy.time_to_go(self._situation(aim, now.tack, slides_as=None))
        # On a beat, leeway comes straight off the ground made to windward.
        beat, off_wind = breeze.curve.beat, abs(wrap(cmath.phase(aim) - breeze.direction))
        lost = math.cos(max(beat, min(off_wind, beat + now.leeway))) / math.cos(beat + now.leeway)
        return time * self._pace * clamp(lost, 1.0, 2.0)

    def _situation(self, aim: complex, tack: Tack, slides_as: Tack | None) -> Situation:
        breeze, turn = self._now.breeze, 0.0
        if slides_as is not None:
            downwind = math.cos(cmath.phase(aim) - breeze.direction) < 0
            margin = max(breeze.curve.run - breeze.deepest, 0.0) if downwind else 0.0
            turn = slides_as * (self._leeway(aim) - margin)
        wind, mean = breeze.direction - turn, breeze.mean_direction - turn
        return Situation(aim, self._now.heading, tack, wind, mean)

    def _leeway(self, aim: complex) -> float:
        breeze = self._now.breeze
        off_wind = abs(wrap(cmath.phase(aim) - breeze.direction))
        return self._now.leeway * side_force(clamp(off_wind, breeze.curve.beat, breeze.curve.run))
