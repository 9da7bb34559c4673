"""Tries every alteration that would keep clear of the traffic, and prices each in seconds.

An alteration is a heading that is held for a time, after which the boat makes for her mark again.
Its price is her time to go by the policy, with more added for whatever a seaman would not do.
"""

import cmath
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from autopilot.avoidance.intention import SAILS_ON_S, TURNS_IN_S, Goal
from autopilot.avoidance.motion import SLOWEST
from autopilot.avoidance.prospect import Margin, Prospect
from autopilot.avoidance.surroundings import Surroundings
from autopilot.avoidance.tracks import by_way_of
from autopilot.frame.advice import Turn
from autopilot.frame.approach import FAR_AHEAD_S, Legs, Vectors
from autopilot.frame.estimate import angle_on
from policies.arrays import Reals
from policies.interface import Tack
from policies.units import DEGREE, wrap

WANTED = Margin(1.15, slip=0.06, ahead=2.0, acting=True)
"""An alteration has this much in hand, so that one is enough."""
NEEDED = Margin(0.97, acting=True)
MOST_HULLS = 8
ANGLES = 13
"""This many wind angles are tried on each tack."""
_TURNS = np.arange(-170, 181, 10) * DEGREE
_HELD_FOR = np.array([0.04, 0.1, 0.17, 0.25, 0.33, 0.42, 0.52, 0.64, 0.8, 1.0, 1.4])
"""Each heading is tried for these shares of the time that the pilot looks ahead."""
ASKED_OF_POLICY = 4
"""This many of the cheapest, by a rough time to go, are priced by the policy for each way round."""
LARGE = 29 * DEGREE
"""An alteration of this size is readily seen from another ship."""
SLIGHT = 8 * DEGREE
LONG_WAY_ROUND = 181 * DEGREE
"""No wider turn is tried while the other way round is open."""
HELD_BEYOND_S = 120.0
"""An alteration must be clear of the traffic for this long after it is due to end."""
LAND_STEPS = 8
LAND_IN_HAND_S = 80.0
"""An alteration must be clear of the land for this long after it is due to end."""

TIGHT_S = 1500.0
"""This and the next are the price of passing a whole berth nearer than is wanted, or needed."""
TOO_NEAR_S = 20_000.0
UNSAFE_S = 1000.0
AGROUND_S = 200_000.0
TURNING_S = 20.0
RIGHT_ANGLE_S = 80.0
"""The price of a turn goes as the square of its size."""
SMALL_TURN_S = 200.0
REVERSAL_S = 900.0
CROSSING_AHEAD_S = 200.0
WELL_AHEAD = (3.0, 8.0)
"""The price of crossing ahead fades away between these many berths from her bow."""
TO_PORT_HEAD_ON_S = 400.0
TO_PORT_S = 150.0
TOWARD_ASTERN_S = 80.0
HEAD_ON = 20 * DEGREE
OVERTAKING = 112.5 * DEGREE
"""A boat that comes up from further than this off another's bow may pass on either side."""


class Way(NamedTuple):
    """What it takes to begin an alteration on this tack, or by one way round."""

    delay: float
    loss: float = 0.0


class Option(NamedTuple):
    heading: float
    swing: float
    """She turns this far to starboard, which may be the long way round."""
    angle: float | None
    """She is close-hauled or running at this wind angle, and so follows the wind."""
    lasts: float
    price: float
    safe: bool
    homing: bool
    """It makes for the mark, and so alters nothing but the way back to the line."""


@dataclass(frozen=True)
class GivingWay:
    """It holds for one place and time."""

    prospect: Prospect
    goal: Goal
    land: Surroundings | None
    held: float
    """The boat is steering this heading."""
    hull: int
    """This is the target that the alteration is chiefly for."""
    altered: float = 0.0
    """She has already turned this far to starboard for that target."""
    side: float = 0.0
    """Its sign is that of the turn which she has made, or has just announced."""

    def best(self, ways: Mapping[Turn | None, Way]) -> dict[Turn | None, Option]:
        """Gives the cheapest alteration on this tack, under None, and by each way round."""
        widest = LONG_WAY_ROUND if all(turn in ways for turn in Turn) else math.inf
        return {turn: self._best(turn, way, widest) for turn, way in ways.items()}

    def _best(self, turn: Turn | None, way: Way, widest: float) -> Option:
        prospect, motion = self.prospect, self.prospect.motion
        tack = prospect.estimate.tack.other if turn else prospect.estimate.tack
        swings, angles = self._swings(turn)
        tried = np.abs(swings) <= max(widest, np.abs(swings).min())
        swings, angles = swings[tried], angles[tried]
        headings, lasts = self.held + swings, _HELD_FOR * prospect.horizons[self.hull]
        before, after = complex(motion.on(self.held)), motion.on(headings)
        delay = way.delay + (TURNS_IN_S if turn else TURNS_IN_S / 2)
        ends = before * delay + after[:, None] * lasts
        resumed, durations = self._resumed(ends, tack)
        to_go = durations[0] + durations[1]
        times = _as_rows([0.0, delay, lasts, *durations]).cumsum(axis=1)
        legs = Legs(_as_rows([before, after[:, None], *resumed]), times)

        near = prospect.among(prospect.hulls.some(self._nearest(legs)))
        tight, too_near = (
            np.maximum(near.shortfalls(legs, margin, times[:, 2]), 0)
            .max(axis=1)
            .reshape(ends.shape)
            for margin in (WANTED, NEEDED)
        )
        too_near = np.maximum(too_near, self._if_held_on(before, delay, after, lasts, near))
        aground = self._aground(before * delay, after, lasts)
        homing = np.arange(len(swings)) == (-1 if turn else 1)
        prices = TIGHT_S * tight + TOO_NEAR_S * too_near + AGROUND_S * aground + way.loss
        prices += UNSAFE_S * (too_near + aground > 0)
        prices += self._seamanship(swings, homing)[:, None] + delay + lasts
        prices += CROSSING_AHEAD_S * _crosses_ahead(legs, near).reshape(ends.shape)

        rough = prices + to_go
        cheapest = [(at, int(rough[at].argmin())) for at in np.argsort(rough.min(axis=1)).tolist()]
        priced = {at: rough.item(at) for at in cheapest[:ASKED_OF_POLICY]}
        if (plan := self.goal.plan) and motion.breeze:
            # The policy's times must be at the same speed as the tracks that they are added to.
            pace = plan.now.performance / motion.speed
            for at in priced:
                eta = plan.moved(ends.item(at), delay + lasts.item(at[1]), tack).eta
                longest = to_go.item(at) + FAR_AHEAD_S
                priced[at] = prices.item(at) + (
                    longest if eta is None else min(eta * pace, longest)
                )
        at = min(priced, key=priced.__getitem__)
        row, safe = at[0], not (too_near[at] or aground[at])
        angle = None if math.isnan(angles[row]) else angles.item(row)
        heading, seconds = headings.item(row) % math.tau, delay + lasts.item(at[1])
        return Option(heading, swings.item(row), angle, seconds, priced[at], safe, homing.item(row))

    def _swings(self, turn: Turn | None) -> tuple[Reals, Reals]:
        """Gives the turns to try, and the wind angle for any that follows the wind, or else NaN.

        On this tack, the first stands on and the second makes for the mark.
        """
        estimate, motion = self.prospect.estimate, self.prospect.motion
        home = float(motion.headings_for(self.goal.way, estimate.tack))
        if (breeze := motion.breeze) is None:
            swings = np.array([0.0, wrap(home - self.held), *_TURNS[_TURNS != 0]])
            return swings, np.full(len(swings), np.nan)
        ends = breeze.curve.beat, breeze.deepest
        closest, deepest = ends if estimate.wind else map(breeze.safe_unseen, ends)
        now, home = (angle_on(estimate.tack, breeze.direction - each) for each in (self.held, home))
        angles = np.linspace(closest, deepest, ANGLES)
        if not turn:
            standing_on = now if estimate.wind else breeze.safe_unseen(now)
            angles = np.array([standing_on, *np.clip([home], closest, deepest), *angles])
        at_an_end = (angles < closest + SLIGHT / 2) | (angles > deepest - SLIGHT / 2)
        swings = estimate.tack * (now - (by_way_of(turn, angles) if turn else angles))
        return swings, np.where(at_an_end, angles, np.nan)

    def _resumed(self, ends: Vectors, tack: Tack) -> tuple[list[Vectors], list[Reals]]:
        """Gives the velocities and the durations of the legs from each of some places to the mark.

        If she cannot fetch it, she goes round on the layline, or sooner for the land.
        """
        goal, motion = self.goal, self.prospect.motion
        left = goal.way - ends
        first, second = (motion.on(motion.headings_for(left, each)) for each in (tack, tack.other))
        across = (first.conj() * second).imag
        zigzags = np.abs(across) > 0.1 * np.abs(first * second)
        across = np.where(zigzags, across, 1.0)
        direct = np.abs(left) / np.maximum(np.abs(first), SLOWEST)
        on_first = np.where(zigzags, np.maximum((left.conj() * second).imag / across, 0), direct)
        on_second = zigzags * np.maximum((first.conj() * left).imag / across, 0)
        if self.land and zigzags.any():
            times = np.linspace(0, self.prospect.horizons[self.hull], LAND_STEPS + 1)
            rays = ends[zigzags][:, None] + first[zigzags][:, None] * times
            cut = np.maximum(on_first[zigzags] - self.land.clear_for(rays, times), 0)
            on_first[zigzags] -= cut
            on_second[zigzags] += cut
        onward = motion.on(motion.headings_for(goal.next_leg, tack)) if goal.next_leg else second
        beyond = np.array(FAR_AHEAD_S if goal.next_leg else SAILS_ON_S)
        return [first, second, onward], [on_first, on_second, beyond]

    def _nearest(self, legs: Legs) -> np.ndarray:
        """Picks the hulls that matter most, as a rough sample of the tracks shows them."""
        hulls = self.prospect.hulls
        if len(hulls.numbers) <= MOST_HULLS:
            return np.arange(len(hulls.numbers))
        sample = legs.some(slice(None, None, len(_HELD_FOR) + 2))
        shortfalls = self.prospect.shortfalls(sample, WANTED)
        weight = np.maximum(shortfalls, 0).mean(axis=0) + 1e-3 * shortfalls.max(axis=0)
        weight[self.hull] = np.inf
        return np.argsort(-weight)[:MOST_HULLS]

    def _if_held_on(
        self, before: complex, delay: float, after: Vectors, lasts: Reals, near: Prospect
    ) -> Reals:
        """Gives the shortfall should she have to hold each heading for longer than is planned."""
        times = _as_rows([0.0, delay, np.zeros((len(after), 1)) + lasts + HELD_BEYOND_S])
        legs = Legs(_as_rows([before, after[:, None] + 0 * lasts]), times.cumsum(axis=1))
        shortfalls = near.shortfalls(legs, NEEDED, legs.times[:, -1]).max(axis=1)
        return np.asarray(np.maximum(shortfalls, 0).reshape(len(after), -1))

    def _aground(self, start: complex, velocities: Vectors, lasts: Reals) -> Reals:
        """Gives for each heading and each time the share of it that is not clear of the land."""
        if self.land is None:
            return np.zeros((len(velocities), len(lasts)))
        times = np.array([0.0, *np.linspace(0, lasts[0] + LAND_IN_HAND_S, 5), *lasts[1:]])
        times[6:] += LAND_IN_HAND_S
        tracks = start + velocities[:, None] * times
        tracks[:, 0] = 0
        clear_for = self.land.clear_for(tracks, times)
        return np.asarray(np.maximum(1 - clear_for[:, None] / (lasts + LAND_IN_HAND_S), 0))

    def _seamanship(self, swings: Reals, homing: np.ndarray) -> Reals:
        """Prices each turn by rules 8, 14 and 19 of the collision regulations."""
        hulls, size = self.prospect.hulls, np.abs(swings)
        place, velocity = hulls.places.item(self.hull), hulls.velocities.item(self.hull)
        altering = (size > SLIGHT) & ~homing
        prices = (
            TURNING_S * np.minimum(size / SLIGHT, 1) + RIGHT_ANGLE_S * (2 * size / math.pi) ** 2
        )
        prices += REVERSAL_S * (altering & (swings * self.side < 0))
        if hulls.berths[self.hull] < self.prospect.traffic.clearance or not velocity:
            return np.asarray(prices)
        prices += SMALL_TURN_S * (altering & (np.abs(swings + self.altered) < LARGE))
        bearing = wrap(cmath.phase(place) - self.held + self.altered)
        aspect = abs(cmath.phase(-place / velocity)) if place else 0.0
        if aspect > OVERTAKING:
            return np.asarray(prices)
        if abs(bearing) > math.pi / 2:
            return np.asarray(prices + TOWARD_ASTERN_S * (altering & (swings * bearing > 0)))
        to_port = TO_PORT_HEAD_ON_S if max(abs(bearing), aspect) < HEAD_ON else TO_PORT_S
        return np.asarray(prices + to_port * (altering & (swings < 0)))


def _as_rows(legs: Sequence[ArrayLike]) -> np.ndarray:
    """Gives a row for each heading and each time, with a column for each leg."""
    return np.stack(np.broadcast_arrays(*legs), axis=-1).reshape(-1, len(legs))


def _crosses_ahead(legs: Legs, near: Prospect) -> Reals:
    """Gives 1 for each track that crosses close ahead of a ship, fading to 0 for well ahead."""
    hulls = near.hulls
    times = np.minimum(legs.times, 2 * near.horizons.max())
    apart = Legs(legs.velocities, times).corners()[..., None] - hulls.places - hulls.bows
    seen = (apart - hulls.velocities * times[..., None]) * np.exp(-1j * np.angle(hulls.velocities))
    first, second = seen[:, :-1], seen[:, 1:]
    crosses = (first.imag * second.imag < 0) & (hulls.velocities != 0)
    share = first.imag / np.where(crosses, first.imag - second.imag, 1.0)
    ahead = (first.real + share * (second.real - first.real)) / hulls.berths
    weights = np.interp(ahead, WELL_AHEAD, (1.0, 0.0), left=1.0) * (crosses & (ahead > 0))
    return np.asarray(weights.max(axis=(1, 2)))
