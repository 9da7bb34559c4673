from random import Random

import numpy as np
import pytest

from autopilot.estimation.wind import WindFilter
from policies.units import DEGREE, KNOT, vector
from tests.sailing import Trip, degrees_between


def test_a_lone_wild_reading_moves_nothing():
    wind, random = WindFilter(), Random(0)
    for second in range(60):
        wind.measure(second, vector(random.gauss(0, 2) * DEGREE, 6), 0.0)
    before = wind.vector
    assert not wind.measure(60, vector(70 * DEGREE, 12), 0.0)
    assert wind.vector == before


def test_a_real_shift_of_30_degrees_is_followed_within_seconds(side):
    change = {"at_s": 60, "over_s": 1, "veer_deg": 30 * side}
    trip = Trip(80, "heading", wind={"changes": [change]}).sail_to(67)
    assert degrees_between(trip.state["twd_deg"], 30 * side) < 5
    assert trip.alarms == []


def wind_error(**instruments):
    trip, misses = Trip(150, sea={"height_m": 1.6}, instruments=instruments).sail_to(120), []
    while trip.world.t < 200:
        state = trip.sail_to(trip.world.t + 0.45).state
        misses.append(vector(state["twd_deg"] * DEGREE, state["tws_kn"] * KNOT) - trip.boat.wind)
    return np.std(misses)


@pytest.mark.parametrize("positive", ["starboard", "port"])
@pytest.mark.long
def test_heel_takes_the_roll_out_of_the_wind_whichever_way_its_maker_counts(positive):
    assert wind_error(heel={"hz": 5, "positive": positive}) < 0.9 * wind_error()
