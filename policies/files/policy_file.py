"""The policy file: a NumPy archive that loads without pickle or Numba.

It holds `header` (JSON: format, version, planner, problem, residual), `value`, `switchgrid` and
`direction`. When the problem is symmetric only starboard tack is stored; port is its mirror image.
"""

import io
import json
import zipfile
import zlib
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from policies.files.atomic import write_atomically
from policies.files.errors import InputError
from policies.radial import RadialPolicy, RadialProblem

FORMAT = "sail-autopilot policy"
VERSION = 1
MAX_UNPACKED_BYTES = 500_000_000

_SPARE_BITS = 10
"""Values are rounded to 14 significant bits, well inside the solver's error, to pack better."""
_REMEDY = "Run `autopilot solve` to make it again."
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    LookupError,
    TypeError,
    ValueError,
    RuntimeError,
)


def save_policy(policy: RadialPolicy, path: Path) -> None:
    header = {
        "format": FORMAT,
        "version": VERSION,
        "planner": policy.planner,
        "problem": asdict(policy.problem),
        "residual": policy.residual,
    }
    tacks = 1 if policy.problem.symmetric else 2
    bits = policy.value[:tacks].view(np.uint32) + (1 << _SPARE_BITS - 1)
    archive = io.BytesIO()
    np.savez_compressed(
        archive,
        header=np.frombuffer(json.dumps(header).encode(), np.uint8),
        value=(bits >> _SPARE_BITS << _SPARE_BITS).view(np.float32),
        switchgrid=policy.switchgrid[:tacks],
        direction=policy.direction[:tacks],
    )
    try:
        write_atomically(path, archive.getvalue())
    except OSError as error:
        raise InputError.from_os(path, "write the policy", error) from None


def load_policy(path: Path) -> RadialPolicy:
    try:
        with path.open("rb") as file:
            with zipfile.ZipFile(file) as packed:
                if sum(member.file_size for member in packed.infolist()) > MAX_UNPACKED_BYTES:
                    raise ValueError("it is too large")
            file.seek(0)
            with np.load(file, allow_pickle=False) as archive:
                header = json.loads(archive["header"].tobytes())
                if header["format"] != FORMAT:
                    raise ValueError("it is some other kind of archive")
                if header["version"] > VERSION:
                    newer = f"policy format {header['version']} is from a newer release."
                    raise InputError(path, f"{newer} Upgrade sail-autopilot. Or: {_REMEDY}")
                return _radial(header, archive)
    except OSError as error:
        raise InputError.from_os(path, "read the policy", error) from None
    except _DAMAGE as error:
        raise InputError(path, f"the policy file is damaged ({error}). {_REMEDY}") from None


def _radial(header: dict[str, Any], archive: Any) -> RadialPolicy:
    given = header["problem"]
    problem = RadialProblem(**given | {name: tuple(given[name]) for name in ("angles", "speeds")})
    if not (problem.ring_growth > 1.0001 and problem.target_radius > 0 and problem.widest_ring > 0):
        raise ValueError("its rings do not grow")
    shape = (2, problem.rings().size, problem.bearings)

    def grid(name: str, dtype: type) -> NDArray[Any]:
        stored: NDArray[Any] = archive[name]
        if problem.symmetric:
            stored = np.concatenate([stored, np.roll(stored[:, :, ::-1], 1, axis=2)])
        if stored.shape != shape or stored.dtype != dtype:
            raise ValueError(f"its {name} does not fit its problem")
        return stored

    value, direction = grid("value", np.float32), grid("direction", np.uint8)
    if not np.isfinite(value).all() or direction.max() >= len(problem.angles):
        raise ValueError("its grids hold impossible numbers")
    return RadialPolicy(problem, value, grid("switchgrid", np.bool_), direction, header["residual"])
