"""Says in a few whole numbers how the polar in use differs from the boat file's, in one wind.

A request for a policy carries these, so the solver, the file's name and a recording all follow a
learnt polar or the crew's angles without holding a polar of their own.
"""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from policies.polar import Polar
from policies.units import DEGREE

Reshaping = tuple[int, ...]
"""The closest and deepest angles in degrees, then a percentage for each of `ANGLES`. Or empty."""

ANGLES = np.radians([35, 42, 50, 60, 75, 90, 110, 130, 145, 160, 180])
STEP_PERCENT = 2
MOVED_PERCENT = 5
"""A policy is worth solving again once some speed has changed by more than this."""


def reshaping_of(polar: Polar, filed: Polar, wind_speed: float, in_use: Reshaping) -> Reshaping:
    """Gives `in_use` again, unless the polar has really moved from it."""
    if polar is filed and not in_use:
        return ()
    new, old = (each.speeds_at(ANGLES, np.full(len(ANGLES), wind_speed)) for each in (polar, filed))
    percents = 100 * np.divide(new, old, out=np.ones_like(new), where=old > 0)
    limits, unchanged = _whole_degrees(polar), (*_whole_degrees(filed), *[100] * len(ANGLES))
    before = in_use or unchanged
    if limits == before[:2] and np.abs(100 * percents / before[2:] - 100).max() <= MOVED_PERCENT:
        return in_use
    steps = np.maximum(np.rint(percents / STEP_PERCENT), 1).astype(int)
    reshaping = (*limits, *(steps * STEP_PERCENT).tolist())
    return () if reshaping == unchanged else reshaping


@lru_cache(maxsize=32)
def reshaped(filed: Polar, reshaping: Reshaping) -> Polar:
    if not reshaping:
        return filed
    closest, deepest, *percents = reshaping
    factors = np.interp(filed.angles, ANGLES, percents) / 100
    speeds = (np.array(filed.speeds) * factors[:, None]).tolist()
    limits = closest * DEGREE, deepest * DEGREE
    return replace(filed, speeds=tuple(map(tuple, speeds)), limits=limits)


def _whole_degrees(polar: Polar) -> tuple[int, ...]:
    return tuple(round(limit / DEGREE) for limit in polar.limits)
