"""The frame: what each stage gave in one tick."""

from typing import NamedTuple

from autopilot.frame.advice import Navigation
from autopilot.frame.demand import Vetted
from autopilot.frame.drive import DriveOrder, DriveReport
from autopilot.frame.estimate import Estimate
from autopilot.frame.modes import Status
from autopilot.frame.start import NO_START, Start
from autopilot.frame.trim import Trim
from autopilot.frame.turning import Turning


class Steering(NamedTuple):
    course: float
    """This is the heading that is wanted."""
    error: float
    """This turn to starboard leads there, and may be the long way round."""
    rudder: float
    in_irons: bool = False


class Controls(NamedTuple):
    """The result of control."""

    steering: Steering | None = None
    """There is none in standby, or while the rudder is held."""
    order: DriveOrder | None = None
    """With none, the drive is released."""
    wander: float = 0.0
    """The boat is expected to stray this far from her course, as a root mean square."""
    response: float = 0.0
    trim: Trim | None = None
    """With none, any winch gets no pulses."""


class Frame(NamedTuple):
    """Whatever must flow back to an earlier stage is read from the last of these."""

    estimate: Estimate
    drive: DriveReport = DriveReport(None, 0.0, ready=False)
    nav: Navigation = Navigation()
    status: Status = Status()
    vetted: Vetted = Vetted()
    turning: Turning = Turning()
    controls: Controls = Controls()
    start: Start = NO_START
