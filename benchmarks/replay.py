"""Times `autopilot replay`, and watches its memory over a long log. Linux only.

python -m benchmarks.replay LOG... [--hours N]

The long log is the first one over and over, through standard input.
"""

import json
import os
import resource
import subprocess
import sys
from pathlib import Path

import click

from benchmarks.daemon import peak_megabytes

REPLAY = [sys.executable, "-m", "autopilot", "replay", "--json"]


def processor_seconds() -> float:
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    return used.ru_utime + used.ru_stime


def timed(log: Path) -> tuple[int, int, float, list[str]]:
    """Its seconds and sentences, the processor time for the whole command, and its alarms."""
    before = processor_seconds()
    summary = json.loads(subprocess.run([*REPLAY, log], capture_output=True, check=True).stdout)
    sentences = sum(summary["sentences"]["used"].values()) + summary["sentences"]["ignored"]
    alarms = [alarm["code"] for alarm in summary["alarms"]]
    return summary["duration_s"], sentences, processor_seconds() - before, alarms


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
    print(f"Python {sys.version.split()[0]}, {os.cpu_count()} cores. Start-up is counted.")
    lengths = []
    for log in logs:
        seconds, sentences, taken, alarms = timed(log)
        lengths.append(seconds)
        rate = f"{sentences / seconds:3.0f} sentences a second"
        print(
            f"{log.name:36} {seconds / 60:4.0f} min, {rate}: {seconds / taken:4.0f} times",
            *alarms,
            flush=True,
        )
    if hours:
        long_log(logs[0], -(-hours * 3600 // lengths[0]))


if __name__ == "__main__":
    main()
