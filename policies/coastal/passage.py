"""What a solved chart says of one passage: how long it takes, how surely, and which way to go."""

from statistics import stdev
from typing import NamedTuple

from policies.coastal.chart import ChartPolicy
from policies.coastal.tracks import Track, best_start, sail_chart
from policies.coastal.waters import NO_WAY, UnsailableError, Waters
from policies.geodesy import Position
from policies.interface import Tack

SAMPLES = 24
ROUTE_TOLERANCE = 0.3
"""The route's legs may lie this many cells from the track."""


class Passage(NamedTuple):
    seconds: float
    spread: float
    """The standard deviation of the time taken, over the sample tracks that arrive."""
    tack: Tack
    """The better tack to start on."""
    expected: Track
    """The track in a wind that does only what is expected of it."""
    samples: list[Track]
    route: list[Position]


def plan_passage(policy: ChartPolicy, waters: Waters) -> Passage:
    """Sails the policy from the start. Raises UnsailableError if it does not reach the mark."""
    start, problem = best_start(policy, waters.start), policy.problem
    expected = sail_chart(policy, start, None) if policy.covers(start) else None
    if not expected or not expected.arrived:
        raise UnsailableError(NO_WAY)
    seeds = range(SAMPLES if problem.model.sigma else 0)
    samples = [sail_chart(policy, start, seed) for seed in seeds]
    arrivals = [track.seconds for track in samples if track.arrived]
    tolerance = ROUTE_TOLERANCE * problem.sheet.widest
    if waters.coast.clearance and not waters.barred.is_empty:
        tolerance = min(tolerance, waters.coast.clearance)
    corners = expected.corners(tolerance, waters.barred)
    return Passage(
        seconds=policy.time_to_go(start),
        spread=stdev(arrivals) if arrivals[1:] else 0.0,
        tack=start.tack,
        expected=expected,
        samples=samples,
        route=[waters.plane.position(corner) for corner in corners],
    )
