"""The real daemon and the simulator taking turns, so that a busy machine only slows them down.

Against the wall clock at many times real speed, a short pause in either looks like a dead drive.
"""

import socket
from contextlib import suppress

from hil.rig import Rig
from hil.world import STEP_S

TAKE_TURNS = """
import socket, time
from autopilot.daemon.clock import TICK_S, TickClock
from autopilot.jobs.legs import LegJobs
from autopilot.jobs.passages import PassageJobs
from autopilot.jobs.policies import PolicyJobs

solving = set()

def noted(solve):
    def noting(solver, *job):
        solving.add(solver)
        answer = solve(solver, *job)
        solving.remove(solver)
        return answer
    return noting

def wait(clock):
    if not hasattr(clock, "rig"):
        clock.rig, clock.ticks = socket.create_connection({address!r}), 0
    clock.rig.sendall(b".")
    steering = clock.rig.recv(1) == b"1"
    while steering and solving:
        time.sleep(0.01)
    clock.ticks += 1
    return round(clock.ticks * TICK_S, 3), False

TickClock.wait = wait
PassageJobs._ask = noted(PassageJobs._ask)
LegJobs._ask, PolicyJobs._solve = noted(LegJobs._ask), noted(PolicyJobs._solve)
"""
"""For the daemon to run first. Once it steers, time also stands still while it solves."""


class LockstepRig(Rig):
    """Steps once for each tick of the daemon, and at no more than its speed."""

    def __init__(self, *arguments):
        super().__init__(*arguments)
        self._listener = socket.create_server(("127.0.0.1", 0))
        self._listener.settimeout(0.1)
        self.daemon_code = TAKE_TURNS.format(address=self._listener.getsockname())

    def _run(self):
        with self._listener:
            while not self._stopping.is_set():
                with suppress(TimeoutError, ConnectionError), self._listener.accept()[0] as daemon:
                    while daemon.recv(1) and not self._stopping.wait(STEP_S / self._speed):
                        with self.stepping:
                            self._step()
                        daemon.sendall(b"%d" % self.world.drive.holding)
