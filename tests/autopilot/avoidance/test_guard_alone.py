import pytest

from autopilot.avoidance.guard import Guard
from autopilot.config.boat import Manoeuvres, with_named_files
from autopilot.frame.advice import Navigation, Switch, Turn
from autopilot.frame.demand import Bearing, Demand, WindCourse
from autopilot.frame.turning import Cause, Leave, Manoeuvre, Turning
from hil.scenario import Scenario
from hil.shore import write_islands
from policies.interface import Tack
from policies.units import DEGREE
from tests.values import BREEZE, HERE, boat, sailing

REACH = Demand(WindCourse.at(90 * DEGREE, BREEZE), own=True, mode="route")
FREE = Turning(leave=Leave(Manoeuvres(tack="auto", gybe="auto")))
NAV = Navigation(position=HERE)


@pytest.fixture
def guard_beside(tmp_path):
    """Makes a guard for a wall between two corners, given in metres north and east."""

    def make(first, second):
        corners = [first, second, (second[0] - 2, second[1] - 2), (first[0] - 2, first[1] - 2)]
        plan = {"start": HERE._asdict(), "coast": {"islands": [corners]}}
        write_islands(Scenario.model_validate(plan), tmp_path / "wall.geojson")
        return Guard(with_named_files(boat(avoid=[tmp_path / "wall.geojson"])))

    return make


def test_in_open_water_a_demand_passes_as_it_is():
    assert Guard(boat()).vet(REACH, sailing(90), NAV, FREE).demand is REACH


@pytest.mark.parametrize(("own", "alarm"), [(True, "turning-away"), (False, "land-ahead")])
def test_only_the_pilots_own_course_is_diverted(guard_beside, side, own, alarm):
    guard, demand = guard_beside((-900, -50 * side), (900, -50 * side)), REACH._replace(own=own)
    vetted = guard.vet(demand, sailing(90 * side), NAV, FREE)
    assert (vetted.demand != demand, list(vetted.symptoms)) == (own, [alarm])


def test_a_switch_is_vetted_in_the_very_tick_that_asks_for_it(guard_beside, side):
    guard = guard_beside((-30, -900), (-30, 900))
    assert guard.vet(REACH, sailing(90 * side), NAV, FREE).demand == REACH
    gybe = REACH._replace(switch=Switch(Turn.GYBE, Tack(-side), 0.0, 0.0))
    assert guard.vet(gybe, sailing(90 * side, t=10.1), NAV, FREE).demand.switch.turn is Turn.TACK


def test_with_nobody_to_ask_it_luffs_and_goes_on_asking(guard_beside, side):
    guard = guard_beside((-900, -80 * side), (900, -80 * side))
    vetted = guard.vet(REACH, sailing(90 * side), NAV, Turning())
    assert (vetted.demand.course.luffing, vetted.demand.switch.urgent) == (True, True)
    assert list(vetted.symptoms) == ["luffing"]


def test_a_way_round_that_has_just_opened_is_vetted_in_that_tick(guard_beside, side):
    guard = guard_beside((-30, -900), (-30, 900))
    resting = Leave(Manoeuvres(tack="never", gybe="auto"), dict.fromkeys(Turn, 10.05))
    gybe = REACH._replace(switch=Switch(Turn.GYBE, Tack(-side), 0.0, 0.0))
    guard.vet(gybe, sailing(90 * side), NAV, Turning(leave=resting))
    assert (
        guard.vet(gybe, sailing(90 * side, 10.1), NAV, Turning(leave=resting)).demand.switch is None
    )


def test_a_tack_that_took_the_place_of_a_gybe_is_let_gather_way(guard_beside, side):
    guard = guard_beside((-30, -900), (-30, 900))
    gybe = REACH._replace(switch=Switch(Turn.GYBE, Tack(-side), 0.0, 0.0))
    running_up = FREE._replace(manoeuvre=Manoeuvre(Turn.TACK, Tack(-side), Cause.ROUTE, 35.0))
    assert guard.vet(gybe, sailing(90 * side), NAV, running_up).demand.switch.turn is Turn.TACK


def test_a_bearing_that_the_pilot_chose_is_diverted_too(guard_beside, side):
    guard = guard_beside((-900, -50 * side), (900, -50 * side))
    held = Demand(Bearing(-90 * side * DEGREE), own=True)
    assert guard.vet(held, sailing(90 * side), NAV, FREE).demand.switch.for_room


def test_without_a_wind_instrument_a_diversion_leaves_room_for_a_shift(guard_beside, side):
    guard = guard_beside((-900, -50 * side), (900, -50 * side))
    angles = guard.vet(REACH, sailing(90 * side, wind=None), NAV, FREE).demand.course.angles
    assert all(BREEZE.safe_unseen(angle) == pytest.approx(angle) for angle in angles)
