"""Sails a coastal policy, with the boat and the wind model that it was solved for."""

import cmath
import math
from dataclasses import dataclass, field
from itertools import pairwise, product
from random import Random

import shapely

from policies.coastal.chart import ChartPolicy
from policies.coastal.sheet import places, points
from policies.coastal.turning import TurningPolicy
from policies.interface import Situation, Tack
from policies.units import vector

STEPS_IN_A_CELL = 4
"""A chart policy's track takes this many steps to cross a cell."""
STEPS_IN_A_TURN = 4
"""A turning policy's track takes this many steps for each one of its solver's."""


@dataclass
class Track:
    places: list[complex]
    seconds: float = 0.0
    arrived: bool = False
    switches: list[complex] = field(default_factory=list)
    sails: list[tuple[complex, float, int]] = field(default_factory=list)
    """Where and when each sail was set, and which sail it was."""

    @property
    def length(self) -> float:
        return sum(abs(b - a) for a, b in pairwise(self.places))

    def corners(self, tolerance: float, barred: shapely.Geometry) -> list[complex]:
        """Returns a few points that follow the track closely and cut across nothing barred."""
        line = shapely.LineString(points([*self.places, 0j]))
        for halvings in range(8):
            if not barred.intersects(short := line.simplify(tolerance / 2**halvings)):
                return list(places(shapely.get_coordinates(short)))
        return self.places

    def advance(self, run: complex, seconds: float, target_radius: float) -> None:
        """Extends the track by one run, stopping on the target's circle if the run enters it."""
        before, after = abs(self.places[-1]), abs(self.places[-1] + run)
        self.arrived = after <= target_radius
        share = max(before - target_radius, 0) / (before - after or 1) if self.arrived else 1.0
        self.places.append(self.places[-1] + share * run)
        self.seconds += share * seconds


def best_start(policy: ChartPolicy, start: complex) -> Situation:
    """Returns the situation at the start, in the mean wind, with the best tack and sail."""
    problem = policy.problem
    wind = cmath.phase(problem.at(problem.wind, start))
    modes = product(Tack, range(len(problem.wardrobe.sails)))
    starts = (
        Situation(-start, wind - tack * math.pi / 2, tack, wind, wind, sail) for tack, sail in modes
    )
    return min(starts, key=policy.time_to_go)


def sail_chart(policy: ChartPolicy, start: Situation, seed: int | None) -> Track:
    """Sails a chart policy in a random wind, or with no seed in the wind that is expected."""
    problem, random = policy.problem, Random(seed)
    track, tack, sail = Track([-start.to_mark]), start.tack, start.sail
    track.sails.append((-start.to_mark, 0.0, sail))
    shift, course, switched = start.wind - start.mean_wind, start.heading, False
    top_speed = problem.controls.speeds.max()
    while not track.arrived and track.seconds < problem.never:
        place, before = track.places[-1], track.seconds
        mean = cmath.phase(problem.at(problem.wind, place))
        decision = policy.decide(Situation(-place, course, tack, mean + shift, mean, sail))
        course = decision.course
        switched = not switched and (decision.switch or decision.sail != sail)
        if switched:
            track.seconds += decision.loss
            if decision.switch:
                tack, course = tack.other, 2 * (mean + shift) - course
                track.switches.append(place)
            if decision.sail is not None and decision.sail != sail:
                sail = decision.sail
                track.sails.append((place, before, sail))
        else:
            velocity = vector(decision.course, decision.speed) + problem.at(problem.current, place)
            step = problem.sheet.spacing(place) / STEPS_IN_A_CELL
            seconds = step / max(abs(velocity), top_speed / 4)
            track.advance(velocity * seconds, seconds, problem.target_radius)
        shift, spread = problem.model.after(shift, track.seconds - before)
        shift += 0.0 if seed is None else random.gauss(0, spread)
    return track


def sail_turning(policy: TurningPolicy, start: complex, heading: float) -> Track:
    """Sails a turning policy to the target, stopping short if the boat leaves the open water."""
    problem, track = policy.problem, Track([start])
    while not track.arrived and track.seconds < problem.collision:
        place = track.places[-1]
        if problem.water.item(problem.sheet.locate(place)[:2]):
            break
        rate = policy.steer(place, heading)
        seconds, run, heading = problem.move(heading, rate, problem.step_s / STEPS_IN_A_TURN)
        track.advance(run, seconds, problem.target_radius)
    return track
