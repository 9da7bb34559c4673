"""Has the legs that the pilot asks for solved, by a child that does nothing else."""

from pathlib import Path

from autopilot.jobs.client import SolverClient
from autopilot.jobs.requests import RequestJobs
from policies.coastal.leg import Leg, SolvedLeg
from policies.files.leg_file import unpack


class LegJobs(RequestJobs[Leg, SolvedLeg]):
    """Passes the pilot's requests for coastal legs to the solver, and collects the answers."""

    def __init__(self, boat_file: Path, needed: bool) -> None:
        super().__init__("leg solver", SolverClient(boat_file, urgent=True))
        if needed:
            self.start()

    def _prepare(self) -> None:
        """Compiling takes longer than a solve, so it is done before any leg is asked for."""
        self._ask("compile", None)

    def _solve(self, request: Leg) -> SolvedLeg | None:
        packed = self._ask("leg", request)
        return unpack(packed) if packed else None

    def _unsolved(self, request: Leg) -> SolvedLeg:
        return SolvedLeg(request, None, "the solver stopped. Try `autopilot plan` on this leg.")
