"""The compiled loops of the shifting solver, which fill the grids one ring at a time, outward.

Angles are counted in cells, and a ring's values are indexed by shift and bearing. Indices that a
loop adds to are unsigned, since a signed one is checked for wrapping and the loop is then scalar.
"""

import math
from typing import NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

from policies.arrays import Counts, Floats, Reals
from policies.solvers.compiled import kernel
from policies.solvers.steps import UNREACHED

Angles = NDArray[np.int32]

SWITCH_ROUNDS = 2
"""Each round lets a switch see what the other tack has gained in the one before."""
LEAST_GAIN_S = 1e-3
MOST_BLUR = 0.5
"""One pass over three cells adds no more variance than this, so that it makes no ripples."""

_inner = njit(fastmath=True, error_model="numpy")
_index = np.uint64


class Boat(NamedTuple):
    shifts: Counts
    paces: Floats
    """A metre takes these seconds at each wind angle, from `deepest` toward the wind."""
    deepest: int
    usual_pace: float
    controls: Angles
    """This is the nearest control to each wind angle."""
    fallback: Angles
    """This is the control, by shift and bearing, where none reaches the next ring."""
    losses: Floats
    switch_chances: Floats
    """These are the shift's chances over a tack and over a gybe."""
    gybes: NDArray[np.bool_]


class Inward(NamedTuple):
    """The steps to the next ring in. Each array is indexed first by the step outward."""

    lengths: Floats
    swings: Reals
    horizons: Floats
    """The wind is carried forward by each of these times, and read in between."""
    chances: Floats
    blurs: Reals
    """By each horizon, the mean has wandered with this variance."""
    drifts: Reals
    """By each horizon, the mean has followed this share of the shift."""


class Sideways(NamedTuple):
    """The steps along a ring toward one layline, by step and the mark's angle off the wind."""

    order: Counts
    way: int
    control: int
    seconds: Floats
    here: Floats
    inside: Floats
    chances: Floats


@kernel(fastmath=True, error_model="numpy", nogil=True)
def sweep(
    boat: Boat,
    inward: Inward,
    sideways: tuple[Sideways, Sideways],
    value: Floats,
    switch: NDArray[np.bool_],
    direction: NDArray[np.uint8],
) -> bool:
    """Fills every ring but the first. Says whether the mark can be closed from everywhere."""
    (layers, rings, count), steps = value.shape, len(inward.lengths)
    shape, substeps = (layers, count), steps // (rings - 1)
    inner, here = np.zeros(shape, np.float32), np.empty(shape, np.float32)
    stay, switched = np.empty(shape, np.float32), np.empty(shape, np.float32)
    spare, controls = np.empty((3, layers, count), np.float32), np.empty(shape, np.int32)
    ahead = np.empty((inward.horizons.shape[1], layers, 4 * count), np.float32)
    for step in range(steps):
        _carry_wind(inner, boat.shifts, inward, step, spare[0], ahead)
        _try_courses(ahead, boat, inward, step, stay, controls)
        # This first guess at the other tack leaves out the wind's change during the switch.
        _mirror(stay, spare[0])
        _add_losses(boat, spare[0], spare[0], switched)
        if _lesser(stay, switched, here) > UNREACHED / (2 * here.size):
            return False
        for _ in range(SWITCH_ROUNDS):
            _mirror(here, spare[0])
            _expect(boat.switch_chances[0], spare[0], spare[1])
            _expect(boat.switch_chances[1], spare[0], spare[2])
            _add_losses(boat, spare[1], spare[2], switched)
            _lesser(stay, switched, here)
            for each in sideways:
                _expect(each.chances[step], inner, spare[0])
                _try_sidesteps(each, step, boat.shifts, spare[0], here, controls)
        if (step + 1) % substeps == 0:
            ring = (step + 1) // substeps
            for k in range(layers):
                for j in range(count):
                    value[k, ring, j], direction[k, ring, j] = here[k, j], controls[k, j]
                    switch[k, ring, j] = switched[k, j] < here[k, j] + LEAST_GAIN_S
        inner, here = here, inner
    return True


@_inner
def _expect(chances: Floats, value: Floats, expected: Floats) -> None:
    """Takes the expectation over the shift. The chances that are 0 cost nothing."""
    layers, count = value.shape
    for k in range(layers):
        for j in range(count):
            expected[k, j] = 0
        for later in range(layers):
            chance = chances[k, later]
            if chance > 0:
                for j in range(count):
                    expected[k, j] += chance * value[later, j]


@_inner
def _carry_wind(
    inner: Floats, shifts: Counts, inward: Inward, step: int, spare: Floats, ahead: Floats
) -> None:
    """Fills in the expected value at each horizon, with each row laid end to end four times."""
    count = inner.shape[1]
    row = np.empty(count + 2, np.float32)
    for level in range(len(ahead)):
        _expect(inward.chances[step, level], inner, spare)
        passes = max(math.ceil(inward.blurs[step, level] / MOST_BLUR), 1)
        for k, shift in enumerate(shifts):
            moved = shift * inward.drifts[step, level]
            whole = round(moved)
            part = (moved - whole) / passes
            spread = inward.blurs[step, level] / passes + part * part
            left, right = np.float32((spread + part) / 2), np.float32((spread - part) / 2)
            for _ in range(passes):
                row[0], row[-1] = spare[k, -1], spare[k, 0]
                for j in range(count):
                    row[j + 1] = spare[k, j]
                for j in range(count):
                    spare[k, j] += left * (row[j] - row[j + 1]) + right * (row[j + 2] - row[j + 1])
            # A row that has drifted is laid from part of the way along.
            start = _index(-whole % count)
            first = _index(count) - start
            for j in range(first):
                ahead[level, k, j] = spare[k, start + j]
            for j in range(start):
                ahead[level, k, first + j] = spare[k, j]
            for copy in range(1, 4):
                at = _index(copy * count)
                for j in range(_index(count)):
                    ahead[level, k, at + j] = ahead[level, k, j]


@_inner
def _try_courses(
    ahead: Floats, boat: Boat, inward: Inward, step: int, stay: Floats, controls: Angles
) -> None:
    """Tries every course off the mark that reaches the next ring, at every angle she can sail.

    The wind angle is the course less the bearing plus the shift, so those angles are one run of
    bearings. It may pass the end of the ring, so the best is kept for two turns and then folded.
    """
    count, paces, horizons, one = stay.shape[1], boat.paces, inward.horizons[step], _index(1)
    best, angles = np.empty(3 * count, np.float32), np.zeros(3 * count, np.int32)
    for k, shift in enumerate(boat.shifts):
        best[:] = UNREACHED
        for course in range(count):
            length = inward.lengths[step, course]
            if length == 0:
                continue
            level = 0
            while level < len(horizons) - 2 and horizons[level + 1] < length * boat.usual_pace:
                level += 1
            sooner = horizons[level]
            per_second = np.float32(1) / (horizons[level + 1] - sooner)
            cell = math.floor(inward.swings[step, course])
            across = np.float32(inward.swings[step, course] - cell)
            bearing = _wrapped(course + shift - boat.deepest, count)
            first, lands = _index(bearing), _index(bearing + cell + count)
            for at in range(_index(paces.size)):
                seconds, read = length * paces[at], lands + at
                early, late = ahead[level, k, read], ahead[level + 1, k, read]
                early += across * (ahead[level, k, read + one] - early)
                late += across * (ahead[level + 1, k, read + one] - late)
                beyond = min((seconds - sooner) * per_second, np.float32(2))
                time = seconds + early + beyond * (late - early)
                better = (time < best[first + at]) & (paces[at] > 0)
                angles[first + at] = np.int32(at) if better else angles[first + at]
                best[first + at] = time if better else best[first + at]
        for j in range(count):
            turn = j + count * (best[j + count] < best[j])
            stay[k, j], control = best[turn], boat.controls[boat.deepest - angles[turn]]
            controls[k, j] = control if best[turn] < UNREACHED / 1e4 else boat.fallback[k, j]


@_inner
def _try_sidesteps(
    steps: Sideways, step: int, shifts: Counts, inner: Floats, value: Floats, controls: Angles
) -> None:
    """Tries the steps along a ring by Gauss-Seidel. `inner` has had its expectation taken."""
    (layers, count), chances = value.shape, steps.chances[step]
    seconds, here, inside = steps.seconds[step], steps.here[step], steps.inside[step]
    for j in steps.order:
        landing = _wrapped(j + steps.way, count)
        for k in range(layers):
            theta = _wrapped(j - shifts[k], count)
            if seconds[theta] > 0:
                expected = np.float32(0)
                for later in range(layers):
                    expected += chances[k, later] * value[later, landing]
                time = seconds[theta] + here[theta] * expected + inside[theta] * inner[k, landing]
                if time < value[k, j]:
                    value[k, j], controls[k, j] = time, steps.control


@_inner
def _wrapped(cell: int, count: int) -> int:
    """This is many times as quick as a remainder, for a cell that is near the ring."""
    while cell < 0:
        cell += count
    while cell >= count:
        cell -= count
    return cell


@_inner
def _mirror(value: Floats, other: Floats) -> None:
    """Fills in the values of the same states on the other tack."""
    layers, count = _index(value.shape[0]), _index(value.shape[1])
    for k in range(layers):
        opposite = layers - _index(1) - k
        other[k, 0] = value[opposite, 0]
        for j in range(_index(1), count):
            other[k, j] = value[opposite, count - j]


@_inner
def _add_losses(boat: Boat, tacked: Floats, gybed: Floats, switched: Floats) -> None:
    for k in range(len(switched)):
        for j in range(len(boat.losses)):
            switched[k, j] = boat.losses[j] + (gybed[k, j] if boat.gybes[j] else tacked[k, j])


@_inner
def _lesser(first: Floats, second: Floats, lesser: Floats) -> np.float32:
    """Fills in the lesser of each pair, and gives the mean of them all."""
    total = np.float32(0)
    for k in range(first.shape[0]):
        for j in range(first.shape[1]):
            lesser[k, j] = min(first[k, j], second[k, j])
            total += lesser[k, j] / np.float32(first.size)
    return total
