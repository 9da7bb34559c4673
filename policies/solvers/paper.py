"""The radial problem as Miles and Vladimirsky (2021) pose it, in their units and angles."""

import math
from random import Random
from typing import NamedTuple

from policies.interface import Situation, Tack
from policies.polar import Polar
from policies.radial import RadialPolicy, RadialProblem
from policies.units import KNOT, vector

WIND_SPEED = 8 * KNOT
TOP_SPEED = 0.05
SWITCH_COST = 2.0
TARGET_RADIUS = 0.1
OUTER_RADIUS = 2.0


def paper_problem(
    polar: Polar, sigma: float, drift: float, rings: int, bearings: int
) -> RadialProblem:
    """Builds their problem. Their drift is counter-clockwise, and only here is its sign changed."""
    curve = polar.curve(WIND_SPEED)
    return RadialProblem(
        wind_speed=WIND_SPEED,
        angles=tuple(curve.angles.tolist()),
        speeds=tuple((curve.speeds * TOP_SPEED / curve.speeds.max()).tolist()),
        sigma=sigma,
        veer=-drift,
        tack_loss=SWITCH_COST,
        gybe_loss=SWITCH_COST,
        target_radius=TARGET_RADIUS,
        outer_radius=OUTER_RADIUS,
        ring_growth=(OUTER_RADIUS / TARGET_RADIUS) ** (1 / (rings - 1)),
        widest_ring=math.inf,
        bearings=bearings,
    )


class Track(NamedTuple):
    places: list[complex]
    """Each place is measured from the mark, as upwind at the start + i to the right."""
    switches: list[complex]
    time: float


def sample_track(
    policy: RadialPolicy, r: float, theta: float, tack: Tack, seed: int, dt: float = 0.02
) -> Track:
    """Sails a policy by Euler-Maruyama steps (their section IV-C). One seed gives one wind."""
    problem, random = policy.problem, Random(seed)
    to_mark, wind, t, sails_at = vector(theta, r), 0.0, 0.0, 0.0
    places, switches = [-to_mark], []
    while abs(to_mark) > problem.target_radius:
        if t >= sails_at:
            decision = policy.decide(Situation(to_mark, 0.0, tack, wind, wind))
            if decision.switch:
                tack, sails_at = tack.other, t + decision.loss - dt / 2
                switches.append(-to_mark)
            else:
                to_mark -= vector(decision.course, decision.speed * dt)
                places.append(-to_mark)
        wind, t = wind + random.gauss(problem.veer * dt, problem.sigma * math.sqrt(dt)), t + dt
    return Track(places, switches, t)
