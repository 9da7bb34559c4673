"""What counts as a surprising turn. No pilot is aboard: the boat and her display are posed."""

import pytest

from hil.scenario import Scenario
from hil.surprises import SurpriseWatch
from hil.world import World
from policies.units import DEGREE

COURSE = 90
LOOK_S = 0.5


def is_surprising(mode, settles_off_by, ends_off_by):
    """She is ordered onto a course, settles some degrees from it, and turns slowly from there."""
    start = {"heading_deg": COURSE + settles_off_by}
    world = World(Scenario.model_validate({"start": start}))
    watch, orders, complaints = SurpriseWatch(world), [{"command": "adjust"}], []
    display = {"mode": mode, "wanted_mode": mode, "course_deg": COURSE, "rudder_held": False}
    display |= {"manoeuvre": None, "mark": None, "alarms": [], "alarm_sounding": False}
    while world.t < 130:
        world.t += LOOK_S
        share = min(max(world.t - 20, 0) / 80, 1)
        heading = COURSE + settles_off_by + (ends_off_by - settles_off_by) * share
        world.boat.heading = heading * DEGREE
        complaints += watch.watch(orders, display | {"heading_deg": heading}, mode)
        orders = []
    return bool(complaints)


@pytest.mark.parametrize("mode", ["heading", "wind"])
@pytest.mark.parametrize(
    ("settles", "ends", "surprising"),
    [(0, 28, False), (0, 33, True), (-10, 25, False), (-10, 33, True), (10, 43, True)],
)
def test_only_the_way_back_to_the_course_is_taken_off_a_turn(side, mode, settles, ends, surprising):
    assert is_surprising(mode, settles * side, ends * side) is surprising
