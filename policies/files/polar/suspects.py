"""Finds speeds that look like slips of the keyboard. They are pointed out, and never changed."""

from collections.abc import Mapping

import numpy as np

SPIKE = 1.4
"""A speed is suspect if it is this many times above or below both of its neighbours."""
LEAST_SPIKE_KN = 0.3
"""A speed must also differ from its neighbours by this much to be suspect."""
LIGHT_AIR_KN = 12.0
"""In this much wind or less, no boat is slower for having more wind."""
SLOWER = 0.9
"""In light air, a speed is suspect if it is under this share of that in the next lighter wind."""

Curves = Mapping[float, Mapping[float, float]]


def find_suspects(curves: Curves) -> list[tuple[float, float]]:
    """Returns the angle and the wind speed of each suspect cell.

    `curves` gives the boat's speed by wind speed and then angle, each in rising order.
    """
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
    """Interpolates a curve at some angles, giving NaN beyond its ends."""
    return list(np.interp(angles, [*curve], [*curve.values()], np.nan, np.nan))


def _stands_out(speed: float, *neighbours: float) -> bool:
    low = all(each > max(speed * SPIKE, speed + LEAST_SPIKE_KN) for each in neighbours)
    return low or all(speed > max(each * SPIKE, each + LEAST_SPIKE_KN) for each in neighbours)
