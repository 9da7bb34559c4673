"""Sails the `miscalibrated` scenario, and holds the last lap's estimates against the truth.

python -m benchmarks.calibration [--count N] [--instruments SET] [--errors TIMES]

Each seed has its own wind direction, set of current and signs of the errors.
"""

import cmath
from functools import partial
from multiprocessing import Pool
from random import Random
from typing import Any

import click
import numpy as np

from autopilot.hosts.lockstep import set_sail
from hil.referee import Referee
from hil.scenario import Scenario, load_scenario
from policies.units import DEGREE, KNOT, vector, wrap

NONE = {"hz": 0}
INSTRUMENTS: dict[str, dict[str, dict[str, Any]]] = {
    "usual": {},
    "heel": {"heel": {"hz": 5}},
    "no-gyro": {"compass": {"sentences": ["HDG"]}},
    "slow-compass": {"compass": {"hz": 1, "sentences": ["HDM"]}, "wind": {"hz": 1}},
    "no-log": {"log": NONE},
    "no-compass": {"compass": NONE},
    "gps-and-wind": {"compass": NONE, "log": NONE},
}
Errors = dict[str, tuple[float, float]]
"""This gives each quantity's error, and the uncertainty that the pilot states for it."""


def scenario(seed: int, instruments: str = "usual", errors: float = 1.0) -> Scenario:
    random, plan = Random(seed), load_scenario("miscalibrated").model_dump()
    wind, fitted = random.uniform(0, 360), plan["instruments"]
    for mark in plan["marks"]:
        place = vector(wind * DEGREE, mark["north_m"])
        mark.update(north_m=place.real, east_m=place.imag)
    plan["seed"], plan["wind"]["from_deg"] = seed, wind
    plan["start"]["heading_deg"] = (wind + random.choice((-50, 50))) % 360
    plan["sea"]["current_set_deg"] = random.uniform(0, 360)
    fitted["compass"]["error_deg"] *= errors * random.choice((-1, 1))
    fitted["wind"]["offset_deg"] *= errors * random.choice((-1, 1))
    fitted["wind"]["upwash_deg"] *= errors
    for name, changes in INSTRUMENTS[instruments].items():
        fitted[name] |= changes
    return Scenario.model_validate(plan)


def sail(instruments: str, errors: float, seed: int) -> tuple[Errors, float, list[str]]:
    """Sails one seed, and returns the errors, the time taken and any trouble."""
    voyage = set_sail(plan := scenario(seed, instruments, errors))
    world, referee, last_lap = voyage.world, Referee(voyage.world), len(plan.marks) - 2
    winds, currents = [], []
    for moment in voyage:
        referee.watch(moment)
        if (state := moment.state) and len(world.arrivals) >= last_lap:
            stated = state["uncertainty"]
            if state["twd_deg"] is not None:
                miss = wrap(state["twd_deg"] * DEGREE - cmath.phase(world.boat.wind))
                winds.append((miss / DEGREE, stated["twd_deg"]))
            if state["current_set_deg"] is not None:
                current = vector(state["current_set_deg"] * DEGREE, state["current_drift_kn"])
                currents.append((abs(current - world.current / KNOT), stated["current_kn"]))
    truth = {
        "vane_offset_deg": plan.instruments.wind.offset_deg,
        "compass_error_deg": plan.instruments.compass.error_deg,
        "log_scale": plan.instruments.log.scale,
    }
    learnt = voyage.pilot.state()["calibration"]
    found = {
        **{
            name: _rms(each)
            for name, each in (("twd_deg", winds), ("current_kn", currents))
            if each
        },
        **{
            key: (learnt[key]["value"] - true, learnt[key]["sd"])
            for key, true in truth.items()
            if learnt[key]
        },
    }
    trouble = [*referee.verdict.breaches, *referee.verdict.alarms]
    return found, world.t, trouble + ([] if world.finished else ["did not finish"])


def _rms(pairs: list[tuple[float, float]]) -> tuple[float, float]:
    error, stated = np.sqrt(np.mean(np.square(pairs), axis=0)).tolist()
    return error, stated


@click.command()
@click.option("--first", default=0)
@click.option("--count", default=12)
@click.option("--instruments", type=click.Choice(list(INSTRUMENTS)), multiple=True)
@click.option("--errors", default=1.0, help="Multiplies the errors in angles.")
def main(first: int, count: int, instruments: tuple[str, ...], errors: float) -> None:
    seeds = range(first, first + count)
    for fitted in instruments or ("usual",):
        with Pool() as pool:
            voyages = pool.map(partial(sail, fitted, errors), seeds, chunksize=1)
        print(f"{fitted}: three laps in {np.mean([time for _, time, _ in voyages]):.0f} s")
        for name in dict.fromkeys(name for found, _, _ in voyages for name in found):
            pairs = [found[name] for found, _, _ in voyages if name in found]
            (error, stated), worst = _rms(pairs), max(abs(error) for error, _ in pairs)
            print(f"  {name:18} RMS {error:.3f}, stated {stated:.3f}, worst voyage {worst:.3f}")
        for seed, (_, _, trouble) in zip(seeds, voyages, strict=True):
            if trouble:
                print(f"  seed {seed}: {', '.join(trouble)}", flush=True)


if __name__ == "__main__":
    main()
