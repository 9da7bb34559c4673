"""The start line and its timer: alone, from values, and then against the simulator's truth."""

import pytest

from autopilot.config.marks import Mark
from autopilot.frame.advice import Navigation, RouteState
from autopilot.frame.readings import GroundTrack
from autopilot.messages import Choices, Order, RefusedError
from autopilot.racing.start import Starter
from benchmarks.racing import start
from policies.units import DEGREE, vector
from tests.values import BREEZE, HERE, boat, sailing

BEAT_DEG = BREEZE.curve.beat / DEGREE
BEAT_SPEED = BREEZE.curve.speed(BREEZE.curve.beat)
MADE_GOOD = BREEZE.curve.slowest_vmg


def with_line(pin=100 - 200j, committee=100 + 200j, **settings):
    starter = Starter(boat(antenna_to_bow_m=0, **settings), Choices())
    for end, place in (("pin", pin), ("boat", committee)):
        mark = HERE.moved(place)._asdict()
        starter.obey(Order(command="start-line", end=end, mark=mark), sailing(45))
    return starter


def close_hauled(side, **changes):
    return sailing(BEAT_DEG * side, **{"speed": BEAT_SPEED} | changes)


def test_an_end_is_pinged_at_the_bow_and_outlasts_a_restart():
    starter = Starter(boat(length_m=12), Choices())
    starter.obey(Order(command="start-line", end="pin"), sailing(90))
    saved = Choices.model_validate_json(Choices(**starter.choices()).model_dump_json())
    pin = Starter(boat(), saved).update(sailing(90), Navigation()).pin
    assert HERE.offset_to(pin) == pytest.approx(-6j, abs=0.01)


@pytest.mark.parametrize(
    ("order", "estimate", "reason"),
    [
        ({"command": "start-line", "end": "pin"}, sailing(45, reckoned_for=30.0), "no GPS fix"),
        ({"command": "start-line", "end": "pin"}, sailing(45), "where the other end is"),
        ({"command": "sync-timer"}, sailing(45), "not running"),
    ],
)
def test_what_cannot_be_done_is_refused(order, estimate, reason):
    with pytest.raises(RefusedError, match=reason):
        with_line(committee=0j).obey(Order(**order), estimate)


def test_an_end_from_another_race_is_forgotten():
    start = with_line(pin=9000 + 0j).update(sailing(45), Navigation())
    assert (start.pin, start.distance) == (None, None)
    restarted = Starter(boat(), Choices(**with_line().choices()))
    restarted.obey(Order(command="start-line", end="boat"), sailing(45))
    assert restarted.update(sailing(45), Navigation()).pin is None


def test_a_ping_for_the_next_race_is_measured_though_the_last_gun_is_long_gone():
    starter, later = with_line(), sailing(45, t=4000.0)
    starter.obey(Order(command="start-timer", seconds=60), sailing(45))
    assert starter.update(later, Navigation()).distance is None
    starter.obey(Order(command="start-line", end="pin"), later)
    assert starter.update(later, Navigation()).bias is not None


@pytest.mark.parametrize(("pressed_at", "left"), [(57, 240), (63, 240), (5, 300), (290, 0)])
def test_sync_goes_to_the_nearest_minute(pressed_at, left):
    starter = with_line()
    starter.obey(Order(command="start-timer", seconds=300), sailing(45, t=0.0))
    starter.obey(Order(command="sync-timer"), now := sailing(45, t=float(pressed_at)))
    assert starter.update(now, Navigation()).gun_at - now.t == pytest.approx(left)


def test_the_end_to_windward_is_favoured_whichever_side_the_committee_lies(side):
    along = vector(80 * DEGREE * side, 150)
    start = with_line(100 - along, 100 + along).update(sailing(45), Navigation())
    assert (start.favoured, start.bias / DEGREE) == ("boat", pytest.approx(10, abs=0.05))
    assert start.distance == pytest.approx(98.5, abs=0.2)


def test_on_a_start_to_leeward_it_is_the_other_end_and_the_other_side():
    route = RouteState([Mark("Leeward", HERE.moved(-2000))])
    starter = with_line(pin=-110 + 200j, committee=-90 - 200j)
    start = starter.update(sailing(150), Navigation(route=route))
    assert (start.favoured, start.distance) == ("pin", pytest.approx(100, abs=1))


def test_over_the_line_the_distance_is_negative_and_nothing_is_left_to_burn():
    start = with_line(-20 - 200j, -20 + 200j).update(sailing(45), Navigation())
    assert (start.distance, start.approach) == (pytest.approx(-20, abs=0.1), None)


@pytest.mark.parametrize("current", [0.0, 0.7, -0.7])
def test_the_time_to_the_line_allows_for_current(side, current):
    estimate = close_hauled(side, current=complex(current))
    approach = with_line().update(estimate, Navigation()).approach
    assert approach == (pytest.approx(100 / (MADE_GOOD + current), abs=0.5), True)


def test_a_boat_that_is_luffing_must_first_gather_way(side):
    starter = with_line()
    for tick in range(60):
        at_speed = starter.update(close_hauled(side, t=tick / 2), Navigation()).approach
    for tick in range(60, 100):
        slow = starter.update(close_hauled(side, t=tick / 2, speed=1.0), Navigation()).approach
    assert 3 < slow.seconds - at_speed.seconds < 7


@pytest.mark.parametrize("twa", [90, 150])
def test_a_boat_that_sails_along_the_line_or_away_gets_the_quickest_way_back(side, twa):
    at_speed = sailing(twa * side, speed=BREEZE.curve.speed(twa * DEGREE))
    approach = with_line().update(at_speed, Navigation()).approach
    assert not approach.as_she_heads
    assert 100 / MADE_GOOD + 1 < approach.seconds < 100 / MADE_GOOD + 10


def test_beyond_the_layline_of_an_end_it_takes_a_tack(side):
    starter = with_line(300 - 40j, 300 + 40j)
    approach = starter.update(close_hauled(side), Navigation()).approach
    assert approach == (pytest.approx(300 / MADE_GOOD + 10, abs=1), False)


def test_with_no_wind_it_goes_by_gps():
    estimate = sailing(0, wind=None, breeze=None, ground_track=GroundTrack(0.0, 2.0))
    start = with_line().update(estimate, Navigation())
    assert (start.approach.seconds, start.favoured) == (pytest.approx(50, abs=0.1), None)


@pytest.mark.parametrize("seed", range(3))
def test_the_time_to_burn_holds_through_the_last_minute_in_a_current(seed):
    assert max(map(abs, start(seed))) < 5
