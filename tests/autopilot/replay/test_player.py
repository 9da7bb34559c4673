from types import SimpleNamespace

import pytest

from autopilot.replay.player import play
from autopilot.replay.timeline import Burst


def received(*bursts):
    inboxes = []

    def tick(inbox):
        inboxes.append((inbox.t, inbox.from_inputs[0].decode().split(), inbox.after_gap))
        return SimpleNamespace(wants=None, wants_leg=None, wants_passage=None)

    list(play(bursts, SimpleNamespace(tick=tick), None))
    return inboxes


@pytest.mark.parametrize("count", [1, 3, 10, 37])
def test_each_sentence_comes_once_at_the_first_tick_that_is_not_before_it(count):
    bursts = [Burst(t, 1.0, [f"{t * count + i}" for i in range(count)]) for t in range(3)]
    came = [(round(t * 10), int(each)) for t, lines, _ in received(*bursts) for each in lines]
    assert came == [(-(-10 * index // count), index) for index in range(3 * count)]


def test_a_gap_is_not_ticked_through():
    assert received(Burst(0, 0.2, ["a", "b"]), Burst(60.05, 0, ["c", "d"], after_gap=True)) == [
        (0.0, ["a"], False),
        (0.1, ["b"], False),
        (60.1, ["c", "d"], True),
    ]
