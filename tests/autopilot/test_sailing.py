"""The whole core against the simulator, when nothing goes wrong."""

import pytest

from autopilot.hosts.lockstep import set_sail
from benchmarks.courses import race
from hil import load_scenario
from hil.referee import judge
from tests.sailing import Trip, degrees_between, mark

ALARMS = {"radio-silent": "lost-contact"}


@pytest.mark.long
def test_a_sample_of_seeded_courses_is_sailed_within_five_percent_of_the_helmsman():
    races = [race(seed) for seed in (0, 1)]
    assert [each.trouble for each in races] == [[], []]
    assert sum(each.pilot_s for each in races) < 1.05 * sum(each.helmsman_s for each in races)


@pytest.mark.long
@pytest.mark.parametrize("name", ["uncrewed", "irons", "quartering-sea", "failing-instruments"])
def test_a_standard_scenario_is_finished_with_no_alarm_but_those_of_its_faults(name):
    scenario = load_scenario(name)
    verdict = judge(set_sail(scenario))
    assert (verdict.world.finished, verdict.breaches, verdict.unannounced) == (True, [], [])
    assert set(verdict.alarms) == {ALARMS.get(each.kind, each.kind) for each in scenario.faults}


@pytest.mark.parametrize(
    "drive",
    [
        {"type": "pypilot"},
        {"type": "maestro", "rate_deg_s": 60},
        {"type": "pwm", "rate_deg_s": 60},
        {"type": "nmea", "reference": "true"},
        {"type": "nmea", "reference": "magnetic"},
    ],
    ids=lambda drive: "-".join(map(str, drive.values())),
)
def test_every_drive_beats_to_a_mark(drive, side):
    start = {"variation_deg": 20 * side}
    trip = Trip(45 * side, "route", drive=drive, start=start, marks=[mark(0, 200)]).sail_to(200)
    assert trip.world.finished
    assert (set(trip.turns), trip.verdict.breaches, trip.alarms) == ({"tack"}, [], [])


def test_heading_mode_turns_the_short_way_across_north(side):
    trip = Trip(10 * side, "heading", wind={"from_deg": 90 * side % 360}).sail_to(10)
    assert trip.order("adjust", degrees=25 * side)
    assert degrees_between(trip.sail_to(40).heading, 15 * side) < 3
    assert trip.turns == []


def test_wind_mode_follows_a_shift(side):
    trip = Trip(70 * side, "wind", wind={"changes": [{"at_s": 20, "veer_deg": 30}]}).sail_to(70)
    assert trip.twa == pytest.approx(70 * side, abs=5)
    assert degrees_between(trip.heading, 30 - 70 * side) < 5


def test_engaging_gives_no_jolt():
    trip = Trip(50, wind={"speed_kn": 18}).sail_to(60)
    heading = trip.heading
    assert trip.order("engage", mode="heading")
    assert max(degrees_between(trip.sail_to(t).heading, heading) for t in range(61, 80)) < 4


def test_an_adjustment_on_a_route_is_held_as_a_wind_angle(side):
    trip = Trip(90 * side, "route", marks=[mark(-90 * side, 2000)]).sail_to(30)
    assert trip.order("adjust", degrees=-20 * side)
    assert trip.sail_to(60).state["mode"] == "wind"
    assert trip.twa == pytest.approx(108 * side, abs=5)


def test_a_mark_can_be_skipped_and_the_end_of_the_route_is_announced():
    trip = Trip(90, "route", marks=[mark(270, 2000), mark(270, 3000)]).sail_to(10)
    assert trip.order("next-mark")
    assert trip.sail_to(11).state["mark"]["number"] == 2
    assert trip.order("next-mark")
    assert not trip.order("next-mark")
    assert (trip.sail_to(15).state["mode"], trip.state["route_finished"]) == ("wind", True)
    trip.sail_until(lambda: trip.alarms == ["route-finished"], 70)


def test_in_standby_it_advises_and_leaves_the_rudder_alone(side):
    trip = Trip(42 * side, marks=[mark(0, 300)])
    assert trip.sail_to(10).state["advice"] == "hold"
    assert degrees_between(trip.state["course_deg"], -40 * side) < 4
    trip.sail_until(lambda: trip.state["advice"] == "tack", 120)
    assert not trip.world.drive.holding
