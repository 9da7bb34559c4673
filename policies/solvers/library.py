"""Builds a boat's library of policies, running the radial and shifting solvers on several cores."""

import os
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from policies.catalogue import Catalogue, Climate, Solved
from policies.files.policy_file import save_policy
from policies.radial import RadialProblem
from policies.shifting import ShiftingProblem
from policies.solvers import radial, shifting

MOST_THREADS = 4


def solve(problem: RadialProblem) -> Solved:
    return (
        shifting.solve(problem) if isinstance(problem, ShiftingProblem) else radial.solve(problem)
    )


def build(catalogue: Catalogue, climates: Sequence[Climate], folder: Path) -> Iterator[Climate]:
    """Saves each policy as it is solved, so that an interrupted build keeps what it has."""

    def make(climate: Climate) -> Climate:
        save_policy(solve(catalogue.problem(climate)), folder / catalogue.file_name(climate))
        return climate

    # The kernels and zlib release the interpreter, and threads share one compilation.
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, MOST_THREADS))
    try:
        yield from pool.map(make, climates)
    finally:
        pool.shutdown(cancel_futures=True)
