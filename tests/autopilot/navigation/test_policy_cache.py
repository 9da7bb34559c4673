import pytest

from autopilot import load_boat
from autopilot.hosts.supply import supplier
from autopilot.navigation.policy_cache import MOST_SHIFTING, PolicyCache
from policies.catalogue import SHIPPED, Climate
from policies.outlook import Outlook
from policies.units import DEGREE, KNOT
from tests.sailing import DEMO_POLAR, Trip, degrees_between, mark

CATALOGUE = load_boat(SHIPPED / "demo.yaml").catalogue
SUPPLY = supplier(CATALOGUE)


def choose(cache, knots, sd_deg=None, time_s=150):
    outlook = None if sd_deg is None else Outlook(0.0, 0.0, sd_deg * DEGREE, time_s)
    return cache.choose(DEMO_POLAR.curve(knots * KNOT), outlook).planner


@pytest.mark.parametrize(
    ("wind", "climate"),
    [
        ((11.5,), (12, 0, 0)),
        ((11.5, 1), (12, 0, 0)),
        ((11.5, 7), (12, 8, 120)),
        ((42, 19, 480), (39, 18, 360)),
    ],
)
def test_it_asks_for_the_policy_that_fits_the_wind_even_beyond_the_library(wind, climate):
    cache = PolicyCache(CATALOGUE)
    assert (choose(cache, *wind), cache.wants) == ("layline", Climate(*climate))


def test_while_it_waits_it_sails_by_the_nearest_that_it_has():
    cache = PolicyCache(CATALOGUE)
    cache.take({Climate(12): SUPPLY(Climate(12))})
    assert choose(cache, 12, 8) == "radial"
    cache.take({cache.wants: SUPPLY(cache.wants)})
    assert (choose(cache, 12, 8), cache.wants) == ("shifting", None)
    assert (choose(cache, 14, 12), cache.wants) == ("shifting", Climate(14, 12, 120))


def test_it_does_not_flit_between_two_climates():
    cache, climates = PolicyCache(CATALOGUE), set()
    for knots, sd in [(10.9, 6.25), (11.05, 6.4)] * 3:
        choose(cache, knots, sd)
        climates.add(cache.climate)
    assert len(climates) == 1


def test_it_keeps_only_a_few_on_board():
    cache = PolicyCache(CATALOGUE)
    for knots in (6, 8, 10, 12, 14, 16):
        choose(cache, knots, 8)
        cache.take({cache.wants: SUPPLY(cache.wants)})
    assert (len(cache.policies), choose(cache, 16, 8)) == (MOST_SHIFTING, "shifting")


@pytest.mark.long
def test_under_way_it_learns_the_wind_and_changes_policy_without_a_jolt(side):
    trip = Trip(42 * side, "route", wind={"shift_sd_deg": 6}, marks=[mark(-25 * side, 4000)])
    before = trip.sail_to(150).state
    assert (before["planner"], before["outlook"]) == ("radial", None)
    while (after := trip.sail_to(trip.world.t + 0.45).state)["planner"] == "radial":
        before = after
        assert trip.world.t < 400
    assert degrees_between(before["course_deg"], after["course_deg"]) < 3
    assert "tacking now" in trip.sail_to(420).state["outlook"]["text"]
