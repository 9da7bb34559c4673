"""Sails every tactic on the same winds, on every core, and compares each with the first."""

import math
import os
from collections.abc import Iterator, Mapping
from concurrent.futures import ProcessPoolExecutor
from itertools import repeat
from typing import NamedTuple

import numpy as np
from scipy import stats

from policies.arrays import Counts
from policies.racing.fleet import Course, Results, Tactic, sail
from policies.racing.winds import Winds

LEAST_SHARE = 20
"""Fewer races than this are not worth a process of their own."""


class Standing(NamedTuple):
    mean_s: float
    sd_s: float
    tacks: float
    wins: float
    """The share of races won outright against the first tactic."""
    gain_pct: float
    gain_ci95_pct: float | None
    """Half the width of the gain's 95% interval, or None with too few independent races."""


def hold(
    tactics: Mapping[str, Tactic], course: Course, winds: Winds
) -> Iterator[tuple[str, Results]]:
    workers = max(min(os.cpu_count() or 1, len(winds) // LEAST_SHARE, 8), 1)
    shares = [winds.part(races) for races in np.array_split(np.arange(len(winds)), workers)]
    with ProcessPoolExecutor(workers) as pool:
        for name, tactic in tactics.items():
            times, tacks, tracks = zip(
                *pool.map(sail, repeat(tactic), repeat(course), shares), strict=True
            )
            yield name, Results(np.concatenate(times), np.concatenate(tacks), tracks[0])


def standing(results: Results, baseline: Results, groups: Counts | None = None) -> Standing:
    """Compares a tactic's results with the baseline's, race by race.

    The interval comes from paired differences, summed by group so that shared wind counts once.
    """
    gains = 100 * (baseline.times - results.times) / baseline.times.mean()
    excess = gains - gains.mean() if groups is None else np.bincount(groups, gains - gains.mean())
    interval = None
    if (samples := excess.size) > 1:
        error = math.sqrt(samples / (samples - 1) * (excess**2).sum()) / gains.size
        interval = float(stats.t.ppf(0.975, samples - 1) * error)
    return Standing(
        mean_s=float(results.times.mean()),
        sd_s=float(results.times.std()),
        tacks=float(results.tacks.mean()),
        wins=float((results.times < baseline.times).mean()),
        gain_pct=float(gains.mean()),
        gain_ci95_pct=interval,
    )
