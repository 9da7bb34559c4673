"""Measures what each tack and gybe cost.

The cost is the ground not made to windward or leeward, in seconds, beside a boat that sailed on as
this one did before and after. From a reach, or round a mark, there is no one direction in which to
make ground, and only the speed that was lost is counted. The same measure, taken where she did not
turn at all, gives its uncertainty.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from autopilot.debrief.sailing import Sailing
from autopilot.debrief.series import Mask, length, mean_bearing, smoothed
from autopilot.replay.turns import TurnWatch
from policies.arrays import Reals
from policies.units import DEGREE, KNOT, wrap

BEGINS_S = 10
"""A 10 m boat's turn begins this long before the wind crosses her bow or stern."""
RECOVERS_S = (25, 75)
"""She is back at her speed no sooner than the first of these after it, and by the second."""
RECOVERED = 0.96
"""She has recovered at this share of the speed that she goes on to make."""
STEADY_S = 40
"""Her steady sailing is taken from this long on each side of the turn."""
FEWEST_STEADY_S = 10
OFF_BEAT = 18 * DEGREE
"""A boat that sails further than this below her best beat is reaching."""
OFF_RUN = 30 * DEGREE
USUAL_SD_S = 4.0
"""This scatter is assumed where there is too little steady sailing to measure it."""
MOST_TRIALS = 60


class Turn(NamedTuple):
    row: int
    """The wind crossed the bow or the stern at this row."""
    kind: str
    onto: str


class Cost(NamedTuple):
    """What one tack or gybe cost, or why that could not be measured."""

    turn: Turn
    rows: slice
    entry_kn: float | None = None
    slowest_kn: float | None = None
    turned_deg: float | None = None
    seconds: float | None = None
    """It is never negative, though a gust may make a turn seem to gain."""
    sd: float = USUAL_SD_S
    made_good: bool = False
    """`seconds` measures ground lost to windward or leeward, and not speed alone."""
    why_not: str = ""
    measured: float = 0.0
    """This is `seconds` before it was kept from being negative, which is what is fit to average."""
    form: float = 1.0
    """She made this share of the polar's speed before and after."""


class UsualCost(NamedTuple):
    """The mean cost of the tacks on a beat, or of the gybes on a run, with its standard error."""

    seconds: float
    sd: float
    samples: int


def find_turns(sailing: Sailing) -> list[Turn]:
    watch, turns = TurnWatch(), []
    columns = (sailing.read_angle / DEGREE).tolist(), (sailing.speed / KNOT).tolist()
    for angle, knots in zip(*columns, strict=True):
        if kind := watch.take(None if math.isnan(angle) else angle, knots):
            turns.append(Turn(watch.crossed_at, kind, "starboard" if angle > 0 else "port"))
    return turns


def cost_turns(turns: Sequence[Turn], sailing: Sailing) -> list[Cost]:
    windows, steady = list[slice](), sailing.under_sail.copy()
    for at, turn in enumerate(turns):
        first = max(turn.row - round(BEGINS_S * sailing.time_scale), 0)
        following = turns[at + 1].row if turns[at + 1 :] else len(steady)
        windows.append(
            slice(max(first, windows[-1].stop if at else 0), _end(turn, following, sailing))
        )
        steady[windows[-1]] = False
    sd = _scatter(sailing, steady)
    return [
        _cost(*pair, sailing, steady)._replace(sd=sd) for pair in zip(turns, windows, strict=True)
    ]


def usual_cost(kind: str, costs: Sequence[Cost]) -> UsualCost | None:
    alike = [cost for cost in costs if cost.turn.kind == kind and cost.made_good]
    if not (seconds := [cost.measured for cost in alike]):
        return None
    scatter = max(float(np.std(seconds, ddof=1)) if seconds[1:] else 0.0, alike[0].sd)
    return UsualCost(
        max(float(np.mean(seconds)), 0.0), scatter / math.sqrt(len(seconds)), len(seconds)
    )


def _end(turn: Turn, following: int, sailing: Sailing) -> int:
    """Finds the row at which she has her speed again, or the next turn begins."""
    soonest, latest, begins, steady = (
        round(each * sailing.time_scale) for each in (*RECOVERS_S, BEGINS_S, STEADY_S)
    )
    limit = max(following - begins, turn.row + 1)
    shares = sailing.share[turn.row + soonest : min(turn.row + latest + steady, limit)]
    if shares.size < steady or np.isnan(shares).any():
        return min(turn.row + soonest, limit)
    recovered = smoothed(shares, 5) >= RECOVERED * np.median(shares[-steady:])
    return turn.row + min(soonest + int(recovered.argmax()), latest)


def _cost(turn: Turn, rows: slice, sailing: Sailing, steady: Mask) -> Cost:
    if not (rows.start < turn.row < rows.stop and sailing.under_sail[rows].all()):
        return Cost(turn, rows, why_not="not under sail, or no readings")
    speeds, headings = sailing.speed[rows] / KNOT, sailing.heading[rows]
    turned = abs(wrap(mean_bearing(headings[-5:]) - mean_bearing(headings[:3]))) / DEGREE
    cost = Cost(turn, rows, float(speeds[:3].mean()), max(float(speeds.min()), 0.0), turned)
    if not (measured := _measure(turn.row, rows, sailing, steady)):
        return cost._replace(why_not="too close to another turn")
    seconds, made_good, form = measured
    return cost._replace(
        seconds=max(seconds, 0.0), made_good=made_good, measured=seconds, form=form
    )


def _measure(
    row: int, rows: slice, sailing: Sailing, steady: Mask
) -> tuple[float, bool, float] | None:
    """Gives the seconds lost, whether they are of ground made good, and her share of the polar."""
    reach, angles = round(STEADY_S * sailing.time_scale), np.abs(sailing.angle)
    sides = []
    for near, edge in (
        (np.arange(max(rows.start - reach, 0), rows.start), rows.start),
        (np.arange(rows.stop, min(rows.stop + reach, len(steady))), rows.stop - 1),
    ):
        on_that_tack = sailing.angle[near] * sailing.angle[edge] > 0
        near = near[steady[near] & on_that_tack]
        if near.size >= FEWEST_STEADY_S * sailing.time_scale:
            sides.append((float(np.median(angles[near])), float(np.median(sailing.share[near]))))
    if not sides:
        return None
    after = np.arange(rows.start, rows.stop) >= row
    angle, form = (
        np.where(after, last, first) for first, last in zip(sides[0], sides[-1], strict=True)
    )
    expected: Reals = form * sailing.speeds_at(angle, sailing.wind_speed[rows])
    made = sailing.speed[rows]
    curve = sailing.polar.rounded_curve(float(sailing.wind_speed[row]))
    upwind = angle.max() < curve.beat + OFF_BEAT and angles[rows].max() < math.pi / 2
    made_good = upwind or (angle.min() > curve.run - OFF_RUN and angles[rows].min() > math.pi / 2)
    if made_good:
        made, expected = made * np.cos(angles[rows]), expected * np.cos(angle)
    elif len(sides) < 2:
        return None
    return float((1 - made / expected).sum()), bool(made_good), float(form.mean())


def _scatter(sailing: Sailing, steady: Mask) -> float:
    before, after = (round(each * sailing.time_scale) for each in (BEGINS_S, RECOVERS_S[0]))
    step = max(before + after, len(steady) // (3 * MOST_TRIALS))
    windows = (slice(row - before, row + after) for row in range(before, len(steady) - after, step))
    trials = (
        _measure(rows.start + before, rows, sailing, steady)
        for rows in windows
        if length(rows) and steady[rows].all()
    )
    misses = [abs(seconds) for seconds, made_good, _ in filter(None, trials) if made_good]
    # Two thirds of a normal scatter lie within its standard deviation.
    return max(float(np.quantile(misses, 0.68)), 1.0) if misses[4:] else USUAL_SD_S
