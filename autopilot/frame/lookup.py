"""Reads a policy for a real boat, which a policy knows to have no leeway and no current.

Current moves the mark: in the frame of the water it will be at `to_mark - current * time` when
the boat gets there. Leeway turns the wind: a boat that slides to leeward follows the track of one
that does not, in a wind that heads it by as much. A margin from the dead run does the reverse.
"""

import cmath
import math
from copy import copy
from functools import cached_property

import numpy as np

from autopilot.frame.conditions import Conditions
from autopilot.frame.estimate import angle_on
from policies.coastal.leg import Leg
from policies.interface import Decision, Policy, Situation, Tack
from policies.polar import side_force
from policies.units import DEGREE, KNOT, clamp, vector, wrap

MOST_STEPS = 16
CLOSE_ENOUGH = 0.004
"""As a share of the time to go."""
HOPELESS = 8.0
"""A current that makes a leg this many times as long is taken to bar it."""
SLOWEST = 0.05
LIGHT_OVERSTANDS = 1 * DEGREE, 6.5 * DEGREE
"""A light boat overstands by this much, since a breeze would blow her astern in one more tack."""
BREEZE = 8 * KNOT, 12.5 * KNOT
"""The margin grows from the first to the second between these winds."""


class Lookup:
    """A policy read for one mark from one place. It looks up only what is asked for, and once."""

    leg: Leg | None = None
    """A coastal policy was solved for this leg."""

    def __init__(self, policy: Policy, pace: float, now: Conditions, to_mark: complex) -> None:
        """`pace` is the boat's time for a distance, over the policy's."""
        self.policy, self.pace, self.now = policy, pace, now
        self._decisions: dict[tuple[Tack, float], Decision] = {}
        self._angles: dict[Tack, float] = {}
        breeze = now.breeze
        self._slowest = max(breeze.curve.slowest_vmg * now.performance, SLOWEST)
        self._mean = breeze.direction
        if breeze.outlook:
            self._mean = breeze.outlook.mean_ahead(breeze.direction, abs(to_mark) / self._slowest)
        self._aim, self._barred = self._allow_for_current(to_mark)

    @cached_property
    def eta(self) -> float | None:
        """None if the current keeps the boat from the mark."""
        return None if self._barred else self._time_to_go(self._aim)

    @property
    def decision(self) -> Decision:
        """Whether to switch. The new tack has to fetch the mark, so its leeway is what counts."""
        return self._decide(self.now.tack, slides_as=self.now.tack.other)

    @cached_property
    def gain(self) -> float:
        """Seconds that switching now would save."""
        return self.decision.gain

    def angle(self, tack: Tack) -> float:
        """The wind angle to steer on a tack."""
        if tack not in self._angles:
            self._angles[tack] = self._angle(tack)
        return self._angles[tack]

    @property
    def off_wind(self) -> float:
        """The wind angle when pointing through the water at the mark: negative on port."""
        return wrap(self.now.breeze.direction - cmath.phase(self._aim))

    def velocity(self) -> complex:
        """Through the water, on the present tack."""
        return self.velocity_on(self.now.tack, self.angle(self.now.tack))

    def velocity_on(self, tack: Tack, angle: float) -> complex:
        now = self.now
        track = now.breeze.direction - tack * (angle + now.leeway * side_force(angle))
        return vector(track, now.breeze.curve.speed(angle) * now.performance)

    def after(self, seconds: float) -> "Lookup":
        """From further on, on the present tack."""
        return self.at(self._aim - self.velocity() * seconds)

    def moved(self, over_ground: complex, seconds: float, tack: Tack) -> "Lookup":
        """From where the boat will be after some time, on either tack."""
        return self.at(self._aim - over_ground + self.now.current * seconds, tack)

    def at(self, aim: complex, tack: Tack | None = None) -> "Lookup":
        """From wherever the way to the mark through the water is `aim`, and on either tack."""
        there = copy(self)
        there._aim, there._decisions, there._angles = aim, {}, {}
        if tack:
            there.now = self.now._replace(tack=tack)
        for worked_out in ("eta", "gain"):
            vars(there).pop(worked_out, None)
        return there

    def _angle(self, tack: Tack) -> float:
        breeze = self.now.breeze
        track = tack * (breeze.direction - self._decide(tack, slides_as=tack).course)
        return breeze.sailable(angle_on(Tack.STARBOARD, track) - self._leeway())

    def _allow_for_current(self, to_mark: complex) -> tuple[complex, bool]:
        """Where to sail through the water, and whether that is hopeless.

        The time taken is the first root of `time_to_go(to_mark - current * time) = time`. Each step
        is too short to pass it, which matters where the current is faster than the boat.
        """
        if not (current := self.now.current):
            return to_mark, False
        still_water = short = self._time_to_go(to_mark)
        time = 0.0
        for _ in range(MOST_STEPS):
            time += short / (1 + abs(current) / self._slowest)
            if abs(short) < CLOSE_ENOUGH * time or time > HOPELESS * still_water:
                break
            short = self._time_to_go(to_mark - current * time) - time
        return to_mark - current * time, time > HOPELESS * still_water

    def _time_to_go(self, aim: complex) -> float:
        now, breeze = self.now, self.now.breeze
        time = self.policy.time_to_go(
            Situation(aim, now.heading, now.tack, breeze.direction, self._mean)
        )
        # On a beat, leeway comes straight off the ground made to windward.
        beat, off_wind = breeze.curve.beat, abs(wrap(cmath.phase(aim) - breeze.direction))
        lost = math.cos(clamp(off_wind, beat, beat + now.leeway)) / math.cos(beat + now.leeway)
        return time * self.pace * clamp(lost, 1.0, 2.0)

    def _decide(self, tack: Tack, slides_as: Tack) -> Decision:
        breeze, aim = self.now.breeze, self._aim
        downwind = math.cos(cmath.phase(aim) - breeze.direction) < 0
        margin = max(breeze.curve.run - breeze.deepest, 0.0) if downwind else 0.0
        if self.now.light and slides_as is not tack and not downwind:
            margin = -float(np.interp(breeze.speed, BREEZE, LIGHT_OVERSTANDS))
        turn = slides_as * (self._leeway() - margin)
        if (tack, turn) not in self._decisions:
            situation = Situation(
                aim, self.now.heading, tack, breeze.direction - turn, self._mean - turn
            )
            self._decisions[tack, turn] = self.policy.decide(situation)
        return self._decisions[tack, turn]

    def _leeway(self) -> float:
        if not self.now.leeway:
            return 0.0
        breeze = self.now.breeze
        off_wind = abs(wrap(cmath.phase(self._aim) - breeze.direction))
        return self.now.leeway * side_force(clamp(off_wind, breeze.curve.beat, breeze.curve.run))
