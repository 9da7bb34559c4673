"""The plan of the passage, and what the crew should know of the forecast behind it."""

import cmath

from autopilot.frame.passage import PassageState
from autopilot.readout.itinerary import by_the_hour, describe_step
from autopilot.readout.units import State, bearing, knots, place
from policies.files.times import time_text
from policies.routing.itinerary import OVER_LIMITS_S, Activity
from policies.routing.passage import PassagePlan
from policies.units import DEGREE, HOUR, KNOT, wrap

OLD_S = 24 * HOUR
"""A forecast is old when its model was run this long ago."""
WRONG_DIRECTION = 30 * DEGREE
WRONG_SPEED = 5 * KNOT
WRONG_SHARE = 0.3
"""The wind's speed disagrees when it is out by this share, and by `WRONG_SPEED` too."""
LIGHT_AIR = 6 * KNOT
"""Nothing is said of the direction of a wind that is lighter."""
HOURS_SHOWN = 120
ONLY_SHOWN = "The passage plan is only shown, since she is set to hold her track or a corridor."


def describe_passage(passage: PassageState, now: float | None) -> State | None:
    """Gives None unless a forecast is in use."""
    if not passage.on:
        return None
    plan, due = passage.plan, passage.due
    found: State = {"planning": passage.wants is not None, "trouble": passage.trouble or None}
    if not (plan and due and now):
        return found | {"plan": None}
    last, wind = passage.legs[-1], plan.forecast_wind
    return found | {
        "plan": {
            "made": time_text(plan.request.time),
            "arrive": time_text(last.arrives + passage.behind),
            "eta_s": round(last.arrives - due.time),
            "marks": len(passage.legs),
            "behind_s": round(passage.behind),
            "steered": passage.steered,
            "aim": passage.aim and place(passage.aim),
            "doing": str(due.activity),
            "forecast_issued": plan.issued and time_text(plan.issued),
            "forecast_ends": plan.ends and time_text(plan.ends),
            "guessed_s": round(_guessed(passage, now)),
            "forecast_twd_deg": None if wind is None else bearing(cmath.phase(wind)),
            "forecast_tws_kn": None if wind is None else knots(abs(wind)),
        }
    }


def passage_notices(passage: PassageState, now: float | None, motoring: bool) -> list[str]:
    """None has a figure that changes by the minute, since each new wording is news to the page."""
    plan, due = passage.plan, passage.due
    notices = [f"No {'new ' * bool(due)}passage plan: {passage.trouble}"] * bool(passage.trouble)
    if not (plan and due and now):
        return notices
    if any(leg.over_limits > OVER_LIMITS_S for leg in passage.legs):
        notices.append("No route keeps within your limits on the weather. This one is least over.")
    if due.activity is Activity.WAITING:
        notices.append(
            "The plan waits here, for the wind, the tide or the sea. The pilot does not."
        )
    elif due.activity is Activity.MOTORING and not (motoring or plan.request.motor_speed):
        notices.append("The plan motors here. Start the engine, and then say that she is motoring.")
    if _disagrees(plan):
        notices.append(
            "The wind is not as forecast. Treat the plan with care, or load a newer one."
        )
    if plan.issued and now - plan.issued > OLD_S:
        notices.append(
            f"The forecast is old: it is from {time_text(plan.issued)}. Load a newer one."
        )
    if plan.ends and _guessed(passage, now):
        notices.append(
            f"The forecast ends at {time_text(plan.ends)}. From then the plan is a guess."
        )
    return [*notices, *plan.notes, *[ONLY_SHOWN] * (not passage.steered)]


def draw_passage(passage: PassageState) -> State | None:
    """Gives the plan's part of the chart."""
    if not (due := passage.due):
        return None
    steps = [step for leg in passage.legs for step in leg.steps if step.time > due.time]
    corners = [due, *(step for step in steps if step.corner)]
    whole = passage.legs[0]._replace(steps=(due, *steps))
    return {
        "route": [
            (round(lat, 6), round(lon, 6)) for lat, lon in (each.position for each in corners)
        ],
        "hours": [describe_step(step, due.time) for step in by_the_hour(whole)[1:][:HOURS_SHOWN]],
    }


def _guessed(passage: PassageState, now: float) -> float:
    ends = passage.plan and passage.plan.ends
    return max(passage.legs[-1].arrives - max(ends, now), 0.0) if ends else 0.0


def _disagrees(plan: PassagePlan) -> bool:
    measured, forecast = plan.request.wind, plan.forecast_wind
    if measured is None or forecast is None:
        return False
    if abs(abs(measured) - abs(forecast)) > max(WRONG_SPEED, WRONG_SHARE * abs(forecast)):
        return True
    turned = abs(wrap(cmath.phase(measured) - cmath.phase(forecast)))
    return turned > WRONG_DIRECTION and min(abs(measured), abs(forecast)) > LIGHT_AIR
