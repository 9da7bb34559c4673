"""Fetches the policies that the pilot needs, and has a low-priority child solve missing ones."""

import os
import subprocess
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from tempfile import TemporaryDirectory

from autopilot.config.boat import Boat
from autopilot.messages import Mishap
from autopilot.threads import report_failure, start_supervised
from policies.catalogue import Climate, Shelf

NICENESS = 10
POLL_S = 0.5
LONGEST_SOLVE_S = 300.0
"""A solver that saves nothing for this long has hung.

It is ten times what a desktop takes over a whole library.
"""
FIRST_RETRY_S = 60.0
"""What could not be solved is tried again after this long, in case memory or disk was short."""
LONGEST_RETRY_S = 3600.0
"""The wait doubles up to this, so that a polar that can never be solved costs little power."""
DIE_WITHIN_S = 1.0
"""A child that is stuck in the disk outlives even SIGKILL, and is not waited for."""
SOLVER_TASK = "policy solver"


class PolicyJobs:
    """Loads and solves open-water policies on a thread, and hands them to the tick as news."""

    def __init__(self, boat: Boat, boat_file: Path) -> None:
        self.looked = False
        """Whether the policies that were on disk at the start have been handed over."""
        self._catalogue, self._boat_file = boat.catalogue, boat_file
        self._folders = [*boat.libraries]
        self._requests: SimpleQueue[Climate] = SimpleQueue()
        self._news: SimpleQueue[Shelf | Mishap] = SimpleQueue()
        self._asked: set[Climate] = set()
        """The climates not yet handed over. The tick owns this, and the thread owns the rest."""
        self._needed: list[Climate] = []
        self._given_up: set[Climate] = set()
        self._retry_s = FIRST_RETRY_S
        self._damage: set[str] = set()
        self._solver: subprocess.Popen[bytes] | None = None
        self._spare: TemporaryDirectory[str] | None = None
        self._closing = False
        start_supervised("policies", self._run)

    def ask_for(self, climate: Climate | None) -> None:
        if climate and climate not in self._asked:
            self._asked.add(climate)
            self._requests.put(climate)

    def news(self) -> list[Shelf | Mishap]:
        news = [self._news.get() for _ in range(self._news.qsize())]
        for shelf in (each for each in news if isinstance(each, Shelf)):
            self._asked -= shelf.policies.keys()
            self.looked = True
        return news

    def close(self) -> None:
        self._closing = True
        if self._solver:
            self._solver.kill()

    def _run(self) -> None:
        catalogue = self._catalogue
        self._needed = catalogue.steady_climates() + self._needed
        self._hand_over(always=True)
        absent = [each for each in catalogue.climates() if not catalogue.find(each, self._folders)]
        self._have_solved(list(dict.fromkeys(self._needed + absent)))
        while not self._closing:
            self._needed = self._needed or self._await_need()
            self._hand_over()
            self._have_solved([*self._needed])

    def _await_need(self) -> list[Climate]:
        """Waits for the pilot's next request, or for the time to try the failed ones again."""
        try:
            return [self._requests.get(timeout=self._retry_s if self._given_up else None)]
        except Empty:
            self._retry_s = min(2 * self._retry_s, LONGEST_RETRY_S)
            return sorted(self._given_up)

    def _hand_over(self, always: bool = False) -> None:
        with suppress(Empty):
            while True:
                self._needed.append(self._requests.get_nowait())
        shelf = self._catalogue.load(dict.fromkeys(self._needed), self._folders)
        damage = tuple(set(shelf.damage) - self._damage)
        self._needed, self._damage = list(shelf.missing), self._damage | set(damage)
        self._given_up -= shelf.policies.keys()
        if shelf.policies or damage or always:
            self._news.put(Shelf(shelf.policies, (), damage))

    def _have_solved(self, climates: Sequence[Climate]) -> None:
        """Has these climates solved. Any that are needed and fail are put off for a retry."""
        failure = self._solve(climates) if climates else ""
        if failure and not self._spare and not self._closing:
            # The disk may be full or read-only, and the policies are still worth having for now.
            with suppress(OSError):
                self._spare = TemporaryDirectory(ignore_cleanup_errors=True)
                self._folders.insert(0, Path(self._spare.name))
                failure = self._solve(climates)
        unsolved = set(climates) & set(self._needed)
        if unsolved - self._given_up:
            self._news.put(Mishap("policy-missing", failure))
        elif failure and not unsolved and not self._closing:
            report_failure(SOLVER_TASK, failure)
        self._given_up |= unsolved
        self._needed = [each for each in self._needed if each not in unsolved]

    def _solve(self, climates: Sequence[Climate]) -> str:
        """Runs the solver, handing over each policy when ready. Gives any failure's reason."""
        options = [f"--into={self._folders[0]}"]
        options += [str(word) for climate in climates for word in ("--climate", *climate)]
        quiet = subprocess.DEVNULL
        try:
            solver = start_solver(options, self._boat_file, quiet, quiet, subprocess.PIPE)
            self._solver = solver
        except OSError as error:
            return str(error)
        try:
            failure = self._await_solver(solver)
        finally:
            end_solver(solver)
        self._hand_over()
        return failure

    def _await_solver(self, solver: subprocess.Popen[bytes]) -> str:
        """Waits for the solver and gives any failure's reason. A hang or kill is reported too."""
        changed, deadline = _changed_at(self._folders[0]), time.monotonic() + LONGEST_SOLVE_S
        failure = f"It solved nothing in {LONGEST_SOLVE_S:g} s."
        while time.monotonic() < deadline:
            with suppress(subprocess.TimeoutExpired):
                said = solver.communicate(timeout=POLL_S)[1].decode(errors="replace").strip()
                if solver.returncode >= 0:
                    return (said.rpartition("\n")[2] or "It failed.") if solver.returncode else ""
                failure = f"It was killed by signal {-solver.returncode}."
                break
            self._hand_over()
            if (latest := _changed_at(self._folders[0])) != changed:
                changed, deadline = latest, time.monotonic() + LONGEST_SOLVE_S
        if not (self._closing or self._given_up):
            report_failure(SOLVER_TASK, failure)
        return failure


def _changed_at(folder: Path) -> int | None:
    """Gives the folder's modification time, which changes with each policy that is saved."""
    try:
        return folder.stat().st_mtime_ns
    except OSError:
        return None


def end_solver(child: subprocess.Popen[bytes]) -> None:
    child.kill()
    with suppress(subprocess.TimeoutExpired):
        child.wait(DIE_WITHIN_S)


def start_solver(
    options: Sequence[str],
    boat_file: Path,
    stdin: int,
    stdout: int,
    stderr: int,
    urgent: bool = False,
) -> subprocess.Popen[bytes]:
    """Starts `autopilot solve` at a low priority. Raises OSError if it cannot.

    An `urgent` solver has priority over the others, but not over the tick.
    """
    command = [sys.executable, "-P", "-m", "autopilot", "solve", *options, "--", str(boat_file)]
    child = subprocess.Popen(command, stdin=stdin, stdout=stdout, stderr=stderr)
    if hasattr(os, "setpriority"):
        os.setpriority(
            os.PRIO_PROCESS, child.pid, max(os.nice(0), NICENESS // (3 if urgent else 1))
        )
    return child
