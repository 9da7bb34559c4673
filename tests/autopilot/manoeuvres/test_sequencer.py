import pytest

from autopilot.frame.advice import Switch, Turn
from autopilot.frame.demand import Demand, Rudder, Vetted, WindCourse
from autopilot.frame.tick import Controls
from autopilot.frame.turning import Phase
from autopilot.manoeuvres.sequencer import ManoeuvreSequencer
from policies.interface import Tack
from policies.units import DEGREE
from tests.values import BREEZE, READY, boat, sailing

BEAT = WindCourse.at(45 * DEGREE, BREEZE)


def sequencer(**rules):
    return ManoeuvreSequencer(boat(manoeuvres=rules))


def update(stage, estimate, switch=None, course=BEAT, mode="route"):
    vetted = Vetted(Demand(course, switch, own=True, mode=mode))
    return stage.update(vetted, estimate, READY, Controls())


def tack_from(side, **details):
    return Switch(Turn.TACK, Tack(-side), 0.0, 0.0, **details)


def test_a_tack_waits_for_its_confirmation_and_then_runs_to_its_end(side):
    stage, switch = sequencer(), tack_from(side)
    waiting = update(stage, sailing(45 * side), switch)
    assert (waiting.manoeuvre, waiting.proposal.needs_confirming) == (None, True)
    stage.confirm(10, Turn.TACK)
    phases = [update(stage, sailing(twa * side), switch).manoeuvre.phase for twa in (45, 5, -40)]
    assert phases == [Phase.TURNING, Phase.TURNING, Phase.DONE]
    assert update(stage, sailing(-45 * side)).manoeuvre is None


def test_a_confirmation_starts_nothing_that_the_guard_has_withdrawn(side):
    stage = sequencer()
    update(stage, sailing(45 * side), tack_from(side))
    stage.confirm(10, Turn.TACK)
    assert update(stage, sailing(45 * side)).manoeuvre is None


def test_a_confirmation_does_not_outlive_its_mode(side):
    stage = sequencer()
    update(stage, sailing(45 * side), tack_from(side)._replace(due_in=5.0))
    stage.confirm(10, Turn.TACK)
    assert update(stage, sailing(45 * side), tack_from(side), mode="wind").manoeuvre is None


def test_no_manoeuvre_starts_in_the_tick_that_ends_another(side):
    stage = sequencer(tack="auto")
    for twa in (45, -40):
        update(stage, sailing(twa * side), tack_from(side))
    back = [update(stage, sailing(-45 * side), tack_from(-side)).manoeuvre for _ in range(2)]
    assert [each and each.onto for each in back] == [None, Tack(side)]


@pytest.mark.parametrize(
    ("rules", "urgent", "goes"),
    [
        ({"emergency": True}, True, Turn.TACK),
        ({"emergency": True}, False, None),
        ({"emergency": False}, True, None),
        ({"emergency": True, "tack": "never"}, True, Turn.GYBE),
        ({"emergency": True, "tack": "never", "gybe": "never"}, True, None),
    ],
)
def test_only_an_emergency_goes_round_unasked_and_never_a_forbidden_way(side, rules, urgent, goes):
    switch = tack_from(side, for_room=True, urgent=urgent)
    manoeuvre = update(sequencer(**rules), sailing(45 * side), switch).manoeuvre
    assert (manoeuvre and manoeuvre.turn) == goes


@pytest.mark.parametrize(("guards", "goes"), [(False, True), (True, False)])
def test_an_emergency_gives_way_only_to_a_crew_who_has_cancelled_the_guard(side, guards, goes):
    stage = sequencer(emergency=True)
    update(stage, sailing(45 * side), tack_from(side, for_room=guards))
    stage.cancel(10)
    urgent = tack_from(side, for_room=True, urgent=True)
    assert bool(update(stage, sailing(45 * side, t=20), urgent).manoeuvre) is goes


def test_standby_ends_a_manoeuvre_at_once(side):
    stage = sequencer(tack="auto")
    assert update(stage, sailing(45 * side), tack_from(side)).manoeuvre
    assert update(stage, sailing(20 * side), course=Rudder.FREE).manoeuvre is None
