"""The targets that the boat could come near, and by how much a track fails to clear them."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from autopilot.avoidance.motion import Motion
from autopilot.frame.approach import Hulls, Legs, closest_to_antenna, closest_to_hull
from autopilot.frame.estimate import Estimate
from autopilot.frame.traffic import Danger, Key, Traffic
from policies.arrays import Reals

NO_NEARER = 0.02
"""A target that is too near already is a danger only if she gets this share of her berth nearer."""
GETS_CLEAR_IN = 3.0
"""The pilot acts this many times as long before a danger as it takes to sail her berth."""
FURTHEST = 2.0
"""That is no more than this many times the notice that an alarm gives."""
PRESSING_S = 150.0
"""A danger is pressing this near in time, or once half of its notice has gone."""
FASTER = 1.5
"""On another course, the boat may go this many times as fast."""


class Margin(NamedTuple):
    """How strictly a track is judged."""

    berths: float = 1.0
    """It is to clear each target by this many times her berth."""
    slip: float = 0.0
    """This share of the boat's run to the closest approach is added, as she may go astray."""
    ahead: float = 1.0
    """It is followed for this many times the usual time."""
    acting: bool = False
    """The usual time is that which it takes to keep clear, if an alarm gives less."""


class Threat(NamedTuple):
    hull: int
    shortfall: float
    """It is a share of her berth."""
    seconds: float
    pressing: bool
    """There is no time for the usual notice."""


@dataclass(frozen=True)
class Prospect:
    """It holds for one place and time."""

    estimate: Estimate
    motion: Motion
    traffic: Traffic
    hulls: Hulls

    @classmethod
    def of(cls, estimate: Estimate, motion: Motion, traffic: Traffic) -> "Prospect":
        """Leaves out the targets that no course could bring her near."""
        hulls = traffic.hulls
        seconds = 2 * FURTHEST * hulls.notices
        at_rest = closest_to_antenna(Legs.of([(0.0, 0j)]), hulls, seconds).distances[0]
        reach = 2 * hulls.berths + hulls.radii + np.abs(hulls.bows - hulls.sterns)
        speed = FASTER * max(abs(motion.measured), estimate.hull.steerage)
        in_reach = (at_rest < reach + speed * seconds) & (seconds > 0)
        return cls(estimate, motion, traffic, hulls.some(in_reach))

    def among(self, hulls: Hulls) -> "Prospect":
        return Prospect(self.estimate, self.motion, self.traffic, hulls)

    def hull_of(self, key: Key) -> int | None:
        targets, numbers = self.traffic.targets, self.hulls.numbers.tolist()
        return next((at for at, number in enumerate(numbers) if targets[number].key == key), None)

    @cached_property
    def speed(self) -> float:
        return max(abs(self.motion.measured), self.estimate.hull.steerage)

    @cached_property
    def horizons(self) -> Reals:
        """The pilot keeps clear of each target from this many seconds ahead."""
        notices = self.hulls.notices
        needed = GETS_CLEAR_IN * (self.hulls.berths + self.hulls.radii) / self.speed
        return np.asarray(np.clip(needed, notices, FURTHEST * notices))

    def shortfalls(self, legs: Legs, margin: Margin, after: Reals | float = 0.0) -> Reals:
        """Gives how much too near each track passes each hull, as a share of her berth.

        Each track is followed for `after` seconds more than usual.
        """
        return self._judge(legs, margin, np.reshape(after, (-1, 1, 1)))[0]

    def threat(self, legs: Legs, margin: Margin) -> Threat | None:
        """Gives the soonest target that any of some tracks would pass too near."""
        if not len(self.hulls.numbers):
            return None
        shortfalls, times = self._judge(legs, margin, 0.0)
        if shortfalls.max() <= 0:
            return None
        track, hull = divmod(int(np.where(shortfalls > 0, times, np.inf).argmin()), times.shape[1])
        seconds = times.item(track, hull)
        pressing = seconds < min(PRESSING_S, self.hulls.notices.item(hull) / 2)
        return Threat(hull, float(shortfalls.max()), seconds, pressing)

    def dangers(self, legs: Legs, hulls: list[int]) -> list[Danger]:
        """Describes how each of some hulls is passed, on whichever track goes nearest."""
        chosen = self.hulls.some(np.array(hulls, np.intp))
        to_hull, to_antenna = closest_to_hull(legs, chosen), closest_to_antenna(legs, chosen)
        found = []
        for hull, track in enumerate(to_hull.distances.argmin(axis=0).tolist()):
            target, place = self.traffic.targets[chosen.numbers[hull]], chosen.places.item(hull)
            distance, seconds = (each.item(track, hull) for each in to_antenna)
            if not seconds and (seconds := to_hull.times.item(track, hull)):
                # The boat is leaving her antenna, and yet closing her hull.
                distance = to_hull.distances.item(track, hull) + chosen.radii.item(hull)
            turns = legs.velocities[track] != legs.velocities[track, 0]
            turned = bool((turns & (legs.times[track, :-1] < seconds)).any())
            found.append(Danger(target, place, distance, seconds, turned))
        return found

    def _judge(self, legs: Legs, margin: Margin, after: Reals | float) -> tuple[Reals, Reals]:
        hulls = self.hulls
        within = margin.ahead * (self.horizons if margin.acting else hulls.notices) + after
        gaps, times = closest_to_hull(legs, hulls, within)
        slip = np.minimum(margin.slip * self.speed * times, hulls.berths / 2)
        wanted = np.minimum(margin.berths * hulls.berths + slip, self._no_nearer_than)
        return (wanted - gaps) / hulls.berths, times

    @cached_property
    def _no_nearer_than(self) -> Reals:
        return self.hulls.gaps() - NO_NEARER * self.hulls.berths
