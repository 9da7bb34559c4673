"""A masthead with a vane and no anemometer."""

import math

import pytest

from autopilot.estimation.anemometer import AnemometerCheck
from autopilot.estimation.vane_wind import VaneWind
from autopilot.frame.readings import WindReading
from policies.units import DEGREE, KNOT, vector
from tests.robots import robot
from tests.sailing import degrees_between, fault, mark

MASTHEADS = [
    {"wind": {"hz": 5, "speed": "empty"}},
    {"wind": {"hz": 5, "speed": "empty", "sentences": ["VWR"]}},
    {"wind": {"hz": 5, "speed": "constant"}},
    {"wind": {"hz": 5, "speed": "constant", "constant_kn": 1}},
    {"wind": {"hz": 5, "speed": "constant", "constant_kn": 20}},
    {"wind": {"hz": 5, "speed": "empty"}, "format": "raw"},
    {"wind": {"hz": 5, "speed": "empty"}, "format": "signalk"},
]


@pytest.mark.parametrize("instruments", MASTHEADS)
def test_an_empty_or_constant_speed_is_no_fault(instruments):
    trip = robot(55, "route", 7, instruments=instruments, marks=[mark(0, 45)]).sail_to(200)
    assert (trip.world.finished, trip.verdict.breaches, trip.verdict.alarms) == (True, [], {})
    assert trip.state["wind_inferred"]
    assert degrees_between(trip.state["twd_deg"], 0) < 6
    assert any("anemometer: false" in notice for notice in trip.state["notices"])


def test_tacks_alone_give_the_winds_speed(side):
    vane, speed = VaneWind(), 1.2 + 0j
    for step in range(1200):
        ahead = vector(side * (50 if step // 100 % 2 else -50) * DEGREE, 1.0)
        apparent = 5 * KNOT / ahead + speed
        angle = math.atan2(apparent.imag, apparent.real) + 1e-6 * step
        vane.learn(step / 5, angle, ahead, speed, None)
        reading = vane.completed(step / 5, angle, speed)
    assert reading.speed == pytest.approx(abs(apparent), rel=0.1)


def test_an_anemometer_that_has_worked_and_then_stands_is_not_taken_for_none():
    check = AnemometerCheck(None)
    for t in range(200):
        check.hear(t, WindReading(t / 50, 0.0 if t > 3 else 5.0 + t, apparent=True), 1.0)
        check.hear_angle(t)
    assert not check.missing


@pytest.mark.parametrize("kind", ["wind-frozen", "wind-jumped", "wind-silent"])
def test_the_vanes_own_faults_are_still_found(kind):
    trip = robot(70, "wind", faults=[fault(kind, 30)])
    trip.sail_until(lambda: kind in trip.alarms, 90)
    assert (trip.state["mode"], trip.turns) == ("heading", [])


def test_a_boat_that_is_launched_at_rest_can_be_engaged(side):
    trip = robot(side * 80, "wind", start={"speed_kn": 0}, boat_file={"anemometer": False})
    assert (trip.sail_to(30).state["mode"], trip.boat.speed > 1) == ("wind", True)
    assert (trip.state["notices"], trip.alarms) == ([], [])
