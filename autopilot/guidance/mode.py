"""The interface that every mode has."""

from abc import ABC, abstractmethod
from typing import Any, ClassVar

from autopilot.frame.advice import Navigation
from autopilot.frame.demand import Demand
from autopilot.frame.estimate import Estimate
from autopilot.frame.modes import ModeSpec
from autopilot.frame.turning import Turning
from autopilot.guidance.setpoint import Setpoint
from autopilot.messages import Memory


class SteeringMode(ABC):
    """Says which course it wants. Whether it may run, and what is safe, is for other stages."""

    spec: ClassVar[ModeSpec]

    def __init__(self, setpoint: Setpoint) -> None:
        self.setpoint = setpoint

    @abstractmethod
    def demand(self, estimate: Estimate, nav: Navigation, turning: Turning) -> Demand:
        """It is called in every tick while the mode is in force. `turning` is the last tick's."""

    def enter(self, estimate: Estimate) -> None:
        """Begins the mode, when the crew has changed to it from another."""
        self.setpoint.take_over(estimate)

    def adjust(self, turn: float, estimate: Estimate, entering: bool) -> None:
        """Turns to starboard. If it raises RefusedError, it must have changed nothing."""
        if entering:
            self.enter(estimate)
        self.setpoint.turn(turn, estimate)

    def save(self, estimate: Estimate) -> dict[str, Any]:
        """Gives the keys of a `Memory` that `restore` will need after a restart."""
        return {}

    def restore(self, memory: Memory, estimate: Estimate) -> None:  # noqa: B027 (most save nothing)
        """Takes up what was saved, just after `enter`."""
