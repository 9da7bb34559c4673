"""Follows one tack or gybe from its start to its end, and says when a swing cannot be stopped."""

import math

from autopilot.frame.advice import Turn
from autopilot.frame.estimate import Breeze, Estimate, angle_on
from autopilot.frame.turning import ENTRY_SPEED, Manoeuvre, Phase
from policies.units import DEGREE, wrap

LONGEST_RUN_UP_S = 25.0
"""After this long a tack starts at whatever speed the boat has, if that gives her steerage."""
FILLED_AFTER_TACK = 25 * DEGREE
FILLED_AFTER_GYBE = 163 * DEGREE
PROGRESS = 15 * DEGREE
"""In a long turn, the time limit starts again each time that the boat has come this far round."""
MEETING_S = 1.0
"""A turn carries on for this long after it is called off, beside the hull's lag and the drive's."""
SWINGING = 1 * DEGREE
"""A boat that turns by less than this a second is going straight."""
RUDDER_ANSWERED = 0.5
"""A rudder that is being taken off turns the boat at this share of its full rate, on average."""
TURNING_RUDDER = 15 * DEGREE
"""A rudder that is not measured is taken to be this far over in a turn."""


def advance(
    manoeuvre: Manoeuvre, estimate: Estimate, breeze: Breeze, rate: float, time_limit: float
) -> Manoeuvre:
    """Gives the manoeuvre as it stands now. `rate` is how fast the drive moves the rudder."""
    t, tacking = estimate.t, manoeuvre.turn is Turn.TACK
    phase, deadline, milestone = manoeuvre.phase, manoeuvre.deadline, manoeuvre.milestone
    wind_angle = wrap((estimate.wind or breeze).direction - estimate.heading)
    angle = manoeuvre.angle(estimate.tack, wind_angle)
    to_cross = -angle if tacking else angle - math.pi

    # A bow that has fallen past the wind is not brought back through it for a run-up.
    runs_up = tacking and to_cross >= 0
    if phase is Phase.BUILDING_SPEED and (not runs_up or _has_way(estimate, breeze, t > deadline)):
        phase = Phase.TURNING
    left = max(to_cross, breeze.curve.beat if tacking else -PROGRESS)
    if phase is Phase.TURNING and left < milestone - PROGRESS:
        milestone, deadline = left, t + time_limit
    since = min(manoeuvre.turning_since, t if phase is Phase.TURNING else math.inf)
    met_at = to_cross - _turn_rate(estimate, rate * (t - since)) * _meeting_time(estimate, rate)
    # A wind that is swinging the same way carries her through as surely as her own turn does.
    shifted = manoeuvre.angle(estimate.tack, wind_angle + estimate.coming_shift)
    met_at -= max(shifted - angle if tacking else angle - shifted, 0.0)
    committed = phase is Phase.TURNING and met_at < (FILLED_AFTER_TACK if tacking else 0.0)

    # A wind that swings with the boat keeps the sails from filling, before the filter knows.
    angles = angle, shifted
    filled = min(angles) > FILLED_AFTER_TACK if tacking else max(angles) < FILLED_AFTER_GYBE
    # A tack that is given up while her bow is swinging through the wind would take her over twice.
    going_through = tacking and committed and -manoeuvre.onto * estimate.yaw_rate > SWINGING
    if filled and estimate.tack is manoeuvre.onto:
        phase = Phase.DONE
    elif t > deadline and not going_through:
        phase = Phase.DONE if to_cross < 0 else Phase.FAILED

    first = manoeuvre.first_heading
    return manoeuvre._replace(
        phase=phase,
        deadline=deadline,
        milestone=milestone,
        first_heading=estimate.heading - estimate.north_offset if first is None else first,
        turning_since=since,
        crossed=to_cross < 0,
        committed=committed,
    )


def swings_through_wind(estimate: Estimate, rate: float) -> bool:
    """Says whether the boat is turning so fast that her sails will stop drawing before she is met.

    A rudder that is over has started a turn, even if the boat has yet to answer it.
    """
    if estimate.wind_angle is None:
        return False
    angle, turns = angle_on(estimate.tack, estimate.wind_angle), [estimate.yaw_rate]
    if estimate.rudder is not None and estimate.speed is not None:
        gain = estimate.hull.turning_gain(estimate.speed)
        turns.append(gain * (estimate.rudder - estimate.helm) * RUDDER_ANSWERED)
    lasts = _meeting_time(estimate, rate)
    met_at = [angle - estimate.tack * turn * lasts for turn in turns if abs(turn) >= SWINGING]
    nearest, deepest = min(angle, FILLED_AFTER_TACK), max(angle, math.pi - PROGRESS / 2)
    return not all(nearest <= each <= deepest for each in met_at)


def _has_way(estimate: Estimate, breeze: Breeze, overdue: bool) -> bool:
    entry = ENTRY_SPEED * breeze.curve.speed(breeze.curve.beat)
    return estimate.likely_speed >= (min(entry, estimate.hull.steerage) if overdue else entry)


def _turn_rate(estimate: Estimate, travel: float) -> float:
    """A compass shows a turn late, so an unmeasured rudder counts for what it may be doing.

    The drive could have moved it by `travel` since the turn was ordered.
    """
    if estimate.rudder is not None or not travel > 0:
        return abs(estimate.yaw_rate)
    gain = estimate.hull.turning_gain(estimate.likely_speed)
    return max(abs(estimate.yaw_rate), gain * min(travel, TURNING_RUDDER) * RUDDER_ANSWERED)


def _meeting_time(estimate: Estimate, rate: float) -> float:
    """Gives how long a turn would go on if a drive of that speed began to meet it now."""
    rudder = TURNING_RUDDER if estimate.rudder is None else abs(estimate.rudder - estimate.helm)
    lag = estimate.hull.turning_lag(estimate.likely_speed)
    return MEETING_S + lag + (rudder / rate if rate else 0.0)
