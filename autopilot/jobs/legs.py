"""Has the legs that the pilot asks for solved, by a child that does nothing else."""

from pathlib import Path
from queue import SimpleQueue

from autopilot.jobs.client import JobError, SolverClient
from autopilot.threads import report_failure, start_supervised
from policies.coastal.leg import Leg, SolvedLeg
from policies.files.leg_file import unpack

TASK = "leg solver"


class LegJobs:
    """Passes the pilot's requests for coastal legs to the solver, and collects the answers."""

    def __init__(self, boat_file: Path, needed: bool) -> None:
        self._solver = SolverClient(boat_file, urgent=True)
        self._requests: SimpleQueue[Leg] = SimpleQueue()
        self._news: SimpleQueue[SolvedLeg] = SimpleQueue()
        self._asked: Leg | None = None
        if needed:
            start_supervised(TASK, self._run)

    def ask_for(self, leg: Leg | None) -> None:
        if leg and leg != self._asked:
            self._requests.put(leg)
        self._asked = leg

    def news(self) -> list[SolvedLeg]:
        return [self._news.get() for _ in range(self._news.qsize())]

    def close(self) -> None:
        self._solver.close()

    def _run(self) -> None:
        # Compiling takes longer than a solve, so it is done before any leg is asked for.
        self._ask("compile", None)
        while not self._solver.closed:
            leg = self._requests.get()
            answer = SolvedLeg(leg, None, "the solver stopped. Try `autopilot plan` on this leg.")
            try:
                answer = self._solve(leg) or answer
            finally:  # Whatever went wrong, the pilot must be answered.
                self._news.put(answer)

    def _solve(self, leg: Leg) -> SolvedLeg | None:
        packed = self._ask("leg", leg)
        return unpack(packed) if packed else None

    def _ask(self, kind: str, record: object) -> bytes | None:
        try:
            return self._solver.ask(kind, record)
        except JobError as error:
            if not self._solver.closed:
                report_failure(TASK, str(error))
            return None
