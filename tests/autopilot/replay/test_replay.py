import gzip
import json
import statistics
from itertools import pairwise

import pytest
from click.testing import CliRunner

from autopilot.cli import main
from hil import Scenario, World
from hil.sentences import seal
from tests.sailing import degrees_between

HEALTHY = [
    "j105_sfbay_race_2014",
    "mistral_gulf_of_lion_2018",
    "trieste_rudder_2016",
    "hakefjord_no_wind_2015",
    "shipmodul_rudder_moored_2025",
    "yachtdevices_rudder_dock_2019",
    "merrimac_gofree_2014",
]


@pytest.fixture(scope="module")
def seconds():
    """A simulated log of two minutes, a second at a time."""
    world = World(Scenario())
    return [b"".join(world.step()[0] for _ in range(10)) for _ in range(120)]


def replay(*arguments, **options):
    done = CliRunner().invoke(main, ["replay", *map(str, arguments)], **options)
    assert done.exit_code == 0, done.output
    return [json.loads(line) for line in done.stdout.splitlines()]


def test_it_prints_one_state_a_second_and_none_across_a_gap(tmp_path, seconds):
    (tmp_path / "log").write_bytes(b"".join(seconds[:40] + seconds[90:]))
    states = replay(tmp_path / "log", "--jsonl")
    steps = sorted(round(b["t"] - a["t"]) for a, b in pairwise(states))
    assert (set(steps[:-1]) <= {0, 1}, steps[-1]) == (True, pytest.approx(50, abs=2))
    assert states[-1]["time"] == "2026-06-21T11:01:59Z"
    assert not any(state["alarms"] for state in states)


def test_gzip_utf16_and_standard_input_give_the_same_summary(tmp_path, seconds):
    log = b"".join(seconds[:20])
    for name, data in (
        ("plain", log),
        ("gz", gzip.compress(log)),
        ("wide", log.decode().encode("utf-16")),
    ):
        (tmp_path / name).write_bytes(data)
    [summary] = replay("-", "--json", input=log)
    assert summary["mean_tws_kn"] == pytest.approx(12, abs=2)
    assert all(replay(tmp_path / name, "--json") == [summary] for name in ("plain", "gz", "wide"))


def test_midnight_is_no_gap_and_a_log_with_no_date_has_times_alone():
    times = [f"2359{second}" for second in range(50, 60)] + [
        f"00000{second}" for second in range(10)
    ]
    log = b"".join(seal(f"GPGLL,5030.0,N,00115.0,E,{time},A") for time in times)
    [summary] = replay("-", "--json", input=log)
    assert (summary["start"], summary["end"], summary["gaps"]) == ("23:59:50Z", "00:00:09Z", 0)


def test_with_a_route_it_advises(tmp_path, seconds):
    (tmp_path / "route.gpx").write_text('<gpx version="1.1"><wpt lat="50.605" lon="-1.89"/></gpx>')
    last = replay("-", "--route", tmp_path / "route.gpx", "--jsonl", input=b"".join(seconds[:20]))[
        -1
    ]
    assert (last["planner"], last["advice"], last["mode"]) == ("radial", "tack", "standby")


@pytest.mark.parametrize("data", [b"", b"Dear diary", b"\x1f\x8b rubbish, rubbish"])
def test_a_file_that_is_no_log_gets_one_message(tmp_path, data):
    (tmp_path / "log").write_bytes(data)
    done = CliRunner().invoke(main, ["replay", str(tmp_path / "log"), "--jsonl"])
    assert (done.exit_code, done.stdout, done.stderr.count("\n")) == (1, "", 1)


@pytest.mark.long
def test_true_wind_angle_agrees_with_the_instruments_own_in_a_real_race(outside_data):
    log, own, time = outside_data / "logs/irene_geneva_race_2014.nmea", {}, None
    lines = log.read_text().splitlines()
    for fields in (line.split(",") for line in lines):
        time = fields[1] if fields[0] == "$IIRMC" else time
        if fields[0] == "$IIMWV" and fields[2] == "T":
            own[time] = float(fields[1])
    withheld = "\n".join(
        line for line in lines if not (line.startswith("$IIMWV") and ",T," in line)
    )
    states = replay("-", "--jsonl", input=withheld)
    errors = [
        degrees_between(state["twa_deg"], own[time])
        for state in states
        if state["twa_deg"] is not None and (time := state["time"][11:19].replace(":", "")) in own
    ]
    assert (len(errors) > 9000, statistics.median(errors) < 5) == (True, True)
    # Its masthead unit does fall silent once, at 11:56:40.
    assert {state["time"][11:15] for state in states if state["alarms"]} == {"11:5"}


@pytest.mark.long
def test_a_dead_anemometer_that_is_flagged_valid_counts_as_lost(outside_data):
    states = replay(outside_data / "logs/avnav_dead_anemometer_2016.nmea", "--jsonl")
    for state in states[60:]:
        codes = {alarm["code"] for alarm in state["alarms"]} - {"ship-close"}
        assert (state["tws_kn"], codes) == (None, {"wind-frozen"})


@pytest.mark.long
@pytest.mark.parametrize("name", HEALTHY)
def test_a_healthy_real_log_raises_no_alarm(outside_data, name):
    """A ship that really comes close is no fault of the boat's."""
    alarms = replay(outside_data / f"logs/{name}.nmea", "--json")[0]["alarms"]
    assert {alarm["code"] for alarm in alarms} <= {"ship-close"}


@pytest.mark.long
def test_a_turn_that_a_slow_vane_shows_before_the_gps_does_is_no_jump(outside_data):
    """The boat has no compass, and reports her wind every four seconds."""
    [summary] = replay(outside_data / "logs/plaka_finland.nmea", "--json")
    assert [alarm["code"] for alarm in summary["alarms"]] == ["wind-silent"]
