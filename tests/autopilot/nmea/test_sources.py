import math

import pytest

from tests.autopilot.estimation.test_estimator import feed, fix
from tests.sailing import degrees_between

HEADING = "HEHDT,1.0,T"
LOG = "VWVHW,,T,,M,6.0,N,,K"
WIND = "WIMWV,40,R,14,N,A"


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


def test_a_true_heading_that_passes_north_is_not_taken_for_a_placeholder():
    state = feed(9, lambda second: [f"VWVHW,{int(second < 3)},T,{15 + (second < 3)},M,6.0,N,,K"])
    assert degrees_between(state["heading_deg"], 0) < 1


def course(second):
    return 90 + 40 * math.sin(second / 15)


def stuck(second):
    return course(min(second, 30))


def weaving(first, spare, seconds=100):
    """Each of two compasses is a function of the second."""

    def sentences(second):
        headings = zip(("HEHDT,{:.1f},T", "HCHDM,{:.1f},M"), (first, spare), strict=True)
        said = [form.format(value) for form, each in headings if (value := each(second))]
        return [f"GPVTG,{course(second):.1f},T,,M,6.0,N,,K", *said]

    state = feed(seconds, sentences)
    return state["sentences"]["sources"]["heading"], state["sensors"]["compass"]


def test_a_frozen_compass_gives_way_to_one_that_lives_and_a_flicker_does_not_bring_it_back():
    assert weaving(stuck, course) == ("HCHDM", "ok")
    assert weaving(lambda second: stuck(second) + 0.1 * (second > 95), course) == ("HCHDM", "ok")


@pytest.mark.parametrize("late", [0, 8])
def test_a_frozen_compass_is_not_excused_by_a_copy_of_itself(late):
    assert weaving(stuck, lambda second: stuck(second - late) + 2) == ("HEHDT", "frozen")


@pytest.mark.parametrize(
    ("first", "outcome"),
    [
        (lambda at: stuck(at) if at < 90 else course(at), ("HEHDT", "ok")),
        (stuck, ("HCHDM", "silent")),
    ],
    ids=["recovered", "still frozen"],
)
def test_when_the_spare_dies_too_the_first_comes_back_only_if_it_lives(first, outcome):
    assert weaving(first, lambda second: second < 100 and course(second), 130) == outcome


@pytest.mark.parametrize(("spare", "source"), [(course, "IIMWV"), (stuck, "WIMWV")])
def test_turning_cups_do_not_vouch_for_a_stuck_vane(spare, source):
    def sentences(second):
        speed = 14 + second % 3 / 10
        vanes = [
            f"{name}MWV,{170 - each(second):.1f},R,{speed},N,A"
            for name, each in (("WI", stuck), ("II", spare))
        ]
        return [f"HEHDT,{course(second):.1f},T", LOG, *vanes]

    assert feed(120, sentences)["sentences"]["sources"]["wind"] == source


def test_a_vane_with_no_cups_fails_over_to_another():
    def sentences(second):
        vanes = [
            f"{name}MWV,{170 - each(second):.1f},R,,N,A"
            for name, each in (("WI", stuck), ("II", course))
        ]
        return [f"HEHDT,{course(second):.1f},T", LOG, *vanes]

    assert feed(120, sentences)["sentences"]["sources"]["wind_angle"] == "IIMWV"
