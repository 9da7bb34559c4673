"""Each excuse for an accident covers what it says and no more.

No pilot is aboard. The wind is moved by hand about a boat that keeps her speed and rate of turn.
"""

import pytest

from hil.accidents import AccidentWatch, Excuse
from hil.deadlines import AlarmDeadlines
from hil.scenario import Scenario
from hil.world import STEP_S, Crossing, World
from policies.interface import Tack
from policies.units import DEGREE, vector

TAKES_LONG_S = 60


class Puppet:
    """Wind angles are in degrees on the first tack: negative past the bow, over 180 by the lee."""

    def __init__(self, side, angle, **plan):
        self.world = World(Scenario.model_validate({"start": {"heading_deg": 0}} | plan))
        self.boat, self._side, self._angle = self.world.boat, side, angle
        self.boat.speed, self.boat.tack = 3.0, Tack.of(side)
        self._watch = AccidentWatch(self.world)
        self.excuses = []
        self.hold(5)

    def shift(self, to, over_s, mode="wind"):
        steps, start, boat = round(over_s / STEP_S), self._angle, self.boat
        for step in range(1, steps + 1):
            self.world.t += STEP_S
            self._angle = start + (to - start) * step / steps
            boat.heading += boat.yaw_rate * STEP_S
            boat.wind, tack = vector(boat.heading + self._side * self._angle * DEGREE, 7), boat.tack
            boat._trim_sails(STEP_S)
            self._watch.follow(mode, blind=False)
            if boat.tack is not tack:
                turn = "tack" if abs(self._angle) < 90 else "gybe"
                self.excuses.append(self._watch.excuse(Crossing(self.world.t, turn, boat.tack)))
        return self

    def hold(self, seconds, mode="wind"):
        return self.shift(self._angle, seconds, mode)


@pytest.mark.parametrize(("turning_deg_s", "excuse"), [(6, Excuse.OUTRUN), (10, None)])
def test_a_boat_that_is_bearing_away_is_outrun_only_by_a_large_shift(side, turning_deg_s, excuse):
    puppet = Puppet(side, 126)
    puppet.boat.yaw_rate = -side * turning_deg_s * DEGREE
    assert puppet.shift(192, 5).excuses == [excuse]


def test_a_small_shift_is_no_excuse_however_sudden(side):
    assert Puppet(side, 175).shift(195, 1).excuses == [None]


@pytest.mark.parametrize(
    ("at_s", "veer_deg", "excuse"), [(5, 40, Excuse.OUTRUN), (5, 22, None), (7, 40, None)]
)
def test_the_rest_of_a_shift_counts_only_if_it_had_begun(side, at_s, veer_deg, excuse):
    change = {"at_s": at_s, "over_s": veer_deg / 20, "veer_deg": veer_deg * side}
    assert Puppet(side, 175, wind={"changes": [change]}).shift(195, 1).excuses == [excuse]


@pytest.mark.parametrize(
    ("furthest", "after_s", "excuse"),
    [(194, 5, Excuse.BARELY_OVER), (194, 40, None), (205, 5, None)],
)
def test_only_a_boom_that_was_barely_over_may_come_straight_back(side, furthest, after_s, excuse):
    puppet = Puppet(side, 150).shift(furthest, 2).hold(after_s).shift(168, 20)
    assert puppet.excuses == [Excuse.OUTRUN, excuse]


@pytest.mark.parametrize(
    ("furthest", "after_s", "excuse"),
    [(188, 12, Excuse.NEARLY_OVER), (188, 45, None), (184, 12, None)],
)
def test_a_gybe_is_excused_only_soon_after_the_boom_all_but_went(side, furthest, after_s, excuse):
    puppet = Puppet(side, 150).shift(furthest, 2).hold(after_s).shift(191, 3)
    assert puppet.excuses == [excuse]


@pytest.mark.parametrize(("recovers_to", "excuse"), [(10, Excuse.OUTRUN), (45, None)])
def test_a_boat_put_aback_keeps_her_excuse_until_she_sails_again(side, recovers_to, excuse):
    puppet = Puppet(side, 45).shift(-10, 2).shift(recovers_to, 20).shift(-25, TAKES_LONG_S)
    assert puppet.excuses == [excuse]


@pytest.mark.parametrize(("after_s", "excuse"), [(5, Excuse.CREWS_HEADING), (35, None)])
def test_an_excuse_runs_out(side, after_s, excuse):
    puppet = Puppet(side, 175).hold(1, "heading").hold(after_s).shift(195, 10)
    assert puppet.excuses == [excuse]


@pytest.mark.parametrize(("last_seen", "allowed"), [(None, True), ({"turn": "tack"}, False)])
def test_a_confirmation_is_for_what_was_last_seen_or_else_for_what_has_just_come(
    last_seen, allowed
):
    world = World(Scenario.model_validate({"crew": {"gybe": "confirm"}}))
    watch = AccidentWatch(world)
    watch.read_display(last_seen and last_seen | {"status": "needs confirming"})
    watch.note_order({"command": "confirm"}, {"turn": "gybe"})
    watch.read_display({"turn": "gybe", "status": "under way"})
    assert watch.was_meant(Crossing(5.0, "gybe", Tack.PORT)) is allowed


def complaints(deadlines, world, until, showing=()):
    found = set()
    while world.t < until:
        world.t += STEP_S
        found.update(deadlines.watch(showing, engaged=True))
    return found


@pytest.fixture
def reaching():
    return World(Scenario.model_validate({"start": {"heading_deg": 90}}))


@pytest.mark.parametrize(("early_s", "found"), [(5, set()), (15, {"no alarm for a gybe"})])
def test_an_alarm_counts_only_if_it_came_just_before_the_accident(reaching, early_s, found):
    deadlines = AlarmDeadlines(reaching)
    complaints(deadlines, reaching, 1, {"sails-over"})
    complaints(deadlines, reaching, early_s)
    deadlines.expect_any("a gybe")
    assert complaints(deadlines, reaching, 30) == found


def test_a_vane_that_freezes_after_an_accident_delays_its_alarm_but_not_for_good(reaching):
    deadlines = AlarmDeadlines(reaching)
    complaints(deadlines, reaching, 10)
    deadlines.expect_any("a gybe")
    reaching.faults = frozenset({"wind-frozen"})
    assert complaints(deadlines, reaching, 65) == set()
    assert complaints(deadlines, reaching, 75) == {"no alarm for a gybe"}


@pytest.mark.parametrize("cancelled", [False, True])
def test_a_gybe_that_has_been_cancelled_is_announced_no_longer(cancelled):
    watch = AccidentWatch(World(Scenario.model_validate({"crew": {"gybe": "auto"}})))
    watch.read_display({"turn": "gybe", "status": "under way"})
    if cancelled:
        watch.note_order({"command": "cancel"})
    assert watch.was_meant(Crossing(3.0, "gybe", Tack.PORT)) is not cancelled
