"""The wind's behaviour as a sailor would put it."""

import math

from policies.outlook import Outlook
from policies.units import DEGREE, wrap

OSCILLATING = 2.5 * DEGREE
SLOW_TREND, BRISK_TREND = 5 * DEGREE / 3600, 20 * DEGREE / 3600
NOTICEABLE_SHIFT = 1.5 * DEGREE


def in_words(outlook: Outlook, wind: float, wind_angle: float, gain: float | None) -> str:
    """Like "oscillating 8 degrees, veering slowly; headed 6; tacking now gains 9 s"."""
    behaviour = []
    if outlook.shift_sd >= OSCILLATING:
        behaviour.append(f"oscillating {outlook.shift_sd / DEGREE:.0f} degrees")
    if abs(outlook.trend) >= SLOW_TREND:
        way = "veering" if outlook.trend > 0 else "backing"
        behaviour.append(way if abs(outlook.trend) >= BRISK_TREND else f"{way} slowly")
    parts = [", ".join(behaviour) or "steady"]

    lift = wrap(wind - outlook.mean) * math.copysign(1.0, wind_angle)
    if abs(lift) >= NOTICEABLE_SHIFT:
        parts.append(f"{'lifted' if lift > 0 else 'headed'} {abs(lift) / DEGREE:.0f}")
    if gain is not None and round(gain):
        turn = "tacking" if abs(wind_angle) < math.pi / 2 else "gybing"
        parts.append(f"{turn} now {'gains' if gain > 0 else 'loses'} {abs(gain):.0f} s")
    return "; ".join(parts)
