"""A course from the committee's figures, marks that are laid elsewhere, and undo."""

import cmath
from itertools import pairwise

import pytest

from autopilot.config.marks import GivenMark, Mark
from autopilot.frame.modes import Status
from autopilot.frame.readings import Samples
from autopilot.hosts.lockstep import set_sail
from autopilot.messages import Choices, Memory, Order, RefusedError
from autopilot.navigation.navigator import Navigator
from autopilot.navigation.progress import RouteProgress
from hil.referee import judge
from hil.scenario import Scenario
from policies.units import DEGREE
from tests.sailing import STEADY, Trip, mark
from tests.values import HERE, boat, sailing

WINDWARD = Mark("Windward", HERE.moved(1500))
LAPS = (WINDWARD, Mark("Leeward", HERE), WINDWARD, Mark("Finish", HERE))


class Steered:
    """A navigator whose boat is steered by hand through some places, at 3 m/s."""

    def __init__(self, route=LAPS, memory=None):
        self.navigator = Navigator(boat(route), Choices(), memory or Memory())
        self.t, self.place = 0.0, 0j

    def through(self, *places):
        for start, end in pairwise((self.place, *places)):
            steps = max(round(abs(end - start) / 3), 1)
            for step in range(1, steps + 1):
                self.t, self.place = self.t + 1, start + (end - start) * step / steps
                twa = -cmath.phase(end - start) / DEGREE
                estimate = sailing(twa, self.t, position=HERE.moved(self.place))
                self.navigator.update(estimate, Samples(self.t, 1.0), (), Status())
        return self

    def order(self, command, **keys):
        self.navigator.change_route(Order(command=command, **keys), self.t, on_route=False)
        return self

    @property
    def route(self):
        return self.navigator.result().route

    @property
    def next(self):
        return HERE.offset_to(self.route.mark.position)


@pytest.mark.parametrize("laid", [1500 + 50j, 1340 + 0j, 1580 - 150j])
def test_a_mark_that_is_laid_elsewhere_counts_and_is_kept_for_the_next_lap(side, laid):
    laid = complex(laid.real, laid.imag * side)
    steered = Steered().through(laid / 2 + 700j * side, laid + 15)
    assert steered.route.next_mark == 0
    assert steered.through(laid - 150 - 100j * side).route.next_mark == 1
    steered.through(0j, 100 + 100j)
    assert (steered.route.next_mark, steered.next) == (2, pytest.approx(laid, abs=6))
    memory = Memory.model_validate_json(Memory(**steered.navigator.progress()).model_dump_json())
    assert Steered(memory=memory).next == pytest.approx(laid, abs=6)


def test_a_waypoint_that_is_passed_again_on_the_way_home_is_not_moved():
    head = Mark("Head", HERE.moved(3000))
    steered = Steered((head, Mark("Bay", HERE.moved(3000 + 3000j)), head, LAPS[-1]))
    assert steered.through(2700 + 0j, 3000 + 300j, 3000 + 700j).route.next_mark == 1
    assert steered.route.marks[2] == head


def test_a_beat_that_passes_near_the_mark_and_stands_on_has_not_rounded_it(side):
    steered = Steered().through(750 + 750j * side, 1350 + 100j * side, 1500 - 200j * side)
    assert steered.route.next_mark == 0


def test_a_boat_that_turns_back_well_short_has_not_either():
    assert Steered().through(1250 + 0j, 900 + 0j).route.next_mark == 0


def test_on_a_long_leg_a_tenth_of_it_is_near_enough():
    route = (Mark("Far", HERE.moved(5000)), Mark("Home", HERE))
    assert Steered(route).through(4600 + 0j, 4400 + 0j).route.next_mark == 1


def test_a_mark_that_the_crew_goes_back_to_is_not_counted_as_she_leaves_it():
    steered = Steered().through(1400 + 0j, 1340 + 0j).order("go-to-mark", number=1)
    assert steered.through(1100 + 0j).route.next_mark == 0


def test_the_finish_counts_once_she_is_past_it_and_is_then_said_to_be_reached():
    steered = Steered(LAPS[:1]).through(1490 + 120j)
    assert not steered.route.finished
    assert (steered.through(1650 + 120j).route.finished, steered.route.arrived) == (True, True)
    assert not Steered(LAPS[:1]).order("next-mark").route.arrived


def test_a_triangle_lies_to_the_side_of_its_roundings(side):
    leave_to = "port" if side > 0 else "starboard"
    course = {"shape": "triangle", "bearing_deg": 0, "range_m": 1100, "leave_to": leave_to}
    marks = Steered().through(0j).order("course", course=course).route.marks
    places = [1100, 600 - 500j * side, 100, 1100, 600 - 500j * side, 0]
    assert [HERE.offset_to(each.position) for each in marks] == pytest.approx(places, abs=0.01)
    assert [each.leave_to for each in marks] == [leave_to] * 5 + [None]


def test_a_gate_is_saved_whole():
    course = {"bearing_deg": 30, "range_m": 1000, "gate": True}
    gate = Steered().through(0j).order("course", course=course).route.marks[1]
    saved = GivenMark.model_validate_json(GivenMark.of(gate).model_dump_json())
    assert (saved.gate_deg, saved.place(1).gate) == pytest.approx((210, gate.gate))


@pytest.mark.long
def test_the_pilot_sails_between_the_buoys_of_a_gate_and_round_one(side):
    trip, track = Trip(45 * side, marks=[mark(180, 5000)]).sail_to(3), []
    assert trip.order("course", course={"bearing_deg": 0, "range_m": 500, "gate": True})
    gate = trip.voyage.pilot.pilot.scene().marks[1]
    middle = trip.world.scenario.start.position.offset_to(gate.position)
    assert trip.sail_to(5).order("engage", mode="route")
    while trip.sail_to(trip.world.t + 1).state["mark"]["name"] != "Finish":
        track.append(trip.boat.position - middle)
    down, up = [b for a, b in pairwise(track[100:]) if a.real * b.real < 0]
    assert abs(down.imag) < abs(gate.gate) - 10 < abs(gate.gate) + 10 < abs(up.imag)
    assert not trip.verdict.breaches


def test_a_slant_across_a_gate_does_not_count_it_before_a_buoy_is_rounded(side):
    gate = Mark("Gate", HERE, None, 20.0, 50j)
    route = RouteProgress([gate, WINDWARD], 30.0)
    for step in range(100):
        route.follow(HERE.moved(complex(160 - step, (step - 60) * side)))
    assert route.buoy(HERE).mark == gate.buoys[side < 0]
    assert HERE.offset_to(route.aim).imag * side > -5


def test_a_course_is_not_laid_from_another_days_line():
    order = Order(command="course", course={"bearing_deg": 0, "range_m": 1000})
    with pytest.raises(RefusedError, match=r"5\.4 nm away"):
        Steered().through(0j).navigator.change_route(order, 1.0, False, HERE.moved(10_000))


def test_starting_the_timer_goes_back_to_the_first_mark_and_a_finished_route_has_no_way_back():
    trip = Trip(90, "route", marks=[mark(270, 900), mark(270, 1800)]).sail_to(8)
    assert trip.order("adjust", degrees=1)
    assert trip.order("start-line", end="pin")
    assert (trip.order("next-mark"), trip.state["left_route"]) == (True, True)
    assert (trip.order("next-mark"), trip.state["left_route"]) == (True, False)
    assert (trip.order("start-timer", seconds=300), trip.state["mark"]["number"]) == (True, 1)


def test_undo_takes_back_one_change_at_a_time():
    steered = Steered().through(0j).order("remove-mark", number=4).order("next-mark")
    assert steered.route.undo.text == "skipping Windward"
    route = steered.order("undo-route").route
    assert (len(route.marks), route.next_mark, route.source) == (3, 0, "crew")
    route = steered.order("undo-route").route
    assert (route.marks, route.source, route.undo) == (LAPS, "boat file", None)
    with pytest.raises(RefusedError, match="no change"):
        steered.order("undo-route")


def test_undo_does_not_send_her_back_to_a_mark_that_she_has_passed_since():
    steered = Steered().order("add-mark", mark=HERE.moved(500j)._asdict()).through(1500 + 0j)
    assert steered.order("undo-route").route.next_mark == 1


def test_a_rehearsal_changes_nothing():
    steered = Steered().through(0j).order("next-mark")
    rehearse, before = steered.navigator.rehearsal(), steered.navigator.progress()
    for command, name in (("next-mark", "Windward"), ("undo-route", "Windward")) * 2:
        assert rehearse(Order(command=command), HERE, None, False).name == name
    assert (steered.navigator.progress(), steered.route.undo.number) == (before, 1)


def test_the_time_to_each_layline_runs_down_on_the_other_tack(side):
    trip = Trip(41 * side, marks=[mark(0, 1500)], sea={"current_kn": 1, "current_set_deg": 90})
    ahead, own = ("port", "starboard")[::side]
    first = trip.sail_to(60).state["layline_s"]
    then = trip.sail_to(160).state["layline_s"]
    assert first[ahead] - then[ahead] == pytest.approx(100, abs=30)
    assert first[own] == pytest.approx(then[own], abs=30)
    assert trip.state["vmg_kn"] == pytest.approx(trip.state["polar_target"]["vmg_kn"], rel=0.1)


@pytest.mark.long
def test_a_hand_that_follows_the_advice_sails_the_course(side):
    plan = {
        "wind": STEADY,
        "start": {"heading_deg": -45 * side % 360},
        "marks": [mark(0, 500), mark(180, 50)],
        "crew": {"steers": True, "orders": []},
    }
    voyage = set_sail(Scenario.model_validate(plan))
    world = judge(voyage).world
    assert (world.finished, voyage.pilot.state()["drive"]["type"]) == (True, None)
    assert world.t < 560
