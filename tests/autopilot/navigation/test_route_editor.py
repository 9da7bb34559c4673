from dataclasses import replace
from itertools import pairwise

import pytest

from autopilot import Inbox, Order, Pilot, load_boat
from autopilot.config.marks import Mark
from autopilot.daemon.saved import ChoicesFile
from autopilot.messages import MOST_MARKS, Memory, Mode
from policies.catalogue import SHIPPED
from policies.files.errors import InputError
from policies.geodesy import Position
from policies.units import DEGREE, vector
from tests.sailing import Trip, degrees_between, mark

BOAT = replace(
    load_boat(SHIPPED / "demo.yaml"),
    route=(Mark("A", Position(50, -1), "port", 20), Mark("B", Position(50.1, -1))),
)
X = {"name": "X", "lat": 51, "lon": 0}


def give(pilot, command, **details):
    """The refusal, if any."""
    return pilot.tick(Inbox(0, orders=[Order(command=command, **details)])).refusals[0]


def plan(pilot):
    """The marks' names, with the next in brackets."""
    scene = pilot.scene()
    names = (f"[{m.name}]" if at == scene.next_mark else m.name for at, m in enumerate(scene.marks))
    return " ".join(names)


def restarted(pilot, boat=BOAT):
    return Pilot(boat, pilot.memory(), None, pilot.choices())


def with_settings(**changes):
    return replace(BOAT, settings=BOAT.settings.model_copy(update=changes))


@pytest.mark.parametrize(
    ("command", "details", "then"),
    [
        ("drop-mark", {"mark": X}, "A [X] B"),
        ("add-mark", {"mark": X}, "A [B] X"),
        ("go-to-mark", {"number": 1}, "[A] B"),
        ("route", {"marks": [X, {"lat": 1, "lon": 2}]}, "[X] Mark 2"),
    ],
)
def test_a_change_takes_effect_and_survives_a_restart(command, details, then):
    pilot = Pilot(BOAT)
    assert (give(pilot, "next-mark"), give(pilot, command, **details)) == (None, None)
    assert plan(pilot) == plan(restarted(pilot)) == then
    assert restarted(pilot).scene().marks == pilot.scene().marks


def test_a_change_made_under_the_restart_alarm_survives_the_next_restart():
    pilot = Pilot(BOAT, Memory(mode=Mode.ROUTE))
    give(pilot, "next-mark")
    assert (plan(restarted(pilot)), pilot.memory().mode) == ("A [B]", Mode.ROUTE)


def test_editing_the_boat_file_overrules_the_crews_earlier_choice_of_that_thing_alone():
    pilot = Pilot(BOAT)
    give(pilot, "route", marks=[X])
    give(pilot, "response", response="economy")
    new_route = restarted(pilot, replace(BOAT, route=BOAT.route[1:]))
    assert (plan(new_route), new_route.state()["response"]) == ("[B]", 0)
    new_response = restarted(pilot, with_settings(response=0.8))
    assert (plan(new_response), new_response.state()["response"]) == ("[X]", 0.8)


def test_the_boat_files_route_can_be_had_back():
    pilot = Pilot(BOAT)
    give(pilot, "drop-mark", mark=X)
    assert pilot.state()["route_source"] == "crew"
    give(pilot, "restore-route")
    assert (plan(restarted(pilot)), pilot.state()["route_source"]) == ("[A] B", "boat file")


def test_what_cannot_be_done_is_refused_and_changes_nothing():
    pilot = Pilot(BOAT)
    assert "no mark 3" in give(pilot, "go-to-mark", number=3)
    assert "already" in give(pilot, "restore-route")
    assert plan(pilot) == "[A] B"
    give(pilot, "route", marks=[X] * MOST_MARKS)
    assert "shorter" in give(pilot, "add-mark", mark=X)
    following = Pilot(replace(with_settings(follow_plotter=True), route=()))
    assert "follow_plotter" in give(following, "drop-mark", mark=X)


def test_a_boat_with_no_route_sails_to_a_dropped_mark(side):
    trip = Trip(90 * side).sail_to(8)
    assert not trip.order("engage", mode="route")
    place = trip.world.scenario.start.position.moved(vector(-120 * side * DEGREE, 2000))
    assert trip.order("drop-mark", mark=place._asdict())
    assert trip.order("engage", mode="route")
    assert not trip.order("restore-route")
    assert degrees_between(trip.sail_to(50).heading, -120 * side) < 8


def test_the_response_changes_the_steering_under_way():
    def travel(response):
        trip = Trip(120, "route", marks=[mark(240, 5000)], sea={"height_m": 1}).sail_to(40)
        trip.order("response", response=response)
        angles = [trip.sail_to(t / 2).state["rudder_deg"] for t in range(90, 200)]
        return sum(abs(b - a) for a, b in pairwise(angles))

    assert travel("performance") > 2 * travel("economy")


def test_the_longest_route_is_saved_whole_and_a_damaged_file_is_put_aside(tmp_path):
    pilot, file = Pilot(BOAT), ChoicesFile(tmp_path)
    give(pilot, "route", marks=[X | {"name": "⛵🌊" * 40}] * MOST_MARKS)
    file.keep(0, pilot.choices())
    file._writer.finish(60)
    assert file.load() == pilot.choices()
    (tmp_path / "choices.json").write_text("{")
    with pytest.raises(InputError, match="damaged"):
        file.load()
    assert (tmp_path / "choices.unreadable.json").read_text() == "{"
