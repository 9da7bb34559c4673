import math

import pytest

from tests.autopilot.estimation.test_estimator import feed, fix

HEADING, LOG, WIND = "HEHDT,1.0,T", "VWVHW,,T,,M,6.0,N,,K", "WIMWV,40,R,14,N,A"


@pytest.mark.parametrize(
    ("placeholder", "name", "source"),
    [
        ("GPHDT,0.0,T", "heading", "HEHDT"),
        ("IIVHW,,T,,M,0.0,N,,K", "speed", "VWVHW"),
        ("IIMWV,0,R,0,N,A", "wind", "WIMWV"),
    ],
)
def test_a_device_that_sends_only_zeros_is_passed_over(placeholder, name, source):
    state = feed(5, lambda second: [fix(second), placeholder, HEADING, LOG, WIND])
    assert state["sentences"]["sources"][name] == source


def test_zeros_do_not_stand_in_for_a_compass_that_has_died():
    state = feed(20, lambda second: [fix(second), "GPHDT,0.0,T", *[HEADING] * (second < 5)])
    assert state["sensors"]["compass"] == "silent"


def weaving(second, spare):
    """The first compass sticks after half a minute, and `spare` gives the second's heading."""
    course, stuck = (90 + 40 * math.sin(min(second, end) / 15) for end in (math.inf, 30))
    track = f"GPVTG,{course:.1f},T,,M,6.0,N,,K"
    return [track, f"HEHDT,{stuck:.1f},T", f"HCHDM,{spare(course, stuck):.1f},M"]


def test_a_frozen_compass_gives_way_to_one_that_lives():
    state = feed(90, lambda second: weaving(second, lambda course, _: course))
    assert state["sentences"]["sources"]["heading"] == "HCHDM"
    assert (state["sensors"]["compass"], state["heading_source"]) == ("ok", "compass")


def test_a_frozen_compass_is_not_excused_by_another_sentence_of_its_own():
    state = feed(90, lambda second: weaving(second, lambda _, stuck: stuck + 2))
    assert state["sentences"]["sources"]["heading"] == "HEHDT"
    assert state["sensors"]["compass"] == "frozen"
