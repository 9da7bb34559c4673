import pytest

from autopilot.frame.advice import Navigation, Turn
from autopilot.frame.demand import Rudder
from autopilot.frame.estimate import Wind
from autopilot.frame.modes import Status
from autopilot.frame.turning import Cause, Manoeuvre, Phase, Turning
from autopilot.guidance.stage import Guidance
from autopilot.messages import RefusedError
from policies.interface import Tack
from policies.units import DEGREE, wrap
from tests.values import sailing


def entered(name, estimate):
    guidance = Guidance()
    guidance.modes[name].enter(estimate)
    return guidance


def course(guidance, name, estimate, manoeuvre=None):
    spec = guidance.modes[name].spec
    turning = Turning(manoeuvre=manoeuvre)
    return guidance.demand(Status(spec, spec), estimate, Navigation(), turning).course


@pytest.mark.parametrize(("name", "rudder"), [("standby", Rudder.FREE), ("hold", Rudder.HELD)])
def test_two_modes_steer_no_course(name, rudder):
    assert course(Guidance(), name, sailing(60)) is rudder


def test_a_heading_points_the_same_way_when_north_is_corrected(side):
    guidance = entered("heading", sailing(5 * side))
    held = course(guidance, "heading", sailing(5 * side, north_offset=12 * side * DEGREE))
    assert wrap(held.heading) == pytest.approx(7 * side * DEGREE)


def test_a_tack_mirrors_the_heading_only_if_it_is_made(side):
    guidance = entered("heading", sailing(50 * side))
    tack = Manoeuvre(Turn.TACK, Tack(-side), Cause.CREW, 30.0)
    going = course(guidance, "heading", sailing(50 * side), tack)
    assert going.angles.angle(tack.onto) == pytest.approx(50 * DEGREE)
    failed, done = (
        course(guidance, "heading", sailing(0), tack._replace(phase=phase))
        for phase in (Phase.FAILED, Phase.DONE)
    )
    assert wrap(done.heading) == pytest.approx(50 * side * DEGREE)
    assert wrap(failed.heading) == pytest.approx(-50 * side * DEGREE)


def test_without_the_wind_a_run_is_sailed_higher_and_then_taken_up_again(side):
    guidance, tack = entered("wind", sailing(155 * side)), Tack(side)
    blind = course(guidance, "last-wind", sailing(155 * side, wind=None))
    back = course(guidance, "wind", sailing(135 * side))
    assert [round(each.angles.angle(tack) / DEGREE) for each in (blind, back)] == [135, 155]


def test_in_a_calm_the_last_course_is_held_as_a_heading(side):
    guidance = entered("wind", sailing(80 * side))
    course(guidance, "wind", sailing(80 * side))
    held = course(guidance, "last-wind", sailing(70 * side, wind=Wind(2.0, 0.3)))
    assert wrap(held.heading) == pytest.approx(-80 * side * DEGREE)


def test_an_adjustment_that_is_refused_changes_nothing(side):
    guidance = entered("heading", sailing(90 * side))
    with pytest.raises(RefusedError, match="no nearer"):
        guidance.modes["wind"].adjust(-10 * side * DEGREE, sailing(170 * side), entering=True)
    held = course(guidance, "heading", sailing(170 * side))
    assert wrap(held.heading) == pytest.approx(-90 * side * DEGREE)
