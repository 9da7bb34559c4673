"""Finds the tacks and gybes in one wind angle a second."""

SETTLED_S = 15
"""A change of tack counts once the boat has sailed on the new one for this long."""
MAKING_WAY_KN = 1.0
"""Only seconds in which the boat is faster than this count."""
DRAWING_DEG = 28
"""Only seconds in which the true wind angle is wider than this count, as the sails then draw."""


class TurnWatch:
    """Detects tacks and gybes, debounced so that a brief luff is not counted."""

    def __init__(self) -> None:
        self.crossed_at = 0
        """The wind last crossed the bow or the stern in this second, counted from 0."""
        self._seconds = 0
        self._to_port: bool | None = None
        self._on_port: bool | None = None
        self._crossed_for, self._crossed_at_deg = 0, 0.0

    def take(self, twa_deg: float | None, knots: float | None) -> str | None:
        """Takes one second, and gives `tack` or `gybe` when one has just been confirmed."""
        self._seconds += 1
        if twa_deg is None:
            return None
        if (to_port := twa_deg < 0) != self._to_port:
            self._to_port, self.crossed_at = to_port, self._seconds - 1
        if not ((knots or 0) > MAKING_WAY_KN and abs(twa_deg) > DRAWING_DEG):
            return None
        if self._on_port in (None, to_port):
            self._on_port, self._crossed_for, self._crossed_at_deg = to_port, 0, abs(twa_deg)
            return None
        self._crossed_for += 1
        if self._crossed_for < SETTLED_S:
            return None
        turn = "tack" if self._crossed_at_deg < 90 else "gybe"
        self._on_port, self._crossed_for, self._crossed_at_deg = to_port, 0, abs(twa_deg)
        return turn
