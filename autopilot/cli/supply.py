"""Policies on demand, for the commands that can wait for a solve."""

from collections.abc import Sequence
from functools import lru_cache, partial
from pathlib import Path
from tempfile import TemporaryDirectory

from policies.catalogue import SHIPPED, Catalogue, Climate, Solved, Supply


def supplier(catalogue: Catalogue, folders: Sequence[Path] = (SHIPPED,)) -> Supply:
    return partial(_supply, catalogue, tuple(folders))


@lru_cache(maxsize=128)
def _supply(catalogue: Catalogue, folders: tuple[Path, ...], climate: Climate) -> Solved:
    if found := catalogue.load([climate], folders).policies:
        return found[climate]
    from policies.solvers.library import build

    # Through a file, which rounds it just as the daemon's was rounded.
    with TemporaryDirectory() as spare:
        list(build(catalogue, [climate], Path(spare)))
        return catalogue.load([climate], [Path(spare)]).policies[climate]
