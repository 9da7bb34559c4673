"""Has a low-priority child solve the legs that the pilot asks for.

The child stays up between legs, since compiling the solvers takes longer than a solve.
"""

import json
import subprocess
import threading
from contextlib import suppress
from pathlib import Path
from queue import SimpleQueue

from autopilot.daemon.librarian import start_solver
from policies.coastal.leg import Charted, Leg
from policies.files.leg_file import unpack

LONGEST_SOLVE_S = 300.0


class Hydrographer:
    def __init__(self, boat_file: Path, needed: bool) -> None:
        self._boat_file = boat_file
        self._requests: SimpleQueue[Leg] = SimpleQueue()
        self._news: SimpleQueue[Charted] = SimpleQueue()
        self._asked: Leg | None = None
        self._child: subprocess.Popen[bytes] | None = None
        self._closing = False
        if needed:
            threading.Thread(target=self._run, name="legs", daemon=True).start()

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
        with suppress(OSError):
            self._start()
        while not self._closing:
            leg = self._requests.get()
            deadline = threading.Timer(LONGEST_SOLVE_S, self._kill)
            deadline.daemon = True
            deadline.start()
            self._news.put(self._solve(leg))
            deadline.cancel()

    def _solve(self, leg: Leg) -> Charted:
        try:
            child = self._start()
            assert child.stdin is not None
            assert child.stdout is not None
            child.stdin.write(json.dumps(leg).encode() + b"\n")
            child.stdin.flush()
            size = int(child.stdout.readline())
            if len(packed := child.stdout.read(size)) == size:
                return unpack(packed)
        except Exception:  # Whatever went wrong, the pilot must be answered.
            self._kill()
        return Charted(leg, None, "the solver stopped. Try `autopilot plan` on this leg.")

    def _start(self) -> subprocess.Popen[bytes]:
        if self._closing:
            raise OSError
        if not self._child or self._child.poll() is not None:
            pipe, quiet = subprocess.PIPE, subprocess.DEVNULL
            self._child = start_solver(["--legs"], self._boat_file, pipe, pipe, quiet, urgent=True)
        return self._child

    def _kill(self) -> None:
        if child := self._child:
            child.kill()
            child.wait()
