"""Marks that are close together, and a survey's lanes."""

import cmath
import math
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from autopilot.frame.estimate import Estimate
from autopilot.frame.hull import Hull
from autopilot.messages import RefusedError
from autopilot.navigation.lanes import lay_lanes
from autopilot.navigation.misses import MissWatch
from hil.scenario import Start
from policies.geodesy import Position
from policies.units import vector
from tests.robots import place, robot
from tests.sailing import Trip

HERE, HULL = Start().position, Hull(2.0)


def turned_in_all(trip, until):
    total, last = 0.0, trip.boat.heading
    while trip.world.t < until and not trip.state["route_finished"]:
        trip.sail_to(trip.world.t + 0.5)
        total += abs(cmath.phase(vector(trip.boat.heading - last, 1.0)))
        last = trip.boat.heading
    return total / math.tau


def test_a_mark_inside_her_turning_circle_is_approached_afresh(side):
    trip = Trip(side * 90, None, {"policies": False}, arrival_radius_m=4, boat={"turning": 1.2})
    near = trip.sail_to(10).boat.position - 14
    assert trip.order("route", marks=[place(near)])
    assert trip.order("engage", mode="route")
    assert turned_in_all(trip, 200) < 2
    assert (trip.state["route_finished"], trip.verdict.breaches) == (True, [])


def test_a_mark_that_is_missed_twice_is_passed():
    watch, verdicts = MissWatch(), []
    for t, to_aim in enumerate((30, 5, 3j, 3j, 30, 5, 3j)):
        verdicts.append(watch.gives_up(1, to_aim, 1.0, Estimate(t=t, hull=HULL)))
    assert verdicts == [False] * 6 + [True]


def test_marks_4_m_apart_are_not_circled(side):
    corners = [
        complex(4 * lane, side * -30 * (end % 2)) for lane in range(3) for end in (lane, lane + 1)
    ]
    marks = [{"north_m": each.real, "east_m": each.imag} for each in corners[1:]]
    trip = robot(side * 90, "route", marks=marks, arrival_radius_m=3, sails_on=True)
    assert turned_in_all(trip, 400) < 5
    assert (trip.state["route_finished"], trip.verdict.breaches) == (True, [])


@given(st.floats(0, math.tau), st.floats(2, 30), st.booleans())
def test_the_lanes_cross_the_wind_and_leave_no_corner_out(wind, spacing, tacks):
    corners = [0j, 80 + 10j, 40 + 30j, 70 + 90j, -20 + 60j]
    marks = lay_lanes([HERE.moved(each) for each in corners], spacing, wind, HERE, HULL, tacks)
    lanes = [each.place(1) for each in marks if each.lane_deg is not None]
    lines = [(HERE.offset_to(each.position) * vector(-wind, 1.0)).real for each in lanes]
    assert all(abs(math.cos(each.lane - wind)) < 1e-6 for each in lanes)
    assert lines == sorted(lines, reverse=not tacks)
    for corner in corners:
        upwind = (corner * vector(-wind, 1.0)).real
        assert min(abs(upwind - line) for line in lines) < spacing / 2 + 0.05


def test_too_many_lanes_are_refused():
    with pytest.raises(RefusedError, match="1,000 lanes"):
        lay_lanes([HERE.moved(each) for each in (0j, 3999, 50j)], 4, 0.0, HERE, HULL, True)


def test_lanes_that_would_cross_the_pole_are_refused():
    area = [Position(89.9999, lon) for lon in (0, 60, 120)]
    with pytest.raises(RefusedError, match="pole"):
        lay_lanes(area, 4, 0.0, HERE, HULL, True)


def test_a_survey_is_sailed_lane_by_lane_and_outlasts_a_restart():
    trip = robot(-90, "wind", crew={"resume": True}, instruments={"gps": {"hz": 5, "noise": 0.2}})
    area = [place(each) for each in (1 - 20j, 15 - 20j, 15 - 50j, 1 - 50j)]
    assert trip.sail_to(15).order("survey", area=area, lane_m=4)
    assert trip.order("engage", mode="route")
    trip.sail_to(20).voyage.pilot.restart()
    middles = []
    while trip.world.t < 300 and not trip.state["route_finished"]:
        was = trip.boat.position.imag + 35
        if was * (trip.sail_to(trip.world.t + 0.5).boat.position.imag + 35) < 0:
            middles.append(trip.boat.position.real)
    steps = [second - first for first, second in pairwise(middles)]
    assert steps == pytest.approx([4] * (trip.state["marks"] - 2), abs=1.5)
    assert trip.turns[-len(steps) :] == ["tack"] * len(steps)
