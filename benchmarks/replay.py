"""Times `autopilot replay`, and watches its memory over a long log. Linux only.

python -m benchmarks.replay LOG... [--hours N]

Start-up is the time to replay a log of one sentence. The long log is the first one over and over,
through standard input.
"""

import json
import os
import resource
import statistics
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import click

from benchmarks.daemon import peak_megabytes
from hil.sentences import seal

REPLAY = [sys.executable, "-m", "autopilot", "replay", "--json"]
TIMED_FOR_S, MOST_RUNS = 8.0, 9
"""A short replay is run again until it has had this long, and the median is taken."""


class Run(NamedTuple):
    log_s: int
    sentences: int
    processor_s: float
    """For the whole command."""
    alarms: list[str]


def processor_seconds() -> float:
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    return used.ru_utime + used.ru_stime


def timed(log: Path) -> Run:
    times: list[float] = []
    while sum(times) < TIMED_FOR_S and len(times) < MOST_RUNS:
        before = processor_seconds()
        summary = json.loads(subprocess.run([*REPLAY, log], capture_output=True, check=True).stdout)
        times.append(processor_seconds() - before)
    sentences = sum(summary["sentences"]["used"].values()) + summary["sentences"]["ignored"]
    alarms = [alarm["code"] for alarm in summary["alarms"]]
    return Run(summary["duration_s"], sentences, statistics.median(times), alarms)


def start_up() -> float:
    with TemporaryDirectory() as folder:
        (log := Path(folder, "log")).write_bytes(seal("HEHDT,10.0,T"))
        return timed(log).processor_s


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
    print("peak memory after each lap, MB:", *(f"{peak:.0f}" for peak in peaks))


@click.command()
@click.argument("logs", type=Path, nargs=-1, required=True)
@click.option("--hours", default=30, help="0 leaves the long log out.")
def main(logs: tuple[Path, ...], hours: int) -> None:
    start, lengths = start_up(), []
    print(f"Python {sys.version.split()[0]}, {os.cpu_count()} cores. Start-up is {start:.2f} s.")
    print(f"{'':36} minutes  a second  speed  with start-up")
    for log in logs:
        seconds, sentences, taken, alarms = timed(log)
        lengths.append(seconds)
        print(
            f"{log.name:36} {seconds / 60:7.0f} {sentences / seconds:9.0f}"
            f" {seconds / (taken - start):6.0f} {seconds / taken:14.0f} ",
            *alarms,
            flush=True,
        )
    if hours:
        long_log(logs[0], -(-hours * 3600 // lengths[0]))


if __name__ == "__main__":
    main()
