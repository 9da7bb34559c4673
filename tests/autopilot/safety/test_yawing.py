"""A boat that swings widely about a steady course raises an alarm, and an ordered turn does not."""

import math

import pytest

from autopilot.frame.estimate import Estimate, Wind
from autopilot.frame.tick import Steering
from autopilot.supervisor.unexplained_turn import UnexplainedTurnCheck
from autopilot.supervisor.yawing import YawingCheck
from tests.sailing import Trip, degrees_between


def swung(trip, degrees, until):
    """A following sea throws the boat to and fro, whatever her rudder does."""
    start, course = trip.world.t, trip.boat.heading
    while trip.world.t < until:
        swing = degrees / 2 * math.sin(math.tau * (trip.world.t - start) / 24)
        trip.boat.heading = (course + math.radians(swing)) % math.tau
        trip.step()
    return trip


@pytest.mark.parametrize(("degrees", "alarms"), [(18, False), (38, True)])
def test_only_a_wide_swing_raises_the_alarm(side, degrees, alarms):
    no_gyro = {"compass": {"sentences": ["HDG"]}}
    trip = Trip(110 * side, "wind", instruments=no_gyro).sail_to(20)
    assert ("yawing" in swung(trip, degrees, 60).verdict.alarms) is alarms


def test_turns_that_the_crew_orders_are_no_yawing(side):
    trip = Trip(60 * side, "heading").sail_to(20)
    for degrees in (-15, -15, -40, 15, 50):
        trip.order("adjust", degrees=degrees * side)
        trip.sail_to(trip.world.t + 12)
    assert trip.verdict.alarms == {}


def test_a_swing_about_a_course_that_creeps_round_is_still_seen(side):
    check, estimate = YawingCheck(), Estimate()
    for tenths in range(290):
        t = tenths / 10
        course, error = math.radians(side * t), math.radians(17) * math.sin(math.tau * t / 34)
        check.update(estimate._replace(t=t), Steering(course, error, 0.0))
    assert check.yawing


@pytest.mark.parametrize(
    ("turn", "shift", "ordered", "alarms"),
    [(34, 0, False, True), (22, 0, False, False), (34, 15, False, False), (34, 0, True, False)],
)
def test_a_turn_on_course_alarms_unless_a_shift_or_an_order_accounts_for_it(
    side, turn, shift, ordered, alarms
):
    """The course turns with the boat, so she is never off it."""
    check, seen = UnexplainedTurnCheck(), False
    for tenths in range(1, 900):
        t, share = tenths / 10, side * min(max(tenths - 300, 0) / 200, 1)
        if ordered and t == 29:
            check.note_cause(t)
        heading, wind = (math.radians(each * share - side * 10) for each in (turn, shift))
        estimate = Estimate(t, 0.1, heading=heading % math.tau, wind=Wind(wind % math.tau, 6))
        seen |= check.update(estimate, 0.0)
    assert seen is alarms


def test_an_order_does_not_account_for_swings_that_go_on_after_it(side):
    """She turns briskly in every whole second, so a check made once a second sees no break."""
    check, seen = UnexplainedTurnCheck(), False
    check.note_cause(0.0)
    for tenths in range(1, 450):
        t = tenths / 10
        heading = side * math.radians(35) * math.sin(math.tau * (t - 0.5) / 12)
        seen |= check.update(Estimate(t, 0.1, heading=heading % math.tau, wind=Wind(2, 6)), 0.0)
    assert seen


def test_the_weather_helm_of_a_squall_is_soon_learnt(side):
    squall = {"speed_kn": 10, "changes": [{"at_s": 90, "over_s": 4, "gain_kn": 20}]}
    trip = Trip(80 * side, "heading", wind=squall, boat={"weather_helm_deg": 7}).sail_to(110)
    errors = [degrees_between(trip.sail_to(t).heading, -80 * side) for t in range(110, 130)]
    assert sum(errors) / len(errors) < 4
