import math
import statistics

import numpy as np
import pytest
from scipy.linalg import solve_continuous_are

from autopilot.control.regulator import design
from autopilot.frame.hull import Hull
from benchmarks import steering
from tests.sailing import Trip, degrees_between

LATE = {name: {"delay_s": 0.5} for name in ("gps", "compass", "wind", "log")}
ASSUMED = Hull(10)
FLAT = {"height_m": 0}


def track(trip, until):
    """Headings and rudder angles in degrees, ten a second."""
    rows = []
    while trip.world.t < until and trip.step():
        rows.append((trip.heading, math.degrees(trip.world.drive.rudder)))
    headings, rudders = np.array(rows).T
    return np.unwrap(headings, period=360), rudders


@pytest.mark.parametrize(
    ("gain", "lag", "stiffness", "calm"), [(0.6, 1.5, 0.12, 6), (0.2, 5, 1, 1), (2, 0.4, 1.5, 0)]
)
def test_the_closed_form_solves_the_riccati_equation(gain, lag, stiffness, calm):
    plant = np.array([[0, 1, 0], [0, -1 / lag, gain / lag], [0, 0, 0]])
    cost = solve_continuous_are(plant, [[0], [0], [1]], np.diag([1, calm**2, 0]), stiffness**-2)
    proportion, look_ahead, quickness, _ = design(gain, lag, stiffness, calm)
    gains = quickness * np.array([proportion, proportion * look_ahead, 1])
    assert gains == pytest.approx(cost[2] * stiffness**2, rel=1e-3)


@pytest.mark.long
@pytest.mark.parametrize("response", [0, 1])
@pytest.mark.parametrize("lag", [0.5, 2])
@pytest.mark.parametrize("gain", [0.5, 2])
def test_it_is_stable_with_the_boat_wrong_by_two_and_late_sensors(gain, lag, response):
    settings = {"response": response, "learn": {"steering": False}}
    boat = {"turning": ASSUMED.turning * gain, "turning_lag": ASSUMED.lag_lengths * lag}
    trip = Trip(55, "heading", settings, boat=boat, instruments=LATE, sea=FLAT).sail_to(15)
    for order in ({"command": "tack"}, {"command": "adjust", "degrees": 40}):
        assert trip.order(**order)
        headings, rudders = track(trip.sail_to(trip.world.t + 80), trip.world.t + 25)
        assert max(degrees_between(each, trip.state["course_deg"]) for each in headings) < 5
        assert np.ptp(rudders) < 3
    assert trip.turns == ["tack"]


def test_weather_helm_leaves_no_standing_error(side):
    plan = {"boat": {"weather_helm_deg": 10}, "wind": {"speed_kn": 18}, "sea": FLAT}
    trip = Trip(60 * side, "heading", **plan).sail_to(60)
    headings, rudders = track(trip, 120)
    assert abs(rudders.mean()) > 4
    assert degrees_between(headings.mean(), trip.state["course_deg"]) < 1


def test_a_slow_swing_is_met_and_not_let_pass_as_a_wave(side):
    """A rudder angle that the pilot does not know of stands in for an overtaking sea."""
    trip = Trip(130 * side, "heading", wind={"speed_kn": 20}, sea=FLAT)
    step = trip.boat.step

    def pushed(dt, rudder, *weather):
        step(dt, rudder + math.radians(3) * math.sin(math.tau * trip.world.t / 28), *weather)

    trip.boat.step = pushed
    headings, _ = track(trip.sail_to(80), 170)
    assert np.ptp(headings) < 17


@pytest.mark.long
def test_the_response_trades_rudder_for_heading():
    plan = steering.scenario(("11 m", "swell", "run"))
    economy, performance = (steering.by_pilot(plan, "11 m", response) for response in (0, 1))
    assert performance[0] < 0.9 * economy[0]
    assert economy[1] < 0.4 * performance[1]


def test_the_waves_period_follows_the_course():
    sea, periods = {"height_m": 1.2, "period_s": 5.5}, []
    trip = Trip(50, "heading", sea=sea)
    for until in (120, 300):
        trip.sail_to(until - 30)
        seen = [trip.sail_to(t).state["waves"]["period_s"] for t in range(until - 25, until, 5)]
        periods.append(statistics.mean(seen))
        trip.order("adjust", degrees=-85)
    assert periods[0] < sea["period_s"] < periods[1]


class TestTheZigzag:
    @pytest.mark.parametrize("turning", [0.9, 3.0])
    def test_it_identifies_the_steering_and_returns_to_the_course(self, turning):
        trip = Trip(90, "heading", boat={"turning": turning}).sail_to(20)
        course = trip.state["course_deg"]
        assert trip.order("zigzag")
        assert trip.state["zigzag"]
        trip.sail_until(lambda: not trip.state["zigzag"], 130)
        state = trip.sail_to(trip.world.t + 30).state
        assert state["calibration"]["turning"]["value"] == pytest.approx(turning, rel=0.25)
        assert (degrees_between(trip.heading, course) < 5, trip.alarms) == (True, [])

    @pytest.mark.parametrize(("twa", "mode"), [(45, "wind"), (155, "wind"), (90, None)])
    def test_it_is_refused_near_the_wind_and_in_standby(self, twa, mode):
        assert not Trip(twa, mode).sail_to(15).order("zigzag")

    def test_standby_ends_it(self):
        trip = Trip(90, "heading").sail_to(15)
        trip.order("zigzag")
        trip.order("standby")
        trip.order("engage", mode="heading")
        assert not trip.state["zigzag"]


def test_ordinary_turns_teach_the_steering_too():
    trip = Trip(50, "wind", boat={"turning": 1.1})
    for t in range(30, 200, 45):
        trip.sail_to(t).order("tack")
    learnt = trip.sail_to(220).state["calibration"]["turning"]
    assert learnt["value"] == pytest.approx(1.1, rel=0.25)
