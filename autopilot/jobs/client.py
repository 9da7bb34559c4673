"""Sends jobs to a solver in a low-priority child process, and waits for their answers.

A request is one line of JSON, with the job's `kind` and its `record`. The answer is a line that
gives a length, and then that many bytes. A negative length means that they say why the job failed.
`hosts/solver_child.py` is the other end, and lists the kinds.
"""

import json
import os
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import IO

from autopilot.threads import report_failure

NICENESS = 10
"""An urgent solver has a third of this, which puts it before the others and after the tick."""
POLL_S = 0.5
LONGEST_SOLVE_S = 300.0
"""A solver that takes this long over one job has hung. It is many times what the largest takes."""
DIE_WITHIN_S = 1.0
"""A child that is stuck in the disk outlives even SIGKILL, and is not waited for."""


class JobError(Exception):
    """A job has no answer. The message says why."""


class SolverLostError(JobError):
    """The child hung, died or made no sense. The next job gets a new one."""


class SolverClient:
    """Runs one job at a time. Its child stays up between jobs, so that it compiles only once."""

    def __init__(self, boat_file: Path, urgent: bool = False) -> None:
        self._boat_file, self._urgent = boat_file, urgent
        self._child: subprocess.Popen[bytes] | None = None
        self.closed = False

    def ask(self, kind: str, record: object, meanwhile: Callable[[], None] = lambda: None) -> bytes:
        """Gives the answer, or raises JobError. `meanwhile` is called every so often until then."""
        child, replies = self._start(), _Replies()
        request = json.dumps({"kind": kind, "record": record}).encode() + b"\n"
        threading.Thread(target=_exchange, args=(child, request, replies), daemon=True).start()
        try:
            solved, answer = _await(child, replies, meanwhile)
        except BaseException:
            self.end_child()
            raise
        if not solved:
            raise JobError(answer.decode(errors="replace"))
        return answer

    def end_child(self) -> None:
        """Gives its memory back. The next job starts another."""
        child, self._child = self._child, None
        if child:
            child.kill()
            with suppress(subprocess.TimeoutExpired):
                child.wait(DIE_WITHIN_S)

    def close(self) -> None:
        """Another thread may call this, to end a job that is under way."""
        self.closed = True
        self.end_child()

    def _start(self) -> subprocess.Popen[bytes]:
        if self.closed:
            raise JobError("The pilot is stopping.")
        child = self._child
        if child and (status := child.poll()) is not None:
            report_failure("solver", f"It ended between jobs, with status {status}.")
            child = self._child = None
        if child is None:
            try:
                self._child = child = start_solver(self._boat_file, self._urgent)
            except OSError as error:
                raise JobError(str(error)) from None
        return child


def start_solver(boat_file: Path, urgent: bool) -> subprocess.Popen[bytes]:
    """The child shares the daemon's standard error, so that a failure to start is in the log."""
    command = [sys.executable, "-P", "-m", "autopilot", "solve", "--jobs", "--", str(boat_file)]
    pipe = subprocess.PIPE
    child = subprocess.Popen(command, stdin=pipe, stdout=pipe)
    if hasattr(os, "setpriority"):
        niceness = max(os.nice(0), NICENESS // (3 if urgent else 1))
        os.setpriority(os.PRIO_PROCESS, child.pid, niceness)
    return child


_Replies = SimpleQueue[tuple[bool, bytes] | Exception]


def _exchange(child: subprocess.Popen[bytes], request: bytes, replies: _Replies) -> None:
    """It has a thread of its own, since a pipe cannot be read with a time limit everywhere."""
    try:
        assert child.stdin is not None
        assert child.stdout is not None
        child.stdin.write(request)
        child.stdin.flush()
        replies.put(_read_answer(child.stdout))
    except Exception as error:
        replies.put(error)


def _read_answer(pipe: IO[bytes]) -> tuple[bool, bytes]:
    if not (line := pipe.readline()):
        raise EOFError
    size = int(line)
    if len(answer := pipe.read(abs(size))) < abs(size):
        raise EOFError
    return size >= 0, answer


def _await(
    child: subprocess.Popen[bytes], replies: _Replies, meanwhile: Callable[[], None]
) -> tuple[bool, bytes]:
    deadline = time.monotonic() + LONGEST_SOLVE_S
    while time.monotonic() < deadline:
        try:
            reply = replies.get(timeout=POLL_S)
        except Empty:
            meanwhile()
            continue
        if isinstance(reply, Exception):
            raise SolverLostError(_cause(child, reply))
        return reply
    raise SolverLostError(f"It gave no answer in {LONGEST_SOLVE_S:g} s.")


def _cause(child: subprocess.Popen[bytes], error: Exception) -> str:
    if isinstance(error, EOFError | OSError):
        with suppress(subprocess.TimeoutExpired):
            status = child.wait(DIE_WITHIN_S)
            how = f"was killed by signal {-status}" if status < 0 else f"ended with status {status}"
            return f"It {how}."
    return f"Its answer could not be read: {error!r}."
