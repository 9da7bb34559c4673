"""Under motor, and holding the line of a leg."""

import pytest

from policies.units import DEGREE, vector
from tests.sailing import Trip, degrees_between, fault, mark

ENGINE = [{"at_s": 0, "motor_kn": 6}]


def motoring(heading, marks, mode="route", **plan):
    orders = [
        {"at_s": 1, "command": "motoring", "on": True},
        {"at_s": 3, "command": "engage", "mode": mode},
    ]
    crew = {"orders": orders, "tack": "never", "gybe": "never"} | plan.pop("crew", {})
    plan = {"spells": ENGINE, "start": {"speed_kn": 5}, "settings": {"policies": False}} | plan
    return Trip(-heading, marks=marks, crew=crew, **plan)


def off_line(trip, bearing):
    return (trip.boat.position / vector(bearing * DEGREE, 1)).imag


def widest(trip, bearing, until):
    return max(abs(off_line(trip.sail_to(t), bearing)) for t in range(round(trip.world.t), until))


@pytest.mark.parametrize("vane", [2, 0], ids=["with a vane", "with none"])
def test_a_route_goes_straight_to_windward_across_a_tide(vane, side):
    sea = {"current_kn": 1.5, "current_set_deg": 90 * side % 360}
    trip = motoring(0, [mark(0, 600)], sea=sea, instruments={"wind": {"hz": vane}})
    assert widest(trip, 0, 120) < 10
    state = trip.state
    assert (state["mode"], state["wanted_mode"], state["motoring"]) == ("route", "route", True)
    assert state["cross_track_m"] == pytest.approx(off_line(trip, 0), abs=6)
    assert state["eta_s"] == pytest.approx(trip.sail_to().world.t - 120, rel=0.15)
    assert (trip.world.finished, trip.verdict.alarms, trip.verdict.breaches) == (True, {}, [])


@pytest.mark.long
def test_she_turns_through_the_wind_at_marks_with_no_alarm_and_gives_notice(side):
    marks = [mark(40 * side, 250), mark(-20 * side, 400), mark(170 * side, 200)]
    trip = motoring(40 * side, marks, wind={"speed_kn": 38}, faults=[fault("wind-silent", 100)])
    trip.sail_until(lambda: (trip.state["course_change"] or {}).get("due_in_s"), within=200)
    assert not trip.order("tack")
    assert (trip.sail_to().world.finished, trip.verdict.breaches) == (True, [])
    assert set(trip.verdict.alarms) <= {"yawing"}


def test_motoring_teaches_neither_the_polar_nor_the_wind_calibration():
    plan = {"boat": {"polar_known": False}, "instruments": {"wind": {"offset_deg": 8}}}
    trip = motoring(45, [], "heading", **plan)
    for t, turn in (60, -90), (130, 90), (200, -90):
        assert trip.sail_to(t).order("adjust", degrees=turn)
    state = trip.sail_to(260).state
    assert (state["polar"]["source"], state["calibration"]["vane_offset_deg"]) == (
        "estimated",
        None,
    )


def test_the_guard_takes_her_round_an_island_on_the_line(side):
    island = [(250, -90 * side), (250, 130 * side), (400, 130 * side), (400, -90 * side)]
    trip = motoring(0, [mark(0, 700)], coast={"islands": [island]}, duration_s=600).sail_to()
    assert (trip.world.finished, trip.verdict.breaches) == (True, [])
    assert trip.world.soundings.least_room > 14
    assert "turning-away" in trip.verdict.alarms


def test_on_the_crews_heading_the_guard_only_warns():
    wall = [(300, -200), (300, 200), (400, 0)]
    trip = motoring(0, [], "heading", coast={"islands": [wall]}).sail_to(60)
    assert (trip.alarms, degrees_between(trip.heading, 0) < 8) == (["land-ahead"], True)


def test_a_boat_that_outruns_her_sails_is_asked_and_no_is_an_answer():
    trip = Trip(0, "heading", spells=ENGINE, start={"speed_kn": 6}, wind={"speed_kn": 6})
    trip.sail_until(lambda: trip.state["asks_motoring"], within=70)
    assert "motoring?" in trip.state["notices"][-1]
    assert trip.order("motoring", on=False)
    assert not trip.sail_to(trip.world.t + 60).state["asks_motoring"]


def test_a_boat_that_sails_well_is_not_asked(side):
    trip = Trip(45 * side, "wind", boat={"performance": 1.12}, wind={"gustiness": 0.15})
    trip.sail_to(60).order("tack")
    assert not any(trip.sail_to(t).state["asks_motoring"] for t in range(61, 180))


def test_when_the_engine_stops_she_sails_on_along_the_same_route():
    spells = [{"at_s": 0, "for_s": 60, "motor_kn": 6}]
    trip = motoring(10, [mark(10, 600)], spells=spells, crew={"tack": "auto"}).sail_to(58)
    assert trip.order("motoring", on=False)
    assert trip.sail_to(100).twa == pytest.approx(-45, abs=12)
    assert (trip.sail_to().world.finished, trip.verdict.breaches) == (True, [])


def test_a_restart_resumes_under_motor_on_the_same_line():
    plan = {"faults": [fault("host-dead", 40, 12)], "crew": {"resume": True}}
    sea = {"current_kn": 2, "current_set_deg": 90}
    trip = motoring(0, [mark(0, 900)], sea=sea, **plan).sail_to(150)
    assert (trip.state["mode"], trip.state["motoring"]) == ("route", True)
    assert abs(off_line(trip, 0)) < 8


@pytest.mark.parametrize(("holds", "within"), [(True, (0, 20)), (False, (100, 200))])
@pytest.mark.long
def test_after_a_dodge_under_sail_she_takes_up_the_same_leg(holds, within, side):
    bearing = -100 * side
    trip = Trip(100 * side, "route", {"hold_track": holds}, marks=[mark(bearing, 3000)])
    assert trip.sail_to(20).order("adjust", degrees=-40 * side)
    trip.sail_until(lambda: abs(off_line(trip, bearing)) > 200, within=200)
    assert trip.order("engage", mode="route")
    back, steepest = round(trip.world.t), 0
    for t in range(back + 25, back + 240):
        steepest = max(steepest, degrees_between(trip.sail_to(t).heading, bearing))
    assert within[0] <= abs(off_line(trip, bearing)) < within[1]
    assert (steepest < 42, trip.verdict.breaches) == (True, [])


def test_going_to_the_mark_again_lays_a_new_line_from_here():
    trip = motoring(0, [mark(0, 1500)]).sail_to(10)
    trip.order("adjust", degrees=60)
    assert trip.sail_to(60).state["cross_track_m"] > 80
    assert trip.order("go-to-mark", number=1)
    assert abs(trip.sail_to(62).state["cross_track_m"]) < 8


def test_a_leg_that_cannot_be_fetched_is_beaten_as_ever():
    times = [
        Trip(45, "route", {"hold_track": holds}, marks=[mark(5, 400)]).sail_to().world.t
        for holds in (False, True)
    ]
    assert times[0] == times[1]
