"""Finds the tacks and gybes in one state a second."""

from autopilot.readout.units import State

SETTLED_S = 15
"""A change of tack counts once the boat has sailed on the new one for this long."""
MAKING_WAY_KN = 1.0
"""Only seconds in which the boat is faster than this count."""
DRAWING_DEG = 28
"""Only seconds in which the true wind angle is wider than this count, as the sails then draw."""


class TurnWatch:
    """Detects tacks and gybes, debounced so that a brief luff is not counted."""

    def __init__(self) -> None:
        self._tack: str | None = None
        self._crossed_for, self._crossed_at_deg = 0, 0.0

    def add(self, state: State) -> str | None:
        """Takes one second's state, and gives `tack` or `gybe` when one has just been confirmed."""
        tack, moving = state["tack"], (state["stw_kn"] or state["sog_kn"] or 0) > MAKING_WAY_KN
        if not (moving and tack and abs(state["twa_deg"]) > DRAWING_DEG):
            return None
        self._tack = self._tack or tack
        if tack == self._tack:
            self._crossed_for, self._crossed_at_deg = 0, abs(state["twa_deg"])
            return None
        self._crossed_for += 1
        if self._crossed_for < SETTLED_S:
            return None
        turn = "tack" if self._crossed_at_deg < 90 else "gybe"
        self._tack, self._crossed_for, self._crossed_at_deg = tack, 0, abs(state["twa_deg"])
        return turn
