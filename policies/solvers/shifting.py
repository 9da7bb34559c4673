"""Solves the open-water problem in an oscillating wind, in one pass, ring by ring.

It is the outward semi-Lagrangian sweep of `policies.solvers.radial`, after Miles and Vladimirsky
(2021), with the Ornstein-Uhlenbeck shift of Suda and Nikovski (2022) as a further state.

Bearings, shifts and courses all lie on one grid of angles. A control is then a course off the mark,
its step has the same shape from every point of a ring, and the inner loop runs along unbroken rows.

The shift is a birth-and-death chain with the mean and variance of the continuous process. Stepping
it exactly, by matrix, adds none of the false diffusion that interpolation would on short steps.
"""

import math
from dataclasses import replace
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

from policies.arrays import Floats, Reals
from policies.interface import Situation, Tack
from policies.shifting import ShiftingPolicy, ShiftingProblem
from policies.solvers.steps import UNREACHED, best_controls, inward, sideways
from policies.units import vector

HORIZONS = 2.0 ** np.arange(5)
"""The wind is carried forward by these multiples of the quickest step, and read in between."""
SWITCH_ROUNDS = 2
"""Each round lets a switch see what the other tack has gained in the one before."""
LEAST_GAIN_S = 1e-3


class WindChange:
    """Takes the expectation of a function of shift and bearing, some time ahead."""

    def __init__(self, problem: ShiftingProblem) -> None:
        steps = np.arange(problem.shifts) - problem.shifts_each_way
        pull = -steps / problem.shift_time
        scatter = 2 * (problem.shift_sd / problem.shift_step) ** 2 / problem.shift_time
        spread = np.maximum(scatter, 1.001 * np.abs(pull))
        up, down = (spread + pull)[:-1] / 2, (spread - pull)[1:] / 2
        rates = np.diag(up, 1) + np.diag(down, -1)
        self._decays, self._modes = np.linalg.eig(rates - np.diag(rates.sum(axis=1)))
        self._inverse = np.linalg.inv(self._modes)
        waves = np.arange(problem.bearings // 2 + 1) * math.tau / problem.bearings
        self._blur = (problem.sigma * problem.bearings / math.tau) ** 2 * (np.cos(waves) - 1)

    def of_shift(self, seconds: float) -> Reals:
        chances: Reals = ((self._modes * np.exp(self._decays * seconds)) @ self._inverse).real
        return chances

    def ahead(self, value: Floats, horizons: Reals) -> Floats:
        """Returns the expected value after each of some times, by horizon, shift and bearing."""
        seconds = horizons[:, None, None]
        chances = ((self._modes * np.exp(self._decays * seconds)) @ self._inverse).real
        spectra = chances @ np.fft.rfft(value.astype(np.float64)) * np.exp(self._blur * seconds)
        return np.fft.irfft(spectra, value.shape[1]).astype(np.float32)


def solve(problem: ShiftingProblem) -> ShiftingPolicy:
    """Solves a shifting problem.

    It raises ValueError if the boat cannot close the mark from everywhere on the grid.
    """
    rings, sweep = problem.rings(), _Sweep(problem)
    shape = (problem.shifts, rings.size, problem.bearings)
    value, direction = np.zeros(shape, np.float32), np.zeros(shape, np.uint8)
    switch = np.zeros(shape, np.bool_)
    for ring, radii in enumerate(pairwise(rings), 1):
        value[:, ring] = value[:, ring - 1]
        for step in pairwise(np.geomspace(radii[0], radii[1], problem.substeps + 1)):
            value[:, ring], switch[:, ring], direction[:, ring] = sweep.ring(
                value[:, ring].copy(), *step
            )
    switch[:, 0], direction[:, 0] = switch[:, 1], direction[:, 1]
    policy = ShiftingPolicy(problem, value, switch, direction, residual=math.nan)
    return replace(policy, residual=_residual(policy))


def _residual(policy: ShiftingPolicy) -> float:
    """Tries one short step with a spread of controls, outward ones too, from a sample of states."""
    problem, worst = policy.problem, 0.0
    rings, controls = problem.rings(), [*zip(problem.angles, problem.speeds, strict=True)][::5]
    for ring, turn, shift in product((rings.size // 2, -2), range(12), (-1, 1)):
        to_mark, wind = vector(turn * math.tau / 12, rings[ring]), shift * problem.shift_sd
        now = Situation(to_mark, 0.0, Tack.STARBOARD, wind, 0.0)
        step = (rings[ring] - rings[ring - 1]) / max(problem.speeds)
        later = (
            now._replace(to_mark=to_mark - vector(wind - angle, speed * step))
            for angle, speed in controls
        )
        best = step + min(policy.time_to_go_after(each, step) for each in later)
        worst = max(worst, 1 - best / policy.time_to_go(now))
    return float(worst)


class _Sidesteps(NamedTuple):
    order: NDArray[np.intp]
    way: int
    control: int
    seconds: Reals
    """This, `here` and `inside` are indexed by the mark's angle off the present wind."""
    here: Reals
    inside: Reals
    chances: Reals


class _Sweep:
    def __init__(self, problem: ShiftingProblem) -> None:
        self._problem, self._wind, count = problem, WindChange(problem), problem.bearings
        self._cell = math.tau / count
        self._angles = np.linspace(0, math.tau, count, endpoint=False)
        self._shifts = (np.arange(problem.shifts) - problem.shifts_each_way) * problem.shift_cells
        # By wind angle, in cells: the nearest control, and the seconds that a metre takes.
        self._controls = np.abs(self._angles[:, None] - problem.angles).argmin(axis=1)
        offered = np.abs(self._angles - np.take(problem.angles, self._controls)) < 1e-6
        speeds = np.take(problem.speeds, self._controls)
        self._paces = np.where(offered & (speeds > 0), 1 / np.maximum(speeds, 1e-6), UNREACHED)
        self._usual_pace = float(np.median(self._paces[offered]))
        self._best_controls = best_controls(problem)
        self._losses = np.array([problem.switch_loss(angle) for angle in self._angles])
        self._switches = {loss: self._wind.of_shift(loss) for loss in set(self._losses)}
        off_wind = self._angles - (self._shifts * self._cell)[:, None]
        self._fallback = np.cos(off_wind[..., None] + problem.angles).argmax(axis=2)

    def ring(
        self, inner: Floats, inner_radius: float, radius: float
    ) -> tuple[Floats, NDArray[np.bool_], NDArray[np.intp]]:
        """Returns one ring's value, switchgrid and direction, given the values inside it."""
        stay, direction = self._step_inward(inner, inner_radius, radius)
        # A first guess at the other tack, which leaves out the wind's change during the switch.
        value = np.minimum(stay, _mirror(stay) + self._losses)
        if value.max() > UNREACHED / 1e4:
            raise ValueError("from some places no sailable course closes the mark")
        sidesteps = [self._sidesteps(way, inner_radius, radius) for way in (1, -1)]
        for _ in range(SWITCH_ROUNDS):
            switched = self._switch(value)
            value = np.minimum(stay, switched).astype(np.float32)
            for steps in sidesteps:
                _try_sidesteps(steps, self._shifts, inner, value, direction)
        return value, switched < value + LEAST_GAIN_S, direction

    def _step_inward(
        self, inner: Floats, inner_radius: float, radius: float
    ) -> tuple[Floats, NDArray[np.intp]]:
        length, swing = inward(self._angles, inner_radius / radius)
        horizons = HORIZONS * (radius - inner_radius) * self._usual_pace
        ahead = np.tile(self._wind.ahead(inner, horizons), 3)
        best, angle = np.full(inner.shape, UNREACHED), np.full(inner.shape, -1, np.int32)
        paces = np.tile(self._paces, 2).astype(np.float32)
        steps = length * radius, swing / self._cell, self._usual_pace
        _try_courses(ahead, horizons, *steps, paces, self._shifts, best, angle)
        return best, np.where(best < UNREACHED / 1e4, self._controls[angle], self._fallback)

    def _switch(self, value: Floats) -> Reals:
        other, switched = _mirror(value), np.empty(value.shape)
        for loss, chances in self._switches.items():
            columns = self._losses == loss
            switched[:, columns] = loss + chances @ other[:, columns]
        return switched

    def _sidesteps(self, way: int, inner_radius: float, radius: float) -> _Sidesteps:
        """Lays out the steps along a ring toward one layline.

        `way` is 1 for a beat, on which the mark's bearing grows, and -1 for a run, on which it
        shrinks.
        """
        problem, control = self._problem, self._best_controls[way < 0]
        angle, speed = problem.angles[control], problem.speeds[control]
        length, here, inside = sideways(
            way * (self._angles + angle), inner_radius / radius, self._cell
        )
        chances = self._wind.of_shift(radius * self._cell / speed)
        # Start from beyond the layline in the widest shift, and work back from it.
        first, count = round((way * math.pi - angle) / self._cell), problem.bearings
        order = (first - way * np.arange(count // 2 + self._shifts[-1])) % count
        return _Sidesteps(order, way, control, length * radius / speed, here, inside, chances)


def _mirror(value: Floats) -> Floats:
    """Returns the values of the same states on the other tack."""
    return np.roll(value[::-1, ::-1], 1, axis=1)


@njit(fastmath=True, nogil=True)
def _try_courses(
    ahead: Floats,
    horizons: Reals,
    lengths: Reals,
    swings: Reals,
    usual_pace: float,
    paces: Floats,
    shifts: NDArray[np.intp],
    best: Floats,
    angle: NDArray[np.int32],
) -> None:
    """Tries every course off the mark that reaches the next ring, from every shift and bearing."""
    count = best.shape[1]
    backward = paces[::-1].copy()
    for course in np.flatnonzero(lengths):
        length, landing = np.float32(lengths[course]), count + swings[course]
        cell, across = int(landing), np.float32(landing % 1)
        level = int(np.sum(horizons[1:-1] < length * usual_pace))
        sooner, span = (
            np.float32(horizons[level]),
            np.float32(horizons[level + 1] - horizons[level]),
        )
        for k, shift in enumerate(shifts):
            early, late = ahead[level, k, cell:], ahead[level + 1, k, cell:]
            # The wind angle is the course less the bearing plus the shift.
            first = (course + shift) % count
            pace, values, angles = backward[count - 1 - first :], best[k], angle[k]
            for j in range(count):
                seconds = length * pace[j]
                a = early[j] + across * (early[j + 1] - early[j])
                b = late[j] + across * (late[j + 1] - late[j])
                time = seconds + a + min((seconds - sooner) / span, np.float32(2)) * (b - a)
                better = time < values[j]
                angles[j] = np.int32(first - j) if better else angles[j]
                values[j] = time if better else values[j]


@njit(fastmath=True, nogil=True)
def _try_sidesteps(
    steps: _Sidesteps,
    shifts: NDArray[np.intp],
    inner: Floats,
    value: Floats,
    direction: NDArray[np.intp],
) -> None:
    """Tries the steps along a ring by Gauss-Seidel, and keeps any that is better."""
    count = value.shape[1]
    for j in steps.order:
        landing = (j + steps.way) % count
        for k, shift in enumerate(shifts):
            theta = (j - shift) % count
            time, here, inside = steps.seconds[theta], steps.here[theta], steps.inside[theta]
            if time > 0:
                for later, chance in enumerate(steps.chances[k]):
                    time += chance * (here * value[later, landing] + inside * inner[later, landing])
                if time < value[k, j]:
                    value[k, j], direction[k, j] = time, steps.control
