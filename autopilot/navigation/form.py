"""Follows how well the boat is going, and tells the policies of any change in her."""

from autopilot.frame.estimate import Breeze, Estimate
from autopilot.navigation.policy_cache import PolicyCache
from policies.units import blend, clamp

PERFORMANCE_S = 90.0
"""The boat's speed is compared with her polar's over this long."""


class FormWatch:
    def __init__(self, cache: PolicyCache) -> None:
        self.performance = 1.0
        """She has lately made this share of her polar's speed."""
        self._cache, self._loss_shares = cache, (1.0, 1.0)

    def update(self, dt: float, estimate: Estimate, breeze: Breeze) -> None:
        cache = self._cache
        if estimate.loss_shares != self._loss_shares:
            self._loss_shares = estimate.loss_shares
            cache.expect_losses(*estimate.loss_shares)
        angle = abs(estimate.wind_angle or 0.0)
        old, polar = cache.polar, estimate.polar or cache.polar
        target = polar.speed(angle, breeze.speed)
        if polar is not old:
            cache.expect_polar(polar)
            # What she has lately made of the old polar is in the new one already.
            self.performance = 1.0 if polar.speeds != old.speeds else self.performance
        if estimate.speed is not None and angle > breeze.curve.no_go and target > 0:
            share = clamp(estimate.speed / target, 0.4, 1.4)
            self.performance += (share - self.performance) * blend(dt, PERFORMANCE_S)
