"""Splits the sailing into beats, reaches and runs, with no marks to go by.

Each few seconds has a misfit to each point of sail, and each change from one to another has a
price. The Viterbi algorithm finds the sequence that costs least.
"""

import math
from itertools import compress, pairwise
from typing import NamedTuple

import numpy as np

from autopilot.debrief.sailing import Sailing
from autopilot.debrief.series import length, stretches
from policies.arrays import Reals
from policies.units import DEGREE

KINDS = ("beat", "run", "reach", "reach")
"""A reach on port and one on starboard are two legs."""
STEP_S = 3
CHANGE_S = 25.0
"""For a 10 m boat, a change of leg costs as much as this long on quite the wrong point of sail."""
SHORTEST_S = 80.0
"""Anything shorter is a 10 m boat's manoeuvring, and no leg."""
OF_USUAL = 0.45
"""So is anything under this share of the day's usual leg."""
LONGEST_USUAL_S = 900.0
TO_AND_FRO_S = 480.0
"""So is anything shorter than this that she sails straight back along, but for a beat and a run."""
STRAIGHT_BACK = 135 * DEGREE
PURPOSEFUL = {"beat": 0.45, "run": 0.45, "reach": 0.8}
"""A leg takes her at least this share of the distance that she sails."""
OVERSTOOD = {"beat": (0.0, 85 * DEGREE), "run": (105 * DEGREE, math.pi)}
"""A short reach at these angles, at the end of a beat or a run, is the way in from the layline."""


class Leg(NamedTuple):
    kind: str
    rows: slice


def find_legs(sailing: Sailing) -> list[Leg]:
    """Leaves out the manoeuvring before, between and after races."""
    parts = [
        leg
        for stretch in stretches(sailing.under_sail)
        for leg in _with_overstanding(_points_of_sail(sailing, stretch), sailing)
    ]
    joined = [
        False,
        *(first.rows.stop == then.rows.start for first, then in pairwise(parts)),
        False,
    ]
    sound = [
        _goes_somewhere(leg, parts[at - joined[at] : at + 1 + joined[at + 1]], sailing)
        for at, leg in enumerate(parts)
    ]
    usual = min(_usual_length([*compress(parts, sound)]), LONGEST_USUAL_S * sailing.time_scale)
    long = [
        fit and length(leg.rows) >= OF_USUAL * usual for leg, fit in zip(parts, sound, strict=True)
    ]
    spells: list[list[Leg]] = [[]]
    for at, leg in enumerate(parts):
        # Between two proper legs a short one belongs, as the reach to an offset mark does.
        belongs = joined[at] and joined[at + 1] and long[at - 1] and long[at + 1]
        if not joined[at] or not (long[at] or belongs):
            spells.append([])
        if long[at] or belongs:
            spells[-1].append(leg)
    return [leg for spell in spells if sum(length(x.rows) for x in spell) >= usual for leg in spell]


def made_good(leg: Leg, sailing: Sailing) -> complex:
    """Gives the way from a leg's start to its end, through the water."""
    return complex((sailing.speed[leg.rows] * np.exp(1j * sailing.heading[leg.rows])).sum())


def _misfits(angles: Reals) -> Reals:
    degrees = np.abs(angles) / DEGREE
    reach = np.interp(degrees, (55, 75, 110, 135), (1, 0, 0, 1))
    return np.column_stack([
        np.interp(degrees, (60, 85), (0, 1)),
        np.interp(degrees, (100, 125), (1, 0)),
        np.where(angles < 0, reach, 1),
        np.where(angles > 0, reach, 1),
    ])  # fmt: skip


def _points_of_sail(sailing: Sailing, rows: slice) -> list[Leg]:
    misfits = STEP_S * _misfits(sailing.angle[rows][::STEP_S])
    change, costs, came_from = CHANGE_S * sailing.time_scale, [0.0] * len(KINDS), []
    for misfit in misfits.tolist():
        best = costs.index(min(costs))
        changed = costs[best] + change
        came_from.append([at if cost <= changed else best for at, cost in enumerate(costs)])
        costs = [min(cost, changed) + each for cost, each in zip(costs, misfit, strict=True)]
    path = [costs.index(min(costs))]
    for before in came_from[:0:-1]:
        path.append(before[path[-1]])
    kinds = np.repeat(path[::-1], STEP_S)[: length(rows)]
    edges = [0, *(np.flatnonzero(np.diff(kinds)) + 1).tolist(), length(rows)]
    return [
        Leg(KINDS[kinds[first]], slice(rows.start + first, rows.start + end))
        for first, end in pairwise(edges)
    ]


def _with_overstanding(legs: list[Leg], sailing: Sailing) -> list[Leg]:
    joined = legs[:1]
    for leg, after in zip(legs[1:], [*legs[2:], None], strict=False):
        last, angle = joined[-1], float(np.median(np.abs(sailing.angle[leg.rows])))
        low, high = OVERSTOOD.get(last.kind, (0.0, 0.0))
        brief = length(leg.rows) < length(last.rows) / 2
        # After a run to the finish she heads up too, but sails no beat.
        turns_there = last.kind == "beat" and (after is None or after.kind == "run")
        if last.kind == "run" and after and after.kind == "beat":
            turns_there = length(after.rows) > length(last.rows) / 2
        if leg.kind == "reach" and low < angle < high and brief and turns_there:
            joined[-1] = Leg(last.kind, slice(last.rows.start, leg.rows.stop))
        else:
            joined.append(leg)
    return joined


def _goes_somewhere(leg: Leg, neighbours: list[Leg], sailing: Sailing) -> bool:
    places, seconds = sailing.over_the_ground(leg.rows), length(leg.rows) / sailing.time_scale
    way = places[-1] - places[0]
    if seconds < SHORTEST_S or abs(way) < PURPOSEFUL[leg.kind] * np.abs(np.diff(places)).sum():
        return False
    if seconds > TO_AND_FRO_S:
        return True
    for other in neighbours:
        back = sailing.over_the_ground(other.rows)
        comes_back = abs(np.angle((back[-1] - back[0]) * way.conjugate())) > STRAIGHT_BACK
        if comes_back and {leg.kind, other.kind} != {"beat", "run"}:
            return False
    return True


def _usual_length(legs: list[Leg]) -> float:
    """Half the time on these legs was spent on ones that are longer than this."""
    lengths = sorted(length(leg.rows) for leg in legs)
    return float(np.median(np.repeat(lengths, lengths))) if lengths else 0.0
