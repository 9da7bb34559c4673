"""What each tack and gybe cost, and what became of each of the policy's calls."""

from typing import NamedTuple

import numpy as np

from autopilot.config.boat import Boat
from autopilot.estimation.calibration import losses
from autopilot.readout.phrases import duration
from autopilot.replay.turns import MAKING_WAY_KN
from autopilot.report.logbook import Call, Logbook, Series, Turn
from policies.units import DEGREE, KNOT

FOLLOWED_WITHIN_S = 20
"""A turn this soon after a call has lapsed still answers it."""
CROSSED_BEFORE_S = 5
"""The wind may cross the bow this long before the sails go over."""


class Cost(NamedTuple):
    """What one tack or gybe cost, or why that could not be measured."""

    turn: Turn
    entry_kn: float | None = None
    slowest_kn: float | None = None
    turned_deg: float | None = None
    seconds: float | None = None
    made_good: bool = False
    """Whether `seconds` measures ground lost to windward or leeward, and not speed alone."""
    why_not: str = ""


def cost_of(turn: Turn, logbook: Logbook, boat: Boat) -> Cost:
    """Measures a turn's cost in the same way as the pilot learns its own losses."""
    steady, period = losses.STEADY, boat.time_scale
    steps = np.arange(-steady - losses.TURN_BEGINS, losses.RECOVERED + steady)
    rows = turn.row + np.round(steps * period).astype(int)
    if rows[0] < 0 or rows[-1] >= logbook.seconds or logbook.after_gap[rows[0] : rows[-1]].any():
        return Cost(turn, why_not="the log breaks off")
    angles, speeds = np.abs(logbook["twa_deg"][rows]), logbook.speed_kn[rows]
    winds, headings = logbook["tws_kn"][rows], logbook["heading_deg"][rows] * DEGREE
    if np.isnan(angles + speeds).any():
        return Cost(turn, why_not="readings are missing")
    turned = abs(np.angle(_mean_bearing(headings[-steady:]) / _mean_bearing(headings[:steady])))
    before, after = speeds[:steady].mean(), speeds[-steady:].mean()
    cost = Cost(turn, before, max(speeds.min(), 0.0), None if np.isnan(turned) else turned / DEGREE)
    if sum(rows[0] <= other.row <= rows[-1] for other in logbook.turns) > 1:
        return cost._replace(why_not="close to another turn")
    if winds.mean() * KNOT < losses.LIGHTEST_WIND or min(before, after) < MAKING_WAY_KN:
        return cost._replace(why_not="too little wind or way")
    samples = np.column_stack([angles * DEGREE, speeds * KNOT, winds * KNOT, steps < 0])
    if loss := losses.measure(samples, boat.polar, period):
        return cost._replace(seconds=loss.seconds, made_good=True)
    # From a reach, or round a mark, there is no one direction in which to make ground.
    return cost._replace(seconds=period * (1 - speeds / np.where(steps < 0, before, after)).sum())


def answer_to(call: Call, logbook: Logbook) -> str:
    for turn in logbook.turns:
        if turn.onto != call.leaving and turn.row >= call.row - CROSSED_BEFORE_S:
            if turn.row <= call.last_row + FOLLOWED_WITHIN_S:
                later = turn.row - call.row
                return f"Went round {_briefly(later)} later" if later > 0 else "Went round then"
            break
    return f"Stood on; the call lasted {_briefly(call.last_row - call.row + 1)}"


def _briefly(seconds: int) -> str:
    return f"{seconds} s" if seconds < 100 else duration(seconds)


def _mean_bearing(bearings: Series) -> complex:
    return complex(np.exp(1j * bearings).mean())
