"""Apparent mode, gusts, building speed, and the angles that the crew will accept."""

import cmath

import pytest

from hil.broaches import BroachWatch
from policies.units import DEGREE
from tests.sailing import Trip, fault, mark


def mean(trip, what, seconds=20):
    first = round(trip.world.t) + 1
    return sum(what(trip.sail_to(t)) for t in range(first, first + seconds)) / seconds


def apparent(trip):
    return (
        abs(cmath.phase(cmath.rect(abs(trip.boat.wind), trip.boat.wind_angle) + trip.boat.speed))
        / DEGREE
    )


def true(trip):
    return abs(trip.twa)


def test_apparent_mode_holds_its_angle_as_the_wind_rises_and_over_a_restart(side):
    wind = {"speed_kn": 7, "changes": [{"at_s": 40, "over_s": 60, "gain_kn": 11}]}
    plan = {"faults": [fault("host-dead", 70, 1)], "crew": {"resume": True}}
    trip = Trip(110 * side, "apparent", wind=wind, **plan).sail_to(15)
    before, true_before = mean(trip, apparent), true(trip)
    assert mean(trip.sail_to(130), apparent) == pytest.approx(before, abs=4)
    assert true(trip) < true_before - 12
    assert abs(trip.state["awa_deg"]) == pytest.approx(before, abs=6)
    assert trip.order("adjust", degrees=-10 * side)
    assert mean(trip.sail_to(180), apparent) == pytest.approx(before + 10, abs=4)


def test_apparent_mode_tacks_onto_the_same_angle_and_keeps_off_a_gybe(side):
    trip = Trip(55 * side, "apparent").sail_to(15)
    before = mean(trip, apparent)
    assert trip.order("tack")
    assert mean(trip.sail_to(90), apparent) == pytest.approx(before, abs=4)
    assert trip.order("adjust", degrees=90 * side)
    assert trip.sail_to(150).order("adjust", degrees=90 * side)
    assert 140 < mean(trip.sail_to(200), true) < 163
    assert (trip.turns, trip.verdict.breaches) == (["tack"], [])


def test_after_a_tack_she_builds_speed_before_she_points(side):
    trip = Trip(42 * side, "wind", boat={"carry": 3}).sail_to(30)
    assert trip.order("tack")
    trip.sail_until(lambda: trip.turns and not trip.state["manoeuvre"], within=30)
    footing = max(true(trip.sail_to(trip.world.t + 1)) for _ in range(12))
    assert footing > mean(trip.sail_to(90), true) + 3


def gust(twa, responds, canvas, heel_hz=5):
    changes = [{"at_s": 50, "over_s": 6, "gain_kn": 11}, {"at_s": 75, "over_s": 6, "gain_kn": -11}]
    plan = {
        "wind": {"speed_kn": 23, "changes": changes},
        "boat": {"broach_heel_deg": 35, "canvas": canvas},
        "instruments": {"heel": {"hz": heel_hz}},
    }
    trip = Trip(twa, "wind", {"gust_response": responds, "policies": False}, **plan).sail_to(45)
    watch, heels, angles = BroachWatch(), [], []
    while trip.step() and trip.world.t < 80:
        watch.follow(trip.world.t, trip.boat)
        heels.append(abs(trip.boat.heel) / DEGREE)
        angles.append(true(trip))
    return trip, watch.broaches, sum(heels[150:280]) / 130, sum(angles[150:280]) / 130


@pytest.mark.parametrize("heel_hz", [5, 0], ids=["with a heel sensor", "with none"])
@pytest.mark.long
def test_bearing_away_under_a_gust_saves_a_broach(heel_hz, side):
    assert gust(110 * side, False, 2.0, heel_hz)[1] == 1
    trip, broaches, _, _ = gust(110 * side, True, 2.0, heel_hz)
    assert broaches == 0
    assert mean(trip.sail_to(125), true) == pytest.approx(110, abs=6)
    assert trip.verdict.breaches == []


def test_feathering_takes_the_heel_out_of_a_gust(side):
    _, _, pressed, _ = gust(48 * side, False, 0.75)
    trip, _, feathered, angle = gust(48 * side, True, 0.75)
    assert (feathered < pressed - 4, 28 < angle < 42) == (True, True)
    assert (trip.turns, trip.verdict.breaches) == ([], [])


@pytest.mark.long
def test_the_pilot_keeps_within_the_crews_angles(side):
    settings = {"closest_deg": 55, "deepest_deg": 130, "policies": False}
    trip = Trip(60 * side, "route", settings, marks=[mark(0, 300), mark(180, 400)]).sail_to(25)
    assert mean(trip, true) == pytest.approx(55, abs=3)
    trip.sail_until(lambda: trip.world.arrivals, within=300)
    assert mean(trip.sail_to(trip.world.t + 45), true) == pytest.approx(130, abs=4)
    assert trip.order("set", settings={"deepest_deg": 160})
    assert trip.sail_to().world.finished
