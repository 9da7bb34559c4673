"""Logs whose clocks are late, lost or at odds. The boat goes north at 6 knots for two minutes."""

from datetime import datetime, timedelta

import pytest

from hil.sentences import seal
from tests.autopilot.replay.test_formats import summary

NOON = datetime(2026, 6, 1, 12)
GPS_EPOCH = datetime(1980, 1, 6)
INSTRUMENTS = ["HCHDG,0.0,,,,"] * 5 + ["VWVHW,,T,,M,6.0,N,,K", "WIMWV,40,R,14,N,A", "SDDPT,9,0"]
SATELLITES = ["GPGSV,1,1,00"] * 6


def rmc(second, late=0, variation=","):
    at = NOON + timedelta(seconds=second - late)
    return f"GPRMC,{at:%H%M%S},A,50{second / 600:07.4f},N,00100.0,W,6.0,0.0,{at:%d%m%y},{variation}"


def cold(second):
    return f"GPRMC,{GPS_EPOCH + timedelta(seconds=second):%H%M%S},V,,,,,,,060180,,,N"


def sailed(gps):
    return summary(b"".join(seal(each) for at in range(120) for each in gps(at) + INSTRUMENTS))


@pytest.mark.parametrize(
    ("gps", "guessed"),
    [
        (lambda at: [rmc(at), *SATELLITES] * (at >= 60), True),
        (lambda at: [rmc(at), *SATELLITES] * (at < 30), True),
        (lambda at: [rmc(at), *SATELLITES] * (not 30 < at < 90), False),
        (lambda at: [rmc(at, late=at)], True),
        (lambda at: [], True),
    ],
    ids=["late", "ends", "lost", "stopped", "none"],
)
def test_where_no_clock_runs_the_other_instruments_keep_the_time(gps, guessed):
    found = sailed(gps)
    assert (found["duration_s"], found["gaps"]) == (pytest.approx(120, abs=2), 0)
    assert any("guess" in note for note in found["notes"]) == guessed


@pytest.mark.parametrize("late", [2, 4, -18, 3600])
def test_two_receivers_of_one_name_do_not_multiply_the_voyage(late):
    found = sailed(lambda at: [rmc(at), rmc(at, late)])
    assert (found["duration_s"], found["gaps"] < 3) == (pytest.approx(120, abs=4), True)


@pytest.mark.parametrize("talker", ["GP", "GN"])
def test_a_second_receiver_with_no_fix_gives_neither_time_nor_date(talker):
    found = sailed(lambda at: [rmc(at), talker + cold(at)[2:]])
    assert found["end"][:16] in ("2026-06-01T12:01", "2026-06-01T12:02")
    assert (found["duration_s"], found["gaps"] < 3) == (pytest.approx(120, abs=2), True)


def test_a_gap_counts_though_the_receiver_comes_back_without_a_fix():
    found = sailed(
        lambda at: [rmc(at, -300 * (at >= 60)).replace(",A,", ",V," if 60 <= at < 90 else ",A,")]
    )
    assert (found["duration_s"], found["gaps"]) == (pytest.approx(120, abs=2), 1)


def test_a_cold_start_does_not_date_the_voyage():
    found = sailed(lambda at: [cold(at) if at < 30 else rmc(at)])
    assert (found["start"], found["sentences"]["empty"]) == ("2026-06-01T12:00:30Z", {"RMC": 30})


def test_positions_alone_give_the_distance():
    found = sailed(lambda at: [f"GPGLL,50{at / 600:07.4f},N,00100.0,W,{rmc(at)[6:12]},A"])
    assert found["distance_nm"] == pytest.approx(0.2, abs=0.03)


@pytest.mark.parametrize(("variation", "notes"), [("1.0,E", 0), ("13.0,W", 1)])
def test_a_variation_that_is_far_from_the_model_is_pointed_out(variation, notes):
    found = sailed(lambda at: [rmc(at, variation=variation)])
    assert ["given as 13° W" in note for note in found["notes"]] == [True] * notes
