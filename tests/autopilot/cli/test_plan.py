import json

import pytest

from autopilot.config.gpx import read_route
from policies.geodesy import Plane, Position
from tests.autopilot.cli.test_commands import POLAR, run
from tests.coasts import MARK, box, line, write_areas

ISLAND = box(-900, -400, -600, 300)


def plan(*more, start=-1500, wind=("--twd", 0, "--tws", 12)):
    ends = ("{:.6f},{:.6f}".format(*each) for each in (MARK.moved(start), MARK))
    leg = [word for pair in zip(("--from", "--to"), ends, strict=True) for word in pair]
    return run("plan", "--polar", POLAR, *leg, *wind, "--cell-m", 30, *more)


@pytest.mark.long
def test_a_plan_gives_a_time_a_route_that_clears_the_land_and_a_picture(tmp_path):
    coast, gpx, plot = (tmp_path / name for name in ("coast.json", "route.gpx", "plan.png"))
    done = plan("--avoid", write_areas(coast, ISLAND), "--gpx", gpx, "--plot", plot, "--json")
    result = json.loads(done.stdout)
    track = [Plane(MARK).place(Position(*each)) for each in result["track"]]
    assert (track[0], track[-1]) == pytest.approx((-1500, 0), abs=1)
    assert line(*track).distance(ISLAND) > 25
    assert 0 < result["sd_s"] < result["eta_s"] / 10
    assert result["eta_s"] > json.loads(plan("--json").stdout)["eta_s"]
    assert len(read_route(gpx).marks) == len(track)
    assert plot.read_bytes().startswith(b"\x89PNG")


def test_a_plan_is_told_in_words():
    assert "nm over the ground, for 0.81 direct" in plan("--set", 90, "--drift", 0.5).stdout


def test_a_start_on_land_is_refused_before_solving(tmp_path):
    done = plan("--avoid", write_areas(tmp_path / "coast.json", ISLAND), start=-700)
    assert (done.exit_code, "is on land" in done.stderr, "Solving" in done.stderr) == (1, 1, 0)


def test_half_a_wind_is_refused():
    assert "both --twd and --tws" in plan(wind=("--twd", 0)).stderr


def test_reproduce_turning_gives_his_times_and_figures(tmp_path):
    result = json.loads(run("reproduce", "turning", "--figures", tmp_path, "--json").stdout)
    times = [result[f"{name}_s"] for name in ("upwind", "downwind", "downwind_straight")]
    assert times == pytest.approx([61, 41, 47], abs=1)
    assert {path.stem for path in tmp_path.glob("*.png")} == {"polar", "open-water", "obstacle"}
