"""Builds a boat's library of policies."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from policies.catalogue import file_name
from policies.files.policy_file import save_policy
from policies.radial import RadialPolicy, RadialProblem
from policies.solvers.radial import solve


def build(problems: Sequence[RadialProblem], folder: Path) -> Iterator[RadialPolicy]:
    """Solves and saves each problem in turn, so that an interrupted build keeps what it has."""
    for problem in problems:
        policy = solve(problem)
        save_policy(policy, folder / file_name(problem))
        yield policy
