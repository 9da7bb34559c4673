"""Instruments that still talk, and are wrong."""

import pytest

from hil.instruments import HeadingSensor
from tests.sailing import Trip, degrees_between, fault

NONE = {"hz": 0}


@pytest.mark.parametrize("kind", ["gyro-reversed", "gyro-scaled"])
@pytest.mark.parametrize("height_m", [0, 1])
def test_a_gyro_that_the_compass_contradicts_is_dropped(side, kind, height_m):
    trip = Trip(120 * side, "heading", faults=[fault(kind, 0)], sea={"height_m": height_m})
    wanted = trip.sail_to(20).state["course_deg"] + 30 * side
    trip.order("adjust", degrees=30 * side)
    assert max(degrees_between(trip.sail_to(t).heading, wanted) for t in range(32, 60)) < 15
    assert (trip.turns, trip.alarms) == ([], [])
    assert "rate of turn" in trip.state["notices"][-1]


def test_a_gyro_is_taken_back_once_it_has_agreed_through_a_turn():
    trip = Trip(50, "wind", faults=[fault("gyro-reversed", 0, 30)]).sail_to(10)
    trip.order("tack")
    assert trip.sail_to(30).state["notices"]
    trip.sail_to(70).order("tack")
    assert trip.sail_to(90).state["notices"] == []


@pytest.mark.parametrize("log", [{}, NONE], ids=["log", "no log"])
def test_a_compass_that_drifts_raises_an_alarm(log):
    trip = Trip(100, "wind", faults=[fault("compass-drifting")], instruments={"log": log})
    alarmed = trip.sail_until(lambda: trip.alarms, 200)
    assert trip.alarms == ["compass-doubted"]
    assert (alarmed - 20) * 10 * HeadingSensor.DRIFT_A_STEP < (0.9 if log else 0.52)


def test_a_drifting_compass_does_not_turn_the_speed_of_a_boat_with_no_log_into_current(side):
    trip = Trip(100 * side, "wind", faults=[fault("compass-drifting")], instruments={"log": NONE})
    assert max(abs(trip.sail_to(t).twa * side - 100) for t in range(60, 180)) < 25


@pytest.mark.parametrize("set_deg", [70, 130, 250])
def test_a_real_tide_of_three_knots_is_not_taken_for_a_drifting_compass(set_deg):
    trip = Trip(45, "wind", sea={"current_kn": 3, "current_set_deg": set_deg}).sail_to(40)
    trip.order("tack")
    assert trip.sail_to(110).verdict.alarms == {}


@pytest.mark.parametrize(
    "others", [{"wind": NONE, "gps": NONE}, {"wind": NONE, "gps": NONE, "log": NONE}]
)
def test_the_rudder_is_a_witness_against_a_compass_that_is_alone(others):
    trip = Trip(90, "heading", faults=[fault("compass-frozen")], instruments=others).sail_to(21)
    trip.order("adjust", degrees=-20)
    trip.sail_until(lambda: "no-heading" in trip.alarms, 19)


def test_a_gateway_that_freezes_while_the_boat_is_stopped_is_found_too():
    faults = [fault(f"{name}-frozen", 15) for name in ("gps", "compass", "wind", "log")]
    trip = Trip(5, "heading", start={"speed_kn": 0}, faults=faults)
    assert trip.sail_until(lambda: "no-heading" in trip.alarms, 35) > 15


def test_a_slipped_vane_stays_in_doubt_through_a_loss_of_heading():
    faults = [fault("wind-jumped"), fault("compass-silent", 30, 10), fault("gps-silent", 30, 10)]
    assert Trip(50, "wind", faults=faults).sail_to(60).state["sensors"]["wind"] == "jumped"


@pytest.mark.parametrize(("gap", "for_s"), [("frozen", 4), ("silent", 4), ("silent", 15)])
def test_a_vane_that_comes_back_slipped_has_jumped(side, gap, for_s):
    faults = [fault(f"wind-{gap}", 20, for_s), fault("wind-jumped", 21)]
    trip = Trip(60 * side, "wind", faults=faults).sail_to(60)
    assert (trip.state["sensors"]["wind"], trip.turns) == ("jumped", [])


def test_a_vane_that_slips_in_a_brief_gap_alarms_though_the_wind_got_up_meanwhile(side):
    faults = [fault("wind-silent", 20, 4), fault("wind-jumped", 21)]
    wind = {"changes": [{"at_s": 20, "over_s": 3, "gain_kn": 4}]}
    trip = Trip(60 * side, "wind", faults=faults, wind=wind).sail_to(30)
    assert {"wind-jumped", "wind-leapt"} & set(trip.alarms)


def test_a_jump_that_is_believed_only_for_lasting_keeps_its_warning_until_standby():
    trip = Trip(90, "wind", faults=[fault("wind-jumped")], crew={"resume": True}).sail_to(130)
    assert trip.order("acknowledge")
    assert "wind-unproven" in trip.sail_to(160).alarms
    assert trip.order("standby")
    assert trip.sail_to(165).order("engage", mode="wind")
    assert "wind-unproven" not in trip.sail_to(170).alarms


def test_a_vane_that_thaws_in_another_wind_has_not_jumped():
    wind = {"changes": [{"at_s": 22, "over_s": 5, "veer_deg": 80}]}
    trip = Trip(60, "heading", wind=wind, faults=[fault("wind-frozen", 20, 12)]).sail_to(45)
    assert trip.state["twa_deg"] == pytest.approx(trip.twa, abs=10)


def test_a_frozen_bus_beside_a_live_gps_is_found_as_quickly():
    faults = [fault(f"{name}-frozen") for name in ("compass", "wind", "log")]
    trip = Trip(90, "wind", faults=faults).sail_to(35)
    assert {"compass-frozen", "wind-frozen"} <= {*trip.alarms}
    assert (trip.state["mode"], trip.state["heading_source"]) == ("heading", "gps")


def test_steering_comes_back_when_a_frozen_gateway_does(side):
    faults = [fault(f"{name}-frozen", 25, 25) for name in ("gps", "compass", "wind", "log")]
    trip = Trip(100 * side, "wind", faults=faults)
    assert trip.sail_to(45).state["rudder_held"]
    assert (trip.sail_to(90).state["mode"], trip.verdict.breaches) == ("wind", [])
    assert trip.twa == pytest.approx(100 * side, abs=10)


def test_a_boat_that_a_slipped_vane_has_led_head_to_wind_alarms_as_she_stops(side):
    """The vane works loose by a degree a second, which looks just like a shift."""
    trip = Trip(90 * side, "wind", instruments={"wind": {"hz": 2}}).sail_to(20)
    vane = trip.world.scenario.instruments.wind
    for step in range(1, 90):
        object.__setattr__(vane, "offset_deg", step * side)
        trip.sail_to(20 + step)
    trip.sail_until(lambda: "stopped" in trip.alarms, within=30)
    assert abs(trip.twa) < 32
