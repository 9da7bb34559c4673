"""The account of a made-up track, of a race with planted losses, and of real races."""

import numpy as np
import pytest

from autopilot.debrief.account import account_for
from autopilot.debrief.legs import find_legs
from autopilot.debrief.sailing import Sailing
from autopilot.hosts.rerun import Rerun
from autopilot.replay.window import Window, read_bound
from benchmarks.racing import debrief
from policies.units import DEGREE
from tests.sailing import DEMO_POLAR
from tests.values import BREEZE, WIND

BEAT, RUN = BREEZE.curve.beat / DEGREE, BREEZE.curve.run / DEGREE


def sailed(*boards):
    """Each board is seconds, a wind angle, a share of the polar and the wind's direction."""
    seconds, *columns = zip(*boards, strict=True)
    angle, share, wind = (np.repeat(column, seconds) for column in columns)
    angle, wind, winds = angle * DEGREE, wind * DEGREE, np.full(len(angle), WIND.speed)
    speed, nowhere = share * DEMO_POLAR.speeds_at(np.abs(angle), winds), winds * np.nan
    return Sailing(
        DEMO_POLAR, 1, winds > 0, wind - angle, nowhere, nowhere, speed, wind, winds, angle, 0
    )


def losses(*boards):
    sailing = sailed(*boards)
    (leg,) = find_legs(sailing)
    account = account_for(leg, [], sailing)
    assert sum(account.losses) == pytest.approx(len(sailing.speed) - account.least_s)
    return account.losses._asdict()


def only(**seconds):
    return pytest.approx({"speed": 0, "angles": 0, "manoeuvres": 0, "shifts": 0} | seconds, abs=4)


@pytest.mark.parametrize("angle", [BEAT, RUN])
def test_a_perfect_leg_loses_nothing_and_a_slow_one_only_speed(side, angle):
    assert losses((300, angle * side, 1, 0), (300, -angle * side, 1, 0)) == only()
    assert losses((300, angle * side, 0.9, 0), (300, -angle * side, 1, 0)) == only(speed=30)


def test_footing_is_lost_to_angles(side):
    wide = BREEZE.curve.speed(55 * DEGREE) * np.cos(55 * DEGREE) / BREEZE.curve.slowest_vmg
    boards = (400, BEAT * side, 1, 0), (100, 55 * side, 1, 0), (500, -BEAT * side, 1, 0)
    assert losses(*boards) == only(angles=100 * (1 - wide))


def test_sailing_the_lifts_gains_on_the_shifts_and_sailing_the_headers_loses(side):
    lifted = losses((300, BEAT * side, 1, 8 * side), (300, -BEAT * side, 1, -8 * side))
    headed = losses((300, BEAT * side, 1, -8 * side), (300, -BEAT * side, 1, 8 * side))
    assert lifted["shifts"] < -20 < 20 < headed["shifts"]


def test_the_reaches_before_a_start_are_no_legs_and_those_of_a_triangle_are(side):
    before = [(150, 90 * side, 0.8, 0), (150, -90 * side, 0.8, 0)] * 2
    beat = [(400, BEAT * side, 1, 0), (400, -BEAT * side, 1, 0)]
    reaches = [(420, 105 * side, 1, 0), (420, -150 * side, 1, 0)]
    legs = find_legs(sailed(*before, *beat, *reaches, *beat))
    assert [leg.kind for leg in legs] == ["beat", "reach", "run", "beat"]
    assert [leg.rows.start for leg in legs] == pytest.approx([600, 1400, 1820, 2240], abs=3)


@pytest.mark.parametrize(
    ("since", "until", "wanted"),
    [
        ("23:45", "0:15", ["23:45", "00:15"]),
        ("22:00", "23:20", ["23:15"]),
        ("1:00+01:00", None, ["00:15", "00:45"]),
        ("2026-06-22T00:30", None, ["00:45"]),
    ],
)
@pytest.mark.parametrize("dated", [True, False])
def test_a_window_may_cross_midnight(since, until, wanted, dated):
    window = Window(read_bound(since), until and read_bound(until))
    times = ("21T23:15", "21T23:45", "22T00:15", "22T00:45")
    states = ({"time": f"2026-06-{each}:00Z"[11 * (not dated) :], "lat": 0.0} for each in times)
    assert [state["time"][-9:-4] for state in states if window.admits(state)] == wanted


def test_a_window_holds_when_the_date_comes_after_the_first_fix():
    window = Window(None, read_bound("18:01"))
    times = "18:00:00Z", "2026-06-21T18:00:05Z", "2026-06-21T18:01:05Z"
    assert [window.admits({"time": each, "lat": 0.0}) for each in times] == [True, True, False]


@pytest.mark.long
def test_each_planted_loss_is_found():
    findings = debrief(3)
    assert all(each.holds for each in findings.values()), findings


@pytest.mark.long
def test_a_real_race_has_its_legs_its_slow_tack_and_its_bad_fixes(outside_data):
    log, polar = "logs/j105_sfbay_race_2014.nmea", "polars/J105.txt"
    result = Rerun(outside_data / log, polar=outside_data / polar).follow()
    account = result["debrief"]
    assert [leg["kind"] for leg in account["legs"]] == ["beat", "run", "beat"]
    assert (account["sides"][0]["slower"], account["sides"][0]["points"] > 8) == ("starboard", True)
    assert all((turn["cost_s"] or 0) >= 0 for turn in account["turns"])
    assert any("report no speed" in note for note in result["notes"])
