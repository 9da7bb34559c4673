"""Sailing through another autopilot, which may steer our bearing as a heading or as a track."""

import math

import pytest

from autopilot.drives.heading_loop import HeadingLoop
from autopilot.frame.drive import Motion
from policies.units import wrap
from tests.sailing import Trip, degrees_between, fault, mark

both_kinds = pytest.mark.parametrize("steers", ["heading", "track"])
both_tides = pytest.mark.parametrize("set_deg", [90, 270], ids=["east-going", "west-going"])


def in_tide(twa, mode, steers, set_deg, knots=1.5, **plan):
    drive = {"type": "nmea", "steers": steers}
    return Trip(
        twa, mode, drive=drive, sea={"current_kn": knots, "current_set_deg": set_deg}, **plan
    )


def wind_angles(trip, until):
    return [abs(trip.sail_to(t).twa) for t in range(round(trip.world.t) + 1, until)]


@both_kinds
@both_tides
@pytest.mark.parametrize(("twa", "turn"), [(45, "tack"), (150, "gybe")])
def test_the_wind_angle_is_held_across_a_tide_before_and_after_going_round(
    side, steers, set_deg, twa, turn
):
    trip = in_tide(twa * side, "wind", steers, set_deg)
    assert all(abs(angle - twa) < 16 for angle in wind_angles(trip, 35))
    assert all(abs(angle - twa) < 6 for angle in wind_angles(trip, 50))
    assert trip.order(turn)
    assert all(abs(angle - twa) < 7 for angle in wind_angles(trip.sail_to(95), 110))
    assert (trip.turns, trip.twa * side < 0, trip.verdict.alarms) == ([turn], True, {})


def test_a_pilot_that_steers_a_track_beats_to_a_mark_across_the_tide(side):
    trip = in_tide(45 * side, "route", "track", 90, marks=[mark(0, 250)]).sail_to(240)
    assert trip.world.finished
    assert (set(trip.turns), trip.verdict.breaches, trip.verdict.alarms) == ({"tack"}, [], {})


@both_kinds
def test_a_stated_kind_is_steered_for_from_the_first_moment(side, steers):
    settings = {"drive": {"type": "nmea", "port": "pilot", "steers": steers}}
    trip = in_tide(45 * side, "wind", steers, 90 * side % 360, 2, settings=settings)
    assert all(abs(angle - 45) < 6 for angle in wind_angles(trip, 40))


def test_a_stop_head_to_wind_teaches_nothing(side):
    loop, wanted = HeadingLoop(None), math.radians(45 * side)
    for _ in range(600):
        sent = loop.bearing(wanted, Motion(0.0, math.radians(40 * side), answers_helm=False))
    assert wrap(sent - wanted) == pytest.approx(0)


@both_tides
def test_a_slow_boat_gathers_way_across_the_tide_under_a_track_pilot(side, set_deg):
    trip = in_tide(50 * side, "wind", "track", set_deg, start={"speed_kn": 1})
    assert all(35 < angle < 60 for angle in wind_angles(trip.sail_to(60), 75))
    assert (trip.turns, trip.boat.speed > 2) == ([], True)


def test_a_track_is_still_allowed_for_when_our_gps_is_lost(side):
    trip = in_tide(90 * side, "heading", "track", 180, faults=[fault("gps-silent", 50)])
    trip.sail_to(60).order("adjust", degrees=-20 * side)
    assert degrees_between(trip.sail_to(110).heading, -110 * side) < 4


@both_kinds
def test_a_pilot_that_starts_to_listen_late_is_soon_on_course(side, steers):
    """Until its crew selects track mode, the boat is steered by hand 12 degrees off our course."""
    trip = in_tide(90 * side, "heading", steers, 180, faults=[fault("drive-silent", 0, 90)])
    trip.sail_to(10).order("adjust", degrees=-12 * side)
    trip.sail_to(90)
    assert max(degrees_between(trip.sail_to(t).heading, -102 * side) for t in range(90, 130)) < 22
    assert degrees_between(trip.sail_to(160).heading, -102 * side) < 4


def test_a_pilot_whose_compass_is_too_far_from_ours_to_trim_out_raises_an_alarm(side):
    """No instrument states the variation, and the Earth's is 20 degrees from the other pilot's."""
    trip = Trip(
        90 * side,
        "heading",
        drive={"type": "nmea", "reference": "magnetic"},
        start={"lat": 51.5, "lon": -3, "variation_deg": 20 * side},
        instruments={"compass": {"sentences": ["HDT"]}, "gps": {"sentences": ["GGA", "VTG"]}},
    )
    trip.sail_until(lambda: "drive-error" in trip.alarms, within=70)
    assert "its compass agrees with ours" in trip.state["alarms"][0]["text"]
