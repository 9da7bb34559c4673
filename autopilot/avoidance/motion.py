"""How the boat would go over the ground on any heading, once she had settled on it."""

import math
from dataclasses import dataclass

import numpy as np

from autopilot.avoidance.tracks import modelled_velocity
from autopilot.frame.approach import Vectors
from autopilot.frame.estimate import CALM, Breeze, Estimate
from policies.arrays import Reals
from policies.interface import Tack
from policies.units import DEGREE, blend, clamp, vector, wrap

QUICK_S = 5.0
STEADY_S = 40.0
"""A closest approach is minutes away, so her speed and drift are averaged over this long."""
NEW_COURSE = 0.3
"""That starts afresh when her velocity has changed by this share of itself, or by this in m/s."""
NEW_HEADING = 25 * DEGREE
SETTLES_S = 25.0
"""A 10 m boat has her speed back this long after a turn of that size."""
SLOWEST = 0.05


@dataclass(frozen=True)
class Motion:
    """It holds for one time. With no breeze she is under motor, or is taken to keep her speed."""

    measured: complex
    """This is her real velocity over the ground."""
    breeze: Breeze | None
    speed: float
    """With a breeze it is a share of her polar's, and with none it is in metres a second."""
    leeway: float
    drift: complex
    """This is the current, and whatever else the GPS shows that the model does not."""

    def on(self, headings: Reals | float) -> Vectors:
        if self.breeze is None:
            return np.asarray(self.speed * np.exp(1j * headings) + self.drift)
        angles, curve = wrap(self.breeze.direction - np.asarray(headings)), self.breeze.curve
        speeds = self.speed * np.interp(np.abs(angles), curve.angles, curve.speeds)
        slide = self.leeway * np.sign(angles) * (1 + np.cos(angles)) / 2
        return np.asarray(speeds * np.exp(1j * (headings - slide)) + self.drift)

    def headings_for(self, ways: Vectors | complex, tack: Tack) -> Reals:
        """Gives the headings that make good some ways, or else the beat or the run on a tack."""
        bearings = np.asarray(np.angle(ways))
        headings = self._sailable(bearings, tack)
        for _ in range(2):
            aside = wrap(bearings - np.angle(self.on(headings)))
            headings = self._sailable(headings + aside, tack)
        return headings

    def _sailable(self, headings: Reals, tack: Tack) -> Reals:
        if (breeze := self.breeze) is None:
            return headings
        angles = wrap(breeze.direction - headings)
        limited = np.clip(np.abs(angles), breeze.curve.beat, breeze.run)
        sides = np.where(limited == np.abs(angles), np.sign(angles), int(tack))
        return np.asarray(breeze.direction - sides * limited)


class MotionFilter:
    """Learns how the boat is really going. It is only run while there is traffic."""

    def __init__(self) -> None:
        self._t = -math.inf
        self._quick = self._steady = self._drift = 0j
        self._speed, self._performance = 0.0, 1.0
        self._steady_for = self._straight_for = self._heading = self._turned_at = 0.0

    def update(self, estimate: Estimate, under_motor: bool, manoeuvring: bool) -> Motion:
        if (dt := estimate.t - self._t) > STEADY_S:
            self._steady_for = self._straight_for = 0.0
        self._t, modelled, seen = estimate.t, modelled_velocity(estimate), estimate.ground_track
        velocity = vector(seen.course or 0.0, seen.speed) if seen else modelled
        if dt > 0:
            self._follow(velocity, dt)
        breeze = None if under_motor else estimate.breeze
        if estimate.wind and estimate.wind.speed < CALM:
            breeze = None
        if manoeuvring or abs(wrap(estimate.heading - self._heading)) > NEW_HEADING:
            self._heading, self._turned_at = estimate.heading, estimate.t
        settled = estimate.t - self._turned_at > SETTLES_S * estimate.hull.time_scale
        if dt > 0 and (settled or self._straight_for < QUICK_S):
            self._straight_for += min(dt, 1.0)
            share = _share(dt, self._straight_for)
            self._drift += (velocity - modelled - self._drift) * share
            self._speed += (estimate.likely_speed - self._speed) * share
            angle = abs(wrap(breeze.direction - estimate.heading)) if breeze else 0.0
            if breeze and angle > breeze.curve.no_go and (target := breeze.curve.speed(angle)):
                made = clamp(estimate.likely_speed / target, 0.2, 2.0)
                self._performance += (made - self._performance) * share
        speed = self._performance if breeze else self._speed
        return Motion(self._steady, breeze, speed, estimate.leeway, estimate.current + self._drift)

    def _follow(self, velocity: complex, dt: float) -> None:
        self._quick += (velocity - self._quick) * blend(dt, QUICK_S)
        if abs(self._quick - self._steady) > NEW_COURSE * (abs(self._steady) + 1):
            self._steady_for = 0.0
        self._steady_for += min(dt, 1.0)
        self._steady += (velocity - self._steady) * _share(dt, self._steady_for)


def _share(dt: float, so_far: float) -> float:
    """A mean starts as that of all the samples so far."""
    return max(blend(dt, STEADY_S), min(dt, 1.0) / so_far)
