import math
import statistics
from random import Random

import pytest

from autopilot import Inbox, Pilot, load_boat
from hil import sentences as spelt
from hil.sentences import seal
from policies.catalogue import SHIPPED
from tests.sailing import Trip, degrees_between, mark


def feed(seconds, sentences):
    """Of a function of the second, sent once a second."""
    pilot = Pilot(load_boat(SHIPPED / "demo.yaml"))
    for tick in range(seconds * 10):
        bodies = sentences(tick // 10) if tick % 10 == 0 else []
        pilot.tick(Inbox(tick / 10, [b"".join(map(seal, bodies))]))
    return pilot.state()


def fix(second):
    """Going north at 6 knots."""
    return f"GPRMC,120000,A,50{second / 600:07.4f},N,00100.0,W,6.0,0.0,010626,,,A"


def test_with_no_input_nothing_is_known():
    state = feed(3, lambda _: [])
    known = {key for key, value in state.items() if isinstance(value, float)}
    assert (known, state["mode"], state["alarms"]) == ({"t", "response"}, "standby", [])


def test_the_wind_triangle_is_solved_and_steady_readings_raise_no_alarm(side):
    apparent = f"WIMWV,{side * math.degrees(math.atan2(8, 6)) % 360:.1f},R,10.0,N,A"
    state = feed(120, lambda second: [fix(second), "HEHDT,0.0,T", "VWVHW,,T,,M,6.0,N,,K", apparent])
    assert state["twa_deg"] == pytest.approx(90 * side, abs=2)
    assert state["tws_kn"] == pytest.approx(8, abs=0.3)
    assert (state["heading_source"], state["alarms"]) == ("compass", [])


def test_a_wind_direction_alone_gives_the_wind_angle(side):
    sentences = [f"HEHDT,{-20 * side % 360},T", f"WIMWD,{40 * side % 360},T,,M,10.0,N,,M"]
    state = feed(20, lambda _: [*sentences, "VWVHW,,T,,M,6.0,N,,K"])
    assert state["twa_deg"] == pytest.approx(60 * side, abs=2)


def test_variation_comes_from_the_model_when_no_sentence_has_it():
    cape_town = "GPRMC,120000,A,3354.0,S,01824.0,E,0.0,,010626,,,A"
    state = feed(10, lambda _: [cape_town, "HCHDM,100.0,M"])
    assert state["heading_deg"] == pytest.approx(100 - 26.7, abs=1)


@pytest.mark.long
def test_wind_current_and_position_are_found_over_a_tack(side):
    sea = {"current_kn": 1.0, "current_set_deg": 90 * side % 360}
    trip = Trip(45 * side, "route", sea=sea, marks=[mark(0, 700)], start={"variation_deg": -15})
    state = trip.sail_until(lambda: trip.turns, 400) and trip.sail_to(trip.world.t + 60).state
    assert degrees_between(state["twd_deg"], 0) < 3
    assert state["tws_kn"] == pytest.approx(12, abs=0.7)
    assert degrees_between(state["current_set_deg"], 90 * side) < 12
    assert state["current_drift_kn"] == pytest.approx(1.0, abs=0.2)
    here = trip.world.scenario.start.position.moved(trip.boat.position)
    assert abs(here.offset_to(here._replace(lat=state["lat"], lon=state["lon"]))) < 6


def test_the_waves_part_of_the_heading_is_told_from_the_rest():
    trip, true, found = Trip(70, "heading", sea={"height_m": 1.2}).sail_to(30), [], []
    while trip.world.t < 120:
        trip.sail_to(trip.world.t + 0.25)
        true.append(trip.heading)
        found.append(trip.state["wave_yaw_deg"])
    assert statistics.correlation(true, found) > 0.6


@pytest.mark.parametrize("absent", [["log"], ["compass"], ["log", "compass"], ["gps"]])
def test_true_wind_needs_no_particular_instrument(absent):
    state = Trip(80, instruments={name: {"hz": 0} for name in absent}).sail_to(40).state
    assert state["twa_deg"] == pytest.approx(80, abs=5)
    assert state["tws_kn"] == pytest.approx(12, abs=1)
    assert (state["stw_kn"] is None, state["alarms"]) == ("log" in absent, [])


def test_the_position_is_reckoned_while_gps_is_out():
    faults = [{"kind": "gps-silent", "at_s": 60}]
    trip = Trip(90, "heading", faults=faults, sea={"current_kn": 1}).sail_to(150)
    here = trip.world.scenario.start.position.moved(trip.boat.position)
    assert abs(here.offset_to(here._replace(lat=trip.state["lat"], lon=trip.state["lon"]))) < 20
    assert trip.state["sog_kn"] is None


def test_a_gps_date_that_has_rolled_over_is_shown_and_times_nothing():
    def rolled(second):
        return [fix(second).replace("010626", "010626" if second < 10 else "220899"), "HEHDT,0.0,T"]

    state = feed(20, rolled)
    assert (state["time"][:10], state["t"], state["alarms"]) == ("1999-08-22", 19.9, [])


@pytest.mark.parametrize("seed", range(2))
def test_an_abrupt_turn_with_no_gyro_and_no_rudder_is_followed(side, seed):
    random, pilot, worst = Random(seed), Pilot(load_boat(SHIPPED / "demo.yaml")), 0.0
    for tick in range(1050):
        heading = side * (min(max(1.1 * (tick - 960), 0), 86) - 43)
        compass = spelt.compass("HDT", heading + random.gauss(0, 0.3), 0, 0)
        log = spelt.log(6 + random.gauss(0, 0.05))
        pilot.tick(Inbox(tick / 10, [seal(compass) + seal(log)]))
        if tick > 960:
            worst = max(worst, degrees_between(pilot.state()["heading_deg"], heading))
    assert worst < 15
