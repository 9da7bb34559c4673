"""Which side the boom is taken to be on, while the wind swings past the stern."""

import pytest

from autopilot.estimation.anemometer import AnemometerCheck
from autopilot.estimation.sails import Sails
from autopilot.estimation.screening import Screen
from autopilot.estimation.wind_intake import WindIntake
from autopilot.frame.hull import Hull
from policies.interface import Tack
from policies.units import DEGREE, vector, wrap


def on_a_run(side):
    sails = Sails()
    sails.follow(0.0, 160 * DEGREE * side)
    return sails


def show(sails, t, side, felt_deg, filtered_deg, swinging=True):
    for _ in range(2):
        sails.feel(10.0, vector(felt_deg * DEGREE * side, 8.0))
    sails.follow(t, wrap(filtered_deg * DEGREE * side), swinging)
    return sails.tack is Tack(side)


@pytest.mark.parametrize(("felt", "stays"), [(186, True), (189, True), (192, False)])
def test_in_a_swing_the_vane_is_believed_though_the_filter_is_far_behind(side, felt, stays):
    assert show(on_a_run(side), 20.0, side, felt, 170) is stays


def test_one_wild_reading_in_a_steady_wind_does_not_move_the_boom(side):
    assert show(on_a_run(side), 20.0, side, 200, 160, swinging=False)


@pytest.mark.parametrize(("after_s", "comes_back"), [(4, True), (30, False)])
def test_a_doubtful_rebound_goes_to_the_tack_that_the_boat_is_rigged_for(side, after_s, comes_back):
    sails = on_a_run(side)
    assert not show(sails, 20.0, side, 195, 180)
    assert show(sails, 20.0 + after_s, side, 170.5, 180) is comes_back


def test_a_wild_reading_does_not_make_the_side_of_the_boom_certain(side):
    sails = on_a_run(side)
    show(sails, 20.0, side, 186, 186)
    show(sails, 21.0, side, 202, 187)
    assert not sails.certain


@pytest.mark.parametrize(("after_s", "comes_back"), [(1, False), (4, True)])
def test_the_filter_shows_a_swing_back_once_it_has_caught_up_with_the_wind(
    side, after_s, comes_back
):
    sails = on_a_run(side)
    assert not show(sails, 20.0, side, 195, 173)
    assert show(sails, 20.0 + after_s, side, 175, 169) is comes_back


@pytest.mark.parametrize(("second_before", "stays"), [(168, False), (186, True)])
def test_a_vane_that_is_still_swinging_past_the_stern_is_behind_the_boom(
    side, second_before, stays
):
    sails = on_a_run(side)
    for t, felt in enumerate((second_before, second_before, 187)):
        sails.feel(1.0, vector(felt * DEGREE * side, 8.0))
        sails.follow(20.0 + t, 170 * DEGREE * side, swinging=True)
    assert (sails.tack is Tack(side)) is stays


def test_a_guess_that_the_boom_went_over_is_taken_back_when_the_wind_returns(side):
    sails = on_a_run(side)
    for t in (20.0, 24.0):
        sails.note_jump()
        assert not show(sails, t, side, 188, 188)
        assert show(sails, t + 2, side, 179, 179)


@pytest.mark.parametrize(("felt_in_swing", "stays"), [(178, False), (150, True)])
def test_the_vane_is_believed_for_as_long_as_a_swing_leaves_her_near_a_dead_run(
    side, felt_in_swing, stays
):
    intake = WindIntake(None, Screen(Hull(10), wary=False), AnemometerCheck(True, False))
    intake.filter.restart_at(vector(150 * DEGREE * side, 8.0))
    for t, felt, swinging in (0, 150, False), (10, felt_in_swing, True), (30, 194, False):
        intake.filter.swinging = swinging
        intake.sails.feel(10.0, vector(felt * DEGREE * side, 8.0))
        intake.follow_sails(t, 0.0, 0.0, fresh=True)
    assert (intake.sails.tack is Tack(side)) is stays
