"""Measures the real daemon as it sails a scenario in real time. Linux only.

python -m benchmarks.daemon [--seconds N] [--scenario NAME]
"""

import json
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import click
import numpy as np
from numpy.typing import NDArray

from autopilot.hosts.child import ChildPilot, free_address
from hil.rig import Rig
from hil.scenario import load_scenario

STOPWATCH = """
import atexit, json, time
from autopilot.cli.startup import import_filters
import_filters()
from autopilot.daemon.loop import Daemon

tick, times = Daemon._tick, []

def timed(*arguments):
    started = time.monotonic()
    tick(*arguments)
    times.append((started, time.monotonic() - started))

Daemon._tick = timed
atexit.register(lambda: json.dump(times, open({path!r}, "w")))
"""
"""This runs as the daemon's interpreter starts.

It times whole ticks: ports, core and publishing.
"""


def cpu_seconds(process: subprocess.Popen[bytes]) -> float:
    fields = Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def peak_megabytes(process: subprocess.Popen[bytes]) -> float:
    status = Path(f"/proc/{process.pid}/status").read_text()
    return int(status.partition("VmHWM:")[2].split()[0]) * 1024 / 1e6


@contextmanager
def sailing(folder: Path, scenario: str = "windward-leeward") -> Iterator[tuple[ChildPilot, float]]:
    """Starts a daemon with its ticks timed, and yields it with its time to reach route mode."""
    address = free_address()
    (folder / "sitecustomize.py").write_text(STOPWATCH.format(path=str(folder / "ticks.json")))
    environment = os.environ | {"PYTHONPATH": str(folder), "OPENBLAS_NUM_THREADS": "1"}
    with Rig(load_scenario(scenario), folder) as rig:
        boat_file, launched = rig.write_boat_file(web={"listen": address}), time.monotonic()
        with ChildPilot(boat_file, address, 1.0, environment) as pilot:
            pilot.wait_until_listening()
            while pilot.order("engage", mode="route")[0] != 200:
                time.sleep(0.05)
            yield pilot, time.monotonic() - launched


def timed_ticks(folder: Path) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Returns when each tick began, on the monotonic clock, and the milliseconds that it took.

    The daemon must have ended first.
    """
    began, took = np.array(json.loads((folder / "ticks.json").read_text())).T
    return began, took * 1000


@click.command()
@click.option("--seconds", default=300)
@click.option("--scenario", default="windward-leeward", help="`channel` is near land.")
def main(seconds: int, scenario: str) -> None:
    with TemporaryDirectory() as name:
        folder = Path(name)
        with sailing(folder, scenario) as (pilot, ready):
            used = cpu_seconds(pilot.process)
            for _ in range(seconds):
                time.sleep(1)
                pilot.state()
            share = (cpu_seconds(pilot.process) - used) / seconds
            memory = peak_megabytes(pilot.process)
        _, ticks = timed_ticks(folder)
        recorded = sum(file.stat().st_size for file in (folder / "state/recordings").iterdir())
    print(f"Python {sys.version.split()[0]}, {os.cpu_count()} cores, {seconds} s")
    median, worst = np.percentile(ticks, [50, 99])
    print(f"tick      median {median:.2f} ms, 99th percentile {worst:.2f} ms")
    print(f"CPU       {share:.1%} of a core")
    print(f"memory    {memory:.0f} MB at most")
    print(f"steering  {ready:.1f} s after launch")
    print(f"recording {recorded / seconds * 86_400 / 1e6:.0f} MB a day")


if __name__ == "__main__":
    main()
