import cmath

import numpy as np
import pytest

from autopilot.cli.aboard import PilotAboard
from hil.sentences import seal
from policies.geodesy import Position
from policies.units import DEGREE, vector
from tests.sailing import Trip, degrees_between, fault, mark

START = Position(50.6, -1.9)


def at(offset, **more):
    return START.moved(offset)._asdict() | more


@pytest.mark.parametrize(("twa", "bearing", "turn"), [(45, 0, 180), (140, 180, 180), (90, 270, 60)])
def test_a_mark_is_left_on_its_side_and_no_nearer_than_was_set(side, twa, bearing, turn):
    buoy = vector(bearing * DEGREE, 300)
    onward = buoy + vector((bearing + side * turn) * DEGREE, 250)
    marks = [at(buoy, leave_to="starboard" if side > 0 else "port", distance_m=15), at(onward)]
    trip, track = Trip(twa, "route", {"marks": marks}, sea={"current_kn": 0.5}), []
    while not trip.sail_to(trip.world.t + 0.95).state["route_finished"]:
        track.append(trip.boat.position - buoy)
        assert trip.world.t < 700
    swept = np.unwrap([cmath.phase(each) for each in track])
    assert side * (swept[-1] - swept[0]) / DEGREE == pytest.approx(180 + turn, abs=10)
    assert (15 < min(map(abs, track)) < 50, trip.alarms, trip.verdict.unannounced) == (True, [], [])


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
        sends, tick = [self.WEST], PilotAboard.tick

        def with_plotter(self, t, nmea, *rest):
            whole = nmea.endswith(b"\n") and round(t * 10) % 10 == 5
            return tick(self, t, nmea + seal(sends[0]) * whole, *rest)

        monkeypatch.setattr(PilotAboard, "tick", with_plotter)
        return sends

    def test_a_new_waypoint_waits_for_the_crews_word(self, plotter):
        trip = Trip(90, "route", {"follow_plotter": True}).sail_to(30)
        plotter[0] = self.SOUTH_WEST
        state = trip.sail_to(70).state
        assert (state["mark"]["name"], state["offered_mark"]["name"]) == ("West", "Ledge")
        assert (degrees_between(trip.heading, 270) < 10, trip.alarms) == (True, ["new-waypoint"])
        trip.order("next-mark")
        assert degrees_between(trip.sail_to(110).heading, 222) < 12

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
