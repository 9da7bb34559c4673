"""Everything together, through the real daemon: see hil/scenarios/island-race.yaml."""

import time

import pytest
import yaml

from hil.scenario import STANDARD
from tests.conftest import OUTSIDE_DATA
from tests.processes import autopilot_json, engage, in_lockstep

RECORDED_DAY = OUTSIDE_DATA / "wind" / "berkeley.csv"


@pytest.mark.long
def test_the_island_race_is_sailed_in_good_time_and_with_room_to_spare(tmp_path):
    plan = yaml.safe_load((STANDARD / "island-race.yaml").read_text())
    if RECORDED_DAY.exists():
        plan["wind"]["trace"] = RECORDED_DAY
    alarms, planners = set(), set()
    with in_lockstep(tmp_path, plan) as bench:
        world, pilot = bench.world, bench.pilot
        engage(pilot)
        while not world.finished and world.t < 1000:
            state = pilot.state()
            alarms |= {alarm["code"] for alarm in state["alarms"]}
            planners.add(state["planner"])
            time.sleep(0.1)

    assert world.finished
    assert world.arrivals[-1] < 950
    assert world.soundings.least_room > 30
    assert world.course.closest_rounding > 20
    assert len(world.crossings) <= 8
    assert alarms == {"gps-silent"}
    assert planners >= {"chart", "shifting"}
    orders = autopilot_json("replay", tmp_path / "state/recordings")["rudder_orders"]
    assert (orders["recorded"] > 3000, orders["different"]) == (True, 0)
