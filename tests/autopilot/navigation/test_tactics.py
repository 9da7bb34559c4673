from dataclasses import replace
from itertools import pairwise
from random import Random

import pytest

from autopilot import load_boat
from autopilot.estimation.breeze import BreezeWatch
from autopilot.frame.conditions import Conditions
from autopilot.frame.estimate import Wind
from autopilot.navigation.tactics import Tactics
from policies import Tack
from policies.catalogue import SHIPPED, Climate
from policies.units import DEGREE, KNOT, vector
from tests.sailing import DEMO_POLAR

CATALOGUE = load_boat(SHIPPED / "demo.yaml").catalogue
POLICIES = CATALOGUE.load([Climate(12)], [SHIPPED]).policies
BREEZE = BreezeWatch(DEMO_POLAR).update(1.0, Wind(0.0, 12 * KNOT), 0.0, 0.0)


def tactician(policies=POLICIES):
    made = Tactics(CATALOGUE)
    made.cache.take(policies)
    return made


def conditions(side, bearing_deg, metres=1000, **more):
    to_mark = vector(side * bearing_deg * DEGREE, metres)
    return Conditions(0.0, to_mark, -side * 45 * DEGREE, Tack(side), BREEZE, **more)


def settled(tactician, now):
    return [tactician.advise(now._replace(t=t / 2)) for t in range(10)][-1]


def test_the_switch_comes_from_the_switchgrid(side):
    inverted = {key: replace(each, switchgrid=~each.switchgrid) for key, each in POLICIES.items()}
    now = conditions(side, -20)
    assert settled(tactician(), now).switch is None
    assert settled(tactician(inverted), now).switch.turn == "tack"


def test_with_no_policy_it_sails_laylines_and_says_so(side):
    advice = settled(tactician({}), conditions(side, 50))
    assert (advice.planner, advice.switch.turn, advice.switch.onto) == ("layline", "tack", -side)


def test_it_aims_up_tide_of_the_mark(side):
    advice = settled(tactician(), conditions(side, -90, current=vector(0.0, 1 * KNOT)))
    assert advice.plan.angle(Tack(side)) / DEGREE == pytest.approx(90 + 8.2, abs=1.5)


def test_it_points_higher_by_its_leeway(side):
    advice = settled(tactician(), conditions(side, -60, leeway=5 * DEGREE))
    assert advice.plan.angle(Tack(side)) / DEGREE == pytest.approx(60 - 4.4, abs=1.5)


def test_it_stands_on_further_by_its_leeway_before_it_tacks_for_the_mark(side):
    def layline(leeway):
        advice = (settled(tactician(), conditions(side, at, leeway=leeway)) for at in range(90))
        return next(at for at, each in enumerate(advice) if each.switch and not each.switch.due_in)

    assert layline(5 * DEGREE) - layline(0.0) == pytest.approx(5, abs=1)


def test_a_current_that_bars_the_mark_leaves_no_time_of_arrival():
    assert (
        settled(tactician(), conditions(1, 0, current=vector(180 * DEGREE, 6 * KNOT))).plan.eta
        is None
    )


def test_it_does_not_dither_at_a_switching_front(side):
    front = next(at for at in range(60) if settled(tactician(), conditions(side, at)).switch)
    random, subject = Random(0), tactician()
    due = [
        bool(
            subject.advise(conditions(side, front + random.gauss(-0.5, 2))._replace(t=t / 2)).switch
        )
        for t in range(120)
    ]
    assert sum(a != b for a, b in pairwise(due)) <= 8


def test_it_does_not_tack_for_a_circle_that_it_will_sail_through(side):
    assert settled(tactician(), conditions(side, 40, 24, reached_within=22.5)).switch is None


@pytest.mark.parametrize("bearing", range(-180, 180, 15))
def test_no_advised_angle_is_in_the_no_go_zone_or_on_a_dead_run(side, bearing):
    for angle in map(settled(tactician(), conditions(side, bearing, 60)).plan.angle, Tack):
        assert 36.9 < angle / DEGREE < 160.1
