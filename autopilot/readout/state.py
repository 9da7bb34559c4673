"""The object that `GET /api/state` serves."""

import cmath

from autopilot.config.boat import Boat
from autopilot.frame.drive import DriveReport
from autopilot.frame.estimate import Estimate, HeadingSource, Sensors
from autopilot.frame.knowledge import InputCounts, Knowledge
from autopilot.frame.tick import Frame
from autopilot.readout.knowledge import describe_knowledge
from autopilot.readout.passage import describe_passage, passage_notices
from autopilot.readout.plan import describe_plan, plan_notices
from autopilot.readout.polar import polar_summary
from autopilot.readout.racing import describe_racing
from autopilot.readout.traffic import describe_traffic, traffic_notices
from autopilot.readout.uncrewed import describe_uncrewed, uncrewed_notices
from autopilot.readout.units import State, bearing, degrees, knots
from autopilot.readout.variation import variation_notices
from autopilot.readout.watch import describe_watch, watch_notices
from policies.files.gshhg import WARNING
from policies.interface import Tack
from policies.polar import Polar

GYRO_DROPPED = "The rate of turn (ROT) is not used, because the compass contradicts it."


def describe(frame: Frame, boat: Boat, knowledge: Knowledge, counts: InputCounts) -> State:
    estimate, status, drive, fitted = frame.estimate, frame.status, frame.drive, boat.settings.drive
    return {
        "t": round(estimate.t, 3),
        "time": knowledge.utc,
        **_boat(estimate),
        "variation_deg": degrees(estimate.variation),
        **_surroundings(estimate),
        "mode": status.in_force.shown,
        "wanted_mode": status.wanted.shown,
        "rudder_held": status.in_force.engaged and not (status.in_force.steers or status.sticks),
        "zigzag": frame.turning.zigzag is not None,
        **describe_plan(frame, boat),
        "passage": describe_passage(frame.nav.passage, estimate.utc),
        **describe_watch(frame),
        **describe_uncrewed(frame, boat.settings),
        **describe_racing(frame),
        **describe_traffic(frame),
        **describe_knowledge(estimate, knowledge),
        "alarms": [{**alarm._asdict(), "code": alarm.code.value} for alarm in status.alarms],
        "alarm_sounding": status.sounding,
        "notices": plan_notices(frame)
        + passage_notices(frame.nav.passage, estimate.utc, status.motoring)
        + [WARNING] * (not status.wanted.engaged and boat.settings.avoids_world)
        + traffic_notices(frame)
        + watch_notices(frame)
        + uncrewed_notices(frame, boat.settings)
        + variation_notices(knowledge.variation_doubts)
        + [GYRO_DROPPED] * knowledge.gyro_dropped,
        "sensors": dict(zip(Sensors._fields, map(str, estimate.sensors), strict=True)),
        "readings": _readings(knowledge),
        "sentences": counts._asdict(),
        "polar_kn": knots(_polar_speed(knowledge.performance.polar, estimate)),
        "polar": polar_summary(knowledge.performance),
        "imu": None,
        **_rudder(estimate, drive),
        "response": frame.controls.response,
        "drive": {
            "type": fitted and fitted.type,
            "ready": drive.ready,
            "volts": drive.volts,
            "amps": drive.amps,
        },
    }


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
        "heel_deg": None if estimate.heel is None else degrees(abs(estimate.heel)),
    }


def _rudder(estimate: Estimate, drive: DriveReport) -> State:
    if reckoning := estimate.reckoning:
        return {"rudder_source": "reckoned", "rudder_sd_deg": degrees(reckoning.sd)}
    source = None if estimate.rudder is None else "ordered" if drive.ordered else "measured"
    return {"rudder_source": source, "rudder_sd_deg": None}


def _surroundings(estimate: Estimate) -> State:
    wind, angle = estimate.wind, estimate.wind_angle
    current = estimate.current if estimate.current_known else None
    apparent = wind and cmath.rect(wind.speed, angle or 0.0) + estimate.likely_speed
    return {
        "twd_deg": bearing(wind.direction if wind and estimate.north_known else None),
        "tws_kn": knots(wind.speed if wind else None),
        "twa_deg": degrees(angle),
        "awa_deg": None if apparent is None else degrees(cmath.phase(apparent)),
        "aws_kn": None if apparent is None else knots(abs(apparent)),
        "tack": None if angle is None else Tack.of(angle).name.lower(),
        "current_set_deg": bearing(None if current is None else cmath.phase(current)),
        "current_drift_kn": knots(None if current is None else abs(current)),
    }


def _readings(knowledge: Knowledge) -> State:
    readings: State = dict.fromkeys(Sensors._fields)
    for name, (age, period, rejected) in knowledge.reception.items():
        readings[name] = {
            "age_s": round(age, 1),
            "period_s": round(period, 2),
            "rejected": rejected,
        }
    return readings


def _polar_speed(polar: Polar, estimate: Estimate) -> float | None:
    """Pinching is judged against the speed of a proper beat, and not the polar's steep edge."""
    if not (wind := estimate.wind) or estimate.motoring:
        return None
    angle = max(abs(estimate.wind_angle or 0.0), polar.rounded_curve(wind.speed).beat)
    return polar.speed(angle, wind.speed)
