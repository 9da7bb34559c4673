"""The part of the state that says where the boat is going, and what she is to do next."""

import math
from functools import lru_cache

from autopilot.config.boat import Boat
from autopilot.frame.advice import Advice, CoastalState, CourseChange
from autopilot.frame.demand import Bearing, WindCourse
from autopilot.frame.estimate import Estimate
from autopilot.frame.tick import Frame
from autopilot.frame.turning import Cause, Leave
from autopilot.readout.chart import describe_mark
from autopilot.readout.units import State, bearing, degrees, knots
from autopilot.readout.words import BY_CREW, in_words, reason_for
from policies.coastal.chart import ChartPolicy
from policies.interface import Tack
from policies.outlook import Outlook
from policies.radial import RadialPolicy
from policies.shifting import ShiftingPolicy
from policies.units import DEGREE, wrap

KEEP_OFF = "Do not stand on: land is near ahead."
LEFT_ROUTE = "Your turn has left the route. Engage route to take it up again."
MOVED_M = 1.0


def course_to_show(frame: Frame) -> float | None:
    """Gives the heading that is being steered, or in standby the one that is advised."""
    advised, steering = frame.vetted.advised, frame.controls.steering
    course = advised.course if advised and not frame.status.in_force.engaged else None
    if isinstance(course, WindCourse):
        return course.heading(frame.estimate.tack)
    if isinstance(course, Bearing):
        return course.heading
    return steering.course if steering else None


def describe_plan(frame: Frame, boat: Boat) -> State:
    nav, route, manoeuvre = frame.nav, frame.nav.route, _manoeuvre(frame)
    may_stand_on = (nav.advice or nav.motoring or frame.controls.steering) and not (
        frame.vetted.in_danger or frame.vetted.encounters.unsilenced
    )
    otherwise = "hold" if may_stand_on else None
    mark, eta = route.mark, nav.advice.plan.eta if nav.advice else nav.motoring and nav.motoring.eta
    eta, course = nav.passage.eta or eta, frame.turning.course
    return {
        "advice": manoeuvre["turn"] if manoeuvre and not manoeuvre["due_in_s"] else otherwise,
        "manoeuvre": manoeuvre,
        "cancelled": _cancelled(frame.estimate.t, frame.turning.leave),
        "course_change": _course_change(frame.turning.course_change),
        "planner": "motor" if nav.motoring else nav.planner,
        "policy": _policy(nav.advice, boat) if nav.advice else None,
        "sails": _sails(nav.coastal),
        "course_deg": bearing(course_to_show(frame) if frame.estimate.north_known else None),
        "mark": mark and {"number": route.next_mark + 1, **describe_mark(mark)},
        "offered_mark": route.offered and describe_mark(route.offered),
        "marks": len(route.marks),
        "route_source": route.source,
        "route_finished": route.finished,
        "last_mark_reached": route.finished and route.arrived,
        "left_route": frame.status.left_route and not route.finished,
        "undo": route.undo and route.undo._asdict(),
        "mark_distance_m": None if nav.mark_distance is None else round(nav.mark_distance, 1),
        "cross_track_m": None if nav.cross_track is None else round(nav.cross_track, 1) + 0.0,
        "gust_ease_deg": degrees(course.eased) if isinstance(course, WindCourse) else None,
        "eta_s": None if eta is None else round(eta, 1),
        "outlook": _outlook(
            frame.estimate,
            None if frame.vetted.encounters.avoiding or frame.vetted.demand.station else nav.advice,
        ),
    }


def plan_notices(frame: Frame) -> list[str]:
    route, notices = frame.nav.route, _planner_notices(frame)
    if frame.status.left_route and not route.finished:
        notices.append(LEFT_ROUTE)
    if route.mark and route.moved > MOVED_M:
        notices.append(
            f"{route.mark.name} is taken to be where you last rounded it,"
            f" {route.moved:.0f} m from where it was given."
        )
    return notices


def _planner_notices(frame: Frame) -> list[str]:
    nav, coastal = frame.nav, frame.nav.coastal
    if frame.vetted.in_danger and not frame.status.in_force.engaged:
        return [KEEP_OFF]
    if frame.status.wanted.keeps_station:
        return []
    if nav.route.finished:
        return [
            "The route is finished" + ("." if nav.route.arrived else ", short of its last mark.")
        ]
    if coastal.pending:
        waiting = "A way round the land is being worked out."
        return [f"No plan clears the land: {coastal.trouble}" if coastal.trouble else waiting]
    if coastal.advised_sail != coastal.sail:
        return [f"Change to the {coastal.sail_names[coastal.advised_sail]}."]
    if nav.advice and nav.advice.planner == "layline":
        return ["No tactics are ready for this wind yet, so she sails plain laylines."]
    return []


def _manoeuvre(frame: Frame) -> State | None:
    """Describes the one that is under way, or else the one that is proposed or advised."""
    switch = frame.vetted.advised.switch if frame.vetted.advised else None
    proposal, reason = frame.turning.proposal, reason_for(switch) if switch else None
    if under_way := frame.turning.manoeuvre:
        turn, onto, due_in, status = under_way.turn, under_way.onto, 0.0, "under way"
        if under_way.cause is Cause.CREW:
            reason = BY_CREW
        elif not (switch and switch.onto is onto):
            reason = f"Settling on {onto.name.lower()}."
    elif proposal and proposal.turn:
        status = "needs confirming" if proposal.needs_confirming else "cleared"
        turn, onto, due_in = proposal.turn, proposal.onto, proposal.due_in
    elif switch:
        turn, onto, due_in, status = switch.turn, switch.onto, switch.due_in, "advised"
    else:
        return None
    when = f"in {max(due_in, 1):.0f} s" if due_in else "now"
    cancelled = _cancelled(frame.estimate.t, frame.turning.leave)
    if status == "advised" and cancelled and cancelled["turn"] == turn:
        when = "cancelled" if frame.status.in_force.engaged else when
    return {
        "turn": str(turn),
        "onto": onto.name.lower(),
        "due_in_s": round(due_in, 1),
        "status": status,
        "confirmed": bool(proposal and proposal.confirmed and not under_way),
        "course_deg": bearing(_new_course(frame, onto)),
        "text": f"{turn} {'under way' if under_way else when}",
        "reason": reason,
    }


def _new_course(frame: Frame, onto: Tack) -> float | None:
    """Gives the heading that a manoeuvre leads to."""
    advised, under_way = frame.vetted.advised, frame.turning.manoeuvre
    course = frame.turning.course if under_way or not advised else advised.course
    if not (isinstance(course, WindCourse) and frame.estimate.north_known):
        return None
    if advised and not under_way and advised.switch and (plan := advised.switch.plan):
        # The turn may be for the next leg, or for a layline that she has yet to reach.
        return course.breeze.direction - onto * plan.angle(onto)
    return course.heading(onto)


def _cancelled(t: float, leave: Leave) -> State | None:
    if leave.cancelled is None or t >= leave.quiet_until:
        return None
    return {"turn": str(leave.cancelled), "quiet_for_s": round(leave.quiet_until - t, 1)}


def _course_change(change: CourseChange | None) -> State | None:
    if change is None:
        return None
    side, size = "starboard" if change.turn > 0 else "port", abs(change.turn) / DEGREE
    text = f"turning to {side}"
    if change.due_in:
        text = f"turning {size:.0f}° to {side} in {max(change.due_in, 1):.0f} s"
    return {"turn_deg": degrees(change.turn), "due_in_s": round(change.due_in, 1), "text": text}


def _policy(advice: Advice, boat: Boat) -> State | None:
    policy = advice.plan.policy
    if leg := advice.plan.leg:
        shifts, catalogue = isinstance(policy, ChartPolicy), boat.catalogue
        return {
            "wind_kn": leg.air.wind_kn,
            "oscillation_deg": leg.air.shift_deg if shifts else None,
            "oscillation_s": leg.air.shift_s if shifts else None,
            "tack_loss_s": catalogue.tack_loss,
            "gybe_loss_s": catalogue.gybe_loss,
        }
    if not isinstance(policy, RadialPolicy | ShiftingPolicy):
        return None
    shifting = policy.problem if isinstance(policy, ShiftingPolicy) else None
    return {
        "wind_kn": knots(policy.wind_speed),
        "oscillation_deg": shifting and degrees(shifting.shift_sd),
        "oscillation_s": shifting and shifting.shift_time,
        "tack_loss_s": policy.problem.tack_loss,
        "gybe_loss_s": policy.problem.gybe_loss,
    }


def _sails(coastal: CoastalState) -> State | None:
    if len(names := coastal.sail_names) <= 1:
        return None
    return {"names": names, "set": coastal.sail + 1, "advised": coastal.advised_sail + 1}


def _outlook(estimate: Estimate, advice: Advice | None) -> State | None:
    breeze = estimate.breeze
    if not (breeze and breeze.outlook and estimate.wind and estimate.north_known):
        return None
    gain, side = advice.plan.gain if advice else None, estimate.wind_angle or 0.0
    # The words need only the side that the wind is on, and whether it is ahead of the beam.
    point_of_sail = math.copysign(1.0 if abs(side) < math.pi / 2 else 2.0, side)
    return {**_described(breeze.outlook, breeze.direction, point_of_sail, gain)}


@lru_cache(maxsize=1)
def _described(outlook: Outlook, wind: float, wind_angle: float, gain: float | None) -> State:
    return {
        "mean_deg": bearing(outlook.mean),
        "shift_deg": degrees(wrap(wind - outlook.mean)),
        "oscillation_deg": degrees(outlook.shift_sd),
        "oscillation_s": round(outlook.shift_time),
        "trend_deg_h": degrees(outlook.trend * 3600),
        "expected": outlook.expected
        and {
            "by": "crew" if outlook.expected.by_crew else "forecast",
            "turn_deg": degrees(outlook.expected.turn),
            "seconds": round(outlook.expected.seconds),
            "believed_deg": degrees(outlook.to_come),
        },
        "switch_gain_s": None if gain is None else round(gain, 1),
        "text": in_words(outlook, wind, wind_angle, gain),
    }
