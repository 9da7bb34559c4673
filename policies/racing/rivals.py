"""The tactics that sailors use, as rivals for the policies."""

from itertools import product

import numpy as np
from numpy.typing import NDArray

from policies.arrays import Reals
from policies.racing.fleet import Boats, Course, sail
from policies.racing.winds import STEP_S, Winds
from policies.units import DEGREE, blend

HEADERS_DEG = (3, 5, 7, 9, 12, 16, 22)
CONES_DEG = (10, 20, 30, 90)
MEANS_S = (300, 900, 2700)
LAST_STRETCH_LOSSES = 6.0
"""Nobody tacks on a header when the mark is within the sailing time of this many tacks."""
TUNING_RACES = 500


class Laylines:
    """A tactic that sails its best angle, tacks once it can fetch the mark, and points at it."""

    def __init__(self, course: Course) -> None:
        self._beat, self._run = course.curve.beat, course.curve.run

    def prepare(self, histories: list[Reals]) -> None:
        """Ignores the wind before the start."""

    def decide(self, boats: Boats) -> tuple[NDArray[np.bool_], Reals]:
        direct = _angle_to_fetch(boats)
        switch = (direct <= -self._beat) & (direct >= -self._run)
        angles = np.where(switch | (direct < -self._run), -direct, direct)
        return switch, np.clip(angles, self._beat, self._run)


class Headers(Laylines):
    """A tactic that sails by laylines, and also tacks when it is headed by more than a threshold.

    It does not tack on a header if that would take it out of a cone round the mark. On a run
    it gybes on a lift instead.
    """

    def __init__(self, course: Course, header: float, cone: float, mean_time: float | None) -> None:
        """With no `mean_time`, the tactic knows the true mean wind, which is the course's axis."""
        super().__init__(course)
        self._header, self._cone, self._way = header, cone, -1 if course.downwind else 1
        self._weight = blend(STEP_S, mean_time) if mean_time else 0.0
        self._last_stretch = (
            LAST_STRETCH_LOSSES * course.tack_loss * course.curve.speed(course.angle)
        )
        self._means = np.zeros(0)

    def prepare(self, histories: list[Reals]) -> None:
        self._means = np.zeros(len(histories))
        for race, history in enumerate(histories if self._weight else ()):
            self._means[race] = np.average(
                history, weights=(1 - self._weight) ** np.arange(history.size)[::-1]
            )

    def decide(self, boats: Boats) -> tuple[NDArray[np.bool_], Reals]:
        switch, angles = super().decide(boats)
        self._means[boats.races] += (boats.winds - self._means[boats.races]) * self._weight
        means = self._means[boats.races]
        sides, direct = self._way * boats.tacks, np.abs(_angle_to_fetch(boats))
        headed = sides * (means - boats.winds) > self._header
        inside = sides * (means - np.angle(self._way * boats.to_mark)) < self._cone
        open_water = (direct < self._beat) | (direct > self._run)
        open_water &= np.abs(boats.to_mark) > self._last_stretch
        return switch | (headed & inside & open_water), angles


def tuned_headers(course: Course, winds: Winds, mean_is_known: bool) -> Headers:
    """Returns the `Headers` that is fastest in these very winds, which no sailor could know."""
    sample = winds.part(np.arange(0, len(winds), -(-len(winds) // TUNING_RACES)))
    settings = product(HEADERS_DEG, CONES_DEG, [None] if mean_is_known else MEANS_S)
    rivals = [
        Headers(course, header * DEGREE, cone * DEGREE, mean) for header, cone, mean in settings
    ]
    return min(rivals, key=lambda rival: sail(rival, course, sample).times.mean())


def _angle_to_fetch(boats: Boats) -> Reals:
    """Returns the wind angle when pointing at the mark, or minus that if it is the other tack."""
    angles: Reals = boats.tacks * np.angle(np.exp(1j * boats.winds) / boats.to_mark)
    return angles
