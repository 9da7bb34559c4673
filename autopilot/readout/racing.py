"""The part of the state for a racer: the start, the targets and the laylines."""

import math
from functools import lru_cache

from autopilot.frame.estimate import Estimate
from autopilot.frame.lookup import Lookup
from autopilot.frame.start import NO_START, Start
from autopilot.frame.tick import Frame
from autopilot.readout.units import State, degrees, knots, place
from policies.interface import Tack
from policies.units import DEGREE, split

OVERSTOOD = 20 * DEGREE
"""A mark that lies further than this outside the laylines is on a reach, which has none."""


def describe_racing(frame: Frame) -> State:
    estimate, advice = frame.estimate, frame.nav.advice
    angle, speed = estimate.wind_angle, estimate.speed
    laylines = _laylines(advice.plan) if advice else None
    return {
        "start": None if frame.start == NO_START else _start(frame.start, estimate.t),
        "polar_target": _target(estimate),
        "vmg_kn": None if angle is None or speed is None else knots(speed * math.cos(angle)),
        "layline_s": laylines and {**laylines},
    }


def _start(start: Start, t: float) -> State:
    pin, boat, gun_at, distance, favoured, bias, approach = start
    length = abs(pin.offset_to(boat)) if pin and boat else None
    seconds = None if gun_at is None else gun_at - t
    burn = seconds - approach.seconds if approach and seconds and seconds > 0 else None
    return {
        "seconds": _tenths(seconds),
        "pin": pin and place(pin),
        "boat": boat and place(boat),
        "length_m": _tenths(length),
        "distance_m": _tenths(distance),
        "favoured": favoured,
        "bias_deg": degrees(bias),
        "bias_m": None if bias is None or length is None else _tenths(length * math.sin(bias)),
        "line_s": approach and _tenths(approach.seconds),
        "burn_s": _tenths(burn),
        "burn_by": approach and ("this course" if approach.as_she_heads else "quickest course"),
    }


def _target(estimate: Estimate) -> State | None:
    angle, breeze = estimate.wind_angle, estimate.breeze
    if angle is None or breeze is None or estimate.motoring:
        return None
    curve = breeze.curve
    best = curve.beat if abs(angle) < math.pi / 2 else breeze.run
    speed = curve.speed(best)
    made_good = speed * math.cos(best)
    return {"twa_deg": degrees(best), "speed_kn": knots(speed), "vmg_kn": knots(made_good)}


@lru_cache(maxsize=1)
def _laylines(plan: Lookup) -> State | None:
    """Gives the time on the other tack to each tack's layline, which is negative once overstood."""
    now, off_wind = plan.now, abs(plan.off_wind)
    beat, run = now.breeze.curve.beat, now.breeze.run
    if beat + now.leeway + OVERSTOOD < off_wind < run - OVERSTOOD:
        return None
    angle = beat if off_wind < math.pi / 2 else run
    ways = (plan.velocity_on(tack, angle) + now.current for tack in (Tack.PORT, Tack.STARBOARD))
    legs = split(now.to_mark, *ways)
    if legs is None or sum(legs) <= 0:
        return None
    return {"starboard": _tenths(legs[0]), "port": _tenths(legs[1])}


def _tenths(value: float | None) -> float | None:
    return None if value is None else round(value, 1) + 0.0
