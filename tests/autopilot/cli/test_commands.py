import json
import os
import shutil
import subprocess
import sys
import threading
from contextlib import contextmanager
from pathlib import Path
from random import Random

import pytest
import yaml
from click.testing import CliRunner

from autopilot.cli import main
from autopilot.hosts.child import free_address
from hil.cables import PseudoTerminal
from hil.drives.pypilot import MotorController
from policies.catalogue import SHIPPED
from tests.processes import engage, eventually, started

POLAR = SHIPPED / "demo.pol"
TURN = "start: {heading_deg: 270}\nmarks: [{north_m: -70, east_m: -70}]\nduration_s: 200\n"


def run(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


@pytest.mark.long
def test_the_demo_finishes_from_a_built_wheel_outside_the_checkout(tmp_path):
    checkout, pip = Path(__file__).parents[3], [sys.executable, "-m", "pip", "--quiet"]
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=checkout, check=True)
    [wheel] = tmp_path.glob("*.whl")
    subprocess.run(
        [*pip, "install", "--no-deps", "--no-index", "--target", tmp_path, wheel], check=True
    )
    command = [sys.executable, tmp_path / "bin/autopilot", "demo", "--headless", "--json"]
    environment = os.environ | {"PYTHONPATH": str(tmp_path)}
    done = subprocess.run(
        command, cwd=tmp_path, env=environment, stdout=subprocess.PIPE, check=True
    )
    result = json.loads(done.stdout)
    assert (result["finished"], result["tacks"] > 0) == (True, True)
    assert {"radial"} <= set(result["planners"]) <= {"radial", "shifting"}


def test_polar_gives_a_speed_and_a_table():
    assert (
        json.loads(run("polar", POLAR, "--twa", -90, "--tws", 12, "--json").stdout)["speed_kn"] == 7
    )
    assert "Beat at" in run("polar", POLAR).stdout


@pytest.mark.long
def test_solve_builds_only_what_is_missing(tmp_path):
    shutil.copytree(SHIPPED, tmp_path / "own")
    next((tmp_path / "own").glob("radial*")).unlink()
    solve = ("solve", SHIPPED / "demo.yaml", "--into", tmp_path / "own", "--json")
    assert [json.loads(run(*solve).stdout)["solved"] for _ in range(2)] == [1, 0]


@pytest.mark.long
def test_reproduce_radial_gives_both_tacks_at_each_point():
    problem = ("--polar", POLAR, "--sigma", 0, "--drift", 0, "--grid", "200x200")
    result = json.loads(
        run("reproduce", "radial", *problem, "--at", "1.1,-1.5708", "--json").stdout
    )
    [[starboard, port]] = result["values"]
    assert (starboard, port) == pytest.approx((20, 22), rel=0.01)


@pytest.mark.parametrize("planner", ["radial", "shifting"])
def test_plot_draws_either_kind_of_policy(tmp_path, planner):
    assert run("plot", next(SHIPPED.glob(f"{planner}*")), tmp_path / "policy.svg").exit_code == 0
    assert f"The {planner} policy" in (tmp_path / "policy.svg").read_text()


def test_sim_in_lockstep_judges_a_scenario(tmp_path):
    (tmp_path / "turn.yaml").write_text(TURN + "faults: [{kind: log-silent, at_s: 10}]")
    result = json.loads(run("sim", tmp_path / "turn.yaml", "--lockstep", "--json").stdout)
    assert (result["finished"], result["alarms"], result["breaches"]) == (True, ["log-silent"], [])


@pytest.mark.parametrize(
    "arguments",
    [
        ("run", "nowhere.yaml"),
        ("run", SHIPPED / "demo.yaml"),
        ("solve", POLAR),
        ("polar", SHIPPED / "demo.yaml"),
        ("polar", SHIPPED),
        ("polar", POLAR, "--twa", "nan", "--tws", 5),
        ("replay", "nowhere.nmea"),
        ("sim", "nowhere"),
        ("plot", POLAR, "policy.png"),
        ("race", "--polar", POLAR, "--tws", 10),
        ("race", "--polar", POLAR, "--tws", 10, "--wind-trace", POLAR),
        ("reproduce", "radial", "--polar", POLAR, "--grid", "big"),
    ],
    ids=lambda arguments: " ".join(Path(str(each)).name for each in arguments),
)
def test_bad_input_exits_with_a_message_and_no_traceback(arguments):
    done = run(*arguments)
    assert (done.exit_code != 0, done.stdout, "Error: " in done.stderr) == (True, "", True)


def test_sim_does_not_overwrite_a_real_boats_files(tmp_path):
    (tmp_path / "boat.yaml").write_text("polar: mine.pol")
    assert "would be lost" in run("sim", "--folder", tmp_path).stderr
    assert (tmp_path / "boat.yaml").read_text() == "polar: mine.pol"


@contextmanager
def bench_wiring(folder, speed, real_drive):
    """Null-modem cables between two pairs of ports. A real drive is at the end of the second."""
    names = ("sim-nmea", "pilot-nmea", "sim-drive", "pilot-drive")
    ports, done = [PseudoTerminal(folder / name) for name in names], threading.Event()
    drive = MotorController(0.1, Random(0))

    def carry():
        while not done.wait(0.1 / speed):
            ports[0].write(ports[1].read())
            ports[1].write(ports[0].read())
            sent = ports[3].read()
            ports[2].write(sent)
            ports[3].write(drive.step(0.1, sent, None, ()) if real_drive else ports[2].read())

    thread = threading.Thread(target=carry)
    thread.start()
    try:
        yield [port.far_end for port in ports]
    finally:
        done.set()
        thread.join()
        for port in ports:
            port.close()


@pytest.mark.long
@pytest.mark.parametrize("real_drive", [False, True], ids=["emulated drive", "real drive"])
def test_a_pilot_on_the_bench_sails_the_simulator_over_serial_ports(tmp_path, real_drive):
    (tmp_path / "turn.yaml").write_text(TURN.replace("-70", "-150"))
    boat_file, address, speed = tmp_path / "pilot/boat.yaml", free_address(), 5
    with bench_wiring(tmp_path, speed, real_drive) as (sim_nmea, nmea, sim_drive, drive):
        command = [sys.executable, "-m", "autopilot", "sim", tmp_path / "turn.yaml", "--json"]
        command += [f"--speed={speed}", "--folder", boat_file.parent, "--nmea-port", sim_nmea]
        command += ["--real-drive"] if real_drive else ["--drive-port", sim_drive]
        with subprocess.Popen(command, stdout=subprocess.PIPE) as sim:
            boat = eventually(lambda: boat_file.exists() and yaml.safe_load(boat_file.read_text()))
            boat["inputs"][0]["port"], boat["drive"]["port"] = nmea, drive
            boat_file.write_text(yaml.safe_dump(boat | {"web": {"listen": address}}))
            with started(boat_file, address, speed) as pilot:
                engage(pilot)
                assert json.loads(sim.communicate()[0])["finished"]
