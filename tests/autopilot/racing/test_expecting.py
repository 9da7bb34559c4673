"""The crew says how the wind will turn, and the pilot weighs that against what it sees."""

from dataclasses import replace

import numpy as np
import pytest

from autopilot.cli.order_values import keys_of
from autopilot.messages import Order
from policies.outlook import SAMPLE_S, Caution, Expectation, WindReader
from policies.racing.fleet import sail
from policies.racing.winds import STEP_S, oscillating
from policies.units import DEGREE
from tests.policies.racing.test_races import COURSE, racer
from tests.sailing import Trip, mark


def believed_after(minutes, real_deg, said_deg=10, by_forecast=False):
    """The wind has been steady for half an hour, and then turns by `real_deg` in 20 minutes."""
    reader, noise = WindReader(), np.random.default_rng(0)
    for step in range(-60, 2 * minutes + 1):
        turned = real_deg * max(step, 0) / 40
        reader.observe(step * SAMPLE_S, (turned + noise.normal()) * DEGREE)
        if step == 0 and by_forecast:
            reader.forecast = Expectation(said_deg * DEGREE, 1200, said_deg * DEGREE / 1200)
        elif step == 0:
            reader.expect(0, Expectation.of_crew(said_deg * DEGREE, 1200))
    return reader.outlook


@pytest.mark.parametrize("by_forecast", [False, True])
def test_the_real_wind_bears_out_an_expectation_or_overrules_it(by_forecast):
    first, right, wrong = (
        believed_after(*each, by_forecast=by_forecast).credence
        for each in ((1, 10), (15, 10), (15, -10))
    )
    assert (right > first, first == pytest.approx(0.75, abs=0.1), wrong < first / 2) == (True,) * 3


def test_a_turn_that_comes_early_is_not_expected_again(side):
    reader = WindReader()
    for step in range(-60, 11):
        reader.observe(step * SAMPLE_S, side * 20 * DEGREE * (step >= 4))
        if step == 0:
            reader.expect(0, Expectation.of_crew(side * 20 * DEGREE, 1200))
    assert abs(reader.outlook.to_come) < 4 * DEGREE


def test_the_crews_word_runs_out_at_its_time():
    assert believed_after(10, 10).expected.turn == pytest.approx(5 * DEGREE, abs=DEGREE)
    assert believed_after(21, 10).expected is None


def test_a_crew_that_is_right_gains_and_one_that_is_wrong_loses(side):
    winds = oscillating(3 * DEGREE, 120, 12, 3000, seed=1)
    steps = np.arange(winds.directions.shape[1]) - winds.starts[0]
    turn = side * 15 * DEGREE * np.clip(steps * STEP_S / 900, 0, 1)
    winds, untold = replace(winds, directions=winds.directions + turn), racer(caution=Caution())
    right, wrong = (
        replace(untold, expected=[Expectation.of_crew(way * 15 * DEGREE, 900)] * 12)
        for way in (side, -side)
    )
    times = [sail(each, COURSE, winds).times.mean() for each in (right, untold, wrong)]
    assert times == sorted(times)


def test_the_order_waits_for_an_outlook_and_then_changes_the_tack(side):
    trip = Trip(side * 45, wind={"shift_sd_deg": 0}, marks=[mark(0, 4000)])
    assert trip.sail_to(5).order("engage", mode="wind")
    order = keys_of("expect", f"{'right' if side > 0 else 'left'}=25,10", None, None)
    assert not trip.order("expect", **order)
    assert not trip.sail_to(215).state["manoeuvre"]
    assert trip.order("expect", **order)
    outlook = trip.sail_to(222).state["outlook"]
    assert (outlook["expected"]["by"], "expecting" in outlook["text"]) == ("crew", True)
    assert side * outlook["expected"]["believed_deg"] == pytest.approx(18.7, abs=1)
    assert trip.state["advice"] == "tack"
    assert trip.order("expect", on=False)
    assert trip.sail_to(224).state["outlook"]["expected"] is None


@pytest.mark.parametrize("keys", [{}, {"degrees": 5}, {"degrees": 5, "seconds": 0}])
def test_an_expectation_needs_its_size_and_its_time(keys):
    with pytest.raises(ValueError, match="expect needs"):
        Order(command="expect", **keys)
