import json
import math
from dataclasses import replace

import numpy as np
import pytest
from click.testing import CliRunner

from autopilot.cli import main
from autopilot.hosts.racer import Racer, race_catalogue
from autopilot.hosts.supply import supplier
from policies import InputError
from policies.catalogue import SHIPPED
from policies.files.wind_trace import WindTrace, read_wind_trace
from policies.outlook import Caution, Outlook
from policies.racing.fleet import Course, Results, sail
from policies.racing.regatta import standing
from policies.racing.rivals import Laylines, tuned_headers
from policies.racing.winds import oscillating, recorded
from policies.units import DEGREE, KNOT
from tests.processes import autopilot, autopilot_json
from tests.sailing import DEMO_POLAR

COURSE = Course(DEMO_POLAR.curve(10 * KNOT), 2500.0, tack_loss=11.0)
CATALOGUE = race_catalogue(DEMO_POLAR, COURSE)
TRACE = "t_s,twd_deg\n0,358.5\n2,1.5\n4,\n6,3\n"


def racer(**knowledge):
    return Racer(CATALOGUE, COURSE.curve, supplier(CATALOGUE), **knowledge)


def day(seconds, degrees):
    times = np.arange(0, seconds + 1, 2.0)
    return recorded(WindTrace(times, degrees(times) * DEGREE))


def test_in_steady_wind_the_layline_boat_tacks_once_and_takes_the_closed_form_time():
    results, beat = (
        sail(Laylines(COURSE), COURSE, oscillating(0.0, 180, 1, 10, 0)),
        COURSE.curve.beat,
    )
    expected = (2500 / math.cos(beat) - 30) / COURSE.curve.speed(beat) + 11
    assert (results.tacks[0], results.times[0]) == (1, pytest.approx(expected, abs=1.5))


def test_on_a_run_in_steady_wind_every_boat_gybes_once_and_takes_the_closed_form_time():
    run, steady = replace(COURSE, downwind=True), oscillating(0.0, 180, 1, 10, 0)
    for tactic in (Laylines(run), racer()):
        results = sail(tactic, run, steady)
        assert results.times[0] == pytest.approx(run.steady_time, rel=0.025)
        assert results.tacks[0] in (1, 2)


def test_a_days_races_are_read_as_each_would_be_alone():
    winds = day(2800, lambda t: 9 * np.sin(t / 70))
    together = sail(racer(caution=Caution()), COURSE, winds).times
    alone = sail(racer(caution=Caution()), COURSE, winds.part(np.array([4]))).times
    assert together[4] == pytest.approx(alone[0])


def test_the_command_enters_only_the_tactics_that_are_named():
    race = "race", "--polar", SHIPPED / "demo.pol", "--tws", 10, "--shift-sd", 0, "--runs", 1
    entered = autopilot_json(*race, "--leg-nm", 0.3, "--downwind", "--tactics", "radial")
    assert [*entered["tactics"]] == ["layline", "radial"]
    assert "'best' is not one of" in autopilot(*race, "--tactics", "layline,best").stderr


@pytest.mark.long
def test_in_oscillating_wind_the_policy_beats_laylines_told_or_not_and_matches_tuned_headers():
    winds = oscillating(8 * DEGREE, 180, 80, 1800, seed=0)
    told = Outlook(0.0, 0.0, 8 * DEGREE, 180.0, told=True)
    tactics = (
        Laylines(COURSE),
        tuned_headers(COURSE, winds, True),
        racer(told=told),
        racer(caution=Caution()),
    )
    layline, headers, policy, untold = (sail(each, COURSE, winds).times.mean() for each in tactics)
    assert (policy < 0.985 * layline, untold < 0.99 * layline, policy < 1.002 * headers) == (
        True,
        True,
        True,
    )


def test_the_policy_sails_toward_a_persistent_shift():
    winds = day(6000, lambda t: t / 120).part(np.array([50, 109]))
    assert (
        sail(racer(caution=Caution()), COURSE, winds).times.mean()
        < 0.99 * sail(Laylines(COURSE), COURSE, winds).times.mean()
    )


def test_the_policy_sees_no_wind_that_is_still_to_come():
    def track(later):
        winds = day(2500, lambda t: 9 * np.sin(t / 70) + later * (t > 1000)).part(np.array([0]))
        return sail(racer(caution=Caution()), COURSE, winds).tracks[0]

    same, other = track(0), track(25)
    assert (same[:200] == other[:200]).all()
    assert same[260] != other[260]


def test_a_recorded_day_gives_a_start_a_minute_each_mirrored_with_the_mark_upwind_of_the_mean():
    winds = day(2620, lambda t: t / 60)
    assert (winds.starts * 2).tolist() == [600, 660, 720] * 2
    assert winds.at(0) / DEGREE == pytest.approx([5] * 3 + [-5] * 3, abs=0.05)
    assert winds.before(1).size == 330


def test_the_interval_is_that_of_paired_differences():
    gains, winds = np.random.default_rng(0).normal(20, 10, 400), oscillating(0.1, 180, 400, 10, 0)
    result = standing(
        Results(1000 - gains, gains, {}), Results(np.full(400, 1000.0), gains, {}), winds.groups
    )
    assert (result.gain_pct, result.gain_ci95_pct, result.wins) == pytest.approx(
        (2, 0.098, 0.977), rel=0.08
    )


def test_the_command_reports_every_tactic_and_draws_a_plot(tmp_path):
    arguments = (
        f"race --polar {SHIPPED}/demo.pol --tws 10 --leg-nm 0.5 --shift-sd 8 --runs 5 --json"
    )
    done = CliRunner().invoke(main, [*arguments.split(), "--plot", str(tmp_path / "race.svg")])
    tactics = json.loads(done.stdout)["tactics"]
    assert list(tactics) == ["layline", "headers", "radial", "policy", "policy-untold"]
    assert tactics["policy"].keys() >= {"mean_s", "sd_s", "tacks", "wins"}
    assert "Faster than laylines" in (tmp_path / "race.svg").read_text()


@pytest.mark.parametrize(
    "text",
    [
        TRACE,
        TRACE.replace(",", ";").replace(".", ","),
        "A day\n\nTWD_DEG\tT_S\n358.5\t0\n1.5\t2\n3\t6",
    ],
)
def test_a_trace_is_unwrapped_across_north(tmp_path, text):
    (tmp_path / "day.csv").write_text(text)
    times, directions = read_wind_trace(tmp_path / "day.csv")
    assert (times.tolist(), directions / DEGREE) == ([0, 2, 6], pytest.approx([358.5, 361.5, 363]))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0,1\n2,3", "no header"),
        ("t_s,twd_deg\n", "some wind"),
        (TRACE.replace("1.5", "nan"), "line 3: 'nan'"),
        (TRACE.replace("6,3", "#REF!,3"), "line 5: '#REF!'"),
        (TRACE.replace("6,3", "1,3"), "line 5: the time must rise"),
        (TRACE.replace("6,3", "6,3,5"), "line 5: this row has more cells"),
    ],
)
def test_a_bad_trace_is_refused_with_its_place(tmp_path, text, message):
    (tmp_path / "day.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        read_wind_trace(tmp_path / "day.csv")


def test_every_real_day_is_read_whole(outside_data):
    firsts = []
    for file in sorted((outside_data / "wind").iterdir()):
        trace = read_wind_trace(file)
        assert len(trace.times) == len(file.read_text().splitlines()) - 1
        firsts.append(trace.directions[0] / DEGREE)
    assert firsts == pytest.approx([275.9, 327.9, 174.9, 248.8, 191.9, 220.7])
