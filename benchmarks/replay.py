"""Times `autopilot replay`, and watches its memory over a long log. Linux only.

python -m benchmarks.replay LOG... [--hours N] [--each SECONDS]

Start-up is the time to replay a log of one sentence. It is taken beside each run, since a shared
machine's speed wanders. The long log is the first one over and over, through standard input.
"""

import json
import os
import resource
import subprocess
import sys
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import click

from benchmarks.daemon import peak_megabytes
from hil.sentences import seal

REPLAY = [sys.executable, "-m", "autopilot", "replay", "--json"]


class Run(NamedTuple):
    log_s: int
    sentences: int
    processor_s: float
    """The processor time of the whole command."""
    without_start_up_s: float
    alarms: list[str]


def processor_seconds() -> float:
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    return used.ru_utime + used.ru_stime


def once(log: Path) -> tuple[float, dict[str, Any]]:
    before = processor_seconds()
    summary = json.loads(subprocess.run([*REPLAY, log], capture_output=True, check=True).stdout)
    return processor_seconds() - before, summary


def start_up() -> float:
    with TemporaryDirectory() as folder:
        (log := Path(folder, "log")).write_bytes(seal("HEHDT,10.0,T"))
        return once(log)[0]


def timed(log: Path, seconds: float) -> Run:
    """Replays a log until `seconds` of processor time are used, and returns the median times."""
    times, net = list[float](), list[float]()
    while not times or sum(times) < seconds:
        taken, summary = once(log)
        times.append(taken)
        net.append(taken - start_up())
    sentences = sum(summary["sentences"]["used"].values()) + summary["sentences"]["ignored"]
    alarms = [alarm["code"] for alarm in summary["alarms"]]
    return Run(summary["duration_s"], sentences, median(times), median(net), alarms)


def long_log(log: Path, laps: int) -> None:
    before, peaks = processor_seconds(), []
    with subprocess.Popen([*REPLAY, "-"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as replay:
        assert replay.stdin
        for _ in range(laps):
            replay.stdin.write(log.read_bytes())
            peaks.append(peak_megabytes(replay))
        seconds = json.loads(replay.communicate()[0])["duration_s"]
    print(
        f"{seconds / 3600:.1f} h at {seconds / (processor_seconds() - before):.0f} times real time"
    )
    tenths = [*peaks[:: -(-laps // 10)], peaks[-1]]
    print("peak memory along the way, MB:", *(f"{peak:.0f}" for peak in tenths))


@click.command()
@click.argument("logs", type=Path, nargs=-1, required=True)
@click.option("--hours", default=30, help="0 leaves the long log out.")
@click.option("--each", default=20.0, help="Seconds for which each log is run again.")
def main(logs: tuple[Path, ...], hours: int, each: float) -> None:
    start, lengths = median(start_up() for _ in range(9)), []
    print(f"Python {sys.version.split()[0]}, {os.cpu_count()} cores. Start-up is {start:.2f} s.")
    print(f"{'':36} minutes  a second  speed  with start-up")
    for log in logs:
        seconds, sentences, taken, net, alarms = timed(log, each)
        lengths.append(seconds)
        print(
            f"{log.name:36} {seconds / 60:7.0f} {sentences / seconds:9.0f}"
            f" {seconds / net:6.0f} {seconds / taken:14.0f} ",
            *alarms,
            flush=True,
        )
    if hours:
        long_log(logs[0], -(-hours * 3600 // lengths[0]))


if __name__ == "__main__":
    main()
