"""A frozen compass is still named once the boat has come back to the heading that it shows."""

import pytest

from autopilot.estimation.watch import Stillness


@pytest.mark.parametrize(("away_s", "frozen"), [(1, False), (4, True)])
def test_a_contradiction_that_has_lasted_stands(away_s, frozen):
    still = Stillness(wary=False, unforgiving=True)
    for tick in range(200):
        still.hear(tick / 10, 1.0, [1.5 if 50 <= tick < 50 + 10 * away_s else 0.0])
    assert still.frozen is frozen
