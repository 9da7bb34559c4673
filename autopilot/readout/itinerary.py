"""A routed passage, in the figures that a sailor reads."""

import cmath
import math

from autopilot.readout.units import State, bearing, degrees, knots, place
from policies.files.times import time_text
from policies.routing.itinerary import Itinerary, Step
from policies.units import HOUR

_LEAST_GAP_S = 60.0


def by_the_hour(itinerary: Itinerary) -> list[Step]:
    """Gives the start, each whole hour of UTC, and the arrival."""
    begins, ends = itinerary.departs, itinerary.arrives
    hours = range(
        math.ceil((begins + _LEAST_GAP_S) / HOUR), math.ceil((ends - _LEAST_GAP_S) / HOUR)
    )
    return [itinerary.at(time) for time in (begins, *(hour * HOUR for hour in hours), ends)]


def describe_step(step: Step, now: float) -> State:
    return {
        "time": time_text(step.time),
        "after_s": round(step.time - now),
        **place(step.position),
        "cog_deg": bearing(cmath.phase(step.velocity)),
        "sog_kn": knots(abs(step.velocity)),
        "twd_deg": bearing(cmath.phase(step.wind)),
        "tws_kn": knots(abs(step.wind)),
        "twa_deg": degrees(step.wind_angle),
        "current_set_deg": bearing(cmath.phase(step.current)),
        "current_drift_kn": knots(abs(step.current)),
        "gust_kn": knots(step.gust),
        "wave_m": None if step.waves is None else round(step.waves, 1),
        "doing": str(step.activity),
        "sail": step.sail + 1,
    }
