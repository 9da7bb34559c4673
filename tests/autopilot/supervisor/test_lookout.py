"""The alarms that let the crew rest, and the crew's own settings."""

import cmath

import pytest
from pydantic import ValidationError

from autopilot import Inbox, Order, Pilot
from hil.sentences import seal
from policies.units import DEGREE
from tests.sailing import Trip, degrees_between, fault, mark
from tests.values import boat


def veering(degrees, over_s=200):
    return {"changes": [{"at_s": 10, "over_s": over_s, "veer_deg": degrees}]}


@pytest.mark.parametrize("mode", ["wind", "apparent"])
def test_a_wind_mode_alarms_each_time_that_it_has_turned_the_boat_so_far(mode, side):
    trip = Trip(70 * side, mode, wind=veering(75 * side))
    first = trip.sail_until(lambda: trip.alarms == ["wind-shift"], within=120)
    assert degrees_between(trip.heading, -70 * side) == pytest.approx(32, abs=6)
    assert ("starboard" if side > 0 else "port") in trip.state["alarms"][0]["text"]
    assert trip.order("acknowledge")
    assert trip.sail_to(first + 50).alarms == []
    assert trip.sail_to(first + 100).alarms == ["wind-shift"]


@pytest.mark.parametrize(
    ("mode", "settings"), [("route", {}), ("heading", {}), ("wind", {"wind_shift_deg": 0})]
)
def test_no_other_mode_has_that_alarm_and_it_can_be_turned_off(mode, settings):
    trip = Trip(70, mode, {"alarms": settings}, wind=veering(45, 60), marks=[mark(290, 2000)])
    assert "wind-shift" not in trip.sail_to(100).verdict.alarms


def test_the_crews_own_turns_are_no_shift(side):
    trip = Trip(50 * side, "wind").sail_to(20)
    assert trip.order("tack")
    assert trip.sail_to(70).order("adjust", degrees=60 * side)
    assert trip.sail_to(120).verdict.alarms == {}


def shoaling(sentence="DPT", **plan):
    sea = {"shoals": [{"east_m": -300, "radius_m": 250, "least_m": 2}]}
    instruments = {"depth": {"hz": 1, "sentences": [sentence]}}
    return Trip(
        90, "heading", {"alarms": {"shallow_m": 5}}, sea=sea, instruments=instruments, **plan
    )


@pytest.mark.parametrize("sentence", ["DPT", "DBT"])
def test_shallow_water_alarms_and_turns_nothing(sentence):
    trip = shoaling(sentence)
    trip.sail_until(lambda: trip.alarms == ["shallow"], within=100)
    assert 4 < trip.state["depth_m"] < 5
    assert (trip.sail_to(100).verdict.breaches, degrees_between(trip.heading, 270) < 6) == (
        [],
        True,
    )


@pytest.mark.parametrize(("at", "alarms"), [(55, ["depth-silent"]), (8, [])])
def test_a_sounder_that_stops_alarms_only_in_shoaling_water(at, alarms):
    trip = shoaling(faults=[fault("depth-silent", at)])
    trip.world.scenario.sea.__dict__["depth_m"] = 30
    assert trip.sail_to(at + 15).alarms == alarms
    assert "shallow-water alarm cannot sound" in trip.state["notices"][-1]


@pytest.mark.parametrize(
    ("body", "depth"),
    [
        ("SDDPT,4.0,-1.5", 2.5),
        ("SDDPT,4.0,0.5,100", 4.5),
        ("SDDPT,0.0,0.5", None),
        ("SDDBT,10.0,f,,M,,F", 3.0),
        ("SDDBT,,f,,M,,F", None),
    ],
)
def test_the_depth_is_the_one_that_the_sounder_shows(body, depth):
    pilot = Pilot(boat())
    pilot.tick(Inbox(0.0, [seal(body)]))
    assert pilot.state()["depth_m"] == depth


def test_the_watch_timer_runs_out_unless_the_crew_gives_a_sign():
    trip = Trip(90, "heading", {"alarms": {"watch_minutes": 1}}).sail_to(50)
    assert trip.order("acknowledge")
    assert (trip.sail_to(105).alarms, trip.state["watch_s"]) == ([], 5)
    assert trip.sail_to(112).alarms == ["watch"]
    assert trip.order("acknowledge")
    assert (trip.sail_to(115).alarms, trip.state["watch_s"]) == ([], pytest.approx(57, abs=1))


def test_a_person_overboard_is_followed_with_the_drift_and_the_boat_is_never_turned():
    sea = {"current_kn": 2, "current_set_deg": 45}
    plan = {"sea": sea, "faults": [fault("host-dead", 150, 1)], "crew": {"resume": True}}
    trip = Trip(90, "heading", **plan).sail_to(60)
    assert trip.order("man-overboard")
    fell = trip.boat.position
    assert trip.sail_to(70).order("man-overboard")
    state = trip.sail_to(200).state
    away = fell + trip.world.current * 140 - 0.015 * trip.boat.wind * 140 - trip.boat.position
    assert state["man_overboard"]["range_m"] == pytest.approx(abs(away), abs=25)
    assert degrees_between(state["man_overboard"]["bearing_deg"], cmath.phase(away) / DEGREE) < 4
    assert (trip.alarms[0], degrees_between(trip.heading, 270) < 6) == ("man-overboard", True)
    assert trip.order("man-overboard", on=False)
    assert trip.state["man_overboard"] is None


def test_a_person_overboard_alarms_even_with_no_position():
    pilot = Pilot(boat())
    pilot.tick(Inbox(0.0, orders=[Order(command="man-overboard")]))
    state = pilot.state()
    assert (state["alarm_sounding"], state["man_overboard"]["range_m"]) == (True, None)


def test_a_setting_outlasts_a_restart_until_the_boat_files_own_is_edited():
    pilot = Pilot(boat())
    pilot.tick(
        Inbox(0.0, orders=[Order(command="set", settings={"shallow_m": 3, "hold_track": True})])
    )
    shown = Pilot(boat(alarms={"shallow_m": 6}), choices=pilot.choices()).state()["settings"]
    assert (shown["shallow_m"], shown["hold_track"]) == (6, True)


@pytest.mark.parametrize(
    "settings", [{"shallow_m": -1}, {"hold_track": 3}, {"heel_limit_deg": True}, {"colour": 1}]
)
def test_a_bad_setting_is_refused_by_name(settings):
    with pytest.raises(ValidationError, match=f"`{next(iter(settings))}`: "):
        Order(command="set", settings=settings)
