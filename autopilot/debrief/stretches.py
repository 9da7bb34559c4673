"""Names the stretches in which the most time was lost, and compares port with starboard."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from autopilot.debrief.account import LegAccount
from autopilot.debrief.sailing import CLOSE_HAULED_SPREAD, Sailing, close_hauled
from autopilot.debrief.series import Mask, length, stretches
from autopilot.debrief.turns import Cost
from policies.arrays import Reals
from policies.units import DEGREE

MOST_NAMED = 3
"""No more stretches than this are named for each cause."""
LEAST_S = 5.0
NOTICEABLE = 0.04
"""A stretch lasts while she loses this share of her time, beyond what is usual on that leg."""
SAILING_WELL = 12 * DEGREE
AS_GOOD = 3 * DEGREE
"""A mean angle that is this near the best is not itself what lost the time."""
LOST_WAY = 0.15
"""A boat that is that near her usual angle, and loses this share of her time, has overstood."""
FEWEST_S = 60
"""The tacks are compared only if a 10 m boat has sailed steadily for this long on each."""
DOWNWIND = 115 * DEGREE


class Stretch(NamedTuple):
    cause: str
    """It is `speed`, `angles` or `manoeuvres`."""
    leg: int
    rows: slice
    seconds: float
    text: str


class TackFigures(NamedTuple):
    seconds: int
    share: float
    speed: float
    angle: float


class Sides(NamedTuple):
    """Her steady sailing on each tack, upwind or downwind."""

    upwind: bool
    port: TackFigures
    starboard: TackFigures
    seconds_lost: float
    """The slower tack would have saved this long at the other's share of the polar."""

    @property
    def slower(self) -> str:
        return "port" if self.port.share < self.starboard.share else "starboard"


def worst_stretches(
    accounts: Sequence[LegAccount], costs: Sequence[Cost], sailing: Sailing
) -> list[Stretch]:
    found: list[Stretch] = []
    for number, account in enumerate(accounts, 1):
        rows = account.leg.rows
        found += _slow(number, account, sailing)
        found += _wide(number, account, sailing)
        for cost in costs:
            if cost.seconds and rows.start <= cost.turn.row < rows.stop:
                text = f"{cost.turn.kind.capitalize()} to {cost.turn.onto}"
                text += f", slowing to {cost.slowest_kn:.1f} kn"
                found.append(Stretch("manoeuvres", number, cost.rows, cost.seconds, text))
    found.sort(key=lambda each: -each.seconds)
    named: list[Stretch] = []
    for each in found:
        if each.seconds >= LEAST_S and sum(x.cause == each.cause for x in named) < MOST_NAMED:
            named.append(each)
    return named


def compare_sides(accounts: Sequence[LegAccount], sailing: Sailing) -> Iterator[Sides]:
    """The speeds are those of her steady sailing, and what they cost is for all her time."""
    on_port = sailing.angle < 0
    for kind in ("beat", "run"):
        worth, steady = np.zeros(len(on_port)), np.zeros(len(on_port), bool)
        for account in (each for each in accounts if each.leg.kind == kind):
            worth[account.leg.rows], steady[account.leg.rows] = account.tide, ~account.turning
        off_wind = np.abs(sailing.angle)
        if kind == "beat" and steady.any():
            usual = close_hauled(off_wind[steady])
            # The wider that the helmsman wanders above that angle, the wider he does below it.
            wander = usual - np.quantile(off_wind[steady], 0.05)
            steady &= off_wind < usual + max(CLOSE_HAULED_SPREAD, 3 * wander)
        else:
            steady &= off_wind > DOWNWIND
        sides = steady & on_port, steady & ~on_port
        if min(map(np.count_nonzero, sides)) >= FEWEST_S * sailing.time_scale:
            port, starboard = (_figures(sailing, side) for side in sides)
            slow, fast = sorted((port.share, starboard.share))
            seconds = worth[on_port == (port.share < starboard.share)].sum()
            yield Sides(kind == "beat", port, starboard, float(seconds * (1 - slow / fast)))


def _figures(sailing: Sailing, rows: Mask) -> TackFigures:
    speed, angle = sailing.speed[rows].mean(), np.median(np.abs(sailing.angle[rows]))
    share = speed / sailing.polar_speed[rows].mean()
    return TackFigures(int(rows.sum()), float(share), float(speed), float(angle))


def _slow(number: int, account: LegAccount, sailing: Sailing) -> Iterator[Stretch]:
    """A crew that is slow for a whole tack is judged by the other."""
    on_port, steady = sailing.angle[account.leg.rows] < 0, ~account.turning
    sides = [each for each in (steady & on_port, steady & ~on_port) if each.mean() > 0.2]
    usual = min((float(np.median(account.by_speed[each])) for each in sides), default=0.0)
    best = max((np.median(sailing.share[account.leg.rows][each]) for each in sides), default=1.0)
    for rows, seconds in _worst(account.by_speed - usual, account):
        text = f"Slow{_on_tack(sailing, rows)}, at {sailing.share[rows].mean():.0%} of the polar"
        text += f", where she can make {best:.0%}" * bool(best > 1)
        yield Stretch("speed", number, rows, seconds, text)


def _wide(number: int, account: LegAccount, sailing: Sailing) -> Iterator[Stretch]:
    kind, off_wind = account.leg.kind, np.abs(sailing.angle)
    curve = sailing.polar.rounded_curve(account.wind_speed)
    best = own = curve.beat if kind == "beat" else curve.run
    if kind == "beat":
        own = close_hauled(off_wind[account.leg.rows])
    usual = min(float(np.median(account.by_angles)), NOTICEABLE)
    for rows, seconds in _worst(account.by_angles - usual, account):
        steady = np.arange(rows.start, rows.stop)[~account.turning[_within(rows, account.leg.rows)]]
        if not steady.size:
            continue
        angle, tack = float(np.median(off_wind[steady])), _on_tack(sailing, steady)
        text = f"Too {'low' if angle > best else 'high'}{tack}, at {angle / DEGREE:.0f}°"
        text += f" where {best / DEGREE:.0f}° is best"
        lost = account.by_angles[steady - account.leg.rows.start]
        sound = np.abs(off_wind[steady] - own) < SAILING_WELL
        if abs(angle - best) < AS_GOOD:
            text = f"Wandering about the best angle{tack}"
        if kind == "reach":
            text = "Off the straight line"
        elif lost[sound].clip(0).sum() > lost.sum() / 2 and np.quantile(lost, 0.8) > LOST_WAY:
            text = f"Overstood: past the layline{tack}"
        yield Stretch("angles", number, rows, seconds, text)


def _worst(lost: Reals, account: LegAccount) -> Iterator[tuple[slice, float]]:
    """Gives the run of seconds with the largest sum on each board, by Kadane's method.

    A board takes in the turn that ends it.
    """
    leg = account.leg.rows
    for first, end in pairwise([0, *(turn.stop for turn in stretches(account.turning)), len(lost)]):
        totals = np.concatenate([[0.0], np.cumsum(lost[first:end] - NOTICEABLE)])
        last = int((totals - np.minimum.accumulate(totals)).argmax())
        part = slice(first + int(totals[: last + 1].argmin()), first + last)
        if length(part):
            yield slice(leg.start + part.start, leg.start + part.stop), float(lost[part].sum())


def _within(rows: slice, leg: slice) -> slice:
    return slice(rows.start - leg.start, rows.stop - leg.start)


def _on_tack(sailing: Sailing, rows: slice | np.ndarray) -> str:
    on_port = (sailing.angle[rows] < 0).mean()
    return " on port" if on_port > 0.8 else " on starboard" if on_port < 0.2 else ""
