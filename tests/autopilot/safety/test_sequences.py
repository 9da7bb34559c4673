"""Orders, faults and restarts that are harmless alone and not together."""

import pytest

from autopilot import Inbox, Pilot, load_boat
from hil.sentences import seal
from policies.catalogue import SHIPPED
from tests.sailing import Trip, degrees_between, fault, mark

NO_GPS = {"gps": {"hz": 0}}
UNCREWED = {"resume": True}


@pytest.mark.parametrize("twa", [50, -140])
def test_a_slipped_vane_is_not_sailed_by_until_the_crew_engages_again(twa):
    trip = Trip(twa, "wind", faults=[fault("wind-jumped", 40)]).sail_to(180)
    assert (trip.state["mode"], trip.turns) == ("heading", [])
    trip.order("standby")
    assert trip.sail_to(200).state["sensors"]["wind"] == "ok"


def test_believing_a_jumped_compass_does_not_turn_the_boat(side):
    faults = [fault("compass-jumped", 40)]
    trip = Trip(140 * side, "heading", instruments=NO_GPS, faults=faults).sail_to(180)
    assert trip.state["heading_source"] == "compass"
    assert trip.twa == pytest.approx(140 * side, abs=10)


def test_learning_the_variation_does_not_turn_the_boat(side):
    plan = {
        "instruments": {"compass": {"sentences": ["HDM"]}},
        "start": {"variation_deg": 22 * side},
    }
    trip = Trip(150, "heading", faults=[fault("gps-silent", 0, 30)], **plan).sail_to(70)
    assert degrees_between(trip.heading, 210) < 6
    assert degrees_between(trip.state["course_deg"], 210) < 6


def test_a_tack_that_a_fault_interrupts_is_not_undone(side):
    trip = Trip(50 * side, "heading", faults=[fault("drive-silent", 37, 2.5)]).sail_to(30)
    trip.order("tack")
    assert trip.sail_to(120).turns in ([], ["tack"])


@pytest.mark.parametrize("kind", ["compass-frozen", "wind-frozen"])
def test_a_frozen_sensor_is_found_without_gps(kind):
    assert Trip(60, "wind", instruments=NO_GPS, faults=[fault(kind, 40)]).sail_to(100).alarms == [
        kind
    ]


def test_an_uncrewed_boat_resumes_with_the_instruments_that_it_has():
    faults = [fault("wind-silent", 20), fault("host-dead", 40, 2)]
    trip = Trip(90, "route", crew=UNCREWED, faults=faults, marks=[mark(270, 3000)]).sail_to(60)
    assert (trip.state["mode"], trip.state["wanted_mode"]) == ("heading", "route")
    assert trip.world.drive.holding


def test_a_sensor_that_froze_before_a_restart_is_found_again():
    faults = [fault("wind-frozen", 20), fault("host-dead", 40, 2)]
    assert "wind-frozen" in Trip(90, "wind", crew=UNCREWED, faults=faults).sail_to(100).alarms


def test_a_crew_that_has_answered_the_alarm_is_not_surprised_by_a_late_resume():
    faults = [fault("host-dead", 10, 2), fault("drive-silent", 10, 60)]
    trip = Trip(90, "wind", crew=UNCREWED, faults=faults).sail_to(50)
    assert "restarted" in trip.alarms
    trip.order("acknowledge")
    assert trip.sail_to(90).state["mode"] == "standby"


def test_a_restart_in_standby_keeps_the_place_on_the_route():
    marks = [mark(270, 60), mark(270, 2000)]
    trip = Trip(90, marks=marks, faults=[fault("host-dead", 40, 2)]).sail_to(50)
    assert trip.state["mark"]["number"] == 2


def test_a_confirmation_does_not_outlive_standby():
    trip = Trip(42, "route", crew={"tack": "confirm", "confirms": False}, marks=[mark(0, 400)])
    trip.sail_until(lambda: trip.state["manoeuvre"], 200)
    assert trip.order("confirm")
    trip.order("standby")
    trip.sail_to(trip.world.t + 30).order("engage", mode="route")
    assert trip.sail_to(trip.world.t + 25).turns == []


def test_a_dodge_turns_the_boat_when_the_wind_is_lost(side):
    trip = Trip(120 * side, "wind", faults=[fault("wind-silent", 20)]).sail_to(40)
    before = trip.heading
    assert trip.order("adjust", degrees=-30 * side)
    assert degrees_between(trip.sail_to(70).heading, before - 30 * side) < 7


def test_an_adjustment_that_wind_mode_cannot_make_is_refused(side):
    trip = Trip(45 * side, "wind").sail_to(20)
    assert [trip.order("adjust", degrees=20 * side) for _ in range(2)] == [True, False]


def test_a_boat_that_circles_is_off_course():
    plan = {
        "boat": {"length_m": 2},
        "sea": {"height_m": 0},
        "drive": {"type": "maestro", "rate_deg_s": 90},
    }
    trip = Trip(90, "heading", faults=[fault("rudder-jammed", 10.8)], **plan).sail_to(10)
    trip.order("adjust", degrees=-90)
    trip.sail_until(lambda: "off-course" in trip.alarms, 80)


def test_acknowledging_something_else_does_not_cancel_the_alarm_for_a_finished_route():
    trip = Trip(90, "route", marks=[mark(270, 2000)]).sail_to(10)
    trip.order("next-mark")
    trip.sail_to(15).order("acknowledge")
    assert trip.sail_to(80).alarms == ["route-finished"]
    trip.order("acknowledge")
    assert trip.sail_to(90).alarms == []


def test_a_moored_boat_whose_fix_never_moves_raises_no_alarm():
    pilot = Pilot(load_boat(SHIPPED / "demo.yaml"))
    for second in range(900):
        fix = f"GPRMC,120000,A,5000.00,N,00100.00,W,0.{second % 3},{second % 360},010626,,,A"
        pilot.tick(Inbox(second, [seal(fix)]))
    assert pilot.state()["alarms"] == []


def test_an_acknowledgement_sent_before_a_restart_does_not_answer_for_it():
    trip = Trip(90, "wind", faults=[fault("host-dead", 10, 2)]).sail_to(11)
    trip.order("acknowledge")
    assert trip.sail_to(15).alarms == ["restarted"]
