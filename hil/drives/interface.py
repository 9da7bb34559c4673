"""The interface through which the world steps any drive."""

from abc import ABC, abstractmethod
from collections.abc import Collection

from hil.boat import Boat
from policies.units import DEGREE, clamp

END_STOP = 40 * DEGREE


class Emulator(ABC):
    rudder = 0.0
    """The rudder's angle to starboard. The world moves it while the drive is not holding it."""
    holding = False

    @abstractmethod
    def step(self, dt: float, received: bytes, boat: Boat, faults: Collection[str]) -> bytes:
        """Takes what the pilot has sent, moves the rudder, and gives the answer."""

    def move_toward(self, angle: float, most: float) -> None:
        self.rudder += clamp(clamp(angle, -END_STOP, END_STOP) - self.rudder, -most, most)
