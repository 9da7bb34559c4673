"""Station mode."""

import pytest

from hil.scenario import Start
from tests.robots import place, robot
from tests.sailing import Trip, fault, mark


def furthest(trip, centre, until):
    seconds = range(round(trip.world.t), until)
    return max(abs(trip.sail_to(t).boat.position - centre) for t in seconds)


def test_she_stays_in_her_circle_across_a_current(side):
    sea = {"current_kn": 0.3, "current_set_deg": side * 140 % 360}
    trip = robot(side * 130, "station", sea=sea).sail_to(5)
    assert furthest(trip, trip.boat.position, 150) < 20
    assert (trip.verdict.breaches, trip.verdict.alarms, len(trip.turns) > 3) == ([], {}, True)


def test_a_yacht_asks_for_each_tack_and_stays_within_her_radius(side):
    trip = Trip(side * 80, "station", crew={"tack": "confirm", "gybe": "confirm"}).sail_to(5)
    assert furthest(trip, trip.boat.position, 200) < trip.state["station"]["radius_m"] == 100
    assert (trip.verdict.breaches, trip.verdict.alarms) == ([], {})


def test_a_crew_who_never_answers_is_told_that_she_has_left_it():
    trip = Trip(80, "station", crew={"tack": "confirm", "gybe": "confirm", "confirms": False})
    trip.sail_to(70)
    assert (set(trip.alarms), trip.turns) == ({"manoeuvre-waiting", "off-station"}, [])


def test_with_a_winch_and_no_leave_to_go_round_she_lies_to(side):
    trip = robot(side * 90, "station", crew={"tack": "never", "gybe": "never"}).sail_to(50)
    was = trip.boat.position
    assert abs(trip.sail_to(110).boat.position - was) < 35
    assert (trip.state["sheet"]["aim"], trip.turns, trip.verdict.breaches) == (
        "eased to stop",
        [],
        [],
    )


@pytest.mark.parametrize("there", [60, -60, 60j])
def test_she_beats_runs_or_reaches_to_a_station_that_is_given(there):
    trip = robot(90).sail_to(5)
    assert trip.order("engage", mode="station", mark=place(there))
    trip.sail_until(lambda: abs(trip.boat.position - there) < 15, 150)
    assert furthest(trip, there, round(trip.world.t) + 60) < 20
    assert (trip.verdict.breaches, trip.alarms) == ([], [])


def test_a_station_far_away_or_under_motor_is_refused():
    trip = robot(90).sail_to(5)
    assert not trip.order("engage", mode="station", mark=place(5000))
    assert trip.order("motoring", on=True)
    assert not trip.order("engage", mode="station")


def test_she_can_hold_station_at_the_routes_end_and_over_a_restart():
    plan = {"marks": [mark(270, 40)], "sails_on": True, "boat_file": {"station_at_end": True}}
    trip = robot(90, "route", crew={"resume": True}, faults=[fault("host-dead", 60, 3)], **plan)
    assert furthest(trip.sail_to(100), -40j, 160) < 20
    station = trip.state["station"]
    assert (station["lat"], station["lon"]) == pytest.approx(Start().position.moved(-40j), abs=1e-6)
    assert (trip.verdict.breaches, "route-finished" in trip.verdict.alarms) == ([], False)


@pytest.mark.long
def test_the_guard_keeps_her_off_land_that_is_inside_the_circle(side):
    wall = [[-300, -side * 70], [300, -side * 70], [300, -side * 400], [-300, -side * 400]]
    trip = Trip(
        side * 90, "station", coast={"islands": [wall]}, boat_file={"station_radius_m": 200}
    )
    assert trip.sail_to(150).verdict.breaches == []
    assert trip.world.soundings.least_room > 10


def test_with_no_log_she_stops_going_round_soon_after_the_gps_is_lost():
    trip = robot(90, "station", faults=[fault("gps-silent", 30)]).sail_to(45)
    turns = len(trip.turns)
    assert (trip.sail_to(90).state["mode"], len(trip.turns)) == ("wind", turns)


@pytest.mark.parametrize("slips", [False, True])
def test_a_vane_that_slipped_while_she_was_down_is_noticed_as_she_resumes(slips):
    faults = [fault("host-dead", 30, 4)] + [fault("wind-jumped", 32)] * slips
    trip = robot(90, "wind", crew={"resume": True}, faults=faults).sail_to(42)
    assert ("wind-leapt" in trip.verdict.alarms) is slips
