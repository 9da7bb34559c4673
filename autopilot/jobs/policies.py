"""Fetches the policies that the pilot needs, and has a low-priority child solve missing ones."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from tempfile import TemporaryDirectory

from autopilot.config.boat import Boat
from autopilot.jobs.client import JobError, SolverClient, SolverLostError
from autopilot.messages import Mishap
from autopilot.threads import report_failure, start_supervised
from policies.catalogue import RESHAPED_PREFIX, Climate, LoadedPolicies

BATCH = 4
"""One job solves this many policies, one on each core. What the pilot needs goes in the next."""
FIRST_RETRY_S = 60.0
"""What could not be solved is tried again after this long, in case memory or disk was short."""
LONGEST_RETRY_S = 3600.0
"""The wait doubles up to this, so that a polar that can never be solved costs little power."""
MOST_RESHAPED = 60
"""This many policies for a learnt polar are kept on disk, since each new fit makes more."""
SOLVER_TASK = "policy solver"


class PolicyJobs:
    """Loads and solves open-water policies on a thread, and hands them to the tick as news."""

    def __init__(self, boat: Boat, boat_file: Path) -> None:
        self.looked = False
        """Whether the policies that were on disk at the start have been handed over."""
        self._catalogue, self._solver = boat.catalogue, SolverClient(boat_file)
        self._folders = [*boat.libraries]
        self._requests: SimpleQueue[Climate] = SimpleQueue()
        self._news: SimpleQueue[LoadedPolicies | Mishap] = SimpleQueue()
        self._asked: set[Climate] = set()
        """The climates not yet handed over. The tick owns this, and the thread owns the rest."""
        self._needed: list[Climate] = []
        self._given_up: set[Climate] = set()
        self._retry_s = FIRST_RETRY_S
        self._damage: set[str] = set()
        self._spare: TemporaryDirectory[str] | None = None
        start_supervised("policies", self._run)

    def ask_for(self, climate: Climate | None) -> None:
        if climate and climate not in self._asked:
            self._asked.add(climate)
            self._requests.put(climate)

    def news(self) -> list[LoadedPolicies | Mishap]:
        news = [self._news.get() for _ in range(self._news.qsize())]
        for loaded in (each for each in news if isinstance(each, LoadedPolicies)):
            self._asked -= loaded.policies.keys()
            self.looked = True
        return news

    def close(self) -> None:
        self._solver.close()

    def _run(self) -> None:
        catalogue = self._catalogue
        _prune(self._folders[0])
        self._needed = catalogue.steady_climates() + self._needed
        self._hand_over(always=True)
        absent = [each for each in catalogue.climates() if not catalogue.find(each, self._folders)]
        self._have_solved(list(dict.fromkeys(self._needed + absent)))
        while not self._solver.closed:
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
        loaded = self._catalogue.load(dict.fromkeys(self._needed), self._folders)
        damage = tuple(set(loaded.damage) - self._damage)
        self._needed, self._damage = list(loaded.missing), self._damage | set(damage)
        self._given_up -= loaded.policies.keys()
        if loaded.policies or damage or always:
            self._news.put(LoadedPolicies(loaded.policies, (), damage))

    def _have_solved(self, climates: Sequence[Climate]) -> None:
        """Has these climates solved. Any that are needed and fail are put off for a retry."""
        failure = self._solve(climates) if climates else ""
        if failure and not self._spare and not self._solver.closed:
            # The disk may be full or read-only, and the policies are still worth having for now.
            with suppress(OSError):
                self._spare = TemporaryDirectory(ignore_cleanup_errors=True)
                self._folders.insert(0, Path(self._spare.name))
                failure = self._solve(climates)
        unsolved = set(climates) & set(self._needed)
        if unsolved - self._given_up:
            self._news.put(Mishap("policy-missing", failure))
        elif failure and not unsolved and not self._solver.closed:
            report_failure(SOLVER_TASK, failure)
        self._given_up |= unsolved
        self._needed = [each for each in self._needed if each not in unsolved]

    def _solve(self, climates: Sequence[Climate]) -> str:
        """Hands over each policy as it is ready, and gives the reason for any failure."""
        left, tried = list(climates), set[Climate]()
        try:
            while left:
                job = {"into": str(self._folders[0]), "climates": left[:BATCH]}
                self._solver.ask("policies", job, meanwhile=self._hand_over)
                self._hand_over()
                tried.update(left[:BATCH])
                left = [each for each in dict.fromkeys(self._needed + left) if each not in tried]
        except JobError as error:
            if isinstance(error, SolverLostError) and not (self._solver.closed or self._given_up):
                report_failure(SOLVER_TASK, str(error))
            self._hand_over()
            return str(error)
        finally:
            self._solver.end_child()
        return ""


def _prune(folder: Path) -> None:
    with suppress(OSError):
        files = sorted(
            folder.glob(f"{RESHAPED_PREFIX}*.npz"), key=lambda file: file.stat().st_mtime
        )
        for file in files[:-MOST_RESHAPED]:
            file.unlink()
