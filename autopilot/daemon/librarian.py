"""Loads the boat's policies, and has the missing ones solved by a low-priority child process."""

import os
import subprocess
import sys
import threading
from pathlib import Path
from queue import SimpleQueue
from tempfile import TemporaryDirectory

from autopilot.config.boat import Boat
from autopilot.messages import Mishap
from policies.catalogue import Shelf

NICENESS = 10


class Librarian:
    def __init__(self, boat: Boat, boat_file: Path) -> None:
        self.looked = False
        """What was on disk at the start has been passed on."""
        self._boat, self._boat_file = boat, boat_file
        self._news: SimpleQueue[Shelf | Mishap] = SimpleQueue()
        self._solver: subprocess.Popen[bytes] | None = None
        self._closing = False
        self._thread = threading.Thread(target=self._stock, name="policies", daemon=True)
        self._thread.start()

    def news(self) -> list[Shelf | Mishap]:
        news = [self._news.get() for _ in range(self._news.qsize())]
        self.looked |= bool(news)
        return news

    def close(self) -> None:
        self._closing = True
        if self._solver:
            self._solver.kill()
            self._thread.join(0.5)

    def _stock(self) -> None:
        boat = self._boat
        shelf = boat.catalogue.load(boat.libraries)
        self._news.put(shelf)
        if not shelf.missing or self._solve(boat.library) is None:
            return
        # The disk may be full or read-only, and the policies are still worth having for this run.
        try:
            with TemporaryDirectory() as spare:
                failure = self._solve(Path(spare))
        except OSError as error:
            failure = str(error)
        if failure is not None:
            self._news.put(Mishap("policy-missing", failure))

    def _solve(self, folder: Path) -> str | None:
        """Gives the reason for a failure."""
        if self._closing:
            return None
        command = [
            sys.executable,
            "-P",
            "-m",
            "autopilot",
            "solve",
            "--json",
            "--into",
            str(folder),
        ]
        try:
            self._solver = solver = subprocess.Popen(
                [*command, "--", str(self._boat_file)],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.PIPE,
            )
            if hasattr(os, "setpriority"):
                os.setpriority(os.PRIO_PROCESS, solver.pid, max(os.nice(0), NICENESS))
        except OSError as error:
            return str(error)
        complaint = solver.communicate()[1].decode(errors="replace").strip().rpartition("\n")[2]
        shelf = self._boat.catalogue.load([folder, *self._boat.libraries])
        if shelf.missing:
            return complaint
        self._news.put(shelf)
        return None
