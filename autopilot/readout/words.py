"""The wind's behaviour, and the reason for a tack, as a sailor would put them."""

import math

from autopilot.frame.advice import Switch
from autopilot.frame.coastal_lookup import CoastalLookup
from policies.outlook import Outlook
from policies.units import DEGREE, wrap

OSCILLATING = 2.5 * DEGREE
SLOW_TREND = 5 * DEGREE / 3600
"""A wind that turns this fast, in radians a second, is said to be veering or backing slowly."""
BRISK_TREND = 20 * DEGREE / 3600
"""A wind that turns this fast, in radians a second, is no longer said to do so slowly."""
NOTICEABLE_SHIFT = 1.5 * DEGREE
NEAR_LAYLINE = 4 * DEGREE
BY_CREW = "Ordered by the crew."


def in_words(outlook: Outlook, wind: float, wind_angle: float, gain: float | None) -> str:
    """Describes the wind, and what a tack or gybe would gain.

    An example is "oscillating 8 degrees, veering slowly; headed 6; tacking now gains 9 s".
    """
    behaviour = []
    if outlook.shift_sd >= OSCILLATING:
        behaviour.append(f"oscillating {outlook.shift_sd / DEGREE:.0f} degrees")
    if abs(outlook.trend) >= SLOW_TREND:
        way = "veering" if outlook.trend > 0 else "backing"
        behaviour.append(way if abs(outlook.trend) >= BRISK_TREND else f"{way} slowly")
    parts = [", ".join(behaviour) or "steady"]
    if abs(outlook.to_come) >= NOTICEABLE_SHIFT:
        way = "right" if outlook.to_come > 0 else "left"
        parts.append(f"expecting {abs(outlook.to_come) / DEGREE:.0f} {way}")

    lift = wrap(wind - outlook.mean) * math.copysign(1.0, wind_angle)
    if abs(lift) >= NOTICEABLE_SHIFT:
        parts.append(f"{'lifted' if lift > 0 else 'headed'} {abs(lift) / DEGREE:.0f}")
    if gain is not None and round(gain):
        turn = "tacking" if abs(wind_angle) < math.pi / 2 else "gybing"
        parts.append(f"{turn} now {'gains' if gain > 0 else 'loses'} {abs(gain):.0f} s")
    return "; ".join(parts)


def reason_for(switch: Switch) -> str:
    plan, side = switch.plan, switch.onto.name.lower()
    short_of_room = f"Running out of room on {switch.onto.other.name.lower()}."
    if switch.for_ship:
        return f"To keep clear of {switch.for_ship}."
    if switch.for_station:
        return "To stay on station."
    if switch.for_room or plan is None:
        return short_of_room
    breeze, direct = plan.now.breeze, switch.onto * plan.off_wind
    beat, run = breeze.curve.beat + plan.now.leeway, breeze.run
    if switch.at_mark:
        return f"The next leg starts on {side}."
    if switch.for_buoy:
        return f"Standing on would not clear the mark, and {side} will."
    coastal = isinstance(plan, CoastalLookup)
    if isinstance(plan, CoastalLookup) and plan.inshore:
        return short_of_room
    if not coastal and beat - NEAR_LAYLINE < direct < run + NEAR_LAYLINE:
        on_layline = min(abs(direct - beat), abs(direct - run)) < NEAR_LAYLINE
        return f"On the {side} layline." if on_layline else f"The mark is fetched on {side}."
    if outlook := breeze.outlook:
        # A beat is sailed on the lifted tack, and a run on the headed one.
        upwind = abs(direct) < math.pi / 2
        favour = switch.onto * (1 if upwind else -1)
        shift = favour * wrap(breeze.direction - outlook.mean)
        if shift >= NOTICEABLE_SHIFT:
            words = ("Headed", "lifted") if upwind else ("Lifted", "headed")
            return f"{words[0]} {shift / DEGREE:.0f}°: {side} is the {words[1]} tack."
        if favour * outlook.to_come <= -NOTICEABLE_SHIFT:
            way = "right" if outlook.to_come > 0 else "left"
            return f"The wind is expected to go {way}, and {side} pays before it does."
        if favour * outlook.trend <= -SLOW_TREND:
            return f"The wind is {'veering' if outlook.trend > 0 else 'backing'}: sail toward it."
    return (
        f"The best way lies on {side}."
        if coastal
        else "Keeps off the layline, to use the next shift."
    )
