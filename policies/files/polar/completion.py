"""Extends a file's table to a full polar, from no wind up and from head to wind to a dead run."""

import math
from itertools import pairwise
from pathlib import Path

import numpy as np

from policies.files.errors import InputError
from policies.files.polar.rows import LAYOUT
from policies.files.polar.suspects import find_suspects
from policies.files.polar.table import Curve, Table
from policies.polar import CLOSEST_BEAT, Polar
from policies.units import DEGREE, KNOT

MOST_ANGLES = 1000
"""A polar may have at most this many wind angles."""
MOST_WINDS = 250
"""A polar may have at most this many wind speeds."""
STORM_KN = 35
"""In less wind than this, a column of zeros is taken as one that nobody filled in."""
WIDE_GAP = 16.0
"""Across a gap of more degrees than this, speeds are held below the best angle's VMG."""
PAST_BEST = 90.0
"""At d degrees from a stated best angle, an estimate loses (d / PAST_BEST)^2 of the VMG or more."""
MOST_LOST = 0.03
"""The share of the VMG that `PAST_BEST` makes an estimate lose stops growing at this."""

_TYPICAL = {0: 0.0, 25: 0.35, 30: 0.58, 35: 0.73, 40: 0.85, 45: 0.92, 52: 1.0, 60: 1.05}
_TYPICAL |= {90: 1.12, 120: 1.08, 135: 1.0, 150: 0.88, 165: 0.79, 180: 0.75}
"""This is the shape of a cruising keelboat's curve, used to continue a table that stops short."""

Speeds = dict[float, float]


def complete(table: Table, path: Path) -> Polar:
    notes, winds = list(table.notes), sorted(table.curves)
    angles = {angle for curve in table.curves.values() for angle in curve.speeds}
    if len(angles) > MOST_ANGLES or len(winds) > MOST_WINDS:
        limit = f"{MOST_ANGLES} angles and {MOST_WINDS} wind speeds"
        raise InputError(path, f"a polar may have {limit} at most. Thin it out.")
    if max(angles, default=0) > 180:
        notes.append("Angles over 180 degrees are not used: both tacks are taken to be alike.")
    given = {wind: _sailed(table.curves[wind].speeds) for wind in winds}
    given = {wind: speeds for wind, speeds in given.items() if speeds}
    lightest = min((wind for wind, speeds in given.items() if any(speeds.values())), default=0)
    for wind in [wind for wind, speeds in given.items() if not any(speeds.values())]:
        if lightest < wind < STORM_KN:
            notes.append(f"The speeds in {wind:g} knots are all zero, and are taken as not given.")
            del given[wind]
        elif lightest < wind:
            notes.append(f"The speeds in {wind:g} knots are all zero, so they fall away toward it.")
    sailing = [speeds for wind, speeds in given.items() if wind and any(speeds.values())]
    if not sailing or any(min(speeds) > 70 or max(speeds) < 110 for speeds in sailing):
        problem = f"a polar needs speeds both upwind and downwind, in every wind. {LAYOUT}"
        raise InputError(path, problem)

    if (first := max(map(min, sailing))) > 35:
        notes.append(f"The table starts at {first:g} degrees; closer angles are estimated.")
    if (last := min(map(max, sailing))) < 165:
        notes.append(f"The table ends at {last:g} degrees; deeper angles are estimated.")
    if fanciful := sum(map(_best_is_in_no_go_zone, sailing)):
        notes.append(
            f"In {fanciful} of its winds the table is best closer than {CLOSEST_BEAT / DEGREE:g}"
            " degrees to the wind. The pilot sails no closer than that."
        )
    if suspects := find_suspects(given):
        count = f"{len(suspects)} speeds look" if suspects[1:] else "1 speed looks"
        notes.append(f"{count} wrong beside the rest. `autopilot polar` shows which.")

    whole = {wind: _extended(speeds, table.curves[wind]) for wind, speeds in given.items()}
    whole = {0.0: {0.0: 0.0}} | whole
    axis = sorted({angle for speeds in whole.values() for angle in speeds})
    columns = [np.interp(axis, [*speeds], [*speeds.values()]) for speeds in whole.values()]
    return Polar(
        angles=tuple(angle * DEGREE for angle in axis),
        wind_speeds=tuple(wind * KNOT for wind in whole),
        speeds=tuple(map(tuple, (np.array(columns).T * KNOT).tolist())),
        notes=tuple(notes),
        suspects=tuple((angle * DEGREE, wind * KNOT) for angle, wind in suspects),
    )


def _sailed(speeds: Speeds) -> Speeds:
    """Returns the speeds in order of angle, without zeros between speeds, which are empty cells."""
    rows = sorted((angle, speed) for angle, speed in speeds.items() if 0 < angle <= 180)
    moving = [angle for angle, speed in rows if speed] or [0.0]
    return {angle: speed for angle, speed in rows if speed or not moving[0] < angle < moving[-1]}


def _extended(speeds: Speeds, curve: Curve) -> Speeds:
    first, last, whole = min(speeds), max(speeds), {0.0: 0.0} | speeds
    for angle, share in _TYPICAL.items():
        if edge := first if 0 < angle < first else last if angle > last else None:
            typical = float(np.interp(edge, [*_TYPICAL], [*_TYPICAL.values()]))
            whole[angle] = min(speeds[edge] * share / typical, _ceiling(angle, speeds, curve))
    # A straight line across a wide gap would bulge past the best angle that the file states.
    for near, far in pairwise(speeds):
        for angle in range(10 * int(near // 10 + 1), int(far), 10) if far - near > WIDE_GAP else ():
            drawn = np.interp(angle, [near, far], [speeds[near], speeds[far]])
            if (ceiling := _ceiling(angle, speeds, curve)) < drawn:
                whole[angle] = ceiling
    return dict(sorted(whole.items()))


def _ceiling(angle: float, speeds: Speeds, curve: Curve) -> float:
    """The speed that would make an angle nearly as good as the best one on its side."""
    for best in curve.best:
        made_good = [speed * _cos(each) / _cos(best) for each, speed in speeds.items()]
        # A lone cell in a row can look like a best angle, and be none.
        if (best - 90) * (angle - 90) > 0 and speeds.get(best, 0) > 0.95 * max(made_good):
            kept = 1 - min(((angle - best) / PAST_BEST) ** 2, MOST_LOST)
            return kept * speeds[best] * _cos(best) / _cos(angle)
    return math.inf


def _best_is_in_no_go_zone(speeds: Speeds) -> bool:
    return max(speeds, key=lambda angle: speeds[angle] * _cos(angle)) * DEGREE < CLOSEST_BEAT - 1e-9


def _cos(degrees: float) -> float:
    return math.cos(degrees * DEGREE)
