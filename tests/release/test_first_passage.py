"""A cruiser's whole day, through the real daemon: see hil/scenarios/first-passage.yaml."""

import math
import time

import pytest

from hil import load_scenario
from tests.processes import autopilot_json, engage, eventually, in_lockstep

ENGINE_STOPS_S = 240
NAPS_FROM_S = 420
"""The first tack that is proposed after this is left unanswered, until an alarm wakes the crew."""
RESTARTS_S = 1100


class Crew:
    """Keeps a watch on the pilot, and notes all that it shows."""

    def __init__(self, world):
        self.world, self.ship_m = world, math.inf
        self.alarms, self.notices, self.tides = set(), set(), []
        self.planned = self.gave_way = False

    def sail_until(self, pilot, seconds):
        while self.world.t < seconds and not self.world.finished:
            state = pilot.state()
            self.note(state)
            asleep = self.world.t > NAPS_FROM_S and "manoeuvre-waiting" not in self.alarms
            if (state["manoeuvre"] or {}).get("status") == "needs confirming" and not asleep:
                pilot.order("confirm")
            time.sleep(0.03)

    def note(self, state):
        world = self.world
        self.alarms |= {alarm["code"] for alarm in state["alarms"]}
        self.notices |= set(state["notices"])
        self.planned |= bool(state["passage"] and state["passage"]["plan"])
        self.gave_way |= bool(state["keeping_clear"])
        self.tides.append(world.current.imag)
        self.ship_m = min(self.ship_m, world.ships[0].distance(world.t, world.boat.position))


@pytest.mark.long
def test_a_passage_with_everything_in_it_is_made_in_good_time_and_with_room_to_spare(tmp_path):
    plan = load_scenario("first-passage").model_dump(exclude_defaults=True)
    with in_lockstep(tmp_path, plan, speed=60) as bench:
        world, pilot, crew = bench.world, bench.pilot, Crew(bench.world)
        eventually(lambda: pilot.order("motoring", on=True)[0] == 200)
        engage(pilot, "heading")
        crew.sail_until(pilot, ENGINE_STOPS_S)
        pilot.order("motoring", on=False)
        engage(pilot)
        crew.sail_until(pilot, RESTARTS_S)
        pilot.process.kill()
        pilot.process.wait()
        with bench.restart() as pilot:
            eventually(lambda: pilot.state()["alarms"])
            assert pilot.state()["mode"] == "standby"
            crew.note(pilot.state())
            engage(pilot)
            crew.sail_until(pilot, 2000)
            state = pilot.state()

    assert world.finished
    assert world.arrivals[-1] < 1750
    assert world.soundings.least_room > 30
    assert 270 < crew.ship_m < 1000
    assert crew.tides[0] < 0 < crew.tides[-1]
    assert (crew.planned, crew.gave_way) == (True, True)
    assert len(world.crossings) <= 7
    assert (state["rudder_source"], state["polar"]["source"] != "given") == ("reckoned", True)
    expected = {"manoeuvre-waiting", "gps-silent", "restarted"}
    allowed = {"keeping-clear", "ship-close", "land-ahead", "turning-away", "route-finished"}
    assert expected <= crew.alarms <= expected | allowed
    assert not [text for text in crew.notices if "too long" in text or "plan motors" in text]
    orders = autopilot_json("replay", tmp_path / "state/recordings")["rudder_orders"]
    assert (orders["recorded"] > 10_000, orders["different"]) == (True, 0)
