"""A boat with no polar: the estimate, what is learnt, and when policies are solved again."""

import json
from collections import defaultdict
from dataclasses import replace
from random import Random

import pytest
from click.testing import CliRunner

from autopilot import Pilot, load_boat
from autopilot.cli import main
from autopilot.estimation.calibration.stored import Calibration
from autopilot.navigation.policy_cache import PolicyCache
from hil.scenario import Scenario
from hil.world import World
from policies import read_polar
from policies.catalogue import Catalogue, Climate
from policies.polar_estimate import estimate_polar
from policies.polar_fit import Stretch, fit_polar
from policies.units import DEGREE, KNOT
from tests.sailing import DEMO_POLAR, Trip

SLOW = {"polar_known": False, "performance": 0.8}
NO_SOLVING = {"policies": False}


def knots(polar, angle, wind):
    return polar.speed(angle * DEGREE, wind * KNOT) / KNOT


def in_use(trip):
    return trip.voyage.pilot.pilot.scene().performance


def scaled(polar, share):
    return replace(polar, speeds=tuple(tuple(share * each for each in row) for row in polar.speeds))


@pytest.mark.parametrize("kind", ["heavy", "cruiser", "racer", "multihull"])
@pytest.mark.parametrize("length", [2, 6, 20])
def test_an_estimate_sails_like_a_boat_of_its_length(length, kind):
    polar, hull_speed = estimate_polar(length, kind), 2.43 * length**0.5
    curve = polar.curve(12 * KNOT)
    assert 35 <= curve.beat / DEGREE <= 55
    assert 0.6 < knots(polar, 90, 12) / hull_speed < 1.4
    assert knots(estimate_polar(length, kind, 1e6), 90, 6) < knots(polar, 90, 6)


def test_a_fit_is_not_spoilt_by_bad_trim_or_surfing():
    random, cells = Random(1), defaultdict(list)
    for _ in range(600):
        angle, wind = random.uniform(40, 150) * DEGREE, random.uniform(8, 14) * KNOT
        form = random.choices((1, random.uniform(0.6, 0.88), 1.3), (65, 25, 10))[0]
        stretch = Stretch(angle, wind, DEMO_POLAR.speed(angle, wind) * form * random.gauss(1, 0.02))
        cells[stretch.cell].append(stretch)
    polar, measured = fit_polar(estimate_polar(8), cells.values())
    for angle in (45, 60, 90, 120, 140):
        assert knots(polar, angle, 10) == pytest.approx(knots(DEMO_POLAR, angle, 10), rel=0.03)
    beam = measured[polar.angles.index(90 * DEGREE)]
    assert (beam[polar.wind_speeds.index(10 * KNOT)], beam[-1]) == (True, False)


@pytest.mark.parametrize("mode", ["wind", None], ids=["engaged", "in standby"])
def test_the_polar_is_learnt_whoever_steers_and_kept_over_a_restart(mode):
    trip = Trip(80, mode, NO_SOLVING, boat=SLOW).sail_to(240)
    learnt, pilot = in_use(trip), trip.voyage.pilot.pilot
    assert knots(learnt.polar, 80, 12) == pytest.approx(0.8 * knots(DEMO_POLAR, 80, 12), rel=0.03)
    assert trip.state["polar"]["source"] == "learnt"
    saved = Calibration.model_validate_json(pilot.calibration().model_dump_json())
    again = Pilot(pilot.boat, None, saved).scene().performance.polar
    assert knots(again, 80, 12) == pytest.approx(knots(learnt.polar, 80, 12), rel=0.015)
    assert trip.order("forget-polar")
    assert trip.state["polar"]["source"] == "estimated"


def test_a_given_polar_is_left_alone_unless_the_owner_asks():
    trip = Trip(80, "wind", NO_SOLVING, boat={"performance": 0.8}).sail_to(90)
    assert in_use(trip).polar is trip.voyage.pilot.pilot.boat.polar
    assert trip.order("set", settings={"learn_polar": True})
    assert knots(in_use(trip.sail_to(180)).polar, 80, 12) < 0.85 * knots(DEMO_POLAR, 80, 12)
    assert trip.order("set", settings={"learn_polar": False})
    assert trip.sail_to(181).state["polar"]["source"] == "given"


def test_an_engine_that_is_no_faster_than_the_sails_is_found_by_its_steadiness():
    wind = {"speed_kn": 8, "gustiness": 0.12}
    plan = {"boat": SLOW, "wind": wind, "spells": [{"at_s": 0, "motor_kn": 5}]}
    trip = Trip(140, "heading", NO_SOLVING, start={"speed_kn": 5}, **plan).sail_to(400)
    assert trip.state["polar"]["sailed_minutes"] <= 1


def test_a_policy_is_asked_for_again_only_when_the_polar_has_really_moved():
    catalogue = Catalogue(DEMO_POLAR, 10, 6, 15)
    cache, asked = PolicyCache(catalogue), []
    for share in (1, 0.97, 0.9, 0.92, 0.88, 0.8):
        cache.expect_polar(scaled(DEMO_POLAR, share))
        cache.review(12 * KNOT, None)
        asked.append(cache.wants)
    assert [each.reshaping[2:3] for each in asked] == [(), (), (90,), (90,), (90,), (80,)]
    assert Climate.from_list(json.loads(json.dumps(asked[-1]))) == asked[-1]
    fastest = [max(catalogue.problem(each).speeds) for each in (asked[0], asked[-1])]
    assert fastest[1] == pytest.approx(0.8 * fastest[0])


def command(*arguments):
    return CliRunner().invoke(main, [*map(str, arguments)])


def test_a_polar_is_learnt_from_a_log_drawn_exported_and_saved_for_the_pilot(tmp_path):
    world = World(Scenario.model_validate({"boat": SLOW, "start": {"heading_deg": 270}}))
    (log := tmp_path / "day.nmea").write_bytes(b"".join(world.step()[0] for _ in range(2400)))
    (boat := tmp_path / "boat.yaml").write_text("length_m: 10\n")
    files = "--export", tmp_path / "own.pol", "--plot", tmp_path / "own.png"
    done = command("polar", "--learn", log, "--boat", boat, "--save", *files)
    assert (done.exit_code, "* Measured, in " in done.stdout) == (0, True), done.output
    truth = pytest.approx(0.8 * knots(DEMO_POLAR, 90, 12), rel=0.03)
    assert knots(read_polar(tmp_path / "own.pol"), 90, 12) == truth
    asked = command("polar", "--boat", boat, "--twa", 90, "--tws", 12, "--json")
    assert json.loads(asked.stdout)["speed_kn"] == truth
    assert knots(load_boat(boat).polar, 90, 12) != truth
    assert "there already" in command("polar", "--boat", boat, *files).output


def test_a_log_with_no_sailing_teaches_nothing_and_says_so(tmp_path):
    (log := tmp_path / "dock.nmea").write_text("$HEHDT,10.0,T*1E\n" * 50)
    done = command("polar", "--learn", log)
    assert (done.exit_code, "nothing to learn" in done.output) == (1, True)


@pytest.mark.long
def test_the_j105_log_gives_her_upwind_speed(outside_data):
    log, theirs = outside_data / "logs/j105_sfbay_race_2014.nmea", outside_data / "polars/J105.txt"
    done = command("polar", "--learn", log, "--length-m", 8, "--twa", 42, "--tws", 12, "--json")
    assert json.loads(done.stdout)["speed_kn"] == pytest.approx(
        knots(read_polar(theirs), 42, 12), rel=0.06
    )
