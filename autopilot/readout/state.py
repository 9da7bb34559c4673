"""The object that `GET /api/state` serves."""

import cmath

from autopilot.config.boat import Boat
from autopilot.control.helm import Helm, Steering
from autopilot.drives.interface import DriveReport
from autopilot.estimation.estimator import Estimator
from autopilot.estimation.watch import Watch
from autopilot.frame.estimate import Condition, Estimate, HeadingSource, Sensors
from autopilot.inputs.reader import InputReader
from autopilot.messages import Mode
from autopilot.navigation.navigator import Navigator
from autopilot.readout.chart import describe_mark
from autopilot.readout.knowledge import describe_knowledge
from autopilot.readout.units import State, bearing, degrees, knots
from autopilot.readout.words import BY_CREW, in_words, reason_for
from autopilot.supervisor.supervisor import Skipper
from policies.coastal.chart import ChartPolicy
from policies.interface import Tack
from policies.radial import RadialPolicy
from policies.shifting import ShiftingPolicy
from policies.units import DEGREE, wrap

GYRO_DROPPED = "The rate of turn (ROT) is not used, because the compass contradicts it."


def describe(
    estimate: Estimate,
    estimator: Estimator,
    listener: InputReader,
    navigator: Navigator,
    skipper: Skipper,
    steering: Steering | None,
) -> State:
    return {
        "t": round(estimate.t, 3),
        "time": estimator.clock.text(estimate.t),
        **_boat(estimate),
        "variation_deg": degrees(estimator.variation.east),
        **_surroundings(estimate),
        **_modes(skipper),
        **_plan(estimate, navigator, skipper, steering),
        "outlook": _outlook(estimate, navigator),
        **describe_knowledge(estimate, estimator.uncertainty(), estimator.learner),
        "alarms": [alarm._asdict() for alarm in skipper.panel.alarms],
        "alarm_sounding": skipper.panel.sounding,
        "notices": _notices(navigator) + [GYRO_DROPPED] * estimator.gyro.contradicted,
        "sensors": {name: str(condition) for name, condition in estimate.sensors._asdict().items()},
        "readings": _readings(estimate, estimator),
        "sentences": {
            "used": dict(listener.used),
            "empty": dict(listener.empty),
            "ignored": listener.ignored,
            "skipped": dict(listener.skipped),
            "sources": listener.sources.in_use,
        },
    }


def describe_boat(boat: Boat, estimate: Estimate, drive: DriveReport, helm: Helm) -> State:
    wind, fitted = estimate.wind, boat.settings.drive
    target = None
    if wind:
        # Pinching is judged against the speed of a proper beat, not the polar's steep edge.
        angle = max(abs(estimate.wind_angle or 0.0), boat.polar.rounded_curve(wind.speed).beat)
        target = boat.polar.speed(angle, wind.speed)
    return {
        "polar_kn": knots(target),
        "response": helm.law.response,
        "drive": {
            "type": fitted and fitted.type,
            "ready": drive.ready,
            "volts": drive.volts,
            "amps": drive.amps,
        },
    }


def course_to_show(
    estimate: Estimate, navigator: Navigator, skipper: Skipper, steering: Steering | None
) -> float | None:
    """The ordered heading, or in standby the advised one."""
    advice, breeze = navigator.advice, navigator.breeze
    if skipper.in_force is Mode.STANDBY and advice and breeze:
        return breeze.direction - estimate.tack * advice.angle(estimate.tack)
    return steering.course if steering else None


def _boat(estimate: Estimate) -> State:
    position, track, north = estimate.position, estimate.ground_track, estimate.north_known
    by_compass = estimate.heading_source is HeadingSource.COMPASS
    return {
        "lat": round(position.lat, 7) if position else None,
        "lon": round(position.lon, 7) if position else None,
        "heading_deg": bearing(estimate.heading + estimate.wave_yaw if north else None),
        "heading_source": estimate.heading_source and str(estimate.heading_source),
        "wave_yaw_deg": degrees(estimate.wave_yaw if by_compass else None),
        "cog_deg": bearing(track.course if track else None),
        "sog_kn": knots(track.speed if track else None),
        "stw_kn": knots(estimate.speed if estimate.speed_measured else None),
        "rudder_deg": degrees(estimate.rudder),
    }


def _readings(estimate: Estimate, estimator: Estimator) -> State:
    readings: State = dict.fromkeys(Sensors._fields)
    for name, condition in zip(Sensors._fields, estimate.sensors, strict=True):
        if condition is not Condition.ABSENT:
            watch: Watch = getattr(estimator.screen, name)
            readings[name] = {
                "age_s": round(estimate.t - watch.heard_at, 1),
                "period_s": round(watch.period, 2),
                "rejected": watch.rejected,
            }
    return readings


def _surroundings(estimate: Estimate) -> State:
    wind, angle = estimate.wind, estimate.wind_angle
    current = estimate.current if estimate.current_known else None
    return {
        "twd_deg": bearing(wind.direction if wind and estimate.north_known else None),
        "tws_kn": knots(wind.speed if wind else None),
        "twa_deg": degrees(angle),
        "tack": None if angle is None else Tack.of(angle).name.lower(),
        "current_set_deg": bearing(None if current is None else cmath.phase(current)),
        "current_drift_kn": knots(None if current is None else abs(current)),
    }


def _modes(skipper: Skipper) -> State:
    held = skipper.in_force is Mode.HOLD
    return {
        "mode": str(Mode.HEADING if held else skipper.in_force),
        "wanted_mode": str(skipper.wanted),
        "rudder_held": held,
        "zigzag": skipper.zigzag is not None,
    }


def _plan(
    estimate: Estimate, navigator: Navigator, skipper: Skipper, steering: Steering | None
) -> State:
    advice, passage, plotter = navigator.advice, navigator.passage, navigator.plotter
    course, distance = (
        course_to_show(estimate, navigator, skipper, steering),
        navigator.mark_distance,
    )
    manoeuvre = _manoeuvre(navigator, skipper)
    otherwise = "hold" if advice or steering else None
    mark, eta = passage.mark, advice.plan.eta if advice else None
    return {
        "advice": manoeuvre["turn"] if manoeuvre and not manoeuvre["due_in_s"] else otherwise,
        "manoeuvre": manoeuvre,
        "course_change": _course_change(skipper),
        "planner": navigator.planner,
        "policy": _policy(navigator),
        "sails": _sails(navigator),
        "course_deg": bearing(course if estimate.north_known else None),
        "mark": mark and {"number": passage.index + 1, **describe_mark(mark)},
        "offered_mark": describe_mark(plotter.offered) if plotter and plotter.offered else None,
        "marks": len(passage.marks),
        "route_source": navigator.editor.source,
        "route_finished": passage.finished,
        "mark_distance_m": None if distance is None else round(distance, 1),
        "eta_s": None if eta is None else round(eta, 1),
    }


def _sails(navigator: Navigator) -> State | None:
    coastal_planner = navigator.coastal_planner
    if not coastal_planner or len(names := coastal_planner.sail_names) == 1:
        return None
    return {
        "names": names,
        "set": coastal_planner.sail + 1,
        "advised": coastal_planner.advised_sail + 1,
    }


def _policy(navigator: Navigator) -> State | None:
    policy = navigator.advice.plan.policy if navigator.advice else None
    if leg := navigator.advice and navigator.advice.plan.leg:
        shifts, boat = isinstance(policy, ChartPolicy), navigator.tactician.catalogue
        return {
            "wind_kn": leg.air.wind_kn,
            "oscillation_deg": leg.air.shift_deg if shifts else None,
            "oscillation_s": leg.air.shift_s if shifts else None,
            "tack_loss_s": boat.tack_loss,
            "gybe_loss_s": boat.gybe_loss,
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


def _manoeuvre(navigator: Navigator, skipper: Skipper) -> State | None:
    """The one under way, or else the one that is proposed or advised."""
    switch = navigator.advice.switch if navigator.advice else None
    proposal, reason = skipper.consent.proposal, reason_for(switch) if switch else None
    if under_way := skipper.manoeuvre:
        turn, onto, due_in, status = under_way.turn, under_way.onto, 0.0, "under way"
        if under_way.by_crew:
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
    return {
        "turn": str(turn),
        "onto": onto.name.lower(),
        "due_in_s": round(due_in, 1),
        "status": status,
        "text": f"{turn} {'under way' if under_way else when}",
        "reason": reason,
    }


def _course_change(skipper: Skipper) -> State | None:
    if not (change := skipper.course_change):
        return None
    side = "starboard" if change.turn > 0 else "port"
    text = f"turning to {side}"
    if change.due_in:
        text = (
            f"turning {abs(change.turn) / DEGREE:.0f}° to {side} in {max(change.due_in, 1):.0f} s"
        )
    return {"turn_deg": degrees(change.turn), "due_in_s": round(change.due_in, 1), "text": text}


def _outlook(estimate: Estimate, navigator: Navigator) -> State | None:
    breeze, advice = navigator.breeze, navigator.advice
    if not (breeze and breeze.outlook and estimate.wind and estimate.north_known):
        return None
    outlook, gain = breeze.outlook, advice.plan.gain if advice else None
    return {
        "mean_deg": bearing(outlook.mean),
        "shift_deg": degrees(wrap(breeze.direction - outlook.mean)),
        "oscillation_deg": degrees(outlook.shift_sd),
        "oscillation_s": round(outlook.shift_time),
        "trend_deg_h": degrees(outlook.trend * 3600),
        "switch_gain_s": None if gain is None else round(gain, 1),
        "text": in_words(outlook, breeze.direction, estimate.wind_angle or 0.0, gain),
    }


def _notices(navigator: Navigator) -> list[str]:
    if navigator.passage.finished:
        return ["The route is finished."]
    if coastal_planner := navigator.coastal_planner:
        if coastal_planner.pending:
            waiting = "A way round the land is being worked out."
            return [
                f"No plan clears the land: {coastal_planner.trouble}"
                if coastal_planner.trouble
                else waiting
            ]
        if coastal_planner.advised_sail != coastal_planner.sail:
            return [f"Change to the {coastal_planner.sail_names[coastal_planner.advised_sail]}."]
    if navigator.advice and navigator.advice.planner == "layline":
        return ["No policy is ready for this wind, so tactics are plain laylines."]
    return []
