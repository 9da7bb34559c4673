"""The referee must find a pilot that surprises its crew, and the campaign must meet such crews."""

import pytest

from benchmarks.campaign import campaign
from hil.accidents import Excuse
from hil.trials import neighbour, trial
from hil.voyages import course, mirrored
from tests.sailing import Trip, fault, mark

UNANSWERED = {"tack": "confirm", "gybe": "confirm", "confirms": False}


def breaches(trip, t):
    return " ".join(trip.sail_to(t).verdict.breaches)


def test_a_turn_that_is_ordered_in_a_stall_is_no_order_to_stand_by():
    crew = {"resume": True, "orders": [{"at_s": 5, "command": "engage", "mode": "wind"}]}
    crew["orders"].append({"at_s": 21, "command": "adjust", "degrees": 10})
    trip = Trip(90, crew=crew, faults=[fault("host-stalled", 20, 5)]).sail_to(45)
    assert (trip.state["mode"], trip.verdict.breaches) == ("wind", [])


def test_it_catches_a_boat_that_swings_while_a_tack_waits(monkeypatch):
    monkeypatch.setattr(
        "autopilot.navigation.steadying.Steadier.steady", lambda _, advice, *__: advice
    )
    monkeypatch.setattr("autopilot.supervisor.unexplained_turn.LARGE_TURN", float("inf"))
    found = breaches(Trip(42, "route", crew=UNANSWERED, marks=[mark(0, 200)]), 150)
    assert "rule 7" in found
    assert "a turn that was not ordered" in found


def test_it_catches_a_slow_turn_that_has_no_alarm(monkeypatch):
    monkeypatch.setattr(
        "autopilot.estimation.compass_drift.CompassDriftCheck.compare", lambda *_: 0
    )
    assert "rule 7" in breaches(Trip(130, "heading", faults=[fault("compass-drifting", 10)]), 150)


def test_a_confirmation_is_good_for_one_manoeuvre(monkeypatch):
    trip = Trip(42, "route", crew=UNANSWERED, marks=[mark(10, 250)])
    trip.sail_until(lambda: trip.state["advice"] == "tack", 90)
    trip.order("confirm")
    trip.sail_until(lambda: trip.turns, 30)
    trip.order("drop-mark", mark={"lat": 50.61, "lon": -1.93})
    monkeypatch.setattr("autopilot.manoeuvres.consent.Proposal.cleared", True)
    assert "rule 3" in breaches(trip, trip.world.t + 50)


def test_a_turn_that_follows_the_wind_is_no_surprise(side):
    wind = {"changes": [{"at_s": 30, "over_s": 20, "veer_deg": 70 * side}]}
    assert breaches(Trip(90 * side, "wind", wind=wind), 90) == ""


@pytest.mark.parametrize(("over_s", "excuses"), [(3, [Excuse.OUTRUN]), (60, [])])
def test_only_a_shift_that_no_boat_could_follow_is_an_excuse(monkeypatch, over_s, excuses):
    monkeypatch.setattr(
        "autopilot.control.law.Law.rudder", lambda _, e, estimate, *a, **k: estimate.helm
    )
    wind = {"changes": [{"at_s": 10, "over_s": over_s, "veer_deg": 80}]}
    trip = Trip(150, "wind", wind=wind)
    trip.sail_until(lambda: trip.turns, 80)
    assert trip.verdict.excuses == excuses


def test_the_trials_hold_every_kind_of_crew_and_trouble():
    trials = [trial(seed) for seed in range(200)]
    crews = [each.crew for each in trials]
    assert {crew.answer for crew in crews} == {
        "confirm",
        "named",
        "misnamed",
        "cancel",
        "other-way",
    }
    assert any(crew.answers_after_s > 80 for crew in crews)
    assert any(not crew.confirms for crew in crews)
    assert any(order.when == "under way" for crew in crews for order in crew.orders)
    assert any(each.wind.changes for each in trials)
    assert any(each.drive.backlash_deg > 4 for each in trials)
    assert any(len(each.faults) - len({one.at_s for one in each.faults}) > 1 for each in trials)


def test_a_neighbour_is_the_same_boat_and_crew_at_slightly_other_times():
    scenario = trial(11)
    near = neighbour(scenario, 5)
    assert near == neighbour(scenario, 5) != scenario
    assert (near.boat, near.crew.answer) == (scenario.boat, scenario.crew.answer)


@pytest.mark.long
def test_the_campaign_follows_up_its_nearest_miss(monkeypatch):
    monkeypatch.setattr("benchmarks.campaign.ROUND", 3)
    monkeypatch.setattr("benchmarks.campaign.SEARCHED", 1)
    *first, followed = campaign(0, 4)
    clean = [each for each in first if not each.excuses]
    nearest = min(clean, key=lambda each: abs(1 - each.nearness))
    assert followed.scenario == neighbour(nearest.scenario, 3)


def test_a_mirror_image_has_the_marks_and_the_wind_on_the_other_side():
    scenario = course(1)
    image = mirrored(scenario)
    assert image.marks[0].offset == scenario.marks[0].offset.conjugate()
    assert image.wind.from_deg + scenario.wind.from_deg == pytest.approx(360)
