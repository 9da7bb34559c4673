"""How the boat stands to the start of a race."""

from typing import Literal, NamedTuple

from policies.geodesy import Position

End = Literal["pin", "boat"]


class Approach(NamedTuple):
    """The time that the bow needs to reach the line, at full speed."""

    seconds: float
    as_she_heads: bool
    """It is for her present course. Otherwise that would not do, and it is for the quickest."""


class Start(NamedTuple):
    """The racing stage's result."""

    pin: Position | None = None
    boat: Position | None = None
    gun_at: float | None = None
    distance: float | None = None
    """It is from the bow, square to the line, and negative on the course side."""
    favoured: End | None = None
    bias: float | None = None
    """The line is this far from square to the wind."""
    approach: Approach | None = None

    @property
    def middle(self) -> Position | None:
        """The middle of the line, or the one end that is known."""
        if self.pin and self.boat:
            return self.pin.moved(self.pin.offset_to(self.boat) / 2)
        return self.pin or self.boat


NO_START = Start()
