import pytest

from autopilot.frame.advice import Navigation, RouteState
from autopilot.frame.demand import Vetted
from autopilot.frame.tick import Frame
from autopilot.guidance.registry import MODES
from autopilot.messages import Memory, Mishap, RefusedError
from autopilot.supervisor.faults import BY_CODE
from autopilot.supervisor.supervisor import Supervisor
from tests.values import READY, boat, sailing


def engaged(name):
    supervisor = Supervisor(boat(), [mode.spec for mode in MODES], Memory())
    supervisor.engage(supervisor.modes[name])
    return supervisor


def update(supervisor, t, *codes, nav=None, news=()):
    estimate = sailing(60, t)
    last = Frame(estimate, vetted=Vetted(symptoms=dict.fromkeys(codes, "")))
    return supervisor.update(estimate, READY, nav or Navigation(), news, last)


@pytest.mark.parametrize(
    ("code", "in_force"),
    [
        ("log-silent", ["route", "wind", "heading"]),
        ("no-position", ["wind", "wind", "heading"]),
        ("no-north", ["wind", "wind", "heading-by-vane"]),
        ("wind-silent", ["last-wind", "last-wind", "heading"]),
        ("rudder-silent", ["route", "wind", "heading"]),
        ("rudder-reversed", ["hold", "hold", "hold"]),
        ("stalled", ["standby", "standby", "standby"]),
    ],
)
def test_a_fault_takes_away_only_what_depends_on_it(code, in_force):
    found = []
    for supervisor in map(engaged, ("route", "wind", "heading")):
        update(supervisor, 0, code)
        found.append(update(supervisor, BY_CODE[code].after, code).in_force.name)
    assert found == in_force


def test_a_fallback_is_the_pilots_own_course_until_the_fault_clears():
    supervisor = engaged("wind")
    steps = update(supervisor, 1), update(supervisor, 2, "wind-silent"), update(supervisor, 9)
    assert [(each.in_force.name, each.own_course) for each in steps] == [
        ("wind", False),
        ("last-wind", True),
        ("wind", False),
    ]


def test_standby_is_for_good():
    supervisor = engaged("wind")
    update(supervisor, 1, news=[Mishap("stalled")])
    status = update(supervisor, 30)
    assert (status.wanted.name, [alarm.code for alarm in status.alarms]) == ("standby", ["stalled"])


def test_at_the_end_of_the_route_it_sails_on_as_its_own_course_until_the_crew_sets_one():
    supervisor = engaged("route")
    status = update(supervisor, 1, nav=Navigation(route=RouteState(marks=["last"], next_mark=1)))
    assert (status.wanted.name, status.own_course) == ("wind", True)
    supervisor.acknowledge()
    assert update(supervisor, 2).own_course
    supervisor.note_crews_course(status.wanted)
    assert not update(supervisor, 3).own_course


def test_a_mode_is_refused_only_for_what_it_needs():
    supervisor, no_wind = engaged("standby"), sailing(60, wind=None)
    supervisor.check_needs(supervisor.modes["heading"], no_wind, READY, or_fallback=False)
    supervisor.check_needs(supervisor.modes["wind"], no_wind, READY, or_fallback=True)
    with pytest.raises(RefusedError, match="true wind is not known"):
        supervisor.check_needs(supervisor.modes["wind"], no_wind, READY, or_fallback=False)
