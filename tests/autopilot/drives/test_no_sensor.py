"""A motor with no rudder sensor: alone on the bench, and steering a boat."""

import math

import pytest

from autopilot.drives.end_stops import EndStops
from autopilot.drives.reckoned_loop import ReckonedLoop
from autopilot.frame.drive import Reckoning
from policies.units import DEGREE
from tests.autopilot.drives.bench import Bench
from tests.sailing import Trip, degrees_between, fault, mark

NONE = {"rudder_sensor": False}
WORN = NONE | {"backlash_deg": 3, "slowing_under_load": 0.25}


def bench(rate=6, **motor):
    return Bench(rate, NONE | motor, rudder_sensor=False)


@pytest.mark.parametrize("rate", [2.5, 12])
def test_running_time_alone_places_an_unloaded_rudder(rate, side):
    done = bench(rate).reckon().run(10, 15 * side).run(12, -4 * side)
    assert done.rudder == pytest.approx(-4 * side, abs=0.7)
    assert (done.symptoms, done.report.ready) == (set(), True)


@pytest.mark.parametrize(
    "motor",
    [{}, {"stall_current_a": 3}, {"stall_current_a": 3, "running_current_a": 1.5}],
    ids=["trips", "never trips", "stalls at twice its running current"],
)
def test_an_end_stop_is_found_by_the_current_and_left_alone(motor, side):
    done = bench(end_stop_deg=20, **motor).reckon().run(10, 30 * side)
    assert done.rudder == pytest.approx(20 * side, abs=0.1)
    assert 0 < done.board.motor.ground_for < 0.8
    assert done.run(8, 0).rudder * side < 5
    assert done.symptoms == set()


def test_a_trip_at_the_running_current_does_not_make_every_later_stroke_a_stall():
    stops, now = EndStops(), Reckoning(0, 0, 0, 0.1, 0, 0)

    def stroke(began):
        for tick in range(10):
            stops.note_run(t := began + tick / 10, 0.1)
            yield stops.has_stalled(t, 2.0, now, whole_travel=10)

    assert not any(stroke(0))
    stops.note_stop(1, 1.0)
    assert not any(stroke(2))


def test_a_trip_that_is_heard_after_turning_back_does_not_hold_the_rudder_on_its_stop(side):
    loop, over = ReckonedLoop(0.5), Reckoning(0.35 * side, 0, 0, 0.1, 0, 0)
    for tick in range(14):
        loop.steer(tick / 10, side * (tick < 10), over, barred=0, amps=2)
    loop.stall(1.4)
    assert loop.steer(1.5, 0, over, barred=0, amps=0) == -side


def test_a_limit_switch_keeps_the_motor_off_the_stop(side):
    done = bench(end_stop_deg=20, end_switches=True, current_sensor=False).reckon()
    assert done.run(20, 30 * side).board.motor.ground_for == 0
    assert math.degrees(done.reckoning.angle) == pytest.approx(done.rudder, abs=2)


def test_a_stop_that_is_always_in_the_way_is_touched_ever_less_often(side):
    done = bench(end_stop_deg=10, stall_current_a=3).reckon(share=0.2).run(120, 30 * side)
    assert done.board.motor.ground_for < 4
    assert done.symptoms == {"drive-overcurrent"}


def test_a_reading_or_two_of_low_current_makes_no_later_stroke_a_stall():
    done = bench().reckon().run(3, 10)
    done.board.motor._running_amps = 0.4
    done.run(0.8, -10)
    done.board.motor._running_amps = 2.0
    assert done.run(4, -10).run(5, 10).run(5, -10).rudder == pytest.approx(-10, abs=1)


def test_a_stop_is_forgotten_once_the_rudder_may_have_been_moved_by_hand():
    done = bench(end_stop_deg=12).reckon().run(3, 30).run(4, None)
    done.board.rudder = 0.0
    assert done.reckon().run(2, 8).rudder == pytest.approx(8, abs=1)


def test_a_jam_is_told_from_a_stop():
    done = bench().reckon().run(3, 5).run(3, 15, "rudder-jammed")
    assert done.symptoms == set()
    assert done.run(4, -15, "rudder-jammed").symptoms == {"drive-overcurrent"}


@pytest.mark.parametrize(("rate", "turning"), [(2.5, 1.2), (12, 2.6)])
def test_she_tacks_gybes_and_holds_her_course_against_weather_helm(rate, turning, side):
    boat = {"turning": turning, "weather_helm_deg": 7}
    trip = Trip(50 * side, "wind", drive=WORN | {"rate_deg_s": rate}, boat=boat).sail_to(40)
    assert trip.order("tack")
    errors = [trip.sail_to(t).twa + 50 * side for t in range(110, 140)]
    assert abs(sum(errors) / len(errors)) < 4
    assert abs(trip.state["rudder_deg"] - trip.world.drive.rudder / DEGREE) < 6
    assert trip.order("adjust", degrees=90 * side)
    assert trip.sail_to(190).order("gybe")
    assert (trip.sail_to(240).turns, trip.verdict.breaches) == (["tack", "gybe"], [])
    assert (trip.state["rudder_source"], trip.alarms) == ("reckoned", [])
    assert 0 < trip.state["rudder_sd_deg"] < 6


@pytest.mark.parametrize("rate", [3, 11])
def test_a_zigzag_identifies_the_motor_and_a_restart_keeps_it(rate):
    plan = {"drive": NONE | {"rate_deg_s": rate}, "crew": {"resume": True}}
    trip = Trip(95, "heading", faults=[fault("host-dead", 100, 1)], **plan).sail_to(15)
    assert trip.order("zigzag")
    learnt = trip.sail_to(99).voyage.pilot.pilot.calibration().motor
    assert learnt.gain / DEGREE == pytest.approx(1.9 * rate, rel=0.35)
    kept = trip.sail_to(115).voyage.pilot.pilot.calibration().motor
    assert kept.gain == pytest.approx(learnt.gain, rel=0.2)


@pytest.mark.parametrize("failure", ["rudder-silent", "rudder-frozen", "rudder-jumped"])
@pytest.mark.long
def test_a_sensor_that_fails_is_steered_without_and_then_taken_back(failure, side):
    marks = [mark(-45 * side, 300), mark(20 * side, 900)]
    trip = Trip(45 * side, "route", marks=marks, faults=[fault(failure, 20, 180)]).sail_to(199)
    state = trip.state
    assert (state["mode"], state["rudder_held"], trip.turns[:1]) == ("route", False, ["tack"])
    assert (state["rudder_source"], failure in trip.alarms) == ("reckoned", True)
    trip.sail_until(lambda: trip.state["rudder_source"] == "measured", within=90)
    assert trip.verdict.breaches == []


def test_it_engages_with_a_sensor_that_is_already_dead():
    trip = Trip(60, faults=[fault("rudder-silent", 0)]).sail_to(10)
    assert trip.order("engage", mode="heading")
    assert trip.order("adjust", degrees=-30)
    assert degrees_between(trip.sail_to(50).heading, 270) < 6
    assert trip.alarms == ["rudder-silent"]


def test_a_motor_that_is_wired_backwards_is_stopped():
    drive = {"type": "pypilot", "port": "drive", "reverse_motor": True, **NONE}
    trip = Trip(90, "heading", drive=NONE, settings={"drive": drive}).sail_to(10)
    trip.order("adjust", degrees=10)
    trip.sail_until(lambda: "rudder-reversed" in trip.alarms, within=20)
    rudder = trip.sail_to(trip.world.t + 1).world.drive.rudder
    assert trip.sail_to(trip.world.t + 5).world.drive.rudder == rudder


@pytest.mark.parametrize("drive", [{}, NONE, {"type": "maestro", "rate_deg_s": 60}], ids=str)
def test_a_jog_moves_the_rudder_only_while_it_is_repeated(drive, side):
    trip = Trip(90, drive=drive, wind={"speed_kn": 0}).sail_to(8)
    for _ in range(8):
        assert trip.order("jog", side="starboard" if side > 0 else "port")
        trip.step()
    assert 5 < side * trip.world.drive.rudder / DEGREE < 18
    assert (trip.state["mode"], trip.world.drive.holding) == ("standby", True)
    assert not trip.sail_to(trip.world.t + 0.6).world.drive.holding
    assert trip.verdict.breaches == []


def test_standby_ends_a_jog_and_a_pilot_that_is_steering_refuses_one():
    trip = Trip(90).sail_to(8)
    assert trip.order("jog", side="port")
    assert trip.order("standby")
    trip.step()
    assert not trip.world.drive.holding
    assert not any(trip.order("jog", side="port") for _ in range(10))
    assert trip.sail_to(trip.world.t + 1).order("jog", side="port")
    assert trip.order("engage", mode="heading")
    assert not trip.order("jog", side="port")
