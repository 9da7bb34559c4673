"""The manual's set-ups, run under the restrictions that the unit file names."""

import os
import re
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace

import pytest
import yaml

from autopilot.hosts.child import free_address
from autopilot.web.client import Client
from hil.rig import Rig
from hil.scenario import Scenario
from tests.processes import IMPATIENT, REACH, alarms, engage, eventually, sabotaged
from tests.serving import connect

UNIT = (Path(__file__).parents[2] / "systemd/sail-autopilot.service").read_text()
CONFINE = Path(__file__).with_name("confine.py")


def confined(root, command, unit=UNIT):
    (root / "unit").write_text(unit)
    (root / "etc/sail-autopilot").mkdir(parents=True, exist_ok=True)
    return [sys.executable, CONFINE, root / "unit", root, *command]


@pytest.fixture(scope="module", autouse=True)
def _can_confine(tmp_path_factory):
    command = confined(tmp_path_factory.mktemp("root"), ["true"])
    if subprocess.run(command, capture_output=True, check=False).returncode:
        pytest.skip("needs root, libseccomp and systemd-analyze")


@contextmanager
def service(root, host="127.0.0.1", plan=None, unit=UNIT, **settings):
    command = [sys.executable, "-P", "-m", "autopilot", "run", "--speed=4"]
    command, state = confined(root, command, unit), root / "var/lib/sail-autopilot"
    rig = Rig(Scenario.model_validate(REACH | (plan or {})), root / "etc/sail-autopilot", 4)
    port, log = free_address().partition(":")[2], root / "journal"
    web = {"listen": f"{host}:{port}"}
    boat_file = rig.write_boat_file(web=web, state_dir=str(state), **settings)
    environment = os.environ | {"PATH": f"{root}/bin:{os.environ['PATH']}"}
    with log.open("wb") as journal:
        process = subprocess.Popen([*command, boat_file], stderr=journal, env=environment)
    try:
        with rig:
            eventually(lambda: "Mode:" in log.read_text() or process.poll() is not None)
            assert process.poll() is None, log.read_text()
            token = (state / "token").read_text().strip() if host != "127.0.0.1" else None
            pilot = Client(f"127.0.0.1:{port}", 60, token)
            yield SimpleNamespace(pilot=pilot, log=log, state=state, world=rig.world)
    finally:
        process.terminate()
        process.wait()


@pytest.mark.parametrize(
    ("code", "error"),
    [
        ("socket.socket(socket.AF_PACKET, socket.SOCK_RAW)", "Address family not supported"),
        ("open('boat.yaml', 'w')", "Read-only file system"),
        ("os.chroot('.')", "Operation not permitted"),
    ],
)
def test_the_restrictions_are_in_force(tmp_path, code, error):
    command = confined(tmp_path, [sys.executable, "-c", f"import os, socket; {code}"])
    assert error in subprocess.run(command, capture_output=True, text=True, check=False).stderr


@pytest.mark.parametrize("netlink", ["AF_NETLINK", ""], ids=["this unit", "an older unit"])
def test_it_lets_phones_in_and_steers(tmp_path, netlink):
    with service(tmp_path, "0.0.0.0", unit=UNIT.replace("AF_NETLINK", netlink)) as boat:
        engage(boat.pilot)
        eventually(lambda: boat.world.drive.holding)
        assert alarms(boat.pilot) == []
        assert (".local:" in boat.log.read_text()) == (not netlink)


def test_the_suggested_alarm_finds_its_sound_file_and_is_in_the_audio_group(tmp_path):
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin/aplay").write_text('#!/bin/sh\n{ cat "$1" && id -Gn; } >"$TMPDIR/played"\n')
    (tmp_path / "bin/aplay").chmod(0o755)
    (tmp_path / "etc/sail-autopilot").mkdir(parents=True)
    (tmp_path / "etc/sail-autopilot/buzzer.wav").write_text("beep ")
    manual = (Path(__file__).parents[2] / "docs/installing.md").read_text()
    suggested = yaml.safe_load(re.search(r"^alarms: .*aplay.*", manual, re.MULTILINE)[0])
    (state := tmp_path / "var/lib/sail-autopilot").mkdir(parents=True)
    (state / "calibration.json").write_text("Damaged, so that there is an alarm.")
    played = tmp_path / "tmp/played"
    with service(tmp_path, **suggested) as boat:
        eventually(lambda: played.exists() and {"beep", "audio"} <= {*played.read_text().split()})
        assert "alarm-command-failed" not in alarms(boat.pilot)


def test_it_talks_on_the_network(tmp_path):
    address = free_address()
    outputs = [{"port": f"tcp-server://{address}"}, {"port": f"udp://{free_address()}"}]
    with service(tmp_path, outputs=outputs) as boat:
        engage(boat.pilot)
        with connect(address) as plotter:
            assert plotter.recv(1) == b"$"
        assert "Cannot open" not in boat.log.read_text()


@pytest.mark.long
def test_it_solves_its_policies(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", sabotaged(tmp_path, IMPATIENT)["PYTHONPATH"])
    with service(tmp_path, plan={"boat": {"length_m": 12}}) as boat:
        eventually(lambda: list(boat.state.glob("policies/*.npz")))
        assert "failed" not in boat.log.read_text()
