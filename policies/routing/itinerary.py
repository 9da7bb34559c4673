"""What the router is asked, and what it finds. These are plain values, which the pilot keeps."""

import math
from bisect import bisect_right
from enum import StrEnum
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from policies.arrays import Reals
from policies.geodesy import Position
from policies.interface import Tack
from policies.units import NAUTICAL_MILE

LONGEST_PASSAGE = 3000 * NAUTICAL_MILE
OVER_LIMITS_S = 60.0
"""A route that only grazes a limit, for less than this, is taken to keep it."""


class Limits(NamedTuple):
    """The crew's limits on the weather, and on using the engine."""

    wind: float = math.inf
    gust: float = math.inf
    waves: float = math.inf
    motor_below: float = 0.0
    """She motors where her sails would make good less than this through the water."""
    motor_speed: float = 0.0


class Activity(StrEnum):
    SAILING = "sailing"
    SHORT_TACKS = "short tacks"
    """The track is too near the wind, or a dead run, to be sailed on one tack."""
    MOTORING = "motoring"
    WAITING = "waiting"
    """She is taken to hold her place, for a calm, a current or weather that is over a limit."""


class Step(NamedTuple):
    """The boat at one time of a route, and how she goes on until the next."""

    time: float
    position: Position
    wind: complex
    """It is over the water."""
    current: complex
    velocity: complex
    """It is over the ground."""
    wind_angle: float
    activity: Activity
    sail: int = 0
    gust: float | None = None
    waves: float | None = None
    corner: bool = False
    """The route has a waypoint here."""

    @property
    def tack(self) -> Tack:
        return Tack.of(self.wind_angle)


class Itinerary(NamedTuple):
    """A route with its times. The last step is at the mark."""

    steps: tuple[Step, ...]
    over_limits: float = 0.0
    """She spends this long in weather that is over a limit, since no route avoids it."""

    @property
    def departs(self) -> float:
        return self.steps[0].time

    @property
    def arrives(self) -> float:
        return self.steps[-1].time

    @property
    def seconds(self) -> float:
        return self.arrives - self.departs

    @property
    def corners(self) -> list[Position]:
        """The legs between these are rhumb lines."""
        return [step.position for step in self.steps if step.corner]

    @property
    def length(self) -> float:
        return sum(abs(a.position.toward(b.position)) for a, b in pairwise(self.steps))

    @property
    def turns(self) -> list[tuple[str, Step]]:
        """These are the tacks and gybes, each with the step that it leads to."""
        found, last = [], None
        for step in self.steps:
            if step.activity is Activity.SAILING:
                if last and last.tack is not step.tack:
                    through_bow = abs(last.wind_angle) + abs(step.wind_angle) <= math.pi
                    found.append(("tack" if through_bow else "gybe", step))
                last = step
            elif step.activity is Activity.MOTORING:
                last = None
        return found

    @property
    def sail_changes(self) -> list[Step]:
        return [step for last, step in pairwise(self.steps) if step.sail != last.sail]

    def time_spent(self, activity: Activity) -> float:
        return sum(b.time - a.time for a, b in pairwise(self.steps) if a.activity is activity)

    def time_after(self, time: float) -> float:
        return min(max(self.arrives - time, 0.0), self.seconds)

    def index_at(self, time: float) -> int:
        """Gives the number of the step that is under way at a time."""
        return max(bisect_right(self.steps, time, key=lambda step: step.time) - 1, 0)

    def at(self, time: float) -> Step:
        """Gives the step that is under way at a time, with the place and the weather blended."""
        step, *later = self.steps[self.index_at(time) :][:2]
        if not later or time <= step.time:
            return step
        after, share = later[0], (time - step.time) / (later[0].time - step.time)
        return step._replace(
            time=time,
            position=step.position.moved(share * step.position.offset_to(after.position)),
            wind=step.wind + share * (after.wind - step.wind),
            current=step.current + share * (after.current - step.current),
            corner=False,
        )

    def short_by(self, radius: float) -> "Itinerary":
        """Ends it when she is that near the mark, if her last step is as long."""
        before, last = self.steps[-2:]
        share = min(radius / max(abs(before.position.offset_to(last.position)), 1e-6), 0.999)
        early = last._replace(time=last.time - share * (last.time - before.time))
        return self._replace(steps=(*self.steps[:-1], early))


class Isochrones(NamedTuple):
    places: NDArray[np.complex128]
    """These are rows and columns of places on Mercator's chart."""
    times: Reals
    """This is when each place can first be reached, or NaN if that is not before the mark is."""
