"""Accounts for the time that a leg took, beyond the least that the polar allows.

Let V(d, w) be the least time in which the polar makes good a way d in a steady wind w, with free
tacks and gybes. A second of sailing loses as much as V fails to fall by in it, in that second's
wind. Of that, what a boat at her polar's speed on the same heading would have saved is put down to
speed, and the rest to angles. Each turn's cost is taken out of those two. What is still unexplained
is what the wind's changes did to V, so the parts add up to the whole.

The mark stays where it is while the water moves, so a second lost in a foul tide costs more than a
second. Every part is scaled for that.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from autopilot.debrief.legs import Leg, made_good
from autopilot.debrief.sailing import LIGHTEST_WIND, Sailing, close_hauled
from autopilot.debrief.series import Mask, length, mean_bearing
from autopilot.debrief.turns import Cost
from policies.arrays import Reals
from policies.polar import Polar
from policies.units import DEGREE, KNOT, clamp, wrap

WIND_STEP = 0.25 * KNOT
TIDE_RANGE = (0.5, 2.0)
_OFF_WIND = np.linspace(0.0, math.pi, 181)
_ALIGNMENTS = np.cos(_OFF_WIND[:, None] - _OFF_WIND)


class Losses(NamedTuple):
    """Each is in seconds, and is negative where time was gained."""

    speed: float
    angles: float
    manoeuvres: float
    shifts: float


class LegAccount(NamedTuple):
    leg: Leg
    wind: float
    wind_speed: float
    least_s: float
    """The polar needs this long for the leg, in the leg's mean wind."""
    losses: Losses
    tide: float
    """A second that is lost through the water costs this long at the mark."""
    by_speed: Reals
    """This and `by_angles` have the loss in each second of the leg."""
    by_angles: Reals
    turning: Mask
    """These seconds are part of a turn that has been costed."""


def account_for(leg: Leg, costs: Sequence[Cost], sailing: Sailing) -> LegAccount:
    rows, polar = leg.rows, sailing.polar
    wind, wind_speed = sailing.wind[rows], sailing.wind_speed[rows]
    steps = sailing.speed[rows] * np.exp(1j * sailing.heading[rows])
    to_go = made_good(leg, sailing) - np.cumsum(steps) + steps
    # Her laylines are those of the angle that she sails, which may not be the polar's best.
    usual_angle = close_hauled(np.abs(sailing.angle[rows])) if leg.kind == "beat" else None
    points_at = None if usual_angle is None else round(usual_angle / DEGREE)

    def progress(step: np.ndarray) -> Reals:
        ways = to_go, to_go - step
        before, after = (least_time(way, wind, wind_speed, polar, points_at) for way in ways)
        return before - after

    made = progress(steps)
    # It is what speed was worth on the heading that she had, which is nothing on a useless one.
    worth = np.clip(progress(sailing.polar_speed[rows] * np.exp(1j * sailing.heading[rows])), 0, 1)
    by_speed = worth * (1 - sailing.share[rows])
    by_angles = 1 - made - by_speed
    turning, by_turns = np.zeros(length(rows), bool), 0.0
    for cost in costs:
        first, end = max(cost.rows.start, rows.start), min(cost.rows.stop, rows.stop)
        if cost.seconds is None or first >= end:
            continue
        part = slice(first - rows.start, end - rows.start)
        lost = cost.seconds * cost.form * (end - first) / length(cost.rows)
        usual = (1 - cost.form) * worth[part]
        by_angles[part] = (by_angles[part] + by_speed[part] - usual).mean() - lost / (end - first)
        by_speed[part], turning[part], by_turns = usual, True, by_turns + lost

    mean_wind, mean_speed = mean_bearing(wind), float(wind_speed.mean())
    places, seconds = sailing.over_the_ground(rows), length(rows)
    current = (places[-1] - places[0] - to_go[0]) / seconds
    ways = np.array([to_go[0], to_go[0] + current])
    steady = np.full(2, mean_wind), np.full(2, mean_speed)
    in_water, second_sooner = least_time(ways, *steady, polar)
    by_angles += (least_time(ways, *steady, polar, points_at)[0] - in_water) / seconds
    tide = 1 / clamp(1 + float(second_sooner - in_water), *TIDE_RANGE)
    lost, by_speed, by_angles = tide * float(seconds - in_water), tide * by_speed, tide * by_angles
    explained = float(by_speed.sum()), float(by_angles.sum()), tide * by_turns
    losses = Losses(*explained, lost - sum(explained))
    return LegAccount(
        leg, mean_wind, mean_speed, seconds - lost, losses, tide, by_speed, by_angles, turning
    )


def least_time(
    ways: np.ndarray, winds: Reals, wind_speeds: Reals, polar: Polar, points_at: int | None = None
) -> Reals:
    """With `points_at`, it is for a boat that beats at that many degrees, at a beat's speed."""
    off_wind, paces = np.abs(wrap(winds - np.angle(ways))), np.empty(len(ways))
    steps = np.rint(np.maximum(wind_speeds, LIGHTEST_WIND) / WIND_STEP).astype(int)
    for step in np.unique(steps).tolist():
        table = _paces(polar, step, points_at)
        paces[steps == step] = np.interp(off_wind[steps == step], _OFF_WIND, table)
    return np.asarray(np.abs(ways) * paces)


@lru_cache(maxsize=256)
def _paces(polar: Polar, wind_step: int, points_at: int | None) -> Reals:
    """Gives the seconds to a metre in each direction, by the convex hull of the polar's curve."""
    wind = wind_step * WIND_STEP
    beat = polar.rounded_curve(wind).beat
    speeds = polar.speeds_at(np.maximum(_OFF_WIND, beat), np.full(len(_OFF_WIND), wind))
    speeds[: round(beat / DEGREE) if points_at is None else points_at] = 0.0
    most_made_good = np.maximum((_ALIGNMENTS * speeds).max(axis=1), 0.05)
    return np.asarray((_ALIGNMENTS / most_made_good).max(axis=1))
