"""A rudder that does not follow the motor: a stall, frozen feedback, or only wear."""

import math
import pickle
from random import Random

import pytest

from autopilot.frame.drive import DriveOrder
from hil.drive_settings import Drive
from hil.drives import pypilot as board
from hil.drives.motor import Motor
from tests.autopilot.drives.bench import Bench
from tests.sailing import Trip, fault

WEAK = {"stall_current_a": 3.5, "running_current_a": 2}
WORN = {
    "slack and slow": (2.5, {"backlash_deg": 5}),
    "very slack": (6, {"backlash_deg": 14}),
    "very slow": (1.5, {"backlash_deg": 6}),
    "loaded": (3, WEAK | {"slowing_under_load": 0.8}),
    "heavy running": (2.5, {"backlash_deg": 5, "stall_current_a": 4, "running_current_a": 3}),
    "all at once": (2.5, {"backlash_deg": 8, "stall_current_a": 4, "slowing_under_load": 0.6}),
}
worn = pytest.mark.parametrize(("rate", "motor"), WORN.values(), ids=WORN)


def share_of_time_stalled(bench, seconds):
    return sum(amps > 2.5 for amps in bench.amps[-10 * seconds :]) / (10 * seconds)


@pytest.mark.parametrize("used", [False, True], ids=["from the start", "after steering"])
@pytest.mark.parametrize(("rate", "backlash"), [(6, 0), (15, 0), (2.5, 5)])
def test_a_jam_below_the_current_limit_alarms_rests_and_is_steered_once_free(
    side, used, rate, backlash
):
    bench = Bench(rate, WEAK | {"backlash_deg": backlash})
    bench = bench.exercise() if used else bench
    assert bench.run(8 if backlash else 5, 20 * side, "rudder-jammed").symptoms
    assert bench.run(60, 20 * side, "rudder-jammed").report.symptoms
    assert bench.symptoms == {"drive-overcurrent"}
    assert share_of_time_stalled(bench, 60) < 0.2
    assert bench.run(30, 20 * side).rudder == pytest.approx(20 * side, abs=0.8)
    assert bench.report.symptoms == {}


@pytest.mark.parametrize(
    "motor",
    [WEAK, WEAK | {"backlash_deg": 5}, {"stall_current_a": 1, "running_current_a": 1}],
    ids=["weak", "weak and slack", "with no rise in current"],
)
def test_a_stall_against_a_stop_alarms_rests_and_leaves_the_other_way_open(side, motor):
    bench = Bench(6, motor | {"end_stop_deg": 10})
    assert bench.run(8, 20 * side).symptoms == {"drive-overcurrent"}
    assert all(bench.run(1, 20 * side).report.symptoms for _ in range(60))
    assert share_of_time_stalled(bench, 60) < 0.2
    assert min(side * angle for angle in bench.angles[-600:]) > 6
    assert bench.run(7, -5 * side).rudder == pytest.approx(-5 * side, abs=0.8)
    assert (bench.symptoms, bench.report.symptoms) == ({"drive-overcurrent"}, {})


def test_standby_just_after_a_stall_resets_the_controller():
    bench = Bench()
    while not bench.board.flags & board.OVERCURRENT:
        bench.run(0.1, 20, "rudder-jammed")
    bench.run(2, None)
    assert (bench.board.flags & board.OVERCURRENT, bench.report.symptoms) == (0, {})
    assert not bench.board.holding


@worn
def test_a_worn_drive_follows_its_orders_with_no_alarm(side, rate, motor):
    bench, random = Bench(rate, motor), Random(1)
    for _ in range(25):
        bench.run(random.uniform(0.5, 9), side * random.choice((2, 25)) * random.uniform(-1, 1))
    assert bench.run(30, 10 * side).rudder == pytest.approx(10 * side, abs=0.8)
    assert bench.symptoms == set()


def test_backlash_that_a_load_had_hidden_is_learnt_with_no_alarm(side):
    bench = Bench(2.5).exercise()
    bench.board.motor = Motor(math.radians(2.5), Drive(backlash_deg=8))
    for target in (6, -6, 6):
        assert bench.run(25, target * side).rudder == pytest.approx(target * side, abs=0.8)
    assert bench.symptoms == set()


def test_a_reversed_motor_is_tried_again_and_then_left_alone(side):
    bench = Bench(reverse_motor=True).run(60, 10 * side)
    assert ([*bench.report.symptoms], abs(bench.rudder) < 12) == (["rudder-reversed"], True)
    assert not any(bench.amps[-400:])


def test_a_motor_that_was_wrongly_taken_for_reversed_steers_again(side):
    bench = Bench(2.5, {"backlash_deg": 5}).run(0.5, 10 * side)
    for _ in range(4):
        bench.board.rudder -= math.radians(1.6 * side)
        bench.run(0.1, 10 * side)
    assert bench.run(30, 10 * side).rudder == pytest.approx(10 * side, abs=0.8)
    assert (bench.symptoms, bench.report.symptoms) == ({"rudder-reversed"}, {})


@pytest.mark.parametrize("load", [0, 0.6])
@pytest.mark.parametrize("rate", [6, 10])
def test_a_quick_drive_with_backlash_comes_to_rest(rate, load):
    motor = {"backlash_deg": 5, "slowing_under_load": load, "stall_current_a": 4}
    bench = Bench(rate, motor).exercise()
    for target in (3, -2, 5, 4, -15, -13, 20, 18):
        assert bench.run(18, target).angles[-60:] == pytest.approx([target] * 60, abs=0.9)


def test_a_rudder_that_falls_across_its_backlash_is_not_taken_for_a_reversed_motor(side):
    bench = Bench(2.5).exercise().run(2, 20 * side)
    for _ in range(4):
        bench.board.rudder -= math.radians(1.6 * side)
        bench.run(0.1, 20 * side)
    assert bench.run(12, 20 * side).rudder == pytest.approx(20 * side, abs=0.8)
    assert bench.symptoms == set()


@worn
def test_feedback_that_freezes_on_a_worn_drive_is_still_caught(side, rate, motor):
    bench = Bench(rate, motor).exercise().run(20, 20 * side, "rudder-frozen")
    assert (bench.symptoms, [*bench.report.symptoms]) == ({"rudder-frozen"}, ["rudder-frozen"])
    bench.run(180, 20 * side, "rudder-frozen")
    assert max(map(abs, bench.angles[-2000:])) < 13 + motor.get("backlash_deg", 0)


def test_feedback_that_was_frozen_before_engaging_is_caught(side):
    bench = Bench().run(10, 20 * side, "rudder-frozen")
    assert (bench.symptoms, abs(bench.rudder) < 2.5) == ({"rudder-frozen"}, True)


@pytest.mark.parametrize(("rate", "motor"), [(6, {}), *WORN.values()], ids=["sound", *WORN])
def test_feedback_that_comes_back_is_steered_by_again(side, rate, motor):
    bench = Bench(rate, motor).exercise().reckon().run(30, 5 * side, "rudder-frozen")
    assert bench.run(30, 10 * side).rudder == pytest.approx(10 * side, abs=0.8)
    assert bench.report.symptoms == {}


def test_the_driver_can_be_pickled_in_the_middle_of_a_stall():
    bench = Bench(6, WEAK).run(3, 20, "rudder-jammed")
    bench.drive = pickle.loads(pickle.dumps(bench.drive))
    assert bench.run(3, 20, "rudder-jammed").symptoms == {"drive-overcurrent"}


def test_a_slow_slack_ram_keeps_the_boat_on_a_broad_reach(side):
    drive = {"rate_deg_s": 2.5, "backlash_deg": 5}
    trip = Trip(140 * side, "wind", drive=drive, wind={"speed_kn": 15}, sea={"height_m": 0.8})
    worst = max(abs(trip.sail_to(t).twa - 140 * side) for t in range(5, 120))
    assert (trip.verdict.alarms, trip.turns, worst < 20) == ({}, [], True)


def test_backlash_lowers_the_rate_for_holding_a_course_but_not_for_a_tack(side):
    bench = Bench(2.5, {"backlash_deg": 5}).exercise()
    assert math.degrees(bench.report.rate) < 1.5
    bench.drive.command(bench.t, DriveOrder(0.0, None, None, turn=math.radians(90 * side)))
    assert math.degrees(bench.drive.hear(bench.t, b"").rate) == pytest.approx(2.5, abs=0.4)


def test_a_weak_motor_that_jams_under_way_alarms_and_steers_again(side):
    trip = Trip(90 * side, "wind", drive=WEAK, faults=[fault("rudder-jammed", 30, 15)]).sail_to(30)
    trip.order("adjust", degrees=-20 * side)
    assert trip.sail_to(36).alarms == ["drive-overcurrent"]
    assert trip.sail_to(100).twa == pytest.approx(110 * side, abs=8)
