"""Which way a boat is going, by the way that she gathers."""

import pytest

from autopilot.estimation.sternway import GatheringCheck, Way
from policies.units import DEGREE


@pytest.mark.parametrize(
    ("speeds", "angles", "way"),
    [
        ((1.0, 0.5, 0.1), (20, 10, 0), None),
        ((0.5, 0.1, 0.5), (20, 10, 0), Way.ASTERN),
        ((0.5, 0.1, 0.2), (20, 10, 0), None),
        ((0.1, 0.5, 0.9), (20, 45, 60), None),
        ((0.1, 0.5, 0.9), (90, 95, 100), Way.AHEAD),
        ((0.1, 0.9, 0.8), (90, 20, 10), None),
    ],
)
def test_only_speed_that_grows_under_one_push_tells_which_way_she_goes(side, speeds, angles, way):
    check = GatheringCheck()
    *_, last = (
        check.way(speed, side * angle * DEGREE) for speed, angle in zip(speeds, angles, strict=True)
    )
    assert last is way
