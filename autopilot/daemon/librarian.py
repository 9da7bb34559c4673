"""Fetches the policies that the pilot needs, and has a low-priority child solve missing ones."""

import os
import subprocess
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from tempfile import TemporaryDirectory

from autopilot.config.boat import Boat
from autopilot.messages import Mishap
from policies.catalogue import Climate, Shelf

NICENESS = 10
POLL_S = 0.5


class Librarian:
    def __init__(self, boat: Boat, boat_file: Path) -> None:
        self.looked = False
        """What was on disk at the start has been passed on."""
        self._catalogue, self._boat_file = boat.catalogue, boat_file
        self._folders = [*boat.libraries]
        self._requests: SimpleQueue[Climate] = SimpleQueue()
        self._news: SimpleQueue[Shelf | Mishap] = SimpleQueue()
        self._asked: set[Climate] = set()
        """Those not yet handed over. It belongs to the tick, and the rest to the thread."""
        self._needed: list[Climate] = []
        self._damage: set[str] = set()
        self._solver: subprocess.Popen[bytes] | None = None
        self._spare: TemporaryDirectory[str] | None = None
        self._closing = False
        threading.Thread(target=self._run, name="policies", daemon=True).start()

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
        self._needed = catalogue.steady_climates()
        self._hand_over(always=True)
        absent = [each for each in catalogue.climates() if not catalogue.find(each, self._folders)]
        self._have_solved(list(dict.fromkeys(self._needed + absent)))
        while not self._closing:
            self._needed = self._needed or [self._requests.get()]
            self._hand_over()
            self._have_solved([*self._needed])

    def _hand_over(self, always: bool = False) -> None:
        with suppress(Empty):
            while True:
                self._needed.append(self._requests.get_nowait())
        shelf = self._catalogue.load(dict.fromkeys(self._needed), self._folders)
        damage = tuple(set(shelf.damage) - self._damage)
        self._needed, self._damage = list(shelf.missing), self._damage | set(damage)
        if shelf.policies or damage or always:
            self._news.put(Shelf(shelf.policies, (), damage))

    def _have_solved(self, climates: Sequence[Climate]) -> None:
        """Any that the pilot is waiting for and that cannot be solved are given up."""
        failure = self._solve(climates) if climates else ""
        if failure and not self._spare and not self._closing:
            # The disk may be full or read-only, and the policies are still worth having for now.
            with suppress(OSError):
                self._spare = TemporaryDirectory(ignore_cleanup_errors=True)
                self._folders.insert(0, Path(self._spare.name))
                failure = self._solve(climates)
        if set(climates) & set(self._needed):
            self._news.put(Mishap("policy-missing", failure))
            self._needed = [each for each in self._needed if each not in climates]

    def _solve(self, climates: Sequence[Climate]) -> str:
        """Hands over each as it is ready, and gives the reason for a failure."""
        options = [f"--into={self._folders[0]}"]
        options += [str(word) for climate in climates for word in ("--climate", *climate)]
        quiet = subprocess.DEVNULL
        try:
            solver = start_solver(options, self._boat_file, quiet, quiet, subprocess.PIPE)
            self._solver = solver
        except OSError as error:
            return str(error)
        while True:
            with suppress(subprocess.TimeoutExpired):
                said = solver.communicate(timeout=POLL_S)[1].decode(errors="replace").strip()
                self._hand_over()
                return (said.rpartition("\n")[2] or "It was killed.") if solver.returncode else ""
            self._hand_over()


def start_solver(
    options: Sequence[str],
    boat_file: Path,
    stdin: int,
    stdout: int,
    stderr: int,
    urgent: bool = False,
) -> subprocess.Popen[bytes]:
    """An `urgent` one comes before the others, but still after the tick. Raises OSError."""
    command = [sys.executable, "-P", "-m", "autopilot", "solve", *options, "--", str(boat_file)]
    child = subprocess.Popen(command, stdin=stdin, stdout=stdout, stderr=stderr)
    if hasattr(os, "setpriority"):
        os.setpriority(
            os.PRIO_PROCESS, child.pid, max(os.nice(0), NICENESS // (3 if urgent else 1))
        )
    return child
