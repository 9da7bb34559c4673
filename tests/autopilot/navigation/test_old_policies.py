"""A policy that the cache has let go is not kept by anything else."""

import gc
import weakref

from autopilot.navigation.policy_cache import PolicyCache
from policies.laylines import Laylines
from tests.sailing import Trip, mark


def test_an_old_proposal_does_not_keep_the_policy_that_made_it(monkeypatch):
    given = []

    def choose(_, curve, __):
        policy = Laylines(curve, 12, 8)
        given.append(weakref.ref(policy))
        return policy

    monkeypatch.setattr(PolicyCache, "choose", choose)
    trip = Trip(42, "route", marks=[mark(70, 2000)])
    trip.sail_until(lambda: trip.turns, 40)
    before_the_tack = list(given)
    trip.sail_to(trip.world.t + 15)
    gc.collect()
    assert not any(policy() for policy in before_the_tack)
