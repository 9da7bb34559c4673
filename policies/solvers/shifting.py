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
from itertools import product

import numpy as np

from policies.arrays import Counts, Floats, Reals
from policies.interface import Situation, Tack
from policies.shifting import ShiftingPolicy, ShiftingProblem
from policies.solvers.shifting_kernels import Boat, Inward, Sideways, sweep
from policies.solvers.steps import best_controls, inward, sideways
from policies.units import vector

HORIZONS = 2.0 ** np.arange(5)
"""The wind is carried forward by these multiples of the quickest step, and read in between."""
LEAST_CHANCE = 1e-6
LANES = 16
"""A loop whose length is a multiple of this leaves no part to be done one cell at a time."""


class WindChange:
    """Gives the chances of each shift, some time after each other."""

    def __init__(self, problem: ShiftingProblem) -> None:
        steps = np.arange(problem.shifts) - problem.shifts_each_way
        pull = -steps / problem.shift_time
        scatter = 2 * (problem.shift_sd / problem.shift_step) ** 2 / problem.shift_time
        spread = np.maximum(scatter, 1.001 * np.abs(pull))
        up, down = (spread + pull)[:-1] / 2, (spread - pull)[1:] / 2
        rates = np.diag(up, 1) + np.diag(down, -1)
        self._decays, self._modes = np.linalg.eig(rates - np.diag(rates.sum(axis=1)))
        self._inverse = np.linalg.inv(self._modes)

    def of_shift(self, seconds: Reals | float) -> Reals:
        """Adds two axes to the times, for the shift now and the shift then."""
        kept = np.exp(np.multiply.outer(seconds, self._decays))[..., None, :]
        chances: Reals = ((self._modes * kept) @ self._inverse).real
        return chances

    def sparse(self, seconds: Reals) -> Floats:
        """Leaves out the chances that are too small to matter."""
        chances = self.of_shift(seconds)
        chances *= chances > LEAST_CHANCE
        return np.asarray(chances / chances.sum(axis=-1, keepdims=True), np.float32)


def solve(problem: ShiftingProblem, follows: float = 0.0) -> ShiftingPolicy:
    """Solves a shifting problem. With `follows`, the mean takes up that share of each shift.

    It raises ValueError if the boat cannot close the mark from everywhere on the grid.
    """
    if problem.bearings < 2 * LANES:
        raise ValueError(f"a shifting grid needs {2 * LANES} bearings at least")
    rings, wind = problem.rings(), WindChange(problem)
    steps = np.arange((rings.size - 1) * problem.substeps + 1) / problem.substeps
    radii = np.exp(np.interp(steps, np.arange(rings.size), np.log(rings)))
    shape = (problem.shifts, rings.size, problem.bearings)
    value, direction = np.zeros(shape, np.float32), np.zeros(shape, np.uint8)
    switch, boat = np.zeros(shape, np.bool_), _boat(problem, wind)
    beat, run = (_sideways(problem, wind, radii, way) for way in (1, -1))
    closing = _inward(problem, wind, radii, boat.usual_pace, follows)
    if not sweep(boat, closing, (beat, run), value, switch, direction):
        raise ValueError("from some places no sailable course closes the mark")
    switch[:, 0], direction[:, 0] = switch[:, 1], direction[:, 1]
    policy = ShiftingPolicy(problem, value, switch, direction, residual=math.nan)
    return replace(policy, residual=_residual(policy))


def _angles(problem: ShiftingProblem) -> Reals:
    return np.linspace(0, math.tau, problem.bearings, endpoint=False)


def _shrinks(radii: Reals) -> tuple[Reals, Counts]:
    """Gives the few ratios between one ring and the next, and which of them each step has."""
    ratios, which = np.unique((radii[:-1] / radii[1:]).round(10), return_inverse=True)
    return ratios[:, None], which


def _boat(problem: ShiftingProblem, wind: WindChange) -> Boat:
    angles = _angles(problem)
    shifts = (np.arange(problem.shifts) - problem.shifts_each_way) * problem.shift_cells
    controls = np.abs(angles[:, None] - problem.angles).argmin(axis=1)
    offered = np.abs(angles - np.take(problem.angles, controls)) < 1e-6
    speeds = np.take(problem.speeds, controls) * offered
    if not (sailable := np.flatnonzero(speeds > 0)).size:
        raise ValueError("from some places no sailable course closes the mark")
    paces = np.divide(1, speeds, out=np.zeros_like(speeds), where=speeds > 0)
    run = paces[sailable[0] : sailable[-1] + 1][::-1]
    nearest = np.cos(angles[:, None] + problem.angles).argmax(axis=1)
    losses = np.array([problem.switch_loss(angle) for angle in angles])
    return Boat(
        shifts,
        np.pad(run, (0, -run.size % LANES)).astype(np.float32),
        int(sailable[-1]),
        float(np.median(paces[sailable])),
        controls.astype(np.int32),
        nearest[(np.arange(angles.size) - shifts[:, None]) % angles.size].astype(np.int32),
        losses.astype(np.float32),
        wind.sparse(np.array([problem.tack_loss, problem.gybe_loss], float)),
        losses != problem.tack_loss,
    )


def _inward(
    problem: ShiftingProblem, wind: WindChange, radii: Reals, usual_pace: float, follows: float
) -> Inward:
    cell, (shrinks, which) = math.tau / problem.bearings, _shrinks(radii)
    length, swing = inward(_angles(problem), shrinks)
    horizons = np.outer(np.diff(radii) * usual_pace, HORIZONS)
    return Inward(
        (length[which] * radii[1:, None]).astype(np.float32),
        swing[which] / cell,
        horizons.astype(np.float32),
        wind.sparse(horizons),
        (problem.sigma / cell) ** 2 * horizons,
        follows * -np.expm1(-horizons / problem.shift_time),
    )


def _sideways(problem: ShiftingProblem, wind: WindChange, radii: Reals, way: int) -> Sideways:
    """`way` is 1 for a beat, on which the mark's bearing grows, and -1 for a run."""
    control, count, (shrinks, which) = (
        best_controls(problem)[way < 0],
        problem.bearings,
        _shrinks(radii),
    )
    angle, speed, cell = problem.angles[control], problem.speeds[control], math.tau / count
    length, here, inside = sideways(way * (_angles(problem) + angle), shrinks, cell)
    # Start from beyond the layline in the widest shift, and work back from it.
    first, widest = (
        round((way * math.pi - angle) / cell),
        problem.shifts_each_way * problem.shift_cells,
    )
    order = (first - way * np.arange(count // 2 + widest)) % count
    tables = length[which] * radii[1:, None] / speed, here[which], inside[which]
    seconds, own, inner = (each.astype(np.float32) for each in tables)
    return Sideways(order, way, control, seconds, own, inner, wind.sparse(radii[1:] * cell / speed))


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
