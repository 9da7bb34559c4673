"""Measures holding the leg, the response to gusts, and the pilot's own compass.

python -m benchmarks.cruising tide|dodge|gusts|compass [--first N] [--count N]
"""

import cmath
import math
import statistics
from collections.abc import Callable
from multiprocessing import Pool
from random import Random
from typing import Any

import click

from autopilot.hosts.lockstep import LockstepPilot, set_sail
from hil.broaches import BroachWatch
from hil.lockstep import Voyage
from hil.referee import Referee
from hil.scenario import Scenario
from hil.voyages import draw_course
from policies.units import DEGREE, KNOT, vector, wrap

Plan = dict[str, Any]
Figures = dict[str, float]


def _boat(name: str, seed: int) -> tuple[Plan, Random]:
    """Draws a boat as for the seeded courses, but of 10 m, which needs no solving."""
    random = Random(f"{name} {seed}")
    plan = draw_course(random, seed)
    plan["boat"]["length_m"] = 10
    return plan, random


def _leg(plan: Plan, bearing_deg: float, metres: float) -> complex:
    """Sets her off along a leg from the start, and gives its direction."""
    along = vector(bearing_deg * DEGREE, 1.0)
    plan["marks"] = [{"north_m": metres * along.real, "east_m": metres * along.imag}]
    plan["start"]["heading_deg"] = bearing_deg % 360
    return along


def tide(seed: int) -> Figures:
    """Motors a mile in any wind, with 1.5 knots of tide on the beam."""
    plan, random = _boat("tide", seed)
    bearing, knots = random.uniform(0, 360), random.uniform(4.5, 7)
    along = _leg(plan, bearing, 1852)
    plan["sea"] |= {
        "current_kn": 1.5,
        "current_set_deg": (bearing + random.choice((-90, 90))) % 360,
    }
    plan["start"]["speed_kn"] = knots
    plan["spells"] = [{"at_s": 0, "motor_kn": knots}]
    engage = {"at_s": 1, "command": "engage", "mode": "route"}
    plan["crew"] = {"orders": [{"at_s": 0.5, "command": "motoring", "on": True}, engage]}
    voyage = set_sail(Scenario.model_validate(plan))
    referee, widest = Referee(voyage.world), 0.0
    for moment in voyage:
        referee.watch(moment)
        widest = max(widest, abs((voyage.world.boat.position / along).imag))
    return {"widest m": widest, **_judged(referee, voyage)}


def dodge(seed: int) -> Figures:
    """Reaches along a leg, turns 40 degrees until she is 200 m off it, and engages it again."""
    plan, random = _boat("dodge", seed)
    tack = random.choice((-1, 1))
    along = _leg(plan, plan["wind"]["from_deg"] - tack * random.uniform(85, 110), 4000)
    voyage = set_sail(Scenario.model_validate(plan), hold_track=True)
    world, referee = voyage.world, Referee(voyage.world)
    engaged_at = off_at = math.inf
    for moment in voyage:
        referee.watch(moment)
        off = abs((world.boat.position / along).imag)
        if world.t == 60:
            voyage.order("adjust", degrees=random.choice((-40, 40)))
        if off > 200 and engaged_at == math.inf:
            engaged_at = world.t
            voyage.order("engage", mode="route")
        off_at = world.t if off > 20 else off_at
        if world.t > engaged_at + 360:
            break
    return {"back in s": off_at - engaged_at, "rules broken": len(referee.verdict.breaches)}


def gusts(seed: int) -> Figures:
    """Holds a wind angle for ten minutes in 25 knots, pressed, with the response off and on."""
    plan, random = _boat("gusts", seed)
    angle = random.uniform(42, 55) if seed % 2 else random.uniform(90, 125)
    # She carries the sail that heels her by about 23 degrees in the mean wind.
    apparent = cmath.rect(25 * KNOT, angle * DEGREE) + 7 * KNOT
    push = (0.55 + 0.5 * math.cos(cmath.phase(apparent))) * (abs(apparent) / 22) ** 2
    plan["boat"] |= {"broach_heel_deg": random.uniform(33, 40), "canvas": 0.4 / push}
    plan["boat"]["weather_helm_deg"] = random.uniform(3, 6)
    plan["wind"] |= {"speed_kn": 25, "gustiness": 0.16}
    plan["start"]["heading_deg"] = (plan["wind"]["from_deg"] - random.choice((-1, 1)) * angle) % 360
    plan["instruments"] = {"heel": {"hz": 5 * (seed % 4 < 3)}}
    plan["crew"] = {"orders": [{"at_s": 3, "command": "engage", "mode": "wind"}]}
    scenario = Scenario.model_validate(plan | {"marks": [], "duration_s": 600})
    figures, point = {}, "upwind" if seed % 2 else "reaching"
    bound_for = 0.0 if seed % 2 else angle * DEGREE
    for name, responds in (("off", False), ("on", True)):
        voyage = set_sail(scenario, policies=False, gust_response=responds)
        boat, watch, made_good = voyage.world.boat, BroachWatch(), []
        for _ in voyage:
            watch.follow(voyage.world.t, boat)
            made_good.append(boat.speed * math.cos(abs(boat.wind_angle) - bound_for))
        figures[f"{point} broaches, {name}"] = float(watch.broaches)
        figures[f"{point} knots made good, {name}"] = statistics.mean(made_good) / KNOT
    return figures


def compass(seed: int) -> Figures:
    """Levels at rest, motors two circles, and sails every point, heeled by about 25 degrees."""
    plan, random = _boat("compass", seed)
    imu = {
        "hard_iron_ut": [random.gauss(0, 12) for _ in "xyz"],
        "soft_iron": 0.06,
        "tilt_deg": [random.uniform(-10, 10) for _ in "xy"],
        "gyro_bias_deg_s": 0.5,
    }
    plan |= {"instruments": {"compass": {"hz": 0}, "imu": imu}, "marks": [], "crew": {"orders": []}}
    plan["wind"] |= {"speed_kn": 0, "changes": [{"at_s": 260, "over_s": 30, "gain_kn": 17}]}
    plan["sea"] |= {"height_m": 0.4, "period_s": 4.5}
    plan["spells"] = [
        {"at_s": 0, "for_s": 30, "motor_kn": 0.01},
        {"at_s": 30, "for_s": 260, "motor_kn": 4},
    ]
    voyage = set_sail(Scenario.model_validate(plan | {"duration_s": 1500}), policies=False)
    assert isinstance(voyage.pilot, LockstepPilot)
    assert voyage.pilot.imu is not None
    world, boat, own = voyage.world, voyage.world.boat, voyage.pilot.imu.compass
    way, wind, misses = random.choice((-1, 1)), plan["wind"]["from_deg"] * DEGREE, list[float]()
    swung_at = math.inf
    for _ in voyage:
        t = world.t
        if t in (2, 60):
            voyage.order("level-compass" if t == 2 else "swing-compass")
        if t > 60 and not own.calibration.iron:
            world.hand_course, swung_at = boat.heading + way * 30 * DEGREE, t
        elif t > 260:
            world.hand_course = wind + (45, 100, 150, -150, -100, -45)[int(t // 200) % 6] * DEGREE
        if t > 320 and own.attitude and own.calibration.iron and t > swung_at + 1:
            true = own.attitude.heading + world.scenario.start.variation_deg * DEGREE
            misses.append(wrap(true - boat.heading) / DEGREE)
    worst = max(map(abs, misses))
    return {
        "rms degrees": math.sqrt(statistics.mean(m * m for m in misses)),
        "worst degrees": worst,
    }


def _judged(referee: Referee, voyage: Voyage) -> Figures:
    verdict = referee.verdict
    broken = len(verdict.breaches) + (not voyage.world.finished)
    return {"rules broken": broken, "alarms": len(verdict.alarms)}


TESTS: dict[str, Callable[[int], Figures]] = {f.__name__: f for f in (tide, dodge, gusts, compass)}


@click.command()
@click.argument("test", type=click.Choice(list(TESTS)))
@click.option("--first", default=0)
@click.option("--count", default=20)
@click.option("--each", is_flag=True, help="Print every run.")
def main(test: str, first: int, count: int, each: bool) -> None:
    with Pool() as pool:
        runs = pool.map(TESTS[test], range(first, first + count), chunksize=1)
    for seed, run in enumerate(runs * each, first):
        print(seed, ", ".join(f"{name} {figure:.2f}" for name, figure in run.items()))
    for name in sorted({name for run in runs for name in run}):
        figures = [run[name] for run in runs if name in run]
        mean, most = statistics.mean(figures), max(figures)
        print(f"{name}: mean {mean:.2f}, most {most:.2f}, of {len(figures)} runs")


if __name__ == "__main__":
    main()
