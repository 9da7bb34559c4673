"""Races a rival to the pilot's wind reader: one model, fitted by likelihood, with no caution.

python -m benchmarks.wind_model POLAR TRACE.csv... [--downwind]

The wind is a wandering mean with a trend, a shift that dies away, and noise. All days share the
model's shape, and each has its own size. Each day is raced with the shape that fits the others.

The policy is solved on what the filter believes. A surprise goes to the mean by the filter's gain
K, and to the shift by 1 - K. With s the believed shift over 1 - K, and m the wind less s, that is

    ds = surprise - s dt / tau,    dm = K s dt / tau,

so the surprise has left the mean, which instead follows the shift. The solver takes K as `follows`.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial
from multiprocessing import Pool
from pathlib import Path
from typing import NamedTuple

import click
import numpy as np
from scipy import linalg, optimize

from benchmarks.days import entry, gains, pooled
from policies.arrays import Reals
from policies.catalogue import Climate, Solved
from policies.files.wind_trace import read_wind_trace
from policies.outlook import FIRST_OUTLOOK_S, MEMORY_S, SAMPLE_S, TREND_LASTS_S, Outlook, WindReader
from policies.racing.winds import recorded
from policies.shifting import ShiftingProblem
from policies.solvers import shifting
from policies.units import DEGREE, wrap

_SEEN = np.array([1.0, 0.0, 1.0])
"""A direction measures the mean plus the shift."""
_VAGUE = 1e4


class Shape(NamedTuple):
    """The sizes are multiples of the shift's standard deviation."""

    shift_time: float = 150.0
    wander_in_ten_minutes: float = 0.7
    trend_in_an_hour: float = 1.5
    noise: float = 0.2

    def matrices(self) -> tuple[Reals, Reals, Reals]:
        """Gives the step, the covariance that it adds, and the first covariance."""
        kept = np.exp(-SAMPLE_S / np.array([math.inf, TREND_LASTS_S, self.shift_time]))
        sizes = np.array([0.0, self.trend_in_an_hour / 3600, 1.0]) ** 2
        step, added = np.diag(kept), np.diag(sizes * (1 - kept**2))
        step[0, 1], added[0, 0] = SAMPLE_S, self.wander_in_ten_minutes**2 * SAMPLE_S / 600
        return step, added, np.diag(sizes + np.array([_VAGUE, 0, 0]))

    def settled(self) -> tuple[float, float]:
        """Gives the share of a surprise that goes to the mean, and the variance of a surprise."""
        step, added, _ = self.matrices()
        before = linalg.solve_discrete_are(step.T, _SEEN[:, None], added, [[self.noise**2]])
        variance = _SEEN @ before @ _SEEN + self.noise**2
        return float(before[0] @ _SEEN / variance), float(variance)


class Filter:
    """It filters several days at once, since the gains do not depend on the data."""

    def __init__(self, shape: Shape, first: Reals) -> None:
        self._step, self._added, self._covariance = shape.matrices()
        self._noise, self.states = shape.noise**2, np.outer([1.0, 0.0, 0.0], first)

    def observe(self, directions: Reals) -> tuple[Reals, float]:
        """Gives the surprises, and their variance on a day of size 1."""
        states = self._step @ self.states
        covariance = self._step @ self._covariance @ self._step.T + self._added
        shared, surprises = covariance @ _SEEN, directions - _SEEN @ states
        variance = shared @ _SEEN + self._noise
        self.states = states + np.outer(shared / variance, surprises)
        self._covariance = covariance - np.outer(shared, shared / variance)
        return surprises, float(variance)


def fit(days: Sequence[Reals]) -> Shape:
    """Maximises the likelihood, with each day's size at its own best."""
    table = np.full((max(map(len, days)), len(days)), np.nan)
    for column, day in enumerate(days):
        table[: len(day), column] = day

    def misfit(logs: Reals) -> float:
        each = Filter(Shape(*np.exp(logs)), table[0])
        surprises, variances = map(np.array, zip(*map(each.observe, table), strict=True))
        scaled = surprises[1:] ** 2 / variances[1:, None]
        return float(
            np.log(variances[1:, None] * np.nanmean(scaled, axis=0))[~np.isnan(scaled)].sum()
        )

    bounds = np.log([(30, 3000), (0.01, 20), (0.01, 50), (0.01, 5)])
    return Shape(*np.exp(optimize.minimize(misfit, np.log(Shape()), bounds=bounds).x).tolist())


class FittedReader(WindReader):
    """Reads the wind with one filter, and learns only the day's size."""

    def __init__(self, shape: Shape, _: object) -> None:
        self.outlook, self._shape = None, shape
        self._filter: Filter | None = None
        self._follows, self._variance = shape.settled()
        self._sampled_at, self._size, self._seen = -math.inf, 0.0, -1

    def observe(self, t: float, direction: float) -> None:
        if t - self._sampled_at < SAMPLE_S:
            return
        self._sampled_at, self._seen, wind = t, self._seen + 1, np.array([direction])
        self._filter = self._filter or Filter(self._shape, wind)
        surprise, variance = self._filter.observe(wind)
        if self._seen:
            share = max(1 / self._seen, SAMPLE_S / MEMORY_S)
            self._size += (surprise.item() ** 2 / variance - self._size) * share
        if self._seen * SAMPLE_S >= FIRST_OUTLOOK_S:
            (mean, trend, shift), time = self._filter.states[:, 0].tolist(), self._shape.shift_time
            spread = math.sqrt(self._size * self._variance / SAMPLE_S * time / 2)
            followed = mean - shift * self._follows / (1 - self._follows)
            # On the whole of the way that is left, the trend has had half of the time.
            self.outlook = Outlook(wrap(followed), trend, spread, time, trust=1.0, lead=0.5)

    def turn(self, angle: float) -> None:
        if self._filter and self.outlook:
            self._filter.states[0] += angle
            self.outlook = replace(self.outlook, mean=self.outlook.mean + angle)


def _day(
    polar: Path, downwind: bool, traces: Sequence[Path], day: Path
) -> tuple[Shape, list[float]]:
    others = (read_wind_trace(each) for each in traces if each != day)
    shape = fit([np.interp(np.arange(t[0], t[-1], SAMPLE_S), t, wind) for t, wind in others])
    (course, racer), (follows, _) = entry(polar, downwind), shape.settled()

    @cache
    def supply(climate: Climate) -> Solved:
        if not climate.shift_deg:
            return racer.supply(climate)
        problem = racer.catalogue.problem(climate._replace(shift_s=shape.shift_time))
        assert isinstance(problem, ShiftingProblem)
        return shifting.solve(replace(problem, sigma=0.1 * DEGREE / math.sqrt(600)), follows)

    rival = replace(racer, supply=supply, reader=partial(FittedReader, shape))
    return shape, gains([racer, rival], course, recorded(read_wind_trace(day)))


@click.command()
@click.argument("polar_file", type=Path)
@click.argument("traces", type=Path, nargs=-1, required=True)
@click.option("--downwind", is_flag=True)
def main(polar_file: Path, traces: tuple[Path, ...], downwind: bool) -> None:
    with Pool() as pool:
        days = pool.map(partial(_day, polar_file, downwind, traces), traces, 1)
    for trace, (shape, (shipped, fitted)) in zip(traces, days, strict=True):
        figures = ", ".join(f"{each:.3g}" for each in (*shape, shape.settled()[0]))
        print(f"{trace.stem:<14}shipped {shipped:+6.2f}%, fitted {fitted:+6.2f}%, with {figures}")
    table = np.array([each for _, each in days])
    print(f"shipped: {pooled(table[:, 0])}\nfitted: {pooled(table[:, 1])}")
    print(f"fitted beside shipped: {pooled(table[:, 1] - table[:, 0])}")


if __name__ == "__main__":
    main()
