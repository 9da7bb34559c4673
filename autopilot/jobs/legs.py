"""Has a low-priority child solve the legs that the pilot asks for.

The child stays up between legs, since compiling the solvers takes longer than a solve.
"""

import json
import subprocess
import threading
from contextlib import suppress
from pathlib import Path
from queue import SimpleQueue

from autopilot.jobs.policies import end_solver, start_solver
from autopilot.threads import report_failure, start_supervised
from policies.coastal.leg import Charted, Leg
from policies.files.leg_file import unpack

LONGEST_SOLVE_S = 300.0
"""A solver that takes this long has hung. It is many times what the largest leg takes."""
TASK = "leg solver"


class LegJobs:
    """Passes the pilot's requests for coastal legs to the solver, and collects the answers."""

    def __init__(self, boat_file: Path, needed: bool) -> None:
        self._boat_file = boat_file
        self._requests: SimpleQueue[Leg] = SimpleQueue()
        self._news: SimpleQueue[Charted] = SimpleQueue()
        self._asked: Leg | None = None
        self._child: subprocess.Popen[bytes] | None = None
        self._closing = False
        if needed:
            start_supervised(TASK, self._run)

    def ask_for(self, leg: Leg | None) -> None:
        if leg and leg != self._asked:
            self._requests.put(leg)
        self._asked = leg

    def news(self) -> list[Charted]:
        return [self._news.get() for _ in range(self._news.qsize())]

    def close(self) -> None:
        self._closing = True
        self._kill()

    def _run(self) -> None:
        # If it cannot start, the first leg will say so.
        with suppress(OSError):
            self._start()
        while not self._closing:
            leg = self._requests.get()
            answer = Charted(leg, None, "the solver stopped. Try `autopilot plan` on this leg.")
            try:
                answer = self._solve(leg) or answer
            finally:  # Whatever went wrong, the pilot must be answered.
                self._news.put(answer)

    def _solve(self, leg: Leg) -> Charted | None:
        """Has the child solve a leg. If it fails, gives None, and the next leg gets a new child."""
        overdue = threading.Event()

        def give_up() -> None:
            overdue.set()
            self._kill()

        deadline = threading.Timer(LONGEST_SOLVE_S, give_up)
        deadline.daemon = True
        deadline.start()
        try:
            return _ask(self._start(), leg)
        except Exception as error:
            self._kill()
            if not self._closing:
                hung = f"It gave no answer in {LONGEST_SOLVE_S:g} s."
                report_failure(TASK, hung if overdue.is_set() else error)
            return None
        finally:
            deadline.cancel()

    def _start(self) -> subprocess.Popen[bytes]:
        if self._closing:
            raise OSError
        if self._child and (status := self._child.poll()) is not None:
            self._child = None
            report_failure(TASK, f"It ended between legs, with status {status}.")
        if not self._child:
            pipe, quiet = subprocess.PIPE, subprocess.DEVNULL
            self._child = start_solver(["--legs"], self._boat_file, pipe, pipe, quiet, urgent=True)
        return self._child

    def _kill(self) -> None:
        child, self._child = self._child, None
        if child:
            end_solver(child)


def _ask(child: subprocess.Popen[bytes], leg: Leg) -> Charted:
    assert child.stdin is not None
    assert child.stdout is not None
    child.stdin.write(json.dumps(leg).encode() + b"\n")
    child.stdin.flush()
    size = int(child.stdout.readline() or -1)
    if size < 0 or len(packed := child.stdout.read(size)) < size:
        raise EOFError("it ended before it had answered.")
    return unpack(packed)
