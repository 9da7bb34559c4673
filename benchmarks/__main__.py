"""Regenerates every figure in docs/benchmarks.md, and keeps each benchmark's output in a file.

python -m benchmarks [NAME...] [--data FOLDER] [--into FOLDER] [--peer PROGRAM] [--quick]
"""

import shlex
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

import click

SUN_ODYSSEY = "{data}/polars/sun-odyssey-40.pol"
BAVARIA = "{data}/polars/Bavaria_32-2.pol"
ELBA = "{data}/coasts/elba_tuscan_archipelago.geojson"
GENEVA = "{data}/logs/irene_geneva_race_2014.nmea"
MEDITERRANEAN = "{data}/forecasts/west_mediterranean_2013.grb"
WINDS = f"{MEDITERRANEAN} {{data}}/forecasts/pacific*.grb {{data}}/forecasts/bzip2*"
DAYS = f"{SUN_ODYSSEY} {{data}}/wind/*.csv {{data}}/more-wind/*.csv"
FLEET = " ".join(
    f"--boat {{data}}/polars/{name} {length}"
    for name, length in {
        "OE36_swedish.txt": 10.9,
        "First_36.7.txt": 10.7,
        "Beneteau_375.pol": 11.3,
        "BavariaMatch35.pol": 10.8,
        "Mumm_30_title_line.txt": 9.4,
        "Akilaria_RC2_decimal_comma.pol": 12.2,
    }.items()
)
LEARNERS = ("ppo", "continuous"), ("ppo", "discrete"), ("sac", "continuous"), ("ars", "discrete")


class Benchmark(NamedTuple):
    command: str
    quick: str = ""
    """These options make it short enough to show in a minute or so whether it runs."""


BENCHMARKS = {
    "race": Benchmark(
        f"autopilot race --polar {SUN_ODYSSEY} --tws 10 --shift-sd 8 --runs 2000", "--runs 4"
    ),
    "days": Benchmark(f"benchmarks.days {DAYS}"),
    "beats": Benchmark(f"benchmarks.days {DAYS} --leave-one-out --expect", "--as-shipped"),
    "runs": Benchmark(f"benchmarks.days {DAYS} --leave-one-out --downwind", "--as-shipped"),
    "wind-model": Benchmark(f"benchmarks.wind_model {DAYS}"),
    "whole-loop-days": Benchmark(f"benchmarks.whole_loop_days {DAYS}", "--count 4"),
    "whole-loop": Benchmark(f"benchmarks.whole_loop {SUN_ODYSSEY} --count 40", "--count 2"),
    "courses": Benchmark("benchmarks.courses", "--count 2"),
    "roundings": Benchmark("benchmarks.roundings", "--count 2"),
    "solvers": Benchmark(
        f"benchmarks.solvers {SUN_ODYSSEY} --values {{data}}/reference/radial-values.csv {{peer}}",
        "--races 4",
    ),
    "waiting": Benchmark(f"benchmarks.waiting {SUN_ODYSSEY} {ELBA}"),
    "coastal": Benchmark(f"benchmarks.coastal {SUN_ODYSSEY} --coast {ELBA}", "--no-yardstick"),
    "chart": Benchmark(f"autopilot reproduce chart --coast {ELBA}"),
    "turning": Benchmark("autopilot reproduce turning"),
    "passages": Benchmark("benchmarks.passages --first 1000 --count 100", "--count 1"),
    "passages-absent": Benchmark("benchmarks.passages --first 5000 --absent", "--count 1"),
    **{
        f"{name}-{mdp}": Benchmark(
            f"autopilot train {name} {{into}}/{name}-{mdp} --mdp {mdp} --polar {BAVARIA}",
            "--steps 3000",
        )
        for name, mdp in LEARNERS
    },
    "upwind": Benchmark(f"autopilot reproduce upwind-mdp --polar {BAVARIA}", "--leg-nm 1"),
    "upwind-8-knots": Benchmark(
        f"autopilot reproduce upwind-mdp --polar {BAVARIA} --tws 8", "--leg-nm 1"
    ),
    "calibration": Benchmark("benchmarks.calibration", "--count 1"),
    "bay-logs": Benchmark("benchmarks.logs {data}/logs/*sfbay*.nmea"),
    "lake-log": Benchmark(f"benchmarks.logs {GENEVA}"),
    "steering": Benchmark("benchmarks.steering --plot {into}/steering.png", "--cases 1"),
    "no-sensor": Benchmark("benchmarks.no_sensor --first 3000", "--count 1"),
    "first-beat": Benchmark(f"benchmarks.no_polar beat {FLEET} --first 2000", "--count 1"),
    "learnt-polar": Benchmark(f"benchmarks.no_polar learn {FLEET} --first 1000 --count 1"),
    **{
        name: Benchmark(f"benchmarks.cruising {name} --first 1000", "--count 2")
        for name in ("tide", "dodge", "gusts", "compass")
    },
    "starts": Benchmark("benchmarks.racing starts --first 3000 --count 100", "--count 2"),
    "debrief": Benchmark("benchmarks.racing debrief --first 3000 --count 20", "--count 1"),
    "seeking": Benchmark(f"benchmarks.seeking {GENEVA}", "--count 2"),
    "router": Benchmark(f"benchmarks.routing size {SUN_ODYSSEY} {MEDITERRANEAN}"),
    "router-peer": Benchmark(
        f"benchmarks.routing peer {SUN_ODYSSEY} {WINDS} --first 2000", "--count 1"
    ),
    "forecast-passages": Benchmark(
        "benchmarks.forecast_passages --count 2 --plot {into}", "--count 1 --miles 5"
    ),
    "forecast-gain": Benchmark("benchmarks.forecast_passages --point", "--count 1 --miles 5"),
    "encounters": Benchmark("benchmarks.encounters --first 11000 --plot {into}", "--count 1"),
    "encounters-absent": Benchmark(
        "benchmarks.encounters --first 20000 --count 40 --absent", "--count 1"
    ),
    "uncrewed": Benchmark(
        "benchmarks.uncrewed station yacht-station survey --plot {into}", "--count 1"
    ),
    "uncrewed-races": Benchmark(
        "benchmarks.uncrewed triangle windward-leeward --first 3000 --plot {into}", "--count 1"
    ),
    "crowded-sea": Benchmark("benchmarks.crowded_sea", "--seconds 70 --no-flood"),
    "full-bus": Benchmark("benchmarks.full_bus", "--seconds 10"),
    "campaign": Benchmark("benchmarks.campaign --first 420000 --count 2000", "--count 2"),
    "campaign-uncrewed": Benchmark(
        "benchmarks.campaign --uncrewed --first 8000 --count 1000", "--count 2"
    ),
    "soak": Benchmark("benchmarks.soak", "--hours 1"),
    "daemon": Benchmark("benchmarks.daemon --seconds 100", "--seconds 5"),
    "daemon-near-land": Benchmark(
        "benchmarks.daemon --seconds 100 --scenario channel", "--seconds 5"
    ),
    "clients": Benchmark("benchmarks.clients", "--rounds 1"),
    "replay": Benchmark(f"benchmarks.replay {GENEVA} {{data}}/logs/*.nmea", "--hours 0 --each 3"),
}


def arguments(command: str, data: Path, into: Path, peer: Path | None) -> list[str]:
    """Expands a command into the words to run. Raises FileNotFoundError for missing data."""
    words: list[str] = []
    for word in shlex.split(command):
        if word == "{peer}":
            words += ["--peer", str(peer)] if peer else []
        elif word.startswith("{data}/"):
            pattern = word.removeprefix("{data}/")
            if not (found := sorted(data.glob(pattern))):
                raise FileNotFoundError(data / pattern)
            words += [str(path) for path in found if str(path) not in words]
        else:
            words.append(word.format(into=into))
    return [sys.executable, "-m", *words]


@click.command()
@click.argument("names", nargs=-1, type=click.Choice(list(BENCHMARKS)), metavar="[NAME]...")
@click.option("--data", type=Path, default="../shared/data", show_default=True)
@click.option("--into", type=Path, help="[default: a dated folder in build]")
@click.option("--peer", type=Path, help="The C++ radial solver, built.")
@click.option("--quick", is_flag=True, help="With samples too small to mean anything.")
def main(
    names: tuple[str, ...], data: Path, into: Path | None, peer: Path | None, quick: bool
) -> None:
    into = into or Path("build", time.strftime("bench-%Y%m%d-%H%M%S"))
    into.mkdir(parents=True, exist_ok=True)
    failed = []
    for name in names or BENCHMARKS:
        command, smaller = BENCHMARKS[name]
        try:
            words = arguments(f"{command} {smaller * quick}", data, into, peer)
        except FileNotFoundError as missing:
            click.echo(f"== {name}: skipped, for want of {missing}")
            continue
        click.echo(f"== {name}")
        started = time.monotonic()
        done = subprocess.run(words, stdout=subprocess.PIPE, text=True, check=False)
        (into / f"{name}.txt").write_text(done.stdout)
        click.echo(f"{done.stdout}({time.monotonic() - started:.0f} s)\n")
        failed += [name] * bool(done.returncode)
    if failed:
        raise click.ClickException(f"These failed: {', '.join(failed)}.")
    click.echo(f"The results are in {into}.")


if __name__ == "__main__":
    main()
