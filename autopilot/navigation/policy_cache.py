"""Keeps the loaded policies, picks one for the wind, and asks for any that is missing."""

import math
from collections.abc import Mapping, Sequence

from policies.catalogue import SHIFT_TIME_S, SHIFTS_DEG, WIND_SPEEDS_KN, Catalogue, Climate, Solved
from policies.interface import Policy
from policies.laylines import Laylines
from policies.outlook import Outlook
from policies.polar import Polar, SpeedCurve
from policies.reshaping import Reshaping, reshaped, reshaping_of
from policies.units import DEGREE, KNOT

WIND_SPEEDS = (*WIND_SPEEDS_KN, 39, 48)
SHIFTS = (*SHIFTS_DEG, 18)
SLOW_SHIFT_S = 360
"""The policies for slow shifts are used only once the wind's own time is longer than this."""
STICKINESS = 0.04
"""The climate in use stays until another is nearer by this share."""
STEADY_SHIFT = 1.5 * DEGREE
"""With smaller shifts than this, and a trend under `STEADY_TREND`, the radial policy is used."""
STEADY_TREND = 5 * DEGREE / 3600
"""A wind that veers or backs more slowly than this, in radians a second, has no trend to play."""
WIDEST_MISMATCH = 0.45
"""A radial policy may stand in within this difference in the logarithm of wind speed.

Beyond it, plain laylines are the better guide.
"""
WIDEST_SHIFTING_MISMATCH = 0.25
"""A shifting-wind policy may stand in within this difference in the logarithm of wind speed.

Beyond it, a radial policy is the better guide.
"""
OTHER_POLAR = 0.05
"""A policy that was solved for another polar counts as this much further off."""
MOST_SHIFTING = 4
"""This many policies are kept besides the basic ones. Each takes about 3 MB."""
LOSS_SHARES = (0.4, 0.65, 1, 1.5, 2.25, 3.5)
LOSS_STICKINESS = 0.15


class PolicyCache:
    """The open-water policies in memory, by climate. The least recently used are evicted.

    Until the one that fits the wind arrives, the nearest stands in, or else plain laylines.
    """

    def __init__(self, catalogue: Catalogue) -> None:
        self.policies: dict[Climate, Solved] = {}
        self.climate: Climate | None = None
        """The climate that fits the wind best, whether or not its policy is loaded."""
        self._catalogue = catalogue
        self._speeds = [knots for knots in WIND_SPEEDS if catalogue.sails_in(knots)]
        self._knots, self._shares = 0.0, (1.0, 1.0)
        self._outlook: Outlook | None = None
        self.polar = self.solved_for = catalogue.polar
        """The first is in use, and the second is that of the policy which was last chosen."""
        self._reshapings: dict[float, Reshaping] = {}
        self._compared: set[float] = set()
        """The reshapings for these winds have been compared with the polar in use."""

    @property
    def wants(self) -> Climate | None:
        return None if self.climate in self.policies else self.climate

    def take(self, policies: Mapping[Climate, Solved]) -> None:
        self.policies |= policies
        for climate in [each for each in self.policies if not each.basic][:-MOST_SHIFTING]:
            del self.policies[climate]

    def expect_losses(self, tack: float, gybe: float) -> None:
        """Sets the losses in a tack and a gybe, as shares of the catalogue's.

        They take effect at the next change in the wind.
        """
        self._shares = (
            _nearest(tack, LOSS_SHARES, self._shares[0], LOSS_STICKINESS),
            _nearest(gybe, LOSS_SHARES, self._shares[1], LOSS_STICKINESS),
        )

    def expect_polar(self, polar: Polar) -> None:
        """Sets the polar in use. A policy is asked for again only where that has really moved."""
        if polar is not self.polar:
            self.polar, self._compared, self._knots = polar, set(), 0.0

    def review(self, wind_speed: float, outlook: Outlook | None) -> None:
        knots = wind_speed / KNOT
        if self._speeds and (knots != self._knots or outlook is not self._outlook):
            self._knots, self._outlook, self.climate = knots, outlook, self._fit(knots, outlook)
            if self.climate in self.policies:
                # Moved to the end, where it is the last to be evicted.
                self.policies[self.climate] = self.policies.pop(self.climate)

    def choose(self, curve: SpeedCurve, outlook: Outlook | None) -> Policy:
        self.review(curve.wind_speed, outlook)
        if on_board := self.climate and self._nearest_on_board(self.climate):
            self.solved_for = reshaped(self._catalogue.polar, on_board.reshaping)
            return self.policies[on_board]
        self.solved_for = self.polar
        return Laylines(curve, self._catalogue.tack_loss, self._catalogue.gybe_loss)

    def _reshaping(self, knots: float) -> Reshaping:
        if knots not in self._compared:
            self._compared.add(knots)
            before, filed = self._reshapings.get(knots, ()), self._catalogue.polar
            self._reshapings[knots] = reshaping_of(self.polar, filed, knots * KNOT, before)
        return self._reshapings[knots]

    def _fit(self, knots: float, outlook: Outlook | None) -> Climate:
        now = self.climate or Climate(0)
        wind = _nearest(knots, self._speeds, now.wind_kn)
        boat = *self._shares, self._reshaping(wind)
        if outlook is None or _is_steady(outlook):
            return Climate(wind, 0, 0, *boat)
        if outlook.told:
            return Climate(wind, round(outlook.shift_sd / DEGREE, 3), outlook.shift_time)
        slow = outlook.shift_time > SLOW_SHIFT_S
        shift = _nearest(outlook.shift_sd / DEGREE, SHIFTS, now.shift_deg)
        return Climate(wind, shift, SLOW_SHIFT_S if slow else SHIFT_TIME_S, *boat)

    def _nearest_on_board(self, wanted: Climate) -> Climate | None:
        if wanted in self.policies:
            return wanted
        for shifting in (True, False) if wanted.shift_deg else (False,):
            widest = WIDEST_SHIFTING_MISMATCH if shifting else WIDEST_MISMATCH
            mismatch = {
                climate: abs(math.log(climate.wind_kn / self._knots))
                + OTHER_POLAR * (climate.reshaping != wanted.reshaping)
                for climate in self.policies
                if bool(climate.shift_deg) == shifting
            }
            if mismatch and min(mismatch.values()) < widest:
                return min(mismatch, key=mismatch.__getitem__)
        return None


def _is_steady(outlook: Outlook) -> bool:
    shifts = max(outlook.shift_sd, abs(outlook.to_come))
    return shifts < STEADY_SHIFT and abs(outlook.trend) < STEADY_TREND


def _nearest(
    value: float, choices: Sequence[float], in_use: float, stickiness: float = STICKINESS
) -> float:
    return min(
        choices, key=lambda each: abs(math.log(each / value)) - stickiness * (each == in_use)
    )
