"""Feathers in a gust upwind, and bears away under one downwind, to keep within a heel limit."""

import math

from autopilot.frame.demand import WindAngles, WindCourse
from autopilot.frame.estimate import Estimate
from policies.interface import Tack
from policies.units import DEGREE, KNOT, blend, clamp

HEEL_S = 1.0
"""The heel is averaged over this long, which lets a roll pass and not a gust."""
USUAL_S = 20.0
BEGINS = 0.85
"""The boat is eased from this share of the limit, so that she is at the limit when fully eased."""
EASE_FOR_HEEL = 3.0
"""She is eased by this many degrees for each degree of heel beyond that."""
MOST_EASE = 20 * DEGREE
"""It is well short of a turn that would surprise the crew."""
EASES_IN_S = 0.7
RETURNS_IN_S = 8.0
FEATHERS_TO = 5 * DEGREE
"""A gust may take her this far above her closest course."""
NO_WAY_OUT = 73 * DEGREE
"""Closer than this she luffs, and further off she bears away. Here neither eases her."""
FADES_WITHIN = 15 * DEGREE
"""The ease fades toward that angle over this much, so that it cannot swing from side to side."""
PRESSING_WIND = 22 * KNOT
"""With no heel sensor, she is taken to be sailed at her limit in this much wind or more."""
LEAST_EASE = 0.2 * DEGREE


class GustResponse:
    """Eases a course by the wind as soon as the vane feels a gust, before she has heeled to it."""

    def __init__(self) -> None:
        self._heel = self._usual_heel = self._usual_wind = self._ease = 0.0
        self._t = -math.inf

    def ease(self, course: WindCourse, estimate: Estimate, limit: float) -> WindCourse:
        dt, self._t = estimate.t - self._t, estimate.t
        if estimate.wind is None:
            self._ease = 0.0
            return course
        heel = self._coming_heel(dt, estimate.wind.speed, estimate.heel, limit)
        self._ease *= dt < 1
        wanted = clamp(EASE_FOR_HEEL * (heel - BEGINS * limit), 0.0, MOST_EASE)
        self._ease += (wanted - self._ease) * blend(
            dt, EASES_IN_S if wanted > self._ease else RETURNS_IN_S
        )
        if self._ease < LEAST_EASE:
            return course
        port, starboard = (self._eased(course, tack) for tack in (Tack.PORT, Tack.STARBOARD))
        angles = WindAngles(port, starboard)
        return course._replace(
            angles=angles, eased=angles.angle(estimate.tack) - course.angles.angle(estimate.tack)
        )

    def _coming_heel(self, dt: float, wind: float, heel: float | None, limit: float) -> float:
        """Heel goes with the square of the wind, so a gust's can be told from the usual heel."""
        self._usual_wind += (wind - self._usual_wind) * blend(dt, USUAL_S)
        gust = (wind / max(self._usual_wind, KNOT)) ** 2
        if heel is None:
            return BEGINS * limit * min(self._usual_wind / PRESSING_WIND, 1.0) ** 2 * gust
        self._heel += (heel - self._heel) * blend(dt, HEEL_S)
        self._usual_heel += (heel - self._usual_heel) * blend(dt, USUAL_S)
        return max(abs(self._heel), abs(self._usual_heel) * gust)

    def _eased(self, course: WindCourse, tack: Tack) -> float:
        angle, breeze = course.angles.angle(tack), course.breeze
        eased = angle + self._ease * clamp((angle - NO_WAY_OUT) / FADES_WITHIN, -1.0, 1.0)
        return clamp(eased, breeze.curve.no_go - FEATHERS_TO, max(breeze.deepest, angle))
