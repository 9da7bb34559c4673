"""Has the passage routed, by a child of its own, so that a leg never waits behind it."""

import json
from pathlib import Path

from autopilot.jobs.client import SolverClient
from autopilot.jobs.requests import RequestJobs
from policies.routing.passage import PassagePlan, PassageRequest


class PassageJobs(RequestJobs[PassageRequest, PassagePlan]):
    """A pilot that uses no forecast never starts the child."""

    def __init__(self, boat_file: Path) -> None:
        super().__init__("router", SolverClient(boat_file))

    def _solve(self, request: PassageRequest) -> PassagePlan | None:
        answer = self._ask("passage", request.record())
        return PassagePlan.from_record(json.loads(answer)) if answer else None

    def _unsolved(self, request: PassageRequest) -> PassagePlan:
        return PassagePlan(request, failure="the router stopped. Try `autopilot plan` on it.")
