"""Which side the sails are set for. A brief luff or yaw does not change it."""

import cmath
import math
from copy import copy

from policies.interface import Tack
from policies.units import DEGREE, blend, wrap

BACKED = 20 * DEGREE
"""The sails are on the other side once the wind is this far past the bow."""
BACKED_FOR_S = 10.0
"""So they are once the wind has been past the bow at all for this long."""
HEAD_TO_WIND = 8 * DEGREE
"""A vane may be this far out, so a wind that is this near the bow may be on either side."""
BY_THE_LEE = 10 * DEGREE
"""The boom goes over once the wind is this far past the stern. Short of that it stays for good."""
DEAD_RUN = 8 * DEGREE
"""A vane may be this far out, so a boat this near a dead run may be by the lee."""
NEAR_DEAD_RUN = 14 * DEGREE
"""The same holds this far out for a boat whose past is not known."""
CLEAR_OF_DEAD_RUN = 19 * DEGREE
"""Beyond both a vane's error and any sailing by the lee, the boom's side is certain again."""
FELT_S = 0.4
"""The vane's own readings are averaged over this long."""
VANE_LAG_S = 0.5
"""A vane is at least this far behind a wind that is swinging, for its own damping."""
DOUBT = 1.5 * DEGREE
"""A boat that swings back after a gybe is given this much, since she is rigged for the old tack."""
REBOUND_S = 10.0
"""A swing back is one that comes within this time."""
FILTER_CATCHES_UP_S = 3.0
"""This long after the vane has shown the boom going over, the filter has caught up with it."""
TAKEN_BACK_S = 2.0
"""A wind that is back across the stern this soon was noise. Later, the boat has swung back."""
UNSEEN = 3 * DEGREE
"""A wind that has jumped may have gone this much further while its readings were left out."""
SAME_WIND = 30 * DEGREE
"""A vane that is believed again this near its last reading was right, and has not slipped back."""


class Sails:
    """Follows the boom, which no instrument sees, by the history of the wind angle."""

    def __init__(self) -> None:
        self.tack = Tack.STARBOARD
        self.certain = True
        """No instrument sees the boom, so near a dead run `tack` is only the best guess."""
        self._drawing_at = self._went_over_at = -math.inf
        self._felt, self._swing = 0j, 0.0
        self._jumped = False
        self._guessed = False
        """The last change of side was a guess, which no plain reading has yet borne out."""

    def note_jump(self) -> None:
        """The next wind angle is one that came at a jump."""
        self._jumped = True

    def feel(self, elapsed: float, off_bow: complex) -> None:
        """Takes one reading of the true wind, as it lay off the bow when the vane felt it."""
        before = self._felt
        self._felt += (off_bow - before) * blend(elapsed, FELT_S)
        rate = cmath.phase(self._felt / before) / max(elapsed, FELT_S / 4) if before else 0.0
        self._swing += (rate - self._swing) * blend(elapsed, FELT_S)

    def follow(self, t: float, wind_angle: float, swinging: bool = False) -> None:
        """While the wind is `swinging`, the filter is behind it and the vane is believed."""
        settled, rebounding = math.pi - abs(wind_angle), t - self._went_over_at < REBOUND_S
        read = settled
        # A swing back is the boat's own doing, which the filter knows of before the vane does.
        swung_back = rebounding and self.tack * wind_angle < 0 and settled > BY_THE_LEE
        if swinging and not (swung_back and t - self._went_over_at > FILTER_CATCHES_UP_S):
            felt = cmath.phase(self._felt)
            wind_angle, read = felt if rebounding else self._felt_now(), math.pi - abs(felt)
        doubt = UNSEEN if self._jumped else DOUBT * rebounding
        by_the_lee, self._jumped = BY_THE_LEE - doubt, False
        side, off_stern = Tack.of(wind_angle), math.pi - abs(wind_angle)
        first, ahead = self._drawing_at == -math.inf, abs(wind_angle) < BACKED
        taken_back = self._guessed and t - self._went_over_at <= TAKEN_BACK_S
        clear = not ahead and (off_stern > by_the_lee or taken_back)
        if first or clear or (ahead and t - self._drawing_at > BACKED_FOR_S):
            if side is not self.tack and not first:
                self._guessed, self._went_over_at = ahead or not self._guessed, t
            self.tack = side
        self._guessed &= ahead or read <= BY_THE_LEE
        # A second guess at the bow would only throw the rudder about while she lies in irons.
        if self.tack is side or (self._guessed and abs(wind_angle) < HEAD_TO_WIND):
            self._drawing_at = t
        if min(off_stern, settled) > CLEAR_OF_DEAD_RUN:
            self.certain = True
        elif off_stern < (NEAR_DEAD_RUN if first else DEAD_RUN):
            self.certain = False

    def _felt_now(self) -> float:
        """A wind that has crossed the stern, and is still going, is further round than was felt."""
        felt = cmath.phase(self._felt)
        going_over = abs(felt) > math.pi / 2 and self.tack * felt < 0 < self.tack * self._swing
        return felt + self._swing * VANE_LAG_S if going_over else felt


class DoubtedWind:
    """Keeps track of the wind and the boom by a vane that has jumped, in case it proves right."""

    def __init__(self) -> None:
        self.direction: float | None = None
        self.sails = Sails()

    def follow(self, t: float, true: complex, off_bow: complex, trusted: Sails) -> None:
        if self.direction is None:
            self.sails = copy(trusted)
        self.direction = cmath.phase(true)
        self.sails.follow(t, cmath.phase(off_bow))

    def end(self, true: complex) -> bool:
        """Ends any doubt, and says whether this reading shows that the vane was right."""
        before, self.direction = self.direction, None
        return before is not None and abs(wrap(cmath.phase(true) - before)) < SAME_WIND
