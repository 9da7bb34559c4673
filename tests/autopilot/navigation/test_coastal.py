import json
from dataclasses import replace

import numpy as np
import pytest

from autopilot import load_boat
from autopilot.hosts.lockstep import set_sail
from autopilot.hosts.supply import solve_leg
from autopilot.readout.chart import draw
from hil.passages import passage
from hil.referee import judge
from hil.scenario import load_scenario
from policies import InputError
from policies.catalogue import SHIPPED
from policies.coastal.leg import Air, Leg
from policies.files.leg_file import pack, unpack
from policies.files.polar.writing import polar_text
from policies.geodesy import Position
from tests.coasts import MARK, box, write_areas
from tests.processes import IMPATIENT, engage, eventually, on_the_bench, sabotaged
from tests.sailing import DEMO_POLAR, Trip, mark

ISLAND = {"islands": [[(250, -250), (250, 150), (350, 150), (350, -250)]]}


def solved(trip):
    return trip.voyage.pilot.pilot.solved_legs()


def boat_with(tmp_path, keys):
    write_areas(tmp_path / "coast.json", box(-300, -100, -200, 100))
    (tmp_path / "boat.yaml").write_text(f"polar: {SHIPPED / 'demo.pol'}\navoid: coast.json\n{keys}")
    return load_boat(tmp_path / "boat.yaml")


@pytest.mark.long
def test_it_short_tacks_up_the_channel_against_the_current():
    verdict = judge(set_sail(load_scenario("channel")))
    assert (verdict.world.finished, verdict.planners, verdict.breaches) == (True, {"chart"}, [])
    assert 5 <= len(verdict.world.crossings) <= 10
    assert verdict.world.soundings.least_room > 25
    assert "turning-away" not in verdict.alarms


@pytest.mark.long
def test_short_legs_in_a_harbour_are_sailed_by_the_turning_policy():
    verdict = judge(set_sail(load_scenario("harbour")))
    assert (verdict.world.finished, verdict.breaches, verdict.alarms) == (True, [], {})
    assert "turning" in verdict.planners


@pytest.mark.long
@pytest.mark.parametrize("seed", [1001, 1002])
def test_the_start_of_a_seeded_passage_keeps_off_the_land(seed):
    verdict = judge(set_sail(passage(seed).model_copy(update={"duration_s": 400})))
    assert (verdict.breaches, verdict.world.soundings.least_room > 25) == ([], True)


@pytest.mark.long
def test_it_hands_over_to_open_water_without_a_jolt():
    trip = Trip(45, "route", coast=ISLAND, marks=[mark(0, 1100)])
    trip.sail_until(lambda: trip.state["planner"] == "chart", within=30)
    chart = draw(trip.voyage.pilot.pilot.scene())
    assert (len(chart["land"]), chart["switch"]) == (1, None)
    assert all((chart["regions"]["port"], chart["regions"]["starboard"], chart["contours"]))
    before = state = trip.state
    while state["planner"] == "chart":
        before, state = state, trip.sail_to(trip.world.t + 0.5).state
    assert state["course_deg"] == pytest.approx(before["course_deg"], abs=6)
    assert state["eta_s"] == pytest.approx(before["eta_s"], rel=0.1)
    assert trip.sail_to().world.finished
    assert trip.world.soundings.least_room > 35


def test_the_next_leg_is_solved_ahead_and_open_water_is_not_solved_at_all():
    trip = Trip(90, "route", coast=ISLAND, marks=[mark(200, 300), mark(0, 900)])
    trip.sail_until(lambda: solved(trip), within=40)
    assert trip.state["planner"] == "radial"
    trip.sail_until(lambda: trip.state["mark"]["number"] == 2, within=200)
    assert trip.state["planner"] == "chart"


@pytest.mark.long
def test_the_plan_holds_all_the_way_to_a_mark_that_is_to_be_rounded():
    lat, lon = Position(50.6, -1.9).moved(520)
    marks = [{"lat": lat, "lon": lon, "leave_to": "port"}, {"lat": lat, "lon": lon - 0.01}]
    trip = Trip(45, "route", {"marks": marks}, coast=ISLAND)
    trip.sail_until(lambda: trip.state["planner"] == "chart", within=30)
    while trip.boat.position.real < 380:
        assert trip.sail_to(trip.world.t + 2).state["planner"] == "chart"


@pytest.mark.long
def test_a_leg_is_solved_again_when_the_wind_moves(side):
    wind = {"changes": [{"at_s": 40, "veer_deg": side * 25}]}
    trip = Trip(45, "route", coast=ISLAND, marks=[mark(0, 1500)], wind=wind)
    trip.sail_until(lambda: solved(trip), within=40)
    first = solved(trip)[0].leg
    trip.sail_until(lambda: solved(trip)[0].leg != first, within=300)
    assert 8 < side * np.angle(solved(trip)[0].leg.air.wind / first.air.wind, deg=True) < 30


def test_a_mark_that_cannot_be_reached_raises_an_alarm_that_says_why():
    trip = Trip(45, "route", coast=ISLAND, marks=[mark(0, 1500)])
    lat, lon = trip.world.scenario.start.position.moved(300)
    trip.sail_to(6).order("drop-mark", mark={"lat": lat, "lon": lon})
    trip.sail_until(lambda: "no-way" in trip.alarms, within=60)
    assert "is on land" in json.dumps(trip.state["alarms"])


def test_a_sail_change_is_advised_and_the_crew_says_when_it_is_made(tmp_path):
    shares = np.where(np.array(DEMO_POLAR.angles) < 1.6, 0.3, 1.3)
    kite = replace(DEMO_POLAR, speeds=(np.array(DEMO_POLAR.speeds) * np.c_[shares]).tolist())
    (tmp_path / "kite.pol").write_text(polar_text(kite))
    sails = {"sails": [{"name": "kite", "polar": str(tmp_path / "kite.pol")}], "sail_loss_s": 30}
    trip = Trip(130, "route", sails, marks=[mark(230, 2000)])
    trip.sail_until(lambda: trip.state["notices"] == ["Change to the kite."], within=60)
    assert not trip.order("sail", number=3)
    assert trip.order("sail", number=2)
    assert trip.sail_to(70).state["sails"] == {
        "names": ["working sails", "kite"],
        "set": 2,
        "advised": 2,
    }


def test_a_boat_file_with_a_mark_on_land_is_refused(tmp_path):
    lat, lon = MARK.moved(-250)
    with pytest.raises(InputError, match="'Quay' is on land"):
        boat_with(tmp_path, f"marks: [{{name: Quay, lat: {lat}, lon: {lon}}}]")


@pytest.mark.parametrize("close_quarters", [False, True])
def test_a_solved_leg_crosses_to_the_daemon_unchanged(tmp_path, close_quarters):
    start, air = MARK.moved(-450), Air(10, 12, 5, 120, 0.2, 0.1, 4, 150, 0.9)
    leg = Leg.from_lists(json.loads(json.dumps(Leg(start, MARK, start, air, close_quarters))))
    sent = solve_leg(boat_with(tmp_path, ""), leg)
    received = unpack(pack(sent))
    assert (received.leg, received.policy.planner) == (
        leg,
        "turning" if close_quarters else "chart",
    )
    assert np.array_equal(received.policy.value, sent.policy.value)
    assert pack(received) == pack(sent)


@pytest.mark.long
def test_the_daemon_solves_in_the_background_and_sails_by_the_chart(tmp_path):
    plan = {"coast": {"islands": [[(100, -9000), (100, -3000), (-900, -3000)]]}}
    with on_the_bench(tmp_path, plan, speed=2, **sabotaged(tmp_path, IMPATIENT)) as bench:
        engage(bench.pilot)
        eventually(lambda: bench.pilot.state()["planner"] == "chart")
        assert bench.pilot.state()["alarms"] == []
