"""Finds speeds that look like slips of the keyboard. They are pointed out, and never changed."""

from collections.abc import Mapping

import numpy as np

SPIKE, LEAST_SPIKE_KN = 1.4, 0.3
"""A speed is suspect if it is this many times, and this much, above or below both neighbours."""
LIGHT_AIR_KN, SLOWER = 12.0, 0.9
"""In light air no boat is slower for having more wind."""

Curves = Mapping[float, Mapping[float, float]]


def find_suspects(curves: Curves) -> list[tuple[float, float]]:
    """Angles and wind speeds. `curves` gives speed by wind and angle, each in rising order."""
    suspects, winds = set[tuple[float, float]](), list(curves)
    for column, wind in enumerate(winds):
        angles, speeds = list(curves[wind]), list(curves[wind].values())
        lighter, stronger = (
            _speeds_at(curves[winds[other]], angles) if 0 <= other < len(winds) else None
            for other in (column - 1, column + 1)
        )
        for row, (angle, speed) in enumerate(zip(angles, speeds, strict=True)):
            across = lighter and stronger and _stands_out(speed, lighter[row], stronger[row])
            down = 0 < row < len(speeds) - 1 and _stands_out(speed, *speeds[row - 1 : row + 2 : 2])
            slower = lighter and speed < min(SLOWER * lighter[row], lighter[row] - LEAST_SPIKE_KN)
            blamed = (angle, winds[column - 1]) in suspects
            # A beam reach does stand out in a table of three rows, and so does a fresh breeze.
            by_wind = (across and len(winds) > 4) or (slower and wind <= LIGHT_AIR_KN)
            if (down and len(speeds) > 5) or (by_wind and not blamed):
                suspects.add((angle, wind))
    return sorted(suspects)


def _speeds_at(curve: Mapping[float, float], angles: list[float]) -> list[float]:
    """NaN beyond its ends."""
    return list(np.interp(angles, [*curve], [*curve.values()], np.nan, np.nan))


def _stands_out(speed: float, *neighbours: float) -> bool:
    low = all(each > max(speed * SPIKE, speed + LEAST_SPIKE_KN) for each in neighbours)
    return low or all(speed > max(each * SPIKE, each + LEAST_SPIKE_KN) for each in neighbours)
