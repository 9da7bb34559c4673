import pytest

from autopilot.control.controller import Controller
from autopilot.frame.advice import Turn
from autopilot.frame.demand import Bearing, Rudder, WindCourse
from autopilot.frame.turning import Cause, Manoeuvre, Phase, Turning
from policies.interface import Tack
from policies.units import DEGREE
from tests.values import BREEZE, READY, sailing


def controls(turning, estimate):
    return Controller(0.5, 30 * DEGREE, 15 * DEGREE).update(turning, estimate, READY)


def test_a_free_rudder_gets_no_order():
    assert controls(Turning(Rudder.FREE), sailing(60))[:2] == (None, None)


def test_a_held_rudder_goes_to_where_it_keeps_the_boat_straight(side):
    held = controls(Turning(Rudder.HELD), sailing(60 * side, helm=-side * DEGREE))
    assert (held.steering, held.order.rudder) == (None, -side * DEGREE)


def test_a_bearing_is_turned_to_the_short_way_and_within_the_rudders_rate(side):
    steered = controls(Turning(Bearing(20 * side % 360 * DEGREE)), sailing(20 * side))
    assert steered.steering.error == pytest.approx(40 * side * DEGREE)
    assert 0 < steered.order.rudder * side <= 1.5001 * DEGREE


@pytest.mark.parametrize(("turn", "degrees"), [(Turn.TACK, 120), (Turn.GYBE, -240)])
def test_a_manoeuvre_goes_round_the_way_that_it_is_meant_to(side, turn, degrees):
    manoeuvre = Manoeuvre(turn, Tack(-side), Cause.CREW, 30.0, Phase.TURNING)
    turning = Turning(WindCourse.at(60 * DEGREE, BREEZE), manoeuvre)
    error = controls(turning, sailing(60 * side)).steering.error
    assert error == pytest.approx(degrees * side * DEGREE)
