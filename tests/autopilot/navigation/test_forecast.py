"""The pilot sailing by a forecast, in the simulator."""

import math
from unittest.mock import Mock

import pytest

from autopilot.blackbox.playback import Playback
from autopilot.config.marks import Mark
from autopilot.daemon import recorder
from autopilot.frame.advice import MotorAdvice, Navigation
from autopilot.frame.modes import ModeSpec, Need, Status
from autopilot.frame.passage import PassageState
from autopilot.frame.readings import Samples
from autopilot.hosts.lockstep import fit_out, set_sail
from autopilot.hosts.supply import supplies
from autopilot.messages import Choices, Memory
from autopilot.navigation import passage
from autopilot.navigation.navigator import Navigator
from autopilot.navigation.steadying import NEW_AIM_TURN
from autopilot.supervisor.route_check import RouteCheck
from hil.fronts import front_passage
from hil.referee import judge
from policies.coastal.leg import Air, Leg
from policies.geodesy import Position
from policies.units import DEGREE, HOUR
from tests.forecasts import ISSUED, flow, grib
from tests.recording import record_trip
from tests.sailing import Trip, degrees_between, mark
from tests.values import HERE, boat, sailing


def flood(hour):
    """It sets east for the first six hours of a voyage, and then west."""
    return flow(90, 2.5 * math.cos(math.tau * (hour - 6) / 12.42))


def trip(tmp_path, miles=60, twa=90, wind=None, current=flood, wrong=None, **plan):
    """She has a mark to the west, or at another wind angle, with the wind from the north."""
    file = grib(tmp_path / "a.grb", wind or (lambda _: flow(0, 12)), current, range(30))
    plan = {"marks": [mark(-twa, miles * 1852)], "forecast": {"file": file} | (wrong or {})} | plan
    return Trip(twa, "route", **plan)


def planned(voyage):
    voyage.sail_until(lambda: voyage.state["passage"]["plan"], 60)
    return voyage.state["passage"]["plan"]


def cross_tide(hour):
    return flood(hour) * 1j


def test_across_a_tide_she_lets_it_take_her_where_a_pilot_with_no_forecast_stems_it(tmp_path):
    told, untold = (
        trip(tmp_path, 75, current=cross_tide, wrong={"told": each}).sail_to(150)
        for each in (True, False)
    )
    assert degrees_between(told.heading, 270) < 8 < 14 < degrees_between(untold.heading, 270)
    assert told.state["passage"]["plan"]["aim"]
    assert told.state["eta_s"] == pytest.approx(told.state["passage"]["plan"]["eta_s"], abs=60)
    assert untold.state["passage"] is None
    assert not told.verdict.breaches


@pytest.mark.parametrize("motoring", [False, True])
@pytest.mark.long
def test_a_turn_for_a_plan_that_comes_or_goes_is_announced_first(tmp_path, motoring):
    spells = [{"at_s": 0, "motor_kn": 5.5}] * motoring
    voyage = trip(tmp_path, 70, current=cross_tide, spells=spells)
    voyage.order("motoring", on=motoring)
    voyage.order("forecast", on=False)
    voyage.sail_to(120)
    for on in (True, False):
        before = voyage.state["course_deg"]
        voyage.order("forecast", on=on)
        began = voyage.sail_until(
            lambda v=voyage: (v.state["course_change"] or {}).get("due_in_s"), 60
        )
        voyage.sail_to(began + 8)
        assert degrees_between(voyage.state["course_deg"], before) < 6
        voyage.sail_to(began + 60)
        assert degrees_between(voyage.state["course_deg"], before) > NEW_AIM_TURN / DEGREE
    assert not voyage.verdict.breaches


def test_a_tack_for_a_new_plan_has_its_warning_and_waits_for_a_crew_who_is_absent(tmp_path, side):
    def shifting(hour):
        return flow(side * min(max(hour - 6, 0), 4) * 15, 12)

    crew = {"tack": "confirm", "confirms": False}
    start = {"heading_deg": -side * 45 % 360}
    voyage = trip(tmp_path, 30, 0, shifting, None, crew=crew, start=start)
    voyage.sail_until(lambda: voyage.state["manoeuvre"], 90)
    assert voyage.state["manoeuvre"]["due_in_s"] > 15
    assert voyage.sail_to(200).turns == []
    assert voyage.state["manoeuvre"]["status"] == "needs confirming"


def test_she_is_planned_for_again_when_she_falls_behind(tmp_path, monkeypatch):
    monkeypatch.setattr(passage, "SOONEST_S", 60)
    monkeypatch.setattr(passage, "MOST_BEHIND_S", 40)
    voyage = trip(tmp_path, current=None, spells=[{"at_s": 45, "trim": 0.5}])
    first = planned(voyage)
    voyage.sail_until(lambda: voyage.state["passage"]["plan"]["made"] != first["made"], 200)
    assert voyage.state["passage"]["plan"]["eta_s"] > 1.15 * first["eta_s"]


@pytest.mark.parametrize(
    ("plan", "words"),
    [
        ({"wrong": {"veered_deg": 45}}, "not as forecast"),
        ({"wrong": {"stronger": 1.7}}, "not as forecast"),
        ({"miles": 10, "start": {"time": "2026-06-22T07:00Z"}}, "is old"),
        ({"miles": 75, "start": {"time": "2026-06-22T05:00Z"}}, "is a guess"),
        ({"settings": {"hold_track": True}}, "only shown"),
        ({"settings": {"passage": {"max_wind_kn": 8}}}, "within your limits"),
        ({"settings": {"passage": {"motor_below_kn": 20, "motor_speed_kn": 20}}}, "plan motors"),
    ],
)
def test_the_crew_is_told_what_is_amiss(tmp_path, plan, words):
    voyage = trip(tmp_path, current=None, **plan)
    assert planned(voyage)["steered"] is (words != "only shown")
    about_it = [each for each in voyage.state["notices"] if "knows of no land" not in each]
    assert [words in each for each in about_it] == [True]


def test_with_a_forecast_that_will_not_do_she_sails_for_the_mark_and_says_why(tmp_path):
    stale = grib(tmp_path / "old.grb", lambda _: flow(0, 12), issued=ISSUED - 48 * HOUR)
    for file, words in (stale, "to 2026-06-20T06:00Z"), (tmp_path / "none", "cannot read"):
        voyage = Trip(90, "route", {"forecast": str(file)}, marks=[mark(270, 50_000)]).sail_to(60)
        assert words in voyage.state["passage"]["trouble"]
        assert (voyage.state["mode"], voyage.alarms) == ("route", [])
        assert degrees_between(voyage.heading, 270) < 8


def test_the_plan_goes_on_past_a_mark_and_is_dropped_when_the_route_changes(tmp_path):
    marks = [mark(270, 400), mark(260, 60_000)]
    voyage = trip(tmp_path, current=None, marks=marks)
    assert (planned(voyage)["marks"], planned(voyage)["aim"]) == (2, None)
    voyage.sail_until(lambda: voyage.state["mark"]["number"] == 2, 200)
    assert voyage.state["passage"]["plan"]["aim"]
    voyage.order("drop-mark", mark={"lat": 50.55, "lon": -2.6})
    assert voyage.sail_to(voyage.world.t + 1).state["passage"]["plan"] is None
    assert planned(voyage)["marks"] == 2


def test_the_plan_is_taken_up_again_after_the_line_has_been_held(tmp_path):
    voyage = trip(tmp_path, current=None)
    assert planned(voyage)["aim"]
    for held in (True, False):
        voyage.order("set", settings={"hold_track": held})
        plan = voyage.sail_to(voyage.world.t + 6).state["passage"]["plan"]
        assert (plan["aim"] is None) is held


@pytest.mark.long
def test_a_mark_that_is_to_be_rounded_may_be_on_a_rock(tmp_path):
    rock = [(north, east - 60_000) for north, east in ((-9, -9), (-9, 9), (9, 9), (9, -9))]
    marks = [mark(270, 60_000) | {"leave_to": "port"}, mark(250, 50_000)]
    voyage = trip(tmp_path, current=None, marks=marks, coast={"islands": [rock]})
    assert planned(voyage)["marks"] == 2


def test_the_crews_word_on_the_forecast_outlasts_a_restart(tmp_path):
    voyage = trip(tmp_path).sail_to(6)
    voyage.order("forecast", on=False)
    voyage.voyage.pilot.restart()
    assert voyage.state["passage"] is None


@pytest.mark.long
def test_a_recording_replays_without_the_forecast_from_any_file(tmp_path, monkeypatch):
    monkeypatch.setattr(recorder, "LARGEST_FILE", 20_000)
    settings = {"state_dir": str(tmp_path / "state")}
    voyage = trip(tmp_path, 75, current=cross_tide, settings=settings)
    files = record_trip(voyage, 150)
    (tmp_path / "a.grb").unlink()
    for path in files[0].parent, files[-1]:
        playback = Playback(path, supplies)
        *_, (_, pilot) = playback
        assert (playback.different, playback.notes) == (0, [])
        assert pilot.state()["passage"] == voyage.state["passage"]
    assert files[1:]


OFF_ELBA = {"lat": 42.845, "lon": 10.2, "time": "2026-06-21T11:00Z"}


def test_the_built_in_coastline_is_warned_of_and_guards_the_crews_course():
    voyage = Trip(
        90,
        None,
        {"avoid": "world"},
        start=OFF_ELBA | {"lat": 42.816, "heading_deg": 180},
        wind={"from_deg": 270},
    )
    assert any("hundreds of metres out" in each for each in voyage.sail_to(6).state["notices"])
    voyage.order("engage", mode="heading")
    voyage.sail_until(lambda: "land-ahead" in voyage.alarms, 400)
    assert not voyage.voyage.pilot.pilot.boat.charts.shore.bars(
        voyage.world.scenario.start.position.moved(voyage.boat.position + -150)
    )


@pytest.mark.long
def test_a_short_passage_round_a_headland_in_a_wrong_forecast_breaks_no_rule(tmp_path):
    verdict = judge(set_sail(front_passage(1, tmp_path, miles=8)))
    assert verdict.world.finished
    assert verdict.breaches == []
    assert verdict.world.soundings.least_room > 150


@pytest.mark.long
def test_a_long_leg_to_a_small_mark_in_a_strong_tide_is_solved(tmp_path):
    scenario, start = front_passage(2, tmp_path, told=False), Position(48.670775, -7.851925)
    fitted, air = fit_out(scenario), Air(209, 22, 5, 120, 1.0, -1.5, 4, 160, 1)
    leg = Leg(start, fitted.route[0].position, scenario.start.position, air, False)
    assert supplies(fitted).legs(leg).failure == ""


def test_under_motor_a_second_plan_does_not_put_off_a_turn_that_has_been_announced(tmp_path):
    voyage = trip(tmp_path, 70, current=cross_tide, spells=[{"at_s": 0, "motor_kn": 5.5}])
    voyage.order("motoring", on=True)
    voyage.order("forecast", on=False)
    before = voyage.sail_to(100).state["course_deg"]
    voyage.order("forecast", on=True)
    began = voyage.sail_until(lambda: (voyage.state["course_change"] or {}).get("due_in_s"), 60)
    voyage.sail_to(began + 5).order("forecast", on=True)
    assert degrees_between(voyage.sail_to(began + 12).state["course_deg"], before) > 10
    assert not voyage.sail_to(began + 60).verdict.breaches


def test_under_motor_she_follows_the_plan_that_was_made_for_sail_until_the_next(tmp_path):
    voyage = trip(tmp_path, 70, current=cross_tide, spells=[{"at_s": 70, "motor_kn": 5.5}])
    made = planned(voyage)["made"]
    voyage.sail_to(70).order("motoring", on=True)
    plan = voyage.sail_to(73).state["passage"]["plan"]
    assert (plan["made"], bool(plan["aim"]), voyage.state["planner"]) == (made, True, "motor")


@pytest.mark.parametrize(("miles", "trouble"), [(250, ""), (150, "it failed.")])
def test_only_a_leg_too_long_for_the_coastal_planner_waits_quietly_for_the_router(miles, trouble):
    far = Mark("Far", HERE.moved(miles * 1852))
    navigator = Navigator(boat([far], forecast="a.grb"), Choices(), Memory())
    navigator.update(sailing(90), Samples(10.0, 0.1), [], Status())
    navigator._coastal = Mock(trouble="it failed.")
    assert navigator._coastal_state().trouble == trouble


def test_a_router_that_never_answers_is_said_to_be_late(tmp_path, monkeypatch):
    monkeypatch.setattr(passage, "PATIENCE_S", 20)
    voyage = trip(tmp_path, settings={"policies": False}).sail_to(50)
    assert voyage.state["passage"]["trouble"] == "the router is taking too long."


def test_an_aim_that_moves_on_is_no_progress():
    check, route = RouteCheck(boat()), ModeSpec("route", Need.STEERING, follows_route=True)
    for t in range(0, 300, 10):
        aim = HERE.moved(5000 - t * 10)
        nav = Navigation(
            position=HERE, motoring=MotorAdvice(0, 1), passage=PassageState(True, aim=aim)
        )
        symptoms = check.update(t, nav, route)
    assert [*symptoms] == ["no-progress"]
