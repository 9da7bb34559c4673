import numpy as np
import pytest

from autopilot.readout.words import in_words
from policies.outlook import Outlook, WindReader
from policies.racing.winds import STEP_S, oscillating
from policies.units import DEGREE, wrap


def read(minutes, sd_deg, time_s=180, trend_deg_h=0, reader=None):
    """A wind about north, so that it crosses 0/360."""
    reader, shifts = (
        reader or WindReader(),
        oscillating(sd_deg * DEGREE, time_s, 1, minutes * 60, 3),
    )
    for step in range(round(minutes * 60 / STEP_S)):
        t = step * STEP_S
        reader.observe(t, (shifts.at(step)[0] + trend_deg_h * DEGREE * t / 3600) % (2 * np.pi))
    return reader


@pytest.mark.parametrize("sd", [4, 7, 13])
def test_it_learns_the_mean_and_the_size_of_the_shifts(sd):
    outlook = read(90, sd).outlook
    assert outlook.shift_sd / DEGREE == pytest.approx(sd, rel=0.45)
    assert abs(wrap(outlook.mean)) < 0.8 * sd * DEGREE


def test_it_tells_quick_shifts_from_slow_ones():
    assert (
        read(120, 7, time_s=60).outlook.shift_time
        < 100
        < read(120, 7, time_s=500).outlook.shift_time
    )


def test_it_learns_a_trend_and_looks_ahead_by_it(side):
    outlook = read(90, 3, trend_deg_h=30 * side).outlook
    assert 12 < side * outlook.trend * 3600 / DEGREE < 40
    assert side * (outlook.mean_ahead(outlook.mean, 1200) - outlook.mean) > 3 * DEGREE


def test_it_is_cautious_while_history_is_short():
    assert read(2, 8).outlook is None
    assert read(4, 8).outlook.trust < read(8, 8).outlook.trust < read(20, 8).outlook.trust


def test_a_new_wind_wipes_out_the_old():
    reader = read(30, 5)
    reader.observe(1900, 120 * DEGREE)
    assert reader.outlook is None


@pytest.mark.parametrize(
    ("sd", "trend", "shift", "angle", "gain", "words"),
    [
        (
            8,
            10,
            -6,
            42,
            9,
            "oscillating 8 degrees, veering slowly; headed 6; tacking now gains 9 s",
        ),
        (8, 0, -6, -42, -14, "oscillating 8 degrees; lifted 6; tacking now loses 14 s"),
        (1, -30, 4, 150, 3, "backing; lifted 4; gybing now gains 3 s"),
        (1, 0, 0, 90, None, "steady"),
    ],
)
def test_it_is_put_in_sailors_words(sd, trend, shift, angle, gain, words):
    outlook = Outlook(0.0, trend * DEGREE / 3600, sd * DEGREE, 180)
    assert in_words(outlook, shift % 360 * DEGREE, angle * DEGREE, gain) == words
