import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from autopilot import load_boat

SYSTEMD = Path(__file__).parents[2] / "systemd"
UNIT = (SYSTEMD / "sail-autopilot.service").read_text()

needs_systemd = pytest.mark.skipif(
    not shutil.which("systemd-analyze"), reason="needs systemd-analyze"
)


def verify(folder, unit):
    path = folder / "sail-autopilot.service"
    path.write_text(unit.replace("/opt/sail-autopilot/bin/autopilot", shutil.which("true")))
    command = ["systemd-analyze", "verify", "--recursive-errors=no", path]
    return subprocess.run(command, capture_output=True, text=True, check=False)


@needs_systemd
def test_systemd_accepts_the_unit_and_would_not_accept_a_misspelt_one(tmp_path):
    assert (done := verify(tmp_path, UNIT)).returncode == 0, done.stderr
    assert verify(tmp_path, UNIT.replace("WatchdogSec", "WatchdgSec")).returncode != 0


def test_the_installer_lays_out_a_working_boat_and_an_upgrade_keeps_it(tmp_path):
    """Whatever would change this machine is replaced by a command that only takes a note."""
    stubs, root, calls = tmp_path / "stubs", tmp_path / "root", tmp_path / "calls"
    names = ("python3", "useradd", "groupadd", "getent", "udevadm", "systemctl", "apt-get")
    programs = [stubs / name for name in names]
    for program in [*programs, root / "opt/sail-autopilot/bin/pip"]:
        program.parent.mkdir(parents=True, exist_ok=True)
        program.write_text(f'#!/bin/sh\necho "{program.name} $*" >>"{calls}"\n')
        program.chmod(0o755)
    environment = os.environ | {"DESTDIR": str(root), "PATH": f"{stubs}:{os.environ['PATH']}"}
    boat_file = root / "etc/sail-autopilot/boat.yaml"

    (stubs / "getent").write_text("#!/bin/sh\nexit 2\n")
    subprocess.run([SYSTEMD / "install.sh"], env=environment, check=True)
    groups = re.search(r"^SupplementaryGroups=(.*)", UNIT, re.MULTILINE)[1].split()
    assert re.findall(r"groupadd --system (\w+)", calls.read_text()) == groups
    assert {"audio", "gpio"} < {*groups}
    assert load_boat(boat_file).settings.drive is None
    assert (root / "etc/systemd/system/sail-autopilot.service").read_text() == UNIT
    assert "systemctl enable sail-autopilot" in calls.read_text()

    boat_file.write_text("mine")
    subprocess.run([SYSTEMD / "install.sh"], env=environment, check=True)
    assert (boat_file.read_text(), "restart" in calls.read_text()) == ("mine", False)

    # As while a card's image is being prepared.
    (stubs / "udevadm").write_text("#!/bin/sh\nexit 1\n")
    calls.unlink()
    subprocess.run([SYSTEMD / "install.sh"], env=environment, check=True)
    assert "systemctl enable sail-autopilot" in calls.read_text()
