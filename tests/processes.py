"""A real daemon process, wired to the simulator by pseudo-terminals."""

import json
import os
import subprocess
import sys
import time
from contextlib import contextmanager
from functools import partial
from types import SimpleNamespace

from autopilot.hosts.child import ChildPilot, free_address
from hil.rig import Rig
from hil.scenario import Scenario
from tests.lockstep import LockstepRig

PATIENCE_S = 90
"""Only a failing test waits this long."""
REACH = {"start": {"heading_deg": 270}, "marks": [{"east_m": -20_000}]}
IMPATIENT = "import autopilot.jobs.client as c\nc.NICENESS = 0\n"
"""A solve at low priority would wait for the other tests to finish."""


def sabotaged(folder, code):
    """An environment in which Python runs some code first."""
    (folder / "sitecustomize.py").write_text(code)
    return {"PYTHONPATH": os.pathsep.join(filter(None, [str(folder), os.getenv("PYTHONPATH")]))}


def autopilot(*arguments, **options):
    command = [sys.executable, "-m", "autopilot", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=False, **options)


def autopilot_json(*arguments):
    done = autopilot(*arguments, "--json")
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def eventually(condition):
    deadline = time.monotonic() + PATIENCE_S
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)
    return result


def alarms(pilot):
    return [alarm["code"] for alarm in pilot.state()["alarms"]]


def engage(pilot, mode="route"):
    eventually(lambda: pilot.order("engage", mode=mode)[0] == 200)


def sail_on(bench, seconds):
    until = bench.world.t + seconds
    eventually(lambda: bench.world.t > until)


@contextmanager
def started(boat_file, address, speed, **environment):
    with ChildPilot(boat_file, address, speed, os.environ | environment) as pilot:
        pilot.wait_until_listening()
        yield pilot


@contextmanager
def on_the_bench(folder, plan=None, speed=4, settings=None, **environment):
    rig, address = Rig(Scenario.model_validate(REACH | (plan or {})), folder, speed), free_address()
    web = {"listen": address} | (settings or {}).get("web", {})
    boat_file = rig.write_boat_file(**(settings or {}) | {"web": web})
    with started(boat_file, address, speed, **environment) as pilot, rig:
        yield SimpleNamespace(
            rig=rig,
            world=rig.world,
            pilot=pilot,
            restart=lambda: started(boat_file, address, speed),
            boat_file=boat_file,
        )


@contextmanager
def in_lockstep(folder, plan=None, speed=30):
    """As `on_the_bench`, for long voyages in which real time plays no part."""
    rig = LockstepRig(Scenario.model_validate(REACH | (plan or {})), folder, speed)
    boat_file = rig.write_boat_file(web={"listen": (address := free_address())})
    environment = sabotaged(folder, IMPATIENT + rig.daemon_code)
    start = partial(started, boat_file, address, speed, **environment)
    with rig, start() as pilot:
        yield SimpleNamespace(world=rig.world, pilot=pilot, restart=start)
