"""A crew who answers late, wrongly or never, and the pilot's own turns."""

import pytest

from autopilot.config.boat import Manoeuvres
from autopilot.frame.advice import Switch, Turn
from autopilot.manoeuvres.consent import Consent
from autopilot.messages import RefusedError
from policies.interface import Tack
from tests.sailing import Trip, degrees_between, fault, mark

UNANSWERED = {"tack": "confirm", "gybe": "confirm", "confirms": False}


def manoeuvre(trip):
    return trip.state["manoeuvre"] or {}


def watch(trip, seconds):
    """Gives the wind angles, the proposals and the courses shown, every two seconds."""
    seen = []
    for _ in range(seconds // 2):
        trip.sail_to(trip.world.t + 2)
        seen.append((trip.twa, manoeuvre(trip).get("turn"), trip.state["course_deg"]))
    return zip(*seen, strict=True)


@pytest.mark.parametrize(("twa", "bearing", "turn"), [(42, 0, "tack"), (150, 180, "gybe")])
def test_an_unanswered_manoeuvre_holds_the_wind_angle_and_its_kind(side, twa, bearing, turn):
    trip = Trip(twa * side, "route", crew=UNANSWERED, marks=[mark(bearing, 150)])
    trip.sail_until(lambda: trip.state["advice"] == turn, 90)
    angles, turns, _ = watch(trip, 200)
    assert max(angles) - min(angles) < 15
    assert set(turns) == {turn}
    assert trip.order("confirm", turn=turn)
    trip.sail_until(lambda: trip.turns == [turn], 40)
    assert trip.verdict.breaches == []


def test_a_cancelled_tack_holds_the_wind_angle_too(side):
    crew = {"tack": "confirm", "answer": "cancel"}
    trip = Trip(42 * side, "route", crew=crew, marks=[mark(0, 150)]).sail_to(20)
    angles, _, _ = watch(trip, 160)
    assert (max(angles) - min(angles) < 15, trip.turns) == (True, [])


def test_engaging_on_the_wrong_tack_holds_the_boats_own_wind_angle(side):
    trip = Trip(95 * side, "route", crew=UNANSWERED, marks=[mark(120 * side, 900)]).sail_to(50)
    assert trip.twa == pytest.approx(95 * side, abs=8)


def test_advice_to_a_helmsman_who_stands_on_is_as_steady(side):
    trip = Trip(42 * side, marks=[mark(0, 150)])
    trip.sail_until(lambda: trip.state["advice"] == "tack", 90)
    _, turns, courses = watch(trip, 150)
    assert set(turns) == {"tack"}
    assert max(degrees_between(course, courses[0]) for course in courses) < 15


def test_a_confirmation_that_names_the_other_turn_is_refused(side):
    trip = Trip(42 * side, "route", crew=UNANSWERED, marks=[mark(60 * side, 900)]).sail_to(12)
    assert not trip.order("confirm", turn="gybe")
    assert trip.sail_to(30).turns == []


def test_one_question_is_withdrawn_for_a_while_before_the_other_is_put():
    consent, asked = Consent(Manoeuvres()), []
    for t, turn in ((0, Turn.TACK), (1, Turn.GYBE), (5, Turn.GYBE)):
        consent.review(t, 0.1, Switch(turn, Tack.PORT, 0.0, 0.0))
        asked.append(consent.proposal and consent.proposal.turn)
    assert asked == [Turn.TACK, None, Turn.GYBE]


def test_a_bare_confirmation_is_refused_just_after_the_proposal_has_changed():
    consent = Consent(Manoeuvres())
    for t, turn in ((0, Turn.TACK), (1, Turn.GYBE)):
        consent.review(t, 0.1, Switch(turn, Tack.PORT, 0.0, 0.0, for_room=True))
    with pytest.raises(RefusedError, match="just become a gybe"):
        consent.confirm(2)
    consent.confirm(2, Turn.GYBE)
    consent.review(2.1, 0.1, Switch(Turn.GYBE, Tack.PORT, 0.0, 0.0, None))
    assert consent.proposal.cleared


@pytest.mark.parametrize(
    "order", [{"command": "next-mark"}, {"command": "go-to-mark", "number": 2}]
)
def test_a_change_of_route_gives_the_usual_warning_before_a_manoeuvre(side, order):
    marks = [mark(-70 * side, 2000), mark(60 * side, 2000)]
    trip = Trip(70 * side, "route", marks=marks).sail_to(20)
    assert trip.order(**order)
    warned = trip.sail_until(lambda: manoeuvre(trip), 3)
    started = trip.sail_until(lambda: manoeuvre(trip)["status"] == "under way", 30)
    assert started - warned >= 20
    assert trip.twa == pytest.approx(70 * side, abs=8)


def test_the_turn_at_a_mark_is_announced(side):
    marks = [mark(-60 * side, 200), mark(-140 * side, 2000)]
    trip = Trip(60 * side, "route", marks=marks)
    trip.sail_until(lambda: trip.state["course_change"], 60)
    change = trip.state["course_change"]
    assert change["turn_deg"] == pytest.approx(-85 * side, abs=10)
    assert (change["due_in_s"] > 15, trip.state["mark"]["number"]) == (True, 1)


def test_turning_back_after_a_silenced_fault_is_announced_and_alarms(side):
    plan = {"faults": [fault("wind-silent", 10, 60)], "crew": {"acknowledges_after_s": 2}}
    marks = [mark(-90 * side, 130), mark(-140 * side, 400)]
    trip = Trip(90 * side, "route", marks=marks, **plan).sail_to(70)
    trip.sail_until(lambda: trip.alarms == ["turning-back"], 10)
    heading = trip.heading
    assert trip.state["course_change"]["due_in_s"] > 5
    assert degrees_between(trip.sail_to(trip.world.t + 7).heading, heading) < 8
    assert degrees_between(trip.sail_to(trip.world.t + 25).heading, heading) > 40
    assert trip.verdict.breaches == []


@pytest.mark.parametrize("after_s", [1, 2, 3, 4, 5, 6])
def test_a_gybe_that_is_cancelled_late_is_either_stopped_or_finished(side, after_s):
    trip = Trip(145 * side, "wind", wind={"speed_kn": 20}, drive={"rate_deg_s": 4}).sail_to(10)
    trip.order("gybe")
    cancelled = trip.sail_to(10 + after_s).order("cancel")
    assert trip.sail_to(35).turns == ([] if cancelled else ["gybe"])
