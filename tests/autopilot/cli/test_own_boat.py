import json
import subprocess
import sys
from subprocess import PIPE

import pytest

from autopilot import load_boat
from autopilot.hosts.child import free_address
from autopilot.hosts.lockstep import fit_out
from autopilot.hosts.own_boat import with_own_boat
from hil import Scenario
from policies import InputError
from policies.catalogue import SHIPPED
from policies.geodesy import Position
from tests.coasts import box, write_areas
from tests.processes import autopilot_json, started

BUOY = Position(-36.8, 174.8)
MARKS = "marks: [{name: Buoy, lat: -36.8, lon: 174.8}]"


def boat_file(folder, *lines, length_m=10):
    real = "inputs: [{port: /dev/ttyS8}]", "drive: {type: pypilot, port: /dev/ttyS9}"
    path = folder / "boat.yaml"
    path.write_text(
        "\n".join([f"polar: {SHIPPED / 'demo.pol'}", f"length_m: {length_m}", *real, *lines])
    )
    return path


def test_the_simulator_sails_the_users_own_route(tmp_path):
    result = autopilot_json("sim", "--lockstep", "--boat", boat_file(tmp_path, MARKS))
    assert (result["finished"], result["marks_reached"], result["alarms"]) == (True, 1, [])


def test_it_takes_the_settings_but_never_the_ports_or_the_saved_state(tmp_path):
    write_areas(tmp_path / "coast.json", box(-100, -600, 100, -150), mark=BUOY)
    more = "avoid: coast.json", "response: economy", "outputs: [{port: /dev/ttyS7}]"
    path = boat_file(tmp_path, MARKS, *more, "state_dir: kept", "manoeuvres: {gybe: never}")
    scenario, settings = with_own_boat(Scenario(), path)
    own, copy = load_boat(path), fit_out(scenario, **settings)
    assert copy.route == own.route
    for key in ("avoid", "response", "manoeuvres"):
        assert getattr(copy.settings, key) == getattr(own.settings, key)
    assert "ttyS" not in copy.settings.model_dump_json()
    assert copy.settings.state_dir != own.settings.state_dir
    assert not own.charts.shore.bars(scenario.start.position)


def test_a_boat_beyond_the_simulator_is_refused(tmp_path):
    with pytest.raises(InputError, match="1 to 40 m"):
        with_own_boat(Scenario(), boat_file(tmp_path, length_m=60))


@pytest.mark.long
def test_with_no_drive_a_hand_steers_by_the_real_daemons_advice(tmp_path):
    address, path = free_address(), tmp_path / "boat.yaml"
    lines = f"polar: {SHIPPED / 'demo.pol'}", MARKS, f"web: {{listen: '{address}'}}"
    path.write_text("\n".join(lines))
    assert with_own_boat(Scenario(), path, fit_drive=True)[0].crew.steers is False
    options = "--boat", path, "--folder", tmp_path / "sim", "--speed=5", "--json"
    command = [sys.executable, "-m", "autopilot", "sim", *options]
    with subprocess.Popen(command, stdout=PIPE, stderr=PIPE, text=True) as sim:
        try:
            assert "Start the pilot" in sim.stderr.readline()
            with started(tmp_path / "sim/boat.yaml", address, 5) as pilot:
                assert pilot.state()["drive"]["type"] is None
                result = json.loads(sim.communicate(timeout=300)[0])
        finally:
            sim.kill()
    assert (result["finished"], result["tacks"] > 0) == (True, True)
