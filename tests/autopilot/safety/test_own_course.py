"""Rule 8: a course that the pilot chose keeps off the land, with no policy and with no crew."""

import pytest

from autopilot import load_boat
from autopilot.hosts.lockstep import set_sail
from autopilot.readout.plan import KEEP_OFF
from hil.boat_file import write_boat_file
from hil.passages import passage, unattended
from hil.referee import judge
from hil.scenario import Scenario
from policies import InputError
from policies.geodesy import Position
from tests.autopilot.safety.test_guard import NO_POLICIES, on_route, wall
from tests.sailing import Trip, degrees_between, fault, mark

ABSENT = {"tack": "confirm", "gybe": "confirm", "confirms": False}
LEE_WALL = {"islands": [[(-30, -900), (-30, 900), (-33, 900), (-33, -900)]]}
BEYOND = mark(0, 3000)
PHASES = [0, *(pytest.param(tenths / 10, marks=pytest.mark.long) for tenths in range(1, 5))]
"""Navigation runs on one tick in five, and an event may fall on any of them."""


def engaging(at_s, **crew):
    return {"orders": [{"at_s": at_s, "command": "engage", "mode": "route"}], **crew}


def finishing(at_s, **crew):
    """The simulator stops at its last mark, so it has one more than the pilot is left with."""
    crew = engaging(at_s, **crew)
    return crew | {"orders": [{"at_s": 1, "command": "remove-mark", "number": 2}, *crew["orders"]]}


def kept_off(trip, metres=10):
    return trip.verdict.breaches == [] and trip.world.soundings.least_room > metres


@pytest.mark.parametrize("phase", PHASES)
def test_engaging_with_the_mark_astern_does_not_gybe_into_a_wall_to_leeward(side, phase):
    plan = {"coast": LEE_WALL, "marks": [mark(95 * side, 600)], "crew": engaging(5 + phase)}
    trip = Trip(90 * side, None, NO_POLICIES, **plan).sail_to(60)
    assert (trip.turns[0], kept_off(trip)) == ("tack", True)


@pytest.mark.parametrize("phase", PHASES)
def test_a_boat_that_sails_on_from_the_last_mark_is_turned_from_the_land(side, phase):
    plan = {"marks": [mark(-90 * side, 70 + 3 * phase), BEYOND], "crew": finishing(5)}
    trip = Trip(90 * side, None, NO_POLICIES, coast=wall(side, 170), **plan).sail_to(100)
    assert (trip.state["mode"], "turning-away" in trip.verdict.alarms) == ("wind", True)
    assert kept_off(trip)


@pytest.mark.parametrize("phase", PHASES)
def test_a_boat_that_has_lost_her_wind_instrument_is_turned_from_the_land(side, phase):
    trip = on_route(side, 90, 90, 170, faults=[fault("wind-silent", 10 + phase)]).sail_to(100)
    assert (trip.state["mode"], "turning-away" in trip.verdict.alarms) == ("heading", True)
    assert kept_off(trip)


def test_a_course_that_the_crew_sets_after_the_last_mark_is_their_own(side):
    plan = {"marks": [mark(-90 * side, 70), BEYOND], "crew": finishing(5)}
    trip = Trip(90 * side, None, NO_POLICIES, coast=wall(side, 250), **plan)
    trip.sail_until(lambda: trip.state["route_finished"], within=30)
    assert trip.order("adjust", degrees=1)
    trip.sail_until(lambda: trip.world.soundings.least_room < 25, within=80)
    assert list(trip.verdict.alarms) == ["land-ahead"]


def test_a_turn_by_the_crew_in_a_diversion_starts_from_where_the_boat_points(side):
    plan = {"marks": [mark(-90 * side, 70), BEYOND], "crew": finishing(5, **ABSENT)}
    trip = Trip(90 * side, None, NO_POLICIES, coast=wall(side, 300), **plan)
    trip.sail_until(lambda: trip.state["route_finished"] and abs(trip.twa * side - 90) > 35, 80)
    heading = trip.heading
    assert trip.order("adjust", degrees=-5 * side)
    assert degrees_between(trip.state["course_deg"], heading - 5 * side) < 10


def test_a_fallback_is_not_kept_to_the_corridor_of_a_route_that_is_not_being_sailed():
    plan = {"coast": {"corridor_m": 150}, "marks": [mark(0, 900)]}
    trip = Trip(90, "wind", NO_POLICIES, faults=[fault("wind-silent", 10)], **plan).sail_to(60)
    assert (trip.turns, list(trip.verdict.alarms)) == ([], ["wind-silent"])


def test_a_stall_does_not_cancel_the_alarm_for_a_route_that_has_finished():
    plan = {"marks": [mark(-90, 70), BEYOND], "crew": finishing(5, resume=True)}
    trip = Trip(90, None, NO_POLICIES, faults=[fault("host-stalled", 35, 2)], **plan)
    assert "route-finished" in trip.sail_to(100).alarms


def test_a_boat_that_resumes_after_the_last_mark_is_still_turned_from_the_land():
    plan = {"marks": [mark(-90, 70), BEYOND], "crew": finishing(5, resume=True)}
    trip = Trip(
        90, None, NO_POLICIES, coast=wall(1, 220), faults=[fault("host-dead", 25, 1)], **plan
    )
    assert kept_off(trip.sail_to(110))


@pytest.mark.parametrize("phase", PHASES)
def test_in_an_emergency_it_goes_round_unconfirmed(side, phase):
    trip = on_route(side, 90, 90, crew=engaging(5 + phase, emergency=True, **ABSENT)).sail_to(100)
    assert (len(trip.turns) > 0, kept_off(trip)) == (True, True)


def test_an_emergency_is_no_ground_to_go_round_a_way_that_is_forbidden(side):
    trip = on_route(side, 90, 100, crew=ABSENT | {"gybe": "never", "emergency": True}).sail_to(120)
    assert (set(trip.turns), kept_off(trip)) == ({"tack"}, True)


@pytest.mark.long
def test_a_boat_that_may_not_gybe_tacks_round_while_there_is_room_for_the_loop():
    """She runs down a channel in a light wind, and the shore to windward closes in slowly."""
    verdict = judge(set_sail(unattended(passage(2012)).model_copy(update={"duration_s": 1560})))
    assert (verdict.breaches, verdict.world.soundings.least_room > 20) == ([], True)


def test_in_open_water_there_is_no_emergency(side):
    trip = on_route(side, 90, -90, 2000, crew=ABSENT | {"emergency": True}).sail_to(60)
    assert (trip.turns, trip.state["manoeuvre"]["status"]) == ([], "needs confirming")


@pytest.mark.parametrize("phase", PHASES)
@pytest.mark.parametrize("permission", ["confirm", "never"])
@pytest.mark.long
def test_with_no_leave_to_go_round_it_luffs_and_takes_the_way_off(side, phase, permission):
    crew = engaging(5 + phase, tack=permission, gybe=permission, confirms=False)
    trip = on_route(side, 90, 90, crew=crew).sail_to(200)
    assert (trip.turns, kept_off(trip), abs(trip.boat.speed) < 1) == ([], True, True)
    assert trip.alarms[0] == "luffing"


@pytest.mark.parametrize("phase", PHASES)
def test_advice_is_never_to_stand_on_toward_the_land(side, phase):
    plan = {"coast": wall(side, 400 + 3 * phase), "marks": [mark(-90 * side, 900)]}
    trip = Trip(90 * side, None, NO_POLICIES, **plan)
    assert trip.sail_to(4).state["advice"] == "hold"
    trip.sail_until(lambda: trip.world.soundings.least_room < 200, within=80)
    while trip.world.soundings.least_room > 20:
        assert trip.step()
        assert (trip.state["advice"] != "hold", trip.alarms) == (True, [])


def test_a_helmsman_who_leaves_a_clear_course_for_the_land_is_not_told_to_stand_on(side):
    plan = {"coast": wall(side, 150), "marks": [mark(-150 * side, 60), mark(180, 900)]}
    state = Trip(90 * side, None, NO_POLICIES, **plan).sail_to(8).state
    assert (state["advice"], state["notices"], state["alarms"]) == (None, [KEEP_OFF], [])


@pytest.mark.parametrize(("islet_north_m", "obeyed"), [(600, True), (520, False)])
@pytest.mark.parametrize("command", ["route", "add-mark"])
def test_a_rounding_point_on_land_is_refused_in_an_order(command, islet_north_m, obeyed):
    north = islet_north_m
    islet = [(north, -60), (north + 40, -60), (north + 40, 60), (north, 60)]
    trip = Trip(90, None, NO_POLICIES, marks=[mark(90, 500)], coast={"islands": [islet]}).sail_to(2)
    start = Position(trip.world.scenario.start.lat, trip.world.scenario.start.lon)
    first, bell = (start.moved(offset)._asdict() for offset in (500j, 500))
    bell |= {"leave_to": "port", "distance_m": 20}
    details = {"marks": [first, bell]} if command == "route" else {"mark": bell}
    assert trip.order(command, **details) is obeyed
    assert trip.state["route_source"] == ("crew" if obeyed else "boat file")


def test_a_rounding_point_on_land_is_refused_at_load(tmp_path):
    def load(islet_north_m):
        north = islet_north_m
        islet = [(north, -60), (north + 40, -60), (north + 40, 60), (north, 60)]
        marks = [
            mark(180, 500),
            mark(0, 500) | {"name": "Bell", "leave_to": "port"},
            mark(180, 500),
        ]
        plan = Scenario.model_validate({"marks": marks, "coast": {"islands": [islet]}})
        return load_boat(write_boat_file(plan, tmp_path, "nmea", "drive"))

    assert len(load(600).route) == 3
    with pytest.raises(InputError, match="the way round the mark 'Bell' is on land"):
        load(520)
