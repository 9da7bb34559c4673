import json

import pytest

from autopilot.daemon.saved import CalibrationFile
from benchmarks import calibration
from policies import InputError
from tests.sailing import Trip, degrees_between, fault

WRONG = {
    "compass": {"error_deg": 4},
    "wind": {"offset_deg": 5, "upwash_deg": 5},
    "log": {"scale": 1.08},
}


def beat(tacks, mode="wind", **plan):
    trip = Trip(48, mode, **plan)
    for number in range(tacks):
        assert trip.sail_to(60 + 70 * number).order("tack")
    return trip.sail_to(60 + 70 * tacks)


def learnt(trip):
    return {key: each["value"] for key, each in trip.state["calibration"].items() if each}


@pytest.fixture(scope="module")
def taught():
    return beat(4, instruments=WRONG, faults=[fault("host-dead", 345, 2)])


@pytest.mark.long
def test_three_laps_find_wind_and_current_as_well_as_the_pilot_says():
    errors, _, trouble = calibration.sail("usual", 1.0, seed=0)
    assert (errors["twd_deg"][0] < 2.2, errors["current_kn"][0] < 0.2, trouble) == (True, True, [])
    assert 0.6 < errors["twd_deg"][0] / errors["twd_deg"][1] < 1.4
    assert all(abs(error) < 3 * stated for error, stated in errors.values())


def test_a_straight_course_teaches_nothing_however_the_wind_shifts():
    plan = {"instruments": WRONG, "wind": {"shift_sd_deg": 6}, "sea": {"current_kn": 1}}
    assert learnt(Trip(70, "heading", **plan).sail_to(240)) == {}


def test_a_few_tacks_teach_upwash_and_it_outlasts_a_restart(taught):
    before = learnt(taught)
    assert before["upwash_deg"] == pytest.approx(5, abs=2.5)
    assert taught.sail_to(352).alarms == ["restarted"]
    assert learnt(taught)["upwash_deg"] == before["upwash_deg"]


@pytest.mark.long
@pytest.mark.parametrize("offset", [10, -10])
def test_a_vane_that_is_out_is_found_in_six_tacks_sailed_by_the_telltales(offset):
    trip = Trip(45, "heading", instruments={"wind": {"offset_deg": offset}})
    for number in range(6):
        trip.sail_to(60 + 70 * number).order("adjust", degrees=90 * (-1) ** number)
    assert learnt(trip.sail_to(480))["vane_offset_deg"] == pytest.approx(offset, abs=2)


def test_learning_can_be_turned_off():
    settings = {"learn": {"instruments": False, "steering": False, "losses": False}}
    assert learnt(beat(1, instruments=WRONG, settings=settings)) == {}


def test_recalibrate_forgets_but_only_in_standby():
    trip = beat(1, instruments=WRONG)
    assert (trip.order("recalibrate"), bool(learnt(trip))) == (False, True)
    trip.order("standby")
    assert (trip.order("recalibrate"), learnt(trip)) == (True, {})


@pytest.mark.long
def test_a_boat_that_loses_much_in_a_tack_gets_policies_to_suit():
    trip = beat(4, marks=[{"north_m": 5000}], boat={"turning": 0.9, "carry": 3})
    assert learnt(trip)["tack_loss_s"] > 13
    assert any(climate.tack_share > 1 for climate in trip.voyage.pilot.pilot.policies())


@pytest.mark.parametrize(
    ("absent", "unknown"),
    [
        ([], []),
        (["log"], ["speed_through_water", "log_scale"]),
        (["compass"], ["current", "wave_yaw", "upwash", "compass_error", "log_scale", "leeway"]),
    ],
)
def test_the_state_says_what_these_instruments_cannot_show(absent, unknown):
    state = Trip(instruments={name: {"hz": 0} for name in absent}).sail_to(20).state
    assert list(state["unknown"]) == unknown


def test_with_gps_and_wind_alone_the_unknown_current_is_in_the_uncertainty():
    plan = {"instruments": {"compass": {"hz": 0}, "log": {"hz": 0}}}
    state = Trip(90, sea={"current_kn": 1, "current_set_deg": 180}, **plan).sail_to(40).state
    assert 5 < degrees_between(state["twd_deg"], 0) < 2 * state["uncertainty"]["twd_deg"]
    assert state["unknown"]["vane_offset"] == "It needs a compass or a speed log."


class TestTheFile:
    @pytest.fixture
    def saved(self, tmp_path, taught):
        file = CalibrationFile(tmp_path)
        file.keep(0, taught.voyage.pilot.pilot.calibration())
        file._writer.finish(30)
        return tmp_path / "calibration.json"

    def test_it_gives_back_what_was_learnt(self, saved, taught):
        assert CalibrationFile(saved.parent).load() == taught.voyage.pilot.pilot.calibration()

    @pytest.mark.parametrize(
        ("spoil", "message"),
        [
            (lambda stored: stored.update(version=99), "newer release"),
            (lambda stored: stored["calibration"]["corrections"].update(vane=3.0), "damaged"),
            (lambda stored: stored["calibration"]["covariance"].pop(), "damaged"),
            (lambda stored: stored["calibration"]["turning"].update(value=float("nan")), "damaged"),
        ],
    )
    def test_one_that_cannot_be_used_is_put_aside_whole(self, saved, spoil, message):
        spoil(stored := json.loads(saved.read_text()))
        saved.write_text(text := json.dumps(stored))
        with pytest.raises(InputError, match=message):
            CalibrationFile(saved.parent).load()
        assert saved.with_suffix(".unreadable.json").read_text() == text
