import pytest

from autopilot.config.marks import Mark
from autopilot.frame.modes import Status
from autopilot.frame.readings import Samples
from autopilot.guidance.idle import Hold
from autopilot.guidance.route import RouteMode
from autopilot.messages import Choices, Memory
from autopilot.navigation.navigator import Navigator
from policies.interface import Tack
from policies.units import DEGREE, vector
from tests.values import HERE, boat, sailing

ON_ROUTE = Status(RouteMode.spec, RouteMode.spec)


def bound_for(bearing_deg, metres=1000):
    route = (Mark("Bell", HERE.moved(vector(bearing_deg * DEGREE, metres))),)
    return Navigator(boat(route), Choices(), Memory())


def after(navigator, seconds, twa, status=ON_ROUTE, **changes):
    for t in (tenths / 10 for tenths in range(seconds * 10)):
        nav = navigator.update(sailing(twa, t, **changes), Samples(t, 0.1), (), status)
    return nav


def test_a_mark_that_can_be_fetched_is_steered_for_and_a_policy_is_asked_for(side):
    nav = after(bound_for(-100 * side), 2, 90 * side)
    assert nav.advice.angle(Tack(side)) == pytest.approx(100 * DEGREE, abs=DEGREE)
    assert (nav.advice.switch, nav.planner, nav.wants.wind_kn) == (None, "layline", 12)


@pytest.mark.parametrize(("in_force", "due_in"), [(RouteMode.spec, 0), (Hold.spec, 22)])
def test_a_switch_is_not_due_while_a_fault_keeps_route_mode_waiting(side, in_force, due_in):
    nav = after(bound_for(60 * side), 5, 60 * side, Status(RouteMode.spec, in_force))
    assert (nav.advice.switch.onto, nav.advice.switch.due_in) == (Tack(-side), due_in)


def test_there_is_no_advice_on_a_position_that_has_been_reckoned_too_long():
    nav = after(bound_for(-90), 1, 90, reckoned_for=130.0)
    assert (nav.advice, nav.position, nav.route.mark.name) == (None, None, "Bell")


def test_the_route_is_finished_inside_the_last_marks_circle():
    assert after(bound_for(-90, metres=10), 1, 90).route.finished
