import pytest

from tests.processes import autopilot, engage, on_the_bench

JSON = {"Content-Type": "application/json"}
STANDBY = '{"command": "standby"}'
KEYS = """t time lat lon heading_deg cog_deg stw_kn sog_kn rudder_deg twd_deg tws_kn twa_deg
current_set_deg current_drift_kn mode tack advice planner wave_yaw_deg course_deg mark_distance_m
eta_s alarms"""


@pytest.fixture(scope="module")
def bench(tmp_path_factory):
    with on_the_bench(tmp_path_factory.mktemp("routes"), speed=1) as bench:
        yield bench


def test_the_state_has_every_key(bench):
    assert bench.pilot.state().keys() >= set(KEYS.split())


def test_an_order_shows_in_the_very_next_state(bench):
    engage(bench.pilot, "wind")
    assert bench.pilot.state()["mode"] == "wind"
    assert bench.pilot.order("standby") == (200, {"ok": True, "mode": "standby"})


@pytest.mark.parametrize(
    ("body", "headers", "status", "reason"),
    [
        ('{"command": "tack"}', JSON, 409, "Engage it first"),
        ('{"command": "engage"}', JSON, 400, "needs a mode"),
        ('{"command": "scuttle"}', JSON, 400, "`command`"),
        ('{"command": "adjust", "degrees": NaN}', JSON, 400, "`degrees`"),
        ('{"command": "adjust", "degrees": true}', JSON, 400, "`degrees`"),
        ("[", JSON, 400, "Invalid JSON"),
        (" " * 130_000, JSON, 413, "too large"),
        ('{"command": "route", "marks": []}', JSON, 400, "`marks`"),
        ('{"command": "drop-mark", "mark": {"lat": 91, "lon": 0}}', JSON, 400, "`lat`"),
        ('{"command": "response", "response": "brisk"}', JSON, 400, "economy"),
        ('{"command": "tack"}', JSON | {"X-Given-At": "-1"}, 409, "held up"),
        ('{"command": "tack"}', JSON | {"X-Given-At": "1e12"}, 409, "held up"),
        ('{"command": "tack"}', JSON | {"X-Given-At": "nan"}, 409, "held up"),
        (STANDBY, JSON | {"X-Given-At": "noon"}, 400, "X-Given-At"),
        (STANDBY, {"Content-Type": "text/plain"}, 415, "JSON"),
        (STANDBY, JSON | {"Origin": "http://elsewhere.example"}, 403, "origin"),
        (STANDBY, JSON | {"Host": "elsewhere.example"}, 403, "host"),
    ],
    ids=range(17),
)
def test_a_refusal_says_why(bench, body, headers, status, reason):
    answer = bench.pilot.request("POST", "/api/command", body, headers)
    assert (answer[0], reason in answer[1]["error"]) == (status, True), answer


def test_a_second_pilot_for_the_same_boat_is_turned_away(bench):
    done = autopilot("run", bench.boat_file, timeout=60)
    assert (done.returncode, "Stop the pilot that is running" in done.stderr) == (1, True)
