"""`autopilot plan` by a forecast."""

import json
import math

import gpxpy
import pytest

from policies.files.times import time_text
from policies.units import HOUR
from tests.autopilot.cli.test_commands import POLAR, run
from tests.forecasts import ISSUED, flow, grib

LEG = "--polar", POLAR, "--from", "50.0,-2.0", "--to", "50.5,-2.0"
DEPART = "--depart", "2026-06-21T06:00Z"


@pytest.fixture
def forecast(tmp_path):
    return "--forecast", grib(tmp_path / "wind.grb", lambda hour: flow(4 * hour, 12))


@pytest.mark.long
def test_it_gives_a_time_a_spread_a_table_a_route_and_a_picture(tmp_path, forecast):
    files = "--gpx", tmp_path / "a.gpx", "--plot", tmp_path / "a.png"
    result = json.loads(run("plan", *LEG, *DEPART, *forecast, *files, "--json").stdout)
    assert (result["track"][0], result["track"][-1]) == ([50, -2], [50.5, -2])
    assert result["tacks"] == 1
    assert result["if_wrong"]["15% stronger"] < result["eta_s"] < result["if_wrong"]["3 h late"]
    assert 0 < result["sd_s"] < result["eta_s"] / 5
    assert len(result["hours"]) == math.ceil(result["eta_s"] / HOUR) + 1
    [written] = gpxpy.parse((tmp_path / "a.gpx").read_text()).routes
    assert len(written.points) == len(result["track"])
    assert written.points[-1].time.timestamp() == pytest.approx(ISSUED + result["eta_s"], abs=1)
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")
    told = run("plan", *LEG, *DEPART, *forecast)
    assert "2026-06-21T09:00Z" in told.stdout
    assert "knows of no land" in told.stderr


def test_it_says_how_much_is_a_guess_when_the_forecast_ends_early(forecast):
    done = run("plan", *LEG, *forecast, "--depart", "2026-06-22T04:00Z", "--json")
    result = json.loads(done.stdout)
    assert result["guessed_s"] == pytest.approx(result["eta_s"] - 2 * HOUR)
    assert "The forecast ends at 2026-06-22T06:00Z" in done.stderr


def test_it_finds_the_departure_that_carries_the_tide(tmp_path):
    rows = [
        f"{time_text(ISSUED + hour * HOUR)},{lat},{lon},{0 if knots > 0 else 180},{abs(knots):.3f}"
        for hour in range(30)
        for knots in [3 * math.sin(math.tau * (hour - 5) / 12.42)]
        for lat in (49, 52)
        for lon in (-3, -1)
    ]
    (tmp_path / "tide.csv").write_text("\n".join(["time,lat,lon,set_deg,drift_kn", *rows]))
    weather = "--twd", 90, "--tws", 12, "--current-field", tmp_path / "tide.csv"
    until = "--depart-until", "2026-06-21T18:00Z", "--depart-every-h", 2
    result = json.loads(run("plan", *LEG, *DEPART, *weather, *until, "--json").stdout)
    times = [each["eta_s"] for each in result["departures"]]
    assert (len(times), result["depart"]) == (7, "2026-06-21T12:00Z")
    assert max(times) > 1.5 * min(times) == 1.5 * result["eta_s"]


@pytest.mark.parametrize(
    ("more", "words"),
    [
        (("--depart", "2026-06-25T06:00Z"), "from 2026-06-21T06:00Z to 2026-06-22T06:00Z"),
        ((*DEPART, "--to", "55,-2"), "It covers 49°N to 53°N and 4°W to 0°E"),
        ((*DEPART, "--max-wind", 10), "no route keeps within the limits"),
        ((*DEPART, "--max-wave-m", 2), "no forecast of that"),
        ((*DEPART, "--motor-below", 2), "--motor-speed"),
        ((*DEPART, "--depart-until", "2026-06-20"), "before --depart"),
        ((*DEPART, "--depart-until", "2026-07-20"), "100 departures"),
        ((*DEPART, "--cell-m", 5), "Use larger ones"),
        (("--depart", "Tuesday"), "Write it like"),
    ],
)
def test_what_cannot_be_planned_gets_one_message(forecast, more, words):
    done = run("plan", *LEG, *forecast, *more)
    assert done.exit_code in (1, 2)
    assert words in " ".join(done.stderr.split())
    assert not done.stdout
