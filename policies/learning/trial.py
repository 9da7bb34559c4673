"""Sails a controller through a set of winds. One seed gives the same winds to every controller."""

import numpy as np

from policies.learning.race import Controller, Race
from policies.racing.fleet import TRACKS_KEPT, Results
from policies.units import wrap


def sail(race: Race, controller: Controller, runs: int, seed: int) -> Results:
    """Sails `runs` races. A boat that never finishes is given the time limit, as in the paper."""
    random, boats, racing = np.random.default_rng(seed), race.start(runs), np.arange(runs)
    steps, tacks = np.full(runs, race.most_steps), np.zeros(runs, np.intp)
    on_port = np.ones(runs, np.bool_)
    tracks: list[list[complex]] = [[0j] for _ in range(min(runs, TRACKS_KEPT))]
    for step in range(1, race.most_steps + 1):
        noise = random.standard_normal((2, runs))[:, racing]
        wind, (boats, finished) = boats.wind, race.step(boats, controller(boats), noise)
        # Only a boat that has come well round counts, and not one that a shift has taken aback.
        angle = wrap(boats.heading - wind)
        turned = np.where(on_port[racing], -angle, angle) > race.curve.beat / 2
        on_port[racing] ^= turned
        tacks[racing] += turned & ~finished
        for run, to_mark in zip(racing[racing < len(tracks)], boats.to_mark, strict=False):
            tracks[run].append(race.length - to_mark)
        steps[racing[finished]] = step
        boats, racing = boats.only(~finished), racing[~finished]
        if not racing.size:
            break
    return Results(steps * race.step_s, tacks, dict(enumerate(map(np.array, tracks))))
