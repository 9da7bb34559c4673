"""The tracks that the boat would make in turning to each of some wind angles."""

import math

import numpy as np

from autopilot.avoidance.hazard import Tracks
from autopilot.frame.advice import Turn
from autopilot.frame.estimate import Breeze, Estimate, angle_on
from autopilot.frame.turning import ENTRY_SPEED
from policies.arrays import Reals
from policies.polar import side_force
from policies.units import wrap

STEP_S = 1.5
ANSWERS_IN_S = 3.0
"""A 10 m boat starts to turn this long after the order."""
RUN_UP_S = 8.0
"""If she is slow, she first takes this long to gather way for a tack."""
TURNING_RADIUS = 1.8
"""It is in boat lengths."""
CARRY = 3.0
"""In this many boat lengths, her speed comes most of the way to her polar's."""


def modelled_velocity(estimate: Estimate) -> complex:
    slide = estimate.leeway * side_force(estimate.wind_angle or 0.0)
    through_water = estimate.likely_speed * np.exp(1j * (estimate.heading - slide))
    return complex(through_water + estimate.current)


def turning_time(estimate: Estimate) -> float:
    """Gives the least notice at which the boat can be turned right away from something."""
    hull, speed = estimate.hull, max(estimate.likely_speed, estimate.hull.cruising / 2)
    return ANSWERS_IN_S * hull.time_scale + 3 * hull.length / speed


def by_way_of(turn: Turn, angle: Reals | float) -> Reals:
    """Gives an angle on the other tack as it is reached from this one: below 0, or above pi."""
    return np.asarray(-angle if turn is Turn.TACK else math.tau - angle)


def tracks_on(
    headings: Reals, estimate: Estimate, drift: complex, seconds: float
) -> tuple[Tracks, Reals]:
    """Gives a track under motor for each heading, reached the short way round, and their times."""
    hull = estimate.hull
    speed = max(estimate.likely_speed, hull.steerage)
    times = np.linspace(0, seconds, max(round(seconds / STEP_S), 4) + 1)
    lengths = np.maximum(times - ANSWERS_IN_S * hull.time_scale, 0) * speed / hull.length
    swing = lengths / TURNING_RADIUS
    bearings = estimate.heading + np.clip(wrap(headings - estimate.heading)[:, None], -swing, swing)
    steps = (speed * np.exp(1j * bearings) + estimate.current + drift) * times[1]
    return np.asarray(np.cumsum(steps, axis=1) - steps), times


def tracks_to(
    angles: Reals,
    estimate: Estimate,
    breeze: Breeze,
    drift: complex,
    seconds: float,
    delay: float = 0.0,
) -> tuple[Tracks, Reals]:
    """Gives a track for each wind angle, and their times. She first stands on for `delay`."""
    hull, curve = estimate.hull, breeze.curve
    speed = max(estimate.likely_speed, hull.steerage)
    times = np.linspace(0, delay + seconds, max(round((delay + seconds) / STEP_S), 4) + 1)
    slow = speed < ENTRY_SPEED * curve.speed(curve.beat)
    waits = delay + (ANSWERS_IN_S + RUN_UP_S * (slow & (angles < 0))) * hull.time_scale
    lengths = np.maximum(times - waits[:, None], 0) * speed / hull.length
    first, swing = (
        angle_on(estimate.tack, breeze.direction - estimate.heading),
        lengths / TURNING_RADIUS,
    )
    angle = first + np.clip(angles[:, None] - first, -swing, swing)
    off_wind = np.abs((angle + math.pi) % math.tau - math.pi)
    settled = 1 - np.exp(-lengths / CARRY)
    speeds = speed + (np.interp(off_wind, curve.angles, curve.speeds) - speed) * settled
    slide = estimate.leeway * np.sign(np.sin(angle)) * (1 + np.cos(angle)) / 2
    bearings = breeze.direction - estimate.tack * (angle + slide)
    steps = (speeds * np.exp(1j * bearings) + estimate.current + drift) * times[1]
    return np.asarray(np.cumsum(steps, axis=1) - steps), times
