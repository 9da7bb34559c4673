import pytest

from autopilot.estimation.stage import Estimation
from autopilot.frame.readings import Heading, Samples, Variation, WaterSpeed, WindReading
from autopilot.frame.tick import Frame
from policies.interface import Tack
from policies.units import DEGREE, wrap
from tests.values import READY, boat


def heard(stage, ticks, *readings):
    for tick in ticks:
        estimate = stage.update(Samples(tick / 10, 0.1, readings), READY, Frame(stage.first))
    return estimate


def reaching(side):
    wind = WindReading(60 * side * DEGREE, 6.0, apparent=False)
    return Heading(-60 * side % 360 * DEGREE, magnetic=True), WaterSpeed(3.0), wind


def test_readings_become_a_true_wind_and_a_breeze(side):
    estimate = heard(Estimation(boat(), None, False), range(20), *reaching(side))
    assert (estimate.tack, estimate.wind.speed) == (Tack(side), pytest.approx(6.0))
    assert wrap(estimate.breeze.direction) == pytest.approx(0, abs=DEGREE)


def test_a_correction_of_north_moves_every_bearing_and_outlasts_a_gap(side):
    stage = Estimation(boat(), None, False)
    heard(stage, range(20), *reaching(side))
    corrected = heard(stage, range(20, 22), Variation(10 * side * DEGREE), *reaching(side))
    after_gap = stage.update(Samples(30.0, 0.1, (), after_gap=True), READY, Frame(corrected))
    assert (after_gap.heading_source, after_gap.wind) == (None, None)
    for estimate in (corrected, after_gap):
        moved = estimate.north_offset, wrap(estimate.breeze.direction)
        assert moved == pytest.approx((10 * side * DEGREE,) * 2, abs=DEGREE)
