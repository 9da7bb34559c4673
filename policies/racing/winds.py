"""The winds of a series of races, from a model or from a recorded day."""

import math
from dataclasses import dataclass

import numpy as np

from policies.arrays import Counts, Reals
from policies.files.wind_trace import WindTrace

STEP_S = 2.0
HISTORY_S = 600.0
START_EVERY_S = 60.0
"""On a recorded day, a race starts this often."""
TRACE_LEFT_S = 1900.0
"""A race starts only if at least this much of the recording is left."""


@dataclass(frozen=True)
class Winds:
    """The wind directions for a series of races.

    Each race reads one row of directions from its own start, and has its mark on its own axis.
    """

    directions: Reals
    rows: Counts
    starts: Counts
    axes: Reals
    groups: Counts
    """Races in one group share their wind, and so count as one sample."""

    def __len__(self) -> int:
        return self.rows.size

    def part(self, races: Counts) -> "Winds":
        chosen = (column[races] for column in (self.rows, self.starts, self.axes, self.groups))
        return Winds(self.directions, *chosen)  # type: ignore[arg-type]

    def at(self, step: int) -> Reals:
        """Returns each race's wind at a step, clockwise from its axis.

        A race that outlasts its row of directions keeps the last of them.
        """
        columns = np.minimum(self.starts + step, self.directions.shape[1] - 1)
        winds: Reals = self.directions[self.rows, columns] - self.axes
        return winds

    def before(self, race: int) -> Reals:
        """All the wind up to one race's start."""
        history: Reals = self.directions[self.rows[race], : self.starts[race]] - self.axes[race]
        return history


def oscillating(sd: float, time_constant: float, runs: int, seconds: float, seed: int) -> Winds:
    """Returns Ornstein-Uhlenbeck shifts about the axis, with ten minutes before each start."""
    start, kept = round(HISTORY_S / STEP_S), math.exp(-STEP_S / time_constant)
    shifts = np.random.default_rng(seed).normal(0, sd, (start + math.ceil(seconds / STEP_S), runs))
    for step in range(1, len(shifts)):
        shifts[step] = kept * shifts[step - 1] + math.sqrt(1 - kept**2) * shifts[step]
    races = np.arange(runs)
    return Winds(shifts.T, races, np.full(runs, start), np.zeros(runs), races)


def recorded(trace: WindTrace) -> Winds:
    """Makes races from a recorded day, starting one each minute and adding its mirror image.

    Each race has its mark dead to windward in the mean wind of the ten minutes before it.
    """
    times = trace.times - trace.times[0]
    day = np.interp(np.arange(0, times[-1] + 1e-6, STEP_S), times, trace.directions)
    start_times = np.arange(HISTORY_S, times[-1] - TRACE_LEFT_S + 1e-6, START_EVERY_S)
    starts, history = np.rint(start_times / STEP_S).astype(np.intp), round(HISTORY_S / STEP_S)
    axes = np.array([day[start - history : start].mean() for start in starts])
    groups = ((start_times - HISTORY_S) // (TRACE_LEFT_S / 2)).astype(np.intp)
    rows = np.repeat([0, 1], starts.size)
    return Winds(
        np.array([day, -day]), rows, np.tile(starts, 2), np.append(axes, -axes), np.tile(groups, 2)
    )
