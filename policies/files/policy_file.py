"""A solved policy in a policy file: `value`, `switchgrid` and `direction`.

The header adds the problem, the residual and a quantum. A symmetric radial problem stores starboard
tack alone. The value grid is smooth, so it is stored as whole quanta, differenced along every axis.
What is left is mostly 0 and 1, and packs to a twentieth.
"""

from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from policies.files.archive import Arrays, Header, read_archive, write_archive
from policies.files.learned_file import learned_policy
from policies.interface import Policy
from policies.radial import RadialPolicy, RadialProblem
from policies.shifting import ShiftingPolicy, ShiftingProblem

QUANTA_IN_A_TACK = 12
"""Values are stored in whole quanta, of which this many make the time lost in a tack."""

_REMEDY = "Run `autopilot solve` to make it again."


def save_policy(policy: RadialPolicy | ShiftingPolicy, path: Path) -> None:
    header = {
        "planner": policy.planner,
        "problem": asdict(policy.problem),
        "residual": policy.residual,
        "quantum": (quantum := max(policy.problem.tack_loss, 1.0) / QUANTA_IN_A_TACK),
    }
    layers = 1 if _mirrored(policy.problem) else None
    arrays: Arrays = {
        "value": _pack(policy.value[:layers] / quantum),
        "switchgrid": policy.switchgrid[:layers],
        "direction": policy.direction[:layers],
    }
    write_archive(path, header, arrays)


def load_policy(path: Path | str) -> Policy:
    """Loads a solved or a learned policy. Raises InputError if the file cannot be used."""

    def either(header: Header, arrays: Arrays) -> Policy:
        return (learned_policy if header["planner"] == "learned" else _policy)(header, arrays)

    return read_archive(Path(path), either, _REMEDY)


def load_solved(path: Path) -> RadialPolicy | ShiftingPolicy:
    return read_archive(path, _policy, _REMEDY)


def _policy(header: Header, archive: Arrays) -> RadialPolicy | ShiftingPolicy:
    given, kind = (
        header["problem"],
        {"radial": RadialProblem, "shifting": ShiftingProblem}[header["planner"]],
    )
    problem = kind(**given | {name: tuple(given[name]) for name in ("angles", "speeds")})
    if not (problem.ring_growth > 1.0001 and problem.target_radius > 0 and problem.widest_ring > 0):
        raise ValueError("its rings do not grow")
    layers = problem.shifts if isinstance(problem, ShiftingProblem) else 2

    def grid(stored: NDArray[Any], dtype: type) -> NDArray[Any]:
        if _mirrored(problem):
            stored = np.concatenate([stored, np.roll(stored[:, :, ::-1], 1, axis=2)])
        if (
            stored.shape != (layers, problem.rings().size, problem.bearings)
            or stored.dtype != dtype
        ):
            raise ValueError("its grids do not fit its problem")
        return stored

    value = grid(_unpack(archive["value"]) * np.float32(header["quantum"]), np.float32)
    switchgrid, direction = (
        grid(archive["switchgrid"], np.bool_),
        grid(archive["direction"], np.uint8),
    )
    if not np.isfinite(value).all() or direction.max() >= len(problem.angles):
        raise ValueError("its grids hold impossible numbers")
    if isinstance(problem, ShiftingProblem):
        return ShiftingPolicy(problem, value, switchgrid, direction, header["residual"])
    return RadialPolicy(problem, value, switchgrid, direction, header["residual"])


def _mirrored(problem: RadialProblem) -> bool:
    return problem.symmetric and not isinstance(problem, ShiftingProblem)


def _pack(quanta: NDArray[np.floating]) -> NDArray[np.uint8]:
    """Gives the four bytes of each difference as four planes, with the sign in the lowest bit."""
    steps = np.rint(quanta).astype(np.int32)
    for axis in range(steps.ndim):
        steps = np.diff(steps, axis=axis, prepend=np.int32(0))
    folded = (steps << 1) ^ (steps >> 31)
    return np.array([folded >> shift for shift in (0, 8, 16, 24)]).astype(np.uint8)


def _unpack(planes: NDArray[np.uint8]) -> NDArray[np.float32]:
    folded = np.ascontiguousarray(np.moveaxis(planes, 0, -1)).view("<i4")[..., 0]
    steps = (folded >> 1) ^ -(folded & 1)
    for axis in range(steps.ndim):
        np.cumsum(steps, axis=axis, out=steps)
    return np.asarray(steps, np.float32)
