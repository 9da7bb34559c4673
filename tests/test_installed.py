"""Reaches each library once, so that `make test-lowest` finds one that is declared too low."""

import pytest

from hil.scenario import STANDARD
from policies.catalogue import SHIPPED
from tests.processes import autopilot, autopilot_json, engage, eventually, on_the_bench

POLAR = SHIPPED / "demo.pol"


@pytest.mark.long
def test_a_leg_is_planned_round_the_built_in_coast_and_drawn(tmp_path):
    leg = "--from", "42.72,10.33", "--to", "42.72,10.46", "--twd", 90, "--tws", 12
    plan = autopilot_json(
        "plan", "--polar", POLAR, *leg, "--avoid", "world", "--plot", tmp_path / "a.png"
    )
    assert plan["eta_s"] == pytest.approx(5500, rel=0.4)
    assert (tmp_path / "a.png").stat().st_size > 10_000


def test_a_passage_is_routed_through_a_forecast_and_written_for_a_plotter(tmp_path):
    leg = "--from", "49,-8.1", "--to", "49.05,-7.9", "--depart", "2026-06-21T11:00Z"
    files = "--forecast", STANDARD / "first-passage.grb2", "--gpx", tmp_path / "route.gpx"
    assert autopilot_json("plan", "--polar", POLAR, *leg, *files)["eta_s"] < 7200
    assert "<rtept" in (tmp_path / "route.gpx").read_text()


@pytest.mark.long
def test_the_daemon_steers_among_ships_and_its_recording_is_reported(tmp_path):
    ship = {"name": "NORDIC", "north_m": 3000, "east_m": 0, "course_deg": 0, "speed_kn": 15}
    with on_the_bench(tmp_path, {"ships": [ship]}) as bench:
        engage(bench.pilot)
        eventually(lambda: bench.world.drive.holding and bench.pilot.state()["traffic"])
        assert "route" in autopilot("ctl", "--boat", bench.boat_file).stdout
    report = tmp_path / "report.html"
    summary = autopilot_json("replay", tmp_path / "state/recordings", "--report", report)
    assert summary["rudder_orders"]["different"] == 0
    assert "<svg" in report.read_text() or "<img" in report.read_text()
