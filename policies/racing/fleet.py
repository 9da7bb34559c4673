"""Sails one boat for each wind, all at once, up a beat or down a run to a circle.

A boat goes at its polar speed at the wind angle that its tactic asks for, and stands still for the
time that a tack loses.
"""

import math
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from policies.arrays import Counts, Reals
from policies.polar import SpeedCurve
from policies.racing.winds import STEP_S, Winds

GIVE_UP_AFTER = 6.0
"""A boat is taken never to arrive after this many times the steady passage, and ten minutes."""
TRACKS_KEPT = 3


@dataclass(frozen=True)
class Course:
    curve: SpeedCurve
    length: float
    tack_loss: float
    arrival_radius: float = 30.0
    downwind: bool = False

    @property
    def mark(self) -> complex:
        """It is measured from the start, as upwind + i to the right."""
        return complex(-self.length if self.downwind else self.length)

    @property
    def angle(self) -> float:
        return self.curve.run if self.downwind else self.curve.beat

    @property
    def steady_time(self) -> float:
        made_good = self.curve.speed(self.angle) * abs(math.cos(self.angle))
        return self.length / made_good + self.tack_loss


class Boats(NamedTuple):
    """The boats that are still racing, as a tactic sees them. It never sees the wind to come."""

    t: float
    races: Counts
    to_mark: NDArray[np.complex128]
    tacks: Reals
    """Each boat's tack is 1 for starboard and -1 for port."""
    winds: Reals


class Tactic(Protocol):
    def prepare(self, histories: list[Reals]) -> None:
        """Takes in the wind that each race had before its start."""

    def decide(self, boats: Boats) -> tuple[NDArray[np.bool_], Reals]:
        """Returns whether each boat tacks now, and the wind angle that it then sails."""


class Results(NamedTuple):
    times: Reals
    tacks: Counts
    tracks: dict[int, NDArray[np.complex128]]
    """The tracks of a few races, by race number, as places measured from the start."""


def sail(tactic: Tactic, course: Course, winds: Winds) -> Results:
    """Sails a tactic in each of the winds. Raises ValueError if a boat never arrives."""
    tactic.prepare([winds.before(race) for race in range(len(winds))])
    to_mark, tacks = np.full(len(winds), course.mark), np.ones(len(winds))
    times, turns, waiting = (
        np.zeros(len(winds)),
        np.zeros(len(winds), np.intp),
        np.zeros(len(winds)),
    )
    racing, tracks = np.arange(len(winds)), []
    kept = np.linspace(0, len(winds) - 1, TRACKS_KEPT).astype(int).tolist()
    for step in count():
        tracks.append(course.mark - to_mark[kept])
        if not racing.size:
            break
        if step * STEP_S > GIVE_UP_AFTER * course.steady_time + 600:
            raise ValueError(f"{racing.size} of its boats never reached the mark")
        wind = winds.at(step)[racing]
        switch, angles = tactic.decide(
            Boats(step * STEP_S, racing, to_mark[racing], tacks[racing], wind)
        )
        turning = racing[switch & (waiting[racing] == 0)]
        tacks[turning], waiting[turning], turns[turning] = (
            -tacks[turning],
            course.tack_loss,
            turns[turning] + 1,
        )

        lost = np.minimum(waiting[racing], STEP_S)
        waiting[racing] -= lost
        speeds = np.interp(angles, course.curve.angles, course.curve.speeds)
        ahead = np.exp(1j * (wind - tacks[racing] * angles))
        run, to_go = (
            speeds * (STEP_S - lost),
            _to_circle(to_mark[racing] / ahead, course.arrival_radius),
        )
        arrives = to_go < run
        to_mark[racing] -= ahead * np.minimum(run, to_go)
        times[racing[arrives]] = (step + 1) * STEP_S - (run - to_go)[arrives] / speeds[arrives]
        racing = racing[~arrives]
    return Results(times, turns, dict(zip(kept, np.transpose(tracks), strict=True)))


def _to_circle(mark: NDArray[np.complex128], radius: float) -> Reals:
    """Returns how far a boat at 0 sails along the real axis to enter the circle, or infinity."""
    half_chord = np.sqrt(np.maximum(radius**2 - mark.imag**2, 0))
    return np.where((half_chord > 0) & (mark.real > 0), mark.real - half_chord, np.inf)
