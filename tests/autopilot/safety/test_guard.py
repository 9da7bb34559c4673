"""With no policies at all, so that nothing but the guard knows of the land."""

import pytest

from tests.sailing import Trip, mark

NO_POLICIES = {"policies": False}


def wall(side, metres):
    """A breakwater that runs up and down the wind, ahead of a boat on that tack."""
    near, far = -side * metres, -side * (metres + 3)
    return {"islands": [[(-900, near), (900, near), (900, far), (-900, far)]]}


def on_route(side, twa, bearing, metres=150, **plan):
    marks = [mark(-side * bearing, 700)]
    return Trip(side * twa, "route", NO_POLICIES, coast=wall(side, metres), marks=marks, **plan)


@pytest.mark.parametrize("mode", ["heading", "wind"])
def test_on_a_course_of_the_crews_it_alarms_early_and_does_not_turn(mode, side):
    trip = Trip(side * 90, mode, NO_POLICIES, coast=wall(side, 450))
    trip.sail_until(lambda: trip.alarms == ["land-ahead"], within=60)
    assert 60 < trip.world.soundings.least_room / trip.boat.speed < 100
    trip.sail_until(lambda: trip.world.soundings.least_room < 15, within=100)
    assert (trip.twa, trip.turns) == (pytest.approx(side * 90, abs=8), [])


def test_it_is_quiet_in_standby_and_when_sailing_past():
    assert not Trip(90, None, NO_POLICIES, coast=wall(1, 200)).sail_to(40).verdict.alarms
    past = {"islands": [[(60, 100), (60, -900), (200, -900)]]}
    assert not Trip(90, "heading", NO_POLICIES, coast=past).sail_to(60).verdict.alarms


@pytest.mark.parametrize(("twa", "bearing"), [(45, 30), (90, 90), (140, 150)])
@pytest.mark.long
def test_on_a_route_it_alarms_and_then_turns_away(twa, bearing, side):
    trip = on_route(side, twa, bearing).sail_to(200)
    alarms = trip.verdict.alarms
    assert alarms["land-ahead"] + 15 < alarms["turning-away"]
    assert trip.world.soundings.least_room > 12
    assert not trip.verdict.breaches


def test_it_turns_only_the_way_that_is_allowed(side):
    trip = on_route(side, 90, 100, crew={"gybe": "never"}).sail_to(150)
    assert (set(trip.turns), trip.verdict.breaches) == ({"tack"}, [])


def test_it_asks_before_it_tacks_and_gains_time_meanwhile(side):
    trip = on_route(side, 90, 90, crew={"tack": "confirm", "gybe": "confirm", "confirms": False})
    trip.sail_until(lambda: trip.state["manoeuvre"], within=60)
    asked = trip.state["manoeuvre"]
    assert (asked["status"], "out of room" in asked["reason"]) == ("needs confirming", True)
    trip.sail_until(lambda: abs(abs(trip.twa) - 90) > 20, within=20)
    assert (trip.turns, trip.state["manoeuvre"]["turn"]) == ([], asked["turn"])
    assert trip.order("confirm")
    assert trip.sail_to(100).turns
    assert not trip.verdict.breaches


@pytest.mark.long
def test_it_keeps_a_boat_in_its_corridor(side):
    trip = Trip(side * 45, "route", NO_POLICIES, coast={"corridor_m": 120}, marks=[mark(0, 900)])
    assert len(trip.sail_to(250).turns) >= 2
    assert 60 < trip.world.soundings.widest < 120


def test_a_boat_in_an_area_to_avoid_is_told_so():
    inside = {"islands": [[(-200, -200), (-200, 200), (200, 200), (200, -200)]]}
    assert Trip(90, "heading", NO_POLICIES, coast=inside).sail_to(10).alarms == ["out-of-bounds"]


def test_just_after_the_crew_has_tacked_it_asks_to_go_back(side):
    trip = Trip(-side * 45, "route", NO_POLICIES, coast=wall(side, 30), marks=[mark(0, 900)])
    assert trip.sail_to(8).order("tack")
    trip.sail_until(lambda: "turning-away" in trip.alarms and trip.turns, within=50)
    trip.sail_until(lambda: len(trip.turns) == 2, within=30)
    assert (trip.world.t < 68, trip.verdict.breaches) == (True, [])


@pytest.mark.long
def test_out_of_its_corridor_it_still_watches_the_land():
    coast, crew = wall(1, 260) | {"corridor_m": 40}, {"tack": "never", "gybe": "never"}
    trip = Trip(90, "route", NO_POLICIES, coast=coast, marks=[mark(20, 900)], crew=crew)
    trip.sail_until(lambda: "out-of-bounds" in trip.alarms, within=90)
    trip.sail_until(lambda: trip.world.soundings.least_room < 25 or trip.world.t > 300, within=400)
    assert trip.world.soundings.least_room > 25
    assert {"turning-away", "luffing"} & set(trip.alarms)


def test_a_boat_that_does_not_answer_its_helm_is_warned_early():
    jam = [{"kind": "rudder-jammed", "at_s": 4}]
    trip = Trip(90, "route", coast=wall(1, 330), marks=[mark(200, 300)], faults=jam)
    trip.sail_until(lambda: "land-ahead" in trip.alarms, within=60)
    assert trip.world.soundings.least_room > 150


def test_a_boat_that_may_not_gybe_is_not_run_into_a_corner(side):
    wind = {"speed_kn": 20}
    plan = {"crew": {"gybe": "never"}, "wind": wind, "marks": [mark(180, 3000)]}
    trip = Trip(side * 70, "route", NO_POLICIES, coast=wall(side, 110), **plan).sail_to(150)
    assert (trip.world.soundings.least_room > 15, trip.verdict.breaches) == (True, [])
