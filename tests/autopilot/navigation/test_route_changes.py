"""Orders that change the route keep the place in it, and act on the mark that the crew meant."""

import json
from dataclasses import replace

import pytest

from autopilot import Inbox, Order, Pilot
from autopilot.blackbox.checkpoint import freeze, thaw
from autopilot.config.marks import GivenMark, Mark
from autopilot.hosts.supply import supplies
from autopilot.messages import Choices, Memory
from hil import sentences
from policies.geodesy import Position
from tests.autopilot.navigation.test_route_editor import BOAT, give, plan, with_settings
from tests.sailing import Trip, degrees_between, mark
from tests.values import EPOCH

# In kilometres, north + i east. A to D lie in a line, and E and F bend round from it.
PLACES = {"A": 1, "B": 2, "C": 3, "D": 4, "E": 4 + 2j, "F": 2j, "X": 2 - 1j, "Y": 3 - 1j}


def at(place):
    """The course crosses the date line."""
    return Position(50, 179.999).moved(1000 * PLACES.get(place, place))


def marks(names):
    return [{"name": name, **at(name)._asdict()} for name in names]


def sailing(names, number):
    pilot = Pilot(replace(BOAT, route=tuple(Mark(name, at(name)) for name in names)))
    assert give(pilot, "go-to-mark", number=number) is None
    return pilot


def restarted(pilot):
    """By way of the text that is saved."""
    memory, choices = (json.dumps(each.model_dump()) for each in (pilot.memory(), pilot.choices()))
    return Pilot(
        pilot.boat, Memory.model_validate_json(memory), None, Choices.model_validate_json(choices)
    )


def move(pilot, place):
    """After a gap, so that the jump is believed."""
    start, fix = pilot.state()["t"] + 1, sentences.gps("RMC", EPOCH, at(place), 0, 0, 0)
    for step in range(12):
        pilot.tick(Inbox(start + step / 10, [sentences.seal(fix)], after_gap=not step))
    assert pilot.state()["lat"] == pytest.approx(at(place).lat)


def carry_out(pilot, changes):
    """Each is a command with marks by their letters, or with a number."""
    for command, _, value in (each.partition(" ") for each in changes.split(", ")):
        details = {"number": int(value)} if value.isdigit() else {}
        if value.isalpha():
            details = {"marks": marks(value)} if command == "route" else {"mark": marks(value)[0]}
        assert pilot.tick(
            Inbox(pilot.state()["t"], orders=[Order(command=command, **details)])
        ).refusals == [None]


@pytest.mark.parametrize("restart", [False, True], ids=["running", "restarted"])
@pytest.mark.parametrize(
    ("route", "number", "changes", "then"),
    [
        ("ABCD", 2, "drop-mark X", "A [B] C D"),
        ("ABCD", 2, "drop-mark X, drop-mark Y, next-mark", "A [B] C D"),
        ("ABCD", 2, "drop-mark X, next-mark, next-mark", "A B [C] D"),
        ("ABCD", 3, "drop-mark X, go-to-mark 1", "[A] B C D"),
        ("ABCD", 3, "add-mark X", "A B [C] D"),
        ("ABCD", 4, "add-mark X, next-mark", "A B C D"),
        ("ABCD", 3, "remove-mark 1", "A B [C] D"),
        ("ABCD", 2, "remove-mark 3", "A [B] C D"),
        ("ABCD", 2, "remove-mark 2", "A B [C] D"),
        ("ABCD", 3, "route XY", "A B [C] D"),
        ("ABCD", 3, "route XY, next-mark, route YXA", "A B [C] D"),
        ("ABCD", 2, "route XCY, next-mark, next-mark", "A B C [D]"),
        ("ABCD", 3, "route AX", "A B [C] D"),
        ("ABCD", 4, "route ABCD", "A B C [D]"),
        ("ABCD", 4, "route ABXCD, next-mark, next-mark", "A B [C] D"),
        ("ABABC", 3, "drop-mark X", "A B [A] B C"),
        ("ABABC", 4, "drop-mark A", "A B A [B] C"),
        ("ABABC", 3, "remove-mark 1, remove-mark 1", "A B [A] B C"),
        ("ABABC", 1, "remove-mark 3, remove-mark 3", "[A] B A B C"),
        ("ABABC", 4, "route XY", "A B A [B] C"),
        ("ABABC", 2, "route XAB, next-mark", "A B [A] B C"),
        ("ABAB", 3, "route ABAB, next-mark", "A [B] A B"),
        ("ABCA", 4, "add-mark X", "A B C [A]"),
    ],
)
def test_restoring_the_route_keeps_the_place(route, number, changes, then, restart):
    carry_out(pilot := sailing(route, number), changes)
    carry_out(pilot := restarted(pilot) if restart else pilot, "restore-route")
    assert (plan(pilot), pilot.state()["route_source"]) == (then, "boat file")


@pytest.mark.parametrize("restart", [False, True], ids=["running", "restarted"])
@pytest.mark.parametrize(
    ("route", "number", "left", "reached", "then"),
    [
        ("ABCD", 2, 1.2, 1.8 - 0.5j, "A [B] C D"),
        ("ABCD", 2, 1.2, 2.3 - 0.5j, "A B [C] D"),
        ("ABCD", 1, 0.2, 3.2 + 3j, "A B C [D]"),
        ("ABCD", 3, 2.2, 0.5, "A B [C] D"),
        ("ABCD", 2, 1.2, 9, "A B C [D]"),
        ("ADEF", 2, 1.5, 3.8 + 1j, "A D [E] F"),
        ("ADEF", 2, 1.5, 2 + 2.1j, "A D E [F]"),
        ("DADA", 1, 1.2, 2.5 + 1j, "[D] A D A"),
        ("ADAD", 2, 1.2, 2.5 + 1j, "A [D] A D"),
        ("ADFA", 2, 1.2, 2.5 + 0.7j, "A [D] F A"),
    ],
)
def test_marks_that_were_left_astern_meanwhile_stay_there(
    route, number, left, reached, then, restart
):
    move(pilot := sailing(route, number), left)
    carry_out(pilot, "route XY")
    move(pilot := restarted(pilot) if restart else pilot, reached)
    carry_out(pilot, "restore-route")
    assert plan(pilot) == then


def test_a_mark_astern_that_the_crew_chose_is_still_theirs_after_an_undo():
    move(pilot := sailing("ABCD", 2), 3.5)
    carry_out(pilot, "drop-mark X, restore-route")
    assert plan(pilot) == "A [B] C D"


def test_a_course_loaded_again_with_its_marks_moved_a_little_is_the_same_course():
    pilot, moved = sailing("ABAB", 1), [each | {"lon": 179.9985} for each in marks("ABAB")]
    give(pilot, "route", marks=moved)
    carry_out(pilot, "go-to-mark 3, restore-route")
    assert plan(pilot) == "A B [A] B"


@pytest.mark.parametrize(("number", "then"), [(2, "A [B] A B C"), (5, "A B A [B] C")])
def test_a_route_saved_as_bare_marks_keeps_the_place_too(number, then):
    carry_out(pilot := sailing("ABABC", 2), f"drop-mark X, go-to-mark {number}")
    saved = pilot.choices().model_copy(
        update={"marks": tuple(GivenMark(**each) for each in marks("AXBABC"))}
    )
    pilot = Pilot(pilot.boat, pilot.memory(), None, saved)
    assert pilot.choices() == saved
    carry_out(pilot, "restore-route")
    assert plan(pilot) == then


@pytest.mark.parametrize(
    ("number", "then"), [(1, "[B] C D"), (2, "A [C] D"), (3, "A [B] D"), (4, "A [B] C")]
)
def test_removing_a_mark_keeps_the_place_over_a_restart(number, then):
    carry_out(pilot := sailing("ABCD", 2), f"remove-mark {number}")
    assert plan(pilot) == plan(restarted(pilot)) == then


@pytest.mark.parametrize("change", ["remove-mark 1", "add-mark X, restore-route"])
def test_a_rounding_that_has_begun_goes_on(change):
    pilot = sailing("ABCD", 2)
    pilot = Pilot(pilot.boat, pilot.memory().model_copy(update={"aims_left": 2}))
    carry_out(pilot, change)
    assert (pilot.state()["mark"]["name"], pilot.memory().aims_left) == ("B", 2)


def test_a_route_that_the_crew_emptied_stays_empty_until_it_is_restored():
    carry_out(pilot := sailing("A", 1), "remove-mark 1")
    pilot = restarted(pilot)
    assert (plan(pilot), pilot.state()["route_source"]) == ("", "crew")
    carry_out(pilot, "restore-route")
    assert plan(pilot) == "[A]"


@pytest.mark.parametrize("changes", ["remove-mark 1, route XY", "route XY, restore-route"])
def test_a_checkpoint_holds_the_place(changes):
    move(pilot := sailing("ABAB", 3), 1.5)
    carry_out(pilot, changes)
    pilot = thaw(freeze(pilot), pilot.boat, supplies(pilot.boat))
    carry_out(pilot, "drop-mark X, restore-route")
    assert plan(pilot) == "A B [A] B"


def test_a_new_mark_is_not_given_a_name_that_is_taken():
    pilot = sailing("A", 1)
    give(pilot, "route", marks=[at(name)._asdict() for name in "ABC"])
    give(pilot, "remove-mark", number=1)
    give(pilot, "add-mark", mark=at("X")._asdict())
    assert plan(pilot) == "[Mark 2] Mark 3 Mark 4"


@pytest.mark.parametrize(
    ("details", "then"),
    [
        ({"name": "C"}, "X A B A [C]"),
        ({"name": " c "}, "X A B A [C]"),
        ({"name": "C", "number": 4}, "X A B A [C]"),
        ({"name": "C", "number": 99}, "X A B A [C]"),
        ({"mark": at("B")._asdict(), "number": 2}, "X A [B] A C"),
        ({"mark": marks("A")[0], "number": 4}, "X A B [A] C"),
    ],
)
def test_a_mark_that_is_named_is_found_though_it_has_been_renumbered(details, then):
    carry_out(pilot := sailing("ABAC", 1), "drop-mark X")
    assert (give(pilot, "go-to-mark", **details), plan(pilot)) == (None, then)


@pytest.mark.parametrize("command", ["go-to-mark", "remove-mark"])
@pytest.mark.parametrize(
    ("details", "reason"),
    [
        ({"name": "A"}, "marks 2 and 4"),
        ({"name": "A", "number": 3}, "marks 2 and 4"),
        ({"name": "D", "number": 2}, "no mark 'D'"),
        ({"name": " "}, "no mark"),
        ({"name": "B", "mark": at("C")._asdict()}, "no mark 'B' at that place"),
        ({"mark": at("D")._asdict(), "number": 2}, "no mark at that place"),
        ({"number": 6}, "no mark 6"),
    ],
)
def test_a_mark_that_is_gone_or_in_doubt_is_refused(command, details, reason):
    carry_out(pilot := sailing("ABAC", 1), "drop-mark X")
    assert reason in give(pilot, command, **details)
    assert plan(pilot) == "[X] A B A C"


def test_two_phones_that_remove_one_visit_to_a_mark_do_not_remove_the_other():
    pilot = sailing("ABAC", 1)
    assert give(pilot, "remove-mark", number=1, name="A") is None
    assert "removed already" in give(pilot, "remove-mark", number=1, name="A")
    assert plan(pilot) == "[B] A C"


def test_two_phones_that_skip_one_mark_do_not_skip_two():
    pilot = sailing("ABA", 1)
    assert give(pilot, "next-mark", name="A") is None
    assert "no longer next" in give(pilot, "next-mark", name="A")
    assert give(pilot, "next-mark", name="B", number=2) is None
    assert "no longer next" in give(pilot, "next-mark", name="A", number=1)
    assert plan(pilot) == "A B [A]"


def test_the_plotters_waypoint_cannot_be_removed():
    following = Pilot(replace(with_settings(follow_plotter=True), route=()))
    assert "follow_plotter" in give(following, "remove-mark", number=1)


def test_under_way_the_only_mark_cannot_be_removed():
    trip = Trip(90, "route", marks=[mark(270, 2000)]).sail_to(8)
    assert (trip.order("remove-mark", number=1), trip.state["marks"]) == (False, 1)


def test_undoing_a_change_under_way_does_not_turn_the_boat_back(side):
    course = -90 * side
    trip = Trip(90 * side, "route", marks=[mark(course, 80), mark(course, 2000)])
    trip.sail_until(lambda: trip.world.t > 50 and trip.state["mark"]["number"] == 2, 70)
    assert trip.order("add-mark", mark={"lat": 50.7, "lon": -1.9})
    assert trip.order("restore-route")
    assert degrees_between(trip.sail_to(100).heading, course) < 10
    assert (trip.state["mark"]["number"], trip.turns) == (2, [])
