"""Says where compiled kernels are kept. It is apart from the solvers, which are slow to import."""

import os
from contextlib import suppress
from pathlib import Path

_boats: list[Path] = []


def keep_in(state_dir: Path) -> None:
    """Has this process keep its kernels in a boat's state folder."""
    _boats[:] = [state_dir / "kernels"]


def searched() -> list[Path]:
    """Gives the boat's folder if there is one, and then the user's. New code goes in the first."""
    folders = [*_boats]
    with suppress(RuntimeError):  # A service's user may have no home.
        cache = os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache"
        folders.append(Path(cache, "sail-autopilot", "kernels"))
    return folders
