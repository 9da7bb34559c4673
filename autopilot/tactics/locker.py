"""Keeps the policies that are on board, picks one for the wind, and asks for any that it lacks."""

import math
from collections.abc import Mapping, Sequence

from policies.catalogue import SHIFT_TIME_S, SHIFTS_DEG, WIND_SPEEDS_KN, Catalogue, Climate, Solved
from policies.face import Policy
from policies.laylines import Laylines
from policies.outlook import Outlook
from policies.polar import SpeedCurve
from policies.units import DEGREE, KNOT

WIND_SPEEDS = (*WIND_SPEEDS_KN, 39, 48)
SHIFTS = (*SHIFTS_DEG, 18)
SLOW_SHIFT_S = 360
"""The policies for slow shifts are used only once the wind's own time is longer than this."""
STICKINESS = 0.04
"""The climate in use stays until another is nearer by this share."""
STEADY_SHIFT, STEADY_TREND = 1.5 * DEGREE, 5 * DEGREE / 3600
"""With less of both than this there is nothing to play, and the radial policy serves."""
WIDEST_MISMATCH, WIDEST_SHIFTING_MISMATCH = 0.45, 0.25
"""In the logarithm of wind speed. Beyond it, a simpler policy is the better guide."""
MOST_SHIFTING = 4
"""Each takes about 3 MB."""


class Locker:
    def __init__(self, catalogue: Catalogue) -> None:
        self.policies: dict[Climate, Solved] = {}
        self.climate = Climate(WIND_SPEEDS[0])
        """The one that fits the wind best."""
        self.wants: Climate | None = None
        self._catalogue = catalogue
        self._speeds = [knots for knots in WIND_SPEEDS if catalogue.sails_in(knots)]
        self._judged: tuple[float, Outlook | None] | None = None
        self._chosen: Solved | None = None

    def stow(self, policies: Mapping[Climate, Solved]) -> None:
        self.policies |= policies
        for climate in [each for each in self.policies if each.shift_deg][:-MOST_SHIFTING]:
            del self.policies[climate]
        self._judged = None
        if self.wants in self.policies:
            self.wants = None

    def choose(self, curve: SpeedCurve, outlook: Outlook | None) -> Policy:
        judged = self._judged and self._judged[0] == curve.wind_speed and self._judged[1] is outlook
        if self._speeds and not judged:
            self._judged = curve.wind_speed, outlook
            self.climate = self._fit(curve.wind_speed / KNOT, outlook)
            self.wants = None if self.climate in self.policies else self.climate
            self._chosen = self._nearest_on_board(curve.wind_speed / KNOT)
        return self._chosen or Laylines(curve, self._catalogue.tack_loss, self._catalogue.gybe_loss)

    def _fit(self, knots: float, outlook: Outlook | None) -> Climate:
        now = self.climate
        wind = _nearest(knots, self._speeds, now.wind_kn)
        if outlook is None or (
            outlook.shift_sd < STEADY_SHIFT and abs(outlook.trend) < STEADY_TREND
        ):
            return Climate(wind)
        if outlook.told:
            return Climate(wind, round(outlook.shift_sd / DEGREE, 3), outlook.shift_time)
        slow = outlook.shift_time > SLOW_SHIFT_S
        shift = _nearest(outlook.shift_sd / DEGREE, SHIFTS, now.shift_deg)
        return Climate(wind, shift, SLOW_SHIFT_S if slow else SHIFT_TIME_S)

    def _nearest_on_board(self, knots: float) -> Solved | None:
        if self.wants is None:
            # Moved to the end, where it is the last to be put ashore.
            return self.policies.setdefault(self.climate, self.policies.pop(self.climate))
        for shifting in (True, False) if self.climate.shift_deg else (False,):
            widest = WIDEST_SHIFTING_MISMATCH if shifting else WIDEST_MISMATCH
            mismatch = {
                climate: abs(math.log(climate.wind_kn / knots))
                for climate in self.policies
                if bool(climate.shift_deg) == shifting
            }
            if mismatch and min(mismatch.values()) < widest:
                return self.policies[min(mismatch, key=mismatch.__getitem__)]
        return None


def _nearest(value: float, choices: Sequence[float], in_use: float) -> float:
    return min(
        choices, key=lambda each: abs(math.log(each / value)) - STICKINESS * (each == in_use)
    )
