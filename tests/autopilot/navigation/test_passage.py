import cmath

import numpy as np
import pytest

from autopilot.config.marks import Mark
from autopilot.hosts.lockstep import LockstepPilot
from autopilot.navigation.progress import RouteProgress
from hil.sentences import seal
from policies.geodesy import Position
from policies.units import DEGREE, vector
from tests.sailing import Trip, degrees_between, fault, mark

START = Position(50.6, -1.9)


def at(offset, **more):
    return START.moved(offset)._asdict() | more


@pytest.mark.long
@pytest.mark.parametrize(("twa", "bearing", "turn"), [(45, 0, 180), (140, 180, 180), (90, 270, 60)])
def test_a_mark_is_left_on_its_side_and_no_nearer_than_was_set(side, twa, bearing, turn):
    buoy = vector(bearing * DEGREE, 300)
    onward = buoy + vector((bearing + side * turn) * DEGREE, 250)
    marks = [at(buoy, leave_to="starboard" if side > 0 else "port", distance_m=15), at(onward)]
    trip, track = Trip(twa, "route", {"marks": marks}, sea={"current_kn": 0.5}), []
    while not trip.sail_to(trip.world.t + 0.95).state["route_finished"]:
        track.append(trip.boat.position - buoy)
        assert trip.world.t < 700
    assert side * swept(track) == pytest.approx(180 + turn, abs=10)
    assert (15 < min(map(abs, track)) < 50, trip.alarms, trip.verdict.unannounced) == (True, [], [])


def test_a_boat_that_is_heading_for_the_buoy_itself_tacks_clear_of_it(side):
    buoy = mark(-side * 49, 130) | {"leave_to": "port" if side > 0 else "starboard"}
    trip = Trip(side * 44, "route", marks=[buoy, mark(-side * 100, 300)], duration_s=300)
    trip.sail_until(lambda: trip.state["manoeuvre"], 30)
    assert trip.sail_to().world.finished
    assert (trip.world.course.closest_rounding > 20, trip.turns) == (True, ["tack", "tack"])


def test_a_boat_that_swings_wide_of_the_way_round_does_not_go_back_for_it(side):
    leave_to = "starboard" if side > 0 else "port"
    marks = [Mark("", START.moved(1000), leave_to, 20), Mark("", START)]
    passage = RouteProgress(marks, 30)
    passage.follow(START.moved(910))
    for degrees in range(-170, 131, 5):
        passage.follow(START.moved(1000 + vector(side * degrees * DEGREE, 95)))
        assert passage.index == 0 or degrees > 80
    assert passage.index == 1


def swept(track):
    return np.diff(np.unwrap(np.angle(track))).sum() / DEGREE


def test_the_way_round_is_from_where_the_boat_is_when_the_route_is_engaged():
    buoy = complex(-100, -150)
    trip = Trip(90, "wind", {"marks": [at(buoy, leave_to="port")]}).sail_to(120)
    trip.order("engage", mode="route")
    trip.sail_until(lambda: trip.state["route_finished"], 300)
    assert cmath.phase((buoy - trip.boat.position) / trip.boat.ground_velocity) < 0


@pytest.mark.parametrize("distance", [20, 1000])
@pytest.mark.parametrize("turn", [-40, 10, 90, 180])
@pytest.mark.parametrize("restarts", [False, True])
def test_a_rounding_keeps_its_distance_and_is_made_once_through_restarts(distance, turn, restarts):
    buoy, onward = 3000, 3000 + vector(turn * DEGREE, 3000)
    marks = [Mark("", START.moved(buoy), "starboard", distance), Mark("", START.moved(onward))]
    passage, track = RouteProgress(marks, 30), [0j]
    while to_aim := passage.follow(START.moved(track[-1])):
        track.append(track[-1] + 5 * to_aim / abs(to_aim))
        if restarts and len(track) % 7 == 0:
            passage.go_to(passage.index, passage.aims_left)
        assert len(track) < 4000
    assert swept(np.array(track) - buoy) == pytest.approx(180 + turn, abs=2)
    assert np.abs(np.array(track) - buoy).min() > distance


def test_a_restart_across_the_finish_does_not_sail_the_route_again():
    plan = {"faults": [fault("host-dead", 88, 3)], "crew": {"resume": True}}
    trip = Trip(90, "route", {"marks": [at(-100j), at(-350j)]}, **plan).sail_to(165)
    assert (trip.state["mode"], trip.alarms, trip.turns) == ("wind", ["route-finished"], [])


def test_a_route_may_cross_the_date_line(side):
    start = {"lat": -17, "lon": 179.9985 * side}
    trip = Trip(-90 * side, "route", start=start, marks=[mark(90 * side, 400)]).sail_to(300)
    assert (trip.world.finished, trip.state["lon"] * side < 0, trip.alarms) == (True, True, [])


class TestFollowingThePlotter:
    WEST = "GPRMB,A,0.0,L,,West,5036.00,N,00157.00,W,2.0,270.0,6.0,V"
    SOUTH_WEST = "GPRMB,A,0.0,L,,Ledge,5035.00,N,00155.50,W,2.0,225.0,6.0,V"

    @pytest.fixture
    def plotter(self, monkeypatch):
        """What it sends once a second."""
        sends, tick = [self.WEST], LockstepPilot.tick

        def with_plotter(self, t, nmea, *rest):
            whole = nmea.endswith(b"\n") and round(t * 10) % 10 == 5
            return tick(self, t, nmea + seal(sends[0]) * whole, *rest)

        monkeypatch.setattr(LockstepPilot, "tick", with_plotter)
        return sends

    def test_a_new_waypoint_waits_for_the_crews_word(self, plotter):
        trip = Trip(90, "route", {"follow_plotter": True}).sail_to(30)
        plotter[0] = self.SOUTH_WEST
        state = trip.sail_to(70).state
        assert (state["mark"]["name"], state["offered_mark"]["name"]) == ("West", "Ledge")
        assert (degrees_between(trip.heading, 270) < 10, trip.alarms) == (True, ["new-waypoint"])
        trip.order("next-mark")
        assert degrees_between(trip.sail_to(110).heading, 222) < 12

    def test_one_that_the_plotter_withdraws_is_no_longer_offered(self, plotter):
        trip = Trip(90, "route", {"follow_plotter": True}).sail_to(20)
        plotter[0] = self.SOUTH_WEST
        assert trip.sail_to(30).state["offered_mark"]
        plotter[0] = "GPRMB,V,,,,,,,,,,,,V"
        assert trip.sail_to(45).state["offered_mark"] is None

    def test_in_any_other_mode_it_is_the_mark_at_once_and_the_boat_stands_on(self, plotter):
        trip = Trip(90, "wind", {"follow_plotter": True}).sail_to(20)
        plotter[0] = self.SOUTH_WEST
        assert (trip.sail_to(40).state["mark"]["name"], trip.alarms) == ("Ledge", [])
        assert degrees_between(trip.heading, 270) < 10

    @pytest.mark.parametrize(("later", "mode"), [(WEST, "route"), (SOUTH_WEST, "standby")])
    def test_a_restart_resumes_only_to_the_same_waypoint(self, plotter, later, mode):
        plan = {"faults": [fault("host-dead", 20, 3)], "crew": {"resume": True}}
        trip = Trip(90, "route", {"follow_plotter": True}, **plan).sail_to(21)
        plotter[0] = later
        assert trip.sail_to(45).state["mode"] == mode
