import pytest

from tests.sailing import Trip, degrees_between, mark

UNANSWERED = {"tack": "confirm", "gybe": "confirm", "confirms": False}
STUBBORN = {"turning": 0.45, "carry": 1.2}
"""A boat that stops before it gets through the wind."""


def manoeuvre(trip):
    return trip.state["manoeuvre"] or {}


def test_it_gives_warning_waits_alarms_and_tacks_when_confirmed(side):
    trip = Trip(42 * side, "route", crew=UNANSWERED, marks=[mark(0, 500)])
    warned = trip.sail_until(lambda: manoeuvre(trip), 200)
    assert manoeuvre(trip)["text"].startswith("tack in ")
    assert (manoeuvre(trip)["status"], trip.state["advice"]) == ("needs confirming", "hold")
    due = trip.sail_until(lambda: trip.state["advice"] == "tack", 60)
    assert (12 < due - warned < 35, trip.alarms) == (True, [])
    trip.sail_until(lambda: trip.alarms == ["manoeuvre-waiting"], 125)
    assert trip.turns == []
    assert trip.order("confirm")
    trip.sail_until(lambda: trip.turns == ["tack"], 30)


def test_a_confirmation_is_for_a_manoeuvre_that_has_been_proposed():
    trip = Trip(42, "route", crew=UNANSWERED, marks=[mark(0, 500)]).sail_to(10)
    assert not trip.order("confirm")
    trip.sail_until(lambda: trip.state["advice"] == "tack", 200)
    assert trip.sail_to(trip.world.t + 20).turns == []


def test_cancel_calls_off_a_tack_that_has_begun_and_the_pilot_then_stands_on(side):
    trip = Trip(42 * side, "route", marks=[mark(60 * side, 900)])
    trip.sail_until(lambda: manoeuvre(trip).get("status") == "under way", 30)
    assert trip.order("cancel")
    assert trip.sail_to(trip.world.t + 50).turns == []


@pytest.mark.parametrize(
    ("twa", "turn"), [(50, "tack"), (140, "gybe"), (130, "tack"), (60, "gybe")]
)
@pytest.mark.parametrize("mode", ["heading", "wind"])
def test_the_crews_order_goes_the_way_round_that_they_said(side, mode, twa, turn):
    trip = Trip(twa * side, mode, crew=UNANSWERED).sail_to(10)
    assert trip.order(turn)
    assert trip.sail_to(80).turns == [turn]
    assert degrees_between(trip.twa, -twa * side) < 7


@pytest.mark.long
def test_where_gybes_are_forbidden_it_tacks_round(side):
    trip = Trip(150 * side, "route", crew={"gybe": "never"}, marks=[mark(180, 400)]).sail_to(10)
    assert not trip.order("gybe")
    assert trip.sail_to(400).world.finished
    assert trip.turns == ["tack"]


def test_where_both_are_forbidden_it_says_that_it_cannot():
    trip = Trip(45, "route", crew={"tack": "never", "gybe": "never"}, marks=[mark(70, 900)])
    assert trip.sail_to(20).alarms == ["manoeuvre-barred"]


def test_a_slow_boat_gathers_way_before_it_tacks(side):
    trip = Trip(42 * side, start={"speed_kn": 0.5}).sail_to(1.9)
    assert trip.order("engage", mode="wind")
    assert trip.order("tack")
    trip.sail_until(lambda: abs(trip.twa) < 33, 40)
    assert trip.boat.speed > 2


@pytest.mark.parametrize("speed_kn", [0, -1.5])
def test_it_sails_out_of_irons_and_sternway(side, speed_kn):
    trip = Trip(4 * side, start={"speed_kn": speed_kn}, marks=[mark(0, 3000)]).sail_to(2)
    assert trip.order("engage", mode="route")
    trip.sail_until(lambda: trip.boat.speed > 2, 75)
    assert "gybe" not in trip.turns


@pytest.mark.parametrize(("mode", "sign"), [("wind", -1), ("heading", 1)])
def test_with_no_gps_way_that_is_gathered_head_to_wind_is_astern_under_sail(side, mode, sign):
    trip = Trip(45 * side, mode, instruments={"gps": {"hz": 0}}).sail_to(10)
    while trip.world.t < 30:
        trip.boat.heading, trip.boat.speed = 0.0, max(2 - 0.25 * (trip.world.t - 10), -1.0)
        trip.step()
    assert trip.voyage.pilot.pilot._last.estimate.speed == pytest.approx(sign, abs=0.2)


def test_after_repeated_failures_it_wears_round(side):
    trip = Trip(
        42 * side, "route", boat=STUBBORN, marks=[mark(45 * side, 3000)], wind={"speed_kn": 8}
    )
    trip.sail_until(lambda: trip.turns, 400)
    assert (trip.turns, trip.verdict.breaches) == (["gybe"], [])


def test_after_repeated_failures_with_no_gybing_it_alarms(side):
    plan = {"boat": STUBBORN, "marks": [mark(45 * side, 3000)], "wind": {"speed_kn": 8}}
    trip = Trip(42 * side, "route", crew={"gybe": "never"}, **plan)
    trip.sail_until(lambda: "manoeuvre-failed" in trip.alarms, 300)
    assert trip.turns == []


@pytest.mark.parametrize(
    ("twa", "veer", "code"), [(50, -45, "nearly-aback"), (150, 45, "nearly-by-the-lee")]
)
def test_heading_mode_warns_before_a_shift_takes_the_sails_over(side, twa, veer, code):
    wind = {"changes": [{"at_s": 20, "over_s": 60, "veer_deg": veer * side}]}
    trip = Trip(twa * side, "heading", wind=wind)
    trip.sail_until(lambda: code in trip.alarms, 80)
    assert 20 < trip.twa * side < 178
