"""The sticks, and what she does when the link or the battery fails."""

import pytest

from autopilot.config.failsafe import FailsafeSettings
from autopilot.supervisor.failsafe import Failsafe
from policies.units import DEGREE
from tests.robots import place, robot
from tests.sailing import degrees_between, fault, mark

FAR = [mark(270, 2000)]


def sticks(at_s=20, for_s=3, **given):
    return {"spells": [{"at_s": at_s, "for_s": for_s, "rudder": 0.1} | given]}


def test_the_sticks_win_in_the_tick_that_hears_them_even_in_a_tack(side):
    trip = robot(side * 50, "wind").sail_to(20)
    trip.order("tack")
    trip.sail_until(lambda: side * trip.world.drive.rudder > 15 * DEGREE, 10)
    before = trip.step().rudder
    trip.voyage.order("manual", rudder=-side * 1.0, sheet=1.0)
    assert side * (trip.step().rudder - before) == pytest.approx(-6 * DEGREE)
    state = trip.state
    assert (state["mode"], state["manoeuvre"], state["rudder_held"]) == ("manual", None, False)
    assert state["sheet"] == {"angle_deg": 85, "aim": "by hand"}


def test_an_order_that_is_not_repeated_lapses_and_the_route_goes_on():
    trip = robot(90, "route", marks=FAR).sail_to(20)
    assert trip.order("manual", rudder=-0.5)
    assert trip.sail_to(20.9).state["mode"] == "manual"
    assert (trip.sail_to(21.4).state["mode"], trip.alarms) == ("route", ["takeover-lapsed"])
    assert degrees_between(trip.sail_to(45).heading, 270) < 10
    assert trip.verdict.breaches == []


def test_handed_back_she_keeps_the_heading_that_she_has_and_no_alarm_sounds():
    trip = robot(80, "heading", radio=sticks(rudder=-0.4)).sail_to(23.3)
    heading = trip.heading
    assert degrees_between(heading, 280) > 20
    assert degrees_between(trip.sail_to(40).heading, heading) < 10
    assert (trip.state["mode"], trip.alarms) == ("heading", [])


def test_from_standby_she_goes_back_to_standby():
    trip = robot(90, radio=sticks()).sail_to(22)
    assert trip.world.drive.holding
    assert (trip.sail_to(24).world.drive.holding, trip.verdict.breaches) == (False, [])


def test_a_takeover_does_not_engage_what_a_restart_broke_off():
    trip = robot(90, "wind", radio=sticks(), faults=[fault("host-dead", 10, 2)]).sail_to(30)
    assert (trip.state["mode"], trip.verdict.breaches) == ("standby", [])


def test_standby_wins_over_sticks_that_go_on():
    trip = robot(90, "wind", radio=sticks(for_s=20)).sail_to(25)
    assert not trip.order("engage", mode="wind") or trip.state["mode"] == "manual"
    trip.order("standby")
    assert (trip.sail_to(35).state["mode"], trip.world.drive.holding) == ("standby", False)
    assert (trip.sail_to(45).state["mode"], trip.verdict.breaches) == ("standby", [])


def test_a_restart_in_a_takeover_resumes_what_she_was_doing():
    plan = {"marks": FAR, "crew": {"resume": True}, "faults": [fault("host-dead", 21, 4)]}
    assert robot(90, "route", radio=sticks(), **plan).sail_to(35).state["mode"] == "route"


@pytest.mark.parametrize(
    ("action", "mode", "bound_for"),
    [("carry-on", "route", "Mark 1"), ("station", "station", "Mark 1"), ("home", "route", "Home")],
)
def test_lost_contact_has_its_action(action, mode, bound_for):
    failsafe = {"home": place(0j), "lost_contact": {"after_s": 10, "action": action}}
    plan = {"marks": [mark(270, 2000) | {"name": "Mark 1"}], "boat_file": {"failsafe": failsafe}}
    trip = robot(90, "route", radio={"heartbeat_s": 2}, faults=[fault("radio-silent", 30)], **plan)
    assert trip.sail_to(37).alarms == []
    state = trip.sail_to(42).state
    assert (state["mode"], state["mark"]["name"], trip.alarms) == (
        mode,
        bound_for,
        ["lost-contact"],
    )
    assert trip.sail_to(80).verdict.breaches == []


def test_a_low_battery_sends_her_home_and_lost_contact_does_not_stop_her():
    failsafe = {
        "home": place(0j),
        "low_battery": {"volts": 11.5, "action": "home"},
        "lost_contact": {"after_s": 60, "action": "station"},
    }
    battery = {"battery": {"hz": 1, "volts": 12, "falls_v_h": 60}}
    trip = robot(90, "route", marks=FAR, instruments=battery, boat_file={"failsafe": failsafe})
    assert set(trip.sail_to(70).alarms) == {"low-battery", "lost-contact"}
    assert trip.state["mode"] == "route"
    trip.sail_until(lambda: trip.state["mode"] == "station", 90)
    assert (abs(trip.boat.position) < 10, trip.verdict.breaches) == (True, [])


def test_the_crew_can_overrule_a_failsafe_and_none_engages_her():
    failsafe = {"low_battery": {"volts": 13, "action": "station"}}
    trip = robot(90, instruments={"battery": {"hz": 1}}, boat_file={"failsafe": failsafe})
    assert (trip.sail_to(10).state["mode"], trip.alarms) == ("standby", ["low-battery"])
    assert trip.order("engage", mode="wind")
    assert trip.sail_to(20).state["mode"] == "wind"


def test_a_battery_that_is_not_measured_is_a_notice():
    trip = robot(90, boat_file={"failsafe": {"low_battery": {"volts": 11}}}).sail_to(12)
    assert any("no battery voltage" in notice for notice in trip.state["notices"])


def text_of(trip, code):
    return next(alarm["text"] for alarm in trip.state["alarms"] if alarm["code"] == code)


def losing_contact(action, home=0j, **plan):
    failsafe = {"home": place(home), "lost_contact": {"after_s": 20, "action": action}}
    return robot(90, "route", marks=FAR, boat_file={"failsafe": failsafe}, **plan)


def test_the_route_that_going_home_replaced_outlasts_a_restart():
    trip = losing_contact("home", crew={"resume": True}, faults=[fault("host-dead", 50, 2)])
    marks = [place(-500j) | {"name": "One"}, place(-900j) | {"name": "Two"}]
    assert trip.sail_to(8).order("route", marks=marks)
    assert trip.order("next-mark")
    assert trip.sail_to(45).state["mark"]["name"] == "Home"
    trip.sail_until(lambda: trip.state and trip.state["mode"] == "station", 200)
    assert trip.order("engage", mode="route")
    assert trip.order("undo-route")
    assert (trip.state["mark"]["name"], trip.state["marks"]) == ("Two", 2)


def test_a_route_that_the_crew_gives_afterwards_ends_the_one_set_aside():
    trip = losing_contact("home", crew={"resume": True}).sail_to(35)
    assert trip.voyage.pilot.pilot.choices().set_aside
    assert trip.order("route", marks=[place(-500j)])
    assert trip.voyage.pilot.pilot.choices().set_aside is None


def test_a_low_battery_that_was_overruled_leaves_lost_contact_its_action():
    failsafe = {
        "home": place(0j),
        "low_battery": {"volts": 13, "action": "home"},
        "lost_contact": {"after_s": 20, "action": "station"},
    }
    trip = robot(90, instruments={"battery": {"hz": 1}}, boat_file={"failsafe": failsafe})
    assert trip.sail_to(10).order("engage", mode="wind")
    assert "home" not in text_of(trip.sail_to(15), "low-battery")
    assert trip.sail_to(35).state["mode"] == "station"


def test_station_does_not_stop_her_going_home_once_contact_is_back():
    failsafe = {
        "home": place(-2000j),
        "low_battery": {"volts": 11.5, "action": "station"},
        "lost_contact": {"after_s": 5, "action": "home"},
    }
    plan = {"instruments": {"battery": {"hz": 1, "volts": 12, "falls_v_h": 60}}, "marks": FAR}
    plan |= {"radio": {"heartbeat_s": 2}, "faults": [fault("radio-silent", 8, 10)]}
    trip = robot(90, "route", boat_file={"failsafe": failsafe}, **plan).sail_to(60)
    assert "sail home" in text_of(trip, "low-battery")
    assert (trip.state["mode"], trip.state["mark"]["name"]) == ("route", "Home")


def test_a_home_that_is_absurdly_far_off_is_a_station_and_the_alarm_says_why():
    trip = losing_contact("home", home=3e6).sail_to(35)
    assert trip.state["mode"] == "station"
    assert "nm away" in text_of(trip, "lost-contact")


def test_an_action_that_is_held_up_says_why():
    trip = losing_contact("station").sail_to(8)
    assert trip.order("motoring", on=True)
    assert "Stop motoring" in text_of(trip.sail_to(35), "lost-contact")


def test_one_sagging_voltage_at_the_start_is_no_low_battery():
    failsafe = Failsafe(FailsafeSettings(low_battery={"volts": 11.5}))
    readings = [9.0] * 5 + [12.2] * 200
    assert not any(failsafe.update(at / 10, 0.1, each, True) for at, each in enumerate(readings))


@pytest.mark.parametrize(
    ("mode", "order"),
    [
        ("route", {"command": "remove-mark", "number": 1}),
        ("station", {"command": "motoring", "on": True}),
    ],
)
def test_nothing_done_in_a_takeover_leaves_her_with_no_mode_to_go_back_to(mode, order):
    trip = robot(90, "route", marks=FAR, radio=sticks()).sail_to(10)
    assert trip.order("engage", mode=mode)
    trip.sail_to(21).voyage.order(**order)
    assert trip.step().refused
    assert trip.sail_to(26).state["mode"] == mode


def test_left_head_to_wind_she_says_so(side):
    trip = robot(side * 60, "wind").sail_to(20)
    while abs(trip.twa) > 10:
        trip.order("manual", rudder=side * 0.8)
    trip.order("manual", on=False)
    assert "left-head-to-wind" in trip.sail_to(trip.world.t + 1).alarms
    assert trip.sail_to(60).verdict.breaches == []


def test_with_no_gps_and_no_log_she_still_gets_out_of_irons():
    trip = robot(60, "wind", 15, faults=[fault("gps-silent", 15)]).sail_to(40)
    while abs(trip.twa) > 5:
        trip.order("manual", rudder=0.3)
    trip.order("manual", on=False)
    trip.sail_until(lambda: trip.boat.speed > 0.8, 40)
