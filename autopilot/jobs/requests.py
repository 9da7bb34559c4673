"""Carries one kind of request from the tick to a solver of its own, and the answers back."""

from abc import ABC, abstractmethod
from queue import SimpleQueue
from typing import Generic, TypeVar

from autopilot.jobs.client import JobError, SolverClient
from autopilot.threads import report_failure, start_supervised

Request = TypeVar("Request")
Answer = TypeVar("Answer")


class RequestJobs(ABC, Generic[Request, Answer]):
    """Its thread starts with `start`, or else with the first request. Every request is answered."""

    def __init__(self, task: str, solver: SolverClient) -> None:
        self._task, self._solver = task, solver
        self._requests: SimpleQueue[Request] = SimpleQueue()
        self._news: SimpleQueue[Answer] = SimpleQueue()
        self._asked: Request | None = None
        self._started = False

    def start(self) -> None:
        if not self._started:
            self._started = True
            start_supervised(self._task, self._run)

    def ask_for(self, request: Request | None) -> None:
        if request and request != self._asked:
            self._requests.put(request)
            self.start()
        self._asked = request

    def news(self) -> list[Answer]:
        return [self._news.get() for _ in range(self._news.qsize())]

    def close(self) -> None:
        self._solver.close()

    def _prepare(self) -> None:
        """Does whatever should be done before the first request."""

    @abstractmethod
    def _solve(self, request: Request) -> Answer | None:
        """Gives None if the solver has failed."""

    @abstractmethod
    def _unsolved(self, request: Request) -> Answer:
        """Gives the answer that tells the pilot so."""

    def _run(self) -> None:
        self._prepare()
        while not self._solver.closed:
            answer = self._unsolved(request := self._requests.get())
            try:
                answer = self._solve(request) or answer
            finally:  # Whatever went wrong, the pilot must be answered.
                self._news.put(answer)

    def _ask(self, kind: str, record: object) -> bytes | None:
        try:
            return self._solver.ask(kind, record)
        except JobError as error:
            if not self._solver.closed:
                report_failure(self._task, str(error))
            return None
