"""Says where compiled kernels are kept. It is apart from the solvers, which are slow to import."""

import os
from contextlib import suppress
from pathlib import Path

_first: list[Path] = []


def keep_in(state_dir: Path, only: bool = False) -> None:
    """Has this process keep its kernels in a boat's folder. With `only`, it looks nowhere else."""
    with suppress(OSError):
        # What root made in the service's folder would only be in the service's way.
        if state_dir.stat().st_uid != os.geteuid():
            return
    _first[:] = [state_dir / "kernels", *([] if only else _users())]


def searched() -> list[Path]:
    """Gives the boat's folder if there is one, and then the user's. New code goes in the first."""
    return _first or _users()


def _users() -> list[Path]:
    with suppress(RuntimeError):  # A service's user may have no home.
        cache = os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache"
        return [Path(cache, "sail-autopilot", "kernels")]
    return []
